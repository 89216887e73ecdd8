//! Edits to a draft's aircraft.

use toml::Table;

use super::contents::{Draft, DraftAircraft};
use crate::error::{Diagnostic, Result, quoted};
use crate::input::STARTERS;
use crate::model::name_key;
use crate::page::wording::nothing;

/// The whole scenario of the starter of that `word`, or of the first.
///
/// It has no team, since a list's own payloads may be lighter than any team that is guessed.
pub(in crate::page) fn starter_table(word: &str) -> Table {
    let starter = STARTERS
        .iter()
        .find(|starter| starter.word == word)
        .unwrap_or(&STARTERS[0]);
    let mut table: Table = starter.scenario().parse().unwrap_or_default();
    table.remove("team_payload");
    table
}

impl Draft {
    pub fn aircraft(&mut self, index: usize) -> Result<&mut DraftAircraft> {
        Ok(self.fleet.get_mut(index).ok_or_else(nothing)?)
    }

    pub fn switch_aircraft(&mut self, index: usize, is_on: bool) -> Result<()> {
        let aircraft = self.aircraft(index)?;
        aircraft.is_on = is_on;
        let name = aircraft.name().to_owned();
        if !is_on
            && self
                .log
                .iter()
                .any(|row| row.get("Aircraft") == Some(&name))
        {
            let fault = Diagnostic::new(format!(
                "{} has flights in the log, which must stay",
                quoted(&name)
            ));
            return Err(fault
                .fix("if it will fly no more, set its season_hours to 0")
                .into());
        }
        Ok(())
    }

    pub fn add_starter(&mut self, word: &str) {
        for aircraft in Self::new(starter_table(word), [].into_iter()).fleet {
            self.add_aircraft(aircraft);
        }
    }

    /// It is numbered if its name is taken.
    pub fn add_aircraft(&mut self, mut aircraft: DraftAircraft) {
        let numbered = (2..).map(|number| format!("{} {number}", aircraft.name()));
        let is_free = |name: &String| {
            self.fleet
                .iter()
                .all(|other| name_key(other.name()) != name_key(name))
        };
        let name = std::iter::once(aircraft.name().to_owned())
            .chain(numbered)
            .find(is_free);
        aircraft
            .figures
            .insert("name".into(), name.unwrap_or_default().into());
        self.fleet.push(aircraft);
    }

    /// Keeps its flights in the log and the locks, under its new name.
    pub fn rename_aircraft(&mut self, old: &str, new: &str) {
        let named = self.flight_rows().filter_map(|row| row.get_mut("Aircraft"));
        for name in named.filter(|name| name_key(name) == name_key(old)) {
            *name = new.into();
        }
    }
}
