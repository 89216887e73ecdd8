//! How freely the annealing accepts a dearer plan as a run goes on.

use crate::measure::Cost;
use crate::solve::routing::heuristics::lns::MOST_POINTS_TO_LIST;
use crate::solve::routing::problem::RoutingProblem;

const LAST_TEMPERATURE: f64 = 0.025;
/// The share of a run after which no reward is left.
const REWARD_ENDS: f64 = 0.5;

/// Its figures are shares of the burn between a point and its third nearest.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    first_temperature: f64,
    first_reward: f64,
}

/// One moment of a run.
#[derive(Clone, Copy)]
pub(super) struct Heat {
    pub temperature: Cost,
    /// For visits that gather on few flights.
    pub reward: Cost,
}

impl Cooling {
    const USUAL: Self = Self {
        first_temperature: 0.9,
        first_reward: 0.0,
    };
    /// A long flight is saved only once its last visit has gone, so each step towards that needs a reward.
    const LONG_FLIGHTS: Self = Self {
        first_temperature: 3.0,
        first_reward: 0.04,
    };

    pub fn of(problem: &RoutingProblem) -> Self {
        if problem.most_points() > MOST_POINTS_TO_LIST && !problem.is_coupled() {
            Self::LONG_FLIGHTS
        } else {
            Self::USUAL
        }
    }

    /// `progress` is from 0 to 1, and `scale` is the burn that the shares are of.
    pub fn at(self, progress: f64, scale: Cost) -> Heat {
        let fall = (LAST_TEMPERATURE / self.first_temperature).powf(progress);
        Heat {
            temperature: scale * self.first_temperature * fall,
            reward: scale * (self.first_reward * (1.0 - progress / REWARD_ENDS).max(0.0)),
        }
    }
}
