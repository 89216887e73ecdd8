//! The samples that the start page offers.

use crate::input::saved::{SCENARIO, Saved};
use crate::model::HeldFile;

pub(super) struct Sample {
    pub label: &'static str,
    pub about: &'static str,
    scenario: &'static str,
    sites: &'static str,
}

macro_rules! sample {
    ($folder:literal, $label:literal, $about:literal) => {
        Sample {
            label: $label,
            about: $about,
            scenario: include_str!(concat!("../../samples/", $folder, "/scenario.toml")),
            sites: include_str!(concat!("../../samples/", $folder, "/sites.csv")),
        }
    };
}

pub(super) const SAMPLES: [Sample; 6] = [
    sample!(
        "ross",
        "Ross Ice Shelf",
        "One aircraft, and one point a flight"
    ),
    sample!(
        "ross-flights",
        "Ross, day by day",
        "Several points a flight, in 14-hour days"
    ),
    sample!(
        "us-2016",
        "A fleet that moves",
        "Four aircraft in a real December"
    ),
    sample!("ross-camps", "Camps", "Six camps to put in and pull out"),
    sample!(
        "ross-calendar",
        "A calendar",
        "Camps that stay, a traverse and a short contract"
    ),
    sample!(
        "greenland-charter",
        "A charter",
        "The least cost, with a daily minimum"
    ),
];

impl Sample {
    pub fn files(&self) -> Saved {
        Saved::of(vec![
            HeldFile::new(SCENARIO, self.scenario.as_bytes()),
            HeldFile::new("sites.csv", self.sites.as_bytes()),
        ])
    }
}
