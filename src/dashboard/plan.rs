//! What a dashboard file describes, once it has been checked.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use serde_json::Value as Json;

use super::source::{SYSTEM, ShellCommand, Source};
use super::template::{Expression, ListItem, Scope, Template, TemplateUses};
use super::values::SourceSet;
use crate::buttons::Button;
use crate::draw::Parameter;
use crate::readings::describe;

/// A file without mistakes.
#[derive(Debug)]
pub struct Dashboard {
    /// In the order of the file. `system` is not among them, and counts as the one after the last.
    pub sources: Vec<Source>,
    pub(super) screens: Vec<ScreenPlan>,
    pub(super) alerts: Vec<AlertPlan>,
    pub(super) display: DisplayPlan,
    pub(super) recordings: Vec<Recording>,
    pub(super) uses: TemplateUses,
    pub(super) folder: PathBuf,
}

impl Dashboard {
    /// What the templates read of `system`: for each use, the names of the fields that follow.
    pub fn system_paths(&self) -> Vec<Vec<String>> {
        let paths = self.uses.paths.iter();
        let of_system = paths.filter(|(source, _)| *source == self.sources.len());
        of_system.map(|(_, path)| path.clone()).collect()
    }

    /// In the order of the file.
    pub fn screen_names(&self) -> impl Iterator<Item = &str> {
        self.screens.iter().map(|screen| screen.name.as_str())
    }

    /// How many alerts it has.
    pub fn alert_count(&self) -> usize {
        self.alerts.len()
    }

    /// Whether it has no screen, no alert and no setting of the display.
    pub fn shows_nothing(&self) -> bool {
        let DisplayPlan {
            backlight,
            inverted,
            power,
            ..
        } = &self.display;
        let sets_nothing = backlight.is_none() && inverted.is_none() && power.is_none();
        self.screens.is_empty() && self.alerts.is_empty() && sets_nothing
    }

    /// The place of the source `name`.
    pub(super) fn source_named(&self, name: &str) -> Option<usize> {
        let names = self.sources.iter().map(|source| source.name.as_str());
        names.chain([SYSTEM]).position(|known| known == name)
    }
}

/// One `[[screen]]`.
#[derive(Debug)]
pub struct ScreenPlan {
    pub name: String,
    pub when: Option<Expression>,
    pub seconds: Option<Formula<Duration>>,
    pub rows: Vec<RowPlan>,
    pub buttons: Vec<ButtonAction>,
    /// What its templates read.
    pub sources: SourceSet,
}

/// What a press does.
#[derive(Debug)]
pub struct ButtonAction {
    pub button: Button,
    pub command: ShellCommand,
    /// The question to ask first.
    pub confirm: Option<Template>,
}

#[derive(Debug)]
pub struct RowPlan {
    pub line: usize,
    pub widgets: Vec<WidgetPlan>,
    pub shown: RowKind,
}

/// How often a row shows.
#[derive(Debug)]
pub enum RowKind {
    Always,
    While(Expression),
    /// Once for each item. The widgets stand in for a list that is empty.
    ForEach(Rc<ListPlan>, Vec<WidgetPlan>),
}

/// An `each`, and the `when` beside it.
#[derive(Debug)]
pub struct ListPlan {
    pub each: Expression,
    pub when: Option<Expression>,
    /// `each`, as the file has it.
    pub written: String,
    /// What `each` reads.
    pub sources: SourceSet,
}

impl ListPlan {
    /// `None` if it has no value.
    pub fn items(&self, scope: &mut Scope<'_>) -> Option<Vec<ListItem>> {
        self.each.items(self.when.as_ref(), scope)
    }
}

#[derive(Debug)]
pub struct WidgetPlan {
    pub line: usize,
    pub when: Option<Expression>,
    pub kind: WidgetKind,
    pub fields: Vec<(Parameter, FieldValue)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WidgetKind {
    /// The operation of `Draw` that has this name.
    Draw(&'static str),
    /// A graph of the [`Recording`] at this place.
    History(usize),
    Picture,
}

/// What a widget's field is set to.
#[derive(Debug)]
pub enum FieldValue {
    Fixed(Json),
    Template(Template),
    /// With a template among its items.
    List(Vec<FieldValue>),
}

impl FieldValue {
    /// `null` for no value.
    pub fn json(&self, scope: &mut Scope<'_>) -> Json {
        match self {
            Self::Fixed(json) => json.clone(),
            Self::Template(template) => template.value(scope),
            Self::List(items) => items.iter().map(|item| item.json(scope)).collect(),
        }
    }
}

/// What a graph with `value` keeps a history of.
#[derive(Debug)]
pub struct Recording {
    pub line: usize,
    pub value: FieldValue,
    pub span: Option<Formula<Duration>>,
    /// The list that the graph stands in.
    pub list: Option<Rc<ListPlan>>,
    /// Each reading of these is recorded.
    pub sources: SourceSet,
    /// `each` and `value`, as the file has them. A reload knows a graph again by these.
    pub subject: [String; 2],
    /// `span`, as the file has it.
    pub written_span: Option<String>,
}

impl Recording {
    /// Its span, unless that is a template.
    pub fn fixed_span(&self) -> Option<Duration> {
        match self.span {
            Some(Formula::Fixed(span)) => Some(span),
            _ => None,
        }
    }
}

/// One `[[alert]]`.
#[derive(Debug)]
pub struct AlertPlan {
    pub when: Expression,
    /// `when`, as the file has it. A reload knows an alert again by this.
    pub written: String,
    pub text: Template,
    /// The key `for`.
    pub delay: Formula<Duration>,
    pub repeat: Option<Formula<Duration>>,
    /// What its templates read.
    pub sources: SourceSet,
}

/// `[display]`.
#[derive(Debug, Default)]
pub struct DisplayPlan {
    pub backlight: Option<Formula<u8>>,
    pub inverted: Option<Formula<bool>>,
    pub power: Option<Formula<bool>>,
    /// What its templates read.
    pub sources: SourceSet,
}

/// A setting that may be a template.
#[derive(Debug)]
pub enum Formula<T> {
    Fixed(T),
    Computed(Template, Conversion<T>),
}

/// How a value becomes a setting.
#[derive(Clone, Copy, Debug)]
pub struct Conversion<T> {
    /// Ends the sentence "Write ...".
    pub wanted: &'static str,
    /// For what the file spells out.
    pub from_text: fn(&str) -> Option<T>,
    /// For what a template gives, which is read more leniently since nobody is there to mend it.
    pub from_json: fn(&Json) -> Option<T>,
}

impl<T: Copy> Formula<T> {
    /// `None` for no value, and for one that does not suit the setting.
    pub fn value(&self, scope: &mut Scope<'_>) -> Option<T> {
        let (template, conversion) = match self {
            Self::Fixed(value) => return Some(*value),
            Self::Computed(template, conversion) => (template, conversion),
        };
        let json = template.value(scope);
        let value = (conversion.from_json)(&json);
        if value.is_none() && !json.is_null() {
            let (given, wanted) = (describe(&json), conversion.wanted);
            scope.reject(
                template.line(),
                format!("It is {given}. It must be {wanted}."),
            );
        }
        value
    }
}
