//! JSON for other programs: always pounds and nautical miles, with the unit in the key.

use std::sync::Arc;

use serde_json::{Value, json};

use super::report::{NOTICE, Reporter, label};
use super::{Edition, Made, Subject};
use crate::model::{FlightKind, Haul, Payloads, Site};
use crate::plan::{
    CacheTally, Cause, Checked, Entry, Flight, Leg, Plan, Totals, Unserved, changes,
};
use crate::solve::Method;
use crate::study::{Alternative, AlternativeKind, Comparison, Difference, Expense, Siting};
use crate::units::{Distance, Mass, rounded};
use crate::wording::Voice;

pub(super) const FORMAT: u32 = 1;
/// Reasons are worded in the units of the keys beside them.
const REPORTER: Reporter = Reporter::IN_POUNDS;

const DECIMALS: i32 = 4;

pub(super) fn pounds(mass: Mass) -> f64 {
    rounded(mass.pounds(), DECIMALS)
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
        "notice": edition.caveats() + NOTICE,
        "fingerprint": edition.fingerprint,
        "example_aircraft": scenario.settings.example_aircraft,
    });
    let body = match edition.subject {
        Subject::Plan(_) | Subject::Alternative(..) => plan(edition.subject.plan()),
        Subject::Check(checked) => joined(plan(&checked.hand), check(checked)),
        Subject::Comparison(found) => comparison(found),
        Subject::Siting(found) => siting(found),
    };
    let of_study = if let Subject::Siting(found) = edition.subject {
        REPORTER.siting(found).warnings
    } else {
        vec![]
    };
    to_bytes(&joined(
        joined(head, body),
        json!({ "warnings": ([&edition.warnings[..], &of_study].concat()) }),
    ))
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
    let (totals, (drums_left, empties)) = (plan.totals(), plan.drums_afterwards());
    let mut whole = json!({
        "method": plan.method.map_or("manual", Method::word),
        "one_cache": !plan.scope.has_two_caches(),
        "status": plan.status().word(),
        "visits": plan.scenario.visits(),
        "served": plan.served(),
        "total_fuel_lb": pounds(plan.total_fuel()),
        "research_fuel_lb": pounds(plan.research_fuel()),
        "stocking_fuel_lb": pounds(plan.stocking_fuel()),
        "ferry_fuel_lb": pounds(plan.fuel_of(FlightKind::Ferry)),
        "cargo_fuel_lb": pounds(plan.fuel_of(FlightKind::Cargo)),
        "lower_bound_lb": plan.lower_bound().map(pounds),
        "totals": {
            "research_flights": plan.flights().len(),
            "stocking_flights": plan.stocking_flights().len(),
            "ferry_flights": plan.ferry_flights().len(),
            "cargo_flights": plan.cargo_flights().len(),
            "research_hours": rounded(totals.hours_of(FlightKind::Research), 4),
            "stocking_hours": rounded(totals.hours_of(FlightKind::Stocking), 4),
            "ferry_hours": rounded(totals.hours_of(FlightKind::Ferry), 4),
            "cargo_hours": rounded(totals.hours_of(FlightKind::Cargo), 4),
            "drums_to_load": totals.drums_to_load,
            "drums_left": drums_left,
            "empties": empties,
            "cost": totals.cost().map(|(cost, _)| rounded(*cost, 2)),
            "currency": totals.cost().map(|(_, currency)| currency),
            "flying_days": plan.in_order().filter_map(|flight| flight.day).max(),
        },
        "so_far": plan.scenario.past().map(|past| json!({
            "flights": past.flights,
            "served": past.served(),
            "hours": rounded(past.total_hours(), 4),
            "fuel_lb": pounds(past.total_fuel()),
            "cost": totals.cost().map(|_| rounded(totals.spent.total(), 2)),
        })),
        "changes": plan.revisions().map(|all| list(all, |it| json!({ "id": it.id(), "kind": it.word(), "text": REPORTER.revision(plan, it) }))),
        "fresh_fuel_lb": plan.fresh.map(|(_, fuel)| pounds(fuel)),
        "locks": plan.unlocked.map(|unlocked| json!({
            "cost_lb": pounds(plan.total_fuel() - unlocked.fuel),
            "unlocked_fuel_lb": pounds(unlocked.fuel),
            "unlocked_served": plan.scenario.visits() - unlocked.rank.unserved,
            "text": REPORTER.cost_of_locks(plan),
        })),
        "season": plan.outlook().map(|outlook| json!({
            "flying_days": outlook.flying_days,
            "likely_finish": outlook.likely_finish.to_string(),
            "late_finish": outlook.late_finish.to_string(),
            "chance_by_end": rounded(outlook.chance_by_end, 6),
            "deadlines": list(&outlook.deadlines, |it| json!({ "name": it.name, "date": it.date, "chance": rounded(it.chance, 6) })),
            "likely_cost": outlook.bills.map(|[likely, _]| rounded(likely, 2)),
            "late_cost": outlook.bills.map(|[_, late]| rounded(late, 2)),
        })),
    });
    whole["bill"] = bill(&totals);
    whole["undated"] = json!(plan.yardsticks.dates.map(|[undated, _]| json!({ "served": plan.scenario.visits() - undated.unserved, "total_fuel_lb": pounds(undated.cost.in_fuel()) })));
    whole["least_fuel"] = json!(plan.yardsticks.least_fuel.map(
        |(rank, fuel)| json!({ "cost": rounded(rank.cost.0, 2), "total_fuel_lb": pounds(fuel) })
    ));
    // Moved in, since `json!` would copy them.
    whole["aircraft"] = list(0..plan.scenario.settings.fleet.len(), |index| {
        aircraft(plan, index)
    });
    whole["flights"] = list(plan.flights(), flight);
    whole["stocking"] = list(plan.stocking_flights(), flight);
    whole["ferries"] = list(plan.ferry_flights(), flight);
    whole["cargo"] = list(plan.cargo_flights(), flight);
    whole["camps"] = list(plan.scenario.camps(), |index| camp(plan, index));
    whole["caches"] = list(plan.caches().iter().zip(&plan.ledgers), |(each, ledger)| {
        cache(each, ledger)
    });
    whole["unreachable"] = list(plan.unserved(), |each| unserved(plan, each));
    whole["cautions"] = list(
        &plan.risks().cautions,
        |it| json!({ "kind": it.kind.word(), "site": it.site.name, "flight": it.flight, "text": REPORTER.caution(plan, it) }),
    );
    whole
}

fn bill(totals: &Totals) -> Value {
    let [flying, minimums, fuel, daily_fees, landing_fees] =
        totals.bill.parts().map(|amount| rounded(amount, 2));
    json!(totals.cost().map(|_| json!({ "flying": flying, "minimums": minimums, "fuel": fuel, "daily_fees": daily_fees, "landing_fees": landing_fees })))
}

fn aircraft(plan: &Plan, index: usize) -> Value {
    let (aircraft, totals) = (plan.scenario.aircraft(index), plan.totals_of(Some(index)));
    json!({
        "name": aircraft.name,
        "base": plan.scenario.base_name(&aircraft.base),
        "stays": list(plan.sojourns().iter().filter(|sojourn| sojourn.aircraft == index), |sojourn| json!({
            "base": sojourn.base.name,
            "arrives_on_flight": sojourn.arrival.map(Flight::number),
            "arrives_on_day": sojourn.arrival.and_then(|flight| flight.day),
            "leaves_on_flight": sojourn.departure.map(Flight::number),
            "leaves_on_day": sojourn.departure.and_then(|flight| flight.day),
        })),
        "served": totals.visits,
        "research_flights": totals.flights_of(FlightKind::Research),
        "stocking_flights": totals.flights_of(FlightKind::Stocking),
        "hours": rounded(totals.hours(), 4),
        "fuel_lb": pounds(totals.fuel),
        "bill": bill(&totals),
        "cost": totals.cost().map(|(cost, _)| rounded(*cost, 2)),
        "currency": totals.cost().map(|(_, currency)| currency),
    })
}

fn camp(plan: &Plan, index: usize) -> Value {
    let camp = &plan.scenario.points[index];
    let most = |most: Option<Payloads>| {
        most.map(|most| json!({ "put_in_lb": most.out.pounds().floor(), "pull_out_lb": most.back.pounds().floor() }))
    };
    json!({
        "name": camp.name,
        "served": plan.visits_to(camp) > 0,
        "put_in_lb": pounds(camp.camp[Haul::PutIn]),
        "pull_out_lb": pounds(camp.camp[Haul::PullOut]),
        "heaviest_loads": list(plan.heaviest_loads(camp), |loads| json!({
            "aircraft": plan.scenario.aircraft(loads.aircraft).name,
            "direct": most(loads.direct),
            "with_stops": most(loads.with_stops),
        })),
        "savings": list(plan.camp_advice().savings.iter().filter(|saving| saving.camp == index), |saving| json!({
            "haul": saving.haul.word().replace('-', "_"),
            "less_lb": pounds(saving.less),
            "fuel_lb": pounds(saving.fuel),
            "text": REPORTER.saving(saving),
        })),
    })
}

fn flight(flight: &Flight) -> Value {
    let leg = |leg: &Leg| {
        let (true_course, grid_course) = leg.courses();
        let [load, max_load] = REPORTER.fuel_range(leg.load, leg.max_load, DECIMALS);
        let [takeoff_fuel, max_takeoff_fuel] =
            REPORTER.fuel_range(leg.takeoff_fuel, leg.max_takeoff_fuel, DECIMALS);
        json!({
            "from": leg.from.name,
            "to": leg.to.name,
            "distance_nmi": miles(leg.distance),
            "hours": rounded(leg.hours, 4),
            "true_course_deg": rounded(true_course, 2),
            "grid_course_deg": rounded(grid_course, 2),
            "payload_lb": pounds(leg.payload),
            "load_lb": load,
            "max_load_lb": max_load,
            "takeoff_fuel_lb": takeoff_fuel,
            "max_takeoff_fuel_lb": max_takeoff_fuel,
            "fuel_lb": pounds(leg.burn),
            "landing_fuel_lb": pounds(leg.landing_fuel()),
            "takeoff_weight_lb": pounds(leg.takeoff_weight),
        })
    };
    let [outbound, inbound] = [flight.outbound(), flight.inbound()].map(|stop| {
        (
            stop.map(|(site, _)| &site.name),
            stop.map_or(0.0, |(_, draw)| pounds(draw)),
        )
    });
    let own = match &flight.delivery() {
        Some((cache, drums)) => json!({ "cache": cache.name, "drums": drums }),
        None if flight.kind() == FlightKind::Ferry => json!({}),
        None if flight.kind() == FlightKind::Cargo => {
            let [put_in, pull_out] =
                Haul::BOTH.map(|haul| pounds(flight.load(haul).unwrap_or_default()));
            json!({ "camp": flight.point().name, "put_in_lb": put_in, "pull_out_lb": pull_out })
        }
        None => {
            json!({
                "site": flight.point().name,
                "outbound": outbound.0,
                "inbound": inbound.0,
                "outbound_draw_lb": outbound.1,
                "inbound_draw_lb": inbound.1,
                "points": list(flight.points(), |point| json!(point.name)),
            })
        }
    };
    let mut whole = joined(
        own,
        json!({
            "number": flight.number,
            "id": flight.id,
            "date": flight.date,
            "aircraft": flight.aircraft_name(),
            "day": flight.day,
            "locked": flight.is_locked(),
            "fuel_lb": pounds(flight.fuel()),
            "distance_nmi": miles(flight.distance()),
            "duty_hours": rounded(flight.duty_hours, 4),
            "strongest_headwind_kt": flight.faults.is_empty().then(|| flight.strongest_headwind(|most| REPORTER.as_shown(most))),
        }),
    );
    whole["legs"] = list(&flight.legs, leg);
    whole
}

fn cache(cache: &CacheTally, ledger: &[Entry]) -> Value {
    let entry = |entry: &Entry| {
        json!({
            "flight": entry.own_flight(),
            "date": entry.date,
            "drums_in": entry.movement.brought.count,
            "drums_sent_on": entry.movement.sent_on.count,
            "fuel_out_lb": pounds(entry.movement.drawn),
            "drums_opened": entry.drums_opened,
            "left_lb": pounds(entry.left),
        })
    };
    json!({
        "name": cache.site.name,
        "role": cache.site.role.word(),
        "draw_lb": pounds(cache.draw),
        "drums_needed": cache.drums_needed,
        "drums_on_hand": cache.site.stock_drums,
        "drums_due": cache.drums_due,
        "open_drum_lb": pounds(cache.site.open_drum),
        "drums_to_fly": cache.drums_to_fly,
        "drums_per_flight": cache.drums_per_flight,
        "stocking_flights": cache.stocking_flights,
        "stocking_fuel_lb": pounds(cache.stocking_fuel),
        "drums_sent_on": cache.drums_sent_on,
        "drums_left": cache.drums_left,
        "empties": cache.empties,
        "ledger": list(ledger, entry),
    })
}

fn unserved(plan: &Plan, unserved: &Unserved) -> Value {
    let cause = match &unserved.cause {
        Cause::Blocked(found) => {
            let workable = found.workable.filter(|_| found.fuel.is_some());
            let in_range = if found.drums.is_empty() {
                "hours"
            } else {
                "stock"
            };
            json!({
                "cause": if found.is_out_of_range() { "range" } else { in_range },
                "aircraft": plan.scenario.aircraft(found.aircraft).name,
                "workable_payload_lb": workable.map(|most| most.out.pounds()),
                "workable_return_payload_lb": workable.map(|most| most.back.pounds()),
                "drums_lacking": list(&found.drums, |(site, drums)| json!({ "cache": site.name, "drums": drums })),
                "surface_lacking": found.cannot_land.then(|| unserved.point.surface()),
                "flight_hours_needed": found.flight_hours,
                "duty_hours_needed": found.duty_hours,
                "stay_at": found.stay_at.as_ref().map(|base| &base.name),
                "hours_lacking": list(&found.season_hours, |&(index, hours)| json!({
                    "aircraft": plan.scenario.aircraft(index).name,
                    "hours": hours,
                })),
            })
        }
        Cause::Dates(_) | Cause::Waits => json!({ "cause": "dates" }),
        Cause::NoAircraft => json!({ "cause": "no_aircraft" }),
        Cause::NotPlanned => json!({ "cause": "not_planned" }),
        Cause::OutOfTime => json!({ "cause": "not_planned", "out_of_time": true }),
        Cause::NeedsTwoCaches => json!({ "cause": "needs_two_caches" }),
    };
    joined(
        json!({
            "site": unserved.point.name,
            "reason": REPORTER.reason(&plan.scenario, unserved),
            "visits": unserved.visits,
        }),
        cause,
    )
}

fn check(Checked { hand, optimum }: &Checked) -> Value {
    let stops = |flight: Option<&Flight>| {
        flight.map(|it| {
            json!({
                "outbound": it.stop_names()[0],
                "inbound": it.stop_names()[1],
                "aircraft": it.aircraft_name(),
                "calls": list(it.calls(), |site| json!(site.name)),
            })
        })
    };
    json!({
        "faults": list(hand.faults(), |fault| json!({ "site": fault.site.name, "reason": REPORTER.fault(&fault) })),
        "optimal_fuel_lb": pounds(optimum.total_fuel()),
        "optimal_served": optimum.served(),
        "optimal_status": optimum.status().word(),
        "changes": list(changes(hand, optimum), |change| {
            json!({ "site": change.point.name, "from": stops(change.before), "to": stops(change.after) })
        }),
    })
}

fn outcome(plan: &Plan) -> Value {
    let expense = Expense::of(plan);
    json!({
        "drums": expense.drums,
        "flying_days": expense.days,
        "cost": expense.cost.map(|cost| rounded(cost, 2)),
        "served": plan.served(),
        "total_fuel_lb": pounds(plan.total_fuel()),
        "lower_bound_lb": plan.lower_bound().map(pounds),
        "status": plan.status().word(),
    })
}

fn difference(difference: &Difference) -> Value {
    let Difference { before, after, .. } = difference;
    let change = |before: u64, after: u64| after as i64 - before as i64;
    let visits = |visits: &[(Arc<Site>, usize)]| {
        list(
            visits,
            |(site, count)| json!({ "site": site.name, "visits": count }),
        )
    };
    json!({
        "gained": visits(&difference.gained),
        "lost": visits(&difference.lost),
        "fuel_change_lb": pounds(difference.fuel()),
        "cost_change": difference.cost().map(|cost| rounded(cost, 2)),
        "drums_change": change(before.drums, after.drums),
        "days_change": before.days.zip(after.days).map(|(before, after)| change(before, after)),
        "fuel_per_visit_gained_lb": difference.fuel_per_visit_gained().map(pounds),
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
            AlternativeKind::Grounded => json!({ "kind": "without_aircraft" }),
            AlternativeKind::WithoutBase { aircraft, .. } => {
                json!({ "kind": "without_base", "aircraft": each.plan.scenario.aircraft(aircraft).name, "base": each.base })
            }
            AlternativeKind::Backwards { aircraft } => {
                json!({ "kind": "backwards", "aircraft": each.plan.scenario.aircraft(aircraft).name })
            }
            AlternativeKind::BestSet { most, is_proven } => {
                json!({ "kind": "best_set", "open": most, "proven_best_set": is_proven })
            }
        };
        let head = json!({
            "label": label(each, Voice::Files),
            "added": names(&each.added),
            "removed": names(&each.removed),
            "grounded": each.grounded,
        });
        [kind, outcome(&each.plan), difference(&each.difference)]
            .into_iter()
            .fold(head, joined)
    };
    json!({ "alternatives": list(comparison.alternatives(), alternative), "not_reached": comparison.not_reached })
}

fn siting(siting: &Siting) -> Value {
    let suggestions = list(&siting.suggestions, |each| {
        let head = json!({ "name": each.site.name, "lat": each.site.position.lat(), "lon": each.site.position.lon() });
        [outcome(&each.plan), difference(&each.difference)]
            .into_iter()
            .fold(head, joined)
    });
    json!({
        "baseline": outcome(&siting.baseline),
        "suggestions": suggestions,
        "cut_short": siting.was_cut_short,
    })
}
