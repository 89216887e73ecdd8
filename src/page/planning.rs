//! Plans each version of the season. A result is shown only if the season has not been edited since its work began.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::draft::Season;
use super::job::{Job, Post};
use super::kept;
use super::state::{PageState, Planned};
use super::wording::{all_in_words, cannot_show};
use crate::error::Result;
use crate::export::{Edition, Frame, Subject, Templates};
use crate::model::Scenario;
use crate::plan::{Options, Plan, Status, as_booked};
use crate::season;
use crate::solve::Budget;
use crate::study::Difference;

/// Rounds of search for the plans that are shown first, and the most time that each may take.
const SKETCHES: [(u64, Duration); 2] =
    [(1, Duration::from_millis(700)), (8, Duration::from_secs(2))];

/// The search for one version of the season.
pub(super) struct Search {
    season: Season,
    version: u64,
    stop: Arc<AtomicBool>,
    /// The plan of the version before, the best that this one has shown, and those that were offered for it.
    before: Option<Arc<Plan>>,
    shown: Option<Arc<Plan>>,
    offered: Vec<Arc<Plan>>,
    frame: Option<Frame>,
    templates: Arc<Templates>,
}

pub(super) fn searching(
    state: &mut PageState,
    templates: Arc<Templates>,
) -> Option<Job<PageState>> {
    let mut search = Search::of(state, templates)?;
    state.version_searched = state.version;
    Some(Job::new(move |post| {
        let (version, budget) = (
            search.version,
            post.budget().interrupted_by(Arc::clone(&search.stop)),
        );
        if let Err(error) = search.run(&budget, post) {
            // The map is still needed, to see what the locks ask for.
            if search.frame.is_none() && !std::mem::take(&mut search.season.locks).is_empty() {
                _ = search.run(&Budget::default().within(Duration::ZERO), post);
            }
            let is_cut_off = post.is_called_away();
            post.send(move |state| {
                if state.version == version && !is_cut_off {
                    state.failure = Some(all_in_words(error));
                }
            });
        }
        post.send(move |state| {
            if state.version == version && !state.is_planned() {
                state.version_searched = 0;
            }
        });
    }))
}

/// Whether a plan of the one is a plan of the other, as far as can be told without flying it.
fn is_same_choice(one: &Scenario, other: &Scenario) -> bool {
    let choices = |scenario: &Scenario| {
        (
            Vec::from_iter(scenario.caches.iter().map(|site| site.name.clone())),
            scenario.settings.fleet.len(),
            scenario.log_entries().len(),
        )
    };
    choices(one) == choices(other)
}

impl Search {
    pub fn of(state: &PageState, templates: Arc<Templates>) -> Option<Self> {
        let season = state.season.clone()?;
        Some(Self {
            offered: state
                .offered
                .iter()
                .filter(|plan| is_same_choice(&plan.scenario, &season.scenario))
                .cloned()
                .collect(),
            season,
            version: state.version,
            stop: Arc::clone(&state.stop),
            before: state.before.clone(),
            shown: state.current().map(|planned| Arc::clone(&planned.plan)),
            frame: state.frame.clone(),
            templates,
        })
    }

    fn is_held(&self) -> bool {
        self.season.scenario.current_plan().is_some() && !self.season.is_fresh
    }

    /// Quick plans from the one before, and then the very search that `fuelcache plan` makes.
    fn run(&mut self, budget: &Budget, post: &Post<PageState>) -> Result<()> {
        // A saved season is shown as it was left, before any search.
        if self.is_held()
            && self.before.is_none()
            && self.shown.is_none()
            && let Some(plan) = as_booked(&self.season.scenario)
        {
            self.show(plan, false, post)?;
        }
        let usual = Options::default().fresh(self.season.is_fresh);
        for (rounds, time) in SKETCHES {
            let start = self.shown.as_ref().or(self.before.as_ref());
            let options = start.map_or(usual.clone(), |start| usual.clone().starting_from(start));
            let plan = self.solve(&options, &budget.clone().rounds(rounds).within(time))?;
            let is_proven = plan.status() == Status::Optimal;
            if budget.is_interrupted() {
                return self.finish(plan, post);
            }
            self.show(plan, false, post)?;
            if is_proven {
                break;
            }
        }
        let budget = &budget.clone().within(usual.time_limit);
        let plan = self.solve(&usual, budget)?;
        self.finish(
            if budget.is_interrupted() {
                plan
            } else {
                plan.with_fixes_tried(budget)
            },
            post,
        )
    }

    /// It is no worse than any plan that has been shown for this season.
    fn solve(&self, options: &Options, budget: &Budget) -> Result<Plan> {
        let Season {
            scenario, locks, ..
        } = &self.season;
        let mut plan = season::plan(scenario, locks, options, budget, scenario.reporter()?)?;
        for other in self
            .shown
            .iter()
            .filter(|_| !self.is_held())
            .chain(&self.offered)
        {
            if other.rank().is_clearly_before(plan.rank()) {
                plan.borrow_from(other);
            }
        }
        Ok(plan)
    }

    /// A search that is called away shows only what it has gained, and is run again.
    fn finish(&mut self, plan: Plan, post: &Post<PageState>) -> Result<()> {
        match (post.is_called_away(), &self.shown) {
            (false, _) => self.show(plan, true, post),
            (true, Some(shown)) if plan.rank().is_clearly_before(shown.rank()) => {
                self.show(plan, false, post)
            }
            (true, _) => Ok(()),
        }
    }

    pub fn show(&mut self, plan: Plan, is_final: bool, post: &Post<PageState>) -> Result<()> {
        let plan = &Arc::new(plan);
        self.shown = Some(Arc::clone(plan));
        let edition = Edition::for_page(Subject::Plan(plan), &self.templates)?;
        let (new_frame, ground) = edition
            .reframed(self.frame.as_ref())
            .map_err(cannot_show)?
            .unzip();
        let frame = new_frame
            .or(self.frame.take())
            .ok_or_else(|| cannot_show("it has no map"))?;
        // Visits that have been flown, added or deleted are neither gained nor lost.
        let visits = |plan: &Plan| {
            plan.scenario
                .points
                .iter()
                .map(|point| (point.name.clone(), point.visits))
                .collect::<Vec<_>>()
        };
        let before = self.before.as_deref().filter(|before| {
            visits(before) == visits(plan)
                && before.scenario.log_entries().len() == plan.scenario.log_entries().len()
        });
        let no_search = Budget::default().within(Duration::ZERO);
        let change = before
            .map(|before| Difference::between(before, plan, &Options::default(), &no_search))
            .transpose()?;
        let view = edition.page(&frame, change.as_ref()).map_err(cannot_show)?;
        let planned = Planned {
            version: self.version,
            plan: Arc::clone(plan),
            fingerprint: edition.fingerprint.clone(),
            is_final,
        };
        self.frame = Some(frame.clone());
        post.send(move |state| {
            if state.version != planned.version {
                return;
            }
            state.frame = Some(frame);
            if let Some(ground) = ground {
                state.parts.ground = state.part(ground);
                state.show_areas();
            }
            // The last save had the plan from before this edit.
            state.edits += u64::from(planned.is_final && state.is_edited);
            kept::follow(state, &planned);
            state.planned = Some(planned);
            state.parts.plan = state.part(Some(view));
        });
        Ok(())
    }
}
