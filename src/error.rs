//! What is wrong with an input, where, and how to mend it.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use crate::wording::{Voice, Wording};

/// More than this would scroll the first ones off a screen.
const MOST_SHOWN: usize = 50;
const LONGEST_QUOTE: usize = 100;

/// One fault or warning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    message: Wording,
    file: Box<str>,
    place: Box<str>,
    excerpt: String,
    fix: Wording,
    /// The key of the scenario that it is about.
    key: Option<&'static str>,
    /// What it has in common with others that differ in wording.
    kind: Option<&'static str>,
}

impl Diagnostic {
    pub fn new(message: impl Into<Wording>) -> Self {
        Self {
            message: message.into(),
            ..Self::default()
        }
    }

    /// Another message about the same place.
    pub fn saying(&self, message: impl Into<Wording>) -> Self {
        Self {
            message: message.into(),
            ..self.clone()
        }
    }

    /// With the file, the place and the excerpt of `other`.
    pub fn placed_as(self, other: &Self) -> Self {
        Self {
            message: self.message,
            fix: self.fix,
            kind: self.kind,
            key: self.key,
            ..other.clone()
        }
    }

    /// Its file and place, such as `log.csv, line 4`.
    pub fn whereabouts(&self) -> String {
        format!("{}, {}", self.file, self.place)
    }

    /// The same, with `words` before its message.
    pub fn led_by(self, words: &str) -> Self {
        Self {
            message: Wording::by(|voice| format!("{words}{}", self.message.in_voice(voice))),
            ..self
        }
    }

    /// The message and its fix, for the page, which shows it beside what it is about.
    pub fn in_brief(&self) -> String {
        match [&self.message, &self.fix].map(|text| text.in_voice(Voice::Page)) {
            [message, ""] => message.into(),
            [message, fix] => format!("{message}: {fix}"),
        }
    }

    /// The same as a sentence.
    pub fn in_sentence(&self) -> String {
        format!("{}.", capitalised(self.in_brief().trim_end_matches('.'))).replace("?.", "?")
    }

    /// With the place too, but not the file.
    pub fn without_file(&self) -> String {
        if self.place.is_empty() {
            self.in_brief()
        } else {
            format!("{}, {}", self.place, self.in_brief())
        }
    }

    /// The number that ends its place, such as a line's or a row's.
    pub fn row(&self) -> Option<usize> {
        self.place.rsplit(' ').next()?.parse().ok()
    }

    pub fn is_in(&self, file: &str) -> bool {
        &*self.file == file
    }

    pub fn key(&self) -> Option<&str> {
        self.key
    }

    pub fn about_key(self, key: &'static str) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }

    /// Names the file, unless a reader nearer the fault already has.
    pub fn in_file(mut self, file: &Path) -> Self {
        if self.file.is_empty() {
            self.file = file.display().to_string().into();
        }
        self
    }

    /// Names the place in the file, such as `line 4`.
    pub fn at(self, place: impl Into<String>) -> Self {
        Self {
            place: place.into().into(),
            ..self
        }
    }

    /// Shows the text at fault.
    pub fn showing(self, excerpt: &str) -> Self {
        Self {
            excerpt: shortened(excerpt.trim()),
            ..self
        }
    }

    /// Lets it be grouped with other warnings of that kind. One about a position or fuel is never given a kind.
    pub fn of_kind(self, kind: &'static str) -> Self {
        Self {
            kind: Some(kind),
            ..self
        }
    }

    pub fn fix(self, fix: impl Into<Wording>) -> Self {
        Self {
            fix: fix.into(),
            ..self
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let place: Vec<&str> = [&*self.file, &*self.place]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        write!(out, "{}", self.message.in_voice(Voice::Files))?;
        for (lead, text) in [
            ("--> ", place.join(", ").as_str()),
            ("  | ", &self.excerpt),
            ("fix: ", self.fix.in_voice(Voice::Files)),
        ] {
            if !text.is_empty() {
                write!(out, "\n  {lead}{text}")?;
            }
        }
        Ok(())
    }
}

/// Why a job could not be done. Its text lists every fault found, each with its place and fix.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", listed(.0))]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// Fails if there is any fault.
    pub(crate) fn unless_empty(faults: Vec<Diagnostic>) -> Result<()> {
        if faults.is_empty() {
            Ok(())
        } else {
            Err(Self(faults))
        }
    }

    pub(crate) fn into_faults(self) -> Vec<Diagnostic> {
        self.0
    }

    pub(crate) fn in_file(self, file: &Path) -> Self {
        Self(
            self.0
                .into_iter()
                .map(|fault| fault.in_file(file))
                .collect(),
        )
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self(vec![fault])
    }
}

impl FromIterator<Diagnostic> for Error {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(faults: I) -> Self {
        Self(faults.into_iter().collect())
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(fault: Diagnostic) -> Self {
        vec![fault]
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Makes one warning of each run of like ones in a file. It keeps every place, and the first few excerpts.
pub(crate) fn grouped_warnings(warnings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    const MOST_EXCERPTS: usize = 6;
    let (mut groups, mut index) = (Vec::<Vec<Diagnostic>>::new(), HashMap::new());
    for warning in warnings {
        let key = (
            warning.file.clone(),
            warning.kind.map_or_else(
                || warning.message.in_voice(Voice::Files).into(),
                String::from,
            ),
        );
        let at = *index.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(warning);
    }
    let merge = |mut group: Vec<Diagnostic>| {
        group.dedup();
        let more = group.len() - 1;
        let excerpts: Vec<&str> = group
            .iter()
            .map(|it| &*it.excerpt)
            .filter(|it| !it.is_empty())
            .collect();
        let rest = (excerpts.len() > MOST_EXCERPTS).then_some("...");
        let excerpt = excerpts
            .into_iter()
            .take(MOST_EXCERPTS)
            .chain(rest)
            .collect::<Vec<_>>()
            .join("\n    | ");
        let place = in_runs(group.iter().map(|it| &*it.place)).into();
        let first = group.swap_remove(0);
        let message = if more > 0 {
            Wording::by(|voice| {
                format!(
                    "{} (and {more} more like it)",
                    first.message.in_voice(voice)
                )
            })
        } else {
            first.message
        };
        Diagnostic {
            message,
            place,
            excerpt,
            ..first
        }
    };
    groups.into_iter().map(merge).collect()
}

/// `line 2`, `line 3`, `line 4` and `line 9` as `line 2 to 4, 9`.
fn in_runs<'a>(places: impl Iterator<Item = &'a str>) -> String {
    let split = |place: &'a str| {
        let stem = place.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, &place[stem.len()..])
    };
    let places: Vec<(&str, &str)> = places
        .filter(|place| !place.is_empty())
        .map(split)
        .collect();
    let follows = |a: &(&str, &str), b: &(&str, &str)| {
        a.0 == b.0
            && a.1
                .parse::<u64>()
                .is_ok_and(|number| b.1.parse() == Ok(number + 1))
    };
    let mut stem = None;
    let runs = places.chunk_by(follows).map(|run| {
        let ((own, first), (_, last)) = (run[0], run[run.len() - 1]);
        let lead = if stem.replace(own) == Some(own) && !first.is_empty() {
            ""
        } else {
            own
        };
        if run.len() > 1 {
            format!("{lead}{first} to {last}")
        } else {
            format!("{lead}{first}")
        }
    });
    runs.collect::<Vec<_>>().join(", ")
}

fn listed(diagnostics: &[Diagnostic]) -> String {
    let mut lines: Vec<String> = diagnostics
        .iter()
        .take(MOST_SHOWN)
        .map(|each| format!("error: {each}"))
        .collect();
    if diagnostics.len() > MOST_SHOWN {
        lines.push(format!("... and {} more", diagnostics.len() - MOST_SHOWN));
    }
    lines.join("\n")
}

/// A user's text in quotes, short and safe to print on a terminal.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// `A`, `A and B`, `A, B and C`, or the first `most` and how many more.
pub(crate) fn in_prose(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > most.saturating_add(1) {
        let more = items.split_off(most).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// An argument as it is typed. Double quotes work in every shell, but leave some characters live in most.
pub(crate) fn for_shell(text: &str) -> String {
    if text.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

fn shortened(text: &str) -> String {
    let mut short: String = text
        .chars()
        .take(LONGEST_QUOTE)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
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
        .map(|candidate| {
            (
                strsim::jaro_winkler(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(likeness, _)| *likeness >= CLOSE_ENOUGH)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// A fix that offers the nearest known word, or else lists a few.
pub(crate) fn choose_from<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
) -> String {
    const MOST_LISTED: usize = 14;
    if let Some(near) = nearest(word, known.clone()) {
        return format!("did you mean {}?", quoted(near));
    }
    let some: Vec<String> = known.into_iter().take(MOST_LISTED).map(quoted).collect();
    if some.is_empty() {
        "there is none to choose from".into()
    } else {
        format!("use one of {}", some.join(", "))
    }
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
