//! Helpers shared by the unit tests.

pub mod oracle;
pub mod season;
pub mod vertices;
pub mod wider_oracle;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::geodesy::Position;

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Any place on the globe, with the poles and the 180th meridian well represented.
pub fn anywhere() -> impl Strategy<Value = Position> {
    let lat = prop_oneof![
        -90.0..90.0,
        -90.0..-84.0,
        84.0..90.0,
        Just(-90.0),
        Just(90.0)
    ];
    let lon = prop_oneof![
        -180.0..180.0,
        175.0..185.0,
        Just(180.0),
        Just(-180.0),
        Just(0.0)
    ];
    (lat, lon).prop_map(|(lat, lon)| Position::new(lat, lon))
}
