//! Files to a scenario.
//!
//! Every format becomes a [`table::Table`] first, so columns, coordinates and roles are understood
//! in one place whatever held them.

mod area;
mod assemble;
mod candidates;
mod fleet;
mod flights;
mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod header;
mod limits;
pub(crate) mod saved;
mod scenario_file;
mod settings;
mod sites;
mod starter;
mod table;
mod toml_section;
mod value;

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::geodesy::Position;
use crate::model::HeldFile;

pub(crate) use area::read_area;
pub(crate) use assemble::{Extras, load, load_saved, open_saved};
pub(crate) use flights::{Purpose, read_flights, read_log};
pub(crate) use format::hush_damaged_workbooks;
pub(crate) use limits::FILE_BYTES;
pub(crate) use sites::{
    Entry, ListOptions, SiteList, outline, parse as parse_site_list, read_site_list,
};
pub(crate) use starter::{STARTERS, Starter};
pub(crate) use value::crs::crs_named;
pub(crate) use value::number::DecimalMark;
pub(crate) use value::role::parse_role;

/// Reads a file whole, within the limit on size.
pub(crate) fn hold(path: &Path) -> Result<HeldFile> {
    Ok(HeldFile::new(
        path,
        format::read_bytes(path, limits::FILE_BYTES)?,
    ))
}

/// A position as a person types it, with the latitude first.
pub(crate) fn typed_position(text: &str) -> Result<Position> {
    Ok(value::coordinate::parse_position(
        text,
        value::coordinate::Axis::Lat,
    )?)
}

/// Each file's time and size, if it exists. They change when it is saved again.
pub(crate) fn stamps(files: &[PathBuf]) -> Stamps {
    let stamp = |path: &PathBuf| {
        path.metadata()
            .and_then(|found| Ok((found.modified()?, found.len())))
            .ok()
    };
    files.iter().map(stamp).collect()
}

pub(crate) type Stamps = Vec<Option<(std::time::SystemTime, u64)>>;

/// A small text file, in whatever encoding it was saved.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let bytes = format::read_bytes(path, limits::SCENARIO_BYTES)?;
    format::text::decode(&bytes, None, &mut Vec::new()).map_err(|error| error.in_file(path))
}
