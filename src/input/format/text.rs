//! Bytes to text, in whatever encoding they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257,
};

use crate::error::{Diagnostic, Result, quoted};

/// Bytes that are enough to tell an encoding by.
const SAMPLE: usize = 200_000;
/// Accented letters that are enough to tell one Latin code page from another.
const TELLING_LETTERS: usize = 12;

/// The text, with every line ending as `\n`.
pub(in crate::input) fn decode(
    bytes: &[u8],
    stated: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let encoding = match marked.or_else(|| unmarked_utf16(bytes).filter(|_| stated.is_none())) {
        Some(encoding) => encoding,
        None => encoding_of(bytes, stated, warnings)?,
    };
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    // Old DOS programs end a file with this mark.
    let text = text.trim_end_matches('\u{1a}');
    if text.chars().any(|c| c < '\t') {
        return Err(Diagnostic::new("the file is binary, not text")
            .fix("save it as CSV, XLSX, KML, GPX or GeoJSON; of a shapefile's parts, name the .shp")
            .into());
    }
    if is_malformed {
        return Err(Diagnostic::new(format!(
            "the file is cut off, or is not {} throughout",
            encoding.name()
        ))
        .fix("save it as UTF-8, or set `encoding` (or --encoding)")
        .into());
    }
    Ok(text.replace("\r\n", "\n").replace(['\r', '\u{2028}'], "\n"))
}

/// The encoding of bytes that have no mark. A guess is added to `warnings`.
pub(super) fn encoding_of(
    bytes: &[u8],
    stated: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<&'static Encoding> {
    let unknown = |label: &str| {
        Diagnostic::new(format!("{} is not a known encoding", quoted(label)))
            .fix("use a name like \"utf-8\" or \"windows-1252\"")
    };
    let stated = stated
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    Ok(stated
        .or_else(|| str::from_utf8(bytes).ok().map(|_| UTF_8))
        .or_else(|| declared(bytes))
        .unwrap_or_else(|| {
            let guess = guessed(bytes);
            let warning = Diagnostic::new(format!(
                "the file is not Unicode, so it was read as {}",
                guess.name()
            ));
            warnings.push(
                warning.fix(
                    "if names look wrong, save it as UTF-8, or set `encoding` (or --encoding)",
                ),
            );
            guess
        }))
}

/// Digits and Latin letters leave every other byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mostly_zero = |offset: usize| {
        sample
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            * 4
            > sample.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(offset, _)| mostly_zero(offset))
        .map(|(_, encoding)| encoding)
}

/// The legacy encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head
        .strip_prefix("<?xml")?
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

fn guessed(bytes: &[u8]) -> &'static Encoding {
    let telling = &bytes[bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(100)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(
        &telling[..telling.len().min(SAMPLE)],
        telling.len() <= SAMPLE,
    );
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Other scripts come in runs of such bytes. A few accents and degree signs among plain letters tell nothing.
    let sample = &telling[..telling.len().min(SAMPLE)];
    let has_runs = sample
        .windows(3)
        .any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let is_latin = [WINDOWS_1250, ISO_8859_2, WINDOWS_1254, WINDOWS_1257].contains(&guess);
    let has_many_letters =
        is_latin && sample.iter().filter(|&&byte| byte >= 0xC0).count() >= TELLING_LETTERS;
    let is_undefined_in_1252 = sample
        .iter()
        .any(|byte| [0x81, 0x8D, 0x8F, 0x90, 0x9D].contains(byte));
    if has_runs || has_many_letters || is_undefined_in_1252 {
        guess
    } else {
        WINDOWS_1252
    }
}
