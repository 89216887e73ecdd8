//! The seasons that a planner can start from.

pub(crate) struct Starter {
    pub word: &'static str,
    pub label: &'static str,
    /// The keys that differ from one aircraft to the next.
    figures: &'static str,
    pub sites: &'static str,
    /// Two of those sites, for the keys that name one.
    home: &'static str,
    cache: &'static str,
}

const PLATEAU: &str = include_str!("../../templates/starter/sites.csv");

pub(crate) const STARTERS: [Starter; 3] = [
    Starter {
        word: "twin-otter",
        label: "Twin Otter",
        figures: include_str!("../../templates/starter/twin-otter.toml"),
        sites: PLATEAU,
        home: "Williams Field",
        cache: "South 200",
    },
    Starter {
        word: "basler",
        label: "Basler BT-67",
        figures: include_str!("../../templates/starter/basler.toml"),
        sites: PLATEAU,
        home: "Williams Field",
        cache: "South 200",
    },
    Starter {
        word: "helicopter",
        label: "Light helicopter",
        figures: include_str!("../../templates/starter/helicopter.toml"),
        sites: include_str!("../../templates/starter/valleys.csv"),
        home: "McMurdo",
        cache: "Marble Point",
    },
];

impl Starter {
    /// The text of its scenario file.
    pub fn scenario(&self) -> String {
        let template = include_str!("../../templates/starter/scenario.toml");
        // By lines, since a checkout may have either kind of line end.
        let lines = template.lines().flat_map(|line| match line {
            "# FIGURES" => self.figures.lines().collect(),
            _ => vec![line],
        });
        let text: String = lines.map(|line| format!("{line}\n")).collect();
        text.replace("{home}", self.home)
            .replace("{cache}", self.cache)
    }
}
