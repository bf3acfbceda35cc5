//! Dashboards in virtual time.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::*;
use crate::dashboard::file::parse;
use crate::layout::{Row, Widget};
use crate::request::Field;

/// `a` never goes stale, and `b` does after 10 s.
const SOURCES: &str = "[source.a]\ncommand = 'a'\n[source.b]\ncommand = 'b'\nstale = '10s'\n";
/// Midnight in Greenwich, in seconds since 1970.
const START: i64 = 20_000 * 86_400;

struct VirtualRun {
    engine: Engine,
    second: u64,
    /// Of the first screen. `None` while it is hidden.
    rows: Option<Vec<Row>>,
    /// How often any screen has been worked out.
    updates: usize,
}

fn dashboard(text: &str) -> Dashboard {
    parse(text.as_bytes(), Path::new("")).dashboard.unwrap()
}

fn screen(rows: &str) -> String {
    format!("[[screen]]\nrows = [{rows}]\n")
}

impl VirtualRun {
    fn new(text: &str) -> Self {
        let engine = Engine::new(dashboard(&format!("{SOURCES}{text}")));
        let mut run = Self {
            engine,
            second: 0,
            rows: None,
            updates: 0,
        };
        run.advance();
        run
    }

    fn now(&self) -> Moment {
        let time = jiff::Timestamp::from_second(START + self.second as i64).unwrap();
        Moment {
            steady: Duration::from_secs(self.second),
            local: time.to_zoned_datetime(jiff::tz::TimeZone::UTC),
        }
    }

    fn advance(&mut self) {
        for update in self.engine.advance(&self.now(), 4) {
            self.updates += 1;
            if update.place == 0 {
                self.rows = update.content.map(|content| content.rows);
            }
        }
    }

    fn give(&mut self, source: &str, value: impl Into<Json>) -> &mut Self {
        self.engine
            .take_reading(source, Some(value.into()), &self.now());
        self.advance();
        self
    }

    fn fail(&mut self, source: &str) -> &mut Self {
        self.engine.take_reading(source, None, &self.now());
        self.advance();
        self
    }

    fn reload(&mut self, text: &str) -> &mut Self {
        self.engine.reload(dashboard(text));
        self.advance();
        self
    }

    /// Wakes the engine only when it has asked for that, and gives those seconds.
    fn sleep(&mut self, seconds: u64) -> Vec<u64> {
        let (end, mut wake_ups) = (self.second + seconds, Vec::new());
        loop {
            let WakeUp { steady, wall } = self.engine.wake_up();
            let steady = steady.map(|time| time.as_secs_f64().ceil() as u64);
            let next = steady
                .into_iter()
                .chain(wall.map(|time| (time - START) as u64))
                .min();
            let Some(next) = next.filter(|next| *next <= end) else {
                self.second = end;
                return wake_ups;
            };
            assert!(next > self.second, "it would never sleep");
            self.second = next;
            wake_ups.push(next);
            self.advance();
        }
    }

    /// Rows are parted by `|`, a list's items by `;` and widgets by `,`. No reading is `-`.
    fn shown(&self) -> String {
        let number = |number: &f64| number.to_string().replace("NaN", "-");
        let widget = |widget: &Widget| {
            let (Widget::Draw(entry) | Widget::History(entry)) = widget else {
                return "image".into();
            };
            match ["text", "value", "values"]
                .iter()
                .find_map(|name| entry.get(name))
            {
                Some(Field::Text(text)) => text.clone(),
                Some(Field::Fraction(value)) => format!("({})", number(value)),
                Some(Field::Numbers(values)) => {
                    format!("[{}]", values.iter().map(number).collect::<String>())
                }
                _ => "shape".into(),
            }
        };
        let widgets =
            |widgets: &Vec<Widget>| widgets.iter().map(widget).collect::<Vec<_>>().join(",");
        let row = |row: &Row| match row {
            Row::Widgets(all) => widgets(all),
            Row::List(items) => items.iter().map(widgets).collect::<Vec<_>>().join(";"),
        };
        let rows = |rows: &Vec<Row>| rows.iter().map(row).collect::<Vec<_>>().join("|");
        self.rows.as_ref().map_or("hidden".into(), rows)
    }

    fn alerts(&self) -> Vec<&str> {
        self.engine.alerts().map(|(_, text)| text).collect()
    }

    fn dismiss(&mut self) {
        let (id, _) = self.engine.alerts().next().unwrap();
        self.engine.dismiss(id, &self.now());
        self.advance();
    }
}

#[test]
fn a_reading_expires_on_time_and_the_log_says_so() {
    let mut run = VirtualRun::new(&screen(
        "'{{ b }}°', { text = 'stale', when = 'b is stale' }",
    ));
    assert_eq!(run.shown(), "--°|");
    assert_eq!(run.give("b", 5).shown(), "5°|");
    assert_eq!(run.sleep(99), [10]);
    assert_eq!(run.shown(), "--°|stale");
    assert_eq!(run.give("b", 6).shown(), "6°|");
    let expired = LogEntry::Expired("b".into(), Duration::from_secs(10));
    assert_eq!(
        run.engine.take_log(),
        [expired, LogEntry::Recovered("b".into())]
    );
    assert_eq!(run.fail("b").shown(), "--°|stale");
}

#[test]
fn what_cannot_be_decided_is_hidden() {
    let rows = "['x', { text = 'y', when = 'b > 1' }], { when = 'b > 2', row = ['v', 'w'] }";
    let mut run = VirtualRun::new(&format!("{}when = 'a < 5'", screen(rows)));
    assert_eq!(run.shown(), "hidden");
    assert_eq!(run.give("a", "4").shown(), "x|");
    assert_eq!(run.give("b", 2).shown(), "x,y|");
    assert_eq!(run.give("b", 3).shown(), "x,y|v,w");
    assert_eq!(run.give("a", "unavailable").shown(), "hidden");
}

#[test]
fn a_widget_with_a_field_that_has_no_value_shows_no_reading() {
    let mut run = VirtualRun::new(&screen(
        "{ op = 'bar', value = 5, max = '{{ a }}' }, { op = 'graph', values = [1, '{{ a }}'] },
         { text = 'x', scale = '{{ a }}' }, { op = 'qr', text = 'to {{ a }}' },
         { op = 'image', file = '{{ a }}.png' }, { op = 'circle', radius = '{{ a }}' },
         { text = 'y', x = '{{ a / 4 }}', y = '{{ a }}' }, 'rest'",
    ));
    assert_eq!(run.shown(), "(-)|[1-]|--|--|--|||rest");
    assert_eq!(run.engine.take_log(), []);
    assert_eq!(
        run.give("a", "9").shown(),
        "(5)|[19]|x|to 9|image|shape|y|rest"
    );
}

#[test]
fn a_template_that_keeps_failing_is_logged_once_with_the_nearest_field() {
    let mut run = VirtualRun::new(&screen("'{{ a.temprature }}'"));
    run.give("a", json!({"temperature": 1}))
        .give("a", json!({"temperature": 2}));
    let [LogEntry::Warning(warning)] = &run.engine.take_log()[..] else {
        panic!("not one warning");
    };
    assert!(
        warning.line == Some(7) && warning.cure.contains("\"temperature\""),
        "{warning:?}"
    );
}

#[test]
fn a_list_tells_empty_from_unknown() {
    let list = "{ each = 'a', when = 'item.n > 1', empty = 'None due', row = [
        '{{ loop.index }}', { text = 'big', when = 'item.n > 2' }, '{{ item.n }}'] }";
    let mut run = VirtualRun::new(&screen(list));
    assert_eq!(run.shown(), "--");
    assert_eq!(
        run.give("a", json!([{"n": 1}, {"n": 2}, {}, {"n": 3}]))
            .shown(),
        "1,,2;2,big,3"
    );
    assert_eq!(run.give("a", json!([])).shown(), "None due");
    assert_eq!(run.give("a", json!([{"n": 1}])).shown(), "None due");
    assert_eq!(run.give("a", json!([{"n": null}])).shown(), "--");
    assert_eq!(run.give("a", "text").shown(), "--");
}

#[test]
fn a_long_list_is_cut_at_the_limit_which_is_named() {
    let mut run = VirtualRun::new(&screen("{ each = 'a', row = '{{ item }}' }"));
    assert_eq!(run.give("a", vec![7; 300]).shown(), ["7"; 256].join(";"));
    assert!(format!("{:?}", run.engine.take_log()).contains("limit of 256 items"));
    assert_eq!(run.give("a", vec![7; 100_000]).shown(), "--");
}

#[test]
fn the_lists_of_a_screen_have_a_limit_together() {
    let mut run = VirtualRun::new(&screen(
        &"{ each = 'range(200)', row = ['x', 'x'] },".repeat(20),
    ));
    assert_eq!(run.shown().matches('x').count(), 4096);
    let log = format!("{:?}", run.engine.take_log());
    assert_eq!(log.matches("limit of 4096 widgets").count(), 1);
}

#[test]
fn a_graph_gets_a_dot_for_each_reading_also_while_hidden() {
    let mut run = VirtualRun::new(&format!(
        "{}when = 'a'",
        screen("{ op = 'graph', value = '{{ b }}' }")
    ));
    run.give("b", 1).give("b", "1 W").fail("b").give("b", 2);
    assert_eq!(run.give("a", true).give("a", true).shown(), "[11-2]");
    run.sleep(99);
    assert_eq!(run.give("b", 3).shown(), "[-2-3]");
}

#[test]
fn a_graph_with_a_span_moves_with_the_time() {
    let mut run = VirtualRun::new(&screen("{ op = 'graph', value = '{{ a }}', span = '40s' }"));
    assert_eq!(run.sleep(100), [0; 0]);
    assert_eq!(run.give("a", 1).shown(), "[------11]");
    assert_eq!(run.sleep(25), [111, 121]);
    assert_eq!(run.give("a", 2).shown(), "[--111122]");
}

#[test]
fn each_item_keeps_its_own_history_wherever_it_stands() {
    let mut run = VirtualRun::new(&screen(
        "{ each = 'a', row = { op = 'graph', value = '{{ item.n }}' } }",
    ));
    let item = |name, n| json!({"name": name, "n": n});
    run.give("a", [item("x", 1), item("y", 5)])
        .give("a", [item("y", 6)]);
    assert_eq!(
        run.give("a", [item("y", 7), item("x", 3)]).shown(),
        "[567];[1-3]"
    );
    for round in 0..9 {
        let names: Vec<String> = (0..200).map(|index| format!("{round} {index}")).collect();
        run.give(
            "a",
            names
                .iter()
                .map(|name| json!({"name": name, "n": 1}))
                .collect::<Json>(),
        );
        assert_eq!(run.shown(), ["[1]"; 200].join(";"));
        assert!(run.engine.recorders[0].count() <= limits::HISTORIES);
    }
}

#[test]
fn a_reload_keeps_the_values_and_histories_of_unchanged_sources() {
    let graphs = "{ op = 'graph', value = '{{ a }}' }, { op = 'graph', value = '{{ b }}' }";
    let mut run = VirtualRun::new(&screen(graphs));
    run.give("a", 1).give("a", 2).give("b", 3);
    let sources = "[source.b]\ncommand = 'other'\n[source.a]\ncommand = 'a'\n";
    let rows = format!(
        "'{{{{ a }}}} {{{{ b }}}}', {graphs}, {{ op = 'graph', value = '{{{{ a * 2 }}}}' }}"
    );
    assert_eq!(
        run.reload(&format!("{sources}{}", screen(&rows))).shown(),
        "2 --|[12]|[]|[4]"
    );
}

#[test]
fn an_alert_waits_for_its_time_and_a_dead_sensor_changes_nothing() {
    let mut run = VirtualRun::new("[[alert]]\nwhen = 'a < 5'\nfor = '30s'\ntext = 'Frost {{ a }}'");
    run.give("a", 4).sleep(29);
    run.give("a", 6).give("a", 4).sleep(20);
    run.fail("a").sleep(999);
    run.give("a", 3).sleep(9);
    assert_eq!(run.alerts(), [""; 0]);
    run.sleep(1);
    assert_eq!(run.alerts(), ["Frost 3"]);
    assert_eq!(run.fail("a").alerts(), ["Frost --"]);
    assert_eq!(run.give("a", 5).alerts(), [""; 0]);
}

#[test]
fn a_dismissed_alert_stays_down_until_it_has_been_false_or_repeats() {
    let alert = "[[alert]]\nwhen = 'a'\ntext = 'Up'\nrepeat = '{{ 60 }}'";
    let mut run = VirtualRun::new(alert);
    run.give("a", true).dismiss();
    assert_eq!(run.fail("a").give("a", true).alerts(), [""; 0]);
    let edited = format!("{SOURCES}[[alert]]\nwhen = 'b'\ntext = 'New'\n{alert}");
    assert_eq!(run.reload(&edited).alerts(), [""; 0]);
    assert_eq!(run.sleep(99), [60]);
    run.dismiss();
    assert_eq!(run.give("a", false).give("a", true).alerts(), ["Up"]);
}

#[test]
fn a_setting_of_the_display_follows_its_template_and_outlasts_a_failure() {
    let mut run =
        VirtualRun::new("[display]\nbacklight = '{{ a }}'\ninverted = '{{ now.hour >= 1 }}'");
    let settings = |backlight, inverted| DisplayValues {
        backlight,
        inverted: Some(inverted),
        power: None,
    };
    assert_eq!(run.engine.display(), settings(None, false));
    assert_eq!(
        run.give("a", "250").engine.display(),
        settings(Some(100), false)
    );
    run.give("a", 9.6).fail("a").sleep(3600);
    assert_eq!(run.engine.display(), settings(Some(10), true));
}

#[test]
fn a_clock_wakes_once_a_minute_on_the_minute_also_after_it_is_set() {
    let mut run = VirtualRun::new(&screen("\"{{ now | strftime('%H:%M') }}\""));
    assert!(
        run.sleep(86_400)
            .into_iter()
            .eq((1..=1440).map(|minute| minute * 60))
    );
    run.second = 90;
    run.engine.invalidate();
    run.advance();
    assert_eq!(
        (run.shown().as_str(), run.sleep(100)),
        ("00:01", vec![120, 180])
    );
}

#[test]
fn a_reading_costs_only_the_screens_that_use_it() {
    let mut run =
        VirtualRun::new(&[screen("'{{ a }}'"), screen("'{{ b }}'"), screen("'still'")].concat());
    run.give("a", 1).sleep(86_400);
    assert_eq!(run.updates, 3 + 1);
}
