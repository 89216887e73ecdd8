//! The samples, against answers from the paper and from HiGHS on PROJ's geodesics.

use crate::desk::*;

const METHODS: [&str; 4] = ["optimal", "exhaustive", "research-only", "independent"];

/// Flags, visits served, and pounds by each of `METHODS`.
pub const ROSS_TABLE: [(&[&str], usize, [f64; 4]); 7] = [
    (&[], 23, [64_082.0, 64_177.7, 64_177.7, 64_604.8]),
    (
        &["--with", "Darwin Glacier"],
        23,
        [58_876.1, 59_596.3, 59_596.3, 61_087.3],
    ),
    (
        &["--with", "Gateway"],
        24,
        [73_995.1, 79_647.8, 80_777.0, 80_074.9],
    ),
    (
        &["--with-candidates"],
        24,
        [68_789.3, 75_066.3, 76_195.6, 76_557.3],
    ),
    (&["--without", "South 200"], 20, [39_608.6; 4]),
    (&["--without", "Ross Ice Shelf"], 23, [68_858.5; 4]),
    (
        &["--without", "Cape Reynolds"],
        22,
        [58_988.2, 59_084.0, 59_084.0, 59_511.1],
    ),
];

#[test]
fn the_papers_totals() {
    for (method, pounds) in METHODS
        .into_iter()
        .zip([22_955.0, 22_955.0, 24_681.0, 22_955.0])
    {
        assert_pounds(
            &Desk::new().json(&["plan", PAPER, "--method", method])["total_fuel_lb"],
            pounds,
        );
    }
}

#[test]
fn the_papers_routes_and_stocking_trips() {
    let desk = Desk::new();
    let routes = [
        ("r1,,", 1672.0, 0.0),
        ("r2,c1,c1", 4663.0, 2213.0),
        ("r3,c2,", 2807.0, 357.0),
        ("r3,c3,", 2850.0, 400.0),
        ("r4,c1,", 3462.0, 1012.0),
        ("r4,c2,", 3245.0, 795.0),
        ("r4,c3,", 2844.0, 394.0),
    ];
    for (row, fuel, draw) in routes {
        desk.write("flights.csv", format!("site,outbound,inbound\n{row}\n"));
        let plan = desk.json(&["check", PAPER, "flights.csv"]);
        let flight = &plan["flights"][0];
        assert_pounds(&flight["fuel_lb"], fuel);
        assert_pounds(
            &(number(&flight["outbound_draw_lb"]) + number(&flight["inbound_draw_lb"])).into(),
            draw,
        );
        for (cache, (trip, drums)) in
            list(&plan["caches"])
                .iter()
                .zip([(2314.0, 2), (1769.0, 3), (1670.0, 4)])
        {
            assert_eq!(cache["drums_per_flight"], drums);
            let flights = number(&cache["stocking_flights"]);
            assert!((number(&cache["stocking_fuel_lb"]) - trip * flights).abs() <= flights);
        }
    }
}

#[test]
fn the_ross_table() {
    for (flags, served, totals) in ROSS_TABLE {
        for (method, pounds) in METHODS.into_iter().zip(totals) {
            let plan = Desk::new().json(&[&["plan", ROSS, "--method", method], flags].concat());
            assert_eq!(list(&plan["flights"]).len(), served, "{flags:?} {method}");
            assert_pounds(&plan["total_fuel_lb"], pounds);
            assert_eq!(plan["status"] == "optimal", METHODS[..2].contains(&method));
        }
    }
}

#[test]
fn the_ross_season_with_every_extension() {
    for (flags, pounds) in [(&[][..], 100_299.6), (&["--with-candidates"], 88_014.1)] {
        let plan = Desk::new().json(&[&["plan", ROSS_SEASON], flags].concat());
        assert_eq!(
            (list(&plan["flights"]).len(), &plan["status"]),
            (28, &"optimal".into())
        );
        assert_pounds(&plan["total_fuel_lb"], pounds);
    }
    assert_says(
        &Desk::new().ok(&["plan", ROSS_SEASON]),
        &["28 of 31", "Stock, not range", "drums at Shackleton Camp"],
    );
}

#[test]
fn the_main_job_prints_the_plan_and_names_its_map() {
    let desk = Desk::new();
    let printed = desk.ok(&["plan", ROSS]);
    assert_says(
        &printed,
        &[
            "64,082 lb",
            "Proven least",
            "Mount Howe",
            "short",
            "Wrote scenario-plan.kmz",
        ],
    );
    assert_eq!(desk.files(), ["scenario-plan.kmz"]);
    assert_says(
        &desk.ok(&["plan", ROSS, "--units", "metric"]),
        &["29,067 kg", " km "],
    );
}

#[test]
fn the_payload_named_for_a_point_out_of_reach_is_the_most_that_works() {
    let desk = Desk::holding(ROSS);
    desk.edit("sites.csv", "156.25,1700", "156.25,3100");
    let left_out = |desk: &Desk| {
        list(&desk.json(&["plan", "scenario.toml"])["unreachable"])
            .iter()
            .find(|it| it["site"] == "Iggy Ridge")
            .cloned()
    };
    let most = number(&left_out(&desk).unwrap()["workable_payload_lb"]).floor();
    desk.edit("sites.csv", ",3100", &format!(",{most}"));
    assert!(left_out(&desk).is_none());
    desk.edit(
        "sites.csv",
        &format!(",{most}"),
        &format!(",{}", most + 2.0),
    );
    assert!(left_out(&desk).is_some());
}

#[test]
fn init_writes_a_pair_that_runs_and_never_overwrites_it() {
    let desk = Desk::new();
    desk.ok(&["init"]);
    assert_eq!(desk.json(&["plan", "scenario.toml"])["status"], "optimal");
    assert_says(&desk.refusal(&["init"]), &["scenario.toml"]);
}
