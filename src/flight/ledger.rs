//! A cache's stock. Every flight is entered here in the same way, whether it is planned or has been flown.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use crate::model::{Depot, Itinerary, Scenario};
use crate::units::{Margin, Mass};

/// Some whole drums, and the fuel in them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Drums {
    pub count: u64,
    pub fuel: Mass,
}

/// What one flight does at one cache or station.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Movement {
    pub cache: usize,
    /// Into its tanks.
    pub drawn: Mass,
    pub brought: Drums,
    pub sent_on: Drums,
}

impl Movement {
    /// One for each cache or station that `flight` touches, in their order. `draws` are the fuel that it takes.
    pub fn of(
        scenario: &Scenario,
        flight: &Itinerary,
        draws: impl Iterator<Item = (usize, Mass)>,
    ) -> Vec<Self> {
        let mut all: Vec<Self> = draws
            .map(|(cache, drawn)| Self::draw(cache, drawn))
            .collect();
        if let Some((cache, drums)) = flight.delivery() {
            all.extend(Self::carrying(scenario, drums, flight.from, Some(cache)));
        }
        all.sort_by_key(|movement| movement.cache);
        all.dedup_by(|later, earlier| {
            let is_same_cache = later.cache == earlier.cache;
            if is_same_cache {
                earlier.drawn += later.drawn;
                earlier.brought = if later.is_delivery() {
                    later.brought
                } else {
                    earlier.brought
                };
                earlier.sent_on = if later.sent_on.count > 0 {
                    later.sent_on
                } else {
                    earlier.sent_on
                };
            }
            is_same_cache
        });
        all
    }

    pub fn draw(cache: usize, drawn: Mass) -> Self {
        Self {
            cache,
            drawn,
            ..Self::default()
        }
    }

    /// Drums that come by traverse, ship or airdrop.
    pub fn arrival(scenario: &Scenario, cache: usize, drums: u64) -> Self {
        Self::carrying(scenario, drums, None, Some(cache))
            .next()
            .unwrap_or_default()
    }

    /// Drums that are flown from one depot to another.
    pub fn carrying(
        scenario: &Scenario,
        count: u64,
        from: Depot,
        to: Depot,
    ) -> impl Iterator<Item = Self> {
        let drums = Drums {
            count,
            fuel: scenario.settings.drum.fuel * count,
        };
        let leaving = from.map(|cache| Self {
            cache,
            sent_on: drums,
            ..Self::default()
        });
        let arriving = to.map(|cache| Self {
            cache,
            brought: drums,
            ..Self::default()
        });
        leaving.into_iter().chain(arriving)
    }

    pub fn is_delivery(&self) -> bool {
        self.brought.count > 0
    }

    /// All the fuel that leaves the cache, in tanks and in drums.
    pub fn taken(&self) -> Mass {
        self.drawn + self.sent_on.fuel
    }
}

/// One cache's sums since the season opened, or since it was last counted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stock {
    /// With the drums that were brought, and without those that were sent on.
    pub held: Mass,
    pub drawn: Mass,
}

impl Stock {
    pub fn holding(held: Mass) -> Self {
        Self {
            held,
            drawn: Mass::ZERO,
        }
    }

    pub fn enter(&mut self, movement: &Movement) {
        self.held += movement.brought.fuel - movement.sent_on.fuel;
        self.drawn += movement.drawn;
    }

    pub fn cancel(&mut self, movement: &Movement) {
        self.held -= movement.brought.fuel - movement.sent_on.fuel;
        self.drawn -= movement.drawn;
    }

    /// Below zero if more was taken than it had.
    pub fn left(self) -> Mass {
        self.held - self.drawn
    }

    /// What is left as full drums of `drum_fuel` each, and the fuel in the open one, which is emptied first.
    pub fn in_drums(self, drum_fuel: Mass) -> (u64, Mass) {
        let full = self.left().count_within(drum_fuel);
        (full, (self.left() - drum_fuel * full).max(Mass::ZERO))
    }

    /// The full drums that must be opened for a `draw`.
    pub fn drums_opened_by(self, draw: Mass, drum_fuel: Mass) -> u64 {
        let (_, in_open_drum) = self.in_drums(drum_fuel);
        (draw - in_open_drum).count_to_cover(drum_fuel)
    }

    /// What could still be drawn and leave the weather `margin`. Below zero if it is overdrawn.
    pub fn room(self, margin: Margin) -> Mass {
        margin.taken_from(self.held) - self.drawn
    }

    /// What must still be brought to cover the draws and the weather `margin`. Below zero if it has more.
    pub fn lacking(self, margin: Margin) -> Mass {
        margin.added_to(self.drawn) - self.held
    }
}

/// The stock of each cache of a scenario, at one time. A station's figures set no limit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger(Vec<Stock>);

impl Ledger {
    pub fn opening(scenario: &Scenario) -> Self {
        Self(
            scenario
                .caches
                .iter()
                .map(|cache| Stock::holding(scenario.stock(cache)))
                .collect(),
        )
    }

    /// What the order of flying may count on.
    pub fn opening_with_tanks(scenario: &Scenario) -> Self {
        Self(
            scenario
                .caches
                .iter()
                .map(|cache| Stock::holding(scenario.stock_with_tanks(cache)))
                .collect(),
        )
    }

    pub fn enter<'a>(&mut self, movements: impl IntoIterator<Item = &'a Movement>) {
        for movement in movements {
            self[movement.cache].enter(movement);
        }
    }

    /// Whether the cache has what `movement` takes.
    pub fn covers(&self, movement: &Movement) -> bool {
        movement.taken() <= self[movement.cache].left()
    }
}

impl Index<usize> for Ledger {
    type Output = Stock;

    fn index(&self, cache: usize) -> &Stock {
        &self.0[cache]
    }
}

impl IndexMut<usize> for Ledger {
    fn index_mut(&mut self, cache: usize) -> &mut Stock {
        &mut self.0[cache]
    }
}

/// What is left of the drums that each aircraft has brought today. They serve other aircraft only from tomorrow.
#[derive(Clone, Debug, Default)]
pub(crate) struct FreshDrums(BTreeMap<(usize, usize), Mass>);

impl FreshDrums {
    pub fn enter(&mut self, aircraft: usize, movement: &Movement) {
        let key = (movement.cache, aircraft);
        if movement.is_delivery() {
            *self.0.entry(key).or_default() += movement.brought.fuel;
        } else if let Some(own) = self.0.get_mut(&key) {
            *own -= movement.taken().min(*own);
        }
    }

    /// The fuel at `cache` that `aircraft` cannot count on yet.
    pub fn withheld_from(&self, aircraft: usize, cache: usize) -> Mass {
        let there = self.0.range((cache, 0)..(cache + 1, 0));
        there
            .filter(|&(&(_, owner), _)| owner != aircraft)
            .map(|(_, &fuel)| fuel)
            .sum()
    }
}
