//! The problem, and a plan for it.

use std::sync::Arc;

use crate::flight::routing::{Atlas, Breadth, Craft, Deliveries, Draws, Sortie, Tariff};
use crate::model::Scenario;
use crate::solve::tree::LEAST_SAVING_LB;

/// Under the allowance that the atlas adds to each leg, so that a plan which passes fits in exact units.
pub(super) const TOLERANCE: f64 = 5e-7;

pub(crate) struct Season {
    pub(super) atlas: Atlas,
    pub(super) deliveries: Deliveries,
    /// For each point: false if it is sure that no flight can call there.
    pub(super) may_reach: Vec<bool>,
}

/// One flight of a plan, with a mix of its sortie's loadings.
#[derive(Clone, Debug)]
pub(crate) struct Flown {
    pub sortie: Arc<Sortie>,
    pub draws: Draws,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub flights: Vec<Flown>,
    /// Visits left out, for each priority.
    pub missed: Vec<u32>,
    /// In pounds.
    pub fuel: f64,
}

/// What some flights leave for others.
#[derive(Clone, Debug)]
pub(crate) struct Room {
    /// For each point.
    pub visits: Vec<u32>,
    /// For each depot, in pounds. Below zero it awaits drums.
    pub fuel: Vec<f64>,
    /// For each aircraft.
    pub hours: Vec<f64>,
}

impl Flown {
    pub fn is_research(&self) -> bool {
        self.sortie.itinerary.delivery().is_none()
    }
}

impl Solution {
    pub fn is_better_than(&self, other: &Self) -> bool {
        (&self.missed, self.fuel + LEAST_SAVING_LB / 2.0) < (&other.missed, other.fuel)
    }

    /// Becomes `other` if that is better, and says whether it was.
    pub fn offer(&mut self, other: Option<Self>) -> bool {
        other.filter(|other| other.is_better_than(self)).map(|better| *self = better).is_some()
    }
}

impl Room {
    pub fn take(&mut self, atlas: &Atlas, Flown { sortie, draws }: &Flown) {
        sortie.itinerary.points().for_each(|point| self.visits[point] = self.visits[point].saturating_sub(1));
        draws.iter().for_each(|&(cache, pounds)| self.fuel[cache] -= pounds);
        sortie.source(atlas).into_iter().for_each(|(base, drums)| self.fuel[base] -= drums as f64 * atlas.drum);
        sortie
            .itinerary
            .delivery()
            .into_iter()
            .for_each(|(cache, drums)| self.fuel[cache] += drums as f64 * atlas.drum);
        self.hours[sortie.itinerary.aircraft] -= sortie.hours;
    }
}

impl Season {
    pub fn new(scenario: &Scenario) -> Self {
        let mut atlas = Atlas::new(scenario);
        let deliveries = Deliveries::new(scenario, &mut atlas, Breadth::All);
        let may_reach = (0..atlas.points.len())
            .map(|point| atlas.fleet().any(|(craft, base)| may_reach(&atlas, craft, base, point)))
            .collect();
        Self { atlas, deliveries, may_reach }
    }

    pub(super) fn room<'a>(&self, flights: impl IntoIterator<Item = &'a Flown>) -> Room {
        let (visits, hours) = (
            self.atlas.points.iter().map(|it| it.visits).collect(),
            self.atlas.crafts.iter().map(|it| it.season_hours).collect(),
        );
        let mut room = Room { visits, fuel: self.atlas.stock.clone(), hours };
        flights.into_iter().for_each(|flight| room.take(&self.atlas, flight));
        room
    }

    /// The sum of `visits` over the points of each priority.
    pub(super) fn by_class(&self, visits: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut sums = vec![0; self.atlas.classes];
        self.atlas.points.iter().zip(visits).for_each(|(point, visits)| sums[point.class] += visits);
        sums
    }

    /// `None` if the flights overdraw a cache or an aircraft's hours.
    pub(super) fn solution(&self, flights: Vec<Flown>) -> Option<Solution> {
        let room = self.room(&flights);
        let fuel = flights.iter().map(|flight| flight.sortie.burn).sum();
        let fits = room.fuel.iter().chain(&room.hours).all(|&left| left >= -TOLERANCE);
        fits.then(|| Solution { missed: self.by_class(room.visits), fuel, flights })
    }

    pub(super) fn nothing_flown(&self) -> Solution {
        Solution { flights: Vec::new(), missed: self.by_class(self.room([]).visits), fuel: 0.0 }
    }

    /// Each cache at the price of its best stocking flight. One that cannot be restocked is dearer than any.
    pub(super) fn tariff(&self) -> Tariff {
        let prices = &self.deliveries.prices;
        let scarce = 1.0 + 2.0 * prices.iter().copied().filter(|price| price.is_finite()).fold(0.0, f64::max);
        Tariff {
            burn: 1.0,
            depots: prices.iter().map(|price| price.min(scarce)).collect(),
            hours: vec![0.0; self.atlas.crafts.len()],
        }
    }

    /// Whether stock, drums or hours tie one flight to another.
    pub(super) fn is_coupled(&self) -> bool {
        !self.deliveries.nearest_first.is_empty() || self.atlas.fleet().any(|(craft, _)| craft.season_hours.is_finite())
    }

    /// The most points on any flight.
    pub(super) fn most_points(&self) -> usize {
        self.atlas.fleet().map(|(craft, _)| craft.calls.points).max().unwrap_or(0).min(self.atlas.points.len())
    }
}

/// Any flight to a point goes at least there and back, and at least from the nearest fuel and back to it.
fn may_reach(atlas: &Atlas, craft: &Craft, base: usize, point: usize) -> bool {
    let miles = |depot: usize| atlas.miles(point, atlas.place_of_depot(depot));
    let nearest =
        craft.stops.iter().filter(|_| craft.calls.stops > 0).map(|&stop| miles(stop)).fold(miles(base), f64::min);
    craft.lands[point]
        && 2.0 * miles(base) <= craft.most_miles(atlas.points[point].ground_hours)
        && craft.burn(2.0 * nearest, 2) <= craft.usable(atlas.team_payload + atlas.points[point].out)
}
