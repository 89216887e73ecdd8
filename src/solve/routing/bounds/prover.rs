//! Proves a plan best, or finds a better one: the visits of each priority in turn, and then the fuel.
//!
//! For each, column generation gives a linear bound. A plan costs that bound plus the reduced costs of its
//! flights, so the flights near the bound are listed, and a tree over those settles every plan near it.

use std::sync::Arc;

use super::goal::Goal;
use super::master::{DualPrices, Master, Toll};
use super::pricing::{Wanted, list};
use super::simplex::Programme;
use crate::flight::routing::{Prices, Sortie};
use crate::measure::Cost;
use crate::solve::Effort;
use crate::solve::proof::Proof;
use crate::solve::routing::problem::RoutingProblem;
use crate::solve::routing::solution::{ResidualCapacity, Solution};
use crate::solve::tree::LEAST_SAVING_LB;

/// The dense inverse is too slow for more rows.
const MOST_POINTS: usize = 160;
/// The flights that are listed for a tree. If they prove too few, the next tree has this many times more.
const FIRST_LISTING: usize = 2_000;
const LISTING_GROWTH: usize = 4;
const LONGEST_LISTING: usize = 128_000;
/// With no bound after this much work, about a second's, the flights are too many to search.
const WORK_FOR_A_BOUND: u64 = 300_000_000;
/// While visits are counted, a tree is searched this much at a time, since a plan with more changes the goal.
const COUNTING_SLICE: u64 = 200_000;

/// The search for one goal.
struct OpenTree {
    master: Master,
    proof: Proof<Programme>,
    /// Every plan under this cost is in it.
    listed_to: f64,
}

pub(crate) struct Prover<'a> {
    problem: &'a RoutingProblem,
    /// For each point, once it is known: whether some flight can call there.
    reachable: Option<Vec<bool>>,
    /// Research flights that column generation has met.
    columns: Vec<Arc<Sortie>>,
    /// No plan serves more visits of the first so many priorities.
    classes_proven: usize,
    /// The visits left out that the tree and the bound are for.
    missed: Vec<u32>,
    tree: Option<OpenTree>,
    listing_size: usize,
    work_without_tree: u64,
    /// No plan that serves as many visits burns less, and none serves more.
    pub bound: Option<f64>,
    /// It has finished, or has nothing more to try.
    pub is_over: bool,
}

impl<'a> Prover<'a> {
    pub fn new(problem: &'a RoutingProblem) -> Self {
        let points = problem
            .may_reach
            .iter()
            .filter(|&&may_reach| may_reach)
            .count();
        let can_prove =
            points <= MOST_POINTS && problem.data.is_exact && problem.deliveries.is_complete;
        Self {
            problem,
            reachable: None,
            columns: Vec::new(),
            classes_proven: 0,
            missed: Vec::new(),
            tree: None,
            listing_size: FIRST_LISTING,
            work_without_tree: 0,
            bound: None,
            is_over: !can_prove,
        }
    }

    pub fn bound_for(&self, plan: &Solution) -> Option<Cost> {
        self.bound
            .filter(|_| self.missed == plan.missed)
            .map(Cost::new)
    }

    pub fn proves(&self, plan: &Solution) -> bool {
        self.bound_for(plan)
            .is_some_and(|bound| reaches(bound.0, plan.cost.0))
    }

    /// Whether it has got as far as a tree, in which more work is sure to end.
    pub fn is_branching(&self) -> bool {
        self.tree.is_some() && !self.is_over
    }

    /// Goes on until `effort` reaches `work`. Any better plan that it finds replaces `best`.
    pub fn advance(&mut self, best: &mut Solution, effort: &mut Effort, work: u64) {
        while !self.is_over && effort.is_under(work) {
            let before = effort.work;
            self.step(best, effort, work);
            self.work_without_tree = if self.tree.is_some() {
                0
            } else {
                self.work_without_tree + effort.work - before
            };
            self.is_over |= self.work_without_tree > WORK_FOR_A_BOUND;
        }
    }

    fn step(&mut self, best: &mut Solution, effort: &mut Effort, work: u64) {
        if self.missed != best.missed {
            self.missed.clone_from(&best.missed);
            self.tree = None;
            self.bound = None;
        }
        let Some(reachable) = &self.reachable else {
            self.find_reachable(best, effort, work);
            return;
        };
        let (residual, goal) = self.next_goal(reachable, best);
        match self.tree.take() {
            Some(tree) => self.search(tree, &goal, best, effort, work),
            None => self.open(
                Master::new(self.problem, &residual, goal),
                best,
                effort,
                work,
            ),
        }
    }

    /// The whole season without the points that are out of reach, and what is still to be proven of `best`.
    fn next_goal(&self, reachable: &[bool], best: &Solution) -> (ResidualCapacity, Goal) {
        let mut residual = self.problem.left_by([]);
        let all = self.problem.by_class(&residual.visits);
        let served: Vec<u32> = all
            .iter()
            .zip(&best.missed)
            .map(|(all, missed)| all - missed)
            .collect();
        for (visits, &is_reachable) in residual.visits.iter_mut().zip(reachable) {
            *visits *= u32::from(is_reachable);
        }
        let wanted = self.problem.by_class(&residual.visits);
        let goal = match (self.classes_proven..wanted.len())
            .find(|&class| served[class] < wanted[class])
        {
            Some(class) => Goal::more_visits(&served, class, wanted[class]),
            None => Goal::less_fuel(served, best.cost.0),
        };
        (residual, goal)
    }

    /// Finds the linear bound, and lists the flights for a tree.
    fn open(&mut self, mut master: Master, best: &Solution, effort: &mut Effort, work: u64) {
        self.remember(
            best.flights
                .iter()
                .filter(|flight| flight.is_research())
                .map(|flight| Arc::clone(&flight.sortie)),
        );
        let first_research = master.sorties.len();
        master.sorties.extend(self.columns.iter().cloned());
        let generated = master.generate(self.problem, effort, work);
        self.columns = master.sorties[first_research..].to_vec();
        let Some(mut programme) = generated
            .filter(|found| found.is_bound)
            .map(|found| found.programme)
        else {
            self.give_up_unless_paused(effort, work);
            return;
        };

        self.note_bound(&master.goal, programme.objective, best);
        if reaches(programme.objective, master.goal.cutoff) {
            return;
        }
        match master.widen(
            self.problem,
            &mut programme,
            self.listing_size,
            effort,
            work,
        ) {
            Some(listed_to) => {
                self.tree = Some(OpenTree {
                    master,
                    proof: Proof::new(programme),
                    listed_to,
                })
            }
            None => self.give_up_unless_paused(effort, work),
        }
    }

    fn search(
        &mut self,
        mut tree: OpenTree,
        goal: &Goal,
        best: &mut Solution,
        effort: &mut Effort,
        work: u64,
    ) {
        let slice = (work - effort.work).min(if goal.counting.is_some() {
            COUNTING_SLICE
        } else {
            u64::MAX
        });
        let before = tree.proof.work;
        let found = tree.proof.advance(
            &tree.master,
            goal.cutoff.min(tree.listed_to),
            effort.budget,
            slice,
            1,
        );
        effort.spend((tree.proof.work - before) as usize);
        if let Some(found) = found {
            let has_improved = best.improve_to(self.problem.solution(found.flights));
            if goal.counting.is_some() {
                // The tree was for the old count of visits. If its plan is no better, rounding has misled it.
                self.is_over |= !has_improved;
                return;
            }
        }

        let is_settled = self.note_bound(goal, tree.proof.bound.min(tree.listed_to), best);
        if is_settled {
            return;
        }
        if tree.proof.is_over {
            self.listing_size *= LISTING_GROWTH;
            self.is_over |=
                tree.listed_to >= cutoff_of(goal, best) || self.listing_size > LONGEST_LISTING;
        } else {
            self.tree = Some(tree);
        }
    }

    /// Takes in a lower bound for `goal`. Returns whether it leaves no room to improve on `best`.
    fn note_bound(&mut self, goal: &Goal, bound: f64, best: &Solution) -> bool {
        let is_settled = reaches(bound, cutoff_of(goal, best));
        match goal.counting {
            Some(class) if is_settled => {
                self.classes_proven = class + 1;
                self.listing_size = FIRST_LISTING;
            }
            Some(_) => {}
            None => {
                self.bound = Some(self.bound.map_or(bound, |known| known.max(bound)));
                self.is_over = is_settled;
            }
        }
        is_settled
    }

    /// A step that failed with work to spare would only fail again.
    fn give_up_unless_paused(&mut self, effort: &Effort, work: u64) {
        self.is_over |= effort.is_under(work);
    }

    fn remember(&mut self, sorties: impl Iterator<Item = Arc<Sortie>>) {
        for sortie in sorties {
            if !self
                .columns
                .iter()
                .any(|known| known.itinerary == sortie.itinerary)
            {
                self.columns.push(sortie);
            }
        }
    }

    /// A point may be in reach only in company, since a call there starts the count of stops in a row again.
    /// So each point that no known flight calls at gets a prize of 1, and any flight that wins one is sought.
    fn find_reachable(&mut self, best: &Solution, effort: &mut Effort, work: u64) {
        const WINS_A_PRIZE: f64 = -0.5;
        let data = &self.problem.data;
        let mut is_reached = vec![false; data.points.len()];
        let sorties = self
            .columns
            .iter()
            .chain(best.flights.iter().map(|flight| &flight.sortie));
        for point in sorties.flat_map(|sortie| sortie.points()) {
            is_reached[point] = true;
        }
        for &camp in &data.camps {
            is_reached[camp] = self.problem.may_reach[camp];
        }
        let in_play = (0..data.points.len()).filter(|&point| self.problem.may_reach[point]);
        let duals = DualPrices {
            prizes: in_play
                .map(|point| (point, f64::from(!is_reached[point])))
                .collect(),
            prices: vec![
                Prices {
                    burn: 0.0,
                    ..Prices::of_fuel(vec![0.0; data.stock.len()], data.season_hours.len())
                };
                data.stages
            ],
            tolls: vec![Toll::default(); data.vehicles.len()],
        };
        let listing = list(data, &duals, Wanted::Best, WINS_A_PRIZE, effort, work);
        if !listing.sorties.is_empty() {
            self.remember(listing.sorties.into_iter().map(Arc::new));
        } else if listing.is_complete {
            self.reachable = Some(is_reached);
        } else {
            self.give_up_unless_paused(effort, work);
        }
    }
}

/// The cost to beat. For fuel it falls with each better plan.
fn cutoff_of(goal: &Goal, best: &Solution) -> f64 {
    if goal.counting.is_some() {
        goal.cutoff
    } else {
        best.cost.0
    }
}

/// A tree looks only for plans that save a little, so its bound may end that much under the cutoff.
fn reaches(bound: f64, cutoff: f64) -> bool {
    bound >= cutoff - 2.0 * LEAST_SAVING_LB
}
