//! One reader for each file format. The content decides which, whatever the extension says.

mod aligned;
mod archive;
mod delimited;
mod fpl;
mod geojson;
mod gpx;
mod kml;
mod kmz;
mod ods;
mod shapes;
mod sheet;
pub(super) mod text;
mod workbook;
mod xls_layout;
mod xlsx_layout;
mod xml;

use std::fs::File;
use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

pub(super) use self::archive::Archive;
use self::shapes::Shapefile;
use super::limits::{self, exceeded};
use super::table::Table;
use super::value::crs::EXPORT_FROM_QGIS;
use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::Crs;

/// Longitude and latitude, or easting and northing, as written.
pub(super) type Tuple = [String; 2];
/// Its rings, the outer one first.
type Polygon = Vec<Vec<Tuple>>;

/// Polygons, and the system that their file names.
pub(super) struct Layer {
    pub polygons: Vec<Polygon>,
    pub crs: Option<Crs>,
}

/// The mark of the compound files that hold Excel 97 workbooks.
const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

/// A file's bytes, if there are some, and no more than `limit`.
pub(super) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let fault = match File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    {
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
    Kml(Vec<kmz::Document>),
    Shapefiles(Vec<Shapefile>),
    Gpx(String),
    FlightPlan(String),
    Json(String),
    Text(String),
}

impl Content {
    /// `encoding` is the user's word on a text file's encoding. A guess is added to `warnings`.
    /// A shapefile's other parts are looked for beside `path`.
    pub fn of(
        bytes: &[u8],
        path: &Path,
        encoding: Option<&str>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        if bytes.starts_with(COMPOUND_FILE) {
            return Ok(Self::Sheets("XLS", workbook::read_xls(bytes, warnings)?));
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Self::unzip(bytes, encoding, warnings);
        }
        if bytes.starts_with(b"SQLite format 3\0") {
            return Err(geopackage().into());
        }
        if bytes.starts_with(shapes::MARK) {
            let beside = |extension: &str| {
                let mut paths = [extension.to_owned(), extension.to_uppercase()]
                    .map(|it| path.with_extension(it))
                    .into_iter();
                paths
                    .find(|path| path.is_file())
                    .map(|path| read_bytes(&path, limits::FILE_BYTES))
                    .transpose()
            };
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return Ok(Self::Shapefiles(vec![Shapefile::read(
                &name, bytes, encoding, beside, warnings,
            )?]));
        }
        let text = text::decode(bytes, encoding, warnings)?;
        let start = text.trim_start();
        // A table may start with a title in brackets.
        if start.starts_with('{')
            || start.strip_prefix('[').is_some_and(|rest| {
                rest.trim_start().starts_with(['{', '[']) && rest.trim_end().ends_with(']')
            })
        {
            return Ok(Self::Json(text));
        }
        if !start.starts_with('<') {
            return Ok(Self::Text(text));
        }
        match xml::root_name(start)?.as_str() {
            "kml" | "Document" | "Folder" | "Placemark" => {
                Ok(Self::Kml(kmz::alone(text, warnings)?))
            }
            "gpx" => Ok(Self::Gpx(text)),
            "flight-plan" => Ok(Self::FlightPlan(text)),
            other => Err(Diagnostic::new(format!(
                "the file is {} markup, not KML, GPX or a Garmin flight plan",
                quoted(other)
            ))
            .fix("save it as CSV, XLSX, KML or GPX")
            .into()),
        }
    }

    fn unzip(bytes: &[u8], encoding: Option<&str>, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let mut archive = Archive::open(bytes)?;
        if archive.has("xl/workbook.xml") {
            return Ok(Self::Sheets(
                "XLSX",
                workbook::read_xlsx(bytes, &mut archive)?,
            ));
        }
        if archive.has("content.xml") {
            return Ok(Self::Sheets(
                "ODS",
                ods::read(&text::decode(
                    &archive.read("content.xml")?,
                    None,
                    warnings,
                )?)?,
            ));
        }
        let [maps, shapefiles, packages] =
            [".kml", ".shp", ".gpkg"].map(|ending| archive.ending_in(ending));
        if !maps.is_empty() || (shapefiles.is_empty() && packages.is_empty()) {
            return Ok(Self::Kml(kmz::read(&mut archive, encoding, warnings)?));
        }
        match shapefiles.len() {
            0 => return Err(geopackage().into()),
            count if count > limits::SHAPEFILES => {
                return Err(exceeded(limits::SHAPEFILES, "shapefiles").into());
            }
            _ => {}
        }
        let read = |name: &String| {
            let (stem, bytes) = (
                name.rsplit_once('.')
                    .map_or("", |(stem, _)| stem)
                    .replace('\\', "/"),
                archive.read(name)?,
            );
            let beside = |extension: &str| {
                archive
                    .find(&format!("{stem}.{extension}"))
                    .map(|it| archive.read(&it))
                    .transpose()
            };
            Shapefile::read(
                stem.rsplit('/').next().unwrap_or_default(),
                &bytes,
                encoding,
                beside,
                warnings,
            )
        };
        Ok(Self::Shapefiles(
            shapefiles.iter().map(read).collect::<Result<_>>()?,
        ))
    }

    pub fn into_layers(self) -> Result<Vec<Layer>> {
        match self {
            Self::Kml(documents) => documents
                .iter()
                .map(|it| {
                    Ok(Layer {
                        polygons: kml::read_polygons(&it.text)?,
                        crs: None,
                    })
                })
                .collect(),
            Self::Json(text) => Ok(vec![geojson::read_polygons(&text)?]),
            Self::Shapefiles(files) => Ok(files.iter().map(Shapefile::polygons).collect()),
            _ => Ok(Vec::new()),
        }
    }

    /// The format's name, and its tables: one, or one for each sheet or shapefile.
    pub fn into_tables(self, warnings: &mut Vec<Diagnostic>) -> Result<(&'static str, Vec<Table>)> {
        Ok(match self {
            Self::Sheets(format, sheets) => (format, sheets),
            Self::Shapefiles(files) => (
                "shapefile",
                files
                    .into_iter()
                    .map(|it| it.points(warnings))
                    .collect::<Result<_>>()?,
            ),
            Self::Kml(documents) => ("KML", vec![kml::read_points(&documents)?]),
            Self::Gpx(text) => ("GPX", vec![gpx::read(&text)?]),
            Self::FlightPlan(text) => ("Garmin flight plan", vec![fpl::read(&text)?]),
            Self::Json(text) => ("GeoJSON", vec![geojson::read_points(&text)?]),
            Self::Text(text) => ("text", vec![delimited::read(&text)?]),
        })
    }
}

fn geopackage() -> Diagnostic {
    Diagnostic::new("the file is a GeoPackage, which is not read").fix(EXPORT_FROM_QGIS)
}

thread_local! { static IS_GUARDED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) }; }

/// A damaged file can trip an index inside another crate's parser.
fn guarded<T>(format: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    let was_guarded = IS_GUARDED.replace(true);
    let read = catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    read.unwrap_or_else(|_| Err(damaged(format, "its records do not fit together").into()))
}

/// Keeps such a parser's own message off the terminal, where it would read as a crash.
pub(crate) fn hush_damaged_workbooks() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_GUARDED.get() {
            usual(panic)
        }
    }));
}

fn damaged(format: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!(
        "the {format} is cut off or damaged: {}",
        quoted(&cause.to_string())
    ))
    .fix("open it in the program that made it, and save it again")
}
