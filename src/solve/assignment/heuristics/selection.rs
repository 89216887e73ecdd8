//! Chooses which part of a plan to solve again, by what the root's prices say about each way.

use fastrand::Rng;

use crate::chance::Draw;
use crate::solve::assignment::instance::{Instance, Solution};

use super::neighbourhood::Neighbourhood;

/// Past this many depots, a part's basis is too large for it to be quick.
const MOST_DEPOTS: usize = 12;
/// Only a visit's best few ways count as reasons to free it, and fewer still bring their depots into the part.
const WAYS_CONSIDERED: usize = 8;
const WAYS_WITH_DEPOTS: usize = 4;
/// How far down a visit's ranking, on average, to look for a related depot.
const MEAN_RANK: f64 = 2.0;
const TRIES_PER_DEPOT: usize = 20;
/// As a share of the gap: what gives a visit with only dear ways left a chance to be freed.
const NOISE: f64 = 0.2;
/// A visit that does not use the focus yet is this much less likely to be freed.
const OUTSIDER_HANDICAP: f64 = 3.0;

pub(crate) struct Selector {
    /// Each visit's best ways, with the pounds by which each is above its cheapest, least first.
    ranked: Vec<Vec<(usize, f32)>>,
    root_bound: f64,
}

impl Selector {
    pub fn new(instance: &Instance, prices: &[f64], root_bound: f64) -> Self {
        let ranked = instance.visits.iter().map(|ways| {
            let cost = |way: usize| (way, instance.ways[way].priced(prices).0);
            let mut costs: Vec<(usize, f64)> = ways.clone().map(cost).collect();
            costs.sort_by(|a, b| a.1.total_cmp(&b.1));
            costs
                .iter()
                .take(WAYS_CONSIDERED)
                .map(|&(way, cost)| (way, (cost - costs[0].1) as f32))
                .collect()
        });
        Self {
            ranked: ranked.collect(),
            root_bound,
        }
    }

    /// Pounds between `plan` and the root's bound: the scale of every tolerance in a search.
    pub fn gap(&self, plan: &Solution) -> f64 {
        plan.fuel - self.root_bound
    }

    /// Up to `wanted` depots that visits could move between. There is always one.
    pub fn related_depots(
        &self,
        instance: &Instance,
        plan: &Solution,
        wanted: usize,
        random: &mut Rng,
    ) -> Vec<usize> {
        let mut focus: Vec<usize> = Vec::new();
        for _ in 0..TRIES_PER_DEPOT * wanted {
            let visit = random.index(instance.visits.len());
            let ranked = &self.ranked[visit];
            let rank = (-random.f64().ln() * MEAN_RANK) as usize;
            let ways = [ranked[rank % ranked.len()].0, plan.choices[visit].way];
            let depots = || ways.iter().flat_map(|&way| instance.ways[way].used());
            if focus.is_empty() || depots().any(|depot| focus.contains(&depot)) {
                add_depots(&mut focus, depots(), wanted);
            }
        }
        if focus.is_empty() { vec![0] } else { focus }
    }

    /// About `size` visits that could cheaply join or leave `focus`, whose depots come first in the part.
    pub fn around(
        &self,
        instance: &Instance,
        plan: &Solution,
        focus: &[usize],
        size: usize,
        random: &mut Rng,
    ) -> Neighbourhood {
        let touches = |way: usize| {
            instance.ways[way]
                .used()
                .any(|depot| focus.contains(&depot))
        };
        let gap = self.gap(plan);
        let mut keyed = Vec::new();
        for (visit, choice) in plan.choices.iter().enumerate() {
            let is_inside = touches(choice.way);
            let other = self.ranked[visit]
                .iter()
                .find(|&&(way, _)| way != choice.way && (is_inside || touches(way)));
            if let Some(excess) = other
                .map(|&(_, excess)| f64::from(excess))
                .filter(|&excess| excess < gap)
            {
                let handicap = if is_inside { 1.0 } else { OUTSIDER_HANDICAP };
                keyed.push(((excess + NOISE * gap) * handicap * random.f64(), visit));
            }
        }
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.part(
            instance,
            plan,
            focus.to_vec(),
            keyed.into_iter().map(|(_, visit)| visit),
            size,
        )
    }

    /// Up to `size` of the visits that `plan` and `other` make differently.
    pub fn between(
        &self,
        instance: &Instance,
        plan: &Solution,
        other: &Solution,
        size: usize,
        random: &mut Rng,
    ) -> Neighbourhood {
        let differs = |&visit: &usize| plan.choices[visit].way != other.choices[visit].way;
        let mut visits: Vec<usize> = (0..plan.choices.len()).filter(differs).collect();
        random.shuffle_evenly(&mut visits);
        let mut depots = vec![0];
        let ways = visits
            .iter()
            .take(size)
            .flat_map(|&visit| [plan, other].map(|plan| plan.choices[visit].way));
        add_depots(
            &mut depots,
            ways.flat_map(|way| instance.ways[way].used()),
            MOST_DEPOTS,
        );
        self.part(instance, plan, depots, visits.into_iter(), size)
    }

    /// Frees the first `size` of `visits` whose depots there is room for.
    fn part(
        &self,
        instance: &Instance,
        plan: &Solution,
        mut depots: Vec<usize>,
        visits: impl Iterator<Item = usize>,
        size: usize,
    ) -> Neighbourhood {
        let has_room = |&visit: &usize| {
            let used = || instance.ways[plan.choices[visit].way].used();
            add_depots(&mut depots, used(), MOST_DEPOTS);
            used().all(|depot| depots.contains(&depot))
        };
        let mut free: Vec<usize> = visits.filter(has_room).take(size).collect();
        let good_ways = free
            .iter()
            .flat_map(|&visit| self.ranked[visit].iter().take(WAYS_WITH_DEPOTS));
        add_depots(
            &mut depots,
            good_ways.flat_map(|&(way, _)| instance.ways[way].used()),
            MOST_DEPOTS,
        );
        free.sort_unstable();
        Neighbourhood::new(instance, plan, depots, free)
    }
}

/// Adds those of `more` that are new, while there are under `most`.
fn add_depots(depots: &mut Vec<usize>, more: impl Iterator<Item = usize>, most: usize) {
    for depot in more {
        if depots.len() < most && !depots.contains(&depot) {
            depots.push(depot);
        }
    }
}
