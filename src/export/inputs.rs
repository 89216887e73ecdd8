//! A scenario written out again in one fixed form, whatever files it came from, and its fingerprint.

use sha2::{Digest, Sha256};

use super::{Made, site_list};
use crate::model::{Scenario, Settings, Site, name_order};
use crate::plan::Plan;
use crate::units::Mass;

/// A scenario file called `name`, and its site list, called `list`.
pub(super) fn scenario_files(scenario: &Scenario, name: &str, list: &str) -> Made<[(String, Vec<u8>); 2]> {
    let settings = &scenario.settings;
    let caution = if settings.example_aircraft { "# The aircraft is an example, not figures to fly on.\n" } else { "" };
    let mut table = toml::Table::new();
    table.insert("format".into(), 1.into());
    table.extend([("name".into(), settings.name.as_str().into()), ("sites".into(), list.into())]);
    table.extend(figures(settings));
    if let Some(toml::Value::Table(aircraft)) = table.get_mut("aircraft") {
        aircraft.insert("name".into(), settings.aircraft.name.as_str().into());
    }
    Ok([(name.into(), format!("{caution}{table}").into_bytes()), (list.into(), sites(scenario)?)])
}

/// Eight digits that change with any figure, site or chosen route, but not with the order of rows or a file's format.
pub(super) fn fingerprint<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> String {
    let mut hash = Sha256::new();
    for (index, plan) in plans.into_iter().enumerate() {
        if index == 0 {
            hash.update(figures(&plan.scenario.settings).to_string());
            hash.update(sites(&plan.scenario).unwrap_or_default());
        }
        plan.caches().iter().for_each(|cache| hash.update(format!("{}\0{}\n", cache.site.name, cache.drums_needed)));
        for flight in plan.flights() {
            let [outbound, inbound] = flight.stop_names().map(Option::unwrap_or_default);
            hash.update(format!("{}\0{outbound}\0{inbound}\n", flight.point.name));
        }
    }
    let digest = hash.finalize();
    format!("{:02X}{:02X}-{:02X}{:02X}", digest[0], digest[1], digest[2], digest[3])
}

fn sites(scenario: &Scenario) -> Made<Vec<u8>> {
    // A payload that equals the usual one means the same whether or not it was written.
    let plain = |site: &Site| {
        let payloads = scenario.payloads(site);
        let payload = (payloads.out != scenario.settings.payload).then_some(payloads.out);
        Site { payload, return_payload: (payloads.back != payloads.out).then_some(payloads.back), ..site.clone() }
    };
    let mut sites: Vec<Site> = scenario.sites().map(plain).collect();
    sites.sort_by(|a, b| a.role.cmp(&b.role).then_with(|| name_order(&a.name, &b.name)));
    site_list::sheet(sites.iter().map(|site| (site, Some(site.role)))).to_csv()
}

fn figures(settings: &Settings) -> toml::Table {
    let pounds = |mass: Mass| Some(toml::Value::from(format!("{} lb", mass.pounds())));
    let text = |text: String| Some(toml::Value::from(text));
    let table = |entries: Vec<(&str, Option<toml::Value>)>| -> toml::Table {
        entries.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
    };
    let (aircraft, drum) = (&settings.aircraft, &settings.drum);
    let aircraft = table(vec![
        ("fuel_capacity", pounds(aircraft.fuel_capacity)),
        ("burn", text(format!("{} lb/nmi", aircraft.burn_lb_per_nmi))),
        ("cruise_speed", text(format!("{} kt", aircraft.cruise_knots))),
        ("reserve", pounds(aircraft.reserve)),
        ("base_weight", pounds(aircraft.base_weight)),
        ("max_weight", pounds(aircraft.max_weight)),
        ("takeoff_fuel", pounds(aircraft.takeoff_fuel)),
        ("max_drums", aircraft.max_drums.and_then(|drums| Some(i64::try_from(drums).ok()?.into()))),
        ("max_flight_time", aircraft.max_flight_hours.and_then(|hours| text(format!("{hours} h")))),
    ]);
    let rate = settings.hourly_cost.as_ref();
    table(vec![
        ("payload", pounds(settings.payload)),
        ("cache_margin", text(format!("{}%", settings.cache_margin.percent()))),
        ("hourly_cost", rate.and_then(|rate| text(format!("{} {}/h", rate.amount, rate.currency)))),
        ("aircraft", Some(aircraft.into())),
        ("drum", Some(table(vec![("weight", pounds(drum.weight)), ("fuel", pounds(drum.fuel))]).into())),
    ])
}
