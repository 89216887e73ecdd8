//! What a change of caches gains and loses.

use std::sync::Arc;

use crate::error::Result;
use crate::flight::Network;
use crate::model::{Scenario, Site};
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Method};
use crate::units::Mass;

/// What a whole plan takes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expense {
    pub fuel: Mass,
    /// Flown out from bulk fuel.
    pub drums: u64,
    /// `None` where the scenario does not say how long a day is.
    pub days: Option<u64>,
    /// `None` where it is not known.
    pub cost: Option<f64>,
}

impl Expense {
    pub fn of(plan: &Plan) -> Self {
        let from_bulk = plan
            .stocking_flights()
            .iter()
            .filter(|flight| flight.base().has_bulk_fuel());
        Self {
            fuel: plan.total_fuel(),
            drums: from_bulk
                .filter_map(|flight| Some(flight.delivery()?.1))
                .sum(),
            cost: plan.totals().cost().map(|&(cost, _)| cost),
            days: plan.scenario.has_days().then(|| plan.days().len() as u64),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    pub before: Expense,
    pub after: Expense,
    /// Points with more visits served than before, and how many more.
    pub gained: Vec<(Arc<Site>, usize)>,
    pub lost: Vec<(Arc<Site>, usize)>,

    /// The change in fuel on the visits that both plans serve, where those are not all.
    pub shared_fuel: Option<Mass>,
    /// Whether every plan behind these figures is proven least.
    pub is_proven: bool,
    /// Whether the change only adds caches that have no fuel, and that no drum can reach.
    pub adds_dry_caches: bool,
}

impl Difference {
    /// The change in total fuel. It is a saving only if no visit is lost.
    pub fn fuel(&self) -> Mass {
        self.after.fuel - self.before.fuel
    }

    pub fn cost(&self) -> Option<f64> {
        Some(self.after.cost? - self.before.cost?)
    }

    /// How many more visits are served in all.
    pub fn visits(&self) -> i64 {
        let [gained, lost] = [&self.gained, &self.lost]
            .map(|points| points.iter().map(|(_, visits)| *visits as i64).sum::<i64>());
        gained - lost
    }

    /// The change in total fuel for each visit more, if there are more in all.
    pub fn fuel_per_visit_gained(&self) -> Option<Mass> {
        (self.visits() > 0).then(|| Mass::from_pounds(self.fuel().pounds() / self.visits() as f64))
    }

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
            before: Expense::of(before),
            after: Expense::of(after),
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
        let has_same_past =
            before.scenario.log_entries().len() == after.scenario.log_entries().len();
        if !has_same_past {
            for (expense, plan) in [
                (&mut difference.before, before),
                (&mut difference.after, after),
            ] {
                let past = plan.scenario.past().cloned().unwrap_or_default();
                expense.fuel += past.total_fuel();
                expense.drums += past.drums_loaded;
                expense.cost = expense.cost.map(|cost| cost + plan.totals().spent.total());
                expense.days = None;
            }
        }
        let points = if has_same_past {
            &before.scenario.points
        } else {
            &before.scenario.as_it_opened().points
        };
        for point in points.iter() {
            let [was, is] = [before, after].map(|plan| visits_to(plan, point, !has_same_past));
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
        if difference.gained.is_empty() && difference.lost.is_empty()
            || budget.is_spent()
            || !has_same_past
        {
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
            let (network, options) = (Network::new(&scenario), options.clone().like(plan));
            solve_network(&network, &options, budget)
                .or_else(|_| solve_network(&network, &options.without_locks(), budget))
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

/// A point that has been renamed is known by its position.
fn visits_to(plan: &Plan, point: &Site, with_past: bool) -> usize {
    let opening = plan.scenario.as_it_opened();
    let index = opening.point_called(&point.name).or_else(|| {
        opening
            .points
            .iter()
            .position(|other| other.position == point.position)
    });
    index.map_or(0, |index| {
        let flown = plan
            .scenario
            .past()
            .filter(|_| with_past)
            .map_or(0, |past| past.visits[index]);
        (flown + plan.visits_to(&opening.points[index])) as usize
    })
}
