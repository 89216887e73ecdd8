//! The paths of a plan's flights, by aircraft and by day.

use std::collections::{BTreeMap, HashSet};

use rayon::prelude::*;
use serde_json::json;

use super::ranges::bases_used;
use super::{Cartographer, Feature, Figure, Folder, Look, Shape};
use crate::export::json::{miles, pounds};
use crate::export::report::{Card, destinations, in_brief, numbers};
use crate::geodesy::{Position, path};
use crate::model::FlightKind;
use crate::plan::{CautionKind, Flight, Leg, Plan, changes};
use crate::units::{Distance, counted};

/// Fewer flights than this are quicker to trace than to share between threads.
const WORTH_THREADS: usize = 256;
/// An arrowhead's barbs: their length as a share of the farthest call, their angle, and their place along a leg.
const ARROW: (f64, f64, f64) = (0.018, 25.0, 0.55);

const MOVE_ARROW_SCALE: f64 = 1.4;

impl Cartographer<'_> {
    /// Beside `before`, the flights that change stand out.
    pub(super) fn flight_folders(&self, plan: &Plan, before: Option<&Plan>) -> Vec<Folder> {
        let changed: Option<HashSet<usize>> = before.map(|before| {
            changes(before, plan)
                .iter()
                .filter_map(|it| Some(it.after?.number))
                .collect()
        });
        let farthest = plan
            .in_order()
            .flat_map(Flight::calls)
            .map(|site| plan.scenario.home.position.chord_to(site.position).metres())
            .fold(0.0, f64::max);
        let draw = |alike: &&[&Flight]| {
            self.route(
                plan,
                alike,
                changed.as_ref(),
                Distance::from_metres(farthest * ARROW.0),
            )
        };
        let features = |flights: &[&Flight]| -> Vec<Feature> {
            let together = |a: &&Flight, b: &&Flight| {
                a.day.is_none()
                    && !a.is_move()
                    && !b.is_move()
                    && if a.delivery().is_some() || a.cargo().is_some() {
                        a.is_like(b) && a.cargo() == b.cargo()
                    } else {
                        a.points().eq(b.points())
                    }
            };
            let groups: Vec<&[&Flight]> = flights.chunk_by(together).collect();
            groups
                .par_iter()
                .with_min_len(WORTH_THREADS)
                .flat_map_iter(draw)
                .collect()
        };
        let folders_of = |aircraft: usize| -> Vec<Folder> {
            let own = |flight: &&Flight| flight.aircraft_index() == aircraft && !flight.is_move();
            let moves: Vec<&Flight> = plan
                .in_order()
                .filter(|flight| flight.aircraft_index() == aircraft && flight.is_move())
                .collect();
            let by_day: Vec<&Flight> = plan
                .in_order()
                .filter(own)
                .filter(|flight| flight.day.is_some())
                .collect();
            let day = |flights: &[&Flight]| {
                Folder::of(
                    &(format!("Day {}", flights[0].day.unwrap_or_default())
                        + &flights[0]
                            .date
                            .map_or(String::new(), |date| format!(", {}", in_brief(date)))),
                    features(flights),
                )
            };
            let kinds = [
                ("Flight paths", plan.flights()),
                ("Stocking flights", plan.stocking_flights()),
                ("Cargo flights", plan.cargo_flights()),
            ];
            let mut folders: Vec<Folder> = match by_day.is_empty() {
                true => kinds
                    .map(|(name, flights)| {
                        Folder::of(
                            name,
                            features(&flights.iter().filter(own).collect::<Vec<_>>()),
                        )
                    })
                    .into(),
                false => {
                    vec![Folder::holding(
                        "Flight paths",
                        by_day.chunk_by(|a, b| a.day == b.day).map(day).collect(),
                    )]
                }
            };
            folders.insert(0, Folder::of("Moves", features(&moves)));
            folders
        };
        if plan.scenario.settings.fleet.len() == 1 {
            return folders_of(0);
        }
        let of_aircraft = |(index, _, base)| {
            let folders = folders_of(index)
                .into_iter()
                .filter(|folder| !folder.is_empty())
                .collect();
            let card = self.reporter.aircraft(plan, index);
            let name = format!("{}, from {}", card.title, plan.scenario.depot(base).name);
            let bases = bases_used(plan, index).into_iter();
            Folder {
                features: bases
                    .flat_map(|base| self.base_ranges(&plan.scenario, index, base))
                    .collect(),
                card: Some(card),
                ..Folder::holding(name, folders)
            }
        };
        plan.scenario.fleet().map(of_aircraft).collect()
    }

    /// Flights to the same places as one line, with arrowheads where the order of calls is not plain.
    fn route(
        &self,
        plan: &Plan,
        alike: &[&Flight],
        changed: Option<&HashSet<usize>>,
        barb: Distance,
    ) -> Vec<Feature> {
        let (first, colour) = (alike[0], self.colour_of_flights(alike));
        let (kind, look, label) = match (&first.delivery(), changed) {
            (Some((cache, _)), _) => {
                let drums = alike
                    .iter()
                    .filter_map(|flight| Some(flight.delivery()?.1))
                    .sum::<u64>();
                (
                    "stocking_route",
                    Look::StockingRoute,
                    format!(
                        "{}: {} from {}",
                        cache.name,
                        counted(drums, "drum"),
                        first.base().name
                    ),
                )
            }
            (None, _) if first.cargo().is_some() => {
                ("cargo_route", Look::CargoRoute, destinations(first))
            }
            (None, _) if first.is_move() => (
                "move",
                Look::Move,
                format!(
                    "{} moves from {} to {}",
                    first.aircraft_name(),
                    first.base().name,
                    first.end().name
                ),
            ),
            (None, changed) => {
                let is_changed = changed
                    .map(|changed| alike.iter().any(|flight| changed.contains(&flight.number)));
                (
                    "route",
                    is_changed.map_or(Look::Route, |it| {
                        if it {
                            Look::ChangedRoute
                        } else {
                            Look::UnchangedRoute
                        }
                    }),
                    format!("Flight to {}", destinations(first)),
                )
            }
        };
        let ways = alike.chunk_by(|a, b| a.is_like(b)).map(|same| same[0]);
        let trace = |flight: &Flight| {
            let places: Vec<Position> = flight.waypoints().map(|site| site.position).collect();
            path(
                if flight.kind() != FlightKind::Research && places.len() == 3 && !flight.is_move() {
                    &places[..2]
                } else {
                    &places
                },
            )
        };
        let day = first
            .date
            .map(in_brief)
            .or(first.day.map(|day| format!("day {day}")))
            .map_or(String::new(), |when| format!(", {when}"));
        let line = Feature {
            label: format!("{label} ({}{day})", numbers(alike)),
            stops: ways
                .clone()
                .flat_map(Flight::waypoints)
                .map(|site| site.name.clone())
                .collect(),
            numbers: alike.iter().map(|flight| flight.number).collect(),
            day: first.day,
            ..Feature::new(
                kind,
                &first.point().name,
                Shape::Lines(ways.clone().flat_map(trace).collect()),
                look.tinted(colour),
            )
        };
        let is_plain = plan.scope.is_paper_model();
        let turns = |flight: &&Flight| {
            !is_plain && (flight.legs.len() > 2 || flight.delivery().is_some() || flight.is_move())
        };
        let outward = |flight: &'_ Flight| {
            if flight.legs.len() == 2 && !flight.is_move() {
                1
            } else {
                flight.legs.len()
            }
        };
        let arrows: Vec<[Position; 3]> = ways
            .filter(turns)
            .flat_map(|flight| &flight.legs[..outward(flight)])
            .filter_map(|leg| {
                arrowhead(
                    leg,
                    if first.is_move() {
                        barb * MOVE_ARROW_SCALE
                    } else {
                        barb
                    },
                )
            })
            .collect();
        let line = line.with_card(self.reporter.route(plan, alike));
        let card = line
            .card
            .as_ref()
            .map(|card| Card::new(&card.title, "The arrows show the order of its calls"));
        let arrows = (!arrows.is_empty()).then(|| Feature {
            kind: "direction",
            label: format!("Arrows for {}", numbers(alike)),
            shape: Shape::Lines(arrows.iter().flat_map(|corners| path(corners)).collect()),
            arrowheads: arrows,
            card,
            // An arrowhead as wide as these lines would not read as one.
            style: match look {
                Look::Move => Look::ChangedRoute.tinted(colour),
                Look::CargoRoute | Look::StockingRoute => Look::Route.tinted(colour),
                _ => line.style,
            },
            ..line.clone()
        });
        [line.with_figures(flown(alike))]
            .into_iter()
            .chain(arrows)
            .collect()
    }

    /// One line for all the flights that come to a cache by one leg, and cannot leave it again if it is buried.
    pub(super) fn legs_with_no_way_back(&self, plan: &Plan) -> Vec<Feature> {
        let flights: Vec<&Flight> = plan.in_order().collect();
        let mut legs: BTreeMap<[&str; 2], (&Leg, Vec<&Flight>)> = BTreeMap::new();
        for caution in &plan.risks().cautions {
            let (
                CautionKind::NoWayBack {
                    on_board: Some(fuel),
                    ..
                },
                Some(number),
            ) = (&caution.kind, caution.flight)
            else {
                continue;
            };
            let flight = flights[number - 1];
            for leg in flight
                .legs
                .iter()
                .filter(|leg| leg.to.name == caution.site.name && leg.landing_fuel() == *fuel)
            {
                legs.entry([&leg.from.name, &leg.to.name])
                    .or_insert((leg, Vec::new()))
                    .1
                    .push(flight);
            }
        }
        let draw = |(leg, mut flights): (&Leg, Vec<&Flight>)| {
            flights.dedup_by_key(|flight| flight.number);
            let label = format!("{} to {}", leg.from.name, leg.to.name);
            let meaning = format!(
                "If {} is buried, {} cannot get back to bulk fuel.",
                leg.to.name,
                numbers(&flights)
            );
            let line = Shape::Lines(path(&[leg.from.position, leg.to.position]));
            Feature {
                card: Some(Card::new(&label, meaning)),
                label,
                numbers: flights.iter().map(|flight| flight.number).collect(),
                ..Feature::new("no_way_back", &leg.to.name, line, Look::NoWayBack.plain())
            }
        };
        legs.into_values().map(draw).collect()
    }

    pub(super) fn fault(&self, flight: &Flight) -> Option<Feature> {
        let faulty = flight
            .legs
            .iter()
            .filter(|leg| leg.is_faulty || flight.legs.iter().all(|leg| !leg.is_faulty));
        let warnings: Vec<String> = flight
            .faults
            .iter()
            .map(|fault| self.reporter.fault(fault))
            .collect();
        let reason = (
            "reason",
            json!((!warnings.is_empty()).then(|| warnings.join(" "))?),
        );
        let lines = faulty
            .flat_map(|leg| path(&[leg.from.position, leg.to.position]))
            .collect();
        let feature = Feature::new(
            "fault",
            &flight.point().name,
            Shape::Lines(lines),
            Look::Fault.plain(),
        );
        let card = Card {
            warnings,
            ..Card::new(&flight.point().name, "This flight cannot be flown")
        };
        Some(
            feature
                .saying("cannot be flown")
                .with_card(card)
                .with_figures([reason]),
        )
    }
}

fn arrowhead(leg: &Leg, barb: Distance) -> Option<[Position; 3]> {
    let (from, to) = (leg.from.position, leg.to.position);
    if leg.distance < barb * 3.0 {
        return None;
    }
    let tip = from.travel(from.course_to(to), leg.distance * ARROW.2);
    let [left, right] =
        [-ARROW.1, ARROW.1].map(|angle| tip.travel(tip.course_to(from) + angle, barb));
    Some([left, tip, right])
}

pub(super) fn flown(flights: &[&Flight]) -> Vec<Figure> {
    let drums = flights
        .iter()
        .filter_map(|flight| Some(flight.delivery()?.1))
        .reduce(|a, b| a + b);
    let figures = [
        ("flights", Some(json!(flights.len()))),
        ("drums_to_fly", drums.map(|drums| json!(drums))),
        (
            "fuel_lb",
            Some(json!(pounds(
                flights.iter().map(|flight| flight.fuel()).sum()
            ))),
        ),
        (
            "distance_nmi",
            Some(json!(miles(
                flights.iter().map(|flight| flight.distance()).sum()
            ))),
        ),
        ("number", Some(json!(flights[0].number))),
        ("id", Some(json!(flights[0].id))),
        ("date", flights[0].date.map(|date| json!(date))),
        ("aircraft", Some(json!(flights[0].aircraft_name()))),
        ("day", flights[0].day.map(|day| json!(day))),
    ];
    figures
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}
