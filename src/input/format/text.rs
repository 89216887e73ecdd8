//! Bytes to text, in whatever encoding they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Diagnostic, Result, quoted};

/// Bytes that are enough to tell an encoding by.
const SAMPLE: usize = 200_000;

/// The text, with every line ending as `\n`.
pub(in crate::input) fn decode(bytes: &[u8], stated: Option<&str>, warnings: &mut Vec<Diagnostic>) -> Result<String> {
    let unknown = |label: &str| {
        Diagnostic::new(format!("{} is not a known encoding", quoted(label)))
            .fix("use a name like \"utf-8\" or \"windows-1252\"")
    };
    let stated = stated.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()?;
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let known =
        marked.or(stated).or_else(|| unmarked_utf16(bytes)).or_else(|| str::from_utf8(bytes).ok().map(|_| UTF_8));
    let encoding = known.or_else(|| declared(bytes)).unwrap_or_else(|| {
        let guess = guessed(bytes);
        let message = format!("the file is not Unicode, so it was read as {}", guess.name());
        warnings.push(
            Diagnostic::new(message).fix("if names look wrong, save it as UTF-8, or set `encoding` (or --encoding)"),
        );
        guess
    });
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    // Old DOS programs end a file with this mark.
    let text = text.trim_end_matches('\u{1a}');
    if text.chars().any(|c| c < '\t') {
        return Err(Diagnostic::new("the file is binary, not text")
            .fix("save it as CSV, XLSX, KML, GPX or GeoJSON")
            .into());
    }
    if is_malformed {
        return Err(Diagnostic::new(format!("the file is cut off, or is not {} throughout", encoding.name()))
            .fix("save it as UTF-8, or set `encoding` (or --encoding)")
            .into());
    }
    Ok(text.replace("\r\n", "\n").replace(['\r', '\u{2028}'], "\n"))
}

/// Digits and Latin letters leave every other byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mostly_zero =
        |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > sample.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(offset, _)| mostly_zero(offset)).map(|(_, encoding)| encoding)
}

/// The legacy encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.strip_prefix("<?xml")?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

fn guessed(bytes: &[u8]) -> &'static Encoding {
    let telling = &bytes[bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(100)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&telling[..telling.len().min(SAMPLE)], telling.len() <= SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}
