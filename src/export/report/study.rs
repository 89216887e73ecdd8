//! The cards of a comparison and of suggested sites.

use std::sync::Arc;

use super::verdict::TABLE_NAMES;
use super::{Card, Reporter, Table, in_prose};

use crate::geodesy::{Surface, surface};
use crate::keys::ENDS_AT;
use crate::model::{Objective, Role, Scenario, Site};
use crate::plan::{Plan, Status};
use crate::wording::Voice;

use crate::study::{Alternative, AlternativeKind, Comparison, Difference, Siting};
use crate::units::counted;

pub(crate) const GROUND_CREDIT: &str = "Coast, ice shelves and relief: Natural Earth.";
const NOT_CHECKED: &str = "No suggested site has been checked for landing: have it surveyed for crevasses, \
    slope and surface first.";
const BEYOND_MASK: &str = "The land mask covers only latitudes from 55° to the poles. Some of the area searched lies \
    outside it, so a site there may be at sea: ";

pub(crate) fn label(alternative: &Alternative, voice: Voice) -> String {
    let names =
        |sites: &[Arc<Site>]| in_prose(sites.iter().map(|site| site.name.clone()), TABLE_NAMES);
    let aircraft = |index: usize| &alternative.plan.scenario.aircraft(index).name;
    let mut label = match alternative.kind {
        AlternativeKind::Today => "Today's caches".into(),
        AlternativeKind::WithoutBase {
            aircraft: index, ..
        } => {
            format!(
                "{} with no stay at {}",
                aircraft(index),
                alternative.base.as_deref().unwrap_or_default()
            )
        }
        AlternativeKind::Backwards { aircraft: index } => {
            format!("{} with its list backwards", aircraft(index))
        }
        AlternativeKind::Added => format!("With {}", names(&alternative.added)),
        AlternativeKind::Lost if !alternative.grounded.is_empty() => format!(
            "Without {}, which grounds {}",
            names(&alternative.removed),
            in_prose(alternative.grounded.clone(), TABLE_NAMES)
        ),
        AlternativeKind::Lost => format!("Without {}", names(&alternative.removed)),
        AlternativeKind::Grounded => {
            format!("Without the aircraft {}", alternative.grounded.concat())
        }
        AlternativeKind::BestSet { .. } if alternative.added.is_empty() => {
            "Best set: no candidate".into()
        }
        AlternativeKind::BestSet { .. } => format!("Best set: {}", names(&alternative.added)),
    };
    if !alternative.kept_from_end.is_empty() {
        label += &format!(
            ", which keeps {} from its {}",
            in_prose(alternative.kept_from_end.clone(), TABLE_NAMES),
            voice.word_for(&ENDS_AT)
        );
    }
    label
}

/// The label of the plan with the first `count` suggestions.
pub(crate) fn suggestion_label(siting: &Siting, count: usize) -> String {
    let names = siting
        .suggestions
        .iter()
        .take(count)
        .map(|suggestion| suggestion.site.name.clone());
    if count == 0 {
        "Today's caches".into()
    } else {
        format!("With {}", in_prose(names, TABLE_NAMES))
    }
}

/// What ranks one plan before another.
fn ranking(scenario: &Scenario) -> String {
    let priorities = if scenario.priorities().len() > 1 {
        "priorities first, then "
    } else {
        ""
    };
    let least = if scenario.settings.objective == Objective::Cost {
        "cost"
    } else {
        "fuel"
    };
    format!("Alternatives, best first: {priorities}visits, then {least}")
}

impl Reporter {
    pub fn comparison(self, comparison: &Comparison) -> Card {
        let mut card = self.heading(&comparison.today.plan);
        let today = &comparison.today.plan;
        let ranked = comparison.ranked();
        let is_proven = |alternative: &&Alternative| alternative.plan.status() == Status::Optimal;
        let has_proofs = ranked.iter().any(is_proven);
        let rows = ranked.iter().zip(1..).map(|(alternative, rank)| {
            let doubt = if has_proofs && !is_proven(alternative) {
                " *"
            } else {
                ""
            };
            let names = [format!("{rank}"), label(alternative, self.voice) + doubt];
            names
                .into_iter()
                .chain(self.figures_beside(&alternative.plan, &alternative.difference))
                .collect()
        });
        let table = Table::new(ranking(&today.scenario))
            .numbers(&["Rank"])
            .texts(&["Alternative"]);
        card.table(
            Self::with_differences(table, &today.scenario)
                .rows(rows)
                .without_blank_columns(),
        );
        card.notes.extend((!ranked.iter().all(is_proven)).then(|| {
            format!(
                "{} the best found, and not proven least.",
                if has_proofs {
                    "* This plan is"
                } else {
                    "Each plan is"
                }
            )
        }));
        card.notes.extend(held_back(today));
        let set_note = comparison
            .others
            .iter()
            .find_map(|alternative| match alternative.kind {
                AlternativeKind::BestSet { most, is_proven } => Some(format!(
                    "Of at most {}, the set that is {} is: {}.",
                    counted(most, "candidate"),
                    if is_proven {
                        "proven best"
                    } else {
                        "the best found"
                    },
                    if alternative.added.is_empty() {
                        "none".into()
                    } else {
                        in_prose(
                            alternative.added.iter().map(|site| site.name.clone()),
                            TABLE_NAMES,
                        )
                    }
                )),
                _ => None,
            });
        let has_none = !comparison
            .today
            .plan
            .scenario
            .closed
            .iter()
            .any(|site| site.role == Role::Candidate);
        card.notes.extend(set_note.or(has_none.then(|| {
            format!(
                "There are no candidates: {}.",
                self.voice.either(
                    "add some with --candidates FILE",
                    "give some sites the role candidate"
                )
            )
        })));
        card.notes.extend((comparison.not_reached > 0).then(|| {
            format!(
                "The search did not get to {}, which are left out.",
                counted(comparison.not_reached, "alternative")
            )
        }));
        card
    }

    /// `after` beside `before`, which is called `earlier`.
    pub fn change(
        self,
        title: String,
        (earlier, before): (&str, &Plan),
        after: &Plan,
        difference: &Difference,
    ) -> Card {
        let mut card = Card::new(title, self.effect(after, difference));
        card.table(self.side_by_side([(earlier, before), ("This plan", after)]));
        card.table(self.changes(before, after));
        card
    }

    pub fn siting(self, siting: &Siting) -> Card {
        let (baseline, scenario) = (&siting.baseline, &siting.baseline.scenario);
        let mut card = self.heading(baseline);
        let today = ["Today's caches".into(), String::new(), String::new()]
            .into_iter()
            .chain(self.figures_beside(baseline, &Difference::default()));
        let rows = siting.suggestions.iter().map(|it| {
            let ground = match surface(it.site.position) {
                Surface::Land => "land",
                Surface::IceShelf => "ice shelf",
                Surface::Sea | Surface::Unknown => "ground unknown",
            };
            let cache = it.plan.caches().iter().find(|cache| cache.site == it.site);
            let load = counted(cache.map_or(0, |cache| cache.drums_per_flight), "drum");
            let away = self
                .units
                .distance(scenario.home.position.distance_to(it.site.position));
            let (lat, lon) = (it.site.position.lat(), it.site.position.lon());
            let place = [
                it.site.name.clone(),
                format!("{lat:.4}, {lon:.4}"),
                format!("{ground}, {away} out, {load} a flight"),
            ];
            place
                .into_iter()
                .chain(self.figures_beside(&it.plan, &it.difference))
                .collect()
        });
        let table = Table::new("Each site, with those above it").texts(&[
            "Site",
            "Latitude, longitude",
            "Where",
        ]);
        card.table(
            Self::with_differences(table, scenario)
                .rows(std::iter::once(today.collect()).chain(rows))
                .without_blank_columns(),
        );
        card.notes.extend(held_back(baseline));
        card.warnings.push(NOT_CHECKED.into());
        card.warnings.extend(siting.is_beyond_mask.then(|| {
            BEYOND_MASK.to_owned()
                + self.voice.either(
                    "use --within or --avoid.",
                    "add an area to avoid or to stay within.",
                )
        }));
        card.notes.extend(match siting.suggestions.len() {
            _ if siting.was_cut_short => None,
            0 if siting.tiles.iter().all(|tile| tile.rank.is_none()) => {
                Some("No allowed ground was found within the range of a stocking flight.".into())
            }
            0 => Some("No place was found where a new cache would help.".into()),
            found => (found < siting.asked_for).then(|| {
                format!(
                    "You asked for {}, but no more than these would help.",
                    counted(siting.asked_for, "site")
                )
            }),
        });
        let cut_short = "The search was cut short, and did not try every place".to_owned()
            + self
                .voice
                .either(": a longer --time-limit may find better sites.", ".");
        card.notes.extend(siting.was_cut_short.then_some(cut_short));
        card.notes.push(GROUND_CREDIT.into());
        card
    }
}

fn held_back(today: &Plan) -> Option<String> {
    today.is_held_back().then(|| {
        "Today's plan keeps to the flights that were sent out. The others are planned afresh."
            .into()
    })
}
