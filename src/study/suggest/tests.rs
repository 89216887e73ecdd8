use std::time::Duration;

use super::*;
use crate::solve::Method;
use crate::testing::season::{Size, season};

fn options() -> Options {
    Options::default().time_limit(Duration::from_secs(3600))
}

fn suggested(scenario: &Scenario, count: usize, limits: &Limits) -> Siting {
    suggest(
        &solve_network(&Network::new(scenario), &options(), &Budget::default()).unwrap(),
        (count, "Suggested"),
        limits,
        &options(),
        &Budget::default(),
        &|_| {},
    )
    .unwrap()
}

fn with_cache_at(scenario: &Scenario, position: Position) -> Rank {
    let network = with_sites(&Network::new(scenario), &[position]);
    crate::plan::list_routes(&network, true, &Budget::default())
        .solve(Method::Optimal, &Budget::default())
        .rank
}

#[test]
fn never_worse_than_a_20_km_grid() {
    for seed in 0..4 {
        let scenario = season(
            seed,
            Size {
                visits: 7,
                caches: 1,
                candidates: 0,
            },
        );
        let found = suggested(&scenario, 1, &Limits::default()).plan().rank();
        let offsets = || (-30..=30).map(|step| 20_000.0 * f64::from(step));
        let grid = offsets()
            .flat_map(|east| offsets().map(move |north| (east, north)))
            .map(|(east, north)| {
                scenario.home.position.travel(
                    east.atan2(north).to_degrees(),
                    Distance::from_metres(east.hypot(north)),
                )
            });
        let on_ground: Vec<Position> = grid
            .filter(|&place| surface(place) != Surface::Sea)
            .collect();
        let best = on_ground
            .par_iter()
            .map(|&place| with_cache_at(&scenario, place))
            .min()
            .unwrap();
        assert!(
            !best.is_clearly_before(found),
            "seed {seed}: the grid has {best:?}, suggest has {found:?}"
        );
    }
}

#[test]
fn each_figure_is_a_real_solve_at_the_printed_position_and_a_second_site_helps() {
    let scenario = season(
        11,
        Size {
            visits: 8,
            caches: 1,
            candidates: 0,
        },
    );
    let (one, two) = (
        suggested(&scenario, 1, &Limits::default()),
        suggested(&scenario, 2, &Limits::default()),
    );
    assert!(two.plan().rank().is_clearly_before(one.plan().rank()));
    let Suggestion { site, plan, .. } = &two.suggestions[0];
    let [lat, lon] =
        [site.position.lat(), site.position.lon()].map(|it| format!("{it:.4}").parse().unwrap());
    assert_eq!(
        with_cache_at(&scenario, Position::new(lat, lon)),
        plan.rank()
    );
}

#[test]
fn nothing_is_suggested_or_mapped_at_sea() {
    let ross = Scenario::load("samples/ross/scenario.toml").unwrap();
    // Only the Ross Sea lies between home and this point.
    let over_the_sea = Site::new("North", Role::Research, Position::new(-72.0, -178.0));
    let siting = suggested(
        &Scenario {
            points: [Arc::new(over_the_sea)].into(),
            ..ross
        },
        1,
        &Limits::default(),
    );
    assert!(!siting.tiles.is_empty() && !siting.is_beyond_mask);
    let mut places = siting.suggestions.iter().map(|it| it.site.position).chain(
        siting
            .tiles
            .iter()
            .filter(|tile| tile.rank.is_some())
            .map(|it| it.position),
    );
    assert!(places.all(|place| surface(probe::as_printed(place)) != Surface::Sea));
}
