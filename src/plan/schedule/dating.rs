//! Gives flights that are in order the first dates that the rules allow.

use crate::flight::{Ledger, Movement, Profile};
use crate::model::{DateRules, Day, Diary, Itinerary, Scenario};
use crate::plan::flight::fly;
use crate::plan::{Flight, Keep};

/// The flights that have their dates so far, and what they bring to each cache.
struct Dating<'a> {
    scenario: &'a Scenario,
    rules: DateRules,
    diary: Diary,
    /// With every draw so far, and no drum.
    drawn: Ledger,
    /// Each with its day, and its aircraft unless it is a delivery.
    brought: Vec<(Day, Option<usize>, Movement)>,
}

impl<'a> Dating<'a> {
    fn new(scenario: &'a Scenario, flights: &[Itinerary]) -> Self {
        let rules = DateRules::new(scenario, flights.iter().filter_map(|flight| flight.date));
        let due = scenario.deliveries_due();
        let brought: Vec<_> = due
            .map(|(cache, it)| {
                (
                    rules.day(it.date),
                    None,
                    Movement::arrival(scenario, cache, it.drums),
                )
            })
            .collect();
        let mut drawn = Ledger::opening_with_tanks(scenario);
        for (.., arrival) in &brought {
            drawn[arrival.cache].cancel(arrival);
        }
        Self {
            scenario,
            diary: Diary::opening(scenario, &rules),
            rules,
            drawn,
            brought,
        }
    }

    fn finds_its_fuel(&self, flight: &Flight, day: Day) -> bool {
        let mut takes = flight
            .movements
            .iter()
            .filter(|it| !it.is_delivery() && !self.scenario.caches[it.cache].has_bulk_fuel());
        takes.all(|take| {
            let mut stock = self.drawn[take.cache];
            for (brought_on, aircraft, drums) in self
                .brought
                .iter()
                .filter(|(.., drums)| drums.cache == take.cache)
            {
                let is_for_others =
                    aircraft.is_some_and(|aircraft| aircraft != flight.aircraft_index());
                if brought_on + Day::from(is_for_others) <= day {
                    stock.enter(drums);
                }
            }
            take.taken() <= stock.left()
        })
    }

    /// The first day from `earliest` on. Fuel that never comes is not waited for.
    fn first_day(&self, flight: &Flight, earliest: Day) -> Option<Day> {
        let rules = &self.rules;
        let own_day = flight.itinerary.date.map(|date| rules.day(date));
        let will_have_fuel = self.finds_its_fuel(flight, Day::MAX - 1);
        (earliest.max(rules.left.first)..=rules.left.last).find(|&day| {
            (own_day == Some(day) || rules.is_day_for(&flight.itinerary, day))
                && self.diary.allows(rules, flight.outing(), day)
                && (!will_have_fuel || self.finds_its_fuel(flight, day))
        })
    }

    fn enter_fuel(&mut self, flight: &Flight, day: Day) {
        for movement in &flight.movements {
            match movement.is_delivery() {
                true => self
                    .brought
                    .push((day, Some(flight.aircraft_index()), *movement)),
                false => self.drawn.enter([movement]),
            }
        }
    }
}

fn flown(scenario: &Scenario, flights: &[Itinerary]) -> Vec<Flight> {
    flights
        .iter()
        .map(|flight| fly(scenario, flight, &Profile::of(scenario, flight)))
        .collect()
}

/// Those that have a date keep it. One that the rules allow on no day gets the first that the order does, to be faulted there.
pub(in crate::plan) fn fill_in_dates(
    scenario: &Scenario,
    itineraries: &mut [Itinerary],
    keep: Keep,
) {
    let mut dating = Dating::new(scenario, itineraries);
    let flights = flown(scenario, itineraries);
    for flight in &flights {
        if let Some(date) = flight.itinerary.date {
            dating
                .diary
                .enter(&dating.rules, flight.outing(), dating.rules.day(date));
        }
    }
    // For each aircraft, the days of its last move and of its last flight.
    let mut last = vec![[dating.rules.left.first; 2]; scenario.settings.fleet.len()];
    for (flight, itinerary) in flights.iter().zip(itineraries) {
        let [last_move, last_flight] = &mut last[itinerary.aircraft];
        let is_added = itinerary.delivery().is_some() && keep != Keep::Everything;
        let day = itinerary
            .date
            .map(|date| dating.rules.day(date))
            .unwrap_or_else(|| {
                let earliest = if is_added { *last_move } else { *last_flight };
                let day = dating.first_day(flight, earliest).unwrap_or(earliest);
                dating.diary.enter(&dating.rules, flight.outing(), day);
                day
            });
        dating.enter_fuel(flight, day);
        itinerary.date = Some(dating.rules.date(day));
        *last_flight = day.max(*last_flight);
        *last_move = if itinerary.is_move() { day } else { *last_move };
    }
}

/// Puts booked flights off as far as today and the rules ask. Each keeps its order, and its day apart from other booked days.
///
/// A flight that finds no day is left with no date.
pub(in crate::plan) fn put_off(scenario: &Scenario, itineraries: &mut [Itinerary]) {
    let mut dating = Dating::new(scenario, itineraries);
    // For each aircraft, the booked date and the new day of its last flight.
    let mut last = vec![None; scenario.settings.fleet.len()];
    for (flight, itinerary) in flown(scenario, itineraries).iter().zip(itineraries) {
        let booked = itinerary
            .date
            .map_or(Day::MIN, |date| dating.rules.day(date));
        let after_last = last[itinerary.aircraft].map_or(Day::MIN, |(date, day)| {
            day + Day::from(date != itinerary.date)
        });
        let must_stay = itinerary.is_locked && booked >= dating.rules.left.first;
        let day = dating
            .first_day(flight, booked.max(after_last))
            .filter(|&day| !must_stay || day == booked);
        if let Some(day) = day {
            dating.diary.enter(&dating.rules, flight.outing(), day);
            dating.enter_fuel(flight, day);
            last[itinerary.aircraft] = Some((itinerary.date, day));
        }
        itinerary.date = day.map(|day| dating.rules.date(day));
    }
}

/// `flights` are in the order of their dates.
pub(in crate::plan) fn number_by_date(scenario: &Scenario, flights: &mut [Flight]) {
    let mut number = 0;
    for (same_date, day) in flights
        .chunk_by_mut(|a, b| a.itinerary.date == b.itinerary.date)
        .zip(1..)
    {
        for flight in same_date {
            number += 1;
            flight.number = number;
            flight.day = scenario.has_days().then_some(day);
        }
    }
}
