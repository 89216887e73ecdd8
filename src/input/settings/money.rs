//! Prices, and what a plan is to keep least.

use super::figure::{Rates, add_density, holder, refusal};
use crate::error::{Diagnostic, choose_from, quoted};
use crate::input::table::Cell;
use crate::input::toml_section::Section;
use crate::input::value::number::{Convention, DecimalMark, parse_number, split_number};
use crate::input::value::quantity::{Base, unit};
use crate::keys::*;
use crate::model::{FuelPrice, Objective, Price, Settings, Tariff, name_key};
use crate::wording::{Wording, naming};

const MOST_AMOUNT: f64 = 1e12;
const LONGEST_CURRENCY: usize = 20;

/// `2500 USD/h`, `$2,500 per hour` or `2500`, where `units` are the words that may follow the `/`.
fn price(key: &Key, text: &str, units: &[&str]) -> Result<Price, Diagnostic> {
    let sum = match per_unit(text) {
        Some((sum, unit)) if units.contains(&unit) => sum,
        _ => text,
    };
    sum_of_money(sum, Convention::Seen(DecimalMark::Point))?.ok_or_else(|| not_a_price(key, text))
}

fn not_a_price(key: &Key, text: &str) -> Diagnostic {
    let problem = if *key == HOURLY_COST {
        "is not a price per hour"
    } else {
        "is not a price"
    };
    refusal(key, text, problem).fix(format!("write it like \"{}\"", key.example))
}

fn per_unit(text: &str) -> Option<(&str, &str)> {
    let (sum, unit) = text.rsplit_once('/').or_else(|| text.rsplit_once("per "))?;
    Some((sum, unit.trim()))
}

fn sum_of_money(text: &str, convention: Convention) -> Result<Option<Price>, Diagnostic> {
    let Some(first_digit) = text.find(|c: char| c.is_ascii_digit()) else {
        return Ok(None);
    };
    let (symbol, rest) = text.split_at(first_digit);
    let (number, code) = split_number(rest);
    let amount = parse_number(number, convention)?;
    let currency: String = Cell::text(&format!("{} {code}", symbol.trim())).text.into();
    let is_sound = amount <= MOST_AMOUNT
        && !currency.contains(['/', '-'])
        && currency.len() <= LONGEST_CURRENCY;
    Ok(is_sound.then_some(Price { amount, currency }))
}

pub(super) fn tariff(top: &Section, plane: &Section) -> Tariff {
    let read = |section: &Section, key: &Key, units: &[&str]| {
        section.optional(key.name, |text| price(key, text, units))
    };
    Tariff {
        hourly: read(
            holder(top, plane, &HOURLY_COST),
            &HOURLY_COST,
            &["h", "hr", "hour"],
        ),
        daily_minimum_hours: Rates::default().read(plane, &DAILY_MINIMUM).unwrap_or(0.0),
        daily_fee: read(plane, &DAILY_FEE, &["d", "day"]),
        landing_fee: read(plane, &LANDING_FEE, &["landing", "leg"]),
    }
}

pub(super) fn fuel_price(
    text: &str,
    pounds_per_litre: Option<f64>,
) -> Result<FuelPrice, Diagnostic> {
    let refuse = || not_a_price(&FUEL_PRICE, text);
    let (sum, unit_name) = per_unit(text).ok_or_else(refuse)?;
    let pounds = match (unit(unit_name), pounds_per_litre) {
        (Some((Base::Pounds, pounds)), _) => pounds,
        (Some((Base::Litres, litres)), Some(density)) => litres * density,
        (Some((Base::Litres, _)), None) => {
            return Err(refusal(
                &FUEL_PRICE,
                text,
                "is by volume, and the fuel's density is not given",
            )
            .fix(add_density("write a price by weight, or ")));
        }
        _ => {
            return Err(refusal(&FUEL_PRICE, text, "is not for a known unit")
                .fix("write it for one L, kg, lb, US gal or imp gal, like \"1.30 USD/L\""));
        }
    };
    // The price of a litre may well be given to a thousandth.
    let price = sum_of_money(sum, Convention::Stated(DecimalMark::Point))?.ok_or_else(refuse)?;
    Ok(FuelPrice {
        per_pound: Price {
            amount: price.amount / pounds,
            ..price
        },
        written: Cell::text(text).text.into(),
    })
}

pub(super) fn objective(word: &str) -> Result<Objective, Diagnostic> {
    match &*name_key(word) {
        "fuel" => Ok(Objective::Fuel),
        "cost" => Ok(Objective::Cost),
        _ => {
            Err(refusal(&MINIMISE, word, "is not a choice")
                .fix(choose_from(word, ["fuel", "cost"])))
        }
    }
}

/// Reports the prices that make no bill together.
pub(super) fn check(settings: &Settings, top: &Section, planes: &[Section]) {
    // Hourly costs alone were released with a sum for each currency.
    let needs_one_currency = settings.has_whole_bill() || settings.objective == Objective::Cost;
    let check_currency = |section: &Section, key: &Key, price: Option<&Price>| {
        let first = settings.currency();
        if let Some(price) =
            price.filter(|price| needs_one_currency && !price.currency.eq_ignore_ascii_case(first))
        {
            let [own, first] = [&*price.currency, first].map(|currency| {
                if currency.is_empty() {
                    "no currency".into()
                } else {
                    quoted(currency)
                }
            });
            let fault = Diagnostic::new(Wording::about(
                key,
                format!("is in {own}, and another price is in {first}"),
            ));
            section.fault(
                key.name,
                fault.fix("write every price in one currency, with the same word for it"),
            );
        }
    };
    check_currency(
        top,
        &FUEL_PRICE,
        settings.fuel_price.as_ref().map(|price| &price.per_pound),
    );
    for (aircraft, plane) in settings.fleet.iter().zip(planes) {
        let (tariff, name) = (&aircraft.tariff, quoted(&aircraft.name));
        let hourly_holder = holder(top, plane, &HOURLY_COST);
        check_currency(hourly_holder, &HOURLY_COST, tariff.hourly.as_ref());
        check_currency(plane, &DAILY_FEE, tariff.daily_fee.as_ref());
        check_currency(plane, &LANDING_FEE, tariff.landing_fee.as_ref());
        let has_hourly = hourly_holder.value(HOURLY_COST.name).is_some();
        let add_hourly = || naming!("give it its {}, like \"2500 USD/h\"", HOURLY_COST);
        if tariff.daily_minimum_hours > 0.0 && !has_hourly {
            let fault = Diagnostic::new(naming!(
                "{name} has a {}, and no price for an hour",
                DAILY_MINIMUM
            ));
            plane.fault(DAILY_MINIMUM.name, fault.fix(add_hourly()));
        } else if settings.objective == Objective::Cost && !tariff.is_given() && !has_hourly {
            let fault = Diagnostic::new(format!(
                "the least cost cannot be found, since {name} has no price"
            ));
            top.fault(MINIMISE.name, fault.fix(add_hourly()));
        }
    }
}
