//! The one choice between the paper's search and the wider one.

use crate::error::Diagnostic;
use crate::model::Scenario;

/// The flights that a plan is chosen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The scenario allows only the paper's flights. Without `two_caches`, each refuels at one place.
    Paper { two_caches: bool },
    /// It allows more, but only the paper's own flights are wanted, by this aircraft.
    Narrowed { aircraft: usize },
    /// All that the scenario allows.
    Wider,
}

impl Scope {
    /// Without `two_caches`, one of the paper's methods is asked for.
    pub fn of(scenario: &Scenario, two_caches: bool) -> Self {
        if scenario.is_paper_model() {
            return Self::Paper { two_caches };
        }
        match scenario.home_aircraft() {
            Some(aircraft) if !two_caches => Self::Narrowed { aircraft },
            _ => Self::Wider,
        }
    }

    /// The same, unless the paper's methods are asked for and cannot make a plan.
    pub fn checked(
        scenario: &Scenario,
        two_caches: bool,
        has_locks: bool,
    ) -> Result<Self, Diagnostic> {
        let scope = Self::of(scenario, two_caches);
        let refusal = match scope {
            _ if two_caches => return Ok(scope),
            _ if has_locks => "the paper's methods cannot keep locked flights",
            Self::Wider => "the paper's methods fly from home, and no aircraft is based there",
            _ if scenario.is_dated() => {
                "the paper's methods keep to no dates, and minimise only the fuel"
            }
            _ if !scenario.suits_papers_flights() => {
                "the paper's methods fly only day trips from home, with no move, supply base or camp"
            }
            _ => return Ok(scope),
        };
        Err(Diagnostic::new(refusal).fix("leave out --method and --one-cache"))
    }

    /// Whether a flight may refuel at more than one place.
    pub fn has_two_caches(self) -> bool {
        matches!(self, Self::Paper { two_caches: true } | Self::Wider)
    }

    pub fn is_paper_model(self) -> bool {
        matches!(self, Self::Paper { .. })
    }

    /// Whether a lower bound for it also holds for plans that do not keep to the stages.
    pub fn bounds_every_plan(self, scenario: &Scenario) -> bool {
        self.has_two_caches() && scenario.suits_papers_flights()
    }
}
