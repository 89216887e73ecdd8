//! The commands. Their doc comments are the help text.

use std::path::PathBuf;

use clap::{Parser, Subcommand, value_parser};

use super::experiment::ExperimentFlags;
use super::flags::Common;
use super::sites::SitesFlags;
use crate::input::STARTERS;

/// Least-fuel flight and fuel-cache plans for polar field seasons, drawn for Google Earth.
#[derive(Debug, Parser)]
#[command(name = "fuelcache", version, max_term_width = 110)]
#[command(
    after_help = "Example:\n  fuelcache init\n  fuelcache plan scenario.toml\n\n\
    Exit codes: 0 done, even with points out of reach; 1 check found faults; 2 bad input or usage."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Find the plan that burns least, print it and write its map
    #[command(after_help = "Examples:\n  fuelcache plan scenario.toml\n  \
        fuelcache plan scenario.toml --with Gateway -o season.kmz -o briefing.html\n  \
        fuelcache plan stations.xlsx --home \"Williams Field\" --caches depots.kmz")]
    Plan {
        /// Keep these flights, and plan the rest around them: the workbook with ticks under Lock, or a table like check's
        #[arg(long, value_name = "FLIGHTS")]
        lock: Option<PathBuf>,
        /// Plan the rest from nothing, rather than change as few flights as possible
        #[arg(long)]
        fresh: bool,
        /// Plan again whenever an input is saved, and write a live link for Google Earth Pro
        #[arg(long)]
        watch: bool,
        #[command(flatten)]
        common: Common,
    },

    /// Fly a plan made by hand: list its faults, or set it beside the optimum
    #[command(after_help = "Example:\n  fuelcache check scenario.toml flights.csv")]
    Check {
        #[command(flatten)]
        common: Common,
        /// A row for each flight, under aircraft, calls and drums, or under site, outbound and inbound
        flights: PathBuf,
    },

    /// Compare today's caches with each candidate added, each cache or aircraft lost, and the best set
    #[command(
        after_help = "Example:\n  fuelcache compare scenario.toml --candidates pins.kmz --open 2"
    )]
    Compare {
        /// The most candidates in the best set [default: all]
        #[arg(long, value_name = "K")]
        open: Option<u16>,
        /// Also write one KMZ for each alternative into this folder, for Google Earth on the web
        #[arg(long, value_name = "FOLDER")]
        each: Option<PathBuf>,
        /// Compare again whenever an input is saved, and write a live link for Google Earth Pro
        #[arg(long)]
        watch: bool,
        #[command(flatten)]
        common: Common,
    },

    /// Find where new caches should go, and map what one would save at each place
    #[command(after_help = "Example:\n  \
        fuelcache suggest scenario.toml --count 2 --avoid crevasses.kml -o sites.kmz -o new-sites.csv")]
    Suggest {
        /// How many new caches to place
        #[arg(long, value_name = "K", default_value_t = 1, value_parser = value_parser!(u16).range(1..=20))]
        count: u16,
        /// Keep inside the polygons of this KML, KMZ, GeoJSON or shapefile (repeatable)
        #[arg(long, value_name = "FILE")]
        within: Vec<PathBuf>,
        /// Keep out of the polygons of this KML, KMZ, GeoJSON or shapefile (repeatable)
        #[arg(long, value_name = "FILE")]
        avoid: Vec<PathBuf>,
        #[command(flatten)]
        common: Common,
    },

    /// Report the season as it was flown, and write next year's with each cache's closing stock
    #[command(
        after_help = "Example:\n  fuelcache close scenario.toml --flown last.xlsx -o next.zip"
    )]
    Close {
        #[command(flatten)]
        source: super::flags::Source,
        /// Next year's season, for the page or any command
        #[arg(short, long, value_name = "FILE", default_value = "next-season.zip")]
        output: PathBuf,
    },

    /// Open the planning page in your browser, to plan a season and to follow it
    #[command(after_help = "Examples:\n  fuelcache serve\n  fuelcache serve scenario.toml")]
    #[cfg(feature = "serve")]
    Serve {
        /// A saved season, a .toml scenario or a site list. Without one, the page offers the samples and a place to drop a list
        scenario: Option<PathBuf>,
        /// The port on this computer, or 0 for any that is free
        #[arg(long, value_name = "N", default_value_t = 0)]
        port: u16,
        /// Only print the address
        #[arg(long)]
        no_open: bool,
    },
    /// Show how a site list is read, or convert it
    #[command(
        after_help = "Examples:\n  fuelcache sites stations.xlsx\n  fuelcache sites pins.kmz -o pins.csv"
    )]
    Sites(SitesFlags),

    /// Write a scenario and a site list to start from
    #[command(after_help = "Example:\n  fuelcache init my-season")]
    Init {
        /// Where to write them
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// The aircraft to start from. All have rough figures
        #[arg(long, default_value = "twin-otter", value_parser = STARTERS.map(|starter| starter.word))]
        aircraft: String,
    },

    /// Run the experiments of Dietz and Shekhar's paper again, or write random scenarios
    #[command(after_help = "Examples:\n  fuelcache experiment --quick\n  \
        fuelcache experiment --points 200 --caches 10 --trials 3 --scenarios --no-solve")]
    Experiment(ExperimentFlags),

    /// Print the licences of fuelcache, and of the code, the font and the data that it holds
    #[command(
        alias = "licenses",
        after_help = "Example:\n  fuelcache licences > licences.txt"
    )]
    Licences,

    /// Print a script that completes commands and flags in your shell
    #[command(
        after_help = "Example:\n  fuelcache completions bash > ~/.local/share/bash-completion/completions/fuelcache"
    )]
    Completions { shell: clap_complete::Shell },
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_an_example() {
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            let example = format!("fuelcache {}", command.get_name());
            assert!(
                command
                    .get_after_help()
                    .is_some_and(|help| help.to_string().contains(&example)),
                "{example}"
            );
        }
    }
}
