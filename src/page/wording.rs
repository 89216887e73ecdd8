//! Faults as whole sentences, for the page.

use std::collections::HashSet;

use crate::error::{Diagnostic, Error};
use crate::input::saved::{LOCKS, LOG};

const MOST_FAULTS: usize = 4;

pub(super) fn in_words(fault: &Diagnostic) -> String {
    let part = [(LOG, "In the log: "), (LOCKS, "In the locked flights: ")]
        .into_iter()
        .find(|(file, _)| fault.is_in(file));
    part.map_or("", |(_, words)| words).to_owned() + &fault.in_sentence()
}

/// Each different fault once.
pub(super) fn in_sentences<'a>(faults: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    let mut said = HashSet::new();
    faults
        .into_iter()
        .map(in_words)
        .filter(|text| said.insert(text.clone()))
        .collect()
}

pub(super) fn in_paragraph<'a>(faults: impl IntoIterator<Item = &'a Diagnostic>) -> String {
    let mut sentences = in_sentences(faults);
    let more = sentences.split_off(sentences.len().min(MOST_FAULTS)).len();
    sentences.extend((more > 0).then(|| format!("There are {more} more.")));
    sentences.join(" ")
}

pub(super) fn all_in_words(error: Error) -> String {
    in_paragraph(&error.into_faults())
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
