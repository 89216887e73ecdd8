//! A proof runs beside the heuristics, in rounds of counted work that grow.
//!
//! They compare notes only between rounds, so the plan depends on the clock only when the time limit ends the search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use super::bounds::prover::Prover;
use super::heuristics::lns::Lns;
use super::heuristics::touring::{Touring, keep_best_rivals};
use super::heuristics::visits::Visits;
use super::problem::RoutingProblem;
use super::round::{Improved, Pace, Round};
use super::solution::Solution;
use crate::flight::routing::Sortie;
use crate::measure::Cost;
use crate::model::Itinerary;
use crate::solve::{Budget, Effort, PROOF_TOLERANCE_LB, Progress, SETTLED_LB};

/// Each round is this many times as long as the last.
const GROWTH: u32 = 4;
/// From this round on, one that finds nothing ends the search, unless a proof is under way.
const PATIENCE: u32 = 5;
/// A quick plan of the paper's search is promising within this ratio of the annealing's first.
const PROMISING: f64 = 1.05;
/// Other tours that get a share of the first two rounds. Each later round keeps the better half.
const FIRST_RIVALS: usize = 2;
const MOST_POOLED: usize = 30_000;
/// How far past its limit the first plan may take.
const GRACE: Duration = Duration::from_millis(250);
/// How far past it the search may look for any plan at all that has the obligatory flights.
const GRACE_FOR_ANY_PLAN: Duration = Duration::from_secs(3);
/// What column generation's tolerance and the tables' rounding could add to a bound.
const BOUND_ALLOWANCE: Cost = Cost::new(PROOF_TOLERANCE_LB / 20.0);

/// The flights, and a bound on the fuel of any plan that serves as many visits, if it is proven that none serves more.
pub(crate) struct Routed {
    pub flights: Vec<Itinerary>,
    pub bound: Option<Cost>,
    /// The best plan before each round that improved on it.
    pub earlier: Vec<Vec<Itinerary>>,
}

/// How hard the paper's search should try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Quick,
    Thorough,
}

/// Gives the plan that the paper's search finds, with its loads and its stocking.
type PapersPlan<'a> = &'a dyn Fn(Depth) -> Option<Vec<Itinerary>>;

impl RoutingProblem {
    /// `start` may be a plan for other caches or loads: only its points and aircraft are used.
    ///
    /// If the locked flights cannot be stocked, the flights that are returned show why.
    pub fn solve(&self, start: &[Itinerary], papers_plan: PapersPlan, budget: &Budget) -> Routed {
        let patient = budget.with_grace(GRACE_FOR_ANY_PLAN);
        let Some(least) = self.least_plan(&patient) else {
            return Routed {
                flights: self.least_stocking(&[], &patient),
                bound: None,
                earlier: Vec::new(),
            };
        };
        let visits = Visits::new(self);
        let mut search = Search::new(self, &visits, least, start, budget);
        // A start whose flights share points is past anything that the paper's flights can do.
        if start.iter().all(|flight| flight.points().count() <= 1) {
            search.start_from(papers_plan);
        }
        search.run();
        let fixed_cost: Cost = self.fixed.iter().map(|flight| flight.sortie.cost).sum();
        let bound = search.prover.bound_for(&search.best);
        Routed {
            flights: self.itineraries(&search.best.flights),
            earlier: search
                .earlier
                .iter()
                .map(|plan| self.itineraries(&plan.flights))
                .collect(),
            bound: bound.map(|bound| (fixed_cost + bound - BOUND_ALLOWANCE).max(Cost::ZERO)),
        }
    }
}

struct Search<'a> {
    problem: &'a RoutingProblem,
    visits: &'a Visits,
    budget: &'a Budget,
    best: Solution,
    earlier: Vec<Solution>,
    /// Plans for other tours, which may yet prove better.
    rivals: Vec<Solution>,
    pool: Vec<Arc<Sortie>>,
    prover: Prover<'a>,
    /// One for each thread.
    neighbourhoods: [Lns<'a>; 2],
    /// The work and the time of the last round.
    work: u64,
    took: Duration,
}

impl<'a> Search<'a> {
    /// With a first plan, from a short annealing.
    fn new(
        problem: &'a RoutingProblem,
        visits: &'a Visits,
        least: Solution,
        flights: &[Itinerary],
        budget: &'a Budget,
    ) -> Self {
        let work = visits.work_of_a_short_run();
        let touring = Touring {
            problem,
            visits,
            budget,
            work,
            seed: 0,
        };
        let mut stays = problem.stays_of(flights);
        if flights.is_empty() && problem.has_large_tour() {
            stays = touring.longest_tour(
                problem.stays_in(&least),
                &budget.share(0.3).with_grace(GRACE),
            );
        }
        let tour = problem
            .tour(stays)
            .or_else(|| problem.tour_of(&least.flights));
        let began = Instant::now();
        let first = tour.and_then(|tour| touring.plan(&tour, flights, &budget.with_grace(GRACE)));
        let took = began.elapsed();
        let mut best = least.clone();
        best.improve_to(first);
        // A sketch keeps the bases of the plan that it starts from.
        let is_sketch = !flights.is_empty() && budget.is_for_a_sketch();
        let rivals = if is_sketch {
            Vec::new()
        } else {
            touring.improve(&mut best)
        };
        Self {
            problem,
            visits,
            budget,
            best,
            earlier: vec![least],
            rivals,
            pool: Vec::new(),
            prover: Prover::new(problem),
            neighbourhoods: [1, 2].map(|seed| Lns::new(problem, visits, seed)),
            work,
            took,
        }
    }

    /// With one point a flight, the paper's search is far the stronger. A quick plan shows whether it is worth its time.
    fn start_from(&mut self, papers_plan: PapersPlan) {
        for depth in [Depth::Quick, Depth::Thorough] {
            let flights = if self.budget.is_spent() {
                None
            } else {
                papers_plan(depth)
            };
            let Some(plan) = flights.and_then(|flights| self.problem.adopt(&flights)) else {
                return;
            };
            let is_promising =
                (&plan.missed, plan.cost) <= (&self.best.missed, self.best.cost * PROMISING);
            self.best.improve_to(Some(plan));
            if !is_promising {
                return;
            }
        }
    }

    fn run(&mut self) {
        let last_round = match self.budget.rounds {
            None => u32::MAX,
            Some(0 | 1) => return self.sketch(),
            // A budget counts rounds of one length, and these grow.
            Some(rounds) => rounds.saturating_mul(2).ilog(u64::from(GROWTH)) + 1,
        };
        for number in 1..=last_round {
            if self.budget.is_spent() {
                return;
            }
            let began = Instant::now();
            let bound_before = self.prover.bound;
            self.work = self.work.saturating_mul(u64::from(GROWTH));
            let before = self.best.clone();
            let pace = self.pace(number);
            let is_last = matches!(pace, Pace::Timed(_));
            let has_improved = self.round(number, pace);
            self.earlier.extend(has_improved.then_some(before));
            self.took = began.elapsed();

            let lower_bound = self.prover.bound_for(&self.best).map(Cost::in_fuel);
            self.budget.report(Progress {
                fuel: self.best.cost.in_fuel(),
                lower_bound,
            });
            let has_progressed =
                has_improved || self.prover.bound != bound_before || self.prover.is_branching();
            let is_settled = self
                .prover
                .bound_for(&self.best)
                .is_some_and(|bound| bound >= self.best.cost - Cost::new(SETTLED_LB));
            if is_settled || is_last || (number >= PATIENCE && !has_progressed) {
                return;
            }
        }
    }

    /// The least search: one short round of the heuristics on one thread, and no proof.
    fn sketch(&mut self) {
        if self.budget.is_spent() {
            return;
        }
        let Self {
            problem,
            visits,
            budget,
            work,
            ..
        } = *self;
        let round = Round {
            problem,
            visits,
            pool: &[],
            best: &self.best,
            budget,
            number: 1,
            work,
            pace: Pace::Counted,
        };
        self.best = round.improve(&mut self.neighbourhoods[0], 0).best;
    }

    /// Rather than be cut off while the annealing is still hot, the last round takes all the time that is left.
    ///
    /// Such a round never ends early. While a proof may still end the search, every round is counted. So a search
    /// that ends before its limit has never looked at it.
    fn pace(&self, number: u32) -> Pace {
        let may_be_last = |&left: &Duration| left < self.took * 3 * GROWTH;
        match self.budget.time_left().filter(may_be_last) {
            Some(left) if number > 1 && self.budget.rounds.is_none() && self.prover.is_over => {
                Pace::Timed(left)
            }
            _ => Pace::Counted,
        }
    }

    /// Runs the heuristics on one thread and the proof on the other. Returns whether the best plan improved.
    fn round(&mut self, number: u32, pace: Pace) -> bool {
        keep_best_rivals(
            self.problem,
            &self.best,
            &mut self.rivals,
            FIRST_RIVALS
                .checked_shr(number.saturating_sub(2))
                .unwrap_or(0),
        );
        if self.problem.chooses_bases(self.budget) {
            let touring = Touring {
                problem: self.problem,
                visits: self.visits,
                budget: self.budget,
                work: self.visits.work_of_a_short_run(),
                seed: u64::from(number),
            };
            touring.refresh(&mut self.rivals, &self.best);
        }
        let is_proven = Arc::new(AtomicBool::new(false));
        let until_proven = self.budget.clone().interrupted_by(Arc::clone(&is_proven));
        let Self {
            problem,
            visits,
            budget,
            work,
            ..
        } = *self;
        let round = Round {
            problem,
            visits,
            pool: &self.pool,
            best: &self.best,
            budget: &until_proven,
            number,
            work,
            pace,
        };
        let [first, second] = &mut self.neighbourhoods;
        let prover = &mut self.prover;
        let mut provers_best = self.best.clone();

        let prove = || {
            if prover.is_over {
                return Some(round.improve(second, 1));
            }
            prover.advance(&mut provers_best, &mut Effort::new(budget), work);
            is_proven.store(prover.proves(&provers_best), Ordering::Relaxed);
            None
        };
        // On one core the first runs first, so the proof never waits for the heuristics.
        let (other, one) = rayon::join(prove, || round.improve_with(&mut self.rivals, first));

        let mut has_improved = self.best.improve_to(Some(provers_best));
        // How far the heuristics had got when the proof stopped them depends on the clock.
        if is_proven.load(Ordering::Relaxed) {
            return has_improved;
        }
        for Improved { best, pool } in [one].into_iter().chain(other) {
            has_improved |= self.best.improve_to(Some(best));
            self.pool.extend(pool);
        }
        for rival in &mut self.rivals {
            if rival.is_better_than(&self.best) {
                std::mem::swap(rival, &mut self.best);
                has_improved = true;
            }
        }
        self.pool
            .drain(..self.pool.len().saturating_sub(MOST_POOLED));
        has_improved
    }
}
