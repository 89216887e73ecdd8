//! The fuel that could be on board, cheapest first. Only what is burned is ever paid for, so one pass
//! over a flight finds its cheapest loading, however the payload changes.

/// More prices than this on board at once are rare. The dearest then stands for the rest.
pub(super) const MOST_PRICES: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tank {
    /// Each depot that it could come from, and the pounds.
    depots: [u16; MOST_PRICES],
    pounds: [f64; MOST_PRICES],
    count: usize,
    pub total: f64,
}

impl Tank {
    /// Leaves behind what is no cheaper than here, and fills up.
    pub fn fill(&mut self, depot: usize, prices: &[f64], ceiling: f64) {
        while self.count > 0 && prices[usize::from(self.depots[self.count - 1])] >= prices[depot] {
            self.count -= 1;
        }
        let kept: f64 = self.pounds[..self.count].iter().sum();
        if self.count < MOST_PRICES {
            (self.depots[self.count], self.pounds[self.count]) = (depot as u16, 0.0);
            self.count += 1;
        }
        self.pounds[self.count - 1] += (ceiling - kept).max(0.0);
        self.total = ceiling.max(kept);
    }

    /// Leaves behind the dearest, down to what can be lifted.
    pub fn cut_to(&mut self, ceiling: f64) {
        let mut excess = self.total - ceiling;
        for pounds in self.pounds[..self.count].iter_mut().rev() {
            let cut = excess.clamp(0.0, *pounds);
            *pounds -= cut;
            excess -= cut;
        }
        self.total = self.total.min(ceiling);
    }

    /// Burns the cheapest, and tells `drawn` where it came from.
    pub fn burn(&mut self, mut amount: f64, mut drawn: impl FnMut(usize, f64)) {
        self.total -= amount;
        for (pounds, &depot) in self.pounds[..self.count].iter_mut().zip(&self.depots) {
            let taken = amount.min(*pounds);
            *pounds -= taken;
            amount -= taken;
            drawn(usize::from(depot), taken);
        }
    }

    /// The least that `amount` more can cost, if fuel that is yet to be loaded costs `later` a pound.
    pub fn least_cost(&self, mut amount: f64, prices: &[f64], later: f64) -> f64 {
        let mut cost = 0.0;
        for (&pounds, &depot) in self.pounds[..self.count].iter().zip(&self.depots) {
            let taken = amount.min(pounds);
            cost += taken * prices[usize::from(depot)].min(later);
            amount -= taken;
        }
        if amount > 0.0 { cost + amount * later } else { cost }
    }
}
