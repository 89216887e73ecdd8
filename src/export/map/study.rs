//! The maps of a comparison and of suggested sites.

use rayon::prelude::*;
use serde_json::json;

use super::{Cartographer, Feature, Folder, Look, Map, Shape};
use crate::export::json::pounds;
use crate::export::report::{Card, label, suggestion_label};
use crate::plan::Plan;
use crate::study::{Alternative, AlternativeKind, Comparison, Difference, Siting};
use crate::units::counted;

impl Cartographer<'_> {
    /// An overview, then one folder for each alternative, to flip through.
    pub fn comparison(&self, comparison: &Comparison) -> Map {
        let flip = |alternative: &Alternative| {
            let mut layers = self.alternative_layers(comparison, alternative);
            // Ticking a folder in Google Earth Pro shows all that is in it.
            layers.retain(&|feature| feature.is_visible);
            Folder {
                card: Some(self.alternative_card(comparison, alternative)),
                is_hidden: true,
                name: self.title(comparison, alternative),
                ..layers
            }
        };
        let alternatives = comparison.distinct();
        let mut folders = vec![self.overview(comparison)];
        folders.par_extend(alternatives.into_par_iter().map(flip));
        let choice = Folder {
            is_choice: true,
            is_open: true,
            ..Folder::holding("Alternatives", folders)
        };
        self.map(
            self.reporter.comparison(comparison),
            Folder::holding("", vec![choice]),
            Vec::new(),
        )
    }

    /// One alternative as a map of its own.
    pub fn alternative(&self, comparison: &Comparison, alternative: &Alternative) -> Map {
        let mut card = self.reporter.totals(&alternative.plan);
        card.title = format!("{}. {}", card.title, self.title(comparison, alternative));
        card.tables = self.alternative_card(comparison, alternative).tables;
        self.map(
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

    /// Its label, with the one figure that it gains, or the visits that it loses.
    fn title(&self, comparison: &Comparison, alternative: &Alternative) -> String {
        let gain = self.reporter.gain(
            &comparison.today.plan,
            &alternative.plan,
            &alternative.difference,
        );
        let loss = Some(alternative.difference.visits())
            .filter(|&visits| visits < 0)
            .map(|visits| format!("loses {}", counted(-visits, "visit")));
        label(alternative, self.reporter.voice)
            + &gain
                .or(loss)
                .map_or(String::new(), |figure| format!(" ({figure})"))
    }

    /// Today's plan, with each candidate's rank, and the circle of the best.
    fn overview(&self, comparison: &Comparison) -> Folder {
        let today = &comparison.today.plan;
        let mut folders = self.layers(today, None);
        let of_kind = |kind| {
            comparison
                .others
                .iter()
                .filter(move |other| other.kind == kind)
        };
        for feature in folders.iter_mut().flat_map(|folder| &mut folder.features) {
            let is_about = |other: &Alternative| {
                other
                    .added
                    .iter()
                    .chain(&other.removed)
                    .any(|site| site.name == feature.site)
            };
            let added = of_kind(AlternativeKind::Added)
                .zip(1..)
                .find(|(other, _)| is_about(other));
            let lost = of_kind(AlternativeKind::Lost).find(|other| is_about(other));
            let gain = added
                .and_then(|(other, _)| self.reporter.gain(today, &other.plan, &other.difference));
            match (feature.kind, added, lost) {
                ("range", ..) => {
                    feature.is_visible = gain.is_some() && matches!(added, Some((_, 1)))
                }
                ("candidate", Some((other, rank)), _) => {
                    feature.style = match (&gain, rank) {
                        (None, _) => Look::Candidate,
                        (Some(_), 1) => Look::BestCandidate,
                        (Some(_), _) => Look::UsefulCandidate,
                    }
                    .plain();
                    let figure = format!("#{rank}, {}", gain.as_deref().unwrap_or("no gain"));
                    feature.figures.push(("rank", json!(rank)));
                    self.pass_verdict(
                        feature,
                        &figure,
                        self.alternative_card(comparison, other),
                        &other.plan,
                        &other.difference,
                    );
                }
                ("cache" | "station", _, Some(other)) => {
                    feature
                        .figures
                        .push(("verdict", json!(self.reporter.verdict(&other.difference))));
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

    /// Labels a site with one `figure`, and sets its plan beside the other in its balloon.
    fn pass_verdict(
        &self,
        feature: &mut Feature,
        figure: &str,
        change: Card,
        plan: &Plan,
        difference: &Difference,
    ) {
        let verdict = self.reporter.verdict(difference);
        feature.label = format!("{}: {figure}", feature.site);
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
                let gain = self.reporter.gain(
                    siting.step(index),
                    &suggestion.plan,
                    &suggestion.difference,
                );
                self.pass_verdict(
                    &mut feature,
                    gain.as_deref().unwrap_or("no gain"),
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
