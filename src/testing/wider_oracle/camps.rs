//! Every way to haul a camp's loads, lot by lot.

use super::flights::Trip;
use crate::model::{Haul, Site};

pub struct CargoTrip {
    pub stage: usize,
    pub lots: u32,
    pub trip: Trip,
}

/// Each is all the flights of one way together, with no put-in in a later stage than a pull-out.
pub fn ways_to_serve(
    camp: &Site,
    [put_ins, pull_outs]: &[Vec<CargoTrip>; 2],
    stages: usize,
    nothing: &Trip,
) -> Vec<Trip> {
    let lots = |haul: Haul| (camp.camp[haul].pounds() / 50.0).ceil() as usize;
    let mut ways = Vec::new();
    for stage in 0..stages {
        let outs = ways_to_haul(
            lots(Haul::PullOut),
            pull_outs
                .iter()
                .filter(|trip| trip.stage >= stage)
                .collect(),
            nothing,
        );
        for way_in in ways_to_haul(
            lots(Haul::PutIn),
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

fn ways_to_haul(lots: usize, mut trips: Vec<&CargoTrip>, nothing: &Trip) -> Vec<Trip> {
    trips.sort_by_key(|trip| std::cmp::Reverse(trip.lots));
    let mut worthwhile: Vec<&CargoTrip> = Vec::new();
    for trip in trips {
        if !worthwhile
            .iter()
            .any(|heavier| heavier.trip.beats(&trip.trip))
        {
            worthwhile.push(trip);
        }
    }
    let mut for_lots = vec![vec![nothing.clone()]];
    for wanted in 1..=lots {
        let mut ways = Vec::new();
        for last in &worthwhile {
            for rest in &for_lots[wanted.saturating_sub(last.lots as usize)] {
                rest.and(&last.trip).keep_if_worthwhile(&mut ways);
            }
        }
        for_lots.push(ways);
    }
    for_lots.swap_remove(lots)
}
