//! Each sample holds the same two sites in another form, unless it says otherwise.

mod broken;
mod formats;
mod tables;

use std::path::Path;

use super::*;
use crate::error::{Diagnostic, Result};
use crate::input::limits;
use crate::model::Role;

fn read_with(bytes: impl AsRef<[u8]>, options: &ListOptions) -> Result<SiteList> {
    parse(bytes.as_ref(), Path::new("list"), options)
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> SiteList {
    read_with(bytes, &ListOptions::default())
        .map_err(|error| error.to_string())
        .unwrap()
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, &ListOptions::default())
        .unwrap_err()
        .to_string()
}

fn places(list: &SiteList) -> Vec<String> {
    let place = |Entry { site, .. }: &Entry| {
        format!(
            "{} {:.4} {:.4}",
            site.name,
            site.position.lat(),
            site.position.lon()
        )
    };
    list.entries.iter().map(place).collect()
}

const BOTH: [&str; 2] = ["Alpha -77.5000 166.2500", "Bravo -80.2500 -170.5000"];

#[track_caller]
fn assert_both(bytes: impl AsRef<[u8]>) {
    assert_eq!(
        places(&read(&bytes)),
        BOTH,
        "{}",
        String::from_utf8_lossy(bytes.as_ref())
    );
}

#[track_caller]
fn assert_says(message: &str, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| message.contains(part)),
        "expected {parts:?} in: {message}"
    );
}

fn all_of(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::to_string).collect()
}
