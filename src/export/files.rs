//! Puts files on disk whole or not at all, and never over an input.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use tempfile::{NamedTempFile, PersistError};

use crate::error::{Diagnostic, Error, Result};

/// A virus scanner or a sync client lets a file go in a moment; Excel does not.
const RETRIES: u32 = 5;
const PAUSE: Duration = Duration::from_millis(150);

/// Held while any temporary file exists.
static WRITING: Mutex<()> = Mutex::new(());

/// Runs `job` at a time when no temporary file exists, so that ending the program leaves none.
pub(crate) fn between_writes(job: impl FnOnce()) {
    let _held = WRITING.lock();
    job();
}

/// Refuses a file that could not or must not be written. It is worth asking before a long search.
pub(crate) fn check_target(path: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let target = resolved(path);
    let existing = fs::metadata(&target).ok();
    let (problem, fix) = if inputs.iter().any(|input| resolved(input) == target) {
        ("it is one of the inputs", "choose another name with -o")
    } else if !folder_of(&target).is_dir() {
        (
            "its folder does not exist",
            "make the folder, or choose another with -o",
        )
    } else if existing.as_ref().is_some_and(|found| !found.is_file()) {
        ("it is a folder or a device", "name a file with -o")
    } else if existing.is_some_and(|found| found.permissions().readonly()) {
        (
            "it is read-only",
            "make it writable, or choose another name with -o",
        )
    } else {
        return Ok(());
    };
    Err(
        Diagnostic::new(format!("the output cannot be written: {problem}"))
            .in_file(path)
            .fix(fix),
    )
}

/// Writes every file beside its target first, and renames them only once all are whole.
pub(crate) fn write_files(files: &[(PathBuf, Vec<u8>)], inputs: &[PathBuf]) -> Result<()> {
    Error::unless_empty(
        files
            .iter()
            .filter_map(|(path, _)| check_target(path, inputs).err())
            .collect(),
    )?;
    let failed = |path: &Path, cause: io::Error, written: &[(PathBuf, Vec<u8>)]| {
        let names: Vec<String> = written
            .iter()
            .map(|(path, _)| path.display().to_string())
            .collect();
        let others = if names.is_empty() {
            "no file was changed".into()
        } else {
            format!("written: {}", names.join(", "))
        };
        let why = if is_held_open(&cause) {
            "another program has it open".into()
        } else {
            cause.kind().to_string()
        };
        let fault =
            Diagnostic::new(format!("the output cannot be written: {why}; {others}")).in_file(path);
        fault.fix(if is_held_open(&cause) {
            "close it in Excel, Google Earth or whatever has it open, and run this again"
        } else {
            "check that its folder is writable and has room"
        })
    };
    let _held = WRITING.lock();
    let stage = |(path, bytes): &(PathBuf, Vec<u8>)| {
        staged(&resolved(path), bytes).map_err(|cause| failed(path, cause, &[]))
    };
    let drafts: Vec<NamedTempFile> = files.iter().map(stage).collect::<Result<_, _>>()?;
    for (index, (draft, (path, _))) in drafts.into_iter().zip(files).enumerate() {
        persist(draft, |draft| draft.persist(resolved(path)))
            .map_err(|cause| failed(path, cause, &files[..index]))?;
    }
    Ok(())
}

fn persist(
    mut draft: NamedTempFile,
    rename: impl Fn(NamedTempFile) -> Result<fs::File, PersistError>,
) -> io::Result<()> {
    for retry in 0.. {
        match rename(draft) {
            Ok(_) => break,
            Err(failure) if retry < RETRIES && is_held_open(&failure.error) => draft = failure.file,
            Err(failure) => return Err(failure.error),
        }
        std::thread::sleep(PAUSE);
    }
    Ok(())
}

fn is_held_open(cause: &io::Error) -> bool {
    // Windows gives "access denied", or a sharing or lock violation.
    cause.kind() == io::ErrorKind::ResourceBusy
        || (cfg!(windows) && matches!(cause.raw_os_error(), Some(5 | 32 | 33)))
}

pub(crate) fn make_folder(folder: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(folder).map_err(|cause| {
        Diagnostic::new(format!("the folder cannot be made: {}", cause.kind()))
            .in_file(folder)
            .fix("choose another")
    })
}

fn staged(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // Made as any new file is, not private as a temporary one would be: maps are for sharing.
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = tempfile::Builder::new()
        .prefix(".fuelcache")
        .make_in(folder_of(target), create)?;
    draft.write_all(bytes)?;
    if let Ok(old) = fs::metadata(target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// With links followed, so that two names for one file compare equal.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_held_open_is_tried_again_and_then_given_up() {
        for (busy_for, succeeds) in [(2, true), (u32::MAX, false)] {
            let (folder, tries) = (tempfile::tempdir().unwrap(), std::cell::Cell::new(0));
            let target = folder.path().join("map.kmz");
            let rename = |file: NamedTempFile| match tries.replace(tries.get() + 1) < busy_for {
                true => Err(PersistError {
                    error: io::ErrorKind::ResourceBusy.into(),
                    file,
                }),
                false => file.persist(&target),
            };
            assert_eq!(
                persist(staged(&target, b"map").unwrap(), rename).is_ok(),
                succeeds
            );
            assert_eq!(
                fs::read_dir(folder.path()).unwrap().count(),
                usize::from(succeeds)
            );
        }
    }
}
