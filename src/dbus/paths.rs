//! Object paths.

use zbus::OwnedObjectPath;

/// The display, which is also the canvas beneath all layers.
pub const ROOT: &str = "/org/ks0108d/Display1";
/// Exists only under `--simulate`.
pub const SIMULATOR_PATH: &str = "/org/ks0108d/Simulator";
const LAYERS: &str = "/org/ks0108d/Display1/layer/";

/// Any text can be a name, so each byte but a letter or a digit becomes `_` and two hex digits.
pub fn of_layer(name: &str) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() {
            char::from(byte).to_string()
        } else {
            format!("_{byte:02x}")
        }
    };
    let element: String = name.bytes().map(escape).collect();
    format!("{LAYERS}{}", if name.is_empty() { "_" } else { &element })
}

/// [`of_layer`], as the type that goes into a message.
pub fn layer_object(name: &str) -> zbus::Result<OwnedObjectPath> {
    of_layer(name).try_into()
}

/// The reverse of [`of_layer`]. `None` for any path that it would not give.
pub fn layer_name(path: &str) -> Option<String> {
    let mut parts = path.strip_prefix(LAYERS)?.split('_');
    let mut name = parts.next()?.as_bytes().to_vec();
    for part in parts.filter(|part| !part.is_empty()) {
        let (digits, plain) = part.split_at_checked(2)?;
        name.push(u8::from_str_radix(digits, 16).ok()?);
        name.extend(plain.bytes());
    }
    String::from_utf8(name)
        .ok()
        .filter(|name| of_layer(name) == path)
}
