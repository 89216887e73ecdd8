//! What the planning page shows of a result: the briefing's map and cards. Only `svg` fields hold markup.

use serde::Serialize;

use super::json::pounds;
use super::map::{Feature, Look};
use super::report::{Card, Table, Team, in_brief, money, night_after};
use super::svg::{Canvas, timeline_chart};
pub(crate) use super::timeline::*;
use super::{Edition, Format, Frame, Made, Subject, Templates, site_list};
use crate::geodesy::Region;
use crate::model::Site;
use crate::plan::{Flight, Plan};
use crate::study::{Difference, Siting};
use crate::units::{Units, clock};

/// With more flights than this, the page lists them but shows no card for each.
const MOST_CARDS: usize = 400;
/// A frame may be this many times as wide as the sites need.
const LOOSEST_FRAME: f64 = 1.8;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct PlanView {
    pub svg: String,
    pub legend: Vec<LegendKey>,
    pub credit: String,
    pub notice: String,
    pub fingerprint: String,
    pub total_fuel_lb: f64,
    pub total: String,
    /// Whether a plan that does not keep to the current one would be better.
    pub has_fresh_plan: bool,
    /// Whether it runs past the season's end, which is not yet every aircraft's limit.
    pub overruns: bool,
    pub served: String,
    /// The bill, and whether the season fits, where those are known.
    pub cost: Option<String>,
    pub fit: Option<String>,
    pub timeline: Timeline,
    pub timeline_svg: String,
    pub teams: Vec<String>,
    /// For a download, by its name: what a device or a program will not take of it.
    pub limits: Vec<[String; 2]>,
    pub change: Option<String>,
    pub totals: Card,
    pub cautions: Table,
    pub tables: Vec<Table>,
    pub flights: Vec<FlightView>,
    /// Where the aircraft are after each day.
    pub nights: Vec<String>,
    pub places: Vec<Card>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct FlightView {
    pub number: usize,
    pub id: usize,
    /// The label that it was issued with, by which a request names it.
    pub key: String,
    pub date: Option<String>,
    pub day: Option<usize>,
    /// Its aircraft in a fleet, and its team.
    pub who: String,
    pub calls: String,
    pub time: String,
    pub fuel: String,
    pub is_locked: bool,
    pub sites: Vec<String>,
    pub card: Option<Card>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct LegendKey {
    pub svg: String,
    pub text: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Suggestion {
    pub svg: String,
    pub legend: Vec<LegendKey>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub best: Option<BestSite>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct BestSite {
    pub name: String,
    pub position: String,
    pub shown: String,
    pub spot: [f64; 2],
    pub effect: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Preview {
    pub cards: Vec<Card>,
    pub svg: String,
    /// The label of its alternative in a comparison.
    pub alternative: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct KeptView {
    pub card: Card,
    pub svg: String,
}

impl Edition<'_> {
    /// A new frame and its ground, unless `frame` still suits the sites: the map must not shift under a planner's hand.
    pub fn reframed(&self, frame: Option<&Frame>) -> Made<Option<(Frame, String)>> {
        let holds_all = |frame: &Frame| {
            self.subject
                .plan()
                .scenario
                .sites()
                .all(|site| frame.holds(frame.spot(site.position)))
        };
        let fitted = Frame::around(self.map(), true);
        if frame.is_some_and(|frame| {
            holds_all(frame) && frame.unit_length() < fitted.unit_length() * LOOSEST_FRAME
        }) {
            return Ok(None);
        }
        let frame = fitted;
        Ok(Some((frame.clone(), self.canvas(&frame)?.ground()?)))
    }

    fn canvas(&self, frame: &Frame) -> Made<Canvas<'_>> {
        Canvas::within(
            frame.clone(),
            self.map(),
            self.templates,
            self.reporter.units,
        )
    }

    /// The map without its ground, laid out for `zoom`.
    pub fn live_map(&self, frame: &Frame, zoom: f64) -> Made<String> {
        let mut canvas = self.canvas(frame)?;
        canvas.zoom = zoom;
        canvas.has_handles = true;
        canvas.inline(self.map().layers.shown(), "Map", false)
    }

    /// `change` is from the plan that was shown before.
    pub fn page(&self, frame: &Frame, change: Option<&Difference>) -> Made<PlanView> {
        let plan = self.subject.plan();
        let reporter = self.reporter;
        let bookings = plan.to_bookings(&self.fingerprint);
        let flight = |flight: &Flight| FlightView {
            number: flight.number,
            id: flight.id,
            key: bookings[flight.number - 1].issue.label.clone(),
            date: flight.date.map(in_brief),
            day: flight.day,
            who: Vec::from_iter(
                (plan.scenario.settings.fleet.len() > 1)
                    .then(|| flight.aircraft_name())
                    .into_iter()
                    .chain(flight.team()),
            )
            .join(", "),
            calls: reporter.calls_with_fuel(flight),
            time: clock(flight.hours()),
            fuel: reporter.fuel(flight.fuel()),
            is_locked: flight.is_locked(),
            sites: flight.waypoints().map(|site| site.name.clone()).collect(),
            card: (flight.number <= MOST_CARDS)
                .then(|| reporter.flight(plan, flight, self.idents())),
        };
        let places = self
            .map()
            .layers
            .all()
            .into_iter()
            .filter(|feature| feature.style.look >= Look::Research);
        // The legs of a point's flights are on those flights' own cards.
        let without_legs = |feature: &Feature| {
            let card = feature.card.clone()?;
            Some(Card {
                tables: if feature.style.look == Look::Research {
                    Vec::new()
                } else {
                    card.tables
                },
                ..card
            })
        };
        let [
            fleet,
            bill,
            deadlines,
            bases,
            caches,
            camps,
            left_out,
            cautions,
            _,
        ] = reporter.tables(plan);
        let timeline = self.timeline();
        let downloads = [
            ("map.kmz", Format::Kmz),
            ("map.kml", Format::Kml),
            ("waypoints.gpx", Format::Gpx),
            ("field-pack.zip", Format::FieldPack),
        ];
        let limits = downloads.into_iter().flat_map(|(name, format)| {
            self.too_large(&[format])
                .into_iter()
                .map(|warning| [name.into(), warning.in_sentence()])
        });
        Ok(PlanView {
            svg: self.live_map(frame, 1.0)?,
            legend: self.legend(frame, |_| true)?,
            credit: self.canvas(frame)?.credit(),
            notice: self.notice(),
            fingerprint: self.fingerprint.clone(),
            total_fuel_lb: pounds(plan.total_fuel()),
            has_fresh_plan: plan.is_held_back(),
            overruns: plan
                .scenario
                .settings
                .window
                .as_ref()
                .is_some_and(|window| plan.last_date() > Some(window.end)),
            served: reporter.served(plan),
            cost: plan
                .totals()
                .cost()
                .filter(|_| plan.scenario.settings.has_whole_bill())
                .map(|(cost, currency)| money(*cost, currency)),
            fit: reporter.fit(plan),
            timeline_svg: timeline_chart(&timeline)?,
            timeline,
            teams: Team::names(&plan.scenario),
            limits: limits.collect(),
            total: reporter.fuel(plan.total_fuel()),
            change: change.map(|change| reporter.effect(plan, change)),
            totals: reporter.totals(plan),
            cautions,
            tables: vec![left_out, bill, deadlines, caches, camps, fleet, bases],
            flights: plan.in_order().map(flight).collect(),
            nights: (1..=plan.days().len())
                .map(|day| night_after(plan, day).join("; "))
                .collect(),
            places: places.filter_map(without_legs).collect(),
        })
    }

    /// The savings map and the verdict of a search for one site.
    pub fn suggestion(&self, siting: &Siting, frame: &Frame) -> Made<Suggestion> {
        let card = self.reporter.siting(siting);
        let shades = self
            .map()
            .layers
            .all()
            .into_iter()
            .filter(|feature| feature.style.look == Look::Savings);
        Ok(Suggestion {
            svg: self
                .canvas(frame)?
                .inline(shades.collect(), "Savings", true)?,
            legend: self.legend(frame, |look| look == Look::Savings)?,
            warnings: card.warnings,
            notes: card.notes,
            best: siting.suggestions.first().map(|best| BestSite {
                name: best.site.name.clone(),
                position: format!("{}, {}", best.site.position.lat(), best.site.position.lon()),
                shown: best.site.position.to_string(),
                spot: frame.spot(best.site.position),
                effect: self.reporter.effect(&best.plan, &best.difference),
            }),
        })
    }

    /// What is said of a plan that is shown in the place of the season's own: a hand plan, or an alternative.
    pub fn preview(&self, frame: &Frame) -> Made<Preview> {
        let cards = match self.subject {
            Subject::Alternative(comparison, alternative) => vec![
                self.cartographer()
                    .alternative_card(comparison, alternative),
            ],
            Subject::Check(checked) => {
                let mut card = self.reporter.totals(&checked.hand);
                card.title = "The plan made by hand".into();
                card.tables.extend(
                    self.reporter
                        .tables(&checked.hand)
                        .into_iter()
                        .rev()
                        .filter(|table| !table.rows.is_empty()),
                );
                vec![self.reporter.beside_optimum(checked), card]
            }
            _ => self.cards(),
        };
        Ok(Preview {
            cards,
            svg: self.live_map(frame, 1.0)?,
            alternative: None,
            warnings: Vec::new(),
        })
    }

    /// A kept plan's small map, of its own region, and its card beside the `first` one kept. `id` tells it from the others.
    pub fn kept(
        &self,
        name: &str,
        id: &str,
        first: Option<(&str, &Plan, &Difference)>,
    ) -> Made<KeptView> {
        let plan = self.subject.plan();
        let card = match first {
            Some((earlier, before, difference)) => {
                self.reporter
                    .change(name.into(), (earlier, before), plan, difference)
            }
            None => Card {
                title: name.into(),
                subtitle: "The others are compared with this one".into(),
                ..self.reporter.totals(plan)
            },
        };
        let canvas = self.canvas(&Frame::around(self.map(), true))?;
        Ok(KeptView {
            card,
            svg: canvas.picture(self.map().layers.shown(), name, true, Some(id))?,
        })
    }

    fn legend(&self, frame: &Frame, is_wanted: impl Fn(Look) -> bool) -> Made<Vec<LegendKey>> {
        let keys = self
            .canvas(frame)?
            .keys(self.map())?
            .into_iter()
            .zip(&self.map().legend);
        Ok(keys
            .filter(|(_, key)| is_wanted(key.styles[0].look))
            .map(|((svg, text), _)| LegendKey { svg, text })
            .collect())
    }
}

/// A map of sites that have no plan yet.
pub(crate) fn map_of_sites(sites: &[Site], templates: &Templates) -> Made<String> {
    let listed: Vec<_> = sites.iter().map(|site| (site, Some(site.role))).collect();
    let map = site_list::map("", &listed);
    let canvas = Canvas::within(Frame::around(&map, true), &map, templates, Units::default())?;
    canvas.picture(
        map.layers.shown(),
        "The sites of the list",
        false,
        Some("ground-of-list"),
    )
}

/// The data of an SVG path for each polygon.
pub(crate) fn paths_of(region: &Region, frame: &Frame) -> Vec<String> {
    let path = |rings: Vec<Vec<_>>| {
        let mut data = String::new();
        for ring in rings {
            frame.trace(&mut data, ring, true);
        }
        data
    };
    region.outlines().map(path).collect()
}
