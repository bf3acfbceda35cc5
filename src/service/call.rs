//! One method call: which member it means, and sending its answer.

use zbus::message::{Flags, Header, Type};
use zbus::{Connection, Message};

use super::object::InterfaceKind;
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
    pub fn resolve(&self, interfaces: &[InterfaceKind]) -> Result<InterfaceKind, CallError> {
        let found = methods_of(interfaces).find(|(_, method)| method.name == self.member());
        let (kind, method) = found.ok_or_else(|| self.unknown_method(interfaces))?;
        let interface = kind.interface().name;
        if let Some(named) = self.interface().filter(|&named| named != interface) {
            let is_offered = interfaces.iter().any(|kind| kind.interface().name == named);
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
        Ok(kind)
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

    fn unknown_method(&self, interfaces: &[InterfaceKind]) -> CallError {
        let nearest = did_you_mean(
            self.member(),
            methods_of(interfaces).map(|(_, method)| method.name),
        );
        let interfaces = listed(interfaces.iter().map(|kind| kind.interface().name), "and");
        CallError::Standard(
            "UnknownMethod",
            format!(
                "There is no method {} here. {nearest}This object has {interfaces}.",
                quoted(self.member())
            ),
        )
    }
}

fn methods_of(
    interfaces: &[InterfaceKind],
) -> impl Iterator<Item = (InterfaceKind, &'static Member)> {
    interfaces.iter().flat_map(|&kind| {
        kind.interface()
            .methods
            .iter()
            .map(move |method| (kind, method))
    })
}
