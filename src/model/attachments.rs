//! Files that go with a scenario, as a saved season holds them or a flag names them.

use std::path::PathBuf;
use std::sync::Arc;

/// A file's name, for messages, and its contents.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HeldFile {
    pub path: PathBuf,
    pub bytes: Arc<[u8]>,
}

impl HeldFile {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self {
            path: path.into(),
            bytes: bytes.into(),
        }
    }
}

/// They name sites and aircraft, so each is read only once the caches in use are settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attachments {
    /// Tables of what has been flown, the earliest first.
    pub log: Vec<HeldFile>,
    /// A saved season's current plan. A later workbook's takes its place.
    pub plan: Option<HeldFile>,
    pub locks: Option<HeldFile>,
    /// Areas that a new cache must keep inside, and out of.
    pub within: Vec<HeldFile>,
    pub avoid: Vec<HeldFile>,
}
