//! The column that a person would take a site's name from.

use std::collections::HashSet;

use super::columns::Columns;
use crate::error::Diagnostic;
use crate::input::header::{Clarity, Heading, likely_fields};
use crate::input::table::Row;
use crate::input::value::coordinate::looks_like_coordinate;
use crate::model::name_key;

/// Longer text is a description.
const LONGEST_NAME: usize = 60;
const ADVICE: &str = "give it one, in a column headed name";

pub(super) struct Names {
    /// Best first: a blank in one falls back to the next.
    pub columns: Vec<usize>,
    pub warning: Option<Diagnostic>,
    /// For a site that has no name.
    pub advice: String,
}

/// How much of a column is filled, and how much of that is distinct.
struct Content {
    filled: usize,
    distinct: usize,
    is_text: bool,
}

impl Content {
    fn of(columns: &Columns, column: usize) -> Self {
        // The points of one MultiPoint share its row number and its name.
        let rows = || {
            columns
                .body
                .chunk_by(|a, b| a.number == b.number)
                .map(|same| &same[0])
        };
        let cells = || {
            rows()
                .filter(|row| row.filled().nth(1).is_some())
                .filter_map(|row| row.text(column))
        };
        let is_word = |cell: &str| {
            let is_date = cell.starts_with("date or time")
                || cell.matches(['-', '/', ':']).count() > 1 && cell.starts_with(char::is_numeric);
            cell.contains(char::is_alphabetic)
                && cell.chars().count() <= LONGEST_NAME
                && !is_date
                && !cell.contains("://")
                && !looks_like_coordinate(cell)
        };
        let distinct = cells().map(name_key).collect::<HashSet<_>>().len();
        Self {
            filled: cells().count(),
            distinct,
            is_text: columns.mostly(column, is_word),
        }
    }
}

impl Names {
    /// `taken` holds the columns that other fields are read from.
    pub fn find(columns: &Columns, taken: &[usize]) -> Self {
        let order = [
            Clarity::Plain,
            Clarity::Likely,
            Clarity::Mentioned,
            Clarity::Doubtful,
        ];
        let headed = order
            .into_iter()
            .flat_map(|it| columns.headed(Heading::Name(it)).map(move |at| (at, it)));
        let headed: Vec<(usize, Clarity, Content)> = headed
            .map(|(at, it)| (at, it, Content::of(columns, at)))
            .collect();
        let mut ranked: Vec<usize> = headed.iter().map(|(at, ..)| *at).collect();
        let sites = columns
            .body
            .chunk_by(|a, b| a.number == b.number)
            .filter(|it| it[0].filled().nth(2).is_some())
            .count();
        // A few repeats are mistakes to report. Many mean that the column names a district, or is a program's default.
        let suits = |(at, clarity, content): &&(usize, Clarity, Content)| {
            let is_repeating = match columns.all[*at].title.eq_ignore_ascii_case("name") {
                true => content.filled > 2 && 2 * content.distinct <= content.filled,
                false => content.filled > 1 && 4 * content.distinct <= 3 * content.filled,
            };
            let is_named = content.filled > 0 && (content.is_text || *clarity <= Clarity::Likely);
            columns.all[*at].is_assigned || (is_named && !is_repeating)
        };
        let is_free = |&at: &usize| {
            let column = &columns.all[at];
            column.heading.is_none()
                && !taken.contains(&at)
                && likely_fields(&column.title).is_empty()
        };
        let is_unique = |&at: &usize| {
            let content = Content::of(columns, at);
            content.is_text && content.distinct == content.filled && 2 * content.filled > sites
        };
        let best = headed.iter().find(suits).map(|(at, ..)| *at);
        let Some(best) = best.or_else(|| (0..columns.all.len()).filter(is_free).find(is_unique))
        else {
            // A column of text whose few repeats may be mistakes.
            let is_nearly_unique = |&at: &usize| {
                let content = Content::of(columns, at);
                content.is_text && 2 * content.distinct > sites
            };
            let likely = (0..columns.all.len())
                .filter(is_free)
                .find(is_nearly_unique);
            let advice = match likely
                .and_then(|at| Some((columns.label(at), columns.tried(&[("name", at)])?)))
            {
                Some((label, setting)) => format!(
                    "if {label} holds the names, set {setting}, and rename any site whose name repeats"
                ),
                None => ADVICE.into(),
            };
            return Self {
                columns: ranked,
                warning: None,
                advice,
            };
        };
        let passed_over = headed
            .iter()
            .take_while(|(at, ..)| *at != best)
            .find(|(.., content)| content.filled > 0);
        let warning = match passed_over {
            Some((at, _, content)) if content.distinct < content.filled => {
                Some(format!("{} repeats", columns.label(*at)))
            }
            _ => (!ranked.contains(&best)).then(|| "no header says name".into()),
        };
        let warning = warning.map(|cause| {
            Diagnostic::new(format!(
                "names are read from {}, since {cause}",
                columns.label(best)
            ))
            .fix(
                columns
                    .tried(&[("name", best)])
                    .map_or("head the right column name".into(), |setting| {
                        format!("name this column or another, like {setting}")
                    }),
            )
        });
        ranked.retain(|&at| at != best);
        ranked.insert(0, best);
        Self {
            columns: ranked,
            warning,
            advice: ADVICE.into(),
        }
    }

    pub fn read(&self, row: &Row) -> Option<String> {
        let name = self.columns.iter().find_map(|&column| row.text(column))?;
        Some(name.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}
