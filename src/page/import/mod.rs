//! Site lists that were dropped on the page, while the planner says how to read them. They are taken one at a time.

mod merging;
mod reading;

pub(super) use self::reading::Import;
use super::reply::{Choices, ImportView};
use super::saving::Opened;
use super::state::PageState;
use super::wording::nothing;
use crate::error::Result;
use crate::export::Templates;
use crate::model::HeldFile;

/// A file takes the place of one of its own name, and waits for any other.
pub(super) fn start(state: &mut PageState, templates: &Templates, file: HeldFile, is_merge: bool) {
    let new = Import::new(file, is_merge);
    state
        .next_imports
        .retain(|other| other.file.path != new.file.path);
    match state
        .import
        .take()
        .filter(|open| open.file.path != new.file.path)
    {
        Some(open) => {
            state.next_imports.push_back(new);
            show(state, templates, open);
        }
        None => show(state, templates, new),
    }
}

fn show(state: &mut PageState, templates: &Templates, import: Import) {
    let import = import.beside(state.season.as_ref().map(|season| &season.scenario));
    let view = ImportView {
        waiting: state.next_imports.len(),
        ..import.view(state.draft.as_ref(), state.units(), templates)
    };
    state.set_import(Some((import, view)));
}

pub(super) fn read_again(
    state: &mut PageState,
    templates: &Templates,
    choices: Choices,
) -> Result<()> {
    let mut import = state.import.take().ok_or_else(nothing)?;
    import.choices = choices;
    show(state, templates, import);
    Ok(())
}

/// Takes the list of that `name` or leaves it, and goes on to the next. Those after one that is taken join its season.
pub(super) fn finish(
    state: &mut PageState,
    templates: &Templates,
    name: &str,
    is_taken: bool,
) -> Result<()> {
    let Some(import) = state
        .import
        .as_ref()
        .filter(|import| import.file.path.as_os_str() == name)
    else {
        return Ok(());
    };
    if is_taken {
        let (draft, warnings) = import.draft(state.draft.as_ref())?;
        if import.choices.merge {
            state.edit(draft)?;
        } else {
            state.begin(Opened {
                draft,
                kept: Vec::new(),
                warnings,
            })?;
            state.note_edit();
        }
    }
    state.set_import(None);
    if let Some(mut next) = state.next_imports.pop_front() {
        next.choices.merge |= is_taken;
        show(state, templates, next);
    }
    Ok(())
}
