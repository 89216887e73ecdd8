//! A figure that is promised is the figure that is got.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;

fn pounds_in(text: &Value) -> f64 {
    text.as_str()
        .unwrap()
        .split(" lb")
        .next()
        .unwrap()
        .rsplit(' ')
        .next()
        .unwrap()
        .replace(',', "")
        .parse()
        .unwrap()
}

fn with_locks() -> Planner {
    let planner = Planner::of_ross();
    for point in ["Iggy Ridge", "Lonewolf Nunatak"] {
        let flights = planner.part("plan")["flights"].take();
        let flight = flights
            .as_array()
            .unwrap()
            .iter()
            .find(|flight| flight["calls"].as_str().unwrap().contains(point))
            .unwrap();
        planner.act(json!({ "do": "lock", "flight": flight["key"] }));
    }
    planner
}

#[test]
fn a_comparison_keeps_the_locks_and_an_alternative_can_be_kept() {
    let planner = with_locks();
    planner.act(json!({ "do": "compare" }));
    let rows = planner.part("comparison")["tables"][0]["rows"].take();
    let promised = |label: &str| {
        pounds_in(
            &rows
                .as_array()
                .unwrap()
                .iter()
                .find(|row| row[1] == label)
                .unwrap()[3],
        )
    };
    assert_eq!(promised("Today's caches"), planner.fuel().round());
    planner.act(json!({ "do": "preview", "alternative": "With Darwin Glacier" }));
    planner.act(json!({ "do": "keep", "name": "Darwin" }));
    for action in ["discard", "discard"] {
        planner.act(json!({ "do": action, "kept": "Darwin" }));
    }
    planner.act(json!({ "do": "undo" }));
    planner.act(json!({ "do": "restore", "kept": "Darwin" }));
    assert_eq!(promised("With Darwin Glacier"), planner.fuel().round());
}

#[test]
fn the_fuel_on_shared_visits_is_that_of_fresh_plans_of_just_those_visits() {
    let planner = Planner::of_ross();
    planner.act(json!({ "do": "keep", "name": "A" }));
    let missed = |planner: &Planner| {
        let plan: Value = serde_json::from_slice(&planner.download("plan.json")).unwrap();
        Vec::from_iter(
            plan["unreachable"]
                .as_array()
                .unwrap()
                .iter()
                .map(|point| point["site"].clone()),
        )
    };
    let change = [
        open_darwin(),
        json!({ "do": "switch", "site": "Cape Reynolds", "on": false }),
    ];
    for action in change.clone() {
        planner.act(action);
    }
    planner.act(json!({ "do": "keep", "name": "B" }));
    let said = planner.part("kept")[1]["card"]["subtitle"].take();

    let (fresh, unshared) = (
        Planner::of_ross(),
        [missed(&Planner::of_ross()), missed(&planner)].concat(),
    );
    for site in unshared {
        fresh.act(json!({ "do": "delete_site", "site": site }));
    }
    let before = fresh.fuel();
    for action in change {
        fresh.act(action);
    }
    let on_shared = json!(said.as_str().unwrap().split("both serve").nth(1).unwrap());
    assert!(
        on_shared.to_string().contains("less")
            && (pounds_in(&on_shared) - (before - fresh.fuel())).abs() < 1.5,
        "{said}"
    );
}

#[test]
fn a_search_that_is_called_away_is_made_again_and_gives_the_same_plan() {
    let [whole, broken] = [Planner::new(), Planner::new()];
    let sample = json!({ "do": "sample", "sample": "Ross, day by day" });
    whole.act(sample.clone());
    broken.faults(request(sample));
    for patience in [0, 40] {
        let (job, asked) = (
            broken.0.lock().unwrap().next_job().unwrap(),
            AtomicUsize::new(0),
        );
        job.run(
            &|update| broken.0.lock().unwrap().update(update),
            Arc::new(move || asked.fetch_add(1, Ordering::Relaxed) >= patience),
        );
        assert_eq!(broken.state(None)["is_searching"], true);
    }
    broken.work();
    assert_eq!(
        broken.part("plan")["fingerprint"],
        whole.part("plan")["fingerprint"]
    );
}
