//! Settles, in exact units, where a season's flights take their fuel and how many drums are flown.
//!
//! Fuel moves from cache to cache along flights that call at both, as in a maximum flow. So if any loading
//! fits the drums, this finds one.

use std::collections::VecDeque;

use super::Profile;
use crate::model::{Itinerary, Scenario};
use crate::units::Mass;

/// With more flights that have a choice, a plan is made to fit and no more: the rest would eat into the time limit.
const MOST_TO_REFINE: usize = 600;
const MOST_MOVES_TO_EVEN_OUT: usize = 400;
const WORTH_MOVING_LB: f64 = 0.01;

pub(crate) struct Loading<'a> {
    scenario: &'a Scenario,
    flights: Vec<(Itinerary, Profile)>,
    /// For each cache: what is drawn, and what it holds once the drums have come and gone.
    drawn: Vec<Mass>,
    held: Vec<Mass>,
    /// For each cache, the flights that could take fuel elsewhere instead.
    choosing: Vec<Vec<usize>>,
}

/// Fuel that `flight` takes before leg `to` rather than before leg `from`.
#[derive(Clone, Copy)]
struct Move {
    flight: usize,
    from: usize,
    to: usize,
}

impl<'a> Loading<'a> {
    pub fn new(scenario: &'a Scenario, itineraries: Vec<Itinerary>) -> Self {
        let count = scenario.caches.len();
        let held = scenario.caches.iter().map(|cache| scenario.stock(cache)).collect();
        let mut loading = Self {
            scenario,
            flights: Vec::new(),
            drawn: vec![Mass::ZERO; count],
            held,
            choosing: vec![Vec::new(); count],
        };
        for (index, itinerary) in itineraries.into_iter().enumerate() {
            let mut profile = Profile::of(scenario, &itinerary);
            if itinerary.loads.is_empty() {
                profile.spare(|depot| !scenario.depot(depot).has_bulk_fuel());
            }
            let has_choice = profile.draws().any(|(one, _)| profile.draws().any(|(other, _)| one != other));
            for (cache, draw) in profile.draws() {
                loading.drawn[cache] += draw;
                if has_choice && loading.choosing[cache].last() != Some(&index) {
                    loading.choosing[cache].push(index);
                }
            }
            loading.count_drums(&itinerary, |held, fuel| held + fuel);
            loading.flights.push((itinerary, profile));
        }
        loading
    }

    /// Applies a flight's delivery to the caches at both ends.
    fn count_drums(&mut self, itinerary: &Itinerary, apply: fn(Mass, Mass) -> Mass) {
        let Some((cache, drums)) = itinerary.delivery() else { return };
        let fuel = self.scenario.settings.drum.fuel * drums;
        self.held[cache] = apply(self.held[cache], fuel);
        if let Some(base) = self.scenario.base(itinerary.aircraft).flatten() {
            self.held[base] = apply(self.held[base], Mass::ZERO - fuel);
        }
    }

    /// What could still be drawn and leave the margin. A station has no limit.
    fn room(&self, cache: usize) -> Option<Mass> {
        let most = self.scenario.settings.cache_margin.taken_from(self.held[cache]);
        (!self.scenario.caches[cache].has_bulk_fuel()).then(|| most - self.drawn[cache])
    }

    fn is_small(&self) -> bool {
        self.choosing.iter().map(Vec::len).sum::<usize>() <= 2 * MOST_TO_REFINE
    }

    /// Moves draws until no cache is overdrawn, or none can move.
    pub fn fit(&mut self) {
        (0..self.held.len()).for_each(|cache| _ = self.relieve(cache));
    }

    /// Whether `cache` could be brought within what it holds.
    fn relieve(&mut self, cache: usize) -> bool {
        while let Some(room) = self.room(cache).filter(|&room| room < Mass::ZERO) {
            let Some((sink, path)) = self.path(cache, |other| self.room(other).is_none_or(|room| room > Mass::ZERO))
            else {
                return false;
            };
            self.push(&path, self.room(sink).into_iter().fold(room.abs(), Mass::min));
        }
        true
    }

    /// Takes off every drum that the season can do without, the farthest cache first.
    pub fn deliver_only_what_is_needed(&mut self) {
        let (scenario, drum) = (self.scenario, self.scenario.settings.drum.fuel);
        let from_home = |cache: usize| scenario.home.position.distance_to(scenario.caches[cache].position).metres();
        let mut deliveries = vec![Vec::new(); self.held.len()];
        for (index, (itinerary, profile)) in self.flights.iter().enumerate() {
            if let Some((cache, drums)) = itinerary.delivery() {
                deliveries[cache].push((drums, std::cmp::Reverse(profile.burn()), index));
            }
        }
        let mut caches: Vec<(f64, usize)> = (0..deliveries.len()).map(|cache| (from_home(cache), cache)).collect();
        caches.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Drums that are over already come off first, so that no cache leans on a drum that need not be flown.
        for may_lean in [false, true].into_iter().take(1 + usize::from(self.is_small())) {
            for &(_, cache) in &caches {
                deliveries[cache].sort_unstable();
                for (drums, _, flight) in &mut deliveries[cache] {
                    while *drums > 0 {
                        let needed = scenario.settings.cache_margin.added_to(self.drawn[cache]);
                        let over = (self.held[cache] - needed).count_within(drum);
                        if over == 0 && !(may_lean && self.can_spare_a_drum(cache)) {
                            break;
                        }
                        *drums -= over.clamp(1, *drums);
                        self.carry(*flight, *drums);
                    }
                    if *drums > 0 {
                        break;
                    }
                }
            }
        }
    }

    fn can_spare_a_drum(&mut self, cache: usize) -> bool {
        let drum = self.scenario.settings.drum.fuel;
        self.held[cache] -= drum;
        let can = self.relieve(cache);
        self.held[cache] += drum;
        can
    }

    /// Lightens a stocking flight. With no drum left on it, it takes no fuel and is not flown.
    fn carry(&mut self, flight: usize, drums: u64) {
        let (before, profile) = self.flights[flight].clone();
        self.count_drums(&before, |held, fuel| held - fuel);
        let after =
            Itinerary { loads: profile.stages.iter().map(|stage| stage.load).collect(), ..before.carrying(drums) };
        self.count_drums(&after, |held, fuel| held + fuel);
        let lighter = if drums > 0 {
            Profile::of(self.scenario, &after)
        } else {
            profile.draws().for_each(|(cache, draw)| self.drawn[cache] -= draw);
            Profile { stages: Vec::new() }
        };
        self.flights[flight] = (after, lighter);
    }

    /// Moves draws from the caches with least to spare to those with more, until they are level or none can move.
    pub fn even_out(&mut self) {
        let used = |loading: &Self, cache: usize| match loading.room(cache) {
            Some(_) => loading.drawn[cache].pounds() / loading.held[cache].pounds().max(f64::MIN_POSITIVE),
            None => 0.0,
        };
        // What levels two caches: the same share of each is drawn.
        let level = |loading: &Self, from: usize, to: usize| {
            let [drawn, held] =
                [&loading.drawn, &loading.held].map(|masses| [masses[from].pounds(), masses[to].pounds()]);
            let share = (drawn[0] * held[1] - drawn[1] * held[0]) / (held[0] + held[1]);
            loading.room(to).map_or(loading.drawn[from], |room| Mass::at_most(share).min(room))
        };
        let mut open: Vec<usize> = (0..self.held.len()).filter(|&cache| self.room(cache).is_some()).collect();
        for _ in 0..if self.is_small() { MOST_MOVES_TO_EVEN_OUT } else { 0 } {
            open.sort_by(|&a, &b| used(self, b).total_cmp(&used(self, a)).then(a.cmp(&b)));
            let path =
                |&from: &usize| Some((from, self.path(from, |to| level(self, from, to).pounds() > WORTH_MOVING_LB)?));
            let Some((from, (to, path))) = open.iter().find_map(path) else { return };
            self.push(&path, level(self, from, to));
        }
    }

    /// The nearest other cache that `can_take` some of what is drawn at `source`, and the moves to it, the last first.
    fn path(&self, source: usize, can_take: impl Fn(usize) -> bool) -> Option<(usize, Vec<Move>)> {
        let mut reached_by: Vec<Option<(Move, usize)>> = vec![None; self.held.len()];
        let mut queue = VecDeque::from([source]);
        while let Some(cache) = queue.pop_front() {
            for &flight in &self.choosing[cache] {
                let profile = &self.flights[flight].1;
                let stops = profile.refuellings().filter_map(|(leg, depot)| Some((leg, depot?)));
                for (from, _) in stops.clone().filter(|&(_, at)| at == cache) {
                    for (to, next) in stops.clone() {
                        if next == source || reached_by[next].is_some() || profile.movable(from, to) == Mass::ZERO {
                            continue;
                        }
                        reached_by[next] = Some((Move { flight, from, to }, cache));
                        if can_take(next) {
                            let path = std::iter::successors(reached_by[next], |&(_, before)| reached_by[before]);
                            return Some((next, path.map(|(step, _)| step).collect()));
                        }
                        queue.push_back(next);
                    }
                }
            }
        }
        None
    }

    fn push(&mut self, path: &[Move], most: Mass) {
        let mut amount =
            path.iter().map(|step| self.flights[step.flight].1.movable(step.from, step.to)).fold(most, Mass::min);
        for &Move { flight, from, to } in path {
            let profile = &mut self.flights[flight].1;
            amount = profile.shift(from, to, amount);
            if let Some((from, to)) = profile.stages[from].depot.flatten().zip(profile.stages[to].depot.flatten()) {
                self.drawn[from] -= amount;
                self.drawn[to] += amount;
            }
        }
    }

    pub fn finish(self) -> impl Iterator<Item = (Itinerary, Profile)> {
        self.flights.into_iter().filter(|(_, profile)| !profile.stages.is_empty())
    }
}
