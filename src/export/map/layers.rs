//! The layers of one plan.

use std::collections::{HashMap, HashSet};

use serde_json::json;

use super::flights::flown;
use super::{Colour, Feature, Figure, Folder, Key, Look, Map, Shape, Style, StyleSheet};
use crate::export::json::pounds;
use crate::export::report::{
    Card, Reporter, bases_in_turn, flights_in_and_out, is_slept_at, stays_at,
};
use crate::flight::Supply;
use crate::keys::{SITE_COLUMNS, Stated, Subject};
use crate::model::{Role, Scenario, Site, name_order};
use crate::plan::{CacheTally, Flight, Plan, Unserved};
use crate::units::counted;

/// Draws the plans of one scenario. Flights take the colour of their cache, or in a fleet that of their aircraft.
pub(crate) struct Cartographer<'a> {
    pub(super) reporter: Reporter,
    pub(super) style: &'a StyleSheet,
    colours: HashMap<String, Colour>,
    /// Each aircraft's name and colour, if there are several.
    fleet: Vec<(String, Colour)>,
}

/// The figures from which a site is read back. Without `scenario`, only those that the site itself gives.
pub(crate) fn site_figures(scenario: Option<&Scenario>, site: &Site) -> Vec<Figure> {
    let payloads = scenario
        .filter(|_| site.role == Role::Research && !site.is_camp())
        .map(|scenario| scenario.payloads(site));
    let site = Site {
        payload: payloads.map(|payloads| payloads.out).or(site.payload),
        ..site.clone()
    };
    let value = |stated| match stated {
        Stated::Mass(mass) => Some(json!(mass.pounds())),
        Stated::Figure(value, _) => Some(json!(value)),
        Stated::Count(count) => Some(json!(count)),
        Stated::Text(text) => Some(json!(text)),
        Stated::Date(date) => Some(json!(date)),
        Stated::List(_) | Stated::BySurface(_) => None,
    };
    SITE_COLUMNS
        .iter()
        .filter_map(|key| Some((key.name, value(key.stated(Subject::Site(&site))?)?)))
        .collect()
}

fn place(kind: &'static str, scenario: &Scenario, site: &Site, style: Style) -> Feature {
    let feature = Feature::new(kind, &site.name, Shape::Point(site.position), style);
    feature
        .with_figures([("role", json!(site.role.word()))])
        .with_figures(site_figures(Some(scenario), site))
}

impl<'a> Cartographer<'a> {
    pub fn new(scenario: &Scenario, reporter: Reporter, style: &'a StyleSheet) -> Self {
        // Candidates come last, so that adding one recolours no cache.
        let mut sites: Vec<&Site> = scenario.fuel_sites().map(AsRef::as_ref).collect();
        let is_new = |site: &Site| site.role == Role::Candidate;
        sites.sort_by(|a, b| {
            is_new(a)
                .cmp(&is_new(b))
                .then_with(|| name_order(&a.name, &b.name))
        });
        let colours = sites
            .iter()
            .map(|site| site.name.clone())
            .zip(style.cache_colours.iter().copied().cycle());
        let fleet = scenario
            .settings
            .fleet
            .iter()
            .filter(|_| scenario.settings.fleet.len() > 1)
            .zip(style.cache_colours.iter().cycle());
        let fleet: Vec<_> = fleet
            .map(|(it, &colour)| (it.name.clone(), colour))
            .collect();
        Self {
            reporter,
            style,
            colours: colours.filter(|_| fleet.is_empty()).collect(),
            fleet,
        }
    }

    pub fn plan(&self, plan: &Plan) -> Map {
        let mut card = self.reporter.totals(plan);
        card.table(self.reporter.faults(plan));
        self.map(
            plan,
            card,
            Folder::holding("", self.layers(plan, None)),
            Vec::new(),
        )
    }

    /// Gives `layers` a legend: `first`, then a line for each look that shows. After a savings map, only the least plain.
    pub(super) fn map(&self, plan: &Plan, card: Card, layers: Folder, first: Vec<Key>) -> Map {
        let used: HashSet<Look> = layers
            .all()
            .iter()
            .filter(|feature| feature.is_visible && feature.kind != "direction")
            .map(|feature| feature.style.look)
            .collect();
        let (tint, whose) = if self.fleet.is_empty() {
            (self.style.cache_colours.first().copied(), "cache")
        } else {
            (None, "aircraft")
        };
        let keys = [
            (Look::Home.plain(), "Home base".into()),
            (Look::Suggestion.tinted(tint), "Suggested cache".into()),
            (
                Look::Cache.tinted(tint),
                "Fuel cache, with the drums needed".into(),
            ),
            (Look::Station.tinted(tint), "Station with bulk fuel".into()),
            (Look::UnusedCache.plain(), "Cache not used".into()),
            (Look::Candidate.tinted(tint), "Candidate cache".into()),
            (
                Look::Research.plain(),
                format!("Research point, coloured as its {whose}"),
            ),
            (Look::Visited.plain(), "Done".into()),
            (Look::Camp.plain(), "Camp, with its cargo flights".into()),
            (
                Look::Unreachable.plain(),
                "Out of reach, or left out".into(),
            ),
            (Look::CargoRoute.plain(), "Cargo flights".into()),
            (
                Look::Route.plain(),
                format!("Research flight, coloured as its {whose}"),
            ),
            (
                Look::ChangedRoute.tinted(tint),
                "Flight that changes".into(),
            ),
            (
                Look::UnchangedRoute.plain(),
                "Flight that does not change".into(),
            ),
            (Look::Move.plain(), "Move to another base".into()),
            (Look::Fault.plain(), "Leg that cannot be flown".into()),
            (
                Look::StockingRoute.tinted(tint),
                "Stocking flights, with drums".into(),
            ),
            (
                Look::Range.tinted(tint),
                "Research range, there and back".into(),
            ),
            (
                Look::StockingRange.plain(),
                String::from("Stocking range from the base"),
            ),
        ];
        let is_brief = !first.is_empty();
        let is_needed = |look: Look| {
            !is_brief
                || matches!(
                    look,
                    Look::Suggestion | Look::Unreachable | Look::ChangedRoute | Look::StockingRange
                )
        };
        let keys = keys
            .into_iter()
            .filter(|(style, _)| used.contains(&style.look) && is_needed(style.look));
        // Google Earth drops labels that overlap, so the legend too says where each aircraft is.
        let fleet = self.fleet.iter().filter_map(|(name, colour)| {
            let bases = bases_in_turn(plan, name)?;
            Some((
                Look::Route.tinted(Some(*colour)),
                format!("{name}, {bases}"),
            ))
        });
        let legend = first
            .into_iter()
            .chain(fleet.chain(keys).map(|(style, text)| Key { style, text }))
            .collect();
        Map {
            card,
            legend,
            layers,
        }
    }

    /// Beside `before`, the flights that change stand out.
    pub(super) fn layers(&self, plan: &Plan, before: Option<&Plan>) -> Vec<Folder> {
        let scenario = &plan.scenario;
        let (candidates, shut): (Vec<_>, Vec<_>) = scenario
            .closed
            .iter()
            .partition(|site| site.role == Role::Candidate);
        let caches = plan.caches().iter().map(|cache| self.cache(plan, cache));
        let places = [
            Folder::of("Home", [self.home(plan)]),
            Folder::of(
                "Fuel caches",
                caches.chain(shut.iter().map(|site| self.closed(scenario, site))),
            ),
            Folder::of(
                "Candidate caches",
                candidates.iter().map(|site| self.closed(scenario, site)),
            ),
            Folder::of(
                "Research points",
                scenario
                    .points
                    .iter()
                    .filter_map(|point| self.research(plan, point)),
            ),
            Folder::of(
                "Camps",
                scenario
                    .points
                    .iter()
                    .filter_map(|point| self.camp(plan, point)),
            ),
            Folder::of("Visited", self.visited(scenario)),
            Folder::of(
                "Out of reach",
                plan.unserved()
                    .iter()
                    .map(|unserved| self.unreachable(plan, unserved)),
            ),
            Folder::of(
                "Faulty legs",
                plan.in_order().filter_map(|flight| self.fault(flight)),
            ),
        ];
        let folders = places
            .into_iter()
            .chain(self.flight_folders(plan, before))
            .chain(self.range_folders(plan));
        folders.filter(|folder| !folder.is_empty()).collect()
    }

    /// The points that the log has finished with.
    fn visited<'b>(&self, scenario: &'b Scenario) -> impl Iterator<Item = Feature> + 'b {
        let opening = scenario.as_it_opened();
        let done = opening
            .points
            .iter()
            .filter(|point| scenario.point_called(&point.name).is_none());
        done.map(|point| Feature {
            card: Some(Card::new(&point.name, "Done")),
            ..place("visited", opening, point, Look::Visited.plain())
        })
    }

    pub(super) fn colour(&self, site: &Site) -> Option<Colour> {
        self.colours.get(&site.name).copied()
    }

    pub(super) fn colour_of_aircraft(&self, name: &str) -> Option<Colour> {
        self.fleet.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// That of their aircraft, of the cache that they stock, or of the first that any of them leans on.
    pub(super) fn colour_of_flights(&self, flights: &[&Flight]) -> Option<Colour> {
        let cache = || {
            flights.iter().find_map(|flight| {
                flight
                    .delivery()
                    .map(|(cache, _)| &**cache)
                    .or(flight.main_stop())
            })
        };
        self.colour_of_aircraft(flights.first()?.aircraft_name())
            .or_else(|| self.colour(cache()?))
    }

    fn home(&self, plan: &Plan) -> Feature {
        let home = place(
            "home",
            &plan.scenario,
            &plan.scenario.home,
            Look::Home.plain(),
        );
        let stays = stays_at(plan, &plan.scenario.home);
        let home = if stays.is_empty() {
            home
        } else {
            home.saying(&stays.join("; "))
        };
        home.with_card(self.reporter.home(plan)).with_figures([
            ("total_fuel_lb", json!(pounds(plan.total_fuel()))),
            ("drums_to_load", json!(plan.totals().drums_to_load)),
        ])
    }

    fn cache(&self, plan: &Plan, cache: &CacheTally) -> Feature {
        let (colour, drawn) = (self.colour(&cache.site), self.reporter.fuel(cache.draw));
        let (kind, style, mut remark) = match (cache.supply.is_bulk(), cache.is_used()) {
            (true, false) => ("station", Look::Station.plain(), "not needed".into()),
            (true, true) => ("station", Look::Station.tinted(colour), drawn),
            (false, false) if cache.supply.is_dry() => (
                "cache",
                Look::UnusedCache.plain(),
                "no drum can reach it".into(),
            ),
            (false, false) => ("cache", Look::UnusedCache.plain(), "not needed".into()),
            (false, true) => (
                "cache",
                Look::Cache.tinted(colour),
                counted(cache.drums_needed, "drum"),
            ),
        };
        remark.extend(
            (cache.drums_sent_on > 0).then(|| format!(" + {} sent on", cache.drums_sent_on)),
        );
        remark.extend(
            cache
                .fault()
                .map(|_| format!(", {} short", cache.drums_to_fly - cache.drums_delivered)),
        );
        let mut stays = stays_at(plan, &cache.site);
        if !stays.is_empty() {
            // At a station, who is there says more than the fuel that is drawn.
            if !cache.supply.is_bulk() {
                stays.insert(
                    0,
                    remark
                        + if is_slept_at(plan, &cache.site) {
                            ", crews sleep here"
                        } else {
                            ""
                        },
                );
            }
            remark = stays.join("; ");
        }
        let feature = place(kind, &plan.scenario, &cache.site, style).saying(&remark);
        feature
            .with_card(self.reporter.cache(plan, cache))
            .with_figures([
                ("draw_lb", json!(pounds(cache.draw))),
                ("drums_needed", json!(cache.drums_needed)),
                ("drums_sent_on", json!(cache.drums_sent_on)),
                ("drums_to_fly", json!(cache.drums_to_fly)),
                ("drums_per_flight", json!(cache.drums_per_flight)),
                ("stocking_flights", json!(cache.stocking_flights)),
            ])
    }

    fn closed(&self, scenario: &Scenario, site: &Site) -> Feature {
        let feature = match site.role {
            Role::Candidate => place(
                "candidate",
                scenario,
                site,
                Look::Candidate.tinted(self.colour(site)),
            ),
            role => {
                place(role.word(), scenario, site, Look::UnusedCache.plain()).saying("out of use")
            }
        };
        let load = (
            "drums_per_flight",
            json!(Supply::at(scenario, site).drums_per_flight()),
        );
        feature
            .with_card(self.reporter.closed(scenario, site))
            .with_figures([load])
    }

    fn research(&self, plan: &Plan, point: &Site) -> Option<Feature> {
        let flights = Some(plan.flights_to(point))
            .filter(|flights| !flights.is_empty() && !point.is_camp())?;
        let feature = place(
            "research",
            &plan.scenario,
            point,
            Look::Research.tinted(self.colour_of_flights(&flights)),
        );
        Some(
            feature
                .with_card(self.reporter.visits(plan, point, &flights))
                .with_figures(flown(&flights)),
        )
    }

    fn camp(&self, plan: &Plan, camp: &Site) -> Option<Feature> {
        let flights =
            (camp.is_camp() && plan.visits_to(camp) > 0).then(|| plan.flights_to(camp))?;
        let feature = place(
            "camp",
            &plan.scenario,
            camp,
            Look::Camp.tinted(self.colour_of_flights(&flights)),
        );
        Some(
            feature
                .saying(&flights_in_and_out(plan, camp))
                .with_card(self.reporter.camp(plan, camp))
                .with_figures(flown(&flights)),
        )
    }

    fn unreachable(&self, plan: &Plan, unserved: &Unserved) -> Feature {
        let (scenario, point) = (&plan.scenario, &unserved.point);
        let mut feature = place("unreachable", scenario, point, Look::Unreachable.plain());
        if unserved.visits < point.visits {
            feature = feature.saying(&format!(
                "{} of {} visits left out",
                unserved.visits, point.visits
            ));
        }
        let figures = [
            ("visits_left_out", json!(unserved.visits)),
            ("reason", json!(self.reporter.reason(scenario, unserved))),
        ];
        feature
            .with_card(self.reporter.unserved(plan, unserved))
            .with_figures(figures)
    }
}
