//! Small random seasons that mix every extension of the model.

use std::sync::Arc;

use fastrand::Rng;

use crate::geodesy::Position;
use crate::model::{Aircraft, CallLimits, Drum, Haul, Role, Scenario, Settings, Site};
use crate::units::{Distance, Margin, Mass};

/// How many of each kind of site. Repeat visits count towards `visits`.
#[derive(Clone, Copy)]
pub struct Size {
    pub visits: u32,
    pub caches: usize,
    pub candidates: usize,
}

impl Size {
    /// What the brute force gets through in a few milliseconds.
    pub const SMALL: Self = Self {
        visits: 5,
        caches: 3,
        candidates: 0,
    };
}

/// Sites lie to one side of a home near the 180th meridian, so that caches compete for the points.
pub fn season(seed: u64, size: Size) -> Scenario {
    let random = &mut Rng::with_seed(seed);
    let home = Position::new(-80.0, 175.0);
    let place = |random: &mut Rng, miles: std::ops::Range<u32>| {
        let distance = Distance::from_nautical_miles(f64::from(random.u32(miles)));
        home.travel(140.0 + 70.0 * random.f64(), distance)
            .rounded(4)
    };
    let mut sites = Vec::new();
    for number in 0..size.caches + size.candidates {
        let role = if number < size.caches {
            Role::Cache
        } else {
            Role::Candidate
        };
        let mut site = Site::new(format!("c{number}"), role, place(random, 90..300));
        match random.u8(..10) {
            0 if role == Role::Cache => site.role = Role::Station,
            1 | 2 => site.stock_drums = random.u64(1..8),
            // Too far to restock.
            3 | 4 => {
                (site.position, site.stock_drums) = (place(random, 330..460), random.u64(..16))
            }
            _ => {}
        }
        sites.push(site);
    }
    let mut visits = size.visits;
    while visits > 0 {
        let mut site = Site::new(
            format!("r{visits}"),
            Role::Research,
            place(random, 240..540),
        );
        site.visits = if random.u8(..4) == 0 {
            visits.min(2)
        } else {
            1
        };
        site.payload = sometimes(random, 500..1800);
        site.return_payload = sometimes(random, 0..2000);
        visits -= site.visits;
        sites.push(site);
    }
    Scenario::new(settings(random), Site::new("Base", Role::Home, home), sites)
}

/// The same with a fleet, and every key and column of the wider model in some seasons.
pub fn wider_season(seed: u64, size: Size) -> Scenario {
    let (mut scenario, random) = (season(seed, size), &mut Rng::with_seed(!seed));
    let (pounds, has_hours) = (
        |pounds: u32| Mass::from_pounds(f64::from(pounds)),
        random.u8(..3) == 0,
    );
    let team = pounds(random.u32(300..800));
    let point = |point: &Arc<Site>| {
        Arc::new(Site {
            payload: point.payload.map(|payload| payload.max(team)),
            return_payload: point.return_payload.map(|payload| payload.max(team)),
            position: point
                .position
                .travel(
                    point.position.course_to(scenario.home.position),
                    Distance::from_nautical_miles(130.0 * random.f64()),
                )
                .rounded(4),
            ground_hours: random.bool().then(|| 2.0 * random.f64()),
            team: if random.u8(..6) == 0 { "ice" } else { "" }.into(),
            surface: if random.u8(..4) == 0 { "ice" } else { "" }.into(),
            priority: Some(random.u32(1..3)).filter(|_| has_hours && random.bool()),
            ..Site::clone(point)
        })
    };
    scenario.points = scenario.points.iter().map(point).collect();
    let headwind_knots = f64::from(random.u8(..2) * random.u8(..15));
    let aircraft = |number: usize| Aircraft {
        name: format!("a{number}"),
        headwind_knots,
        max_weight: pounds(random.u32(12_500..13_500)),
        base: (random.u8(..4) <= number as u8).then(|| {
            scenario.caches[random.usize(..scenario.caches.len())]
                .name
                .clone()
        }),
        lands_on: if random.u8(..5) == 0 {
            vec!["snow".into()]
        } else {
            Vec::new()
        },
        calls: CallLimits {
            points: random.usize(1..=3),
            stops: random.usize(1..=2),
            stocking_stops: random.usize(..2),
        },
        refuel_hours: random.f64(),
        max_duty_hours: (random.u8(..3) > 0).then(|| 9.0 + 6.0 * random.f64()),
        season_hours: has_hours.then(|| 4.0 * f64::from(size.visits) * (0.5 + random.f64())),
        ..settings(random).fleet.remove(0)
    };
    let mut fleet: Vec<Aircraft> = (0..1 + seed as usize % 2).map(aircraft).collect();
    for aircraft in &mut fleet {
        aircraft.takeoff_hours = if random.bool() { 0.1 } else { 0.0 };
        if random.u8(..3) == 0 {
            let limits = [
                ("snow", random.u32(12_000..12_500)),
                ("ice", random.u32(11_000..12_500)),
            ];
            aircraft.max_weight_on = limits
                .map(|(surface, limit)| (surface.into(), pounds(limit)))
                .into();
        }
    }

    scenario.changing(|settings| {
        (settings.fleet, settings.team_payload, settings.ground_hours) = (fleet, team, Some(0.5))
    })
}

/// The same with lists of bases, and in some seasons an `ends_at` and supply bases.
pub fn touring_season(seed: u64, size: Size) -> Scenario {
    let mut scenario = wider_season(seed, size);
    let random = &mut Rng::with_seed(seed ^ 0x70);
    let caches = scenario.caches.clone();
    let any_base = |random: &mut Rng| {
        caches
            .get(random.usize(..=caches.len()))
            .map(|cache| cache.name.clone())
    };
    scenario = scenario.changing(|settings| {
        let most_moves = if settings.fleet.len() == 1 { 2 } else { 1 };
        for aircraft in &mut settings.fleet {
            aircraft.moves_to = (0..random.usize(1..=most_moves))
                .map(|_| any_base(random))
                .collect();
            aircraft.ends_at = (random.u8(..4) == 0).then(|| any_base(random));
        }
    });
    let supply_base = scenario
        .base_name(&scenario.aircraft(0).moves_to[0])
        .clone();
    let point = |point: &Arc<Site>| {
        Arc::new(Site {
            supply_base: (random.u8(..5) == 0).then(|| supply_base.clone()),
            ..Site::clone(point)
        })
    };
    scenario.points = scenario.points.iter().map(point).collect();
    scenario
}

/// A wider or a touring season whose first few points are camps, with loads of up to `most_pounds`.
pub fn camping_season(seed: u64, size: Size, camps: usize, most_pounds: u32) -> Scenario {
    let mut scenario = if seed.is_multiple_of(3) {
        touring_season(seed, size)
    } else {
        wider_season(seed, size)
    };
    let random = &mut Rng::with_seed(seed ^ 0xCA);
    let mut points = scenario.points.to_vec();
    for point in points.iter_mut().take(camps) {
        let camp = Arc::make_mut(point);
        (camp.payload, camp.return_payload, camp.visits) = (None, None, 1);
        let left_out = Haul::BOTH.get(random.usize(..8));
        for haul in Haul::BOTH.iter().filter(|&haul| Some(haul) != left_out) {
            camp.camp[*haul] = Mass::from_pounds(f64::from(random.u32(1..most_pounds)));
        }
    }
    scenario.points = points.into();
    scenario
}

/// Six visits, and four caches in a line that are stocked through each other.
pub fn chain_season(seed: u64) -> Scenario {
    let mut scenario = wider_season(
        2 * seed,
        Size {
            visits: 6,
            caches: 4,
            candidates: 0,
        },
    );
    let random = &mut Rng::with_seed(seed);
    let home = scenario.home.position;
    let place = |random: &mut Rng, along: f64, spread: f64| {
        let on_line = home.travel(170.0, Distance::from_nautical_miles(along));
        on_line
            .travel(
                360.0 * random.f64(),
                Distance::from_nautical_miles(spread * random.f64()),
            )
            .rounded(4)
    };
    for (cache, number) in scenario.caches.iter_mut().zip(1..) {
        let cache = Arc::make_mut(cache);
        cache.role = Role::Cache;
        cache.position = place(random, 130.0 * f64::from(number), 20.0);
        cache.stock_drums = random.u64(2..7);
    }
    let moved = |point: &Arc<Site>| {
        let along = f64::from(random.u32(150..600));
        Arc::new(Site {
            position: place(random, along, 80.0),
            ..Site::clone(point)
        })
    };
    scenario.points = scenario.points.iter().map(moved).collect();
    scenario.changing(|settings| {
        let aircraft = &mut settings.fleet[0];
        aircraft.calls = CallLimits {
            points: aircraft.calls.points.min(2),
            stops: 2,
            stocking_stops: 2,
        };
        aircraft.max_duty_hours = Some(16.0);
        aircraft.max_flight_hours = None;
        // Proving that no more visits fit the hours would take the brute force minutes.
        aircraft.season_hours = None;
    })
}

fn sometimes(random: &mut Rng, pounds: std::ops::Range<u32>) -> Option<Mass> {
    (random.u8(..3) == 0).then(|| Mass::from_pounds(f64::from(random.u32(pounds))))
}

fn settings(random: &mut Rng) -> Settings {
    let pounds = Mass::from_pounds;
    let aircraft = Aircraft {
        name: "Test aircraft".into(),
        fuel_capacity: pounds(3176.0),
        burn_lb_per_nmi: 4.2 + 0.5 * random.f64(),
        cruise_knots: 130.0,
        reserve: pounds(450.0),
        base_weight: pounds(8200.0),
        max_weight: pounds(12500.0),
        takeoff_fuel: sometimes(random, 10..90).unwrap_or_default(),
        max_drums: (random.u8(..3) == 0).then(|| random.u64(2..6)),
        max_flight_hours: (random.u8(..4) == 0).then(|| 6.0 + 3.0 * random.f64()),
        ..Aircraft::default()
    };
    Settings {
        name: "Random season".into(),
        fleet: vec![aircraft],
        drum: Drum {
            weight: pounds(400.0),
            fuel: pounds(350.0),
        },
        payload: pounds(f64::from(random.u32(800..1500))),
        cache_margin: Margin::from_percent(if random.bool() {
            0.0
        } else {
            f64::from(random.u8(5..30))
        }),
        ..Settings::default()
    }
}
