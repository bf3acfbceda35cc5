//! Reading a `[[screen]]`: its rows, its lists and its buttons.

use std::rc::Rc;

use super::reader::{FileReader, written};
use super::source::shell_command;
use super::{move_to_its_table, one_or_more};
use crate::buttons::Button;
use crate::dashboard::plan::{ButtonAction, ListPlan, RowKind, RowPlan, ScreenPlan, WidgetPlan};
use crate::dashboard::{convert, limits};
use crate::settings::{Setting, Table, plain};
use crate::wording::{did_you_mean, listed, quoted};

pub const KEYS: [&str; 5] = ["name", "rows", "when", "seconds", "buttons"];
const ROW_KEYS: [&str; 4] = ["each", "row", "when", "empty"];

impl FileReader<'_> {
    pub fn screens(&mut self, tables: &[Table<'_>]) -> Vec<ScreenPlan> {
        let mut screens: Vec<ScreenPlan> = Vec::new();
        for (number, table) in (1..).zip(tables) {
            let screen = self.screen(number, table);
            if screens.iter().any(|other| other.name == screen.name) {
                let line = table.find("name").map_or(table.line, |name| name.line);
                let cause = format!("another screen is called {} too.", quoted(&screen.name));
                self.report(line, cause, "Give each screen a name of its own.");
            }
            screens.push(screen);
        }
        screens
    }

    fn screen(&mut self, number: usize, table: &Table<'_>) -> ScreenPlan {
        table.check_keys(&KEYS, |key| match key {
            "text" | "op" | "each" => {
                Some("Put it in a row, as in rows = [{ text = \"Hello\" }].".into())
            }
            _ => move_to_its_table(key),
        });
        if table.find("rows").is_none() {
            table.report_missing(
                "the screen has no rows.",
                "Add a line such as rows = [\"Hello\"].",
            );
        }
        let wanted = format!("a name of at most {} bytes", limits::SCREEN_NAME);
        let name = table.read("name", &wanted, |name| {
            let fits = (1..=limits::SCREEN_NAME).contains(&name.len());
            (fits && !name.contains(char::is_control)).then(|| name.to_owned())
        });
        self.widget_count = 0;
        let ((when, seconds, rows), sources) = self.with_sources(|reader| {
            let rows = table.find("rows").map_or(&[][..], one_or_more);
            (
                reader.expression(table, "when"),
                reader.formula(table, "seconds", convert::SECONDS),
                rows.iter().filter_map(|row| reader.row(row)).collect(),
            )
        });
        ScreenPlan {
            name: name.unwrap_or_else(|| format!("dashboard-{number}")),
            when,
            seconds,
            rows,
            buttons: table
                .find("buttons")
                .map_or(Vec::new(), |it| self.buttons(it)),
            sources,
        }
    }

    fn row(&mut self, setting: &Setting) -> Option<RowPlan> {
        let table = self.document.table_in(setting, "a row").filter(is_row);
        let (widgets, shown) = match table {
            Some(table) => self.row_with_keys(&table)?,
            None => (self.widgets(setting), RowKind::Always),
        };
        Some(RowPlan {
            line: setting.line,
            widgets,
            shown,
        })
    }

    fn row_with_keys(&mut self, table: &Table<'_>) -> Option<(Vec<WidgetPlan>, RowKind)> {
        table.check_keys(&ROW_KEYS, |key| {
            matches!(key, "text" | "op" | "font" | "align").then(|| {
                "Move it into a widget of row, as in row = [{ text = \"a\", font = \"5x7\" }]."
                    .into()
            })
        });
        if table.find("row").is_none() {
            table.report_missing(
                "the list has no row.",
                "Add one, as in row = [\"{{ item }}\"].",
            );
        }
        if table.find("each").is_some() {
            return self.list(table);
        }
        if let Some(empty) = table.find("empty") {
            self.report(
                empty.line,
                "only a list can be empty.",
                "Add each, or remove empty.",
            );
        }
        let when = self.expression(table, "when");
        let widgets = self.widgets(table.find("row")?);
        Some((widgets, when.map_or(RowKind::Always, RowKind::While)))
    }

    fn list(&mut self, table: &Table<'_>) -> Option<(Vec<WidgetPlan>, RowKind)> {
        let (each, sources) = self.with_sources(|reader| reader.expression(table, "each"));
        let empty = table
            .find("empty")
            .map_or(Vec::new(), |it| self.widgets(it));

        self.has_item = true;
        let when = self.expression(table, "when");
        let written = written(table, "each").unwrap_or_default();
        self.list = each.map(|each| {
            Rc::new(ListPlan {
                each,
                when,
                written,
                sources,
            })
        });
        let widgets = table.find("row").map_or(Vec::new(), |it| self.widgets(it));
        self.has_item = false;

        if widgets.len() > limits::LIST_COLUMNS {
            let (count, most) = (widgets.len(), limits::LIST_COLUMNS);
            let cause = format!("the list has {count} columns, and the limit is {most}.");
            self.report(table.line, cause, "Remove some.");
        }
        Some((widgets, RowKind::ForEach(self.list.take()?, empty)))
    }

    /// One widget, or a list of them.
    fn widgets(&mut self, setting: &Setting) -> Vec<WidgetPlan> {
        let mut widgets = Vec::new();
        for setting in one_or_more(setting) {
            self.widget_count += 1;
            if self.widget_count == limits::WIDGETS + 1 {
                let cause = format!(
                    "the screen passes the limit of {} widgets.",
                    limits::WIDGETS
                );
                self.report(setting.line, cause, "Move some to another screen.");
            }
            if self.widget_count > limits::WIDGETS {
                break;
            }
            let table = self.document.table_in(setting, "a row");
            if setting.items().is_some() || table.as_ref().is_some_and(is_row) {
                let cure = "Make it a row of its own, directly in rows.";
                self.report(
                    setting.line,
                    "a row or a list cannot stand inside a row.",
                    cure,
                );
            } else {
                widgets.extend(self.widget(setting));
            }
        }
        widgets
    }

    fn buttons(&mut self, setting: &Setting) -> Vec<ButtonAction> {
        let Some(settings) = setting.entries() else {
            let cure = "Write it as in buttons = { enter = \"mpc toggle\" }.";
            self.document.reject(setting, cure);
            return Vec::new();
        };
        let mut actions: Vec<ButtonAction> = Vec::new();
        for setting in settings {
            let name = plain(&setting.key).replace('_', "-");
            let Ok(button) = name.parse::<Button>() else {
                let names = Button::ALL.map(Button::name);
                let (nearest, all) = (did_you_mean(&name, names), listed(names, "and"));
                let cause = format!("there is no button {}.", quoted(&setting.key));
                self.report(
                    setting.line,
                    cause,
                    format!("{nearest}The buttons are {all}."),
                );
                continue;
            };
            if actions.iter().any(|other| other.button == button) {
                self.report(
                    setting.line,
                    format!("{name} is set twice."),
                    "Remove one of the two.",
                );
            }
            actions.extend(self.button(button, setting));
        }
        actions
    }

    fn button(&mut self, button: Button, setting: &Setting) -> Option<ButtonAction> {
        let (command, confirm) = match self.document.table_in(setting, "a button") {
            None => (Some(setting), None),
            Some(table) => {
                table.check_keys(&["command", "confirm"], |_| None);
                if table.find("command").is_none() {
                    table.report_missing(
                        "the button has no command.",
                        "Add one, as in command = \"mpc toggle\".",
                    );
                }
                (table.find("command"), table.find("confirm"))
            }
        };
        let confirm = confirm.and_then(|question| {
            if question.string().is_none() {
                self.document.reject(
                    question,
                    "Write the question, such as \"Pause the print?\".",
                );
            }
            question.string().and_then(|_| self.template(question))
        });
        Some(ButtonAction {
            button,
            command: shell_command(command?, self.document, self.folder)?,
            confirm,
        })
    }
}

/// Whether `table` is a row with a condition, or a list, and not a widget.
fn is_row(table: &Table<'_>) -> bool {
    table.find("each").is_some() || (table.find("row").is_some() && table.find("op").is_none())
}
