//! Reading a widget: an operation of `Draw`, a graph with a history, or a picture.

use serde_json::Value as Json;

use super::reader::{FileReader, is_template, written};
use crate::dashboard::plan::{FieldValue, Recording, WidgetKind, WidgetPlan};
use crate::dashboard::{convert, limits};
use crate::draw::{FieldKind, OPERATIONS, Operation, Parameter};
use crate::layout::{IMAGE_FIELDS, check_entry, is_placed_by_hand, placed_fields};
use crate::readings::Notation;
use crate::request::Entry;
use crate::settings::{ConfigDiagnostic, Setting, Table, Value, plain};
use crate::wording::{did_you_mean, listed, quoted};

const fn parameter(name: &'static str, kind: FieldKind) -> Parameter {
    Parameter { name, kind }
}

const TEXT: Parameter = parameter("text", FieldKind::Text);
const FILE: Parameter = parameter("file", FieldKind::Literal);
/// Any widget may have these.
const SIZE: [Parameter; 2] = [
    parameter("width", FieldKind::Integer),
    parameter("height", FieldKind::Integer),
];

impl FileReader<'_> {
    pub fn widget(&mut self, setting: &Setting) -> Option<WidgetPlan> {
        let Some(mut table) = self.document.table_in(setting, "") else {
            return Some(WidgetPlan {
                line: setting.line,
                when: None,
                kind: WidgetKind::Draw("text"),
                fields: vec![(TEXT, self.field(TEXT, setting)?)],
            });
        };
        let mistakes_before = self.document.mistakes();
        let when = self.expression(&table, "when");
        let (op, mut parameters) = self.operation(&table)?;
        table.title = format!("the {op}");
        let has_history = op == "graph" && table.find("value").is_some();
        let names = parameters.iter().map(|parameter| parameter.name);
        let history_keys = ["value", "span"].into_iter().filter(|_| op == "graph");
        let keys: Vec<&str> = names.chain(history_keys).chain(["op", "when"]).collect();
        table.check_keys(&keys, |key| cure_for_missing_op(&table, key));

        let kind = match op {
            "image" => WidgetKind::Picture,
            _ if has_history => WidgetKind::History(self.recording(&table)),
            _ => WidgetKind::Draw(op),
        };
        parameters.retain(|parameter| table.find(parameter.name).is_some());
        let field = |parameter: Parameter| {
            Some((
                parameter,
                self.field(parameter, table.find(parameter.name)?)?,
            ))
        };
        let fields = parameters.into_iter().filter_map(field).collect();
        let widget = WidgetPlan {
            line: table.line,
            when,
            kind,
            fields,
        };
        // What is missing may only be misspelt, and has been reported then.
        if self.document.mistakes() == mistakes_before {
            self.check_whole(op, &widget, &table);
        }
        Some(widget)
    }

    /// The widget's `op`, and the fields that go with it.
    fn operation(&self, table: &Table<'_>) -> Option<(&'static str, Vec<Parameter>)> {
        let name = written(table, "op").map_or("text".into(), |name| name.to_lowercase());
        if name == "image" {
            return Some(("image", [&[FILE], IMAGE_FIELDS].concat()));
        }
        let op = table.find("op");
        match (Operation::named(&name), op) {
            (_, Some(op)) if op.string().is_none() || is_template(op) => {
                let cure = "Name one operation. To choose between two widgets, give each a when.";
                self.document.reject(op, cure);
                None
            }
            (Ok(operation), _) => {
                let size = SIZE
                    .into_iter()
                    .filter(|it| operation.parameter(it.name).is_err());
                Some((operation.name, operation.parameters().chain(size).collect()))
            }
            (Err(_), _) => {
                let names = || OPERATIONS.iter().map(|it| it.name).chain(["image"]);
                let (nearest, all) = (did_you_mean(&name, names()), listed(names(), "and"));
                let cause = format!("there is no operation {}.", quoted(&name));
                self.report(
                    op?.line,
                    cause,
                    format!("{nearest}The operations are {all}."),
                );
                None
            }
        }
    }

    fn field(&mut self, parameter: Parameter, setting: &Setting) -> Option<FieldValue> {
        let value = self.field_value(setting)?;
        let json = match &value {
            FieldValue::Fixed(json) => json,
            FieldValue::List(_)
                if !matches!(parameter.kind, FieldKind::Readings | FieldKind::Points) =>
            {
                &Json::Array(Vec::new())
            }
            _ => return Some(value),
        };
        if let Err(cure) = convert::field(parameter, json, Notation::Either) {
            let hint = match (parameter.kind, json) {
                (FieldKind::Reading, Json::String(_)) => {
                    " A source's value needs braces: \"{{ system.cpu }}\"."
                }
                _ => "",
            };
            self.document.reject(setting, cure + hint);
            return None;
        }
        Some(value)
    }

    fn field_value(&mut self, setting: &Setting) -> Option<FieldValue> {
        if is_template(setting) {
            return self.template(setting).map(FieldValue::Template);
        }
        Some(FieldValue::Fixed(match &setting.value {
            Value::Flag(flag) => (*flag).into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Fraction(fraction) => (*fraction).into(),
            Value::Text(text) => text.as_str().into(),
            Value::List(items) => {
                let items: Vec<_> = items.iter().filter_map(|it| self.field_value(it)).collect();
                match items
                    .iter()
                    .map(fixed)
                    .map(Option::<&Json>::cloned)
                    .collect()
                {
                    Some(all_fixed) => all_fixed,
                    None => return Some(FieldValue::List(items)),
                }
            }
            Value::Table(_) | Value::Other => {
                let cure = "Write a number, true or false, or else put the value in quotes.";
                self.document.reject(setting, cure);
                return None;
            }
        }))
    }

    /// Adds what the graph in `table` records, and gives its place.
    fn recording(&mut self, table: &Table<'_>) -> usize {
        if let Some(values) = table.find("values") {
            let cure = "Keep value for a history of readings, or values for a list.";
            self.report(
                values.line,
                "a graph cannot have both value and values.",
                cure,
            );
        }
        if self.recordings.len() == limits::HISTORIES {
            let cause = format!(
                "the file passes the limit of {} graphs with a history.",
                limits::HISTORIES
            );
            self.report(table.line, cause, "Remove some.");
        }
        let (value, mut sources) = self.with_sources(|reader| {
            reader.field(parameter("value", FieldKind::Reading), table.find("value")?)
        });
        let span = self.formula(table, "span", convert::PERIOD);
        let list = self.list.clone();
        sources.add_all(list.as_ref().map(|list| list.sources).unwrap_or_default());
        let each = list.as_ref().map(|list| list.written.clone());
        self.recordings.push(Recording {
            line: table.line,
            value: value.unwrap_or(FieldValue::Fixed(Json::Null)),
            span,
            list,
            sources,
            subject: [each, written(table, "value")].map(Option::unwrap_or_default),
            written_span: written(table, "span"),
        });
        self.recordings.len() - 1
    }

    /// Finds what the widget lacks, and what `Draw` would say to its fields together.
    fn check_whole(&mut self, op: &str, widget: &WidgetPlan, table: &Table<'_>) {
        if let (Some(span), None) = (table.find("span"), table.find("value")) {
            let cure = "Write value in the place of values, or remove span.";
            self.report(span.line, "only a graph with value has a span.", cure);
        }
        let lacking = lacking_fields(op, widget);
        if !lacking.is_empty() {
            let cause = format!("the {op} has no {}.", listed(&lacking, "and"));
            table.report_missing(
                cause,
                if lacking.len() == 1 {
                    "Add it."
                } else {
                    "Add them."
                },
            );
        } else if widget.kind == WidgetKind::Picture {
            let file = table.find("file").filter(|file| !is_template(file));
            let path = file.and_then(|file| Some((file.line, self.folder.join(file.string()?))));
            self.pictures.extend(path);
        } else if let Some(Err(error)) = trial_entry(op, widget).as_ref().map(check_entry) {
            let cause = format!("the {op} cannot be drawn.");
            self.refusals
                .push(ConfigDiagnostic::at(widget.line, cause, error.message));
        }
    }
}

fn fixed(value: &FieldValue) -> Option<&Json> {
    match value {
        FieldValue::Fixed(json) => Some(json),
        _ => None,
    }
}

/// For a key of some other operation, in a widget that names none.
fn cure_for_missing_op(table: &Table<'_>, key: &str) -> Option<String> {
    let op = match plain(key).as_str() {
        _ if table.find("op").is_some() => return None,
        "value" | "min" | "max" => "bar",
        "values" | "span" => "graph",
        "file" => "image",
        _ => return None,
    };
    Some(format!(
        "A widget without op is a text. Add one, as in op = \"{op}\"."
    ))
}

/// Those that the widget needs, and that the layout does not give it.
fn lacking_fields(op: &str, widget: &WidgetPlan) -> Vec<&'static str> {
    let names = widget.fields.iter().map(|(parameter, _)| parameter.name);
    let given = names.fold(Entry::new(op), |entry, name| entry.with(name, 0));
    let is_by_hand = is_placed_by_hand(&given);
    let mut needed: Vec<&str> = match Operation::named(op) {
        Ok(operation) => operation.required.iter().map(|it| it.name).collect(),
        Err(_) if is_by_hand => vec![FILE.name, "x", "y"],
        Err(_) => vec![FILE.name],
    };
    needed.retain(|name| {
        given.get(name).is_none() && (is_by_hand || !placed_fields(op).contains(name))
    });
    if op == "graph" {
        let has_history = matches!(widget.kind, WidgetKind::History(_));
        needed.retain(|name| !(has_history && *name == "values"));
        needed
            .iter_mut()
            .filter(|name| **name == "values")
            .for_each(|name| *name = "value");
    }
    needed
}

/// The widget with some reading, unless a template decides more of it than that.
fn trial_entry(op: &str, widget: &WidgetPlan) -> Option<Entry> {
    let has_history = matches!(widget.kind, WidgetKind::History(_));
    let mut entry = Entry::new(op).maybe("values", has_history.then(Vec::<f64>::new));
    for (parameter, value) in &widget.fields {
        let json = match (fixed(value), parameter.kind) {
            (Some(json), _) => json,
            (None, FieldKind::Text | FieldKind::Reading | FieldKind::Readings) => &Json::Null,
            (None, _) => return None,
        };
        entry = entry.with(
            parameter.name,
            convert::field(*parameter, json, Notation::Either).ok()?,
        );
    }
    Some(entry.allowing_gaps())
}
