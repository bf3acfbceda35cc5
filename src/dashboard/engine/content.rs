//! From a screen's templates to rows of plain widgets.

use std::time::Duration;

use super::history::{History, moves_at};
use super::recorder::GraphRecorder;
use super::widget::{WidgetFields, without_reading};
use crate::buttons::Button;
use crate::dashboard::limits::LIST_CELLS;
use crate::dashboard::plan::{
    Dashboard, FieldValue, RowKind, RowPlan, ScreenPlan, WidgetKind, WidgetPlan,
};
use crate::dashboard::template::{Expression, ListItem, Scope};
use crate::layout;
use crate::readings::NO_READING;
use crate::request::{Entry, Field};

/// What a screen shows at one moment.
#[derive(Clone, Debug, Default)]
pub struct ScreenContent {
    /// One for each row of the file.
    pub rows: Vec<layout::Row>,
    /// The line of each row.
    pub lines: Vec<usize>,
    /// How long the screen asks to show.
    pub seconds: Option<Duration>,
    /// Those that have a command.
    pub buttons: Vec<Button>,
}

/// Works out one screen.
pub struct Composer<'a> {
    pub dashboard: &'a Dashboard,
    pub recorders: &'a [GraphRecorder],
    /// Of the panel, in dots.
    pub width: usize,
    /// How many widgets its lists have asked for so far.
    pub list_cells: usize,
    /// When a graph with a span has moved on.
    pub moves_at: Option<Duration>,
}

impl Composer<'_> {
    /// `None` if the screen is hidden.
    pub fn screen(&mut self, screen: &ScreenPlan, scope: &mut Scope<'_>) -> Option<ScreenContent> {
        shows(screen.when.as_ref(), scope).then(|| ScreenContent {
            seconds: screen.seconds.as_ref().and_then(|it| it.value(scope)),
            rows: screen.rows.iter().map(|row| self.row(row, scope)).collect(),
            lines: screen.rows.iter().map(|row| row.line).collect(),
            buttons: screen.buttons.iter().map(|action| action.button).collect(),
        })
    }

    fn row(&mut self, row: &RowPlan, scope: &mut Scope<'_>) -> layout::Row {
        let widgets = match &row.shown {
            RowKind::While(when) if !shows(Some(when), scope) => &[][..],
            RowKind::Always | RowKind::While(_) => &row.widgets,
            RowKind::ForEach(list, if_empty) => match list.items(scope) {
                None => return layout::Row::Widgets(vec![layout::Widget::text(NO_READING)]),
                Some(items) if items.is_empty() => if_empty,
                Some(mut items) => {
                    items.truncate(self.take_room(items.len(), row, scope));
                    let cells = |item| scope.with_item(item, |scope| self.cells(row, item, scope));
                    return layout::Row::List(items.iter().map(cells).collect());
                }
            },
        };
        let shown = widgets.iter().filter_map(|it| self.widget(it, None, scope));
        layout::Row::Widgets(shown.collect())
    }

    /// How many of the `items` of a list are within the screen's limit.
    fn take_room(&mut self, items: usize, row: &RowPlan, scope: &mut Scope<'_>) -> usize {
        let columns = row.widgets.len().max(1);
        let room = LIST_CELLS.saturating_sub(self.list_cells) / columns;
        // Only the first list that passes the limit is blamed.
        if items > room && self.list_cells <= LIST_CELLS {
            let why = format!(
                "The screen's lists pass the limit of {LIST_CELLS} widgets. Show fewer items."
            );
            scope.reject(row.line, why);
        }
        self.list_cells += items * columns;
        items.min(room)
    }

    /// A widget that is hidden keeps its column free.
    fn cells(
        &mut self,
        row: &RowPlan,
        item: &ListItem,
        scope: &mut Scope<'_>,
    ) -> Vec<layout::Widget> {
        let blank = |widget: &WidgetPlan| {
            let takes_a_column = widget
                .fields
                .iter()
                .all(|(it, _)| !matches!(it.name, "x" | "x0"));
            takes_a_column.then(|| layout::Widget::text(""))
        };
        let cell = |widget| {
            self.widget(widget, Some(item), scope)
                .or_else(|| blank(widget))
        };
        row.widgets.iter().filter_map(cell).collect()
    }

    fn widget(
        &mut self,
        widget: &WidgetPlan,
        item: Option<&ListItem>,
        scope: &mut Scope<'_>,
    ) -> Option<layout::Widget> {
        if !shows(widget.when.as_ref(), scope) {
            return None;
        }
        let WidgetFields { entry, lacking } = WidgetFields::of(widget, scope);
        if !lacking.is_empty() {
            return without_reading(entry, &lacking).map(layout::Widget::Draw);
        }
        Some(match widget.kind {
            WidgetKind::Draw(_) => layout::Widget::Draw(entry.allowing_gaps()),
            WidgetKind::History(recording) => self.graph(entry, recording, item, scope),
            WidgetKind::Picture => self.picture(entry, widget),
        })
    }

    fn graph(
        &mut self,
        mut entry: Entry,
        recording: usize,
        item: Option<&ListItem>,
        scope: &mut Scope<'_>,
    ) -> layout::Widget {
        let history = self.recorders[recording].history(item);
        let Some(span) = &self.dashboard.recordings[recording].span else {
            let values = history.map_or(Vec::new(), |history| history.newest(self.width));
            return layout::Widget::History(entry.with("values", values));
        };
        let now = scope.now().steady;
        let dots = match entry.get("width") {
            Some(&Field::Integer(width)) => width.clamp(1, self.width as i64) as usize,
            _ => self.width,
        };
        let across = |(history, span): (&History, Duration)| {
            self.moves_at = self
                .moves_at
                .into_iter()
                .chain([moves_at(span, dots, now)])
                .min();
            history.across(span, dots, now)
        };
        let values = history
            .zip(span.value(scope))
            .map(across)
            .unwrap_or_default();
        entry.0.retain(|(name, _)| name != "fit");
        layout::Widget::Draw(
            entry
                .with("values", values)
                .with("fit", true)
                .allowing_gaps(),
        )
    }

    fn picture(&self, mut fields: Entry, widget: &WidgetPlan) -> layout::Widget {
        let folder = &self.dashboard.folder;
        let is_chosen = widget.fields.iter().any(|(parameter, value)| {
            parameter.name == "file" && !matches!(value, FieldValue::Fixed(_))
        });
        let file = match fields.get("file") {
            Some(Field::Text(file)) => file.trim(),
            _ => "",
        };
        let origin = if is_chosen {
            layout::Origin::Chosen {
                folder: folder.clone(),
                file: file.into(),
            }
        } else {
            layout::Origin::Written(folder.join(file))
        };
        fields.0.retain(|(name, _)| name != "file" && name != "op");
        layout::Widget::Image(layout::Image { origin, fields })
    }
}

/// What cannot be decided is hidden.
fn shows(when: Option<&Expression>, scope: &mut Scope<'_>) -> bool {
    when.is_none_or(|when| when.holds(scope) == Some(true))
}
