//! Members as Rust types, so that the compiler ties each to its handler and to its callers.
//!
//! An interface's file declares each member once, with the macros here. Its signature, its XML and
//! its dispatch all follow from that.

use serde::Serialize;
use serde::de::DeserializeOwned;
use zbus::{Message, Type};

use super::CallError;
use crate::wording::escaped;

/// A call of one method, with its arguments.
pub trait Method {
    /// The name of its interface.
    const INTERFACE: &'static str;
    /// Its own name.
    const NAME: &'static str;
    /// The body of the call.
    type Arguments: Serialize + DeserializeOwned + Type;
    /// The body of the reply.
    type Reply: Serialize + DeserializeOwned + Type;

    /// Gives the arguments their names.
    fn from_arguments(arguments: Self::Arguments) -> Self;
    /// The arguments, in the order of the signature.
    fn into_arguments(self) -> Self::Arguments;
}

/// Whoever answers the method `M`. An interface cannot be dispatched until each of its methods has
/// this.
#[allow(
    async_fn_in_trait,
    reason = "the event loop has one thread, so nothing needs Send"
)]
pub trait Handle<M: Method> {
    /// Carries the call out. After an error, nothing has changed.
    async fn handle(&mut self, call: M) -> Result<M::Reply, CallError>;
}

/// One emission of a signal, with its fields.
pub trait Signal {
    /// The name of its interface.
    const INTERFACE: &'static str;
    /// Its own name.
    const NAME: &'static str;

    /// The fields, in the order of the signature.
    fn into_body(self) -> impl Serialize + Type;
}

/// The properties of an interface that can be written.
pub trait Setting: Copy + 'static {
    /// The name of the interface.
    const INTERFACE: &'static str;
    /// Every one of them.
    const ALL: &'static [Self];

    /// The property's name on D-Bus.
    fn name(self) -> &'static str;
}

/// Reads `message` as a call of `M`, and makes the reply.
pub(super) async fn answer<M: Method>(
    handler: &mut impl Handle<M>,
    message: &Message,
) -> Result<Message, CallError> {
    let arguments = message.body().deserialize().map_err(|error| {
        let why = escaped(&error.to_string());
        CallError::Standard(
            "InvalidArgs",
            format!("The arguments cannot be read: {why}."),
        )
    })?;
    let reply = handler.handle(M::from_arguments(arguments)).await?;
    Ok(Message::method_return(&message.header()).build(&reply)?)
}

macro_rules! arguments {
    ($($name:ident: $type:ty),*) => {
        &[$($crate::dbus::Argument(stringify!($name), <$type as zbus::Type>::SIGNATURE)),*]
    };
}

/// Declares a struct for each method, the table `METHODS`, and `dispatch`.
macro_rules! methods {
    ($(
        $(#[$doc:meta])*
        $method:ident($($input:ident: $input_type:ty),*)
        $(-> ($($output:ident: $output_type:ty),+))?;
    )*) => {
        $(
            $(#[$doc])*
            #[allow(missing_docs, reason = "the interface's XML documents each argument")]
            pub struct $method {
                $(pub $input: $input_type),*
            }

            #[allow(unused_parens, clippy::unused_unit, reason = "for none and for one")]
            impl $crate::dbus::Method for $method {
                const INTERFACE: &'static str = NAME;
                const NAME: &'static str = stringify!($method);
                type Arguments = ($($input_type),*);
                type Reply = ($($($output_type),+)?);

                fn from_arguments(($($input),*): Self::Arguments) -> Self {
                    Self { $($input),* }
                }

                fn into_arguments(self) -> Self::Arguments {
                    let Self { $($input),* } = self;
                    ($($input),*)
                }
            }
        )*

        const METHODS: &[$crate::dbus::Member] = &[$($crate::dbus::Member {
            name: stringify!($method),
            inputs: $crate::dbus::member::arguments!($($input: $input_type),*),
            outputs: $crate::dbus::member::arguments!($($($output: $output_type),+)?),
        }),*];

        /// Hands `message`, a call of `method`, to its handler, and returns the reply.
        pub async fn dispatch<H>(
            handler: &mut H,
            method: &str,
            message: &zbus::Message,
        ) -> Result<zbus::Message, $crate::dbus::CallError>
        where
            $(H: $crate::dbus::Handle<$method>),*
        {
            use $crate::dbus::member::answer;
            match method {
                $(stringify!($method) => answer::<$method>(handler, message).await,)*
                unknown => Err($crate::dbus::CallError::unknown_method(unknown)),
            }
        }
    };
}

/// Declares a struct for each signal, and the table `SIGNALS`.
macro_rules! signals {
    ($($(#[$doc:meta])* $signal:ident($($field:ident: $type:ty),*);)*) => {
        $(
            $(#[$doc])*
            #[allow(missing_docs, reason = "the interface's XML documents each field")]
            pub struct $signal {
                $(pub $field: $type),*
            }

            #[allow(unused_parens, clippy::unused_unit, reason = "for none and for one")]
            impl $crate::dbus::Signal for $signal {
                const INTERFACE: &'static str = NAME;
                const NAME: &'static str = stringify!($signal);

                fn into_body(self) -> impl serde::Serialize + zbus::Type {
                    let Self { $($field),* } = self;
                    ($($field),*)
                }
            }
        )*

        const SIGNALS: &[$crate::dbus::Member] = &[$($crate::dbus::Member {
            name: stringify!($signal),
            inputs: $crate::dbus::member::arguments!($($field: $type),*),
            outputs: &[],
        }),*];
    };
}

/// Declares the struct `Properties`, the enum `Setting`, and the table `PROPERTIES`.
macro_rules! properties {
    (
        read_only { $($(#[$doc:meta])* $name:ident as $field:ident: $type:ty,)* }
        writable { $($(#[$w_doc:meta])* $w_name:ident as $w_field:ident: $w_type:ty,)* }
    ) => {
        /// The values of all the interface's properties.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Properties {
            $($(#[$doc])* pub $field: $type,)*
            $($(#[$w_doc])* pub $w_field: $w_type,)*
        }

        impl Properties {
            /// As `GetAll` gives them.
            pub fn to_values(&self) -> $crate::dbus::Values {
                $crate::dbus::Values::from([
                    $((stringify!($name).into(), self.$field.clone().into()),)*
                    $((stringify!($w_name).into(), self.$w_field.clone().into()),)*
                ])
            }

            /// `None` if one is missing, or of another type. Unknown ones are passed over.
            pub fn from_values(mut values: $crate::dbus::Values) -> Option<Self> {
                use $crate::dbus::value::PropertyType;
                Some(Self {
                    $($field: PropertyType::from_value(values.remove(stringify!($name))?)?,)*
                    $($w_field: PropertyType::from_value(values.remove(stringify!($w_name))?)?,)*
                })
            }
        }

        /// The properties that can be written.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting {
            $($(#[$w_doc])* $w_name,)*
        }

        impl $crate::dbus::Setting for Setting {
            const INTERFACE: &'static str = NAME;
            const ALL: &'static [Self] = &[$(Self::$w_name),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$w_name => stringify!($w_name),)*
                }
            }
        }

        const PROPERTIES: &[$crate::dbus::Property] = &[
            $($crate::dbus::Property {
                name: stringify!($name),
                signature: <$type as $crate::dbus::value::PropertyType>::SIGNATURE,
                is_writable: false,
            },)*
            $($crate::dbus::Property {
                name: stringify!($w_name),
                signature: <$w_type as $crate::dbus::value::PropertyType>::SIGNATURE,
                is_writable: true,
            },)*
        ];
    };
}

pub(super) use arguments;
pub(super) use methods;
pub(super) use properties;
pub(super) use signals;
