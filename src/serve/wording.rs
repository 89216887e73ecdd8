//! Messages in the page's terms: labels in the place of keys, and no flags or files.

use serde_json::{Value, json};

use super::form::{AIRCRAFT, Field, SETTINGS, SITE};
use crate::error::{Diagnostic, Error};
use crate::input::saved::{LOCKS, LOG};

const MOST_FAULTS: usize = 20;

/// What the commands say, and what the page says instead.
const PHRASES: [(&str, &str); 17] = [
    (
        "Run `fuelcache init` and put in",
        "Press Edit beside its name, and put in",
    ),
    (
        "add some with --candidates FILE",
        "give some sites the role candidate",
    ),
    (
        "use --within or --avoid",
        "add an area to avoid or to stay within",
    ),
    (": a longer --time-limit may find better sites", ""),
    ("bring it into use with --with", "switch on"),
    ("with a --flown of its own", "by dropping it on the page"),
    (", which only --flown reads", ""),
    ("; -o plan.json has the plan", ""),
    (
        "add fuel_density = \"0.8 kg/L\" at the top",
        "fill in Fuel density under Settings",
    ),
    (
        "add max_duty_time = \"13 h\" under [aircraft]",
        "fill in an aircraft's Duty day",
    ),
    ("[season] counts", "the dates count"),
    ("each [[aircraft]] a `name`", "each aircraft a name"),
    ("with `crs` (or --crs)", "under Coordinate system"),
    ("in a column headed ", "under "),
    ("to a column headed ", "to "),
    (" (or _kg)", ""),
    (
        "; for a site list, `decimal = \".\"` or `\",\"` (or --decimal) settles it too",
        "",
    ),
];

fn all_fields() -> impl Iterator<Item = &'static Field> {
    SETTINGS.iter().chain(AIRCRAFT).chain(SITE)
}

/// Keys of one word are left, since they read as the words that they are.
pub(super) fn plain(text: &str) -> String {
    if !text.contains(['_', '`', '[']) && !text.contains("--") {
        return text.into();
    }
    let text = PHRASES
        .iter()
        .fold(text.to_owned(), |text, (said, instead)| {
            text.replace(said, instead)
        });
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let labelled = text
        .split_inclusive(|letter| !is_in_word(letter))
        .map(|piece| {
            let word = piece.trim_end_matches(|letter| !is_in_word(letter));
            all_fields()
                .find(|field| word.contains('_') && field.key == word)
                .map_or(piece.into(), |field| {
                    piece.replace(word, &format!("“{}”", field.label))
                })
        });
    labelled
        .collect::<String>()
        .replace("\"“", "“")
        .replace("”\"", "”")
        .replace('`', "")
}

/// Rewords every sentence of a view, but none of the names and markup that the page works by.
pub(super) fn reword(view: &mut Value) {
    match view {
        Value::String(text) => *text = plain(text),
        Value::Array(items) => items.iter_mut().for_each(reword),
        Value::Object(fields) => fields
            .iter_mut()
            .filter(|(name, _)| !["svg", "sites", "title"].contains(&name.as_str()))
            .for_each(|(_, value)| reword(value)),
        _ => {}
    }
}

pub(super) fn in_words(fault: &Diagnostic) -> String {
    let part = [(LOG, "In the log: "), (LOCKS, "In the locked flights: ")]
        .into_iter()
        .find(|(file, _)| fault.is_in(file));
    let text = plain(&fault.in_brief());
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
pub(super) fn faults(error: Error, fields: &[Field]) -> Value {
    let describe = |fault: &Diagnostic| {
        let said = fault.in_brief();
        let missing = fields
            .iter()
            .find(|field| said.starts_with(&format!("`{}` is missing", field.key)));
        let field = missing.or_else(|| fields.iter().find(|field| fault.key() == Some(field.key)));
        let text = match field {
            Some(field) if missing.is_some() => format!("{} must be filled in.", field.label),
            Some(field) => led_by_label(field, &said),
            None => in_words(fault),
        };
        json!({ "field": field.map(|field| field.key), "text": text })
    };
    error
        .into_faults()
        .iter()
        .take(MOST_FAULTS)
        .map(describe)
        .collect()
}

/// A message about one field names it at the start, and nowhere else.
fn led_by_label(field: &Field, said: &str) -> String {
    let key = field.key;
    let rest = said
        .strip_prefix(&format!("{key} "))
        .map_or_else(|| format!(": {said}"), |rest| format!(" {rest}"));
    let rest = rest
        .replace(&format!("{key} = "), "")
        .replace(&format!("lower {key},"), "lower it,");
    let text = in_words(&Diagnostic::new(format!("{}{rest}", field.label)));
    text.replace(&format!("“{}”", field.label), "it")
}
