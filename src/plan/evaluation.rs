//! Fuels, flies, orders and totals some flights.

use std::sync::{Arc, OnceLock};

use super::{
    Fault, FaultKind, Flight, Plan, Scope, Status, booking, cache, flight, ledger, schedule,
};
use crate::flight::{Loading, Periods, Profile};
use crate::measure::Cost;
use crate::model::{Itinerary, Objective, Scenario, Work, name_order};
use crate::solve::{Rank, Yardsticks};
use crate::units::{Mass, rounded};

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
    Rank::of(&wanted, missed.into_iter(), cost)
}

/// What a plan that does this `work`, each with its aircraft, keeps least: its fuel, or the money that it still spends.
fn cost_of(scenario: &Scenario, work: &[(usize, Work)]) -> Cost {
    if scenario.settings.objective == Objective::Fuel {
        return Cost::of_burning(work.iter().map(|(_, work)| work.fuel).sum::<Mass>());
    }
    let of_aircraft = |aircraft| {
        let own = work
            .iter()
            .filter(|&&(index, _)| index == aircraft)
            .map(|&(_, work)| work);
        scenario.to_spend_on(aircraft, own).total()
    };
    // To the hundredth, so that the order of the flights changes nothing.
    Cost::new(rounded(
        (0..scenario.settings.fleet.len()).map(of_aircraft).sum(),
        2,
    ))
}

/// How `flights` rank if they can be flown.
pub(super) fn rank_of_flights(scenario: &Scenario, flights: &[Itinerary]) -> Rank {
    let work = |flight: &Itinerary| {
        (
            flight.aircraft,
            flight::fly(scenario, flight, &Profile::of(scenario, flight)).work(),
        )
    };
    let camps = scenario.camps_served(flights.iter().filter_map(Itinerary::cargo));
    let served = flights.iter().flat_map(Itinerary::points).chain(camps);
    rank_of(
        scenario,
        served,
        cost_of(scenario, &Vec::from_iter(flights.iter().map(work))),
    )
}

/// The same flights by date. Those that have none get the first that the rules allow, in the order that they would have with no dates.
fn in_date_order(
    scenario: &Scenario,
    mut itineraries: Vec<Itinerary>,
    keep: Keep,
) -> Vec<Itinerary> {
    if itineraries.iter().any(|flight| flight.date.is_none()) {
        let mut flights = fuel_and_fly(scenario, itineraries, keep, false);
        schedule::number(scenario, &mut flights, keep, false);
        flights.sort_by_key(|flight| flight.number);
        itineraries = flights.into_iter().map(|flight| flight.itinerary).collect();
        schedule::fill_in_dates(scenario, &mut itineraries, keep);
    }
    itineraries.sort_by_key(|flight| flight.date);
    itineraries
}

/// The flights with their fuel settled, each flown leg by leg.
fn fuel_and_fly(
    scenario: &Scenario,
    mut itineraries: Vec<Itinerary>,
    keep: Keep,
    is_by_date: bool,
) -> Vec<Flight> {
    let is_ours_to_order = !is_by_date && matches!(keep, Keep::Nothing | Keep::Calls);
    if is_ours_to_order {
        itineraries.sort_by_cached_key(|itinerary| (itinerary.points().next(), itinerary.clone()));
    }
    let periods = if is_by_date || keep == Keep::Everything {
        Periods::EachFlight
    } else {
        Periods::Stages
    };
    let mut loading = Loading::new(scenario, itineraries, periods);
    if loading.fit() && keep == Keep::Nothing {
        loading.haul_only_what_is_needed();
        loading.choose_directions();
        if !is_by_date {
            loading.fly_early();
        }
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
        if scenario.is_dated() || itineraries.iter().any(|flight| flight.date.is_some()) {
            return Self::by_date(scenario, in_date_order(scenario, itineraries, keep), keep);
        }
        let mut flights = fuel_and_fly(scenario, itineraries, keep, false);
        booking::find_bookings(scenario, &mut flights);
        schedule::number(scenario, &mut flights, keep, is_held);
        Self::totalled(scenario, flights)
    }

    /// The loading knows nothing of whose drums serve whom within a day. So what it would improve is kept only if that still holds.
    fn by_date(scenario: &Scenario, itineraries: Vec<Itinerary>, keep: Keep) -> Self {
        let flown = |keep| {
            let mut flights = fuel_and_fly(scenario, itineraries.clone(), keep, true);
            booking::find_bookings(scenario, &mut flights);
            schedule::number_by_date(scenario, &mut flights);
            Self::totalled(scenario, flights)
        };
        let improved = (keep == Keep::Nothing).then(|| flown(keep));
        improved
            .filter(|plan| plan.status != Status::Infeasible)
            .unwrap_or_else(|| flown(Keep::Everything))
    }

    /// `flights` have their numbers and their days.
    fn totalled(scenario: &Scenario, mut flights: Vec<Flight>) -> Self {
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
                cost_of(
                    scenario,
                    &Vec::from_iter(
                        flights
                            .iter()
                            .map(|flight| (flight.aircraft_index(), flight.work())),
                    ),
                ),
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
            outlook: OnceLock::new(),
            yardsticks: Yardsticks::default(),
        };
        plan.fault_empty_caches();
        plan.fault_wrong_bases();
        if plan.has_chosen_dates() {
            plan.fault_broken_dates();
        } else {
            plan.fault_early_pull_outs();
        }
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
