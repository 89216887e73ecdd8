//! One round of the heuristics: annealing at the caches' prices, and then parts of the best plan solved exactly.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use fastrand::Rng;

use super::heuristics::annealing::{Annealing, Start};
use super::heuristics::lns::{Attempt, Lns, MOST_POINTS_TO_LIST};
use super::heuristics::visits::Visits;
use super::problem::RoutingProblem;
use super::solution::{LoadedSortie, Solution};
use super::tour::Tour;
use crate::flight::routing::Sortie;
use crate::measure::Pounds;
use crate::model::Itinerary;
use crate::solve::{Budget, Effort};

/// With no caches and more visits than this, choosing among known flights finds less than annealing does.
const MOST_VISITS_TO_RECOMBINE: usize = 150;
/// A round has work for about this many neighbourhoods, and each gets an amount within these limits.
const NEIGHBOURHOODS: u64 = 12;
const NEIGHBOURHOOD_WORK: RangeInclusive<u64> = 100_000..=12_000_000;
/// Each annealing sees the price of a restocked cache up to this share higher or lower.
const PRICE_NOISE: f64 = 0.1;
/// On a tour a cache gets only a flight or two, so its true price is far from the mean, and the master has more rows.
const PRICE_RATIO_WITH_MOVES: f64 = 4.0;
const LEAST_WORK_WITH_MOVES: u64 = 1_000_000;

/// What ends a round.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// Its work is done, which gives the same plan on any machine.
    Counted,
    /// This much time has passed.
    Timed(Duration),
}

/// What every search knows at the start of a round.
#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    pub problem: &'a RoutingProblem,
    pub visits: &'a Visits,
    pub pool: &'a [Arc<Sortie>],
    pub best: &'a Solution,
    pub budget: &'a Budget,
    pub number: u32,
    pub work: u64,
    pub pace: Pace,
}

/// What one thread made of a round.
pub(super) struct Improved {
    pub best: Solution,
    /// Research flights that did well.
    pub pool: Vec<Arc<Sortie>>,
}

impl Round<'_> {
    /// Gives half of a counted round to `rivals`, which are plans for other tours, and the rest to the best plan.
    pub fn improve_with(&self, rivals: &mut [Solution], lns: &mut Lns) -> Improved {
        if rivals.is_empty() || matches!(self.pace, Pace::Timed(_)) {
            return self.improve(lns, 0);
        }
        let work = self.work / 2 / rivals.len() as u64;
        for rival in rivals {
            *rival = Round {
                best: rival,
                work,
                ..*self
            }
            .improve(lns, 0)
            .best;
        }
        Round {
            work: self.work / 2,
            ..*self
        }
        .improve(lns, 0)
    }

    pub fn improve(&self, lns: &mut Lns, thread: u64) -> Improved {
        let began = Instant::now();
        let progress = |effort: &Effort| match self.pace {
            Pace::Counted => effort.work as f64 / self.work as f64,
            Pace::Timed(length) => {
                began.elapsed().as_secs_f64() / length.as_secs_f64().max(f64::MIN_POSITIVE)
            }
        };
        let effort = &mut Effort::new(self.budget);
        let seed = 2 * u64::from(self.number) + thread;
        let cooling = |effort: &Effort| progress(effort) / self.annealing_share();
        let mut improved = if self.restarts() {
            self.anneal_often(seed, effort, cooling)
        } else {
            self.anneal(seed, effort, cooling)
        };
        if !self.recombines() || self.visits.count_with_camps() == 0 {
            return improved;
        }

        let pool = [self.pool, &improved.pool].concat();
        let work = (self.work / NEIGHBOURHOODS)
            .clamp(*NEIGHBOURHOOD_WORK.start(), *NEIGHBOURHOOD_WORK.end());
        let work = if self.has_moves() {
            work.max(LEAST_WORK_WITH_MOVES)
        } else {
            work
        };
        while progress(effort) < 1.0 && effort.spend(0) {
            let attempt = lns.improve(&pool, &mut improved.best, effort, work);
            if attempt == Attempt::Exhausted && matches!(self.pace, Pace::Counted) {
                break;
            }
        }
        improved
    }

    /// Short runs until `progress` reaches 1, each at prices of its own.
    fn anneal_often(
        &self,
        seed: u64,
        effort: &mut Effort,
        progress: impl Fn(&Effort) -> f64,
    ) -> Improved {
        let mut improved = Improved {
            best: self.best.clone(),
            pool: Vec::new(),
        };
        let mut pooled = HashSet::new();
        let mut seeds = Rng::with_seed(seed);
        let length = self.visits.work_of_a_short_run() as f64;
        while progress(effort) < 1.0 && effort.spend(0) {
            let start = effort.work;
            let run = self.anneal(seeds.u64(..), effort, |effort| {
                (effort.work - start) as f64 / length
            });
            // A run that ends early still counts in full, so the runs of a round are few.
            effort.spend((start + length as u64).saturating_sub(effort.work) as usize);
            improved.best.improve_to(Some(run.best));
            let is_new = |sortie: &Arc<Sortie>| pooled.insert(sortie.itinerary.clone());
            improved.pool.extend(run.pool.into_iter().filter(is_new));
        }
        improved
    }

    fn anneal(
        &self,
        seed: u64,
        effort: &mut Effort,
        progress: impl Fn(&Effort) -> f64,
    ) -> Improved {
        let Some(mut tour) = self.problem.tour_of(&self.best.flights) else {
            return Improved {
                best: self.best.clone(),
                pool: Vec::new(),
            };
        };
        let is_annealed = |flight: &&LoadedSortie| {
            flight.is_research()
                || (flight.sortie.itinerary.is_move() && !flight.sortie.itinerary.is_locked)
        };
        let (research, stocking): (Vec<_>, Vec<_>) =
            self.best.flights.iter().partition(is_annealed);
        let of_camps = stocking
            .iter()
            .copied()
            .filter(|flight| flight.sortie.camp(&self.problem.data).is_some());
        let camps: Vec<LoadedSortie> = of_camps.cloned().collect();
        let true_prices = tour.prices.clone();
        self.jostle(&mut tour, &stocking, seed);
        let flights: Vec<Itinerary> = research
            .iter()
            .map(|flight| flight.sortie.itinerary.clone())
            .collect();
        let start = Start {
            flights: &flights,
            residual: self.problem.left_by(stocking),
            seed,
        };
        let annealing = Annealing::new(self.problem, self.visits, &tour, start, effort);
        let annealed = annealing.run(effort, progress, self.recombines() && !self.lists_flights());

        let own = annealed
            .best
            .iter()
            .map(|flight| Arc::clone(&flight.sortie));
        let pool = annealed.pool.into_iter().map(Arc::new).chain(own).collect();
        let mut best = self.best.clone();
        best.improve_to(self.problem.make_feasible(
            &Tour {
                prices: true_prices,
                ..tour
            },
            [annealed.best, camps].concat(),
        ));
        Improved { best, pool }
    }

    /// A cache that lives on its stock is worth anything from nothing to the price of restocking it.
    fn jostle(&self, tour: &mut Tour, stocking: &[&LoadedSortie], seed: u64) {
        let mut random = Rng::with_seed(seed);
        for cache in 0..self.problem.data.stock.len() {
            let is_stocked = stocking.iter().any(|flight| {
                flight
                    .sortie
                    .itinerary
                    .delivery()
                    .is_some_and(|(to, _)| to == cache)
            });
            let lives_on_stock = self.problem.data.stock[cache] > Pounds::ZERO && !is_stocked;
            let factor = if lives_on_stock {
                random.f64()
            } else if self.has_moves() {
                PRICE_RATIO_WITH_MOVES.powf(2.0 * random.f64() - 1.0)
            } else {
                1.0 + PRICE_NOISE * (2.0 * random.f64() - 1.0)
            };
            for prices in &mut tour.prices {
                prices.depots[cache] *= factor;
            }
        }
    }

    fn has_moves(&self) -> bool {
        self.problem.data.stages > 1
    }

    fn is_small(&self) -> bool {
        self.visits.count() <= MOST_VISITS_TO_RECOMBINE
    }

    fn recombines(&self) -> bool {
        self.problem.is_coupled() || self.is_small()
    }

    fn lists_flights(&self) -> bool {
        self.problem.most_points() <= MOST_POINTS_TO_LIST
    }

    /// On a small tour the caches' prices decide more than a long cooling does, so many prices are tried.
    fn restarts(&self) -> bool {
        self.problem.chooses_bases(self.budget) && self.is_small() && self.lists_flights()
    }

    /// The share of the round that goes on annealing. The neighbourhoods gain most where drums are whole and flights few.
    fn annealing_share(&self) -> f64 {
        match (self.problem.is_coupled(), self.is_small()) {
            (true, true) if self.restarts() => 0.35,
            (true, true) if self.lists_flights() => 0.15,
            (true, _) => 0.7,
            (false, true) => 0.9,
            (false, false) => 0.995,
        }
    }
}
