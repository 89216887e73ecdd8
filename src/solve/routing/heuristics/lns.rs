//! Large-neighbourhood search: frees a few flights and all the stocking, and solves the master for that part.
//!
//! Unlike the annealing it sees whole drums and whole stocking flights. Where there are a few bases to choose from,
//! half of the neighbourhoods may change them too.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;

use super::visits::Visits;
use crate::chance::Draw;
use crate::flight::routing::Sortie;
use crate::measure::Cost;
use crate::solve::Effort;
use crate::solve::routing::bounds::goal::Goal;
use crate::solve::routing::bounds::master::Master;
use crate::solve::routing::bounds::simplex::Solved;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{LoadedSortie, Solution};
use crate::solve::tree::{LEAST_SAVING_LB, Tree};

/// With more points on a flight, only the annealing's flights are chosen from.
pub(crate) const MOST_POINTS_TO_LIST: usize = 4;
/// Flights listed for one neighbourhood.
const LISTED: usize = 600;
/// Visits freed: at first, at the least and at the most.
const FIRST_SIZE: f64 = 10.0;
const SIZES: RangeInclusive<f64> = 4.0..=120.0;
/// The size changes by these after a neighbourhood that is searched to its end, and after one that is not.
const GROWTH: f64 = 1.12;
const SHRINKAGE: f64 = 0.8;
/// Visits that were left out and get a chance, at most.
const LEFT_OUT: usize = 8;
/// Where nothing is scarce, a point is left out for its range, and is tried in only one neighbourhood in so many.
const RETRY_OUT_OF_RANGE: u8 = 8;
/// The steps that it takes to build a neighbourhood, for each pooled sortie or point, and for each flight.
const STEPS_PER_ITEM: usize = 2;
const STEPS_PER_FLIGHT: usize = 20;

/// What came of one neighbourhood.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Attempt {
    Improved,
    NoBetter,
    /// The neighbourhood was the whole plan, and was searched to its end.
    Exhausted,
}

/// What a search of one master came to.
#[derive(Default)]
struct Searched {
    found: Option<Vec<LoadedSortie>>,
    is_finished: bool,
}

pub(crate) struct Lns<'a> {
    problem: &'a RoutingProblem,
    visits: &'a Visits,
    random: Rng,
    size: f64,
}

impl<'a> Lns<'a> {
    pub fn new(problem: &'a RoutingProblem, visits: &'a Visits, seed: u64) -> Self {
        Self {
            problem,
            visits,
            random: Rng::with_seed(seed),
            size: FIRST_SIZE,
        }
    }

    /// Solves one neighbourhood of `best` again, within about `work` steps, from the sorties of `pool` and any that it lists.
    pub fn improve(
        &mut self,
        pool: &[Arc<Sortie>],
        best: &mut Solution,
        effort: &mut Effort,
        work: u64,
    ) -> Attempt {
        let problem = self.problem;
        let (free, fixed) = self.split(best);
        let mut residual = problem.left_by(&fixed);
        let may_change_bases = problem.chooses_bases(effort.budget) && self.random.bool();
        if !may_change_bases {
            residual.keep_to(&problem.stays_in(best));
        }
        residual.visits.fill(0);
        for point in free.iter().flat_map(LoadedSortie::points) {
            residual.visits[point] += 1;
        }
        let served = problem.by_class(&residual.visits);
        for point in self.some_left_out(best) {
            residual.visits[point] += 1;
        }
        let wanted = problem.by_class(&residual.visits);

        let own = free
            .iter()
            .filter(|flight| flight.is_research())
            .map(|flight| &flight.sortie);
        let pooled = pool.iter().filter(|sortie| {
            residual.allows(&problem.data.vehicles[sortie.vehicle])
                && sortie.points().all(|point| residual.visits[point] > 0)
        });
        let known: Vec<Arc<Sortie>> = own.chain(pooled).cloned().collect();
        effort.spend(
            STEPS_PER_ITEM * (pool.len() + residual.visits.len())
                + STEPS_PER_FLIGHT * best.flights.len(),
        );

        let short_classes: Vec<usize> = (0..wanted.len())
            .filter(|&class| served[class] < wanted[class])
            .collect();
        let more_visits = self
            .random
            .pick(&short_classes)
            .map(|&class| Goal::more_visits(&served, class, wanted[class]));
        let cost: Cost = free.iter().map(|flight| flight.sortie.cost).sum();
        let mut is_finished = true;
        for goal in more_visits
            .into_iter()
            .chain([Goal::less_fuel(served, cost.0 - LEAST_SAVING_LB)])
        {
            let mut master = Master::new(problem, &residual, goal);
            master.sorties.extend(known.iter().cloned());
            let searched = self.search(master, effort, work);
            is_finished &= searched.is_finished;
            if best.improve_to(
                searched
                    .found
                    .and_then(|flights| problem.solution([&fixed[..], &flights].concat())),
            ) {
                return Attempt::Improved;
            }
        }
        self.size = (self.size * if is_finished { GROWTH } else { SHRINKAGE })
            .clamp(*SIZES.start(), *SIZES.end());
        if is_finished && fixed.is_empty() {
            Attempt::Exhausted
        } else {
            Attempt::NoBetter
        }
    }

    /// The stocking and ferry flights, and the research flights and camps near a few random points; and the rest.
    fn split(&mut self, plan: &Solution) -> (Vec<LoadedSortie>, Vec<LoadedSortie>) {
        let centre_count = self.random.between(1, 3);
        let centres: Vec<usize> = (0..centre_count)
            .map(|_| self.visits.any_point(&mut self.random))
            .collect();
        let mut blurred_distance = |flight: &LoadedSortie| {
            let miles = flight
                .points()
                .flat_map(|point| centres.iter().map(move |&centre| (centre, point)));
            let nearest = miles
                .map(|(centre, point)| self.problem.data.miles(centre, point))
                .fold(f64::INFINITY, f64::min);
            (nearest + 1.0) * (1.0 + self.random.f64())
        };
        let mut nearest_first: Vec<(f64, usize)> = plan
            .flights
            .iter()
            .map(&mut blurred_distance)
            .zip(0..)
            .collect();
        nearest_first.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut is_free = vec![false; plan.flights.len()];
        let mut freed = 0;
        let mut fixed_camps = Vec::new();
        for (_, index) in nearest_first {
            let flight = &plan.flights[index];
            let camp = flight.sortie.camp(&self.problem.data);
            let visits = flight.points().count();
            // A flight with no visit is last in the order, so its camp is settled by then.
            is_free[index] = match visits {
                0 => camp.is_none_or(|camp| !fixed_camps.contains(&camp)),
                _ => (freed as f64) < self.size,
            };
            fixed_camps.extend(camp.filter(|_| visits > 0 && !is_free[index]));
            freed += visits;
        }
        let mut is_free = is_free.into_iter();
        plan.flights
            .iter()
            .cloned()
            .partition(|_| is_free.next() == Some(true))
    }

    /// A few points that lack visits.
    fn some_left_out(&mut self, plan: &Solution) -> Vec<usize> {
        let lacking = self.problem.left_by(&plan.flights).visits;
        let mut points: Vec<usize> = (0..lacking.len())
            .filter(|&point| lacking[point] > 0 && self.problem.may_reach[point])
            .collect();
        self.random.shuffle_evenly(&mut points);
        let is_worth_trying =
            self.problem.has_scarcity() || self.random.u8(..RETRY_OUT_OF_RANGE) == 0;
        points.truncate(if is_worth_trying { LEFT_OUT } else { 0 });
        points
    }

    /// Half of `work` may go on column generation, and the tree gets at least half.
    fn search(&self, mut master: Master, effort: &mut Effort, work: u64) -> Searched {
        let end = effort.work + work;
        let cutoff = master.goal.cutoff;
        let root = if self.problem.most_points() <= MOST_POINTS_TO_LIST {
            let Some(mut generated) = master.generate(self.problem, effort, end - work / 2) else {
                return Searched::default();
            };
            if generated.is_bound && generated.programme.objective < cutoff {
                master.widen(self.problem, &mut generated.programme, LISTED, effort, end);
            }
            generated.programme
        } else {
            let mut programme = master.programme(self.problem);
            if programme.solve(f64::INFINITY, effort) != Solved::Optimal {
                return Searched::default();
            }
            programme
        };
        let mut tree = Tree::new(root, cutoff);
        tree.explore(&master, effort, end.max(effort.work + work / 2));
        Searched {
            is_finished: tree.is_finished() && effort.work < end,
            found: tree.found.map(|selection| selection.flights),
        }
    }
}
