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
const ROOT_ASCENT: (u32, f64) = (600, 0.0025);
const NODE_ASCENT: (u32, f64) = (20, 0.3);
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
        let suits = instance.depots.iter().all(|depot| depot.stock < depot.per_flight)
            && instance.ways.iter().all(|way| way.depots[0] == way.depots[1])
            && instance.visits.iter().map(ExactSizeIterator::len).sum::<usize>() <= MOST_WAYS;
        suits.then_some(())?;
        let (mut offers, mut rewards) = (Vec::new(), vec![f64::INFINITY; instance.visits.len()]);
        for (visit, index) in
            instance.visits.iter().enumerate().flat_map(|(visit, ways)| ways.clone().map(move |way| (visit, way)))
        {
            let (way, depot) = (&instance.ways[index], &instance.depots[instance.ways[index].depots[0]]);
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
        let mut root = Self { offers, settled: vec![None; rewards.len()], rewards, bound: f64::NEG_INFINITY };
        root.keep(|_, _| true)?;
        root.ascend(instance, target, ROOT_ASCENT, &mut Knapsack::default(), effort);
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
        kept.iter().for_each(|offer| counts[offer.visit] += 1);
        kept.iter()
            .filter(|offer| counts[offer.visit] == 1)
            .for_each(|offer| self.settled[offer.visit] = Some(offer.way));
        self.offers = kept.into_iter().filter(|offer| counts[offer.visit] > 1).collect();
        counts.iter().zip(&self.settled).all(|(&count, way)| count > 0 || way.is_some()).then_some(())
    }

    fn choices(&self) -> Vec<Choice> {
        self.settled.iter().flatten().map(|&way| Choice { way, share: 1.0 }).collect()
    }

    fn start(&self, instance: &Instance) -> Start {
        let choices = self.choices();
        let mut start =
            Start { cost: choices.iter().map(|choice| instance.ways[choice.way].fuel).sum(), buckets: Vec::new() };
        for (index, (depot, load)) in instance.depots.iter().zip(instance.loads(&choices)).enumerate() {
            start.buckets.push(bucket((load - depot.stock) / depot.per_flight));
            let is_open = self.offers.iter().any(|offer| offer.depot == index);
            start.cost += if is_open { depot.price() * (load - depot.stock) } else { depot.trip * depot.flights(load) };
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
        let open = self.rewards.iter().zip(&self.settled).filter(|(_, way)| way.is_none());
        let mut bound = start.cost + open.map(|(reward, _)| reward).sum::<f64>() - ROUNDING_LB;
        let mut items = Vec::new();
        for offers in self.offers.chunk_by(|a, b| a.depot == b.depot) {
            let depot = offers[0].depot;
            items.clear();
            items.extend(
                offers
                    .iter()
                    .map(|offer| Item { cost: (offer.cost - self.rewards[offer.visit]) as f32, shift: offer.shift }),
            );
            bound += f64::from(knapsack.solve(&items, start.buckets[depot], instance.depots[depot].trip as f32));
            inspect(knapsack, offers, &items, start.buckets[depot]);
        }
        bound
    }

    /// Subgradient steps towards `target`: a visit that no depot takes offers more, and one that two take, less.
    fn ascend(
        &mut self,
        instance: &Instance,
        target: f64,
        (steps, last_stride): (u32, f64),
        knapsack: &mut Knapsack,
        effort: &mut Effort,
    ) {
        let start = self.start(instance);
        let mut direction = vec![0.0; self.rewards.len()];
        let (mut best, mut stride) = ((f64::NEG_INFINITY, self.rewards.clone()), 1.0);
        let decay = last_stride.powf(f64::from(steps).recip());
        for _ in 0..steps {
            let mut wanting: Vec<f64> = self.settled.iter().map(|way| f64::from(way.is_none())).collect();
            let bound = self.evaluate(instance, &start, knapsack, |knapsack, offers, items, bucket| {
                knapsack.taken(items, bucket).for_each(|item| wanting[offers[item].visit] -= 1.0);
            });
            if bound > best.0 {
                best = (bound, self.rewards.clone());
            }
            if bound >= target
                || wanting.iter().all(|&want| want == 0.0)
                || !effort.spend(self.offers.len() * BUCKETS / 16)
            {
                break;
            }
            direction.iter_mut().zip(wanting).for_each(|(step, want)| *step = want + MOMENTUM * *step);
            let length = stride * (target - bound + OVERSHOOT_LB)
                / direction.iter().map(|step| step * step).sum::<f64>().max(1.0);
            self.rewards.iter_mut().zip(&direction).for_each(|(reward, step)| *reward += length * step);
            stride *= decay;
        }
        (self.bound, self.rewards) = (self.bound.max(best.0), best.1);
    }

    /// For each offer, a bound on the plans that take it: its own depot must take the visit, and the others leave it.
    fn bounds_if_taken(&self, instance: &Instance, knapsack: &mut Knapsack) -> Vec<f64> {
        let (mut rises, mut left_by_all) = (Vec::with_capacity(self.offers.len()), vec![0.0; self.rewards.len()]);
        let bound = self.evaluate(instance, &self.start(instance), knapsack, |knapsack, offers, items, bucket| {
            let penalties: Vec<[f32; 2]> = knapsack.penalties(items, bucket).collect();
            let mut penalties = &penalties[..];
            // Penalties within one depot do not add up, so a visit with two ways there counts the larger.
            for ways in offers.chunk_by(|a, b| a.visit == b.visit) {
                let own;
                (own, penalties) = penalties.split_at(ways.len());
                let left = f64::from(own.iter().map(|[left, _]| *left).fold(0.0, f32::max));
                left_by_all[ways[0].visit] += left;
                rises.extend(own.iter().map(|[_, taken]| f64::from(*taken) - left));
            }
        });
        self.offers.iter().zip(rises).map(|(offer, rise)| bound + left_by_all[offer.visit] + rise).collect()
    }

    /// One child for each open way of `visit`.
    fn children(&self, instance: &Instance, visit: usize, bounds: &[f64], cutoff: f64) -> Vec<Self> {
        let is_open = |index: usize| bounds[index] < cutoff;
        let open = |visit: usize| {
            (0..self.offers.len()).filter(move |&index| self.offers[index].visit == visit && is_open(index))
        };
        let ways = |visit: usize| open(visit).map(|index| self.offers[index].way);
        let is_twin = |other: usize| instance.visits[other] == instance.visits[visit] && ways(other).eq(ways(visit));
        let twins: Vec<bool> = (0..self.settled.len()).map(is_twin).collect();
        let child = |chosen: usize| {
            let mut child = Self { bound: self.bound.max(bounds[chosen]), ..self.clone() };
            // Twins can swap, so let this one have the earliest way of them all.
            child.keep(|index, offer| match offer.visit == visit {
                true => index == chosen,
                false => is_open(index) && !(twins[offer.visit] && offer.way < self.offers[chosen].way),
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
        effort.spend(self.offers.len() * BUCKETS / 4);
        let bounds = self.bounds_if_taken(instance, knapsack);
        // Branch where the children promise the smallest trees, taking a tree to shrink steeply with its gap.
        let mut sizes = vec![(0, 0.0); self.settled.len()];
        for (offer, bound) in self.offers.iter().zip(&bounds).filter(|(_, bound)| **bound < cutoff) {
            let size = &mut sizes[offer.visit];
            *size = (size.0 + 1, size.1 + ((self.bound - bound) / (cutoff - self.bound) * STEEPNESS).exp());
        }
        let open = (0..sizes.len()).filter(|&visit| self.settled[visit].is_none());
        let best =
            open.min_by(|&a, &b| (sizes[a].0 == 1).cmp(&(sizes[b].0 == 1)).then(sizes[a].1.total_cmp(&sizes[b].1)));
        Expansion::Children(best.map(|visit| self.children(instance, visit, &bounds, cutoff)).unwrap_or_default())
    }
}
