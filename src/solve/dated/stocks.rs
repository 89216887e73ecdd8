//! What each cache holds, day by day. These are the sums of `flight::ledger`, in floating point.

use std::sync::{Arc, OnceLock};

use super::DatedProblem;
use super::timetable::Trip;
use crate::model::{Day, Span};
use crate::units::Mass;

/// Under the allowance that the tables add to each leg, so that a plan which passes fits in exact units.
pub(super) const TOLERANCE_LB: f64 = 5e-7;
/// A copy of an account has room for so many more changes.
const SPARE_CHANGES: usize = 8;

/// One flight or delivery at one cache, in pounds.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Change {
    day: Day,
    /// `None` for a delivery, which serves every flight of its day.
    aircraft: Option<usize>,
    turn: u32,
    drawn: f64,
    /// The fuel in the drums that are brought, or below zero in those that are sent on.
    in_drums: f64,
}

impl Change {
    fn order(&self) -> (Day, Option<usize>, u32) {
        (self.day, self.aircraft, self.turn)
    }
}

/// A cache on a day when something happens there.
#[derive(Clone, Copy)]
struct Balance {
    day: Day,
    /// What is left over if every aircraft takes its most before any other's drums count.
    slack: f64,
    closing: f64,
}

/// Fuel that a cache lacks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortfall {
    /// The first day on which it runs dry. `None` if it lacks only its margin.
    pub day: Option<Day>,
    /// What must come by then, and what must come in the whole season.
    pub first_lb: f64,
    pub whole_lb: f64,
}

/// What could be drawn at a cache on each day, with nothing lacking later.
#[derive(Debug)]
pub(super) struct Room(Vec<(Day, f64)>);

impl Room {
    pub fn on(&self, day: Day) -> f64 {
        self.0[self.0.partition_point(|&(from, _)| from <= day) - 1].1
    }
}

/// One cache. The search asks for its room and its shortfall far more often than it changes them, so they are remembered.
#[derive(Debug, Default)]
struct Account {
    /// In order.
    changes: Vec<Change>,
    room: OnceLock<Room>,
    shortfall: OnceLock<Option<Shortfall>>,
}

/// For each cache. A copy shares every account that it has not changed.
#[derive(Clone, Debug)]
pub(super) struct Stocks(Vec<Arc<Account>>);

impl Clone for Account {
    /// It is copied only to be changed, so what it remembers is left behind.
    fn clone(&self) -> Self {
        let mut changes = Vec::with_capacity(self.changes.len() + SPARE_CHANGES);
        changes.extend_from_slice(&self.changes);
        Self {
            changes,
            ..Self::default()
        }
    }
}

impl Stocks {
    pub fn opening(problem: &DatedProblem) -> Self {
        let scenario = &problem.scenario;
        let drum = scenario.settings.drum.fuel;
        let arrival = |day, fuel: Mass| Change {
            day,
            aircraft: None,
            turn: 0,
            drawn: 0.0,
            in_drums: fuel.pounds(),
        };
        let mut stocks = Self(scenario.caches.iter().map(|_| Arc::default()).collect());
        for (cache, site) in scenario.caches.iter().enumerate() {
            let on_hand = scenario.stock_with_tanks(site) - drum * scenario.drums_due_at(site);
            stocks.insert(cache, arrival(Day::MIN, on_hand));
        }
        for (cache, delivery) in scenario.deliveries_due() {
            let day = problem.rules.day(delivery.date);
            stocks.insert(cache, arrival(day, drum * delivery.drums));
        }
        stocks
    }

    pub fn enter(&mut self, problem: &DatedProblem, trip: &Trip) {
        for (cache, change) in changes_of(problem, trip) {
            self.insert(cache, change);
        }
    }

    pub fn cancel(&mut self, problem: &DatedProblem, trip: &Trip) {
        for (cache, change) in changes_of(problem, trip) {
            let changes = self.changing(cache);
            let first = changes.partition_point(|other| other.order() < change.order());
            if let Some(offset) = changes[first..].iter().position(|other| *other == change) {
                changes.remove(first + offset);
            }
        }
    }

    fn insert(&mut self, cache: usize, change: Change) {
        let changes = self.changing(cache);
        let place = changes.partition_point(|other| other.order() <= change.order());
        changes.insert(place, change);
    }

    fn changing(&mut self, cache: usize) -> &mut Vec<Change> {
        let account = Arc::make_mut(&mut self.0[cache]);
        account.room.take();
        account.shortfall.take();
        &mut account.changes
    }

    fn at(&self, cache: usize) -> &[Change] {
        &self.0[cache].changes
    }

    /// Drums serve the aircraft that brought them from its next flight, and others from the next day.
    fn balances(&self, cache: usize) -> impl Iterator<Item = Balance> {
        self.at(cache)
            .chunk_by(|a, b| a.day == b.day)
            .scan(0.0, |held, today| {
                let mut slack = *held;
                for own in today.chunk_by(|a, b| a.aircraft == b.aircraft) {
                    let (mut net, mut lowest) = (0.0, 0.0_f64);
                    for change in own {
                        net += change.in_drums - change.drawn;
                        lowest = lowest.min(net);
                    }
                    slack += if own[0].aircraft.is_none() {
                        net
                    } else {
                        lowest
                    };
                    *held += net;
                }
                Some(Balance {
                    day: today[0].day,
                    slack,
                    closing: *held,
                })
            })
    }

    /// What could still be drawn in the whole season and leave the margin.
    fn room_in_all(&self, problem: &DatedProblem, cache: usize) -> f64 {
        let share = drawable_share(problem);
        self.at(cache)
            .iter()
            .map(|change| change.in_drums * share - change.drawn)
            .sum()
    }

    pub fn room(&self, problem: &DatedProblem, cache: usize) -> &Room {
        self.0[cache]
            .room
            .get_or_init(|| self.find_room(problem, cache))
    }

    fn find_room(&self, problem: &DatedProblem, cache: usize) -> Room {
        let mut later = self.room_in_all(problem, cache);
        let balances: Vec<Balance> = self.balances(cache).collect();
        let mut steps = Vec::with_capacity(2 * balances.len());
        for balance in balances.iter().rev() {
            steps.push((balance.day + 1, later.min(balance.closing)));
            later = later.min(balance.slack);
            steps.push((balance.day, later));
        }
        steps.reverse();
        Room(steps)
    }

    /// The most that it is ever overdrawn, whatever its margin.
    pub fn overdraft(&self, cache: usize) -> f64 {
        self.balances(cache)
            .map(|balance| -balance.slack)
            .fold(0.0, f64::max)
    }

    pub fn shortfall(&self, problem: &DatedProblem, cache: usize) -> Option<Shortfall> {
        *self.0[cache]
            .shortfall
            .get_or_init(|| self.find_shortfall(problem, cache))
    }

    fn find_shortfall(&self, problem: &DatedProblem, cache: usize) -> Option<Shortfall> {
        let for_margin = -self.room_in_all(problem, cache) / drawable_share(problem);
        let dry = self
            .balances(cache)
            .find(|balance| balance.slack < -TOLERANCE_LB);
        (dry.is_some() || for_margin > TOLERANCE_LB).then(|| Shortfall {
            day: dry.map(|balance| balance.day),
            first_lb: dry.map_or(for_margin, |balance| -balance.slack),
            whole_lb: for_margin.max(self.overdraft(cache)),
        })
    }

    /// When `aircraft` could bring drums in that `turn` of its day, for them to serve on `day`.
    pub fn in_time(&self, cache: usize, day: Day, aircraft: usize, turn: u32) -> Span {
        let mut changes = self.at(cache).iter();
        let draws_later = changes.any(|it| {
            it.day == day
                && it.aircraft == Some(aircraft)
                && it.turn > turn
                && it.drawn > it.in_drums
        });
        Span::until(if draws_later { day } else { day - 1 })
    }
}

fn drawable_share(problem: &DatedProblem) -> f64 {
    problem.data().drum.0 / problem.scenario.settings.drum.fuel.pounds()
}

fn changes_of<'a>(
    problem: &DatedProblem,
    trip: &'a Trip,
) -> impl Iterator<Item = (usize, Change)> + use<'a> {
    let drum = problem.scenario.settings.drum.fuel.pounds();
    let change = |drawn, in_drums| Change {
        day: trip.day,
        aircraft: Some(trip.aircraft()),
        turn: trip.route.turn,
        drawn,
        in_drums,
    };
    let drums = trip
        .route
        .sortie
        .drums_taken(problem.data())
        .map(move |(cache, drums)| (cache, change(0.0, -drums * drum)));
    trip.draws
        .iter()
        .map(move |&(cache, pounds)| (cache, change(pounds.0, 0.0)))
        .chain(drums)
}
