use super::*;
use crate::testing::oracle::{Optimum, brute_force};
use crate::testing::season::{Size, season};

fn compared(scenario: &Scenario, open: Option<usize>) -> Comparison {
    compare(
        &solve_network(
            &Network::new(scenario),
            &Options::default(),
            &Budget::default(),
        )
        .unwrap(),
        open,
        &Options::default().time_limit(std::time::Duration::from_secs(3600)),
        &Budget::default(),
        &|_| {},
    )
    .unwrap()
}

#[test]
fn the_best_set_equals_brute_force() {
    for seed in 0..60 {
        let scenario = season(
            seed,
            Size {
                visits: 4,
                caches: 1,
                candidates: 5,
            },
        );
        let names: Vec<&str> = scenario
            .closed
            .iter()
            .map(|site| site.name.as_str())
            .collect();
        let pairs = names
            .iter()
            .flat_map(|first| names.iter().map(move |second| (first, second)));
        let optima =
            pairs.map(|(a, b)| brute_force(&scenario.with(a).unwrap().with(b).unwrap(), true));
        let expected: Optimum = optima.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();

        let comparison = compared(&scenario, Some(2));
        let kind = AlternativeKind::BestSet {
            most: 2,
            is_proven: true,
        };
        let best = comparison.others.iter().find(|it| it.kind == kind).unwrap();
        let found = best.plan.rank();
        assert!(
            found.unserved == expected.unserved && found.cost.0 < expected.fuel + 1.0,
            "seed {seed}"
        );
        assert!(
            best.added.len() <= 2 && best.removed.is_empty(),
            "seed {seed}"
        );
    }
}

#[test]
fn each_alternative_is_the_optimum_of_its_caches_and_they_rank_by_visits_first() {
    for seed in 0..40 {
        let comparison = compared(
            &season(
                seed,
                Size {
                    visits: 4,
                    caches: 2,
                    candidates: 2,
                },
            ),
            None,
        );
        assert_eq!(comparison.alternatives().count(), 6);
        assert!(comparison.others.is_sorted_by_key(|it| it.plan.rank()));
        for alternative in comparison.alternatives() {
            assert!(
                brute_force(&alternative.plan.scenario, true).matches(alternative.plan.rank()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn losing_a_cache_never_saves_fuel_on_the_points_that_are_still_served() {
    let mut stranding = 0;
    for seed in 0..60 {
        let comparison = compared(
            &season(
                seed,
                Size {
                    visits: 8,
                    caches: 3,
                    candidates: 0,
                },
            ),
            None,
        );
        for Difference {
            lost,
            before,
            after,
            shared_fuel,
            gained,
            ..
        } in comparison.others.iter().map(|it| &it.difference)
        {
            let is_same_visits = lost.is_empty() && gained.is_empty();
            let change = if is_same_visits {
                after.fuel - before.fuel
            } else {
                shared_fuel.unwrap()
            };
            assert!(change.pounds() > -1.0, "seed {seed}");
            stranding += usize::from(!is_same_visits);
        }
    }
    assert!(stranding > 10);
}
