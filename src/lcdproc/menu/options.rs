//! The options of `menu_add_item` and `menu_set_item`.

use super::control::{CHECKBOX_STATES, Control};
use super::tree::{ClientMenu, Destination, Item};
use crate::lcdproc::replies::Replies;
use crate::lcdproc::words::{self, BadNumber, ClientEncoding};

/// The most characters that an `alpha` item can be given room for.
const LONGEST_ALPHA: i64 = 1000;
const UNREADABLE: &str = "Could not interpret value at option";
/// The options that only some types have.
const OF_SOME_TYPES: [&str; 17] = [
    "menu_result",
    "value",
    "allow_gray",
    "strings",
    "minvalue",
    "maxvalue",
    "stepsize",
    "mintext",
    "maxtext",
    "minlength",
    "maxlength",
    "password_char",
    "allow_caps",
    "allow_noncaps",
    "allow_numbers",
    "allowed_extra",
    "v6",
];

/// The field that an option sets, by the way in which its value is read.
enum OptionField<'a> {
    Shown(&'a mut String),
    Verbatim(&'a mut String),
    Flag(&'a mut bool),
    Number(&'a mut i64),
    Length(&'a mut i64),
    CheckboxState(&'a mut usize),
    Mask(&'a mut Option<char>),
    Result(&'a mut Option<Destination>),
    Predecessor(&'a mut Option<Destination>),
    Successor(&'a mut Option<Destination>),
}

/// Sets the options of the item `id`, and complains of each that is wrong.
pub fn apply(
    menu: &mut ClientMenu,
    id: &str,
    settings: &[&str],
    charset: ClientEncoding,
    replies: &mut Replies,
) {
    let mut rest = settings;
    while let [option, following @ ..] = rest {
        rest = following;
        if let Err(problem) = apply_one(menu, id, option, charset, &mut rest) {
            replies.complain(&problem);
        }
    }
}

/// Takes the value from `rest` only where LCDd does, since each word that is left earns an error.
fn apply_one(
    menu: &mut ClientMenu,
    id: &str,
    option: &str,
    charset: ClientEncoding,
    rest: &mut &[&str],
) -> Result<(), String> {
    let at_option = |problem: &str| format!("{problem}: \"{}\"", words::echo(option));
    let name = option.strip_prefix('-');
    let name = name.ok_or_else(|| at_option("Found non-option"))?;
    let link = rest.first().and_then(|value| link_to(menu, value));
    let item = menu.get_mut(id).ok_or("Cannot find item")?;
    let is_menu = item.is_menu();
    let Some(field) = field_for(item, name) else {
        return Err(at_option(if OF_SOME_TYPES.contains(&name) {
            "Option not valid for menuitem type"
        } else {
            "Unknown option"
        }));
    };
    let value = *rest
        .first()
        .ok_or_else(|| at_option("Missing value at option"))?;
    if matches!(field, OptionField::Result(_)) && menu_result(value).is_none() {
        return Err(at_option(UNREADABLE));
    }
    *rest = &rest[1..];

    let missing = |role| format!("Cannot find {role} '{value}' for item '{id}'");
    let unreadable = || at_option(UNREADABLE);
    match field {
        OptionField::Shown(text) => *text = charset.text(value),
        OptionField::Verbatim(text) => *text = value.into(),
        OptionField::Flag(flag) => *flag = value.parse().map_err(|_| unreadable())?,
        OptionField::Number(field) => *field = number(value).ok_or_else(unreadable)?,
        OptionField::Length(field) => match number(value).ok_or_else(unreadable)? {
            length @ 0..=LONGEST_ALPHA => *field = length,
            _ => return Err(at_option("Value out of range at option")),
        },
        OptionField::CheckboxState(state) => {
            let index = CHECKBOX_STATES.iter().position(|known| *known == value);
            *state = index.ok_or_else(unreadable)?;
        }
        OptionField::Mask(mask) => *mask = charset.text(value).chars().next(),
        OptionField::Result(next) => *next = menu_result(value),
        OptionField::Predecessor(previous) => {
            *previous = Some(link.ok_or_else(|| missing("predecessor"))?)
        }
        OptionField::Successor(next) => {
            let link = link.ok_or_else(|| missing("successor"))?;
            if is_menu {
                return Err(format!("Cannot set successor of '{id}': wrong type 'menu'"));
            }
            *next = Some(link);
        }
    }
    Ok(())
}

fn field_for<'a>(item: &'a mut Item, name: &str) -> Option<OptionField<'a>> {
    Some(match (name, &mut item.control) {
        ("text", _) => OptionField::Shown(&mut item.text),
        ("is_hidden", _) => OptionField::Flag(&mut item.is_hidden),
        ("prev", _) => OptionField::Predecessor(&mut item.previous),
        ("next", _) => OptionField::Successor(&mut item.next),
        ("menu_result", Control::Action) => OptionField::Result(&mut item.next),
        ("value", Control::Checkbox { state, .. }) => OptionField::CheckboxState(state),
        ("allow_gray", Control::Checkbox { allows_gray, .. }) => OptionField::Flag(allows_gray),
        ("value", Control::Ring { index, .. }) => OptionField::Number(index),
        ("strings", Control::Ring { choices, .. }) => OptionField::Verbatim(choices),
        ("value", Control::Slider(slider)) => OptionField::Number(&mut slider.number.value),
        ("minvalue", Control::Slider(slider)) => OptionField::Number(&mut slider.number.least),
        ("maxvalue", Control::Slider(slider)) => OptionField::Number(&mut slider.number.most),
        ("stepsize", Control::Slider(slider)) => OptionField::Number(&mut slider.step),
        ("mintext", Control::Slider(slider)) => OptionField::Shown(&mut slider.least_label),
        ("maxtext", Control::Slider(slider)) => OptionField::Shown(&mut slider.most_label),
        ("value", Control::Numeric(number)) => OptionField::Number(&mut number.value),
        ("minvalue", Control::Numeric(number)) => OptionField::Number(&mut number.least),
        ("maxvalue", Control::Numeric(number)) => OptionField::Number(&mut number.most),
        ("value", Control::Alpha(alpha)) => OptionField::Verbatim(&mut alpha.value),
        ("minlength", Control::Alpha(alpha)) => OptionField::Number(&mut alpha.shortest),
        ("maxlength", Control::Alpha(alpha)) => OptionField::Length(&mut alpha.longest),
        ("password_char", Control::Alpha(alpha)) => OptionField::Mask(&mut alpha.mask),
        ("allow_caps", Control::Alpha(alpha)) => OptionField::Flag(&mut alpha.has_capitals),
        ("allow_noncaps", Control::Alpha(alpha)) => OptionField::Flag(&mut alpha.has_small_letters),
        ("allow_numbers", Control::Alpha(alpha)) => OptionField::Flag(&mut alpha.has_digits),
        ("allowed_extra", Control::Alpha(alpha)) => OptionField::Verbatim(&mut alpha.extra),
        ("value", Control::Address { value, .. }) => OptionField::Verbatim(value),
        ("v6", Control::Address { is_v6, .. }) => OptionField::Flag(is_v6),
        _ => return None,
    })
}

fn link_to(menu: &ClientMenu, word: &str) -> Option<Destination> {
    match word {
        "_none_" => Some(Destination::Stay),
        "_close_" => Some(Destination::Close),
        "_quit_" => Some(Destination::Quit),
        id => menu.get(id).map(|_| Destination::To(id.into())),
    }
}

fn menu_result(word: &str) -> Option<Destination> {
    match word {
        "none" => Some(Destination::Stay),
        "close" => Some(Destination::Close),
        "quit" => Some(Destination::Quit),
        _ => None,
    }
}

/// Held to the range of an `i32`, so that no sum or product of two can overflow.
fn number(word: &str) -> Option<i64> {
    match words::whole_number(word) {
        Ok(number) => Some(number.clamp((-i32::MAX).into(), i32::MAX.into())),
        Err(BadNumber::TooLarge) => Some(words::leading_number(word)),
        Err(BadNumber::Malformed) => None,
    }
}
