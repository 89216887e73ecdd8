//! Today's plan beside each candidate added, each cache, aircraft or base lost, and the best set of candidates.

mod best_set;
mod changes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use self::best_set::SetSearch;
use self::changes::{Change, changed, changes, solve_changed};
use super::{Difference, Observer, Phase};
use crate::error::{Diagnostic, Result};
use crate::flight::{Network, Stop};
use crate::model::{Aircraft, MOST_CACHES, Role, Scenario, Site};
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Method};
use crate::units::counted;

/// Every plan gets a little search first, then this many times more on each pass until it is proven.
const EFFORT_GROWTH: u64 = 4;
const FIRST_ROUNDS: u64 = 2;
/// For the plans behind "fuel on the points that both serve".
const SHARED_ROUNDS: u64 = 32;
/// The wider search proves fewer plans. After so many rounds, a pass that finds nothing is the last.
const SETTLED_ROUNDS: u64 = 512;
/// The share of the time limit that is kept for those plans.
const SHARED_TIME: f64 = 0.1;
/// More alternatives than anyone would flip through, and a map too large to open.
const MOST_CANDIDATES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AlternativeKind {
    Today,
    Added,
    Lost,
    /// Without one aircraft.
    Grounded,
    /// Without the base at that place in an aircraft's `moves_to`.
    WithoutBase {
        aircraft: usize,
        listed: usize,
    },
    /// With an aircraft's `moves_to` the other way round.
    Backwards {
        aircraft: usize,
    },
    BestSet {
        most: usize,
        is_proven: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub kind: AlternativeKind,
    pub added: Vec<Arc<Site>>,
    pub removed: Vec<Arc<Site>>,
    /// Aircraft of today's plan that it does without.
    pub grounded: Vec<String>,
    /// Those that can no longer end where they must, and end at their first base instead.
    pub kept_from_end: Vec<String>,
    /// The base that it takes off a list.
    pub base: Option<String>,
    pub plan: Plan,
    /// Against today's plan.
    pub difference: Difference,
}

impl Alternative {
    /// The aircraft and the base.
    fn stay_left_out(&self) -> Option<(usize, &String)> {
        let AlternativeKind::WithoutBase { aircraft, .. } = self.kind else {
            return None;
        };
        Some((aircraft, self.base.as_ref()?))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub today: Alternative,
    /// Most visits served first, then least fuel.
    pub others: Vec<Alternative>,
    /// Alternatives that the time ran out before.
    pub not_reached: usize,
    /// Whether the time ran out at all.
    pub ran_out: bool,
}

impl Comparison {
    /// The best first, without any that repeats another.
    pub fn ranked(&self) -> Vec<&Alternative> {
        let mut ranked = self.distinct();
        ranked.sort_by_key(|alternative| alternative.plan.rank());
        ranked
    }

    /// Today's first. The best set is often today's caches or one candidate, and a base may be listed twice.
    pub fn distinct(&self) -> Vec<&Alternative> {
        let is_set = |it: &Alternative| matches!(it.kind, AlternativeKind::BestSet { .. });
        let mut distinct: Vec<&Alternative> = Vec::new();
        for next in self.alternatives() {
            let is_repeat = if is_set(next) {
                self.alternatives().any(|other| {
                    matches!(other.kind, AlternativeKind::Today | AlternativeKind::Added)
                        && other.added == next.added
                })
            } else {
                next.stay_left_out().is_some()
                    && distinct
                        .iter()
                        .any(|other| other.stay_left_out() == next.stay_left_out())
            };
            distinct.extend((!is_repeat).then_some(next));
        }
        distinct
    }

    /// Today's first.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> + Clone {
        std::iter::once(&self.today).chain(&self.others)
    }
}

/// The best set holds at most `open` candidates. Each alternative keeps those locked flights of `first` that it can.
pub(crate) fn compare(
    first: &Plan,
    open: Option<usize>,
    options: &Options,
    budget: &Budget,
    observer: Observer,
) -> Result<Comparison> {
    let (scenario, options) = (&first.scenario, &options.clone().like(first));
    let whole = budget.clone().within(options.time_limit);
    let searching = whole.share(1.0 - SHARED_TIME);
    let candidates = candidates(scenario)?;
    let (today, first_budget) = (
        Network::new(scenario),
        searching.clone().rounds(FIRST_ROUNDS),
    );

    let measured: Vec<Arc<Stop>> = candidates
        .par_iter()
        .filter(|_| !searching.is_spent())
        .map(|site| Stop::measure(scenario, site))
        .collect();
    let changes = changes(scenario, measured.len(), options);

    let phase = Phase::new("planning each alternative", changes.len(), observer);
    let first_pass = |&change: &Change| {
        let solved = solve_changed(changed(&today, &measured, change), options, &first_budget)?;
        phase.tick();
        Ok((change.0, solved))
    };
    let reached: Vec<_> = changes
        .par_iter()
        .filter(|_| !searching.is_spent())
        .map(first_pass)
        .collect::<Result<_>>()?;
    let mut not_reached = changes.len() - reached.len() + candidates.len() - measured.len();
    let (kinds, (mut plans, networks)): (Vec<_>, (Vec<_>, Vec<_>)) =
        [(AlternativeKind::Today, (first.clone(), today.clone()))]
            .into_iter()
            .chain(reached)
            .unzip();

    let most = open
        .unwrap_or(usize::MAX)
        .min(candidates.len())
        .min(MOST_CACHES - today.stops.len());
    let mut sets = (most > 0 && !searching.is_spent())
        .then(|| SetSearch::new(&today, &measured, most, options, &searching, observer));
    not_reached += usize::from(most > 0 && sets.is_none());
    let (mut rounds, mut has_improved) = (FIRST_ROUNDS, true);
    loop {
        if let Some(sets) = &mut sets {
            sets.advance(rounds);
        }
        let is_settled = plans[1..]
            .iter()
            .all(|plan| plan.status() == Status::Optimal)
            && sets.as_ref().is_none_or(SetSearch::is_done);
        let is_stalled =
            !options.has_quick_search(scenario) && rounds >= SETTLED_ROUNDS && !has_improved;
        if is_settled || is_stalled || searching.is_spent() || options.method != Method::Optimal {
            break;
        }
        rounds = rounds.saturating_mul(EFFORT_GROWTH);
        let before: Vec<_> = plans.iter().map(Plan::rank).collect();
        improve(
            &mut plans[1..],
            &networks[1..],
            options,
            &searching.clone().rounds(rounds),
            observer,
        )?;
        has_improved = !plans.iter().map(Plan::rank).eq(before);
    }

    let best_set = sets.map(SetSearch::finish);
    let best_set =
        best_set.map(|(plan, is_proven)| (AlternativeKind::BestSet { most, is_proven }, plan));
    let rounds = if options.has_quick_search(scenario) {
        SHARED_ROUNDS
    } else {
        SETTLED_ROUNDS
    };
    Ok(Comparison {
        not_reached,
        ran_out: searching.is_spent(),
        ..rank(
            kinds.into_iter().zip(plans).chain(best_set).collect(),
            options,
            &whole.rounds(rounds),
        )?
    })
}

fn candidates(scenario: &Scenario) -> Result<Vec<&Arc<Site>>> {
    let candidates: Vec<&Arc<Site>> = scenario
        .closed
        .iter()
        .filter(|site| site.role == Role::Candidate)
        .collect();
    if candidates.len() > MOST_CANDIDATES {
        let count = counted(candidates.len(), "candidate");
        let fault = Diagnostic::new(format!("there are {count}; the limit is {MOST_CANDIDATES}"));
        return Err(fault
            .fix("compare fewer, or let `fuelcache suggest` search the whole area")
            .into());
    }
    scenario.check_size()?;
    Ok(candidates)
}

/// Searches again for each plan that is not proven.
fn improve(
    plans: &mut [Plan],
    networks: &[Network],
    options: &Options,
    budget: &Budget,
    observer: Observer,
) -> Result<()> {
    let open: Vec<_> = plans
        .iter_mut()
        .zip(networks)
        .filter(|(plan, _)| plan.status() != Status::Optimal)
        .collect();
    let phase = Phase::new("proving each alternative", open.len(), observer);
    open.into_par_iter()
        .filter(|_| !budget.is_spent())
        .try_for_each(|(plan, network)| {
            let mut again = solve_network(network, &options.clone().like(plan), budget)?;
            again.borrow_from(plan);
            *plan = again;
            phase.tick();
            Ok(())
        })
}

/// `plans` has today's first.
fn rank(
    mut plans: Vec<(AlternativeKind, Plan)>,
    options: &Options,
    budget: &Budget,
) -> Result<Comparison> {
    if options.method == Method::Optimal {
        let mut best_first: Vec<Plan> = plans.iter().map(|(_, plan)| plan.clone()).collect();
        best_first.sort_by_key(Plan::rank);
        plans
            .par_iter_mut()
            .filter(|(_, plan)| plan.status() != Status::Optimal && !plan.is_held_back())
            .for_each(|(_, plan)| best_first.iter().for_each(|other| plan.borrow_from(other)));
    }
    let today = &plans[0].1;
    let only_in = |a: &Plan, b: &Plan| -> Vec<Arc<Site>> {
        a.scenario
            .caches
            .iter()
            .filter(|site| !b.scenario.is_open(site))
            .cloned()
            .collect()
    };
    let describe = |(kind, plan): &(AlternativeKind, Plan)| {
        let difference = Difference::between(today, plan, options, budget)?;
        let (added, removed) = (only_in(plan, today), only_in(today, plan));
        let names = |plan: &Plan| {
            plan.scenario
                .fleet()
                .map(|(_, aircraft, _)| aircraft.name.clone())
                .collect::<Vec<_>>()
        };
        let grounded = names(today)
            .into_iter()
            .filter(|name| !names(plan).contains(name))
            .collect();
        Ok(Alternative {
            kind: *kind,
            added,
            removed,
            grounded,
            kept_from_end: kept_from_end(&today.scenario, &plan.scenario),
            base: match *kind {
                AlternativeKind::WithoutBase { aircraft, listed } => Some(
                    today
                        .scenario
                        .base_name(&today.scenario.aircraft(aircraft).moves_to[listed])
                        .clone(),
                ),
                _ => None,
            },
            plan: plan.clone(),
            difference,
        })
    };
    let mut others: Vec<Alternative> = plans.par_iter().map(describe).collect::<Result<_>>()?;
    let today = others.remove(0);
    others.sort_by_key(|other| {
        (
            other.plan.rank(),
            !matches!(other.kind, AlternativeKind::BestSet { .. }),
        )
    });
    Ok(Comparison {
        today,
        others,
        not_reached: 0,
        ran_out: false,
    })
}

fn kept_from_end(today: &Scenario, changed: &Scenario) -> Vec<String> {
    let ends = |scenario: &Scenario| -> Vec<(String, String)> {
        let end = |(index, aircraft, _): (usize, &Aircraft, _)| {
            Some((
                aircraft.name.clone(),
                scenario
                    .depot(scenario.stays(index).last()?.depot)
                    .name
                    .clone(),
            ))
        };
        scenario.fleet().filter_map(end).collect()
    };
    // With every cache in use, each aircraft has the end that it was given.
    let before = ends(&today.with_every_cache());
    let as_today = ends(today);
    let differs = |(aircraft, end): &(String, String)| {
        before
            .iter()
            .any(|(same, old_end)| same == aircraft && old_end != end)
    };
    ends(changed)
        .into_iter()
        .filter(|end| differs(end) && !as_today.contains(end))
        .map(|(aircraft, _)| aircraft)
        .collect()
}
