//! The problem as the search sees it: fuel in pounds and draws in drums, as floating point.

use std::ops::Range;

/// A count this close to a whole number is whole.
pub(crate) const WHOLE: f64 = 1e-8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Depot {
    /// Pounds burned by one stocking flight.
    pub trip: f64,
    /// Drums on one. Zero where none can be flown.
    pub per_flight: f64,
    /// Drums on hand, less what visits outside the instance draw: it may be negative.
    pub stock: f64,
}

impl Depot {
    /// Stocking flights for `load` drums: infinite if it cannot supply them.
    pub fn flights(&self, load: f64) -> f64 {
        let short = load - self.stock - 10.0 * WHOLE;
        if short <= 0.0 {
            0.0
        } else {
            (short / self.per_flight).ceil()
        }
    }

    /// Pounds burned for each drum on a full flight.
    pub fn price(&self) -> f64 {
        if self.per_flight > 0.0 {
            self.trip / self.per_flight
        } else {
            0.0
        }
    }
}

/// One way to make a visit. A way with fewer than two depots names one twice, and draws nothing extra.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Way {
    pub fuel: f64,
    pub depots: [usize; 2],
    /// Drums that each depot must give.
    pub least: [f64; 2],
    /// Further drums, to divide between the two at will.
    pub shared: f64,
}

impl Way {
    pub fn at(depot: usize, fuel: f64, draw: f64) -> Self {
        Self {
            fuel,
            depots: [depot; 2],
            least: [draw, 0.0],
            shared: 0.0,
        }
    }

    /// What each depot gives when the first takes `share` of the shared drums.
    pub fn draws(&self, share: f64) -> [f64; 2] {
        [
            self.least[0] + share * self.shared,
            self.least[1] + (1.0 - share) * self.shared,
        ]
    }

    /// The depots that it may draw from.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        (0..2)
            .filter(|&end| self.least[end] + self.shared > 0.0)
            .map(|end| self.depots[end])
    }

    /// Its fuel with its draw at `prices`, and the share that makes that least.
    pub fn priced(&self, prices: &[f64]) -> (f64, f64) {
        let [first, second] = self.depots.map(|depot| prices[depot]);
        let share = if first <= second { 1.0 } else { 0.0 };
        let draws = self.draws(share);
        (self.fuel + first * draws[0] + second * draws[1], share)
    }
}

/// There is always at least one depot, and each visit has at least one way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    pub depots: Vec<Depot>,
    pub ways: Vec<Way>,
    /// Each visit's ways. Visits with the same range are interchangeable, and stand side by side.
    pub visits: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Choice {
    pub way: usize,
    /// How much of the way's shared draw its first depot gives, from 0 to 1.
    pub share: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// One for each visit.
    pub choices: Vec<Choice>,
    /// Drums drawn at each depot.
    pub loads: Vec<f64>,
    /// Infinite if a depot is overdrawn.
    pub fuel: f64,
}

impl Instance {
    /// Adds `count` interchangeable visits.
    pub fn add_visits(&mut self, count: usize, ways: impl IntoIterator<Item = Way>) {
        let first = self.ways.len();
        self.ways.extend(ways);
        self.visits
            .extend(std::iter::repeat_n(first..self.ways.len(), count));
    }

    /// Drums drawn at each depot.
    pub fn loads(&self, choices: &[Choice]) -> Vec<f64> {
        let mut loads = vec![0.0; self.depots.len()];
        for choice in choices {
            let way = &self.ways[choice.way];
            for (depot, draw) in way.depots.into_iter().zip(way.draws(choice.share)) {
                loads[depot] += draw;
            }
        }
        loads
    }

    /// Totals `choices` from scratch, so that no drift in a bound can reach a plan.
    pub fn solution(&self, choices: Vec<Choice>) -> Solution {
        let loads = self.loads(&choices);
        let mut fuel: f64 = choices
            .iter()
            .map(|choice| self.ways[choice.way].fuel)
            .sum();
        for (depot, &load) in self.depots.iter().zip(&loads) {
            let flights = depot.flights(load);
            fuel += if flights.is_finite() {
                depot.trip * flights
            } else {
                flights
            };
        }
        Solution {
            choices,
            loads,
            fuel,
        }
    }

    /// Every visit by its cheapest way at `prices`.
    pub fn cheapest_at(&self, prices: &[f64]) -> Solution {
        let cheapest = |ways: &Range<usize>| {
            let cost = |way: usize| self.ways[way].priced(prices);
            let way = ways
                .clone()
                .min_by(|&a, &b| cost(a).0.total_cmp(&cost(b).0))
                .unwrap_or(ways.start);
            Choice {
                way,
                share: cost(way).1,
            }
        };
        self.solution(self.visits.iter().map(cheapest).collect())
    }
}

impl crate::solve::tree::Costed for Solution {
    fn cost(&self) -> f64 {
        self.fuel
    }
}
