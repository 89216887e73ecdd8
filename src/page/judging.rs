//! Takes what it can of a form. Each field is judged by itself, but figures that are right only together are taken together.

use std::collections::BTreeSet;

use super::edit::Edit;
use super::reply::Fault;
use super::state::PageState;
use super::wording::in_paragraph;
use crate::error::{Diagnostic, Error};

type Fields<'a> = BTreeSet<&'a String>;

/// Returns why each field that is not taken was refused. For an edit that has no fields, one fault is for the whole.
pub(super) fn take(state: &mut PageState, mut edit: Edit) -> Vec<Fault> {
    let Err(error) = edit
        .clone()
        .applied_to(state)
        .and_then(|draft| state.edit(draft))
    else {
        return Vec::new();
    };
    let Some(values) = edit.fields(state).cloned() else {
        return vec![Fault::of_whole(error)];
    };
    let with_only = |fields: &Fields, state: &PageState| {
        let mut part = edit.clone();
        if let Some(values) = part.fields(state) {
            values.retain(|key, _| fields.contains(key));
        }
        part.applied_to(state)
    };
    let faults_of = |fields: &Fields| {
        with_only(fields, state)
            .and_then(|draft| draft.season())
            .err()
            .map_or(Vec::new(), Error::into_faults)
    };

    let (mut taken, mut refused): (Fields, Fields) = (Fields::new(), values.keys().collect());
    let together = error.into_faults();
    while let Some(group) =
        groups(&refused, &together).find(|group| faults_of(&(&taken | group)).is_empty())
    {
        (taken, refused) = (&taken | &group, &refused - &group);
    }

    let reason = |&field: &&String| {
        let is_about = |fault: &&Diagnostic, field: &String| fault.key() == Some(field);
        let mut own: Vec<&Diagnostic> = together
            .iter()
            .filter(|fault| is_about(fault, field))
            .collect();
        let alone = if own.is_empty() {
            faults_of(&(&taken | &Fields::from([field])))
        } else {
            Vec::new()
        };
        own.extend(alone.iter().filter(|fault| {
            !refused
                .iter()
                .any(|&other| other != field && is_about(fault, other))
        }));
        Fault {
            field: Some(field.clone()),
            text: in_paragraph(if own.is_empty() {
                together.iter().collect()
            } else {
                own
            }),
        }
    };
    let mut faults: Vec<Fault> = refused.iter().map(reason).collect();
    if !taken.is_empty() {
        faults.extend(
            with_only(&taken, state)
                .and_then(|draft| state.edit(draft))
                .err()
                .map(Fault::of_whole),
        );
    }
    faults
}

/// The parts of `fields` that are worth trying, the largest first.
fn groups<'a>(
    fields: &Fields<'a>,
    faults: &[Diagnostic],
) -> impl Iterator<Item = Fields<'a>> + use<'a> {
    let blameless = fields
        .iter()
        .copied()
        .filter(|&field| faults.iter().all(|fault| fault.key() != Some(field)))
        .collect();
    let single = || fields.iter().map(|&field| Fields::from([field]));
    let mut groups: Vec<Fields> = [blameless]
        .into_iter()
        .chain(single().map(|one| fields - &one))
        .chain(single())
        .collect();
    let mut tried = BTreeSet::new();
    groups.retain(|group| !group.is_empty() && tried.insert(group.clone()));
    groups.into_iter()
}
