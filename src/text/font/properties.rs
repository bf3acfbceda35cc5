//! The properties that BDF and PCF fonts share.

use super::charset::Charset;
use super::names;

/// The longest value that is kept, in characters.
const LONGEST: usize = 128;

/// What an X11 font says of itself. What it does not say is empty.
#[derive(Default)]
pub struct X11Properties {
    family: String,
    weight: String,
    slant: String,
    set_width: String,
    registry: String,
    encoding: String,
    /// The X logical font description, which ends in the charset.
    description: String,
}

impl X11Properties {
    /// Properties that are of no use here are passed over.
    pub fn set(&mut self, name: &str, value: &str) {
        let field = match name {
            "FAMILY_NAME" => &mut self.family,
            "WEIGHT_NAME" => &mut self.weight,
            "SLANT" => &mut self.slant,
            "SETWIDTH_NAME" => &mut self.set_width,
            "CHARSET_REGISTRY" => &mut self.registry,
            "CHARSET_ENCODING" => &mut self.encoding,
            "FONT" => &mut self.description,
            _ => return,
        };
        *field = value
            .trim()
            .trim_matches('"')
            .chars()
            .take(LONGEST)
            .collect();
    }

    /// The error says that the charset is unknown.
    pub fn charset(&self) -> Result<Charset, String> {
        if !self.registry.is_empty() {
            return Charset::named(&self.registry, &self.encoding);
        }
        // Editors fill the description with anything, so only a known charset counts there.
        let mut fields = self.description.rsplit('-');
        let encoding = fields.next().unwrap_or_default();
        let registry = fields.next().unwrap_or_default();
        Ok(Charset::named(registry, encoding).unwrap_or(Charset::Unicode))
    }

    /// The family and style, in the order in which FreeType gives them.
    pub fn aliases(&self) -> Vec<String> {
        let slant = match self.slant.as_str() {
            "I" | "i" => "Italic",
            "O" | "o" => "Oblique",
            _ => "",
        };
        let words = [&self.weight, slant, &self.set_width];
        let telling = words.into_iter().filter(|word| !names::is_regular(word));
        names::aliases(&self.family, &telling.collect::<String>())
    }
}
