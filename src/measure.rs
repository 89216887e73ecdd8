//! The searches' quantities: floating point for speed, and a type for each, so that one is never added to another.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use crate::units::Mass;

/// A number with a unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Measure<const UNIT: char>(pub f64);

/// Fuel or payload.
pub(crate) type Pounds = Measure<'p'>;
pub(crate) type Hours = Measure<'h'>;
/// What a search minimises. Each pound that is burned costs 1.
pub(crate) type Cost = Measure<'c'>;

impl<const UNIT: char> Measure<UNIT> {
    pub const ZERO: Self = Self(0.0);
    pub const INFINITY: Self = Self(f64::INFINITY);

    pub const fn new(value: f64) -> Self {
        Self(value)
    }

    /// Its cost at a `price` for each pound or hour.
    #[inline]
    pub fn at(self, price: f64) -> Cost {
        Cost::new(self.0 * price)
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.0.is_finite()
    }

    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl From<Mass> for Pounds {
    fn from(mass: Mass) -> Self {
        Self(mass.pounds())
    }
}

impl Cost {
    #[inline]
    pub fn of_burning(fuel: impl Into<Pounds>) -> Self {
        fuel.into().at(1.0)
    }

    /// The fuel that costs as much.
    pub fn in_fuel(self) -> Mass {
        Mass::from_pounds(self.0)
    }
}

impl<const UNIT: char> Add for Measure<UNIT> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl<const UNIT: char> Sub for Measure<UNIT> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl<const UNIT: char> Neg for Measure<UNIT> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<const UNIT: char> Mul<f64> for Measure<UNIT> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

impl<const UNIT: char> Div for Measure<UNIT> {
    type Output = f64;

    #[inline]
    fn div(self, other: Self) -> f64 {
        self.0 / other.0
    }
}

impl<const UNIT: char> AddAssign for Measure<UNIT> {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl<const UNIT: char> SubAssign for Measure<UNIT> {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl<const UNIT: char> Sum for Measure<UNIT> {
    fn sum<I: Iterator<Item = Self>>(measures: I) -> Self {
        measures.fold(Self::ZERO, Add::add)
    }
}
