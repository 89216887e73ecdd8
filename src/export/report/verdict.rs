//! What a change of caches or aircraft gains, loses and costs.

use std::sync::Arc;

use super::{Reporter, capitalised, in_prose};
use crate::model::Site;
use crate::plan::Plan;
use crate::solve::PROOF_TOLERANCE_LB;
use crate::study::Difference;
use crate::units::{Mass, counted, grouped};

/// Names in a label on the map, and in a table.
const LABEL_NAMES: usize = 1;
pub(super) const TABLE_NAMES: usize = 8;

/// Points, each with a count of its visits.
type Visits = [(Arc<Site>, usize)];

impl Reporter {
    /// A few words for a label on the map. Burning less by serving less is never called a saving.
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

    /// The verdict in full, with the totals before and after.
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
        parts.extend(self.totals_before_and_after(difference));
        parts.extend(
            self.per_visit(difference)
                .map(|fuel| format!("that is {fuel} for each visit gained")),
        );
        parts.extend(difference.shared_fuel.map(|fuel| {
            let change = self.fuel_change(fuel, "burns", " less", "burns");
            format!(
                "on the visits that both serve, {}",
                change.as_deref().unwrap_or("burns the same")
            )
        }));
        let doubt = if difference.is_proven {
            ""
        } else {
            " (best found, not proven)"
        };
        capitalised(&parts.join("; ")) + doubt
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

    /// `None` if none of them changes.
    fn totals_before_and_after(self, difference: &Difference) -> Option<String> {
        let Difference { before, after, .. } = difference;
        if difference.fuel().abs().pounds() <= PROOF_TOLERANCE_LB
            && (before.drums, before.days) == (after.drums, after.days)
        {
            return None;
        }
        let from_to = |what: &str, before: u64, after: u64| {
            format!(
                "{what} from {} to {}",
                grouped(before as f64),
                grouped(after as f64)
            )
        };
        let mut totals = vec![
            format!(
                "total fuel goes from {} to {}",
                self.fuel(before.fuel),
                self.fuel(after.fuel)
            ),
            from_to("drums", before.drums, after.drums),
        ];
        totals.extend(
            before
                .days
                .zip(after.days)
                .map(|(before, after)| from_to("flying days", before, after)),
        );
        Some(in_prose(totals, usize::MAX))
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
