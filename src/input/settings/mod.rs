//! A scenario's quantities: each in its own units, then checked against the others.

mod aircraft;
mod key;
mod window;

pub(super) use self::key::shown;
use self::key::{Key, WEIGHT, WEIGHT_OR_NONE, fuel, measuring, must_be_under};
use super::table::Cell;
use super::toml_section::Section;
use super::value::quantity::Base;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::model::{Aircraft, Drum, Settings, name_key};
use crate::units::{Margin, Mass, Units};

/// `None` if a fault was reported.
pub(super) fn read(
    top: &Section,
    planes: &[Section],
    drum: &Section,
    season: Option<&Section>,
    file_stem: &str,
) -> Option<Settings> {
    let densities: Vec<Option<f64>> = planes
        .iter()
        .map(|plane| density(holder(top, plane, "fuel_density")))
        .collect();
    let pounds_per_litre = densities.iter().find_map(|density| *density);
    let weight = || measuring(Base::Pounds, None);
    let [payload, team_payload, drum_weight, drum_fuel] = [
        Key::optional("payload", "1400 lb", WEIGHT_OR_NONE).read(top, weight()),
        Key::optional("team_payload", "1000 lb", WEIGHT_OR_NONE).read(top, weight()),
        Key::required("weight", "400 lb", WEIGHT).read(drum, weight()),
        Key::required("fuel", "350 lb", WEIGHT).read(drum, fuel(pounds_per_litre)),
    ]
    .map(|pounds| pounds.map(Mass::from_pounds));
    let margin = Key::optional("cache_margin", "10%", 0.0..=1000.0)
        .read(top, measuring(Base::Percent, None));
    let ground_hours =
        Key::optional("ground_time", "1 h", 0.0..=1000.0).read(top, measuring(Base::Hours, None));
    let headwind = Key::optional("headwind", "8 kt", 0.0..=1000.0)
        .read(top, measuring(Base::NauticalMiles, Some(Base::Hours)));
    let units = top.optional("units", |word| units(word, pounds_per_litre.is_some()));

    let read = |(plane, density)| aircraft::read(top, plane, density, headwind.unwrap_or(0.0));
    let fleet: Vec<Option<Aircraft>> = planes.iter().zip(densities).map(read).collect();
    distinct_names(planes);
    let lift = fleet
        .iter()
        .flatten()
        .filter_map(|aircraft| aircraft.best_lift().payload_with(Mass::ZERO))
        .max();
    for (key, mass) in [("payload", payload), ("team_payload", team_payload)] {
        must_be_under(
            (top, key, mass),
            lift.filter(|&lift| lift > Mass::ZERO),
            "what the aircraft can lift with its reserve",
        );
    }
    if let Some((payload, team)) = payload
        .zip(team_payload)
        .filter(|(payload, team)| payload < team)
    {
        let fault = Diagnostic::new(format!(
            "payload of {} is under team_payload, {}",
            shown(payload),
            shown(team)
        ));
        top.fault(
            "payload",
            fault.fix("a payload includes the team: raise it, or lower team_payload"),
        );
    }
    if let Some((fuel, weight)) = drum_fuel
        .zip(drum_weight)
        .filter(|(fuel, weight)| fuel > weight)
    {
        let fault = Diagnostic::new(format!(
            "a drum cannot hold {} of fuel and weigh {}",
            shown(fuel),
            shown(weight)
        ));
        drum.fault(
            "fuel",
            fault.fix("`weight` is a full drum, steel included, and `fuel` is what it holds"),
        );
    }
    if season.is_some()
        && planes
            .iter()
            .all(|plane| plane.value("max_duty_time").is_none())
    {
        let fault =
            Diagnostic::new("[season] counts flying days, and no aircraft says how long a day is");
        top.fault(
            "season",
            fault.fix("add max_duty_time = \"13 h\" under [aircraft]"),
        );
    }

    Some(Settings {
        name: name(top, file_stem),
        window: season.and_then(window::read),
        fleet: fleet.into_iter().collect::<Option<_>>()?,
        drum: Drum {
            weight: drum_weight?,
            fuel: drum_fuel?,
        },
        payload: payload.or(team_payload).unwrap_or_default(),
        team_payload: team_payload.unwrap_or_default(),
        ground_hours,
        cache_margin: Margin::from_percent(margin.unwrap_or(0.0)),
        units: units.unwrap_or_default(),
        pounds_per_litre,
        example_aircraft: top
            .optional("example_aircraft", |text| Ok(text != "false"))
            .unwrap_or(false),
    })
}

/// The density and the cost describe an aircraft as much as the season, so they may stand in either place.
fn holder<'s, 'a>(top: &'s Section<'a>, plane: &'s Section<'a>, key: &str) -> &'s Section<'a> {
    if plane.value(key).is_some() {
        plane
    } else {
        top
    }
}

/// NaN if it has a fault of its own.
fn density(section: &Section) -> Option<f64> {
    let key = Key::optional("fuel_density", "1.76 lb/L", 1.1..=2.5);
    section.value("fuel_density").map(|_| {
        key.read(section, measuring(Base::Pounds, Some(Base::Litres)))
            .unwrap_or(f64::NAN)
    })
}

fn name(section: &Section, fallback: &str) -> String {
    Cell::text(&section.text("name").unwrap_or(fallback.into()))
        .text
        .into()
}

fn distinct_names(planes: &[Section]) {
    let names: Vec<String> = planes
        .iter()
        .map(|plane| name(plane, aircraft::UNNAMED))
        .collect();
    for (index, (plane, name)) in planes.iter().zip(&names).enumerate() {
        if names[..index]
            .iter()
            .any(|other| name_key(other) == name_key(name))
        {
            let fault = Diagnostic::new(format!("two aircraft are called {}", quoted(name)));
            plane.fault(
                "name",
                fault.fix("give each [[aircraft]] a `name` of its own"),
            );
        }
    }
}

fn units(word: &str, has_density: bool) -> Result<Units, Diagnostic> {
    match Units::ALL
        .into_iter()
        .find(|units| units.word() == name_key(word))
    {
        Some(Units::Litres) if !has_density => {
            Err(Diagnostic::new("litres need the fuel's density")
                .fix("add fuel_density = \"0.8 kg/L\" at the top"))
        }
        found => found.ok_or_else(|| {
            Diagnostic::new(format!("{} is not a choice of units", quoted(word)))
                .fix(choose_from(word, Units::ALL.map(Units::word)))
        }),
    }
}
