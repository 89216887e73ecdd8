//! Large-neighbourhood search: frees the visits around a few related depots and solves that part exactly.
//!
//! When no part improves, a kick makes one depot take a flight more or fewer, and the walk goes on from
//! there even if that costs a little. When kicks stop paying, it starts afresh, and in the end crosses
//! what it finds with the best plan known. It proves nothing; it only finds plans.

use fastrand::Rng;

use super::branching::Rule;
use super::guide::Guide;
use super::instance::{Instance, Solution};
use super::knob;
use super::neighbourhood::Neighbourhood;
use super::relaxation::Relaxation;
use super::simplex::Solved;
use super::tree::{Effort, LEAST_SAVING_LB, Tree};

pub(super) struct Walk {
    random: Rng,
    current: Solution,
    /// Where a kick that leads nowhere falls back to.
    anchor: Solution,
    /// The best since the last fresh start, and the best of all.
    peak: Solution,
    pub best: Solution,
    /// How many visits to free. It settles where most parts are solved to the end.
    size: f64,
    /// Parts tried since `current` changed, and since `peak` did.
    failures: u32,
    idle: u32,
}

/// What one part came to.
struct Attempt {
    found: Option<Solution>,
    is_finished: bool,
}

impl Walk {
    pub fn new(start: &Solution, seed: u64) -> Self {
        let [current, anchor, peak, best] = [(); 4].map(|()| start.clone());
        Self {
            random: Rng::with_seed(seed),
            current,
            anchor,
            peak,
            best,
            size: knob("SIZE", 15.0),
            failures: 0,
            idle: 0,
        }
    }

    /// `champion` is the best plan that any search has found.
    pub fn advance(&mut self, instance: &Instance, guide: &Guide, champion: &Solution, effort: &mut Effort, work: u64) {
        while effort.is_under(work) {
            self.idle += 1;
            let found = if f64::from(self.idle) > knob("IDLE", 100.0) {
                self.start_afresh(instance, guide, champion, effort)
            } else if f64::from(self.failures) >= knob("PATIENCE", 10.0) {
                self.kick(instance, guide, effort)
            } else {
                self.descend(instance, guide, effort)
            };
            let Some(found) = found else { continue };
            if found.fuel < self.peak.fuel - knob("TELL", 0.02) * guide.gap(&self.peak) {
                self.idle = 0;
            }
            for record in [&mut self.peak, &mut self.best] {
                if found.fuel < record.fuel - LEAST_SAVING_LB {
                    record.clone_from(&found);
                }
            }
            (self.current, self.failures) = (found, 0);
        }
    }

    fn descend(&mut self, instance: &Instance, guide: &Guide, effort: &mut Effort) -> Option<Solution> {
        let (part, root) = self.choose_part(instance, guide);
        let attempt = attempt(instance, &self.current, &part, root, 0.0, effort);
        let change = if attempt.is_finished { 1.01 } else { 1.0 - knob("SHRINK", 0.03) };
        self.size = (self.size * change).clamp(4.0, instance.visits.len().max(4) as f64);
        self.failures += 1;
        attempt.found
    }

    fn kick(&mut self, instance: &Instance, guide: &Guide, effort: &mut Effort) -> Option<Solution> {
        let gap = guide.gap(&self.peak);
        // As in annealing, a slightly worse place is sometimes kept.
        let tolerance = -knob("TEMP", 0.05) * gap * self.random.f64().ln();
        if self.current.fuel < (self.anchor.fuel + tolerance).min(self.peak.fuel + knob("LEASH", 0.5) * gap) {
            self.anchor.clone_from(&self.current);
        } else {
            self.current.clone_from(&self.anchor);
        }
        let (part, mut root) = self.choose_part(instance, guide);
        let (row, depot) = (&mut root.rows[0], part.depots[0]);
        let flights = instance.depots[depot].flights(self.current.loads[depot]);
        let step = f64::from(self.random.u8(1..=knob("STEP", 3.0) as u8));
match row.depot.per_flight > 0.0 {
            false => self.failures = 0,
            true if flights > 0.0 && self.random.bool() => row.most = (flights - step).max(0.0),
            true => row.fewest = flights + step,
        }
        attempt(instance, &self.current, &part, root, knob("KICK", 1.0) * gap, effort).found
    }

    /// Crosses the peak with `champion`, and goes on from the child if it beats both. Otherwise from
    /// the plan that some jostled prices suggest.
    fn start_afresh(
        &mut self,
        instance: &Instance,
        guide: &Guide,
        champion: &Solution,
        effort: &mut Effort,
    ) -> Option<Solution> {
        let (better, worse) =
            if self.peak.fuel < champion.fuel { (&self.peak, champion) } else { (champion, &self.peak) };
        let mut child = None;
        for _ in 0..knob("CROSS", 3.0) as usize {
            let part =
                guide.between(instance, better, worse, (self.size * knob("WIDE", 1.5)) as usize, &mut self.random);
            child =
                child.or_else(|| attempt(instance, better, &part, Relaxation::root(&part.instance), 0.0, effort).found);
        }
        let start = child.unwrap_or_else(|| {
            let spread = knob("JOSTLE", 0.2) * self.random.f64();
let jostled = |depot: &super::instance::Depot| {
                depot.price() * (1.0 + spread * (self.random.f64() - 0.5))
            };
            let fresh = instance.cheapest_at(&instance.depots.iter().map(jostled).collect::<Vec<f64>>());
            if fresh.fuel.is_finite() && guide.gap(&fresh) < knob("FAR", 50.0) * guide.gap(better) {
                fresh
            } else {
                better.clone()
            }
        });
        (self.anchor, self.peak, self.idle) = (start.clone(), start.clone(), 0);
        Some(start)
    }

    /// Only the depots in focus may change their number of flights, which keeps the part's tree small.
    fn choose_part(&mut self, instance: &Instance, guide: &Guide) -> (Neighbourhood, Relaxation) {
        let wanted = self.random.usize(2..=knob("FOCUS", 4.0) as usize);
        let mut focus = guide.related_depots(instance, &self.current, wanted, &mut self.random);
        self.random.shuffle(&mut focus);
        let part = guide.around(instance, &self.current, &focus, self.size as usize, &mut self.random);
        let mut root = Relaxation::root(&part.instance);
        for (row, &depot) in root.rows.iter_mut().zip(&part.depots).skip(focus.len()) {
            if row.depot.per_flight > 0.0 {
                row.most = instance.depots[depot].flights(self.current.loads[depot]);
                row.fewest = row.most;
            }
        }
        (part, root)
    }
}

/// Searches a part of `plan` for one that burns under `slack` pounds more.
fn attempt(
    instance: &Instance,
    plan: &Solution,
    part: &Neighbourhood,
    mut root: Relaxation,
    slack: f64,
    effort: &mut Effort,
) -> Attempt {
    /// The work of setting a part up, for each visit of the whole and each way of the part.
    const SETTING_UP: usize = 20;
    effort.spend(SETTING_UP * (instance.visits.len() + part.instance.ways.len() + 50));
    root.rule = if ((effort.work % 97) as f64) < 97.0 * knob("WRULE", 0.5) { Rule::Mixed } else { Rule::FlightsFirst };
    let cutoff = plan.fuel - part.held_fuel - LEAST_SAVING_LB + slack;
    if root.solve(cutoff, effort) != Solved::Optimal {
        return Attempt { found: None, is_finished: true };
    }
    let mut tree = Tree::new(root, cutoff);
    tree.explore(&part.instance, effort, effort.work + knob("WORK", 3e5) as u64);
    Attempt { is_finished: tree.is_finished(), found: tree.found.map(|found| part.merged(instance, plan, &found)) }
}
