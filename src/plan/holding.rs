//! Changes as few flights of the current plan as it can, among plans that serve as much as a fresh one for little more.

use std::collections::{BTreeMap, HashSet};

use super::flight::can_be_flown;
use super::{Keep, Options, Plan, PreparedProblem, Status, assemble, schedule, unserved};
use crate::flight::Network;
use crate::model::{CampLoads, Itinerary, Scenario};
use crate::solve::Budget;

/// A plan that holds still may cost this many times as much as a fresh one.
const MOST_EXTRA: f64 = 1.02;
/// Each trial is a short search around the flights that it keeps.
const MOST_TRIALS: usize = 14;
const TRIAL_ROUNDS: u64 = 4;

/// The current plan as it stands, with no search. `None` if it cannot be flown.
pub(crate) fn as_booked(scenario: &Scenario) -> Option<Plan> {
    scenario.current_plan()?;
    let flights = still_wanted(scenario);
    if flights.iter().any(|flight| has_no_day(scenario, flight)) {
        return None;
    }
    let mut plan = Plan::held(scenario, flights, Keep::Everything);
    plan.method = Some(Default::default());
    (plan.status != Status::Infeasible).then(|| {
        plan.unserved = unserved::explain(&Network::new(scenario), &plan);
        plan
    })
}

/// If all has gone `as_planned`, the current plan stands whatever a fresh one would save.
pub(crate) fn held_to_current_plan(
    fresh: Plan,
    locks: &[Itinerary],
    as_planned: bool,
    options: &Options,
    budget: &Budget,
) -> Plan {
    let scenario = &fresh.scenario;
    let has_locks = |plan: &Plan| plan.locked_flights() == locks.len();
    let is_good = |plan: &Plan| {
        let allowed = crate::solve::Rank {
            cost: fresh.rank.cost * MOST_EXTRA,
            ..fresh.rank
        };
        plan.status != Status::Infeasible && has_locks(plan) && plan.rank <= allowed
    };
    let is_whole = |plan: &Plan| {
        plan.revisions()
            .is_some_and(|revisions| revisions.is_empty())
    };
    let strands_no_more = |plan: &Plan| plan.camps_left().count() <= fresh.camps_left().count();
    if let Some(plan) = as_booked(scenario).filter(|plan| {
        is_good(plan) || (as_planned && has_locks(plan) && is_whole(plan) && strands_no_more(plan))
    }) {
        return plan.standing_in_for(&fresh);
    }

    let network = Network::new(scenario);
    let changes = |plan: &Plan| plan.revisions().map_or(0, |revisions| revisions.len());
    let in_held_order = |plan: &Plan| {
        Plan::held(
            scenario,
            plan.in_order()
                .map(|flight| flight.itinerary.clone())
                .collect(),
            Keep::Calls,
        )
    };
    let mut best = Some(in_held_order(&fresh))
        .filter(is_good)
        .unwrap_or_else(|| fresh.clone());
    for kept in trials(scenario, &fresh) {
        if budget.is_spent()
            || scenario.bookings().len() - kept.len() >= changes(&best) + stocking_count(scenario)
        {
            continue;
        }
        let trial = around(
            &network,
            locks,
            kept,
            &options.clone().starting_from(&fresh),
            &budget.unobserved(TRIAL_ROUNDS),
        );
        let trial = in_held_order(&trial.with_locks_only(locks));
        if is_good(&trial) && changes(&trial) < changes(&best) {
            best = trial;
        }
    }
    best.unserved = unserved::explain(&network, &best);
    best.standing_in_for(&fresh)
}

fn has_no_day(scenario: &Scenario, flight: &Itinerary) -> bool {
    flight.date.is_none() && scenario.is_dated()
}

fn stocking_count(scenario: &Scenario) -> usize {
    scenario
        .bookings()
        .iter()
        .filter(|booking| booking.itinerary.delivery().is_some())
        .count()
}

/// The bookings in order, without the visits that are made and with no more cargo than is left. With dates, they are put off as far as need be.
fn still_wanted(scenario: &Scenario) -> Vec<Itinerary> {
    let mut visits: Vec<u32> = scenario.points.iter().map(|point| point.visits).collect();
    let mut hauled = vec![CampLoads::default(); visits.len()];
    let mut wanted = Vec::new();
    for mut flight in scenario.booked_flights().into_iter().flatten() {
        if flight.points().any(|point| visits[point] == 0) {
            continue;
        }
        flight
            .points()
            .for_each(|point| visits[point] = visits[point].saturating_sub(1));
        if let Some(cargo) = flight.cargo() {
            let left = scenario.points[cargo.camp].camp.less(hauled[cargo.camp])[cargo.haul];
            if left == Default::default() {
                continue;
            }
            hauled[cargo.camp][cargo.haul] += cargo.load;
            flight = flight.hauling(cargo.load.min(left));
        }
        wanted.push(flight);
    }
    if scenario.is_dated() {
        schedule::put_off(scenario, &mut wanted);
    }
    wanted
}

/// Sets of booked flights to keep, the largest first: all, then all but the stocking, and then without the parts that a fresh plan flies otherwise.
fn trials(scenario: &Scenario, fresh: &Plan) -> Vec<Vec<Itinerary>> {
    let mut all = still_wanted(scenario);
    all.retain(|flight| {
        !flight.is_locked
            && scenario.stages_for(flight).is_some()
            && !has_no_day(scenario, flight)
            && can_be_flown(scenario, flight)
    });
    let mut others = all.clone();
    others.retain(|flight| flight.delivery().is_none());
    let parts = parts_that_differ(&others, fresh);
    let without = |parts: &[Vec<usize>]| -> Vec<Itinerary> {
        let freed: HashSet<usize> = parts.concat().into_iter().collect();
        (0..others.len())
            .filter(|index| !freed.contains(index))
            .map(|index| others[index].clone())
            .collect()
    };
    let mut trials = vec![all, others.clone()];
    trials.extend(parts.chunks(1).take(MOST_TRIALS / 2).map(without));
    let step = parts.len().div_ceil(MOST_TRIALS / 3).max(1);
    trials.extend(
        (1..parts.len() + 1)
            .rev()
            .step_by(step)
            .rev()
            .map(|count| without(&parts[..count])),
    );
    trials.dedup();
    trials
}

/// Groups the booked flights that `fresh` does not have. Two are in one group if its flights tie their points together. The smallest is first.
fn parts_that_differ(booked: &[Itinerary], fresh: &Plan) -> Vec<Vec<usize>> {
    // The moves count as one more point.
    let moves = fresh.scenario.points.len();
    let places = |flight: &Itinerary| {
        Vec::from_iter(
            flight
                .calls
                .iter()
                .filter_map(|call| call.point_or_camp())
                .chain(flight.is_move().then_some(moves)),
        )
    };
    let mut group: Vec<usize> = (0..=moves).collect();
    let root = |group: &[usize], place: usize| {
        std::iter::successors(Some(place), |&place| {
            Some(group[place]).filter(|&up| up != place)
        })
        .last()
        .unwrap_or(place)
    };
    for flight in booked
        .iter()
        .chain(fresh.in_order().map(|flight| &flight.itinerary))
    {
        for pair in places(flight).windows(2) {
            let [one, other] = [root(&group, pair[0]), root(&group, pair[1])];
            group[one.max(other)] = one.min(other);
        }
    }
    let in_fresh: HashSet<_> = fresh
        .in_order()
        .map(|flight| (flight.aircraft_index(), &flight.itinerary.calls))
        .collect();
    let mut parts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, flight) in booked
        .iter()
        .enumerate()
        .filter(|(_, flight)| !in_fresh.contains(&(flight.aircraft, &flight.calls)))
    {
        parts
            .entry(root(
                &group,
                places(flight).first().copied().unwrap_or(moves),
            ))
            .or_default()
            .push(index);
    }
    let mut parts: Vec<Vec<usize>> = parts.into_values().collect();
    parts.sort_by_key(Vec::len);
    parts
}

fn around(
    network: &Network,
    locks: &[Itinerary],
    kept: Vec<Itinerary>,
    options: &Options,
    budget: &Budget,
) -> Plan {
    let lock = |flight: Itinerary| Itinerary {
        is_locked: true,
        loads: Vec::new(),
        ..flight
    };
    let options = Options {
        locks: locks.iter().cloned().chain(kept).map(lock).collect(),
        ..options.clone()
    };
    assemble(
        network,
        &options,
        &PreparedProblem::new(network, &options, budget).solve(budget),
        budget,
    )
}

impl Plan {
    /// A trial locks the flights that it keeps. This leaves only the planner's own locked.
    fn with_locks_only(mut self, locks: &[Itinerary]) -> Self {
        let mut left: Vec<&Itinerary> = locks.iter().collect();
        for flight in self
            .flights
            .iter_mut()
            .map(|flight| &mut flight.itinerary)
            .filter(|flight| flight.is_locked)
        {
            let lock = left
                .iter()
                .position(|lock| lock.route() == flight.route() && lock.calls == flight.calls);
            flight.is_locked = lock.map(|lock| left.swap_remove(lock)).is_some();
        }
        self
    }

    /// With all that is known from the search for the `fresh` plan.
    fn standing_in_for(mut self, fresh: &Self) -> Self {
        (self.method, self.scope, self.unlocked) = (fresh.method, fresh.scope, fresh.unlocked);
        (self.fresh, self.yardsticks) = (Some((fresh.rank, fresh.total_fuel())), fresh.yardsticks);
        self.given_up.clone_from(&fresh.given_up);
        // A booked plan need not keep to the stages, so it may pass the bound.
        self.claim(
            fresh
                .bound()
                .filter(|&bound| !self.rank.is_clearly_before(bound))
                .map(|bound| bound.min(self.rank)),
        );
        self
    }
}
