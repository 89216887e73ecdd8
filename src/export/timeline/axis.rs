//! Puts what a season holds on the steps of its timeline.

use super::{DAYS_AFTER, Mark, MarkKind, Row, RowKind, Spell, SpellKind, Step};
use crate::export::report::{Team, destinations, in_brief};
use crate::model::{Call, DateRange, Haul, Itinerary, Scenario, Site, days_after, days_between};
use crate::plan::{Flight, Plan};
use crate::units::counted;
use jiff::civil::Date;
use std::collections::HashSet;

/// Turns dates, days and flights into steps.
pub(super) struct Axis<'a> {
    plan: &'a Plan,
    first_date: Option<Date>,
    length: usize,
    /// The flights of the log that have dates, in the terms of the season as it opened.
    flown: Vec<(usize, &'a Itinerary)>,
}

impl<'a> Axis<'a> {
    pub fn of(plan: &'a Plan) -> Self {
        let scenario = &plan.scenario;
        let mut axis = Self {
            plan,
            first_date: None,
            length: 1,
            flown: Vec::new(),
        };
        let Some(window) = &scenario.settings.window else {
            axis.length = plan
                .in_order()
                .map(|flight| axis.step_of(flight) + 1)
                .max()
                .unwrap_or(1);
            return axis;
        };
        let sorties = scenario.past().into_iter().flat_map(|past| &past.sorties);
        let flown: Vec<(Date, &Itinerary)> = sorties
            .filter_map(|(work, flight)| Some((work.date?, flight)))
            .collect();
        let dates = || {
            flown
                .iter()
                .map(|&(date, _)| date)
                .chain(plan.in_order().filter_map(|flight| flight.date))
                .chain(scenario.first_date())
        };
        let [first, busy_until] = [
            dates().fold(window.start, Date::min),
            dates().fold(window.start, Date::max),
        ];
        let last = busy_until.max(window.end.min(days_after(busy_until, DAYS_AFTER)));
        axis.first_date = Some(first);
        axis.length = days_between(first, last) as usize + 1;
        axis.flown = flown
            .into_iter()
            .map(|(date, flight)| (axis.step_on(date), flight))
            .collect();
        axis
    }

    fn scenario(&self) -> &'a Scenario {
        &self.plan.scenario
    }

    /// A date before the first is step 0, and one after the last is `length`.
    fn step_on(&self, date: Date) -> usize {
        self.first_date.map_or(0, |first| {
            (days_between(first, date).max(0) as usize).min(self.length)
        })
    }

    fn step_of(&self, flight: &Flight) -> usize {
        flight
            .date
            .map_or(flight.day.unwrap_or(flight.number) - 1, |date| {
                self.step_on(date)
            })
    }

    pub fn today(&self) -> Option<usize> {
        self.scenario()
            .today
            .and(self.scenario().first_date())
            .map(|date| self.step_on(date))
    }

    pub fn steps(&self) -> Vec<Step> {
        let Some(first) = self.first_date else {
            let labels: Vec<String> = match self.scenario().has_days() {
                true => (1..=self.length).map(|day| format!("Day {day}")).collect(),
                false => self
                    .plan
                    .in_order()
                    .map(|flight| format!("Flight {}", flight.id))
                    .collect(),
            };
            return labels
                .into_iter()
                .map(|label| Step {
                    label,
                    date: None,
                    is_spare: false,
                })
                .collect();
        };
        let (window, last) = (
            self.scenario().calendar(),
            days_after(first, self.length as i32),
        );
        let flying: HashSet<Date> = window
            .flying_days()
            .take_while(|&date| date < last)
            .collect();
        let dates = (0..self.length as i32).map(|days| days_after(first, days));
        dates
            .map(|date| Step {
                label: in_brief(date),
                date: Some(date),
                is_spare: !flying.contains(&date),
            })
            .collect()
    }

    /// From step `first`, and before step `end`. `None` if that is no step.
    fn spell(&self, kind: SpellKind, first: usize, end: usize) -> Option<Spell> {
        (first < end).then(|| Spell {
            kind,
            first,
            last: end - 1,
            site: String::new(),
            drums: 0,
        })
    }

    fn row(&self, kind: RowKind, name: &str, open: DateRange) -> Row {
        let before = open
            .from
            .and_then(|from| self.spell(SpellKind::Closed, 0, self.step_on(from)));
        let after = open.until.and_then(|until| {
            self.spell(
                SpellKind::Closed,
                self.step_on(days_after(until, 1)),
                self.length,
            )
        });
        Row {
            kind,
            name: name.into(),
            colour: None,
            spells: before.into_iter().chain(after).collect(),
            marks: Vec::new(),
        }
    }

    /// One spell for each of `changes`, until the next. They are in order.
    fn in_turn<'b, T>(
        &'b self,
        kind: SpellKind,
        changes: &'b [(usize, T)],
    ) -> impl Iterator<Item = (Spell, &'b T)> {
        let ends = changes
            .iter()
            .skip(1)
            .map(|(step, _)| *step)
            .chain([self.length]);
        changes
            .iter()
            .zip(ends)
            .filter_map(move |((first, value), end)| Some((self.spell(kind, *first, end)?, value)))
    }

    fn marks<'f>(
        &self,
        is_flown: impl Fn(&Itinerary) -> bool,
        planned: impl Iterator<Item = &'f Flight>,
    ) -> Vec<Mark> {
        let flown = self.flown.iter().filter(|(_, flight)| is_flown(flight));
        let flown = flown.map(|&(step, _)| Mark {
            kind: MarkKind::Flown,
            step,
            flight: None,
            text: "Flown".into(),
        });
        let planned = planned.map(|flight| Mark {
            kind: MarkKind::Planned,
            step: self.step_of(flight),
            flight: Some(flight.number),
            text: format!("Flight {}: {}", flight.id, destinations(flight)),
        });
        let mut marks: Vec<Mark> = flown.chain(planned).collect();
        marks.sort_by_key(|mark| mark.step);
        marks
    }

    pub fn aircraft(&self, index: usize, team: Option<&Team>) -> Row {
        let (aircraft, opening) = (
            self.scenario().aircraft(index),
            self.scenario().as_it_opened(),
        );
        let mut row = self.row(RowKind::Aircraft, &aircraft.name, aircraft.hire);
        let is_own = |flight: &Itinerary| opening.aircraft(flight.aircraft).name == aircraft.name;
        let is_for_team = |flight: &Itinerary| {
            team.is_none_or(|team| {
                flight
                    .calls
                    .iter()
                    .any(|&call| opening.site_of(call).team == team.name)
            })
        };
        let planned = self.plan.in_order().filter(|flight| {
            flight.aircraft_index() == index
                && team.is_none_or(|team| team.has_flight(flight.number))
        });
        row.marks = self.marks(|flight| is_own(flight) && is_for_team(flight), planned);

        let base = |depot| &opening.site_of(Call::Refuel(depot)).name;
        let flown = || self.flown.iter().filter(|(_, flight)| is_own(flight));
        let mut bases: Vec<(usize, &String)> =
            Vec::from_iter(flown().next().map(|(_, flight)| (0, base(flight.from))));
        bases.extend(flown().map(|&(step, flight)| (step, base(flight.to))));
        for sojourn in self
            .plan
            .sojourns()
            .iter()
            .filter(|sojourn| sojourn.aircraft == index)
        {
            let since = bases.last().map_or(0, |&(step, _)| step);
            bases.push((
                sojourn.arrival.map_or(since, |flight| self.step_of(flight)),
                &sojourn.base.name,
            ));
        }
        bases.dedup_by_key(|(_, base)| *base);
        row.spells.extend(
            self.in_turn(SpellKind::Base, &bases)
                .map(|(spell, base)| Spell {
                    site: (*base).clone(),
                    ..spell
                }),
        );
        row
    }

    pub fn point(&self, point: &Site) -> Row {
        let opening = self.scenario().as_it_opened();
        let mut row = self.row(
            if point.is_camp() {
                RowKind::Camp
            } else {
                RowKind::Point
            },
            &point.name,
            point.dates.open,
        );
        let calls_there = |flight: &Itinerary| {
            flight
                .calls
                .iter()
                .any(|&call| opening.site_of(call).name == point.name)
        };
        row.marks = self.marks(calls_there, self.plan.flights_to(point).into_iter());
        if let Some((first, last)) = row
            .marks
            .first()
            .zip(row.marks.last())
            .filter(|_| point.is_camp())
        {
            let is_left = self.plan.camps_left().any(|camp| camp.name == point.name);
            let stays_on = is_left || point.camp[Haul::PullOut] == Default::default();
            let was_there = point.camp[Haul::PutIn] == Default::default();
            let stay = self.spell(
                SpellKind::Stay,
                if was_there { 0 } else { first.step },
                if stays_on {
                    self.length
                } else {
                    last.step.max(first.step + 1)
                },
            );
            row.spells.extend(stay);
        }
        row
    }

    /// Its stock is shown from today, since the log's counts correct what came before.
    pub fn cache(&self, index: usize) -> Row {
        let (scenario, site) = (self.scenario(), &self.scenario().caches[index]);
        let mut row = self.row(RowKind::Cache, &site.name, site.dates.open);
        let drum = scenario.settings.drum.fuel;
        let flights: Vec<&Flight> = self.plan.in_order().collect();
        let mut stock = vec![(
            self.today().unwrap_or(0),
            site.stock_drums + site.open_drum.count_to_cover(drum),
        )];
        for entry in &self.plan.ledgers[index] {
            let step = match entry.arrival {
                Some(date) => self.step_on(date),
                None => self.step_of(flights[entry.flight - 1]),
            };
            stock.push((
                step,
                entry.left.max(Default::default()).count_to_cover(drum),
            ));
            if entry.arrival.is_some() && step < self.length {
                let text = format!(
                    "Delivery of {}",
                    counted(entry.movement.brought.count, "drum")
                );
                row.marks.push(Mark {
                    kind: MarkKind::Delivery,
                    step,
                    flight: None,
                    text,
                });
            }
        }
        stock.dedup_by_key(|(_, drums)| *drums);
        row.spells.extend(
            self.in_turn(SpellKind::Stock, &stock)
                .map(|(spell, &drums)| Spell { drums, ..spell }),
        );
        row
    }
}
