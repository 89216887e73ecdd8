//! Puts files on disk whole or not at all, and never over an input.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Diagnostic, Error, Result};

/// Refuses a file that could not or must not be written. It is worth asking before a long search.
pub(crate) fn check_target(path: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let target = resolved(path);
    let existing = fs::metadata(&target).ok();
    let (problem, fix) = if inputs.iter().any(|input| resolved(input) == target) {
        ("it is one of the inputs", "choose another name with -o")
    } else if !folder_of(&target).is_dir() {
        ("its folder does not exist", "make the folder, or choose another with -o")
    } else if existing.as_ref().is_some_and(|found| !found.is_file()) {
        ("it is a folder or a device", "name a file with -o")
    } else if existing.is_some_and(|found| found.permissions().readonly()) {
        ("it is read-only", "make it writable, or choose another name with -o")
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(format!("the output cannot be written: {problem}")).in_file(path).fix(fix))
}

/// Writes every file beside its target first, and renames them only once all are whole.
pub(crate) fn write_files(files: &[(PathBuf, Vec<u8>)], inputs: &[PathBuf]) -> Result<()> {
    Error::unless_empty(files.iter().filter_map(|(path, _)| check_target(path, inputs).err()).collect())?;
    let failed = |path: &Path, cause: io::Error, written: &[(PathBuf, Vec<u8>)]| {
        let names: Vec<String> = written.iter().map(|(path, _)| path.display().to_string()).collect();
        let others =
            if names.is_empty() { "no file was changed".into() } else { format!("written: {}", names.join(", ")) };
        let fault = Diagnostic::new(format!("the output cannot be written: {}; {others}", cause.kind())).in_file(path);
        fault.fix("close it in other programs, and check that its folder is writable and has room")
    };
    let stage =
        |(path, bytes): &(PathBuf, Vec<u8>)| staged(&resolved(path), bytes).map_err(|cause| failed(path, cause, &[]));
    let drafts: Vec<NamedTempFile> = files.iter().map(stage).collect::<Result<_, _>>()?;
    for (index, (draft, (path, _))) in drafts.into_iter().zip(files).enumerate() {
        draft.persist(resolved(path)).map_err(|cause| failed(path, cause.error, &files[..index]))?;
    }
    Ok(())
}

pub(crate) fn make_folder(folder: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(folder).map_err(|cause| {
        Diagnostic::new(format!("the folder cannot be made: {}", cause.kind())).in_file(folder).fix("choose another")
    })
}

fn staged(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // Made as any new file is, not private as a temporary one would be: maps are for sharing.
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".fuelcache").make_in(folder_of(target), create)?;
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
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
