//! The scenario file: its keys, and the site lists that it names.

use std::path::{Path, PathBuf};

use super::fleet::KeyPlaces;
use super::format::text::decode;
use super::settings;
use super::toml_section::{Document, Section, Value, one_or_many};
use super::{DecimalMark, ListOptions, crs_named, parse_role};
use crate::error::{Diagnostic, Result, quoted};
use crate::model::{Role, Settings};

const FORMAT: &str = "1";
const TOP: &[&str] = &[
    "format",
    "name",
    "sites",
    "home",
    "payload",
    "cache_margin",
    "fuel_density",
    "hourly_cost",
    "team_payload",
    "ground_time",
    "headwind",
    "units",
    "example_aircraft",
    "aircraft",
    "drum",
    "season",
];
const AIRCRAFT: &[&str] = &[
    "name",
    "fuel_capacity",
    "burn",
    "cruise_speed",
    "reserve",
    "base_weight",
    "max_weight",
    "max_weight_on",
    "takeoff_fuel",
    "takeoff_time",
    "max_drums",
    "max_flight_time",
    "fuel_density",
    "hourly_cost",
    "base",
    "moves_to",
    "ends_at",
    "lands_on",
    "max_points",
    "max_stops",
    "stocking_stops",
    "refuel_time",
    "max_duty_time",
    "season_hours",
];
const SEASON: &[&str] = &["start", "end", "flying_days", "days_off"];
/// The stated limit on the fleet.
const MOST_AIRCRAFT: usize = 20;
const DRUM: &[&str] = &["weight", "fuel"];
const LIST: &[&str] = &[
    "file", "role", "sheet", "columns", "filter", "encoding", "decimal", "crs", "roles",
];
const HOMES: &[(&str, &[&str])] = &[
    ("to the top, above any [section]", TOP),
    ("under [aircraft]", AIRCRAFT),
    ("under [drum]", DRUM),
    ("under [season]", SEASON),
    ("into an entry of `sites`", LIST),
];

/// As much of a scenario file as could be read.
#[derive(Debug, Default)]
pub(super) struct ScenarioFile {
    /// `None` only with faults.
    pub settings: Option<Settings>,
    pub lists: Vec<(PathBuf, ListOptions)>,
    pub home: Option<String>,
    /// For each aircraft.
    pub places: Vec<KeyPlaces>,
    pub faults: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) fn parse(bytes: &[u8], path: &Path) -> Result<ScenarioFile> {
    let mut warnings = Vec::new();
    let text = decode(bytes, None, &mut warnings)?;
    let (document, root) = Document::parse(&text)?;
    // Before anything else, since a later format may have keys that this version would call mistakes.
    if let Some(format) = root
        .get("format")
        .filter(|format| document.written(format) != FORMAT)
    {
        let fault = Diagnostic::new(format!(
            "format {} is not one that this version reads",
            quoted(&document.written(format))
        ));
        document.fault(
            Some(format.span()),
            fault.fix("install a newer fuelcache, or write format = 1"),
        );
        return Ok(ScenarioFile {
            faults: document.take_faults(),
            ..ScenarioFile::default()
        });
    }
    let top = Section::new(&document, "", Some(&root), TOP, HOMES);
    let fleet = fleet(&top);
    let season = top
        .table("season")
        .map(|table| Section::new(&document, "[season]", Some(table), SEASON, HOMES));
    let drum = Section::new(&document, "[drum]", top.table("drum"), DRUM, HOMES);
    let settings = settings::read(
        &top,
        &fleet,
        &drum,
        season.as_ref(),
        &path.file_stem().unwrap_or_default().to_string_lossy(),
    );
    let places = fleet.iter().map(KeyPlaces::of).collect();
    top.require("sites", "sites.csv");
    let folder = path.parent().unwrap_or(Path::new(""));
    let lists = top
        .value("sites")
        .into_iter()
        .flat_map(one_or_many)
        .filter_map(|value| site_list(&document, value));
    let lists = lists
        .map(|(file, options)| (folder.join(file.replace('\\', "/")), options))
        .collect();
    let home = top.text("home");
    Ok(ScenarioFile {
        settings,
        lists,
        home,
        places,
        faults: document.take_faults(),
        warnings,
    })
}

/// `[aircraft]`, or each `[[aircraft]]`.
fn fleet<'a>(top: &Section<'a>) -> Vec<Section<'a>> {
    let entries = top
        .value("aircraft")
        .and_then(|value| value.get_ref().as_array());
    let tables = entries.and_then(|entries| {
        entries
            .iter()
            .map(|entry| entry.get_ref().as_table())
            .collect::<Option<Vec<_>>>()
    });
    let Some(tables) = tables.filter(|tables| !tables.is_empty()) else {
        return vec![Section::new(
            top.document,
            "[aircraft]",
            top.table("aircraft"),
            AIRCRAFT,
            HOMES,
        )];
    };
    if tables.len() > MOST_AIRCRAFT {
        let fault = Diagnostic::new(format!(
            "there are {} aircraft; the limit is {MOST_AIRCRAFT}",
            tables.len()
        ));
        top.fault("aircraft", fault.fix("plan the season region by region"));
    }
    let section = |(table, number)| {
        Section::new(
            top.document,
            &format!("[[aircraft]] number {number}"),
            Some(table),
            AIRCRAFT,
            HOMES,
        )
    };
    tables
        .into_iter()
        .zip(1..=MOST_AIRCRAFT)
        .map(section)
        .collect()
}

fn site_list<'a>(
    document: &'a Document<'a>,
    value: &'a Value<'a>,
) -> Option<(String, ListOptions)> {
    let Some(table) = value.get_ref().as_table() else {
        return Some((document.written(value), ListOptions::default()));
    };
    let entry = Section::new(document, "[[sites]]", Some(table), LIST, &HOMES[..1]);
    entry.require("file", "sites.csv");
    let pairs = |key: &str| {
        entry
            .table(key)
            .into_iter()
            .flatten()
            .map(|(key, value)| (key.get_ref().to_string(), value))
    };
    let options = ListOptions {
        role: entry.optional("role", parse_role),
        roles: pairs("roles")
            .flat_map(|(key, value)| role_words(document, &key, value))
            .collect(),
        crs: entry.optional("crs", crs_named),
        sheet: entry.text("sheet"),
        encoding: entry.text("encoding"),
        decimal: entry.optional("decimal", |mark| {
            DecimalMark::parse(mark).ok_or_else(|| {
                Diagnostic::new(format!("{} is not a decimal mark", quoted(mark)))
                    .fix("write \".\" or \",\"")
            })
        }),
        columns: pairs("columns")
            .map(|(field, column)| (field, document.written(column)))
            .collect(),
        filter: pairs("filter")
            .map(|(column, wanted)| {
                (
                    column,
                    one_or_many(wanted)
                        .iter()
                        .map(|it| document.written(it))
                        .collect(),
                )
            })
            .collect(),
        ..ListOptions::default()
    };
    Some((entry.text("file")?, options))
}

/// One entry of `roles`: `AWS = "research"`, or `research = ["AWS", "GPS"]`.
fn role_words(document: &Document, key: &str, value: &Value) -> Vec<(String, Role)> {
    let pair = |item: &Value| {
        let text = document.written(item);
        let (word, role) = if value.get_ref().is_array() {
            (&*text, key)
        } else {
            (key, &*text)
        };
        let role = parse_role(role)
            .map_err(|fault| document.fault(Some(item.span()), fault))
            .ok()?;
        Some((word.to_owned(), role))
    };
    one_or_many(value).into_iter().filter_map(pair).collect()
}
