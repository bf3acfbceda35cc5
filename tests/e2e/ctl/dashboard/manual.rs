//! The examples and tables of `docs/dashboards.md`.

use super::layout::{await_picture, text};
use super::shipped::{await_screen, project_file, sample};
use super::{Board, screen};
use crate::support::assert_says;
use crate::support::rig::Rig;
use crate::support::sandbox::{PROJECT, Sandbox};

fn examples(page: &str) -> Vec<String> {
    let page = project_file(page);
    let blocks = page
        .split("```")
        .filter_map(|block| block.strip_prefix("toml\n"));
    blocks.map(String::from).collect()
}

#[test]
fn every_shipped_dashboard_and_every_example_passes_the_check() {
    let sandbox = Sandbox::new();
    let shipped = sandbox
        .sh(&format!("ls {PROJECT}/config/dashboards/*.toml"))
        .ok();
    let examples = ["docs/dashboards.md", "docs/recipes.md"]
        .map(examples)
        .concat();
    assert!(examples.len() >= 10);
    let examples = examples.iter().enumerate();
    let examples = examples.map(|(number, text)| sandbox.write(&format!("{number}.toml"), text));
    for file in examples.chain(shipped.lines().map(String::from)) {
        let ran = sandbox.sh(&format!("ks0108ctl dashboard --check {file}"));
        assert_eq!((ran.code, ran.err.as_str()), (0, ""), "{file}");
    }
}

#[test]
fn the_manuals_first_screen_and_its_departure_board_show() {
    let rig = Rig::new();
    let examples = examples("docs/dashboards.md");
    let example = |words| examples.iter().find(|text| text.contains(words)).unwrap();
    rig.sandbox.write("trains.json", sample("trains.json"));
    rig.sandbox.write("hello.toml", example("Hello!"));
    assert_says(
        rig.sh("ks0108ctl dashboard --values hello.toml").ok(),
        &["\"cpu\""],
    );
    let _dashboard = rig
        .sandbox
        .background("exec ks0108ctl dashboard hello.toml");
    await_screen(&rig, "hello", &["Hello!", "Time", "CPU"]);
    rig.sandbox.write("hello.toml", example("trains.json"));
    await_screen(&rig, "trains", &["Departures", "RE7", "Airport", "23"]);
}

#[test]
fn each_filter_in_the_manual_gives_the_result_beside_it() {
    let page = project_file("docs/dashboards.md");
    let (_, table) = page.split_once("| Example | Result |").unwrap();
    let cases: Vec<(String, &str)> = table
        .split("\n\n")
        .next()
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("` | `"))
        .map(|(example, rest)| (example.replace("\\|", "|"), rest.split('`').next().unwrap()))
        .collect();
    assert!(cases.len() >= 15);
    let row = |(number, (example, _)): (usize, &(String, &str))| {
        format!("{{ when = 'data == [{number}]', text = \"{{{{ {example} }}}}\" }},")
    };
    let rows: String = cases.iter().enumerate().map(row).collect();
    let rig = Rig::new();
    let board = Board::start(&rig, &screen("main", &rows));
    board.give("[]");
    for (number, (_, result)) in cases.iter().enumerate() {
        board.give(&format!("[{number}]"));
        await_picture(&rig, &[text(0, 0, result)]);
    }
}

#[test]
fn the_manual_names_every_filter() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.toml", screen("main", "'{{ 1 | qqqqqqqqqq }}'"));
    let advice = sandbox.sh("ks0108ctl dashboard --check odd.toml").err;
    let (_, list) = advice.split_once("The filters are ").unwrap();
    let list = list.split('.').next().unwrap().replace(" and ", ", ");
    let page = project_file("docs/dashboards.md");
    let code = page.split('`').skip(1).step_by(2);
    let words = code.flat_map(|code| code.split(|it: char| !it.is_alphanumeric() && it != '_'));
    let words: Vec<&str> = words.collect();
    let unnamed: Vec<&str> = list
        .split(", ")
        .filter(|name| !words.contains(name))
        .collect();
    assert_eq!(unnamed, [""; 0]);
}
