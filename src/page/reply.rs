//! What the page is sent. `templates/page/types.d.ts` is generated from these types.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::export::Card;
use crate::export::page::{KeptView, PlanView, Preview, Suggestion};

/// The text of each field, by its key. The items of a list have a line each.
pub(super) type Values = BTreeMap<String, String>;

/// A large part of the page, with the revision that brought it.
#[derive(Debug, Default)]
pub(super) struct Part<T> {
    revision: u64,
    view: Arc<T>,
}

impl<T> Part<T> {
    pub fn new(revision: u64, view: T) -> Self {
        Self {
            revision,
            view: Arc::new(view),
        }
    }
}

/// Declares the parts as the state holds them, and as they are sent.
macro_rules! parts {
    ($($name:ident: $view:ty),* $(,)?) => {
        #[derive(Debug, Default)]
        pub(super) struct HeldParts {
            $(pub $name: Part<$view>),*
        }

        /// Each is sent only when it changes.
        #[derive(Debug, Serialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        pub(crate) struct Parts {
            $(
                #[serde(skip_serializing_if = "Option::is_none")]
                #[cfg_attr(test, ts(optional))]
                pub $name: Option<Arc<$view>>
            ),*
        }

        impl HeldParts {
            pub fn changed_since(&self, known: Option<u64>) -> Parts {
                Parts {
                    $($name: (Some(self.$name.revision) > known).then(|| Arc::clone(&self.$name.view))),*
                }
            }
        }
    };
}

parts! {
    season: Option<SeasonView>,
    plan: Option<PlanView>,
    ground: String,
    areas: Vec<Outline>,
    suggestion: Option<Suggestion>,
    comparison: Option<Card>,
    preview: Option<Preview>,
    kept: Option<Vec<KeptView>>,
    import: Option<ImportView>,
    incoming: Option<Incoming>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct StateView {
    pub revision: u64,
    pub version: u64,
    pub seasons_opened: u64,
    pub parts: Parts,
    pub planned_version: Option<u64>,
    pub is_searching: bool,
    pub is_stopping: bool,
    /// Whether there are edits that are neither stored nor downloaded.
    pub is_at_risk: bool,
    pub progress: Option<Progress>,
    pub alerts: Vec<String>,
    pub can_undo: bool,
    pub can_redo: bool,
    pub input_changed: bool,
    pub menus: Menus,
}

/// What a study is doing.
#[derive(Debug, Serialize, Clone)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Progress {
    pub stage: String,
    pub done: u64,
    pub total: u64,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Menus {
    pub samples: Vec<[&'static str; 2]>,
    pub version: &'static str,
    pub downloads: Vec<(&'static str, &'static str)>,
    pub most_bytes: u64,
}

/// What came of an action or a file.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Outcome {
    pub faults: Vec<Fault>,
    pub version: u64,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Fault {
    /// The key of a field that was not taken. With none, nothing was.
    pub field: Option<String>,
    pub text: String,
}

impl Fault {
    pub(super) fn of_whole(error: crate::error::Error) -> Self {
        Self {
            field: None,
            text: super::wording::all_in_words(error),
        }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ZoomedMap {
    pub svg: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Measurement {
    pub text: String,
}

/// All that can be edited.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct SeasonView {
    pub name: String,
    pub fields: Forms,
    pub settings: Values,
    pub fleet: Vec<AircraftView>,
    /// Each has its word, its label, and the name that one more would have.
    pub starters: Vec<[String; 3]>,
    pub deliveries: Vec<DeliveryView>,
    pub sites: Vec<Values>,
    pub log: Vec<EntryView>,
    /// Each has its key and its calls.
    pub locks: Vec<[String; 2]>,
    /// The first day that is left, where the season has dates.
    pub today: Option<String>,
    pub areas: Vec<AreaView>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Forms {
    pub aircraft: Vec<Field>,
    pub settings: Vec<Field>,
    pub site: Vec<Field>,
    pub flight: Vec<Field>,
    pub count: Vec<Field>,
    pub arrival: Vec<Field>,
    pub delivery: Vec<Field>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Field {
    pub key: &'static str,
    pub label: String,
    /// The heading that it starts, if any.
    pub group: &'static str,
    pub hint: &'static str,
    pub control: &'static str,
    /// Each is a value and its label.
    pub options: Vec<[String; 2]>,
    /// The sites that have it. Empty for all.
    pub roles: Vec<&'static str>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct AircraftView {
    pub name: String,
    pub name_of_copy: String,
    pub on: bool,
    pub values: Values,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct DeliveryView {
    pub key: String,
    pub values: Values,
    pub has_come: bool,
    /// Whether a count may have its drums in it.
    pub is_in_doubt: bool,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct EntryView {
    pub key: String,
    pub text: String,
    #[cfg_attr(test, ts(type = r#""flight" | "count" | "arrival""#))]
    pub form: &'static str,
    pub values: Values,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct AreaView {
    pub name: String,
    pub is_avoided: bool,
}

/// One polygon of an area, on the map.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Outline {
    pub path: String,
    pub is_avoided: bool,
}

/// How a dropped list is read.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ImportView {
    pub name: String,
    pub choices: Choices,
    pub can_merge: bool,
    /// How many more lists are waiting.
    pub waiting: usize,
    pub starters: Vec<[&'static str; 2]>,
    /// The fields for the season's dates, where the list has dates and the season has none.
    pub date_fields: Vec<Field>,
    pub merge: Option<MergeView>,
    pub sheets: Vec<String>,
    pub titles: Vec<String>,
    pub fields: Vec<(String, String)>,
    pub roles: Vec<&'static str>,
    pub words: Vec<String>,
    pub summary: String,
    pub faults: Vec<String>,
    pub bad_rows: Vec<BadRow>,
    pub bad_row_numbers: Vec<usize>,
    pub warnings: Vec<String>,
    pub sites: Vec<ListedSite>,
    pub svg: Option<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct BadRow {
    pub number: usize,
    pub faults: Vec<String>,
    pub cells: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ListedSite {
    pub name: String,
    pub role: &'static str,
    pub position: String,
}

/// What the planner has said. Whatever is blank is left to the reader.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub(crate) struct Choices {
    pub sheet: String,
    pub crs: String,
    pub columns: BTreeMap<String, String>,
    /// The role for each of the list's own words, for single sites by name, and for those that have none.
    pub words: BTreeMap<String, String>,
    pub roles: BTreeMap<String, String>,
    pub role: String,
    /// The name of a site, or else a position.
    pub home: String,
    pub home_position: String,
    /// By the number of a row, the cells that were typed for it. With none, it is skipped.
    pub mends: BTreeMap<String, Vec<String>>,
    /// Whether its sites join the open season. If not, a new season starts with this aircraft.
    pub merge: bool,
    pub starter: String,
    pub dates: Values,
}

/// What a list would do to the open season.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct MergeView {
    pub summary: String,
    /// Each has a site, a field, and its text before and after.
    pub changes: Vec<[String; 4]>,
}

/// What a file from the field would do to the log.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Incoming {
    pub name: String,
    pub added: Vec<String>,
    pub changed: Vec<Correction>,
    pub known: usize,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Correction {
    pub key: String,
    pub before: String,
    pub after: String,
    /// The log had changed it too, so the planner must choose.
    pub is_disputed: bool,
}
