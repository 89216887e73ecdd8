//! JSON for other programs: always pounds and nautical miles, with the unit in the key.

use std::sync::Arc;

use serde_json::{Value, json};

use super::report::{NOTICE, Reporter, label};
use super::{Edition, Made, Subject};
use crate::model::Site;
use crate::plan::{CacheTally, Cause, Checked, Flight, Leg, Plan, Unserved, changes};
use crate::solve::Method;
use crate::study::{Alternative, AlternativeKind, Comparison, Difference, Siting};
use crate::units::{Distance, Mass, Units, rounded};

pub(super) const FORMAT: u32 = 1;
/// Reasons are worded in the units of the keys beside them.
const REPORTER: Reporter = Reporter { units: Units::Aviation };

pub(super) fn pounds(mass: Mass) -> f64 {
    rounded(mass.pounds(), 4)
}

pub(super) fn miles(distance: Distance) -> f64 {
    rounded(distance.nautical_miles(), 4)
}

pub(super) fn to_bytes(value: &Value) -> Made<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(value)?;
    bytes.push(b'\n');
    Ok(bytes)
}

pub(super) fn write(edition: &Edition) -> Made<Vec<u8>> {
    let scenario = &edition.subject.plan().scenario;
    let head = json!({
        "format": FORMAT,
        "scenario": scenario.name(),
        "notice": NOTICE,
        "fingerprint": edition.fingerprint,
        "example_aircraft": scenario.settings.example_aircraft,
    });
    let body = match edition.subject {
        Subject::Plan(_) | Subject::Alternative(..) => plan(edition.subject.plan()),
        Subject::Check(checked) => joined(plan(&checked.hand), check(checked)),
        Subject::Comparison(found) => comparison(found),
        Subject::Siting(found) => siting(found),
    };
    let of_study = if let Subject::Siting(found) = edition.subject { REPORTER.siting(found).warnings } else { vec![] };
    to_bytes(&joined(joined(head, body), json!({ "warnings": ([&edition.warnings[..], &of_study].concat()) })))
}

fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

fn list<T>(items: impl IntoIterator<Item = T>, each: impl FnMut(T) -> Value) -> Value {
    items.into_iter().map(each).collect()
}

fn plan(plan: &Plan) -> Value {
    let (totals, rate) = (plan.totals(), plan.scenario.settings.hourly_cost.as_ref());
    let mut whole = json!({
        "method": plan.method.map_or("manual", Method::word),
        "one_cache": plan.one_cache,
        "status": plan.status().word(),
        "visits": plan.scenario.visits(),
        "served": plan.flights().len(),
        "total_fuel_lb": pounds(plan.total_fuel()),
        "research_fuel_lb": pounds(plan.research_fuel()),
        "stocking_fuel_lb": pounds(plan.stocking_fuel()),
        "lower_bound_lb": plan.lower_bound().map(pounds),
        "totals": {
            "research_flights": plan.flights().len(),
            "stocking_flights": totals.stocking_flights,
            "research_hours": rounded(totals.research_hours, 4),
            "stocking_hours": rounded(totals.stocking_hours, 4),
            "drums_to_load": totals.drums_to_load,
            "drums_left": totals.drums_left,
            "empties": totals.empties,
            "cost": totals.cost.map(|cost| rounded(cost, 2)),
            "currency": rate.map(|rate| &rate.currency),
        },
    });
    // Moved in, since `json!` would copy them.
    whole["flights"] = list(plan.flights(), |each| flight(plan, each));
    whole["caches"] = list(plan.caches(), cache);
    whole["unreachable"] = list(plan.unserved(), unserved);
    whole
}

fn flight(plan: &Plan, flight: &Flight) -> Value {
    let aircraft = plan.scenario.aircraft();
    let ([outbound, inbound], [outbound_draw, inbound_draw]) = (flight.stop_names(), flight.draws().map(pounds));
    let leg = |leg: &Leg| {
        let (true_course, grid_course) = leg.courses();
        json!({
            "from": leg.from.name,
            "to": leg.to.name,
            "distance_nmi": miles(leg.distance),
            "hours": rounded(aircraft.hours(leg.distance), 4),
            "true_course_deg": rounded(true_course, 2),
            "grid_course_deg": rounded(grid_course, 2),
            "payload_lb": pounds(leg.payload),
            "load_lb": pounds(leg.load),
            "takeoff_fuel_lb": pounds(leg.takeoff_fuel),
            "fuel_lb": pounds(leg.burn),
            "landing_fuel_lb": pounds(leg.landing_fuel()),
            "takeoff_weight_lb": pounds(leg.takeoff_weight),
        })
    };
    let mut whole = json!({
        "site": flight.point.name,
        "outbound": outbound,
        "inbound": inbound,
        "fuel_lb": pounds(flight.fuel()),
        "outbound_draw_lb": outbound_draw,
        "inbound_draw_lb": inbound_draw,
        "distance_nmi": miles(flight.distance()),
    });
    whole["legs"] = list(&flight.legs, leg);
    whole
}

fn cache(cache: &CacheTally) -> Value {
    json!({
        "name": cache.site.name,
        "role": cache.site.role.word(),
        "draw_lb": pounds(cache.draw),
        "drums_needed": cache.drums_needed,
        "drums_on_hand": cache.supply.stock(),
        "drums_to_fly": cache.drums_to_fly,
        "drums_per_flight": cache.drums_per_flight,
        "stocking_flights": cache.stocking_flights,
        "stocking_fuel_lb": pounds(cache.stocking_fuel()),
        "drums_left": cache.drums_left,
        "empties": cache.empties,
    })
}

fn unserved(unserved: &Unserved) -> Value {
    let cause = match &unserved.cause {
        Cause::Range(range) => json!({
            "cause": "range",
            "workable_payload_lb": range.workable.map(|most| most.out.pounds()),
            "workable_return_payload_lb": range.workable.map(|most| most.back.pounds()),
        }),
        Cause::Stock(drums) => json!({
            "cause": "stock",
            "drums_lacking": list(drums, |(site, drums)| json!({ "cache": site.name, "drums": drums })),
        }),
        Cause::NotPlanned => json!({ "cause": "not_planned" }),
        Cause::NeedsTwoCaches => json!({ "cause": "needs_two_caches" }),
    };
    joined(
        json!({ "site": unserved.point.name, "reason": REPORTER.reason(unserved), "visits": unserved.visits }),
        cause,
    )
}

fn check(Checked { hand, optimum }: &Checked) -> Value {
    let stops = |flight: Option<&Flight>| {
        flight.map(Flight::stop_names).map(|[outbound, inbound]| json!({ "outbound": outbound, "inbound": inbound }))
    };
    json!({
        "faults": list(hand.faults(), |fault| json!({ "site": fault.site.name, "reason": REPORTER.fault(&fault) })),
        "optimal_fuel_lb": pounds(optimum.total_fuel()),
        "optimal_served": optimum.flights().len(),
        "optimal_status": optimum.status().word(),
        "changes": list(changes(hand, optimum), |change| {
            json!({ "site": change.point.name, "from": stops(change.before), "to": stops(change.after) })
        }),
    })
}

fn outcome(plan: &Plan) -> Value {
    json!({
        "served": plan.flights().len(),
        "total_fuel_lb": pounds(plan.total_fuel()),
        "lower_bound_lb": plan.lower_bound().map(pounds),
        "status": plan.status().word(),
    })
}

fn difference(difference: &Difference) -> Value {
    let visits =
        |visits: &[(Arc<Site>, usize)]| list(visits, |(site, count)| json!({ "site": site.name, "visits": count }));
    json!({
        "gained": visits(&difference.gained),
        "lost": visits(&difference.lost),
        "shared_fuel_change_lb": difference.shared_fuel.map(pounds),
        "verdict": REPORTER.verdict(difference),
    })
}

fn comparison(comparison: &Comparison) -> Value {
    let names = |sites: &[Arc<Site>]| list(sites, |site| json!(site.name));
    let alternative = |each: &Alternative| {
        let kind = match each.kind {
            AlternativeKind::Today => json!({ "kind": "today" }),
            AlternativeKind::Added => json!({ "kind": "added" }),
            AlternativeKind::Lost => json!({ "kind": "lost" }),
            AlternativeKind::BestSet { most, is_proven } => {
                json!({ "kind": "best_set", "open": most, "proven_best_set": is_proven })
            }
        };
        let head = json!({ "label": label(each), "added": names(&each.added), "removed": names(&each.removed) });
        [kind, outcome(&each.plan), difference(&each.difference)].into_iter().fold(head, joined)
    };
    json!({ "alternatives": list(comparison.alternatives(), alternative) })
}

fn siting(siting: &Siting) -> Value {
    let suggestions = list(&siting.suggestions, |each| {
        let head = json!({ "name": each.site.name, "lat": each.site.position.lat(), "lon": each.site.position.lon() });
        [outcome(&each.plan), difference(&each.difference)].into_iter().fold(head, joined)
    });
    json!({
        "baseline": outcome(&siting.baseline),
        "suggestions": suggestions,

        "cut_short": siting.was_cut_short,
    })
}
