//! A message names a key, and each front end puts in its own word for it.

use crate::keys::Key;

/// Whom a message speaks to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Voice {
    /// Someone who edits files and types flags.
    #[default]
    Files,
    /// Someone who fills in the page's forms.
    Page,
}

impl Voice {
    pub fn either<T>(self, of_files: T, of_page: T) -> T {
        match self {
            Self::Files => of_files,
            Self::Page => of_page,
        }
    }

    pub fn word_for(self, key: &Key) -> String {
        self.either(key.name.into(), format!("“{}”", key.label))
    }

    /// Where the cells of a site list's column go.
    pub fn in_column(self, key: &Key) -> String {
        format!(
            "{} {}",
            self.either("in a column headed", "under"),
            self.word_for(key)
        )
    }
}

/// A text in each [`Voice`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wording(Box<[String; 2]>);

impl Wording {
    pub fn by(say: impl Fn(Voice) -> String) -> Self {
        Self(Box::new([Voice::Files, Voice::Page].map(say)))
    }

    pub fn either(of_files: impl Into<String>, of_page: impl Into<String>) -> Self {
        Self(Box::new([of_files.into(), of_page.into()]))
    }

    /// A sentence that starts with `key`.
    pub fn about(key: &Key, rest: impl Into<Self>) -> Self {
        let rest = rest.into();
        Self::by(|voice| {
            format!(
                "{} {}",
                voice.either(key.name, key.label),
                rest.in_voice(voice)
            )
        })
    }

    pub fn in_voice(&self, voice: Voice) -> &str {
        &self.0[voice as usize]
    }
}

/// Backticks mark what is typed into a file, so the page has none.
impl<Text: Into<String>> From<Text> for Wording {
    fn from(text: Text) -> Self {
        let text = text.into();
        let of_page = text.replace('`', "");
        Self::either(text, of_page)
    }
}

/// Like `format!`, but each argument is a key, and the result is a [`Wording`].
macro_rules! naming {
    ($text:literal, $($key:expr),+ $(,)?) => {
        $crate::wording::Wording::by(|voice| format!($text, $(voice.word_for(&$key)),+))
    };
}
pub(crate) use naming;
