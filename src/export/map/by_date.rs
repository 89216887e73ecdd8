//! The season day by day, for the time slider of Google Earth Pro. It starts hidden, so the map opens whole without it.

use std::collections::{BTreeMap, HashMap};

use super::{Cartographer, Feature, Folder, Look, Map, Shape};
use crate::export::report::{Card, in_brief};
use crate::export::timeline::{RowKind, SpellKind, Timeline};
use crate::plan::Plan;
use crate::units::counted;

impl Cartographer<'_> {
    /// `map` has the flights' lines. Each feature is in the folder of its first date.
    pub fn by_date(&self, plan: &Plan, timeline: &Timeline, map: &Map) -> Folder {
        let mut features: Vec<Feature> = Vec::new();
        let dates: Vec<_> = plan.in_order().map(|flight| flight.date).collect();
        for line in map
            .layers
            .all()
            .into_iter()
            .filter(|line| line.day.is_some() && line.kind != "direction")
        {
            features.push(Feature {
                kind: "dated_flight",
                dates: line
                    .numbers
                    .first()
                    .and_then(|number| dates[number - 1])
                    .map(|date| [date; 2]),
                card: line
                    .card
                    .as_ref()
                    .map(|card| Card::new(&card.title, &card.subtitle)),
                figures: Vec::new(),
                ..line.clone()
            });
        }
        let sites: HashMap<&str, _> = plan
            .scenario
            .as_it_opened()
            .sites()
            .map(|site| (site.name.as_str(), site))
            .collect();
        for row in &timeline.rows {
            for spell in &row.spells {
                let (site, look, figure) = match (row.kind, spell.kind) {
                    (_, SpellKind::Base) => (
                        &spell.site,
                        Look::Aircraft.tinted(self.colour_of_aircraft(&row.name)),
                        row.name.clone(),
                    ),
                    (RowKind::Camp, SpellKind::Stay) => {
                        (&row.name, Look::Camp.plain(), "in".into())
                    }
                    (_, SpellKind::Stock) => (
                        &row.name,
                        Look::Cache.plain(),
                        counted(spell.drums, "drum") + " here",
                    ),
                    _ => continue,
                };
                let Some(site) = sites.get(site.as_str()) else {
                    continue;
                };
                let feature =
                    Feature::new("dated_place", &site.name, Shape::Point(site.position), look)
                        .saying(&figure);
                let [first, last] = [spell.first, spell.last].map(|step| timeline.steps[step].date);
                features.push(Feature {
                    dates: first.zip(last).map(Into::into),
                    card: Some(Card::new(&feature.label, "")),
                    ..feature
                });
            }
        }
        let mut days: BTreeMap<_, Vec<Feature>> = BTreeMap::new();
        for feature in features {
            if let Some([first, _]) = feature.dates {
                days.entry(first).or_default().push(feature);
            }
        }
        let folders = days
            .into_iter()
            .map(|(date, features)| Folder::of(&in_brief(date), features));
        Folder {
            is_hidden: true,
            ..Folder::holding("By date, for the time slider", folders.collect())
        }
    }
}
