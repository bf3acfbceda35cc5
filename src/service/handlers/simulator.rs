//! `org.ks0108d.Simulator1`: looking at the simulated panel, and breaking it.

use std::collections::BTreeMap;
use std::sync::MutexGuard;
use std::time::Duration;

use serde_bytes::ByteBuf;

use super::{Invocation, packed};
use crate::dbus::interfaces::simulator::{BrokenRules, Glass, Inject, IsHigh, MoveContacts};
use crate::dbus::{CallError, Handle};
use crate::request::Reason;
use crate::service::object::no_simulator;
use crate::sim::{ContactMove, Fault, Module};
use crate::wording::quoted;

impl Invocation<'_> {
    fn module(&self) -> Result<MutexGuard<'_, Module>, CallError> {
        let simulator = self.service.display.simulator.as_ref();
        Ok(simulator.ok_or_else(no_simulator)?.module())
    }
}

impl Handle<Glass> for Invocation<'_> {
    async fn handle(&mut self, _: Glass) -> Result<(i32, i32, ByteBuf), CallError> {
        Ok(packed(&self.module()?.glass()))
    }
}

impl Handle<BrokenRules> for Invocation<'_> {
    async fn handle(&mut self, _: BrokenRules) -> Result<BTreeMap<String, u64>, CallError> {
        let module = self.module()?;
        let broken = module.broken_rules().iter();
        Ok(broken
            .map(|(rule, &count)| (format!("{rule:?}"), count))
            .collect())
    }
}

impl Handle<IsHigh> for Invocation<'_> {
    async fn handle(&mut self, call: IsHigh) -> Result<bool, CallError> {
        let pin = call.pin.parse().map_err(|()| {
            Reason::InvalidArgument.because(format!(
                "There is no pin {}. Name a key of [pins], such as \"e\".",
                quoted(&call.pin)
            ))
        })?;
        Ok(self.module()?.is_high(pin))
    }
}

impl Handle<Inject> for Invocation<'_> {
    async fn handle(&mut self, call: Inject) -> Result<(), CallError> {
        let fault = call.fault.parse::<Fault>();
        let fault = fault.map_err(|why| Reason::InvalidArgument.because(why))?;
        self.module()?.inject(fault);
        Ok(())
    }
}

impl Handle<MoveContacts> for Invocation<'_> {
    async fn handle(&mut self, call: MoveContacts) -> Result<(), CallError> {
        let step = |(contact, closes, microseconds): (String, bool, u32)| ContactMove {
            contact,
            closes,
            delay: Duration::from_micros(microseconds.into()),
        };
        let moves: Vec<ContactMove> = call.moves.into_iter().map(step).collect();
        let simulator = self.service.display.simulator.as_ref();
        let outcome = simulator.ok_or_else(no_simulator)?.switches.play(&moves);
        Ok(outcome.map_err(|why| Reason::InvalidArgument.because(why))?)
    }
}
