//! Splits a node of the linear search in two: on a depot's stocking flights, or on a visit.

use super::relaxation::{Relaxation, Rule, Variable};
use super::simplex::Solved;
use crate::solve::Effort;
use crate::solve::assignment::instance::{Instance, Solution, WHOLE};
use crate::solve::tree::{Expansion, Node};

/// Keeps a branch that lifts only one side's bound from scoring nothing.
const LEAST_GAIN_LB: f64 = 1.0;
const ROUNDING_LB: f64 = 0.5;
/// Trying more than this at one node would take longer than a round.
const MOST_CANDIDATES: usize = 32;
/// A subtree is taken to shrink by e to this power as its bound rises through the whole gap.
const STEEPNESS: f64 = 10.0;
/// As a share of the gap. Fixing flights pays later, by more than it shows at once.
const FLIGHTS_BONUS: f64 = 0.02;
const STEPS_TO_TIGHTEN_A_COLUMN: usize = 4;

impl Rule {
    /// Higher is better. `gains` are the rises in the two children's bounds.
    fn score(self, branch: Branch, gains: [f64; 2], gap: f64) -> f64 {
        let [low, high] = gains.map(|gain| gain + LEAST_GAIN_LB);
        let bonus = if matches!(branch, Branch::Flights { .. }) {
            FLIGHTS_BONUS
        } else {
            0.0
        };
        match self {
            Self::FlightsFirst => low * high,
            Self::Mixed => -[low, high]
                .iter()
                .map(|gain| (-(gain / gap + bonus) * STEEPNESS).exp())
                .sum::<f64>(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Branch {
    /// At most this many flights, or more.
    Flights { depot: usize, at_most: f64 },
    /// A visit takes a way of this kind, or does not.
    Visit { group: usize, kind: Kind },
}

/// The child with fewer flights or without that kind of way, and the other.
#[derive(Clone, Copy)]
enum Side {
    Down,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Using(usize),
    /// For two ways through the same depots.
    Exactly(u32),
}

impl Kind {
    fn holds(self, instance: &Instance, way: u32) -> bool {
        match self {
            Self::Using(depot) => instance.ways[way as usize].used().any(|used| used == depot),
            Self::Exactly(wanted) => way == wanted,
        }
    }
}

impl Node for Relaxation {
    type Instance = Instance;
    type Solution = Solution;

    fn bound(&self) -> f64 {
        self.bound
    }

    /// Solves both children of every candidate, and takes the pair that lifts the bound most.
    fn expand(mut self, instance: &Instance, cutoff: f64, effort: &mut Effort) -> Expansion<Self> {
        self.tighten(cutoff);
        effort.spend(STEPS_TO_TIGHTEN_A_COLUMN * self.columns.len());
        let mut best: Option<(f64, [Self; 2])> = None;
        for branch in self.branches(instance) {
            let mut solved = |side: Side| {
                let mut child = self.child(instance, branch, side);
                (child.solve(cutoff, effort), child)
            };
            let children = match [solved(Side::Down), solved(Side::Up)] {
                [(Solved::Unfinished, _), _] | [_, (Solved::Unfinished, _)] => {
                    return Expansion::Abandoned;
                }
                [(Solved::Optimal, low), (Solved::Optimal, high)] => [low, high],
                [(Solved::Optimal, only), _] | [_, (Solved::Optimal, only)] => {
                    return Expansion::Children(vec![only]);
                }
                _ => return Expansion::Children(Vec::new()),
            };
            let score = self.rule.score(
                branch,
                children.each_ref().map(|child| child.bound - self.bound),
                cutoff - self.bound,
            );
            if best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, children));
            }
        }
        match best {
            Some((_, children)) => Expansion::Children(children.into()),
            // Rounding can make a plan need one more flight than its bound allowed for.
            None => {
                let plan = instance.solution(self.rounded());
                if plan.fuel <= self.bound + ROUNDING_LB {
                    Expansion::Plan(plan)
                } else {
                    Expansion::Abandoned
                }
            }
        }
    }
}

impl Relaxation {
    fn branches(&self, instance: &Instance) -> Vec<Branch> {
        let mut branches = Vec::new();
        for (&variable, &value) in self.basis.iter().zip(&self.values) {
            if let Variable::Flights(depot) = variable
                && (value - value.round()).abs() > WHOLE
            {
                branches.push(Branch::Flights {
                    depot: depot as usize,
                    at_most: value.floor(),
                });
            }
        }
        if !branches.is_empty() && self.rule == Rule::FlightsFirst {
            return branches;
        }
        for (group, _, _) in self.basic_columns() {
            let taken = self
                .mix(group)
                .filter(|&(column, value)| value > WHOLE && !self.banned[column]);
            let ways = taken.map(|(column, _)| self.columns[column].way);
            let (Some(one), Some(other)) = (ways.clone().min(), ways.max()) else {
                continue;
            };
            let used = [one, other]
                .into_iter()
                .flat_map(|way| instance.ways[way as usize].used())
                .map(Kind::Using);
            let parts_them = |kind: &Kind| kind.holds(instance, one) != kind.holds(instance, other);
            let mut kinds: Vec<Kind> = used
                .filter(parts_them)
                .take(if self.rule == Rule::Mixed { 2 } else { 1 })
                .collect();
            kinds.extend(
                Some(Kind::Exactly(one)).filter(|kind| kinds.is_empty() && parts_them(kind)),
            );
            for branch in kinds.into_iter().map(|kind| Branch::Visit { group, kind }) {
                if !branches.contains(&branch) {
                    branches.push(branch);
                }
            }
        }
        branches.truncate(MOST_CANDIDATES);
        branches
    }

    fn child(&self, instance: &Instance, branch: Branch, side: Side) -> Self {
        let mut child = self.clone();
        match (branch, side) {
            (Branch::Flights { depot, at_most }, Side::Down) => child.rows[depot].most = at_most,
            (Branch::Flights { depot, at_most }, Side::Up) => {
                child.rows[depot].fewest = at_most + 1.0
            }
            (Branch::Visit { group, kind }, Side::Up) => {
                child.ban(group, |way| !kind.holds(instance, way))
            }
            // A plan in which a twin takes such a way has a mirror image on the other side.
            (Branch::Visit { group, kind }, Side::Down) => {
                for twin in self.twins(instance, group) {
                    child.ban(twin, |way| kind.holds(instance, way));
                }
            }
        }
        child
    }

    /// This visit, and the others to the same point that have the same ways left and no basic column.
    fn twins(&self, instance: &Instance, group: usize) -> impl Iterator<Item = usize> {
        let point = |group: usize| instance.visits[self.groups[group].visit as usize].start;
        let open = |group: usize| {
            self.groups[group]
                .columns()
                .filter(|&column| !self.banned[column])
                .map(|column| self.columns[column].way)
        };
        let before = (0..group)
            .rev()
            .take_while(move |&other| point(other) == point(group));
        let after =
            (group + 1..self.groups.len()).take_while(move |&other| point(other) == point(group));
        let is_twin =
            move |&other: &usize| self.mix(other).count() == 1 && open(other).eq(open(group));
        before.chain(after).filter(is_twin).chain([group])
    }

    /// Rules out some of a visit's ways, leaving at least one that has no reduced cost.
    fn ban(&mut self, group: usize, is_out: impl Fn(u32) -> bool) {
        let columns = self.groups[group].columns();
        for column in columns.clone() {
            self.banned[column] |= is_out(self.columns[column].way);
        }
        let old_key = self.groups[group].key as usize;
        if !self.banned[old_key] {
            return;
        }
        let may_be_key = |variable: &Variable| match *variable {
            Variable::Column { group: its, column } => {
                its as usize == group && !self.banned[column as usize]
            }
            _ => false,
        };
        if let Some(position) = self.basis.iter().position(may_be_key) {
            self.swap_key(position);
            return;
        }
        // A twin has no basic column, but it has a copy of the one that the first visit keeps.
        let cost = |column: usize| self.columns[column].cost(&self.prices);
        let Some(key) = columns
            .filter(|&column| !self.banned[column])
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        else {
            return;
        };
        self.set_key(group, key);
    }
}
