//! The bases that an aircraft may stay at, and the stages that make sure a plan can be put in order.
//!
//! An aircraft's `base` is stage 0, the bases of `moves_to` are stages 1, 2 and so on, and all end in one last stage.

use super::{Aircraft, BaseName, Depot, Itinerary, Scenario};

/// The stated limit on the length of `moves_to`.
pub(crate) const MOST_MOVES: usize = 10;

/// One base of an aircraft's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stay {
    pub stage: usize,
    pub depot: Depot,
}

impl Aircraft {
    pub fn last_base(&self) -> &BaseName {
        self.ends_at.as_ref().unwrap_or(&self.base)
    }

    /// Its whole list, from first to last.
    pub fn bases(&self) -> impl Iterator<Item = &BaseName> {
        [&self.base]
            .into_iter()
            .chain(&self.moves_to)
            .chain([self.last_base()])
    }

    /// Leaves it at `base`. A move that was planned uses up its list so far. After a diversion, it may go back to the base that it left.
    pub fn move_to(&mut self, base: BaseName, was_planned: bool) {
        self.ends_at = Some(self.last_base().clone());
        let left = std::mem::replace(&mut self.base, base);
        match self.moves_to.iter().position(|listed| *listed == self.base) {
            Some(index) if was_planned => _ = self.moves_to.drain(..=index),
            None if was_planned && self.base == *self.last_base() => self.moves_to.clear(),
            _ if self.moves_to.first() == Some(&left) => {}
            _ => self.moves_to.insert(0, left),
        }
        self.moves_to.truncate(2 * MOST_MOVES);
    }

    pub fn may_move(&self) -> bool {
        !self.moves_to.is_empty() || *self.last_base() != self.base
    }
}

impl Scenario {
    pub(crate) fn has_moves(&self) -> bool {
        self.settings.fleet.iter().any(Aircraft::may_move)
    }

    /// Zero where no aircraft may move.
    pub(crate) fn last_stage(&self) -> usize {
        let movers = self
            .settings
            .fleet
            .iter()
            .filter(|aircraft| aircraft.may_move());
        movers
            .map(|aircraft| aircraft.moves_to.len() + 1)
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn base_name<'a>(&'a self, base: &'a BaseName) -> &'a String {
        base.as_ref().unwrap_or(&self.home.name)
    }

    /// `None` if it is out of use.
    pub(crate) fn depot_called(&self, base: &BaseName) -> Option<Depot> {
        base.as_ref()
            .map_or(Some(None), |name| self.cache_called(name).map(Some))
    }

    /// None if the aircraft is grounded. A base that is out of use is passed over, or if it is the last, the first stands in.
    pub(crate) fn stays(&self, aircraft: usize) -> Vec<Stay> {
        let Some(first) = self.base(aircraft) else {
            return Vec::new();
        };
        let aircraft = self.aircraft(aircraft);
        let mut stays = vec![Stay {
            stage: 0,
            depot: first,
        }];
        let between = aircraft.moves_to.iter().zip(1..);
        stays.extend(between.filter_map(|(base, stage)| {
            Some(Stay {
                stage,
                depot: self.depot_called(base)?,
            })
        }));
        if let stage @ 1.. = self.last_stage() {
            stays.push(Stay {
                stage,
                depot: self.depot_called(aircraft.last_base()).unwrap_or(first),
            });
        }
        stays
    }

    /// Each aircraft that can fly, with each base that it may stay at, once.
    pub(crate) fn bases(&self) -> Vec<(usize, &Aircraft, Depot)> {
        let mut bases: Vec<(usize, &Aircraft, Depot)> = Vec::new();
        for (index, aircraft, _) in self.fleet() {
            for Stay { depot, .. } in self.stays(index) {
                if !bases
                    .iter()
                    .any(|&(other, _, known)| (other, known) == (index, depot))
                {
                    bases.push((index, aircraft, depot));
                }
            }
        }
        bases
    }

    /// The stages, of those at the flight's bases, that are nearest to its own. `None` if its aircraft may not fly so.
    pub(crate) fn stages_for(&self, flight: &Itinerary) -> Option<[usize; 2]> {
        let stays = self.stays(flight.aircraft);
        let at = |depot: Depot| {
            stays
                .iter()
                .filter(move |stay| stay.depot == depot)
                .map(|stay| stay.stage)
        };
        let pairs = at(flight.from).flat_map(|from| at(flight.to).map(move |to| [from, to]));
        pairs
            .filter(|[from, to]| {
                if flight.is_move() {
                    from < to
                } else {
                    from == to
                }
            })
            .min_by_key(|pair| {
                pair[0].abs_diff(flight.stages[0]) + pair[1].abs_diff(flight.stages[1])
            })
    }
}
