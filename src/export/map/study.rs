//! The maps of a comparison and of suggested sites.

use rayon::prelude::*;
use serde_json::json;

use super::{Cartographer, Feature, Folder, Key, Look, Map, Shape};
use crate::export::json::pounds;
use crate::export::report::{Card, label, suggestion_label};
use crate::plan::Plan;
use crate::study::{Alternative, AlternativeKind, Comparison, Difference, Siting};

impl Cartographer<'_> {
    /// An overview, then one folder for each alternative, to flip through.
    pub fn comparison(&self, comparison: &Comparison) -> Map {
        let flip = |alternative: &Alternative| {
            let mut layers = self.alternative_layers(comparison, alternative);
            layers.drop_hidden();
            Folder {
                card: Some(self.alternative_card(comparison, alternative)),
                is_hidden: true,
                name: self.title(alternative),
                ..layers
            }
        };
        let alternatives: Vec<&Alternative> = comparison.alternatives().collect();
        let mut folders = vec![self.overview(comparison)];
        folders.par_extend(alternatives.into_par_iter().map(flip));
        let choice = Folder {
            is_choice: true,
            is_open: true,
            ..Folder::holding("Alternatives", folders)
        };
        let mut map = self.map(
            &comparison.today.plan,
            self.reporter.comparison(comparison),
            Folder::holding("", vec![choice]),
            Vec::new(),
        );
        // These have no one place on the map to label.
        for other in &comparison.others {
            let style = match other.kind {
                AlternativeKind::Today | AlternativeKind::Added | AlternativeKind::Lost => continue,
                AlternativeKind::BestSet { .. } => Look::Candidate.plain(),
                AlternativeKind::WithoutBase { aircraft, .. }
                | AlternativeKind::Backwards { aircraft } => Look::Move
                    .tinted(self.colour_of_aircraft(&other.plan.scenario.aircraft(aircraft).name)),
                AlternativeKind::Grounded => Look::Route.tinted(
                    other
                        .grounded
                        .first()
                        .and_then(|name| self.colour_of_aircraft(name)),
                ),
            };
            map.legend.push(Key {
                style,
                text: self.title(other),
            });
        }
        map
    }

    /// One alternative as a map of its own.
    pub fn alternative(&self, comparison: &Comparison, alternative: &Alternative) -> Map {
        let mut card = self.reporter.totals(&alternative.plan);
        card.title = format!("{}. {}", card.title, self.title(alternative));
        card.tables = self.alternative_card(comparison, alternative).tables;
        self.map(
            &alternative.plan,
            card,
            self.alternative_layers(comparison, alternative),
            Vec::new(),
        )
    }

    /// Its plan, with what changes from today's standing out.
    pub fn alternative_layers(&self, comparison: &Comparison, alternative: &Alternative) -> Folder {
        let before = (alternative.kind != AlternativeKind::Today).then_some(&comparison.today.plan);
        Folder::holding("", self.layers(&alternative.plan, before))
    }

    pub fn alternative_card(&self, comparison: &Comparison, alternative: &Alternative) -> Card {
        let (plan, today) = (&alternative.plan, &comparison.today.plan);
        match alternative.kind {
            AlternativeKind::Today => Card {
                title: label(alternative, self.reporter.voice),
                ..self.reporter.totals(plan)
            },
            _ => self.reporter.change(
                label(alternative, self.reporter.voice),
                ("Today", today),
                plan,
                &alternative.difference,
            ),
        }
    }

    fn title(&self, alternative: &Alternative) -> String {
        match alternative.kind {
            AlternativeKind::Today => label(alternative, self.reporter.voice),
            _ => format!(
                "{} ({})",
                label(alternative, self.reporter.voice),
                self.reporter.verdict(&alternative.difference)
            ),
        }
    }

    /// Today's plan, with each site's verdict, and each candidate's circle.
    fn overview(&self, comparison: &Comparison) -> Folder {
        let mut folders = self.layers(&comparison.today.plan, None);
        for feature in folders.iter_mut().flat_map(|folder| &mut folder.features) {
            let is_about = |other: &&Alternative| {
                matches!(other.kind, AlternativeKind::Added | AlternativeKind::Lost)
                    && other
                        .added
                        .iter()
                        .chain(&other.removed)
                        .any(|site| site.name == feature.site)
            };
            let Some(other) = comparison.others.iter().find(is_about) else {
                continue;
            };
            match (feature.kind, other.kind) {
                ("range", _) => feature.is_visible = other.kind == AlternativeKind::Added,
                ("candidate", _) => {
                    let card = self.alternative_card(comparison, other);
                    self.pass_verdict(feature, card, &other.plan, &other.difference);
                }
                ("cache" | "station", _) => {
                    let verdict = self.reporter.verdict(&other.difference);
                    feature.label += &format!("; if lost: {verdict}");
                    feature.figures.push(("verdict", json!(verdict)));
                    let effect = self.reporter.effect(&other.plan, &other.difference);
                    feature
                        .card
                        .iter_mut()
                        .for_each(|card| card.fact("If it were lost", &effect));
                }
                _ => {}
            }
        }
        Folder {
            is_open: true,
            ..Folder::holding("Overview", folders)
        }
    }

    /// Labels a site with what it would change, and sets its plan beside the other in its balloon.
    fn pass_verdict(
        &self,
        feature: &mut Feature,
        change: Card,
        plan: &Plan,
        difference: &Difference,
    ) {
        let verdict = self.reporter.verdict(difference);
        feature.label = format!("{}: {verdict}", feature.site);
        feature.figures.extend([
            ("verdict", json!(verdict)),
            ("served", json!(plan.served())),
            ("total_fuel_lb", json!(pounds(plan.total_fuel()))),
        ]);
        if let Some(card) = &mut feature.card {
            card.subtitle = change.subtitle;
            card.tables.extend(change.tables);
        }
    }

    /// The numbered sites, the plan that uses them, and the savings map.
    pub fn siting(&self, siting: &Siting) -> Map {
        let mut folders = self.layers(siting.plan(), Some(&siting.baseline));
        let mut suggested = Vec::new();
        for (index, suggestion) in siting.suggestions.iter().enumerate() {
            let is_it = |feature: &mut Feature| {
                feature.site == suggestion.site.name && matches!(feature.shape, Shape::Point(_))
            };
            for mut feature in folders
                .iter_mut()
                .flat_map(|folder| folder.features.extract_if(.., is_it))
            {
                feature.style = Look::Suggestion.tinted(self.colour(&suggestion.site));
                self.pass_verdict(
                    &mut feature,
                    self.step_card(siting, index + 1),
                    &suggestion.plan,
                    &suggestion.difference,
                );
                feature
                    .card
                    .iter_mut()
                    .for_each(|card| card.warnings.push("Not checked for landing.".into()));
                suggested.push(feature);
            }
        }
        // Circles would hide the savings map.
        let circles = folders
            .iter_mut()
            .flat_map(|folder| &mut folder.features)
            .filter(|feature| feature.kind == "range");
        circles.for_each(|circle| {
            circle.is_visible &= siting
                .suggestions
                .iter()
                .any(|it| it.site.name == circle.site)
        });
        let (savings, keys) = self.savings(siting);
        let suggested = Folder {
            is_open: true,
            ..Folder::of("Suggested caches", suggested)
        };
        let folders = [suggested, savings]
            .into_iter()
            .chain(folders)
            .filter(|folder| !folder.is_empty());
        self.map(
            siting.plan(),
            self.reporter.siting(siting),
            Folder::holding("", folders.collect()),
            keys,
        )
    }

    /// The plan with the first `count` suggestions, beside the one before it.
    pub fn step(&self, siting: &Siting, count: usize) -> Folder {
        Folder::holding(
            "",
            self.layers(
                siting.step(count),
                count.checked_sub(1).map(|before| siting.step(before)),
            ),
        )
    }

    pub fn step_card(&self, siting: &Siting, count: usize) -> Card {
        let (title, plan) = (suggestion_label(siting, count), siting.step(count));
        let Some(before) = count.checked_sub(1) else {
            return Card {
                title,
                ..self.reporter.totals(plan)
            };
        };
        let earlier = (
            if before == 0 { "Today" } else { "Before" },
            siting.step(before),
        );
        self.reporter
            .change(title, earlier, plan, &siting.suggestions[before].difference)
    }
}
