//! What a draft holds.

use std::collections::BTreeSet;
use std::sync::Arc;

use toml::{Table, Value};

use crate::export::TextRow;
use crate::input::saved::{AVOID, WITHIN};

/// A file of polygons that limits where a new cache may go.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::page) struct Area {
    pub name: String,
    pub bytes: Arc<[u8]>,
    pub is_avoided: bool,
}

impl Area {
    /// Its path in a saved season, which holds none of the planner's text.
    pub fn path(&self, index: usize) -> String {
        format!(
            "{}/{}",
            if self.is_avoided { AVOID } else { WITHIN },
            index + 1
        )
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::page) struct Draft {
    /// Every key but the aircraft.
    pub top: Table,
    pub fleet: Vec<DraftAircraft>,
    /// As the season opened.
    pub sites: Vec<TextRow>,
    /// A site that is switched off is a candidate. These were stations.
    pub stations: BTreeSet<String>,
    pub log: Vec<TextRow>,
    pub locks: Vec<TextRow>,
    /// The current plan, and whether it has gone out to anyone.
    pub plan: Option<Vec<TextRow>>,
    pub is_sent: bool,
    /// The version of the last field pack that went out.
    pub last_pack: u64,
    /// The next search does not keep to the current plan.
    pub is_fresh: bool,
    /// As the planner set it.
    pub today: Option<jiff::civil::Date>,
    pub areas: Vec<Area>,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::page) struct DraftAircraft {
    /// Its `[aircraft]` table.
    pub figures: Table,
    pub is_on: bool,
}

impl Draft {
    /// It is numbered if its name is taken.
    pub fn add_area(&mut self, area: Area) {
        let name = free_name(&area.name, |name| {
            self.areas.iter().any(|other| other.name == name)
        });
        self.areas.push(Area { name, ..area });
    }
}

/// `wanted`, or else with the first number after it that makes it free.
pub(super) fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted} {number}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

impl DraftAircraft {
    pub fn name(&self) -> &str {
        self.figures
            .get("name")
            .and_then(Value::as_str)
            .unwrap_or("Aircraft")
    }
}
