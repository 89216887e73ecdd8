//! The commands that solve a scenario: `plan`, `check`, `compare` and `suggest`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use super::flags::Common;
use super::monitor::Monitor;
use super::{FAULTS_FOUND, terminal, watch};
use crate::error::{Diagnostic, Error, Result, grouped_warnings};
use crate::export::{
    Edition, Format, Subject, Templates, WEB_FEATURE_LIMIT, check_target, label, make_folder, write_files,
};
use crate::flight::Network;
use crate::geodesy::Region;
use crate::input::{read_area, read_flights};
use crate::model::Scenario;
use crate::plan::{Options, Status, check, solve_network};
use crate::study::{Comparison, Limits, compare, suggest};
use crate::units::grouped;

const STUDY_TIME_LIMIT: Duration = Duration::from_secs(25);
/// About what it takes to fly one visit and write it to one output. The search leaves that much of the limit.
const WRITING_TIME: Duration = Duration::from_micros(100);
const LONGEST_SLUG: usize = 60;

#[derive(Debug)]
pub(super) enum Task {
    Plan,
    Check { flights: PathBuf },
    Compare { open: Option<usize>, each: Option<PathBuf> },
    Suggest { count: usize, within: Vec<PathBuf>, avoid: Vec<PathBuf> },
}

impl Task {
    fn word(&self) -> &'static str {
        match self {
            Self::Plan => "plan",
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
            Self::Plan | Self::Compare { .. } => Vec::new(),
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
            outputs.iter().find(|path| Format::of(path, &[Format::Kmz, Format::Kml]).is_ok()).cloned()
        };
        if (outputs.is_empty() && !common.output.json) || (watch && map_among(&outputs).is_none()) {
            let stem = common.source.scenario.file_stem().unwrap_or_default().to_string_lossy();
            outputs.push(format!("{stem}-{}.kmz", task.word()).into());
        }
        let allowed = if matches!(task, Task::Compare { .. }) { Format::OF_COMPARISONS } else { Format::ALL };
        Error::unless_empty(outputs.iter().filter_map(|path| Format::of(path, allowed).err()).collect())?;
        let watched = map_among(&outputs).filter(|_| watch);
        Ok(Self { monitor: Monitor::new(common.output.units), task, common, outputs, watched })
    }

    pub fn run(&self) -> Result<ExitCode> {
        let Some(map) = &self.watched else { return self.once(&mut Vec::new()) };
        let mut sources = Vec::new();
        // Only to learn which files to watch: the first pass reports any fault.
        _ = self.common.source.load(&mut sources);
        watch::run(map, sources, &self.monitor, |sources| self.once(sources).map(drop))?;
        Ok(ExitCode::SUCCESS)
    }

    fn once(&self, sources: &mut Vec<PathBuf>) -> Result<ExitCode> {
        let started = Instant::now();
        let mut scenario = self.common.source.load(sources)?;
        terminal::warn(&scenario.warnings);
        sources.extend(self.task.inputs());
        scenario.check_size()?;
        Error::unless_empty(self.outputs.iter().filter_map(|path| check_target(path, sources).err()).collect())?;
        let templates = Templates::load(self.common.output.templates.as_deref())?;
        let publish = |subject: Subject<'_>| self.publish(subject, &templates, sources);

        let options = self.options(&scenario, started);
        let (budget, observer) = (self.monitor.budget().within(options.time_limit), self.monitor.steps());
        match &self.task {
            Task::Plan => publish(Subject::Plan(&solve_network(
                &Network::new(&scenario),
                &options,
                &self.monitor.showing(budget),
            )?)),
            Task::Check { flights } => {
                let (flights, warnings) = read_flights(flights, &scenario)?;
                add_warnings(&mut scenario, warnings);
                publish(Subject::Check(&check(
                    &Network::new(&scenario),
                    &flights,
                    &options,
                    &self.monitor.showing(budget),
                )?))
            }
            Task::Compare { open, .. } => {
                publish(Subject::Comparison(&compare(&scenario, *open, &options, &budget, &observer)?))
            }
            Task::Suggest { count, within, avoid } => {
                let mut area = |files: &[PathBuf]| -> Result<Region> {
                    let (regions, warnings): (Vec<_>, Vec<_>) =
                        files.iter().map(|file| read_area(file)).collect::<Result<_>>()?;
                    add_warnings(&mut scenario, warnings.concat());
                    Ok(regions.into_iter().collect())
                };
                let limits = Limits { within: area(within)?, avoid: area(avoid)? };
                publish(Subject::Siting(&suggest(&scenario, *count, &limits, &options, &budget, &observer)?))
            }
        }
    }

    /// With the time that is left for the search itself.
    fn options(&self, scenario: &Scenario, started: Instant) -> Options {
        let (search, options) = (&self.common.search, Options::default());
        let is_study = matches!(self.task, Task::Compare { .. } | Task::Suggest { .. });
        let limit = search.time_limit.unwrap_or(if is_study { STUDY_TIME_LIMIT } else { options.time_limit });
        let writing = WRITING_TIME.mul_f64(scenario.visits() as f64 * (1 + self.outputs.len()) as f64).min(limit / 2);
        let left = limit.saturating_sub(started.elapsed() + writing);
        options.method(search.method).one_cache(search.one_cache).time_limit(left)
    }

    /// Writes the files, then prints the result.
    fn publish(&self, subject: Subject, templates: &Templates, sources: &[PathBuf]) -> Result<ExitCode> {
        self.monitor.clear();
        let output = &self.common.output;
        let mut edition = Edition::new(subject, output.units, templates);
        let file = |path: &PathBuf| Ok((path.clone(), edition.file(path)?));
        let mut files: Vec<(PathBuf, Vec<u8>)> = self.outputs.iter().map(file).collect::<Result<_>>()?;
        if let (Task::Compare { each: Some(folder), .. }, Subject::Comparison(comparison)) = (&self.task, subject) {
            files.extend(self.each_alternative(comparison, folder, templates)?);
        }
        write_files(&files, sources)?;
        if edition.features_drawn() > WEB_FEATURE_LIMIT {
            let [drawn, limit] = [edition.features_drawn(), WEB_FEATURE_LIMIT].map(|count| grouped(count as f64));
            let warning =
                Diagnostic::new(format!("the map has {drawn} features; Google Earth on the web opens {limit}"));
            let warning = warning.fix("open it in Google Earth Pro, or write a comparison's maps apart with --each");
            edition.warnings.push(warning.to_string());
            terminal::warn(&[warning]);
        }
        if output.json {
            terminal::print_bytes(&edition.file(Path::new(Format::Json.ending()))?)?;
        } else {
            terminal::print_result(&edition.cards(), &edition.notice(), &files)?;
        }
        let has_faults = subject.plan().status() == Status::Infeasible;
        Ok(if has_faults { ExitCode::from(FAULTS_FOUND) } else { ExitCode::SUCCESS })
    }

    fn each_alternative(
        &self,
        comparison: &Comparison,
        folder: &Path,
        templates: &Templates,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        make_folder(folder)?;
        let file = |(index, alternative)| {
            let path = folder.join(format!("{index:02}-{}.kmz", slug(&label(alternative))));
            let edition =
                Edition::new(Subject::Alternative(comparison, alternative), self.common.output.units, templates);
            edition.file(&path).map(|bytes| (path, bytes))
        };
        comparison.alternatives().enumerate().map(file).collect()
    }
}

/// Shows them now, and keeps them for the JSON.
fn add_warnings(scenario: &mut Scenario, warnings: Vec<Diagnostic>) {
    let warnings = grouped_warnings(warnings);
    terminal::warn(&warnings);
    scenario.warnings = scenario.warnings.iter().cloned().chain(warnings).collect();
}

/// Words that are safe in a file's name on any system.
fn slug(label: &str) -> String {
    let lower = label.to_lowercase().replace('\'', "");
    let words: Vec<&str> =
        lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("-").chars().take(LONGEST_SLUG).collect()
}
