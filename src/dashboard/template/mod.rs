//! Jinja templates that never show a wrong or an old reading.
//!
//! `minijinja` parses them, and supplies the values and most of Jinja's filters. Its own evaluation
//! would lie on a display: there, `missing < 5` is true and `"9" < 20` is false, and one failure
//! ends the whole text. So `compile` checks its syntax tree and copies it into that of `tree`, and
//! `evaluate` and `render` walk that by the rules in `docs/dashboards.md`. Operators and
//! filters see only values, and the `calculator` counts their work.

mod calculator;
mod calls;
mod compile;
mod evaluate;
mod filters;
mod no_value;
mod operators;
mod output;
mod render;
mod scope;
#[cfg(test)]
mod tests;
mod time;
mod tree;
mod value;

pub use compile::{KnownNames, TemplateMistake, TemplateUses};
pub use scope::{ListItem, Scope};
pub use value::from_json;

use super::limits;
use evaluate::attempt;
use no_value::NoValue;
use tree::{Expr, Part};

/// Text with `{{ }}` and `{% %}` in it.
#[derive(Debug)]
pub struct Template {
    parts: Vec<Part>,
    line: usize,
}

/// What `when` and `each` hold: the inside of one `{{ }}`.
#[derive(Debug)]
pub struct Expression {
    expr: Expr,
    line: usize,
}

impl Template {
    /// Whether `text` is more than it says.
    pub fn is_one(text: &str) -> bool {
        ["{{", "{%", "{#"].iter().any(|mark| text.contains(mark))
    }

    /// `text` stands on `line` of the file. What it reads is added to `uses`.
    pub fn compile(
        text: &str,
        line: usize,
        names: KnownNames<'_>,
        uses: &mut TemplateUses,
    ) -> Result<Self, Vec<TemplateMistake>> {
        let parts = compile::template(text, names, uses)?;
        Ok(Self { parts, line })
    }

    /// Where it stands in the file.
    pub fn line(&self) -> usize {
        self.line
    }

    /// As people read it, with `--` for each part that has no value.
    pub fn text(&self, scope: &mut Scope<'_>) -> String {
        render::all(&self.parts, self.line, scope).text
    }

    /// As a setting takes it: `null` if any part has no value. A single `{{ }}` keeps its type.
    pub fn value(&self, scope: &mut Scope<'_>) -> serde_json::Value {
        if let [Part::Show(expr)] = &self.parts[..] {
            let json = attempt(scope, self.line, |evaluator| {
                let value = evaluator.value(expr)?;
                evaluator.calculator.json(&value)
            });
            return json.unwrap_or_default();
        }
        let rendered = render::all(&self.parts, self.line, scope);
        rendered.is_whole.then_some(rendered.text).into()
    }
}

impl Expression {
    /// As [`Template::compile`].
    pub fn compile(
        text: &str,
        line: usize,
        names: KnownNames<'_>,
        uses: &mut TemplateUses,
    ) -> Result<Self, Vec<TemplateMistake>> {
        let expr = compile::expression(text, names, uses)?;
        Ok(Self { expr, line })
    }

    /// `None` if it cannot be decided.
    pub fn holds(&self, scope: &mut Scope<'_>) -> Option<bool> {
        attempt(scope, self.line, |evaluator| evaluator.holds(&self.expr))
    }

    /// The items of the list that it gives, for which `when` holds. `None` if it has no value.
    ///
    /// If `when` picks no item and cannot be decided for some, the list is not known to be empty,
    /// and has no value either.
    pub fn items(&self, when: Option<&Self>, scope: &mut Scope<'_>) -> Option<Vec<ListItem>> {
        let all = attempt(scope, self.line, |evaluator| evaluator.items(&self.expr))?;
        let mut picked = Vec::new();
        let mut is_decided = true;
        for item in all {
            let holds = |when: &Self| scope.with_item(&item, |scope| when.holds(scope));
            match when.map_or(Some(true), holds) {
                Some(true) if picked.len() == limits::LIST_ITEMS => {
                    scope.complain(self.line, &NoValue::TooManyItems);
                    break;
                }
                Some(true) => picked.push(item),
                Some(false) => {}
                None => is_decided = false,
            }
        }
        ListItem::number(&mut picked);
        (is_decided || !picked.is_empty()).then_some(picked)
    }
}
