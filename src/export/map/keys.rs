//! The legend: a line for each look that shows, in the colours in which it shows.

use super::{Cartographer, Feature, Folder, Key, Look, Style};

/// More than this cannot be told apart in a swatch.
const MOST_COLOURS: usize = 3;

const MEANINGS: [(Look, &str); 22] = [
    (Look::Home, "Home base"),
    (Look::Suggestion, "Suggested cache"),
    (Look::BestCandidate, "Best candidate"),
    (Look::UsefulCandidate, "Candidate that helps"),
    (Look::Candidate, "Candidate cache"),
    (Look::Cache, "Fuel cache, with the drums needed"),
    (Look::Station, "Station with bulk fuel"),
    (Look::UnusedCache, "Cache not used"),
    (Look::Research, "Site to come"),
    (Look::Camp, "Camp"),
    (Look::Visited, "Site done"),
    (Look::Unreachable, "Site missed"),
    (Look::Route, "Research flight"),
    (Look::ChangedRoute, "Flight that changes"),
    (Look::UnchangedRoute, "Flight that does not change"),
    (Look::CargoRoute, "Cargo flights"),
    (Look::StockingRoute, "Stocking flights"),
    (Look::Move, "Move to another base"),
    (Look::NoWayBack, "Leg with no way back"),
    (Look::Fault, "Leg that cannot be flown"),
    (Look::Range, "Range, there and back"),
    (Look::StockingRange, "Stocking range"),
];

impl Cartographer<'_> {
    /// After the keys of a savings map, which come `first`, only the least plain are given.
    pub(super) fn legend(&self, layers: &Folder, first: Vec<Key>) -> Vec<Key> {
        let mut shown = layers.shown();
        shown.retain(|feature| feature.kind != "direction");
        let is_brief = !first.is_empty();
        let of_looks = MEANINGS
            .into_iter()
            .filter(|(look, _)| {
                !is_brief
                    || matches!(
                        look,
                        Look::Suggestion
                            | Look::Unreachable
                            | Look::ChangedRoute
                            | Look::StockingRange
                    )
            })
            .map(|(look, text)| Key {
                styles: styles_of(&shown, look),
                text: text.into(),
            });
        let of_aircraft = self.fleet.iter().map(|(name, colour)| {
            let flies = shown.iter().any(|feature| {
                feature
                    .figures
                    .iter()
                    .any(|(key, value)| *key == "aircraft" && value == name)
            });
            Key {
                styles: Vec::from_iter(flies.then_some(Look::Route.tinted(Some(*colour)))),
                text: name.clone(),
            }
        });
        first
            .into_iter()
            .chain(of_aircraft)
            .chain(of_looks)
            .filter(|key| !key.styles.is_empty())
            .collect()
    }
}

/// The commonest first.
fn styles_of(shown: &[&Feature], look: Look) -> Vec<Style> {
    let mut styles: Vec<Style> = shown
        .iter()
        .map(|feature| feature.style)
        .filter(|style| style.look == look)
        .collect();
    styles.sort_unstable();
    let mut alike: Vec<&[Style]> = styles.chunk_by(|a, b| a == b).collect();
    alike.sort_by_key(|same| std::cmp::Reverse(same.len()));
    alike
        .into_iter()
        .take(MOST_COLOURS)
        .map(|same| same[0])
        .collect()
}
