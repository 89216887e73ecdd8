//! Flights as plain text, short enough for a satellite phone's mail.

use super::{Edition, Made};

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let card = edition
        .reporter
        .sheet(edition.subject.plan(), edition.team.as_ref());
    let mut lines = vec![card.title, card.subtitle, edition.notice()];
    lines.extend(card.warnings);
    for table in card.tables {
        lines.extend([String::new(), table.title.to_uppercase()]);
        for mut row in table.rows {
            row.retain(|cell| !cell.is_empty());
            lines.push(row.join(" | "));
        }
    }
    lines.extend(card.notes);
    // A phone may show nothing of an arrow. People's names stay as they are.
    Ok((lines.join("\r\n").replace('→', ">") + "\r\n").into_bytes())
}

/// Words that are safe in a file's name on any system.
pub(crate) fn slug(label: &str) -> String {
    const LONGEST: usize = 60;
    let lower = label.to_lowercase().replace('\'', "");
    let words: Vec<&str> = lower
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    words.join("-").chars().take(LONGEST).collect()
}
