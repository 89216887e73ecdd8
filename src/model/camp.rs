//! Camps: research points whose load is flown in, and later flown out, over as many flights as it takes.

use super::{Scenario, Site};
use crate::units::Mass;

/// The stated limit on a camp's load, each way, in pounds.
pub(crate) const MOST_CAMP_LB: f64 = 500_000.0;
/// The stated limit on the flights for one load.
const MOST_CARGO_FLIGHTS: u64 = 10_000;
/// People write loads in whole units, so a camp that lacks less than this has all of its load.
const ROUNDING_LB: f64 = 1.0;

/// The way that a camp's load travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Haul {
    PutIn,
    PullOut,
}

impl Haul {
    pub const BOTH: [Self; 2] = [Self::PutIn, Self::PullOut];

    pub fn word(self) -> &'static str {
        match self {
            Self::PutIn => "put-in",
            Self::PullOut => "pull-out",
        }
    }
}

/// What one flight carries to a camp, or away from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cargo {
    /// An index of the scenario's points.
    pub camp: usize,
    pub haul: Haul,
    pub load: Mass,
}

/// A weight for each [`Haul`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CampLoads([Mass; 2]);

impl std::ops::Index<Haul> for CampLoads {
    type Output = Mass;

    fn index(&self, haul: Haul) -> &Mass {
        &self.0[haul as usize]
    }
}

impl std::ops::IndexMut<Haul> for CampLoads {
    fn index_mut(&mut self, haul: Haul) -> &mut Mass {
        &mut self.0[haul as usize]
    }
}

impl CampLoads {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// What is still to be flown once `flown` has been.
    pub fn less(self, flown: Self) -> Self {
        Self(Haul::BOTH.map(|haul| match self[haul] - flown[haul] {
            left if flown[haul] > Mass::ZERO && left.pounds() < ROUNDING_LB => Mass::ZERO,
            left => left.max(Mass::ZERO),
        }))
    }
}

/// A search chooses loads to the pound.
pub(crate) fn whole_pounds(pounds: u64) -> Mass {
    Mass::from_pounds(1.0) * pounds
}

/// The least that a flight must be able to carry of a camp's `load` to be of use, in pounds.
pub(crate) fn least_useful_pounds(load: Mass) -> u64 {
    load.count_to_cover(whole_pounds(MOST_CARGO_FLIGHTS)).max(1)
}

impl Site {
    pub(crate) fn least_useful_load(&self) -> Mass {
        whole_pounds(least_useful_pounds(
            self.camp[Haul::PutIn].max(self.camp[Haul::PullOut]),
        ))
    }

    pub(crate) fn is_camp(&self) -> bool {
        !self.camp.is_empty()
    }
}

impl Scenario {
    /// For each point, the sum of the loads in `cargo`.
    pub(crate) fn hauled(&self, cargo: impl Iterator<Item = Cargo>) -> Vec<CampLoads> {
        let mut hauled = vec![CampLoads::default(); self.points.len()];
        for Cargo { camp, haul, load } in cargo {
            hauled[camp][haul] += load;
        }
        hauled
    }

    /// The camps whose whole load `cargo` flies in and out.
    pub(crate) fn camps_served(
        &self,
        cargo: impl Iterator<Item = Cargo>,
    ) -> impl Iterator<Item = usize> {
        let hauled = self.hauled(cargo);
        self.camps()
            .filter(move |&camp| self.points[camp].camp.less(hauled[camp]).is_empty())
    }

    /// Their indices among the points.
    pub(crate) fn camps(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&point| self.points[point].is_camp())
    }
}
