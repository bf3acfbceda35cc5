//! Spelling a number, a text or an address with the arrow keys.

use core::net::{Ipv4Addr, Ipv6Addr};

use crate::lcdproc::key::Key;
use crate::lcdproc::menu::{Alpha, Control};

/// A sign and ten digits.
const LONGEST_NUMBER: usize = 11;
const LONGEST_ADDRESS: usize = 39;

/// A value that is being spelled. The item keeps its own until this one is confirmed.
#[derive(Default)]
pub struct Editor {
    /// What has been spelled.
    pub draft: Vec<char>,
    /// The character that Up and Down change; at most one past the last.
    pub position: usize,
    /// Why the draft was not taken.
    pub problem: Option<&'static str>,
}

impl Editor {
    /// Starts from the control's value.
    pub fn of(control: &Control) -> Self {
        let value = match control {
            Control::Numeric(number) => number.value.to_string(),
            Control::Alpha(Alpha { value, .. }) | Control::Address { value, .. } => value.clone(),
            _ => String::new(),
        };
        Self {
            draft: value.chars().take(longest(control)).collect(),
            ..Self::default()
        }
    }

    /// Enter moves on, and past the last character it confirms. Then the control has the new
    /// value, which is returned.
    pub fn press(&mut self, key: Key, control: &mut Control) -> Option<String> {
        self.problem = None;
        let is_at_end = self.position == self.draft.len();
        match key {
            Key::Enter if is_at_end => return self.confirm(control),
            Key::Enter | Key::Right if !is_at_end => self.position += 1,
            Key::Left => self.position = self.position.saturating_sub(1),
            Key::Up if self.position < longest(control) => self.turn(&alphabet(control), 1),
            Key::Down if self.position < longest(control) => self.turn(&alphabet(control), -1),
            _ => {}
        }
        None
    }

    /// The last character can also turn into nothing, which is how a draft gets shorter.
    fn turn(&mut self, alphabet: &[char], steps: isize) {
        let is_last = self.position + 1 >= self.draft.len();
        let mut choices: Vec<Option<char>> = alphabet.iter().copied().map(Some).collect();
        if is_last || choices.is_empty() {
            choices.insert(0, None);
        }
        let current = self.draft.get(self.position).copied();
        let index = choices.iter().position(|choice| *choice == current);
        let next = index.map_or(0, |index| index as isize + steps);
        let chosen = choices[next.rem_euclid(choices.len() as isize) as usize];
        let replaced = self.position..self.position + usize::from(current.is_some());
        self.draft.splice(replaced, chosen);
    }

    fn confirm(&mut self, control: &mut Control) -> Option<String> {
        let outcome = store(self.draft.iter().collect(), control);
        self.problem = outcome.as_ref().err().copied();
        outcome.ok()
    }
}

fn store(draft: String, control: &mut Control) -> Result<String, &'static str> {
    match control {
        Control::Numeric(number) => {
            let allowed = number.least..=number.most;
            let value = draft.parse().ok().filter(|value| allowed.contains(value));
            number.value = value.ok_or("Out of range")?;
            return Ok(number.value.to_string());
        }
        Control::Alpha(alpha) if (draft.chars().count() as i64) < alpha.shortest => {
            return Err("Too short");
        }
        Control::Address { is_v6, .. } if !is_address(&draft, *is_v6) => {
            return Err("Invalid address");
        }
        Control::Alpha(Alpha { value, .. }) | Control::Address { value, .. } => {
            value.clone_from(&draft);
        }
        _ => {}
    }
    Ok(draft)
}

fn is_address(text: &str, is_v6: bool) -> bool {
    if is_v6 {
        text.parse::<Ipv6Addr>().is_ok()
    } else {
        text.parse::<Ipv4Addr>().is_ok()
    }
}

fn longest(control: &Control) -> usize {
    match control {
        Control::Alpha(alpha) => alpha.longest as usize,
        Control::Address { .. } => LONGEST_ADDRESS,
        _ => LONGEST_NUMBER,
    }
}

fn alphabet(control: &Control) -> Vec<char> {
    let (ranges, extra) = match control {
        Control::Alpha(alpha) => {
            let offers = [
                alpha.has_capitals.then_some('A'..='Z'),
                alpha.has_small_letters.then_some('a'..='z'),
                alpha.has_digits.then_some('0'..='9'),
            ];
            (offers.into_iter().flatten().collect(), alpha.extra.as_str())
        }
        Control::Address { is_v6: true, .. } => (vec!['0'..='9', 'a'..='f'], ":"),
        Control::Address { .. } => (vec!['0'..='9'], "."),
        Control::Numeric(number) if number.least < 0 => (vec!['0'..='9'], "-"),
        _ => (vec!['0'..='9'], ""),
    };
    let mut alphabet = Vec::new();
    // A character that came twice would trap the user between its two places.
    for character in ranges.into_iter().flatten().chain(extra.chars()) {
        if !alphabet.contains(&character) {
            alphabet.push(character);
        }
    }
    alphabet
}
