//! The changes to today's caches, aircraft and lists of bases that a comparison tries, one at a time.

use std::sync::Arc;

use super::AlternativeKind;
use crate::error::Result;
use crate::flight::{Network, Stop};
use crate::model::{Scenario, Settings};
use crate::plan::{Options, Plan, solve_network};
use crate::solve::Budget;

/// The index is that of the candidate, the cache or the aircraft, where the kind does not have one.
pub(super) type Change = (AlternativeKind, usize);

pub(super) fn changes(scenario: &Scenario, candidates: usize, options: &Options) -> Vec<Change> {
    let mut changes: Vec<Change> = (0..candidates)
        .map(|stop| (AlternativeKind::Added, stop))
        .collect();
    changes.extend((0..scenario.caches.len()).map(|stop| (AlternativeKind::Lost, stop)));
    for (aircraft, figures, _) in scenario.fleet().filter(|_| options.two_caches()) {
        if scenario.settings.fleet.len() > 1 {
            changes.push((AlternativeKind::Grounded, aircraft));
        }
        let list = &figures.moves_to;
        let in_use =
            (0..list.len()).filter(|&listed| scenario.depot_called(&list[listed]).is_some());
        changes.extend(in_use.map(|listed| (AlternativeKind::WithoutBase { aircraft, listed }, 0)));
        if !list.iter().eq(list.iter().rev()) {
            changes.push((AlternativeKind::Backwards { aircraft }, 0));
        }
    }
    changes
}

pub(super) fn changed(today: &Network, candidates: &[Arc<Stop>], (kind, index): Change) -> Network {
    let with_fleet =
        |change: &dyn Fn(&mut Settings)| Network::new(&today.scenario.changing(change));
    match kind {
        AlternativeKind::Added => today.with([&candidates[index]]),
        AlternativeKind::Lost => today.without(index),
        AlternativeKind::WithoutBase { aircraft, listed } => {
            with_fleet(&|settings| _ = settings.fleet[aircraft].moves_to.remove(listed))
        }
        AlternativeKind::Backwards { aircraft } => {
            with_fleet(&|settings| settings.fleet[aircraft].moves_to.reverse())
        }
        _ => with_fleet(&|settings| _ = settings.fleet.remove(index)),
    }
}

/// Locks that it cannot keep are dropped. If an aircraft can no longer get to its `ends_at`, it ends at its base instead. If that is not enough, all do.
pub(super) fn solve_changed(
    network: Network,
    options: &Options,
    budget: &Budget,
) -> Result<(Plan, Network)> {
    let error = match solve_network(&network, options, budget) {
        Ok(plan) => return Ok((plan, network)),
        Err(error) => error,
    };
    let options = &options.clone().without_locks();
    if let Ok(plan) = solve_network(&network, options, budget) {
        return Ok((plan, network));
    }
    let fleet = &network.scenario.settings.fleet;
    let must_move: Vec<usize> = (0..fleet.len())
        .filter(|&aircraft| fleet[aircraft].ends_at.is_some())
        .collect();
    let ending_at_base = |aircraft: &[usize]| {
        let eased = Network::new(&network.scenario.changing(|settings| {
            for &index in aircraft {
                settings.fleet[index].ends_at = None;
            }
        }));
        Some((solve_network(&eased, options, budget).ok()?, eased))
    };
    must_move
        .chunks(1)
        .chain([&must_move[..]])
        .find_map(ending_at_base)
        .ok_or(error)
}
