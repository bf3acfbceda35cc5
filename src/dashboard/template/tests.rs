//! The rules of `docs/dashboards.md`, case by case.

use std::time::Duration;

use serde_json::json;

use super::*;
use crate::dashboard::moment::{Moment, Tick};
use crate::dashboard::values::LatestReadings;

/// `data` has a value, `new` has not run yet, and `dead` has failed.
const SOURCES: [&str; 3] = ["data", "new", "dead"];

fn latest() -> [LatestReadings; 3] {
    let [mut data, new, mut dead] = <[LatestReadings; 3]>::default();
    let earlier = json!({"bytes": 1000, "fallen": 9, "links": [{"name": "b", "rx": 0}, {"name": "a", "rx": 10}]});
    let current = json!({
        "bytes": 3000, "fallen": 5, "links": [{"name": "a", "rx": 30}, {"name": "b", "rx": 8}],
        "nine": "9", "twenty": "20", "warm": "21.5 °C", "padded": "007", "version": "1.10",
        "off": "unavailable", "nothing": null, "zero": 0, "flat.key": "x",
        "tricky": "{{ 1 + 1 }} $(id)", "iso": "2026-03-01T10:05:00Z", "list": [3, "10", 2],
    });
    data.set(from_json(earlier), Duration::ZERO);
    data.set(from_json(current), Duration::from_secs(2));
    dead.lose();
    [data, new, dead]
}

fn compiled(text: &str) -> Result<(Template, TemplateUses), Vec<TemplateMistake>> {
    let (sources, mut uses) = (SOURCES.map(String::from), TemplateUses::default());
    let names = KnownNames {
        sources: &sources,
        has_item: false,
    };
    Ok((Template::compile(text, 1, names, &mut uses)?, uses))
}

/// Runs `text` at 12:34:56 on 1 March 2026, an hour east of Greenwich.
fn run<T>(text: &str, work: impl FnOnce(&Template, &mut Scope<'_>) -> T) -> T {
    let (template, uses) = compiled(text).unwrap_or_else(|mistakes| panic!("{text}: {mistakes:?}"));
    let local = "2026-03-01T12:34:56+01:00[+01:00]".parse().unwrap();
    let now = Moment {
        steady: Duration::from_secs(2),
        local,
    };
    work(&template, &mut Scope::new(&latest(), &now, &uses))
}

/// Each line is an expression, ` => `, and what `{{ }}` shows of it.
#[track_caller]
fn assert_shows(cases: &str) {
    let cases = cases.lines().map(str::trim).filter(|line| !line.is_empty());
    let wrong = cases.filter_map(|line| {
        let (expression, expected) = line.split_once(" => ").unwrap();
        let shown = run(&format!("{{{{ {expression} }}}}"), Template::text);
        (shown != expected).then(|| format!("{line}, but it shows {shown}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn what_has_no_value_shows_dashes() {
    assert_shows(
        "new => --
         dead.a.b => --
         data.missing => --
         data.nothing => --
         data.missing < 5 => --
         data.nothing < 5 => --
         data.missing | float => --
         data.missing | round(1) => --
         data.missing | upper => --
         data.missing | length => --
         not data.missing => --
         1 / data.zero => --
         1 % 0 => --
         data.list[9] => --
         [1, data.missing] | sum => --
         [1, data.missing] | max => --
         [1, data.missing] | join(' ') => 1 --",
    );
    assert_eq!(
        run("a {{ new }}° {{ data.zero }} {{ 1 / 0 }}!", Template::text),
        "a --° 0 --!"
    );
}

#[test]
fn default_and_the_tests_for_a_value_work_at_any_depth() {
    assert_shows(
        "new.a.b[0].c | default('x') => x
         data.nothing | default('x') => x
         data.zero | default('x') => 0
         data.missing | default(new) | default('y') => y
         data.off | float(7) | int => 7
         'yes' if data.a.b is defined else 'no' => no
         'yes' if data.zero is defined else 'no' => yes
         'yes' if dead is stale else 'no' => yes
         'yes' if new is stale else 'no' => no
         'yes' if data is stale else 'no' => no",
    );
}

#[test]
fn text_that_meets_a_number_is_read_as_one() {
    assert_shows(
        "'yes' if data.nine < 20 else 'no' => yes
         'yes' if data.nine < data.twenty else 'no' => yes
         'yes' if data.warm > 100 else 'no' => no
         'yes' if data.nine == 9 else 'no' => yes
         'yes' if data.off > 30 else 'no' => --
         'yes' if data.off == 'unavailable' else 'no' => yes
         data.nine + 1 => 10
         data.nine + data.twenty => 29
         data.nine ~ data.twenty => 920
         data.off + 1 => --
         data.off + data.off => --
         data.off > data.off => --
         data['flat.key'] + data['flat.key'] => xx
         'yes' if data['flat.key'] < 'y' else 'no' => yes
         data.warm | round => 22
         data.list | max => 10
         data.list | sort | join(',') => 2,3,10
         data.padded => 007
         data.version => 1.10
         data['flat.key'] => x
         data.tricky => {{ 1 + 1 }} $(id)",
    );
}

#[test]
fn and_and_or_are_decided_by_either_side() {
    for (condition, expected) in [
        ("true or new", "y"),
        ("new or true", "y"),
        ("false and new", "n"),
        ("new and false", "n"),
        ("new or false", "--"),
        ("false or new", "--"),
        ("true and new", "--"),
        ("new and true", "--"),
    ] {
        let template = format!("<{{% if {condition} %}}y{{% else %}}n{{% endif %}}>");
        assert_eq!(
            run(&template, Template::text),
            format!("<{expected}>"),
            "{condition}"
        );
    }
}

#[test]
fn numbers_print_as_people_write_them() {
    assert_shows(
        "245.4 | round => 245
         245.0 | round(0) => 245
         21 | round(1) => 21.0
         21.25 | round(1) | float + 1 => 22.3
         (-0.04) | round(1) => 0.0
         (-0.4) | round => 0
         0 * -1.5 => 0.0
         0.1 + 0.2 => 0.3
         '%.1f' | format(-0.04) => 0.0
         '%03d' | format(data.nine) => 009
         none => --",
    );
}

#[test]
fn the_filters_of_a_small_display() {
    assert_shows(
        r#""temp=48.3'C" | number => 48.3
         data.warm | match('(\\d+)\\.') => 21
         data.warm | match('x') => --
         1288490189 | size => 1.2G
         512 | size => 512B
         273600 | duration => 3d 4h
         187 | duration('clock') => 3:07
         100 | fahrenheit => 212
         data.bytes | per_second | round => 1000
         data.fallen | per_second => --
         data.iso | strftime('%H:%M') => 11:05
         0 | strftime('%Y %H') => 1970 01
         '1772359500' | strftime('%H:%M') => 11:05
         data.iso | as_timestamp => 1772359500
         as_timestamp(now()) - as_timestamp(data.iso) => 5396
         now | strftime('%H:%M') => 12:34
         now().strftime('%d') => 01
         now().hour => 12
         data.off | strftime('%H') => --"#,
    );
    let rates = "{% for link in data.links %}{{ link.rx | per_second | round }} {% endfor %}";
    assert_eq!(run(rates, Template::text), "10 4 ");
}

#[test]
fn a_single_expression_keeps_its_type() {
    for (template, expected) in [
        ("{{ data.list }}", json!([3, "10", 2])),
        ("{{ data.zero + 1.5 }}", json!(1.5)),
        ("{{ data.zero == 0 }}", json!(true)),
        ("{{ data.zero }}0", json!("00")),
        ("{{ new }}", json!(null)),
        ("1{{ new }}", json!(null)),
    ] {
        assert_eq!(run(template, Template::value), expected, "{template}");
    }
}

#[test]
fn a_result_says_how_soon_the_time_can_change_it() {
    for (template, expected) in [
        ("{{ data.iso | strftime('%S') }}", None),
        ("{{ now | strftime('%H:%M %%S') }}", Some(Tick::Minute)),
        ("{{ now.hour }}", Some(Tick::Minute)),
        ("{{ now | strftime('%T') }}", Some(Tick::Second)),
        ("{{ now | as_timestamp }}", Some(Tick::Second)),
    ] {
        let tick = run(template, |template, scope| {
            template.text(scope);
            scope.tick
        });
        assert_eq!(tick, expected, "{template}");
    }
}

#[test]
fn past_a_limit_a_template_shows_dashes_and_names_it() {
    for (template, limit) in [
        ("{{ range(10 ** 12) | length }}", "steps"),
        ("{{ 'x' * 10 ** 12 }}", "steps"),
        (
            "{% for a in range(999) %}{% for b in range(999) %}{% endfor %}{% endfor %}",
            "steps",
        ),
        (
            "{{ ('x' * 9999) | replace('x', 'y' * 99999) | default('') }}",
            "steps",
        ),
        ("{{ '%999999999d' | format(1) }}", "steps"),
        ("{{ 'a' | indent(999999999, true) }}", "steps"),
        ("{{ [1] | batch(999999999, 0) }}", "steps"),
        ("{{ [1] | slice(999999999) }}", "steps"),
        ("{{ 'x' * 5000 }}", "4096 bytes"),
    ] {
        let (text, cause) = run(template, |template, scope| {
            (
                template.text(scope),
                scope.complaints[0].explained().unwrap().0,
            )
        });
        assert!(
            text == "--" && cause.contains(limit),
            "{template}: {text}, {cause}"
        );
    }
}

#[test]
fn each_mistake_is_found_without_running_the_template() {
    let nested = format!("{{{{ 1{} }}}}", "+1".repeat(3000));
    for (template, phrases) in [
        ("{{ dta.x | rund }}", &["\"data\"?", "\"round\"?"][..]),
        (
            "{% if false %}{{ data is defind }}{% endif %}",
            &["\"defined\"?"],
        ),
        ("{{ now.huor }}", &["\"hour\"?"]),
        ("{{ item }}", &["only in a list"]),
        ("{{ data | match('(') }}", &["not a regular expression"]),
        ("{{ data | strftime }}", &["needs its format"]),
        ("{{ data", &["not valid Jinja"]),
        ("{% include 'x' %}", &["not valid Jinja"]),
        (&nested, &["limit"]),
    ] {
        let mistakes = compiled(template).unwrap_err();
        let said: String = mistakes
            .iter()
            .map(|it| format!("{} {}\n", it.cause, it.cure))
            .collect();
        assert!(phrases.iter().all(|phrase| said.contains(phrase)), "{said}");
    }
}

#[test]
fn no_filter_panics_or_prints_none_on_any_value() {
    let values = [
        "data",
        "data.list",
        "data.links",
        "data.nothing",
        "data.off",
        "now",
        "''",
        "'é%'",
        "[]",
        "[none]",
        "0",
        "(-1)",
        "(-0.0)",
        "1e308",
        "9223372036854775807",
        "(-(2 ** 126))",
        "true",
    ];
    let mut random = fastrand::Rng::with_seed(22);
    let mut shown = 0;
    for filter in filters::names() {
        for _ in 0..120 {
            let mut any = || random.choice(values).unwrap();
            let (input, arguments) = (any(), [any(), any()]);
            let arguments = arguments[..random.usize(..=2)].join(", ");
            let template = format!("{{{{ {input} | {filter}({arguments}) }}}}");
            if compiled(&template).is_ok() {
                let text = run(&template, Template::text);
                assert!(
                    !text.contains("None") && text != "-0.0",
                    "{template}: {text}"
                );
                shown += usize::from(text != "--");
            }
        }
    }
    assert!(shown > 500, "{shown}");
}
