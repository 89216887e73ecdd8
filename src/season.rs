//! A scenario with its attachments: the log, the locks and the areas. The library, the commands and the page all plan through here.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Diagnostic, Error, Result, grouped_warnings, in_prose, quoted};
use crate::export::{Reporter, basis};
use crate::geodesy::Region;
use crate::input::saved::LOG;
use crate::input::{self, Extras, has_log, read_area, read_locks, read_log};
use crate::model::{Booking, Call, HeldFile, Itinerary, Scenario};
use crate::plan::{
    Fault, Options, Plan, Scope, held_to_current_plan, rest_of_season, settle_aircraft, solve_rest,
};
use crate::solve::Budget;
use crate::study::Limits;

/// The share of the time that goes on a fresh plan, where the current one is then held to.
const FRESH_TIME: f64 = 0.6;

impl Scenario {
    /// Reads a `.toml` scenario and the site lists that it names, or a `.zip` that is a saved season or a field pack.
    /// Of a season that has a log, it is the part that is still to be flown.
    ///
    /// Any other file is read as a site list, and planned with an example Twin Otter.
    ///
    /// # Errors
    /// With every fault found, each with its file, place and fix.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut scenario = input::load(path.as_ref(), &Extras::default(), &mut Vec::new())?;
        let reporter = scenario.reporter()?;
        scenario.follow_log(reporter)?;
        Ok(scenario)
    }

    /// In its own units.
    pub(crate) fn reporter(&self) -> Result<Reporter> {
        Ok(Reporter::new(self.settings.units, &self.settings)?)
    }

    pub(crate) fn add_warnings(&mut self, warnings: Vec<Diagnostic>) {
        self.warnings = self
            .warnings
            .iter()
            .cloned()
            .chain(grouped_warnings(warnings))
            .collect();
    }

    /// Becomes what is left to plan after its attached log and current plan. The ticks of a file of locks count too.
    pub(crate) fn follow_log(&mut self, reporter: Reporter) -> Result<()> {
        let attached = &mut self.attachments;
        let mut files = std::mem::take(&mut attached.log);
        let saved = files.first().is_some_and(|file| {
            attached.plan.as_ref().is_some_and(|plan| {
                plan.path.parent() == file.path.parent() && file.path.ends_with(LOG)
            })
        });
        let others = attached.plan.take().into_iter().chain(
            attached
                .locks
                .clone()
                .filter(|locks| !files.contains(locks) && has_log(locks)),
        );
        let others: Vec<HeldFile> = others.collect();
        files.splice(usize::from(saved)..usize::from(saved), others);
        if files.is_empty() {
            self.add_warnings(reporter.remarks_on_deliveries(self));
            return Ok(());
        }
        let mut warnings = Vec::new();
        let (rest, doubts) = rest_of_season(self, read_log(&files, self, &[], &mut warnings)?.log);
        warnings.extend(doubts.iter().map(|doubt| reporter.doubt(doubt)));
        warnings.extend(reporter.remarks_on_log(&rest));
        warnings.extend(reporter.remarks_on_deliveries(&rest));
        *self = settle_aircraft(rest);
        self.add_warnings(warnings);
        Ok(())
    }

    /// Those of its attached file, and those that are ticked in its current plan. A lock that has been flown is done with.
    pub(crate) fn read_locks(&mut self) -> Result<Vec<Itinerary>> {
        let mut warnings = Vec::new();
        let mut locks = Vec::new();
        let file = self.attachments.locks.clone();
        let listed = file
            .as_ref()
            .map(|file| read_locks(file, self, &mut warnings))
            .transpose()?;
        let current = self
            .log
            .as_mut()
            .and_then(|log| Arc::make_mut(log).current.as_mut());
        let bookings = current.map_or(&mut [][..], |plan| &mut plan.bookings);
        for (flight, issue) in listed.into_iter().flatten() {
            let is_it = |booking: &&mut Booking| match &issue {
                Some(issue) => {
                    booking.issue.is_same(issue) && booking.itinerary.route() == flight.route()
                }
                None => !booking.itinerary.is_locked && booking.itinerary.route() == flight.route(),
            };
            match bookings.iter_mut().find(is_it) {
                Some(booking) => {
                    booking.date = flight.date.or(booking.date);
                    booking.itinerary = Itinerary {
                        is_locked: true,
                        ..if booking.itinerary.calls == flight.calls {
                            booking.itinerary.clone()
                        } else {
                            flight
                        }
                    }
                }
                None => locks.push(flight),
            }
        }
        locks.extend(
            bookings
                .iter()
                .map(|booking| Itinerary {
                    date: booking.date,
                    ..booking.itinerary.clone()
                })
                .filter(|flight| flight.is_locked),
        );
        let locks = self.locks_to_fly(&locks, &mut warnings).map_err(|error| {
            file.iter()
                .fold(error, |error, file| error.in_file(&file.path))
        })?;
        self.add_warnings(warnings);
        Ok(locks)
    }

    /// `locks` are in the terms of the season as it opened.
    fn locks_to_fly(
        &self,
        locks: &[Itinerary],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Itinerary>> {
        let opening = self.as_it_opened();
        let is_dated = self.is_dated();
        let mut to_fly = Vec::new();
        let mut visits: Vec<u32> = self.points.iter().map(|point| point.visits).collect();
        for lock in locks {
            let places = lock
                .calls
                .iter()
                .copied()
                .chain([lock.from, lock.to].map(Call::Refuel));
            let gone = places
                .filter(|&call| self.same_call(opening, call).is_none())
                .min_by_key(|call| call.point_or_camp().is_none());
            let flight = self
                .same_route(opening, lock)
                .filter(|flight| flight.points().all(|point| visits[point] > 0));
            match (flight, gone.filter(|call| call.point_or_camp().is_none())) {
                (Some(flight), _) => {
                    flight
                        .points()
                        .for_each(|point| visits[point] = visits[point].saturating_sub(1));
                    // Only a search with dates can keep one, and none can keep a date that has gone by.
                    let date = flight
                        .date
                        .filter(|_| is_dated && flight.date >= self.first_date());
                    to_fly.push(Itinerary { date, ..flight });
                }
                (None, Some(closed)) => {
                    let name = &opening.site_of(closed).name;
                    let fault = Diagnostic::new(format!(
                        "a locked flight calls at {}, which is not a site in use",
                        quoted(name)
                    ));
                    return Err(fault.fix(input::bring_into_use(name)).into());
                }
                (None, None) => {
                    let names = lock.calls.iter().filter_map(|call| {
                        Some(opening.points[call.point_or_camp()?].name.clone())
                    });
                    warnings.push(Diagnostic::new(format!(
                        "the locked flight to {} is left out, since the log has been there",
                        in_prose(names, usize::MAX)
                    )));
                }
            }
        }
        Ok(to_fly)
    }

    /// Whether nothing has happened since the current plan was made, but its own flights.
    pub(crate) fn has_gone_as_planned(&self) -> bool {
        self.current_plan()
            .is_some_and(|plan| plan.basis == basis(self))
    }

    /// Where its attached areas let a new cache go.
    pub(crate) fn read_limits(&mut self) -> Result<Limits> {
        let mut warnings = Vec::new();
        let mut region = |files: &[HeldFile]| -> Result<Region> {
            let (regions, said): (Vec<_>, Vec<_>) =
                files.iter().map(read_area).collect::<Result<_>>()?;
            warnings.extend(said.concat());
            Ok(regions.into_iter().collect())
        };
        let limits = Limits {
            within: region(&self.attachments.within)?,
            avoid: region(&self.attachments.avoid)?,
        };
        self.add_warnings(warnings);
        Ok(limits)
    }
}

/// Plans a season: as many visits as can be served, for the least fuel. A saved season's locked flights are kept,
/// and its current plan changes as little as it can.
///
/// A point out of reach is not an error: see [`Plan::unserved`].
///
/// # Errors
/// If the scenario has over 5,000 visits, or over 100 caches in use; if an aircraft cannot get to its `ends_at`; if no
/// plan can keep its locked flights; or if one of the paper's methods is asked for, and day trips from home cannot make the plan.
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Error> {
    let budget = Budget::default().within(options.time_limit);
    scenario.check_size()?;
    let mut scenario = scenario.clone();
    let locks = scenario.read_locks()?;
    Ok(plan(&scenario, &locks, options, &budget, scenario.reporter()?)?.with_fixes_tried(&budget))
}

pub(crate) fn plan(
    scenario: &Scenario,
    locks: &[Itinerary],
    options: &Options,
    budget: &Budget,
    reporter: Reporter,
) -> Result<Plan> {
    Scope::checked(scenario, options.two_caches(), !locks.is_empty())?;
    let refuse = |faults: Vec<Fault>| -> Error {
        let error: Error = faults
            .iter()
            .map(|fault| reporter.broken_lock(fault))
            .collect();
        scenario
            .attachments
            .locks
            .iter()
            .fold(error, |error, file| error.in_file(&file.path))
    };
    if scenario.current_plan().is_none() || options.is_fresh || !options.two_caches() {
        return solve_rest(scenario, locks, options, budget, &refuse);
    }
    let fresh = solve_rest(scenario, locks, options, &budget.share(FRESH_TIME), &refuse)?;
    Ok(held_to_current_plan(
        fresh,
        locks,
        scenario.has_gone_as_planned(),
        options,
        budget,
    ))
}
