//! Which item is chosen, and which are in view.

use std::ops::Range;

use crate::buttons::Button;

/// The chosen item is always in view, and the view moves no more than it must.
pub struct List {
    length: usize,
    rows: usize,
    chosen: usize,
    top: usize,
}

impl List {
    /// `length` is at least 1.
    pub fn new(length: usize) -> Self {
        Self {
            length,
            rows: 1,
            chosen: 0,
            top: 0,
        }
    }

    /// The number of items.
    pub fn length(&self) -> usize {
        self.length
    }

    /// Counted from 0.
    pub fn chosen(&self) -> usize {
        self.chosen
    }

    /// The items that show.
    pub fn view(&self) -> Range<usize> {
        self.top..self.length.min(self.top + self.rows)
    }

    /// Sets how many items have room, which is at least 1.
    pub fn show_rows(&mut self, rows: usize) {
        self.rows = rows;
        self.follow_the_choice();
    }

    /// Up and down go round. Left and right go a page, and stop at the ends.
    pub fn step(&mut self, direction: Button) {
        self.chosen = match direction {
            Button::Up => (self.chosen + self.length - 1) % self.length,
            Button::Down => (self.chosen + 1) % self.length,
            Button::Left => self.chosen.saturating_sub(self.rows),
            Button::Right => (self.chosen + self.rows).min(self.length - 1),
            _ => self.chosen,
        };
        self.follow_the_choice();
    }

    fn follow_the_choice(&mut self) {
        let lowest = (self.chosen + 1).saturating_sub(self.rows);
        let highest = self.chosen.min(self.length.saturating_sub(self.rows));
        self.top = self.top.clamp(lowest, highest);
    }
}
