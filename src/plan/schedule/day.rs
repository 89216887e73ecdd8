//! One flying day as it fills: each crew's hours, and the fuel that each can count on.

use super::precedence::Precedence;
use super::task::Task;
use crate::flight::{FreshDrums, Ledger};
use crate::model::{Aircraft, within};

/// The day of an aircraft with no `max_duty_time`, beside others that have one.
const WHOLE_DAY_HOURS: f64 = 24.0;

#[derive(Clone, Copy)]
pub(super) struct Crew {
    pub duty_hours: f64,
    /// Between two flights of one day.
    pub turnaround_hours: f64,
}

impl Crew {
    pub fn of(aircraft: &Aircraft) -> Self {
        Self {
            duty_hours: aircraft.max_duty_hours.unwrap_or(WHOLE_DAY_HOURS),
            turnaround_hours: aircraft.refuel_hours,
        }
    }

    /// Its hours on duty if it flies `task` after so many, or `None` if that is too long a day.
    pub fn hours_with(self, hours: f64, task: &Task) -> Option<f64> {
        Some(hours + self.turnaround_hours + task.duty_hours)
            .filter(|&later| within(later, Some(self.duty_hours)))
    }
}

#[derive(Clone)]
pub(super) struct Day<'a> {
    crews: &'a [Crew],
    precedence: Precedence,
    ledger: Ledger,
    fresh: FreshDrums,
    /// For each aircraft that has flown, the hours from its first take-off.
    on_duty: Vec<Option<f64>>,
    /// No pull-out starts on the day of the camp's last put-in.
    put_in_today: Vec<usize>,
    /// From 1.
    number: usize,
    /// For each aircraft: the latest booking that it has flown, and the booked day that it is flying today.
    last_booking: Vec<Option<usize>>,
    booked_day: Vec<Option<usize>>,
}

impl<'a> Day<'a> {
    pub fn first(crews: &'a [Crew], stock: &Ledger, precedence: Precedence) -> Self {
        Self {
            crews,
            precedence,
            ledger: stock.clone(),
            fresh: FreshDrums::default(),
            on_duty: vec![None; crews.len()],
            put_in_today: Vec::new(),
            number: 1,
            last_booking: vec![None; crews.len()],
            booked_day: vec![None; crews.len()],
        }
    }

    /// A crew's first flight always has the time, even a faulty one.
    fn hours_with(&self, task: &Task) -> Option<f64> {
        match self.on_duty[task.aircraft] {
            Some(hours) => self.crews[task.aircraft].hours_with(hours, task),
            None => Some(task.duty_hours),
        }
    }

    /// Once it is false, it stays false for the day.
    pub fn has_hours(&self, task: &Task) -> bool {
        self.hours_with(task).is_some()
    }

    /// Whether a booked flight's day has come, and no flight of another booked day is flown by its aircraft today.
    pub fn is_due(&self, task: &Task) -> bool {
        task.booked_day.is_none_or(|day| {
            day <= self.number && self.booked_day[task.aircraft].is_none_or(|today| today == day)
        })
    }

    pub fn has_room(&self, task: &Task) -> bool {
        self.is_due(task)
            && task.booked_after <= self.last_booking[task.aircraft]
            && self.can_fly(task)
    }

    /// The same, whatever was booked.
    pub fn can_fly(&self, task: &Task) -> bool {
        let withheld = |cache: usize| self.fresh.withheld_from(task.aircraft, cache);
        self.has_hours(task)
            && self.precedence.allows(task)
            && task
                .pulls_out
                .is_none_or(|camp| !self.put_in_today.contains(&camp))
            && task
                .takes
                .iter()
                .all(|take| take.taken() <= self.ledger[take.cache].left() - withheld(take.cache))
    }

    pub fn fly(&mut self, task: &Task) {
        self.on_duty[task.aircraft] = self.hours_with(task);
        self.precedence.fly(task);
        self.last_booking[task.aircraft] = self.last_booking[task.aircraft].max(task.booking);
        self.booked_day[task.aircraft] = task.booked_day.or(self.booked_day[task.aircraft]);
        self.put_in_today.extend(task.puts_in);
        self.ledger.enter(task.movements());
        for movement in task.movements() {
            self.fresh.enter(task.aircraft, movement);
        }
    }

    /// Becomes the next day.
    pub fn end(&mut self) {
        self.number += 1;
        self.booked_day.fill(None);
        self.fresh = FreshDrums::default();
        self.on_duty.fill(None);
        self.put_in_today.clear();
    }
}
