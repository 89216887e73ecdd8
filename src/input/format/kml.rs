//! KML as Google Earth saves it, our own maps included.

use std::collections::HashMap;

use super::kmz::{Document, Folder, says_hidden};
use super::xml::{Step, walk};
use super::{Polygon, Tuple};
use crate::error::{Diagnostic, Result};
use crate::input::limits::{self, exceeded};
use crate::input::table::{Cell, Features, Table};
use crate::input::value::role::role_of_heading;
use crate::keys::SITE_COLUMNS;
use crate::units::counted;

/// Of the data on a pin that this program wrote, only these are the planner's own.
fn is_site_field(name: &str) -> bool {
    name == "role" || SITE_COLUMNS.iter().any(|key| key.name == name)
}

#[derive(Default)]
struct Placemark {
    name: String,
    description: String,
    fields: Vec<(String, String)>,
    points: Vec<String>,
    is_hidden: bool,
}

impl Placemark {
    fn field(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .find(|field| field.0 == name)
            .map(|field| field.1.as_str())
    }

    /// The site that it stands for, if one of our maps made it. A label may go on after the name.
    fn own_site(&self) -> Option<&str> {
        let site = self.field("kind").and(self.field("site"))?;
        let rest = self.name.trim().strip_prefix(site);
        Some(
            if rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(": ")) {
                site
            } else {
                &self.name
            },
        )
    }
}

struct Points {
    features: Features,
    folders: Vec<Folder>,
    count: usize,
    own_shapes: usize,
    /// A comparison repeats a site in each alternative, of which only one is shown. This has the number of the first.
    own_seen: HashMap<(String, Tuple), usize>,
}

pub(super) fn read_points(documents: &[Document]) -> Result<Table> {
    let features = Features::new("placemark");
    let mut points = Points {
        features,
        folders: Vec::new(),
        count: 0,
        own_shapes: 0,
        own_seen: HashMap::new(),
    };
    for Document { text, folders } in documents {
        points.folders.clone_from(folders);
        gather(text, &mut points)?;
    }
    if points.own_shapes > 0 {
        let shapes = counted(points.own_shapes, "drawn shape");
        points.features.warn(Diagnostic::new(format!(
            "skipped the map's own {shapes}, such as routes and circles"
        )));
    }
    Ok(points.features.finish())
}

fn gather(xml: &str, points: &mut Points) -> Result<()> {
    let (mut placemark, mut field) = (Placemark::default(), String::new());
    walk(xml, |name, parent, step| {
        match (name, parent, step) {
            ("Folder" | "Document", _, Step::Open(_)) => points.folders.push(Folder::default()),
            ("Folder" | "Document", _, Step::Close(_)) => _ = points.folders.pop(),
            ("name", "Folder", Step::Close(text))
            | ("visibility", "Folder" | "Document", Step::Close(text)) => {
                if let Some(folder) = points.folders.last_mut() {
                    folder.read(name, text);
                }
            }
            ("visibility", "Placemark", Step::Close(text)) => {
                placemark.is_hidden = says_hidden(text)
            }
            ("Placemark", _, Step::Open(_)) => placemark = Placemark::default(),
            ("Placemark", _, Step::Close(_)) => points.add(&std::mem::take(&mut placemark))?,
            ("name", "Placemark", Step::Close(text)) => placemark.name = text.into(),
            ("description", "Placemark", Step::Close(text)) => placemark.description = text.into(),
            ("Data" | "SimpleData", _, Step::Open(attributes)) => {
                field = attributes.get("name").unwrap_or_default()
            }
            ("value", "Data", Step::Close(text)) | ("SimpleData", _, Step::Close(text)) => {
                placemark
                    .fields
                    .push((std::mem::take(&mut field), text.into()));
            }
            ("coordinates", "Point", Step::Close(text)) => placemark.points.push(text.into()),

            _ if placemark.fields.len() + placemark.points.len() > limits::COLUMNS => {
                return Err(exceeded(limits::COLUMNS, "fields").into());
            }
            _ => {}
        }
        Ok(())
    })
}

impl Points {
    fn add(&mut self, placemark: &Placemark) -> Result<()> {
        self.count += 1;
        let own_site = placemark.own_site();
        let found: Vec<Tuple> = placemark
            .points
            .iter()
            .flat_map(|text| tuples(text))
            .take(2)
            .collect();
        let tuple = match &found[..] {
            [tuple] => tuple,
            [] if own_site.is_some() => {
                self.own_shapes += 1;
                return Ok(());
            }
            [] => {
                return self
                    .features
                    .skip(self.count, &placemark.name, "it is not a pin");
            }
            _ => {
                return self
                    .features
                    .skip(self.count, &placemark.name, "it has several positions");
            }
        };
        let is_hidden = placemark.is_hidden || self.folders.iter().any(|folder| folder.is_hidden);
        let first = own_site.map_or(self.count, |site| {
            *self
                .own_seen
                .entry((site.into(), tuple.clone()))
                .or_insert(self.count)
        });
        if first == self.count || !is_hidden {
            self.features.set_hidden(first, is_hidden);
        }
        if first != self.count {
            return Ok(());
        }
        let mut named = self
            .folders
            .iter()
            .rev()
            .map(|folder| &folder.name)
            .filter(|folder| !folder.trim().is_empty());
        let folder = named
            .clone()
            .find(|folder| role_of_heading(folder).is_some())
            .or_else(|| named.next());
        let mut fields = vec![
            ("name", own_site.unwrap_or(&placemark.name)),
            ("folder", folder.map_or("", String::as_str)),
        ];
        let data = placemark
            .fields
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()));
        fields.extend(data.filter(|(name, _)| own_site.is_none() || is_site_field(name)));
        fields.extend(
            own_site
                .is_none()
                .then_some(("notes", placemark.description.as_str())),
        );
        let cell = |text: &str| Cell {
            is_number: own_site.is_some(),
            ..Cell::text(text)
        };
        let fields = fields
            .into_iter()
            .map(|(name, value)| (name.to_owned(), cell(value)));
        self.features.add(
            self.count,
            [Cell::number(&tuple[1]), Cell::number(&tuple[0])],
            fields,
        )
    }
}

/// The tuples of a `coordinates` element, allowing spaces after its commas.
fn tuples(text: &str) -> impl Iterator<Item = Tuple> {
    let mut words = text.split_whitespace().peekable();
    std::iter::from_fn(move || {
        let mut tuple = words.next()?.to_owned();
        while let Some(more) = words.next_if(|next| tuple.ends_with(',') || next.starts_with(',')) {
            tuple.push_str(more);
        }
        let mut parts = tuple.split(',').map(String::from);
        let pair = [
            parts.next().unwrap_or_default(),
            parts.next().unwrap_or_default(),
        ];
        // More than three parts means decimal commas, which must not pass for whole degrees.
        Some(if parts.nth(1).is_some() {
            [tuple.clone(), tuple]
        } else {
            pair
        })
    })
}

/// The corners of a ring. Google Earth is reported to take commas between the tuples too.
fn corners(text: &str) -> Vec<Tuple> {
    let most = limits::AREA_VERTICES + 1;
    if tuples(text).nth(1).is_some() {
        return tuples(text).take(most).collect();
    }
    let parts: Vec<&str> = text
        .split(',')
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .take(3 * most)
        .collect();
    // With or without heights: the reading that closes the ring, or else the one whose heights are all alike.
    let fits = |width: &usize| parts.len() >= 3 * width && parts.len().is_multiple_of(*width);
    let is_closed = |width: &usize| parts[..2] == parts[parts.len() - width..][..2];
    let is_level = |_: &usize| parts.chunks(3).all(|tuple| tuple[2] == parts[2]);
    match [3, 2]
        .into_iter()
        .filter(fits)
        .find(is_closed)
        .or(Some(3).filter(fits).filter(is_level))
    {
        Some(width) => parts
            .chunks(width)
            .map(|tuple| [tuple[0].into(), tuple[1].into()])
            .collect(),
        None => tuples(text).collect(),
    }
}

/// Each polygon's rings, the outer one first.
pub(super) fn read_polygons(xml: &str) -> Result<Vec<Polygon>> {
    let (mut polygons, mut rings, mut is_outer, mut vertices) = (Vec::new(), Vec::new(), true, 0);
    walk(xml, |name, parent, step| {
        match (name, parent, step) {
            ("LinearRing", _, Step::Open(_)) => is_outer = parent != "innerBoundaryIs",
            ("coordinates", "LinearRing", Step::Close(text)) => {
                let ring = corners(text);
                vertices += ring.len() + 1;
                if vertices > limits::AREA_VERTICES {
                    return Err(exceeded(limits::AREA_VERTICES, "polygon corners").into());
                }
                rings.insert(if is_outer { 0 } else { rings.len() }, ring);
            }
            ("Polygon", _, Step::Close(_)) if !rings.is_empty() => {
                polygons.push(std::mem::take(&mut rings))
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(polygons)
}
