//! What could strand a crew.

use super::{Reporter, Table, in_prose};
use crate::keys::{CACHE_MARGIN, SEASON_HOURS, UNTIL};
use crate::plan::{Caution, CautionKind, Deadline, Flight, LITTLE_HEADWIND_KNOTS, Plan};
use crate::units::Mass;

const MOST_NUMBERS: usize = 12;

impl Reporter {
    pub fn caution(self, plan: &Plan, Caution { site, kind, .. }: &Caution) -> String {
        let name = &site.name;
        match kind {
            CautionKind::NoWayBack { on_board, nearest } => {
                let nearest = nearest.as_ref().map(|(site, distance)| {
                    format!(
                        ", and the nearest other fuel is at {}, {} away",
                        site.name,
                        self.units.distance(*distance)
                    )
                });
                let state = match on_board {
                    Some(fuel) => format!("lands there with {}", self.fuel_down(*fuel)),
                    None => "starts there with only its reserve".into(),
                };
                format!(
                    "If {name} is buried, the flight cannot get back to bulk fuel: it {state}{}.",
                    nearest.unwrap_or_default()
                )
            }
            CautionKind::SmallDraw { draw, shed } => {
                let remedy = match *shed {
                    Some(Mass::ZERO) => {
                        "With that much more fuel from elsewhere, the flight could skip this stop"
                            .into()
                    }
                    Some(shed) => {
                        format!(
                            "With {} less payload, the flight could skip this stop",
                            self.units.mass_up(shed)
                        )
                    }
                    None => "The flight needs this stop even with a lighter payload".into(),
                };
                format!(
                    "The landing at {name} is for only {}. {remedy}.",
                    self.fuel_up(*draw)
                )
            }
            CautionKind::NoSpare { draw, spare } => self.no_spare(name, *draw, *spare),
            CautionKind::AtSea => at_sea(name),
            CautionKind::LittleHeadwind(numbers) => {
                let ids = in_prose(
                    numbers.iter().map(|&number| plan.id_of(number).to_string()),
                    MOST_NUMBERS,
                );
                let (noun, verb) = if numbers.len() > 1 {
                    ("Flights", "stand")
                } else {
                    ("Flight", "stands")
                };
                format!("{noun} {ids} {verb} {LITTLE_HEADWIND_KNOTS} kt of headwind or less.")
            }
            CautionKind::MayMiss(deadline) => self.may_miss(plan, deadline),
            CautionKind::MayOverrun { end, chance, last } => {
                self.may_overrun(plan, *end, *chance, *last)
            }
            CautionKind::CampLeft => format!(
                "{name} is left in the field: this plan does not pull it out. {}",
                self.way_out(plan, site)
            ),
            CautionKind::AircraftLeft(index, end) => {
                let aircraft = plan.scenario.aircraft(*index);
                let lacks_hours = aircraft.season_hours.is_some_and(|left| {
                    plan.scenario
                        .cache_called(end)
                        .map_or(&plan.scenario.home, |cache| &plan.scenario.caches[cache])
                        .position
                        .distance_to(site.position)
                        .nautical_miles()
                        > aircraft.cruise_knots * left
                });
                let is_late = aircraft
                    .hire
                    .until
                    .is_some_and(|until| plan.scenario.flying_days_left().next() > Some(until));
                let need = match lacks_hours {
                    _ if is_late => format!("a later {}", self.word_for(&UNTIL)),
                    true => format!("more {}", self.word_for(&SEASON_HOURS)),
                    false => format!(
                        "drums at {name} or on its way. Log a count once they are there, or add an aircraft that can bring them"
                    ),
                };
                format!(
                    "{} is left in the field at {name}: it cannot get to {end}. It needs {need}.",
                    aircraft.name
                )
            }
            CautionKind::PutInCutShort(load) => format!(
                "{} of the put-in of {name} is not flown, so that the camp can be pulled out.",
                self.units.mass(*load)
            ),
        }
    }

    fn no_spare(self, cache: &str, draw: Mass, spare: Mass) -> String {
        let (spare, draw) = (self.fuel_down(spare), self.fuel(draw));
        format!(
            "{cache} has less than 10% to spare: {spare} beyond the {draw} that is drawn. A {} of 10% would add more.",
            self.word_for(&CACHE_MARGIN)
        )
    }

    pub fn cautions_of(self, plan: &Plan, flight: &Flight) -> Vec<String> {
        plan.risks()
            .of_flight(flight.number)
            .0
            .iter()
            .map(|caution| self.caution(plan, caution))
            .collect()
    }

    /// One line for each kind at each site, or at the site of that name.
    pub fn cautions_in_brief(self, plan: &Plan, only: Option<&str>) -> Table {
        let all = plan.risks().cautions.iter();
        self.caution_table(
            plan,
            all.filter(|it| only.is_none_or(|name| it.site.name == name))
                .collect(),
        )
    }

    pub(super) fn caution_table(self, plan: &Plan, mut cautions: Vec<&Caution>) -> Table {
        cautions.sort_by_key(|caution| {
            (
                caution.kind.word() != "left_in_field",
                &caution.site.name,
                caution.kind.word(),
            )
        });
        let row = |alike: &[&Caution]| {
            let mut numbers: Vec<String> = alike
                .iter()
                .filter_map(|caution| Some(plan.id_of(caution.flight?).to_string()))
                .collect();
            numbers.dedup();
            let noun = if numbers.len() > 1 {
                "flights"
            } else {
                "flight"
            };
            let numbers = in_prose(numbers, MOST_NUMBERS);
            let text = match alike[0].kind {
                CautionKind::NoWayBack { .. } => {
                    format!("If it is buried, {noun} {numbers} cannot get back to bulk fuel.")
                }
                CautionKind::SmallDraw { .. } if alike.len() > 1 => {
                    format!("Only a little fuel is taken there by {noun} {numbers}.")
                }
                CautionKind::SmallDraw { .. } => {
                    format!("Flight {numbers}: {}", self.caution(plan, alike[0]))
                }
                CautionKind::NoSpare { draw, spare } => self.no_spare("It", draw, spare),
                CautionKind::AtSea => at_sea("It"),
                _ => alike
                    .iter()
                    .map(|caution| self.caution(plan, caution))
                    .collect::<Vec<_>>()
                    .join(" "),
            };
            // Some are about the season, and have home as their site only since every caution has one.
            let is_general = matches!(
                &alike[0].kind,
                CautionKind::LittleHeadwind(_)
                    | CautionKind::MayOverrun { .. }
                    | CautionKind::MayMiss(Deadline { site: None, .. })
            );
            vec![
                if is_general {
                    String::new()
                } else {
                    alike[0].site.name.clone()
                },
                text,
            ]
        };
        let rows = cautions
            .chunk_by(|a, b| a.site.name == b.site.name && a.kind.word() == b.kind.word())
            .map(row);
        Table::new("Cautions")
            .texts(&["Site", "Caution"])
            .rows(rows)
    }
}

fn at_sea(cache: &str) -> String {
    format!(
        "{cache} is in open sea on the map. Check its position, or that the sea ice there will hold all season."
    )
}
