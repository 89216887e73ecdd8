//! Finds the research flights whose reduced cost is under a threshold: a depth-first search over points in order,
//! each order then given its stops by the router.

use std::collections::BTreeMap;

use super::master::Prices;
use crate::flight::routing::{Atlas, Breadth, Craft, Errand, Router, Sortie};
use crate::model::{Call, Itinerary};
use crate::solve::Effort;

/// Flights kept for each aircraft and first point when only the best are wanted.
const BEST_FROM_EACH_POINT: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    /// A few with the least reduced cost, from all over the map.
    Best,
    /// Every one that is not dominated. Past so many, the threshold is lowered.
    All(usize),
}

pub(crate) struct Listing {
    pub sorties: Vec<Sortie>,
    /// With `Wanted::All`, no flight under this is left out.
    pub threshold: f64,
    /// False if the work or the router's memory ran out.
    pub is_complete: bool,
}

struct Search<'a, 'b> {
    atlas: &'a Atlas,
    prices: &'a Prices,
    wanted: Wanted,
    threshold: f64,
    effort: &'a mut Effort<'b>,
    work: u64,
    router: Router,
    calls: Vec<Call>,
    best: Vec<(f64, Itinerary)>,
    /// By their points, each with its reduced cost.
    all: BTreeMap<Vec<usize>, Vec<(Sortie, f64)>>,
    count: usize,
    is_complete: bool,
}

/// What is fixed while one aircraft's flights are searched.
struct Tables<'a> {
    craft: &'a Craft,
    base: usize,
    /// The points that it can land at, and their prizes.
    points: Vec<(usize, f64)>,
    /// The least that a mile and a take-off can cost.
    per_mile: f64,
    per_leg: f64,
    /// For so many further points, and each point: the least that the rest of a flight from there can add.
    completion: Vec<Vec<f64>>,
    /// Whether a flight and its reverse are the same in every row.
    is_symmetric: bool,
}

/// A flight so far.
#[derive(Clone, Copy, Default)]
struct Prefix {
    miles: f64,
    prizes: f64,
    ground_hours: f64,
    out: f64,
    back: f64,
}

/// It stops once `effort` reaches `work`.
pub(crate) fn list(
    atlas: &Atlas,
    prices: &Prices,
    wanted: Wanted,
    threshold: f64,
    effort: &mut Effort,
    work: u64,
) -> Listing {
    let (router, all) = (Router::default(), BTreeMap::new());
    let mut search = Search {
        atlas,
        prices,
        wanted,
        threshold,
        effort,
        work,
        router,
        calls: Vec::new(),
        best: Vec::new(),
        all,
        count: 0,
        is_complete: true,
    };
    let mut sorties = Vec::new();
    for (craft, base) in atlas.fleet() {
        let tables = Tables::new(atlas, prices, craft, base);
        search.effort.spend(tables.completion.len() * tables.points.len().pow(2) / 2);
        for first in 0..tables.points.len() {
            search.visit(&tables, first, tables.base, Prefix::default());
            if matches!(wanted, Wanted::Best) {
                sorties.extend(search.best.drain(..).map(|(_, itinerary)| Sortie::new(atlas, itinerary)));
                search.threshold = threshold;
            }
        }
    }
    sorties.extend(search.all.into_values().flatten().map(|(sortie, _)| sortie));
    let is_complete =
        search.is_complete && !search.router.has_overflowed && !sorties.iter().any(|sortie| sortie.is_partial);
    Listing { sorties, threshold: search.threshold, is_complete }
}

impl<'a> Tables<'a> {
    fn new(atlas: &Atlas, Prices { prizes, tariff }: &Prices, craft: &'a Craft, base: usize) -> Self {
        let place = atlas.place_of_depot(base);
        let in_time =
            |point: usize| 2.0 * atlas.miles(place, point) <= craft.most_miles(atlas.points[point].ground_hours);
        let points: Vec<(usize, f64)> =
            prizes.iter().copied().filter(|&(point, _)| craft.lands[point] && in_time(point)).collect();
        let cheapest = craft.stops.iter().map(|&stop| tariff.depots[stop]).fold(tariff.depots[base], f64::min);
        let (per_mile, per_leg) =
            (tariff.per_mile(craft) + cheapest * craft.burn_per_mile, (tariff.burn + cheapest) * craft.takeoff);
        let leg = |from: usize, to: usize| per_mile * atlas.miles(from, to) + per_leg;
        let mut completion = vec![points.iter().map(|&(point, _)| leg(point, place)).collect::<Vec<f64>>()];
        for fewer in 0..craft.calls.points.min(points.len()).saturating_sub(1) {
            let onward = |(&(from, _), &least): (&(usize, f64), &f64)| {
                let others = points.iter().zip(&completion[fewer]).filter(|((to, _), _)| *to != from);
                others.map(|(&(to, prize), rest)| leg(from, to) - prize + rest).fold(least, f64::min)
            };
            completion.push(points.iter().zip(&completion[fewer]).map(onward).collect());
        }
        let is_symmetric =
            atlas.is_bulk(base) && points.iter().all(|&(point, _)| atlas.points[point].out == atlas.points[point].back);
        Self { craft, base: place, points, per_mile, per_leg, completion, is_symmetric }
    }
}

impl Search<'_, '_> {
    /// Goes on from the place `from` to the `next` of the table's points.
    fn visit(&mut self, tables: &Tables, next: usize, from: usize, before: Prefix) {
        let (atlas, craft, (point, prize)) = (self.atlas, tables.craft, tables.points[next]);
        let (site, count) = (atlas.points[point], self.calls.len() + 1);
        let prefix = Prefix {
            miles: before.miles + atlas.miles(from, point),
            prizes: before.prizes + prize,
            ground_hours: before.ground_hours + site.ground_hours,
            out: before.out + site.out,
            back: before.back + site.back,
        };
        let least = tables.per_mile * prefix.miles + tables.per_leg * count as f64 - prefix.prizes;
        let further = tables.completion.len() - count;
        if least + tables.completion[further][next] >= self.threshold
            || prefix.miles + atlas.miles(point, tables.base) > craft.most_miles(prefix.ground_hours)
            || craft.usable(atlas.team_payload + prefix.out.max(prefix.back)) <= 0.0
            || self.calls.contains(&Call::Point(point))
            || (count > 1 && atlas.points[from].team != site.team)
        {
            return;
        }
        self.effort.spend(std::mem::take(&mut self.router.work) + if further > 0 { tables.points.len() } else { 0 });
        if !self.effort.is_under(self.work) {
            self.is_complete = false;
            return;
        }
        self.calls.push(Call::Point(point));
        if least + tables.completion[0][next] < self.threshold
            && !(tables.is_symmetric && self.calls[0] > Call::Point(point))
        {
            self.route(craft, prefix.prizes);
        }
        for onward in 0..if further > 0 { tables.points.len() } else { 0 } {
            self.visit(tables, onward, point, prefix);
        }
        self.calls.pop();
    }

    fn route(&mut self, craft: &Craft, prizes: f64) {
        let (errand, mut found) = (Errand { craft, calls: &self.calls, stops: &craft.stops }, Vec::new());
        let breadth = if matches!(self.wanted, Wanted::Best) { Breadth::Cheapest } else { Breadth::All };
        let keep = |cost: f64, calls| found.push((cost - prizes, Itinerary::new(craft.index, calls)));
        self.router.route(self.atlas, &errand, &self.prices.tariff, breadth, self.threshold + prizes, keep);
        let Wanted::All(most) = self.wanted else {
            self.best.extend(found);
            if self.best.len() >= BEST_FROM_EACH_POINT {
                self.best.sort_by(|a, b| a.0.total_cmp(&b.0));
                self.best.truncate(BEST_FROM_EACH_POINT);
                self.threshold = self.best[BEST_FROM_EACH_POINT - 1].0;
            }
            return;
        };
        for (reduced, itinerary) in found {
            let mut points: Vec<usize> = itinerary.points().collect();
            points.sort_unstable();
            let rivals = self.all.entry(points).or_default();
            self.count -= rivals.len();
            self.effort.spend(80 + 2 * rivals.len());
            Sortie::new(self.atlas, itinerary).join(reduced, rivals, self.atlas);
            self.count += rivals.len();
        }
        if self.count > most {
            let mut costs: Vec<f64> = self.all.values().flatten().map(|(_, reduced)| *reduced).collect();
            self.threshold = *costs.select_nth_unstable_by(most * 3 / 4, f64::total_cmp).1;
            self.all.retain(|_, rivals| {
                rivals.retain(|(_, reduced)| *reduced < self.threshold);
                !rivals.is_empty()
            });
            self.count = self.all.values().map(Vec::len).sum();
        }
    }
}
