//! Starting the program without typing a command: by a double-click, or by dropping a file on it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::CommandFactory;

use super::arguments::{Arguments, Command};
use super::terminal;

#[cfg(feature = "serve")]
pub(super) fn serve(
    scenario: Option<PathBuf>,
    port: u16,
    no_open: bool,
) -> crate::error::Result<()> {
    crate::serve::serve(scenario, port, |address| {
        terminal::print_bytes(format!("{address}\n").as_bytes())?;
        let is_open = !no_open && open::that_detached(address).is_ok();
        terminal::say(if is_open {
            "The page is open in your browser. Keep this window open while you work. Ctrl-C stops the program."
        } else {
            "Open that address in a browser. Keep this window open while you work. Ctrl-C stops the program."
        });
        Ok(())
    })
}

#[cfg(not(feature = "serve"))]
pub(super) fn implied_command() -> Option<Command> {
    None
}

/// The command that opens the page, if the program was started in one of those ways.
#[cfg(feature = "serve")]
pub(super) fn implied_command() -> Option<Command> {
    let arguments: &[OsString] = &Vec::from_iter(std::env::args_os().skip(1));
    let is_file = |argument: &OsString| {
        let is_command =
            argument == "help" || Arguments::command().find_subcommand(argument).is_some();
        !is_command && PathBuf::from(argument).is_file()
    };
    let is_implied = match arguments {
        [] => is_started_by_explorer(),
        files => files.iter().all(is_file),
    };
    if !is_implied {
        return None;
    }
    // A scenario opens its own site list.
    let scenario = arguments
        .iter()
        .map(PathBuf::from)
        .min_by_key(|path| path.extension().is_none_or(|ending| ending != "toml"));
    if let (Some(path), [_, _, ..]) = (&scenario, arguments) {
        terminal::say(&format!(
            "Only {} is opened. Drop the other files on the page.",
            path.display()
        ));
    }
    Some(Command::Serve {
        scenario,
        port: 0,
        no_open: false,
    })
}

/// Explorer closes the program's window when it ends, which would hide an error.
pub(super) fn keep_window_open() {
    if is_started_by_explorer() {
        terminal::say("Press Enter to close this window.");
        std::io::stdin().lines().next();
    }
}

/// A script's shell is the parent of a program that it calls, so scripts never pass this test.
#[cfg(windows)]
fn is_started_by_explorer() -> bool {
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

    let Ok(mut system) = System::new() else {
        return false;
    };
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, ProcessRefreshKind::nothing());
    let own = sysinfo::get_current_pid().ok();
    let parent = own.and_then(|own| system.process(system.process(own)?.parent()?));
    parent.is_some_and(|parent| parent.name().eq_ignore_ascii_case("explorer.exe"))
}

#[cfg(not(windows))]
fn is_started_by_explorer() -> bool {
    false
}
