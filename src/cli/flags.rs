//! The flags that several commands share. Their doc comments are the help text.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::error::{Diagnostic, Result, quoted};
use crate::geodesy::Crs;
use crate::input::{self, DecimalMark, Extras, ListOptions, crs_named, parse_role};
use crate::model::{Role, Scenario, name_key};
use crate::solve::Method;
use crate::units::Units;

/// Long enough for any search, and short enough to add to a clock.
const LONGEST_LIMIT_SECONDS: f64 = 1e7;

#[derive(Debug, Args)]
pub(super) struct Common {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Debug, Args)]
pub(super) struct Source {
    /// A .toml scenario, a saved season or field pack (.zip), or a bare site list to plan with an example Twin Otter
    pub scenario: PathBuf,
    /// Plan the rest of the season, after these flights and counts: the newest workbook, ticked off, or a table like
    /// check's (repeatable, the earliest first)
    #[arg(long, value_name = "FLIGHTS")]
    pub flown: Vec<PathBuf>,
    /// The first day that can still be flown, like 2026-12-14 [default: the day after the log's last date]
    #[arg(long, value_name = "DATE")]
    today: Option<jiff::civil::Date>,
    /// Use this candidate as a cache (repeatable)
    #[arg(long, value_name = "NAME", help_heading = "Sites")]
    with: Vec<String>,
    /// Leave out this cache or station (repeatable)
    #[arg(long, value_name = "NAME", help_heading = "Sites")]
    without: Vec<String>,
    /// Use every candidate as a cache
    #[arg(long, help_heading = "Sites")]
    with_candidates: bool,
    /// The home base: a name in the list, or a position like "-77.87, 167.02"
    #[arg(
        long,
        value_name = "NAME",
        allow_hyphen_values = true,
        help_heading = "Sites"
    )]
    home: Option<String>,
    /// Add the sites of this list as caches (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Sites")]
    caches: Vec<PathBuf>,
    /// Add the sites of this list as candidates, such as pins saved from Google Earth (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Sites")]
    candidates: Vec<PathBuf>,
    #[command(flatten)]
    list: ListFlags,
}

impl Source {
    /// `sources` is filled with every file that it tries to read, even if it then fails.
    pub fn load(&self, sources: &mut Vec<PathBuf>) -> Result<Scenario> {
        let (home, caches, candidates) = (
            self.home.clone(),
            self.caches.clone(),
            self.candidates.clone(),
        );
        let scenario = input::load(
            &self.scenario,
            &Extras {
                home,
                caches,
                candidates,
                list: self.list.options(),
            },
            sources,
        )?;
        if let Some(name) = self
            .with
            .iter()
            .find(|name| self.without.iter().any(|it| name_key(it) == name_key(name)))
        {
            let fault = Diagnostic::new(format!(
                "{} is given to both --with and --without",
                quoted(name)
            ));
            return Err(fault.fix("keep one of the two").into());
        }
        let scenario = if self.with_candidates {
            scenario.with_candidates()
        } else {
            scenario
        };
        let scenario = self
            .with
            .iter()
            .try_fold(scenario, |scenario, name| scenario.with(name));
        let scenario = self
            .without
            .iter()
            .fold(scenario, |scenario, name| scenario?.without(name));
        let mut scenario = scenario.map_err(|error| error.in_file(&self.scenario))?;
        scenario.today = self
            .today
            .or(scenario.today.filter(|_| self.flown.is_empty()));
        Ok(scenario)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading a site list")]
pub(super) struct ListFlags {
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The heading or number of a field's column, like lat=Y or name=2 (repeatable)
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = column)]
    column: Vec<(String, String)>,
    /// The text encoding, like windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", value_parser = |mark: &str| DecimalMark::parse(mark).ok_or("write point or comma"))]
    decimal: Option<DecimalMark>,
    /// The coordinate system of eastings and northings, like EPSG:3031
    #[arg(long, value_name = "SYSTEM", value_parser = |name: &str| crs_named(name).map_err(|it| it.to_string()))]
    crs: Option<Crs>,
    /// The role that one of your own words stands for, like AWS=research (repeatable)
    #[arg(long, alias = "role", value_name = "WORD=ROLE", value_parser = role)]
    roles: Vec<(String, Role)>,
}

impl ListFlags {
    pub fn options(&self) -> ListOptions {
        let (sheet, encoding, columns) = (
            self.sheet.clone(),
            self.encoding.clone(),
            self.column.clone(),
        );
        let (decimal, crs, roles) = (self.decimal, self.crs, self.roles.clone());
        ListOptions {
            sheet,
            encoding,
            columns,
            decimal,
            crs,
            roles,
            ..ListOptions::default()
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    /// How to choose routes. All but `optimal` are the paper's, with one point and one cache a flight
    #[arg(long, default_value = "optimal", value_parser = one_of(&Method::ALL, Method::word))]
    pub method: Method,
    /// Keep to the paper's flights: one aircraft, and one point and one cache a flight
    #[arg(long)]
    pub one_cache: bool,
    /// Stop with the best found after this long [default: 10; for compare and suggest, 25 in all]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// Write this file (repeatable): .kmz .kml .html .svg .xlsx .csv .gpx .geojson .json .zip .txt .mps, or
    /// user_waypoints.csv [default: <scenario>-<command>.kmz]
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print JSON instead of tables, and write only what -o names
    #[arg(long)]
    pub json: bool,
    /// The units of mass, distance and fuel [default: the scenario's]
    #[arg(long, value_parser = units())]
    pub units: Option<Units>,
    /// Show only this team's flights, in the terminal, the map, the briefing and the .txt sheet
    #[arg(long, value_name = "NAME")]
    pub team: Option<String>,
    /// Also write a Garmin .fpl for each flight into this folder
    #[arg(long, value_name = "FOLDER")]
    pub fpl: Option<PathBuf>,
    /// Use the balloons, colours, icons or briefing in this folder
    #[arg(long, value_name = "FOLDER")]
    pub templates: Option<PathBuf>,
}

pub(super) fn units() -> impl TypedValueParser<Value = Units> {
    one_of(&Units::ALL, Units::word)
}

/// Parses a library type by its words, which keeps `clap` out of the library's interface.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    word: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| {
        all.iter()
            .copied()
            .find(|&value| word(value) == given)
            .ok_or("it is not known")
    };
    PossibleValuesParser::new(all.iter().copied().map(word)).try_map(find)
}

fn column(text: &str) -> Result<(String, String), &'static str> {
    let (field, column) = text
        .split_once('=')
        .ok_or("write the field, = and its column, like lat=Y")?;
    Ok((field.trim().into(), column.trim().into()))
}

fn role(text: &str) -> Result<(String, Role), String> {
    let (word, role) = text
        .rsplit_once('=')
        .ok_or("write your word, = and its role, like AWS=research")?;
    Ok((
        word.trim().into(),
        parse_role(role).map_err(|fault| fault.to_string())?,
    ))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("write a number of seconds, like 30 or 0.5")?;
    Ok(Duration::from_secs_f64(
        seconds.abs().min(LONGEST_LIMIT_SECONDS),
    ))
}
