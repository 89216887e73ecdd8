//! The one file that holds a season. The commands read a draft's own files, and `page.toml` has what only the page needs.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::draft::{Area, Draft, DraftAircraft};
use crate::error::{Diagnostic, Result};
use crate::export::zip;
use crate::input::saved::{PAGE, SCENARIO, Saved};
use crate::input::{self, Extras};
use crate::model::{HeldFile, Scenario};
use crate::plan::Plan;

pub(super) const MOST_KEPT: usize = 12;

/// The flights of a kept plan, in its own folder.
const FLIGHTS: &str = "flights.csv";

#[derive(Clone)]
pub(super) struct Kept {
    pub name: String,
    pub draft: Draft,
    /// A CSV file. A later search might find another plan, so a saved season holds the flights themselves.
    pub flights: Arc<[u8]>,
    /// `None` where it comes from a saved season.
    pub plan: Option<Arc<Plan>>,
    /// The version of the season that it is the plan of, where it is not an alternative.
    pub version: Option<u64>,
}

/// A season as it stood after some edit. It is zipped apart from the page, which need not wait.
pub(crate) struct Snapshot {
    /// It counts the seasons that have been opened.
    pub season: u64,

    /// A season that has only been looked at is not worth storing.
    pub is_edited: bool,
    #[cfg_attr(
        not(feature = "browser"),
        expect(dead_code, reason = "the program reads it from the file")
    )]
    pub name: String,
    pub lineage: Option<String>,
    pub(super) draft: Draft,
    pub(super) kept: Vec<Kept>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct PageFile {
    stations_off: BTreeSet<String>,
    /// Whether the current plan has not gone out to anyone yet.
    is_unsent: bool,
    /// The version of the last field pack.
    last_pack: u64,
    /// The names of the kept plans, whose folders are `kept/1`, `kept/2` and so on.
    kept: Vec<String>,
    /// The name of each area, by the number of its file.
    areas: Vec<String>,
    aircraft_off: Vec<AircraftOff>,
}

#[derive(Deserialize, Serialize)]
struct AircraftOff {
    /// Its index in the whole fleet.
    place: usize,
    figures: toml::Table,
}

fn folder_of_kept(index: usize) -> String {
    format!("kept/{}", index + 1)
}

fn files(draft: &Draft, kept: &[Kept]) -> Result<Vec<HeldFile>> {
    let off = draft
        .fleet
        .iter()
        .enumerate()
        .filter(|(_, aircraft)| !aircraft.is_on);
    let page = PageFile {
        stations_off: draft.stations.clone(),
        is_unsent: !draft.is_sent,
        last_pack: draft.last_pack,
        kept: kept.iter().map(|kept| kept.name.clone()).collect(),
        areas: draft.areas.iter().map(|area| area.name.clone()).collect(),
        aircraft_off: off
            .map(|(place, aircraft)| AircraftOff {
                place,
                figures: aircraft.figures.clone(),
            })
            .collect(),
    };
    let mut all = draft.files()?;
    all.push(HeldFile::new(
        PAGE,
        toml::to_string(&page).map_err(cannot_save)?.as_bytes(),
    ));
    for (index, kept) in kept.iter().enumerate() {
        let own = files(&kept.draft, &[])?
            .into_iter()
            .chain([HeldFile::new(FLIGHTS, kept.flights.clone())]);
        all.extend(own.map(|file| {
            HeldFile::new(
                format!("{}/{}", folder_of_kept(index), file.path.display()),
                file.bytes,
            )
        }));
    }
    Ok(all)
}

fn cannot_save(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the season cannot be saved: {cause}"))
}

impl Snapshot {
    pub fn zipped(&self) -> Result<Vec<u8>> {
        let entries: Vec<_> = files(&self.draft, &self.kept)?
            .into_iter()
            .map(|file| (file.path.display().to_string(), file.bytes.to_vec()))
            .collect();
        Ok(zip(&entries).map_err(cannot_save)?)
    }
}

/// A season from files.
pub(super) struct Opened {
    pub draft: Draft,
    pub kept: Vec<Kept>,
    /// The files' own, which say more than those of the draft that is made from them.
    pub warnings: Vec<Diagnostic>,
}

impl Opened {
    pub fn of(scenario: &Scenario, text: Option<&str>) -> Result<Self> {
        Ok(Self {
            draft: Draft::of(scenario, text)?,
            kept: Vec::new(),
            warnings: scenario.warnings.to_vec(),
        })
    }

    pub fn from_saved(saved: &Saved) -> Result<Self> {
        let (mut opened, names) = Self::without_kept(saved)?;
        for (index, name) in names.into_iter().enumerate().take(MOST_KEPT) {
            let own = saved.inner(&folder_of_kept(index));
            let flights = own
                .file(FLIGHTS)
                .map(|file| file.bytes.clone())
                .unwrap_or_default();
            opened.kept.push(Kept {
                name,
                draft: Self::without_kept(&own)?.0.draft,
                flights,
                plan: None,
                version: None,
            });
        }
        Ok(opened)
    }

    /// With the names of its kept plans.
    fn without_kept(saved: &Saved) -> Result<(Self, Vec<String>)> {
        let text = |name: &str| saved.file(name).map(input::text_of).transpose();
        let mut opened = Self::of(
            &input::load_saved(saved, &Extras::default())?,
            text(SCENARIO)?.as_deref(),
        )?;
        let page: PageFile = toml::from_str(&text(PAGE)?.unwrap_or_default()).map_err(|cause| {
            Diagnostic::new(format!("the saved season is damaged: {}", cause.message()))
                .fix("open an earlier copy")
        })?;
        let draft = &mut opened.draft;
        draft.stations.extend(page.stations_off);
        draft.last_pack = page.last_pack;
        draft.is_sent = draft.plan.is_some() && !page.is_unsent;
        for AircraftOff { place, figures } in page.aircraft_off {
            draft.fleet.insert(
                place.min(draft.fleet.len()),
                DraftAircraft {
                    figures,
                    is_on: false,
                },
            );
        }
        draft
            .areas
            .sort_by_key(|area| area.name.parse::<usize>().ok());
        let mut names = page.areas.into_iter();
        for area in std::mem::take(&mut draft.areas) {
            draft.add_area(Area {
                name: names.next().unwrap_or(area.name),
                ..area
            });
        }
        Ok((opened, page.kept))
    }
}
