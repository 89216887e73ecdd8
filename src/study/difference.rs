//! What a change of caches gains and loses.

use std::sync::Arc;

use crate::error::Result;
use crate::flight::Network;
use crate::model::{Scenario, Site};
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Method};
use crate::units::Mass;

#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    /// Points with more visits served than before, and how many more.
    pub gained: Vec<(Arc<Site>, usize)>,
    pub lost: Vec<(Arc<Site>, usize)>,
    /// The change in total fuel. It is a saving only if no visit is lost.
    pub fuel: Mass,
    /// The change in fuel on the visits that both plans serve, where those are not all.
    pub shared_fuel: Option<Mass>,
    /// Whether every plan behind these figures is proven least.
    pub is_proven: bool,
    /// Whether the change only adds caches that have no fuel, and that no drum can reach.
    pub adds_dry_caches: bool,
}

impl Difference {
    pub fn between(
        before: &Plan,
        after: &Plan,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self> {
        let is_proven = [before, after]
            .iter()
            .all(|plan| plan.status() == Status::Optimal);
        let mut difference = Self {
            fuel: after.total_fuel() - before.total_fuel(),
            is_proven,
            ..Self::default()
        };
        let mut added = after
            .caches()
            .iter()
            .filter(|cache| !before.scenario.is_open(&cache.site))
            .peekable();
        difference.adds_dry_caches =
            added.peek().is_some() && added.all(|cache| cache.supply.is_dry() && !cache.is_used());
        let mut shared = Vec::new();
        for point in before.scenario.points.iter() {
            let (was, is) = (
                before.flights_to(point).len(),
                after.flights_to(point).len(),
            );
            if was != is {
                if is > was {
                    &mut difference.gained
                } else {
                    &mut difference.lost
                }
                .push((Arc::clone(point), was.abs_diff(is)));
            }
            if was.min(is) > 0 {
                shared.push(Arc::new(Site {
                    visits: was.min(is) as u32,
                    ..Site::clone(point)
                }));
            }
        }
        if difference.gained.is_empty() && difference.lost.is_empty() || budget.is_spent() {
            return Ok(difference);
        }
        // Points share stocking flights, so dropping some means planning again, not subtracting.
        let visits: u64 = shared.iter().map(|point| u64::from(point.visits)).sum();
        let points: Arc<[Arc<Site>]> = shared.into();
        let narrowed = |plan: &Plan| {
            if plan.served() == visits {
                return Ok(plan.clone());
            }
            let scenario = Scenario {
                points: Arc::clone(&points),
                ..plan.scenario.clone()
            };
            solve_network(
                &Network::new(&scenario),
                &options.clone().starting_from(plan),
                budget,
            )
        };
        let (mut before, mut after) = (narrowed(before)?, narrowed(after)?);
        if options.method == Method::Optimal {
            before.borrow_from(&after);
            after.borrow_from(&before);
        }
        if [&before, &after].iter().all(|plan| plan.served() == visits) {
            difference.shared_fuel = Some(after.total_fuel() - before.total_fuel());
            difference.is_proven &= [before, after]
                .iter()
                .all(|plan| plan.status() == Status::Optimal);
        }
        Ok(difference)
    }
}
