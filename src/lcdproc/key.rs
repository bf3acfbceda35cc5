//! The keys, and clients' claims to them.

/// A key that can be pressed. Clients may reserve other names, which never arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// Moves up in a menu.
    Up,
    /// Moves down in a menu.
    Down,
    /// Shows the screen before.
    Left,
    /// Shows the next screen.
    Right,
    /// Holds or resumes the rotation, or chooses in a menu.
    Enter,
    /// Opens the menu, or goes back in it.
    Escape,
}

impl Key {
    /// As clients spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Up => "Up",
            Self::Down => "Down",
            Self::Left => "Left",
            Self::Right => "Right",
            Self::Enter => "Enter",
            Self::Escape => "Escape",
        }
    }
}

/// A client's reservation of a key.
pub struct KeyReservation {
    /// The key's name.
    pub key: String,
    /// An exclusive key always arrives; a shared one only while the client's screen shows.
    pub is_exclusive: bool,
}
