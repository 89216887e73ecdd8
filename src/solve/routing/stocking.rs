//! The least stocking for research flights that are given.

use std::sync::Arc;

use super::bounds::master::{Goal, Master};
use super::bounds::simplex::Solved;
use super::season::{Flown, Room, Season};
use crate::flight::routing::Sortie;
use crate::model::Itinerary;
use crate::solve::tree::Tree;
use crate::solve::{Budget, Effort};
use crate::units::Mass;

/// Each flight with a choice of caches is a row. Any more take their fuel where it is cheapest.
const MOST_ROWS: usize = 200;
/// About five seconds.
const MOST_WORK: u64 = 1_000_000_000;

impl Season {
    /// `faulty` is what is drawn by flights that cannot be flown. Where drums or hours fall short, it stocks what it can.
    pub fn least_stocking(&self, research: &[Itinerary], faulty: &[(usize, Mass)], budget: &Budget) -> Vec<Itinerary> {
        let (prices, effort) = (self.tariff().depots, &mut Effort::new(budget));
        let flown = |itinerary: &Itinerary| {
            let sortie = Sortie::new(&self.atlas, Itinerary::new(itinerary.aircraft, itinerary.calls.clone()));
            Flown { draws: sortie.cheapest_loading(&prices).1, sortie: Arc::new(sortie) }
        };
        let mut research: Vec<Flown> = research.iter().map(flown).collect();
        research.sort_by(|a, b| a.sortie.itinerary.cmp(&b.sortie.itinerary));
        let (mut choosing, mut fixed) = (Vec::new(), Vec::new());
        for alike in research.chunk_by(|a, b| a.sortie.itinerary == b.sortie.itinerary) {
            if alike[0].sortie.loadings.len() > 1 && choosing.len() < MOST_ROWS {
                choosing.push(alike)
            } else {
                fixed.extend(alike)
            }
        }
        let [all, room] = [self.room(&research), self.room(fixed)].map(|mut room| {
            faulty.iter().for_each(|&(cache, draw)| room.fuel[cache] -= draw.pounds());
            Room { visits: vec![0; room.visits.len()], ..room }
        });

        let mut master = Master::new(self, &room, Goal { is_elastic: true, ..Goal::least_fuel(Vec::new()) });
        let first = master.sorties.len();
        master.sorties.extend(choosing.iter().map(|alike| Arc::clone(&alike[0].sortie)));
        let mut root = master.programme(self);
        for (alike, index) in choosing.iter().zip(first..) {
            root = root.with_row(|sortie| -f64::from(sortie == index), -(alike.len() as f64), f64::INFINITY, effort);
        }
        let is_solved = root.solve(f64::INFINITY, effort) == Solved::Optimal;
        let mut tree = Tree::new(root, f64::INFINITY);
        tree.explore(&master, effort, if is_solved { MOST_WORK } else { 0 });
        let flights = tree.found.map_or_else(|| self.stock_greedily(all).0, |selection| selection.flights);
        flights
            .into_iter()
            .filter(|flight| !flight.is_research())
            .map(|flight| flight.sortie.itinerary.clone())
            .collect()
    }

    /// Those of `research` that fit the season's hours and stock, with their stocking.
    pub fn within_limits(&self, research: &[Itinerary]) -> Vec<Itinerary> {
        let prices = self.tariff().depots;
        let sorties = research.iter().map(|itinerary| Sortie::new(&self.atlas, itinerary.clone()));
        let flights =
            sorties.map(|sortie| Flown { draws: sortie.cheapest_loading(&prices).1, sortie: Arc::new(sortie) });
        self.afford(flights.collect()).flights.iter().map(|flight| flight.sortie.itinerary.clone()).collect()
    }
}
