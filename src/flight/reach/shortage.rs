//! The drums and the season's hours that one more flight would lack.

use super::Commitments;
use super::attempt::Attempt;
use crate::flight::routing::Deliveries;
use crate::flight::{Ledger, Movement};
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
    ledger: Ledger,
    /// For each aircraft.
    hours: Vec<f64>,
}

impl Needs<'_> {
    /// The drums that `cache` needs beyond those that the plan gives it.
    fn more_drums(&self, cache: usize) -> u64 {
        let settings = &self.scenario.settings;
        self.ledger[cache]
            .lacking(settings.cache_margin)
            .count_to_cover(settings.drum.fuel)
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
            self.hours[sortie.itinerary.aircraft] += sortie.hours.0 * flights as f64;
            let loading = sortie.cheapest_loading(&deliveries.prices).iter();
            let draws =
                loading.map(|&(source, pounds)| (source, Mass::at_least(pounds.0) * flights));
            let all_drums = sortie.itinerary.clone().carrying(sortie.drums() * flights);
            self.ledger
                .enter(&Movement::of(self.scenario, &all_drums, draws));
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
            ledger: taken.ledger.clone(),
            hours: taken.hours.clone(),
        };
        for (payloads, count) in flights {
            let mut profile = attempt.profile(payloads);
            profile.spare(is_scarce);
            for (cache, draw) in profile.draws() {
                needs.ledger.enter([&Movement::draw(cache, draw * count)]);
            }
            needs.hours[attempt.target.aircraft] += attempt.air_hours() * count as f64;
        }
        if let Some(deliveries) = deliveries {
            needs.restock(deliveries);
        }

        let drawn_on = (0..scenario.caches.len())
            .filter(|&cache| needs.ledger[cache].drawn > taken.ledger[cache].drawn);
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
