//! `Sync` calls that wait for the panel.

use std::collections::VecDeque;

use zbus::{Connection, Message};

use super::call::Call;
use crate::panel::{Progress, Ticket};
use crate::request::{CallerError, Reason, at_most, limits};

/// Each call with the request that it waits for, oldest first.
#[derive(Default)]
pub struct WaitingSyncs(VecDeque<(Ticket, Message)>);

impl WaitingSyncs {
    /// Keeps `call` unanswered until the panel has done `ticket`.
    pub fn push(&mut self, ticket: Ticket, call: Message) -> Result<(), CallerError> {
        let waiting = self.0.len() as i64 + 1;
        at_most(
            "The number of waiting Sync calls",
            waiting,
            limits::WAITING_SYNCS,
            "Wait for the replies.",
        )?;
        self.0.push_back((ticket, call));
        Ok(())
    }

    /// Answers those whose request is done, with an error if the hardware has a fault.
    pub async fn answer(
        &mut self,
        progress: &Progress,
        connection: &Connection,
    ) -> zbus::Result<()> {
        let done = self
            .0
            .partition_point(|(ticket, _)| *ticket <= progress.done);
        for (_, message) in self.0.drain(..done) {
            let Some(call) = Call::new(&message) else {
                continue;
            };
            let answer = match &progress.fault {
                Some(fault) => Err(Reason::Hardware.because(fault).into()),
                None => Ok(Message::method_return(&message.header()).build(&())?),
            };
            call.answer(connection, answer).await?;
        }
        Ok(())
    }
}
