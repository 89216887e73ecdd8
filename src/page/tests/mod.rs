//! The page's core, driven as a host drives it, but on one thread.

mod editing;
mod promises;

use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use ts_rs::TS;

use super::reply::*;
use super::{Page, Reply, Request, Upload};
use crate::export::page::*;
use crate::export::{Card, Column, Fact, Table, Templates};
use crate::{Options, Scenario, solve};

struct Planner(Mutex<Page>);

impl Planner {
    fn new() -> Self {
        Self(Mutex::new(
            Page::new(Templates::load(None).unwrap(), None).unwrap(),
        ))
    }

    fn of_ross() -> Self {
        let planner = Self::new();
        planner.act(json!({ "do": "sample", "sample": "Ross Ice Shelf" }));
        planner
    }

    fn ask(&self, request: Request) -> Reply {
        match self.0.lock().unwrap().answer(request) {
            Reply::Later(make) => make(),
            reply => reply,
        }
    }

    fn work(&self) {
        let next = || self.0.lock().unwrap().next_job();
        while let Some(job) = next() {
            job.run(
                &|update| self.0.lock().unwrap().update(update),
                Arc::new(|| false),
            );
        }
    }

    fn faults(&self, request: Request) -> Vec<Fault> {
        let Reply::Outcome(outcome) = self.ask(request) else {
            panic!("no outcome")
        };
        outcome.faults
    }

    fn act(&self, action: Value) {
        let faults = self.faults(request(action));
        assert!(faults.is_empty(), "{faults:?}");
        self.work();
    }

    fn upload(&self, name: &str, bytes: Vec<u8>) {
        let faults = self.faults(Request::Upload(Upload::new(name, "", bytes)));
        assert!(faults.is_empty(), "{faults:?}");
        self.work();
    }

    fn tick(&self, ids: &[u64]) {
        let plan = self.part("plan");
        let flights = plan["flights"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|flight| ids.contains(&flight["id"].as_u64().unwrap()));
        self.act(json!({ "do": "flown", "flights": Vec::from_iter(flights.map(|flight| &flight["key"])) }));
    }

    fn take(&self, name: &str) {
        self.upload(
            name,
            std::fs::read(format!("tests/data/log/{name}")).unwrap(),
        );
        self.act(json!({ "do": "take_file", "kept": [] }));
    }

    /// The flights that are logged, and the drums at a cache.
    fn record(&self, cache: &str) -> [u64; 2] {
        let plan: Value = serde_json::from_slice(&self.download("plan.json")).unwrap();
        let cache = plan["caches"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["name"] == cache)
            .unwrap();
        [&plan["so_far"]["flights"], &cache["drums_on_hand"]].map(|count| count.as_u64().unwrap())
    }

    fn state(&self, after: Option<u64>) -> Value {
        let Reply::State(state) = self.ask(Request::State { after }) else {
            panic!("no state")
        };
        serde_json::to_value(state).unwrap()
    }

    fn part(&self, name: &str) -> Value {
        self.state(None)["parts"][name].take()
    }

    fn fuel(&self) -> f64 {
        self.part("plan")["total_fuel_lb"].as_f64().unwrap()
    }

    fn download(&self, name: &str) -> Vec<u8> {
        let Reply::File(bytes) = self.ask(download(name)) else {
            panic!("no {name}")
        };
        bytes
    }
}

fn request(action: Value) -> Request {
    Request::Act(serde_json::from_value(action).unwrap())
}

fn download(name: &str) -> Request {
    Request::parse("download", &format!("format={name}"), Vec::new()).unwrap()
}

fn open_darwin() -> Value {
    json!({ "do": "switch", "site": "Darwin Glacier", "on": true })
}

#[test]
fn an_edit_gets_the_librarys_plan_and_undo_takes_it_back() {
    let ross = Scenario::load("samples/ross/scenario.toml").unwrap();
    let fuel = |scenario: &Scenario| {
        solve(scenario, &Options::default())
            .unwrap()
            .total_fuel()
            .pounds()
    };
    let planner = Planner::of_ross();
    planner.act(open_darwin());
    assert!((planner.fuel() - fuel(&ross.with("Darwin Glacier").unwrap())).abs() < 0.1);
    planner.act(json!({ "do": "undo" }));
    assert!((planner.fuel() - fuel(&ross)).abs() < 0.1);
}

#[test]
fn a_refused_figure_names_its_field_and_changes_nothing() {
    let planner = Planner::of_ross();
    let before = planner.state(None)["version"].clone();
    let faults = planner.faults(request(
        json!({ "do": "aircraft", "aircraft": "Twin Otter on skis", "values": { "cruise_speed": "fast" } }),
    ));
    assert_eq!(faults[0].field.as_deref(), Some("cruise_speed"));
    assert_eq!(planner.state(None)["version"], before);
}

#[test]
fn a_search_that_an_edit_overtakes_shows_nothing() {
    let planner = Planner::of_ross();
    let shown = planner.fuel();
    planner.faults(request(open_darwin()));
    let overtaken = planner.0.lock().unwrap().next_job().unwrap();
    assert!(!planner.0.lock().unwrap().is_ready_for(&download("map.kmz")));
    planner.faults(request(json!({ "do": "undo" })));
    overtaken.run(
        &|update| planner.0.lock().unwrap().update(update),
        Arc::new(|| false),
    );
    assert_eq!(planner.fuel(), shown);
    assert_eq!(planner.state(None)["is_searching"], true);
}

#[test]
fn only_the_parts_that_changed_are_sent() {
    let planner = Planner::of_ross();
    let revision = planner.state(None)["revision"].as_u64();
    assert_eq!(planner.state(revision)["parts"], json!({}));
    planner.act(json!({ "do": "compare" }));
    let parts = planner.state(revision)["parts"].take();
    assert!(parts["comparison"].is_object() && parts.get("plan").is_none());
}

#[test]
fn a_saved_season_opens_with_its_plan_and_its_kept_plans() {
    let planner = Planner::of_ross();
    planner.act(json!({ "do": "keep", "name": "Today" }));
    planner.act(open_darwin());
    let other = Planner::new();
    other.upload("season.zip", planner.download("season.zip"));
    assert_eq!(other.fuel(), planner.fuel());
    assert_eq!(other.part("kept")[0]["card"]["title"], "Today");
}

#[test]
fn the_saved_season_of_0_3_0_opens_whole() {
    let planner = Planner::new();
    planner.upload(
        "season.zip",
        std::fs::read("tests/data/release-0.3.0/season.zip").unwrap(),
    );
    let season = planner.part("season");
    let count = |items: &Value| items.as_array().unwrap().len();
    assert_eq!(
        [
            count(&season["log"]),
            count(&season["locks"]),
            count(&season["areas"])
        ],
        [3, 1, 1]
    );
    assert_eq!(planner.part("kept")[0]["card"]["title"], "As first planned");
}

fn with_four_flights_logged() -> Planner {
    let planner = Planner::new();
    planner.act(json!({ "do": "sample", "sample": "Ross, day by day" }));
    planner.tick(&[1, 2]);
    planner.tick(&[3, 4]);
    planner
}

#[test]
fn a_workbook_adds_nothing_twice_and_undoes_no_correction() {
    let planner = with_four_flights_logged();
    planner.take("four_ticks.xlsx");
    assert_eq!(planner.record("Ross Ice Shelf"), [4, 5]);

    let log = planner.part("season")["log"].take();
    planner.act(json!({ "do": "entry", "key": log[3]["key"], "values": { "Drums": "2" } }));
    planner.act(json!({ "do": "remove_entry", "key": log[0]["key"] }));
    planner.act(json!({ "do": "entry", "key": "new", "values": { "Calls": "South 200", "Counted drums": "1" } }));
    planner.take("four_ticks.xlsx");
    assert_eq!(
        [
            planner.record("Ross Ice Shelf"),
            planner.record("South 200")
        ],
        [[3, 2], [3, 1]]
    );

    let other = Planner::new();
    other.upload("season.zip", planner.download("season.zip"));
    assert_eq!(
        other.part("plan")["flights"],
        planner.part("plan")["flights"]
    );
}

#[test]
fn a_locked_flight_that_turned_back_is_done_with() {
    let planner = Planner::new();
    planner.act(json!({ "do": "sample", "sample": "Ross, day by day" }));
    planner.act(json!({ "do": "lock", "flight": planner.part("plan")["flights"][2]["key"] }));
    assert_eq!(planner.part("plan")["flights"][2]["is_locked"], true);
    planner.take("turned_back.xlsx");
    assert_eq!(
        (
            planner.record("South 200"),
            &planner.part("season")["locks"]
        ),
        ([4, 3], &json!([]))
    );
}

#[test]
fn a_count_with_no_number_is_refused() {
    let entry = json!({ "do": "entry", "key": "new", "values": { "Calls": "South 200", "Counted drums": "" } });
    assert_eq!(with_four_flights_logged().faults(request(entry)).len(), 1);
}

/// `UPDATE=1 cargo test` writes the file again.
#[test]
fn the_pages_types_are_those_of_the_replies() {
    let config = ts_rs::Config::new().with_large_int("number");
    macro_rules! declared {
        ($($reply:ty),*) => { [$(<$reply>::decl(&config)),*] };
    }
    let declarations = declared!(
        StateView,
        Parts,
        Progress,
        Menus,
        DeliveryView,
        MergeView,
        Timeline,
        Step,
        Row,
        RowKind,
        Spell,
        SpellKind,
        Mark,
        MarkKind,
        Outcome,
        Fault,
        ZoomedMap,
        Measurement,
        SeasonView,
        Forms,
        Field,
        AircraftView,
        EntryView,
        AreaView,
        Outline,
        ImportView,
        BadRow,
        ListedSite,
        Choices,
        Incoming,
        Correction,
        PlanView,
        FlightView,
        LegendKey,
        Suggestion,
        BestSite,
        Preview,
        KeptView,
        Card,
        Fact,
        Table,
        Column
    );
    let mut text = "// Generated from the page's replies by `UPDATE=1 cargo test`.\nexport type Values = Record<string, string>;\n".to_owned();
    for declaration in declarations {
        // The scripts have no other plan or season to tell these from.
        text += &format!(
            "export {}\n",
            declaration.replace("View", "").replace(" \n", "\n")
        );
    }
    let path = "templates/page/types.d.ts";
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert_eq!(
        std::fs::read_to_string(path).unwrap().replace('\r', ""),
        text
    );
}
