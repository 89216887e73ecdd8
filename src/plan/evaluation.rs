//! Fuels, flies, orders and totals some flights.

use std::sync::{Arc, OnceLock};

use super::{
    Fault, FaultKind, Flight, Plan, Scope, Status, booking, cache, flight, ledger, schedule,
};
use crate::flight::{Loading, Periods};
use crate::measure::Cost;
use crate::model::{Itinerary, Scenario, name_order};
use crate::solve::Rank;
use crate::units::Mass;

/// How much of the given order, and of the given stocking, is to be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keep {
    Nothing,
    /// The order of each flight's calls.
    Calls,
    /// That, and the order of the research flights.
    Research,
    Everything,
}

/// How a plan ranks that makes a visit to each of the `served` points, for `cost`.
pub(super) fn rank_of(
    scenario: &Scenario,
    served: impl Iterator<Item = usize>,
    cost: Cost,
) -> Rank {
    let wanted = scenario.priorities();
    let mut missed: Vec<u64> = wanted.iter().map(|&(_, visits)| visits).collect();
    for point in served {
        if let Ok(class) =
            wanted.binary_search_by_key(&scenario.points[point].urgency(), |&(urgency, _)| urgency)
        {
            missed[class] = missed[class].saturating_sub(1);
        }
    }
    let mut by_priority = 0_u128;
    if wanted.len() > 1 {
        for (&(_, visits), &missed) in wanted.iter().zip(&missed) {
            by_priority = by_priority
                .saturating_mul(u128::from(visits + 1))
                .saturating_add(missed.into());
        }
    }
    Rank {
        by_priority,
        unserved: missed.iter().sum(),
        cost,
    }
}

/// The flights with their fuel settled, each flown leg by leg.
fn fuel_and_fly(scenario: &Scenario, mut itineraries: Vec<Itinerary>, keep: Keep) -> Vec<Flight> {
    let is_ours_to_order = matches!(keep, Keep::Nothing | Keep::Calls);
    if is_ours_to_order {
        itineraries.sort_by_cached_key(|itinerary| (itinerary.points().next(), itinerary.clone()));
    }
    let periods = if keep == Keep::Everything {
        Periods::EachFlight
    } else {
        Periods::Stages
    };
    let mut loading = Loading::new(scenario, itineraries, periods);
    if loading.fit() && keep == Keep::Nothing {
        loading.haul_only_what_is_needed();
        loading.choose_directions();
        loading.fly_early();
    }
    if keep != Keep::Everything {
        loading.deliver_only_what_is_needed();
        if keep == Keep::Nothing {
            loading.even_out_cargo();
        }
        loading.even_out();
    }
    loading
        .finish()
        .map(|loaded| flight::fly(scenario, &loaded.itinerary, &loaded.profile))
        .collect()
}

/// What a log left in an aircraft's tanks comes off its first draws there. `flights` are in the order of flying.
fn use_fuel_on_board(scenario: &Scenario, flights: &mut [Flight]) {
    for (index, aircraft, base) in scenario.fleet() {
        let mut on_board = aircraft.on_board;
        let own = flights
            .iter_mut()
            .filter(|flight| flight.aircraft_index() == index);
        for flight in own.take_while(|flight| flight.itinerary.from == base) {
            let leg = &mut flight.legs[0];
            let used = on_board.min(leg.draw.unwrap_or_default());
            leg.draw = leg.draw.map(|draw| draw - used);
            leg.load -= used;
            leg.max_load -= used;
            for movement in flight
                .movements
                .iter_mut()
                .filter(|movement| Some(movement.cache) == base)
            {
                movement.drawn -= used;
            }
            on_board = if flight.is_move() {
                Mass::ZERO
            } else {
                on_board - used
            };
        }
    }
}

/// By kind, and then in order of where they go.
fn sort_by_place(flights: &mut [Flight]) {
    flights.sort_by(|a, b| {
        let by_kind = a.kind().cmp(&b.kind());
        let by_place = by_kind.then_with(|| name_order(&a.point().name, &b.point().name));
        by_place.then_with(|| (a.stop_names(), a.number).cmp(&(b.stop_names(), b.number)))
    });
}

impl Plan {
    /// It claims nothing about the flights but whether they can be flown.
    pub(super) fn of(scenario: &Scenario, itineraries: Vec<Itinerary>, keep: Keep) -> Self {
        Self::evaluated(scenario, itineraries, keep, false)
    }

    /// The same, with the order and the days of the current plan wherever it can keep them.
    pub(super) fn held(scenario: &Scenario, itineraries: Vec<Itinerary>, keep: Keep) -> Self {
        Self::evaluated(scenario, itineraries, keep, true)
    }

    fn evaluated(
        scenario: &Scenario,
        itineraries: Vec<Itinerary>,
        keep: Keep,
        is_held: bool,
    ) -> Self {
        let mut flights = fuel_and_fly(scenario, itineraries, keep);
        booking::find_bookings(scenario, &mut flights);
        schedule::number(scenario, &mut flights, keep, is_held);
        flights.sort_by_key(|flight| flight.number);
        booking::give_ids(scenario, &mut flights);
        use_fuel_on_board(scenario, &mut flights);
        sort_by_place(&mut flights);

        let mut order = vec![0; flights.len()];
        let mut by_point = vec![Vec::new(); scenario.points.len()];
        for (index, flight) in flights.iter().enumerate() {
            order[flight.number - 1] = index;
            for point in flight
                .calls()
                .filter_map(|site| scenario.point_called(&site.name))
            {
                by_point[point].push(index);
            }
        }
        let research = flights
            .iter()
            .flat_map(Flight::points)
            .filter_map(|point| scenario.point_called(&point.name));
        let served: Vec<usize> = research
            .chain(scenario.camps_served(flights.iter().filter_map(|flight| flight.cargo())))
            .collect();
        let mut visits = vec![0; scenario.points.len()];
        for &point in &served {
            visits[point] += 1;
        }
        let (closing, ledgers) =
            ledger::enter_all(scenario, order.iter().map(|&index| &flights[index]));
        let mut plan = Self {
            scenario: scenario.clone(),
            method: None,
            scope: Scope::of(scenario, true),
            is_beaten: false,
            was_cut_short: false,
            unlocked: None,
            fresh: None,
            given_up: Vec::new(),
            status: Status::Feasible,
            lower_bound: None,
            solver_faults: Vec::new(),

            rank: rank_of(
                scenario,
                served.into_iter(),
                Cost::of_burning(flights.iter().map(Flight::fuel).sum::<Mass>()),
            ),
            caches: cache::tally(scenario, &flights, &closing),
            closing,
            ledgers,
            flights,
            order,
            by_point,
            visits,
            camp_advice: OnceLock::new(),
            unserved: Vec::new(),
            risks: OnceLock::new(),
        };
        plan.fault_empty_caches();
        plan.fault_wrong_bases();
        plan.fault_early_pull_outs();
        if !plan.faults().is_empty() {
            plan.status = Status::Infeasible;
        }
        plan
    }

    /// Where a cache has enough for the season, but not yet when a flight comes.
    fn fault_empty_caches(&mut self) {
        for (cache, ledger) in self
            .caches
            .iter()
            .zip(&self.ledgers)
            .filter(|(cache, _)| cache.fault().is_none())
        {
            for entry in ledger
                .iter()
                .filter(|entry| entry.left < Mass::ZERO && !entry.movement.is_delivery())
            {
                let flight = &mut self.flights[self.order[entry.flight - 1]];
                let kind = FaultKind::FindsEmpty {
                    flight: flight.id,
                    cache: Arc::clone(&cache.site),
                    lacking: entry.left.abs(),
                };
                flight.faults.push(Fault {
                    site: Arc::clone(flight.destination()),
                    kind,
                });
            }
        }
    }
}
