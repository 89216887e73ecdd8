//! Zip files whose bytes depend only on their contents.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::Made;

/// Past this size the best compression takes seconds that the time limit does not have.
const LARGE_BYTES: usize = 8_000_000;

pub(crate) fn zip(entries: &[(String, Vec<u8>)]) -> Made<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(if bytes.len() > LARGE_BYTES { 2 } else { 6 }))
            .last_modified_time(DateTime::default());
        archive.start_file(name, options)?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
