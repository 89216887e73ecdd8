//! `suggest`, `compare` and `check` on the page. Each starts from the plan in the heading, and any edit ends it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::job::{Job, Post};
use super::planning::Search;
use super::reply::Progress;
use super::state::{PageState, Study};
use super::wording::{all_in_words, cannot_show, in_sentences};
use crate::error::{Diagnostic, Result};
use crate::export::page::{Preview, Suggestion};
use crate::export::{Card, Edition, Frame, Subject, Templates};
use crate::flight::Network;
use crate::input::read_flights;
use crate::model::{HandPlan, HeldFile};
use crate::plan::{Checked, Options, Plan, check};
use crate::solve::Budget;
use crate::study::{self, Comparison, Observer, STUDY_TIME_LIMIT, Step};
use crate::wording::Voice;

/// Progress is shown this many times in each phase.
const TICKS: u64 = 20;

#[derive(Clone)]
pub(super) enum Question {
    Suggest,
    Compare,
    /// With the warnings about its file.
    Check(Arc<HandPlan>, Vec<Diagnostic>),
}

enum Finding {
    Suggestion(Suggestion, Vec<Arc<Plan>>),
    Comparison(Card, Arc<Comparison>),
    Check(Preview, Arc<Checked>),
}

impl Finding {
    fn show(self, state: &mut PageState) {
        match self {
            Self::Suggestion(view, plans) => {
                state.parts.suggestion = state.part(Some(view));
                state.offered = plans;
            }
            Self::Comparison(card, comparison) => {
                state.parts.comparison = state.part(Some(card));
                state.offered = comparison
                    .others
                    .iter()
                    .map(|other| Arc::new(other.plan.clone()))
                    .collect();
                state.study = Some(Study::Comparison(comparison, None));
            }
            Self::Check(view, checked) => {
                state.parts.preview = state.part(Some(view));
                state.study = Some(Study::Check(checked));
            }
        }
    }
}

impl Question {
    pub fn about_plan_in(file: &HeldFile, state: &PageState) -> Result<Self> {
        let mut warnings = Vec::new();
        let flights = read_flights(file, &state.draft()?.season()?.scenario, &mut warnings)?;
        Ok(Self::Check(Arc::new(flights), warnings))
    }

    /// It takes the place of any other study, and starts once the season's search has ended.
    pub fn ask(self, state: &mut PageState) -> Result<()> {
        state.draft()?;
        state.close_study();
        state.progress = Some(Progress {
            stage: "planning".into(),
            done: 0,
            total: 1,
        });
        state.question = Some(self);
        Ok(())
    }

    fn answer(
        &self,
        today: &Plan,
        frame: &Frame,
        templates: &Templates,
        budget: &Budget,
        observer: Observer,
    ) -> Result<Finding> {
        let options = Options::default().time_limit(STUDY_TIME_LIMIT);
        let mut scenario = today.scenario.clone();
        Ok(match self {
            Self::Suggest => {
                let siting = study::suggest(
                    today,
                    (1, "New cache"),
                    &scenario.read_limits()?,
                    &options,
                    budget,
                    observer,
                )?;
                let view = Edition::for_page(Subject::Siting(&siting), templates)?
                    .suggestion(&siting, frame)
                    .map_err(cannot_show)?;
                Finding::Suggestion(
                    view,
                    siting
                        .suggestions
                        .into_iter()
                        .map(|it| Arc::new(it.plan))
                        .collect(),
                )
            }
            Self::Compare => {
                let comparison = study::compare(today, None, &options, budget, observer)?;
                Finding::Comparison(
                    scenario
                        .reporter()?
                        .speaking(Voice::Page)
                        .comparison(&comparison),
                    Arc::new(comparison),
                )
            }
            Self::Check(flights, warnings) => {
                let options = Options::default();
                let checked = check(
                    &Network::new(&scenario),
                    flights,
                    &options,
                    &budget.clone().within(options.time_limit),
                )?;
                let view = Edition::for_page(Subject::Check(&checked), templates)?
                    .preview(frame)
                    .map_err(cannot_show)?;
                Finding::Check(
                    Preview {
                        warnings: in_sentences(warnings),
                        ..view
                    },
                    Arc::new(checked),
                )
            }
        })
    }
}

/// Shows the alternative with that label on the map, or with `None` the season's own plan again.
pub(super) fn pick_alternative(
    state: &mut PageState,
    templates: &Templates,
    alternative: Option<String>,
) -> Result<()> {
    match &mut state.study {
        Some(Study::Comparison(_, picked)) => picked.clone_from(&alternative),
        other => *other = None,
    }
    let subject = state.study.as_ref().and_then(Study::preview);
    let mut view = None;
    if let Some((subject, frame)) = subject.zip(state.frame.as_ref()) {
        let preview = Edition::for_page(subject, templates)?
            .preview(frame)
            .map_err(cannot_show)?;
        view = Some(Preview {
            alternative,
            ..preview
        });
    }
    state.parts.preview = state.part(view);
    Ok(())
}

/// The job for the question that is waiting, if there is one.
pub(super) fn studying(state: &mut PageState, templates: Arc<Templates>) -> Option<Job<PageState>> {
    let question = state.question.take()?;
    let (today, frame, stop) = (
        state.final_plan(),
        state.frame.clone(),
        Arc::clone(&state.study_stop),
    );
    let mut heading = Search::of(state, Arc::clone(&templates))?;
    Some(Job::new(move |post| {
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
        let found = today.and_then(|today| {
            let frame = frame.ok_or_else(|| cannot_show("it has no map"))?;
            let found = question.answer(
                &today,
                &frame,
                &templates,
                &post.budget().interrupted_by(Arc::clone(&stop)),
                &observer,
            )?;
            // A comparison may come upon a better plan for today, and all its figures are then measured from that.
            if let Finding::Comparison(_, comparison) = &found
                && comparison.today.plan.rank().is_clearly_before(today.rank())
            {
                heading.show(comparison.today.plan.clone(), true, post)?;
            }
            Ok(found)
        });
        if post.is_called_away() {
            return send_unless(&stop, post, |state| state.question = Some(question));
        }
        send_unless(&stop, post, |state| {
            state.progress = None;
            match found {
                Ok(finding) => finding.show(state),
                Err(error) => state.study_failure = Some(all_in_words(error)),
            }
        });
    }))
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
