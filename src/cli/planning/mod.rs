//! The commands that solve a scenario: `plan`, `check`, `compare` and `suggest`.

mod publishing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use super::flags::Common;
use super::monitor::Monitor;
use super::{terminal, watch};
use crate::error::{Diagnostic, Error, Result, grouped_warnings};
use crate::export::{Format, Reporter, Subject, Templates, check_target};
use crate::flight::Network;
use crate::geodesy::Region;
use crate::input::{FlightsFile, Purpose, read_area, read_flights, read_log};
use crate::model::Scenario;
use crate::plan::{Options, Plan, Status, check, rest_of_season, solve_around, solve_network};
use crate::solve::{Budget, Method};
use crate::study::{Limits, STUDY_TIME_LIMIT, compare, suggest};
use crate::units::counted;

/// About what it takes to fly one visit and write it to one output. The search leaves that much of the limit.
const WRITING_TIME: Duration = Duration::from_micros(100);

#[derive(Debug)]
pub(super) enum Task {
    Plan {
        lock: Option<PathBuf>,
    },
    Check {
        flights: PathBuf,
    },
    Compare {
        open: Option<usize>,
        each: Option<PathBuf>,
    },
    Suggest {
        count: usize,
        within: Vec<PathBuf>,
        avoid: Vec<PathBuf>,
    },
}

impl Task {
    fn word(&self) -> &'static str {
        match self {
            Self::Plan { .. } => "plan",
            Self::Check { .. } => "check",
            Self::Compare { .. } => "compare",
            Self::Suggest { .. } => "suggest",
        }
    }

    /// The files that it reads beside the scenario's.
    fn inputs(&self) -> Vec<PathBuf> {
        match self {
            Self::Check { flights } => vec![flights.clone()],
            Self::Suggest { within, avoid, .. } => [&within[..], avoid].concat(),
            Self::Plan { lock } => lock.iter().cloned().collect(),
            Self::Compare { .. } => Vec::new(),
        }
    }
}

pub(super) struct Job {
    task: Task,
    common: Common,
    outputs: Vec<PathBuf>,
    /// The map that a live link follows.
    watched: Option<PathBuf>,
    monitor: Monitor,
}

impl Job {
    pub fn new(task: Task, common: Common, watch: bool) -> Result<Self> {
        let mut outputs = common.output.files.clone();
        let map_among = |outputs: &[PathBuf]| {
            outputs
                .iter()
                .find(|path| Format::of(path, &[Format::Kmz, Format::Kml]).is_ok())
                .cloned()
        };
        if (outputs.is_empty() && !common.output.json) || (watch && map_among(&outputs).is_none()) {
            let stem = common
                .source
                .scenario
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy();
            outputs.push(format!("{stem}-{}.kmz", task.word()).into());
        }
        let allowed = if matches!(task, Task::Compare { .. }) {
            Format::OF_COMPARISONS
        } else {
            Format::ALL
        };
        Error::unless_empty(
            outputs
                .iter()
                .filter_map(|path| Format::of(path, allowed).err())
                .collect(),
        )?;
        if common.output.fpl.is_some() && matches!(task, Task::Compare { .. }) {
            return Err(Diagnostic::new("a comparison has no one plan for --fpl")
                .fix("plan the alternative that you choose, with --with or --without")
                .into());
        }
        let watched = map_among(&outputs).filter(|_| watch);
        Ok(Self {
            monitor: Monitor::new(),
            task,
            common,
            outputs,
            watched,
        })
    }

    pub fn run(&self) -> Result<ExitCode> {
        let Some(map) = &self.watched else {
            return self.once(&mut Vec::new());
        };
        let mut sources = Vec::new();
        // Only to learn which files to watch: the first pass reports any fault.
        _ = self.common.source.load(&mut sources);
        watch::run(map, sources, &self.monitor, |sources| {
            self.once(sources).map(drop)
        })?;
        Ok(ExitCode::SUCCESS)
    }

    fn once(&self, sources: &mut Vec<PathBuf>) -> Result<ExitCode> {
        let started = Instant::now();
        let mut scenario = self.common.source.load(sources)?;
        terminal::warn(&scenario.warnings);
        sources.extend(self.task.inputs());
        sources.extend_from_slice(&self.common.source.flown);
        scenario.check_size()?;
        Error::unless_empty(
            self.outputs
                .iter()
                .filter_map(|path| check_target(path, sources).err())
                .collect(),
        )?;
        let templates = Templates::load(self.common.output.templates.as_deref())?;
        let reporter = Reporter::new(
            self.common.output.units.unwrap_or(scenario.settings.units),
            &scenario.settings,
        )?;
        if !self.common.source.flown.is_empty() {
            scenario = after_flying(&scenario, &self.common.source.flown, reporter)?;
        }
        self.formats()
            .try_for_each(|format| format.suits(&scenario))?;
        let options = self.options(&scenario, started);
        let (budget, observer) = (
            self.monitor.budget().within(options.time_limit),
            self.monitor.steps(),
        );
        let publish = |subject: Subject<'_>| {
            self.monitor.set_writing(true);
            let code = self.publish(subject, &templates, sources, stopped_by(subject, &budget));
            self.monitor.set_writing(false);
            code
        };
        let shown = self.monitor.showing(budget.clone(), reporter);
        match &self.task {
            Task::Plan { lock: Some(path) } => publish(Subject::Plan(&around_locks(
                scenario, path, &options, &shown, reporter,
            )?)),
            Task::Plan { lock: None } => {
                let plan = solve_network(&Network::new(&scenario), &options, &shown)?;
                publish(Subject::Plan(&plan.with_nights_away_tried()))
            }
            Task::Check { flights } => {
                let mut warnings = Vec::new();
                let flights = read_flights(
                    &FlightsFile::open(flights)?,
                    &scenario,
                    Purpose::Check,
                    &mut warnings,
                )?;
                add_warnings(&mut scenario, warnings);
                publish(Subject::Check(&check(
                    &Network::new(&scenario),
                    &flights,
                    &options,
                    &shown,
                )?))
            }
            Task::Compare { open, .. } => publish(Subject::Comparison(&compare(
                &scenario, *open, &options, &budget, &observer,
            )?)),
            Task::Suggest {
                count,
                within,
                avoid,
            } => {
                let mut area = |files: &[PathBuf]| -> Result<Region> {
                    let (regions, warnings): (Vec<_>, Vec<_>) = files
                        .iter()
                        .map(|file| read_area(file))
                        .collect::<Result<_>>()?;
                    add_warnings(&mut scenario, warnings.concat());
                    Ok(regions.into_iter().collect())
                };
                let limits = Limits {
                    within: area(within)?,
                    avoid: area(avoid)?,
                };
                publish(Subject::Siting(&suggest(
                    &scenario, *count, &limits, &options, &budget, &observer,
                )?))
            }
        }
    }

    fn formats(&self) -> impl Iterator<Item = Format> {
        self.outputs
            .iter()
            .filter_map(|path| Format::of(path, Format::ALL).ok())
    }

    /// With the time that is left for the search itself.
    fn options(&self, scenario: &Scenario, started: Instant) -> Options {
        let (search, options) = (&self.common.search, Options::default());
        let is_study = matches!(self.task, Task::Compare { .. } | Task::Suggest { .. });
        let limit = search.time_limit.unwrap_or(if is_study {
            STUDY_TIME_LIMIT
        } else {
            options.time_limit
        });
        let writing = WRITING_TIME
            .mul_f64(scenario.visits() as f64 * (1 + self.outputs.len()) as f64)
            .min(limit / 2);
        let left = limit.saturating_sub(started.elapsed() + writing);
        options
            .method(search.method)
            .one_cache(search.one_cache)
            .time_limit(left)
    }
}

/// Says what ended a search before it was done, if anything did.
fn stopped_by(subject: Subject, budget: &Budget) -> Option<Diagnostic> {
    let is_unproven = |plan: &Plan| {
        plan.status() != Status::Optimal
            && plan
                .method
                .is_some_and(|it| matches!(it, Method::Optimal | Method::Exhaustive))
    };
    let undone = match subject {
        Subject::Comparison(found) if found.not_reached > 0 => {
            format!(
                "it had planned {}",
                counted(found.not_reached, "more alternative")
            )
        }
        Subject::Siting(found) if found.was_cut_short => "it had tried every place".into(),
        Subject::Comparison(found)
            if found.ran_out && found.alternatives().any(|it| is_unproven(&it.plan)) =>
        {
            "it had proven every plan least".into()
        }
        Subject::Check(found) if budget.is_spent() && is_unproven(&found.optimum) => {
            "it had proven a plan least".into()
        }
        _ if budget.is_spent() && is_unproven(subject.plan()) => {
            "it had proven the plan least".into()
        }
        _ => return None,
    };
    Some(match budget.is_interrupted() {
        true => Diagnostic::new(format!("Ctrl-C stopped the search before {undone}")),
        false => Diagnostic::new(format!("the time limit stopped the search before {undone}"))
            .fix("a longer --time-limit may find better"),
    })
}

/// What is left to plan.
fn after_flying(scenario: &Scenario, paths: &[PathBuf], reporter: Reporter) -> Result<Scenario> {
    let files: Vec<FlightsFile> = paths
        .iter()
        .map(|path| FlightsFile::open(path))
        .collect::<Result<_>>()?;
    let mut warnings = Vec::new();
    let (mut rest, doubts) = rest_of_season(scenario, read_log(&files, scenario, &mut warnings)?);
    warnings.extend(doubts.iter().map(|doubt| reporter.doubt(doubt)));
    add_warnings(&mut rest, warnings);
    Ok(rest)
}

fn around_locks(
    mut scenario: Scenario,
    path: &Path,
    options: &Options,
    budget: &Budget,
    reporter: Reporter,
) -> Result<Plan> {
    if !options.two_caches() {
        let fault = Diagnostic::new("the paper's methods cannot keep locked flights");
        return Err(fault.fix("leave out --method and --one-cache").into());
    }
    let mut warnings = Vec::new();
    let locks = read_flights(
        &FlightsFile::open(path)?,
        &scenario,
        Purpose::Lock,
        &mut warnings,
    )?
    .flights;
    add_warnings(&mut scenario, warnings);
    solve_around(&Network::new(&scenario), &locks, options, budget).map_err(|faults| {
        faults
            .iter()
            .map(|fault| reporter.broken_lock(fault).in_file(path))
            .collect()
    })
}

/// Shows them now, and keeps them for the JSON.
fn add_warnings(scenario: &mut Scenario, warnings: Vec<Diagnostic>) {
    let warnings = grouped_warnings(warnings);
    terminal::warn(&warnings);
    scenario.warnings = scenario.warnings.iter().cloned().chain(warnings).collect();
}
