//! A named place and its part in the season.

use std::cmp::Ordering;

use super::{CampLoads, SiteDates};
use crate::geodesy::Position;
use crate::units::Mass;

/// What a site is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The base, with unlimited fuel.
    Home,
    /// A place where drums are kept.
    Cache,
    /// A place with bulk fuel, which needs no stocking.
    Station,
    /// A possible cache, used only when asked for.
    Candidate,
    /// A place to visit.
    Research,
}

impl Role {
    pub(crate) const ALL: [Self; 5] = [
        Self::Home,
        Self::Research,
        Self::Cache,
        Self::Candidate,
        Self::Station,
    ];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Home => "home",
            Self::Cache => "cache",
            Self::Station => "station",
            Self::Candidate => "candidate",
            Self::Research => "research",
        }
    }
}

/// One row of a site list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// Its name, unique in the scenario.
    pub name: String,
    /// What it is for.
    pub role: Role,
    /// Where it is.
    pub position: Position,
    pub(crate) payload: Option<Mass>,
    pub(crate) return_payload: Option<Mass>,
    /// Empty unless it is a camp.
    pub(crate) camp: CampLoads,
    /// It is a camp that has had a put-in flight, so people are there.
    pub(crate) is_occupied: bool,
    pub(crate) visits: u32,
    pub(crate) stock_drums: u64,
    /// Fuel left in an opened drum, on top of the full ones.
    pub(crate) open_drum: Mass,
    pub(crate) empty_drums: u64,
    pub(crate) notes: String,
    pub(crate) ground_hours: Option<f64>,
    /// Only points of one team share a flight. In lower case, as is the surface.
    pub(crate) team: String,
    pub(crate) surface: String,
    /// 1 is first, and `None` comes after every number.
    pub(crate) priority: Option<u32>,
    /// The name of the base that a flight must leave, to serve it.
    pub(crate) supply_base: Option<String>,
    pub(crate) dates: SiteDates,
}

impl Site {
    pub(crate) fn new(name: impl Into<String>, role: Role, position: Position) -> Self {
        Self {
            name: name.into(),
            role,
            position,
            payload: None,
            return_payload: None,
            camp: CampLoads::default(),
            is_occupied: false,
            empty_drums: 0,
            visits: 1,
            stock_drums: 0,
            open_drum: Mass::ZERO,
            notes: String::new(),
            ground_hours: None,
            team: String::new(),
            surface: String::new(),
            priority: None,
            supply_base: None,
            dates: SiteDates::default(),
        }
    }

    pub(crate) fn surface(&self) -> &str {
        if self.surface.is_empty() {
            "snow"
        } else {
            &self.surface
        }
    }

    /// Whether it has any amount of fuel and drums.
    pub(crate) fn has_bulk_fuel(&self) -> bool {
        matches!(self.role, Role::Home | Role::Station)
    }

    /// Sorts the first priority first, and a camp with people in it before that.
    pub(crate) fn urgency(&self) -> u32 {
        if self.is_occupied {
            0
        } else {
            self.priority.unwrap_or(u32::MAX)
        }
    }
}

/// What is on board on the way to a point, and on the way back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Payloads {
    pub out: Mass,
    pub back: Mass,
}

/// Names that differ only in case or spacing name the same site.
pub(crate) fn name_key(name: &str) -> String {
    name.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}

/// Alphabetical, with a closing number in numeric order: `r2` before `r10`.
pub(crate) fn name_order(a: &str, b: &str) -> Ordering {
    fn parts(name: &str) -> (impl Iterator<Item = char>, usize) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (
            stem.chars().flat_map(char::to_lowercase),
            name.len() - stem.len(),
        )
    }
    let ((a_stem, a_digits), (b_stem, b_digits)) = (parts(a), parts(b));
    a_stem
        .cmp(b_stem)
        .then(a_digits.cmp(&b_digits))
        .then(a.cmp(b))
}
