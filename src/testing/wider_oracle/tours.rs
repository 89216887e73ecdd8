//! Every choice of the bases that the aircraft stay at.

use crate::model::{Aircraft, BaseName, Scenario};

/// Sites are numbered: the caches, and then home.
#[derive(Clone, Copy)]
pub struct Stay {
    pub stage: usize,
    pub site: usize,
}

#[derive(Clone)]
pub struct Tour {
    pub stages: usize,
    /// For each aircraft: where it stays, and every base of its list.
    pub stays: Vec<Vec<Stay>>,
    pub bases: Vec<Vec<usize>>,
}

impl Tour {
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let site = |base: &BaseName| {
            scenario
                .caches
                .iter()
                .position(|cache| Some(&cache.name) == base.as_ref())
                .unwrap_or(scenario.caches.len())
        };
        let end = |plane: &Aircraft| site(plane.ends_at.as_ref().unwrap_or(&plane.base));
        let fleet = &scenario.settings.fleet;
        let movers = fleet
            .iter()
            .filter(|plane| !plane.moves_to.is_empty() || end(plane) != site(&plane.base));
        let last = movers
            .map(|plane| plane.moves_to.len() + 1)
            .max()
            .unwrap_or(0);
        let mut tours = vec![Self {
            stages: last + 1,
            stays: Vec::new(),
            bases: Vec::new(),
        }];
        for plane in fleet {
            let listed: Vec<Stay> = plane
                .moves_to
                .iter()
                .zip(1..)
                .map(|(base, stage)| Stay {
                    stage,
                    site: site(base),
                })
                .collect();
            let with_choice = |(mut tour, choice): (Self, usize)| {
                let mut stays = vec![Stay {
                    stage: 0,
                    site: site(&plane.base),
                }];
                stays.extend(
                    listed
                        .iter()
                        .filter(|stay| choice >> (stay.stage - 1) & 1 == 1),
                );
                stays.extend((last > 0).then_some(Stay {
                    stage: last,
                    site: end(plane),
                }));
                tour.bases
                    .push(listed.iter().chain(&stays).map(|stay| stay.site).collect());
                tour.stays.push(stays);
                tour
            };
            let choices = tours
                .into_iter()
                .flat_map(|tour| std::iter::repeat(tour).zip(0..1 << listed.len()));
            tours = choices.map(with_choice).collect();
        }
        tours
    }

    /// A set says of each cache how many of its first stages it holds. Those are the digits of its number.
    pub fn sets(&self, caches: usize) -> usize {
        (self.stages + 1).pow(caches as u32)
    }

    pub fn is_in(&self, set: usize, site: usize, stage: usize) -> bool {
        set / self.sets(site) % (self.stages + 1) > stage
    }
}
