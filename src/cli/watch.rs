//! `--watch`: runs a job again whenever one of its inputs is saved.
//!
//! It polls. Editors save by renaming and shares drop file events, and a handful of files costs nothing to ask about.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::monitor::Monitor;
use super::terminal;
use crate::error::Result;
use crate::export::{network_link, write_files};
use crate::input::{Stamps, stamps};

const POLL: Duration = Duration::from_millis(200);

/// `job` keeps `sources` up to date with the files that it reads. This returns after Ctrl-C.
pub(super) fn run(
    map: &Path,
    mut sources: Vec<PathBuf>,
    monitor: &Monitor,
    job: impl Fn(&mut Vec<PathBuf>) -> Result<()>,
) -> Result<()> {
    let link = map.with_file_name(format!(
        "{}-live.kml",
        map.file_stem().unwrap_or_default().to_string_lossy()
    ));
    write_files(
        &[(
            link.clone(),
            network_link(&map.file_name().unwrap_or_default().to_string_lossy())?,
        )],
        &sources,
    )?;
    terminal::say(&format!(
        "Open {} in Google Earth Pro, once. It reloads the map by itself.",
        link.display()
    ));
    while !monitor.is_interrupted() {
        // Taken first, so that a save during the job is not missed.
        let seen = stamps(&sources);
        monitor.clear();
        if let Err(error) = job(&mut sources) {
            monitor.clear();
            terminal::complain(&error);
            terminal::say("The map is left as it was.");
        }
        terminal::say("Watching for changes. Ctrl-C stops.");
        wait_for_change(&sources, &seen, monitor);
    }
    Ok(())
}

/// Returns once the files differ from `seen` and have been still for one poll.
fn wait_for_change(sources: &[PathBuf], seen: &Stamps, monitor: &Monitor) {
    let mut last = stamps(sources);
    while !monitor.is_interrupted() {
        std::thread::sleep(POLL);
        let now = stamps(sources);
        if now == last && now != *seen {
            return;
        }
        last = now;
    }
}
