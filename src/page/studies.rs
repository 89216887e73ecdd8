//! `suggest`, `compare` and `check` on the page. Each runs beside it, and any edit ends it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::job::{Job, Post};
use super::reply::Progress;
use super::state::{PageState, Study};
use super::wording::{all_in_words, cannot_show, in_words, nothing};
use crate::error::Result;
use crate::export::page::{Preview, Suggestion};
use crate::export::{Card, Edition, Frame, Subject, Templates};
use crate::flight::Network;
use crate::input::read_flights;
use crate::model::{HeldFile, Scenario};
use crate::plan::{Checked, Options, check};
use crate::solve::Budget;
use crate::study::{self, Comparison, Observer, STUDY_TIME_LIMIT, Step};
use crate::wording::Voice;

/// Progress is shown this many times in each phase.
const TICKS: u64 = 20;

/// What a study is given.
struct Task<'a> {
    scenario: Scenario,
    frame: Frame,
    templates: &'a Templates,
    options: Options,
    budget: Budget,
    observer: Observer<'a>,
}

impl Task<'_> {
    fn edition<'b>(&'b self, subject: Subject<'b>) -> Result<Edition<'b>> {
        Edition::for_page(subject, self.templates)
    }
}

enum Finding {
    Suggestion(Suggestion),
    Comparison(Card, Arc<Comparison>),
    Check(Preview, Arc<Checked>),
}

impl Finding {
    fn show(self, state: &mut PageState) {
        match self {
            Self::Suggestion(view) => state.parts.suggestion = state.part(Some(view)),
            Self::Comparison(card, comparison) => {
                state.parts.comparison = state.part(Some(card));
                state.study = Some(Study::Comparison(comparison, None));
            }
            Self::Check(view, checked) => {
                state.parts.preview = state.part(Some(view));
                state.study = Some(Study::Check(checked));
            }
        }
    }
}

pub(super) fn suggest(state: &mut PageState, templates: &Arc<Templates>) -> Result<()> {
    begin(state, templates, |mut task| {
        let limits = task.scenario.read_limits()?;
        let siting = study::suggest(
            &task.scenario,
            1,
            &limits,
            &task.options,
            &task.budget,
            task.observer,
        )?;
        let view = task
            .edition(Subject::Siting(&siting))?
            .suggestion(&siting, &task.frame);
        Ok(Finding::Suggestion(view.map_err(cannot_show)?))
    })
}

pub(super) fn compare(state: &mut PageState, templates: &Arc<Templates>) -> Result<()> {
    begin(state, templates, |task| {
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
        if task.scenario.attachments.locks.is_some() {
            card.notes
                .push("These plans do not keep the locked flights.".into());
        }
        Ok(Finding::Comparison(card, Arc::new(comparison)))
    })
}

pub(super) fn check_plan(
    state: &mut PageState,
    templates: &Arc<Templates>,
    file: &HeldFile,
) -> Result<()> {
    let mut scenario = state.draft()?.season()?.scenario;
    let mut warnings = Vec::new();
    let flights = read_flights(file, &scenario, &mut warnings)?;
    scenario.add_warnings(warnings.clone());
    begin(state, templates, move |task| {
        let options = Options::default();
        let budget = task.budget.clone().within(options.time_limit);
        let checked = check(&Network::new(&scenario), &flights, &options, &budget)?;
        let mut view = task
            .edition(Subject::Check(&checked))?
            .preview(&task.frame)
            .map_err(cannot_show)?;
        view.warnings = warnings.iter().map(in_words).collect();
        Ok(Finding::Check(view, Arc::new(checked)))
    })
}

/// Shows one row of the comparison on the map, or with `None` the season's own plan again.
pub(super) fn pick_alternative(
    state: &mut PageState,
    templates: &Templates,
    row: Option<usize>,
) -> Result<()> {
    match &mut state.study {
        Some(Study::Comparison(_, picked)) => *picked = row,
        other => *other = None,
    }
    let subject = state.study.as_ref().and_then(Study::preview);
    let mut view = None;
    if let Some((subject, frame)) = subject.zip(state.frame.as_ref()) {
        let preview = Edition::for_page(subject, templates)?
            .preview(frame)
            .map_err(cannot_show)?;
        view = Some(Preview { row, ..preview });
    }
    state.parts.preview = state.part(view);
    Ok(())
}

/// Makes `run` the page's next job, in the place of any other study.
fn begin(
    state: &mut PageState,
    templates: &Arc<Templates>,
    run: impl FnOnce(Task) -> Result<Finding> + Send + 'static,
) -> Result<()> {
    let scenario = state.final_plan()?.scenario.clone();
    let frame = state.frame.clone().ok_or_else(nothing)?;
    state.cancel();
    state.progress = Some(Progress {
        stage: "planning".into(),
        done: 0,
        total: 1,
    });
    let (templates, stop) = (Arc::clone(templates), Arc::clone(&state.stop));
    state.waiting_study = Some(Job::new(move |post| {
        let observer = |Step { phase, done, total }: Step| {
            if done % (total / TICKS + 1) == 0 {
                let progress = Progress {
                    stage: phase.into(),
                    done,
                    total,
                };
                send_unless(&stop, post, |state| state.progress = Some(progress));
            }
        };
        let found = run(Task {
            scenario,
            frame,
            templates: &templates,
            options: Options::default().time_limit(STUDY_TIME_LIMIT),
            budget: Budget::default().interrupted_by(Arc::clone(&stop)),
            observer: &observer,
        });
        send_unless(&stop, post, |state| {
            state.progress = None;
            match found {
                Ok(finding) => finding.show(state),
                Err(error) => state.failure = Some(all_in_words(error)),
            }
        });
    }));
    Ok(())
}

fn send_unless(
    stop: &Arc<AtomicBool>,
    post: &Post<PageState>,
    update: impl FnOnce(&mut PageState) + Send + 'static,
) {
    let stop = Arc::clone(stop);
    post.send(move |state| {
        if !stop.load(Ordering::Relaxed) {
            update(state);
        }
    });
}
