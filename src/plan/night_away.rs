//! Where a point is too far for one day, tries a night at a cache or station near it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::{Cause, Options, Plan, PreparedProblem, Unserved};
use crate::flight::Network;
use crate::model::{Itinerary, MOST_MOVES, Scenario, Site};
use crate::solve::Budget;
use crate::units::Mass;

/// Each trial is a short search, so there are only so many: bases for each point, trials, points in one, and caches.
const NEAREST_BASES: usize = 3;
const MOST_TRIALS: usize = 12;
const MOST_POINTS: usize = 20;
const MOST_CACHES: usize = 40;

/// How far past the time limit a trial may start.
const GRACE: Duration = Duration::from_millis(150);

impl Plan {
    /// Adds to the reasons for the visits that are left out those fixes that only a search can find.
    pub(crate) fn with_fixes_tried(self, budget: &Budget) -> Self {
        if self.scenario.has_date_rules() {
            self.with_dates_tried(budget)
        } else {
            self.with_nights_away_tried(budget)
        }
    }

    /// Names a base to stay at, for each point that a trial then serves with what this plan leaves over.
    fn with_nights_away_tried(mut self, budget: &Budget) -> Self {
        let budget = budget.unobserved(1).with_grace(GRACE).rounds(1);
        // A trial would not keep the locked flights.
        if !self.scope.has_two_caches()
            || self.unlocked.is_some()
            || self.scenario.caches.len() > MOST_CACHES
        {
            return self;
        }
        let mut trials_left = MOST_TRIALS;
        for rank in 0..NEAREST_BASES {
            let mut trials: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
            for (index, left_out) in self.unserved.iter().enumerate() {
                if let Some(trial) = self.base_to_try(left_out, rank) {
                    trials.entry(trial).or_default().push(index);
                }
            }
            for ((aircraft, cache), mut indices) in trials.into_iter().take(trials_left) {
                if budget.is_spent() {
                    return self;
                }
                trials_left -= 1;
                indices.truncate(MOST_POINTS);
                for served in self.served_from(aircraft, cache, &indices, &budget) {
                    if let Cause::Blocked(obstacles) = &mut self.unserved[indices[served]].cause {
                        obstacles.stay_at = Some(Arc::clone(&self.scenario.caches[cache]));
                    }
                }
            }
        }
        self
    }

    /// The aircraft, and the cache or station that is the `rank`-th nearest. `None` unless only time stands in the way.
    fn base_to_try(&self, left_out: &Unserved, rank: usize) -> Option<(usize, usize)> {
        let Cause::Blocked(found) = &left_out.cause else {
            return None;
        };
        let scenario = &self.scenario;
        let lacks_only_time = found.is_out_of_range() && !found.cannot_land && found.fuel.is_none();
        let is_open = found.stay_at.is_none() && scenario.supply_base(&left_out.point).is_none();
        if !lacks_only_time
            || !is_open
            || scenario.aircraft(found.aircraft).moves_to.len() >= MOST_MOVES
        {
            return None;
        }
        let mut nearest_first: Vec<usize> = (0..scenario.caches.len())
            .filter(|&cache| !self.caches()[cache].supply.is_dry())
            .collect();
        nearest_first.sort_by_key(|&cache| {
            left_out
                .point
                .position
                .chord_to(scenario.caches[cache].position)
                .metres()
                .to_bits()
        });
        Some((found.aircraft, *nearest_first.get(rank)?))
    }

    /// Which of the `left_out` points are served, by their places in it, with `cache` at the end of the aircraft's list.
    fn served_from(
        &self,
        aircraft: usize,
        cache: usize,
        left_out: &[usize],
        budget: &Budget,
    ) -> Vec<usize> {
        let mut trial = self.leftovers();
        trial = trial.changing(|settings| {
            settings.fleet[aircraft]
                .moves_to
                .push(Some(trial.caches[cache].name.clone()))
        });
        trial.points = left_out
            .iter()
            .map(|&index| {
                Arc::new(Site {
                    visits: 1,
                    ..Site::clone(&self.unserved[index].point)
                })
            })
            .collect();

        let outcome =
            PreparedProblem::new(&Network::new(&trial), &Options::default(), budget).solve(budget);
        outcome.best.iter().flat_map(Itinerary::points).collect()
    }

    /// The scenario with only the hours, and the part of the opening stock, that this plan does not need.
    fn leftovers(&self) -> Scenario {
        let mut scenario = self.scenario.changing(|settings| {
            for (index, aircraft) in settings.fleet.iter_mut().enumerate() {
                aircraft.season_hours = aircraft
                    .season_hours
                    .map(|hours| (hours - self.totals_of(Some(index)).hours()).max(0.0));
            }
        });
        for (site, cache) in scenario.caches.iter_mut().zip(self.caches()) {
            let site = Arc::make_mut(site);
            site.stock_drums = site
                .stock_drums
                .saturating_sub(cache.drums_needed + cache.drums_sent_on);
            site.open_drum = Mass::ZERO;
        }
        scenario
    }
}
