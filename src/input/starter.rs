//! The seasons that a planner can start from.

pub(crate) struct Starter {
    pub word: &'static str,
    pub label: &'static str,
    /// The keys that differ from one aircraft to the next.
    figures: &'static str,
    pub sites: &'static str,
}

const PLATEAU: &str = include_str!("../../templates/starter/sites.csv");

pub(crate) const STARTERS: [Starter; 3] = [
    Starter {
        word: "twin-otter",
        label: "Twin Otter",
        figures: include_str!("../../templates/starter/twin-otter.toml"),
        sites: PLATEAU,
    },
    Starter {
        word: "basler",
        label: "Basler BT-67",
        figures: include_str!("../../templates/starter/basler.toml"),
        sites: PLATEAU,
    },
    Starter {
        word: "helicopter",
        label: "Light helicopter",
        figures: include_str!("../../templates/starter/helicopter.toml"),
        sites: include_str!("../../templates/starter/valleys.csv"),
    },
];

impl Starter {
    /// The text of its scenario file.
    pub fn scenario(&self) -> String {
        include_str!("../../templates/starter/scenario.toml").replace("# FIGURES\n", self.figures)
    }
}
