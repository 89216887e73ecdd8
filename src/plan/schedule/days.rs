//! Packs flights into flying days: bin packing in which a flight must also find its fuel.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::Task;
use crate::model::within;
use crate::units::Mass;

/// Up to this many flights of one aircraft, every set of them is tried.
const MOST_FOR_EXACT: usize = 14;
/// Orders tried beyond the first, and the most that they may take in flights looked at.
const MOST_TRIES: usize = 150;
const MOST_WORK: usize = 300_000;

type Days = Vec<Vec<usize>>;

pub(super) struct Crew {
    pub duty_hours: f64,
    pub turnaround_hours: f64,
}

pub(super) struct Packing<'a> {
    pub tasks: &'a [Task],
    pub stock: Vec<Mass>,
    pub crews: Vec<Crew>,
}

/// A day so far.
#[derive(Clone)]
struct Day {
    /// For each cache, what any aircraft may take.
    shared: Vec<Mass>,
    /// By cache and aircraft: today's deliveries, which serve others only from tomorrow.
    fresh: BTreeMap<(usize, usize), Mass>,
    /// For each aircraft that has flown, the hours from its first take-off.
    busy: Vec<Option<f64>>,
}

impl Day {
    fn hours_with(&self, task: &Task, crews: &[Crew]) -> f64 {
        self.busy[task.aircraft].map_or(0.0, |hours| hours + crews[task.aircraft].turnaround_hours) + task.hours
    }

    fn has_room(&self, task: &Task, crews: &[Crew]) -> bool {
        let own = |cache: usize| self.fresh.get(&(cache, task.aircraft)).copied().unwrap_or_default();
        (self.busy[task.aircraft].is_none()
            || within(self.hours_with(task, crews), Some(crews[task.aircraft].duty_hours)))
            && task.takes().all(|(cache, fuel)| fuel <= self.shared[cache] + own(cache))
    }

    fn fly(&mut self, task: &Task, crews: &[Crew]) {
        self.busy[task.aircraft] = Some(self.hours_with(task, crews));
        for (cache, mut fuel) in task.takes() {
            if let Some(own) = self.fresh.get_mut(&(cache, task.aircraft)) {
                (fuel, *own) = ((fuel - *own).max(Mass::ZERO), (*own - fuel).max(Mass::ZERO));
            }
            self.shared[cache] -= fuel;
        }
        task.brings
            .into_iter()
            .for_each(|(cache, fuel)| *self.fresh.entry((cache, task.aircraft)).or_default() += fuel);
    }

    fn end(&mut self) {
        std::mem::take(&mut self.fresh).into_iter().for_each(|((cache, _), fuel)| self.shared[cache] += fuel);
        self.busy.fill(None);
    }
}

impl Packing<'_> {
    fn first_day(&self) -> Day {
        Day { shared: self.stock.clone(), fresh: BTreeMap::new(), busy: vec![None; self.crews.len()] }
    }

    /// A new day whenever the next flight does not fit.
    pub fn in_order(&self, order: &[usize]) -> Days {
        let (mut day, mut days) = (self.first_day(), Days::new());
        for &task in order {
            if days.is_empty() || !day.has_room(&self.tasks[task], &self.crews) {
                day.end();
                days.push(Vec::new());
            }
            day.fly(&self.tasks[task], &self.crews);
            days.last_mut().into_iter().for_each(|today| today.push(task));
        }
        days
    }

    /// Of packings with as few days as can be found, one that keeps near to the `preferred` order.
    pub fn fewest_days(&self, preferred: &[usize]) -> Days {
        let (mut best, fewest, mut random) = (self.first_fit(preferred), self.lower_bound(), Rng::with_seed(0));
        let first = best.len();
        for attempt in 0..(MOST_WORK / (preferred.len() * first).max(1)).clamp(1, MOST_TRIES) {
            if best.len() <= fewest {
                break;
            }
            // The longest first, as in first fit decreasing, and in turn with the drums before all else.
            let key = |&task: &usize| {
                let blur = if attempt < 2 { 1.0 } else { 1.0 + random.f64() };
                (attempt % 2 == 0 && self.tasks[task].brings.is_none(), (-1e3 * self.tasks[task].hours * blur) as i64)
            };
            let mut order = preferred.to_vec();
            order.sort_by_cached_key(key);
            best = std::cmp::min_by_key(best, self.first_fit(&order), Vec::len);
        }
        if best.len() > fewest
            && self.tasks.len() <= MOST_FOR_EXACT
            && self.tasks.iter().all(|task| task.aircraft == self.tasks[0].aircraft)
        {
            best = self.exact().into_iter().fold(best, |best, exact| std::cmp::min_by_key(best, exact, Vec::len));
        }
        if best.len() < first { self.soonest_first(&best, preferred).unwrap_or(best) } else { best }
    }

    fn lower_bound(&self) -> usize {
        let of_crew = |(aircraft, crew): (usize, &Crew)| {
            let shares = self
                .tasks
                .iter()
                .filter(|task| task.aircraft == aircraft)
                .map(|task| (task.hours + crew.turnaround_hours) / (crew.duty_hours + crew.turnaround_hours));
            shares.clone().filter(|&share| share > 0.5 + 1e-9).count().max((shares.sum::<f64>() - 1e-9).ceil() as usize)
        };
        self.crews.iter().enumerate().map(of_crew).max().unwrap_or(0)
    }

    /// Fills each day with the first flights that fit and find their fuel.
    fn first_fit(&self, order: &[usize]) -> Days {
        let (mut day, mut days, mut waiting) = (self.first_day(), Days::new(), order.to_vec());
        while !waiting.is_empty() {
            let mut today = self.fill(&mut day, &mut waiting);
            // Only a faulty plan has a flight that never finds its fuel.
            if today.is_empty() {
                today.push(waiting.remove(0));
                day.fly(&self.tasks[today[0]], &self.crews);
            }
            day.end();
            days.push(today);
        }
        days
    }

    /// Takes from `waiting` all that can be flown today.
    fn fill(&self, day: &mut Day, waiting: &mut Vec<usize>) -> Vec<usize> {
        let (mut today, mut next) = (Vec::new(), 0);
        while let Some(found) = waiting[next..].iter().position(|&task| day.has_room(&self.tasks[task], &self.crews)) {
            let task = waiting.remove(next + found);
            day.fly(&self.tasks[task], &self.crews);
            today.push(task);
            next = if self.tasks[task].brings.is_some() { 0 } else { next + found };
        }
        today
    }

    /// What the caches hold depends only on the set that has flown, so for each set the soonest end is enough.
    fn exact(&self) -> Option<Days> {
        let (count, crew) = (self.tasks.len(), &self.crews[self.tasks.first()?.aircraft]);
        // The days, the hours on the last of them, and the last flight.
        let mut soonest: Vec<Option<(usize, f64, usize)>> = vec![None; 1 << count];
        soonest[0] = Some((0, f64::INFINITY, 0));
        let mut left = self.stock.clone();
        for set in 0..soonest.len() {
            let Some((days, hours, _)) = soonest[set] else { continue };
            left.clone_from(&self.stock);
            for task in (0..count).filter(|task| set >> task & 1 == 1).map(|task| &self.tasks[task]) {
                task.takes().for_each(|(cache, fuel)| left[cache] -= fuel);
                task.brings.into_iter().for_each(|(cache, fuel)| left[cache] += fuel);
            }
            for next in (0..count).filter(|&task| {
                set >> task & 1 == 0 && self.tasks[task].takes().all(|(cache, fuel)| fuel <= left[cache])
            }) {
                let (own, known) = (self.tasks[next].hours, &mut soonest[set | 1 << next]);
                let later = hours + crew.turnaround_hours + own;
                let end =
                    if within(later, Some(crew.duty_hours)) { (days, later, next) } else { (days + 1, own, next) };
                if known.is_none_or(|known| end < known) {
                    *known = Some(end);
                }
            }
        }
        let (mut order, mut set) = (Vec::new(), soonest.len() - 1);
        while set > 0 {
            order.insert(0, soonest[set]?.2);
            set &= !(1 << order[0]);
        }
        Some(self.in_order(&order))
    }

    /// The same days, each as early as its most urgent flight asks and its fuel allows.
    fn soonest_first(&self, days: &Days, preferred: &[usize]) -> Option<Days> {
        let mut rank = vec![0; preferred.len()];
        preferred.iter().enumerate().for_each(|(place, &task)| rank[task] = place);
        let mut waiting = days.clone();
        waiting.iter_mut().for_each(|tasks| tasks.sort_by_key(|&task| rank[task]));
        waiting.sort_by_key(|tasks| rank[tasks[0]]);
        let (mut day, mut sorted) = (self.first_day(), Days::new());
        while !waiting.is_empty() {
            let attempt = |(index, tasks): (usize, &Vec<usize>)| {
                let (mut day, mut tasks) = (day.clone(), tasks.clone());
                let flown = self.fill(&mut day, &mut tasks);
                tasks.is_empty().then_some((index, day, flown))
            };
            let (index, flown);
            (index, day, flown) = waiting.iter().enumerate().find_map(attempt)?;
            day.end();
            waiting.remove(index);
            sorted.push(flown);
        }
        Some(sorted)
    }
}
