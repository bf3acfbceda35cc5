//! One method call: which member it means, and sending its answer.

use zbus::message::{Flags, Header, Type};
use zbus::{Connection, Message};

use super::object::Offer;
use crate::dbus::{CallError, Member};
use crate::wording::{did_you_mean, listed, quoted};

/// A message that is known to be a method call.
pub struct Call<'a> {
    pub message: &'a Message,
    header: Header<'a>,
}

impl<'a> Call<'a> {
    /// `None` if the message is not a method call.
    pub fn new(message: &'a Message) -> Option<Self> {
        (message.message_type() == Type::MethodCall).then(|| Self {
            message,
            header: message.header(),
        })
    }

    /// The object that is called.
    pub fn path(&self) -> &str {
        self.header.path().map_or("/", |path| path.as_str())
    }

    /// A caller may leave it out.
    pub fn interface(&self) -> Option<&str> {
        self.header.interface().map(|name| name.as_str())
    }

    /// The name of the method.
    pub fn member(&self) -> &str {
        self.header.member().map_or("", |name| name.as_str())
    }

    /// The caller's unique name.
    pub fn sender(&self) -> &str {
        self.header.sender().map_or("", |name| name.as_str())
    }

    /// The interface that has the method, once the arguments are known to fit it.
    pub fn resolve(&self, offers: &[Offer]) -> Result<Offer, CallError> {
        let found = methods_of(offers).find(|(_, method)| method.name == self.member());
        let (offer, method) = found.ok_or_else(|| self.unknown_method(offers))?;
        let interface = offer.interface().name;
        if let Some(named) = self.interface().filter(|&named| named != interface) {
            let is_offered = offers.iter().any(|offer| offer.interface().name == named);
            return Err(CallError::Standard(
                if is_offered {
                    "UnknownMethod"
                } else {
                    "UnknownInterface"
                },
                format!(
                    "{} is not in {}. Call it on the interface {interface}.",
                    method.name,
                    quoted(named)
                ),
            ));
        }
        let given = self.message.body().signature().to_string_no_parens();
        let wanted = method.signature();
        if given != wanted {
            return Err(CallError::Standard(
                "InvalidArgs",
                format!(
                    "{method} needs the signature \"{wanted}\", and was given {}.",
                    quoted(&given)
                ),
            ));
        }
        Ok(offer)
    }

    /// Sends the reply or the error, unless the caller wants neither.
    pub async fn answer(
        &self,
        connection: &Connection,
        answer: Result<Message, CallError>,
    ) -> zbus::Result<()> {
        if self
            .header
            .primary()
            .flags()
            .contains(Flags::NO_REPLY_EXPECTED)
        {
            return Ok(());
        }
        match answer.map_err(CallError::into_parts) {
            Ok(reply) => connection.send(&reply).await,
            Err((name, message)) => connection.reply_error(&self.header, name, &message).await,
        }
    }

    fn unknown_method(&self, offers: &[Offer]) -> CallError {
        let nearest = did_you_mean(
            self.member(),
            methods_of(offers).map(|(_, method)| method.name),
        );
        let interfaces = listed(offers.iter().map(|offer| offer.interface().name), "and");
        CallError::Standard(
            "UnknownMethod",
            format!(
                "There is no method {} here. {nearest}This object has {interfaces}.",
                quoted(self.member())
            ),
        )
    }
}

fn methods_of(offers: &[Offer]) -> impl Iterator<Item = (Offer, &'static Member)> {
    offers.iter().flat_map(|&offer| {
        offer
            .interface()
            .methods
            .iter()
            .map(move |method| (offer, method))
    })
}
