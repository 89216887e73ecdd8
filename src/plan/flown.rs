//! What is left of a season after all that its log records.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::civil::Date;

use super::flight::fly;
use super::{Fault, FaultKind};
use crate::error::Diagnostic;
use crate::flight::{Ledger, Movement, Profile, Stock};
use crate::model::{
    Aircraft, CampLoads, Delivery, FlightReport, Flown, Gauge, Haul, Log, LogEntry, Past, Report,
    Scenario, Site, Work,
};
use crate::units::{Mass, counted};

/// Crews write down whole units, so a figure that is off by less than this is no cause for doubt.
const ROUNDING_LB: f64 = 3.0;

/// Something in a log that the model thinks impossible, and the row that says it.
pub(crate) struct Doubt {
    pub place: Diagnostic,
    pub fault: Fault,
}

/// What the entries so far come to.
struct Tally<'a> {
    opening: &'a Scenario,
    ledger: Ledger,
    fleet: Vec<Aircraft>,
    past: Past,
    /// For each cache, its last count.
    counts: Vec<Option<&'a LogEntry>>,
    /// What was taken on each date from each cache, and what was taken by flights that may have come after each count.
    taken_on: HashMap<(Date, usize), Mass>,
    taken_around: HashMap<(&'a str, usize), Mass>,
    /// For each point, whether a put-in flight has landed there.
    is_put_in: Vec<bool>,
    /// For each cache, whether a delivery has come.
    has_had_delivery: Vec<bool>,
    /// Those that are not ticked.
    deliveries: Vec<Delivery>,
}

/// The visits, stock and hours that `log` leaves, with the caches of `scenario` in use.
pub(crate) fn rest_of_season(scenario: &Scenario, mut log: Log) -> (Scenario, Vec<Doubt>) {
    let mut tally = Tally::new(&log.opening);
    let mut doubts = Vec::new();
    let entries = || log.entries.iter().filter(|entry| !entry.is_withdrawn);
    for entry in entries() {
        match (&entry.report, &entry.flown) {
            (&Report::Count { cache, drums, .. }, _) => tally.add_count(entry, cache, drums),
            (&Report::Delivery { cache, due, drums }, _) => {
                tally.add_delivery(entry, cache, due, drums)
            }
            (Report::Flight(report), Some(flown)) => {
                let faults = tally.add_flight(entry, report, flown);
                doubts.extend(faults.into_iter().map(|fault| Doubt {
                    place: entry.place.clone(),
                    fault,
                }));
            }
            _ => {}
        }
    }
    let (rest, past) = tally.finish();
    let is_base = |site: &Site| {
        past.flights > 0
            && rest
                .settings
                .fleet
                .iter()
                .zip(&scenario.settings.fleet)
                .any(|(now, before)| {
                    now.base != before.base && now.base.as_ref() == Some(&site.name)
                })
    };
    let mut rest =
        rest.opening(|site, _| scenario.cache_called(&site.name).is_some() || is_base(site));
    if entries().next().is_some() {
        rest = rest.changing(|settings| {
            settings.name += &format!(", after {}", counted(past.flights, "flight"))
        });
    }
    // A count that is entered today does not use the day up, and nor does a delivery.
    let last_date = entries()
        .filter_map(|entry| match entry.report {
            Report::Flight(_) => entry.date,
            Report::Count { .. } => entry.real_date(),
            Report::Delivery { .. } => entry.real_date()?.yesterday().ok(),
        })
        .max();
    rest.today = scenario
        .today
        .or(last_date.and_then(|date| date.tomorrow().ok()));
    log.past = past;
    rest.log = Some(Arc::new(log));
    (rest, doubts)
}

impl<'a> Tally<'a> {
    fn new(opening: &'a Scenario) -> Self {
        let (points, fleet) = (opening.points.len(), &opening.settings.fleet);
        Self {
            opening,
            ledger: Ledger::opening(opening),
            fleet: fleet.clone(),
            past: Past {
                hours: vec![0.0; fleet.len()],
                fuel: vec![Mass::ZERO; fleet.len()],
                visits: vec![0; points],
                hauled: vec![CampLoads::default(); points],
                drums_opened: vec![0; opening.caches.len()],
                ..Past::default()
            },
            counts: vec![None; opening.caches.len()],
            taken_on: HashMap::new(),
            taken_around: HashMap::new(),
            is_put_in: vec![false; points],
            deliveries: opening.settings.deliveries.clone(),
            has_had_delivery: vec![false; opening.caches.len()],
        }
    }

    /// Where a flight may have come before or after it, its drums are taken to have come before, and its draws after.
    fn add_count(&mut self, entry: &'a LogEntry, cache: usize, drums: u64) {
        let drum = self.opening.settings.drum.fuel;
        let same_day = only_date(entry).and_then(|date| self.taken_on.get(&(date, cache)));
        let around = self.taken_around.get(&(entry.key.as_str(), cache));
        let taken_since: Mass = same_day.into_iter().chain(around).copied().sum();
        let expected = (self.ledger[cache].left() + taken_since).count_within(drum);
        self.past
            .short_counts
            .extend((drums < expected).then(|| (cache, expected - drums)));
        self.ledger[cache] = Stock::holding((drum * drums - taken_since).max(Mass::ZERO));
        self.counts[cache] = Some(entry);
        let name = &self.opening.caches[cache].name;
        for delivery in self
            .deliveries
            .iter_mut()
            .filter(|delivery| delivery.site == *name)
        {
            delivery.may_have_come |= drums > expected;
        }
    }

    /// With no `due` date, it is the first delivery there that is not ticked. `drums` is `None` if it has not come yet.
    fn add_delivery(
        &mut self,
        entry: &LogEntry,
        cache: usize,
        due: Option<Date>,
        drums: Option<u64>,
    ) {
        let there: Vec<usize> = (0..self.deliveries.len())
            .filter(|&index| self.deliveries[index].site == self.opening.caches[cache].name)
            .collect();
        let index = there
            .iter()
            .find(|&&index| Some(self.deliveries[index].date) == due)
            .or(there.first())
            .copied();
        let Some(drums) = drums else {
            index
                .into_iter()
                .for_each(|index| self.deliveries[index].may_have_come = false);
            return;
        };
        let was_in_doubt = index.is_some_and(|index| self.deliveries.remove(index).may_have_come);
        let count_date = self.counts[cache].and_then(|count| count.date);
        let came_after_count = count_date.is_some() && entry.real_date() > count_date;
        // The drums are counted once. If they explain the count, the other deliveries are no longer in doubt.
        if was_in_doubt && !came_after_count {
            let name = &self.opening.caches[cache].name;
            self.deliveries
                .iter_mut()
                .filter(|other| other.site == *name)
                .for_each(|other| other.may_have_come = false);
        } else {
            self.ledger
                .enter([&Movement::arrival(self.opening, cache, drums)]);
        }
        self.has_had_delivery[cache] = true;
    }

    /// Returns what looks impossible about it.
    fn add_flight(
        &mut self,
        entry: &'a LogEntry,
        report: &FlightReport,
        flown: &Flown,
    ) -> Vec<Fault> {
        let (scenario, itinerary) = (self.opening, &flown.itinerary);
        let mut profile = Profile::as_flown(scenario, itinerary, &flown.over);
        let mut movements = Movement::of(scenario, itinerary, profile.draws());
        if let Some((cache, drums)) = flown.taken_back {
            movements.extend(Movement::carrying(
                scenario,
                drums,
                Some(cache),
                itinerary.to,
            ));
        }
        let mut faults = self.enter(entry, &movements);
        if entry.history.twin_of.is_some() {
            return faults;
        }

        let aircraft = &mut self.fleet[itinerary.aircraft];
        let carried = std::mem::take(&mut aircraft.on_board);
        profile.legs[0].load += if itinerary.loads.is_empty() {
            Mass::ZERO
        } else {
            carried
        };
        let flight = fly(scenario, itinerary, &profile);
        let hours = report.hours.unwrap_or(flight.hours());
        let burned = report.burned.unwrap_or(flight.fuel());
        let end = scenario.depot(itinerary.to);
        let base = itinerary.to.map(|_| end.name.clone());
        if base != aircraft.base {
            let was_planned = entry.history.issue.as_ref().is_some_and(|issue| {
                issue.end == scenario.end_digest(itinerary.to)
                    || (issue.end.is_empty() && !issue.label.is_empty())
            });
            aircraft.move_to(base, was_planned);
        }
        if !end.has_bulk_fuel() && (itinerary.is_move() || carried > Mass::ZERO) {
            // A longer flight than the model's burned more, whether or not that was logged.
            let by_hours = Mass::from_pounds(
                flight.fuel().pounds() * hours / flight.hours().max(f64::MIN_POSITIVE),
            );
            let landed = profile
                .takeoffs()
                .last()
                .map_or(Gauge::default(), |(leg, gauge)| {
                    gauge.within(leg.usable()).after(leg.need)
                });
            let left =
                landed.on_board + flight.fuel() - report.burned.unwrap_or(by_hours.max(burned));
            aircraft.on_board = if left.pounds() > ROUNDING_LB {
                left
            } else {
                Mass::ZERO
            };
        }

        self.past.flights += 1;
        let landings = flown.landings();
        let work = Work {
            date: entry.date,
            air_hours: hours,
            duty_hours: flight.duty_hours - flight.hours() + hours,
            legs: landings.calls.len() + 1,
            fuel: burned,
        };
        self.past.sorties.push((work, landings));
        self.past.hours[itinerary.aircraft] += hours;
        self.past.fuel[itinerary.aircraft] += burned;
        for point in flown.landings().points() {
            self.past.visits[point] += 1;
        }
        if let Some(cargo) = itinerary.cargo() {
            self.past.hauled[cargo.camp][cargo.haul] += cargo.load;
            self.past.hauled[cargo.camp][Haul::PullOut] += flown.back_haul;
            self.is_put_in[cargo.camp] |= cargo.haul == Haul::PutIn && cargo.load > Mass::ZERO;
        }
        if let Some((_, drums)) = itinerary
            .delivery()
            .filter(|_| flight.base().has_bulk_fuel())
        {
            self.past.drums_loaded += drums;
        }
        faults.extend(flight.faults.into_iter().filter(|fault| match fault.kind {
            FaultKind::Short { shortfall, .. } => {
                shortfall.pounds() > ROUNDING_LB && report.burned.is_none()
            }
            FaultKind::Overloaded { excess, .. } => (excess - carried).pounds() > ROUNDING_LB,
            _ => false,
        }));
        faults
    }

    /// Returns a fault for each cache that gave more than it had.
    fn enter(&mut self, entry: &'a LogEntry, movements: &[Movement]) -> Vec<Fault> {
        let scenario = self.opening;
        let mut faults = Vec::new();
        for &(mut movement) in movements
            .iter()
            .filter(|movement| !scenario.caches[movement.cache].has_bulk_fuel())
        {
            let cache = movement.cache;
            let may_be_in_count = self.counts[cache].is_some_and(|count| {
                entry.history.unsure_of.contains(&count.key)
                    || (entry.date.is_some() && only_date(count) == entry.date)
            });
            if may_be_in_count || entry.history.twin_of.is_some() {
                movement.brought = Default::default();
            }
            if let Some(date) = entry.date {
                *self.taken_on.entry((date, cache)).or_default() += movement.taken();
            }
            for count in &entry.history.unsure_of {
                *self.taken_around.entry((count, cache)).or_default() += movement.taken();
            }
            let stock = &mut self.ledger[cache];
            let full = stock.in_drums(scenario.settings.drum.fuel).0 + movement.brought.count;
            self.past.drums_opened[cache] += stock
                .drums_opened_by(movement.drawn, scenario.settings.drum.fuel)
                .min(full);
            stock.enter(&movement);
            if movement.taken() > Mass::ZERO && stock.left().pounds() < -ROUNDING_LB {
                let kind = FaultKind::Overdrawn {
                    lacking: stock.left().abs(),
                };
                faults.push(Fault {
                    site: Arc::clone(&scenario.caches[cache]),
                    kind,
                });
            }
        }
        faults
    }

    fn finish(mut self) -> (Scenario, Past) {
        let opening = self.opening;
        for (aircraft, flown) in self.fleet.iter_mut().zip(&self.past.hours) {
            aircraft.season_hours = aircraft.season_hours.map(|hours| (hours - flown).max(0.0));
        }
        let mut rest = opening.changing(|settings| {
            (settings.fleet, settings.deliveries) = (self.fleet, self.deliveries)
        });
        let mut unfinished = Vec::new();
        for (index, point) in opening.points.iter().enumerate() {
            let camp = point.camp.less(self.past.hauled[index]);
            let visits = &mut self.past.visits[index];
            *visits = if point.is_camp() {
                camp.is_empty().into()
            } else {
                (*visits).min(point.visits)
            };
            if *visits < point.visits || (point.visits == 0 && self.past.flights == 0) {
                let is_occupied = self.is_put_in[index] && camp[Haul::PullOut] > Mass::ZERO;
                unfinished.push(Arc::new(Site {
                    visits: point.visits - *visits,
                    camp,
                    is_occupied,
                    ..Site::clone(point)
                }));
            }
        }
        rest.points = unfinished.into();
        for (cache, site) in rest.caches.iter_mut().enumerate() {
            if !site.has_bulk_fuel()
                && (self.past.flights > 0
                    || self.counts[cache].is_some()
                    || self.has_had_delivery[cache])
            {
                let site = Arc::make_mut(site);
                (site.stock_drums, site.open_drum) =
                    self.ledger[cache].in_drums(opening.settings.drum.fuel);
                site.empty_drums += self.past.drums_opened[cache];
            }
        }
        (rest, self.past)
    }
}

/// The date of a count of which nothing else is known.
fn only_date(count: &LogEntry) -> Option<Date> {
    count.real_date().filter(|_| {
        matches!(
            count.report,
            Report::Count {
                has_place: false,
                ..
            }
        )
    })
}
