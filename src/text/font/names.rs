//! A font's family and style, as other programs show them.

use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

/// The longest name that is read from a file, in characters.
const LONGEST: usize = 128;
/// What the plain style of a family may be called.
const REGULAR: [&str; 6] = ["", "regular", "book", "medium", "normal", "roman"];

/// A name as it is compared: in lower case, without spaces and hyphens.
pub fn key(name: &str) -> String {
    name.replace([' ', '-'], "").to_lowercase()
}

/// Whether this word for a style says nothing.
pub fn is_regular(style: &str) -> bool {
    REGULAR.contains(&key(style).as_str())
}

/// The [`key`]s that a font answers to. There are none without a family.
pub fn aliases(family: &str, style: &str) -> Vec<String> {
    let styles = if is_regular(style) {
        vec![style, "", "regular"]
    } else {
        vec![style]
    };
    let named = styles.into_iter().filter(|_| !family.is_empty());
    named.map(|style| key(family) + &key(style)).collect()
}

/// The [`key`]s from the `name` table of a TrueType or OpenType font.
pub fn aliases_of(font: &FontRef<'_>) -> Vec<String> {
    let name = |id: StringId| -> String {
        let string = font.localized_strings(id).english_or_first();
        string.map_or_else(String::new, |string| string.chars().take(LONGEST).collect())
    };
    let mut keys = aliases(
        &name(StringId::FAMILY_NAME),
        &name(StringId::SUBFAMILY_NAME),
    );
    // Medium is a weight of its own in a large family, so here the style is never left out.
    let wider_family = name(StringId::TYPOGRAPHIC_FAMILY_NAME);
    let wider_style = name(StringId::TYPOGRAPHIC_SUBFAMILY_NAME);
    if !wider_family.is_empty() && !wider_style.is_empty() {
        keys.push(key(&wider_family) + &key(&wider_style));
    }
    keys.push(key(&name(StringId::FULL_NAME)));
    keys.retain(|key| !key.is_empty());
    keys
}
