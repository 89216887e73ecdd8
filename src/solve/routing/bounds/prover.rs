//! Proves a plan best, or finds a better one: the visits of each priority in turn, and then the fuel.
//!
//! For each, column generation gives a linear bound. A plan costs that bound plus the reduced costs of its
//! flights, so the flights near the bound are listed, and a tree over those settles every plan near it.

use std::sync::Arc;

use super::master::{Goal, Master, Prices};
use super::pricing::{Wanted, list};
use super::simplex::Programme;
use crate::flight::routing::{Sortie, Tariff};
use crate::solve::Effort;
use crate::solve::proof::Proof;
use crate::solve::routing::season::{Season, Solution};
use crate::solve::tree::LEAST_SAVING_LB;

/// The dense inverse is too slow for more rows.
const MOST_POINTS: usize = 160;
const FIRST_LISTING: usize = 2_000;
const LONGEST_LISTING: usize = 128_000;
/// With no bound after this much work, about a second's, the flights are too many to search.
const WORK_FOR_A_BOUND: u64 = 300_000_000;

/// The tree for one goal.
struct Stage {
    master: Master,
    proof: Proof<Programme>,
    /// Every plan under this cost is in it.
    listed_to: f64,
}

pub(crate) struct Prover {
    /// For each point, once it is known: whether some flight can call there.
    reachable: Option<Vec<bool>>,
    /// Research flights that column generation has met.
    columns: Vec<Arc<Sortie>>,
    /// No plan serves more visits of the first so many priorities.
    classes_proven: usize,
    /// The visits left out that the stage and the bound are for.
    missed: Vec<u32>,
    stage: Option<Stage>,
    listing: usize,
    /// The work since the last linear bound was reached.
    waited: u64,
    /// No plan that serves as many visits burns less, and none serves more.
    pub bound: Option<f64>,
    /// It has finished, or has nothing more to try.
    pub is_over: bool,
}

impl Prover {
    pub fn new(season: &Season) -> Self {
        let is_over = season.may_reach.iter().filter(|&&may| may).count() > MOST_POINTS
            || !season.atlas.is_exact
            || !season.deliveries.is_complete;
        Self {
            reachable: None,
            columns: Vec::new(),
            classes_proven: 0,
            missed: Vec::new(),
            stage: None,
            listing: FIRST_LISTING,
            waited: 0,
            bound: None,
            is_over,
        }
    }

    pub fn bound_for(&self, plan: &Solution) -> Option<f64> {
        self.bound.filter(|_| self.missed == plan.missed)
    }

    pub fn proves(&self, plan: &Solution) -> bool {
        self.bound_for(plan).is_some_and(|bound| bound >= plan.fuel - 2.0 * LEAST_SAVING_LB)
    }

    /// Whether it has got as far as a tree, in which more work is sure to end.
    pub fn is_branching(&self) -> bool {
        self.stage.is_some() && !self.is_over
    }

    pub fn advance(&mut self, season: &Season, best: &mut Solution, effort: &mut Effort, work: u64) {
        while !self.is_over && effort.is_under(work) {
            let before = effort.work;
            self.step(season, best, effort, work);
            self.waited = if self.stage.is_some() { 0 } else { self.waited + effort.work - before };
            self.is_over |= self.waited > WORK_FOR_A_BOUND;
        }
    }

    fn step(&mut self, season: &Season, best: &mut Solution, effort: &mut Effort, work: u64) {
        if self.missed != best.missed {
            (self.missed, self.stage, self.bound) = (best.missed.clone(), None, None);
        }
        let Some(reachable) = &self.reachable else { return self.find_reachable(season, best, effort, work) };
        let mut room = season.room([]);
        let served: Vec<u32> =
            season.by_class(room.visits.clone()).iter().zip(&best.missed).map(|(all, missed)| all - missed).collect();
        room.visits.iter_mut().zip(reachable).for_each(|(visits, &can)| *visits *= u32::from(can));
        let wanted = season.by_class(room.visits.clone());
        let class = (self.classes_proven..wanted.len()).find(|&class| served[class] < wanted[class]);
        let (goal, cutoff) = match class {
            Some(class) => (
                Goal::most_visits(&served, class, wanted[class]),
                Goal::cutoff_for_fewer_than(wanted[class] - served[class]),
            ),
            None => (Goal::least_fuel(served), best.fuel),
        };
        let Some(stage) = &mut self.stage else {
            return self.open(season, Master::new(season, &room, goal), best, (class, cutoff), effort, work);
        };

        let done = stage.proof.work;
        // A slice at a time, since a plan with more visits changes the goal.
        let slice = (work - effort.work).min(if class.is_some() { 200_000 } else { u64::MAX });
        let found = stage.proof.advance(&stage.master, cutoff.min(stage.listed_to), effort.budget, slice, 1);
        effort.spend((stage.proof.work - done) as usize);
        let (bound, is_over, listed_to) = (stage.proof.bound, stage.proof.is_over, stage.listed_to);
        if let Some(found) = found {
            let is_better = best.offer(season.solution(found.flights));
            if class.is_some() {
                return self.is_over |= !is_better;
            }
        }
        let cutoff = if class.is_some() { cutoff } else { best.fuel };
        self.note(class, bound.min(listed_to), cutoff);
        if is_over && self.stage.take().is_some() {
            self.listing *= 4;
            self.is_over |= listed_to >= cutoff || self.listing > LONGEST_LISTING;
        }
    }

    /// Takes in a lower bound for the goal in hand.
    fn note(&mut self, class: Option<usize>, bound: f64, cutoff: f64) {
        let is_settled = bound >= cutoff - 2.0 * LEAST_SAVING_LB;
        match class {
            Some(class) if is_settled => {
                (self.classes_proven, self.stage, self.listing) = (class + 1, None, FIRST_LISTING)
            }
            Some(_) => {}
            None => (self.bound, self.is_over) = (Some(self.bound.map_or(bound, |known| known.max(bound))), is_settled),
        }
    }

    /// Finds the linear bound, and lists the flights for a tree.
    fn open(
        &mut self,
        season: &Season,
        mut master: Master,
        best: &Solution,
        (class, cutoff): (Option<usize>, f64),
        effort: &mut Effort,
        work: u64,
    ) {
        self.keep(best.flights.iter().filter(|flight| flight.is_research()).map(|flight| Arc::clone(&flight.sortie)));
        let stocking = master.sorties.len();
        master.sorties.extend(self.columns.iter().cloned());
        let generated = master.generate(season, effort, work);
        self.columns = master.sorties[stocking..].to_vec();
        let Some((mut programme, true)) = generated else { return self.is_over |= effort.is_under(work) };
        self.note(class, programme.objective, cutoff);
        if programme.objective >= cutoff - 2.0 * LEAST_SAVING_LB {
            return;
        }
        match master.widen(season, &mut programme, (cutoff, self.listing), effort, work) {
            Some(listed_to) => self.stage = Some(Stage { master, proof: Proof::new(programme), listed_to }),
            None => self.is_over |= effort.is_under(work),
        }
    }

    fn keep(&mut self, sorties: impl Iterator<Item = Arc<Sortie>>) {
        for sortie in sorties {
            if !self.columns.iter().any(|known| known.itinerary == sortie.itinerary) {
                self.columns.push(sortie);
            }
        }
    }

    /// A point may be in reach only in company, since a call there starts the count of stops in a row again.
    /// So each point that no known flight calls at gets a prize, and any flight that wins one is sought.
    fn find_reachable(&mut self, season: &Season, best: &Solution, effort: &mut Effort, work: u64) {
        let mut known = vec![false; season.may_reach.len()];
        let sorties = self.columns.iter().chain(best.flights.iter().map(|flight| &flight.sortie));
        sorties.flat_map(|sortie| sortie.itinerary.points()).for_each(|point| known[point] = true);
        let prizes = (0..known.len())
            .filter(|&point| season.may_reach[point])
            .map(|point| (point, f64::from(!known[point])))
            .collect();
        let tariff = Tariff { burn: 0.0, depots: vec![0.0; season.atlas.stock.len()], ..season.tariff() };
        let listing = list(&season.atlas, &Prices { prizes, tariff }, Wanted::Best, -0.5, effort, work);
        match (listing.sorties.is_empty(), listing.is_complete) {
            (true, true) => self.reachable = Some(known),
            (true, false) => self.is_over |= effort.is_under(work),
            (false, _) => self.keep(listing.sorties.into_iter().map(Arc::new)),
        }
    }
}
