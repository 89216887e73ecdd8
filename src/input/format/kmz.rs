//! A KML document with those that it links to. A link is followed only inside a KMZ, and to each file only once.

use std::collections::HashSet;

use super::archive::Archive;
use super::text::decode;
use super::xml::{Step, walk};
use crate::error::{Diagnostic, Result, quoted};
use crate::input::limits::{self, exceeded};

#[derive(Default)]
pub(in crate::input) struct Document {
    pub text: String,
    /// The folders and links that lead to it, outermost first.
    pub folders: Vec<Folder>,
}

#[derive(Clone, Default)]
pub(in crate::input) struct Folder {
    pub name: String,
    pub is_hidden: bool,
}

impl Folder {
    /// Takes in the text of one of its elements.
    pub(super) fn read(&mut self, element: &str, text: &str) {
        match element {
            "name" => self.name = text.chars().take(limits::NAME_CHARACTERS).collect(),
            "visibility" => self.is_hidden = says_hidden(text),
            _ => {}
        }
    }
}

pub(super) fn says_hidden(visibility: &str) -> bool {
    ["0", "false"].contains(&visibility.trim())
}

/// A KML file on its own, whose links all lead out of it.
pub(super) fn alone(text: String, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Document>> {
    let document = Document {
        text,
        folders: Vec::new(),
    };
    warnings.extend(
        links(&document)?
            .iter()
            .map(|(address, _)| not_followed(address)),
    );
    Ok(vec![document])
}

pub(super) fn read(
    archive: &mut Archive,
    encoding: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Document>> {
    let names = archive.ending_in(".kml");
    let main = names.first().ok_or_else(|| {
        Diagnostic::new("the zip file holds no KML, shapefile or workbook")
            .fix("unzip it, and name the site list inside")
    })?;
    let (mut documents, mut seen) = (Vec::new(), HashSet::from([main.clone()]));
    let mut waiting = vec![(main.clone(), Vec::new())];
    while let Some((name, folders)) = waiting.pop() {
        let document = Document {
            text: decode(&archive.read(&name)?, encoding, warnings)?,
            folders,
        };
        let place = waiting.len();
        for (address, folders) in links(&document)? {
            let found = [resolved(&name, &address), resolved("", &address)]
                .into_iter()
                .flatten();
            match found
                .filter_map(|path| archive.find(&path))
                .find(|held| names.contains(held))
            {
                Some(held) if seen.insert(held.clone()) => waiting.insert(place, (held, folders)),
                Some(_) => {}
                None => warnings.push(not_followed(&address)),
            }
        }
        documents.push(document);
    }
    warnings.extend(
        names
            .iter()
            .filter(|name| !seen.contains(*name))
            .map(|other| {
                Diagnostic::new(format!(
                    "skipped {}, since nothing in {} links to it",
                    quoted(other),
                    quoted(main)
                ))
                .fix("if it holds sites, unzip the KMZ and list that file too")
                .of_kind("unlinked")
            }),
    );
    Ok(documents)
}

fn not_followed(address: &str) -> Diagnostic {
    let warning =
        Diagnostic::new("skipped a NetworkLink, since it leads to no KML inside this file");
    warning
        .showing(address)
        .fix("if it leads to sites, save those as a file and list that too")
}

/// Each link's address, and the folders that it stands in.
fn links(document: &Document) -> Result<Vec<(String, Vec<Folder>)>> {
    let (mut links, mut folders, mut depth) = (Vec::new(), document.folders.clone(), 0);
    walk(
        if document.text.contains("NetworkLink") {
            &document.text
        } else {
            ""
        },
        |name, parent, step| {
            match (name, parent, step) {
                ("Folder" | "NetworkLink", _, Step::Open(_)) => {
                    folders.push(Folder::default());
                    depth += usize::from(name == "NetworkLink");
                }
                ("Folder" | "NetworkLink", _, Step::Close(_)) => {
                    folders.pop();
                    depth -= usize::from(name == "NetworkLink");
                }
                ("name" | "visibility", "Folder" | "NetworkLink", Step::Close(text)) => {
                    if let Some(folder) = folders.last_mut() {
                        folder.read(name, text);
                    }
                }
                ("href", "Link" | "Url", Step::Close(text)) if depth > 0 => {
                    links.push((text.trim().into(), folders.clone()))
                }
                _ if links.len() > limits::ZIP_ENTRIES => {
                    return Err(exceeded(limits::ZIP_ENTRIES, "links").into());
                }
                _ if folders.len() > limits::NESTING => {
                    return Err(exceeded(limits::NESTING, "levels of nesting").into());
                }
                _ => {}
            }
            Ok(())
        },
    )?;
    Ok(links)
}

/// The entry that `address` means, seen from the entry `from`. `None` if it climbs out of the archive.
fn resolved(from: &str, address: &str) -> Option<String> {
    let mut parts: Vec<&str> = from.split(['/', '\\']).collect();
    parts.pop();
    for part in address
        .split('#')
        .next()?
        .split(['/', '\\'])
        .filter(|part| *part != ".")
    {
        if part == ".." {
            _ = parts.pop()?
        } else {
            parts.push(part)
        }
    }
    Some(
        percent_encoding::percent_decode_str(&parts.join("/"))
            .decode_utf8_lossy()
            .into(),
    )
}
