//! The things on a screen. Columns and rows count from 1, and 0 hides a widget.

use super::picture::Icon;

/// A cell.
#[derive(Clone, Copy, Default)]
pub struct CellPosition {
    /// Its column.
    pub x: i64,
    /// Its row.
    pub y: i64,
}

/// Cells from one corner to the other, with both.
#[derive(Clone, Copy, Default)]
pub struct Corners {
    /// The top left.
    pub first: CellPosition,
    /// The bottom right.
    pub last: CellPosition,
}

/// How a scroller or a frame moves.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    /// To and fro.
    #[default]
    Horizontal,
    /// By lines.
    Vertical,
    /// Round and round.
    Marquee,
}

/// The box of a scroller or a frame, and how its content moves.
#[derive(Clone, Copy, Default)]
pub struct ScrollBox {
    /// Where it lies.
    pub corners: Corners,
    /// Which way the content moves.
    pub direction: Direction,
    /// Ticks for each step, or if negative steps for each tick; 0 is still.
    pub speed: i64,
}

/// A widget's type, with what `widget_set` has given it.
pub enum WidgetContent {
    /// A line of text.
    String(CellPosition, String),
    /// The top row.
    Title(Option<String>),
    /// A bar that reaches so many dots to the right.
    HorizontalBar(CellPosition, i64),
    /// A bar that reaches so many dots up.
    VerticalBar(CellPosition, i64),
    /// A small picture.
    Icon(CellPosition, Icon),
    /// A column, and the large digit there.
    Number(i64, i64),
    /// Text that moves if it does not fit.
    Scroller(ScrollBox, String),
    /// A window on so many rows of other widgets.
    Frame(ScrollBox, i64, Widgets),
}

impl WidgetContent {
    /// A widget of the protocol's type `name`, which shows nothing yet.
    pub fn of_type(name: &str) -> Option<Self> {
        let nowhere = CellPosition::default();
        Some(match name {
            "string" => Self::String(nowhere, String::new()),
            "title" => Self::Title(None),
            "hbar" => Self::HorizontalBar(nowhere, 0),
            "vbar" => Self::VerticalBar(nowhere, 0),
            "icon" => Self::Icon(nowhere, Icon::BLOCK),
            "num" => Self::Number(0, 0),
            "scroller" => Self::Scroller(ScrollBox::default(), String::new()),
            "frame" => Self::Frame(ScrollBox::default(), 0, Widgets::default()),
            _ => return None,
        })
    }
}

/// Widgets by id, in order of creation. An id may repeat, and then means the first.
#[derive(Default)]
pub struct Widgets(Vec<(String, WidgetContent)>);

impl Widgets {
    /// Adds one, which covers the others.
    pub fn add(&mut self, id: &str, content: WidgetContent) {
        self.0.push((id.into(), content));
    }

    /// Those that are not inside a frame.
    pub fn contents(&self) -> impl Iterator<Item = &WidgetContent> {
        self.0.iter().map(|(_, content)| content)
    }

    /// The widget, and how many frames it is in.
    pub fn find(&mut self, wanted: &str) -> Option<(&mut WidgetContent, usize)> {
        self.0.iter_mut().find_map(|(id, content)| match content {
            _ if id == wanted => Some((content, 0)),
            WidgetContent::Frame(_, _, inner) => {
                let (found, depth) = inner.find(wanted)?;
                Some((found, depth + 1))
            }
            _ => None,
        })
    }

    /// Removes a widget with all that is in it, and tells whether there was one.
    pub fn remove(&mut self, wanted: &str) -> bool {
        if let Some(index) = self.0.iter().position(|(id, _)| id == wanted) {
            self.0.remove(index);
            return true;
        }
        self.0.iter_mut().any(|(_, content)| match content {
            WidgetContent::Frame(_, _, inner) => inner.remove(wanted),
            _ => false,
        })
    }

    /// With those in frames.
    pub fn count(&self) -> usize {
        let with_inner = |content: &WidgetContent| match content {
            WidgetContent::Frame(_, _, inner) => 1 + inner.count(),
            _ => 1,
        };
        self.contents().map(with_inner).sum()
    }

    /// The bytes of their ids and texts.
    pub fn stored_text(&self) -> usize {
        let text_of = |content: &WidgetContent| match content {
            WidgetContent::String(_, text) | WidgetContent::Scroller(_, text) => text.len(),
            WidgetContent::Title(Some(text)) => text.len(),
            WidgetContent::Frame(_, _, inner) => inner.stored_text(),
            _ => 0,
        };
        let sizes = self
            .0
            .iter()
            .map(|(id, content)| id.len() + text_of(content));
        sizes.sum()
    }
}
