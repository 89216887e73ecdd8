//! The order in which a log's entries happened.

use std::collections::HashMap;

use crate::model::LogEntry;

/// By their dates, then by their places in the plan that they were written on, and then as they came.
pub(super) fn in_order(entries: Vec<LogEntry>) -> Vec<LogEntry> {
    let mut first_of_plan: HashMap<String, usize> = HashMap::new();
    let mut placed: Vec<(usize, f64, LogEntry)> = Vec::new();
    for (index, entry) in entries.into_iter().enumerate() {
        let (group, place) = match &entry.history.origin {
            Some((plan, place)) => (*first_of_plan.entry(plan.clone()).or_insert(index), *place),
            None => (index, 0.0),
        };
        placed.push((group, place, entry));
    }
    placed.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    // One with no date stays after all that were before it.
    let mut latest = None;
    let mut dated: Vec<_> = placed
        .into_iter()
        .map(|(.., entry)| {
            latest = latest.max(entry.date);
            (entry.date.or(latest), entry)
        })
        .collect();
    dated.sort_by_key(|&(date, _)| date);
    dated.into_iter().map(|(_, entry)| entry).collect()
}
