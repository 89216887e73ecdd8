//! The problem and its answer, in exact units.

use super::{Outcome, Rank};
use crate::flight::{Route, Supply};
use crate::measure::Cost;
use crate::units::{Margin, Mass};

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
        let Supply::Drums {
            stock, per_flight, ..
        } = self.supplies[depot]
        else {
            return Some(0);
        };
        match self
            .margin
            .added_to(draw)
            .count_to_cover(self.drum_fuel)
            .saturating_sub(stock)
        {
            0 => Some(0),
            to_fly => (per_flight > 0).then(|| to_fly.div_ceil(per_flight)),
        }
    }

    /// The fuel that those flights burn.
    pub(super) fn stocking_fuel(&self, depot: usize, draw: Mass) -> Option<Mass> {
        self.flights(depot, draw)
            .map(|flights| self.supplies[depot].trip() * flights)
    }

    /// `draw` and its margin as a fraction of drums.
    pub(super) fn drums(&self, draw: Mass) -> f64 {
        draw.pounds() * (1.0 + self.margin.percent() / 100.0) / self.drum_fuel.pounds()
    }

    /// For each depot, where each flight takes its fuel as early as it can.
    fn draws(&self, picks: &[Pick]) -> Vec<Mass> {
        let mut draws = vec![Mass::ZERO; self.supplies.len()];
        for (depot, draw) in picks
            .iter()
            .flat_map(|pick| pick.route.draws(pick.route.outbound_draw.1))
        {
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
}

/// A plan. Some split of each two-cache draw fits its stocking, and the evaluator finds that split.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment {
    pub picks: Vec<Pick>,
    /// Full stocking flights to each depot.
    pub stocking_flights: Vec<u64>,
}

impl Problem {
    pub(super) fn visits(&self) -> u64 {
        self.demands
            .iter()
            .map(|demand| u64::from(demand.visits))
            .sum()
    }

    pub fn coverage(&self) -> Coverage {
        self.demands
            .iter()
            .map(|demand| demand.coverage)
            .max()
            .unwrap_or(Coverage::Whole)
    }

    /// With no claim made for it.
    pub(super) fn outcome(&self, plan: Assignment) -> Outcome {
        let stocking = self
            .depots
            .supplies
            .iter()
            .zip(&plan.stocking_flights)
            .map(|(supply, &flights)| supply.trip() * flights);
        let fuel: Mass = stocking
            .chain(plan.picks.iter().map(|pick| pick.route.fuel))
            .sum();
        let rank = Rank {
            by_priority: 0,
            unserved: self.visits() - plan.picks.len() as u64,
            cost: Cost::of_burning(fuel),
        };
        Outcome {
            best: plan,
            rank,
            bound: None,
            earlier: Vec::new(),
            yardsticks: Default::default(),
        }
    }

    /// Picks with the stocking that they need. Any that overdraw a cache give way to the empty plan.
    pub(super) fn unproven(&self, picks: Vec<Pick>) -> Outcome {
        let draws = self.depots.draws(&picks).into_iter().enumerate();
        let flights: Option<Vec<u64>> = draws
            .map(|(depot, draw)| self.depots.flights(depot, draw))
            .collect();
        self.outcome(
            flights
                .map(|stocking_flights| Assignment {
                    picks,
                    stocking_flights,
                })
                .unwrap_or_default(),
        )
    }

    /// A bound that needs no search.
    ///
    /// Sound because a cache's stocking flights burn at least its draw beyond stock at the price of a
    /// full flight. A plan that leaves out a visit that has a route ranks after it, whatever it burns.
    pub fn price_bound(&self) -> Option<Rank> {
        let mut unserved = 0;
        let mut routes = 0.0;
        let mut priced = -self.depots.stock_value();
        for demand in &self.demands {
            let least = |cost: &dyn Fn(&Route) -> f64| {
                f64::from(demand.visits)
                    * demand
                        .shortlist
                        .iter()
                        .map(cost)
                        .fold(f64::INFINITY, f64::min)
            };
            if demand.shortlist.is_empty() {
                unserved += u64::from(demand.visits);
            } else {
                routes += least(&|route| route.fuel.pounds());
                priced += least(&|route| self.depots.priced(route));
            }
        }
        (self.coverage() != Coverage::Partial).then(|| Rank {
            by_priority: 0,
            unserved,
            cost: Cost::of_burning(Mass::at_most(priced.max(routes))),
        })
    }
}
