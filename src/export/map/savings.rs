//! The savings map: what one new cache would be worth at each place, in a few classes.

use serde_json::json;

use super::{Cartographer, Colour, Feature, Folder, Key, Look, Shape};
use crate::export::json::pounds;
use crate::export::report::Card;
use crate::geodesy::Patch;
use crate::solve::Rank;
use crate::study::{Siting, Tile};
use crate::units::{counted, grouped};

/// The best class of places that gain visits holds those within this share of the best one's fuel.
const NEAR_BEST: f64 = 0.03;
const MEANING: &str = "Each tile was planned with one new cache at its middle, and set beside today's plan. \
    Unshaded places save nothing, are at sea, are ruled out, or cannot be stocked.";

/// Tiles that are worth about the same.
struct Class<'a> {
    text: String,
    colour: Colour,
    tiles: Vec<&'a Tile>,
}

impl Cartographer<'_> {
    pub(super) fn savings(&self, siting: &Siting) -> (Folder, Vec<Key>) {
        let today = siting.baseline.rank();
        let better = siting.tiles.iter().filter(|tile| tile.rank.is_clearly_before(today));
        let (gaining, saving): (Vec<&Tile>, Vec<&Tile>) = better.partition(|tile| tile.rank.unserved < today.unserved);
        let classes = self.reach_classes(&gaining, today).into_iter().chain(self.saving_classes(&saving, today));
        let (mut features, mut keys) = (Vec::new(), Vec::new());
        for Class { text, colour, tiles } in classes {
            let Some(best) = tiles.iter().map(|tile| tile.rank).min() else { continue };
            let style = Look::Savings.tinted(Some(colour));
            let feature =
                Feature::new("savings", "", Shape::Areas(merged(&tiles).iter().map(Patch::ring).collect()), style);
            let feature = feature.with_card(Card::new(&text, MEANING)).with_figures([
                ("visits_gained", json!(today.unserved - best.unserved)),
                ("least_total_fuel_lb", json!(pounds(best.fuel))),
            ]);
            features.push(Feature { label: text.clone(), ..feature });
            keys.push(Key { style, text });
        }
        (Folder::of("Savings map", features), keys)
    }

    fn reach_classes<'a>(&self, tiles: &[&'a Tile], today: Rank) -> Vec<Class<'a>> {
        let Some(best) = tiles.iter().map(|tile| tile.rank).min() else { return Vec::new() };
        let units = self.reporter.units;
        let least = units.mass_value(best.fuel);
        let step = round_step(least * NEAR_BEST / 3.0);
        let limit = (least * (1.0 + NEAR_BEST) / step).ceil() * step;
        let (most, amount) = (today.unserved - best.unserved, format!("{} {}", grouped(limit), units.mass_unit()));
        let gain = counted(most, "more visit");
        let texts = [
            format!("A cache here serves {gain}, under {amount} in all"),
            format!("A cache here serves {gain}, for more fuel"),
            format!("A cache here serves more visits, but not {most} more"),
        ];
        let class_of = |tile: &Tile| match tile.rank {
            rank if rank.unserved > best.unserved => 2,
            rank => usize::from(units.mass_value(rank.fuel) >= limit),
        };
        let colours = &self.style.reach_colours;
        let class = |(index, text)| Class {
            text,
            colour: colours[colours.len().saturating_sub(index + 1)],
            tiles: tiles.iter().copied().filter(|tile| class_of(tile) == index).collect(),
        };
        texts.into_iter().enumerate().map(class).collect()
    }

    fn saving_classes<'a>(&self, tiles: &[&'a Tile], today: Rank) -> Vec<Class<'a>> {
        let (units, colours) = (self.reporter.units, &self.style.savings_colours);
        let saved = |tile: &Tile| units.mass_value(today.fuel - tile.rank.fuel);
        let step = round_step(tiles.iter().map(|tile| saved(tile)).fold(0.0, f64::max) / colours.len() as f64);
        let top = colours.len() - 1;
        let class = |(index, &colour): (usize, &Colour)| {
            let [low, high] = [index, index + 1].map(|edge| grouped(step * edge as f64));
            let span = match index {
                _ if index == top => format!("over {low}"),
                0 => format!("up to {high}"),
                _ => format!("{low} to {high}"),
            };
            let is_in = |tile: &&Tile| ((saved(tile) / step) as usize).min(top) == index;
            let text = format!("A cache here saves {span} {}", units.mass_unit());
            Class { text, colour, tiles: tiles.iter().copied().filter(is_in).collect() }
        };
        colours.iter().enumerate().rev().map(class).collect()
    }
}

/// `value` rounded to one figure, and at least 1.
fn round_step(value: f64) -> f64 {
    let magnitude = 10f64.powf(value.max(1.0).log10().floor());
    (value / magnitude).round().max(1.0) * magnitude
}

/// Neighbours in a row as one patch, which keeps the file small.
fn merged(tiles: &[&Tile]) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    for tile in tiles {
        if !patches.last_mut().is_some_and(|last| last.absorb(&tile.patch)) {
            patches.push(tile.patch);
        }
    }
    patches
}
