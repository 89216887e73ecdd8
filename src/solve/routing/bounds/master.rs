//! The master problem: how often to fly each sortie, under a row for each point, priority, cache and aircraft's hours.

use std::sync::Arc;

use super::simplex::Programme;
use crate::flight::routing::{Sortie, Tariff};
use crate::solve::routing::season::{Room, Season};

/// When visits are being counted: the cost of one that is left out, and of a pound burned. Fuel only breaks ties.
const MISSED_VISIT: f64 = 1000.0;
const POUND_WHILE_COUNTING: f64 = 1e-6;
/// The cost of any plan's fuel while counting: 50,000,000 lb.
const ANY_FUEL: f64 = 50.0;
/// The cost of a drum or an hour that a plan made by hand lacks.
const LACKING: f64 = 1e7;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Goal {
    /// Visits that must be served, for each priority.
    pub served: Vec<u32>,
    /// The priority whose visits are being counted. Without one, the least fuel is sought.
    pub counting: Option<usize>,
    /// Whether drums and hours may fall short, at a cost above any fuel.
    pub is_elastic: bool,
}

impl Goal {
    pub fn least_fuel(served: Vec<u32>) -> Self {
        Self { served, counting: None, is_elastic: false }
    }

    /// To keep what is `served` of the priorities before `class`, and serve as many as can be of the `wanted` in it.
    pub fn most_visits(served: &[u32], class: usize, wanted: u32) -> Self {
        let required =
            |(other, &served): (usize, &u32)| if other < class { served } else { wanted * u32::from(other == class) };
        Self { served: served.iter().enumerate().map(required).collect(), counting: Some(class), is_elastic: false }
    }

    /// While counting, what a plan must cost under to leave out fewer than `missed`.
    pub fn cutoff_for_fewer_than(missed: u32) -> f64 {
        MISSED_VISIT * (f64::from(missed) - 1.0) + ANY_FUEL
    }

    pub fn cost_of_a_pound(&self) -> f64 {
        if self.counting.is_some() { POUND_WHILE_COUNTING } else { 1.0 }
    }
}

/// What the rows' duals make each visit, pound and hour worth.
pub(crate) struct Prices {
    /// For each point that is in play.
    pub prizes: Vec<(usize, f64)>,
    pub tariff: Tariff,
}

pub(crate) struct Master {
    pub sorties: Vec<Arc<Sortie>>,
    goal: Goal,
    limits: Vec<f64>,
    point_rows: Vec<Option<usize>>,
    class_rows: Vec<Option<usize>>,
    cache_rows: Vec<Option<usize>>,
    hour_rows: Vec<Option<usize>>,
}

impl Master {
    /// It starts with every stocking flight, and no other.
    pub fn new(season: &Season, room: &Room, goal: Goal) -> Self {
        let mut limits = Vec::new();
        let mut row = |limit: Option<f64>| {
            limit.filter(|limit| limit.is_finite()).map(|limit| {
                limits.push(limit);
                limits.len() - 1
            })
        };
        let point_rows = room.visits.iter().map(|&visits| row((visits > 0).then_some(f64::from(visits)))).collect();
        let class_rows = goal.served.iter().map(|&served| row((served > 0).then_some(-f64::from(served)))).collect();
        let cache_rows = room.fuel.iter().map(|pounds| row(Some(pounds / season.atlas.drum))).collect();
        let hour_rows = room.hours.iter().map(|&hours| row(Some(hours))).collect();
        let sorties = season.deliveries.options.iter().flatten().cloned().collect();
        Self { sorties, goal, limits, point_rows, class_rows, cache_rows, hour_rows }
    }

    pub fn programme(&self, season: &Season) -> Programme {
        let mut programme = Programme::new(self.limits.clone());
        let counted = self.goal.counting.and_then(|class| self.class_rows[class]).map(|row| (row, MISSED_VISIT));
        let elastic = self
            .cache_rows
            .iter()
            .chain(&self.hour_rows)
            .flatten()
            .filter(|_| self.goal.is_elastic)
            .map(|&row| (row, LACKING));
        elastic.chain(counted).for_each(|(row, cost)| programme.add(None, cost, [(row, -1.0)], &[]));
        self.add_columns(season, &mut programme, 0, &[]);
        programme
    }

    /// Adds the sorties from `first` on.
    pub fn add_columns(&self, season: &Season, programme: &mut Programme, first: usize, duals: &[f64]) {
        let atlas = &season.atlas;
        for (index, sortie) in self.sorties.iter().enumerate().skip(first) {
            let itinerary = &sortie.itinerary;
            let mut entries: Vec<(usize, f64)> = Vec::new();
            let mut enter = |row: Option<usize>, value: f64| match entries.iter_mut().find(|entry| Some(entry.0) == row)
            {
                Some(entry) => entry.1 += value,
                None => entries.extend(row.map(|row| (row, value))),
            };
            for point in itinerary.points() {
                enter(self.point_rows[point], 1.0);
                enter(self.class_rows.get(atlas.points[point].class).copied().flatten(), -1.0);
            }
            enter(self.hour_rows[itinerary.aircraft], sortie.hours);
            itinerary.delivery().into_iter().for_each(|(cache, drums)| enter(self.cache_rows[cache], -(drums as f64)));
            sortie.source(atlas).into_iter().for_each(|(base, drums)| enter(self.cache_rows[base], drums as f64));
            for (draws, loading) in sortie.loadings.iter().zip(0..) {
                let draws =
                    draws.iter().filter_map(|&(cache, pounds)| Some((self.cache_rows[cache]?, pounds / atlas.drum)));
                programme.add(
                    Some((index as u32, loading)),
                    self.goal.cost_of_a_pound() * sortie.burn,
                    entries.iter().copied().chain(draws),
                    duals,
                );
            }
        }
    }

    pub fn prices(&self, season: &Season, duals: &[f64]) -> Prices {
        let price = |row: &Option<usize>| row.map_or(0.0, |row| (-duals[row]).max(0.0));
        let prize = |(point, row): (usize, &Option<usize>)| {
            row.map(|_| (point, price(&self.class_rows[season.atlas.points[point].class]) - price(row)))
        };
        let depots = self.cache_rows.iter().map(|row| price(row) / season.atlas.drum).collect();
        let tariff =
            Tariff { burn: self.goal.cost_of_a_pound(), depots, hours: self.hour_rows.iter().map(price).collect() };
        Prices { prizes: self.point_rows.iter().enumerate().filter_map(prize).collect(), tariff }
    }
}
