//! Camps that are put in and pulled out.

use serde_json::Value;

use crate::desk::*;
use crate::replay::assert_can_be_flown;

/// The example Twin Otter, a camp 120 nmi out, and a point.
fn roadend(headings: &str, cells: &str) -> Desk {
    let desk = Desk::new();
    desk.write("sites.csv", format!("name,role,lat,lon,{headings}\nHome,home,-77.8,167\nRoadend,,-79.8,167,{cells}\nMast,,-78.5,170"));
    desk
}

fn loads(plan: &Value, key: &str) -> Vec<f64> {
    list(&plan["cargo"])
        .iter()
        .map(|flight| number(&flight[key]))
        .filter(|&load| load > 0.0)
        .collect()
}

#[test]
fn the_ross_camps_are_served_and_can_be_flown() {
    let desk = Desk::holding(&sample("ross-camps"));
    let plan = desk.json(&[
        "plan",
        "scenario.toml",
        "--time-limit",
        "100",
        "-o",
        "map.kml",
    ]);
    assert_eq!(
        (&plan["served"], &plan["status"]),
        (&13.into(), &"optimal".into())
    );
    assert!(number(&plan["total_fuel_lb"]) <= 66_675.0);
    assert_can_be_flown(&desk, &plan);
    assert_says(
        &desk.text("map.kml"),
        &["Roadend: 5 flights", "The most on one flight"],
    );
}

#[test]
fn the_loads_are_even_and_add_up_under_any_usual_header() {
    for (headings, cells) in [
        ("put_in_lb,pull_out_lb", "8401,3000"),
        ("Put-in (kg),Pull out lb", "3810.6295,3000"),
        ("Put-in,Pullout", "8401 lb,3000 lb"),
    ] {
        let plan = roadend(headings, cells).json(&["plan", "sites.csv"]);
        assert_eq!(
            loads(&plan, "put_in_lb")
                .iter()
                .map(|load| load.round())
                .collect::<Vec<_>>(),
            [2101.0, 2100.0, 2100.0, 2100.0]
        );
        assert_eq!(
            (loads(&plan, "pull_out_lb"), &plan["served"]),
            (vec![3000.0], &2.into())
        );
    }
}

#[test]
fn a_camp_that_is_part_flown_keeps_the_rest_of_its_load() {
    let desk = roadend("put_in_lb,pull_out_lb", "6000,3000");
    desk.write(
        "flown.csv",
        "calls,put_in_lb,pull_out_lb\nRoadend,2500,\nRoadend,1500,400",
    );
    let rest = desk.json(&[
        "plan",
        "sites.csv",
        "--flown",
        "flown.csv",
        "-o",
        "rest.xlsx",
    ]);
    assert_eq!(
        (loads(&rest, "put_in_lb"), loads(&rest, "pull_out_lb")),
        (vec![2000.0], vec![2600.0])
    );
    assert_eq!(
        desk.json(&["plan", "sites.csv", "--flown", "rest.xlsx"])["cargo"],
        rest["cargo"]
    );
}

#[test]
fn a_locked_cargo_flight_keeps_its_load() {
    let desk = roadend("put_in_lb,pull_out_lb", "4000,3000");
    desk.write("promised.csv", "calls,put_in_lb\nRoadend,1500");
    let mut put_ins = loads(
        &desk.json(&["plan", "sites.csv", "--lock", "promised.csv"]),
        "put_in_lb",
    );
    put_ins.sort_by(f64::total_cmp);
    assert_eq!(put_ins, [1500.0, 2500.0]);
}

#[test]
fn check_reads_cargo_flights_and_finds_their_faults() {
    let desk = roadend("put_in_lb,pull_out_lb", "4000,3000");
    let cases = [
        ("Roadend,2000,\nRoadend,2000,\nRoadend,,3000", 0, "1 of 2"),
        (
            "Roadend,2000,\nRoadend,,3000",
            0,
            "does not fly all of its load",
        ),
        (
            "Roadend,2000,\nRoadend,,3000\nRoadend,2000,",
            1,
            "before flight 3",
        ),
        ("Roadend,4000,\nRoadend,,3000", 1, "fuel short"),
        ("Roadend,,", 2, "has no load"),
        ("Mast > Roadend,2000,", 2, "no other point"),
        ("Mast,2000,", 2, "calls at no camp"),
    ];
    for (rows, code, words) in cases {
        desk.write("hand.csv", format!("calls,put_in_lb,pull_out_lb\n{rows}"));
        let run = desk.run(&["check", "sites.csv", "hand.csv"]);
        assert_eq!(run.code, Some(code), "{rows}");
        assert_says(&(run.out + &run.err), &[words]);
    }
}

#[test]
fn a_camp_with_other_figures_or_no_unit_is_refused_with_the_fix() {
    let cases = [
        ("payload_lb", "8400", "put_in_lb or pull_out_lb"),
        ("put_in_lb,visits", "8400,2", "clear its visits"),
        ("put_in_lb,payload_lb", "8400,900", "clear its payload"),
        ("Put-in", "8400", "put lb or kg in its header"),
        ("pull_out_lb", "500001", "past the limit"),
    ];
    for (headings, cells, words) in cases {
        assert_says(
            &roadend(headings, cells).refusal(&["plan", "sites.csv"]),
            &["line 3", words],
        );
    }
    assert_eq!(
        roadend("Put-in", "2026-11-20").json(&["plan", "sites.csv"])["served"],
        2
    );
}

#[test]
fn the_heaviest_camp_is_planned() {
    let plan = roadend("put_in_lb,pull_out_lb", "500000,500000").json(&["plan", "sites.csv"]);
    assert_eq!(
        (
            loads(&plan, "put_in_lb").iter().sum::<f64>(),
            &plan["status"]
        ),
        (500_000.0, &"optimal".into())
    );
}
