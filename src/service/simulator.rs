//! `org.ks0108d.Simulator1`: looking at the simulated panel, and breaking it.

use std::collections::BTreeMap;

use super::Display;
use super::call::{Answer, Call, CallError};
use crate::request::Reason;
use crate::wording::quoted;

pub fn method(call: &Call<'_>, method: &str, display: &Display) -> Answer {
    let mut module = display.simulator.as_ref().ok_or_else(|| CallError::unknown_method(method))?.module();
    match method {
        "Glass" => call.reply_with_picture(&module.glass()),
        "BrokenRules" => call.reply(
            &module
                .broken_rules()
                .iter()
                .map(|(rule, &count)| (format!("{rule:?}"), count))
                .collect::<BTreeMap<_, _>>(),
        ),
        "IsHigh" => {
            let name: String = call.arguments()?;
            let unknown = |()| {
                Reason::InvalidArgument
                    .because(format!("There is no pin {}. Name a key of [pins], such as \"e\".", quoted(&name)))
            };
            call.reply(&module.is_high(name.parse().map_err(unknown)?))
        }
        "Inject" => {
            module.inject(
                call.arguments::<String>()?.parse().map_err(|why: String| Reason::InvalidArgument.because(why))?,
            );
            call.reply(&())
        }
        _ => Err(CallError::unknown_method(method)),
    }
}
