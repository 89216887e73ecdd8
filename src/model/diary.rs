//! The flights of each day, and every rule of dates that one more flight would break.
//!
//! The evaluator, the search and the outlook all ask here.

use std::collections::HashMap;

use super::{Call, DateRules, Day, Event, Itinerary, Scenario, Spacing, Span, within};

const WEEK: Day = 7;

/// A flight and its times, in hours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outing<'a> {
    pub flight: &'a Itinerary,
    pub air_hours: f64,
    pub duty_hours: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Breach {
    NotHired,
    Closed(Call),
    /// With the hours of duty that the day, or the worst seven days that hold it, would come to.
    LongDay(f64),
    LongWeek(f64),
    /// With the day of the other event.
    TooClose(Spacing, Day),
}

/// One aircraft's day.
#[derive(Clone, Copy, Debug, Default)]
struct Shift {
    flights: u32,
    air_hours: f64,
    /// Without the time between its flights.
    duty_hours: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Diary {
    /// By aircraft, and then by day. Each ends at its last flight.
    shifts: Vec<Vec<Shift>>,
    /// Those that some spacing concerns, in order.
    events: Vec<(Event, Day)>,
}

impl Diary {
    /// With the flights of the log.
    pub fn opening(scenario: &Scenario, rules: &DateRules) -> Self {
        let mut diary = Self {
            shifts: vec![Vec::new(); rules.crews.len()],
            events: Vec::new(),
        };
        let Some(past) = scenario.past() else {
            return diary;
        };
        let opening = scenario.as_it_opened();
        let points: HashMap<&str, usize> = rules
            .points
            .iter()
            .enumerate()
            .map(|(index, point)| (point.name.as_str(), index))
            .collect();
        for (work, flight) in &past.sorties {
            let Some(day) = work.date.map(|date| rules.day(date)) else {
                continue;
            };
            if let Some(aircraft) =
                scenario.aircraft_called(&opening.aircraft(flight.aircraft).name)
            {
                diary.add_shift(aircraft, day, work.air_hours, work.duty_hours);
            }
            for event in flight.calls.iter().copied().filter_map(Event::of) {
                let point = points.get(opening.points[event.point].name.as_str());
                diary
                    .events
                    .extend(point.map(|&point| (Event { point, ..event }, day)));
            }
        }
        diary.events.sort_unstable();
        diary
    }

    fn add_shift(&mut self, aircraft: usize, day: Day, air_hours: f64, duty_hours: f64) {
        let shifts = &mut self.shifts[aircraft];
        shifts.resize(shifts.len().max(day as usize + 1), Shift::default());
        let shift = &mut shifts[day as usize];
        shift.flights += 1;
        shift.air_hours += air_hours;
        shift.duty_hours += duty_hours;
    }

    pub fn enter(&mut self, rules: &DateRules, outing: Outing, day: Day) {
        self.add_shift(
            outing.flight.aircraft,
            day,
            outing.air_hours,
            outing.duty_hours,
        );
        for event in spaced_events(rules, outing.flight) {
            let place = self.events.partition_point(|&other| other < (event, day));
            self.events.insert(place, (event, day));
        }
    }

    /// Takes back an outing that was entered on that day.
    pub fn cancel(&mut self, rules: &DateRules, outing: Outing, day: Day) {
        let shifts = &mut self.shifts[outing.flight.aircraft];
        let shift = &mut shifts[day as usize];
        *shift = match shift.flights {
            0 | 1 => Shift::default(),
            flights => Shift {
                flights: flights - 1,
                air_hours: shift.air_hours - outing.air_hours,
                duty_hours: shift.duty_hours - outing.duty_hours,
            },
        };
        while shifts.pop_if(|shift| shift.flights == 0).is_some() {}
        for event in spaced_events(rules, outing.flight) {
            if let Ok(place) = self.events.binary_search(&(event, day)) {
                self.events.remove(place);
            }
        }
    }

    fn shift(&self, aircraft: usize, day: Day) -> Shift {
        self.shifts[aircraft]
            .get(day as usize)
            .copied()
            .unwrap_or_default()
    }

    pub fn air_hours(&self, aircraft: usize, day: Day) -> f64 {
        self.shift(aircraft, day).air_hours
    }

    /// From its first flight to its last. `None` if it has none.
    pub fn hire(&self, aircraft: usize) -> Option<Span> {
        let shifts = &self.shifts[aircraft];
        let first = shifts.iter().position(|shift| shift.flights > 0)?;
        Some(Span {
            first: first as Day,
            last: shifts.len() as Day - 1,
        })
    }

    /// In rising order.
    pub fn days_of(&self, event: Event) -> impl Iterator<Item = Day> {
        let first = self.events.partition_point(|&(other, _)| other < event);
        self.events[first..]
            .iter()
            .take_while(move |(other, _)| *other == event)
            .map(|&(_, day)| day)
    }

    pub fn allows(&self, rules: &DateRules, outing: Outing, day: Day) -> bool {
        self.breaches(rules, outing, day).next().is_none()
    }

    /// What `outing` would break on that day, beside all that is entered.
    pub fn breaches<'a>(
        &'a self,
        rules: &'a DateRules,
        outing: Outing<'a>,
        day: Day,
    ) -> impl Iterator<Item = Breach> + 'a {
        let flight = outing.flight;
        let is_hired = rules.crews[flight.aircraft].hire.has(day);
        let closed = flight
            .places()
            .filter(move |&call| !rules.span_at(call).has(day));
        self.overtime(rules, outing, day)
            .into_iter()
            .chain((!is_hired).then_some(Breach::NotHired))
            .chain(closed.map(Breach::Closed))
            .chain(
                spaced_events(rules, flight)
                    .flat_map(move |event| self.too_close(rules, flight, event, day)),
            )
    }

    /// With the time between its flights.
    fn on_duty(&self, rules: &DateRules, aircraft: usize, day: Day) -> f64 {
        let shift = self.shift(aircraft, day);
        shift.duty_hours
            + rules.crews[aircraft].turnaround * f64::from(shift.flights.saturating_sub(1))
    }

    /// The hours by which the days that are left, and the weeks that end on them, pass their limits.
    pub fn overtime_left(&self, rules: &DateRules) -> f64 {
        let over = |hours: f64, limit: Option<f64>| {
            if within(hours, limit) {
                0.0
            } else {
                hours - limit.unwrap_or(hours)
            }
        };
        let mut overtime = 0.0;
        for (aircraft, crew) in rules.crews.iter().enumerate() {
            for day in (rules.left.first..self.shifts[aircraft].len() as Day)
                .filter(|&day| self.shift(aircraft, day).flights > 0)
            {
                let week = (day + 1 - WEEK..=day)
                    .map(|other| self.on_duty(rules, aircraft, other))
                    .sum();
                overtime += over(self.on_duty(rules, aircraft, day), crew.duty)
                    + over(week, crew.weekly_duty);
            }
        }
        overtime
    }

    /// The hours by which `outing` would take that day, or else its worst week, past the limit.
    pub fn overtime_with(&self, rules: &DateRules, outing: Outing, day: Day) -> f64 {
        let crew = rules.crews[outing.flight.aircraft];
        match self.overtime(rules, outing, day) {
            Some(Breach::LongDay(hours)) => hours - crew.duty.unwrap_or(hours),
            Some(Breach::LongWeek(hours)) => hours - crew.weekly_duty.unwrap_or(hours),
            _ => 0.0,
        }
    }

    fn overtime(&self, rules: &DateRules, outing: Outing, day: Day) -> Option<Breach> {
        let aircraft = outing.flight.aircraft;
        let crew = rules.crews[aircraft];
        let on_duty = |other: Day| {
            let turnaround = if self.shift(aircraft, day).flights > 0 {
                crew.turnaround
            } else {
                0.0
            };
            self.on_duty(rules, aircraft, other)
                + if other == day {
                    turnaround + outing.duty_hours
                } else {
                    0.0
                }
        };
        if !within(on_duty(day), crew.duty) {
            return Some(Breach::LongDay(on_duty(day)));
        }
        crew.weekly_duty?;
        let around: [f64; 2 * WEEK as usize - 1] =
            std::array::from_fn(|offset| on_duty(day + offset as Day + 1 - WEEK));
        let worst_week = around
            .windows(WEEK as usize)
            .map(|week| week.iter().sum())
            .fold(0.0, f64::max);
        (!within(worst_week, crew.weekly_duty)).then_some(Breach::LongWeek(worst_week))
    }

    fn too_close<'a>(
        &'a self,
        rules: &'a DateRules,
        flight: &'a Itinerary,
        event: Event,
        day: Day,
    ) -> impl Iterator<Item = Breach> + 'a {
        rules.spacings[event.point]
            .iter()
            .filter_map(move |&spacing| {
                let Spacing {
                    earlier,
                    later,
                    days,
                } = spacing;
                let shares_flight = || {
                    flight
                        .calls
                        .iter()
                        .any(|&call| Event::of(call) == Some(earlier))
                };
                let other_day = match (event == earlier, event == later) {
                    (true, true) => self.days_of(event).find(|other| (day - other).abs() < days),
                    (true, false) => self.days_of(later).find(|other| other - day < days),
                    (false, true) if shares_flight() => Some(day),
                    (false, true) => self
                        .days_of(earlier)
                        .filter(|other| day - other < days)
                        .last(),
                    (false, false) => None,
                };
                other_day.map(|other_day| Breach::TooClose(spacing, other_day))
            })
    }
}

fn spaced_events<'a>(
    rules: &'a DateRules,
    flight: &'a Itinerary,
) -> impl Iterator<Item = Event> + 'a {
    let events = flight.calls.iter().copied().filter_map(Event::of);
    events.filter(|event| !rules.spacings[event.point].is_empty())
}
