//! What each cache holds, day by day. These are the sums of `flight::ledger`, in floating point.

use super::DatedProblem;
use super::timetable::Trip;
use crate::model::{Day, Span};

/// Under the allowance that the tables add to each leg, so that a plan which passes fits in exact units.
pub(super) const TOLERANCE_LB: f64 = 5e-7;

/// One flight or delivery at one cache, in pounds.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Change {
    cache: usize,
    day: Day,
    /// `None` for a delivery, which serves every flight of its day.
    aircraft: Option<usize>,
    turn: u32,
    drawn: f64,
    /// The fuel in the drums that are brought, or below zero in those that are sent on.
    in_drums: f64,
}

impl Change {
    fn order(&self) -> (usize, Day, Option<usize>, u32) {
        (self.cache, self.day, self.aircraft, self.turn)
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
pub(super) struct Room(Vec<(Day, f64)>);

impl Room {
    pub fn on(&self, day: Day) -> f64 {
        self.0[self.0.partition_point(|&(from, _)| from <= day) - 1].1
    }
}

/// In order.
#[derive(Clone, Debug)]
pub(super) struct Stocks(Vec<Change>);

impl Stocks {
    pub fn opening(problem: &DatedProblem) -> Self {
        let scenario = &problem.scenario;
        let drum = scenario.settings.drum.fuel;
        let arrival = |cache, day, in_drums| Change {
            cache,
            day,
            aircraft: None,
            turn: 0,
            drawn: 0.0,
            in_drums,
        };
        let on_hand = scenario.caches.iter().enumerate().map(|(cache, site)| {
            arrival(
                cache,
                Day::MIN,
                (scenario.stock_with_tanks(site) - drum * scenario.drums_due_at(site)).pounds(),
            )
        });
        let due = scenario.deliveries_due().map(|(cache, delivery)| {
            arrival(
                cache,
                problem.rules.day(delivery.date),
                (drum * delivery.drums).pounds(),
            )
        });
        let mut changes: Vec<Change> = on_hand.chain(due).collect();
        changes.sort_by_key(Change::order);
        Self(changes)
    }

    pub fn enter(&mut self, problem: &DatedProblem, trip: &Trip) {
        for change in changes_of(problem, trip) {
            let place = self
                .0
                .partition_point(|other| other.order() <= change.order());
            self.0.insert(place, change);
        }
    }

    pub fn cancel(&mut self, problem: &DatedProblem, trip: &Trip) {
        for change in changes_of(problem, trip) {
            let first = self
                .0
                .partition_point(|other| other.order() < change.order());
            if let Some(offset) = self.0[first..].iter().position(|other| *other == change) {
                self.0.remove(first + offset);
            }
        }
    }

    fn at(&self, cache: usize) -> &[Change] {
        let [first, end] =
            [cache, cache + 1].map(|next| self.0.partition_point(|change| change.cache < next));
        &self.0[first..end]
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

    pub fn room(&self, problem: &DatedProblem, cache: usize) -> Room {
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
) -> impl Iterator<Item = Change> + use<'a> {
    let drum = problem.scenario.settings.drum.fuel.pounds();
    let change = |cache, drawn, in_drums| Change {
        cache,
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
        .map(move |(cache, drums)| change(cache, 0.0, -drums * drum));
    trip.draws
        .iter()
        .map(move |&(cache, pounds)| change(cache, pounds.0, 0.0))
        .chain(drums)
}
