//! One flying day as it fills: each crew's hours, and the fuel that each can count on.

use std::collections::BTreeMap;

use super::precedence::Precedence;
use super::task::Task;
use crate::model::{Aircraft, within};
use crate::units::Mass;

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
    /// For each cache, what any aircraft may take.
    shared: Vec<Mass>,
    /// For each aircraft, by cache: today's deliveries, which serve others only from tomorrow.
    delivered_today: Vec<BTreeMap<usize, Mass>>,
    /// For each aircraft that has flown, the hours from its first take-off.
    on_duty: Vec<Option<f64>>,
    /// No pull-out starts on the day of the camp's last put-in.
    put_in_today: Vec<usize>,
}

impl<'a> Day<'a> {
    pub fn first(crews: &'a [Crew], stock: &[Mass], precedence: Precedence) -> Self {
        Self {
            crews,
            precedence,
            shared: stock.to_vec(),
            delivered_today: vec![BTreeMap::new(); crews.len()],
            on_duty: vec![None; crews.len()],
            put_in_today: Vec::new(),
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

    pub fn has_room(&self, task: &Task) -> bool {
        let own = |cache: usize| {
            self.delivered_today[task.aircraft]
                .get(&cache)
                .copied()
                .unwrap_or_default()
        };
        self.has_hours(task)
            && self.precedence.allows(task)
            && task
                .pulls_out
                .is_none_or(|camp| !self.put_in_today.contains(&camp))
            && task
                .takes
                .iter()
                .all(|take| take.total() <= self.shared[take.cache] + own(take.cache))
    }

    pub fn fly(&mut self, task: &Task) {
        self.on_duty[task.aircraft] = self.hours_with(task);
        self.precedence.fly(task);
        self.put_in_today.extend(task.puts_in);
        for take in &task.takes {
            let mut from_shared = take.total();
            if let Some(own) = self.delivered_today[task.aircraft].get_mut(&take.cache) {
                let from_own = from_shared.min(*own);
                *own -= from_own;
                from_shared -= from_own;
            }
            self.shared[take.cache] -= from_shared;
        }
        if let Some((cache, fuel)) = task.brings {
            *self.delivered_today[task.aircraft]
                .entry(cache)
                .or_default() += fuel;
        }
    }

    /// Becomes the next day.
    pub fn end(&mut self) {
        for (cache, fuel) in self.delivered_today.iter_mut().flat_map(std::mem::take) {
            self.shared[cache] += fuel;
        }
        self.on_duty.fill(None);
        self.put_in_today.clear();
    }
}
