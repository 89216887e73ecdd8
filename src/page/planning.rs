//! Plans each version of the season. A result is shown only if the season has not been edited since its work began.

use std::sync::Arc;
use std::time::Duration;

use super::draft::Season;
use super::job::{Job, Post};
use super::state::{PageState, Planned};
use super::wording::{all_in_words, cannot_show};
use crate::error::Result;
use crate::export::{Edition, Frame, Subject, Templates};
use crate::plan::{Options, Plan, Status, as_booked};
use crate::season;
use crate::solve::Budget;
use crate::study::Difference;

/// Rounds of search for the plans that are shown first, and the most time that each may take.
const SKETCHES: [(u64, Duration); 2] =
    [(1, Duration::from_millis(700)), (8, Duration::from_secs(2))];

/// The search for one version of the season.
struct Search {
    season: Season,
    version: u64,
    /// The plan that was shown before it, and the map's frame.
    before: Option<Arc<Plan>>,
    frame: Option<Frame>,
    templates: Arc<Templates>,
}

pub(super) fn searching(
    state: &mut PageState,
    templates: Arc<Templates>,
) -> Option<Job<PageState>> {
    let version = state.version;
    let mut search = Search {
        season: state.season.clone()?,
        version,
        before: state
            .planned
            .as_ref()
            .map(|planned| Arc::clone(&planned.plan)),
        frame: state.frame.clone(),
        templates,
    };
    state.version_searched = version;
    let budget = Budget::default().interrupted_by(Arc::clone(&state.stop));
    Some(Job::new(move |post| {
        if let Err(error) = search.run(&budget, post) {
            // The map is still needed, to see what the locks ask for.
            if search.frame.is_none() && !std::mem::take(&mut search.season.locks).is_empty() {
                _ = search.run(&budget.clone().within(Duration::ZERO), post);
            }
            post.send(move |state| {
                if state.version == version {
                    state.failure = Some(all_in_words(error));
                }
            });
        }
    }))
}

impl Search {
    /// Quick plans from the one before, and then the very search that `fuelcache plan` makes.
    fn run(&mut self, budget: &Budget, post: &Post<PageState>) -> Result<()> {
        let Season {
            scenario,
            locks,
            is_fresh,
        } = &self.season.clone();
        let is_held = scenario.current_plan().is_some() && !is_fresh;
        // A saved season is shown as it was left, before any search.
        if let Some(plan) = as_booked(scenario).filter(|_| is_held && self.before.is_none()) {
            self.show(&Arc::new(plan), false, post)?;
        }
        let solve = |options: &Options, budget: &Budget, best: Option<&Plan>| -> Result<Plan> {
            let mut plan = season::plan(scenario, locks, options, budget, scenario.reporter()?)?;
            // Borrowing leaves out what the locks cost.
            if let Some(better) = best.filter(|best| {
                locks.is_empty() && !is_held && best.rank().is_clearly_before(plan.rank())
            }) {
                plan.borrow_from(better);
            }
            Ok(plan)
        };
        let usual = Options::default().fresh(*is_fresh);
        let mut best: Option<Arc<Plan>> = None;
        for (rounds, time) in SKETCHES {
            let options = best
                .as_ref()
                .or(self.before.as_ref())
                .map_or(usual.clone(), |start| usual.clone().starting_from(start));
            let plan = best.insert(Arc::new(solve(
                &options,
                &budget.clone().rounds(rounds).within(time),
                best.as_deref(),
            )?));
            let is_final = budget.is_interrupted();
            self.show(plan, is_final, post)?;
            if is_final {
                return Ok(());
            }
            if plan.status() == Status::Optimal {
                break;
            }
        }
        let budget = &budget.clone().within(usual.time_limit);
        let plan = solve(&usual, budget, best.as_deref())?;
        let plan = if budget.is_interrupted() {
            plan
        } else {
            plan.with_fixes_tried(budget)
        };
        self.show(&Arc::new(plan), true, post)
    }

    fn show(&mut self, plan: &Arc<Plan>, is_final: bool, post: &Post<PageState>) -> Result<()> {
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
            state.edits += u64::from(planned.is_final && state.edits > 0);
            state.planned = Some(planned);
            state.parts.plan = state.part(Some(view));
        });
        Ok(())
    }
}
