//! Which format a file's name asks for.

use std::path::Path;

use crate::error::Diagnostic;
use crate::keys::SEASON_HOURS;
use crate::model::Scenario;
use crate::wording::{Wording, naming};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Kmz,
    Kml,
    Briefing,
    Svg,
    Workbook,
    Csv,
    Gpx,
    GeoJson,
    Json,
    FieldPack,
    Mps,
    Text,
    ForeFlight,
}

impl Format {
    pub const ALL: &[Self] = &[
        Self::Kmz,
        Self::Kml,
        Self::Briefing,
        Self::Svg,
        Self::Workbook,
        Self::Csv,
        Self::Gpx,
        Self::GeoJson,
        Self::Json,
        Self::FieldPack,
        Self::Mps,
        Self::Text,
        Self::ForeFlight,
    ];
    /// Those that can be narrowed to one team.
    pub const OF_TEAMS: &[Self] = &[
        Self::Kmz,
        Self::Kml,
        Self::Briefing,
        Self::Svg,
        Self::GeoJson,
        Self::Text,
    ];
    /// Those that can hold several plans.
    pub const OF_COMPARISONS: &[Self] = &[
        Self::Kmz,
        Self::Kml,
        Self::Briefing,
        Self::Svg,
        Self::Workbook,
        Self::Csv,
        Self::GeoJson,
        Self::Json,
    ];
    pub const OF_SITE_LISTS: &[Self] = &[Self::Csv, Self::Kml, Self::Kmz, Self::Gpx, Self::Json];

    /// How the name of such a file ends.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Kmz => ".kmz",
            Self::Kml => ".kml",
            Self::Briefing => ".html",
            Self::Svg => ".svg",
            Self::Workbook => ".xlsx",
            Self::Csv => ".csv",
            Self::Gpx => ".gpx",
            Self::GeoJson => ".geojson",
            Self::Json => ".json",
            Self::FieldPack => ".zip",
            Self::Mps => ".mps",
            Self::Text => ".txt",
            Self::ForeFlight => "user_waypoints.csv",
        }
    }

    /// It is worth asking before a long search.
    pub fn suits(self, scenario: &Scenario) -> Result<(), Diagnostic> {
        if self != Self::Mps || scenario.is_paper_model() {
            return Ok(());
        }
        let fault = Diagnostic::new(naming!(
            ".mps holds only the paper's model: with several points, stops or aircraft, or with {}, the flights are too many to list",
            SEASON_HOURS
        ));
        Err(fault.fix(Wording::either(
            "leave this output out; -o plan.json has the plan",
            "leave this output out",
        )))
    }

    pub fn of(path: &Path, allowed: &[Self]) -> Result<Self, Diagnostic> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        // The last that fits, since ForeFlight's name is also a CSV's.
        match Self::ALL
            .iter()
            .rfind(|format| name.ends_with(format.ending()))
        {
            Some(format) if allowed.contains(format) => Ok(*format),
            found => {
                let problem = match found {
                    Some(format) => format!("this command does not write {}", format.ending()),
                    None => "the output's name does not say which format to write".into(),
                };
                let endings: Vec<&str> = allowed.iter().map(|format| format.ending()).collect();
                Err(Diagnostic::new(problem)
                    .in_file(path)
                    .fix(format!("end the name in one of {}", endings.join(", "))))
            }
        }
    }
}
