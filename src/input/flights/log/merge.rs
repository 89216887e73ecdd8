//! Joins files into one log, in which each flight counts once and no file undoes a later correction.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use jiff::civil::Date;

use super::about;
use crate::error::Diagnostic;
use crate::model::{Call, LogEntry, Report, Scenario};

/// So many like flights are looked at, so that a long log is read in time that grows with its length.
const MOST_COMPARED: usize = 40;

/// What a file's row does to the log.
#[derive(Clone, Debug)]
pub(crate) enum Effect {
    Added(Box<LogEntry>),
    Known,
    /// The entry before and after. `is_disputed` if the log had changed it too.
    Changed {
        entries: Box<[LogEntry; 2]>,
        is_disputed: bool,
    },
}

pub(super) struct Merger<'a> {
    scenario: &'a Scenario,
    kept: &'a [String],
    entries: Vec<LogEntry>,
    by_key: HashMap<String, usize>,
    by_id: HashMap<usize, Vec<usize>>,
}

/// The entries of earlier files that no row of this one is known to be: by their routes, and by their routes and real dates.
#[derive(Default)]
struct Unmatched {
    by_route: HashMap<String, VecDeque<usize>>,
    by_date: HashMap<(String, Date), Vec<usize>>,
    taken: HashSet<usize>,
}

impl<'a> Merger<'a> {
    pub fn new(scenario: &'a Scenario, kept: &'a [String]) -> Self {
        Self {
            scenario,
            kept,
            entries: Vec::new(),
            by_key: HashMap::new(),
            by_id: HashMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn flight_count(&self) -> usize {
        self.entries
            .iter()
            .filter(|entry| entry.flight().is_some())
            .count()
    }

    pub fn finish(self) -> Vec<LogEntry> {
        self.entries
    }

    pub fn take(&mut self, rows: Vec<LogEntry>, warnings: &mut Vec<Diagnostic>) -> Vec<Effect> {
        let certain: Vec<Option<usize>> = rows.iter().map(|row| self.known_as(row)).collect();
        let mut unmatched = self.unmatched(certain.iter().flatten().copied().collect());
        let unseen_counts = self.last_dated_counts(&unmatched.taken);
        let mut ticks: Vec<usize> = Vec::new();
        let mut effects = Vec::new();
        for (mut row, certain) in rows.into_iter().zip(certain) {
            let is_tick = row.history.origin.is_some() && row.flight().is_some();
            let index = certain.or_else(|| self.likely_match(&mut row, &mut unmatched, warnings));
            effects.push(match index {
                Some(index) => self.join(index, row, warnings),
                None => {
                    self.place_among_counts(&mut row, &unseen_counts, &ticks, warnings);
                    self.add(row)
                }
            });
            ticks.extend(is_tick.then_some(index.unwrap_or(self.entries.len() - 1)));
        }
        effects
    }

    fn route_of(&self, entry: &LogEntry) -> String {
        match entry.flight() {
            Some(flight) => self.scenario.route_digest(flight),
            None => self.scenario.figures_digest(&entry.report),
        }
    }

    fn known_as(&self, row: &LogEntry) -> Option<usize> {
        let by_id = || {
            let issue = row.history.issue.as_ref()?;
            self.by_id
                .get(&issue.id)?
                .iter()
                .copied()
                .take(MOST_COMPARED)
                .find(|&index| {
                    let known = &self.entries[index];
                    known
                        .history
                        .issue
                        .as_ref()
                        .is_some_and(|other| match [issue, other] {
                            both if both.iter().all(|issue| !issue.route.is_empty()) => {
                                issue.is_same(other)
                            }
                            both if both.iter().any(|issue| issue.label.is_empty()) => {
                                known.flight().map(|it| it.aircraft)
                                    == row.flight().map(|it| it.aircraft)
                            }
                            _ => self.route_of(known) == self.route_of(row),
                        })
                })
        };
        // An earlier release knew a count by its plan and its cache.
        let by_cache = || {
            let (Report::Count { cache, .. }, Some((plan, _))) = (&row.report, &row.history.origin)
            else {
                return None;
            };
            let index = *self.by_key.get(&format!(
                "{plan} count {}",
                self.scenario.caches[*cache].name
            ))?;
            (self.route_of(&self.entries[index]) == self.route_of(row)).then_some(index)
        };
        self.by_key
            .get(&row.key)
            .copied()
            .or_else(by_id)
            .or_else(by_cache)
    }

    fn unmatched(&self, taken: HashSet<usize>) -> Unmatched {
        let mut unmatched = Unmatched {
            taken,
            ..Unmatched::default()
        };
        for (index, entry) in self
            .entries
            .iter()
            .enumerate()
            .filter(|(index, _)| !unmatched.taken.contains(index))
        {
            let route = self.route_of(entry);
            if let Some(date) = entry.real_date() {
                unmatched
                    .by_date
                    .entry((route.clone(), date))
                    .or_default()
                    .push(index);
            }
            unmatched
                .by_route
                .entry(route)
                .or_default()
                .push_back(index);
        }
        unmatched
    }

    /// The entry that a row must be, by its calls and its date. Where it only may be, the row becomes that entry's twin.
    fn likely_match(
        &self,
        row: &mut LogEntry,
        unmatched: &mut Unmatched,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<usize> {
        let Unmatched {
            by_route,
            by_date,
            taken,
        } = unmatched;
        let route = self.route_of(row);
        let visits_once = |call: &Call| matches!(call, Call::Point(point) if self.scenario.points[*point].visits == 1 && !self.scenario.points[*point].is_camp());
        let is_flown_once = row
            .flight()
            .is_some_and(|flight| flight.over.is_empty() && flight.places.iter().any(visits_once));
        let may_be_same = |index: &usize| {
            let known = &self.entries[*index];
            !taken.contains(index)
                && (is_flown_once || known.history.issue.is_none() || row.history.issue.is_none())
        };
        let on_same_date = row.real_date().and_then(|date| {
            let same = by_date.get_mut(&(route.clone(), date))?;
            Some(same.remove(same.iter().take(MOST_COMPARED).position(may_be_same)?))
        });
        let index = on_same_date.or_else(|| {
            let like = by_route
                .get_mut(&route)
                .filter(|_| row.flight().is_some())?;
            let lacks_date = |index: usize| {
                row.real_date().is_none() || self.entries[index].real_date().is_none()
            };
            like.remove(like.iter().take(MOST_COMPARED).position(|&index| {
                may_be_same(&index) && lacks_date(index) && !self.entries[index].is_withdrawn
            })?)
        })?;
        taken.insert(index);
        let known = &self.entries[index];
        if on_same_date.is_some() || is_flown_once {
            return Some(index);
        }
        let name = known
            .id()
            .map_or(String::new(), |id| format!("flight {id}, in "));
        let draws_on_drums = row.flight().is_some_and(|flight| {
            let is_cache = |call: &&Call| {
                !self.scenario.site_of(**call).has_bulk_fuel() && call.depot().is_some()
            };
            flight.places.iter().filter(is_cache).count() > usize::from(flight.drums > 0)
        });
        let outcome = if draws_on_drums {
            "so only its draws are counted again"
        } else {
            "so it is counted once"
        };
        let warning = Diagnostic::new(format!(
            "this may be the same flight as {name}{}, {outcome}",
            known.place.whereabouts()
        ));
        warnings.push(about(row, warning).fix("give both rows their real dates or their ids"));
        row.history.twin_of = draws_on_drums.then(|| known.key.clone());
        (!draws_on_drums).then_some(index)
    }

    /// By cache, the last count with a date that the file does not have.
    fn last_dated_counts(&self, in_file: &HashSet<usize>) -> BTreeMap<usize, usize> {
        let mut last = BTreeMap::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if let Report::Count { cache, .. } = entry.report
                && entry.date.is_some()
                && !entry.is_withdrawn
            {
                last.insert(cache, index);
            }
        }
        last.retain(|_, index| !in_file.contains(index));
        last
    }

    /// A workbook's count follows its `ticks`. Its ticks with no date cannot be placed beside counts that it has not seen.
    fn place_among_counts(
        &self,
        row: &mut LogEntry,
        unseen_counts: &BTreeMap<usize, usize>,
        ticks: &[usize],
        warnings: &mut Vec<Diagnostic>,
    ) {
        let Some((plan, place)) = row.history.origin.clone().filter(|_| !row.is_carried) else {
            return;
        };
        let Some(flight) = row.flight() else {
            if row.date.is_none() {
                let before = ticks
                    .iter()
                    .map(|&tick| &self.entries[tick])
                    .filter(|tick| {
                        tick.history
                            .origin
                            .as_ref()
                            .is_none_or(|(other, own)| *other != plan || *own < place)
                    });
                row.date = before.filter_map(|tick| tick.date).max();
                row.history.is_date_assumed = row.date.is_some();
            }
            return;
        };
        let counts = unseen_counts.iter().filter(|&(&cache, _)| {
            row.real_date().is_none() && flight.places.contains(&Call::Refuel(Some(cache)))
        });
        let counts: Vec<_> = counts
            .filter(|&(_, &count)| {
                self.entries[count]
                    .history
                    .origin
                    .as_ref()
                    .is_none_or(|(other, _)| *other != plan)
            })
            .collect();
        for (&cache, &count) in counts {
            let name = &self.scenario.caches[cache].name;
            let warning = Diagnostic::new(format!(
                "it may have come before or after the count at {name}, so its draws there are taken off, and its drums are not added"
            ));
            warnings.push(about(row, warning).fix("write the flight's real date"));
            row.history.unsure_of.push(self.entries[count].key.clone());
        }
    }

    fn add(&mut self, row: LogEntry) -> Effect {
        self.index(self.entries.len(), &row);
        self.entries.push(row.clone());
        Effect::Added(Box::new(row))
    }

    fn index(&mut self, index: usize, row: &LogEntry) {
        self.by_key.insert(row.key.clone(), index);
        if let Some(id) = row.id() {
            self.by_id.entry(id).or_default().push(index);
        }
    }

    /// Takes from `row` what it knows that the entry at `index` does not.
    fn join(&mut self, index: usize, row: LogEntry, warnings: &mut Vec<Diagnostic>) -> Effect {
        self.index(index, &row);
        let scenario = self.scenario;
        let entry = &mut self.entries[index];
        let before = entry.clone();
        let [own, theirs] = [&before, &row].map(|entry| &entry.history.versions);
        let is_news = theirs.iter().any(|version| !own.contains(version));
        let has_moved_on = own.iter().any(|version| !theirs.contains(version));
        let differs = scenario.entry_digest(&before) != scenario.entry_digest(&row);
        let is_bare_tick = |entry: &LogEntry| {
            entry.is_as_planned()
                && entry
                    .history
                    .issue
                    .as_ref()
                    .is_some_and(|issue| !issue.route.is_empty())
        };
        let lacks_draws =
            |entry: &LogEntry| entry.flight().is_some_and(|flight| flight.draws.is_empty());
        let says_less = is_bare_tick(&row)
            || (lacks_draws(&row)
                && !lacks_draws(&before)
                && row.flight().map(|it| (it.drums, it.cargo))
                    == before.flight().map(|it| (it.drums, it.cargo)));
        let is_disputed =
            is_news && differs && !says_less && has_moved_on && !is_bare_tick(&before);
        let is_taken = is_news && !says_less && !(is_disputed && self.kept.contains(&before.key));

        if is_taken {
            (entry.report, entry.is_withdrawn, entry.place) =
                (row.report.clone(), row.is_withdrawn, row.place.clone());
        }
        if row.real_date().is_some() && (before.real_date().is_none() || is_taken)
            || (before.date.is_none() && row.date.is_some())
        {
            (entry.date, entry.history.is_date_assumed) = (row.date, row.history.is_date_assumed);
        }
        if entry.real_date().is_some() {
            entry.history.unsure_of.clear();
        }
        entry.history.versions.extend(
            theirs
                .iter()
                .filter(|version| !own.contains(version))
                .cloned(),
        );
        if row.flight().is_some() && !row.is_carried {
            entry.history.origin = row.history.origin.clone().or(before.history.origin.clone());
        }
        if before
            .history
            .issue
            .as_ref()
            .is_none_or(|issue| issue.route.is_empty())
        {
            entry.history.issue = row.history.issue.clone().or(before.history.issue.clone());
        }

        if is_disputed && is_taken {
            warnings.push(about(
                &row,
                Diagnostic::new(format!(
                    "this was given with other figures in {}, and these are the ones counted",
                    before.place.whereabouts()
                )),
            ));
        } else if row.key == before.key
            && row.key.starts_with("hand-")
            && row.date.is_none()
            && !row.is_carried
        {
            let warning = Diagnostic::new(format!(
                "the same row is in {}, so it is counted once",
                before.place.whereabouts()
            ));
            warnings.push(
                warning
                    .placed_as(&row.place)
                    .fix("if it happened twice, write the date of each under Flown"),
            );
        }
        if is_disputed || (is_taken && differs) || entry.date != before.date {
            let after = if is_disputed { row } else { entry.clone() };
            return Effect::Changed {
                entries: Box::new([before, after]),
                is_disputed,
            };
        }
        Effect::Known
    }
}
