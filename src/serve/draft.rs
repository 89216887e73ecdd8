//! The season as the planner has edited it: the text of a scenario and a site list.
//!
//! Every edit is read back by the command line's own loader, so it is checked by the same rules, and what is saved is what was planned.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};

use crate::error::{Diagnostic, Result, quoted};
use crate::export::{rows_as_csv, scenario_table, site_rows};
use crate::geodesy::Position;
use crate::input::{self, Extras};
use crate::model::{Role, Scenario, Site, name_key};

const SCENARIO: &str = "scenario.toml";
const SITES: &str = "sites.csv";
/// The cells that the page may type in.
const CELLS: [&str; 5] = [
    "name",
    "payload_lb",
    "return_payload_lb",
    "visits",
    "stock_drums",
];

pub(super) type Row = BTreeMap<String, String>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Draft {
    /// Every key but the aircraft.
    pub top: Table,
    /// Each aircraft, and whether it is switched on.
    pub fleet: Vec<(Table, bool)>,
    pub rows: Vec<Row>,
    /// A site that is switched off is a candidate. These were stations.
    stations: BTreeSet<String>,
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
            .into_iter()
            .filter_map(|aircraft| Some((aircraft.as_table()?.clone(), true)))
            .collect();
        Self {
            top,
            fleet,
            rows: site_rows(sites),
            stations: BTreeSet::new(),
        }
    }

    /// From a scenario's own `text`, so that its figures keep the units that they were written in.
    pub fn of(scenario: &Scenario, text: Option<&str>) -> Self {
        let own = text
            .and_then(|text| text.parse::<Table>().ok())
            .filter(|table| table.contains_key("aircraft"));
        let mut top = own.unwrap_or_else(|| scenario_table(scenario, SITES));
        top.insert("name".into(), scenario.name().into());
        Self::new(top, scenario.sites())
    }

    pub fn sample(scenario: &str, sites: &str) -> Result<Self> {
        Ok(Self::of(
            &load(vec![
                (SCENARIO.into(), scenario.into()),
                (SITES.into(), sites.into()),
            ])?,
            Some(scenario),
        ))
    }

    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let (mut whole, flying) = (
            self.top.clone(),
            self.fleet.iter().filter(|(_, is_on)| *is_on),
        );
        whole.insert(
            "aircraft".into(),
            flying
                .map(|(aircraft, _)| aircraft.clone())
                .collect::<Vec<_>>()
                .into(),
        );
        let sites = rows_as_csv(&self.rows)
            .map_err(|cause| Diagnostic::new(format!("the site list cannot be made: {cause}")))?;
        Ok(vec![
            (SCENARIO.into(), whole.to_string().into_bytes()),
            (SITES.into(), sites),
        ])
    }

    pub fn scenario(&self) -> Result<Scenario> {
        if self.fleet.iter().all(|(_, is_on)| !is_on) {
            return Err(Diagnostic::new("no aircraft would be left")
                .fix("switch another on first")
                .into());
        }
        let scenario = load(self.files()?)?;
        scenario.check_size().map(|()| scenario)
    }

    fn row(&mut self, site: &str) -> Result<&mut Row, Diagnostic> {
        self.rows
            .iter_mut()
            .find(|row| name_key(&row["name"]) == name_key(site))
            .ok_or_else(|| Diagnostic::new(format!("no site is called {}", quoted(site))))
    }

    pub fn place(&mut self, site: &str, position: Position) -> Result<()> {
        self.row(site)?.extend([
            ("lat".into(), position.lat().to_string()),
            ("lon".into(), position.lon().to_string()),
        ]);
        Ok(())
    }

    pub fn add_cache(&mut self, position: Position) {
        let is_free = |name: &String| {
            self.rows
                .iter()
                .all(|row| name_key(&row["name"]) != name_key(name))
        };
        let name = (1..)
            .map(|number| format!("New cache {number}"))
            .find(is_free)
            .unwrap_or_default();
        self.rows.extend(site_rows(
            [&Site::new(name, Role::Cache, position)].into_iter(),
        ));
    }

    pub fn set(&mut self, site: &str, cell: &str, text: &str) -> Result<()> {
        match (cell, text.trim()) {
            ("position", text) => return self.place(site, input::typed_position(text)?),
            ("name", "") => return Err(Diagnostic::new("a site needs a name").into()),
            (cell, text) if CELLS.contains(&cell) => {
                self.row(site)?.insert(cell.into(), text.into())
            }
            _ => {
                return Err(
                    Diagnostic::new(format!("{} cannot be edited here", quoted(cell))).into(),
                );
            }
        };
        if cell == "name" {
            let bases = self
                .fleet
                .iter_mut()
                .filter_map(|(aircraft, _)| aircraft.get_mut("base"));
            bases
                .filter(|base| base.as_str().map(name_key) == Some(name_key(site)))
                .for_each(|base| *base = text.trim().into());
            if self.stations.remove(site) {
                self.stations.insert(text.trim().into());
            }
        }
        Ok(())
    }

    pub fn switch(&mut self, site: &str, is_on: bool) -> Result<()> {
        let was = self.row(site)?["role"].clone();
        let role = match (was.as_str(), is_on) {
            ("candidate", true) => {
                if self.stations.remove(site) {
                    Role::Station
                } else {
                    Role::Cache
                }
            }
            ("cache" | "station", false) => Role::Candidate,
            _ => return Ok(()),
        };
        self.stations
            .extend((was == "station").then(|| site.to_owned()));
        self.row(site)?.insert("role".into(), role.word().into());
        Ok(())
    }
}

fn load(files: Vec<(String, Vec<u8>)>) -> Result<Scenario> {
    let files = files
        .into_iter()
        .map(|(name, bytes)| crate::model::HeldFile::new(name, bytes));
    input::load_saved(
        &input::saved::Saved::of(files.collect()),
        &Extras::default(),
    )
}
