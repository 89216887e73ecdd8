//! Short names for avionics, the same in every format, and ForeFlight's `user_waypoints.csv`.

use std::collections::{HashMap, HashSet};

use sha2::{Digest, Sha256};

use super::{Cell, Edition, Made, Sheet};
use crate::model::{Scenario, Site};
use crate::plan::Plan;
use crate::units::counted;

/// ForeFlight takes no fewer characters, and Garmin's aircraft units no more.
const SHORTEST: usize = 3;
const LONGEST: usize = 6;

/// Capitals and digits with a letter first. Every site of the list has one, in use or not, and a name that would
/// suit two sites goes to neither. So it never passes from one to another.
pub(crate) struct Idents(HashMap<String, String>);

impl Idents {
    pub fn new(scenario: &Scenario) -> Self {
        let mut sites: Vec<(Vec<String>, &str)> = scenario
            .sites()
            .map(|site| (words(&site.name), site.name.as_str()))
            .collect();
        sites.sort_unstable();
        let in_common = |a: usize, b: usize| {
            sites.get(b).map_or(0, |other| {
                sites[a]
                    .0
                    .iter()
                    .zip(&other.0)
                    .take_while(|(a, b)| a == b)
                    .count()
            })
        };
        let shortened = |at: usize| {
            shorten(
                &sites[at].0,
                in_common(at, at.wrapping_sub(1)).max(in_common(at, at + 1)),
            )
        };
        let wanted: Vec<String> = (0..sites.len()).map(shortened).collect();
        let mut claims: HashMap<&str, usize> = HashMap::new();
        wanted
            .iter()
            .for_each(|ident| *claims.entry(ident).or_default() += 1);
        let mut taken: HashSet<String> = wanted.iter().cloned().collect();
        let settle = |((_, name), ident): (&(Vec<String>, &str), &String)| {
            let marked = |salt: u32| {
                let digest = Sha256::digest(format!("{name}\0{salt}"));
                let mark = digest
                    .iter()
                    .take(LONGEST - SHORTEST)
                    .filter_map(|byte| char::from_digit(u32::from(byte % 36), 36));
                ident[..SHORTEST]
                    .chars()
                    .chain(mark)
                    .collect::<String>()
                    .to_uppercase()
            };
            let own = if claims[ident.as_str()] == 1 {
                Some(ident.clone())
            } else {
                (0..).map(marked).find(|it| taken.insert(it.clone()))
            };
            (name.to_string(), own.unwrap_or_default())
        };
        Self(sites.iter().zip(&wanted).map(settle).collect())
    }

    pub fn of(&self, site: &Site) -> &str {
        self.0.get(&site.name).map_or("", String::as_str)
    }
}

/// In Latin capitals and digits, whatever the script.
pub(super) fn words(text: &str) -> Vec<String> {
    let plain = deunicode::deunicode(text).to_uppercase().replace('\'', "");
    plain
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The first so many words are `shared` with another site, so the rest are what tell the two apart.
fn shorten(words: &[String], shared: usize) -> String {
    let (lead, rest) = words.split_at(if shared < words.len() { shared } else { 0 });
    let (lead, rest) = (lead.concat(), rest.concat());
    let room = LONGEST - usize::from(!lead.is_empty() || !rest.starts_with(char::is_alphabetic));
    // A closing number is often all that tells two sites apart, so it is the last thing to be cut.
    let letters = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &rest[letters.len().max(rest.len().saturating_sub(LONGEST - 1))..];
    let telling = format!(
        "{}{number}",
        &letters[..letters.len().min(room - number.len())]
    );
    let mut ident = format!(
        "{}{telling}",
        &lead[..lead.len().min(LONGEST - telling.len())]
    );
    if !ident.starts_with(char::is_alphabetic) {
        ident = format!("W{}", &ident[ident.len().saturating_sub(LONGEST - 1)..]);
    }
    format!("{ident:X<SHORTEST$}")
}

/// `16 drums`, for a cache that is in use. Some units show only 16 characters of a comment, so this leads it.
pub(super) fn drums_at(plan: &Plan, site: &Site) -> Option<String> {
    Some(counted(
        plan.caches()[plan.scenario.drum_cache(site)?].drums_needed,
        "drum",
    ))
}

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let plan = edition.subject.plan();
    let row = |site: &Site| {
        let about = match drums_at(plan, site) {
            Some(drums) => format!("{drums} needed: {}.", site.name),
            None => format!("{} ({}).", site.name, site.role.word()),
        };
        let description = format!(
            "{} Planning aid {}",
            edition.for_device(&about),
            edition.fingerprint
        );
        let [lat, lon] = [site.position.lat(), site.position.lon()].map(Cell::Exact);
        vec![
            edition.idents().of(site).into(),
            deunicode::deunicode(&description).into(),
            lat,
            lon,
        ]
    };
    Sheet::new(
        "",
        ["WAYPOINT_NAME", "Waypoint description", "Lat", "Lon"],
        plan.scenario.sites().map(row),
    )
    .to_csv()
}
