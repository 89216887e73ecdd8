//! One flight: in a line, in a balloon, and on the card that its crew takes.

use super::{Card, Reporter, Table, capitalised, in_prose};
use crate::export::waypoints::Idents;
use crate::model::Role;
use crate::plan::{Flight, Leg, Plan};
use crate::units::{Mass, clock, counted};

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

/// Its points, or the cache that it stocks.
pub(crate) fn destinations(flight: &Flight) -> String {
    match &flight.delivery {
        Some((cache, drums)) => format!("{} to {}", counted(*drums, "drum"), cache.name),
        None => in_prose(flight.points().map(|point| point.name.clone()), MOST_NAMED),
    }
}

/// `flight 3`, or `flights 3 and 7`.
pub(crate) fn numbers(flights: &[&Flight]) -> String {
    format!(
        "flight{} {}",
        if flights.len() == 1 { "" } else { "s" },
        in_prose(
            flights.iter().map(|flight| flight.number.to_string()),
            MOST_NAMED
        )
    )
}

/// Where a flight goes and refuels, in a few words.
pub(super) fn way(flight: &Flight) -> String {
    let is_round_trip = flight.aircraft().base.is_none()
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
}

fn leg_name(leg: &Leg) -> String {
    format!("{} → {}", leg.from.name, leg.to.name)
}

impl Reporter {
    /// Its calls, with the fuel taken or the drums left at each.
    pub fn calls_with_fuel(self, flight: &Flight) -> String {
        let call = |leg: &Leg| match (leg.draw, &flight.delivery) {
            (Some(draw), _) => format!("{} ({})", leg.from.name, self.fuel(draw)),
            (None, Some((_, drums))) => {
                format!("leave {} at {}", counted(*drums, "drum"), leg.from.name)
            }
            (None, None) => leg.from.name.clone(),
        };
        flight.legs[1..]
            .iter()
            .map(call)
            .collect::<Vec<_>>()
            .join(" → ")
    }

    /// The least and the most to load. Rounding never takes the first over the second.
    pub fn loads(self, leg: &Leg) -> [String; 2] {
        match leg.draw {
            None => ["-".into(), "-".into()],
            Some(_) if self.fuel_value(leg.load).ceil() > self.fuel_value(leg.max_load) => {
                [self.fuel(leg.load), self.fuel(leg.load)]
            }
            Some(_) => [self.fuel_up(leg.load), self.fuel_down(leg.max_load)],
        }
    }

    /// The balloon of one line on the map.
    pub fn route(self, plan: &Plan, alike: &[&Flight]) -> Card {
        let first = alike[0];
        let title = if first.delivery.is_some() {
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
            vec![
                leg_name(leg),
                self.units.distance(leg.distance),
                load,
                self.fuel(leg.takeoff_fuel),
                self.fuel(leg.burn),
            ]
        };
        let is_same = |a: &&Flight, b: &&Flight| {
            a.is_like(b) && a.delivery == b.delivery && a.draws().eq(b.draws()) && a.day == b.day
        };
        for alike in flights.chunk_by(is_same).take(MOST_IN_A_BALLOON) {
            let drums = alike[0]
                .delivery
                .as_ref()
                .map_or(String::new(), |(_, drums)| {
                    format!(", with {}", counted(*drums, "drum"))
                });
            let table = Table::new(format!(
                "{}: {}{drums}",
                capitalised(&numbers(alike)),
                who_and_when(alike[0])
            ))
            .texts(&["Leg"]);
            card.table(
                table
                    .numbers(&["Distance", "Load at least", "On board", "Burn"])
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
        let (units, drum) = (self.units, plan.scenario.settings.drum.fuel);
        let mut card = Card::new(
            format!("Flight {}: {}", flight.number, destinations(flight)),
            who_and_when(flight),
        );
        card.fact(
            "Round trip",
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
        if flight.faults.is_empty() {
            card.fact(
                "Headwind that the most fuel stands",
                format!("{:.0} kt", flight.strongest_headwind().floor()),
            );
        }
        card.warnings.extend(
            flight
                .faults
                .iter()
                .map(|fault| self.fault(fault))
                .chain(self.cautions_of(plan, flight)),
        );

        let call = |leg: &Leg| {
            let site = &leg.from;
            let work = match (leg.draw, &flight.delivery) {
                (Some(_), _) if site.has_bulk_fuel() => "Bulk fuel".into(),
                (Some(draw), _) => format!(
                    "Draw {}, which is {:.1} drums",
                    self.fuel(draw),
                    (draw.pounds() / drum.pounds() * 10.0).ceil() / 10.0
                ),
                (None, Some((_, drums))) => format!("Leave {}", counted(*drums, "drum")),
                (None, None) => Some(plan.scenario.ground_hours(site))
                    .filter(|&hours| hours > 0.0)
                    .map_or("Research point".into(), |hours| {
                        format!("{} h on the ground", clock(hours))
                    }),
            };
            let payload = if leg.payload > Mass::ZERO {
                units.mass(leg.payload)
            } else {
                "-".into()
            };
            vec![
                site.name.clone(),
                idents.of(site).into(),
                site.position.to_string(),
                work,
                payload,
            ]
        };
        card.table(
            Table::new("")
                .texts(&["Call", "Waypoint", "Position", "There"])
                .numbers(&["Payload on leaving"])
                .rows(flight.legs.iter().map(call)),
        );
        let row = |leg: &Leg| {
            let way = [
                leg_name(leg),
                units.distance(leg.distance),
                clock(leg.hours),
            ]
            .into_iter()
            .chain(<[f64; 2]>::from(leg.courses()).map(course));
            way.chain(self.loads(leg))
                .chain([
                    self.fuel(leg.takeoff_fuel),
                    self.fuel(leg.landing_fuel()),
                    units.mass(leg.takeoff_weight),
                ])
                .collect()
        };
        let table = Table::new("").texts(&["Leg"]).numbers(&[
            "Distance",
            "Time",
            "True course",
            "Grid course",
        ]);
        let table = table.numbers(&[
            "Fuel to load",
            "Most to load",
            "Fuel at take-off",
            "Fuel on landing",
            "Take-off weight",
        ]);
        card.table(table.rows(flight.legs.iter().map(row)));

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
        card
    }
}
