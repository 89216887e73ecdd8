//! Headers of a visit's payload and of a camp's loads.

use super::{Heading, LoadKind};
use crate::input::value::quantity::{Base, unit};
use crate::model::Haul;

pub(super) fn payload(words: &[&str]) -> Option<Heading> {
    let (mut is_payload, mut is_return, mut pounds_per_unit) = (false, false, None);
    for &word in words {
        match (word, unit(word)) {
            ("payload" | "load" | "cargo" | "weight", _) => is_payload = true,
            ("return" | "back" | "inbound" | "retro" | "home", _) => is_return = true,
            ("out" | "outbound" | "pay", _) => {}
            // "Payload in kg" is the payload. Any other "in" could be either way.
            ("in", _) if words.iter().rev().nth(1) == Some(&"in") => {}
            (_, Some((Base::Pounds, scale))) => pounds_per_unit = Some(scale),
            _ => return None,
        }
    }
    let kind = if is_return {
        LoadKind::ReturnPayload
    } else {
        LoadKind::Payload
    };
    is_payload.then_some(Heading::Load {
        kind,
        pounds_per_unit,
    })
}

/// Which of a camp's loads some words speak of, and the other words.
pub(super) fn haul<'a>(words: &[&'a str]) -> Option<(Haul, Vec<&'a str>)> {
    (0..words.len()).find_map(|at| {
        let (haul, rest) = match words[at..] {
            ["put", "in", ref rest @ ..] | ["putin", ref rest @ ..] => (Haul::PutIn, rest),
            ["pull" | "take", "out", ref rest @ ..] | ["pullout" | "takeout", ref rest @ ..] => {
                (Haul::PullOut, rest)
            }
            _ => return None,
        };
        Some((haul, [&words[..at], rest].concat()))
    })
}

/// `Put-in (kg)` or `Camp pull out load, lb`, but not `Put-in date`.
pub(super) fn camp_load(words: &[&str]) -> Option<Heading> {
    const BESIDE: [&str; 8] = [
        "camp", "load", "cargo", "weight", "wt", "mass", "total", "in",
    ];
    let (haul, others) = haul(words)?;
    let mut pounds_per_unit = None;
    for word in others.into_iter().filter(|word| !BESIDE.contains(word)) {
        pounds_per_unit = Some(unit(word).filter(|&(base, _)| base == Base::Pounds)?.1);
    }
    Some(Heading::Load {
        kind: LoadKind::Camp(haul),
        pounds_per_unit,
    })
}
