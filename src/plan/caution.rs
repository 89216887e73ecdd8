//! What could strand a crew on a plan that has no fault. A least-fuel plan has no slack by its nature.

use std::sync::Arc;

use super::{Flight, Leg, Plan};
use crate::model::Site;
use crate::units::{Distance, Margin, Mass};

/// A draw is small under this share of a drum.
const SMALL_DRAW_DRUMS: f64 = 0.25;
const SPARE_PERCENT: f64 = 10.0;

#[derive(Clone, Debug)]
pub(crate) struct Caution {
    pub site: Arc<Site>,
    pub flight: Option<usize>,
    pub kind: CautionKind,
}

#[derive(Clone, Debug)]
pub(crate) enum CautionKind {
    /// If the cache is buried, no other fuel is in reach of what is on board, the reserve apart.
    NoWayBack {
        on_board: Mass,
        nearest: Option<(Arc<Site>, Distance)>,
    },
    /// With the payload to shed to fly past, which is `None` where the tanks cannot hold the fuel.
    SmallDraw {
        draw: Mass,
        shed: Option<Mass>,
    },
    NoSpare {
        draw: Mass,
        spare: Mass,
    },
}

impl CautionKind {
    pub fn word(&self) -> &'static str {
        match self {
            Self::NoWayBack { .. } => "no_way_back",
            Self::SmallDraw { .. } => "small_draw",
            Self::NoSpare { .. } => "no_spare",
        }
    }
}

/// Where a flight can go if it finds a cache buried.
#[derive(Clone, Debug)]
pub(crate) struct Diversion {
    pub flight: usize,
    pub from: Arc<Site>,
    pub to: Arc<Site>,
    pub distance: Distance,
}

/// Each list is in order of the flight's number, and cautions about no one flight come first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Risks {
    pub cautions: Vec<Caution>,
    pub diversions: Vec<Diversion>,
}

impl Risks {
    pub(super) fn of(plan: &Plan) -> Self {
        let scenario = &plan.scenario;
        let mut risks = Self::default();
        let is_thin = |draw: Mass, spare: Mass| {
            spare >= Mass::ZERO && Margin::from_percent(SPARE_PERCENT).added_to(draw) > draw + spare
        };
        for cache in plan
            .caches()
            .iter()
            .filter(|cache| !cache.supply.is_bulk() && is_thin(cache.draw, cache.spare))
        {
            risks.cautions.push(Caution {
                site: Arc::clone(&cache.site),
                flight: None,
                kind: CautionKind::NoSpare {
                    draw: cache.draw,
                    spare: cache.spare,
                },
            });
        }
        let depots: Vec<&Arc<Site>> = scenario.caches.iter().chain([&scenario.home]).collect();
        let mut nearest_first: Vec<Option<Vec<(usize, Distance)>>> = vec![None; depots.len()];
        for flight in plan.in_order() {
            for (leg, pair) in flight
                .legs
                .windows(2)
                .enumerate()
                .filter(|(_, pair)| pair[1].draw.is_some())
            {
                let site = &pair[0].to;
                let draw = pair[1].load;
                let mut caution = |kind| {
                    risks.cautions.push(Caution {
                        site: Arc::clone(site),
                        flight: Some(flight.number),
                        kind,
                    })
                };
                if draw.pounds() < SMALL_DRAW_DRUMS * scenario.settings.drum.fuel.pounds()
                    && flight.faults.is_empty()
                {
                    caution(CautionKind::SmallDraw {
                        draw,
                        shed: shed_to_fly_past(flight, leg),
                    });
                }
                let Some(cache) = scenario
                    .cache_called(&site.name)
                    .filter(|_| !site.has_bulk_fuel())
                else {
                    continue;
                };
                let others = nearest_first[cache].get_or_insert_with(|| {
                    let mut others: Vec<_> = (0..depots.len())
                        .filter(|&it| it != cache)
                        .map(|it| (it, site.position.distance_to(depots[it].position)))
                        .collect();
                    others.sort_by(|a, b| a.1.metres().total_cmp(&b.1.metres()));
                    others
                });
                let has_fuel = |depot: usize| {
                    depots[depot].has_bulk_fuel()
                        || plan.surely_holds(depot, flight) >= scenario.settings.drum.fuel
                };
                let nearest = others.iter().find(|&&(depot, _)| {
                    scenario.can_land(flight.aircraft(), depots[depot]) && has_fuel(depot)
                });
                let nearest =
                    nearest.map(|&(depot, distance)| (Arc::clone(depots[depot]), distance));
                let on_board = pair[0].landing_fuel();
                match nearest {
                    Some((to, distance))
                        if flight.aircraft().leg_fuel(distance)
                            <= on_board - flight.aircraft().reserve =>
                    {
                        risks.diversions.push(Diversion {
                            flight: flight.number,
                            from: Arc::clone(site),
                            to,
                            distance,
                        });
                    }
                    nearest => caution(CautionKind::NoWayBack { on_board, nearest }),
                }
            }
        }
        risks
    }

    pub fn of_flight(&self, number: usize) -> (&[Caution], &[Diversion]) {
        let cautions = [number, number + 1]
            .map(|next| self.cautions.partition_point(|it| it.flight < Some(next)));
        let diversions =
            [number, number + 1].map(|next| self.diversions.partition_point(|it| it.flight < next));
        (
            &self.cautions[cautions[0]..cautions[1]],
            &self.diversions[diversions[0]..diversions[1]],
        )
    }
}

impl Plan {
    /// The least that a cache holds during a flight's day, by its ledger.
    fn surely_holds(&self, cache: usize, flight: &Flight) -> Mass {
        let ledger = &self.ledgers[cache];
        let is_before = |entry: &super::Entry| {
            if flight.day.is_some() {
                entry.day < flight.day
            } else {
                entry.flight < flight.number
            }
        };
        let (before, after) = ledger.split_at(ledger.partition_point(is_before));
        let opening = before
            .last()
            .map_or(self.scenario.stock(&self.scenario.caches[cache]), |entry| {
                entry.left
            });
        let during = after.iter().take_while(|entry| {
            entry.flight == flight.number || (flight.day.is_some() && entry.day == flight.day)
        });
        during.fold(opening, |least, entry| {
            (least - entry.fuel_out - self.scenario.settings.drum.fuel * entry.drums_out).min(least)
        })
    }
}

/// The legs from each place with fuel to the next.
fn stretches(legs: &[Leg]) -> impl Iterator<Item = &[Leg]> {
    legs.chunk_by(|_, next| next.draw.is_none())
}

/// What must come off for `leg` and the next to be flown as one.
fn shed_to_fly_past(flight: &Flight, leg: usize) -> Option<Mass> {
    let aircraft = flight.aircraft();
    let mut legs = flight.legs.clone();
    let onward = legs.remove(leg + 1);
    legs[leg].burn = aircraft.leg_fuel(legs[leg].from.position.distance_to(onward.to.position));
    let take_offs =
        stretches(&legs).flat_map(|stretch| (0..stretch.len()).map(move |from| &stretch[from..]));
    let excess = take_offs.map(|rest| {
        Some(
            rest[0].payload
                - aircraft
                    .lift_at(&rest[0].from)
                    .payload_with(rest.iter().map(|leg| leg.burn).sum())?,
        )
        .filter(|&excess| excess <= rest[0].payload)
    });
    excess
        .collect::<Option<Vec<Mass>>>()?
        .into_iter()
        .chain([Mass::ZERO])
        .max()
}

impl Flight {
    /// The headwind, in knots on every leg, that the fuel would stand if the most were loaded at every chance.
    pub(crate) fn strongest_headwind(&self) -> f64 {
        let aircraft = self.aircraft();
        let slowest = |rest: &[Leg]| {
            let fuel = aircraft.lift_at(&rest[0].from).usable_fuel(rest[0].payload)
                - aircraft.takeoff_fuel * rest.len() as u64;
            let miles: f64 = rest.iter().map(|leg| leg.distance.nautical_miles()).sum();
            aircraft.burn_lb_per_nmi * aircraft.cruise_knots * miles
                / fuel.pounds().max(f64::MIN_POSITIVE)
        };
        let speeds = stretches(&self.legs)
            .flat_map(|stretch| (0..stretch.len()).map(move |from| slowest(&stretch[from..])));
        (aircraft.cruise_knots - speeds.fold(0.0, f64::max)).max(0.0)
    }
}
