//! A scenario's quantities: each in its own units, then checked against the others.

mod aircraft;
mod figure;
mod money;
mod window;

pub(super) use self::figure::shown;
use self::figure::{Rates, add_density, holder, must_be_under};
use super::table::Cell;
use super::toml_section::Section;
use crate::error::{Diagnostic, choose_from, quoted};
use crate::keys::*;
use crate::model::{Aircraft, Drum, Settings, name_key};
use crate::units::{Margin, Mass, Units};
use crate::wording::{Wording, naming};

/// `None` if a fault was reported.
pub(super) fn read(
    top: &Section,
    planes: &[Section],
    drum: &Section,
    season: Option<&Section>,
    deliveries: &[Section],
    file_stem: &str,
) -> Option<Settings> {
    let densities: Vec<Option<f64>> = planes
        .iter()
        .map(|plane| density(holder(top, plane, &FUEL_DENSITY)))
        .collect();
    let pounds_per_litre = densities.iter().find_map(|density| *density);
    let rates = Rates {
        pounds_per_litre,
        ..Rates::default()
    };
    let [payload, team_payload] = [PAYLOAD, TEAM_PAYLOAD].map(|key| rates.mass(top, &key));
    let [drum_weight, drum_fuel] = [DRUM_WEIGHT, DRUM_FUEL].map(|key| rates.mass(drum, &key));
    let [margin, ground_hours, headwind] =
        [CACHE_MARGIN, GROUND_TIME, HEADWIND].map(|key| rates.read(top, &key));
    let units = top.optional(UNITS.name, |word| units(word, pounds_per_litre.is_some()));

    let read = |(plane, density)| aircraft::read(top, plane, density, headwind.unwrap_or(0.0));
    let fleet: Vec<Option<Aircraft>> = planes.iter().zip(densities).map(read).collect();
    distinct_names(planes);
    let lift = fleet
        .iter()
        .flatten()
        .filter_map(|aircraft| aircraft.best_lift().payload_with(Mass::ZERO))
        .max();
    for (key, mass) in [(&PAYLOAD, payload), (&TEAM_PAYLOAD, team_payload)] {
        must_be_under(
            (top, key, mass),
            lift.filter(|&lift| lift > Mass::ZERO),
            "what the aircraft can lift with its reserve".into(),
        );
    }
    if let Some((payload, team)) = payload
        .zip(team_payload)
        .filter(|(payload, team)| payload < team)
    {
        let [payload, team] = [payload, team].map(shown);
        let fault = Diagnostic::new(Wording::about(
            &PAYLOAD,
            naming!("of {payload} is under {}, {team}", TEAM_PAYLOAD),
        ));
        top.fault(
            PAYLOAD.name,
            fault.fix(naming!(
                "a payload includes the team: raise it, or lower {}",
                TEAM_PAYLOAD
            )),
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
            DRUM_FUEL.name,
            fault.fix("`weight` is a full drum, steel included, and `fuel` is what it holds"),
        );
    }
    if season.is_some()
        && planes
            .iter()
            .all(|plane| plane.value(MAX_DUTY_TIME.name).is_none())
    {
        let fault = Diagnostic::new(Wording::by(|voice| {
            format!(
                "{} flying days, and no aircraft says how long a day is",
                voice.either("[season] counts", "the dates count")
            )
        }));
        top.fault(
            SEASON,
            fault.fix(Wording::either(
                "add max_duty_time = \"13 h\" under [aircraft]",
                format!("fill in an aircraft's {}", MAX_DUTY_TIME.label),
            )),
        );
    }

    let fuel_price = top.optional(FUEL_PRICE.name, |text| {
        money::fuel_price(text, pounds_per_litre)
    });
    let objective = top.optional(MINIMISE.name, money::objective);
    let deliveries: Vec<_> = deliveries.iter().map(window::delivery).collect();
    let settings = Settings {
        name: Cell::text(&top.text(SEASON_NAME.name).unwrap_or(file_stem.into()))
            .text
            .into(),
        window: season.and_then(window::read),
        deliveries: deliveries.into_iter().collect::<Option<_>>()?,
        fuel_price,
        objective: objective.unwrap_or_default(),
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
    };
    money::check(&settings, top, planes);
    Some(settings)
}

/// NaN if it has a fault of its own.
fn density(section: &Section) -> Option<f64> {
    section.value(FUEL_DENSITY.name).map(|_| {
        Rates::default()
            .read(section, &FUEL_DENSITY)
            .unwrap_or(f64::NAN)
    })
}

fn distinct_names(planes: &[Section]) {
    let names: Vec<String> = planes.iter().map(aircraft::name).collect();
    for (index, (plane, name)) in planes.iter().zip(&names).enumerate() {
        if names[..index]
            .iter()
            .any(|other| name_key(other) == name_key(name))
        {
            let fault = Diagnostic::new(format!("two aircraft are called {}", quoted(name)));
            plane.fault(
                AIRCRAFT_NAME.name,
                fault.fix(Wording::either(
                    "give each [[aircraft]] a `name` of its own",
                    "give each aircraft a name of its own",
                )),
            );
        }
    }
}

fn units(word: &str, has_density: bool) -> Result<Units, Diagnostic> {
    match Units::ALL
        .into_iter()
        .find(|units| units.word() == name_key(word))
    {
        Some(units) if units.has_litres() && !has_density => {
            Err(Diagnostic::new("litres need the fuel's density").fix(add_density("")))
        }
        found => found.ok_or_else(|| {
            Diagnostic::new(format!("{} is not a choice of units", quoted(word)))
                .fix(choose_from(word, Units::ALL.map(Units::word)))
        }),
    }
}
