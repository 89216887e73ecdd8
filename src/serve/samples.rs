//! The samples that the start page offers: each one's label, scenario and site list.

macro_rules! samples {
    ($($label:literal in $folder:literal),*) => {
        [$(($label, include_str!(concat!("../../samples/", $folder, "/scenario.toml")), include_str!(concat!("../../samples/", $folder, "/sites.csv")))),*]
    };
}
pub(super) const SAMPLES: [(&str, &str, &str); 3] = samples!(
    "Ross Ice Shelf: one point a flight" in "ross", "Ross Ice Shelf: several points a flight" in "ross-flights", "Antarctic Peninsula: a fleet of four" in "peninsula");
