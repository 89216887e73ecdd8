//! The paper's experiments, run again with the optimum beside its heuristics.

mod generator;

use web_time::Instant;

use rayon::prelude::*;

pub(crate) use generator::Synthetic;

use super::{Observer, Phase};
use crate::error::Result;
use crate::flight::Network;
use crate::plan::{Options, Plan, Status, solve_network};
use crate::solve::{Budget, Method};
use crate::units::Mass;

/// The exhaustive method is run only where it has at most this many combinations to try.
const MOST_COMBINATIONS: f64 = 2e7;

/// A series of scenario sizes.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// Its number in the paper. `None` for a size of the user's choosing.
    pub number: Option<u8>,
    /// Points and caches.
    pub sizes: Vec<(usize, usize)>,
    pub trials: u64,
}

impl Figure {
    pub const NUMBERS: [u8; 3] = [7, 8, 9];

    /// With the paper's sizes and trial counts.
    pub fn of_paper(number: u8) -> Self {
        let (sizes, trials) = match number {
            7 => ((10..=20).map(|points| (points, 2)).collect(), 30),
            8 => (
                (10..=100).step_by(10).map(|points| (points, 4)).collect(),
                1000,
            ),
            _ => ((2..=10).map(|caches| (50, caches)).collect(), 1000),
        };
        Self {
            number: Some(number),
            sizes,
            trials,
        }
    }

    pub fn name(&self) -> String {
        self.number
            .map_or("custom".into(), |number| format!("figure-{number}"))
    }

    pub fn has_exhaustive(&self) -> bool {
        self.sizes
            .iter()
            .all(|&(points, caches)| (caches as f64).powf(points as f64) <= MOST_COMBINATIONS)
    }
}

/// One method's results, as means over the trials of one size.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Score {
    /// The paper's measure: fuel beyond that of visiting each point by its nearest cache, as a percentage of it.
    pub refuelling: f64,
    /// The same measure for the lower bound, or for the plan where there is none.
    pub bound: f64,
    /// The share of trials that were proven least.
    pub proven: f64,
    pub seconds: f64,
}

/// The trials of one size.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub points: usize,
    pub caches: usize,
    pub trials: usize,
    pub research_only: Score,
    pub independent: Score,
    pub exhaustive: Option<Score>,
    pub one_cache: Score,
    pub optimal: Score,
    /// The shares of trials in which research-only, and in which independent, is the cheaper by over 1 lb.
    pub wins: [f64; 2],
    /// The mean percentage of total fuel that two-cache routes save on the best plan without them.
    pub two_cache_saving: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Experiment {
    pub seed: u64,
    /// Rounds of search for each optimum. A time limit would make the results depend on the machine.
    pub rounds: u64,
}

/// A plan, and the seconds that it took.
type Timed = (Plan, f64);

struct Trial {
    research_only: Timed,
    independent: Timed,
    exhaustive: Option<Timed>,
    one_cache: Timed,
    optimal: Timed,
}

impl Experiment {
    pub fn scenarios(self, figure: &Figure, (points, caches): (usize, usize)) -> Vec<Synthetic> {
        (0..figure.trials)
            .map(|trial| Synthetic {
                points,
                caches,
                seed: self.seed,
                trial,
            })
            .collect()
    }

    /// If `budget` ends, the sizes that were finished.
    pub fn run(self, figure: &Figure, budget: &Budget, observer: Observer) -> Result<Vec<Row>> {
        let name = figure.name();
        let phase = Phase::new(&name, figure.sizes.len() * figure.trials as usize, observer);
        let mut rows = Vec::new();
        for &size in &figure.sizes {
            let pending = self
                .scenarios(figure, size)
                .into_par_iter()
                .filter(|_| !budget.is_spent());
            let trial = |synthetic| {
                self.trial(synthetic, figure.has_exhaustive(), budget)
                    .inspect(|_| phase.tick())
            };
            let trials: Vec<Trial> = pending.map(trial).collect::<Result<_>>()?;
            if budget.is_spent() {
                break;
            }
            rows.push(summary(size, &trials));
        }
        Ok(rows)
    }

    fn trial(self, synthetic: Synthetic, has_exhaustive: bool, budget: &Budget) -> Result<Trial> {
        let (scenario, budget) = (synthetic.scenario(), budget.clone().rounds(self.rounds));
        let timed = |method: Method, one_cache: bool| -> Result<Timed> {
            let (start, options) = (
                Instant::now(),
                Options::default().method(method).one_cache(one_cache),
            );
            Ok((
                solve_network(&Network::new(&scenario), &options, &budget)?,
                start.elapsed().as_secs_f64(),
            ))
        };
        let (one_cache, mut optimal) = (
            timed(Method::Optimal, true)?,
            timed(Method::Optimal, false)?,
        );
        optimal.0.borrow_from(&one_cache.0);
        Ok(Trial {
            research_only: timed(Method::ResearchOnly, true)?,
            independent: timed(Method::Independent, true)?,
            exhaustive: has_exhaustive
                .then(|| timed(Method::Exhaustive, true))
                .transpose()?,
            one_cache,
            optimal,
        })
    }
}

fn summary((points, caches): (usize, usize), trials: &[Trial]) -> Row {
    let mean = |figure: &dyn Fn(&Trial) -> f64| {
        trials.iter().map(figure).sum::<f64>() / trials.len() as f64
    };
    let share = |holds: &dyn Fn(&Trial) -> bool| mean(&|trial| f64::from(u8::from(holds(trial))));
    let refuelling = |trial: &Trial, fuel: Mass| {
        (fuel.pounds() / trial.research_only.0.research_fuel().pounds() - 1.0) * 100.0
    };
    let score = |method: fn(&Trial) -> &Timed| Score {
        refuelling: mean(&|trial| refuelling(trial, method(trial).0.total_fuel())),
        bound: mean(&|trial| {
            refuelling(
                trial,
                method(trial)
                    .0
                    .lower_bound()
                    .unwrap_or(method(trial).0.total_fuel()),
            )
        }),
        proven: share(&|trial| method(trial).0.status() == Status::Optimal),
        seconds: mean(&|trial| method(trial).1),
    };
    let beats = |winner: &Timed, loser: &Timed| winner.0.rank().is_clearly_before(loser.0.rank());
    let has_exhaustive = trials.iter().all(|trial| trial.exhaustive.is_some());
    Row {
        points,
        caches,
        trials: trials.len(),
        research_only: score(|trial| &trial.research_only),
        independent: score(|trial| &trial.independent),
        exhaustive: has_exhaustive
            .then(|| score(|trial| trial.exhaustive.as_ref().unwrap_or(&trial.one_cache))),
        one_cache: score(|trial| &trial.one_cache),
        optimal: score(|trial| &trial.optimal),
        wins: [
            share(&|it| beats(&it.research_only, &it.independent)),
            share(&|it| beats(&it.independent, &it.research_only)),
        ],
        two_cache_saving: mean(&|it| {
            (1.0 - it.optimal.0.total_fuel().pounds() / it.one_cache.0.total_fuel().pounds())
                * 100.0
        }),
    }
}
