//! The order of flying, the flying days, and the dates that they come to.

mod dating;
mod day;
mod exact;
mod order;
mod outlook;
mod packing;
mod precedence;
mod task;
mod weather;

pub(super) use dating::{fill_in_dates, number_by_date, put_off};
pub(crate) use outlook::{Deadline, Outlook};

use self::packing::Packing;
use self::precedence::Precedence;
use self::task::Task;
use super::{Flight, Keep};
use crate::flight::Ledger;
use crate::model::Scenario;

/// Gives each flight its number, its day and its date. If it `is_held`, a booked flight keeps its place and the flights that it shares a day with.
pub(super) fn number(scenario: &Scenario, flights: &mut [Flight], keep: Keep, is_held: bool) {
    let mut tasks: Vec<Task> = flights
        .iter()
        .map(|flight| Task::new(scenario, flight))
        .collect();
    let stock = Ledger::opening_with_tanks(scenario);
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
    if is_held {
        hold(scenario, flights, &mut tasks, &mut order);
    }
    let precedence = match keep {
        Keep::Nothing | Keep::Calls => Precedence::new(&tasks, fleet.len(), &stock),
        Keep::Research | Keep::Everything => Precedence::default(),
    };
    let packing = Packing::new(&tasks, fleet, stock, precedence);
    let days = match keep {
        Keep::Calls if is_held => packing.first_fit(&order),
        _ if !has_days => vec![order],
        Keep::Nothing | Keep::Calls => packing.with_late_pull_outs(packing.fewest_days(&order)),
        Keep::Research | Keep::Everything => packing.in_order(&order),
    };
    let days: Vec<Vec<usize>> = days.into_iter().filter(|day| !day.is_empty()).collect();
    let dates: Vec<_> = scenario.flying_days_left().take(days.len()).collect();
    let in_order = days
        .iter()
        .zip(1..)
        .flat_map(|(indices, day)| indices.iter().map(move |&index| (index, day)));
    for ((index, day), number) in in_order.zip(1..) {
        flights[index].number = number;
        flights[index].day = has_days.then_some(day);
        flights[index].date = dates.get(day - 1).copied();
    }
}

/// Puts the booked flights in their booked order. A new flight stays just before the booked one that follows it.
fn hold(scenario: &Scenario, flights: &[Flight], tasks: &mut [Task], order: &mut [usize]) {
    let day_of = |flight: &Flight| scenario.bookings()[flight.booking?].day;
    let first_day = flights.iter().filter_map(day_of).min().unwrap_or(1);
    let mut places = vec![usize::MAX; flights.len()];
    let mut next = usize::MAX;
    for &index in order.iter().rev() {
        next = flights[index].booking.unwrap_or(next);
        let is_for_next = tasks[index].brings.is_some() || flights[index].booking.is_some();
        places[index] = if is_for_next { next } else { usize::MAX };
        tasks[index].booked_day = day_of(&flights[index]).map(|day| day + 1 - first_day);
    }
    order.sort_by_key(|&index| places[index]);
    let mut last = vec![None; scenario.settings.fleet.len()];
    for &index in order
        .iter()
        .filter(|&&index| flights[index].booking.is_some())
    {
        tasks[index].booked_after = last[tasks[index].aircraft];
        last[tasks[index].aircraft] = flights[index].booking;
        tasks[index].booking = flights[index].booking;
    }
}
