//! `--watch`, driven as a planner would.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::desk::*;

/// Only so that a broken build fails instead of hanging.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watcher {
    child: Child,
    lines: Receiver<String>,
}

impl Watcher {
    fn start(desk: &Desk, command: &str) -> Self {
        let mut command = desk.command(&[command, "scenario.toml", "--watch", "-o", "map.kml"]);
        let mut child = command
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (messages, (sender, lines)) = (BufReader::new(child.stderr.take().unwrap()), channel());
        std::thread::spawn(move || {
            messages
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    /// What it says until it is waiting again.
    fn next_pass(&self) -> String {
        let lines = std::iter::repeat_with(|| self.lines.recv_timeout(PATIENCE).unwrap());
        lines
            .take_while(|line| !line.starts_with("Watching"))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn an_edit_a_bad_edit_and_a_repair() {
    for command in ["plan", "compare"] {
        let desk = Desk::holding(ROSS);
        let watcher = Watcher::start(&desk, command);
        watcher.next_pass();
        assert_says(
            &desk.text("map-live.kml"),
            &["<NetworkLink>", "<href>map.kml</href>"],
        );
        assert_says(&desk.text("map.kml"), &["64,082 lb"]);

        desk.edit(
            "sites.csv",
            "Darwin Glacier,candidate",
            "Darwin Glacier,cache",
        );
        watcher.next_pass();
        let good = desk.text("map.kml");
        assert!(good.contains("58,876 lb"));

        desk.edit("sites.csv", "-79.79,", "-779.79,");
        assert_says(&watcher.next_pass(), &["-779.79", "left as it was"]);
        assert!(desk.text("map.kml") == good);

        desk.edit(
            "sites.csv",
            "Darwin Glacier,cache,-779.79",
            "Repaired,cache,-79.79",
        );
        watcher.next_pass();
        assert_says(&desk.text("map.kml"), &["Repaired", "58,876 lb"]);
    }
}
