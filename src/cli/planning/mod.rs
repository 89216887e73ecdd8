//! The commands that solve a scenario: `plan`, `check`, `compare` and `suggest`.

mod publishing;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use super::flags::Common;
use super::monitor::Monitor;
use super::{terminal, watch};
use crate::error::{Diagnostic, Error, Result};
use crate::export::{Format, Reporter, Subject, Team, Templates, check_target};
use crate::flight::Network;
use crate::input::{hold, read_flights};
use crate::model::{HeldFile, Scenario};
use crate::plan::{Options, Plan, Status, check};
use crate::season;
use crate::solve::{Budget, Method};
use crate::study::{STUDY_TIME_LIMIT, compare, suggest};
use crate::units::counted;

/// About what it takes to fly one visit and write it to one output. The search leaves that much of the limit.
const WRITING_TIME: Duration = Duration::from_micros(100);

/// The share of a study's time for today's plan. Of the usual limit, it is all the time that `plan` has.
const TODAYS_TIME: f64 = 0.4;

#[derive(Debug)]
pub(super) enum Task {
    Plan {
        lock: Option<PathBuf>,
        fresh: bool,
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

    /// Adds its own files to those of a saved season.
    fn attach(&self, scenario: &mut Scenario) -> Result<()> {
        let attachments = &mut scenario.attachments;
        let replaced = match self {
            Self::Plan {
                lock: Some(path), ..
            } => attachments.locks.replace(hold(path)?),
            _ => None,
        };
        if let Self::Suggest { within, avoid, .. } = self {
            attachments.within.extend(hold_all(within)?);
            attachments.avoid.extend(hold_all(avoid)?);
        }
        let unused = replaced.map(|file| {
            Diagnostic::new("--lock takes the place of the saved season's locked flights")
                .in_file(&file.path)
        });
        warning(scenario, |scenario| {
            scenario.add_warnings(unused.into_iter().collect());
            Ok(())
        })
    }

    /// The files that it reads beside the scenario's.
    fn inputs(&self) -> Vec<PathBuf> {
        match self {
            Self::Check { flights } => vec![flights.clone()],
            Self::Suggest { within, avoid, .. } => [&within[..], avoid].concat(),
            Self::Plan { lock, .. } => lock.iter().cloned().collect(),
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
        if common.output.team.is_some()
            && matches!(task, Task::Compare { .. } | Task::Suggest { .. })
        {
            return Err(
                Diagnostic::new("--team narrows one plan, and this command makes many")
                    .fix("use it with plan or check")
                    .into(),
            );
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
        if let Some(team) = &self.common.output.team {
            Team::name_in(&scenario, team)?;
        }
        let templates = Templates::load(self.common.output.templates.as_deref())?;
        let reporter = Reporter::new(
            self.common.output.units.unwrap_or(scenario.settings.units),
            &scenario.settings,
        )?;
        scenario
            .attachments
            .log
            .extend(hold_all(&self.common.source.flown)?);
        self.task.attach(&mut scenario)?;
        warning(&mut scenario, |scenario| scenario.follow_log(reporter))?;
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
        let plan_in = |scenario: &mut Scenario, share: f64| {
            let locks = warning(scenario, Scenario::read_locks)?;
            season::plan(scenario, &locks, &options, &shown.share(share), reporter)
        };
        match &self.task {
            Task::Plan { .. } => {
                let plan = plan_in(&mut scenario, 1.0)?;
                publish(Subject::Plan(&plan.with_fixes_tried(&budget)))
            }
            Task::Check { flights } => {
                let flights = warning(&mut scenario, |scenario| {
                    let mut warnings = Vec::new();
                    let flights = read_flights(&hold(flights)?, scenario, &mut warnings)?;
                    scenario.add_warnings(warnings);
                    Ok(flights)
                })?;
                publish(Subject::Check(&check(
                    &Network::new(&scenario),
                    &flights,
                    &options,
                    &shown,
                )?))
            }
            Task::Compare { open, .. } => publish(Subject::Comparison(&compare(
                &plan_in(&mut scenario, TODAYS_TIME)?,
                *open,
                &options,
                &budget,
                &observer,
            )?)),
            Task::Suggest { count, .. } => {
                let limits = warning(&mut scenario, Scenario::read_limits)?;
                publish(Subject::Siting(&suggest(
                    &plan_in(&mut scenario, TODAYS_TIME)?,
                    (*count, "Suggested"),
                    &limits,
                    &options,
                    &budget,
                    &observer,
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
            .fresh(matches!(self.task, Task::Plan { fresh: true, .. }))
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
            .fix("a longer --time-limit may find a better result"),
    })
}

/// Runs a step that may add warnings to the scenario, and shows those at once.
fn warning<T>(scenario: &mut Scenario, step: impl FnOnce(&mut Scenario) -> Result<T>) -> Result<T> {
    let shown = scenario.warnings.len();
    let result = step(scenario);
    terminal::warn(&scenario.warnings[shown..]);
    result
}

fn hold_all(paths: &[PathBuf]) -> Result<Vec<HeldFile>> {
    paths.iter().map(|path| hold(path)).collect()
}
