//! Entry points for the fuzzers in `fuzz/`, and for the tests that feed the readers broken input.
//! Each panics if a reader breaks a promise.

use std::path::Path;
use std::sync::LazyLock;

use super::saved::{SCENARIO, Saved};
use super::value::coordinate::{Axis, parse_coordinate, parse_position};
use super::value::number::Convention;
use super::value::quantity::parse_quantity;
use super::{Extras, ListOptions, area, load_saved, read_flights, read_log, scenario_file, sites};
use crate::error::Result;
use crate::model::{HeldFile, Scenario};

/// It has camps, caches and an aircraft that moves.
static CAMPS: LazyLock<Result<Scenario>> = LazyLock::new(|| {
    let scenario = include_bytes!("../../samples/ross-camps/scenario.toml");
    let sites = include_bytes!("../../samples/ross-camps/sites.csv");
    let mut saved = Saved::default();
    saved.files = vec![
        HeldFile::new(SCENARIO, &scenario[..]),
        HeldFile::new("sites.csv", &sites[..]),
    ];
    load_saved(&saved, &Extras::default())
});

/// What is accepted is on the globe, and reads back the same when printed.
pub fn coordinate(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for (axis, limit) in [(Axis::Lat, 90.0), (Axis::Lon, 180.0)] {
        if let Ok(degrees) = parse_coordinate(&text, axis, None) {
            assert!(degrees.abs() <= limit);
            assert_eq!(
                parse_coordinate(&degrees.to_string(), axis, None),
                Ok(degrees)
            );
        }
    }
    if let Ok(position) = parse_position(&text, Axis::Lat) {
        assert!(
            parse_position(&position.to_string(), Axis::Lat)
                .is_ok_and(|again| again.distance_to(position).metres() < 15.0)
        );
    }
}

/// A quantity is a number, and a scenario has either settings or faults.
pub fn quantity(bytes: &[u8]) {
    let parsed = parse_quantity(&String::from_utf8_lossy(bytes), Convention::Unknown, "1 lb");
    assert!(!parsed.is_ok_and(|quantity| quantity.value.is_nan()));
    if let Ok(file) = scenario_file::parse(bytes, Path::new("scenario.toml")) {
        assert!(file.settings.is_some() || !file.faults.is_empty());
    }
}

/// A list in any format has sites, each with a name that is fit for XML.
pub fn site_list(bytes: &[u8]) {
    if let Ok(list) = sites::parse(bytes, Path::new("sites"), &ListOptions::default()) {
        assert!(!list.entries.is_empty() && list.doubts().len() <= 2 * list.entries.len());
        assert!(list.entries.iter().all(
            |entry| !entry.site.name.is_empty() && !entry.site.name.contains(char::is_control)
        ));
    }
    assert!(
        !area::parse(bytes, Path::new("area"), &mut Vec::new())
            .is_ok_and(|region| region.is_empty())
    );
}

/// A table of flights, read as a plan and as a log, has only flights by the scenario's aircraft.
pub fn flights(bytes: &[u8]) {
    assert!(CAMPS.is_ok());
    let Ok(scenario) = &*CAMPS else {
        return;
    };
    let file = HeldFile::new("flights", bytes);
    let fleet_size = scenario.settings.fleet.len();
    if let Ok(plan) = read_flights(&file, scenario, &mut Vec::new()) {
        assert!(
            plan.flights
                .iter()
                .all(|flight| flight.aircraft < fleet_size)
        );
    }
    drop(super::read_locks(&file, scenario, &mut Vec::new()));
    drop(read_log(
        &[file.clone(), file],
        scenario,
        &[],
        &mut Vec::new(),
    ));
}

/// The promises of a site list, for a zip of parts, which a fuzzer could never get past the checksums by itself.
/// The first byte picks the kind of file, and `\n--\n` divides its parts.
pub fn zipped(bytes: &[u8]) {
    const KINDS: [&[&str]; 4] = [
        &["a.shp", "a.dbf", "a.prj", "a.cpg"],
        &["doc.kml", "files/a.kml", "files/b.kml"],
        &[
            "xl/worksheets/sheet1.xml",
            "xl/styles.xml",
            "xl/workbook.xml",
            "xl/_rels/workbook.xml.rels",
            "_rels/.rels",
        ],
        &["content.xml"],
    ];
    let Some((kind, mut rest)) = bytes.split_first() else {
        return;
    };
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for name in KINDS[usize::from(*kind) % KINDS.len()] {
        let end = rest
            .windows(4)
            .position(|four| four == b"\n--\n")
            .unwrap_or(rest.len());
        assert!(
            archive.start_file(*name, stored).is_ok()
                && std::io::Write::write_all(&mut archive, &rest[..end]).is_ok()
        );
        rest = rest.get(end + 4..).unwrap_or_default();
    }
    archive
        .finish()
        .into_iter()
        .for_each(|zip| site_list(zip.get_ref()));
}
