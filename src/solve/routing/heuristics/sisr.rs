//! Ruin and recreate under simulated annealing, with the string removals of Christiaens and Vanden Berghe (2020).
//!
//! Fuel at a cache has a fixed price here, so each flight is costed alone. Hours, and stock that cannot be
//! topped up, are kept to as limits.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;

use super::costing::{Costing, Tour};
use super::visits::{NEIGHBOURS, Visits};
use crate::flight::routing::{Sortie, Tariff};
use crate::model::Itinerary;
use crate::solve::Effort;
use crate::solve::routing::season::{Flown, Room, Season};

const MEAN_REMOVED: f64 = 10.0;
const LONGEST_STRING: f64 = 10.0;
/// One position in so many is overlooked, which varies the insertion.
const BLINK: u8 = 100;
/// The first and the last temperature, as shares of the burn between a point and its third nearest.
const TEMPERATURES: (f64, f64) = (0.9, 0.025);
/// Places for a visit that are costed in full, of those that look best with no stop.
const TRIED: usize = 5;
/// Visits that were left out, tried again in each step.
const RETRIED: usize = 2;
/// Flights are remembered from plans within this share of the best.
const NEAR_BEST: f64 = 0.01;
const NOWHERE: usize = usize::MAX;

pub(crate) struct Annealing<'a> {
    season: &'a Season,
    visits: &'a Visits,
    costing: Costing<'a>,
    random: Rng,
    tours: Vec<Tour>,
    tour_of: Vec<usize>,
    /// Tours with no visit, whose places can be used again.
    idle: Vec<usize>,
    left_out: Vec<usize>,
    room: Room,
    cost: f64,
    /// The tours that this step has changed, as they were.
    undo: Vec<(usize, Tour)>,
    /// The last search in which each tour was looked at.
    seen: (Vec<u32>, u32),
    /// For each aircraft and set of points, the cheapest flight met in a good plan.
    pool: BTreeMap<(usize, Vec<usize>), (f64, Itinerary)>,
}

impl<'a> Annealing<'a> {
    /// It starts from the points and aircraft of `start`, and adds every other visit where it costs least.
    pub fn new(
        season: &'a Season,
        visits: &'a Visits,
        tariff: &'a Tariff,
        (start, mut room): (&[Itinerary], Room),
        seed: u64,
        effort: &mut Effort,
    ) -> Self {
        let restocked = room.fuel.iter_mut().zip(&season.deliveries.prices).filter(|(_, price)| price.is_finite());
        restocked.for_each(|(pounds, _)| *pounds = f64::INFINITY);
        let memos = if start.is_empty() { 64 * visits.count() + 1 } else { 1 << 16 };
        let (costing, random) = (Costing::new(&season.atlas, tariff, &visits.points, memos), Rng::with_seed(seed));
        let mut search = Self {
            season,
            visits,
            costing,
            random,
            tours: Vec::new(),
            tour_of: vec![NOWHERE; visits.count()],
            idle: Vec::new(),
            left_out: Vec::new(),
            room,
            cost: 0.0,
            undo: Vec::new(),
            seen: (Vec::new(), 0),
            pool: BTreeMap::new(),
        };
        for itinerary in start {
            let free = |point: usize| {
                (visits.points.partition_point(|&it| it < point)..visits.count())
                    .take_while(|&it| visits.points[it] == point)
                    .find(|&it| search.tour_of[it] == NOWHERE)
            };
            let (craft, team) =
                (&season.atlas.crafts[itinerary.aircraft], |point: usize| season.atlas.points[point].team);
            let mut points: Vec<usize> = Vec::new();
            for point in itinerary.points().filter(|&point| craft.lands[point]) {
                if points.len() < craft.calls.points
                    && points.iter().all(|&other| other != point && team(other) == team(point))
                {
                    points.push(point);
                }
            }
            let tour = points.into_iter().filter_map(free).collect();
            if let Some(tour) = search
                .costing
                .tour(itinerary.aircraft, tour, f64::INFINITY)
                .filter(|it| search.fits(&Tour::default(), it))
            {
                let slot = search.vacant();
                search.replace(slot, tour);
            }
        }
        let mut rest: Vec<usize> = (0..visits.count()).filter(|&visit| search.tour_of[visit] == NOWHERE).collect();
        rest.sort_by_key(|&visit| (search.class(visit), std::cmp::Reverse(search.miles_out(visit).to_bits())));
        rest.retain(|&visit| !(effort.spend(std::mem::take(&mut search.costing.router.work)) && search.insert(visit)));
        search.undo.clear();
        Self { left_out: rest, ..search }
    }

    /// Cools as `progress` goes from 0 to 1. Returns the best flights, and with `remember`, others that did well.
    pub fn run(
        mut self,
        effort: &mut Effort,
        progress: impl Fn(&Effort) -> f64,
        remember: bool,
    ) -> (Vec<Flown>, Vec<Sortie>) {
        let scale = self.visits.spacing(self.season)
            * self.season.atlas.fleet().map(|(craft, _)| craft.burn_per_mile).fold(f64::MAX, f64::min);
        let (mut best, mut least) = (self.tours.clone(), self.cost);
        while self.visits.count() > 0 && effort.spend(std::mem::take(&mut self.costing.router.work)) {
            let progress = progress(effort);
            if progress >= 1.0 {
                break;
            }
            let temperature = scale * TEMPERATURES.0 * (TEMPERATURES.1 / TEMPERATURES.0).powf(progress);
            let Some(serves_more) = self.step(temperature) else { continue };
            if remember && self.cost < least * (1.0 + NEAR_BEST) {
                self.remember();
            }
            if serves_more || self.cost < least - 1e-6 {
                least = self.cost;
                self.costing.router.work += 2 * self.tours.len();
                best.clone_from(&self.tours);
            }
        }
        let atlas = &self.season.atlas;
        let flown = |tour: &Tour| {
            let sortie = Sortie::new(atlas, self.costing.itinerary(tour));
            Flown { draws: sortie.cheapest_loading(&self.costing.tariff.depots).1, sortie: Arc::new(sortie) }
        };
        let flights = best.iter().filter(|tour| !tour.visits.is_empty()).map(flown).collect();
        (flights, self.pool.into_values().map(|(_, itinerary)| Sortie::new(atlas, itinerary)).collect())
    }

    /// `None` if the change was taken back, and else whether it serves more.
    fn step(&mut self, temperature: f64) -> Option<bool> {
        self.undo.clear();
        let (threshold, mut change) =
            (self.cost - temperature * (1.0 - self.random.f64()).ln(), vec![0_i32; self.season.atlas.classes]);
        let mut removed = self.ruin();
        self.random.shuffle(&mut self.left_out);
        let retried = self.left_out.split_off(self.left_out.len().saturating_sub(RETRIED));
        retried.iter().for_each(|&visit| change[self.class(visit)] -= 1);
        removed.extend(&retried);
        self.random.shuffle(&mut removed);
        let order = self.random.u8(..11);
        removed.sort_by_cached_key(|&visit| {
            let key = match order {
                0..4 => 0.0,
                4..7 => -self.season.atlas.points[self.visits.points[visit]].out,
                7..10 => -self.miles_out(visit),
                _ => self.miles_out(visit),
            };
            (self.class(visit), (key * 100.0) as i64)
        });
        removed.retain(|&visit| !self.insert(visit));
        removed.iter().for_each(|&visit| change[self.class(visit)] += 1);
        self.costing.router.work += self.left_out.len() + 200;
        let verdict = change.into_iter().find(|&change| change != 0);
        if verdict.map_or(self.cost < threshold, |change| change < 0) {
            self.left_out.extend(removed);
            return Some(verdict.is_some());
        }
        for (slot, tour) in std::mem::take(&mut self.undo).into_iter().rev() {
            self.swap_in(slot, tour);
        }
        self.left_out.extend(retried);
        None
    }

    /// Takes a string of visits out of each of a few flights that lie near each other.
    fn ruin(&mut self) -> Vec<usize> {
        let flights = (self.tours.len() - self.idle.len().min(self.tours.len())).max(1);
        let longest = ((self.visits.count() - self.left_out.len()) as f64 / flights as f64).clamp(1.0, LONGEST_STRING);
        let strings = (1.0
            + self.random.f64()
                * (4.0 * MEAN_REMOVED.min(self.visits.count() as f64 / 3.0 + 1.0) / (1.0 + longest) - 1.0))
            as usize;
        let (seed, mut removed) = (self.visits.points[self.random.usize(..self.visits.count())], Vec::new());
        for &visit in &self.visits.near[seed] {
            let slot = self.tour_of[visit];
            if self.undo.len() >= strings {
                break;
            }
            if slot == NOWHERE || self.undo.iter().any(|(ruined, _)| *ruined == slot) {
                continue;
            }
            let (aircraft, mut kept) = (self.tours[slot].aircraft, self.tours[slot].visits.clone());
            let length = (1 + (self.random.f64() * longest.min(kept.len() as f64).ceil()) as usize).min(kept.len());
            // Half the time some visits in the middle of the string stay.
            let spared = if length > 1 && length < kept.len() && self.random.bool() {
                self.random.usize(1..=kept.len() - length)
            } else {
                0
            };
            let (at, span) = (kept.iter().position(|&it| it == visit).unwrap_or(0), length + spared);
            let start = self.random.usize((at + 1).saturating_sub(span)..=at.min(kept.len() - span));
            let first = if spared > 0 { self.random.usize(1..length) } else { length };
            removed.extend(kept.drain(start + first + spared..start + span));
            removed.extend(kept.drain(start..start + first));
            let shorter = self
                .costing
                .tour(aircraft, kept.clone(), self.tours[slot].cost + 1.0)
                .filter(|it| self.fits(&self.tours[slot], it));
            if shorter.is_none() {
                removed.extend(kept);
            }
            self.replace(slot, shorter.unwrap_or_default());
        }
        removed
    }

    /// Whether the visit found a place.
    fn insert(&mut self, visit: usize) -> bool {
        let places = self.places_for(visit);
        let (mut best, mut least) = (None, f64::INFINITY);
        for (craft, _) in self.season.atlas.fleet().filter(|(craft, _)| craft.lands[self.visits.points[visit]]) {
            if let Some(tour) =
                self.costing.tour(craft.index, vec![visit], least).filter(|it| self.fits(&Tour::default(), it))
            {
                (least, best) = (tour.cost, Some((None, tour)));
            }
        }
        for (estimate, slot, position) in places {
            let old = &self.tours[slot];
            if estimate >= least {
                break;
            }
            let visits = [&old.visits[..position], &[visit], &old.visits[position..]].concat();
            if let Some(tour) =
                self.costing.tour(old.aircraft, visits, old.cost + least).filter(|it| self.fits(old, it))
            {
                (least, best) = (tour.cost - old.cost, Some((Some(slot), tour)));
            }
        }
        let Some((slot, tour)) = best else { return false };
        let slot = slot.unwrap_or_else(|| self.vacant());
        self.replace(slot, tour);
        true
    }

    /// The likeliest flights and positions for a visit, by about what each would add.
    fn places_for(&mut self, visit: usize) -> Vec<(f64, usize, usize)> {
        let (atlas, points, point) = (&self.season.atlas, &self.visits.points, self.visits.points[visit]);
        let (site, mut places) = (&atlas.points[point], Vec::with_capacity(2 * TRIED));
        self.seen.0.resize(self.tours.len(), 0);
        self.seen.1 = self.seen.1.wrapping_add(1);
        for slot in self.visits.near[point].iter().take(NEIGHBOURS).map(|&near| self.tour_of[near]) {
            if slot == NOWHERE || std::mem::replace(&mut self.seen.0[slot], self.seen.1) == self.seen.1 {
                continue;
            }
            let (tour, craft) = (&self.tours[slot], &atlas.crafts[self.tours[slot].aircraft]);
            let (count, stop_price) = (tour.visits.len(), self.costing.cheapest_stop[tour.aircraft]);
            let spare = craft.most_miles(tour.ground_hours + site.ground_hours) - tour.miles;
            let range = (craft.usable(tour.cargo + site.out) - craft.burn(tour.miles, count + 2)) / craft.burn_per_mile;
            let spare = if stop_price.is_finite() { spare } else { spare.min(range) };
            if count >= craft.calls.points
                || spare < 0.0
                || !craft.lands[point]
                || atlas.points[points[tour.visits[0]]].team != site.team
                || (site.visits > 1 && tour.visits.iter().any(|&other| points[other] == point))
            {
                continue;
            }
            self.costing.router.work += 4 + count;
            let (base, mut nearest) = (craft.base.unwrap_or_default(), [(spare, NOWHERE); 2]);
            let mut before = atlas.place_of_depot(base);
            for (position, after) in tour.visits.iter().map(|&it| points[it]).chain([before]).enumerate() {
                let detour = atlas.miles(point, before) + atlas.miles(point, after) - atlas.miles(before, after);
                if detour <= nearest[1].0 && self.random.u8(..BLINK) > 0 {
                    nearest = if detour <= nearest[0].0 {
                        [(detour, position), nearest[0]]
                    } else {
                        [nearest[0], (detour, position)]
                    };
                }
                before = after;
            }
            // Stops, or cargo that comes aboard, can make the second shortest the better.
            let choices = 1 + usize::from(nearest[0].0 > range || tour.way.is_some() || site.out != site.back);
            for (detour, position) in nearest.into_iter().take(choices).filter(|it| it.1 != NOWHERE) {
                let (burn, beyond) =
                    (craft.burn(detour, 1), (detour - range).clamp(0.0, detour.max(0.0)) * craft.burn_per_mile);
                let refuelling = if beyond > 0.0 { beyond * stop_price } else { 0.0 };
                places.push((
                    if tour.way.is_some() { 0.7 * (burn + refuelling) } else { burn + refuelling },
                    slot,
                    position,
                ));
            }
        }
        self.costing.router.work += NEIGHBOURS / 2;
        places.sort_by(|a: &(f64, _, _), b| a.0.total_cmp(&b.0));
        places.truncate(TRIED);
        places
    }

    fn fits(&self, old: &Tour, new: &Tour) -> bool {
        let given_back = |cache: usize| {
            old.way.iter().flat_map(|way| &way.draws).filter(|it| it.0 == cache).map(|it| it.1).sum::<f64>()
        };
        new.hours - old.hours <= self.room.hours[new.aircraft]
            && new.way.iter().flat_map(|way| &way.draws).all(|&(cache, pounds)| {
                self.room.fuel[cache].is_infinite() || pounds - given_back(cache) <= self.room.fuel[cache]
            })
    }

    fn vacant(&mut self) -> usize {
        self.idle.last().copied().unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.idle.push(self.tours.len() - 1);
            self.tours.len() - 1
        })
    }

    fn replace(&mut self, slot: usize, tour: Tour) {
        let old = self.swap_in(slot, tour);
        self.undo.push((slot, old));
    }

    fn swap_in(&mut self, slot: usize, tour: Tour) -> Tour {
        let old = std::mem::replace(&mut self.tours[slot], tour);
        for (tour, sign, holder) in [(&old, -1.0, NOWHERE), (&self.tours[slot], 1.0, slot)] {
            self.cost += sign * tour.cost;
            self.room.hours[tour.aircraft] -= sign * tour.hours;
            tour.way
                .iter()
                .flat_map(|way| &way.draws)
                .for_each(|&(cache, pounds)| self.room.fuel[cache] -= sign * pounds);
            tour.visits.iter().for_each(|&visit| self.tour_of[visit] = holder);
        }
        match (old.visits.is_empty(), self.tours[slot].visits.is_empty()) {
            (true, false) => self.idle.retain(|&idle| idle != slot),
            (false, true) => self.idle.push(slot),
            _ => {}
        }
        self.costing.router.work += 8 + old.visits.len();
        old
    }

    fn remember(&mut self) {
        for tour in self.undo.iter().map(|&(slot, _)| &self.tours[slot]).filter(|tour| !tour.visits.is_empty()) {
            let mut points: Vec<usize> = tour.visits.iter().map(|&visit| self.visits.points[visit]).collect();
            points.sort_unstable();
            let known = self.pool.entry((tour.aircraft, points)).or_insert((f64::INFINITY, Itinerary::default()));
            if tour.cost < known.0 {
                *known = (tour.cost, self.costing.itinerary(tour));
            }
            self.costing.router.work += 40;
        }
    }

    fn class(&self, visit: usize) -> usize {
        self.season.atlas.points[self.visits.points[visit]].class
    }

    /// From the nearest base.
    fn miles_out(&self, visit: usize) -> f64 {
        let atlas = &self.season.atlas;
        atlas
            .fleet()
            .map(|(_, base)| atlas.miles(self.visits.points[visit], atlas.place_of_depot(base)))
            .fold(f64::INFINITY, f64::min)
    }
}
