//! Edits to a draft's aircraft.

use jiff::civil::Date;
use toml::Table;

use super::contents::{Draft, DraftAircraft, free_name};
use crate::error::{Diagnostic, Result, quoted};
use crate::input::STARTERS;
use crate::keys::{ENDS_AT, MOVES_TO, SEASON_HOURS, UNTIL};
use crate::model::{Scenario, name_key};
use crate::page::form::text_of;
use crate::page::wording::nothing;
use crate::wording::naming;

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
    pub fn aircraft(&mut self, name: &str) -> Result<&mut DraftAircraft> {
        Ok(self
            .fleet
            .iter_mut()
            .find(|aircraft| name_key(aircraft.name()) == name_key(name))
            .ok_or_else(nothing)?)
    }

    pub fn switch_aircraft(&mut self, name: &str, is_on: bool) -> Result<()> {
        self.aircraft(name)?.is_on = is_on;
        if !is_on
            && self
                .log
                .iter()
                .any(|row| row.get("Aircraft").is_some_and(|own| own == name))
        {
            let fault = Diagnostic::new(format!(
                "{} has flights in the log, which must stay",
                quoted(name)
            ));
            return Err(fault
                .fix(naming!(
                    "if it will fly no more, set its {} to 0",
                    SEASON_HOURS
                ))
                .into());
        }
        Ok(())
    }

    pub fn remove_aircraft(&mut self, name: &str) -> Result<()> {
        if self.aircraft(name).is_ok() {
            self.switch_aircraft(name, false)?;
            self.fleet
                .retain(|aircraft| name_key(aircraft.name()) != name_key(name));
        }
        Ok(())
    }

    pub fn add_starter(&mut self, word: &str, name: &str) {
        for aircraft in Self::new(starter_table(word), [].into_iter()).fleet {
            self.add_aircraft(aircraft, name);
        }
    }

    /// If one has that `name` already, this has been done.
    pub fn add_aircraft(&mut self, mut aircraft: DraftAircraft, name: &str) {
        if self.aircraft(name).is_err() {
            aircraft.figures.insert("name".into(), name.into());
            self.fleet.push(aircraft);
        }
    }

    /// A name for one more aircraft.
    pub fn name_like(&self, wanted: &str) -> String {
        free_name(wanted, |name| {
            self.fleet
                .iter()
                .any(|other| name_key(other.name()) == name_key(name))
        })
    }

    /// Makes the season's last day the last of each aircraft whose own is later, or not given.
    pub fn hold_to(&mut self, end: Date) {
        for aircraft in &mut self.fleet {
            let own = aircraft
                .figures
                .get(UNTIL.name)
                .and_then(|until| text_of(until).parse().ok());
            aircraft.figures.insert(
                UNTIL.name.into(),
                own.map_or(end, |own| end.min(own)).to_string().into(),
            );
        }
    }

    /// With the caches, the aircraft and the lists of bases of `scenario`, which is a variant of its own.
    pub fn like(mut self, scenario: &Scenario) -> Result<Self> {
        let own = self.season()?.scenario;
        for site in scenario
            .fuel_sites()
            .filter(|site| scenario.is_open(site) != own.cache_called(&site.name).is_some())
        {
            self.switch(&site.name, scenario.is_open(site))?;
        }
        for aircraft in &mut self.fleet {
            let [before, after] = [&own, scenario].map(|scenario| {
                scenario
                    .aircraft_called(aircraft.name())
                    .map(|index| (scenario, scenario.aircraft(index)))
            });
            aircraft.is_on = after.is_some();
            let Some(((_, before), (scenario, after))) = before.zip(after) else {
                continue;
            };
            if before.moves_to != after.moves_to {
                aircraft.figures.insert(
                    MOVES_TO.name.into(),
                    Vec::from_iter(
                        after
                            .moves_to
                            .iter()
                            .map(|base| scenario.base_name(base).clone()),
                    )
                    .into(),
                );
            }
            if before.ends_at.is_some() && after.ends_at.is_none() {
                aircraft.figures.remove(ENDS_AT.name);
            }
        }
        Ok(self)
    }

    /// Keeps its flights in the log and the locks, under its new name.
    pub fn rename_aircraft(&mut self, old: &str, new: &str) {
        let named = self.flight_rows().filter_map(|row| row.get_mut("Aircraft"));
        for name in named.filter(|name| name_key(name) == name_key(old)) {
            *name = new.into();
        }
    }
}
