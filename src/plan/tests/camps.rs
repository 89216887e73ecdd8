//! Camps, with every other key mixed in.

use super::moves::{assert_equals_brute_force, assert_passes_check, best_plan};
use super::wider::{MEDIUM, TINY};
use super::*;
use crate::measure::Cost;
use crate::model::Haul;
use crate::testing::season::camping_season;

fn seasons(count: u64) -> impl Iterator<Item = (u64, Plan)> {
    (0..count).filter_map(|seed| {
        Some((
            seed,
            best_plan(&camping_season(
                seed,
                Size {
                    visits: 5,
                    ..MEDIUM
                },
                2,
                7000,
            ))?,
        ))
    })
}

fn lightened(scenario: &Scenario, camp: usize, haul: Haul, less: Mass) -> Scenario {
    let mut points = scenario.points.to_vec();
    Arc::make_mut(&mut points[camp]).camp[haul] -= less;
    Scenario {
        points: points.into(),
        ..scenario.clone()
    }
}

#[test]
fn a_small_season_with_a_camp_equals_brute_force() {
    let mut with_several_flights = 0;
    for seed in 0..60 {
        let size = Size {
            visits: 2,
            caches: 1 + usize::from(seed % 3 == 1),
            ..TINY
        };
        if let Some(plan) = assert_equals_brute_force(&camping_season(seed, size, 1, 4200), seed) {
            with_several_flights += usize::from(plan.cargo_flights().len() > 2);
        }
    }
    assert!(with_several_flights > 5, "{with_several_flights}");
}

#[test]
fn the_loads_add_up_and_no_pull_out_comes_before_the_last_put_in() {
    let mut served = 0;
    for (seed, plan) in seasons(60) {
        assert!(plan.solver_faults.is_empty(), "seed {seed}");
        for camp in plan.scenario.points.iter().filter(|point| point.is_camp()) {
            let flights = Haul::BOTH.map(|haul| plan.hauls(camp, haul));
            for (haul, flights) in Haul::BOTH.into_iter().zip(&flights) {
                let hauled: Mass = flights.iter().filter_map(|flight| flight.load(haul)).sum();
                assert_eq!(
                    hauled,
                    camp.camp[haul] * u64::from(plan.visits_to(camp)),
                    "seed {seed}"
                );
            }
            if let (Some(last_in), Some(first_out)) = (flights[0].last(), flights[1].first()) {
                assert!(
                    last_in.number < first_out.number
                        && (last_in.day.is_none() || last_in.day < first_out.day),
                    "seed {seed}"
                );
            }
            served += plan.visits_to(camp);
        }
        assert_passes_check(&plan, seed);
    }
    assert!(served > 30, "{served}");
}

#[test]
fn a_lighter_camp_never_costs_more() {
    for (seed, plan) in seasons(40) {
        for haul in Haul::BOTH {
            let less = Mass::from_pounds(plan.scenario.points[0].camp[haul].pounds() * 0.3);
            let lighter = best_plan(&lightened(&plan.scenario, 0, haul, less)).unwrap();
            assert!(
                !plan.rank().is_clearly_before(lighter.rank()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_little_less_saves_what_is_said() {
    let mut tried = 0;
    for (seed, plan) in seasons(80) {
        for saving in &plan.camp_advice().savings {
            let lighter = best_plan(&lightened(
                &plan.scenario,
                saving.camp,
                saving.haul,
                saving.less,
            ))
            .unwrap();
            let promised = Rank {
                cost: Cost::of_burning(plan.total_fuel() - saving.fuel),
                ..plan.rank()
            };
            assert!(
                !promised.is_clearly_before(lighter.rank()),
                "seed {seed}: {saving:?}"
            );
            let [before, after] = [&plan, &lighter].map(|plan| {
                plan.hauls(&plan.scenario.points[saving.camp], saving.haul)
                    .len()
            });
            assert!(after < before, "seed {seed}: {saving:?}");
            tried += 1;
        }
    }
    assert!(tried > 10, "{tried}");
}

#[test]
fn no_flight_carries_more_than_the_most_that_is_shown_for_its_aircraft() {
    for (seed, plan) in seasons(40) {
        for flight in plan.cargo_flights() {
            let shown = plan
                .heaviest_loads(flight.point())
                .iter()
                .find(|loads| loads.aircraft == flight.aircraft_index())
                .unwrap();
            let most = if flight.legs.len() == 2 {
                shown.direct
            } else {
                shown.with_stops
            }
            .unwrap();
            assert!(
                flight.load(Haul::PutIn) <= Some(most.out)
                    && flight.load(Haul::PullOut) <= Some(most.back),
                "seed {seed}"
            );
        }
    }
}
