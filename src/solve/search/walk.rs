//! Large-neighbourhood search: frees the visits of a few related depots and solves that part exactly.
//!
//! When no part can be improved, a kick forces one depot to take a flight more or fewer, and the walk
//! goes on from there even if that costs a little. It proves nothing; it only finds plans.

use fastrand::Rng;

use super::instance::{Instance, Solution};
use super::knob;
use super::neighbourhood::Neighbourhood;
use super::relaxation::Relaxation;
use super::simplex::Solved;
use super::tree::{Effort, LEAST_SAVING_LB, Tree};

/// What the root's prices say about each way.
pub(super) struct Guide {
    /// Each visit's ways, with how far each is above the visit's cheapest, least first.
    ranked: Vec<Vec<(usize, f32)>>,
    prices: Vec<f64>,
    root_bound: f64,
}

impl Guide {
    pub fn new(instance: &Instance, root: &Relaxation) -> Self {
        let ranked = instance.visits.iter().map(|ways| {
            let mut costs: Vec<(usize, f64)> =
                ways.clone().map(|way| (way, instance.ways[way].priced(&root.prices).0)).collect();
            costs.sort_by(|a, b| a.1.total_cmp(&b.1));
            costs.iter().map(|&(way, cost)| (way, (cost - costs[0].1) as f32)).collect()
        });
        Self { ranked: ranked.collect(), prices: root.prices.clone(), root_bound: root.bound }
    }
}

pub(super) struct Walk {
    random: Rng,
    current: Solution,
    pub best: Solution,
    /// How many visits to free. It settles where about half of the parts are solved to the end.
    size: f64,
    failures: u32,
    anchor: Solution,
    pub steps: u64,
}

impl Walk {
    pub fn new(start: Solution, seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            current: start.clone(),
            anchor: start.clone(),
            best: start,
            size: 10.0,
            failures: 0,
            steps: 0,
        }
    }

    pub fn restart_from(&mut self, solution: &Solution) {
        (self.current, self.anchor, self.best, self.failures) =
            (solution.clone(), solution.clone(), solution.clone(), 0);
    }

    pub fn advance(&mut self, instance: &Instance, guide: &Guide, effort: &mut Effort, work: u64) {
        while effort.is_under(work) {
            self.steps += 1;
            let kick = self.failures as f64 >= knob("PATIENCE", 10.0);
            let gap = self.best.fuel - guide.root_bound;
            if kick {
                let temp = knob("TEMP", 0.05) * gap;
                if self.current.fuel < self.anchor.fuel - temp * self.random.f64().ln()
                    && self.current.fuel < self.best.fuel + knob("LEASH", 0.5) * gap
                {
                    self.anchor = self.current.clone();
                } else {
                    self.current = self.anchor.clone();
                }
            }
            let (part, focus, nfocus) = self.choose(instance, guide);
            effort.spend(10 * (instance.visits.len() + part.instance.ways.len()) + 1000);
            let mut root = Relaxation::root(&part.instance);
            let mut cutoff = self.current.fuel - part.held_fuel - LEAST_SAVING_LB;
            if knob("FIX", 1.0) > 0.0 {
                for (row, &depot) in root.rows.iter_mut().zip(&part.depots).skip(nfocus) {
                    if row.depot.per_flight > 0.0 {
                        row.most = instance.depots[depot].flights(self.current.loads[depot]);
                        row.fewest = row.most;
                    }
                }
            }
            if kick {
                let depot = part.depots.iter().position(|&d| d == focus).unwrap_or(0);
                let flights = instance.depots[focus].flights(self.current.loads[focus]);
                let row = &mut root.rows[depot];
                if row.depot.per_flight == 0.0 {
                    self.failures -= 1;
                    continue;
                }
                if flights > 0.0 && self.random.bool() {
                    row.most = flights - 1.0
                } else {
                    row.fewest = flights + 1.0
                }
                cutoff += knob("KICK", 0.5) * gap;
            }
            self.failures += 1;
            let mut finished = true;
            if root.solve(cutoff, effort) == Solved::Optimal {
                let mut tree = Tree::new(root, cutoff);
                let limit = effort.work + knob("WORK", 200_000.0) as u64;
                tree.explore(&part.instance, effort, limit);
                finished = tree.is_finished();
                if let Some(found) = tree.found {
                    self.current = part.merged(instance, &self.current, &found);
                    self.failures = 0;
                    if self.current.fuel < self.best.fuel - LEAST_SAVING_LB {
                        self.best = self.current.clone();
                    }
                }
            }
            if !kick {
                self.size = (self.size * if finished { 1.01 } else { 1.0 - knob("SHRINK", 0.03) })
                    .clamp(4.0, instance.visits.len().max(4) as f64);
            }
        }
    }
    pub fn size(&self) -> f64 {
        self.size
    }

    fn choose(&mut self, instance: &Instance, guide: &Guide) -> (Neighbourhood, usize, usize) {
        let current = &self.current;
        let way_of = |visit: usize| &instance.ways[current.choices[visit].way];
        let wanted = self.random.usize(2..=knob("FOCUS", 4.0) as usize);
        let mut focus: Vec<usize> = Vec::new();
        for _ in 0..20 * wanted {
            let visit = self.random.usize(..instance.visits.len());
            let ranked = &guide.ranked[visit];
            let rank = (-self.random.f64().ln() * knob("RANK", 2.0)) as usize;
            let other = &instance.ways[ranked[rank % ranked.len()].0];
            let depots = || other.used().chain(way_of(visit).used());
            if focus.is_empty() || depots().any(|depot| focus.contains(&depot)) {
                for depot in depots() {
                    if !focus.contains(&depot) && focus.len() < wanted {
                        focus.push(depot);
                    }
                }
            }
            if focus.len() == wanted {
                break;
            }
        }
        if focus.is_empty() {
            focus.push(0);
        }
        let mut candidates: Vec<(f64, usize)> = Vec::new();
        let gap = self.current.fuel - guide.root_bound;
        for visit in 0..instance.visits.len() {
            let ranked = &guide.ranked[visit];
            let now = current.choices[visit].way;
            let touches = |way: usize| instance.ways[way].used().any(|depot| focus.contains(&depot));
            let inside = touches(now);
            let alt = ranked.iter().take(8).find(|(way, _)| *way != now && (inside || touches(*way)));
            if let Some(&(_, excess)) = alt.filter(|alt| f64::from(alt.1) < gap * 1.5) {
                let key = (f64::from(excess) + knob("NOISE", 0.2) * gap)
                    * self.random.f64()
                    * if inside { 1.0 } else { knob("OUTSIDE", 3.0) };
                candidates.push((key, visit));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut depots = focus.clone();
        let mut free = Vec::new();
        const MOST_DEPOTS: usize = 12;
        for (_, visit) in candidates {
            let new: Vec<usize> = way_of(visit).used().filter(|depot| !depots.contains(depot)).collect();
            if free.len() < self.size as usize && depots.len() + new.len() <= MOST_DEPOTS {
                depots.extend(new);
                free.push(visit);
            }
        }
        if knob("ALL", 1.0) > 0.0 {
            for &visit in &free {
                for &(way, _) in guide.ranked[visit].iter().take(knob("ALL", 1.0) as usize * 4) {
                    for depot in instance.ways[way].used() {
                        if !depots.contains(&depot) && depots.len() < MOST_DEPOTS {
                            depots.push(depot);
                        }
                    }
                }
            }
        }
        free.sort_unstable();
        let first = focus[self.random.usize(..focus.len())];
        let _ = &guide.prices;
        (Neighbourhood::new(instance, current, depots, free), first, focus.len())
    }
}
