//! One result, ready to be written in any format.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::Path;

use super::map::{Cartographer, Map};
use super::report::{Card, NOTICE, Reporter, Team};
use super::timeline::Timeline;
use super::waypoints::Idents;
use super::{
    Format, Made, Templates, briefing, fpl, geojson, gpx, inputs, json, kml, mps, pack, sheet, svg,
};
use super::{site_list, text, waypoints, workbook};
use crate::error::{Diagnostic, Result};
use crate::plan::{Checked, Plan, Status};
use crate::study::{Alternative, Comparison, Siting};
use crate::units::{Units, grouped};
use crate::wording::{Voice, Wording};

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
    pub fingerprint: String,
    /// What went to standard error, for the JSON.
    pub warnings: Vec<String>,
    /// The one team that it is narrowed to.
    pub(super) team: Option<Team>,
    /// The version of the last field pack that went out, where that is known.
    pub last_pack: u64,
    leaves_people: bool,
    map: OnceCell<Map>,
    idents: OnceCell<Idents>,
}

impl<'a> Edition<'a> {
    /// Without `units`, the scenario's.
    pub fn new(
        subject: Subject<'a>,
        units: Option<Units>,
        templates: &'a Templates,
    ) -> Result<Self> {
        let settings = &subject.plan().scenario.settings;
        let reporter = Reporter::new(units.unwrap_or(settings.units), settings)?;
        let fingerprint = match subject {
            Subject::Comparison(comparison) => {
                inputs::fingerprint(comparison.alternatives().map(|each| &each.plan))
            }
            _ => inputs::fingerprint([subject.plan()]),
        };
        let warnings = subject.plan().scenario.warnings().collect();
        Ok(Self {
            subject,
            reporter,
            templates,
            fingerprint,
            warnings,
            team: None,
            last_pack: 0,
            leaves_people: !subject.plan().left_in_field().is_empty(),
            map: OnceCell::new(),
            idents: OnceCell::new(),
        })
    }

    /// In the scenario's units, and in the page's words.
    pub fn for_page(subject: Subject<'a>, templates: &'a Templates) -> Result<Self> {
        let edition = Self::new(subject, None, templates)?;
        Ok(Self {
            reporter: edition.reporter.speaking(Voice::Page),
            ..edition
        })
    }

    /// With `None` it stays whole.
    pub fn for_team(self, name: Option<&str>) -> Result<Self> {
        Ok(Self {
            team: name
                .map(|name| Team::of(self.subject.plan(), name))
                .transpose()?,
            ..self
        })
    }

    /// What every sheet says.
    pub fn notice(&self) -> String {
        format!(
            "{}{NOTICE} Fingerprint {}",
            self.caveats(),
            self.fingerprint
        )
    }

    /// What goes before the notice, where the plan is not one to fly on.
    pub(super) fn caveats(&self) -> String {
        let caveats = [
            (self.is_faulty(), "DO NOT FLY: the plan has faults. "),
            (self.leaves_people, "LEFT IN THE FIELD: see the cautions. "),
            (
                self.subject.plan().scenario.settings.example_aircraft,
                "Example aircraft. ",
            ),
        ];
        caveats
            .into_iter()
            .filter_map(|(applies, text)| applies.then_some(text))
            .collect()
    }

    /// A comment that a unit may cut short. Only a fault matters more than `figure`.
    pub(super) fn for_device(&self, figure: &str) -> String {
        let text = if self.is_faulty() {
            self.caveats() + figure
        } else {
            format!("{figure} {}", self.caveats())
        };
        text.trim_end().into()
    }

    pub fn is_faulty(&self) -> bool {
        self.subject.plan().status() == Status::Infeasible
    }

    pub(super) fn idents(&self) -> &Idents {
        self.idents
            .get_or_init(|| Idents::new(&self.subject.plan().scenario))
    }

    /// A Garmin flight plan for each flight, with its name.
    pub fn flight_plans(&self) -> Result<Vec<(String, Vec<u8>)>> {
        fpl::files(self).map_err(|cause| {
            Diagnostic::new(format!("the flight plans cannot be made: {cause}")).into()
        })
    }

    /// The result in words and tables.
    pub fn cards(&self) -> Vec<Card> {
        let reporter = self.reporter;
        match self.subject {
            _ if self.team.is_some() => {
                vec![reporter.sheet(self.subject.plan(), self.team.as_ref())]
            }
            Subject::Plan(_) | Subject::Alternative(..) => {
                vec![reporter.season(self.subject.plan())]
            }
            Subject::Check(checked) => vec![
                reporter.season(&checked.hand),
                reporter.beside_optimum(checked),
            ],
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
        let (format, plan) = (Format::of(path, Format::ALL)?, self.subject.plan());
        format
            .suits(&plan.scenario)
            .map_err(|fault| fault.in_file(path))?;
        self.bytes(format).map_err(|cause| {
            let fault =
                Diagnostic::new(format!("the output cannot be made: {cause}")).in_file(path);
            fault
                .fix("if --templates is in use, mend the template that is named")
                .into()
        })
    }

    /// Where files of these formats are too large for a program or a device that they are meant for.
    pub fn too_large(&self, formats: &[Format]) -> Vec<Diagnostic> {
        let (has, mut warnings) = (
            |any: &[Format]| formats.iter().any(|format| any.contains(format)),
            Vec::new(),
        );
        if has(&[Format::Kmz, Format::Kml, Format::FieldPack]) {
            let features = self.map().layers.all();
            let counts = [
                features.len(),
                features
                    .iter()
                    .map(|feature| feature.shape.vertices().len())
                    .sum(),
            ];
            let fix: Wording = match self.subject {
                Subject::Comparison(_) => {
                    "write a map for each alternative with --each FOLDER, or compare fewer candidates".into()
                }
                _ => {
                    Wording::by(|voice| format!("plan the season region by region, or read the briefing{}", voice.either(", which -o briefing.html writes", "")))
                }
            };
            for (count, (limit, what)) in counts
                .into_iter()
                .zip(kml::WEB_LIMITS)
                .filter(|(count, (limit, _))| count > limit)
            {
                let [count, limit] = [count, limit].map(|count| grouped(count as f64));
                warnings.push(
                    Diagnostic::new(format!(
                        "the map has {count} {what}; Google Earth on the web opens {limit}"
                    ))
                    .fix(fix.clone()),
                );
            }
        }
        let routes = self.subject.plan().in_order().count();
        if has(&[Format::Gpx, Format::FieldPack]) && routes > gpx::HANDHELD_ROUTES {
            let warning = Diagnostic::new(format!(
                "the GPX file has {routes} routes; some handhelds hold {}",
                gpx::HANDHELD_ROUTES
            ));
            warnings.push(
                warning.fix(
                    "send the unit only the next few routes, which are in the order of flying",
                ),
            );
        }
        warnings
    }

    pub(super) fn bytes(&self, format: Format) -> Made<Vec<u8>> {
        let plan = self.subject.plan();
        match format {
            Format::Kmz => kml::zipped(&self.globe(), self.templates, &self.notice()),
            Format::Kml => kml::standalone(&self.globe(), self.templates, &self.notice()),
            Format::Briefing => briefing::write(self),
            Format::Svg => svg::sheet(
                self.map(),
                self.templates,
                self.reporter.units,
                &self.notice(),
            ),
            Format::Workbook => workbook::write(&sheet::all(self), &self.notice()),
            Format::Csv => match self.subject {
                Subject::Siting(siting) => site_list::suggestions(siting, &self.notice()).to_csv(),
                _ => sheet::main(self).stamped(self).to_csv(),
            },
            Format::Gpx => gpx::plan(self),
            Format::GeoJson => {
                geojson::write(self.map(), &(self.caveats() + NOTICE), &self.fingerprint)
            }
            Format::Json => json::write(self),
            Format::FieldPack => pack::write(self),
            Format::Text => text::write(self),
            Format::Mps => mps::write(plan, &self.notice()),
            Format::ForeFlight => waypoints::write(self),
        }
    }

    pub(super) fn cartographer(&self) -> Cartographer<'a> {
        Cartographer::new(
            &self.subject.plan().scenario,
            self.reporter,
            &self.templates.style,
        )
    }

    pub(super) fn timeline(&self) -> Timeline {
        Timeline::of(
            self.subject.plan(),
            self.team.as_ref(),
            &self.cartographer(),
        )
    }

    /// The map with its folder by date, where one plan has dates and Google Earth has room for it.
    fn globe(&self) -> Cow<'_, Map> {
        const MOST_FLIGHTS: usize = 1000;
        let (plan, mut map) = (self.subject.plan(), Cow::Borrowed(self.map()));
        let is_one_plan = matches!(self.subject, Subject::Plan(_) | Subject::Check(_));
        if is_one_plan && plan.last_date().is_some() && plan.in_order().count() <= MOST_FLIGHTS {
            let by_date = self
                .cartographer()
                .by_date(plan, &self.timeline(), self.map());
            let vertices = self
                .map()
                .layers
                .all()
                .into_iter()
                .chain(by_date.all())
                .map(|feature| feature.shape.vertices().len());
            if vertices.sum::<usize>() <= kml::WEB_LIMITS[1].0 {
                map.to_mut().layers.folders.push(by_date);
            }
        }
        map
    }

    pub(super) fn map(&self) -> &Map {
        self.map.get_or_init(|| match self.subject {
            Subject::Plan(_) | Subject::Check(_) => self
                .cartographer()
                .plan(self.subject.plan(), self.team.as_ref()),
            Subject::Comparison(comparison) => self.cartographer().comparison(comparison),
            Subject::Alternative(comparison, alternative) => {
                self.cartographer().alternative(comparison, alternative)
            }
            Subject::Siting(siting) => self.cartographer().siting(siting),
        })
    }
}
