//! The order in which one aircraft's few flights take the fewest days: dynamic programming over sets of flights.
//!
//! What the caches hold depends only on the set that has flown, so for each set the soonest end is enough.

use super::day::Crew;
use super::task::Task;
use crate::flight::Ledger;

/// Up to this many flights, every set of them is tried.
const MOST_FLIGHTS: usize = 14;

/// When a set of flights ends. The lesser is sooner.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct End {
    days: usize,
    hours_on_last_day: f64,
    last_task: usize,
}

/// `None` if there are too many flights or several aircraft, or if no order finds its fuel.
pub(super) fn best_order(tasks: &[Task], crews: &[Crew], stock: &Ledger) -> Option<Vec<usize>> {
    let aircraft = tasks.first()?.aircraft;
    if tasks.len() > MOST_FLIGHTS || tasks.iter().any(|task| task.aircraft != aircraft) {
        return None;
    }
    // Each set is a bit mask of tasks.
    let set_before = |task: &Task| {
        (0..tasks.len())
            .filter(|&other| tasks[other].must_precede(task))
            .map(|other| 1 << other)
            .sum()
    };
    let before: Vec<usize> = tasks.iter().map(set_before).collect();
    let mut soonest: Vec<Option<End>> = vec![None; 1 << tasks.len()];
    soonest[0] = Some(End {
        days: 0,
        hours_on_last_day: f64::INFINITY,
        last_task: 0,
    });
    for set in 0..soonest.len() {
        let Some(end) = soonest[set] else { continue };
        let mut left = stock.clone();
        let flown = (0..tasks.len()).filter(|index| set >> index & 1 == 1);
        left.enter(flown.flat_map(|index| tasks[index].movements()));
        for (next, task) in tasks
            .iter()
            .enumerate()
            .filter(|(next, _)| set >> next & 1 == 0)
        {
            if set & before[next] != before[next] || !task.finds_its_fuel(&left) {
                continue;
            }
            let later = match crews[aircraft].hours_with(end.hours_on_last_day, task) {
                Some(hours) => End {
                    days: end.days,
                    hours_on_last_day: hours,
                    last_task: next,
                },
                None => End {
                    days: end.days + 1,
                    hours_on_last_day: task.duty_hours,
                    last_task: next,
                },
            };
            let known = &mut soonest[set | 1 << next];
            if known.is_none_or(|known| later < known) {
                *known = Some(later);
            }
        }
    }

    let mut order = Vec::new();
    let mut set = soonest.len() - 1;
    while set > 0 {
        let last = soonest[set]?.last_task;
        order.insert(0, last);
        set &= !(1 << last);
    }
    Some(order)
}
