//! Flags, terminal output and exit codes.

mod arguments;
mod close;
mod desktop;
mod experiment;
mod flags;
mod init;
mod monitor;
mod planning;
mod sites;
mod terminal;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::planning::{Job, Task};
use crate::error::Result;

const FAULTS_FOUND: u8 = 1;
const BAD_INPUT: u8 = 2;

/// The whole of the `fuelcache` binary. It is not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    crate::input::hush_damaged_workbooks();

    let command = desktop::implied_command().unwrap_or_else(|| Arguments::parse().command);
    run(command).unwrap_or_else(|error| {
        terminal::complain(&error);
        desktop::keep_window_open();
        ExitCode::from(BAD_INPUT)
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Plan {
            common,
            lock,
            fresh,
            watch,
        } => return Job::new(Task::Plan { lock, fresh }, common, watch)?.run(),
        Command::Check { common, flights } => {
            return Job::new(Task::Check { flights }, common, false)?.run();
        }
        Command::Compare {
            common,
            open,
            each,
            watch,
        } => {
            return Job::new(
                Task::Compare {
                    open: open.map(usize::from),
                    each,
                },
                common,
                watch,
            )?
            .run();
        }
        Command::Suggest {
            common,
            count,
            within,
            avoid,
        } => {
            return Job::new(
                Task::Suggest {
                    count: count.into(),
                    within,
                    avoid,
                },
                common,
                false,
            )?
            .run();
        }
        #[cfg(feature = "serve")]
        Command::Serve {
            scenario,
            port,
            no_open,
        } => desktop::serve(scenario, port, no_open)?,
        Command::Close { source, output } => close::run(&source, &output)?,
        Command::Sites(flags) => sites::run(&flags)?,
        Command::Init { folder, aircraft } => init::run(&folder, &aircraft)?,
        Command::Experiment(flags) => experiment::run(&flags)?,
        Command::Licences => terminal::print_bytes(crate::LICENCES.as_bytes())?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "fuelcache", &mut script);
            terminal::print_bytes(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
