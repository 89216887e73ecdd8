//! What must never be lost: a camp that has been put in, and an aircraft that cannot get away.

use std::sync::Arc;
use std::time::Duration;

use super::dated::days_for;
use super::locks::solve_around;
use super::{Fault, Options, Plan, solve_network};
use crate::error::{Error, Result};
use crate::flight::Network;
use crate::model::{Haul, Itinerary, Scenario, Site};
use crate::solve::Budget;
use crate::solve::routing::RoutingProblem;
use crate::units::Mass;

/// For the search for any plan at all.
const PATIENCE: Duration = Duration::from_secs(2);

fn has_a_plan(scenario: &Scenario) -> bool {
    let (scenario, budget) = (
        scenario.without_points(),
        Budget::default().within(PATIENCE),
    );
    RoutingProblem::new(&scenario).has_a_plan(&budget)
        && (!scenario.has_date_rules() || days_for(&scenario, &[], &budget).is_some())
}

fn must_move(scenario: &Scenario) -> Vec<usize> {
    let fleet = &scenario.settings.fleet;
    (0..fleet.len())
        .filter(|&index| *fleet[index].last_base() != fleet[index].base)
        .collect()
}

/// Those that cannot get to their `ends_at` even when no other has to, or else all that must move.
pub(super) fn stuck_aircraft(scenario: &Scenario) -> Vec<usize> {
    let must_move = must_move(scenario);
    let is_stuck = |&index: &usize| {
        !has_a_plan(&scenario.changing(|settings| {
            for &other in must_move.iter().filter(|&&other| other != index) {
                settings.fleet[other].ends_at = None;
            }
        }))
    };
    let stuck: Vec<usize> = must_move.iter().copied().filter(is_stuck).collect();
    if stuck.is_empty() { must_move } else { stuck }
}

/// The rest of a season, such that it has a plan. An aircraft with no fuel waits for another to bring drums. If none can, it is left where it is.
pub(crate) fn settle_aircraft(rest: Scenario) -> Scenario {
    if rest.past().is_none() || must_move(&rest).is_empty() || has_a_plan(&rest) {
        return rest;
    }
    let stages = rest.last_stage();
    let stuck = stuck_aircraft(&rest);
    let mut waiting = rest.changing(|settings| {
        for &index in &stuck {
            let aircraft = &mut settings.fleet[index];
            aircraft
                .moves_to
                .splice(0..0, vec![aircraft.base.clone(); stages - 1]);
        }
    });
    while !has_a_plan(&waiting) {
        let Some(&index) = stuck_aircraft(&waiting).first() else {
            break;
        };
        let end = waiting
            .base_name(waiting.aircraft(index).last_base())
            .clone();
        waiting = waiting.changing(|settings| {
            settings.fleet[index].ends_at = None;
            settings.fleet[index].moves_to.clear();
        });
        if let Some(log) = &mut waiting.log {
            Arc::make_mut(log).past.stranded.push((index, end));
        }
    }
    waiting
}

/// The best plan with `locks`, whatever the current plan is. `refuse` words why no plan can have them.
pub(crate) fn solve_rest(
    scenario: &Scenario,
    locks: &[Itinerary],
    options: &Options,
    budget: &Budget,
    refuse: &dyn Fn(Vec<Fault>) -> Error,
) -> Result<Plan> {
    let solve = |scenario: &Scenario, budget: &Budget| match locks {
        [] => solve_network(&Network::new(scenario), options, budget),
        _ => solve_around(&Network::new(scenario), locks, options, budget).map_err(refuse),
    };
    let locked = scenario.hauled(locks.iter().filter_map(Itinerary::cargo));
    let promised = changing_points(scenario, |index, point| {
        point.is_occupied |=
            locked[index][Haul::PutIn] > Mass::ZERO && point.camp[Haul::PullOut] > Mass::ZERO
    });
    let has_fuel_on_board = scenario
        .settings
        .fleet
        .iter()
        .any(|aircraft| aircraft.on_board > Mass::ZERO);
    let may_need_another =
        has_fuel_on_board || promised.points.iter().any(|point| point.is_occupied);
    let mut plan = solve(
        &promised,
        &budget.share(if may_need_another { 0.7 } else { 1.0 }),
    );

    // The search counts fuel on board as the cache's own. If it gave that to another aircraft, none of it is counted on.
    if has_fuel_on_board
        && !plan
            .as_ref()
            .is_ok_and(|plan| plan.solver_faults.is_empty())
    {
        let empty = promised.changing(|settings| {
            settings
                .fleet
                .iter_mut()
                .for_each(|aircraft| aircraft.on_board = Mass::ZERO)
        });
        plan = solve(&settle_aircraft(empty), budget);
    }
    let mut plan = plan?;

    let is_left = |plan: &Plan, point: &Site| plan.camps_left().any(|camp| camp.name == point.name);
    let mut given_up = Vec::new();
    let cut_short = changing_points(&plan.scenario, |index, point| {
        let rest = point.camp[Haul::PutIn] - locked[index][Haul::PutIn];
        if is_left(&plan, point) && rest > Mass::ZERO {
            point.camp[Haul::PutIn] -= rest;
            given_up.push((Arc::new(point.clone()), rest));
        }
    });
    if !given_up.is_empty() {
        plan = solve(&cut_short, budget)?;
        given_up.retain(|(camp, _)| !is_left(&plan, camp));
        plan.given_up = given_up;
    }
    let only_locked = plan.camps_left().filter(|camp| {
        scenario
            .point_called(&camp.name)
            .is_some_and(|index| !scenario.points[index].is_occupied)
    });
    let faults: Vec<Fault> = only_locked
        .map(|camp| Fault {
            site: Arc::clone(camp),
            kind: super::FaultKind::NoPullOut,
        })
        .collect();
    if faults.is_empty() {
        Ok(plan)
    } else {
        Err(refuse(faults))
    }
}

fn changing_points(scenario: &Scenario, mut change: impl FnMut(usize, &mut Site)) -> Scenario {
    let changed = scenario.points.iter().enumerate().map(|(index, point)| {
        let mut point = Arc::clone(point);
        if point.is_camp() {
            change(index, Arc::make_mut(&mut point));
        }
        point
    });
    Scenario {
        points: changed.collect(),
        ..scenario.clone()
    }
}

impl Plan {
    /// The camps that have people in them, and that it does not pull out.
    pub(crate) fn camps_left(&self) -> impl Iterator<Item = &Arc<Site>> {
        let is_left = |camp: &&Arc<Site>| {
            let pulled_out = self
                .hauls(camp, Haul::PullOut)
                .into_iter()
                .filter_map(|flight| flight.load(Haul::PullOut));
            (camp.camp[Haul::PullOut] - pulled_out.sum()).pounds() >= 1.0
        };
        self.scenario
            .points
            .iter()
            .filter(|point| point.is_occupied)
            .filter(is_left)
    }
}
