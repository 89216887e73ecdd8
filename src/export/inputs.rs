//! A scenario written out again in one fixed form, whatever files it came from, and its fingerprint.

use jiff::civil::Date;
use sha2::{Digest, Sha256};
use toml::{Table, Value};

use super::{Made, site_list};
use crate::keys::{
    AIRCRAFT, AIRCRAFT_NAME, DELIVERY, DELIVERY_KEYS, FUEL_DENSITY, Key, SEASON_NAME, SETTINGS,
    Stated, Subject, UNITS,
};
use crate::model::{Scenario, Site, digest, name_key, name_order};
use crate::plan::{Flight, Leg, Plan};
use crate::units::{Mass, rounded_up};

/// Keys that change only how a plan is shown, and so not its fingerprint.
const NOT_FLOWN_BY: [Key; 4] = [SEASON_NAME, AIRCRAFT_NAME, UNITS, FUEL_DENSITY];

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
    let mut whole = figures(scenario, &[]);
    whole.insert("format".into(), 1.into());
    whole.insert("sites".into(), list.into());
    if scenario.settings.example_aircraft {
        whole.insert("example_aircraft".into(), true.into());
    }
    whole
}

/// Eight digits that change with anything that a crew would do differently, but not with the order of rows or a file's format.
pub(super) fn fingerprint<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> String {
    let mut hash = Sha256::new();
    for (index, plan) in plans.into_iter().enumerate() {
        if index == 0 {
            hash.update(figures(&plan.scenario, &NOT_FLOWN_BY).to_string());
            hash.update(
                sites(
                    &plan
                        .scenario
                        .changing_sites(|site| site.team = name_key(&site.team)),
                )
                .unwrap_or_default(),
            );
            // A flight's id holds its plan's fingerprint, so a later plan must never have the same one.
            for entry in plan.scenario.log_entries() {
                hash.update(&entry.key);
            }
            hash.update(
                plan.scenario
                    .today
                    .map(|date| date.to_string())
                    .unwrap_or_default(),
            );
        }
        plan.caches().iter().for_each(|cache| {
            hash.update(format!("{}\0{}\n", cache.site.name, cache.drums_needed))
        });
        // A date counts only where it is not the one that its day would have anyway.
        let usual: Vec<Date> = plan
            .scenario
            .flying_days_left()
            .take(plan.days().len())
            .collect();
        for flight in plan.in_order() {
            let usual = flight.day.and_then(|day| usual.get(day - 1).copied());
            hash.update(crews_view(
                flight,
                flight.date.filter(|&date| Some(date) != usual),
            ));
        }
    }
    let digest = hash.finalize();
    format!(
        "{:02X}{:02X}-{:02X}{:02X}",
        digest[0], digest[1], digest[2], digest[3]
    )
}

/// A digest of all that a plan is made from, but for the flights that went as planned.
pub(crate) fn basis(scenario: &Scenario) -> String {
    let opening = scenario.as_it_opened();
    let in_use: Vec<&String> = scenario.caches.iter().map(|site| &site.name).collect();
    let surprises = scenario
        .log_entries()
        .iter()
        .filter(|entry| !entry.is_as_planned());
    let mut versions: Vec<_> = surprises
        .map(|entry| (&entry.key, &entry.history.versions))
        .collect();
    versions.sort_unstable();
    let sites = sites(opening).unwrap_or_default();
    digest(&format!(
        "{} {} {in_use:?} {versions:?}",
        figures(opening, &NOT_FLOWN_BY),
        String::from_utf8_lossy(&sites)
    ))
}

/// The aircraft, and each leg with its whole pounds of payload and of fuel taken.
fn crews_view(flight: &Flight, date: Option<Date>) -> String {
    let leg = |leg: &Leg| {
        let [payload, load] = [leg.payload, leg.load].map(|mass| rounded_up(mass.pounds(), 0));
        format!("{}\0{}\0{payload}\0{load}\0", leg.from.name, leg.to.name)
    };
    let legs: String = flight.legs.iter().map(leg).collect();
    let date = date.map(|date| date.to_string()).unwrap_or_default();
    format!("{}\0{legs}{date}\n", flight.aircraft_index())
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

fn written(stated: Stated) -> Option<Value> {
    let pounds = |mass: Mass| Value::from(format!("{} lb", mass.pounds()));
    Some(match stated {
        Stated::Text(text) => text.into(),
        Stated::Date(date) => date.to_string().into(),
        Stated::Count(count) => i64::try_from(count).ok()?.into(),
        Stated::Mass(mass) => pounds(mass),
        Stated::Figure(value, unit) => format!("{value}{unit}").into(),
        Stated::List(items) => items.into(),
        Stated::BySurface(limits) => Table::from_iter(
            limits
                .into_iter()
                .map(|(surface, limit)| (surface, pounds(limit))),
        )
        .into(),
    })
}

/// Keys at their defaults are left out, and so are those that are `unwanted`.
fn figures(scenario: &Scenario, unwanted: &[Key]) -> Table {
    let table_of = |keys: &[Key], subject: Subject| {
        let mut table = Table::new();
        for key in keys.iter().filter(|key| !unwanted.contains(key)) {
            let Some(value) = key.stated(subject).and_then(written) else {
                continue;
            };
            let holder = match key.section {
                Some(section) => table
                    .entry(section)
                    .or_insert(Table::new().into())
                    .as_table_mut(),
                None => Some(&mut table),
            };
            if let Some(holder) = holder {
                holder.insert(key.name.into(), value);
            }
        }
        table
    };
    let mut whole = table_of(SETTINGS, Subject::Settings(scenario));
    let fleet = scenario.settings.fleet.iter();
    let mut fleet: Vec<Table> = fleet
        .map(|aircraft| table_of(AIRCRAFT, Subject::Aircraft(scenario, aircraft)))
        .collect();
    let deliveries = scenario.settings.deliveries.iter().map(|delivery| {
        let values: [Value; 3] = [
            delivery.site.as_str().into(),
            delivery.date.to_string().into(),
            (delivery.drums as i64).into(),
        ];
        Table::from_iter(DELIVERY_KEYS.iter().map(|key| key.name.into()).zip(values))
    });
    if !scenario.settings.deliveries.is_empty() {
        whole.insert(DELIVERY.into(), Vec::from_iter(deliveries).into());
    }
    whole.insert(
        "aircraft".into(),
        if fleet.len() == 1 {
            fleet.remove(0).into()
        } else {
            fleet.into()
        },
    );
    whole
}
