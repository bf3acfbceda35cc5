//! Reading the settings that may be templates, and what is gathered on the way.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::dashboard::plan::{Conversion, Formula, ListPlan, Recording};
use crate::dashboard::source::SYSTEM;
use crate::dashboard::template::{Expression, KnownNames, Template, TemplateMistake, TemplateUses};
use crate::dashboard::values::SourceSet;
use crate::settings::{ConfigDiagnostic, Document, Setting, Table};
use crate::system::unknown_field;
use crate::wording::{did_you_mean, listed, quoted};

type Compile<T> =
    fn(&str, usize, KnownNames<'_>, &mut TemplateUses) -> Result<T, Vec<TemplateMistake>>;

/// One pass over a file. What is wrong is reported to the document and left out, so that reading
/// goes on.
pub struct FileReader<'a> {
    pub document: &'a Document,
    pub folder: &'a Path,
    /// Of the sources, with `system` last.
    names: Vec<String>,
    /// Whether templates have `item` now.
    pub has_item: bool,
    /// The list whose row is being read.
    pub list: Option<Rc<ListPlan>>,
    /// On the screen that is being read.
    pub widget_count: usize,
    pub uses: TemplateUses,
    pub recordings: Vec<Recording>,
    pub refusals: Vec<ConfigDiagnostic>,
    pub pictures: Vec<(usize, PathBuf)>,
}

impl<'a> FileReader<'a> {
    /// `names` are those of the file's sources.
    pub fn new(document: &'a Document, folder: &'a Path, mut names: Vec<String>) -> Self {
        names.push(SYSTEM.into());
        Self {
            document,
            folder,
            names,
            has_item: false,
            list: None,
            widget_count: 0,
            uses: TemplateUses::default(),
            recordings: Vec::new(),
            refusals: Vec::new(),
            pictures: Vec::new(),
        }
    }

    pub fn report(&self, line: usize, cause: impl Into<String>, cure: impl Into<String>) {
        self.document
            .report(ConfigDiagnostic::at(line, cause, cure));
    }

    /// What `read` gives, with the sources that its templates name.
    pub fn with_sources<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, SourceSet) {
        let outer = std::mem::take(&mut self.uses.sources);
        let result = read(self);
        let inner = self.uses.sources;
        self.uses.sources.add_all(outer);
        (result, inner)
    }

    pub fn template(&mut self, setting: &Setting) -> Option<Template> {
        self.compile(setting, Template::compile, "Write a text in quotes.")
    }

    /// The `when` or the `each` of `table`, if it has one.
    pub fn expression(&mut self, table: &Table<'_>, key: &str) -> Option<Expression> {
        let cure = "Write an expression in quotes, such as \"room.temperature < 5\".";
        self.compile(table.find(key)?, Expression::compile, cure)
    }

    pub fn formula<T>(
        &mut self,
        table: &Table<'_>,
        key: &str,
        conversion: Conversion<T>,
    ) -> Option<Formula<T>> {
        let setting = table.find(key)?;
        if is_template(setting) {
            return Some(Formula::Computed(self.template(setting)?, conversion));
        }
        let value = table.read(key, conversion.wanted, conversion.from_text);
        value.map(Formula::Fixed)
    }

    fn compile<T>(&mut self, setting: &Setting, compile: Compile<T>, cure: &str) -> Option<T> {
        let Some(text) = setting
            .string()
            .map(String::from)
            .or_else(|| setting.text())
        else {
            self.document.reject(setting, cure);
            return None;
        };
        let names = KnownNames {
            sources: &self.names,
            has_item: self.has_item,
        };
        let mut uses = TemplateUses::default();
        let compiled = compile(&text, setting.line, names, &mut uses);
        self.check_system_fields(setting.line, &uses);
        self.uses.add_all(&uses);
        for mistake in compiled.as_ref().err().into_iter().flatten() {
            self.report(setting.line, &mistake.cause, &mistake.cure);
        }
        compiled.ok()
    }

    fn check_system_fields(&self, line: usize, uses: &TemplateUses) {
        let paths = uses.paths.iter();
        let of_system = paths.filter(|(source, _)| *source == self.names.len() - 1);
        for (field, known) in of_system.filter_map(|(_, path)| unknown_field(path)) {
            let (nearest, all) = (did_you_mean(field, known), listed(known, "and"));
            let cause = format!("system has no field {}.", quoted(field));
            self.report(line, cause, format!("{nearest}The fields there are {all}."));
        }
    }
}

pub fn is_template(setting: &Setting) -> bool {
    setting.string().is_some_and(Template::is_one)
}

/// The value of `key` as the file has it.
pub fn written(table: &Table<'_>, key: &str) -> Option<String> {
    table.find(key)?.text()
}
