//! The scenario file: its keys, and the site lists that it names.

use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::dates::DatePlaces;
use super::fleet::KeyPlaces;
use super::format::text::decode;
use super::settings;
use super::toml_section::{Document, Section, Value, one_or_many};
use super::{DecimalMark, ListOptions, crs_named, parse_role};
use crate::error::{Diagnostic, Result, quoted};
use crate::keys::{self, DELIVERY, DRUM, FUEL_DENSITY, HOURLY_COST, Key, Kind, SEASON};
use crate::model::{Role, Settings};

const FORMAT: &str = "1";
/// The stated limit on the fleet.
const MOST_AIRCRAFT: usize = 20;
/// Keys that say how to read the files, and are no part of the season.
const SITES: Key = Key::new("sites", "The site list", Kind::Text)
    .required()
    .like("sites.csv");
const FILE: Key = Key::new("file", "The file", Kind::Text)
    .required()
    .like("sites.csv");
const LIST: &[&str] = &[
    FILE.name, "role", "sheet", "columns", "filter", "encoding", "decimal", "crs", "roles",
];

/// Where a key can stand.
#[derive(Clone, Copy)]
enum Home {
    Top,
    Aircraft,
    Drum,
    Season,
    Delivery,
    List,
}

impl Home {
    const ALL: [(Self, &str); 6] = [
        (Self::Top, "to the top, above any [section]"),
        (Self::Aircraft, "under [aircraft]"),
        (Self::Drum, "under [drum]"),
        (Self::Season, "under [season]"),
        (Self::Delivery, "under [[delivery]]"),
        (Self::List, "into an entry of `sites`"),
    ];

    fn keys(self) -> Vec<&'static str> {
        let settings = |section| {
            keys::SETTINGS
                .iter()
                .filter(move |key| key.section == section)
                .map(|key| key.name)
        };
        match self {
            Self::Top => ["format", SITES.name, "home"]
                .into_iter()
                .chain(settings(None))
                .chain([
                    HOURLY_COST.name,
                    "example_aircraft",
                    "aircraft",
                    DRUM,
                    SEASON,
                    DELIVERY,
                ])
                .collect(),
            Self::Aircraft => keys::AIRCRAFT
                .iter()
                .chain([&FUEL_DENSITY])
                .map(|key| key.name)
                .collect(),
            Self::Drum => settings(Some(DRUM)).collect(),
            Self::Season => settings(Some(SEASON)).collect(),
            Self::Delivery => keys::DELIVERY_KEYS.iter().map(|key| key.name).collect(),
            Self::List => LIST.into(),
        }
    }

    fn section<'a>(
        self,
        document: &'a Document<'a>,
        title: &str,
        table: Option<&'a DeTable<'a>>,
    ) -> Section<'a> {
        let homes = Self::ALL.map(|(home, place)| (place, home.keys()));
        // A key that strays into a list's entry was written below it, and belongs above.
        let elsewhere = if matches!(self, Self::List) {
            &homes[..1]
        } else {
            &homes
        };
        Section::new(document, title, table, &self.keys(), elsewhere)
    }
}

/// As much of a scenario file as could be read.
#[derive(Debug, Default)]
pub(super) struct ScenarioFile {
    /// `None` only with faults.
    pub settings: Option<Settings>,
    pub lists: Vec<(PathBuf, ListOptions)>,
    pub home: Option<String>,
    /// For each aircraft.
    pub places: Vec<KeyPlaces>,
    pub date_places: DatePlaces,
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
    let top = Home::Top.section(&document, "", Some(&root));
    let fleet = fleet(&top);
    let season = top
        .table(SEASON)
        .map(|table| Home::Season.section(&document, "[season]", Some(table)));
    let drum = Home::Drum.section(&document, "[drum]", top.table(DRUM));
    let deliveries = deliveries(&top);
    let settings = settings::read(
        &top,
        &fleet,
        &drum,
        season.as_ref(),
        &deliveries,
        &path.file_stem().unwrap_or_default().to_string_lossy(),
    );
    let places = fleet.iter().map(KeyPlaces::of).collect();
    top.require(&SITES);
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
        date_places: DatePlaces::of(season.as_ref(), &fleet, &deliveries),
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
        return vec![Home::Aircraft.section(top.document, "[aircraft]", top.table("aircraft"))];
    };
    if tables.len() > MOST_AIRCRAFT {
        let fault = Diagnostic::new(format!(
            "there are {} aircraft; the limit is {MOST_AIRCRAFT}",
            tables.len()
        ));
        top.fault("aircraft", fault.fix("plan the season region by region"));
    }
    let section = |(table, number)| {
        Home::Aircraft.section(
            top.document,
            &format!("[[aircraft]] number {number}"),
            Some(table),
        )
    };
    tables
        .into_iter()
        .zip(1..=MOST_AIRCRAFT)
        .map(section)
        .collect()
}

fn deliveries<'a>(top: &Section<'a>) -> Vec<Section<'a>> {
    let entries = top.value(DELIVERY).into_iter().flat_map(one_or_many);
    let section = |(entry, number): (&'a Value<'a>, usize)| {
        let table = entry.get_ref().as_table();
        if table.is_none() {
            top.fault(
                DELIVERY,
                Diagnostic::new("a delivery must be a table")
                    .fix("write [[delivery]], with site, date and drums under it"),
            );
        }
        Some(Home::Delivery.section(
            top.document,
            &format!("[[delivery]] number {number}"),
            Some(table?),
        ))
    };
    entries.zip(1..).filter_map(section).collect()
}

fn site_list<'a>(
    document: &'a Document<'a>,
    value: &'a Value<'a>,
) -> Option<(String, ListOptions)> {
    let Some(table) = value.get_ref().as_table() else {
        return Some((document.written(value), ListOptions::default()));
    };
    let entry = Home::List.section(document, "[[sites]]", Some(table));
    entry.require(&FILE);
    let pairs = |key: &'static str| {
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
