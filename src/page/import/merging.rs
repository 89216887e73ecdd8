//! What a second list would add and change.

use crate::page::draft::Draft;
use crate::page::form::{Shown, site, site_values};
use crate::page::reply::MergeView;
use crate::units::counted;

/// `merged` is `open` after a list of so many `rows`.
pub(super) fn view(open: &Draft, merged: &Draft, rows: usize, shown: Shown) -> MergeView {
    let fields = site();
    let mut changes = Vec::new();
    let mut changed = 0;
    for (old, new) in open
        .sites
        .iter()
        .zip(&merged.sites)
        .filter(|(old, new)| old != new)
    {
        let [before, after] = [old, new].map(|row| site_values(row, shown));
        changed += 1;
        for field in fields
            .iter()
            .filter(|field| before.get(field.name) != after.get(field.name))
        {
            // A blank means the field's default.
            let [before, after] = [&before, &after].map(|values| {
                values
                    .get(field.name)
                    .map_or(field.hint, String::as_str)
                    .to_owned()
            });
            changes.push([old["name"].clone(), shown.label(field), before, after]);
        }
    }
    let added = merged.sites.len() - open.sites.len();
    let same = rows.saturating_sub(added + changed);
    MergeView {
        summary: format!(
            "It adds {}, changes {changed}, and leaves {same} as they are.",
            counted(added, "site")
        ),
        changes,
    }
}
