//! Where new caches should go.

mod probe;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

use self::probe::{Probe, Prober};
use super::{Difference, Observer, Phase};
use crate::chance::Draw;
use crate::error::{Diagnostic, Result};
use crate::flight::{Network, Stop, stocking_ranges};
use crate::geodesy::{Position, Region, Surface, lattice, surface};
use crate::model::{MOST_CACHES, Role, Scenario, Site, name_key};
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Rank};
use crate::units::Distance;

/// Shares of the time limit. What is left proves the plans that are shown.
const MAP_TIME: f64 = 0.28;
const PLACING_TIME: f64 = 0.38;
const MOVING_TIME: f64 = 0.17;
/// Sweeps in which each site moves while the others stay.
const MOST_SWEEPS: usize = 4;
/// Tiles in the savings map of a small season, and of the largest.
const MOST_TILES: f64 = 2400.0;
const FEWEST_TILES: f64 = 60.0;
/// In the wider model, a map of fewer tiles than this makes up for those that are at sea or ruled out, which cost nothing.
const THIN_MAP: f64 = 600.0;
/// The routes that all the map's solves may list together, which thins the map of a large season.
const MAP_ROUTES: f64 = 2e6;
/// A quick plan in the wider model takes about as long as listing this many routes for each visit.
const ROUTES_PER_WIDER_VISIT: f64 = 100.0;
/// In the wider model, only each aircraft's outermost stocking circles are followed.
const WIDER_CIRCLES: usize = 4;

/// Where a cache may go.
#[derive(Debug, Default)]
pub(crate) struct Limits {
    pub within: Region,
    pub avoid: Region,
}

impl Limits {
    fn allow(&self, position: Position) -> bool {
        (self.within.is_empty() || self.within.contains(position))
            && !self.avoid.contains(position)
            && surface(position) != Surface::Sea
    }
}

/// The plan that one new cache at a place gives. `None` where no cache may go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tile {
    pub position: Position,
    pub rank: Option<Rank>,
}

#[derive(Clone, Debug)]
pub(crate) struct Suggestion {
    pub site: Arc<Site>,
    /// With this site and those before it.
    pub plan: Plan,
    /// Against the plan with only those before it.
    pub difference: Difference,
}

#[derive(Clone, Debug)]
pub(crate) struct Siting {
    pub baseline: Plan,
    /// Fewer than were asked for, if more would not help.
    pub suggestions: Vec<Suggestion>,
    pub asked_for: usize,
    pub tiles: Vec<Tile>,
    /// Between neighbouring tiles.
    pub spacing: Distance,
    /// Whether some of the area searched lies outside the land mask.
    pub is_beyond_mask: bool,
    /// Whether the time limit ended some part of the search.
    pub was_cut_short: bool,
}

impl Siting {
    /// The plan with every suggestion.
    pub fn plan(&self) -> &Plan {
        self.step(self.suggestions.len())
    }

    /// The plan with the first `count` suggestions.
    pub fn step(&self, count: usize) -> &Plan {
        self.suggestions
            .iter()
            .take(count)
            .next_back()
            .map_or(&self.baseline, |last| &last.plan)
    }
}

/// Every saving is measured from `baseline`, and keeps its locked flights. The new sites are numbered, after `stem`.
pub(crate) fn suggest(
    baseline: &Plan,
    (count, stem): (usize, &str),
    limits: &Limits,
    options: &Options,
    budget: &Budget,
    observer: Observer,
) -> Result<Siting> {
    let (scenario, time) = (
        &baseline.scenario,
        budget.time_left().unwrap_or(options.time_limit),
    );
    let whole = budget.clone().within(time);
    let share = |share: f64| whole.clone().within(time.mul_f64(share));

    if scenario.caches.len() + count > MOST_CACHES {
        let fault = Diagnostic::new(format!(
            "--count {count} would pass the limit of {MOST_CACHES} caches in use"
        ));
        return Err(fault.fix("ask for fewer").into());
    }
    let today = Network::new(scenario);
    let options = &options.clone().like(baseline);
    let (circles, reach) = stocking_area(scenario, options.has_quick_search(scenario));
    let spacing = tile_size(scenario, options, limits, reach);
    let prober = |network, budget| Prober {
        network,
        limits,
        options,
        budget,
        observer,
        circles: &circles,
        reach,
        spacing,
    };

    // The rim of places out of reach gives the map its edge.
    let area = lattice(scenario.home.position, reach + spacing * 2.0, spacing);
    let is_beyond_mask = area.iter().any(|&place| {
        surface(place) == Surface::Unknown && scenario.home.position.distance_to(place) <= reach
    });
    let mapper = prober(today.clone(), share(MAP_TIME));
    let tiles = savings_map(&mapper, &area);
    let mut was_cut_short = mapper.budget.is_spent();

    let mut starts: Vec<Probe> = tiles
        .iter()
        .filter_map(|tile| {
            Some(Probe {
                rank: tile.rank?,
                position: probe::as_printed(tile.position),
            })
        })
        .collect();
    let (mut positions, mut best) = (Vec::new(), baseline.rank());
    for _ in 0..count {
        let placer = prober(
            with_sites(&today, &positions),
            share(PLACING_TIME / count as f64),
        );
        let found = placer.best_site(std::mem::take(&mut starts));
        was_cut_short |= placer.budget.is_spent();
        let Some(found) = found.filter(|found| found.rank.is_clearly_before(best)) else {
            break;
        };
        positions.push(found.position);
        best = found.rank;
    }
    let moving = share(MOVING_TIME);
    move_together(&mut positions, best, |others| {
        prober(with_sites(&today, others), moving.clone())
    });
    was_cut_short |= positions.len() > 1 && moving.is_spent();

    let suggestions = in_order_of_worth(baseline, positions, stem, options, &whole)?;
    Ok(Siting {
        baseline: baseline.clone(),
        suggestions,
        asked_for: count,
        tiles,
        spacing,
        is_beyond_mask,
        was_cut_short,
    })
}

/// The stocking circles, and how far from home a new cache could be.
fn stocking_area(scenario: &Scenario, is_paper: bool) -> (Vec<(Position, Distance)>, Distance) {
    let from_home = |site: &Site| scenario.home.position.distance_to(site.position).metres();
    let farthest_point = scenario
        .points
        .iter()
        .map(|point| from_home(point))
        .fold(0.0, f64::max);
    let (mut circles, mut reach, snow) = (
        Vec::new(),
        0.0,
        Site::new("", Role::Candidate, scenario.home.position),
    );
    for (_, aircraft, base) in scenario
        .bases()
        .into_iter()
        .filter(|&(index, ..)| !is_paper || Some(index) == scenario.home_aircraft())
    {
        let base = scenario.depot(base);
        let ranges = stocking_ranges(scenario, aircraft, base);
        let Some(&(_, outermost)) = ranges
            .first()
            .filter(|_| scenario.can_land(aircraft, &snow))
        else {
            continue;
        };
        let direct = from_home(base) + outermost.metres();
        let with_stops = direct
            + 2.0
                * outermost.metres()
                * if is_paper {
                    0.0
                } else {
                    aircraft.calls.stocking_stops as f64
                };
        reach = f64::max(reach, with_stops.min(farthest_point).max(direct));
        circles.extend(
            ranges
                .into_iter()
                .take(if is_paper { usize::MAX } else { WIDER_CIRCLES })
                .map(|(_, radius)| (base.position, radius)),
        );
    }
    (circles, Distance::from_metres(reach))
}

fn tile_size(scenario: &Scenario, options: &Options, limits: &Limits, reach: Distance) -> Distance {
    let wider = if options.has_quick_search(scenario) {
        0.0
    } else {
        ROUTES_PER_WIDER_VISIT
    };
    let routes =
        scenario.visits().max(1) as f64 * ((scenario.caches.len() as f64 + 2.0).powi(2) + wider);
    let tiles = (MAP_ROUTES / routes).clamp(FEWEST_TILES, MOST_TILES);
    let size = |tiles: f64| {
        Distance::from_metres((reach.metres() * (std::f64::consts::PI / tiles).sqrt()).max(1000.0))
    };
    if options.has_quick_search(scenario) || tiles >= THIN_MAP {
        return size(tiles);
    }
    let places = lattice(scenario.home.position, reach, size(THIN_MAP));
    let allowed = places.iter().filter(|&&place| limits.allow(place)).count();
    size((tiles * places.len() as f64 / allowed.max(1) as f64).clamp(tiles, THIN_MAP))
}

fn savings_map(prober: &Prober, area: &[Position]) -> Vec<Tile> {
    let phase = Phase::new("drawing the savings map", area.len(), prober.observer);
    // In a scattered order, so that a map cut short is thin everywhere and blank nowhere.
    let mut order: Vec<usize> = (0..area.len()).collect();
    fastrand::Rng::with_seed(0).shuffle_evenly(&mut order);
    let solve = |index: usize| {
        phase.tick();
        let position = (!prober.budget.is_spent()).then_some(area[index])?;
        Some((
            index,
            Tile {
                position,
                rank: prober
                    .allowed(position)
                    .map(|position| prober.sketch(position)),
            },
        ))
    };
    let mut tiles: Vec<(usize, Tile)> = order.into_par_iter().filter_map(solve).collect();
    tiles.sort_by_key(|&(index, _)| index);
    tiles.into_iter().map(|(_, tile)| tile).collect()
}

/// Moves each site in turn to its best place given the others, until none moves.
fn move_together<'a>(
    positions: &mut [Position],
    mut best: Rank,
    prober: impl Fn(&[Position]) -> Prober<'a>,
) {
    let mut unmoved = 1;
    for turn in (0..positions.len())
        .cycle()
        .take(MOST_SWEEPS * positions.len())
    {
        if unmoved == positions.len() {
            break;
        }
        let others = [&positions[..turn], &positions[turn + 1..]].concat();
        match prober(&others).best_site(vec![Probe {
            rank: best,
            position: positions[turn],
        }]) {
            Some(found) if found.rank.is_clearly_before(best) => {
                (positions[turn], best, unmoved) = (found.position, found.rank, 1);
            }
            _ => unmoved += 1,
        }
    }
}

/// Numbers the sites so that each is the most use after those before it, and plans each step in full.
fn in_order_of_worth(
    baseline: &Plan,
    mut positions: Vec<Position>,
    stem: &str,
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Suggestion>> {
    let mut suggestions: Vec<Suggestion> = Vec::new();
    let mut network = Network::new(&baseline.scenario);
    let quick = budget.clone().rounds(probe::SEARCH_ROUNDS);
    while !positions.is_empty() {
        let attempt = |(index, &position): (usize, &Position)| {
            let stop = new_stop(&network.scenario, position, stem);
            Ok((
                index,
                solve_network(&network.with([&stop]), options, &quick)?,
                stop,
            ))
        };
        let attempts: Vec<_> = positions
            .par_iter()
            .enumerate()
            .take(if budget.is_spent() { 1 } else { usize::MAX })
            .map(attempt)
            .collect::<Result<_>>()?;
        let Some((index, mut plan, stop)) =
            attempts.into_iter().min_by_key(|(_, plan, _)| plan.rank())
        else {
            break;
        };
        network = network.with([&stop]);
        if plan.status() != Status::Optimal && !budget.is_spent() {
            let sketch = plan;
            plan = solve_network(
                &network,
                &options.clone().starting_from(&sketch),
                &budget.share(0.8 / positions.len() as f64),
            )?;
            plan.borrow_from(&sketch);
        }
        positions.remove(index);
        let before = suggestions.last().map_or(baseline, |last| &last.plan);
        plan.borrow_from(before);
        let difference = Difference::between(
            before,
            &plan,
            options,
            if options.has_quick_search(&plan.scenario) {
                &quick
            } else {
                budget
            },
        )?;
        suggestions.push(Suggestion {
            site: Arc::clone(&stop.site),
            plan,
            difference,
        });
    }
    Ok(suggestions)
}

fn with_sites(network: &Network, positions: &[Position]) -> Network {
    positions.iter().fold(network.clone(), |network, &at| {
        network.with([&new_stop(&network.scenario, at, "Trial")])
    })
}

/// A candidate at `position`, with the first number that no site has.
fn new_stop(scenario: &Scenario, position: Position, stem: &str) -> Arc<Stop> {
    let is_free = |name: &String| {
        let is_same =
            |site: &Site| site.name.len() >= name.len() && name_key(&site.name) == name_key(name);
        !scenario.sites().any(is_same)
    };
    let name = (1..)
        .map(|number| format!("{stem} {number}"))
        .find(is_free)
        .unwrap_or_default();
    Stop::measure(
        scenario,
        &Arc::new(Site::new(name, Role::Candidate, position)),
    )
}
