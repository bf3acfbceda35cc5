//! One method call, and the ways to answer it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;
use zbus::message::{Flags, Header, Type};
use zbus::{Connection, DynamicType, Message};

use crate::dbus::schema::{
    Interface, {self},
};
use crate::raster::Bitmap;
use crate::request::CallerError;
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// `None` is an answer that will be given later.
pub type Answer = Result<Option<Message>, CallError>;

pub enum CallError {
    Refused(CallerError),
    /// One of `org.freedesktop.DBus.Error`, and its message.
    Standard(&'static str, String),
}

impl CallError {
    pub fn unknown_method(method: &str) -> Self {
        Self::Standard("UnknownMethod", format!("There is no method {} here.", quoted(method)))
    }
}

impl From<CallerError> for CallError {
    fn from(refusal: CallerError) -> Self {
        Self::Refused(refusal)
    }
}

impl From<zbus::Error> for CallError {
    fn from(error: zbus::Error) -> Self {
        Self::Standard("Failed", escaped(&error.to_string()))
    }
}

pub struct Call<'a> {
    pub message: &'a Message,
    header: Header<'a>,
}

impl<'a> Call<'a> {
    /// `None` if the message is not a method call.
    pub fn new(message: &'a Message) -> Option<Self> {
        (message.message_type() == Type::MethodCall).then(|| Self { message, header: message.header() })
    }

    pub fn path(&self) -> &str {
        self.header.path().map_or("/", |path| path.as_str())
    }

    pub fn interface(&self) -> Option<&str> {
        self.header.interface().map(|name| name.as_str())
    }

    pub fn sender(&self) -> &str {
        self.header.sender().map_or("", |name| name.as_str())
    }

    pub fn size(&self) -> usize {
        self.message.data().len()
    }

    /// The names of the interface and the method, once the arguments are known to fit.
    pub fn resolve(&self, offered: &[&'static Interface]) -> Result<(&'static str, &'static str), CallError> {
        let member = self.header.member().map_or("", |name| name.as_str());
        let methods = || {
            offered.iter().flat_map(|interface| {
                interface.methods.iter().map(|&(method, inputs, _)| (interface.name, method, inputs))
            })
        };
        let Some((interface, method, inputs)) = methods().find(|&(_, method, _)| method == member) else {
            let nearest = did_you_mean(member, methods().map(|(_, method, _)| method));
            let interfaces = listed(offered.iter().map(|interface| interface.name), "and");
            return Err(CallError::Standard(
                "UnknownMethod",
                format!("There is no method {} here. {nearest}This object has {interfaces}.", quoted(member)),
            ));
        };
        if let Some(named) = self.interface().filter(|&named| named != interface) {
            let kind =
                if offered.iter().any(|offered| offered.name == named) { "UnknownMethod" } else { "UnknownInterface" };
            return Err(CallError::Standard(
                kind,
                format!("{method} is not in {}. Call it on the interface {interface}.", quoted(named)),
            ));
        }
        let (given, wanted) = (self.message.body().signature().to_string_no_parens(), schema::signature(inputs));
        if given != wanted {
            return Err(CallError::Standard(
                "InvalidArgs",
                format!("{method}({inputs}) needs the signature \"{wanted}\", and was given {}.", quoted(&given)),
            ));
        }
        Ok((interface, method))
    }

    pub fn arguments<T: DeserializeOwned + zbus::Type>(&self) -> Result<T, CallError> {
        self.message.body().deserialize().map_err(|error| {
            CallError::Standard(
                "InvalidArgs",
                format!("The arguments cannot be read: {}.", escaped(&error.to_string())),
            )
        })
    }

    pub fn reply(&self, body: &(impl Serialize + DynamicType)) -> Answer {
        Ok(Some(Message::method_return(&self.header).build(body)?))
    }

    pub fn reply_with_picture(&self, picture: &Bitmap) -> Answer {
        self.reply(&(picture.width() as i32, picture.height() as i32, ByteBuf::from(picture.to_rows())))
    }

    pub async fn answer(&self, connection: &Connection, answer: Answer) -> zbus::Result<()> {
        let (name, message) = match answer {
            _ if self.header.primary().flags().contains(Flags::NO_REPLY_EXPECTED) => return Ok(()),
            Ok(None) => return Ok(()),
            Ok(Some(reply)) => return connection.send(&reply).await,
            Err(CallError::Refused(CallerError { reason, message })) => {
                (format!("{}{reason:?}", schema::ERROR_PREFIX), message)
            }
            Err(CallError::Standard(name, message)) => (format!("org.freedesktop.DBus.Error.{name}"), message),
        };
        connection.reply_error(&self.header, name, &message).await
    }
}
