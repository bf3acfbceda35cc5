//! `widget_add`, `widget_del` and `widget_set`.

use crate::lcdproc::client::ClientState;
use crate::lcdproc::limits;
use crate::lcdproc::picture::Icon;
use crate::lcdproc::replies::{Outcome, Replies, check_room};
use crate::lcdproc::widget::{CellPosition, Corners, Direction, ScrollBox, WidgetContent};
use crate::lcdproc::words::{ClientEncoding, leading_number, undashed};

const USAGE_OF_ADD: &str = "Usage: widget_add <screenid> <widgetid> <widgettype> [-in <id>]";
const USAGE_OF_SET: &str = "Usage: widget_set <screenid> <widgetid> <widget-SPECIFIC-data>";
const INVALID_SCREEN: &str = "Invalid screen id";
const INVALID_DIRECTION: &str = "Invalid direction";

/// `widget_add`.
pub fn add(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let (screen, id, kind, placement) = match arguments {
        [screen, id, kind, placement @ ..] if placement.len() <= 2 => (screen, id, kind, placement),
        _ => return Err(USAGE_OF_ADD.into()),
    };
    let count = client.widget_count();
    let mut widgets = &mut client.screen_mut(screen).ok_or(INVALID_SCREEN)?.widgets;
    let content = WidgetContent::of_type(kind).ok_or("Invalid widget type")?;
    if placement.first().is_some_and(|word| undashed(word) == "in") {
        let frame = placement
            .get(1)
            .ok_or("Specify a frame to place widget in")?;
        let Some((WidgetContent::Frame(_, _, inner), depth)) = widgets.find(frame) else {
            return Err("Error finding frame".into());
        };
        check_room("frames within frames", depth, limits::FRAME_DEPTH)?;
        widgets = inner;
    }
    check_room("widgets", count, limits::WIDGETS)?;
    widgets.add(id, content);
    Ok(())
}

/// `widget_del`.
pub fn delete(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [screen, id] = arguments else {
        return Err("Usage: widget_del <screenid> <widgetid>".into());
    };
    let screen = client.screen_mut(screen).ok_or(INVALID_SCREEN)?;
    if screen.widgets.remove(id) {
        Ok(())
    } else {
        Err("Invalid widget id".into())
    }
}

/// `widget_set`. After an error the widget is as it was.
pub fn set(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [screen, id, values @ ..] = arguments else {
        return Err(USAGE_OF_SET.into());
    };
    if values.is_empty() {
        return Err(USAGE_OF_SET.into());
    }
    let screen = client.screens.iter_mut().find(|known| known.id == *screen);
    let widgets = &mut screen.ok_or("Unknown screen id")?.widgets;
    let (content, _) = widgets.find(id).ok_or("Unknown widget id")?;
    set_content(content, values, client.charset, &mut client.replies)
}

fn set_content(
    content: &mut WidgetContent,
    values: &[&str],
    charset: ClientEncoding,
    replies: &mut Replies,
) -> Outcome {
    // For bars and digits, LCDd follows an error with `success`.
    let mut forgive = |problem| replies.complain(problem);
    match (content, values) {
        (WidgetContent::String(at, text), [x, y, word]) => {
            *at = place(x, y)?;
            *text = charset.text(word);
        }
        (WidgetContent::Title(text), [word]) => *text = Some(charset.text(word)),
        (
            WidgetContent::HorizontalBar(at, dots) | WidgetContent::VerticalBar(at, dots),
            [x, y, length],
        ) => match place(x, y) {
            Ok(place) => (*at, *dots) = (place, leading_number(length)),
            Err(problem) => forgive(problem),
        },
        (WidgetContent::Icon(at, icon), [x, y, name]) => {
            let place = place(x, y)?;
            *icon = Icon::named(name).ok_or("Invalid icon name")?;
            *at = place;
        }
        (WidgetContent::Number(column, digit), [x, number]) => {
            match (coordinate(x), coordinate(number)) {
                (Ok(x), Ok(number)) => (*column, *digit) = (x, number),
                (Err(problem), _) => forgive(problem),
                (_, Err(_)) => forgive("Invalid number"),
            }
        }
        (WidgetContent::Scroller(window, text), [left, top, right, bottom, way, speed, word]) => {
            *window = ScrollBox {
                corners: corners(left, top, right, bottom)?,
                direction: direction(way)?,
                speed: leading_number(speed),
            };
            *text = charset.text(word);
        }
        (
            WidgetContent::Frame(window, rows, _),
            [left, top, right, bottom, width, height, way, speed],
        ) => {
            let corners = corners(left, top, right, bottom)?;
            let size = place(width, height)?;
            let direction = direction(way)?;
            if direction == Direction::Marquee {
                return Err(INVALID_DIRECTION.into());
            }
            let speed = leading_number(speed);
            *window = ScrollBox {
                corners,
                direction,
                speed,
            };
            *rows = size.y;
        }
        _ => return Err("Wrong number of arguments".into()),
    }
    Ok(())
}

fn coordinate(word: &str) -> Result<i64, &'static str> {
    if word.starts_with(|first: char| first.is_ascii_digit()) {
        Ok(leading_number(word))
    } else {
        Err("Invalid coordinates")
    }
}

fn place(x: &str, y: &str) -> Result<CellPosition, &'static str> {
    Ok(CellPosition {
        x: coordinate(x)?,
        y: coordinate(y)?,
    })
}

fn corners(left: &str, top: &str, right: &str, bottom: &str) -> Result<Corners, &'static str> {
    Ok(Corners {
        first: place(left, top)?,
        last: place(right, bottom)?,
    })
}

fn direction(word: &str) -> Result<Direction, &'static str> {
    match word.chars().next() {
        Some('h') => Ok(Direction::Horizontal),
        Some('v') => Ok(Direction::Vertical),
        Some('m') => Ok(Direction::Marquee),
        _ => Err(INVALID_DIRECTION),
    }
}
