//! Files to a scenario.
//!
//! Every format becomes a [`table::Table`] first, so columns, coordinates and roles are understood
//! in one place whatever held them.

mod area;
mod assemble;
mod candidates;
mod dates;
mod fleet;
mod flights;
mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod header;
mod home;
mod kind;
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
pub(crate) use assemble::{Extras, load, load_saved};
pub(crate) use flights::{Effect, bring_into_use, has_log, read_flights, read_locks, read_log};
pub(crate) use format::hush_damaged_workbooks;
pub(crate) use kind::FileKind;
pub(crate) use limits::FILE_BYTES;
pub(crate) use sites::{
    Entry, ListOptions, SiteList, outline, parse as parse_site_list, read_site_list,
};
pub(crate) use starter::STARTERS;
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

/// A number with no unit, as a person types it.
pub(crate) fn typed_number(text: &str) -> Option<f64> {
    value::number::parse_number(text, value::number::Convention::Seen(DecimalMark::Point)).ok()
}

/// How many of `unit` a quantity is, such as 2.2 for `1 kg` in `lb`. `None` if they measure different things.
pub(crate) fn in_unit(quantity: &str, unit: &str) -> Option<f64> {
    let parse = |text: &str| {
        value::quantity::parse_quantity(
            text,
            value::number::Convention::Seen(DecimalMark::Point),
            "",
        )
        .ok()
    };
    let (quantity, one) = parse(quantity).zip(parse(&format!("1 {unit}")))?;
    ((quantity.unit, quantity.per) == (one.unit, one.per)).then(|| quantity.value / one.value)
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
    text_of(&HeldFile::new(
        path,
        format::read_bytes(path, limits::SCENARIO_BYTES)?,
    ))
}

pub(crate) fn text_of(file: &HeldFile) -> Result<String> {
    format::text::decode(&file.bytes, None, &mut Vec::new())
        .map_err(|error| error.in_file(&file.path))
}
