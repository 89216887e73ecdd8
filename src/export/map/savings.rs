//! The savings map: what one new cache would be worth at each place, in a few classes.

use std::collections::BTreeSet;

use serde_json::json;

use super::{Cartographer, Colour, Feature, Folder, Key, Look, Shape};
use crate::export::json::pounds;
use crate::export::report::{Card, Reporter};
use crate::geodesy::bands;
use crate::measure::Cost;
use crate::model::{Objective, Scenario};
use crate::solve::Rank;
use crate::study::Siting;
use crate::units::{counted, grouped};

/// The best class of places that gain visits holds those within this share of the best one's fuel.
const NEAR_BEST: f64 = 0.03;
/// Where a cache can gain this many visits, places are classed by visits alone.
const MANY_VISITS: u64 = 4;
const MEANING: &str = "The season was planned with one new cache at each place of a grid, and the bands are smoothed \
between them. Unshaded places save nothing, are at sea, are ruled out, or cannot be stocked.";

/// Places that are worth about the same.
struct Class {
    text: String,
    colour: Colour,
    ranks: BTreeSet<Rank>,
}

/// The unit in which plans are compared: that of the fuel, or the currency.
struct Scale {
    is_money: bool,
    unit: String,
    per_cost: f64,
}

impl Scale {
    fn of(reporter: Reporter, scenario: &Scenario) -> Self {
        match scenario.settings.objective {
            Objective::Cost => Self {
                is_money: true,
                unit: scenario.settings.currency().into(),
                per_cost: 1.0,
            },
            Objective::Fuel => Self {
                is_money: false,
                unit: reporter.fuel_unit().into(),
                per_cost: reporter.fuel_value(Cost::new(1.0).in_fuel()),
            },
        }
    }

    fn value(&self, rank: Rank) -> f64 {
        rank.cost.0 * self.per_cost
    }
}

impl Cartographer<'_> {
    pub(super) fn savings(&self, siting: &Siting) -> (Folder, Vec<Key>) {
        let today = siting.baseline.rank();
        let scale = Scale::of(self.reporter, &siting.baseline.scenario);
        let star = siting
            .suggestions
            .first()
            .map(|first| (first.site.position, first.plan.rank()));
        let better = siting
            .tiles
            .iter()
            .filter_map(|tile| tile.rank)
            .chain(star.map(|(_, rank)| rank))
            .filter(|rank| rank.is_clearly_before(today));
        let (gaining, saving): (Vec<Rank>, Vec<Rank>) = better.partition(|rank| {
            (rank.by_priority, rank.unserved) < (today.by_priority, today.unserved)
        });
        let mut classes = self.reach_classes(&gaining, today, &scale);
        classes.extend(self.saving_classes(&saving, today, &scale));
        classes.retain(|class| !class.ranks.is_empty());
        let band = |rank: Rank| classes.iter().position(|class| class.ranks.contains(&rank));
        let places: Vec<_> = siting
            .tiles
            .iter()
            .map(|tile| (tile.position, tile.rank.and_then(band)))
            .collect();

        let (mut features, mut keys) = (Vec::new(), Vec::new());
        let star = star.and_then(|(position, rank)| Some((position, band(rank)?)));
        for (band, areas) in bands(&places, star, siting.spacing) {
            let Class {
                text,
                colour,
                ranks,
            } = &classes[band];
            let (style, best) = (
                Look::Savings.tinted(Some(*colour)),
                ranks.first().unwrap_or(&today),
            );
            let feature = Feature::new("savings", "", Shape::Areas(areas), style)
                .with_card(Card::new(text, MEANING))
                .with_figures([
                    (
                        "visits_gained",
                        json!(today.unserved.saturating_sub(best.unserved)),
                    ),
                    match scale.is_money {
                        true => ("least_cost", json!(best.cost.0.round())),
                        false => ("least_total_fuel_lb", json!(pounds(best.cost.in_fuel()))),
                    },
                ]);
            features.push(Feature {
                label: text.clone(),
                ..feature
            });
            keys.push(Key {
                styles: vec![style],
                text: text.clone(),
            });
        }
        keys.dedup_by(|a, b| a.text == b.text);
        (Folder::of("Savings map", features), keys)
    }

    fn reach_classes(&self, ranks: &[Rank], today: Rank, scale: &Scale) -> Vec<Class> {
        let Some(&best) = ranks.iter().min() else {
            return Vec::new();
        };
        let gained = |rank: Rank| today.unserved.saturating_sub(rank.unserved);
        let most = ranks
            .iter()
            .map(|&rank| gained(rank))
            .max()
            .unwrap_or_default();
        if most >= MANY_VISITS {
            let [low, high] = [most / 3, most * 2 / 3];
            let gains = [
                format!("over {high} more visits"),
                visit_span(low + 1, high),
                visit_span(1, low),
            ];
            let class_of =
                |rank| usize::from(gained(rank) <= high) + usize::from(gained(rank) <= low);
            return self.in_reach_colours(gains, ranks, class_of);
        }
        let least = scale.value(best);
        let step = round_step(least * NEAR_BEST / 3.0);
        let limit = (least * (1.0 + NEAR_BEST) / step).ceil() * step;
        let gain = if gained(best) > 0 {
            counted(gained(best), "more visit")
        } else {
            "a higher priority".into()
        };
        let is_by_priority = ranks.iter().any(|&rank| {
            gained(rank) == 0 || gained(rank) >= gained(best) && rank.by_priority > best.by_priority
        });
        let gains = [
            format!("{gain}, under {} {} in all", grouped(limit), scale.unit),
            format!("{gain}, for more"),
            if is_by_priority {
                "more, but of a lower priority".into()
            } else {
                visit_span(1, most.saturating_sub(1))
            },
        ];
        self.in_reach_colours(gains, ranks, |rank| {
            match (Rank {
                cost: best.cost,
                ..rank
            }) > best
            {
                true => 2,
                false => usize::from(scale.value(rank) >= limit),
            }
        })
    }

    /// `gains` has the best class first.
    fn in_reach_colours(
        &self,
        gains: [String; 3],
        ranks: &[Rank],
        class_of: impl Fn(Rank) -> usize,
    ) -> Vec<Class> {
        let colours = &self.style.reach_colours;
        let class = |(index, gain)| Class {
            text: format!("A cache here serves {gain}"),
            colour: colours[colours.len().saturating_sub(index + 1)],
            ranks: ranks
                .iter()
                .copied()
                .filter(|&rank| class_of(rank) == index)
                .collect(),
        };
        gains.into_iter().enumerate().map(class).collect()
    }

    fn saving_classes(&self, ranks: &[Rank], today: Rank, scale: &Scale) -> Vec<Class> {
        let colours = &self.style.savings_colours;
        let saved = |rank: &Rank| scale.value(today) - scale.value(*rank);
        let step = round_step(ranks.iter().map(saved).fold(0.0, f64::max) / colours.len() as f64);
        let top = colours.len() - 1;
        let class = |(index, &colour): (usize, &Colour)| {
            let [low, high] = [index, index + 1].map(|edge| grouped(step * edge as f64));
            let span = match index {
                _ if index == top => format!("over {low}"),
                0 => format!("up to {high}"),
                _ => format!("{low} to {high}"),
            };
            let is_in = |rank: &Rank| ((saved(rank) / step) as usize).min(top) == index;
            let text = format!("A cache here saves {span} {}", scale.unit);
            Class {
                text,
                colour,
                ranks: ranks.iter().copied().filter(is_in).collect(),
            }
        };
        colours.iter().enumerate().rev().map(class).collect()
    }
}

fn visit_span(least: u64, most: u64) -> String {
    if least < most {
        format!("{least} to {most} more visits")
    } else {
        counted(most, "more visit")
    }
}

/// `value` rounded to one figure, and at least 1.
fn round_step(value: f64) -> f64 {
    let magnitude = 10f64.powf(value.max(1.0).log10().floor());
    (value / magnitude).round().max(1.0) * magnitude
}
