//! The log of a season, and flights that are locked.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::book::Book;
use crate::desk::*;
use crate::replay::{assert_can_be_flown, in_order, name};
use crate::seasons::{Recipe, seeds};
use crate::world::World;

fn storm() -> Desk {
    let desk = Desk::new();
    let read = |file: &str| std::fs::read_to_string(data(&format!("crew/{file}"))).unwrap();
    desk.write(
        "scenario.toml",
        read("storm.toml").replace("storm.csv", "sites.csv"),
    );
    desk.write("sites.csv", read("storm.csv"));
    desk
}

fn after(desk: &Desk, files: &[&str]) -> Value {
    let flags = files.iter().flat_map(|file| ["--flown", file]);
    desk.json(
        &["plan", "scenario.toml"]
            .into_iter()
            .chain(flags)
            .collect::<Vec<_>>(),
    )
}

/// The pounds that a plan takes a cache to hold before its first flight.
fn opening_stock(cache: &Value, drum: f64) -> f64 {
    number(&cache["drums_on_hand"]) * drum + number(&cache["open_drum_lb"])
}

#[test]
fn what_happened_is_fact() {
    let desk = storm();
    desk.write(
        "thousands.csv",
        "flown,calls,Draws (lb)\nx,Home > Depot > Home,\"2,450; 1,113\"",
    );
    desk.write(
        "taken_back.csv",
        "calls,drums\nDepot,-2\nDepot,0\nDepot,3.0",
    );
    let cases = [
        (data("crew/topped_up.csv"), 1690.0, 4),
        (data("crew/turned_back.csv"), 3087.0, 5),
        (data("crew/counted.csv"), 17.0 * 350.0, 5),
        ("thousands.csv".into(), 3087.0, 5),
        ("taken_back.csv".into(), 13.0 * 350.0, 5),
    ];
    for (file, pounds, visits) in cases {
        let rest = after(&desk, &[&file]);
        assert_eq!(
            (opening_stock(&rest["caches"][0], 350.0), &rest["visits"]),
            (pounds, &visits.into()),
            "{file}"
        );
    }
}

#[test]
fn a_cell_that_cannot_be_read_is_refused() {
    let desk = storm();
    desk.write("half.csv", "calls,counted_drums\nDepot,3.5");
    desk.write("point.csv", "calls,counted_drums\nA,3");
    desk.write("nowhere.csv", "flown,calls,drums\nx,,4");
    let cases = [
        (
            data("crew/three_draws.csv"),
            "the row has 3 draws, and the flight has 4 legs",
        ),
        (
            data("crew/cancelled.csv"),
            "\"21 Dec cancelled\" is neither a tick nor a date",
        ),
        ("half.csv".into(), "\"3.5\" is not a count of drums"),
        ("point.csv".into(), "must name one cache"),
        ("nowhere.csv".into(), "names no place"),
    ];
    for (file, words) in cases {
        assert_says(
            &desk.refusal(&["plan", "scenario.toml", "--flown", &file]),
            &[words, "line 2"],
        );
    }
}

#[test]
fn blank_draws_and_forgotten_flights_are_each_said_once() {
    let desk = storm();
    let said = |file: &str, words: &str| {
        after(&desk, &[&data(file)])["warnings"]
            .to_string()
            .matches(words)
            .count()
    };
    assert_eq!(said("crew/counted.csv", "it is assumed"), 1);
    assert_eq!(
        said(
            "crew/second_storm.xlsx",
            "follows 2 flights that were not given"
        ),
        1
    );
}

#[test]
fn a_count_with_no_number_does_not_become_a_flight_in_silence() {
    let desk = Desk::new();
    for (count, flights, is_warned) in [("", 1, true), ("n/a", 1, true), ("0", 0, false)] {
        let log = format!("Flown,Calls,Drums,Counted drums\n2026-12-03,South 200,,{count}\n");
        desk.write("log.csv", log);
        let flags = ["--flown", "log.csv", "--time-limit", "0.2"];
        let rest = desk.json(&[&["plan", ROSS_SEASON], &flags[..]].concat());
        assert_eq!(rest["so_far"]["flights"], flights);
        assert_eq!(
            rest["warnings"].to_string().contains("has no count"),
            is_warned
        );
    }
}

#[test]
fn a_date_in_an_open_document_sheet_is_a_tick() {
    let rest = Desk::new().json(&[
        "plan",
        ROSS_SEASON,
        "--flown",
        &data("crew/dates.ods"),
        "--time-limit",
        "0.2",
    ]);
    assert!(!name(&rest["scenario"]).ends_with("after 0 flights"));
}

#[test]
fn a_flight_that_is_given_twice_counts_once_and_a_pack_keeps_the_log() {
    let desk = storm();
    let file = data("crew/topped_up.csv");
    let once = desk.json(&[
        "plan",
        "scenario.toml",
        "--flown",
        &file,
        "-o",
        "rest.xlsx",
        "-o",
        "pack.zip",
    ]);
    for files in [&[&*file, &file][..], &["rest.xlsx"], &[&file, "rest.xlsx"]] {
        assert_eq!(
            after(&desk, files)["fingerprint"],
            once["fingerprint"],
            "{files:?}"
        );
    }
    let again = Desk::new();
    for (name, bytes) in unzipped(&desk.bytes("pack.zip")) {
        again.write(name.rsplit('/').next().unwrap(), bytes);
    }
    assert_says(&again.text("README.txt"), &["--flown log.csv"]);
    assert_eq!(
        after(&again, &["log.csv"])["fingerprint"],
        once["fingerprint"]
    );
    assert_says(
        &after(&again, &["days.csv"])["warnings"].to_string(),
        &["follows 1 flight that was not given"],
    );
}

/// It keeps its own tally of every cache.
struct Crew {
    world: World,
    random: Rng,
    held: BTreeMap<String, f64>,
}

impl Crew {
    /// Takes up to `wanted` pounds, in whole pounds, and returns what there was.
    fn take(&mut self, site: &Value, wanted: f64) -> f64 {
        let Some(held) = self.held.get_mut(name(site)) else {
            return wanted.ceil();
        };
        let taken = wanted.ceil().min(held.floor());
        *held -= taken;
        taken
    }

    fn fly(&mut self, flight: &Value, book: &mut Book) {
        let number_text = flight["number"].to_string();
        let mut write =
            |heading: &str, text: String| book.write("Days", (1, &number_text), heading, text);
        let all_legs = list(&flight["legs"]);
        let turns_back = self.random.u8(..5) == 0
            && all_legs[0]["to"] != flight["cache"]
            && self.world.site(&all_legs[0]["to"]).is("cache");
        let legs = if turns_back { &all_legs[..2] } else { all_legs };
        let reserve = self.world.plane(flight).reserve();
        let mut draws = Vec::new();
        for (index, leg) in legs.iter().enumerate() {
            let key = if self.random.bool() {
                "max_load_lb"
            } else {
                "load_lb"
            };
            let wanted = number(&leg[key]) - if index == 0 { reserve } else { 0.0 };
            draws.push(self.take(&leg["from"], wanted).to_string());
        }
        write(
            "Flown",
            ["x", "2026-12-21", "21 Dec"][self.random.usize(..3)].into(),
        );
        write("Draws (lb)", draws.join("; "));

        let base = &legs[0]["from"];
        if turns_back {
            write(
                "Calls",
                format!("{0} > {1} > {0}", name(base), name(&legs[0]["to"])),
            );
            write("Drums", "0".into());
        } else if let Some(planned) = flight["drums"].as_f64() {
            let drum = self.world.drum("fuel");
            let drums = self
                .held
                .get(name(base))
                .map_or(planned, |held| planned.min((held / drum).floor()));
            self.held
                .entry(name(base).into())
                .and_modify(|held| *held -= drums * drum);
            *self.held.get_mut(name(&flight["cache"])).unwrap() += drums * drum;
            write("Drums", drums.to_string());
        }
    }

    /// Finds that a drum has leaked, and counts the full ones.
    fn count(&mut self, after_flight: &Value, book: &mut Book) {
        let drum = self.world.drum("fuel");
        let Some((cache, held)) = self.random.choice(self.held.iter_mut()) else {
            return;
        };
        *held = (*held - drum).max(0.0);
        book.write(
            "Counts",
            (0, cache),
            "Counted drums",
            (*held / drum).floor(),
        );
        book.write("Counts", (0, cache), "After flight", after_flight);
    }
}

#[test]
fn through_three_replans_the_plan_never_counts_on_more_than_the_crew_left() {
    let mut flown = 0;
    for seed in seeds(14) {
        let desk = Recipe::DEEP_CHAIN.season(seed);
        let world = World::of(&desk);
        let drum = world.drum("fuel");
        let mut crew = Crew {
            held: world.stock(),
            world,
            random: Rng::with_seed(seed),
        };
        let command = [
            "plan",
            "scenario.toml",
            "--time-limit",
            "0.1",
            "-o",
            "plan.xlsx",
        ];
        let mut plan = desk.json(&command);
        let mut sent: Vec<String> = Vec::new();
        for week in 0..3 {
            let mut book = Book::open(&desk, "plan.xlsx");
            let counts_after = crew.random.usize(..8);
            for (index, flight) in in_order(&plan).into_iter().take(5).enumerate() {
                if crew.random.u8(..5) > 0 {
                    crew.fly(flight, &mut book);
                    flown += 1;
                }
                if index == counts_after {
                    crew.count(&flight["number"], &mut book);
                }
            }
            book.shuffle(&mut crew.random);
            sent.push(format!("week{week}.xlsx"));
            book.save(&desk, &sent[week]);
            // The newest comes once or twice, and any earlier one may come again, early or late.
            let mut files = vec![&sent[week]];
            files.extend(sent.iter().filter(|_| crew.random.bool()));
            crew.random.shuffle(&mut files);
            let flags = files.iter().flat_map(|file| ["--flown", file]);
            plan = desk.json(&Vec::from_iter(command.into_iter().chain(flags)));
            for cache in list(&plan["caches"])
                .iter()
                .filter(|cache| cache["role"] == "cache")
            {
                let unseen = crew.held[name(&cache["name"])] - opening_stock(cache, drum);
                // A count leaves out the open drum, and nothing else is lost. The sheet shows a
                // draw in whole pounds, and that figure sent back means "as planned".
                let rounding = f64::from(5 * (week as u32 + 1));
                assert!(
                    (-rounding..drum).contains(&unseen),
                    "seed {seed}: {unseen} at {cache}"
                );
            }
        }
    }
    assert!(flown > 60, "{flown}");
}

#[test]
fn locked_flights_are_kept_and_stocked_for_and_their_cost_is_said() {
    let desk = storm();
    desk.edit("sites.csv", ",12", ",0");
    let free = desk.json(&["plan", "scenario.toml"]);
    desk.write("locks.csv", "calls,drums\nDepot > E > Depot,\nDepot,1");
    let plan = desk.json(&["plan", "scenario.toml", "--lock", "locks.csv"]);
    assert_can_be_flown(&desk, &plan);
    let locked: Vec<&Value> = in_order(&plan)
        .into_iter()
        .filter(|flight| flight["locked"] == true)
        .collect();
    assert!(
        locked.len() == 2
            && locked.iter().any(|flight| flight["drums"] == 1)
            && plan["status"] == "optimal"
    );
    assert_pounds(
        &plan["locks"]["cost_lb"],
        number(&plan["total_fuel_lb"]) - number(&free["total_fuel_lb"]),
    );
    assert_says(
        &desk.ok(&["plan", "scenario.toml", "--lock", "locks.csv"]),
        &["2 flights locked. The locks cost"],
    );

    desk.write("locks.csv", "calls\nA");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml", "--lock", "locks.csv"]),
        &["locks.csv", "of fuel short"],
    );
    desk.write("locks.csv", "calls\nDepot > A > Depot");
    desk.edit("scenario.toml", "[drum]", "max_drums = 0\n[drum]");
    assert_says(
        &desk.refusal(&["plan", "scenario.toml", "--lock", "locks.csv"]),
        &["Depot", "no stocking flight can reach it"],
    );
}

#[test]
fn locking_flights_of_the_best_plan_costs_nothing() {
    for seed in seeds(10) {
        let desk = Recipe {
            caches: 2..=3,
            ..Recipe::DEEP_CHAIN
        }
        .season(seed);
        let free = desk.json(&[
            "plan",
            "scenario.toml",
            "--time-limit",
            "1",
            "-o",
            "plan.xlsx",
        ]);
        if free["status"] != "optimal" || free["served"] == 0 {
            continue;
        }
        let mut book = Book::open(&desk, "plan.xlsx");
        for flight in in_order(&free).into_iter().step_by(2) {
            book.write("Days", (1, &flight["number"].to_string()), "Lock", "x");
        }
        book.save(&desk, "locks.xlsx");
        let plan = crate::plans::sound_plan(&desk, &["--lock", "locks.xlsx"]);
        assert_pounds(&plan["total_fuel_lb"], number(&free["total_fuel_lb"]));
    }
}
