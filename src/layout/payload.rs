//! Rows from JSON. They are written as in a dashboard, but hold only what `Draw` takes.

use serde_json::{Map, Value};

use super::{Row, Widget};
use crate::draw::Operation;
use crate::readings::describe;
use crate::request::{CallerError, Reason, at_most};

/// In all rows together.
const MOST_WIDGETS: i64 = 256;

/// `rows` is a list. Each row is one widget or a list of them, and anything but an object is a text.
pub fn rows_from_json(rows: &Value) -> Result<Vec<Row>, CallerError> {
    let Value::Array(rows) = rows else {
        return Err(Reason::InvalidArgument.because(format!(
            "\"rows\" is {}. It must be a list, such as [\"Hello\", [\"Left\", \"Right\"]].",
            describe(rows)
        )));
    };
    let count: usize = rows.iter().map(|row| widgets_of(row).len().max(1)).sum();
    at_most(
        "The number of widgets",
        count as i64,
        MOST_WIDGETS,
        "Send fewer.",
    )?;
    let row = |(number, row): (usize, &Value)| {
        let widgets: Result<_, _> = widgets_of(row).iter().map(widget).collect();
        widgets.map(Row::Widgets).map_err(|error| {
            error
                .reason
                .because(format!("Row {number}: {}", error.message))
        })
    };
    (1..).zip(rows).map(row).collect()
}

fn widgets_of(row: &Value) -> &[Value] {
    match row {
        Value::Array(widgets) => widgets,
        widget => std::slice::from_ref(widget),
    }
}

fn widget(value: &Value) -> Result<Widget, CallerError> {
    let mut fields = match value {
        Value::Object(fields) => fields.clone(),
        text => Map::from_iter([("text".into(), text.clone())]),
    };
    let operation = Operation::named(match fields.get("op") {
        None => "text",
        Some(Value::String(name)) => name,
        Some(other) => {
            return Err(Reason::InvalidArgument.because(format!(
                "\"op\" is {}. It must be the name of an operation.",
                describe(other)
            )));
        }
    })?;
    // Any widget may have a size, even if its operation has none.
    let size = ["width", "height"]
        .into_iter()
        .filter_map(|name| fields.remove_entry(name));
    let size = Operation::named("rect")?.entry_from_json(&size.collect())?;
    let mut entry = operation.entry_from_json(&fields)?;
    entry
        .0
        .extend(size.0.into_iter().filter(|(name, _)| name != "op"));
    Ok(Widget::Draw(entry))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_number_and_a_template_are_only_text() {
        let rows = rows_from_json(&json!([21.5, ["{{ now }}", null]])).unwrap();
        let second = vec![Widget::text("{{ now }}"), Widget::text("--")];
        assert_eq!(
            rows,
            [
                Row::Widgets(vec![Widget::text("21.5")]),
                Row::Widgets(second)
            ]
        );
    }

    #[test]
    fn what_only_a_dashboard_may_have_is_refused_with_its_row() {
        for (row, phrase) in [
            (json!({"text": "a", "when": "true"}), "\"when\""),
            (json!({"each": "a", "row": []}), "\"each\""),
            (json!({"op": "image", "file": "a.png"}), "\"image\""),
            (json!({"op": 1}), "name of an operation"),
            (json!([["nested"]]), "a string or a number"),
        ] {
            let message = rows_from_json(&json!(["fine", row])).unwrap_err().message;
            assert!(
                message.starts_with("Row 2: ") && message.contains(phrase),
                "{message}"
            );
        }
        let too_many = rows_from_json(&json!([vec![0; 257]])).unwrap_err();
        assert_eq!(too_many.reason, Reason::LimitExceeded);
    }
}
