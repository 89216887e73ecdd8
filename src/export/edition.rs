//! One result, ready to be written in any format.

use std::cell::OnceCell;
use std::path::Path;

use super::map::{Cartographer, Map};
use super::report::{Card, NOTICE, Reporter};
use super::{Format, Made, Templates, briefing, geojson, gpx, inputs, json, kml, mps, pack, sheet, svg};
use super::{site_list, waypoints, workbook};
use crate::error::{Diagnostic, Result};
use crate::plan::{Checked, Plan};
use crate::study::{Alternative, Comparison, Siting};
use crate::units::Units;

/// What a command found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject<'a> {
    Plan(&'a Plan),
    Check(&'a Checked),
    Comparison(&'a Comparison),
    Alternative(&'a Comparison, &'a Alternative),
    Siting(&'a Siting),
}

impl<'a> Subject<'a> {
    /// The plan that a format with room for only one is written from.
    pub fn plan(self) -> &'a Plan {
        match self {
            Self::Plan(plan) => plan,
            Self::Check(checked) => &checked.hand,
            Self::Comparison(comparison) => &comparison.today.plan,
            Self::Alternative(_, alternative) => &alternative.plan,
            Self::Siting(siting) => siting.plan(),
        }
    }
}

pub(crate) struct Edition<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) reporter: Reporter,
    pub(super) templates: &'a Templates,
    pub(super) fingerprint: String,
    /// What went to standard error, for the JSON.
    pub warnings: Vec<String>,
    map: OnceCell<Map>,
}

impl<'a> Edition<'a> {
    pub fn new(subject: Subject<'a>, units: Units, templates: &'a Templates) -> Self {
        let fingerprint = match subject {
            Subject::Comparison(comparison) => inputs::fingerprint(comparison.alternatives().map(|each| &each.plan)),
            _ => inputs::fingerprint([subject.plan()]),
        };
        let warnings = subject.plan().scenario.warnings().collect();
        Self { subject, reporter: Reporter { units }, templates, fingerprint, warnings, map: OnceCell::new() }
    }

    /// What every sheet says.
    pub fn notice(&self) -> String {
        format!("{NOTICE} Fingerprint {}", self.fingerprint)
    }

    /// The result in words and tables.
    pub fn cards(&self) -> Vec<Card> {
        let reporter = self.reporter;
        match self.subject {
            Subject::Plan(_) | Subject::Alternative(..) => vec![reporter.season(self.subject.plan())],
            Subject::Check(checked) => vec![reporter.season(&checked.hand), reporter.beside_optimum(checked)],
            Subject::Comparison(comparison) => vec![reporter.comparison(comparison)],
            Subject::Siting(siting) => vec![reporter.siting(siting)],
        }
    }

    /// What heads a page or a workbook: a study's verdicts, or a plan's totals without its tables.
    pub(super) fn summary(&self) -> Card {
        match self.subject {
            Subject::Comparison(comparison) => self.reporter.comparison(comparison),
            Subject::Siting(siting) => self.reporter.siting(siting),
            _ => self.reporter.totals(self.subject.plan()),
        }
    }

    /// The contents of a file of that name.
    pub fn file(&self, path: &Path) -> Result<Vec<u8>> {
        self.bytes(Format::of(path, Format::ALL)?).map_err(|cause| {
            let fault = Diagnostic::new(format!("the output cannot be made: {cause}")).in_file(path);
            fault.fix("if --templates is in use, mend the template that is named").into()
        })
    }

    /// The placemarks of the map, if one was drawn.
    pub fn features_drawn(&self) -> usize {
        self.map.get().map_or(0, |map| map.layers.all().len())
    }

    pub(super) fn bytes(&self, format: Format) -> Made<Vec<u8>> {
        let plan = self.subject.plan();
        match format {
            Format::Kmz => kml::zipped(self.map(), self.templates, &self.notice()),
            Format::Kml => kml::standalone(self.map(), self.templates, &self.notice()),
            Format::Briefing => briefing::write(self),
            Format::Svg => svg::sheet(self.map(), self.templates, self.reporter.units, &self.notice()),
            Format::Workbook => workbook::write(&sheet::all(self), &self.notice()),
            Format::Csv => match self.subject {
                Subject::Siting(siting) => site_list::suggestions(siting, &self.notice()).to_csv(),
                _ => sheet::main(self).stamped(&self.fingerprint).to_csv(),
            },
            Format::Gpx => gpx::plan(plan, self.reporter, &self.notice()),
            Format::GeoJson => geojson::write(self.map(), &self.fingerprint),
            Format::Json => json::write(self),
            Format::FieldPack => pack::write(self),
            Format::Mps => mps::write(plan),
            Format::ForeFlight => waypoints::write(plan, &self.fingerprint),
        }
    }

    pub(super) fn cartographer(&self) -> Cartographer<'a> {
        Cartographer::new(&self.subject.plan().scenario, self.reporter, &self.templates.style)
    }

    pub(super) fn map(&self) -> &Map {
        self.map.get_or_init(|| match self.subject {
            Subject::Plan(_) | Subject::Check(_) => self.cartographer().plan(self.subject.plan()),
            Subject::Comparison(comparison) => self.cartographer().comparison(comparison),
            Subject::Alternative(comparison, alternative) => self.cartographer().alternative(comparison, alternative),
            Subject::Siting(siting) => self.cartographer().siting(siting),
        })
    }
}
