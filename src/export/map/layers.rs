//! The layers of one plan.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::json;

use super::{Colour, Feature, Figure, Folder, Key, Look, Map, Shape, Style, StyleSheet};
use crate::export::json::{miles, pounds};
use crate::export::report::{Card, Reporter};
use crate::flight::{Supply, stocking_ranges};
use crate::geodesy::{Position, circle, path};
use crate::model::{Role, Scenario, Site, name_order};
use crate::plan::{CacheTally, Flight, Plan, Unserved, changes};
use crate::units::{Distance, counted};

/// A circle this wide is about a hemisphere, and limits nothing.
const WIDEST_CIRCLE: Distance = Distance::from_metres(9e6);
/// Fewer flights than this are quicker to trace than to share between threads.
const WORTH_THREADS: usize = 256;

/// Draws the plans of one scenario, with each cache in one colour throughout.
pub(crate) struct Cartographer<'a> {
    pub(super) reporter: Reporter,
    pub(super) style: &'a StyleSheet,
    colours: HashMap<String, Colour>,
}

/// The figures from which a site is read back. Without `scenario`, only those that the site itself gives.
pub(crate) fn site_figures(scenario: Option<&Scenario>, site: &Site) -> Vec<Figure> {
    let payloads = scenario.filter(|_| site.role == Role::Research).map(|scenario| scenario.payloads(site));
    let out = payloads.map(|payloads| payloads.out).or(site.payload);
    let figures = [
        ("payload_lb", out.map(|mass| json!(mass.pounds()))),
        ("return_payload_lb", site.return_payload.map(|mass| json!(mass.pounds()))),
        ("visits", (site.visits != 1).then(|| json!(site.visits))),
        ("stock_drums", (site.stock_drums > 0).then(|| json!(site.stock_drums))),
        ("notes", (!site.notes.is_empty()).then(|| json!(site.notes))),
    ];
    figures.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn place(kind: &'static str, scenario: &Scenario, site: &Site, style: Style) -> Feature {
    let feature = Feature::new(kind, &site.name, Shape::Point(site.position), style);
    feature.with_figures([("role", json!(site.role.word()))]).with_figures(site_figures(Some(scenario), site))
}

impl<'a> Cartographer<'a> {
    pub fn new(scenario: &Scenario, reporter: Reporter, style: &'a StyleSheet) -> Self {
        // Candidates come last, so that adding one recolours no cache.
        let mut sites: Vec<&Site> = scenario.fuel_sites().map(AsRef::as_ref).collect();
        let is_new = |site: &Site| site.role == Role::Candidate;
        sites.sort_by(|a, b| is_new(a).cmp(&is_new(b)).then_with(|| name_order(&a.name, &b.name)));
        let colours = sites.iter().map(|site| site.name.clone()).zip(style.cache_colours.iter().copied().cycle());
        Self { reporter, style, colours: colours.collect() }
    }

    pub fn plan(&self, plan: &Plan) -> Map {
        let mut card = self.reporter.totals(plan);
        card.table(self.reporter.faults(plan));
        self.map(card, Folder::holding("", self.layers(plan, None)), Vec::new())
    }

    /// Gives `layers` a legend: `first`, then a line for each look that is used.
    pub(super) fn map(&self, card: Card, layers: Folder, first: Vec<Key>) -> Map {
        let used: HashSet<Look> = layers.all().iter().map(|feature| feature.style.look).collect();
        let tint = self.style.cache_colours.first().copied();
        let keys = [
            (Look::Home.plain(), "Home base"),
            (Look::Suggestion.tinted(tint), "Suggested cache"),
            (Look::Cache.tinted(tint), "Fuel cache, with the drums needed"),
            (Look::Station.tinted(tint), "Station with bulk fuel"),
            (Look::UnusedCache.plain(), "Cache not used"),
            (Look::Candidate.tinted(tint), "Candidate cache"),
            (Look::Research.plain(), "Research point, coloured as its cache"),
            (Look::Unreachable.plain(), "Out of reach, or left out"),
            (Look::Route.plain(), "Research flight, coloured as its cache"),
            (Look::ChangedRoute.tinted(tint), "Flight that changes"),
            (Look::UnchangedRoute.plain(), "Flight that stays the same"),
            (Look::Fault.plain(), "Leg that cannot be flown"),
            (Look::StockingRoute.tinted(tint), "Stocking flights"),
            (Look::Range.tinted(tint), "Research range, there and back"),
            (Look::StockingRange.plain(), "Stocking range from home"),
        ];
        let keys = keys.into_iter().filter(|(style, _)| used.contains(&style.look));
        let legend = first.into_iter().chain(keys.map(|(style, text)| Key { style, text: text.into() })).collect();
        Map { card, legend, layers }
    }

    /// Beside `before`, the flights that change stand out.
    pub(super) fn layers(&self, plan: &Plan, before: Option<&Plan>) -> Vec<Folder> {
        let scenario = &plan.scenario;
        let (candidates, shut): (Vec<_>, Vec<_>) =
            scenario.closed.iter().partition(|site| site.role == Role::Candidate);
        let caches = plan.caches().iter().map(|cache| self.cache(scenario, cache));
        let visits: Vec<&[Flight]> = plan.flights_by_point().collect();
        let changed: Option<HashSet<&str>> =
            before.map(|before| changes(before, plan).iter().map(|change| change.point.name.as_str()).collect());
        let route = |flights: &&[Flight]| {
            self.route(scenario, flights, changed.as_ref().map(|names| names.contains(&*flights[0].point.name)))
        };
        let routes: Vec<Feature> = if visits.len() < WORTH_THREADS {
            visits.iter().map(route).collect()
        } else {
            visits.par_iter().map(route).collect()
        };
        let stocked = plan.caches().iter().filter(|cache| cache.stocking_flights > 0);
        let folders = [
            Folder::of("Home", [self.home(plan)]),
            Folder::of("Fuel caches", caches.chain(shut.iter().map(|site| self.closed(scenario, site)))),
            Folder::of("Candidate caches", candidates.iter().map(|site| self.closed(scenario, site))),
            Folder::of("Research points", visits.iter().map(|flights| self.research(scenario, flights))),
            Folder::of("Out of reach", plan.unserved().iter().map(|unserved| self.unreachable(plan, unserved))),
            Folder::of("Faulty legs", plan.flights().iter().filter_map(|flight| self.fault(flight))),
            Folder::of("Flight paths", routes),
            Folder::of("Stocking flights", stocked.map(|cache| self.stocking_route(scenario, cache))),
            Folder::of("Research range", self.ranges(scenario)),
            Folder::of("Stocking range", self.stocking_circles(scenario)),
        ];
        folders.into_iter().filter(|folder| !folder.features.is_empty()).collect()
    }

    pub(super) fn colour(&self, site: &Site) -> Option<Colour> {
        self.colours.get(&site.name).copied()
    }

    /// The colour of the first cache that any of `flights` leans on.
    fn colour_of_flights(&self, flights: &[Flight]) -> Option<Colour> {
        self.colour(flights.iter().find_map(Flight::main_stop)?)
    }

    fn home(&self, plan: &Plan) -> Feature {
        let home = place("home", &plan.scenario, &plan.scenario.home, Look::Home.plain());
        home.with_card(self.reporter.home(plan)).with_figures([
            ("total_fuel_lb", json!(pounds(plan.total_fuel()))),
            ("drums_to_load", json!(plan.totals().drums_to_load)),
        ])
    }

    fn cache(&self, scenario: &Scenario, cache: &CacheTally) -> Feature {
        let (colour, drawn) = (self.colour(&cache.site), self.reporter.units.mass(cache.draw));
        let (kind, style, remark) = match (cache.supply.is_bulk(), cache.users.is_empty()) {
            (true, true) => ("station", Look::Station.plain(), "not needed".into()),
            (true, false) => ("station", Look::Station.tinted(colour), drawn),
            (false, true) => ("cache", Look::UnusedCache.plain(), "not needed".into()),
            (false, false) => ("cache", Look::Cache.tinted(colour), counted(cache.drums_needed, "drum")),
        };
        let remark = if cache.fault().is_some() { format!("{remark}, {} short", cache.drums_to_fly) } else { remark };
        let feature = place(kind, scenario, &cache.site, style).saying(&remark);
        feature.with_card(self.reporter.cache(scenario, cache)).with_figures([
            ("draw_lb", json!(pounds(cache.draw))),
            ("drums_needed", json!(cache.drums_needed)),
            ("drums_to_fly", json!(cache.drums_to_fly)),
            ("drums_per_flight", json!(cache.drums_per_flight)),
            ("stocking_flights", json!(cache.stocking_flights)),
        ])
    }

    fn closed(&self, scenario: &Scenario, site: &Site) -> Feature {
        let feature = match site.role {
            Role::Candidate => place("candidate", scenario, site, Look::Candidate.tinted(self.colour(site))),
            role => place(role.word(), scenario, site, Look::UnusedCache.plain()).saying("out of use"),
        };
        let load = ("drums_per_flight", json!(Supply::at(scenario, site).drums_per_flight()));
        feature.with_card(self.reporter.closed(scenario, site)).with_figures([load])
    }

    fn research(&self, scenario: &Scenario, flights: &[Flight]) -> Feature {
        let point = &flights[0].point;
        let feature = place("research", scenario, point, Look::Research.tinted(self.colour_of_flights(flights)));
        feature.with_card(self.reporter.visits(scenario, point, flights)).with_figures(flown(flights))
    }

    fn unreachable(&self, plan: &Plan, unserved: &Unserved) -> Feature {
        let (scenario, point) = (&plan.scenario, &unserved.point);
        let mut feature = place("unreachable", scenario, point, Look::Unreachable.plain());
        if unserved.visits < point.visits {
            feature = feature.saying(&format!("{} of {} visits left out", unserved.visits, point.visits));
        }
        let figures = [("visits_left_out", json!(unserved.visits)), ("reason", json!(self.reporter.reason(unserved)))];
        feature.with_card(self.reporter.unserved(scenario, unserved)).with_figures(figures)
    }

    fn route(&self, scenario: &Scenario, flights: &[Flight], is_changed: Option<bool>) -> Feature {
        let (point, colour) = (&flights[0].point, self.colour_of_flights(flights));
        let style = match is_changed {
            None => Look::Route.tinted(colour),
            Some(true) => Look::ChangedRoute.tinted(colour),
            Some(false) => Look::UnchangedRoute.tinted(colour),
        };
        let ways = flights.chunk_by(|a, b| a.stop_names() == b.stop_names()).map(|alike| &alike[0]);
        let trace = |flight: &Flight| path(&flight.waypoints().map(|site| site.position).collect::<Vec<Position>>());
        let feature = Feature::new("route", &point.name, Shape::Lines(ways.clone().flat_map(trace).collect()), style);
        let stops = ways.flat_map(Flight::stops).map(|(stop, _)| stop.name.clone()).collect();
        let feature = Feature { label: format!("Flight to {}", point.name), stops, ..feature };
        feature.with_card(self.reporter.visits(scenario, point, flights)).with_figures(flown(flights))
    }

    fn fault(&self, flight: &Flight) -> Option<Feature> {
        let faulty = flight.legs.iter().filter(|leg| leg.is_faulty);
        let lines: Vec<_> = faulty.flat_map(|leg| path(&[leg.from.position, leg.to.position])).collect();
        let warnings: Vec<String> = flight.faults.iter().map(|fault| self.reporter.fault(fault)).collect();
        let reason = ("reason", json!((!warnings.is_empty()).then(|| warnings.join(" "))?));
        let feature = Feature::new("fault", &flight.point.name, Shape::Lines(lines), Look::Fault.plain());
        let card = Card { warnings, ..Card::new(&flight.point.name, "This flight cannot be flown") };
        Some(feature.saying("cannot be flown").with_card(card).with_figures([reason]))
    }

    fn stocking_route(&self, scenario: &Scenario, cache: &CacheTally) -> Feature {
        let line = Shape::Lines(path(&[scenario.home.position, cache.site.position]));
        let style = Look::StockingRoute.tinted(self.colour(&cache.site));
        let feature = Feature::new("stocking_route", &cache.site.name, line, style);
        let feature = feature.saying(&counted(cache.stocking_flights, "stocking flight"));
        feature.with_card(self.reporter.stocking_flight(scenario, cache)).with_figures([
            ("flights", json!(cache.stocking_flights)),
            ("drums_to_fly", json!(cache.drums_to_fly)),
            ("fuel_lb", json!(pounds(cache.stocking_fuel()))),
            ("distance_nmi", json!(miles(cache.stocking_distance()))),
        ])
    }

    fn ranges(&self, scenario: &Scenario) -> Vec<Feature> {
        let (aircraft, payload, units) = (scenario.aircraft(), scenario.settings.payload, self.reporter.units);
        let radius = aircraft.radius_on(aircraft.usable_fuel(payload));
        let Some(radius) = radius.filter(|&radius| radius < WIDEST_CIRCLE) else { return Vec::new() };
        let open = std::iter::once(&scenario.home).chain(&scenario.caches).map(|site| (site, true));
        let draw = |(site, is_visible): (&Arc<Site>, bool)| {
            let meaning =
                format!("{} there and back, with a payload of {}", units.distance(radius), units.mass(payload));
            let shape = Shape::Lines(circle(site.position, radius));
            let feature = Feature::new("range", &site.name, shape, Look::Range.tinted(self.colour(site)));
            let label = format!("Range from {}", site.name);
            let feature = feature.with_card(Card::new(&label, meaning));
            Feature { label, is_visible, ..feature.with_figures([("radius_nmi", json!(miles(radius)))]) }
        };
        open.chain(scenario.closed.iter().map(|site| (site, false))).map(draw).collect()
    }

    fn stocking_circles(&self, scenario: &Scenario) -> Vec<Feature> {
        let home = &scenario.home;
        let draw = |(index, (drums, radius)): (usize, (u64, Distance))| {
            let label = format!("{} a flight within {}", counted(drums, "drum"), self.reporter.units.distance(radius));
            let shape = Shape::Lines(circle(home.position, radius));
            let feature = Feature::new("stocking_range", &home.name, shape, Look::StockingRange.plain());
            let figures = [("drums_per_flight", json!(drums)), ("radius_nmi", json!(miles(radius)))];
            let feature = feature.with_card(Card::new("Stocking range", &label)).with_figures(figures);
            Feature { label, is_visible: index == 0, ..feature }
        };
        stocking_ranges(scenario)
            .into_iter()
            .filter(|(_, radius)| *radius < WIDEST_CIRCLE)
            .enumerate()
            .map(draw)
            .collect()
    }
}

fn flown(flights: &[Flight]) -> [Figure; 3] {
    [
        ("flights", json!(flights.len())),
        ("fuel_lb", json!(pounds(flights.iter().map(Flight::fuel).sum()))),
        ("distance_nmi", json!(miles(flights.iter().map(Flight::distance).sum()))),
    ]
}
