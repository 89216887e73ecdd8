//! A draft from a season's files, and back.

use std::sync::Arc;

use toml::{Table, Value};

use super::contents::{Area, Draft, DraftAircraft};
use super::flights;
use crate::error::{Diagnostic, Result};
use crate::export::{rows_as_csv, scenario_table, site_rows};
use crate::input::saved::{LOCKS, LOG, PACK, PLAN, PackSettings, SCENARIO, Saved};
use crate::input::{self, Extras};
use crate::model::{HeldFile, Itinerary, Role, Scenario, Site};
use crate::units::Units;

pub(in crate::page) const SITES: &str = "sites.csv";
const SITE_HEADINGS: [&str; 4] = ["name", "role", "lat", "lon"];

/// What a draft is read as: the rest of its season, and the flights that any plan must have.
#[derive(Clone)]
pub(in crate::page) struct Season {
    pub scenario: Scenario,
    pub locks: Vec<Itinerary>,
    pub is_fresh: bool,
}

impl Draft {
    pub fn new<'a>(mut top: Table, sites: impl Iterator<Item = &'a Site>) -> Self {
        top.remove("home");
        top.insert("sites".into(), SITES.into());
        let fleet = match top.remove("aircraft") {
            Some(Value::Array(several)) => several,
            one => Vec::from_iter(one),
        };
        let fleet = fleet
            .iter()
            .filter_map(Value::as_table)
            .map(|figures| DraftAircraft {
                figures: figures.clone(),
                is_on: true,
            });
        Self {
            top,
            fleet: fleet.collect(),
            sites: site_rows(sites),
            ..Self::default()
        }
    }

    /// From a scenario and its attachments. With its own `text`, its figures keep the units that they were written in.
    pub fn of(scenario: &Scenario, text: Option<&str>) -> Result<Self> {
        let own = text
            .and_then(|text| text.parse::<Table>().ok())
            .filter(|table| table.contains_key("aircraft"));
        let mut top = own.unwrap_or_else(|| scenario_table(scenario, SITES));
        top.insert("name".into(), scenario.name().into());
        if scenario.settings.units != Units::default() {
            top.insert("units".into(), scenario.settings.units.word().into());
        }
        let mut draft = Self::new(top, scenario.sites());
        for site in scenario
            .fuel_sites()
            .filter(|site| scenario.is_open(site) == (site.role == Role::Candidate))
        {
            draft.switch(&site.name, scenario.is_open(site))?;
        }
        draft.take_flights(scenario)?;
        let attached = &scenario.attachments;
        for (files, is_avoided) in [(&attached.within, false), (&attached.avoid, true)] {
            let name = |file: &HeldFile| {
                file.path
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into()
            };
            draft.areas.extend(files.iter().map(|file| Area {
                name: name(file),
                bytes: Arc::clone(&file.bytes),
                is_avoided,
            }));
        }
        Ok(draft)
    }

    /// All that the commands read of it.
    pub fn files(&self) -> Result<Vec<HeldFile>> {
        let flying = self.fleet.iter().filter(|aircraft| aircraft.is_on);
        let mut whole = self.top.clone();
        whole.insert(
            "aircraft".into(),
            flying
                .map(|aircraft| aircraft.figures.clone())
                .collect::<Vec<_>>()
                .into(),
        );
        let mut files = vec![
            HeldFile::new(SCENARIO, whole.to_string().as_bytes()),
            HeldFile::new(SITES, rows_as_csv(&SITE_HEADINGS, &self.sites)?),
        ];
        for (name, rows) in [(LOG, &self.log), (LOCKS, &self.locks)] {
            if !rows.is_empty() {
                files.push(flights::table(name, rows, name == LOG)?);
            }
        }
        if let Some(rows) = &self.plan {
            files.push(flights::table(PLAN, rows, true)?);
        }
        if self.today.is_some() {
            let settings = PackSettings {
                today: self.today,
                ..PackSettings::default()
            };
            files.push(HeldFile::new(
                PACK,
                toml::to_string(&settings).unwrap_or_default().as_bytes(),
            ));
        }
        files.extend(
            self.areas
                .iter()
                .enumerate()
                .map(|(index, area)| HeldFile::new(area.path(index), Arc::clone(&area.bytes))),
        );
        Ok(files)
    }

    /// Before its log is followed.
    pub fn as_it_opened(&self) -> Result<Scenario> {
        if self.fleet.iter().all(|aircraft| !aircraft.is_on) {
            return Err(Diagnostic::new("no aircraft would be left")
                .fix("add another, or switch one on, first")
                .into());
        }
        let mut scenario = input::load_saved(&Saved::of(self.files()?), &Extras::default())?;
        scenario.today = self.today;
        scenario.check_size().map(|()| scenario)
    }

    pub fn season(&self) -> Result<Season> {
        let mut scenario = self.as_it_opened()?;
        scenario.follow_log(scenario.reporter()?)?;
        if self.plan.is_some() && !self.holds_its_plan() && !scenario.has_gone_as_planned() {
            return Self {
                plan: None,
                ..self.clone()
            }
            .season();
        }
        Ok(Season {
            locks: scenario.read_locks()?,
            is_fresh: self.is_fresh,
            scenario,
        })
    }
}
