//! The dates that a plan breaks.

use std::sync::Arc;

use super::{Fault, FaultKind, Plan};
use crate::flight::FreshDrums;
use crate::model::{
    Breach, DateRange, DateRules, Day, Diary, Event, Haul, Prerequisite, Site, When,
};
use crate::units::Mass;

/// A site, with its haul if it is a camp, and the day.
type Landing = (Arc<Site>, Option<Haul>, When);

/// Times are in hours.
#[derive(Clone, Debug)]
pub(crate) enum DateFault {
    NotHired {
        aircraft: String,
        hire: DateRange,
    },
    Closed(Arc<Site>),
    LongDay {
        aircraft: String,
        hours: f64,
        limit: f64,
    },
    LongWeek {
        aircraft: String,
        hours: f64,
        limit: f64,
    },
    /// The second must be so many `days` after the first.
    TooClose {
        events: Box<[Landing; 2]>,
        days: Day,
    },
    /// Its `after_site` is not served.
    Waits(Arc<Site>),
    /// Another aircraft brings the drums on the same day.
    TooFresh {
        cache: Arc<Site>,
        lacking: Mass,
    },
}

impl Plan {
    /// Whether a search or a person gave each flight its day, as against packing them into days afterwards.
    pub(crate) fn has_chosen_dates(&self) -> bool {
        self.flights
            .iter()
            .any(|flight| flight.itinerary.date.is_some())
    }

    fn date_rules(&self) -> DateRules {
        DateRules::new(
            &self.scenario,
            self.flights
                .iter()
                .filter_map(|flight| flight.itinerary.date),
        )
    }

    /// Whether a search could have chosen its dates.
    pub(super) fn keeps_to_flying_days(&self) -> bool {
        if !self.scenario.is_dated() {
            return true;
        }
        let rules = self.date_rules();
        self.flights
            .iter()
            .map(|flight| &flight.itinerary)
            .all(|flight| {
                let day = flight.date.map(|date| rules.day(date));
                day.is_none_or(|day| {
                    rules.left.has(day) && (flight.is_locked || rules.is_day_for(flight, day))
                })
            })
    }

    pub(super) fn fault_broken_dates(&mut self) {
        let rules = self.date_rules();
        let mut diary = Diary::opening(&self.scenario, &rules);
        let mut faults: Vec<(usize, DateFault)> = self.drums_too_fresh();
        for (place, flight) in self.in_order().enumerate() {
            let Some(day) = flight.itinerary.date.map(|date| rules.day(date)) else {
                continue;
            };
            let mut breaches: Vec<Breach> = Vec::new();
            for breach in diary.breaches(&rules, flight.outing(), day) {
                // A flight that is too long by itself has its own fault.
                let is_said =
                    breaches.contains(&breach) || breach == Breach::LongDay(flight.duty_hours);
                breaches.extend((!is_said).then_some(breach));
            }
            diary.enter(&rules, flight.outing(), day);
            let aircraft = flight.aircraft();
            let name = || aircraft.name.clone();
            faults.extend(breaches.into_iter().map(|breach| {
                let fault = match breach {
                    Breach::NotHired => DateFault::NotHired {
                        aircraft: name(),
                        hire: aircraft.hire,
                    },
                    Breach::Closed(call) => {
                        DateFault::Closed(Arc::clone(self.scenario.site_of(call)))
                    }
                    Breach::LongDay(hours) => DateFault::LongDay {
                        aircraft: name(),
                        hours,
                        limit: aircraft.max_duty_hours.unwrap_or_default(),
                    },
                    Breach::LongWeek(hours) => DateFault::LongWeek {
                        aircraft: name(),
                        hours,
                        limit: aircraft.max_weekly_duty_hours.unwrap_or_default(),
                    },
                    Breach::TooClose(spacing, other) => {
                        let is_later = flight
                            .itinerary
                            .calls
                            .iter()
                            .any(|&call| Event::of(call) == Some(spacing.later));
                        let [first, second] = if is_later { [other, day] } else { [day, other] };
                        let named = |event: Event, day| {
                            (
                                Arc::clone(&rules.points[event.point]),
                                event.haul,
                                rules.when(day),
                            )
                        };
                        DateFault::TooClose {
                            events: Box::new([
                                named(spacing.earlier, first),
                                named(spacing.later, second),
                            ]),
                            days: spacing.days,
                        }
                    }
                };
                (place, fault)
            }));
            let waiting = flight
                .itinerary
                .calls
                .iter()
                .filter_map(|call| call.point_or_camp())
                .filter(|&point| match rules.prerequisites[point] {
                    Prerequisite::Nothing => false,
                    Prerequisite::Point(before) => {
                        self.visits[before] < self.scenario.points[before].visits
                    }
                    Prerequisite::Missing => true,
                });
            faults.extend(
                waiting.map(|point| (place, DateFault::Waits(Arc::clone(&rules.points[point])))),
            );
        }
        for (place, fault) in faults {
            let flight = &mut self.flights[self.order[place]];
            let when = rules.when(flight.itinerary.date.map_or(0, |date| rules.day(date)));
            flight.faults.push(Fault {
                site: Arc::clone(flight.destination()),
                kind: FaultKind::BreaksDate {
                    flight: flight.id,
                    when,
                    fault,
                },
            });
        }
    }

    /// Each with its flight's place in the order.
    fn drums_too_fresh(&self) -> Vec<(usize, DateFault)> {
        let mut faults = Vec::new();
        for (cache, ledger) in self.scenario.caches.iter().zip(&self.ledgers) {
            let (mut fresh, mut today) = (FreshDrums::default(), None);
            for entry in ledger.iter().filter(|entry| entry.arrival.is_none()) {
                let flight = &self.flights[self.order[entry.flight - 1]].itinerary;
                if std::mem::replace(&mut today, flight.date) != flight.date {
                    fresh = FreshDrums::default();
                }
                fresh.enter(flight.aircraft, &entry.movement);
                let lacking =
                    fresh.withheld_from(flight.aircraft, entry.movement.cache) - entry.left;
                if entry.movement.taken() > Mass::ZERO
                    && entry.left >= Mass::ZERO
                    && lacking > Mass::ZERO
                {
                    faults.push((
                        entry.flight - 1,
                        DateFault::TooFresh {
                            cache: Arc::clone(cache),
                            lacking,
                        },
                    ));
                }
            }
        }
        faults
    }
}
