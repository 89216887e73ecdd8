//! Plans that the planner keeps, each compared with the first.

use std::sync::Arc;
use std::time::Duration;

use super::draft::{CALLS, plan_rows};
use super::job::Job;
use super::saving::{Kept, MOST_KEPT};
use super::state::{PageState, Planned, Study};
use super::wording::{all_in_words, cannot_show};
use crate::error::{Diagnostic, Result};
use crate::export::page::KeptView;
use crate::export::{Edition, Subject, Templates, rows_as_csv};
use crate::flight::Network;
use crate::input::read_flights;
use crate::model::HeldFile;
use crate::plan::{Options, Plan, fly_again};
use crate::solve::Budget;
use crate::study::Difference;

const LONGEST_NAME: usize = 60;
/// For the plans behind "on the visits that both serve".
const VERDICT_TIME: Duration = Duration::from_secs(1);

impl Kept {
    pub fn plan(&self) -> Result<Arc<Plan>> {
        if let Some(plan) = &self.plan {
            return Ok(Arc::clone(plan));
        }
        let scenario = self.draft.season()?.scenario;
        let flights = read_flights(
            &HeldFile::new("", Arc::clone(&self.flights)),
            &scenario,
            &mut Vec::new(),
        )?
        .flights;
        Ok(Arc::new(fly_again(&Network::new(&scenario), flights)))
    }
}

fn flights_of(plan: &Plan) -> Result<Arc<[u8]>> {
    Ok(rows_as_csv(&["Flight", CALLS], &plan_rows(plan, ""))?.into())
}

/// Keeps the plan that is on the map. While its search goes on, the kept plan follows it.
pub(super) fn keep(state: &mut PageState, name: &str) -> Result<()> {
    let planned = state
        .current()
        .ok_or_else(|| Diagnostic::new("the season has no plan"))?;
    let (plan, version) = match state.study.as_ref().and_then(Study::preview) {
        Some(other) => (Arc::new(other.plan().clone()), None),
        None => (Arc::clone(&planned.plan), Some(planned.version)),
    };
    let draft = state.draft()?.like(&plan.scenario)?;
    let flights = flights_of(&plan)?;
    let name: String = name.trim().chars().take(LONGEST_NAME).collect();
    if state.kept.iter().any(|kept| {
        (name.is_empty() || kept.name == name) && (&kept.draft, &kept.flights) == (&draft, &flights)
    }) {
        return Ok(());
    }
    let is_free =
        |name: &String| !name.is_empty() && state.kept.iter().all(|kept| kept.name != *name);
    let numbered = (state.kept.len() + 1..)
        .map(|number| format!("Plan {number}"))
        .find(is_free)
        .filter(|_| name.is_empty());
    let Some(name) = numbered
        .or(Some(name))
        .filter(|name| is_free(name) && state.kept.len() < MOST_KEPT)
    else {
        let fault = Diagnostic::new(format!(
            "each kept plan needs a name of its own, and {MOST_KEPT} can be kept"
        ));
        return Err(fault.fix("give another name, or discard one").into());
    };
    state.kept.push(Kept {
        name,
        draft,
        flights,
        plan: Some(plan),
        version,
    });
    state.has_new_kept = true;
    state.note_edit();
    Ok(())
}

/// Gives a newer plan to those that were kept from its search.
pub(super) fn follow(state: &mut PageState, planned: &Planned) {
    for kept in state
        .kept
        .iter_mut()
        .filter(|kept| kept.version == Some(planned.version))
    {
        if let Ok(flights) = flights_of(&planned.plan) {
            (kept.flights, kept.plan) = (flights, Some(Arc::clone(&planned.plan)));
            state.has_new_kept = true;
        }
    }
}

/// Sets each kept plan beside the first.
pub(super) fn comparing(state: &mut PageState, templates: Arc<Templates>) -> Job<PageState> {
    state.has_new_kept = false;
    let kept = state.kept.clone();
    Job::new(move |post| {
        let views = views_of(&kept, &templates, &post.budget());
        if post.is_called_away() {
            return post.send(|state: &mut PageState| state.has_new_kept = true);
        }
        post.send(move |state: &mut PageState| {
            let names = state.kept.iter().map(|kept| &kept.name);
            if state.has_new_kept || !names.eq(kept.iter().map(|kept| &kept.name)) {
                return;
            }
            match views {
                Ok(views) => state.parts.kept = state.part(Some(views)),
                Err(error) => state.study_failure = Some(all_in_words(error)),
            }
        });
    })
}

fn views_of(kept: &[Kept], templates: &Templates, budget: &Budget) -> Result<Vec<KeptView>> {
    let plans: Vec<Arc<Plan>> = kept.iter().map(Kept::plan).collect::<Result<_>>()?;
    let mut views = Vec::new();
    for (index, plan) in plans.iter().enumerate() {
        let budget = budget.clone().within(VERDICT_TIME);
        let difference = (index > 0)
            .then(|| Difference::between(&plans[0], plan, &Options::default(), &budget))
            .transpose()?;
        let first = difference
            .as_ref()
            .map(|difference| (kept[0].name.as_str(), &*plans[0], difference));
        let edition = Edition::for_page(Subject::Plan(plan), templates)?;
        views.push(
            edition
                .kept(&kept[index].name, &format!("ground-{index}"), first)
                .map_err(cannot_show)?,
        );
    }
    Ok(views)
}
