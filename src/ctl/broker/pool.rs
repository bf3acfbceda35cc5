//! Subscriptions that share one connection, for a dashboard's sources.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use tokio::sync::watch;
use tokio::task::AbortHandle;

use super::connection::{Broker, BrokerEvent, BrokerMessage};
use super::outbox::Outbox;
use crate::mqtt::BrokerAccount;
use crate::program::{self, GrowingPause, ProgramError};

/// Between tries to read the files that an account names.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// The connections that are in use. There are two only while a reload changes the broker.
#[derive(Clone, Default)]
pub struct BrokerPool(Arc<Mutex<Vec<Weak<SharedConnection>>>>);

/// It closes when its last source has gone.
struct SharedConnection {
    account: BrokerAccount,
    outbox: Outbox,
    audience: Arc<Mutex<Subscribers>>,
    task: AbortHandle,
}

/// The sources of one connection.
#[derive(Default)]
struct Subscribers {
    members: Vec<(String, watch::Sender<LastPayload>)>,
    /// Why there is no connection, for a source that starts meanwhile.
    outage: Option<ProgramError>,
}

/// The last payload, or why there is no connection. `None` before either.
type LastPayload = Option<Result<Arc<[u8]>, ProgramError>>;

/// One source's share of a connection.
pub struct Subscription {
    connection: Arc<SharedConnection>,
    filter: String,
    sender: watch::Sender<LastPayload>,
    receiver: watch::Receiver<LastPayload>,
}

impl BrokerPool {
    /// Connects, unless another subscription has already.
    pub fn subscribe(&self, account: &BrokerAccount, filter: &str) -> Subscription {
        let connection = self.connection_to(account);
        let (sender, receiver) = watch::channel(None);
        let mut audience = locked(&connection.audience);
        sender.send_replace(audience.outage.clone().map(Err));
        audience.members.push((filter.into(), sender.clone()));
        drop(audience);
        connection.outbox.subscribe(filter);
        Subscription {
            connection,
            filter: filter.into(),
            sender,
            receiver,
        }
    }

    fn connection_to(&self, account: &BrokerAccount) -> Arc<SharedConnection> {
        let mut connections = locked(&self.0);
        connections.retain(|connection| connection.strong_count() > 0);
        let mut open = connections.iter().filter_map(Weak::upgrade);
        open.find(|connection| connection.account == *account)
            .unwrap_or_else(|| {
                let connection = Arc::new(SharedConnection::open(account.clone()));
                connections.push(Arc::downgrade(&connection));
                connection
            })
    }
}

impl SharedConnection {
    fn open(account: BrokerAccount) -> Self {
        let (outbox, audience) = (Outbox::default(), Arc::default());
        let serving = serve(account.clone(), outbox.clone(), Arc::clone(&audience));
        Self {
            account,
            outbox,
            audience,
            task: tokio::spawn(serving).abort_handle(),
        }
    }
}

impl Drop for SharedConnection {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn serve(account: BrokerAccount, outbox: Outbox, audience: Arc<Mutex<Subscribers>>) {
    let tell = |event: BrokerEvent<'_>| locked(&audience).hear(event);
    let mut pause = GrowingPause::up_to(LONGEST_PAUSE);
    loop {
        match Broker::new(&account) {
            Ok(broker) => broker.stay_connected(&outbox, tell).await,
            Err(error) => tell(BrokerEvent::Disconnected(&error)),
        }
        pause.wait().await;
    }
}

impl Subscribers {
    fn hear(&mut self, event: BrokerEvent<'_>) {
        match event {
            BrokerEvent::Connected => self.outage = None,
            BrokerEvent::Disconnected(error) => {
                self.outage = Some(error.clone());
                for (_, sender) in &self.members {
                    sender.send_replace(Some(Err(error.clone())));
                }
            }
            BrokerEvent::Denied(error) => program::warn(error),
            BrokerEvent::Message(message) => self.pass_on(&message),
        }
    }

    fn pass_on(&self, message: &BrokerMessage<'_>) {
        let payload: Arc<[u8]> = message.payload.into();
        for (filter, sender) in &self.members {
            // A replay that another source has asked for is older than what this one has.
            let is_old = message.is_replay && matches!(*sender.borrow(), Some(Ok(_)));
            if !is_old && rumqttc::matches(message.topic, filter) {
                sender.send_replace(Some(Ok(payload.clone())));
            }
        }
    }
}

impl Subscription {
    /// Waits for a payload, or for the loss of the connection. Only the newest is kept.
    pub async fn next(&mut self) -> Result<Arc<[u8]>, ProgramError> {
        loop {
            // It cannot fail, since `self` holds a sender.
            let _ = self.receiver.changed().await;
            if let Some(newest) = self.receiver.borrow_and_update().clone() {
                return newest;
            }
        }
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let members = &mut locked(&self.connection.audience).members;
        members.retain(|(_, sender)| !sender.same_channel(&self.sender));
        if members.iter().all(|(filter, _)| *filter != self.filter) {
            self.connection.outbox.unsubscribe(&self.filter);
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
