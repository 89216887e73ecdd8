//! The search for problems in which every visit draws on one depot, bounded by a knapsack at each.
//!
//! The linear bound misses the fuel wasted in each depot's last flight. Here the rule of one way for
//! each visit is relaxed instead: a visit offers a reward, and each depot takes the visits that suit
//! it best, waste included. That is sound for any rewards, since a real plan is one such choice, and
//! in it every reward is paid back exactly once.

use super::knapsack::{BUCKETS, Item, Knapsack, bucket, shift};
use crate::solve::Effort;
use crate::solve::assignment::instance::{Choice, Instance, Solution};
use crate::solve::tree::{Expansion, Node};

/// Past this many ways, a node is too slow for the search to get anywhere.
const MOST_WAYS: usize = 5000;
/// More than single precision loses in any knapsack of that size.
const ROUNDING_LB: f64 = 0.25;
/// Steps of an ascent, and the length of its last as a share of its first.
#[derive(Clone, Copy)]
struct Ascent {
    steps: u32,
    last_stride: f64,
}

const ROOT_ASCENT: Ascent = Ascent {
    steps: 600,
    last_stride: 0.0025,
};
const NODE_ASCENT: Ascent = Ascent {
    steps: 20,
    last_stride: 0.3,
};
/// The steps of `Effort` that one offer takes in a knapsack, and in the bounds on taking each offer.
const STEPS_TO_SOLVE: usize = BUCKETS / 16;
const STEPS_TO_BOUND: usize = BUCKETS / 4;
/// The share of each step that is carried into the next, which damps zigzags.
const MOMENTUM: f64 = 0.5;
/// Steps aim this far past the target, or they would shrink to nothing just short of it.
const OVERSHOOT_LB: f64 = 20.0;
/// A subtree is taken to shrink by e to this power as its bound rises through the whole gap.
const STEEPNESS: f64 = 3.0;

/// A way that is still open to a visit that has several.
#[derive(Clone, Copy, Debug)]
struct Offer {
    visit: usize,
    way: usize,
    depot: usize,
    /// Its fuel, and its draw at the price of a full flight.
    cost: f64,
    shift: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Lagrangian {
    /// In order of depot.
    offers: Vec<Offer>,
    /// The way of each visit that has only one left.
    settled: Vec<Option<usize>>,
    rewards: Vec<f64>,
    bound: f64,
}

/// What the settled visits cost at full-flight prices, and the bucket in which they leave each depot.
struct Start {
    cost: f64,
    buckets: Vec<usize>,
}

impl Lagrangian {
    /// `None` unless each way has one depot, and each depot can be stocked and has under a flight's load on hand.
    pub fn root(instance: &Instance, target: f64, effort: &mut Effort) -> Option<Self> {
        let suits = instance
            .depots
            .iter()
            .all(|depot| depot.stock < depot.per_flight)
            && instance
                .ways
                .iter()
                .all(|way| way.depots[0] == way.depots[1])
            && instance
                .visits
                .iter()
                .map(ExactSizeIterator::len)
                .sum::<usize>()
                <= MOST_WAYS;
        if !suits {
            return None;
        }
        let mut offers = Vec::new();
        let mut rewards = vec![f64::INFINITY; instance.visits.len()];
        for (visit, index) in instance
            .visits
            .iter()
            .enumerate()
            .flat_map(|(visit, ways)| ways.clone().map(move |way| (visit, way)))
        {
            let way = &instance.ways[index];
            let depot = &instance.depots[instance.ways[index].depots[0]];
            let cost = way.fuel + depot.price() * way.least[0];
            offers.push(Offer {
                visit,
                way: index,
                depot: way.depots[0],
                cost,
                shift: shift(way.least[0] / depot.per_flight),
            });
            rewards[visit] = rewards[visit].min(cost);
        }
        offers.sort_by_key(|offer| offer.depot);
        let mut root = Self {
            offers,
            settled: vec![None; rewards.len()],
            rewards,
            bound: f64::NEG_INFINITY,
        };
        root.keep(|_, _| true)?;
        root.ascend(
            instance,
            target,
            ROOT_ASCENT,
            &mut Knapsack::default(),
            effort,
        );
        Some(root)
    }

    /// Drops offers, and settles each visit that is left with one. `None` if one is left with none.
    fn keep(&mut self, is_kept: impl Fn(usize, &Offer) -> bool) -> Option<()> {
        let mut counts = vec![0; self.settled.len()];
        let kept: Vec<Offer> = self
            .offers
            .iter()
            .enumerate()
            .filter(|(index, offer)| is_kept(*index, offer))
            .map(|(_, offer)| *offer)
            .collect();
        for offer in kept.iter() {
            counts[offer.visit] += 1;
        }
        for offer in kept.iter().filter(|offer| counts[offer.visit] == 1) {
            self.settled[offer.visit] = Some(offer.way);
        }
        self.offers = kept
            .into_iter()
            .filter(|offer| counts[offer.visit] > 1)
            .collect();
        counts
            .iter()
            .zip(&self.settled)
            .all(|(&count, way)| count > 0 || way.is_some())
            .then_some(())
    }

    fn choices(&self) -> Vec<Choice> {
        self.settled
            .iter()
            .flatten()
            .map(|&way| Choice { way, share: 1.0 })
            .collect()
    }

    fn start(&self, instance: &Instance) -> Start {
        let choices = self.choices();
        let mut start = Start {
            cost: choices
                .iter()
                .map(|choice| instance.ways[choice.way].fuel)
                .sum(),
            buckets: Vec::new(),
        };
        for (index, (depot, load)) in instance
            .depots
            .iter()
            .zip(instance.loads(&choices))
            .enumerate()
        {
            start
                .buckets
                .push(bucket((load - depot.stock) / depot.per_flight));
            let is_open = self.offers.iter().any(|offer| offer.depot == index);
            start.cost += if is_open {
                depot.price() * (load - depot.stock)
            } else {
                depot.trip * depot.flights(load)
            };
        }
        start
    }

    /// The bound at the present rewards. `inspect` sees each depot's solved knapsack.
    fn evaluate(
        &self,
        instance: &Instance,
        start: &Start,
        knapsack: &mut Knapsack,
        mut inspect: impl FnMut(&Knapsack, &[Offer], &[Item], usize),
    ) -> f64 {
        let open = self
            .rewards
            .iter()
            .zip(&self.settled)
            .filter(|(_, way)| way.is_none());
        let mut bound = start.cost + open.map(|(reward, _)| reward).sum::<f64>() - ROUNDING_LB;
        let mut items = Vec::new();
        for offers in self.offers.chunk_by(|a, b| a.depot == b.depot) {
            let depot = offers[0].depot;
            items.clear();
            items.extend(offers.iter().map(|offer| Item {
                cost: (offer.cost - self.rewards[offer.visit]) as f32,
                shift: offer.shift,
            }));
            bound += f64::from(knapsack.solve(
                &items,
                start.buckets[depot],
                instance.depots[depot].trip as f32,
            ));
            inspect(knapsack, offers, &items, start.buckets[depot]);
        }
        bound
    }

    /// Subgradient steps towards `target`: a visit that no depot takes offers more, and one that two take, less.
    fn ascend(
        &mut self,
        instance: &Instance,
        target: f64,
        Ascent { steps, last_stride }: Ascent,
        knapsack: &mut Knapsack,
        effort: &mut Effort,
    ) {
        let start = self.start(instance);
        let mut direction = vec![0.0; self.rewards.len()];
        let mut best_bound = f64::NEG_INFINITY;
        let mut best_rewards = self.rewards.clone();
        let mut stride = 1.0;
        let decay = last_stride.powf(f64::from(steps).recip());
        for _ in 0..steps {
            let mut wanting: Vec<f64> = self
                .settled
                .iter()
                .map(|way| f64::from(way.is_none()))
                .collect();
            let bound = self.evaluate(
                instance,
                &start,
                knapsack,
                |knapsack, offers, items, bucket| {
                    for item in knapsack.taken(items, bucket) {
                        wanting[offers[item].visit] -= 1.0;
                    }
                },
            );
            if bound > best_bound {
                best_bound = bound;
                best_rewards.clone_from(&self.rewards);
            }
            if bound >= target
                || wanting.iter().all(|&want| want == 0.0)
                || !effort.spend(self.offers.len() * STEPS_TO_SOLVE)
            {
                break;
            }
            for (step, want) in direction.iter_mut().zip(wanting) {
                *step = want + MOMENTUM * *step;
            }
            let length = stride * (target - bound + OVERSHOOT_LB)
                / direction
                    .iter()
                    .map(|step| step * step)
                    .sum::<f64>()
                    .max(1.0);
            for (reward, step) in self.rewards.iter_mut().zip(&direction) {
                *reward += length * step;
            }
            stride *= decay;
        }
        self.bound = self.bound.max(best_bound);
        self.rewards = best_rewards;
    }

    /// For each offer, a bound on the plans that take it: its own depot must take the visit, and the others leave it.
    fn bounds_if_taken(&self, instance: &Instance, knapsack: &mut Knapsack) -> Vec<f64> {
        let mut rises = Vec::with_capacity(self.offers.len());
        let mut left_by_all = vec![0.0; self.rewards.len()];
        let bound = self.evaluate(
            instance,
            &self.start(instance),
            knapsack,
            |knapsack, offers, items, bucket| {
                let penalties: Vec<[f32; 2]> = knapsack.penalties(items, bucket).collect();
                let mut penalties = &penalties[..];
                // Penalties within one depot do not add up, so a visit with two ways there counts the larger.
                for ways in offers.chunk_by(|a, b| a.visit == b.visit) {
                    let (own, rest) = penalties.split_at(ways.len());
                    penalties = rest;
                    let left = f64::from(own.iter().map(|[left, _]| *left).fold(0.0, f32::max));
                    left_by_all[ways[0].visit] += left;
                    rises.extend(own.iter().map(|[_, taken]| f64::from(*taken) - left));
                }
            },
        );
        self.offers
            .iter()
            .zip(rises)
            .map(|(offer, rise)| bound + left_by_all[offer.visit] + rise)
            .collect()
    }

    /// The visit whose children promise the smallest trees, taking a tree to shrink steeply with its gap.
    fn visit_to_branch_on(&self, bounds: &[f64], cutoff: f64) -> Option<usize> {
        let mut children = vec![0; self.settled.len()];
        let mut sizes = vec![0.0; self.settled.len()];
        for (offer, &bound) in self
            .offers
            .iter()
            .zip(bounds)
            .filter(|&(_, &bound)| bound < cutoff)
        {
            children[offer.visit] += 1;
            sizes[offer.visit] += ((self.bound - bound) / (cutoff - self.bound) * STEEPNESS).exp();
        }
        // A visit with one way left is settled in every child anyway.
        let is_forced = |visit: usize| children[visit] == 1;
        let open = (0..sizes.len()).filter(|&visit| self.settled[visit].is_none());
        open.min_by(|&a, &b| {
            is_forced(a)
                .cmp(&is_forced(b))
                .then(f64::total_cmp(&sizes[a], &sizes[b]))
        })
    }

    /// One child for each open way of `visit`.
    fn children(
        &self,
        instance: &Instance,
        visit: usize,
        bounds: &[f64],
        cutoff: f64,
    ) -> Vec<Self> {
        let is_open = |index: usize| bounds[index] < cutoff;
        let open = |visit: usize| {
            (0..self.offers.len())
                .filter(move |&index| self.offers[index].visit == visit && is_open(index))
        };
        let ways = |visit: usize| open(visit).map(|index| self.offers[index].way);
        let is_twin = |other: usize| {
            instance.visits[other] == instance.visits[visit] && ways(other).eq(ways(visit))
        };
        let twins: Vec<bool> = (0..self.settled.len()).map(is_twin).collect();
        let child = |chosen: usize| {
            let mut child = Self {
                bound: self.bound.max(bounds[chosen]),
                ..self.clone()
            };
            // Twins can swap, so let this one have the earliest way of them all.
            child.keep(|index, offer| {
                if offer.visit == visit {
                    index == chosen
                } else {
                    is_open(index) && !(twins[offer.visit] && offer.way < self.offers[chosen].way)
                }
            })?;
            Some(child)
        };
        open(visit).filter_map(child).collect()
    }
}

impl Node for Lagrangian {
    type Instance = Instance;
    type Solution = Solution;

    fn bound(&self) -> f64 {
        self.bound
    }

    fn expand(mut self, instance: &Instance, cutoff: f64, effort: &mut Effort) -> Expansion<Self> {
        if self.offers.is_empty() {
            return Expansion::Plan(instance.solution(self.choices()));
        }
        let knapsack = &mut Knapsack::default();
        self.ascend(instance, cutoff, NODE_ASCENT, knapsack, effort);
        if self.bound >= cutoff {
            return Expansion::Children(Vec::new());
        }
        effort.spend(self.offers.len() * STEPS_TO_BOUND);
        let bounds = self.bounds_if_taken(instance, knapsack);
        let visit = self.visit_to_branch_on(&bounds, cutoff);
        Expansion::Children(
            visit
                .map(|visit| self.children(instance, visit, &bounds, cutoff))
                .unwrap_or_default(),
        )
    }
}
