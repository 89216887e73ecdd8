//! Column generation: solves the linear master over all flights while listing only a few, then lists those near its bound.

use std::sync::Arc;

use super::master::Master;
use super::pricing::{Wanted, list};
use super::simplex::{Programme, Solved};
use crate::solve::Effort;
use crate::solve::routing::season::Season;

/// A flight is added only if its reduced cost is below zero by this share of the cost of a pound.
const WORTH_ADDING: f64 = 1e-4;
/// Reduced costs are known no better than this.
const NOISE: f64 = 1e-7;

impl Master {
    /// The master's optimum, and whether no flight that is not in it would lower that.
    /// `None` if it has no solution, or the time ran out.
    pub fn generate(&mut self, season: &Season, effort: &mut Effort, work: u64) -> Option<(Programme, bool)> {
        loop {
            let mut programme = self.programme(season);
            (programme.solve(f64::INFINITY, effort) == Solved::Optimal).then_some(())?;
            let prices = self.prices(season, &programme.duals());
            let threshold = -(WORTH_ADDING * prices.tariff.burn).max(NOISE);
            let mut listing = list(&season.atlas, &prices, Wanted::Best, threshold, effort, work);
            let is_settled = listing.sorties.is_empty();
            listing.sorties.retain(|new| !self.sorties.iter().any(|old| old.itinerary == new.itinerary));
            if listing.sorties.is_empty() {
                return Some((programme, is_settled && listing.is_complete));
            }
            self.sorties.extend(listing.sorties.into_iter().map(Arc::new));
        }
    }

    /// Adds to the solved `programme` up to `most` of the flights that a plan under `cutoff` could use. Returns the
    /// cost under which every plan is now in it, unless the listing was cut short.
    pub fn widen(
        &mut self,
        season: &Season,
        programme: &mut Programme,
        (cutoff, most): (f64, usize),
        effort: &mut Effort,
        work: u64,
    ) -> Option<f64> {
        let duals = programme.duals();
        let listing = list(
            &season.atlas,
            &self.prices(season, &duals),
            Wanted::All(most),
            cutoff - programme.objective,
            effort,
            work,
        );
        let known: std::collections::HashSet<_> = self.sorties.iter().map(|sortie| &sortie.itinerary).collect();
        let fresh: Vec<_> =
            listing.sorties.into_iter().filter(|sortie| !known.contains(&sortie.itinerary)).map(Arc::new).collect();
        let first = self.sorties.len();
        self.sorties.extend(fresh);
        self.add_columns(season, programme, first, &duals);
        let is_whole = listing.threshold == cutoff - programme.objective;
        listing.is_complete.then_some(if is_whole { cutoff } else { programme.objective + listing.threshold })
    }
}
