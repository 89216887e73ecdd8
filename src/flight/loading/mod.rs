//! Settles, in exact units, where a season's flights take their fuel and how many drums are flown.
//!
//! If any loading fits the drums, this finds one, unless that takes more transfers than are allowed.

mod cargo;
mod direction;
mod timing;
mod transfer;

use std::cmp::Reverse;

pub(crate) use self::cargo::Saving;
use super::balances::{Account, Balances, Change, Periods};
use super::{Movement, Profile, Stock};
use crate::model::{Itinerary, Scenario};
use crate::units::Mass;

/// With more flights that have a choice, a plan is made to fit and no more: the rest would eat into the time limit.
const MOST_TO_REFINE: usize = 600;
const MOST_TRANSFERS_TO_EVEN_OUT: usize = 400;
/// For one overdraft, and for each flight. With no limit, the transfers of some seasons do not end in useful time.
const MOST_TRANSFERS_TO_RELIEVE: usize = 50;
const WORTH_MOVING_LB: f64 = 0.01;

#[derive(Clone)]
pub(crate) struct LoadedFlight {
    pub itinerary: Itinerary,
    pub profile: Profile,
    period: usize,
}

impl LoadedFlight {
    /// The itinerary, with the loads that it has now.
    pub fn with_loads(&self) -> Itinerary {
        self.profile.loading_of(&self.itinerary)
    }
}

#[derive(Clone)]
pub(crate) struct Loading<'a> {
    scenario: &'a Scenario,
    flights: Vec<LoadedFlight>,
    balances: Balances,
    /// For each cache, the flights that could take fuel elsewhere instead.
    flights_with_choice: Vec<Vec<usize>>,
}

impl<'a> Loading<'a> {
    pub fn new(scenario: &'a Scenario, itineraries: Vec<Itinerary>, periods: Periods) -> Self {
        let mut loading = Self {
            scenario,
            flights: Vec::new(),
            balances: Balances::new(scenario, &itineraries, periods),
            flights_with_choice: vec![Vec::new(); scenario.caches.len()],
        };
        for (index, itinerary) in itineraries.into_iter().enumerate() {
            let flight = loading.loaded(periods.of(index, &itinerary), itinerary);
            let mut caches: Vec<usize> = flight.profile.draws().map(|(cache, _)| cache).collect();
            caches.sort_unstable();
            caches.dedup();
            if caches.len() > 1 {
                for cache in caches {
                    loading.flights_with_choice[cache].push(index);
                }
            }
            loading.apply(&flight, Stock::enter);
            loading.flights.push(flight);
        }
        loading
    }

    /// A flight with no loads of its own takes bulk fuel before drums.
    fn loaded(&self, period: usize, itinerary: Itinerary) -> LoadedFlight {
        let mut profile = Profile::of(self.scenario, &itinerary);
        if itinerary.loads.is_empty() {
            profile.spare(|depot| !self.scenario.depot(depot).has_bulk_fuel());
        }
        LoadedFlight {
            itinerary,
            profile,
            period,
        }
    }

    fn apply(&mut self, flight: &LoadedFlight, change: Change) {
        for movement in Movement::of(self.scenario, &flight.itinerary, flight.profile.draws()) {
            let account = self.balances.account(movement.cache, flight.period);
            self.balances.apply(account, &movement, change);
        }
    }

    /// Puts `flight` in the place of one that calls at the same caches, and returns that one.
    fn replace(&mut self, index: usize, flight: LoadedFlight) -> LoadedFlight {
        self.apply(&flight, Stock::enter);
        let old = std::mem::replace(&mut self.flights[index], flight);
        self.apply(&old, Stock::cancel);
        old
    }

    /// Makes all the `changes` if no cache is then overdrawn, and else none. Returns whether it made them.
    fn try_changes(&mut self, changes: Vec<(usize, LoadedFlight)>) -> bool {
        let replace = |(index, flight)| (index, self.replace(index, flight));
        let undoing: Vec<(usize, LoadedFlight)> = changes.into_iter().map(replace).collect();
        if self.fit() {
            return true;
        }
        for (index, old) in undoing {
            self.replace(index, old);
        }
        self.fit();
        false
    }

    fn is_small(&self) -> bool {
        self.flights_with_choice.iter().map(Vec::len).sum::<usize>() <= 2 * MOST_TO_REFINE
    }

    /// Moves draws until no cache is overdrawn, or none can move. Returns whether none is overdrawn.
    pub fn fit(&mut self) -> bool {
        let mut all_fit = true;
        for cache in 0..self.scenario.caches.len() {
            all_fit &= self.relieve(cache);
        }
        all_fit
    }

    /// Moves draws away from `cache` wherever it is overdrawn. Returns whether it then never is.
    fn relieve(&mut self, cache: usize) -> bool {
        let mut fits = true;
        for interval in 0..=self.balances.last_account(cache).interval {
            let account = Account { cache, interval };
            for _ in 0..MOST_TRANSFERS_TO_RELIEVE * self.flights.len() {
                let Some(overdraft) = self.balances.overdraft(account) else {
                    break;
                };
                let has_room = |other| {
                    self.balances
                        .room(other)
                        .is_none_or(|room| room > Mass::ZERO)
                };
                let Some(transfer) = self.find_transfer(account, has_room) else {
                    break;
                };
                self.transfer(&transfer, overdraft);
            }
            fits &= self.balances.overdraft(account).is_none();
        }
        fits
    }

    /// Takes off every drum that the season can do without, the farthest cache first.
    pub fn deliver_only_what_is_needed(&mut self) {
        let from_home = |cache: usize| {
            self.scenario
                .distance_from_home(&self.scenario.caches[cache])
                .metres()
        };
        let mut farthest_first: Vec<usize> = (0..self.scenario.caches.len()).collect();
        farthest_first.sort_by(|&a, &b| from_home(b).total_cmp(&from_home(a)));

        // Drums that are over already come off first, so that no cache leans on a drum that need not be flown.
        for &cache in &farthest_first {
            self.lighten_deliveries(cache, false);
        }
        if self.is_small() {
            for &cache in &farthest_first {
                self.lighten_deliveries(cache, true);
            }
        }
    }

    /// The lightest and dearest flights are emptied first. With `may_lean`, other caches may make up for a drum.
    fn lighten_deliveries(&mut self, cache: usize, may_lean: bool) {
        let mut deliveries = Vec::new();
        for (index, flight) in self.flights.iter().enumerate() {
            if let Some((_, drums)) = flight
                .itinerary
                .delivery()
                .filter(|&(to, _)| to == cache && !flight.itinerary.is_locked)
            {
                deliveries.push((drums, Reverse(flight.profile.burn()), index));
            }
        }
        deliveries.sort_unstable();

        let mut exhausted_period = None;
        for (mut drums, _, flight) in deliveries {
            let period = self.flights[flight].period;
            let account = self.balances.account(cache, period);
            while drums > 0 && exhausted_period != Some(period) {
                let surplus = self
                    .balances
                    .surplus(account)
                    .count_within(self.scenario.settings.drum.fuel);
                if surplus > 0 || (may_lean && self.can_spare_a_drum(account)) {
                    drums -= surplus.clamp(1, drums);
                    self.carry(flight, drums);
                } else {
                    exhausted_period = Some(period);
                }
            }
        }
    }

    fn can_spare_a_drum(&mut self, account: Account) -> bool {
        Movement::carrying(self.scenario, 1, None, Some(account.cache)).all(|drum| {
            self.balances.apply(account, &drum, Stock::cancel);
            let can_spare = self.relieve(account.cache);
            self.balances.apply(account, &drum, Stock::enter);
            can_spare
        })
    }

    /// Lightens a stocking flight. With no drum left on it, it has no legs and is not flown.
    fn carry(&mut self, index: usize, drums: u64) {
        let flight = &self.flights[index];
        let mut lighter = self.loaded(flight.period, flight.with_loads().carrying(drums));
        if drums == 0 {
            lighter.profile.legs.clear();
        }
        self.replace(index, lighter);
    }

    /// Moves draws from the caches with least to spare to those with more, until they are level or none can move.
    pub fn even_out(&mut self) {
        if !self.is_small() {
            return;
        }
        let has_drums = |&cache: &usize| !self.scenario.caches[cache].has_bulk_fuel();
        let mut caches: Vec<usize> = (0..self.scenario.caches.len()).filter(has_drums).collect();
        for _ in 0..MOST_TRANSFERS_TO_EVEN_OUT {
            caches.sort_by(|&a, &b| {
                self.share_drawn(b)
                    .total_cmp(&self.share_drawn(a))
                    .then(a.cmp(&b))
            });
            let levelling = caches.iter().find_map(|&cache| {
                let is_worthwhile =
                    |other| self.amount_to_level(cache, other).pounds() > WORTH_MOVING_LB;
                Some((
                    cache,
                    self.find_transfer(self.balances.last_account(cache), is_worthwhile)?,
                ))
            });
            let Some((cache, transfer)) = levelling else {
                return;
            };
            self.transfer(&transfer, self.amount_to_level(cache, transfer.sink));
        }
    }

    fn share_drawn(&self, cache: usize) -> f64 {
        let total = self.balances.total(cache);
        total.drawn.pounds() / total.held.pounds().max(f64::MIN_POSITIVE)
    }

    /// The draw to move so that the same share of both caches is drawn. A station takes it all.
    fn amount_to_level(&self, cache: usize, other: Account) -> Mass {
        let giver = self.balances.total(cache);
        let taker = self.balances.total(other.cache);
        let Some(room) = self.balances.room(other) else {
            return giver.drawn;
        };
        let imbalance =
            giver.drawn.pounds() * taker.held.pounds() - taker.drawn.pounds() * giver.held.pounds();
        Mass::at_most(imbalance / (giver.held + taker.held).pounds()).min(room)
    }

    pub fn burn(&self) -> Mass {
        self.flights
            .iter()
            .map(|flight| flight.profile.burn())
            .sum()
    }

    pub fn finish(self) -> impl Iterator<Item = LoadedFlight> {
        self.flights
            .into_iter()
            .filter(|flight| !flight.profile.legs.is_empty())
    }
}
