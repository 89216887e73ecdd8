//! ForeFlight's `user_waypoints.csv`.

use std::collections::HashSet;

use super::{Cell, Made, Sheet};
use crate::model::Site;
use crate::plan::Plan;
use crate::units::counted;

const SHORTEST_NAME: usize = 3;
/// Short enough to read on a chart and to type into a route.
const LONGEST_NAME: usize = 10;

pub(super) fn write(plan: &Plan, fingerprint: &str) -> Made<Vec<u8>> {
    let mut taken = HashSet::new();
    let row = |site: &Site| {
        let cache = plan.caches().iter().find(|cache| *cache.site == *site && cache.drums_needed > 0);
        let role = cache.map_or(site.role.word().into(), |cache| counted(cache.drums_needed, "drum"));
        let description = format!("{} ({role}). Planning aid {fingerprint}", site.name);
        let [lat, lon] = [site.position.lat(), site.position.lon()].map(Cell::Exact);
        vec![short_name(&site.name, &mut taken).into(), description.into(), lat, lon]
    };
    Sheet::new("", ["WAYPOINT_NAME", "Waypoint description", "Lat", "Lon"], plan.scenario.sites().map(row)).to_csv()
}

/// Capitals and digits with at least one letter first, and unlike any in `taken`.
fn short_name(name: &str, taken: &mut HashSet<String>) -> String {
    let mut stem: String = name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_uppercase();
    if stem.len() < SHORTEST_NAME || stem.starts_with(|first: char| first.is_ascii_digit()) {
        stem = format!("WPT{stem}");
    }
    // A closing number is often all that tells two sites apart, so it is the last thing to be cut.
    let letters = stem.trim_end_matches(|last: char| last.is_ascii_digit());
    let number = &stem[letters.len().max(stem.len().saturating_sub(LONGEST_NAME - SHORTEST_NAME))..];
    let ending_in =
        |end: &str| format!("{}{end}", &letters[..letters.len().min(LONGEST_NAME.saturating_sub(end.len()))]);
    let mut names = std::iter::once(ending_in(number)).chain((2..).map(|count: u32| ending_in(&format!("_{count}"))));
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_short_unique_and_keep_their_numbers() {
        let names =
            ["South 200", "Schwerdtfeger AWS", "Schwerdtfeger Camp", "Traverse marker 117", "r1", "南極", "88 South"];
        let mut taken = HashSet::new();
        assert_eq!(
            names.map(|name| short_name(name, &mut taken)),
            ["SOUTH200", "SCHWERDTFE", "SCHWERDT_2", "TRAVERS117", "WPTR1", "WPT", "WPT88SOUTH"]
        );
    }
}
