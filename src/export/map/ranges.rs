//! The circles: how far a research flight reaches from fuel, and how far drums can be flown from a base.

use serde_json::json;

use super::{Cartographer, Feature, Folder, Look, Shape};
use crate::export::json::miles;
use crate::export::report::Card;
use crate::flight::stocking_ranges;
use crate::geodesy::circle;
use crate::model::{Scenario, Site};
use crate::plan::Plan;
use crate::units::{Distance, counted};

/// A circle this wide is about a hemisphere, and limits nothing.
const WIDEST_CIRCLE: Distance = Distance::from_metres(9e6);

/// Each base that an aircraft stays at, once.
pub(super) fn bases_used(plan: &Plan, aircraft: usize) -> Vec<&Site> {
    let mut bases: Vec<&Site> = Vec::new();
    for sojourn in plan
        .sojourns()
        .into_iter()
        .filter(|sojourn| sojourn.aircraft == aircraft)
    {
        if !bases.contains(&&**sojourn.base) {
            bases.push(sojourn.base);
        }
    }
    bases
}

impl Cartographer<'_> {
    /// In a fleet each aircraft has its own circles, and those around the caches start hidden.
    pub(super) fn range_folders(&self, plan: &Plan) -> [Folder; 2] {
        let (scenario, aircraft) = (&plan.scenario, plan.scenario.home_aircraft().unwrap_or(0));
        let is_alone = scenario.settings.fleet.len() == 1;
        let bases = if is_alone {
            bases_used(plan, aircraft)
        } else {
            Vec::new()
        };
        let open = plan.caches().iter().map(|cache| {
            (
                &cache.site,
                is_alone && (!cache.users.is_empty() || bases.contains(&&*cache.site)),
            )
        });
        let sites = is_alone
            .then_some((&scenario.home, true))
            .into_iter()
            .chain(open)
            .chain(scenario.closed.iter().map(|site| (site, false)));
        let ranges = sites.filter_map(|(site, is_visible)| {
            Some(Feature {
                is_visible,
                ..self.range(scenario, aircraft, site)?
            })
        });
        let stocking = bases
            .iter()
            .flat_map(|base| self.stocking_circles(scenario, aircraft, base))
            // It says where a cache could go, which is of use only where drums are flown or a site is missed.
            .map(|circle| Feature {
                is_visible: circle.is_visible
                    && !(plan.stocking_flights().is_empty() && plan.unserved().is_empty()),
                ..circle
            });
        [
            Folder::of("Research range", ranges),
            Folder::of("Stocking range", stocking),
        ]
    }

    pub(super) fn base_ranges(
        &self,
        scenario: &Scenario,
        aircraft: usize,
        base: &Site,
    ) -> Vec<Feature> {
        let style = Look::Range.tinted(self.colour_of_aircraft(&scenario.aircraft(aircraft).name));
        // One that can land at no research point only hauls drums.
        let is_visible = scenario
            .points
            .iter()
            .any(|point| scenario.can_land(scenario.aircraft(aircraft), point));
        let range = self.range(scenario, aircraft, base).map(|range| Feature {
            style,
            is_visible,
            ..range
        });
        range
            .into_iter()
            .chain(
                self.stocking_circles(scenario, aircraft, base)
                    .into_iter()
                    .map(|it| Feature {
                        is_visible: false,
                        ..it
                    }),
            )
            .collect()
    }

    fn range(&self, scenario: &Scenario, aircraft: usize, site: &Site) -> Option<Feature> {
        let (aircraft, settings, units) = (
            scenario.aircraft(aircraft),
            &scenario.settings,
            self.reporter.units,
        );
        let radius = aircraft
            .radius_from(site, settings.payload, settings.ground_hours.unwrap_or(0.0))
            .filter(|&it| it < WIDEST_CIRCLE)?;
        let meaning = format!(
            "{}: {} there and back, with a payload of {}",
            aircraft.name,
            units.distance(radius),
            units.mass(settings.payload)
        );
        let feature = Feature::new(
            "range",
            &site.name,
            Shape::Lines(circle(site.position, radius)),
            Look::Range.tinted(self.colour(site)),
        );
        let label = format!("Range from {}", site.name);
        let feature = feature.with_card(Card::new(&label, meaning)).with_figures([
            ("radius_nmi", json!(miles(radius))),
            ("aircraft", json!(aircraft.name)),
        ]);
        Some(Feature { label, ..feature })
    }

    fn stocking_circles(&self, scenario: &Scenario, aircraft: usize, base: &Site) -> Vec<Feature> {
        let draw = |(index, (drums, radius)): (usize, (u64, Distance))| {
            let label = format!(
                "{} a flight within {}",
                counted(drums, "drum"),
                self.reporter.units.distance(radius)
            );
            let feature = Feature::new(
                "stocking_range",
                &base.name,
                Shape::Lines(circle(base.position, radius)),
                Look::StockingRange.plain(),
            );
            let figures = [
                ("drums_per_flight", json!(drums)),
                ("radius_nmi", json!(miles(radius))),
            ];
            let feature = feature
                .with_card(Card::new("Stocking range, with no stop", &label))
                .with_figures(figures);
            Feature {
                label,
                is_visible: index == 0,
                ..feature
            }
        };
        stocking_ranges(scenario, scenario.aircraft(aircraft), base)
            .into_iter()
            .filter(|(_, radius)| *radius < WIDEST_CIRCLE)
            .enumerate()
            .map(draw)
            .collect()
    }
}
