//! The order of flying, the flying days, and the dates that they come to.

mod day;
mod exact;
mod order;
mod outlook;
mod packing;
mod precedence;
mod task;

pub(crate) use outlook::Outlook;

use self::packing::Packing;
use self::precedence::Precedence;
use self::task::Task;
use super::{Flight, Keep};
use crate::flight::Ledger;
use crate::model::Scenario;

/// Gives each flight its number and day.
pub(super) fn number(scenario: &Scenario, flights: &mut [Flight], keep: Keep) {
    let mut tasks: Vec<Task> = flights
        .iter()
        .map(|flight| Task::new(scenario, flight))
        .collect();
    let stock = Ledger::opening(scenario);
    let mut order: Vec<usize> = (0..flights.len()).collect();
    if matches!(keep, Keep::Nothing | Keep::Calls) {
        // Within a priority, those that wait for no drums go first.
        order.sort_by_key(|&index| {
            (
                tasks[index].part_of_season(),
                flights[index].urgency(),
                !tasks[index].finds_its_fuel(&stock),
            )
        });
    }
    if keep != Keep::Everything {
        order = order::stocked_in_time(&tasks, &order, &stock, scenario.settings.cache_margin);
    }

    let has_days = scenario.has_days();
    let fleet = &scenario.settings.fleet;
    let mut moves_made = vec![0; fleet.len()];
    for &index in &order {
        let task = &mut tasks[index];
        task.moves_before = moves_made[task.aircraft];
        moves_made[task.aircraft] += usize::from(task.is_move);
    }
    let precedence = match keep {
        Keep::Nothing | Keep::Calls => Precedence::new(&tasks, fleet.len(), &stock),
        Keep::Research | Keep::Everything => Precedence::default(),
    };
    let packing = Packing::new(&tasks, fleet, stock, precedence);
    let days = match keep {
        _ if !has_days => vec![order],
        Keep::Nothing | Keep::Calls => packing.with_late_pull_outs(packing.fewest_days(&order)),
        Keep::Research | Keep::Everything => packing.in_order(&order),
    };
    let in_order = days
        .iter()
        .zip(1..)
        .flat_map(|(indices, day)| indices.iter().map(move |&index| (index, day)));
    for ((index, day), number) in in_order.zip(1..) {
        flights[index].number = number;
        flights[index].day = has_days.then_some(day);
    }
}
