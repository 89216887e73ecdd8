//! Puts the flights of a plan without dates in an order in which the most of them will find a day.

use std::sync::Arc;

use super::DatedProblem;
use super::stocks::{Stocks, TOLERANCE_LB};
use super::timetable::Trip;

/// Those with the earliest deadlines first, each just after the stocking that it needs. No flight passes a move.
pub(super) fn most_urgent_first(problem: &DatedProblem, trips: &[Arc<Trip>]) -> Vec<Arc<Trip>> {
    let opening = Stocks::opening(problem);
    let on_hand = |cache| opening.room(problem, cache).on(problem.rules.left.first);
    let mut queue = Queue {
        problem,
        spare_lb: (0..problem.scenario.caches.len()).map(on_hand).collect(),
        stocking: Vec::new(),
        ordered: Vec::new(),
    };
    for between_moves in trips.chunk_by(|a, b| !a.is_move() && !b.is_move()) {
        let (stocking, mut others): (Vec<_>, Vec<_>) =
            between_moves.iter().partition(|trip| trip.is_stocking());
        queue.stocking = stocking;
        others.sort_by_cached_key(|trip| problem.rules.deadline_of(trip.flight()));
        for trip in others {
            queue.push(trip);
        }
        while !queue.stocking.is_empty() {
            let trip = queue.stocking.remove(0);
            queue.push(trip);
        }
    }
    queue.ordered
}

struct Queue<'a> {
    problem: &'a DatedProblem,
    /// For each cache, what the flights so far leave to be drawn.
    spare_lb: Vec<f64>,
    /// The stocking flights that are not yet in the order.
    stocking: Vec<&'a Arc<Trip>>,
    ordered: Vec<Arc<Trip>>,
}

impl<'a> Queue<'a> {
    fn push(&mut self, trip: &'a Arc<Trip>) {
        let data = self.problem.data();
        for (cache, drums) in trip.route.sortie.drums_taken(data) {
            self.spare_lb[cache] -= data.drum.0 * drums;
        }
        for &(cache, pounds) in &trip.draws {
            self.spare_lb[cache] -= pounds.0;
        }
        for cache in trip.sources(self.problem) {
            while self.spare_lb[cache] < -TOLERANCE_LB
                && let Some(next) = self.stocking.iter().position(|it| it.stocks(cache))
            {
                let stocking = self.stocking.remove(next);
                self.push(stocking);
            }
        }
        self.ordered.push(Arc::clone(trip));
    }
}
