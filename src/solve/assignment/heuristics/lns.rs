//! Large-neighbourhood search: frees the visits around a few related depots and solves that part exactly.
//!
//! When no small neighbourhood improves, it either searches a large one from its bound upwards, or kicks. A kick
//! forces one depot to change its flights, and the search goes on from there even if that costs a little. When
//! neither pays, it restarts. It proves nothing; it only finds plans.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::neighbourhood::Neighbourhood;
use super::selection::Selector;
use crate::chance::Draw;
use crate::solve::Effort;
use crate::solve::assignment::bounds::relaxation::Relaxation;
use crate::solve::assignment::bounds::relaxation::Rule;
use crate::solve::assignment::bounds::simplex::Solved;
use crate::solve::assignment::instance::{Depot, Instance, Solution};
use crate::solve::proof::Proof;
use crate::solve::tree::{LEAST_SAVING_LB, Tree};

/// A small neighbourhood: its depots in focus, its first size in visits, and the most work that it gets.
const FOCUS: RangeInclusive<usize> = 2..=4;
const FIRST_SIZE: f64 = 15.0;
const SMALL_WORK: u64 = 500_000;
/// The size changes by these after one that is searched to the end, and after one that is not.
const GROWTH: f64 = 1.01;
const SHRINKAGE: f64 = 0.97;
const SMALLEST_SIZE: usize = 4;
/// The same three figures for a large neighbourhood, and how often one is chosen over a kick.
const LARGE_FOCUS: RangeInclusive<usize> = 3..=6;
const LARGE_SIZE: usize = 70;
const LARGE_WORK: u64 = 2_500_000;
const LARGE_CHANCE: f64 = 0.6;
/// Small neighbourhoods that must fail before a large one or a kick, and steps without progress before a restart.
const PATIENCE: u32 = 10;
const MOST_IDLE: u32 = 100;
/// One visit can need several flights, so a kick of one alone would seldom open or close a depot.
const KICK_FLIGHTS: RangeInclusive<u8> = 1..=4;

// These four are shares of the gap between the best plan since the restart and the root's bound.
/// The least gain that counts as progress.
const PROGRESS: f64 = 0.02;
/// How much a kick may cost.
const KICK_SLACK: f64 = 2.0;
/// The mean loss that is kept after a kick, and the most in all.
const TEMPERATURE: f64 = 0.05;
const MOST_LOSS: f64 = 0.5;

/// Tries at crossing two plans, each on a part this many times the usual size.
const CROSSINGS: usize = 3;
const CROSSING_SIZE: f64 = 1.5;
/// The widest spread of prices for a fresh start, and the most gaps above the bound that it may land.
const PRICE_NOISE: f64 = 0.2;
const FARTHEST_START: f64 = 50.0;

pub(crate) struct Lns {
    random: Rng,
    current: Solution,
    /// Where a kick that leads nowhere falls back to.
    accepted: Solution,
    /// The best since the last fresh start, and the best of all.
    restart_best: Solution,
    pub best: Solution,
    /// How many visits to free. It settles where most parts are solved to the end.
    size: f64,
    /// Parts tried since `current` changed, and since `restart_best` did.
    failures: u32,
    idle: u32,
}

/// What one neighbourhood came to.
struct Attempt {
    found: Option<Solution>,
    is_finished: bool,
}

impl Lns {
    pub fn new(start: &Solution, seed: u64) -> Self {
        let [current, accepted, restart_best, best] = [(); 4].map(|()| start.clone());
        Self {
            random: Rng::with_seed(seed),
            current,
            accepted,
            restart_best,
            best,
            size: FIRST_SIZE,
            failures: 0,
            idle: 0,
        }
    }

    /// `incumbent` is the best plan that any search has found.
    pub fn advance(
        &mut self,
        instance: &Instance,
        selector: &Selector,
        incumbent: &Solution,
        effort: &mut Effort,
        work: u64,
    ) {
        while effort.is_under(work) {
            self.idle += 1;
            let found = if self.idle > MOST_IDLE {
                Some(self.restart(instance, selector, incumbent, effort))
            } else if self.failures < PATIENCE {
                self.search_small(instance, selector, effort)
            } else if self.random.f64() < LARGE_CHANCE {
                self.search_large(instance, selector, effort)
            } else {
                self.kick(instance, selector, effort)
            };
            let Some(found) = found else { continue };
            if found.fuel < self.restart_best.fuel - PROGRESS * selector.gap(&self.restart_best) {
                self.idle = 0;
            }
            for record in [&mut self.restart_best, &mut self.best] {
                if found.fuel < record.fuel - LEAST_SAVING_LB {
                    record.clone_from(&found);
                }
            }
            self.current = found;
            self.failures = 0;
        }
    }

    fn search_small(
        &mut self,
        instance: &Instance,
        selector: &Selector,
        effort: &mut Effort,
    ) -> Option<Solution> {
        let (part, root) = choose_neighbourhood(
            instance,
            selector,
            &self.current,
            FOCUS,
            self.size as usize,
            &mut self.random,
        );
        let attempt = attempt(instance, &self.current, &part, root, 0.0, effort);
        let change = if attempt.is_finished {
            GROWTH
        } else {
            SHRINKAGE
        };
        let largest = instance.visits.len().max(SMALLEST_SIZE);
        self.size = (self.size * change).clamp(SMALLEST_SIZE as f64, largest as f64);
        self.failures += 1;
        attempt.found
    }

    fn search_large(
        &mut self,
        instance: &Instance,
        selector: &Selector,
        effort: &mut Effort,
    ) -> Option<Solution> {
        let (part, mut root) = choose_neighbourhood(
            instance,
            selector,
            &self.restart_best,
            LARGE_FOCUS,
            LARGE_SIZE,
            &mut self.random,
        );
        root.rule = Rule::FlightsFirst;
        let cutoff = self.restart_best.fuel - part.held_fuel;
        effort.spend(steps_to_build(instance, &part));
        if root.solve(cutoff, effort) != Solved::Optimal {
            return None;
        }
        let mut proof = Proof::new(root);
        let found = proof.advance(&part.instance, cutoff, effort.budget, LARGE_WORK, 1);
        effort.spend(proof.work as usize);
        found.map(|found| part.merged(instance, &self.restart_best, &found))
    }

    fn kick(
        &mut self,
        instance: &Instance,
        selector: &Selector,
        effort: &mut Effort,
    ) -> Option<Solution> {
        let gap = selector.gap(&self.restart_best);
        // As in annealing, a slightly worse place is sometimes kept.
        let tolerance = -TEMPERATURE * gap * self.random.f64().ln();
        if self.current.fuel
            < (self.accepted.fuel + tolerance).min(self.restart_best.fuel + MOST_LOSS * gap)
        {
            self.accepted.clone_from(&self.current);
        } else {
            self.current.clone_from(&self.accepted);
        }
        let (part, mut root) = choose_neighbourhood(
            instance,
            selector,
            &self.current,
            FOCUS,
            self.size as usize,
            &mut self.random,
        );
        let row = &mut root.rows[0];
        let depot = part.depots[0];
        let flights = instance.depots[depot].flights(self.current.loads[depot]);
        let change = f64::from(self.random.u8(KICK_FLIGHTS));
        if row.depot.per_flight == 0.0 {
            // It has no flights to change, so this is one more small neighbourhood.
            self.failures = 0;
        } else if flights > 0.0 && self.random.bool() {
            row.most = (flights - change).max(0.0);
        } else {
            row.fewest = flights + change;
        }
        attempt(
            instance,
            &self.current,
            &part,
            root,
            KICK_SLACK * gap,
            effort,
        )
        .found
    }

    /// Crosses its own best plan with `incumbent`, and goes on from the child if it beats both. Otherwise from
    /// the plan that some perturbed prices suggest.
    fn restart(
        &mut self,
        instance: &Instance,
        selector: &Selector,
        incumbent: &Solution,
        effort: &mut Effort,
    ) -> Solution {
        let (better, worse) = if self.restart_best.fuel < incumbent.fuel {
            (&self.restart_best, incumbent)
        } else {
            (incumbent, &self.restart_best)
        };
        let child = (0..CROSSINGS).find_map(|_| {
            let part = selector.between(
                instance,
                better,
                worse,
                (self.size * CROSSING_SIZE) as usize,
                &mut self.random,
            );
            attempt(
                instance,
                better,
                &part,
                Relaxation::root(&part.instance),
                0.0,
                effort,
            )
            .found
        });
        let start = child.unwrap_or_else(|| {
            let spread = PRICE_NOISE * self.random.f64();
            let perturbed =
                |depot: &Depot| depot.price() * (1.0 + spread * (self.random.f64() - 0.5));
            let fresh =
                instance.cheapest_at(&instance.depots.iter().map(perturbed).collect::<Vec<f64>>());
            if selector.gap(&fresh) < FARTHEST_START * selector.gap(better) {
                fresh
            } else {
                better.clone()
            }
        });
        self.accepted = start.clone();
        self.restart_best = start.clone();
        self.idle = 0;
        start
    }
}

/// Only the depots in focus may change their number of flights, which keeps the part's tree small.
fn choose_neighbourhood(
    instance: &Instance,
    selector: &Selector,
    plan: &Solution,
    depots: RangeInclusive<usize>,
    size: usize,
    random: &mut Rng,
) -> (Neighbourhood, Relaxation) {
    let mut focus = selector.related_depots(
        instance,
        plan,
        random.between(*depots.start(), *depots.end()),
        random,
    );
    random.shuffle_evenly(&mut focus);
    let part = selector.around(instance, plan, &focus, size, random);
    let mut root = Relaxation::root(&part.instance);
    root.rule = if random.bool() {
        Rule::Mixed
    } else {
        Rule::FlightsFirst
    };
    for (row, &depot) in root.rows.iter_mut().zip(&part.depots).skip(focus.len()) {
        if row.depot.per_flight > 0.0 {
            row.most = instance.depots[depot].flights(plan.loads[depot]);
            row.fewest = row.most;
        }
    }
    (part, root)
}

/// The work of choosing and building a part.
fn steps_to_build(instance: &Instance, part: &Neighbourhood) -> usize {
    const PER_ITEM: usize = 20;
    const FIXED: usize = 1000;
    FIXED + PER_ITEM * (instance.visits.len() + part.instance.ways.len())
}

/// Solves one neighbourhood of `plan` again, for a plan that burns under `slack` pounds more.
fn attempt(
    instance: &Instance,
    plan: &Solution,
    part: &Neighbourhood,
    mut root: Relaxation,
    slack: f64,
    effort: &mut Effort,
) -> Attempt {
    effort.spend(steps_to_build(instance, part));
    let cutoff = plan.fuel - part.held_fuel - LEAST_SAVING_LB + slack;
    if root.solve(cutoff, effort) != Solved::Optimal {
        return Attempt {
            found: None,
            is_finished: true,
        };
    }
    let mut tree = Tree::new(root, cutoff);
    tree.explore(&part.instance, effort, effort.work + SMALL_WORK);
    Attempt {
        is_finished: tree.is_finished(),
        found: tree.found.map(|found| part.merged(instance, plan, &found)),
    }
}
