//! Reading an `[[alert]]`.

use std::time::Duration;

use super::move_to_its_table;
use super::reader::{FileReader, written};
use crate::dashboard::convert;
use crate::dashboard::plan::{AlertPlan, Formula};
use crate::settings::Table;

pub const KEYS: [&str; 4] = ["when", "text", "for", "repeat"];

impl FileReader<'_> {
    pub fn alert(&mut self, table: &Table<'_>) -> Option<AlertPlan> {
        table.check_keys(&KEYS, move_to_its_table);
        for (key, example) in [("when", "room.temperature < 5"), ("text", "Frost")] {
            if table.find(key).is_none() {
                let cure = format!("Add a line such as {key} = \"{example}\".");
                table.report_missing(format!("the alert has no {key}."), cure);
            }
        }
        let ((when, text, delay, repeat), sources) = self.with_sources(|reader| {
            (
                reader.expression(table, "when"),
                table.find("text").and_then(|text| reader.template(text)),
                reader.formula(table, "for", convert::DELAY),
                reader.formula(table, "repeat", convert::PERIOD),
            )
        });
        Some(AlertPlan {
            when: when?,
            written: written(table, "when")?,
            text: text?,
            delay: delay.unwrap_or(Formula::Fixed(Duration::ZERO)),
            repeat,
            sources,
        })
    }
}
