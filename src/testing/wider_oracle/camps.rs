//! Ways to haul a camp's loads: any full flights to the pound, and then part loads in steps.
//!
//! Every pound of every part load would take hours. So with a camp, the brute force gives a plan that no proof may be above.

use std::collections::HashMap;

use super::flights::Trip;
use crate::model::{Haul, Site};

pub const STEP_LB: u32 = 50;
/// Full flights that carry less are left to the steps.
const LEAST_FULL_LB: u32 = 400;

pub struct CargoTrip {
    pub stage: usize,
    pub pounds: u32,
    pub is_full: bool,
    pub trip: Trip,
}

/// Each is all the flights of one way together, with no put-in in a later stage than a pull-out.
pub fn ways_to_serve(
    camp: &Site,
    [put_ins, pull_outs]: &[Vec<CargoTrip>; 2],
    stages: usize,
    nothing: &Trip,
) -> Vec<Trip> {
    let load = |haul: Haul| camp.camp[haul].pounds().ceil() as u32;
    let mut ways = Vec::new();
    for stage in 0..stages {
        let outs = ways_to_haul(
            load(Haul::PullOut),
            pull_outs
                .iter()
                .filter(|trip| trip.stage >= stage)
                .collect(),
            nothing,
        );
        for way_in in ways_to_haul(
            load(Haul::PutIn),
            put_ins.iter().filter(|trip| trip.stage <= stage).collect(),
            nothing,
        ) {
            for way_out in &outs {
                way_in.and(way_out).keep_if_worthwhile(&mut ways);
            }
        }
    }
    ways
}

fn ways_to_haul(load: u32, mut trips: Vec<&CargoTrip>, nothing: &Trip) -> Vec<Trip> {
    trips.sort_by_key(|trip| std::cmp::Reverse(trip.pounds));
    let mut worthwhile: Vec<&CargoTrip> = Vec::new();
    for trip in trips {
        if !worthwhile
            .iter()
            .any(|heavier| heavier.trip.beats(&trip.trip))
        {
            worthwhile.push(trip);
        }
    }
    let mut by_steps = vec![vec![nothing.clone()]];
    for wanted in 1..=load.div_ceil(STEP_LB) {
        let mut ways = Vec::new();
        for last in worthwhile.iter().filter(|trip| trip.pounds >= STEP_LB) {
            for rest in &by_steps[wanted.saturating_sub(last.pounds / STEP_LB) as usize] {
                rest.and(&last.trip).keep_if_worthwhile(&mut ways);
            }
        }
        by_steps.push(ways);
    }
    worthwhile.retain(|trip| trip.is_full && trip.pounds >= LEAST_FULL_LB);
    with_full_flights(load, &worthwhile, &by_steps, &mut HashMap::new())
}

fn with_full_flights(
    load: u32,
    full: &[&CargoTrip],
    by_steps: &[Vec<Trip>],
    known: &mut HashMap<u32, Vec<Trip>>,
) -> Vec<Trip> {
    if let Some(ways) = known.get(&load) {
        return ways.clone();
    }
    let mut ways = by_steps[load.div_ceil(STEP_LB) as usize].clone();
    for first in full.iter().filter(|_| load > 0) {
        for rest in with_full_flights(load.saturating_sub(first.pounds), full, by_steps, known) {
            rest.and(&first.trip).keep_if_worthwhile(&mut ways);
        }
    }
    known.insert(load, ways.clone());
    ways
}
