//! A program written against the library keeps compiling, and keeps its answers.

use std::collections::HashSet;
use std::fmt::Debug;
use std::time::Duration;

use fuelcache::{CacheTally, Distance, Error, Export, Flight, Mass, Method, Options, Plan};
use fuelcache::{Position, Role, Scenario, Site, Status, Units, Unserved, solve};

use super::{first_release, second_release, third_release};
use crate::desk::{Desk, ROSS};

#[test]
fn a_program_that_uses_every_public_item_still_runs() -> Result<(), Error> {
    let scenario = Scenario::load(ROSS)?
        .with_candidates()
        .without("Gateway")?
        .with("Darwin Glacier")?;
    assert_eq!(
        (scenario.name().is_empty(), scenario.warnings().count()),
        (false, 0)
    );
    let Site {
        name,
        role,
        position,
        ..
    } = scenario.sites().next().unwrap().clone();
    let position: Position = position;
    assert_eq!(
        (&*name, role, position.lat(), position.lon()),
        ("Williams Field", Role::Home, -77.871, 167.024)
    );

    let options = Options::default()
        .method(Method::Optimal)
        .one_cache(false)
        .time_limit(Duration::from_secs(60));
    let plan: Plan = solve(&scenario, &options)?;
    assert_eq!(
        (plan.status(), plan.total_fuel().pounds().round()),
        (Status::Optimal, 58_876.0)
    );
    assert_eq!(
        plan.research_fuel() + plan.stocking_fuel(),
        plan.total_fuel()
    );
    assert!(
        plan.lower_bound()
            .is_some_and(|bound| bound.kilograms() <= plan.total_fuel().kilograms())
    );
    assert_eq!(
        plan.flights().iter().map(Flight::fuel).sum::<Mass>(),
        plan.research_fuel()
    );
    assert!(
        plan.flights()
            .is_sorted_by_key(|flight| flight.point().name.to_lowercase())
    );
    let flown: Distance = plan.flights().iter().map(Flight::distance).sum();
    assert!(flown.kilometres() > flown.nautical_miles());
    let stops = plan
        .flights()
        .iter()
        .flat_map(|flight| flight.outbound().into_iter().chain(flight.inbound()));
    assert_eq!(
        stops.map(|(_, draw)| draw).sum::<Mass>(),
        plan.caches().iter().map(|cache| cache.draw).sum()
    );
    for cache @ CacheTally {
        drums_needed,
        drums_to_fly,
        drums_per_flight,
        stocking_flights,
        ..
    } in plan.caches()
    {
        assert!(
            drums_needed == drums_to_fly && drums_per_flight * stocking_flights >= *drums_to_fly
        );
        assert_ne!(cache.site().role, Role::Research);
    }
    assert!(
        plan.unserved()
            .iter()
            .all(|it: &Unserved| it.visits == 1 && it.point().role == Role::Research)
    );

    let (desk, export) = (
        Desk::new(),
        Export::default()
            .units(Units::Metric)
            .templates(first_release("templates")),
    );
    export.write(&plan, desk.path("plan.kmz"))?;
    assert_eq!(export.to_bytes(&plan, "plan.kmz")?, desk.bytes("plan.kmz"));
    Ok(())
}

#[test]
fn a_program_that_uses_what_the_second_release_added_still_runs() -> Result<(), Error> {
    let plan = solve(
        &Scenario::load(second_release("scenario.toml"))?,
        &Options::default(),
    )?;
    let names = |sites: Vec<&Site>| {
        sites
            .iter()
            .map(|site| site.name.clone())
            .collect::<Vec<_>>()
    };

    let shared: &Flight = plan
        .flights()
        .iter()
        .find(|flight| flight.points().count() == 2)
        .unwrap();
    assert_eq!(shared.aircraft_name(), "Camp Otter");
    assert_eq!(names(shared.points().collect()), ["South", "Ridge"]);
    assert_eq!(names(shared.calls().collect()), ["Birch", "South", "Ridge"]);

    let stocking: &[Flight] = plan.stocking_flights();
    assert_eq!(
        names(stocking.iter().map(Flight::point).collect()),
        ["Alder", "Alder", "Birch"]
    );
    let numbers: HashSet<usize> = plan
        .flights()
        .iter()
        .chain(stocking)
        .map(Flight::number)
        .collect();
    assert_eq!(numbers, (1..=8).collect());
    assert_eq!(
        plan.caches()
            .iter()
            .map(|cache| cache.drums_sent_on)
            .sum::<u64>(),
        0
    );
    assert_eq!(
        shared.point().position.to_string(),
        "85°12.00'S 175°00.00'E"
    );
    Ok(())
}

#[test]
fn a_program_that_uses_what_the_third_release_added_still_runs() -> Result<(), Error> {
    let plan = solve(
        &Scenario::load(third_release("season.zip"))?,
        &Options::default(),
    )?;
    let (cargo, ferries): (&[Flight], &[Flight]) = (plan.cargo_flights(), plan.ferry_flights());
    assert_eq!((cargo.len(), ferries.len()), (1, 0));
    assert_eq!(cargo[0].point().name, "Camp");
    let parts = [
        plan.research_fuel(),
        plan.stocking_fuel(),
        plan.ferry_fuel(),
        plan.cargo_fuel(),
    ];
    assert!(
        (parts.map(Mass::pounds).iter().sum::<f64>() - plan.total_fuel().pounds()).abs() < 0.01
    );
    Ok(())
}

#[test]
fn every_variant_and_trait_is_still_there() {
    fn shareable<T: Clone + Debug + Send + Sync + 'static>() {}
    fn error<T: std::error::Error>() {}
    fn distinct<T: Copy + Eq, const N: usize>(all: [T; N]) -> bool {
        (0..N).all(|index| !all[..index].contains(&all[index]))
    }
    shareable::<(
        Scenario,
        Site,
        Plan,
        Flight,
        CacheTally,
        Unserved,
        Options,
        Export,
        Error,
    )>();
    error::<Error>();

    assert!(distinct([
        Method::default(),
        Method::Exhaustive,
        Method::ResearchOnly,
        Method::Independent
    ]));
    assert!(distinct([
        Role::Home,
        Role::Cache,
        Role::Station,
        Role::Candidate,
        Role::Research
    ]));
    assert!(distinct([
        Status::Optimal,
        Status::Feasible,
        Status::Infeasible
    ]));
    assert!(distinct([Units::default(), Units::Metric, Units::Litres]));
    assert_eq!(
        HashSet::from([(
            Role::Home.min(Role::Cache),
            Method::Optimal,
            Mass::default()
        )])
        .len(),
        1
    );

    let mut mass = Mass::default() * 2 - Mass::default();
    mass += Mass::default();
    mass -= Mass::default();
    assert!(
        mass.pounds() == 0.0
            && Distance::default() * 2.0 + Distance::default() <= Distance::default()
    );
}
