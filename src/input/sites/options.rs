//! What the user says about how a list is to be read.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::geodesy::{Crs, Position};
use crate::input::header::Heading;
use crate::input::value::number::DecimalMark;
use crate::model::{Role, Settings};
use crate::wording::Voice;

/// What the user says about a file, where it does not speak for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ListOptions {
    /// For rows that name none.
    pub role: Option<Role>,
    /// A programme's own words, each with its role.
    pub roles: Vec<(String, Role)>,
    pub crs: Option<Crs>,
    pub sheet: Option<String>,
    pub encoding: Option<String>,
    pub decimal: Option<DecimalMark>,
    /// A field, and the header or number of its column.
    pub columns: Vec<(String, String)>,
    /// A column, and the values that a wanted row has there.
    pub filter: Vec<(String, Vec<String>)>,
    /// By a row's number, the cells that a planner has typed in the place of its own. With none, the row is left out.
    pub mends: BTreeMap<usize, Vec<String>>,
    pub needed: NeededColumns,
    /// It gives its year to a date that has none.
    pub season: Option<crate::model::Window>,
    /// Where the list is added to a season: its sites, by the keys of their names. A row for one needs no position.
    pub known: Arc<HashMap<String, Position>>,
    /// The file is not on the disk, so no other part of it is looked for there.
    pub is_held: bool,
    /// Set while a setting is being tried. Only the first rows are then read, and no advice is made.
    pub is_trial: bool,
    /// On the page, advice speaks of the form.
    pub voice: Voice,
}

/// The columns that some key of a scenario depends on. Any other that cannot be read gets only a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NeededColumns {
    ground_time: bool,
    pub priority: bool,
}

impl NeededColumns {
    pub fn of(settings: &Settings) -> Self {
        let fleet = || settings.fleet.iter();
        Self {
            ground_time: settings.ground_hours.is_some()
                || fleet().any(|aircraft| aircraft.max_duty_hours.is_some()),
            priority: fleet().any(|aircraft| aircraft.season_hours.is_some()),
        }
    }

    pub(super) fn has(self, heading: Heading) -> bool {
        match heading {
            Heading::GroundTime(_) => self.ground_time,
            Heading::Priority => self.priority,
            _ => true,
        }
    }
}
