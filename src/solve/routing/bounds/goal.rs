//! What a master problem seeks: more visits of one priority, or less fuel.

/// When visits are being counted: the cost of one that is left out, and of a pound burned. Fuel only breaks ties.
pub(super) const MISSED_VISIT: f64 = 1000.0;
const POUND_WHILE_COUNTING: f64 = 1e-6;
/// The cost of any plan's fuel while counting: 50,000,000 lb.
const ANY_FUEL: f64 = 50.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Goal {
    /// Visits that must be served, for each priority.
    pub served: Vec<u32>,
    /// The priority whose visits are being counted. Without one, the least fuel is sought.
    pub counting: Option<usize>,
    /// Whether drums and hours may fall short, at a cost above any fuel.
    pub is_elastic: bool,
    /// Only a solution that costs less is an improvement.
    pub cutoff: f64,
}

impl Goal {
    /// To keep what is `served` of each priority, for under `cutoff` pounds.
    pub fn less_fuel(served: Vec<u32>, cutoff: f64) -> Self {
        Self {
            served,
            counting: None,
            is_elastic: false,
            cutoff,
        }
    }

    /// To keep what is `served` of the priorities before `class`, and to serve more of the `wanted` in it.
    pub fn more_visits(served: &[u32], class: usize, wanted: u32) -> Self {
        let mut required = served.to_vec();
        required[class] = wanted;
        required[class + 1..].fill(0);
        let one_fewer_missed = f64::from(wanted - served[class]) - 1.0;
        Self {
            served: required,
            counting: Some(class),
            is_elastic: false,
            cutoff: MISSED_VISIT * one_fewer_missed + ANY_FUEL,
        }
    }

    /// For a plan made by hand, which may ask for more than can be had.
    pub fn least_stocking() -> Self {
        Self {
            is_elastic: true,
            ..Self::less_fuel(Vec::new(), f64::INFINITY)
        }
    }

    pub fn cost_of_a_pound(&self) -> f64 {
        if self.counting.is_some() {
            POUND_WHILE_COUNTING
        } else {
            1.0
        }
    }
}
