//! Where each aircraft is through the season.

use std::sync::Arc;

use super::{Fault, FaultKind, Flight, Plan};
use crate::model::{Aircraft, Site};

/// An aircraft's time at one base.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sojourn<'a> {
    pub aircraft: usize,
    pub base: &'a Arc<Site>,
    /// The move that brings it, unless it starts there, and the move that takes it away, unless it ends there.
    pub arrival: Option<&'a Flight>,
    pub departure: Option<&'a Flight>,
}

impl Sojourn<'_> {
    /// Whether the aircraft is there on the night after a flying day.
    pub fn has_night_after(&self, day: usize) -> bool {
        self.arrival.is_none_or(|flight| flight.day <= Some(day))
            && self.departure.is_none_or(|flight| flight.day > Some(day))
    }
}

impl Plan {
    /// By aircraft, and then in order of time.
    pub(crate) fn sojourns(&self) -> Vec<Sojourn<'_>> {
        let mut sojourns = Vec::new();
        for (aircraft, _, base) in self.scenario.fleet() {
            let mut current = Sojourn {
                aircraft,
                base: self.scenario.depot(base),
                arrival: None,
                departure: None,
            };
            for flight in self
                .in_order()
                .filter(|flight| flight.aircraft_index() == aircraft && flight.is_move())
            {
                sojourns.push(Sojourn {
                    departure: Some(flight),
                    ..current
                });
                current = Sojourn {
                    base: flight.end(),
                    arrival: Some(flight),
                    ..current
                };
            }
            sojourns.push(current);
        }
        sojourns
    }

    /// Faults each flight that leaves a base where its aircraft is not, or that moves it off its list.
    pub(super) fn fault_wrong_bases(&mut self) {
        let scenario = &self.scenario;
        for (aircraft, Aircraft { name, .. }, base) in scenario
            .fleet()
            .filter(|(_, aircraft, _)| aircraft.may_move())
        {
            let mut ahead = &scenario.stays(aircraft)[1..];
            let mut is_at = Arc::clone(scenario.depot(base));
            for &index in &self.order {
                let flight = &mut self.flights[index];
                if flight.aircraft_index() != aircraft {
                    continue;
                }
                let mut faults = Vec::new();
                if flight.base().name != is_at.name {
                    let leaves = Arc::clone(flight.base());
                    faults.push(FaultKind::NotThere {
                        flight: flight.id,
                        aircraft: name.clone(),
                        leaves,
                        is_at,
                    });
                }
                is_at = Arc::clone(flight.end());
                if flight.is_move() {
                    match ahead
                        .iter()
                        .position(|stay| scenario.depot(stay.depot).name == is_at.name)
                    {
                        Some(passed) => ahead = &ahead[passed + 1..],
                        None => faults.push(FaultKind::NotOnList {
                            aircraft: name.clone(),
                            base: Arc::clone(&is_at),
                        }),
                    }
                }
                let site = Arc::clone(flight.destination());
                flight.faults.extend(faults.into_iter().map(|kind| Fault {
                    site: Arc::clone(&site),
                    kind,
                }));
            }
        }
    }

    /// A fault for each aircraft that does not end the season where it must.
    pub(super) fn wrong_ends(&self) -> Vec<Fault> {
        let last_sojourns = self
            .sojourns()
            .into_iter()
            .filter(|sojourn| sojourn.departure.is_none());
        let fault = |Sojourn { aircraft, base, .. }| {
            let end = self
                .scenario
                .depot(self.scenario.stays(aircraft).last()?.depot);
            let aircraft = self.scenario.aircraft(aircraft).name.clone();
            (end.name != base.name).then(|| Fault {
                site: Arc::clone(end),
                kind: FaultKind::EndsElsewhere {
                    aircraft,
                    is_at: Arc::clone(base),
                },
            })
        };
        last_sojourns.filter_map(fault).collect()
    }
}
