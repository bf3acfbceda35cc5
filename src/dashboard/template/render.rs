//! The text of a template.

use super::evaluate::{Evaluator, attempt};
use super::no_value::{Evaluated, NoValue};
use super::output::check_length;
use super::scope::{ListItem, LocalValue, Scope};
use super::tree::{Expr, Part};
use crate::readings::NO_READING;

pub struct RenderedText {
    pub text: String,
    /// Whether every part had a value.
    pub is_whole: bool,
}

pub fn all(parts: &[Part], line: usize, scope: &mut Scope<'_>) -> RenderedText {
    let mut output = RenderedText {
        text: String::new(),
        is_whole: true,
    };
    match attempt(scope, line, |evaluator| {
        evaluator.render(parts, &mut output)
    }) {
        Some(()) => output,
        None => RenderedText {
            text: NO_READING.into(),
            is_whole: false,
        },
    }
}

impl Evaluator<'_, '_> {
    /// Fails only past a limit on work.
    fn render(&mut self, parts: &[Part], output: &mut RenderedText) -> Evaluated<()> {
        for part in parts {
            self.calculator.spend(1)?;
            match self.render_part(part, output) {
                Ok(()) => {}
                Err(NoValue::TooMuchWork) => return Err(NoValue::TooMuchWork),
                Err(why) => {
                    self.scope.complain(self.line, &why);
                    output.text.push_str(NO_READING);
                    output.is_whole = false;
                }
            }
            check_length(output.text.len())?;
        }
        Ok(())
    }

    fn render_part(&mut self, part: &Part, output: &mut RenderedText) -> Evaluated<()> {
        match part {
            Part::Text(text) => output.text.push_str(text),
            Part::Show(expr) => {
                let value = self.value(expr)?;
                let text = self.calculator.text(&value)?;
                check_length(output.text.len() + text.len())?;
                output.text.push_str(&text);
            }
            Part::If {
                condition,
                then,
                otherwise,
            } => {
                let chosen = if self.holds(condition)? {
                    then
                } else {
                    otherwise
                };
                self.render(chosen, output)?;
            }
            Part::For {
                names,
                list,
                condition,
                body,
                if_empty,
            } => {
                let items = self.picked(names, list, condition.as_ref())?;
                for item in &items {
                    self.within(names, item, |this| this.render(body, output))?;
                }
                if items.is_empty() {
                    self.render(if_empty, output)?;
                }
            }
            Part::Set(name, expr) => {
                let local = match self.named(expr) {
                    Ok(local) => local,
                    Err(why) if why.is_limit() => return Err(why),
                    Err(_) => LocalValue::default(),
                };
                self.scope.locals.push((name.clone(), local));
            }
        }
        Ok(())
    }

    /// The items of a `for`, less those for which its `if` does not hold.
    fn picked(
        &mut self,
        names: &[String],
        list: &Expr,
        when: Option<&Expr>,
    ) -> Evaluated<Vec<ListItem>> {
        let mut picked = Vec::new();
        for item in self.items(list)? {
            let holds = |when| self.within(names, &item, |this| this.holds(when));
            if when.map_or(Ok(true), holds)? {
                picked.push(item);
            }
        }
        ListItem::number(&mut picked);
        Ok(picked)
    }

    /// Runs `work` with `names` standing for `item`, or for its parts.
    fn within<T>(
        &mut self,
        names: &[String],
        item: &ListItem,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.calculator.spend(names.len())?;
        let outer = self.scope.locals.len();
        self.scope.locals.push(("loop".into(), item.as_loop()));
        for (index, name) in names.iter().enumerate() {
            let mut local = item.local.clone();
            if names.len() > 1 {
                local.value = local.value.get_item_by_index(index).unwrap_or_default();
                local.earlier = local.earlier.get_item_by_index(index).unwrap_or_default();
            }
            self.scope.locals.push((name.clone(), local));
        }
        let outcome = work(self);
        self.scope.locals.truncate(outer);
        outcome
    }
}
