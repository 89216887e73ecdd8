//! Forms, merges, files and deliveries: nothing that was entered is dropped or misapplied.

use std::collections::BTreeMap;

use super::*;

impl Planner {
    /// The keys that were refused.
    fn refused(&self, action: Value) -> Vec<String> {
        self.faults(request(action))
            .into_iter()
            .map(|fault| fault.field.unwrap_or(fault.text))
            .collect()
    }

    fn merge(&self, rows: &str) -> Value {
        assert!(
            self.faults(Request::Upload(Upload::new("rows", "merge", rows.into())))
                .is_empty()
        );
        let preview = self.part("import")["merge"].take();
        assert_eq!(
            self.refused(json!({ "do": "begin", "file": "rows" })),
            [""; 0]
        );
        preview
    }

    fn site(&self, name: &str) -> Value {
        self.part("season")["sites"]
            .as_array()
            .unwrap()
            .iter()
            .find(|site| site["name"] == name)
            .cloned()
            .unwrap_or_default()
    }
}

fn otter(values: Value) -> Value {
    json!({ "do": "aircraft", "aircraft": "Twin Otter on skis", "values": values })
}

#[test]
fn each_field_is_judged_by_itself_and_figures_that_belong_together_are_taken_together() {
    let planner = Planner::of_ross();
    let refused = planner.refused(otter(json!({ "fuel_capacity": "1600 L", "base_weight": "13000", "max_weight": "17000", "max_duty_time": "10:30", "burn": "x" })));
    assert_eq!(refused, ["burn", "fuel_capacity"]);
    let values = planner.part("season")["fleet"][0]["values"].take();
    assert_eq!(
        [
            &values["base_weight"],
            &values["max_weight"],
            &values["max_duty_time"]
        ],
        ["13000", "17000", "10.5"]
    );
    let dates = |values| json!({ "do": "settings", "values": values });
    assert_eq!(
        planner.refused(dates(json!({ "start": "2026-11-20", "payload": "1300" }))),
        ["start"]
    );
    assert_eq!(planner.refused(dates(json!({ "start": "2026-11-20", "end": "2027-01-20", "flying_days": "50", "headwind": "?" }))), ["headwind"]);
    assert_eq!(planner.part("season")["today"], "2026-11-20");
}

#[test]
fn a_number_typed_over_a_time_is_a_time() {
    let planner = Planner::of_ross();
    for (typed, shown) in [("500", "500 lb"), ("45 min", "45 min"), ("60", "60 min")] {
        planner.act(otter(json!({ "reserve": typed })));
        assert_eq!(
            planner.part("season")["fleet"][0]["values"]["reserve"],
            shown
        );
    }
}

#[test]
fn a_merge_shows_its_changes_and_applies_a_default_with_or_without_a_position() {
    let planner = Planner::of_ross();
    planner.merge("name\tstock_drums\nSouth 200\t9\n");
    assert_eq!(planner.site("South 200")["stock_drums"], "9");
    let preview =
        planner.merge("name,lat,lon,stock_drums\nsouth 200,-81.999,178.421,0\nNew,-80,170,\n");
    assert_eq!(
        preview["changes"],
        json!([["South 200", "Drums on hand", "9", "0"]])
    );
    assert!(
        planner.site("South 200")["stock_drums"].is_null()
            && planner.site("New")["role"] == "research"
    );
}

#[test]
fn two_lists_that_are_dropped_together_are_both_read() {
    let planner = Planner::new();
    planner.upload("a.csv", b"name,role,lat,lon\nBase,home,-78,167\n".into());
    planner.upload("b.csv", b"name,lat,lon\nAlder,-79,166\n".into());
    for file in ["a.csv", "a.csv", "b.csv"] {
        planner.act(json!({ "do": "begin", "file": file }));
    }
    assert_eq!(planner.part("season")["sites"].as_array().unwrap().len(), 2);
}

#[test]
fn a_list_with_dates_asks_for_the_seasons() {
    let planner = Planner::new();
    planner.upload(
        "a.csv",
        b"name,role,lat,lon,open_from\nBase,home,-78,167,\nAlder,research,-79,166,10 Dec 2026\n"
            .into(),
    );
    assert_eq!(
        planner.part("import")["date_fields"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
    planner.act(json!({ "do": "read", "choices": { "dates": { "start": "2026-12-01", "end": "2026-12-31", "flying_days": "100" } } }));
    planner.act(json!({ "do": "begin", "file": "a.csv" }));
    assert_eq!(planner.part("plan")["flights"][0]["date"], "10 Dec");
}

#[test]
fn a_saved_season_opens_as_a_folder_with_litter_and_zipped_again() {
    let planner = with_four_flights_logged();
    let zip = planner.download("season.zip");
    let saved = crate::input::saved::Saved::open(&crate::model::HeldFile::new("", zip.clone()))
        .unwrap()
        .unwrap();
    let (folder, again) = (Planner::new(), Planner::new());
    let files = saved.files.iter().map(|file| {
        (
            format!("Expédition/{}", file.path.display()),
            file.bytes.to_vec(),
        )
    });
    for (path, bytes) in files.chain([("Expédition/avoid/.DS_Store".into(), vec![0])]) {
        folder.faults(Request::Upload(Upload::new(&path, "part", bytes)));
    }
    folder.act(json!({ "do": "open_folder" }));
    again.upload(
        "mail.dat",
        crate::export::zip(&[("season.zip".into(), zip)]).unwrap(),
    );
    for other in [folder, again] {
        assert_eq!(
            [
                other.part("season")["log"].take(),
                other.part("season")["areas"].take()
            ],
            [planner.part("season")["log"].take(), json!([])]
        );
    }
}

#[test]
fn a_delivery_follows_its_cache_and_counts_after_its_date_only_with_a_tick() {
    let planner = Planner::new();
    planner.act(json!({ "do": "sample", "sample": "A charter" }));
    planner.act(json!({ "do": "add_site", "values": { "name": "Depot", "role": "cache", "position": "78.5, -60" } }));
    let add = json!({ "do": "delivery", "values": { "site": "Depot", "date": "2021-08-21", "drums": "7" } });
    for action in [
        add.clone(),
        add,
        json!({ "do": "site", "site": "Depot", "values": { "name": "Dump" } }),
    ] {
        planner.act(action);
    }
    let drums = || {
        let plan: Value = serde_json::from_slice(&planner.download("plan.json")).unwrap();
        ["drums_due", "drums_on_hand"].map(|key| plan["caches"][0][key].as_u64().unwrap())
    };
    assert_eq!(drums(), [7, 0]);
    planner.act(json!({ "do": "today", "date": "2021-08-23" }));
    assert_eq!(drums(), [0, 0]);
    assert!(
        planner.part("season")["warnings"]
            .to_string()
            .contains("press Arrived")
    );
    let tick = json!({ "do": "arrived", "delivery": planner.part("season")["deliveries"][0]["key"], "has_come": true });
    for _ in 0..2 {
        planner.act(tick.clone());
    }
    assert_eq!(drums(), [0, 7]);
}

/// The caches with their drums, if any were entered, and the names of the aircraft that were added.
type Model = (BTreeMap<String, Option<u32>>, Vec<String>);

#[test]
fn random_edits_double_clicks_merges_and_undos_leave_what_was_entered() {
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let planner = Planner::new();
        planner.upload(
            "a.csv",
            b"name,role,lat,lon\nBase,home,-78,167\nAlder,research,-79,166\n".into(),
        );
        planner.act(json!({ "do": "begin", "file": "a.csv" }));
        let (mut history, mut undone): (Vec<Model>, Vec<Model>) =
            (vec![Model::default()], Vec::new());
        for _ in 0..60 {
            let mut model = history.last().unwrap().clone();
            let (index, drums) = (random.u32(..4), random.u32(..3));
            let (name, position) = (format!("N{index}"), format!("-8{index}, 170"));
            let mut action = json!({ "do": "switch", "site": "Base", "on": true });
            match random.u8(..9) {
                0 => {
                    action = json!({ "do": "add_site", "values": { "name": name, "role": "cache", "position": position } });
                    model.0.entry(name).or_insert(None);
                }
                1 => {
                    action = json!({ "do": "site", "site": name, "values": { "stock_drums": drums.to_string(), "empty_drums": "some" } });
                    model.0.entry(name).and_modify(|stock| *stock = Some(drums));
                }
                2 => {
                    action = json!({ "do": "delete_site", "site": name });
                    model.0.remove(&name);
                }
                3 => {
                    planner.merge(&format!(
                        "name,role,lat,lon,stock_drums\n{name},cache,{position},{drums}\n"
                    ));
                    model.0.insert(name, Some(drums).filter(|&drums| drums > 0));
                }
                4 => {
                    action = json!({ "do": "add_aircraft", "starter": "basler", "name": name });
                    model.1.extend((!model.1.contains(&name)).then_some(name));
                }
                5 => {
                    action = json!({ "do": "remove_aircraft", "aircraft": name });
                    model.1.retain(|other| *other != name);
                }
                6 | 7 if history.len() > 1 => {
                    planner.refused(json!({ "do": "undo" }));
                    undone.extend(history.pop());
                    model = history.last().unwrap().clone();
                }
                _ => {
                    planner.refused(json!({ "do": "redo" }));
                    history.extend(undone.pop());
                    model = history.last().unwrap().clone();
                }
            }
            for _ in 0..random.u8(1..=2) {
                planner.refused(action.clone());
            }
            let season = planner.part("season");
            let names = |key: &str, skipped: usize| {
                season[key].as_array().unwrap()[skipped..]
                    .iter()
                    .map(|item| (item["name"].as_str().unwrap().to_owned(), item))
            };
            let stocks = names("sites", 2).map(|(name, site)| {
                (
                    name,
                    site["stock_drums"]
                        .as_str()
                        .map(|drums| drums.parse().unwrap()),
                )
            });
            assert_eq!(
                (
                    stocks.collect(),
                    names("fleet", 1).map(|(name, _)| name).collect()
                ),
                model,
                "seed {seed}: {action}"
            );
            if history.last() != Some(&model) {
                history.push(model);
                undone.clear();
            }
        }
    }
}
