//! An experiment's results as CSV, as a chart and in words.

use super::svg::chart::{Chart, Series};
use super::{Card, Cell, Made, Sheet, Table, inputs};
use crate::error::{Diagnostic, Result};
use crate::study::{Experiment, Figure, Row, Score, Synthetic};
use crate::units::counted;

/// File names, each with its contents.
type Files = Vec<(String, Vec<u8>)>;

fn finished(made: Made<Files>) -> Result<Files> {
    made.map_err(|cause| {
        Diagnostic::new(format!("the experiment's files cannot be made: {cause}")).into()
    })
}

pub(crate) fn synthetic_files(synthetic: Synthetic) -> Result<Files> {
    let name = synthetic.name();
    finished(
        inputs::scenario_files(
            &synthetic.scenario(),
            &format!("{name}.toml"),
            &format!("{name}.csv"),
        )
        .map(Vec::from),
    )
}

pub(crate) fn experiment_files(
    experiment: Experiment,
    figure: &Figure,
    rows: &[Row],
) -> Result<Files> {
    let name = figure.name();
    let make = || {
        let mut files = vec![(format!("{name}.csv"), results(rows).to_csv()?)];
        if rows.len() > 1 {
            files.push((
                format!("{name}.svg"),
                chart(experiment, figure, rows).to_svg()?,
            ));
        }
        if figure.number == Some(7) {
            files.push(("table-2.csv".into(), times(rows).to_csv()?));
        }
        Ok(files)
    };
    finished(make())
}

pub(crate) fn experiment_card(experiment: Experiment, figure: &Figure, rows: &[Row]) -> Card {
    let mut card = Card::new(title(figure), subtitle(experiment, figure));
    let row = |row: &Row| {
        let scores = [
            row.research_only,
            row.independent,
            row.one_cache,
            row.optimal,
        ]
        .map(|score| score.refuelling);
        let means = scores
            .into_iter()
            .chain([row.optimal.bound])
            .map(|percent| format!("{percent:.2}%"));
        let shares = [row.optimal.proven, row.wins[0], row.wins[1]]
            .map(|share| format!("{:.0}%", share * 100.0));
        [row.points.to_string(), row.caches.to_string()]
            .into_iter()
            .chain(means)
            .chain(shares)
            .collect()
    };
    let table = Table::new(
        "Refuelling cost, as a share of the fuel to visit each point by its nearest cache",
    );
    let table = table.numbers(&[
        "Points",
        "Caches",
        "Research-only",
        "Independent",
        "One cache",
        "Optimal",
        "Bound",
    ]);
    card.table(
        table
            .numbers(&["Proven", "Research-only wins", "Independent wins"])
            .rows(rows.iter().map(row)),
    );
    card
}

fn title(figure: &Figure) -> String {
    match figure.number {
        Some(7) => "Figure 7: 2 caches, 10 to 20 points",
        Some(8) => "Figure 8: 4 caches, 10 to 100 points",
        Some(_) => "Figure 9: 50 points, 2 to 10 caches",
        None => "One size of scenario",
    }
    .into()
}

fn subtitle(experiment: Experiment, figure: &Figure) -> String {
    let (trials, rounds) = (
        counted(figure.trials, "trial"),
        counted(experiment.rounds, "round"),
    );
    format!(
        "Means of {trials} at each size; seed {}; up to {rounds} of search",
        experiment.seed
    )
}

fn size(row: &Row) -> impl Iterator<Item = Cell> {
    [row.points, row.caches, row.trials]
        .into_iter()
        .map(|count| (count as u64).into())
}

fn results(rows: &[Row]) -> Sheet {
    let headings = "points caches trials research_only_pct independent_pct exhaustive_pct \
        one_cache_pct one_cache_bound_pct one_cache_proven_pct optimal_pct optimal_bound_pct optimal_proven_pct \
        research_only_wins_pct independent_wins_pct two_cache_saving_pct";
    let row = |row: &Row| {
        let paper = [
            Some(row.research_only),
            Some(row.independent),
            row.exhaustive,
        ]
        .map(|it| it.map(|it| it.refuelling));
        let optima = [row.one_cache, row.optimal]
            .into_iter()
            .flat_map(|it| [it.refuelling, it.bound, it.proven * 100.0]);
        let others = optima
            .chain(row.wins.map(|share| share * 100.0))
            .chain([row.two_cache_saving]);
        let figures = paper
            .into_iter()
            .chain(others.map(Some))
            .map(|it| it.map(|it| Cell::Figure(it, 3)).into());
        size(row).chain(figures).collect()
    };
    Sheet::new("", headings.split(' '), rows.iter().map(row))
}

fn times(rows: &[Row]) -> Sheet {
    let headings = [
        "points",
        "caches",
        "trials",
        "research_only_ms",
        "independent_ms",
        "exhaustive_ms",
        "optimal_ms",
    ];
    let row = |row: &Row| {
        let scores = [
            Some(row.research_only),
            Some(row.independent),
            row.exhaustive,
            Some(row.optimal),
        ];
        size(row)
            .chain(scores.map(|score| score.map(|it| Cell::Figure(it.seconds * 1000.0, 3)).into()))
            .collect()
    };
    Sheet::new("", headings, rows.iter().map(row))
}

fn chart(experiment: Experiment, figure: &Figure, rows: &[Row]) -> Chart {
    let varies_caches = rows.windows(2).any(|pair| pair[0].caches != pair[1].caches);
    let series = |name, value: &dyn Fn(&Row) -> f64| {
        let size = |row: &Row| if varies_caches { row.caches } else { row.points } as f64;
        Series {
            name,
            points: rows.iter().map(|row| [size(row), value(row)]).collect(),
        }
    };
    let is_proven = |score: fn(&Row) -> Score| rows.iter().all(|row| score(row).proven == 1.0);
    let one_cache = match figure.has_exhaustive() {
        true => series("Exhaustive with filter", &|row| {
            row.exhaustive.unwrap_or(row.one_cache).refuelling
        }),
        false => series("Best found with one cache a flight", &|row| {
            row.one_cache.refuelling
        }),
    };
    let mut all = vec![
        series("Research flights only", &|row| row.research_only.refuelling),
        series("Independent refuelling flights", &|row| {
            row.independent.refuelling
        }),
        one_cache,
    ];
    if is_proven(|row| row.optimal) {
        all.push(series("Optimum over all routes", &|row| {
            row.optimal.refuelling
        }));
    } else {
        all.push(series("Best found over all routes", &|row| {
            row.optimal.refuelling
        }));
        all.push(series("Its lower bound", &|row| row.optimal.bound));
    }
    let axes = [
        if varies_caches {
            "Caches"
        } else {
            "Research points"
        },
        "Refuelling cost (%)",
    ];
    Chart {
        title: title(figure),
        subtitle: subtitle(experiment, figure),
        axes,
        series: all,
    }
}
