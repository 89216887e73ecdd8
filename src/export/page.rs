//! What the planning page shows of a plan: the briefing's map and cards, as JSON. Only `svg` fields hold markup.

use serde_json::{Value, json};

use super::json::pounds;
use super::map::{Feature, Look};
use super::report::{Card, destinations};
use super::svg::Canvas;
use super::{Edition, Frame, Made, Subject};
use crate::plan::{Flight, Plan};
use crate::study::Difference;

/// With more flights than this, the page lists them but shows no card for each.
const MOST_CARDS: usize = 400;

impl Edition<'_> {
    /// A new frame and its ground, unless `frame` holds every site: the map must not shift under a planner's hand.
    pub fn reframed(&self, frame: Option<&Frame>) -> Made<Option<(Frame, String)>> {
        let holds_all = |frame: &Frame| {
            self.subject
                .plan()
                .scenario
                .sites()
                .all(|site| frame.holds(frame.spot(site.position)))
        };
        if frame.is_some_and(holds_all) {
            return Ok(None);
        }
        let frame = Frame::around(self.map(), true);
        Ok(Some((frame.clone(), self.canvas(&frame)?.ground()?)))
    }

    fn canvas(&self, frame: &Frame) -> Made<Canvas<'_>> {
        Canvas::within(
            frame.clone(),
            self.map(),
            self.templates,
            self.reporter.units,
        )
    }

    /// `change` is from the plan that was shown before.
    pub fn page(&self, frame: &Frame, change: Option<&Difference>) -> Made<Value> {
        let (plan, reporter, canvas) = (self.subject.plan(), self.reporter, self.canvas(frame)?);
        // Every cache in use shows its circle, since that is what a planner drags it by.
        let is_shown = |feature: &&Feature| {
            feature.is_visible
                || (feature.kind == "range"
                    && plan.scenario.cache_called(&feature.site).is_some()
                    && plan.scenario.settings.fleet.len() == 1)
        };
        let flight = |flight: &Flight| {
            json!({
                "number": flight.number,
                "day": flight.day,
                "title": destinations(flight),
                "aircraft": flight.aircraft_name(),
                "sites": flight.waypoints().map(|site| &site.name).collect::<Vec<_>>(),
                "card": (flight.number <= MOST_CARDS).then(|| reporter.flight(plan, flight, self.idents())),
            })
        };
        let places = self
            .map()
            .layers
            .all()
            .into_iter()
            .filter(|feature| feature.style.look >= Look::Research);
        let places = places.filter_map(|feature| feature.card.as_ref());
        let [fleet, _bases, caches, _camps, left_out, cautions, _] = reporter.tables(plan);
        Ok(json!({
            "svg": canvas.inline(self.map().layers.all().into_iter().filter(is_shown).collect(), "Map", false)?,
            "legend": legend(&canvas, self, |_| true)?,
            "credit": canvas.credit(),
            "notice": self.notice(),
            "total_fuel_lb": pounds(plan.total_fuel()),
            "total": reporter.fuel(plan.total_fuel()),
            "change": change.map(|change| reporter.effect(plan, change)),
            "totals": reporter.totals(plan),
            "cautions": cautions,
            "order": reporter.flights(plan),
            "caches": caches,
            "fleet": fleet,
            "left_out": left_out,
            "flights": plan.in_order().map(flight).collect::<Vec<_>>(),
            "places": places.map(|card| Card { tables: Vec::new(), ..card.clone() }).collect::<Vec<_>>(),
        }))
    }

    /// The savings map and the verdict of a search for one site.
    pub fn suggestion(&self, frame: &Frame) -> Made<Value> {
        let Subject::Siting(siting) = self.subject else {
            return Ok(Value::Null);
        };
        let (canvas, card) = (self.canvas(frame)?, self.reporter.siting(siting));
        let best = siting.suggestions.first();
        let is_shown = |feature: &&Feature| feature.style.look == Look::Savings;
        Ok(json!({
            "svg": canvas.inline(self.map().layers.all().into_iter().filter(is_shown).collect(), "Savings", true)?,
            "legend": legend(&canvas, self, |look| look == Look::Savings)?,
            "warnings": card.warnings,
            "notes": card.notes,
            "best": best.map(|it| json!({
                "position": format!("{}, {}", it.site.position.lat(), it.site.position.lon()),
                "shown": it.site.position.to_string(),
                "spot": frame.spot(it.site.position),
                "effect": self.reporter.effect(&it.plan, &it.difference),
            })),
        }))
    }

    /// A kept plan's small map, and its card beside the `first` one kept.
    pub fn kept(
        &self,
        name: &str,
        frame: &Frame,
        first: Option<(&str, &Plan, &Difference)>,
    ) -> Made<Value> {
        let (plan, reporter) = (self.subject.plan(), self.reporter);
        let card = match first {
            Some((earlier, before, difference)) => {
                reporter.change(name.into(), (earlier, before), plan, difference)
            }
            None => Card {
                title: name.into(),
                subtitle: "The others are set beside this one".into(),
                ..reporter.totals(plan)
            },
        };
        Ok(
            json!({ "card": card, "svg": self.canvas(frame)?.inline(self.map().layers.shown(), name, true)? }),
        )
    }
}

fn legend(canvas: &Canvas, edition: &Edition, wanted: impl Fn(Look) -> bool) -> Made<Value> {
    let keys = canvas
        .keys(edition.map())?
        .into_iter()
        .zip(&edition.map().legend)
        .filter(|(_, key)| wanted(key.style.look));
    Ok(keys
        .map(|((svg, text), _)| json!({ "svg": svg, "text": text }))
        .collect())
}
