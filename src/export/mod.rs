//! A plan to bytes, one module for each format.

mod archive;
mod briefing;
mod closing;
mod edition;
mod experiment;
mod files;
mod format;
mod fpl;
mod geojson;
mod gpx;
mod inputs;
mod json;
mod kml;
mod map;
mod mps;
mod pack;
pub(crate) mod page;
mod report;
mod rows;
mod sheet;
mod site_list;
mod svg;
mod templates;
mod text;
mod timeline;
mod waypoints;
mod workbook;
mod xml;

use std::path::{Path, PathBuf};

pub(crate) use archive::zip;
pub(crate) use closing::next_season;
pub(crate) use edition::{Edition, Subject};
pub(crate) use experiment::{experiment_card, experiment_files, synthetic_files};
pub(crate) use files::{between_writes, check_target, make_folder, write_files};
pub(crate) use format::Format;
pub(crate) use inputs::{basis, scenario_table};
pub(crate) use kml::network_link;
pub(crate) use pack::{pack_version, version_to_pass};
pub(crate) use report::{Card, NOTICE, Reporter, Table, Team, label};
#[cfg(test)]
pub(crate) use report::{Column, Fact};
pub(crate) use rows::{TextRow, booking_rows, log_rows, rows_as_csv, site_rows};
use sheet::{Cell, Sheet};
pub(crate) use site_list::{convert_sites, sites_json};
pub(crate) use svg::Frame;
pub(crate) use templates::Templates;
pub(crate) use text::slug;

use crate::error::Error;
use crate::plan::Plan;
use crate::units::Units;

/// What a writer returns. Its libraries fail in many types, all of which end as one message.
type Made<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Writes a [`Plan`] to files.
///
/// The extension picks the format: `.kmz`, `.kml`, `.html`, `.svg`, `.xlsx`, `.csv`, `.gpx`, `.geojson`,
/// `.json`, `.zip`, `.txt` or `.mps`. A file called `user_waypoints.csv` is written for ForeFlight.
#[derive(Clone, Debug, Default)]
pub struct Export {
    units: Option<Units>,
    templates: Option<PathBuf>,
}

impl Export {
    /// Shows figures in these units, rather than the scenario's. JSON and GIS fields are always in pounds and nautical miles.
    #[must_use]
    pub fn units(self, units: Units) -> Self {
        Self {
            units: Some(units),
            ..self
        }
    }

    /// Uses the balloons, colours, icons and briefing in `folder` in place of the built-in ones.
    #[must_use]
    pub fn templates(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            templates: Some(folder.into()),
            ..self
        }
    }

    /// What [`write`](Self::write) would put in a file of that name.
    ///
    /// # Errors
    /// If the name has no known extension, a template is faulty, or `.mps` is asked of more than the paper's model.
    pub fn to_bytes(&self, plan: &Plan, file_name: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
        let templates = Templates::load(self.templates.as_deref())?;
        Edition::new(Subject::Plan(plan), self.units, &templates)?.file(file_name.as_ref())
    }

    /// Writes the file whole or not at all.
    ///
    /// # Errors
    /// As [`to_bytes`](Self::to_bytes), or if the file cannot be written or is one of the scenario's own.
    pub fn write(&self, plan: &Plan, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        write_files(
            &[(path.to_owned(), self.to_bytes(plan, path)?)],
            &plan.scenario.sources,
        )
    }
}
