//! Roles by their usual words.

use super::words;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::model::Role;

/// Words that say nothing about a role by themselves.
const FILLERS: [&str; 11] = [
    "fuel", "site", "point", "location", "existing", "current", "field", "main", "my", "of", "the",
];

/// The role that a cell names.
pub(in crate::input) fn role_named(text: &str) -> Option<Role> {
    let words = words(text);
    let telling = words
        .iter()
        .map(|word| word.strip_suffix('s').unwrap_or(word));
    let telling: Vec<&str> = telling
        .filter(|word| !FILLERS.contains(word) && word.parse::<u32>().is_err())
        .collect();
    Some(match telling[..] {
        ["home" | "base" | "hub" | "hq"] | ["home", "base"] => Role::Home,
        ["cache" | "depot" | "dépôt" | "dump"] => Role::Cache,
        ["station" | "bulk"] | ["bulk", "station"] => Role::Station,
        ["candidate" | "proposed" | "potential" | "possible" | "suggested"]
        | [
            "candidate" | "proposed" | "potential" | "possible" | "suggested" | "new",
            "cache" | "depot",
        ] => Role::Candidate,
        [
            "research" | "science" | "study" | "survey" | "sample" | "sampling" | "target"
            | "destination" | "visit",
        ] => Role::Research,
        [] if words
            .iter()
            .any(|word| matches!(word.trim_end_matches('s'), "site" | "point"))
            && !words.iter().any(|word| word == "fuel") =>
        {
            Role::Research
        }
        _ => return None,
    })
}

/// The role that a setting names.
pub(crate) fn parse_role(word: &str) -> Result<Role, Diagnostic> {
    role_named(word).ok_or_else(|| {
        Diagnostic::new(format!("{} is not a role", quoted(word)))
            .fix(choose_from(word, Role::ALL.map(Role::word)))
    })
}

/// Whether the words leave no doubt that a station has fuel.
pub(in crate::input) fn says_fuel(text: &str) -> bool {
    words(text)
        .iter()
        .any(|word| word == "fuel" || word == "bulk")
}

/// The role that a folder or a section title gives to what is under it.
///
/// "Stations" is more often weather stations than fuel, and fuel that is not there strands a crew,
/// so only "fuel stations" or "bulk fuel" will do. "Sites" could be anything.
pub(in crate::input) fn role_of_heading(text: &str) -> Option<Role> {
    role_named(text).filter(|role| match role {
        Role::Station => says_fuel(text),
        Role::Research => words(text)
            .iter()
            .any(|word| !FILLERS.contains(&word.trim_end_matches('s'))),
        _ => true,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles_go_by_their_usual_words() {
        let roles = [
            "BASE",
            "Fuel depot",
            "proposed",
            "Science site",
            "station",
            "camp",
        ]
        .map(role_named);
        let expected = [
            Role::Home,
            Role::Cache,
            Role::Candidate,
            Role::Research,
            Role::Station,
        ]
        .map(Some);
        assert_eq!((&roles[..5], roles[5]), (&expected[..], None));
    }

    #[test]
    fn a_heading_never_makes_bulk_fuel_by_accident() {
        assert_eq!(
            ["Stations", "Weather stations", "Sites"].map(role_of_heading),
            [None; 3]
        );
        assert_eq!(role_of_heading("Fuel stations 2026"), Some(Role::Station));
    }
}
