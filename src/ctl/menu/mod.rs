//! A list over everything else, from which someone chooses with the buttons.

mod list;
mod page;

use self::list::List;
use self::page::Page;
use super::session::{CanvasId, Event, LayerPlan, Session};
use crate::buttons::Button;
use crate::program::ProgramError;

/// An open menu. Hand it the session's events until it has an answer, and then close it.
pub struct Menu {
    canvas: CanvasId,
    page: Page,
    list: List,
}

/// What someone has made of a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuAnswer {
    /// The item with this index.
    Chosen(usize),
    Back,
}

impl Menu {
    /// Shows `items`, of which there is at least one, with the first chosen. It asks the daemon
    /// how tall the lines are, and so refuses a wrong font.
    pub async fn open(
        session: &Session,
        title: Option<&str>,
        font: Option<&str>,
        items: &[String],
    ) -> Result<Self, ProgramError> {
        let measure = async |link: &_| Page::new(link, title, font, items).await;
        let page = session.persist(measure).await?;
        let plan = LayerPlan {
            z: i32::MAX,
            buttons: Button::ALL.into(),
            ..LayerPlan::default()
        };
        let mut menu = Self {
            canvas: session.own_layer("menu", plan),
            page,
            list: List::new(items.len()),
        };
        menu.show(session);
        Ok(menu)
    }

    /// Follows a press or a new size. Events that are about something else change nothing.
    pub fn heed(&mut self, session: &Session, event: &Event) -> Option<MenuAnswer> {
        match event {
            Event::Press(canvas, button) if *canvas == self.canvas => {
                match meaning(session, *button) {
                    Button::Enter => return Some(MenuAnswer::Chosen(self.list.chosen())),
                    Button::Back => return Some(MenuAnswer::Back),
                    direction => self.list.step(direction),
                }
            }
            Event::Resized(canvas) if *canvas == self.canvas => {}
            _ => return None,
        }
        self.show(session);
        None
    }

    /// Uncovers what lies beneath.
    pub fn close(self, session: &Session) {
        session.remove_layer(&self.canvas);
    }

    fn show(&mut self, session: &Session) {
        let (width, height) = session.size(&self.canvas);
        self.list.show_rows(self.page.rows(height));
        session.show(&self.canvas, self.page.entries(&self.list, width, height));
    }
}

/// What a press does in a menu. Without a direction to step with, `enter` steps and a long press
/// of it chooses, so that one button is enough.
fn meaning(session: &Session, press: Button) -> Button {
    let buttons = session.display().map(|display| display.buttons);
    let has = |button: Button| {
        let mut names = buttons.iter().flat_map(|names| names.iter());
        names.any(|name| name == button.name())
    };
    if press == Button::Enter && has(Button::EnterLong) && !has(Button::Up) && !has(Button::Down) {
        Button::Down
    } else {
        press.short()
    }
}
