//! The problem and its answer, in exact units.

use crate::flight::{Route, Supply};
use crate::units::{Margin, Mass};

/// A plan is `optimal` when nothing can be more than this many pounds cheaper.
pub(crate) const PROOF_TOLERANCE_LB: f64 = 1.0;

/// The percentage of a plan's `fuel` that lies above its lower `bound`.
pub(crate) fn gap_percent(fuel: Mass, bound: Mass) -> f64 {
    (fuel - bound).pounds().max(0.0) / fuel.pounds().max(1.0) * 100.0
}

/// The places to refuel, indexed as routes' stops are.
#[derive(Clone, Debug)]
pub(crate) struct Depots {
    pub supplies: Vec<Supply>,
    pub drum_fuel: Mass,
    pub margin: Margin,
}

impl Depots {
    /// Stocking flights for `draw` at a depot, or `None` if it cannot supply that much.
    pub(super) fn flights(&self, depot: usize, draw: Mass) -> Option<u64> {
        let Supply::Drums { stock, per_flight, .. } = self.supplies[depot] else { return Some(0) };
        match self.margin.added_to(draw).count_to_cover(self.drum_fuel).saturating_sub(stock) {
            0 => Some(0),
            to_fly => (per_flight > 0).then(|| to_fly.div_ceil(per_flight)),
        }
    }

    /// The fuel that those flights burn.
    pub(super) fn stocking_fuel(&self, depot: usize, draw: Mass) -> Option<Mass> {
        self.flights(depot, draw).map(|flights| self.supplies[depot].trip() * flights)
    }

    /// The most that can be drawn after `flights`. A station has no limit.
    pub(super) fn capacity(&self, depot: usize, flights: u64) -> Option<Mass> {
        let Supply::Drums { stock, per_flight, .. } = self.supplies[depot] else { return None };
        Some(self.margin.taken_from(self.drum_fuel * stock.saturating_add(per_flight.saturating_mul(flights))))
    }

    /// `draw` and its margin as a fraction of drums.
    pub(super) fn drums(&self, draw: Mass) -> f64 {
        draw.pounds() * (1.0 + self.margin.percent() / 100.0) / self.drum_fuel.pounds()
    }

    pub(super) fn draws(&self, picks: &[Pick]) -> Vec<Mass> {
        let mut draws = vec![Mass::ZERO; self.supplies.len()];
        for (depot, draw) in picks.iter().flat_map(|pick| pick.route.draws(pick.outbound_draw)) {
            draws[depot] += draw;
        }
        draws
    }
}

/// The visits to one research point, and the routes open to them.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub visits: u32,
    /// Those that the paper's heuristics choose from.
    pub(super) one_cache: Vec<Route>,
    /// Those that a best plan may need.
    pub(super) shortlist: Vec<Route>,
    pub(super) coverage: Coverage,
}

/// How much of the model a shortlist stands for, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Coverage {
    /// Some best plan uses only routes on it.
    Whole,
    /// There were too many to keep. It has those that are cheapest with their fuel priced in.
    Cheapest,
    /// Time ran out before all were listed.
    Partial,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub depots: Depots,
    pub demands: Vec<Demand>,
}

/// One visit that is served.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick {
    pub demand: usize,
    pub route: Route,
    pub outbound_draw: Mass,
}

impl Pick {
    /// Takes fuel as early as it can.
    pub(super) fn new(demand: usize, route: Route) -> Self {
        Self { demand, route, outbound_draw: route.outbound_draw.1 }
    }
}

/// How good a plan is. The lesser is better: most visits first, then least fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub unserved: u64,
    pub fuel: Mass,
}

impl Rank {
    /// Whether it serves more visits than `other`, or as many for over 1 lb less.
    pub fn is_clearly_before(self, other: Self) -> bool {
        Self { fuel: self.fuel + Mass::from_pounds(PROOF_TOLERANCE_LB), ..self } < other
    }

    /// Whether `bound`, which no plan ranks before, leaves no room for a clearly better plan.
    pub fn is_proven_by(self, bound: Self) -> bool {
        !bound.is_clearly_before(self)
    }
}

/// What a method found, and what it proved.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub picks: Vec<Pick>,
    pub rank: Rank,
    /// No plan ranks before this.
    pub bound: Option<Rank>,
}

impl Outcome {
    /// No plan that serves as many visits burns less than this.
    pub fn lower_bound(&self) -> Option<Mass> {
        self.bound.filter(|bound| bound.unserved == self.rank.unserved).map(|bound| bound.fuel.min(self.rank.fuel))
    }

    pub fn is_proven(&self) -> bool {
        self.bound.is_some_and(|bound| self.rank.is_proven_by(bound))
    }
}

impl Problem {
    pub(super) fn visits(&self) -> u64 {
        self.demands.iter().map(|demand| u64::from(demand.visits)).sum()
    }

    pub fn coverage(&self) -> Coverage {
        self.demands.iter().map(|demand| demand.coverage).max().unwrap_or(Coverage::Whole)
    }

    /// `None` if the picks draw more than a cache can ever hold.
    pub(super) fn rank(&self, picks: &[Pick]) -> Option<Rank> {
        let draws = self.depots.draws(picks).into_iter().enumerate();
        let stocking: Option<Mass> = draws.map(|(depot, draw)| self.depots.stocking_fuel(depot, draw)).sum();
        let fuel = stocking? + picks.iter().map(|pick| pick.route.fuel).sum();
        Some(Rank { unserved: self.visits() - picks.len() as u64, fuel })
    }

    /// Picks with no claim made for them. Any that overdraw a cache give way to the empty plan.
    pub(super) fn unproven(&self, picks: Vec<Pick>) -> Outcome {
        match self.rank(&picks) {
            Some(rank) => Outcome { picks, rank, bound: None },
            None => {
                Outcome { picks: Vec::new(), rank: Rank { unserved: self.visits(), fuel: Mass::ZERO }, bound: None }
            }
        }
    }

    /// A bound that needs no search.
    ///
    /// Sound because a cache's stocking flights burn at least its draw beyond stock at the price of a
    /// full flight. A plan that leaves out a visit that has a route ranks after it, whatever it burns.
    pub fn price_bound(&self) -> Option<Rank> {
        let (mut unserved, mut routes, mut priced) = (0, 0.0, -self.depots.stock_value());
        for demand in &self.demands {
            let least = |cost: &dyn Fn(&Route) -> f64| {
                f64::from(demand.visits) * demand.shortlist.iter().map(cost).fold(f64::INFINITY, f64::min)
            };
            if demand.shortlist.is_empty() {
                unserved += u64::from(demand.visits);
            } else {
                routes += least(&|route| route.fuel.pounds());
                priced += least(&|route| self.depots.priced(route));
            }
        }
        (self.coverage() != Coverage::Partial).then(|| Rank { unserved, fuel: Mass::at_most(priced.max(routes)) })
    }
}
