//! The days that another plan's flights get, before any search.

use std::time::Duration;

use super::{DatedProblem, Search};
use crate::model::{Call, Itinerary, Scenario};
use crate::solve::Budget;

/// Like aircraft that are hired for 1 and 2 December. A visit takes a day. Each row has a name, a role, a position and a last date.
fn two_days(aircraft: usize, rows: &str) -> Scenario {
    let otter = |number| {
        format!(
            "[[aircraft]]\nname = \"Otter {number}\"\nfuel_capacity = \"3176 lb\"\nburn = \"600 lb/h\"\n\
             cruise_speed = \"130 kt\"\nreserve = \"450 lb\"\nbase_weight = \"8200 lb\"\nmax_weight = \"12500 lb\"\n\
             max_duty_time = \"16 h\"\nuntil = 2026-12-02\n"
        )
    };
    let scenario = format!(
        "sites = \"sites.csv\"\npayload = \"900 lb\"\nground_time = \"8 h\"\n{}\
         [drum]\nweight = \"400 lb\"\nfuel = \"350 lb\"\n\
         [season]\nstart = 2026-12-01\nend = 2026-12-02\nflying_days = \"100%\"\n",
        (1..=aircraft).map(otter).collect::<String>()
    );
    let sites = format!("name,role,lat,lon,open_until\nHome,home,-78,167,\n{rows}");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sites.csv"), sites).unwrap();
    std::fs::write(folder.path().join("scenario.toml"), scenario).unwrap();
    Scenario::load(folder.path().join("scenario.toml")).unwrap()
}

/// Gives the first aircraft a flight for each list of calls. Returns the visits that each point lacks once those have days.
fn lacking_once_arranged(scenario: &Scenario, flights: &[&[Call]]) -> Vec<u32> {
    let flight = |calls: &&[Call]| Itinerary {
        calls: calls.to_vec(),
        ..Itinerary::default()
    };
    let flights: Vec<Itinerary> = flights.iter().map(flight).collect();
    let problem = DatedProblem::new(scenario, &[]);
    let mut search = Search::new(&problem);
    let no_time_to_add_visits = Budget::default().within(Duration::ZERO);
    search.start_from(&flights, &no_time_to_add_visits);
    search.lacking().unwrap()
}

#[test]
fn like_aircraft_take_the_flights_that_one_has_no_days_for() {
    let rows = "A,research,-79,167,\nB,research,-79,170,\nC,research,-79,173,\n";
    let flights: [&[Call]; 3] = [&[Call::Point(0)], &[Call::Point(1)], &[Call::Point(2)]];
    assert_eq!(
        lacking_once_arranged(&two_days(1, rows), &flights),
        [0, 0, 1]
    );
    assert_eq!(
        lacking_once_arranged(&two_days(2, rows), &flights),
        [0, 0, 0]
    );
}

#[test]
fn a_flight_with_a_deadline_goes_first_after_the_stocking_that_it_needs() {
    let rows = "Depot,cache,-79,167,\nA,research,-78.2,167,\nB,research,-83,167,2026-12-01\n";
    let stop = Call::Refuel(Some(0));
    let flights: [&[Call]; 3] = [
        &[Call::Point(0)],
        &[Call::Deliver { cache: 0, drums: 3 }],
        &[stop, Call::Point(1)],
    ];
    assert_eq!(lacking_once_arranged(&two_days(1, rows), &flights), [0, 0]);
}
