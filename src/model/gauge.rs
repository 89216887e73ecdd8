//! The fuel on board: take on fuel within the limit, fly a leg, arrive. All of it is beside the reserve.
//!
//! A [`Gauge`] follows one loading forwards. A [`Stretch`] sums up every loading that would work.

use std::ops::{Add, Sub};

/// Exact units for the evaluator, or floating point for the searches. The default is zero.
pub(crate) trait Weight:
    Copy + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self>
{
    #[inline]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl<W: Copy + Default + PartialOrd + Add<Output = W> + Sub<Output = W>> Weight for W {}

/// What a leg asks of the tanks, or several legs with no fuel between them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FuelNeed<W> {
    pub burn: W,
    /// The least fuel at the first take-off.
    pub least: W,
}

impl<W: Weight> FuelNeed<W> {
    /// A leg that may land with only the reserve.
    #[inline]
    pub fn burning(burn: W) -> Self {
        Self { burn, least: burn }
    }

    /// The same legs, if they must arrive with at least `fuel`.
    #[inline]
    pub fn arriving_with(self, fuel: W) -> Self {
        Self {
            least: self.least.greater(self.burn + fuel),
            ..self
        }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            burn: self.burn + next.burn,
            ..self.arriving_with(next.least)
        }
    }

    /// `usable` is the fuel that can be lifted at the first take-off.
    #[inline]
    pub fn within(self, usable: W) -> Stretch<W> {
        Stretch {
            need: self,
            most: usable,
        }
    }
}

/// The legs from one take-off to the next place with fuel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch<W> {
    pub need: FuelNeed<W>,
    /// The most fuel at the first take-off. None is dumped, so each later take-off must lift what is left.
    pub most: W,
}

impl<W: Weight> Stretch<W> {
    /// With `next` after it, and no fuel to be had between them.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            need: self.need.then(next.need),
            ..self.before_refuelling(next)
        }
    }

    /// Fuel can be had before `next`, so that limits only what may be left over.
    #[inline]
    pub fn before_refuelling(self, next: Self) -> Self {
        Self {
            most: self.most.lesser(self.need.burn + next.most),
            ..self
        }
    }

    /// The fuel that it needs beyond what can be lifted. Below zero if there is room to spare.
    #[inline]
    pub fn shortfall(self) -> W {
        self.need.least - self.most
    }

    #[inline]
    pub fn has_range(self) -> bool {
        self.need.least <= self.most
    }
}

/// The fuel in the tanks. The default is the reserve alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Gauge<W> {
    pub on_board: W,
}

impl<W: Weight> Gauge<W> {
    #[inline]
    pub fn taking_on(self, load: W) -> Self {
        Self {
            on_board: self.on_board + load,
        }
    }

    /// The load that brings it up to `level`. Zero if it is there already.
    #[inline]
    pub fn load_for(self, level: W) -> W {
        (level - self.on_board).greater(W::default())
    }

    /// With no more than the `usable` fuel that can be lifted.
    #[inline]
    pub fn within(self, usable: W) -> Self {
        Self {
            on_board: self.on_board.lesser(usable),
        }
    }

    /// What it could lose and still meet `need`. Below zero if it is short.
    #[inline]
    pub fn spare_for(self, need: FuelNeed<W>) -> W {
        self.on_board - need.least
    }

    #[inline]
    pub fn meets(self, need: FuelNeed<W>) -> bool {
        self.on_board >= need.least
    }

    /// On arrival. After a shortfall it is empty, so that a fault is counted once.
    #[inline]
    pub fn after(self, need: FuelNeed<W>) -> Self {
        Self {
            on_board: (self.on_board - need.burn).greater(W::default()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_allows_just_the_loads_that_the_gauge_can_fly() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let leg = |_| {
                FuelNeed::burning(random.i32(0..9))
                    .arriving_with(random.i32(0..4))
                    .within(random.i32(0..30))
            };
            let legs: Vec<Stretch<i32>> = (0..3).map(leg).collect();
            let whole = legs[0].then(legs[1]).then(legs[2]);
            for load in 0..30 {
                let flown = legs
                    .iter()
                    .try_fold(Gauge::default().taking_on(load), |gauge, leg| {
                        (gauge.on_board <= leg.most && gauge.meets(leg.need))
                            .then(|| gauge.after(leg.need))
                    });
                assert_eq!(
                    flown.is_some(),
                    (whole.need.least..=whole.most).contains(&load)
                );
            }
        }
    }
}
