//! Faults as whole sentences, for the page.

use super::reply::Fault;
use crate::error::{Diagnostic, Error};
use crate::input::saved::{LOCKS, LOG};
use crate::keys::Key;

const MOST_FAULTS: usize = 20;

pub(super) fn in_words(fault: &Diagnostic) -> String {
    let part = [(LOG, "In the log: "), (LOCKS, "In the locked flights: ")]
        .into_iter()
        .find(|(file, _)| fault.is_in(file));
    let text = fault.in_brief();
    let mut letters = text.chars();
    let start = part.map_or_else(
        || {
            letters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .collect()
        },
        |(_, words)| words.to_owned(),
    );
    format!("{start}{}.", letters.as_str().trim_end_matches('.')).replace("?.", "?")
}

pub(super) fn all_in_words(error: Error) -> String {
    error
        .into_faults()
        .iter()
        .take(MOST_FAULTS)
        .map(in_words)
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each fault's text, and the key of the one of `fields` that it is about.
pub(super) fn faults(error: Error, fields: &[Key]) -> Vec<Fault> {
    let describe = |fault: &Diagnostic| {
        let said = fault.in_brief();
        let field = fields.iter().find(|field| fault.key() == Some(field.name));
        let text = match field {
            Some(field) if !said.starts_with(field.label) => {
                in_words(&fault.clone().led_by(&format!("{}: ", field.label)))
            }
            _ => in_words(fault),
        };
        Fault {
            field: field.map(|field| field.name),
            text,
        }
    };
    error
        .into_faults()
        .iter()
        .take(MOST_FAULTS)
        .map(describe)
        .collect()
}

/// For a writer that fails.
pub(super) fn cannot_show(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the plan cannot be shown: {cause}"))
}

/// For a request about something that is not there, or is there no longer.
pub(super) fn nothing() -> Diagnostic {
    Diagnostic::new("that item is no longer there")
        .fix("look at the page again, since it has changed")
}
