//! The zip files that hold KMZ, XLSX, ODS and shapefiles.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use crate::error::Result;
use crate::input::limits::{self, exceeded};

pub(in crate::input) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    /// Unpacks everything once to count it, since the sizes that a zip states may be false.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip =
            ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged("zip file", cause))?;
        if zip.len() > limits::ZIP_ENTRIES {
            return Err(exceeded(limits::ZIP_ENTRIES, "files in a zip").into());
        }
        let (mut names, mut left) = (Vec::new(), limits::UNZIPPED_BYTES);
        for index in 0..zip.len() {
            let entry = zip
                .by_index(index)
                .map_err(|cause| damaged("zip file", cause))?;
            names.push(String::from_utf8_lossy(entry.name_raw()).into_owned());
            let size = io::copy(&mut entry.take(left + 1), &mut io::sink())
                .map_err(|cause| damaged("zip file", cause))?;
            let too_large = || {
                exceeded(
                    (limits::UNZIPPED_BYTES / limits::MEGABYTE) as usize,
                    "MB unzipped",
                )
            };
            left = left.checked_sub(size).ok_or_else(too_large)?;
        }
        Ok(Self { zip, names })
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|held| held == name)
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        let index = self
            .names
            .iter()
            .position(|held| held == name)
            .unwrap_or(usize::MAX);
        let mut bytes = Vec::new();
        let mut entry = self
            .zip
            .by_index(index)
            .map_err(|cause| damaged("zip file", cause))?;
        entry
            .read_to_end(&mut bytes)
            .map_err(|cause| damaged("zip file", cause))?;
        Ok(bytes)
    }

    pub fn text_or_empty(&mut self, name: &str) -> Result<String> {
        let Some(name) = self.find(name) else {
            return Ok(String::new());
        };
        Ok(String::from_utf8_lossy(&self.read(&name)?).into_owned())
    }

    /// The entry of that name, in any case and with either slash.
    pub fn find(&self, name: &str) -> Option<String> {
        self.names
            .iter()
            .find(|held| held.replace('\\', "/").eq_ignore_ascii_case(name))
            .cloned()
    }

    /// The entries with that ending, least deep in folders first, without the copies that macOS adds.
    pub fn ending_in(&self, ending: &str) -> Vec<String> {
        let mut names = self.names.clone();
        let is_litter = |name: &str| {
            name.split(['/', '\\'])
                .any(|part| part == "__MACOSX" || part.starts_with("._"))
        };
        names.retain(|name| name.to_lowercase().ends_with(ending) && !is_litter(name));
        names.sort_by_key(|name| (name != "doc.kml", name.matches('/').count()));
        names
    }
}
