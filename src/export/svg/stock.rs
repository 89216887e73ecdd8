//! A small chart of one cache's stock through the season.

use super::{FAINT_INK, FONT, INK, number, text};
use crate::export::Made;
use crate::export::xml::Xml;
use crate::plan::Plan;
use crate::units::{Mass, counted};

/// The plot's left, top, width and height.
const PLOT: [f64; 4] = [4.0, 16.0, 312.0, 62.0];
const LETTERS: f64 = 10.0;

/// Empty for a cache that no flight touches.
pub(in crate::export) fn stock_chart(plan: &Plan, cache: usize) -> Made<String> {
    let (ledger, site, [left, top, width, height]) =
        (&plan.ledgers[cache], &plan.scenario.caches[cache], PLOT);
    let (opening, flights) = (plan.scenario.stock(site), plan.in_order().count());
    let Some(most) = ledger
        .iter()
        .map(|entry| entry.left.max(opening))
        .max()
        .filter(|&most| most > Mass::ZERO)
    else {
        return Ok(String::new());
    };
    let y = |fuel: Mass| number(top + height * (1.0 - (fuel.pounds() / most.pounds()).max(0.0)));
    let steps: String = ledger
        .iter()
        .map(|entry| {
            format!(
                "H{}V{}",
                number(left + width * (entry.flight as f64 - 0.5) / flights as f64),
                y(entry.left)
            )
        })
        .collect();
    let (line, bottom) = (
        format!("M{left} {}{steps}H{}", y(opening), left + width),
        top + height,
    );
    let title = format!(
        "Fuel at {}: at most {}",
        site.name,
        counted(
            most.count_to_cover(plan.scenario.settings.drum.fuel),
            "drum"
        )
    );
    let mut xml = Xml::fragment();
    xml.element(
        "svg",
        &[
            ("viewBox", "0 0 320 94"),
            FONT,
            ("fill", FAINT_INK),
            ("role", "img"),
            ("aria-label", &title),
        ],
        |xml| {
            xml.empty(
                "path",
                &[
                    ("d", &format!("{line}V{bottom}H{left}z")),
                    ("fill", "#d6e8f5"),
                ],
            )?;
            xml.empty(
                "path",
                &[
                    ("d", &line),
                    ("fill", "none"),
                    ("stroke", "#0072b2"),
                    ("stroke-width", "1.5"),
                ],
            )?;
            xml.empty(
                "path",
                &[
                    ("d", &format!("M{left} {bottom}h{width}")),
                    ("stroke", INK),
                    ("stroke-width", "0.7"),
                ],
            )?;
            text(xml, [left, 6.0], LETTERS, &[], &title)?;
            text(xml, [left, bottom + 9.0], LETTERS, &[], "Flight 1")?;
            text(
                xml,
                [left + width, bottom + 9.0],
                LETTERS,
                &[("text-anchor", "end")],
                &format!("Flight {flights}"),
            )
        },
    )?;
    Ok(String::from_utf8(xml.finish())?)
}
