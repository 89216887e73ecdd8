//! The layers of one plan.

use serde_json::json;
use sha2::{Digest, Sha256};

use super::flights::flown;
use super::{Colour, Feature, Figure, Folder, Key, Look, Map, Shape, Style, StyleSheet};
use crate::export::json::pounds;
use crate::export::report::{Card, Reporter, Team};
use crate::flight::Supply;
use crate::keys::{SITE_COLUMNS, Stated, Subject};
use crate::model::name_key;
use crate::model::{Role, Scenario, Site};
use crate::plan::{CacheTally, Flight, Plan, Unserved};
use crate::units::counted;

/// Draws the plans of one scenario. Flights take the colour of their cache, or in a fleet that of their aircraft.
pub(crate) struct Cartographer<'a> {
    pub(super) reporter: Reporter,
    pub(super) style: &'a StyleSheet,

    /// Each aircraft's name and colour, if there are several.
    pub(super) fleet: Vec<(String, Colour)>,
}

/// The figures from which a site is read back. Without `scenario`, only those that the site itself gives.
pub(crate) fn site_figures(scenario: Option<&Scenario>, site: &Site) -> Vec<Figure> {
    let payloads = scenario
        .filter(|_| site.role == Role::Research && !site.is_camp())
        .map(|scenario| scenario.payloads(site));
    let site = Site {
        // Programs have always had a team's name in small letters.
        team: name_key(&site.team),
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

/// `24 drums (6 here)`.
fn drums_in_brief(cache: &CacheTally) -> String {
    let (needed, here) = (
        cache.drums_needed + cache.drums_sent_on,
        cache.site.stock_drums,
    );
    match cache.fault() {
        Some(_) => counted(cache.drums_to_fly - cache.drums_delivered, "drum") + " short",
        None if !cache.is_used() && here == 0 => "not needed".into(),
        None if here == 0 || here == needed => counted(needed, "drum"),
        None => format!("{} ({here} here)", counted(needed, "drum")),
    }
}

impl<'a> Cartographer<'a> {
    pub fn new(scenario: &Scenario, reporter: Reporter, style: &'a StyleSheet) -> Self {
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

            fleet,
        }
    }

    pub fn plan(&self, plan: &Plan, team: Option<&Team>) -> Map {
        let mut layers = Folder::holding("", self.layers(plan, None));
        let Some(team) = team else {
            let mut card = self.reporter.totals(plan);
            card.table(self.reporter.faults(plan));
            return self.map(card, layers, Vec::new());
        };
        layers.retain(&|feature| match feature.numbers[..] {
            [] => team.has_site(&feature.site) && feature.kind != "stocking_range",
            _ => feature
                .numbers
                .iter()
                .any(|&number| team.has_flight(number)),
        });
        // A team that has no flight still needs to see where home is.
        if layers.all().iter().all(|feature| feature.kind != "home") {
            layers
                .folders
                .insert(0, Folder::of("Home", [self.home(plan)]));
        }
        self.map(self.reporter.sheet(plan, Some(team)), layers, Vec::new())
    }

    /// Its legend starts with `first`.
    pub(super) fn map(&self, card: Card, layers: Folder, first: Vec<Key>) -> Map {
        Map {
            card,
            legend: self.legend(&layers, first),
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
            Folder::of("Legs with no way back", self.legs_with_no_way_back(plan)),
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

    /// It follows from the name alone, so that no other cache can change it. In a fleet, colours are the aircraft's.
    pub fn colour(&self, site: &Site) -> Option<Colour> {
        let colours = &self.style.cache_colours;
        let has_colour = self.fleet.is_empty() && !matches!(site.role, Role::Home | Role::Research);
        has_colour.then(|| colours[usize::from(Sha256::digest(&site.name)[31]) % colours.len()])
    }

    pub fn colour_of_aircraft(&self, name: &str) -> Option<Colour> {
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
        home.with_card(self.reporter.home(plan)).with_figures([
            ("total_fuel_lb", json!(pounds(plan.total_fuel()))),
            ("drums_to_load", json!(plan.totals().drums_to_load)),
        ])
    }

    fn cache(&self, plan: &Plan, cache: &CacheTally) -> Feature {
        let colour = self.colour(&cache.site);
        let (kind, style) = match (cache.supply.is_bulk(), cache.is_used()) {
            (true, is_used) => ("station", Look::Station.tinted(colour.filter(|_| is_used))),
            (false, true) => ("cache", Look::Cache.tinted(colour)),
            (false, false) => ("cache", Look::UnusedCache.plain()),
        };
        let mut feature = place(kind, &plan.scenario, &cache.site, style);
        if !cache.supply.is_bulk() {
            feature = feature.saying(&drums_in_brief(cache));
        }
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
                .saying(&counted(flights.len(), "flight"))
                .with_card(self.reporter.camp(plan, camp))
                .with_figures(flown(&flights)),
        )
    }

    fn unreachable(&self, plan: &Plan, unserved: &Unserved) -> Feature {
        let (scenario, point) = (&plan.scenario, &unserved.point);
        let mut feature = place("unreachable", scenario, point, Look::Unreachable.plain());
        if unserved.visits < point.visits {
            feature = feature.saying(&format!("{} of {} missed", unserved.visits, point.visits));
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
