//! `ks0108ctl draw`.

use std::path::PathBuf;

use serde_json::{Map, Value};

use super::Run;
use super::qr::warn_if_inverted;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::draw::entry_from_json;
use crate::program::{Exit, ProgramError};
use crate::readings::parse_json;
use crate::request::{Entry, limits};
use crate::wording::escaped;

/// Draw a JSON list of operations as one frame
#[derive(clap::Args)]
pub struct Draw {
    /// Such as [{"op": "clear"}, {"op": "text", "x": 0, "y": 0, "text": "Hi"}]; - is standard
    /// input
    #[arg(default_value = "-")]
    file: PathBuf,
}

impl Run for Draw {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let json = input::read(&self.file, limits::MESSAGE as u64)?;
        let entries = from_json(&input::decode(&json))?;
        client.show(&entries).await?;
        warn_if_inverted(client, &entries).await;
        Ok(())
    }
}

fn from_json(json: &str) -> Result<Vec<Entry>, ProgramError> {
    let objects = parse_json(json).and_then(serde_json::from_value);
    let objects: Vec<Map<String, Value>> = objects.map_err(|error| {
        let why = escaped(&error.to_string());
        Exit::BadData.because(format!(
            "That is not a JSON list of operations: {why}.\nWrite it like this: [{{\"op\": \
             \"clear\"}}]"
        ))
    })?;
    let entry = |(index, object)| {
        entry_from_json(object).map_err(|error| match objects.len() {
            1 => error.into(),
            _ => error.in_entry(index).into(),
        })
    };
    objects.iter().enumerate().map(entry).collect()
}
