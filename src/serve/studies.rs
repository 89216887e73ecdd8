//! `suggest`, `compare` and `check` on the page. Each runs beside it, and any edit ends it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use serde_json::{Value, json};

use super::state::{PageState, Part};
use super::wording::all_in_words;
use super::workspace::Workspace;
use super::{cannot_show, nothing};
use crate::error::Result;
use crate::export::{Edition, Frame, Subject};
use crate::flight::Network;
use crate::input::{Purpose, read_flights};
use crate::model::{HeldFile, Scenario};
use crate::plan::{Checked, Options, check};
use crate::solve::Budget;
use crate::study::{self, Comparison, Observer, STUDY_TIME_LIMIT, Step};
use crate::wording::Voice;

/// Progress is shown this many times in each phase.
const TICKS: u64 = 20;

/// A result that the map can show in the place of the season's plan.
#[derive(Clone)]
pub(super) enum Study {
    /// With the place of the picked alternative in the ranking.
    Comparison(Arc<Comparison>, Option<usize>),
    Check(Arc<Checked>),
}

impl Study {
    pub fn preview(&self) -> Option<Subject<'_>> {
        match self {
            Self::Comparison(comparison, picked) => Some(Subject::Alternative(
                comparison,
                comparison.ranked().get((*picked)?)?,
            )),
            Self::Check(checked) => Some(Subject::Check(checked)),
        }
    }
}

/// What a study is given.
struct Task<'a> {
    workspace: &'a Workspace,
    scenario: Scenario,
    frame: Frame,
    options: Options,
    budget: Budget,
    observer: Observer<'a>,
}

impl Task<'_> {
    fn edition<'b>(&'b self, subject: Subject<'b>) -> Result<Edition<'b>> {
        Edition::for_page(subject, &self.workspace.templates)
    }
}

impl Workspace {
    pub fn suggest(self: &Arc<Self>) -> Result<()> {
        self.study(Part::Suggestion, |mut task| {
            let limits = task.scenario.read_limits()?;
            let siting = study::suggest(
                &task.scenario,
                1,
                &limits,
                &task.options,
                &task.budget,
                task.observer,
            )?;
            Ok((
                task.edition(Subject::Siting(&siting))?
                    .suggestion(&task.frame)
                    .map_err(cannot_show)?,
                None,
            ))
        })
    }

    pub fn compare(self: &Arc<Self>) -> Result<()> {
        self.study(Part::Comparison, |task| {
            let comparison = study::compare(
                &task.scenario,
                None,
                &task.options,
                &task.budget,
                task.observer,
            )?;
            let mut card = task
                .scenario
                .reporter()?
                .speaking(Voice::Page)
                .comparison(&comparison);
            card.notes.extend(
                task.scenario
                    .attachments
                    .locks
                    .as_ref()
                    .map(|_| "These plans do not keep the locked flights.".into()),
            );
            Ok((
                json!(card),
                Some(Study::Comparison(Arc::new(comparison), None)),
            ))
        })
    }

    pub fn check(self: &Arc<Self>, file: &HeldFile) -> Result<()> {
        let mut scenario = self.lock().draft()?.season()?.scenario;
        let mut warnings = Vec::new();
        let flights = read_flights(file, &scenario, Purpose::Check, &mut warnings)?;
        scenario.add_warnings(warnings.clone());
        self.study(Part::Preview, move |task| {
            let options = Options::default();
            let checked = check(
                &Network::new(&scenario),
                &flights,
                &options,
                &task.budget.clone().within(options.time_limit),
            )?;
            let mut view = task
                .edition(Subject::Check(&checked))?
                .preview(&task.frame)
                .map_err(cannot_show)?;
            view["warnings"] = warnings.iter().map(super::wording::in_words).collect();
            Ok((view, Some(Study::Check(Arc::new(checked)))))
        })
    }

    /// Shows one row of the comparison on the map, or with `None` the season's own plan again.
    pub fn pick_alternative(&self, state: &mut PageState, row: Option<usize>) -> Result<()> {
        match &mut state.study {
            Some(Study::Comparison(_, picked)) => *picked = row,
            other => *other = None,
        }
        let mut view = Value::Null;
        if let Some((subject, frame)) = state
            .study
            .as_ref()
            .and_then(Study::preview)
            .zip(state.frame.as_ref())
        {
            view = Edition::for_page(subject, &self.templates)?
                .preview(frame)
                .map_err(cannot_show)?;
            view["row"] = row.into();
        }
        state.show(Part::Preview, view);
        Ok(())
    }

    /// Starts `run` once the season is planned, and returns at once. Its view becomes the `part`.
    fn study(
        self: &Arc<Self>,
        part: Part,
        run: impl FnOnce(Task) -> Result<(Value, Option<Study>)> + Send + 'static,
    ) -> Result<()> {
        let (_, plan) = self.planned()?;
        let (frame, stop) = self.change(|state| {
            state.cancel();
            state.progress = Some(json!({ "stage": "planning", "done": 0, "total": 1 }));
            (state.frame.clone(), Arc::clone(&state.stop))
        });
        let frame = frame.ok_or_else(nothing)?;
        let workspace = Arc::clone(self);
        std::thread::spawn(move || {
            let is_stopped = || stop.load(Ordering::Relaxed);
            let observer = |Step { phase, done, total }: Step| {
                if done % (total / TICKS + 1) == 0 {
                    let progress = json!({ "stage": phase, "done": done, "total": total });
                    workspace.change(|state| {
                        state
                            .progress
                            .as_mut()
                            .filter(|_| !is_stopped())
                            .map(|shown| *shown = progress)
                    });
                }
            };
            let found = run(Task {
                workspace: &workspace,
                scenario: plan.scenario.clone(),
                frame,
                options: Options::default().time_limit(STUDY_TIME_LIMIT),
                budget: Budget::default().interrupted_by(Arc::clone(&stop)),
                observer: &observer,
            });
            workspace.change(|state| match found {
                _ if is_stopped() => {}
                Ok((view, study)) => {
                    state.progress = None;
                    state.study = study;
                    state.show(part, view);
                }
                Err(error) => {
                    state.progress = None;
                    state.failure = Some(all_in_words(error));
                }
            });
        });
        Ok(())
    }
}
