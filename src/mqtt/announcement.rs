//! The message by which Home Assistant discovers the panel, as one device with its entities.

use serde_json::{Value, json};

use super::{BridgeId, InputTopic, OutputTopic};
use crate::buttons::Button;

/// Home Assistant logs an error for a state that is not among the options. It takes in new
/// options some time after they arrive, and may hear of the new screen sooner.
const ONLY_KNOWN_SCREENS: &str =
    "{{ value if value in this.attributes.get('options', []) else 'None' }}";

/// What becomes of the entity that shows the panel's picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureEntity {
    /// It is there.
    Present,
    /// It is not mentioned.
    Absent,
    /// It was announced before. Home Assistant keeps an entity that is only left out.
    Removed,
}

/// The payload for [`BridgeId::announcement`]. Names only ever stand in it as data, never in a template.
pub fn announcement(
    id: &BridgeId,
    model: &str,
    screens: &[String],
    picture: PictureEntity,
) -> String {
    let mut entities = entities(id, screens);
    for (key, entity) in entities.as_object_mut().into_iter().flatten() {
        entity["unique_id"] = format!("{}_{key}", id.device()).into();
    }
    match picture {
        PictureEntity::Present => {}
        PictureEntity::Absent => _ = entities.as_object_mut().map(|all| all.remove("picture")),
        PictureEntity::Removed => entities["picture"] = json!({ "platform": "image" }),
    }
    let version = env!("CARGO_PKG_VERSION");
    let device = json!({
        "device": {
            "identifiers": [id.device()],
            "name": id.to_string(),
            "model": "KS0108 LCD",
            "model_id": model,
            "sw_version": version,
        },
        "origin": { "name": "ks0108d", "sw_version": version },
        "availability_topic": id.output(OutputTopic::Status),
        "components": entities,
    });
    device.to_string()
}

/// Whether an earlier [`announcement`] had the picture's entity.
pub fn announces_picture(payload: &[u8]) -> bool {
    let device: Value = serde_json::from_slice(payload).unwrap_or_default();
    device["components"]["picture"]["image_topic"].is_string()
}

fn entities(id: &BridgeId, screens: &[String]) -> Value {
    let switch = |name: &str, icon: &str, input: InputTopic, output: OutputTopic| {
        json!({
            "platform": "switch",
            "name": name,
            "icon": icon,
            "command_topic": id.input(&input),
            "state_topic": id.output(output),
        })
    };
    json!({
        "backlight": {
            "platform": "light",
            "name": "Backlight",
            "command_topic": id.input(&InputTopic::Backlight),
            "state_topic": id.output(OutputTopic::Backlight),
            "state_value_template": "{{ 'ON' if value | int(0) > 0 else 'OFF' }}",
            "brightness_command_topic": id.input(&InputTopic::Backlight),
            "brightness_state_topic": id.output(OutputTopic::Backlight),
            "brightness_scale": 100,
        },
        "power": switch("Power", "mdi:power", InputTopic::Power, OutputTopic::Power),
        "inverted": switch("Inverted", "mdi:invert-colors", InputTopic::Inverted, OutputTopic::Inverted),
        "screen": {
            "platform": "select",
            "name": "Screen",
            "icon": "mdi:view-carousel",
            "command_topic": id.input(&InputTopic::Current),
            "state_topic": id.output(OutputTopic::Current),
            "value_template": ONLY_KNOWN_SCREENS,
            "options": screens,
        },
        "notification": {
            "platform": "notify",
            "name": "Notification",
            "command_topic": id.input(&InputTopic::Notify),
        },
        "button": {
            "platform": "event",
            "name": "Button",
            "device_class": "button",
            "state_topic": id.output(OutputTopic::Button),
            "value_template": "{{ {'event_type': value} | to_json }}",
            // Not only those that are wired: `ks0108ctl press` can press any.
            "event_types": Button::ALL.map(Button::name),
        },
        "problem": {
            "platform": "binary_sensor",
            "name": "Problem",
            "device_class": "problem",
            "entity_category": "diagnostic",
            "state_topic": id.output(OutputTopic::Healthy),
            "payload_on": "OFF",
            "payload_off": "ON",
        },
        "picture": {
            "platform": "image",
            "name": "Picture",
            "image_topic": id.output(OutputTopic::Picture),
            "content_type": "image/png",
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_present_picture_counts_as_announced() {
        let id = "hall".parse().expect("a good id");
        let is_announced =
            |picture| announces_picture(announcement(&id, "generic", &[], picture).as_bytes());
        assert!(is_announced(PictureEntity::Present));
        assert!(!is_announced(PictureEntity::Absent));
        assert!(!is_announced(PictureEntity::Removed));
        assert!(!announces_picture(b"[1"));
    }
}
