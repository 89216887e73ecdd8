//! `experiment`: the paper's section 4.2, into a folder.

use std::path::PathBuf;

use clap::{Args, value_parser};

use super::monitor::Monitor;
use super::terminal;
use crate::error::Result;
use crate::export::{experiment_card, experiment_files, make_folder, synthetic_files, write_files};
use crate::model::{MOST_CACHES, MOST_VISITS};
use crate::study::{Experiment, Figure};
use crate::units::counted;

const QUICK_TRIALS: u64 = 5;
const CUSTOM_TRIALS: u64 = 30;

#[derive(Debug, Args)]
pub(super) struct ExperimentFlags {
    /// Run only this figure of the paper: 7 (with Table 2), 8 or 9 (repeatable)
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(7..=9), conflicts_with = "points")]
    figure: Vec<u8>,
    /// Run only 5 trials at each size
    #[arg(long, conflicts_with = "trials")]
    quick: bool,
    /// Trials at each size [default: the paper's]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=10_000))]
    trials: Option<u64>,
    /// The same seed gives the same scenarios and results
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Rounds of search for each optimum, a few milliseconds each
    #[arg(long, value_name = "N", default_value_t = 6)]
    rounds: u64,
    /// Run one size of your own: this many research points
    #[arg(long, value_name = "N", requires = "caches", value_parser = value_parser!(u64).range(1..=MOST_VISITS))]
    points: Option<u64>,
    /// Run one size of your own: this many caches
    #[arg(long, value_name = "N", requires = "points", value_parser = value_parser!(u64).range(1..=MOST_CACHES as u64))]
    caches: Option<u64>,
    /// Also write every scenario, into the folder's scenarios/
    #[arg(long)]
    scenarios: bool,
    /// Write the scenarios and stop
    #[arg(long, requires = "scenarios")]
    no_solve: bool,
    /// The folder to write into
    #[arg(
        short = 'o',
        long = "output",
        value_name = "FOLDER",
        default_value = "experiment"
    )]
    folder: PathBuf,
}

impl ExperimentFlags {
    fn figures(&self) -> Vec<Figure> {
        let mut figures: Vec<Figure> = match self.points.zip(self.caches) {
            Some((points, caches)) => {
                vec![Figure {
                    number: None,
                    sizes: vec![(points as usize, caches as usize)],
                    trials: CUSTOM_TRIALS,
                }]
            }
            None => (Figure::NUMBERS.into_iter())
                .filter(|number| self.figure.is_empty() || self.figure.contains(number))
                .map(Figure::of_paper)
                .collect(),
        };
        let trials = self.trials.or(self.quick.then_some(QUICK_TRIALS));
        figures
            .iter_mut()
            .for_each(|figure| figure.trials = trials.unwrap_or(figure.trials));
        figures
    }
}

pub(super) fn run(flags: &ExperimentFlags) -> Result<()> {
    let (experiment, monitor) = (
        Experiment {
            seed: flags.seed,
            rounds: flags.rounds,
        },
        Monitor::new(),
    );
    let write = |folder: PathBuf, files: Vec<(String, Vec<u8>)>| {
        make_folder(&folder)?;
        let files: Vec<_> = files
            .into_iter()
            .map(|(name, bytes)| (folder.join(name), bytes))
            .collect();
        write_files(&files, &[]).map(|()| files)
    };
    make_folder(&flags.folder)?;
    for figure in flags.figures() {
        if flags.scenarios {
            let (folder, mut count) = (flags.folder.join("scenarios"), 0_u64);
            let all = figure
                .sizes
                .iter()
                .flat_map(|&size| experiment.scenarios(&figure, size));
            for synthetic in all.take_while(|_| !monitor.is_interrupted()) {
                write(folder.clone(), synthetic_files(synthetic)?)?;
                count += 1;
            }
            terminal::print_result(
                &[],
                &format!(
                    "Wrote {} into {}",
                    counted(count, "scenario"),
                    folder.display()
                ),
                &[],
            )?;
        }
        let rows = if flags.no_solve {
            Vec::new()
        } else {
            experiment.run(&figure, &monitor.budget(), &monitor.steps())?
        };
        monitor.clear();
        if !rows.is_empty() {
            let files = write(
                flags.folder.clone(),
                experiment_files(experiment, &figure, &rows)?,
            )?;
            terminal::print_result(&[experiment_card(experiment, &figure, &rows)], "", &files)?;
        }
        if monitor.is_interrupted() {
            terminal::say("Stopped early: only the sizes that were finished are written.");
            break;
        }
    }
    Ok(())
}
