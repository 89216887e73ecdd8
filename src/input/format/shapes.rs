//! Shapefiles: the `.shp`, with the `.dbf`, `.prj` and `.cpg` of the same name.

use std::io::Cursor;

use shapefile::dbase::{self, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::{Layer, Polygon, damaged, guarded, text};
use crate::error::{Diagnostic, Error, Result, quoted};
use crate::geodesy::Crs;
use crate::input::limits::{self, exceeded};
use crate::input::table::{Cell, Features, Table};
use crate::input::value::crs::crs_of_wkt;

pub(super) const MARK: &[u8] = &[0, 0, 0x27, 0x0A];
const HEADER_BYTES: usize = 100;

pub(in crate::input) struct Shapefile {
    name: String,
    shapes: Vec<Shape>,
    attributes: Option<Vec<u8>>,
    encoding: Option<String>,
    crs: Option<Crs>,
}

impl Shapefile {
    /// `beside` reads the file of the same name with another extension, if there is one.
    pub(super) fn read(
        name: &str,
        bytes: &[u8],
        encoding: Option<&str>,
        mut beside: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut text_of = |extension| {
            Ok::<_, Error>(beside(extension)?.map(|it| String::from_utf8_lossy(&it).into_owned()))
        };
        let crs = text_of("prj")?
            .map(|wkt| crs_of_wkt(wkt.trim_start_matches('\u{feff}')))
            .transpose()?;
        let encoding = encoding
            .map(String::from)
            .or(text_of("cpg")?.and_then(|page| code_page(&page)));
        if crs.is_none() {
            let warning = Diagnostic::new(format!(
                "{} has no .prj file to name its coordinate system",
                quoted(name)
            ));
            warnings.push(warning.fix(
                "keep the .prj with the .shp; without it or `crs`, positions are WGS84 degrees",
            ));
        }
        let indexed = beside("shx")?.and_then(|index| in_order_of(&index, bytes));
        let bytes = indexed.as_deref().unwrap_or(bytes);
        check_counts(bytes)?;
        let shapes = guarded("shapefile", || {
            Ok(ShapeReader::new(Cursor::new(bytes))
                .and_then(ShapeReader::read)
                .map_err(|it| damaged("shapefile", it))?)
        })?;
        Ok(Self {
            name: name.into(),
            shapes,
            attributes: beside("dbf")?.map(with_dates_as_text),
            encoding,
            crs,
        })
    }

    pub(super) fn points(self, warnings: &mut Vec<Diagnostic>) -> Result<Table> {
        let Some(attributes) = &self.attributes else {
            let fault = Diagnostic::new(format!(
                "{} has no .dbf file, which holds its sites' names",
                quoted(&self.name)
            ));
            return Err(fault
                .fix("keep the .shp, .dbf and .prj together, or zip them")
                .into());
        };
        let mut points = Features::new("feature");
        guarded("shapefile's .dbf", || {
            let broken = |cause| damaged("shapefile's .dbf", cause);
            let (encoding, deleted) = (
                self.encoding(attributes, warnings)?,
                deleted_records(attributes),
            );
            let reader = dbase::ReaderBuilder::new()
                .with_encoding(dbase::encoding::EncodingRs::from(encoding));
            let mut reader = reader.build(Cursor::new(attributes)).map_err(broken)?;
            let names: Vec<String> = reader
                .fields()
                .iter()
                .map(|field| field.name().to_owned())
                .collect();
            let mut records = reader.iter_records();
            for (index, shape) in self
                .shapes
                .iter()
                .enumerate()
                .filter(|&(index, _)| !deleted(index))
            {
                let record = records
                    .next()
                    .ok_or_else(|| damaged("shapefile's .dbf", "it has too few rows"))?
                    .map_err(broken)?;
                let fields = names
                    .iter()
                    .filter_map(|name| Some((name.clone(), cell(record.get(name)?))));
                match positions(shape) {
                    found if found.is_empty() => points.skip(index + 1, "", "it is not a point")?,
                    found => points.add_each(index + 1, found.into_iter(), fields)?,
                }
            }
            Ok(())
        })?;
        Ok(Table {
            name: self.name,
            crs: self.crs,
            ..points.finish()
        })
    }

    fn encoding(
        &self,
        attributes: &[u8],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<&'static encoding_rs::Encoding> {
        let records = attributes
            .get(header_word(attributes, 8)..)
            .unwrap_or_default();
        text::encoding_of(records, self.encoding.as_deref(), warnings)
    }

    pub(super) fn polygons(&self) -> Layer {
        let each = |shape: &Shape| match shape {
            Shape::Polygon(it) => polygons(it.rings()),
            Shape::PolygonM(it) => polygons(it.rings()),
            Shape::PolygonZ(it) => polygons(it.rings()),
            _ => Vec::new(),
        };
        Layer {
            polygons: self.shapes.iter().flat_map(each).collect(),
            crs: self.crs,
        }
    }
}

/// A `.cpg` holds a name like `UTF-8`, or a bare number like `1252`.
fn code_page(text: &str) -> Option<String> {
    let name = text.trim().trim_start_matches("ANSI").trim();
    let labels = [
        name.to_owned(),
        format!("windows-{name}"),
        format!("iso{name}"),
    ];
    labels
        .into_iter()
        .find(|label| encoding_rs::Encoding::for_label(label.as_bytes()).is_some())
}

fn header_word(bytes: &[u8], at: usize) -> usize {
    bytes
        .get(at..)
        .and_then(<[u8]>::first_chunk)
        .map_or(0, |pair| u16::from_le_bytes(*pair).into())
}

/// `dbase` passes over a deleted row without a word, which would shift every later name onto the wrong shape.
fn deleted_records(attributes: &[u8]) -> impl Fn(usize) -> bool {
    move |index| {
        attributes.get(header_word(attributes, 8) + index * header_word(attributes, 10))
            == Some(&b'*')
    }
}

/// The records that the `.shx` lists, and no others: an editor leaves a shape's old record behind when it moves it.
///
/// `None` if the index does not fit the shapes.
fn in_order_of(index: &[u8], shapes: &[u8]) -> Option<Vec<u8>> {
    const LENGTH_AT: usize = 24;
    // Offsets and lengths count pairs of bytes.
    let bytes_at = |bytes: &[u8], at: usize| {
        Some(2 * u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };
    let mut listed = shapes.get(..HEADER_BYTES)?.to_vec();
    for entry in index
        .get(HEADER_BYTES..bytes_at(index, LENGTH_AT)?)?
        .chunks_exact(8)
    {
        let record = shapes.get(bytes_at(entry, 0)?..)?;
        listed.extend(record.get(..8 + bytes_at(record, 4)?)?);
        (listed.len() <= shapes.len()).then_some(())?;
    }
    let length = u32::try_from(listed.len() / 2).ok()?;
    listed[LENGTH_AT..LENGTH_AT + 4].copy_from_slice(&length.to_be_bytes());
    (listed.len() > HEADER_BYTES).then_some(listed)
}

/// `dbase` refuses a date that is blank or all zeros, as GIS programs write them. No field of a site is a date.
fn with_dates_as_text(mut attributes: Vec<u8>) -> Vec<u8> {
    const DESCRIPTOR_BYTES: usize = 32;
    const TYPE_AT: usize = 11;
    let header_bytes = header_word(&attributes, 8).min(attributes.len());
    let descriptors = attributes[..header_bytes]
        .chunks_exact_mut(DESCRIPTOR_BYTES)
        .skip(1);
    for descriptor in descriptors.filter(|descriptor| descriptor[TYPE_AT] == b'D') {
        descriptor[TYPE_AT] = b'C';
    }
    attributes
}

/// The parser makes room for as many points as a record claims, so the claims are checked against its size first.
fn check_counts(bytes: &[u8]) -> Result<()> {
    let number = |bytes: &[u8], at: usize, read: fn([u8; 4]) -> u32| {
        bytes
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .map_or(0, |four| read(*four) as usize)
    };
    let cut_off = || damaged("shapefile", "a record is longer than the file");
    let mut rest = bytes
        .get(HEADER_BYTES..2 * number(bytes, 24, u32::from_be_bytes))
        .ok_or_else(cut_off)?;
    let (mut records, mut corners) = (0, 0);
    while !rest.is_empty() {
        let length = 2 * number(rest, 4, u32::from_be_bytes);
        let (record, after) = rest
            .get(8..)
            .and_then(|it| it.split_at_checked(length))
            .ok_or_else(cut_off)?;
        let [kind, first, second] = [0, 36, 40].map(|at| number(record, at, u32::from_le_bytes));
        let claimed = match kind {
            0 | 1 | 11 | 21 => 0,
            8 | 18 | 28 => first,
            _ => first + second,
        };
        (rest, records, corners) = (after, records + 1, corners + claimed);
        if claimed > length / 4 {
            return Err(cut_off().into());
        }
        if records > limits::ROWS || corners > limits::ROWS {
            return Err(exceeded(limits::ROWS, "features or corners").into());
        }
    }
    Ok(())
}

fn positions(shape: &Shape) -> Vec<[Cell; 2]> {
    fn cells<P: HasXY>(points: &[P]) -> Vec<[Cell; 2]> {
        points
            .iter()
            .map(|point| [point.y(), point.x()].map(Cell::number))
            .collect()
    }
    match shape {
        Shape::Point(it) => cells(&[*it]),
        Shape::PointM(it) => cells(&[*it]),
        Shape::PointZ(it) => cells(&[*it]),
        Shape::Multipoint(it) => cells(it.points()),
        Shape::MultipointM(it) => cells(it.points()),
        Shape::MultipointZ(it) => cells(it.points()),
        _ => Vec::new(),
    }
}

/// A hole belongs to the outer ring before it.
fn polygons<P: HasXY>(rings: &[PolygonRing<P>]) -> Vec<Polygon> {
    let corners = |ring: &PolygonRing<P>| {
        ring.points()
            .iter()
            .map(|it| [it.x(), it.y()].map(|n| n.to_string()))
            .collect()
    };
    rings
        .chunk_by(|_, next| matches!(next, PolygonRing::Inner(_)))
        .map(|it| it.iter().map(corners).collect())
        .collect()
}

fn cell(value: &FieldValue) -> Cell {
    match value {
        FieldValue::Character(Some(text)) | FieldValue::Memo(text) => Cell::text(text),
        FieldValue::Numeric(Some(number))
        | FieldValue::Double(number)
        | FieldValue::Currency(number) => Cell::number(number),
        FieldValue::Float(Some(number)) => Cell::number(number),
        FieldValue::Integer(number) => Cell::number(number),
        FieldValue::Logical(Some(truth)) => Cell::text(&truth.to_string()),

        _ => Cell::default(),
    }
}
