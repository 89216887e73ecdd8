//! Small random seasons that mix every extension of the model.

use fastrand::Rng;

use crate::geodesy::Position;
use crate::model::{Aircraft, Drum, Role, Scenario, Settings, Site};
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
    pub const SMALL: Self = Self { visits: 5, caches: 3, candidates: 0 };
}

/// Sites lie to one side of a home near the 180th meridian, so that caches compete for the points.
pub fn season(seed: u64, size: Size) -> Scenario {
    let random = &mut Rng::with_seed(seed);
    let home = Position::new(-80.0, 175.0);
    let place = |random: &mut Rng, miles: std::ops::Range<u32>| {
        let distance = Distance::from_nautical_miles(f64::from(random.u32(miles)));
        home.travel(140.0 + 70.0 * random.f64(), distance).rounded(4)
    };
    let mut sites = Vec::new();
    for number in 0..size.caches + size.candidates {
        let role = if number < size.caches { Role::Cache } else { Role::Candidate };
        let mut site = Site::new(format!("c{number}"), role, place(random, 90..300));
        match random.u8(..10) {
            0 if role == Role::Cache => site.role = Role::Station,
            1 | 2 => site.stock_drums = random.u64(1..8),
            // Too far to restock.
            3 | 4 => (site.position, site.stock_drums) = (place(random, 330..460), random.u64(..16)),
            _ => {}
        }
        sites.push(site);
    }
    let mut visits = size.visits;
    while visits > 0 {
        let mut site = Site::new(format!("r{visits}"), Role::Research, place(random, 240..540));
        site.visits = if random.u8(..4) == 0 { visits.min(2) } else { 1 };
        site.payload = sometimes(random, 500..1800);
        site.return_payload = sometimes(random, 0..2000);
        visits -= site.visits;
        sites.push(site);
    }
    Scenario::new(settings(random), Site::new("Base", Role::Home, home), sites)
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
    };
    Settings {
        name: "Random season".into(),
        aircraft,
        drum: Drum { weight: pounds(400.0), fuel: pounds(350.0) },
        payload: pounds(f64::from(random.u32(800..1500))),
        cache_margin: Margin::from_percent(if random.bool() { 0.0 } else { f64::from(random.u8(5..30)) }),
        hourly_cost: None,
        example_aircraft: false,
    }
}
