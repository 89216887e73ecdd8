//! A scenario written out again in one fixed form, whatever files it came from, and its fingerprint.

use sha2::{Digest, Sha256};
use toml::{Table, Value};

use super::{Made, site_list};
use crate::model::{Aircraft, CallLimits, Scenario, Site, name_order};
use crate::plan::{Flight, Leg, Plan};
use crate::units::{Mass, Units, rounded, rounded_up};

/// A scenario file called `name`, and its site list, called `list`.
pub(super) fn scenario_files(
    scenario: &Scenario,
    name: &str,
    list: &str,
) -> Made<[(String, Vec<u8>); 2]> {
    let settings = &scenario.settings;
    let caution = if settings.example_aircraft {
        "# The aircraft is an example. Once it has your operator's figures, delete example_aircraft.\n"
    } else {
        ""
    };
    Ok([
        (
            name.into(),
            format!("{caution}{}", scenario_table(scenario, list)).into_bytes(),
        ),
        (list.into(), sites(scenario)?),
    ])
}

/// Every key of a scenario whose site list is called `list`.
pub(crate) fn scenario_table(scenario: &Scenario, list: &str) -> Table {
    let settings = &scenario.settings;
    let mut whole = figures(scenario, true);
    whole.extend(table([
        ("format", Some(1.into())),
        ("name", text(&settings.name)),
        ("sites", text(list)),
        (
            "example_aircraft",
            settings.example_aircraft.then_some(true.into()),
        ),
        (
            "units",
            (settings.units != Units::default()).then(|| settings.units.word().into()),
        ),
        (
            "fuel_density",
            settings
                .pounds_per_litre
                .and_then(|density| text(format!("{density} lb/L"))),
        ),
    ]));
    whole
}

/// Eight digits that change with anything that a crew would do differently, but not with the order of rows or a file's format.
pub(super) fn fingerprint<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> String {
    let mut hash = Sha256::new();
    for (index, plan) in plans.into_iter().enumerate() {
        if index == 0 {
            hash.update(figures(&plan.scenario, false).to_string());
            hash.update(sites(&plan.scenario).unwrap_or_default());
            // A flight's id holds its plan's fingerprint, so a later plan must never have the same one.
            for entry in plan.scenario.log_entries() {
                hash.update(&entry.id);
            }
        }
        plan.caches().iter().for_each(|cache| {
            hash.update(format!("{}\0{}\n", cache.site.name, cache.drums_needed))
        });
        for flight in plan.in_order() {
            hash.update(crews_view(flight));
        }
    }
    let digest = hash.finalize();
    format!(
        "{:02X}{:02X}-{:02X}{:02X}",
        digest[0], digest[1], digest[2], digest[3]
    )
}

/// The aircraft, and each leg with its whole pounds of payload and of fuel taken.
fn crews_view(flight: &Flight) -> String {
    let leg = |leg: &Leg| {
        let [payload, load] = [leg.payload, leg.load].map(|mass| rounded_up(mass.pounds(), 0));
        format!("{}\0{}\0{payload}\0{load}\0", leg.from.name, leg.to.name)
    };
    let legs: String = flight.legs.iter().map(leg).collect();
    format!("{}\0{legs}\n", flight.aircraft_index())
}

fn sites(scenario: &Scenario) -> Made<Vec<u8>> {
    // A payload that equals the usual one means the same whether or not it was written.
    let plain = |site: &Site| {
        if site.is_camp() {
            return Site {
                payload: None,
                return_payload: None,
                ..site.clone()
            };
        }
        let payloads = scenario.payloads(site);
        let payload = (payloads.out != scenario.settings.payload).then_some(payloads.out);
        Site {
            payload,
            return_payload: (payloads.back != payloads.out).then_some(payloads.back),
            ..site.clone()
        }
    };
    let mut sites: Vec<Site> = scenario.sites().map(plain).collect();
    sites.sort_by(|a, b| {
        a.role
            .cmp(&b.role)
            .then_with(|| name_order(&a.name, &b.name))
    });
    site_list::sheet(sites.iter().map(|site| (site, Some(site.role)))).to_csv()
}

fn text(text: impl AsRef<str>) -> Option<Value> {
    Some(text.as_ref().into())
}

fn pounds(mass: Mass) -> Option<Value> {
    text(format!("{} lb", mass.pounds()))
}

fn hours(hours: Option<f64>) -> Option<Value> {
    text(format!("{} h", hours?))
}

fn table<const N: usize>(entries: [(&str, Option<Value>); N]) -> Table {
    entries
        .into_iter()
        .filter_map(|(key, value)| Some((key.into(), value?)))
        .collect()
}

/// Keys at their defaults are left out.
fn figures(scenario: &Scenario, with_names: bool) -> Table {
    let settings = &scenario.settings;
    let mut fleet: Vec<Value> = settings
        .fleet
        .iter()
        .map(|it| aircraft(scenario, it, with_names).into())
        .collect();
    let season = settings.window.as_ref().map(|window| {
        table([
            ("start", text(window.start.to_string())),
            ("end", text(window.end.to_string())),
            (
                "flying_days",
                text(format!("{}%", rounded(window.flyable * 100.0, 9))),
            ),
            (
                "days_off",
                Some(
                    window
                        .days_off
                        .iter()
                        .map(|day| format!("{day:?}"))
                        .collect::<Vec<_>>()
                        .into(),
                ),
            ),
        ])
    });
    table([
        ("payload", pounds(settings.payload)),
        (
            "team_payload",
            pounds(settings.team_payload).filter(|_| settings.team_payload > Mass::ZERO),
        ),
        ("ground_time", hours(settings.ground_hours)),
        (
            "headwind",
            Some(settings.fleet[0].headwind_knots)
                .filter(|&knots| knots > 0.0)
                .and_then(|knots| text(format!("{knots} kt"))),
        ),
        (
            "cache_margin",
            text(format!("{}%", settings.cache_margin.percent())),
        ),
        (
            "aircraft",
            if fleet.len() == 1 {
                fleet.pop()
            } else {
                Some(fleet.into())
            },
        ),
        (
            "drum",
            Some(
                table([
                    ("weight", pounds(settings.drum.weight)),
                    ("fuel", pounds(settings.drum.fuel)),
                ])
                .into(),
            ),
        ),
        ("season", season.map(Value::from)),
    ])
}

fn aircraft(scenario: &Scenario, aircraft: &Aircraft, with_name: bool) -> Table {
    let moves_to: Vec<String> = aircraft
        .moves_to
        .iter()
        .map(|base| scenario.base_name(base).clone())
        .collect();
    let (calls, usual) = (aircraft.calls, CallLimits::default());
    let count = |count: usize, usual: usize| (count != usual).then(|| Value::from(count as i64));
    let surface_limits: Table = aircraft
        .max_weight_on
        .iter()
        .filter_map(|(surface, &limit)| Some((surface.clone(), pounds(limit)?)))
        .collect();
    table([
        ("name", text(&aircraft.name).filter(|_| with_name)),
        ("fuel_capacity", pounds(aircraft.fuel_capacity)),
        ("burn", text(format!("{} lb/nmi", aircraft.burn_lb_per_nmi))),
        (
            "cruise_speed",
            text(format!("{} kt", aircraft.cruise_knots)),
        ),
        ("reserve", pounds(aircraft.reserve)),
        ("base_weight", pounds(aircraft.base_weight)),
        ("max_weight", pounds(aircraft.max_weight)),
        (
            "max_weight_on",
            (!surface_limits.is_empty()).then(|| surface_limits.into()),
        ),
        ("takeoff_fuel", pounds(aircraft.takeoff_fuel)),
        (
            "takeoff_time",
            hours(Some(aircraft.takeoff_hours).filter(|&hours| hours > 0.0)),
        ),
        (
            "max_drums",
            aircraft
                .max_drums
                .and_then(|drums| Some(i64::try_from(drums).ok()?.into())),
        ),
        ("base", aircraft.base.as_ref().and_then(text)),
        ("moves_to", (!moves_to.is_empty()).then(|| moves_to.into())),
        (
            "ends_at",
            aircraft
                .ends_at
                .as_ref()
                .and_then(|base| text(scenario.base_name(base))),
        ),
        (
            "lands_on",
            (!aircraft.lands_on.is_empty()).then(|| aircraft.lands_on.clone().into()),
        ),
        ("max_points", count(calls.points, usual.points)),
        ("max_stops", count(calls.stops, usual.stops)),
        (
            "stocking_stops",
            count(calls.stocking_stops, usual.stocking_stops),
        ),
        (
            "refuel_time",
            hours(Some(aircraft.refuel_hours).filter(|&hours| hours > 0.0)),
        ),
        ("max_flight_time", hours(aircraft.max_flight_hours)),
        ("max_duty_time", hours(aircraft.max_duty_hours)),
        ("season_hours", hours(aircraft.season_hours)),
        (
            "hourly_cost",
            aircraft
                .hourly_cost
                .as_ref()
                .and_then(|rate| text(format!("{} {}/h", rate.amount, rate.currency))),
        ),
    ])
}
