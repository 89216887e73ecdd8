//! What a change of caches or aircraft gains, loses and costs.

use std::sync::Arc;

use super::{Reporter, Table, capitalised, in_prose, money};
use crate::model::{Scenario, Site};
use crate::plan::Plan;
use crate::solve::PROOF_TOLERANCE_LB;
use crate::study::Difference;
use crate::units::{Mass, counted, grouped};

/// Names in a verdict, and in a table.
const LABEL_NAMES: usize = 1;
pub(super) const TABLE_NAMES: usize = 8;

/// Points, each with a count of its visits.
type Visits = [(Arc<Site>, usize)];

impl Reporter {
    /// A few words for programs, in the JSON and in a map's data. Burning less by serving less is never called a saving.
    pub fn verdict(self, difference: &Difference) -> String {
        let name = |(point, count): &(Arc<Site>, usize)| match point.visits as usize {
            all if all == *count => point.name.clone(),
            _ => format!("{} to {}", counted(*count, "visit"), point.name),
        };
        let mut parts = self.outcome(difference, |visits| {
            in_prose(visits.iter().map(name), LABEL_NAMES)
        });
        let Difference { before, after, .. } = difference;
        let changes_visits = !(difference.gained.is_empty() && difference.lost.is_empty());
        let sign = if after.fuel < before.fuel { '-' } else { '+' };
        let changes = [
            changes_visits.then(|| format!("{sign}{}", self.fuel(difference.fuel().abs()))),
            signed(before.drums, after.drums, "drum"),
            before
                .days
                .zip(after.days)
                .and_then(|(before, after)| signed(before, after, "day")),
        ];
        let changes: Vec<String> = changes.into_iter().flatten().collect();
        parts.extend((!changes.is_empty()).then(|| changes.join(", ")));
        parts.extend(
            self.per_visit(difference)
                .map(|fuel| format!("{fuel} a visit")),
        );
        parts.join("; ")
    }

    /// The verdict for a reader. The totals before and after go in a table beside it.
    pub fn effect(self, plan: &Plan, difference: &Difference) -> String {
        let name = |(point, count): &(Arc<Site>, usize)| match point.visits {
            1 => point.name.clone(),
            _ => format!(
                "{} ({}, now {} flown)",
                point.name,
                counted(*count, "visit"),
                plan.visits_to(point)
            ),
        };
        let mut parts = self.outcome(difference, |visits| {
            in_prose(visits.iter().map(name), TABLE_NAMES)
        });
        let money = cost_change(plan, difference).filter(|_| difference.lost.is_empty());
        parts.extend(money.map(|(amount, is_less)| {
            format!("costs {amount} {}", if is_less { "less" } else { "more" })
        }));
        parts.extend(
            self.per_visit(difference)
                .map(|fuel| format!("{fuel} for each visit gained")),
        );
        parts.extend(difference.shared_fuel.map(|fuel| {
            let change = self.fuel_change(fuel, "burns", " less", "burns");
            format!(
                "on the visits that both serve, {}",
                change.as_deref().unwrap_or("burns the same")
            )
        }));
        capitalised(&parts.join("; "))
    }

    /// The one figure by which a change is judged. `None` if it gains nothing.
    pub fn gain(self, before: &Plan, after: &Plan, difference: &Difference) -> Option<String> {
        after
            .rank()
            .is_clearly_before(before.rank())
            .then(|| match difference.visits() {
                more @ 1.. => format!("+{}", counted(more, "visit")),
                _ if !after.rank().serves_as(before.rank()) => "higher priorities".into(),
                _ => format!(
                    "saves {}",
                    self.least(&after.scenario, before.rank().cost - after.rank().cost)
                ),
            })
    }

    /// `table` with the columns of [`Self::figures_beside`].
    pub(super) fn with_differences(table: Table, scenario: &Scenario) -> Table {
        table
            .numbers(&[
                "Visits",
                "Total fuel",
                super::name_of_cost(scenario),
                "Visits ±",
                "Fuel ±",
                "Cost ±",
                "Drums ±",
                "Days ±",
            ])
            .texts(&["Reaches or loses"])
    }

    /// A plan's totals, and how they differ. What is the same is blank, and so is what is saved only by serving less.
    pub(super) fn figures_beside(self, plan: &Plan, difference: &Difference) -> [String; 9] {
        let Difference { before, after, .. } = difference;
        let change = |is_less: bool, amount: String| match is_less {
            true if difference.visits() < 0 => String::new(),
            true => format!("-{amount}"),
            false => format!("+{amount}"),
        };
        let count = |(before, after): (u64, u64)| {
            (before != after)
                .then(|| change(after < before, grouped(before.abs_diff(after) as f64)))
        };
        let fuel = Some(difference.fuel()).filter(|fuel| fuel.abs().pounds() > PROOF_TOLERANCE_LB);
        let names = |sign: &str, visits: &Visits| {
            (!visits.is_empty()).then(|| {
                format!(
                    "{sign} {}",
                    in_prose(
                        visits.iter().map(|(point, _)| point.name.clone()),
                        LABEL_NAMES
                    )
                )
            })
        };
        let names: Vec<String> = [
            names("reaches", &difference.gained),
            names("loses", &difference.lost),
            difference
                .adds_dry_caches
                .then(|| "no drum can reach it".into()),
        ]
        .into_iter()
        .flatten()
        .collect();
        [
            Some(grouped(plan.served() as f64)),
            Some(self.fuel(plan.total_fuel())),
            plan.totals()
                .cost()
                .map(|(cost, currency)| money(*cost, currency)),
            (difference.visits() != 0).then(|| format!("{:+}", difference.visits())),
            fuel.map(|fuel| change(fuel < Mass::ZERO, self.fuel(fuel.abs()))),
            cost_change(plan, difference).map(|(amount, is_less)| change(is_less, amount)),
            count((before.drums, after.drums)),
            before.days.zip(after.days).and_then(count),
            Some(names.join("; ")),
        ]
        .map(Option::unwrap_or_default)
    }

    /// The visits gained and lost, or else the fuel saved.
    fn outcome(self, difference: &Difference, names: impl Fn(&Visits) -> String) -> Vec<String> {
        let changed = [("reaches", &difference.gained), ("loses", &difference.lost)];
        let changed = changed.into_iter().filter(|(_, visits)| !visits.is_empty());
        let mut parts: Vec<String> = changed
            .map(|(verb, visits)| format!("{verb} {}", names(visits)))
            .collect();
        if parts.is_empty() {
            let nothing = match difference {
                Difference {
                    adds_dry_caches: true,
                    ..
                } => "changes nothing, since no drum can reach it",
                Difference { before, after, .. }
                    if (before.drums, before.days) != (after.drums, after.days) =>
                {
                    "burns the same"
                }
                _ => "changes nothing",
            };
            parts.push(
                self.fuel_change(difference.fuel(), "saves", "", "costs")
                    .unwrap_or(nothing.into()),
            );
        }
        parts
    }

    fn per_visit(self, difference: &Difference) -> Option<String> {
        difference
            .fuel_per_visit_gained()
            .filter(|&fuel| fuel > Mass::ZERO)
            .map(|fuel| self.fuel(fuel))
    }

    /// `None` for a change within the pound to which plans are proven.
    fn fuel_change(self, fuel: Mass, lowers: &str, less: &str, raises: &str) -> Option<String> {
        let amount = self.fuel(fuel.abs());
        let words = if fuel < Mass::ZERO {
            format!("{lowers} {amount}{less}")
        } else {
            format!("{raises} {amount} more")
        };
        (fuel.abs().pounds() > PROOF_TOLERANCE_LB).then_some(words)
    }
}

/// `+3 drums`. `None` for no change.
fn signed(before: u64, after: u64, noun: &str) -> Option<String> {
    let sign = if after < before { '-' } else { '+' };
    (before != after).then(|| format!("{sign}{}", counted(before.abs_diff(after), noun)))
}

/// The amount, and whether it is a saving. `None` where it is unknown or nothing.
fn cost_change(plan: &Plan, difference: &Difference) -> Option<(String, bool)> {
    let change = difference.cost().filter(|change| change.abs() >= 0.5)?;
    Some((
        money(change.abs(), plan.scenario.settings.currency()),
        change < 0.0,
    ))
}
