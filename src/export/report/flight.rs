//! One flight: in a line, in a balloon, and on the card that its crew takes.

use super::{Card, Reporter, Table, capitalised, in_prose};
use crate::export::waypoints::Idents;
use crate::model::{Cargo, FlightKind, Haul, Role};
use crate::plan::{Flight, Leg, Plan};
use crate::units::{Mass, clock, counted, grouped, rounded_up};

const MOST_NAMED: usize = 6;
/// A balloon shows the legs of this many flights.
const MOST_IN_A_BALLOON: usize = 8;

/// Every place that it lands at, as `check` reads them.
pub(crate) fn calls(flight: &Flight) -> String {
    flight
        .waypoints()
        .map(|site| site.name.as_str())
        .collect::<Vec<_>>()
        .join(" > ")
}

/// Its points or the cache that it stocks, and the base that it moves to.
pub(crate) fn destinations(flight: &Flight) -> String {
    let points = in_prose(flight.points().map(|point| point.name.clone()), MOST_NAMED);
    if let Some(cargo) = flight.cargo() {
        return format!(
            "{} of {}",
            capitalised(cargo.haul.word()),
            flight.point().name
        );
    }
    match &flight.delivery() {
        Some((cache, drums)) => format!("{} to {}", counted(*drums, "drum"), cache.name),
        None if flight.kind() == FlightKind::Ferry => format!("Ferry to {}", flight.end().name),
        None if flight.is_move() => format!("{points}, moving to {}", flight.end().name),
        None => points,
    }
}

/// `flight 3`, or `flights 3 and 7`.
pub(crate) fn numbers(flights: &[&Flight]) -> String {
    format!(
        "flight{} {}",
        if flights.len() == 1 { "" } else { "s" },
        in_prose(
            flights.iter().map(|flight| flight.id.to_string()),
            MOST_NAMED
        )
    )
}

/// Where a flight goes and refuels, in a few words.
pub(super) fn way(flight: &Flight) -> String {
    let is_round_trip = flight.base().role == Role::Home
        && !flight.is_move()
        && flight.legs.len() == 2 + flight.stop_names().iter().flatten().count();
    match flight.stop_names() {
        _ if !is_round_trip => flight
            .waypoints()
            .map(|site| site.name.as_str())
            .collect::<Vec<_>>()
            .join(" → "),
        [None, None] => "direct".into(),
        [Some(out), None] => format!("out by {out}"),
        [None, Some(back)] => format!("back by {back}"),
        [Some(out), Some(back)] if out == back => format!("out and back by {out}"),
        [Some(out), Some(back)] => format!("out by {out}, back by {back}"),
    }
}

/// Three digits, with north as 360.
fn course(degrees: f64) -> String {
    format!("{:03}°", (degrees.round() as u32 + 359) % 360 + 1)
}

fn who_and_when(flight: &Flight) -> String {
    flight.aircraft_name().to_owned()
        + &flight
            .day
            .map_or(String::new(), |day| format!(", day {day}"))
        + &flight.date.map_or(String::new(), |date| {
            format!(", {}", super::season::in_brief(date))
        })
        + &flight
            .team()
            .map_or(String::new(), |team| format!(", team {team}"))
        + if flight.is_locked() { ", locked" } else { "" }
}

fn leg_name(leg: &Leg) -> String {
    format!("{} → {}", leg.from.name, leg.to.name)
}

impl Reporter {
    /// Its calls, with the fuel taken or the drums left at each.
    pub fn calls_with_fuel(self, flight: &Flight) -> String {
        let call = |leg: &Leg| match (leg.draw, &flight.delivery()) {
            (Some(draw), _) => format!("{} ({})", leg.from.name, self.fuel_up(draw)),
            (None, Some((_, drums))) => {
                format!("leave {} at {}", counted(*drums, "drum"), leg.from.name)
            }
            (None, None) => match flight.cargo() {
                Some(cargo) => format!("{} at {}", self.cargo_work(cargo), leg.from.name),
                None => leg.from.name.clone(),
            },
        };
        let mut calls: Vec<String> = flight.legs[1..].iter().map(call).collect();
        if flight.is_move() {
            calls.insert(0, format!("move from {}", flight.base().name));
            calls.push(flight.end().name.clone());
        }
        calls.join(" → ")
    }

    /// `put in 2,800 lb`.
    pub fn cargo_work(self, cargo: Cargo) -> String {
        let verb = match cargo.haul {
            Haul::PutIn => "put in",
            Haul::PullOut => "pull out",
        };
        format!("{verb} {}", self.units.mass(cargo.load))
    }

    /// The least and the most fuel on board at take-off.
    pub fn on_board(self, leg: &Leg) -> [String; 2] {
        self.in_whole_units(leg.takeoff_fuel, leg.max_takeoff_fuel)
    }

    /// The least and the most to load.
    fn loads(self, leg: &Leg) -> [String; 2] {
        match leg.draw {
            None => ["-".into(), "-".into()],
            Some(_) => self.in_whole_units(leg.load, leg.max_load),
        }
    }

    fn in_whole_units(self, least: Mass, most: Mass) -> [String; 2] {
        self.fuel_range(least, most, 0)
            .map(|value| format!("{} {}", grouped(value), self.fuel_unit()))
    }

    /// The balloon of one line on the map.
    pub fn route(self, plan: &Plan, alike: &[&Flight]) -> Card {
        let first = alike[0];
        let title = if first.delivery().is_some() {
            format!("Stocking {}", first.point().name)
        } else {
            destinations(first)
        };
        let mut card = Card::new(title, who_and_when(first));
        card.fact(
            "Fuel burned",
            self.fuel(alike.iter().map(|flight| flight.fuel()).sum()),
        );
        self.add_legs(&mut card, plan, alike);
        card
    }

    /// A table for each of `flights` that differs from the one before, narrow enough for a balloon.
    pub(super) fn add_legs(self, card: &mut Card, plan: &Plan, flights: &[&Flight]) {
        let row = |leg: &Leg| {
            let [load, _] = self.loads(leg);
            let [least, most] = self.on_board(leg);
            vec![
                leg_name(leg),
                self.units.distance(leg.distance),
                load,
                least,
                most,
                self.fuel(leg.burn),
            ]
        };
        let is_same = |a: &&Flight, b: &&Flight| {
            a.is_like(b)
                && a.delivery() == b.delivery()
                && a.cargo() == b.cargo()
                && a.draws().eq(b.draws())
                && a.day == b.day
        };
        for alike in flights.chunk_by(is_same).take(MOST_IN_A_BALLOON) {
            let drums = alike[0]
                .delivery()
                .as_ref()
                .map_or(String::new(), |(_, drums)| {
                    format!(", with {}", counted(*drums, "drum"))
                });
            let cargo = alike[0].cargo().map_or(String::new(), |cargo| {
                format!(", to {}", self.cargo_work(cargo))
            });
            let table = Table::new(format!(
                "{}: {}{drums}{cargo}",
                capitalised(&numbers(alike)),
                who_and_when(alike[0])
            ))
            .texts(&["Leg"]);
            card.table(
                table
                    .numbers(&[
                        "Distance",
                        "Load",
                        "On board, least",
                        "On board, most",
                        "Burn",
                    ])
                    .rows(alike[0].legs.iter().map(row)),
            );
        }
        for flight in flights {
            for warning in flight
                .faults
                .iter()
                .map(|fault| self.fault(fault))
                .chain(self.cautions_of(plan, flight))
            {
                if card.warnings.len() < 2 * MOST_IN_A_BALLOON && !card.warnings.contains(&warning)
                {
                    card.warnings.push(warning);
                }
            }
        }
    }

    /// All that a crew needs.
    pub fn flight(self, plan: &Plan, flight: &Flight, idents: &Idents) -> Card {
        let units = self.units;
        let mut card = Card::new(
            format!("Flight {}: {}", flight.id, destinations(flight)),
            who_and_when(flight),
        );
        card.fact(
            if flight.is_move() {
                "Move"
            } else {
                "Round trip"
            },
            format!(
                "{}, {} h, {}",
                units.distance(flight.distance()),
                clock(flight.hours()),
                self.fuel(flight.fuel())
            ),
        );
        if flight.duty_hours > flight.hours() {
            card.fact("Duty", clock(flight.duty_hours) + " h");
        }
        card.fact(
            "Reserve, included in fuel on board",
            self.fuel_up(flight.aircraft().reserve),
        );
        if flight.faults.is_empty() {
            let knots = flight.strongest_headwind(|most| self.as_shown(most));
            card.fact(
                "Strongest headwind, at maximum fuel",
                format!("{knots:.0} kt"),
            );
        }
        card.warnings
            .extend(flight.faults.iter().map(|fault| self.fault(fault)));
        card.warnings.extend(self.cautions_of(plan, flight));
        card.table(self.call_table(plan, flight, idents));
        card.table(self.leg_table(flight));
        let diversions = plan.risks().of_flight(flight.number).1.iter();
        card.notes.extend(diversions.map(|it| {
            format!(
                "If {} is buried, the nearest fuel in reach is at {}, {} away.",
                it.from.name,
                it.to.name,
                units.distance(it.distance)
            )
        }));
        let noted = flight
            .calls()
            .filter(|site| site.role != Role::Home && !site.notes.is_empty());
        card.notes
            .extend(noted.map(|site| format!("{}: {}", site.name, site.notes)));
        card.notes.sort();
        card.notes.dedup();
        if flight.draws().any(|(site, _)| !site.has_bulk_fuel()) {
            card.notes.push(
                "Fuel beyond the planned draw was not stocked for. Write down what you take."
                    .into(),
            );
        }
        card
    }

    fn call_table(self, plan: &Plan, flight: &Flight, idents: &Idents) -> Table {
        let end = flight.end();
        let new_base = vec![
            end.name.clone(),
            idents.of(end).into(),
            end.position.to_string(),
            "New base".into(),
            "-".into(),
        ];
        let row = |leg: &Leg| {
            let site = &leg.from;
            let payload = if leg.payload > Mass::ZERO {
                self.units.mass(leg.payload)
            } else {
                "-".into()
            };
            vec![
                site.name.clone(),
                idents.of(site).into(),
                site.position.to_string(),
                self.work_before(plan, flight, leg),
                payload,
            ]
        };
        Table::new("")
            .texts(&["Call", "Waypoint", "Position", "There"])
            .numbers(&["Payload on leaving"])
            .rows(
                flight
                    .legs
                    .iter()
                    .map(row)
                    .chain(flight.is_move().then_some(new_base)),
            )
    }

    /// What the crew does where `leg` starts.
    fn work_before(self, plan: &Plan, flight: &Flight, leg: &Leg) -> String {
        match (leg.draw, &flight.delivery()) {
            (Some(_), _) if leg.from.has_bulk_fuel() => "Bulk fuel".into(),
            (Some(draw), _) => {
                let drums =
                    rounded_up(draw.pounds() / plan.scenario.settings.drum.fuel.pounds(), 1);
                format!(
                    "Planned draw {}, which is {drums:.1} drums",
                    self.fuel_up(draw)
                )
            }
            (None, Some((_, drums))) => format!("Leave {}", counted(*drums, "drum")),
            (None, None) => {
                let hours =
                    Some(plan.scenario.ground_hours(&leg.from)).filter(|&hours| hours > 0.0);
                let on_ground = hours.map(|hours| format!("{} h on the ground", clock(hours)));
                let work: Vec<String> = flight
                    .cargo()
                    .map(|cargo| self.cargo_work(cargo))
                    .into_iter()
                    .chain(on_ground)
                    .collect();
                if work.is_empty() {
                    "Research point".into()
                } else {
                    capitalised(&work.join("; "))
                }
            }
        }
    }

    fn leg_table(self, flight: &Flight) -> Table {
        let row = |leg: &Leg| {
            let mut cells = vec![
                leg_name(leg),
                self.units.distance(leg.distance),
                clock(leg.hours),
            ];
            cells.extend(<[f64; 2]>::from(leg.courses()).map(course));
            cells.extend(self.on_board(leg));
            cells.extend([
                self.fuel_up(leg.burn),
                self.fuel_down(leg.landing_fuel()),
                self.units.mass(leg.takeoff_weight),
            ]);
            cells
        };
        Table::new("")
            .texts(&["Leg"])
            .numbers(&["Distance", "Time", "True course", "Grid course"])
            .numbers(&[
                "Least fuel on board",
                "Most fuel on board",
                "Burn",
                "Least on landing",
                "Take-off weight, least fuel",
            ])
            .rows(flight.legs.iter().map(row))
    }
}
