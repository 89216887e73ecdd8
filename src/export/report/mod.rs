//! What is said about a plan, worded once for the terminal, the balloons and the briefing.

mod plan;
mod reason;
mod site;
mod study;

use serde::Serialize;

pub(crate) use study::{GROUND_CREDIT, label, suggestion_label};

use crate::error::in_prose;
use crate::units::Units;

pub(crate) const NOTICE: &str = "Planning aid, not for navigation.";

/// Words a plan's figures in the reader's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reporter {
    pub units: Units,
}

/// One balloon, or one section of a page. It holds plain text, never markup.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Card {
    pub title: String,
    pub subtitle: String,
    pub warnings: Vec<String>,
    pub facts: Vec<Fact>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Fact {
    pub name: String,
    pub value: String,
}

impl Card {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self { title: title.into(), subtitle: subtitle.into(), ..Self::default() }
    }

    pub fn fact(&mut self, name: &str, value: impl ToString) {
        self.facts.push(Fact { name: name.into(), value: value.to_string() });
    }

    /// A table with no rows is left out.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.tables.push(table);
        }
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Column {
    pub heading: String,
    pub is_number: bool,
}

impl Table {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn texts(self, headings: &[&str]) -> Self {
        self.with_columns(headings, false)
    }

    pub fn numbers(self, headings: &[&str]) -> Self {
        self.with_columns(headings, true)
    }

    pub fn rows(self, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { rows: rows.into_iter().collect(), ..self }
    }

    fn with_columns(mut self, headings: &[&str], is_number: bool) -> Self {
        self.columns.extend(headings.iter().map(|&heading| Column { heading: heading.into(), is_number }));
        self
    }
}
