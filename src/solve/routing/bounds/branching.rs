//! Splits a node of the master's tree in two, on how often some set of sorties is flown.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::master::Master;
use super::simplex::{Programme, Solved};
use crate::measure::Pounds;
use crate::model::{Call, Itinerary};
use crate::solve::Effort;
use crate::solve::routing::solution::LoadedSortie;
use crate::solve::tree::{Costed, Expansion, Node};

/// A count this close to a whole number is whole.
const WHOLE: f64 = 1e-6;
/// Sets whose two children are solved before one is chosen: strong branching.
const COARSE_SETS_TRIED: usize = 4;
const FINE_SETS_TRIED: usize = 4;

/// How often each sortie is flown, by its index in the master.
type Counts = BTreeMap<usize, f64>;

/// A set of sorties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Set {
    /// The flights that leave or end at a stay, and those of them that come from an earlier one.
    At {
        stay: usize,
    },
    Arriving {
        stay: usize,
    },
    /// The moves of one vehicle type.
    Moving {
        vehicle: usize,
    },
    /// The flights that bring drums to a cache, or that haul one of a camp's loads.
    Filling {
        store: usize,
    },
    FillingBy {
        store: usize,
        vehicle: usize,
    },
    /// With room for at least so many drums or pounds.
    FillingWith {
        store: usize,
        units: u64,
    },
    Research,
    /// Both points, after Ryan and Foster. The two may be the same.
    Together(usize, usize),
    By {
        point: usize,
        vehicle: usize,
    },
    Only {
        sortie: usize,
    },
}

/// The choice of bases, and then whole stocking flights, are most of the gap to the linear bound.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Bases,
    FlightsToStore,
    KindsOfFlight,
    Points,
    OneSortie,
}

impl Set {
    /// The sets that hold a sortie, and are worth branching on.
    fn holding(master: &Master, sortie: usize) -> Vec<Self> {
        let vehicle = master.sorties[sortie].vehicle;
        let itinerary = &master.sorties[sortie].itinerary;
        let mut sets = vec![Self::Only { sortie }, Self::Research];
        if master.paths.arrives_at(vehicle).is_some() {
            sets.push(Self::Moving { vehicle });
        }
        if let Some((store, units)) = master.sorties[sortie].supply {
            sets.extend([
                Self::Filling { store },
                Self::FillingBy { store, vehicle },
                Self::FillingWith { store, units },
            ]);
        }
        for (point, next) in itinerary.points().zip(itinerary.points().cycle().skip(1)) {
            sets.extend([
                Self::Together(point.min(next), point.max(next)),
                Self::Together(point, point),
                Self::By { point, vehicle },
            ]);
        }
        sets
    }

    fn holds(self, master: &Master, index: usize) -> bool {
        let sortie = &master.sorties[index];
        let itinerary: &Itinerary = &sortie.itinerary;
        let calls_at = |point: usize| itinerary.calls.contains(&Call::Point(point));
        let brings = |store: usize| {
            sortie
                .supply
                .filter(|&(to, _)| to == store)
                .map(|(_, units)| units)
        };
        match self {
            Self::At { stay } => master.paths.stays_of(sortie.vehicle).contains(&stay),
            Self::Arriving { stay } => master.paths.arrives_at(sortie.vehicle) == Some(stay),
            Self::Moving { vehicle } => sortie.vehicle == vehicle,
            Self::Filling { store } => brings(store).is_some(),
            Self::FillingBy { store, vehicle } => {
                sortie.vehicle == vehicle && brings(store).is_some()
            }
            Self::FillingWith { store, units } => brings(store) >= Some(units),
            Self::Research => sortie.is_flown && sortie.supply.is_none(),
            Self::Together(one, other) => calls_at(one) && calls_at(other),
            Self::By { point, vehicle } => sortie.vehicle == vehicle && calls_at(point),
            Self::Only { sortie } => index == sortie,
        }
    }

    fn precedence(self) -> Precedence {
        match self {
            Self::At { .. } | Self::Arriving { .. } | Self::Moving { .. } => Precedence::Bases,
            Self::Filling { .. } => Precedence::FlightsToStore,
            Self::FillingBy { .. } | Self::FillingWith { .. } | Self::Research => {
                Precedence::KindsOfFlight
            }
            Self::Together(..) | Self::By { .. } => Precedence::Points,
            Self::Only { .. } => Precedence::OneSortie,
        }
    }

    fn is_coarse(self) -> bool {
        self.precedence() <= Precedence::KindsOfFlight
    }
}

/// A set, and how often its sorties are flown: not a whole number of times.
#[derive(Clone, Copy)]
struct Branch {
    set: Set,
    count: f64,
}

/// A whole solution of the master.
pub(crate) struct Selection {
    pub flights: Vec<LoadedSortie>,
    cost: f64,
}

impl Costed for Selection {
    fn cost(&self) -> f64 {
        self.cost
    }
}

impl Node for Programme {
    type Instance = Master;
    type Solution = Selection;

    fn bound(&self) -> f64 {
        self.objective
    }

    /// Takes the branch whose children lift the bound most, by the product of their gains.
    fn expand(self, master: &Master, cutoff: f64, effort: &mut Effort) -> Expansion<Self> {
        let mut counts = Counts::new();
        for (variable, value) in self.solution() {
            *counts.entry(variable.sortie as usize).or_default() += value;
        }
        let mut best: Option<(f64, Vec<Self>)> = None;
        for branch in branches(master, &counts) {
            let Some(children) = self.children(master, branch, cutoff, effort) else {
                return Expansion::Abandoned;
            };
            if children.len() < 2 {
                return Expansion::Children(children);
            }
            let score: f64 = children
                .iter()
                .map(|child| child.objective - self.objective + WHOLE)
                .product();
            if best.as_ref().is_none_or(|(highest, _)| score > *highest) {
                best = Some((score, children));
            }
        }
        match best {
            Some((_, children)) => Expansion::Children(children),
            None => Expansion::Plan(Selection {
                flights: self.flights(master, &counts),
                cost: self.objective,
            }),
        }
    }
}

impl Programme {
    /// The solved children that are under `cutoff`. `None` if one could not be finished.
    fn children(
        &self,
        master: &Master,
        branch: Branch,
        cutoff: f64,
        effort: &mut Effort,
    ) -> Option<Vec<Self>> {
        let [at_most, at_least] = match branch.set {
            // Either the aircraft does nothing there, or it comes there.
            Set::At { stay } => [(branch.set, 1.0, 0.0), (Set::Arriving { stay }, -1.0, -1.0)],
            set => [
                (set, 1.0, branch.count.floor()),
                (set, -1.0, -branch.count.ceil()),
            ],
        };
        let mut children = Vec::new();
        for (set, sign, limit) in [at_most, at_least] {
            let coefficient = |sortie: usize| sign * f64::from(set.holds(master, sortie));
            let mut child = self.with_row(coefficient, limit, cutoff, effort);
            match child.solve(cutoff, effort) {
                Solved::Optimal => children.push(child),
                Solved::CutOff => {}
                Solved::Unfinished => return None,
            }
        }
        Some(children)
    }

    /// Each copy of a sortie takes the same mix of its loadings.
    fn flights(&self, master: &Master, counts: &Counts) -> Vec<LoadedSortie> {
        let mut flights = Vec::new();
        for (&index, &count) in counts {
            let sortie = &master.sorties[index];
            let mut draws: BTreeMap<usize, Pounds> = BTreeMap::new();
            for (variable, value) in self
                .solution()
                .filter(|(variable, _)| variable.sortie as usize == index)
            {
                for &(cache, pounds) in &sortie.loadings[usize::from(variable.loading)] {
                    *draws.entry(cache).or_default() += Pounds::new(pounds.0 * value / count);
                }
            }
            let flight = LoadedSortie {
                sortie: Arc::clone(sortie),
                draws: draws.into_iter().collect(),
            };
            flights.extend(std::iter::repeat_n(flight, count.round() as usize));
        }
        flights
    }
}

fn fraction(count: f64) -> f64 {
    (count - count.round()).abs()
}

fn count_of(set: Set, master: &Master, counts: &Counts) -> f64 {
    counts
        .iter()
        .filter(|&(&sortie, _)| set.holds(master, sortie))
        .map(|(_, count)| count)
        .sum()
}

/// The stays that are used, though the aircraft does not wholly come there. The most used are first.
fn doubtful_stays(master: &Master, counts: &Counts) -> Vec<Branch> {
    let is_doubtful =
        |&stay: &usize| count_of(Set::Arriving { stay }, master, counts) < 1.0 - WHOLE;
    let branch = |stay| Branch {
        set: Set::At { stay },
        count: count_of(Set::At { stay }, master, counts),
    };
    let mut branches: Vec<Branch> = master
        .paths
        .open_stays()
        .filter(is_doubtful)
        .map(branch)
        .filter(|branch| branch.count > WHOLE)
        .collect();
    branches.sort_by(|a, b| b.count.total_cmp(&a.count));
    branches.truncate(COARSE_SETS_TRIED);
    branches
}

/// The sets that are flown furthest from a whole number of times. None if the counts make a plan.
fn branches(master: &Master, counts: &Counts) -> Vec<Branch> {
    let stays = doubtful_stays(master, counts);
    if !stays.is_empty() {
        return stays;
    }
    let fractional = counts.iter().filter(|&(_, &count)| fraction(count) > WHOLE);
    let mut sets: Vec<Set> = fractional
        .flat_map(|(&sortie, _)| Set::holding(master, sortie))
        .collect();
    sets.sort_unstable();
    sets.dedup();

    let counted = sets.into_iter().map(|set| Branch {
        set,
        count: count_of(set, master, counts),
    });
    let mut branches: Vec<Branch> = counted
        .filter(|branch| fraction(branch.count) > WHOLE)
        .collect();
    branches.sort_by(|a, b| {
        a.set
            .precedence()
            .cmp(&b.set.precedence())
            .then(fraction(b.count).total_cmp(&fraction(a.count)))
    });
    // Coarse sets with the same count most likely hold the same sorties.
    branches.dedup_by(|later, earlier| {
        later.set.is_coarse() && (later.count - earlier.count).abs() < WHOLE
    });

    let is_stocking_open = branches
        .first()
        .is_some_and(|first| first.set.precedence() <= Precedence::FlightsToStore);
    let (mut coarse, fine): (Vec<_>, Vec<_>) = branches
        .into_iter()
        .partition(|branch| branch.set.is_coarse());
    coarse.truncate(COARSE_SETS_TRIED);
    if !is_stocking_open {
        coarse.extend(fine.into_iter().take(FINE_SETS_TRIED));
    }
    coarse
}
