//! Quantities as types, and how they are shown.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

pub(crate) const KILOGRAMS_PER_POUND: f64 = 0.453_592_37;
pub(crate) const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;
const MICROPOUNDS_PER_POUND: f64 = 1e6;

/// A mass of fuel or cargo.
///
/// It is a whole number of millionths of a pound, so "does it fit" needs no tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mass(i64);

impl Mass {
    pub(crate) const ZERO: Self = Self(0);

    /// The mass in pounds.
    pub fn pounds(self) -> f64 {
        self.0 as f64 / MICROPOUNDS_PER_POUND
    }

    /// The mass in kilograms.
    pub fn kilograms(self) -> f64 {
        self.pounds() * KILOGRAMS_PER_POUND
    }

    /// The nearest mass, so that a figure typed in kilograms equals its twin in pounds.
    pub(crate) fn from_pounds(pounds: f64) -> Self {
        Self((pounds * MICROPOUNDS_PER_POUND).round() as i64)
    }

    /// Rounds up: for fuel burned.
    pub(crate) fn at_least(pounds: f64) -> Self {
        Self((pounds * MICROPOUNDS_PER_POUND).ceil() as i64)
    }

    /// Rounds down: for a lower bound.
    pub(crate) fn at_most(pounds: f64) -> Self {
        Self((pounds * MICROPOUNDS_PER_POUND).floor() as i64)
    }

    /// How many whole `unit`s fit in this mass. Zero if either is not positive.
    pub(crate) fn count_within(self, unit: Self) -> u64 {
        if self.0 > 0 && unit.0 > 0 {
            (self.0 / unit.0).unsigned_abs()
        } else {
            0
        }
    }

    /// How many `unit`s it takes to cover this mass. Zero if either is not positive.
    pub(crate) fn count_to_cover(self, unit: Self) -> u64 {
        if self.0 > 0 && unit.0 > 0 {
            self.0.unsigned_abs().div_ceil(unit.0.unsigned_abs())
        } else {
            0
        }
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }
}

impl Add for Mass {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Mass {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Mass {
    type Output = Self;
    fn mul(self, count: u64) -> Self {
        Self(
            self.0
                .saturating_mul(i64::try_from(count).unwrap_or(i64::MAX)),
        )
    }
}

impl AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Mass {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Mass {
    fn sum<I: Iterator<Item = Self>>(masses: I) -> Self {
        masses.fold(Self::ZERO, Add::add)
    }
}

/// A share added on top of a mass, in parts per million.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Margin(u32);

impl Margin {
    const WHOLE: i128 = 1_000_000;

    pub fn from_percent(percent: f64) -> Self {
        Self((percent * 1e4).round() as u32)
    }

    pub fn percent(self) -> f64 {
        f64::from(self.0) / 1e4
    }

    /// `mass` with the margin on top, rounded up.
    pub fn added_to(self, mass: Mass) -> Mass {
        let scaled = i128::from(mass.0) * (Self::WHOLE + i128::from(self.0));
        Mass(i64::try_from((scaled + Self::WHOLE - 1) / Self::WHOLE).unwrap_or(i64::MAX))
    }

    /// The most that can be taken from `mass` and leave the margin.
    pub fn taken_from(self, mass: Mass) -> Mass {
        let rest = i128::from(mass.0) * Self::WHOLE / (Self::WHOLE + i128::from(self.0));
        Mass(i64::try_from(rest).unwrap_or(i64::MAX))
    }
}

/// A distance along the WGS84 ellipsoid.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Distance(f64);

impl Distance {
    /// The distance in nautical miles.
    pub fn nautical_miles(self) -> f64 {
        self.0 / METRES_PER_NAUTICAL_MILE
    }

    /// The distance in kilometres.
    pub fn kilometres(self) -> f64 {
        self.0 / 1000.0
    }

    pub(crate) const fn from_metres(metres: f64) -> Self {
        Self(metres)
    }

    pub(crate) const fn from_nautical_miles(miles: f64) -> Self {
        Self(miles * METRES_PER_NAUTICAL_MILE)
    }

    pub(crate) const fn metres(self) -> f64 {
        self.0
    }
}

impl Add for Distance {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Mul<f64> for Distance {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

impl Sum for Distance {
    fn sum<I: Iterator<Item = Self>>(distances: I) -> Self {
        distances.fold(Self::default(), Add::add)
    }
}

/// The units that people are shown. JSON and map data fields always use pounds and nautical miles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// Pounds and nautical miles.
    #[default]
    Aviation,
    /// Kilograms and kilometres.
    Metric,
    /// Kilograms and kilometres, with fuel in litres. The scenario must give its `fuel_density`.
    Litres,
    /// Pounds and nautical miles, with fuel in litres. The scenario must give its `fuel_density`.
    AviationLitres,
    /// Kilograms and nautical miles.
    MetricNautical,
    /// Kilograms and nautical miles, with fuel in litres. The scenario must give its `fuel_density`.
    LitresNautical,
}

impl Units {
    pub(crate) const ALL: [Self; 6] = [
        Self::Aviation,
        Self::Metric,
        Self::Litres,
        Self::AviationLitres,
        Self::MetricNautical,
        Self::LitresNautical,
    ];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Aviation => "aviation",
            Self::Metric => "metric",
            Self::Litres => "litres",
            Self::AviationLitres => "aviation-litres",
            Self::MetricNautical => "metric-nmi",
            Self::LitresNautical => "litres-nmi",
        }
    }
    pub(crate) fn has_litres(self) -> bool {
        matches!(
            self,
            Self::Litres | Self::AviationLitres | Self::LitresNautical
        )
    }

    pub(crate) fn has_pounds(self) -> bool {
        matches!(self, Self::Aviation | Self::AviationLitres)
    }

    pub(crate) fn has_kilometres(self) -> bool {
        matches!(self, Self::Metric | Self::Litres)
    }

    pub(crate) fn mass_unit(self) -> &'static str {
        if self.has_pounds() { "lb" } else { "kg" }
    }

    pub(crate) fn distance_unit(self) -> &'static str {
        if self.has_kilometres() { "km" } else { "nmi" }
    }

    pub(crate) fn mass_value(self, mass: Mass) -> f64 {
        if self.has_pounds() {
            mass.pounds()
        } else {
            mass.kilograms()
        }
    }

    pub(crate) fn distance_value(self, distance: Distance) -> f64 {
        if self.has_kilometres() {
            distance.kilometres()
        } else {
            distance.nautical_miles()
        }
    }

    /// `1,400 lb`, to the nearest whole unit.
    pub(crate) fn mass(self, mass: Mass) -> String {
        self.whole_mass(self.mass_value(mass))
    }

    /// Rounded up, so that a shortfall never reads as nothing.
    pub(crate) fn mass_up(self, mass: Mass) -> String {
        self.whole_mass(self.mass_value(mass).ceil())
    }

    /// Rounded down, so that a limit can be flown as printed.
    pub(crate) fn mass_down(self, mass: Mass) -> String {
        self.whole_mass(self.mass_value(mass).floor())
    }

    fn whole_mass(self, value: f64) -> String {
        format!("{} {}", grouped(value), self.mass_unit())
    }

    /// `265 nmi`.
    pub(crate) fn distance(self, distance: Distance) -> String {
        format!(
            "{} {}",
            grouped(self.distance_value(distance)),
            self.distance_unit()
        )
    }
}

/// The nearest whole number, with commas between thousands.
pub(crate) fn grouped(value: f64) -> String {
    let digits = format!("{:.0}", value.abs().round());
    let mut text = String::from(if value <= -0.5 { "-" } else { "" });
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Hours as `h:mm`.
pub(crate) fn clock(hours: f64) -> String {
    let minutes = (hours * 60.0).round() as u64;
    format!("{}:{:02}", minutes / 60, minutes % 60)
}

/// `1 drum`, `1,200 drums`.
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!(
        "{} {noun}{}",
        grouped(count as f64),
        if count == 1 { "" } else { "s" }
    )
}

/// `value` to `places` decimals, never as a negative zero.
pub(crate) fn rounded(value: f64, places: i32) -> f64 {
    let scale = 10f64.powi(places);
    (value * scale).round() / scale + 0.0
}

/// The share of the last decimal that is taken for an error of floating point, and not rounded for.
const ROUNDING_NOISE: f64 = 1e-6;

/// A minimum, to `places` decimals.
pub(crate) fn rounded_up(value: f64, places: i32) -> f64 {
    let scale = 10f64.powi(places);
    (value * scale - ROUNDING_NOISE).ceil() / scale + 0.0
}

/// A maximum, to `places` decimals.
pub(crate) fn rounded_down(value: f64, places: i32) -> f64 {
    0.0 - rounded_up(-value, places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mass_typed_in_kilograms_equals_its_twin_in_pounds() {
        assert_eq!(
            Mass::from_pounds(181.436_948 / KILOGRAMS_PER_POUND),
            Mass::from_pounds(400.0)
        );
    }

    #[test]
    fn what_a_margin_allows_never_needs_another_drum() {
        let (margin, drums) = (Margin::from_percent(10.0), Mass::from_pounds(16.0 * 350.0));
        let allowed = margin.taken_from(drums);
        assert!(margin.added_to(allowed) <= drums);
        assert!(margin.added_to(allowed + Mass(1)) > drums);
    }

    #[test]
    fn figures_read_as_people_write_them() {
        assert_eq!(grouped(1_234_567.5), "1,234,568");
        assert_eq!(grouped(-999.6), "-1,000");
        assert_eq!(grouped(-0.2), "0");
        assert_eq!(clock(1.999), "2:00");
        assert_eq!(Units::Aviation.mass_up(Mass::from_pounds(0.2)), "1 lb");
        assert_eq!(Units::Metric.mass(Mass::from_pounds(1000.0)), "454 kg");
    }
}
