//! A workbook or a log from the field. The page shows what it adds, changes and already has, before it takes it.

use super::reply::{Correction, Incoming};
use super::state::PageState;
use super::wording::in_words;
use crate::error::{Result, grouped_warnings};
use crate::input::Effect;
use crate::model::HeldFile;

pub(super) fn show(state: &mut PageState, file: HeldFile) -> Result<()> {
    let merged = state.draft()?.merged_with(&file, &[])?;
    merged.draft.season()?;
    let reporter = merged.opening.reporter()?;
    let line = |entry| reporter.entry(&merged.opening, entry);
    let mut view = Incoming {
        name: file.path.display().to_string(),
        added: Vec::new(),
        changed: Vec::new(),
        known: 0,
        warnings: grouped_warnings(merged.warnings.clone())
            .iter()
            .map(in_words)
            .collect(),
    };
    for effect in &merged.effects {
        match effect {
            Effect::Added(entry) => view.added.push(line(entry)),
            Effect::Known => view.known += 1,
            Effect::Changed {
                entries,
                is_disputed,
            } => view.changed.push(Correction {
                key: entries[0].key.clone(),
                before: line(&entries[0]),
                after: line(&entries[1]),
                is_disputed: *is_disputed,
            }),
        }
    }
    state.incoming = Some(file);
    state.parts.incoming = state.part(Some(view));
    Ok(())
}

pub(super) fn take(state: &mut PageState, kept: &[String]) -> Result<()> {
    if let Some(file) = &state.incoming {
        let merged = state.draft()?.merged_with(file, kept)?;
        state.edit(merged.draft)?;
    }
    leave(state);
    Ok(())
}

pub(super) fn leave(state: &mut PageState) {
    state.incoming = None;
    state.parts.incoming = state.part(None);
}
