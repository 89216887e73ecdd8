//! The wider model: vehicle routing with refuelling stops, whose caches must themselves be stocked.
//!
//! A proof runs beside the heuristics, in rounds of counted work that grow. They compare notes only between
//! rounds, so the plan depends on the clock only when the time limit ends the search.

mod bounds;
mod heuristics;
mod season;
mod stocking;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fastrand::Rng;

use self::bounds::prover::Prover;
use self::heuristics::lns::{Lns, MOST_POINTS_TO_LIST};
use self::heuristics::sisr::Annealing;
use self::heuristics::visits::Visits;
pub(crate) use self::season::Season;
use self::season::Solution;
use super::{Budget, Effort, PROOF_TOLERANCE_LB, Progress};
use crate::flight::routing::Sortie;
use crate::model::Itinerary;
use crate::units::Mass;

/// Work for each visit in the first round: about a twentieth of a millisecond.
const FIRST_WORK: u64 = 10_000;
const GROWTH: u64 = 4;
/// From this round on, one that finds nothing ends the search, unless a proof is under way.
const PATIENCE: u32 = 5;
/// With no caches and more visits than this, choosing among known flights finds less than annealing does.
const MOST_VISITS_TO_RECOMBINE: usize = 150;
const MOST_POOLED: usize = 30_000;
/// How far past its limit the first plan may take.
const GRACE: Duration = Duration::from_millis(250);

/// The flights, and a bound on the fuel of any plan that serves as many visits, if it is proven that none serves more.
pub(crate) struct Routed {
    pub flights: Vec<Itinerary>,
    pub bound: Option<Mass>,
}

/// What every search knows at the start of a round.
struct Round<'a> {
    season: &'a Season,
    visits: &'a Visits,
    pool: &'a [Arc<Sortie>],
    best: &'a Solution,
    budget: &'a Budget,
    number: u32,
    work: u64,
    /// For the last round, which runs by the clock.
    lasts: Option<Duration>,
}

impl Season {
    /// `start` may be a plan for other caches or loads: only its points and aircraft are used.
    pub fn solve(&self, start: &[Itinerary], budget: &Budget) -> Routed {
        let (visits, tariff, grace) = (Visits::new(self), self.tariff(), budget.with_grace(GRACE));
        let mut work = FIRST_WORK * visits.count().max(10) as u64;
        let first = Annealing::new(self, &visits, &tariff, (start, self.room([])), 0, &mut Effort::new(&grace));
        let began = Instant::now();
        let mut best =
            self.afford(first.run(&mut Effort::new(budget), |effort| effort.work as f64 / work as f64, false).0);
        let (mut prover, mut pool, mut took) = (Prover::new(self), Vec::new(), began.elapsed());
        let mut searches = [1, 2].map(Lns::new);
        let rounds = budget.rounds.map_or(u32::MAX, |rounds| (2 * rounds).max(1).ilog(GROWTH) + u32::from(rounds > 1));
        for number in 1..=rounds.max(1) {
            if budget.is_spent() {
                break;
            }
            work = work.saturating_mul(if rounds == 0 { 1 } else { GROWTH });
            // Rather than be cut off while it is still hot, the last round takes all the time that is left.
            let lasts = budget
                .time_left()
                .filter(|&left| number > 1 && budget.rounds.is_none() && left < took * 3 * GROWTH as u32);
            let is_proven = Arc::new(AtomicBool::new(false));
            let (began, shared) = (Instant::now(), budget.clone().interrupted_by(Arc::clone(&is_proven)));
            let round =
                Round { season: self, visits: &visits, pool: &pool, best: &best, budget: &shared, number, work, lasts };
            let [first, second] = &mut searches;
            let (mut proving, bound) = (best.clone(), prover.bound);
            let (one, other) = if rounds == 0 {
                (round.improve(first, 0), None)
            } else {
                rayon::join(
                    || round.improve(first, 0),
                    || {
                        if prover.is_over {
                            return Some(round.improve(second, 1));
                        }
                        prover.advance(
                            self,
                            &mut proving,
                            &mut Effort::new(budget),
                            if lasts.is_some() { u64::MAX } else { work },
                        );
                        is_proven.store(prover.proves(&proving), Ordering::Relaxed);
                        let lasts = lasts.and(budget.time_left());
                        lasts.map(|_| Round { best: &proving, lasts, ..round }.improve(second, 1))
                    },
                )
            };
            let mut has_improved = best.offer(Some(proving));
            // How far the heuristics had got when the proof stopped them depends on the clock.
            if is_proven.load(Ordering::Relaxed) {
                break;
            }
            for (found, met) in [one].into_iter().chain(other) {
                has_improved |= best.offer(Some(found));
                pool.extend(met);
            }
            pool.drain(..pool.len().saturating_sub(MOST_POOLED));
            took = began.elapsed();
            budget.report(Progress {
                fuel: Mass::from_pounds(best.fuel),
                lower_bound: prover.bound_for(&best).map(Mass::at_most),
            });
            let is_stalled = number >= PATIENCE && !has_improved && prover.bound == bound && !prover.is_branching();
            if is_stalled || prover.proves(&best) {
                break;
            }
        }
        let flights = best.flights.iter().map(|flight| flight.sortie.itinerary.clone()).collect();
        // Less what column generation's tolerance and the atlas's rounding could add.
        let allowance = PROOF_TOLERANCE_LB / 20.0;
        Routed { flights, bound: prover.bound_for(&best).map(|bound| Mass::at_most((bound - allowance).max(0.0))) }
    }
}

impl Round<'_> {
    /// Anneals at the caches' prices, then solves parts of the best plan exactly. Returns that plan and the flights met.
    fn improve(&self, lns: &mut Lns, thread: u64) -> (Solution, Vec<Arc<Sortie>>) {
        let (season, seed, began) = (self.season, 2 * u64::from(self.number) + thread, Instant::now());
        let (effort, mut best) = (&mut Effort::new(self.budget), self.best.clone());
        let progress = |effort: &Effort| match self.lasts {
            Some(lasts) => began.elapsed().as_secs_f64() / lasts.as_secs_f64().max(1e-9),
            None => effort.work as f64 / self.work as f64,
        };
        let lists = season.most_points() <= MOST_POINTS_TO_LIST;
        let annealing_share = match (season.is_coupled(), self.visits.count() <= MOST_VISITS_TO_RECOMBINE) {
            (true, true) if lists => 0.15,
            (true, _) => 0.7,
            (false, true) => 0.9,
            (false, false) => 0.995,
        };
        let recombines = annealing_share < 0.99;

        let (research, stocking): (Vec<_>, Vec<_>) = best.flights.iter().partition(|flight| flight.is_research());
        let (mut tariff, mut random) = (season.tariff(), Rng::with_seed(seed));
        for (cache, price) in tariff.depots.iter_mut().enumerate() {
            let lives_on_stock = season.atlas.stock[cache] > 0.0
                && !stocking.iter().any(|it| it.sortie.itinerary.delivery().is_some_and(|it| it.0 == cache));
            *price *= if lives_on_stock { random.f64() } else { 0.9 + 0.2 * random.f64() };
        }
        let start: Vec<Itinerary> = research.iter().map(|flight| flight.sortie.itinerary.clone()).collect();
        let annealing = Annealing::new(season, self.visits, &tariff, (&start, season.room(stocking)), seed, effort);
        let (flights, met) = annealing.run(effort, |effort| progress(effort) / annealing_share, recombines && !lists);
        let met: Vec<Arc<Sortie>> =
            met.into_iter().map(Arc::new).chain(flights.iter().map(|flight| Arc::clone(&flight.sortie))).collect();
        best.offer(Some(season.afford(flights)));

        let pool = [self.pool, &met].concat();
        let each = (self.work / 12).clamp(100_000, 12_000_000);
        while recombines && self.visits.count() > 0 && progress(effort) < 1.0 && effort.spend(0) {
            if lns.improve((season, self.visits), &pool, &mut best, effort, each) && self.lasts.is_none() {
                break;
            }
        }
        (best, met)
    }
}
