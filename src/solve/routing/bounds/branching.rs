//! Splits a node of the master's tree in two, on how often some set of sorties is flown.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::master::Master;
use super::simplex::{Programme, Solved};
use crate::flight::routing::{Draws, Sortie};
use crate::model::Call;
use crate::solve::Effort;
use crate::solve::routing::season::Flown;
use crate::solve::tree::{Costed, Expansion, Node};

const WHOLE: f64 = 1e-6;
/// Sets whose two children are solved before one is chosen: strong branching.
const TRIED_STOCKING: usize = 4;
const TRIED_RESEARCH: usize = 4;

/// A set of sorties. Whole stocking flights are most of the gap to the linear bound, so those come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Set {
    Stocking(usize),
    StockingBy {
        cache: usize,
        aircraft: usize,
    },
    StockingWith {
        cache: usize,
        drums: u64,
    },
    Research,
    /// Both points, after Ryan and Foster. The two may be the same.
    Together(usize, usize),
    By {
        point: usize,
        aircraft: usize,
    },
    Only(usize),
}

impl Set {
    fn holds(self, index: usize, sortie: &Sortie) -> bool {
        let itinerary = &sortie.itinerary;
        let calls_at = |point: usize| itinerary.calls.contains(&Call::Point(point));
        match self {
            Self::Stocking(cache) => itinerary.delivery().is_some_and(|it| it.0 == cache),
            Self::StockingBy { cache, aircraft } => {
                itinerary.aircraft == aircraft && Self::Stocking(cache).holds(index, sortie)
            }
            Self::StockingWith { cache, drums } => {
                itinerary.delivery().is_some_and(|it| it.0 == cache && it.1 >= drums)
            }
            Self::Research => itinerary.delivery().is_none(),
            Self::Together(one, other) => calls_at(one) && calls_at(other),
            Self::By { point, aircraft } => itinerary.aircraft == aircraft && calls_at(point),
            Self::Only(only) => index == only,
        }
    }

    fn stage(self) -> u8 {
        match self {
            Self::Stocking(_) => 0,
            Self::StockingBy { .. } | Self::StockingWith { .. } | Self::Research => 1,
            Self::Together(..) | Self::By { .. } => 2,
            Self::Only(_) => 3,
        }
    }
}

/// A whole solution of the master.
pub(crate) struct Selection {
    pub flights: Vec<Flown>,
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

    fn expand(self, master: &Master, cutoff: f64, effort: &mut Effort) -> Expansion<Self> {
        let mut counts: BTreeMap<usize, f64> = BTreeMap::new();
        self.solution().for_each(|((sortie, _), value)| *counts.entry(sortie).or_default() += value);
        let mut best: Option<(f64, Vec<Self>)> = None;
        for (set, count) in candidates(master, &counts) {
            let (mut children, mut score) = (Vec::new(), 1.0);
            for (sign, limit) in [(1.0, count.floor()), (-1.0, -count.ceil())] {
                let coefficient = |index: usize| sign * f64::from(set.holds(index, &master.sorties[index]));
                let mut child = self.with_row(coefficient, limit, cutoff, effort);
                match child.solve(cutoff, effort) {
                    Solved::Optimal => {
                        score *= child.objective - self.objective + WHOLE;
                        children.push(child);
                    }
                    Solved::CutOff => {}
                    Solved::Unfinished => return Expansion::Abandoned,
                }
            }
            if children.len() < 2 {
                return Expansion::Children(children);
            }
            if best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, children));
            }
        }
        match best {
            Some((_, children)) => Expansion::Children(children),
            None => Expansion::Plan(Selection { flights: flights(&self, master, &counts), cost: self.objective }),
        }
    }
}

/// The sets that are flown furthest from a whole number of times. None if every sortie is.
fn candidates(master: &Master, counts: &BTreeMap<usize, f64>) -> Vec<(Set, f64)> {
    let off = |count: f64| (count - count.round()).abs();
    if counts.values().all(|&count| off(count) <= WHOLE) {
        return Vec::new();
    }
    let mut sets = Vec::new();
    for (&index, _) in counts.iter().filter(|&(_, &count)| off(count) > WHOLE) {
        let itinerary = &master.sorties[index].itinerary;
        let (aircraft, points) = (itinerary.aircraft, itinerary.points());
        sets.extend([Set::Only(index), Set::Research]);
        if let Some((cache, drums)) = itinerary.delivery() {
            sets.extend([
                Set::Stocking(cache),
                Set::StockingBy { cache, aircraft },
                Set::StockingWith { cache, drums },
            ]);
        }
        let pairs = points
            .clone()
            .zip(points.clone().skip(1).chain(points.clone()))
            .map(|(a, b)| Set::Together(a.min(b), a.max(b)));
        sets.extend(pairs.chain(points.flat_map(|point| [Set::Together(point, point), Set::By { point, aircraft }])));
    }
    sets.sort_unstable();
    sets.dedup();
    let count = |set: Set| {
        (
            set,
            counts.iter().filter(|&(&index, _)| set.holds(index, &master.sorties[index])).map(|(_, count)| count).sum(),
        )
    };
    let mut sets: Vec<(Set, f64)> = sets.into_iter().map(count).filter(|&(_, count)| off(count) > WHOLE).collect();
    sets.sort_by(|a, b| a.0.stage().cmp(&b.0.stage()).then(off(b.1).total_cmp(&off(a.1))));
    sets.dedup_by(|a, b| a.0.stage() < 2 && (a.1 - b.1).abs() < WHOLE);
    let (coarse, fine): (Vec<_>, Vec<_>) = sets.into_iter().partition(|(set, _)| set.stage() < 2);
    let tried = if coarse.first().is_some_and(|(set, _)| set.stage() == 0) { 0 } else { TRIED_RESEARCH };
    coarse.into_iter().take(TRIED_STOCKING).chain(fine.into_iter().take(tried)).collect()
}

/// Each copy of a sortie takes the same mix of its loadings.
fn flights(programme: &Programme, master: &Master, counts: &BTreeMap<usize, f64>) -> Vec<Flown> {
    let copies = |(&index, &count): (&usize, &f64)| {
        let (sortie, mut mix) = (&master.sorties[index], BTreeMap::new());
        for ((_, loading), value) in programme.solution().filter(|((sortie, _), _)| *sortie == index) {
            sortie.loadings[loading]
                .iter()
                .for_each(|&(cache, pounds)| *mix.entry(cache).or_default() += pounds * value / count);
        }
        std::iter::repeat_n(Flown { sortie: Arc::clone(sortie), draws: Draws::from_iter(mix) }, count.round() as usize)
    };
    counts.iter().flat_map(copies).collect()
}
