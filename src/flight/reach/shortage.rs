//! The drums and the season's hours that one more flight would lack.

use super::Commitments;
use super::attempt::Attempt;
use crate::flight::drums_for;
use crate::flight::routing::Deliveries;
use crate::model::{Depot, Scenario};
use crate::units::Mass;

#[derive(Default)]
pub(super) struct Shortage {
    /// At caches that cannot be restocked.
    pub drums: Vec<(usize, u64)>,
    /// For the flight's own aircraft, and for those that would stock its caches.
    pub hours: Vec<(usize, f64)>,
}

/// What the season would take with one more flight.
struct Needs<'a> {
    scenario: &'a Scenario,
    before: &'a Commitments,
    /// For each cache.
    drawn: Vec<Mass>,
    sent_on: Vec<u64>,
    /// For each aircraft.
    hours: Vec<f64>,
}

impl Needs<'_> {
    /// The drums that `cache` needs beyond those that the plan gives it.
    fn more_drums(&self, cache: usize) -> u64 {
        let needed = drums_for(
            self.scenario,
            &self.scenario.caches[cache],
            self.drawn[cache],
        ) + self.sent_on[cache];
        needed.saturating_sub(self.before.drums[cache])
    }

    /// Adds the stocking flights, the farthest cache first, since those draw on the nearer ones.
    fn restock(&mut self, deliveries: &Deliveries) {
        for &cache in deliveries.nearest_first.iter().rev() {
            let Some(sortie) = &deliveries.best[cache] else {
                continue;
            };
            let flights = self.more_drums(cache).div_ceil(sortie.drums());
            if flights == 0 {
                continue;
            }
            self.hours[sortie.itinerary.aircraft] += sortie.hours * flights as f64;
            for &(source, pounds) in sortie.cheapest_loading(&deliveries.prices) {
                self.drawn[source] += Mass::at_least(pounds) * flights;
            }
            if let Some(base) = sortie.itinerary.from {
                self.sent_on[base] += sortie.drums() * flights;
            }
        }
    }
}

impl Shortage {
    /// With the most payload that the attempt can carry. `deliveries` is needed only where hours are limited.
    pub fn of(
        scenario: &Scenario,
        attempt: &Attempt,
        taken: &Commitments,
        deliveries: Option<&Deliveries>,
    ) -> Self {
        let is_scarce =
            |depot: Depot| depot.is_some_and(|cache| taken.supplies[cache].is_stock_only());
        let mut depots = attempt
            .out
            .approach
            .depots
            .iter()
            .chain(&attempt.back.approach.depots);
        let is_limited = deliveries.is_some() || depots.any(|&depot| is_scarce(depot));
        let Some(flights) = is_limited.then(|| attempt.flights()).flatten() else {
            return Self::default();
        };

        let mut needs = Needs {
            scenario,
            before: taken,
            drawn: taken.drawn.clone(),
            sent_on: vec![0; taken.drawn.len()],
            hours: taken.hours.clone(),
        };
        for (payloads, count) in flights {
            let mut profile = attempt.profile(payloads);
            profile.spare(is_scarce);
            for (cache, draw) in profile.draws() {
                needs.drawn[cache] += draw * count;
            }
            needs.hours[attempt.target.aircraft] += attempt.air_hours() * count as f64;
        }
        if let Some(deliveries) = deliveries {
            needs.restock(deliveries);
        }

        let drawn_on =
            (0..needs.drawn.len()).filter(|&cache| needs.drawn[cache] > taken.drawn[cache]);
        let drums = drawn_on
            .filter(|&cache| is_scarce(Some(cache)))
            .map(|cache| (cache, needs.more_drums(cache)));
        let hours = scenario.fleet().filter_map(|(index, aircraft, _)| {
            let over = needs.hours[index] - aircraft.season_hours?;
            (over > 0.0 && needs.hours[index] > taken.hours[index]).then_some((index, over))
        });
        Self {
            drums: drums.filter(|&(_, drums)| drums > 0).collect(),
            hours: hours.collect(),
        }
    }

    /// The drums in all, and then the hours: the lesser is easier to make good.
    pub fn size(&self) -> (u64, f64) {
        (
            self.drums.iter().map(|(_, drums)| drums).sum(),
            self.hours.iter().map(|(_, hours)| hours).sum(),
        )
    }
}
