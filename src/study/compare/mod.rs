//! Today's caches beside each candidate added, each cache lost, and the best set of candidates.

mod best_set;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use self::best_set::SetSearch;
use super::{Difference, Observer, Stage};
use crate::error::{Diagnostic, Result};
use crate::flight::{Network, Stop};
use crate::model::{MOST_CACHES, Role, Scenario, Site};
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Method};
use crate::units::counted;

/// Every plan gets a little search first, then this many times more on each pass until it is proven.
const EFFORT_GROWTH: u64 = 4;
const FIRST_ROUNDS: u64 = 2;
/// For the plans behind "fuel on the points that both serve".
const SHARED_ROUNDS: u64 = 32;
/// The share of the time limit that is kept for those plans.
const SHARED_TIME: f64 = 0.1;
/// More alternatives than anyone would flip through, and a map too large to open.
const MOST_CANDIDATES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AlternativeKind {
    Today,
    Added,
    Lost,
    BestSet { most: usize, is_proven: bool },
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub kind: AlternativeKind,
    pub added: Vec<Arc<Site>>,
    pub removed: Vec<Arc<Site>>,
    pub plan: Plan,
    /// Against today's plan.
    pub difference: Difference,
}

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub today: Alternative,
    /// Most visits served first, then least fuel.
    pub others: Vec<Alternative>,
}

impl Comparison {
    /// Today's first.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> + Clone {
        std::iter::once(&self.today).chain(&self.others)
    }
}

/// The best set holds at most `open` candidates. The time limit of `options` is for the whole comparison.
pub(crate) fn compare(
    scenario: &Scenario,
    open: Option<usize>,
    options: &Options,
    budget: &Budget,
    observer: Observer,
) -> Result<Comparison> {
    let whole = budget.clone().within(options.time_limit);
    let searching = whole.clone().within(options.time_limit.mul_f64(1.0 - SHARED_TIME));
    let (today, candidates) = measure(scenario)?;
    let added = candidates.iter().map(|stop| today.with([stop]));
    let lost = (0..today.stops.len()).map(|stop| today.without(stop));
    let networks: Vec<Network> = std::iter::once(today.clone()).chain(added).chain(lost).collect();

    let stage = Stage::new("planning each alternative", networks.len(), observer);
    let first_pass =
        |network| solve_network(network, options, &searching.clone().rounds(FIRST_ROUNDS)).inspect(|_| stage.tick());
    let mut plans: Vec<Plan> = networks.par_iter().map(first_pass).collect::<Result<_>>()?;
    let most = open.unwrap_or(usize::MAX).min(candidates.len()).min(MOST_CACHES - today.stops.len());
    let mut sets = (most > 0).then(|| SetSearch::new(&today, &candidates, most, options, &searching, observer));

    let mut rounds = FIRST_ROUNDS;
    loop {
        if let Some(sets) = &mut sets {
            sets.advance(rounds);
        }
        let is_settled =
            plans.iter().all(|plan| plan.status() == Status::Optimal) && sets.as_ref().is_none_or(SetSearch::is_done);
        if is_settled || searching.is_spent() || options.method != Method::Optimal {
            break;
        }
        rounds = rounds.saturating_mul(EFFORT_GROWTH);
        improve(&mut plans, &networks, options, &searching.clone().rounds(rounds), observer)?;
    }

    let best_set = sets.map(SetSearch::finish).transpose()?;
    let kinds = std::iter::once(AlternativeKind::Today)
        .chain(candidates.iter().map(|_| AlternativeKind::Added))
        .chain(today.stops.iter().map(|_| AlternativeKind::Lost));
    let best_set = best_set.map(|(plan, is_proven)| (AlternativeKind::BestSet { most, is_proven }, plan));
    rank(kinds.zip(plans).chain(best_set).collect(), options, &whole.rounds(SHARED_ROUNDS))
}

fn measure(scenario: &Scenario) -> Result<(Network, Vec<Arc<Stop>>)> {
    let candidates: Vec<&Arc<Site>> = scenario.closed.iter().filter(|site| site.role == Role::Candidate).collect();
    if candidates.len() > MOST_CANDIDATES {
        let count = counted(candidates.len(), "candidate");
        let fault = Diagnostic::new(format!("there are {count}; the limit is {MOST_CANDIDATES}"));
        return Err(fault.fix("compare fewer, or let `fuelcache suggest` search the whole area").into());
    }
    scenario.check_size()?;
    Ok((Network::new(scenario), candidates.par_iter().map(|site| Stop::measure(scenario, site)).collect()))
}

/// Searches again for each plan that is not proven.
fn improve(
    plans: &mut [Plan],
    networks: &[Network],
    options: &Options,
    budget: &Budget,
    observer: Observer,
) -> Result<()> {
    let open: Vec<_> = plans.iter_mut().zip(networks).filter(|(plan, _)| plan.status() != Status::Optimal).collect();
    let stage = Stage::new("proving each alternative", open.len(), observer);
    open.into_par_iter().filter(|_| !budget.is_spent()).try_for_each(|(plan, network)| {
        let mut again = solve_network(network, options, budget)?;
        again.borrow_from(plan);
        *plan = again;
        stage.tick();
        Ok(())
    })
}

/// `plans` has today's first.
fn rank(mut plans: Vec<(AlternativeKind, Plan)>, options: &Options, budget: &Budget) -> Result<Comparison> {
    if options.method == Method::Optimal {
        let found: Vec<Plan> = plans.iter().map(|(_, plan)| plan.clone()).collect();
        for (_, plan) in plans.iter_mut().filter(|(_, plan)| plan.status() != Status::Optimal) {
            found.iter().for_each(|other| plan.borrow_from(other));
        }
    }
    let today = &plans[0].1;
    let only_in = |a: &Plan, b: &Plan| -> Vec<Arc<Site>> {
        a.scenario.caches.iter().filter(|site| !b.scenario.is_open(site)).cloned().collect()
    };
    let describe = |(kind, plan): &(AlternativeKind, Plan)| {
        let difference = Difference::between(today, plan, options, budget)?;
        let (added, removed) = (only_in(plan, today), only_in(today, plan));
        Ok(Alternative { kind: *kind, added, removed, plan: plan.clone(), difference })
    };
    let mut others: Vec<Alternative> = plans.par_iter().map(describe).collect::<Result<_>>()?;
    let today = others.remove(0);
    others.sort_by_key(|other| (other.plan.rank(), !matches!(other.kind, AlternativeKind::BestSet { .. })));
    Ok(Comparison { today, others })
}
