//! Where each aircraft is, and when.

use super::{Table, in_prose};
use crate::model::{DateRange, Site};
use crate::plan::{Flight, Plan, Sojourn};

/// Its dates, or `days 3 to 9`, or where there are no flying days, `from flight 3 to flight 9`.
fn when(plan: &Plan, sojourn: &Sojourn) -> String {
    if !plan.scenario.has_days() {
        let [from, to] = [("from", sojourn.arrival), ("until", sojourn.departure)]
            .map(|(word, flight)| flight.map(|flight| format!("{word} flight {}", flight.id)));
        let both: Vec<String> = from.into_iter().chain(to).collect();
        return if both.is_empty() {
            "all season".into()
        } else {
            both.join(" ")
        };
    }
    let [from, until] = [sojourn.arrival, sojourn.departure].map(|flight| flight?.date);
    if let Some(dates) = super::dates::range(DateRange { from, until }) {
        return dates;
    }
    match [sojourn.arrival, sojourn.departure].map(|flight| flight?.day) {
        [None, None] => "all season".into(),
        [Some(first), None] => format!("from day {first}"),
        [first, Some(last)] if first.unwrap_or(1) == last => format!("day {last}"),
        [first, Some(last)] => format!("days {} to {last}", first.unwrap_or(1)),
    }
}

/// A line for each aircraft that is ever based at `site`. None where no aircraft may move.
pub(crate) fn stays_at(plan: &Plan, site: &Site) -> Vec<String> {
    let mut sojourns = if plan.scenario.has_moves() {
        plan.sojourns()
    } else {
        Vec::new()
    };
    sojourns.retain(|sojourn| sojourn.base.name == site.name);
    let line = |own: &[Sojourn]| {
        let times = in_prose(own.iter().map(|sojourn| when(plan, sojourn)), usize::MAX);
        match plan.scenario.settings.fleet.len() {
            1 => format!("base {times}"),
            _ => format!("{} {times}", plan.scenario.aircraft(own[0].aircraft).name),
        }
    };
    sojourns
        .chunk_by(|a, b| a.aircraft == b.aircraft)
        .map(line)
        .collect()
}

/// Where the aircraft are after a flying day: a line for each base. None where no aircraft may move.
pub(crate) fn night_after(plan: &Plan, day: usize) -> Vec<String> {
    let mut sojourns = if plan.scenario.has_moves() {
        plan.sojourns()
    } else {
        Vec::new()
    };
    sojourns.retain(|sojourn| sojourn.has_night_after(day));
    sojourns.sort_by_key(|sojourn| &sojourn.base.name);
    let line = |together: &[Sojourn]| {
        let names = together
            .iter()
            .map(|sojourn| plan.scenario.aircraft(sojourn.aircraft).name.clone());
        match plan.scenario.settings.fleet.len() {
            1 => together[0].base.name.clone(),
            _ => format!("{}: {}", together[0].base.name, in_prose(names, usize::MAX)),
        }
    };
    sojourns
        .chunk_by(|a, b| a.base.name == b.base.name)
        .map(line)
        .collect()
}

/// It has no rows where no aircraft may move.
pub(super) fn table(plan: &Plan) -> Table {
    let number =
        |flight: Option<&Flight>| flight.map_or("-".into(), |flight| flight.id.to_string());
    let row = |sojourn: &Sojourn| {
        let aircraft = plan.scenario.aircraft(sojourn.aircraft).name.clone();
        vec![
            aircraft,
            sojourn.base.name.clone(),
            when(plan, sojourn),
            number(sojourn.arrival),
            number(sojourn.departure),
        ]
    };
    Table::new("Where each aircraft is based")
        .texts(&["Aircraft", "Base", "When"])
        .numbers(&["Comes on flight", "Leaves on flight"])
        .rows(
            plan.sojourns()
                .iter()
                .filter(|_| plan.scenario.has_moves())
                .map(row),
        )
}
