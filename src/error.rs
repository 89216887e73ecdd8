//! What is wrong with an input, where, and how to mend it.

use std::fmt;
use std::path::Path;

/// More than this would scroll the first ones off a screen.
const MOST_SHOWN: usize = 50;
const LONGEST_QUOTE: usize = 100;

/// One fault or warning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    message: String,
    file: String,
    place: String,
    excerpt: String,
    fix: String,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    /// Names the file, unless a reader nearer the fault already has.
    pub fn in_file(mut self, file: &Path) -> Self {
        if self.file.is_empty() {
            self.file = file.display().to_string();
        }
        self
    }

    /// Names the place in the file, such as `line 4`.
    pub fn at(self, place: impl Into<String>) -> Self {
        Self { place: place.into(), ..self }
    }

    /// Shows the text at fault.
    pub fn showing(self, excerpt: &str) -> Self {
        Self { excerpt: shortened(excerpt.trim()), ..self }
    }

    pub fn fix(self, fix: impl Into<String>) -> Self {
        Self { fix: fix.into(), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let place: Vec<&str> = [&*self.file, &*self.place].into_iter().filter(|part| !part.is_empty()).collect();
        write!(out, "{}", self.message)?;
        for (lead, text) in [("--> ", &place.join(", ")), ("  | ", &self.excerpt), ("fix: ", &self.fix)] {
            if !text.is_empty() {
                write!(out, "\n  {lead}{text}")?;
            }
        }
        Ok(())
    }
}

/// Why a job could not be done. Its text lists every fault found, each with its place and fix.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", listed("error", .0))]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// Fails if there is any fault.
    pub(crate) fn unless_empty(faults: Vec<Diagnostic>) -> Result<()> {
        if faults.is_empty() { Ok(()) } else { Err(Self(faults)) }
    }

    pub(crate) fn into_faults(self) -> Vec<Diagnostic> {
        self.0
    }

    pub(crate) fn in_file(self, file: &Path) -> Self {
        Self(self.0.into_iter().map(|fault| fault.in_file(file)).collect())
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self(vec![fault])
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Diagnostics one under another, each led by `label`.
pub(crate) fn listed(label: &str, diagnostics: &[Diagnostic]) -> String {
    let mut lines: Vec<String> = diagnostics.iter().take(MOST_SHOWN).map(|each| format!("{label}: {each}")).collect();
    if diagnostics.len() > MOST_SHOWN {
        lines.push(format!("... and {} more", diagnostics.len() - MOST_SHOWN));
    }
    lines.join("\n")
}

/// A user's text in quotes, short and safe to print on a terminal.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(LONGEST_QUOTE).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LONGEST_QUOTE).is_some() {
        short.push_str("...");
    }
    short
}

/// The known word most like `word`, if any is close enough to be what was meant.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const CLOSE_ENOUGH: f64 = 0.7;
    let word = shortened(word).to_lowercase();
    known
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&word, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness >= CLOSE_ENOUGH)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// A fix that offers the nearest known word, or else lists a few.
pub(crate) fn choose_from<'a>(word: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    const MOST_LISTED: usize = 14;
    if let Some(near) = nearest(word, known.clone()) {
        return format!("did you mean {}?", quoted(near));
    }
    let some: Vec<String> = known.into_iter().take(MOST_LISTED).map(quoted).collect();
    if some.is_empty() { "there is none to choose from".into() } else { format!("use one of {}", some.join(", ")) }
}
