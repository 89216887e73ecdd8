//! The fuel that could be on board, cheapest first. Only what is burned is ever paid for, so one pass
//! over a flight finds its cheapest loading, however the payload changes.

use crate::measure::{Cost, Pounds};
use crate::model::{FuelNeed, Gauge};

/// Enough for bulk fuel and four caches at once. Past that, a loading is still true but may not be the cheapest.
pub(super) const MOST_LOTS: usize = 5;

/// Lots of fuel, each from one depot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tank {
    depots: [u16; MOST_LOTS],
    pounds: [Pounds; MOST_LOTS],
    lots: usize,
    pub gauge: Gauge<Pounds>,
}

impl Tank {
    /// Has all the `usable` fuel that it can for the next take-off, from a `depot` or from a place with no fuel.
    #[inline]
    pub fn take_on(&mut self, depot: Option<usize>, prices: &[f64], usable: Pounds) {
        if let Some(depot) = depot {
            self.fill(depot, prices, usable);
        }
        self.cut_to(usable);
    }

    /// Leaves behind what is no cheaper than at `depot`, and fills up there to `ceiling` pounds.
    fn fill(&mut self, depot: usize, prices: &[f64], ceiling: Pounds) {
        while self.lots > 0 && prices[usize::from(self.depots[self.lots - 1])] >= prices[depot] {
            self.lots -= 1;
        }
        if self.lots == MOST_LOTS {
            self.make_room();
        }
        let kept = Gauge {
            on_board: self.pounds[..self.lots].iter().copied().sum(),
        };
        self.depots[self.lots] = depot as u16;
        self.pounds[self.lots] = kept.load_for(ceiling);
        self.lots += 1;
        self.gauge.on_board = ceiling.max(kept.on_board);
    }

    /// Forgets a lot that is burned already, or else leaves the dearest behind.
    fn make_room(&mut self) {
        if let Some(empty) = self
            .pounds
            .iter()
            .position(|&pounds| pounds == Pounds::ZERO)
        {
            self.depots[empty..].rotate_left(1);
            self.pounds[empty..].rotate_left(1);
        }
        self.lots -= 1;
    }

    /// Leaves behind the dearest, down to what can be lifted.
    fn cut_to(&mut self, ceiling: Pounds) {
        let mut excess = self.gauge.on_board - ceiling;
        if excess <= Pounds::ZERO {
            return;
        }
        for pounds in self.pounds[..self.lots].iter_mut().rev() {
            let cut = excess.min(*pounds);
            *pounds -= cut;
            excess -= cut;
        }
        self.gauge = self.gauge.within(ceiling);
    }

    /// Burns the cheapest, and tells `drawn` each depot and the pounds that came from it.
    pub fn fly(&mut self, need: FuelNeed<Pounds>, mut drawn: impl FnMut(usize, Pounds)) {
        self.gauge = self.gauge.after(need);
        let mut amount = need.burn;
        for (pounds, &depot) in self.pounds[..self.lots].iter_mut().zip(&self.depots) {
            let taken = amount.min(*pounds);
            *pounds -= taken;
            amount -= taken;
            drawn(usize::from(depot), taken);
        }
    }

    /// The least that `amount` more can cost, if fuel that is yet to be loaded costs `later_price` a pound.
    pub fn least_cost(&self, mut amount: Pounds, prices: &[f64], later_price: f64) -> Cost {
        let mut cost = Cost::ZERO;
        for (&pounds, &depot) in self.pounds[..self.lots].iter().zip(&self.depots) {
            let taken = amount.min(pounds);
            cost += taken.at(prices[usize::from(depot)].min(later_price));
            amount -= taken;
        }
        if amount > Pounds::ZERO {
            cost + amount.at(later_price)
        } else {
            cost
        }
    }
}
