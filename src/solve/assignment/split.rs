//! Divides each two-cache draw, in exact units, so that every cache's stocking flights cover it.
//!
//! This is a maximum flow: an overdrawn cache passes its excess, through flights that stop at two
//! caches, to one with fuel to spare. If any split fits, this finds one.

use std::collections::VecDeque;

use super::{Depots, Pick, Problem};
use crate::flight::{Route, Stops};
use crate::units::Mass;

/// Moves draw between the stops of `picks` until no depot needs more than its `flights`, or none can move.
pub(super) fn fit(depots: &Depots, flights: &[u64], picks: &mut [Pick]) {
    let mut touching = vec![Vec::new(); flights.len()];
    for (index, pick) in picks
        .iter_mut()
        .enumerate()
        .filter(|(_, pick)| pick.route.stops.is_two_cache())
    {
        for stop in pick.route.stops.iter() {
            touching[stop].push(index);
        }
        // A station's fuel costs no drums, so it gives all that it can.
        if pick
            .route
            .stops
            .inbound
            .is_some_and(|stop| depots.supplies[stop].is_bulk())
            && pick
                .route
                .stops
                .outbound
                .is_some_and(|stop| !depots.supplies[stop].is_bulk())
        {
            pick.outbound_draw = pick.route.outbound_draw.0;
        }
    }
    let mut draws = depots.draws(picks);
    let spare = |draws: &[Mass], depot: usize| {
        depots
            .capacity(depot, flights[depot])
            .map(|most| most - draws[depot])
    };
    for source in 0..flights.len() {
        while let Some(excess) = spare(&draws, source)
            .map(|spare| Mass::ZERO - spare)
            .filter(|&over| over > Mass::ZERO)
        {
            let has_room = |depot| spare(&draws, depot).is_none_or(|spare| spare > Mass::ZERO);
            let Some((sink, path)) = shortest_path(source, has_room, &touching, picks) else {
                break;
            };
            let limits = path
                .iter()
                .map(|&(pick, from)| movable(&picks[pick], from).1)
                .chain(spare(&draws, sink));
            let amount = limits.fold(excess, Mass::min);
            for (pick, from) in path {
                let pick = &mut picks[pick];
                pick.outbound_draw += if pick.route.stops.outbound == Some(from) {
                    Mass::ZERO - amount
                } else {
                    amount
                };
            }
            draws[source] -= amount;
            draws[sink] += amount;
        }
    }
}

/// A route and its reverse burn the same, and rounding noise would choose between them. This turns each
/// to the order of its stops wherever the flights still cover it, so that units never change a plan.
pub(super) fn settle_directions(problem: &Problem, flights: &[u64], picks: &mut Vec<Pick>) {
    /// Each trial splits every draw again, which past this many visits would eat into the time limit.
    const MOST_PICKS: usize = 500;
    for index in 0..if picks.len() <= MOST_PICKS {
        picks.len()
    } else {
        0
    } {
        let Pick {
            demand,
            route: Route { stops, .. },
            ..
        } = picks[index];
        let turned = Stops {
            outbound: stops.inbound,
            inbound: stops.outbound,
        };
        let reverse = problem.demands[demand]
            .shortlist
            .iter()
            .find(|route| route.stops == turned);
        let Some(&reverse) = reverse.filter(|_| stops.is_two_cache() && turned < stops) else {
            continue;
        };
        let mut trial = picks.clone();
        trial[index] = Pick::new(demand, reverse);
        fit(&problem.depots, flights, &mut trial);
        if problem
            .rank(&trial)
            .is_some_and(|rank| Some(rank) <= problem.rank(picks))
        {
            *picks = trial;
        }
    }
}

/// A pick's other stop, and how much of its draw at `from` could be taken there.
fn movable(pick: &Pick, from: usize) -> (usize, Mass) {
    let (least, most) = pick.route.outbound_draw;
    let other = pick
        .route
        .stops
        .iter()
        .find(|&stop| stop != from)
        .unwrap_or(from);
    (
        other,
        if pick.route.stops.outbound == Some(from) {
            pick.outbound_draw - least
        } else {
            most - pick.outbound_draw
        },
    )
}

/// The nearest depot with room, and the steps to it: a pick, and the depot that it moves draw from.
fn shortest_path(
    source: usize,
    has_room: impl Fn(usize) -> bool,
    touching: &[Vec<usize>],
    picks: &[Pick],
) -> Option<(usize, Vec<(usize, usize)>)> {
    let mut reached_by: Vec<Option<(usize, usize)>> = vec![None; touching.len()];
    let mut queue = VecDeque::from([source]);
    while let Some(depot) = queue.pop_front() {
        if has_room(depot) {
            return Some((
                depot,
                std::iter::successors(reached_by[depot], |&(_, from)| reached_by[from]).collect(),
            ));
        }
        for &pick in &touching[depot] {
            let (next, amount) = movable(&picks[pick], depot);
            if amount > Mass::ZERO && next != source && reached_by[next].is_none() {
                reached_by[next] = Some((pick, depot));
                queue.push_back(next);
            }
        }
    }
    None
}
