//! One reader for each file format. The content decides which, whatever the extension says.

mod aligned;
mod archive;
mod delimited;
pub(super) mod geojson;
mod gpx;
pub(super) mod kml;
mod ods;
pub(super) mod text;
mod workbook;
mod xml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::limits::{self, exceeded};
use super::table::Table;
use crate::error::{Diagnostic, Result, quoted};

/// The mark of the compound files that hold Excel 97 workbooks.
const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

/// A file's bytes, if there are some, and no more than `limit`.
pub(super) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let fault = match File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)) {
        Err(cause) => Diagnostic::new(format!("cannot read the file: {cause}"))
            .fix("check its name; a path in a scenario is relative to the scenario's folder"),
        Ok(0) => Diagnostic::new("the file is empty").fix("save it again"),
        Ok(size) if size as u64 > limit => exceeded((limit / limits::MEGABYTE) as usize, "MB"),
        Ok(_) => return Ok(bytes),
    };
    Err(fault.in_file(path).into())
}

pub(super) enum Content {
    Sheets(&'static str, Vec<Table>),
    Kml(String),
    Gpx(String),
    Json(String),
    Text(String),
}

impl Content {
    /// `encoding` is the user's word on a text file's encoding. A guess is added to `warnings`.
    pub fn of(bytes: &[u8], encoding: Option<&str>, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        if bytes.starts_with(COMPOUND_FILE) {
            return Ok(Self::Sheets("XLS", workbook::read_xls(bytes)?));
        }
        let text = if bytes.starts_with(b"PK\x03\x04") {
            let mut archive = archive::Archive::open(bytes)?;
            if archive.has("xl/workbook.xml") {
                return Ok(Self::Sheets("XLSX", workbook::read_xlsx(bytes)?));
            }
            if archive.has("content.xml") {
                return Ok(Self::Sheets(
                    "ODS",
                    ods::read(&text::decode(&archive.read("content.xml")?, None, warnings)?)?,
                ));
            }
            text::decode(&archive.read_kml(warnings)?, encoding, warnings)?
        } else {
            text::decode(bytes, encoding, warnings)?
        };
        let start = text.trim_start();
        if start.starts_with('{') {
            return Ok(Self::Json(text));
        }
        if !start.starts_with('<') {
            return Ok(Self::Text(text));
        }
        match xml::root_name(start)?.as_str() {
            "kml" | "Document" | "Folder" | "Placemark" => Ok(Self::Kml(text)),
            "gpx" => Ok(Self::Gpx(text)),
            other => Err(Diagnostic::new(format!("the file is {} markup, not KML or GPX", quoted(other)))
                .fix("save it as CSV, XLSX, KML or GPX")
                .into()),
        }
    }

    /// The format's name, and its tables: one, or one for each sheet.
    pub fn into_tables(self) -> Result<(&'static str, Vec<Table>)> {
        Ok(match self {
            Self::Sheets(format, sheets) => (format, sheets),
            Self::Kml(text) => ("KML", vec![kml::read_points(&text)?]),
            Self::Gpx(text) => ("GPX", vec![gpx::read(&text)?]),
            Self::Json(text) => ("GeoJSON", vec![geojson::read_points(&text)?]),
            Self::Text(text) => ("text", vec![delimited::read(&text)?]),
        })
    }
}

fn damaged(format: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the {format} is cut off or damaged: {}", quoted(&cause.to_string())))
        .fix("open it in the program that made it, and save it again")
}
