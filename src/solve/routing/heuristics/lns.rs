//! Large-neighbourhood search: frees a few flights and all the stocking, and solves the master for that part.
//!
//! Unlike the annealing it sees whole drums and whole stocking flights.

use std::sync::Arc;

use fastrand::Rng;

use super::visits::Visits;
use crate::flight::routing::Sortie;
use crate::solve::Effort;
use crate::solve::routing::bounds::master::{Goal, Master};
use crate::solve::routing::bounds::simplex::Solved;
use crate::solve::routing::season::{Flown, Room, Season, Solution};
use crate::solve::tree::{LEAST_SAVING_LB, Tree};

/// With more points on a flight, only the annealing's flights are chosen from.
pub(crate) const MOST_POINTS_TO_LIST: usize = 4;
const LISTED: usize = 600;
const SIZES: (f64, f64) = (4.0, 120.0);
/// Visits that were left out and get a chance, at most.
const LEFT_OUT: usize = 8;

pub(crate) struct Lns {
    random: Rng,
    /// Visits freed. It grows while the parts are solved in time, and shrinks while they are not.
    size: f64,
}

impl Lns {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), size: 10.0 }
    }

    /// Tries one part, with `work` more. Whether that part was the whole, and was searched to its end.
    pub fn improve(
        &mut self,
        (season, visits): (&Season, &Visits),
        pool: &[Arc<Sortie>],
        best: &mut Solution,
        effort: &mut Effort,
        work: u64,
    ) -> bool {
        let (is_free, left_out) = self.choose(season, visits, best);
        let (free, fixed): (Vec<_>, Vec<_>) =
            best.flights.iter().zip(is_free).partition(|(flight, is_free)| *is_free || !flight.is_research());
        let [free, fixed]: [Vec<Flown>; 2] =
            [free, fixed].map(|flights| flights.into_iter().map(|(flight, _)| flight.clone()).collect());
        let mut room = Room { visits: vec![0; season.may_reach.len()], ..season.room(&fixed) };
        free.iter().flat_map(|flight| flight.sortie.itinerary.points()).for_each(|point| room.visits[point] += 1);
        let served = season.by_class(room.visits.clone());
        left_out.iter().for_each(|&point| room.visits[point] += 1);
        let wanted = season.by_class(room.visits.clone());
        let in_play = pool.iter().filter(|sortie| sortie.itinerary.points().all(|point| room.visits[point] > 0));
        let known: Vec<Arc<Sortie>> = free
            .iter()
            .filter(|flight| flight.is_research())
            .map(|flight| &flight.sortie)
            .chain(in_play)
            .cloned()
            .collect();
        effort.spend(2 * pool.len() + 20 * best.flights.len() + 2 * room.visits.len());

        let short: Vec<usize> = (0..wanted.len()).filter(|&class| served[class] < wanted[class]).collect();
        let more = self.random.choice(short).map(|class| {
            (
                Goal::most_visits(&served, class, wanted[class]),
                Goal::cutoff_for_fewer_than(wanted[class] - served[class]),
            )
        });
        let cheaper =
            (Goal::least_fuel(served), free.iter().map(|flight| flight.sortie.burn).sum::<f64>() - LEAST_SAVING_LB);
        let mut is_finished = true;
        for (goal, cutoff) in more.into_iter().chain([cheaper]) {
            let mut master = Master::new(season, &room, goal);
            master.sorties.extend(known.iter().cloned());
            let (found, has_ended) = search(season, master, cutoff, effort, work);
            is_finished &= has_ended;
            if best.offer(found.and_then(|flights| season.solution([&fixed[..], &flights].concat()))) {
                return false;
            }
        }
        self.size = (self.size * if is_finished { 1.12 } else { 0.8 }).clamp(SIZES.0, SIZES.1);
        is_finished && fixed.is_empty()
    }

    /// The flights near one or two places, and some points that lack visits.
    fn choose(&mut self, season: &Season, visits: &Visits, best: &Solution) -> (Vec<bool>, Vec<usize>) {
        let atlas = &season.atlas;
        let seeds: Vec<usize> =
            (0..self.random.usize(1..=3)).map(|_| visits.point(self.random.usize(..visits.count()))).collect();
        let away = |point: usize| seeds.iter().map(|&seed| atlas.miles(seed, point)).fold(f64::INFINITY, f64::min);
        let blurred = |flight: &Flown| {
            (flight.sortie.itinerary.points().map(away).fold(f64::INFINITY, f64::min) + 1.0) * (1.0 + self.random.f64())
        };
        let mut nearest: Vec<(f64, usize)> = best.flights.iter().map(blurred).zip(0..).collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut is_free, mut freed) = (vec![false; nearest.len()], 0);
        for (_, flight) in nearest {
            is_free[flight] = (freed as f64) < self.size;
            freed += best.flights[flight].sortie.itinerary.points().count();
        }
        let lacking = season.room(&best.flights).visits;
        let mut left_out: Vec<usize> =
            (0..lacking.len()).filter(|&point| lacking[point] > 0 && season.may_reach[point]).collect();
        self.random.shuffle(&mut left_out);
        // Where nothing is scarce, a point is left out for its range, and seldom worth the search.
        let is_scarce = atlas.fleet().any(|(craft, _)| craft.season_hours.is_finite())
            || season
                .deliveries
                .prices
                .iter()
                .zip(&atlas.stock)
                .any(|(price, &stock)| price.is_infinite() && stock > 0.0);
        left_out.truncate(if is_scarce || self.random.u8(..8) == 0 { LEFT_OUT } else { 0 });
        (is_free, left_out)
    }
}

/// The best flights found under `cutoff` with `work` more, and whether the tree was searched to its end.
fn search(
    season: &Season,
    mut master: Master,
    cutoff: f64,
    effort: &mut Effort,
    work: u64,
) -> (Option<Vec<Flown>>, bool) {
    let end = effort.work + work;
    let root = if season.most_points() <= MOST_POINTS_TO_LIST {
        master.generate(season, effort, end - work / 2).map(|(mut root, is_settled)| {
            if is_settled && root.objective < cutoff {
                master.widen(season, &mut root, (cutoff, LISTED), effort, end);
            }
            root
        })
    } else {
        let mut root = master.programme(season);
        (root.solve(f64::INFINITY, effort) == Solved::Optimal).then_some(root)
    };
    let Some(root) = root else { return (None, false) };
    let mut tree = Tree::new(root, cutoff);
    tree.explore(&master, effort, end.max(effort.work + work / 2));
    let is_finished = tree.is_finished() && effort.work < end;
    (tree.found.map(|selection| selection.flights), is_finished)
}
