//! Making a connection, serving it, and making it again.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rumqttc::{
    AsyncClient, EventLoop, LastWill, MqttOptions, Outgoing, Packet, PubAckReason, PublishOptions,
    QoS, SubscribeFilterInput, SubscribeReasonCode,
};
use tokio::io::{AsyncRead, AsyncWrite};

use super::failure::BrokerFailure;
use super::outbox::{BrokerRequest, Outbox, Publication};
use super::password::Password;
use super::tls::{self, Tls};
use crate::mqtt::{BrokerAccount, BrokerAddress, limits};
use crate::program::{self, Exit, GrowingPause, ProgramError};
use crate::system;

/// In seconds. After so long without a packet, the broker is asked for a sign of life.
const KEEP_ALIVE: u16 = 30;
/// How long the broker may take over an answer.
const PATIENCE: Duration = Duration::from_secs(15);
/// Between attempts to connect.
const LONGEST_PAUSE: Duration = Duration::from_secs(4);
/// Messages that the broker has not confirmed. The crate reserves memory for each that may be.
const UNCONFIRMED: u16 = 16;

/// What a connection tells its owner.
pub enum BrokerEvent<'a> {
    /// The broker has accepted us. It may have lost all that it had retained.
    Connected,
    /// There is no connection now, for this reason.
    Disconnected(&'a ProgramError),
    /// The broker has turned a message or a subscription down. It is told once a connection.
    Denied(&'a ProgramError),
    /// On a topic that was subscribed to. One's own are never sent back.
    Message(BrokerMessage<'a>),
}

/// A message from the broker.
pub struct BrokerMessage<'a> {
    pub topic: &'a str,
    pub payload: &'a [u8],
    /// Whether the broker had retained it from some time before the subscription.
    pub is_replay: bool,
}

/// All that it takes to connect to one broker.
pub struct Broker {
    pub address: BrokerAddress,
    user: Option<String>,
    password: Option<Password>,
    tls: Option<Tls>,
    /// Random, since a broker throws a client off when another comes with the same.
    client_id: String,
    /// What the broker publishes if the connection breaks.
    pub last_will: Option<Publication>,
}

impl Broker {
    /// Reads the files that `account` names, and makes no connection yet.
    pub fn new(account: &BrokerAccount) -> Result<Self, ProgramError> {
        let address = account.broker.clone().ok_or_else(|| {
            Exit::Usage.because(
                "No broker is named.\nGive one, as in --broker mqtt://homeassistant.local, or as \
                 the key broker in /etc/ks0108d/mqtt.toml.",
            )
        })?;
        if let Some(contradiction) = account.contradiction() {
            return Err(Exit::Usage.because(contradiction));
        }
        let password = account.password_file.as_deref().map(Password::open);
        let tls = || Tls::new(&address.host, account.ca_file.as_deref());
        let mut random = [0; 8];
        let source = tls::cryptography().secure_random;
        source.fill(&mut random).map_err(|_| {
            Exit::Unavailable.because("The kernel gives no random numbers, which MQTT needs.")
        })?;
        Ok(Self {
            user: account.user.clone(),
            password: password.transpose()?,
            tls: address.uses_tls.then(tls).transpose()?,
            // Every broker takes 23 letters and digits.
            client_id: format!("ks0108d{}", hex::encode(random)),
            last_will: None,
            address,
        })
    }

    /// Connects again and again, until a connection ends by [`Outbox::disconnect`]. A failure is
    /// told once, however often it recurs.
    pub async fn stay_connected(&self, outbox: &Outbox, mut tell: impl FnMut(BrokerEvent<'_>)) {
        let mut pause = GrowingPause::up_to(LONGEST_PAUSE);
        let mut last_error = None;
        loop {
            let served = self.connect_once(outbox, |event| {
                last_error = None;
                tell(event);
            });
            let Err(error) = served.await else { return };
            if last_error.as_ref() != Some(&error) {
                tell(BrokerEvent::Disconnected(&error));
                last_error = Some(error);
            }
            pause.wait().await;
        }
    }

    /// Serves one connection, until it fails or ends by [`Outbox::disconnect`].
    pub async fn connect_once(
        &self,
        outbox: &Outbox,
        mut tell: impl FnMut(BrokerEvent<'_>),
    ) -> Result<(), ProgramError> {
        let (client, mut events) = tokio::time::timeout(2 * PATIENCE, self.log_in())
            .await
            .unwrap_or(Err(BrokerFailure::Silent))
            .map_err(|failure| failure.as_attempt(&self.address, self.user.as_deref()))?;
        outbox.start_afresh();
        tell(BrokerEvent::Connected);
        let sending = async {
            send(&client, outbox).await;
            std::future::pending().await
        };
        let outcome = tokio::select! {
            biased;
            never = sending => never,
            outcome = receive(&mut events, tell) => outcome,
        };
        outcome.map_err(|failure| failure.as_loss(&self.address))
    }

    async fn log_in(&self) -> Result<(AsyncClient, Box<EventLoop>), BrokerFailure> {
        let socket = system::connect(&self.address.host, self.address.port).await;
        let socket = socket.map_err(BrokerFailure::Unreachable)?;
        let mut options = self.options();
        match &self.tls {
            Some(Tls { connector, host }) => {
                let stream = connector.connect(host.clone(), socket).await;
                use_stream(&mut options, stream.map_err(BrokerFailure::Io)?);
            }
            None => use_stream(&mut options, socket),
        }
        let built = AsyncClient::builder(options).try_build();
        let (client, events) = built.map_err(|error| BrokerFailure::Protocol(error.to_string()))?;
        let mut events = Box::new(events);
        // The first event is the broker's acceptance.
        events.poll().await?;
        Ok((client, events))
    }

    fn options(&self) -> MqttOptions {
        let address = (self.address.host.as_str(), self.address.port);
        let mut options = MqttOptions::new(&self.client_id, address);
        options
            .set_keep_alive(KEEP_ALIVE)
            .set_connect_timeout(PATIENCE)
            .set_max_packet_size(Some(limits::PACKET))
            .set_outgoing_inflight_upper_limit(UNCONFIRMED)
            // Each packet of a batch may be as large as the limit.
            .set_read_batch_size(1);
        match (&self.user, &self.password) {
            (Some(user), Some(password)) => options.set_credentials(user, password.current()),
            (Some(user), None) => options.set_username(user),
            (None, _) => &mut options,
        };
        if let Some(will) = self.last_will.clone() {
            let qos = QoS::AtLeastOnce;
            options.set_last_will(LastWill::new(
                will.topic,
                will.payload,
                qos,
                will.retain,
                None,
            ));
        }
        options
    }
}

/// Has the crate speak over `stream`, and open none of its own.
fn use_stream<S>(options: &mut MqttOptions, stream: S)
where
    S: AsyncRead + AsyncWrite + Send + Sync + Unpin + 'static,
{
    let stream = Mutex::new(Some(stream));
    options.set_socket_connector(move |_, _| {
        let stream = stream.lock().unwrap_or_else(PoisonError::into_inner).take();
        std::future::ready(stream.ok_or_else(|| io::ErrorKind::NotConnected.into()))
    });
}

/// Hands the requests to the crate as fast as it takes them, up to the last.
async fn send(client: &AsyncClient, outbox: &Outbox) {
    loop {
        // A request only fails with its connection, which `receive` reports.
        let _ = match outbox.next().await {
            BrokerRequest::Publish(message) => {
                // The broker's confirmation shows that the link is alive.
                let options = PublishOptions::at_least_once().retain(message.retain);
                client
                    .publish(message.topic, message.payload, options)
                    .await
            }
            BrokerRequest::Subscribe(filter) => {
                // The broker keeps no session for us, so it would never send a message twice.
                let filter = SubscribeFilterInput::new(filter, QoS::AtMostOnce).no_local(true);
                client.subscribe_many([filter]).await
            }
            BrokerRequest::Unsubscribe(filter) => client.unsubscribe(filter).await,
            BrokerRequest::Disconnect => break,
        };
    }
    let _ = client.disconnect().await;
}

async fn receive(
    events: &mut EventLoop,
    mut tell: impl FnMut(BrokerEvent<'_>),
) -> Result<(), BrokerFailure> {
    // The crate only pings when nothing else is sent, so it misses a dead link that is in use.
    let mut answers_owed = 0_usize;
    let mut waiting_since = Instant::now();
    let mut has_warned = false;
    loop {
        let answer_due = (answers_owed > 0).then(|| waiting_since + PATIENCE);
        let event = tokio::select! {
            biased;
            event = events.poll() => event?,
            () = program::alarm(answer_due) => return Err(BrokerFailure::Silent),
        };
        if answers_owed == 0 || matches!(event, rumqttc::Event::Incoming(_)) {
            waiting_since = Instant::now();
        }
        match event {
            rumqttc::Event::Outgoing(Outgoing::Disconnect) => return Ok(()),
            rumqttc::Event::Outgoing(
                Outgoing::Publish(_)
                | Outgoing::Subscribe(_)
                | Outgoing::Unsubscribe(_)
                | Outgoing::PingReq,
            ) => answers_owed += 1,
            rumqttc::Event::Incoming(Packet::Publish(publish)) => {
                tell(BrokerEvent::Message(BrokerMessage {
                    topic: &String::from_utf8_lossy(&publish.topic),
                    payload: &publish.payload,
                    is_replay: publish.retain,
                }));
                // In a flood, whoever acts on the messages gets a turn too.
                tokio::task::coop::consume_budget().await;
            }
            rumqttc::Event::Incoming(packet) => {
                answers_owed = answers_owed.saturating_sub(1);
                if is_a_denial(&packet) && !std::mem::replace(&mut has_warned, true) {
                    tell(BrokerEvent::Denied(&Exit::NotPermitted.because(
                        "The broker denies this user a topic.\nAllow it in the broker's access \
                         list (ACL).",
                    )));
                }
            }
            _ => {}
        }
    }
}

fn is_a_denial(packet: &Packet) -> bool {
    let is_granted = |code: &SubscribeReasonCode| matches!(code, SubscribeReasonCode::Success(_));
    match packet {
        Packet::PubAck(answer) => answer.reason == PubAckReason::NotAuthorized,
        Packet::SubAck(answer) => !answer.return_codes.iter().all(is_granted),
        _ => false,
    }
}
