//! Runs the built program in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const ROSS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/ross/scenario.toml");
pub const ROSS_SEASON: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/samples/ross-season/scenario.toml"
);
pub const PAPER: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/samples/paper-example/scenario.toml"
);

/// A file or folder in `tests/data`.
pub fn data(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn sample(name: &str) -> String {
    format!(
        "{}/samples/{name}/scenario.toml",
        env!("CARGO_MANIFEST_DIR")
    )
}

pub struct Desk(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of a sample, as scenario.toml and sites.csv.
    pub fn holding(sample: &str) -> Self {
        let desk = Self::new();
        for name in ["scenario.toml", "sites.csv"] {
            std::fs::copy(Path::new(sample).with_file_name(name), desk.path(name)).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, text.replace(old, new));
    }

    pub fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> = entries
            .map(|it| it.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fuelcache"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run {
            code: output.status.code(),
            out,
            err,
        }
    }

    /// What a run that must succeed prints.
    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!(run.code, Some(0), "{}", run.err);
        run.out
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[arguments, &["--json"]].concat())).unwrap()
    }

    /// The message of a run that must be refused, and must touch no file.
    #[track_caller]
    pub fn refusal(&self, arguments: &[&str]) -> String {
        let before = self.files();
        let run = self.run(arguments);
        assert_eq!(
            (run.code, run.out.as_str(), self.files()),
            (Some(2), "", before),
            "{}",
            run.err
        );
        run.err
    }
}

/// Line breaks in `text` count as spaces, since tables wrap.
#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        parts.iter().all(|part| flat.contains(part)),
        "expected {parts:?} in:\n{text}"
    );
}

/// Within 1 lb and one part in 100,000.
#[track_caller]
pub fn assert_pounds(found: &Value, expected: f64) {
    assert!(
        (number(found) - expected).abs() <= 1.0 + expected * 1e-5,
        "{found} is not {expected}"
    );
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn unzipped(archive: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(archive)).unwrap();
    let count = archive.len();
    let entry = |index: usize| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        std::io::copy(&mut file, &mut bytes).unwrap();
        (file.name().unwrap().to_string(), bytes)
    };
    (0..count).map(entry).collect()
}
