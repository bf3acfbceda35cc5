//! The fields of one widget, and what it shows if some have no value.

use serde_json::Value as Json;

use crate::dashboard::convert;
use crate::dashboard::plan::{FieldValue, WidgetKind, WidgetPlan};
use crate::dashboard::template::Scope;
use crate::draw::{FieldKind, Parameter};
use crate::readings::{NO_READING, Notation, Reading};
use crate::request::{Entry, Field};

const POSITION: [&str; 6] = ["x", "y", "x0", "y0", "x1", "y1"];

pub struct WidgetFields {
    /// With `op`, and each field that has a value.
    pub entry: Entry,
    /// The names of the others.
    pub lacking: Vec<&'static str>,
}

impl WidgetFields {
    pub fn of(widget: &WidgetPlan, scope: &mut Scope<'_>) -> Self {
        let evaluated = |(parameter, value): &(Parameter, FieldValue)| match (parameter.kind, value)
        {
            (FieldKind::Text, FieldValue::Template(template)) => {
                (*parameter, template.text(scope).into())
            }
            _ => (*parameter, value.json(scope)),
        };
        let values: Vec<(Parameter, Json)> = widget.fields.iter().map(evaluated).collect();
        let max = values.iter().find(|(parameter, _)| parameter.name == "max");
        let notation = Notation::of(max.and_then(|(_, max)| Reading::from_json(max).ok()));

        let mut entry = Entry::new(match widget.kind {
            WidgetKind::Draw(op) => op,
            WidgetKind::History(_) => "graph",
            WidgetKind::Picture => "image",
        });
        let mut lacking = Vec::new();
        for (parameter, json) in values {
            match convert::field(parameter, &json, notation) {
                Ok(field) => entry = entry.with(parameter.name, field),
                Err(why) => {
                    if !json.is_null() {
                        scope.reject(widget.line, why);
                    }
                    lacking.push(parameter.name);
                }
            }
        }
        Self { entry, lacking }
    }
}

/// What stands in for a widget whose fields `lacking` have no value. It keeps the widget's place
/// and look as far as those are known. A shape, and anything that has lost its place, is hidden.
pub fn without_reading(mut entry: Entry, lacking: &[&str]) -> Option<Entry> {
    if lacking.iter().any(|name| POSITION.contains(name)) {
        return None;
    }
    let Some(Field::Text(op)) = entry.get("op").cloned() else {
        return None;
    };
    let is_reading = |name: &str| matches!(name, "text" | "value" | "values" | "min" | "max");
    entry.0.retain(|(name, _)| !is_reading(name));
    Some(match op.as_str() {
        "text" | "print" => entry.with("text", NO_READING),
        "bar" | "dial" => entry.with("value", f64::NAN).allowing_gaps(),
        "graph" => entry.with("values", Vec::<f64>::new()),
        "qr" | "bitmap" | "image" => {
            entry
                .0
                .retain(|(name, _)| matches!(name.as_str(), "x" | "y" | "width" | "height"));
            entry.with("op", "text").with("text", NO_READING)
        }
        _ => return None,
    })
}
