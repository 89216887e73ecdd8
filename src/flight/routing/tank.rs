//! The fuel that could be on board, cheapest first. Only what is burned is ever paid for, so one pass
//! over a flight finds its cheapest loading, however the payload changes.

/// More prices than this on board at once are rare. The dearest then stands for the rest.
pub(super) const MOST_LOTS: usize = 4;

/// Lots of fuel, each from one depot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tank {
    depots: [u16; MOST_LOTS],
    pounds: [f64; MOST_LOTS],
    lots: usize,
    pub total: f64,
}

impl Tank {
    /// Leaves behind what is no cheaper than at `depot`, and fills up there to `ceiling` pounds.
    pub fn fill(&mut self, depot: usize, prices: &[f64], ceiling: f64) {
        while self.lots > 0 && prices[usize::from(self.depots[self.lots - 1])] >= prices[depot] {
            self.lots -= 1;
        }
        let kept: f64 = self.pounds[..self.lots].iter().sum();
        if self.lots < MOST_LOTS {
            self.depots[self.lots] = depot as u16;
            self.pounds[self.lots] = 0.0;
            self.lots += 1;
        }
        self.pounds[self.lots - 1] += (ceiling - kept).max(0.0);
        self.total = ceiling.max(kept);
        self.cut_to(ceiling);
    }

    /// Leaves behind the dearest, down to what can be lifted.
    pub fn cut_to(&mut self, ceiling: f64) {
        let mut excess = self.total - ceiling;
        if excess <= 0.0 {
            return;
        }
        for pounds in self.pounds[..self.lots].iter_mut().rev() {
            let cut = excess.min(*pounds);
            *pounds -= cut;
            excess -= cut;
        }
        self.total = ceiling;
    }

    /// Burns the cheapest, and tells `drawn` each depot and the pounds that came from it.
    pub fn burn(&mut self, mut amount: f64, mut drawn: impl FnMut(usize, f64)) {
        self.total -= amount;
        for (pounds, &depot) in self.pounds[..self.lots].iter_mut().zip(&self.depots) {
            let taken = amount.min(*pounds);
            *pounds -= taken;
            amount -= taken;
            drawn(usize::from(depot), taken);
        }
    }

    /// The least that `amount` more can cost, if fuel that is yet to be loaded costs `later_price` a pound.
    pub fn least_cost(&self, mut amount: f64, prices: &[f64], later_price: f64) -> f64 {
        let mut cost = 0.0;
        for (&pounds, &depot) in self.pounds[..self.lots].iter().zip(&self.depots) {
            let taken = amount.min(pounds);
            cost += taken * prices[usize::from(depot)].min(later_price);
            amount -= taken;
        }
        if amount > 0.0 {
            cost + amount * later_price
        } else {
            cost
        }
    }
}
