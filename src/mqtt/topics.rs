//! The names of a bridge's topics.

use std::fmt;
use std::str::FromStr;

use super::limits;

/// Where Home Assistant says that it has started.
pub const HOME_ASSISTANT_STATUS: &str = "homeassistant/status";

/// The name of a bridge, which is one level of a topic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BridgeId(String);

/// A text cannot be an [`BridgeId`].
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "An id is part of each topic, so it has 1 to {} bytes, and no /, +, # or control character.",
    limits::ID
)]
pub struct BadId;

impl FromStr for BridgeId {
    type Err = BadId;

    fn from_str(text: &str) -> Result<Self, BadId> {
        let fits = (1..=limits::ID).contains(&text.len());
        if fits && !text.contains(['/', '+', '#']) && text.chars().all(may_be_in_a_topic) {
            Ok(Self(text.into()))
        } else {
            Err(BadId)
        }
    }
}

impl fmt::Display for BridgeId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// A broker may hang up on a client whose topic has a control character or a noncharacter.
fn may_be_in_a_topic(character: char) -> bool {
    let code = u32::from(character);
    !character.is_control() && !(0xfdd0..=0xfdef).contains(&code) && code & 0xfffe != 0xfffe
}

/// Whether a client may subscribe to `filter`, in which `+` and `#` are wildcards.
pub fn is_a_filter(filter: &str) -> bool {
    filter.len() <= u16::MAX.into()
        && filter.chars().all(may_be_in_a_topic)
        && rumqttc::valid_filter(filter)
}

/// A topic that the bridge acts on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum InputTopic {
    /// `notify`
    Notify,
    /// `dismiss`
    Dismiss,
    /// `screen/NAME`
    Screen(String),
    /// `power/set`
    Power,
    /// `inverted/set`
    Inverted,
    /// `backlight/set`
    Backlight,
    /// `current/set`
    Current,
}

impl InputTopic {
    /// All but the screens.
    const FIXED: [Self; 6] = [
        Self::Notify,
        Self::Dismiss,
        Self::Power,
        Self::Inverted,
        Self::Backlight,
        Self::Current,
    ];
}

impl fmt::Display for InputTopic {
    /// The topic, less `ks0108d/ID/`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Notify => "notify",
            Self::Dismiss => "dismiss",
            Self::Screen(name) => return write!(formatter, "screen/{name}"),
            Self::Power => "power/set",
            Self::Inverted => "inverted/set",
            Self::Backlight => "backlight/set",
            Self::Current => "current/set",
        })
    }
}

/// A topic that the bridge publishes to. Its name is the variant's, in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutputTopic {
    /// `ON` or `OFF`.
    Power,
    /// `ON` or `OFF`.
    Inverted,
    /// From 0 to 100.
    Backlight,
    /// The name of the screen that shows.
    Current,
    /// `ON` or `OFF`.
    Healthy,
    /// The name of a button that was pressed.
    Button,
    /// The panel as a PNG.
    Picture,
    /// `online` or `offline`.
    Status,
    /// Why a payload was refused.
    Error,
}

impl OutputTopic {
    /// Those that tell of a state, and not of an event.
    pub const RETAINED: [Self; 7] = [
        Self::Power,
        Self::Inverted,
        Self::Backlight,
        Self::Current,
        Self::Healthy,
        Self::Picture,
        Self::Status,
    ];
}

impl BridgeId {
    /// What each of the bridge's own topics starts with.
    pub fn prefix(&self) -> String {
        format!("ks0108d/{self}/")
    }

    /// The whole name of a topic that is acted on.
    pub fn input(&self, input: &InputTopic) -> String {
        format!("{}{input}", self.prefix())
    }

    /// The whole name of a topic that is published to.
    pub fn output(&self, output: OutputTopic) -> String {
        self.prefix() + &format!("{output:?}").to_lowercase()
    }

    /// The filters that cover each [`InputTopic`]. Screens come first, so that a retained
    /// `current/set` is replayed after the screen that it names.
    pub fn input_filters(&self) -> Vec<String> {
        let inputs = std::iter::once(InputTopic::Screen("#".into())).chain(InputTopic::FIXED);
        inputs.map(|input| self.input(&input)).collect()
    }

    /// The reverse of [`BridgeId::input`]. A screen's name may be empty, or have several levels.
    pub fn input_of(&self, topic: &str) -> Option<InputTopic> {
        let rest = topic.strip_prefix(&self.prefix())?;
        match rest.split_once('/').unwrap_or((rest, "")) {
            ("screen", name) => Some(InputTopic::Screen(name.into())),
            _ => InputTopic::FIXED
                .into_iter()
                .find(|input| input.to_string() == rest),
        }
    }

    /// A name for the device in the few characters that Home Assistant allows. No two ids share one.
    pub fn device(&self) -> String {
        let spelled = |byte: u8| match byte {
            b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
            _ => format!("_{byte:02x}"),
        };
        format!(
            "ks0108d_{}",
            self.0.bytes().map(spelled).collect::<String>()
        )
    }

    /// Where the device is announced to Home Assistant.
    pub fn announcement(&self) -> String {
        format!("homeassistant/device/{}/config", self.device())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(text: &str) -> BridgeId {
        text.parse().expect("a good id")
    }

    #[test]
    fn each_input_is_found_again_from_its_topic_and_has_one_filter() {
        let id = id("hall");
        let screens = ["a", "a/b", "power/set", ""].map(|name| InputTopic::Screen(name.into()));
        for input in InputTopic::FIXED.into_iter().chain(screens) {
            let topic = id.input(&input);
            let mut filters = id.input_filters();
            filters.retain(|filter| rumqttc::matches(&topic, filter));
            assert_eq!(filters.len(), 1, "{topic}");
            assert_eq!(id.input_of(&topic), Some(input));
        }
        for topic in ["ks0108d/hall/power", "ks0108d/hall2/notify", "notify"] {
            assert_eq!(id.input_of(topic), None);
        }
    }

    #[test]
    fn an_id_cannot_reach_into_other_topics() {
        for text in ["", "a/b", "+", "#", "a\n", "\u{ffff}", &"a".repeat(65)] {
            assert_eq!(text.parse::<BridgeId>(), Err(BadId), "{text:?}");
        }
    }

    #[test]
    fn ids_that_differ_give_devices_that_differ() {
        assert_eq!(id("pi-4").device(), "ks0108d_pi-4");
        assert_eq!(id("pi.lan").device(), "ks0108d_pi_2elan");
        assert_eq!(id("pi_2elan").device(), "ks0108d_pi_5f2elan");
    }
}
