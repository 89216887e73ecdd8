//! Shaded relief at both poles, as the tiles that a frame shows. data/README.md has the format.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::frame::{Frame, WIDTH};
use crate::export::Made;
use crate::export::xml::Xml;
use crate::geodesy::{Position, Stereographic};

const TILES: &[u8] = include_bytes!("../../../data/relief.bin");
const PIXEL_METRES: f64 = 2600.0;
const TILE_PIXELS: f64 = 256.0;
const RIM_PIXELS: f64 = 4.0;
const TILES_ACROSS: usize = 12;

/// Each tile's JPEG: the south's and then the north's, row by row.
fn tiles() -> impl Iterator<Item = &'static [u8]> {
    let mut rest = TILES;
    std::iter::from_fn(move || {
        let (length, after) = rest.split_first_chunk()?;
        let (jpeg, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        rest = after;
        Some(jpeg)
    })
}

/// Draws it inside the path that `clip` names. A frame that is not about a pole has none.
pub(super) fn draw(xml: &mut Xml, frame: &Frame, clip: &str) -> Made<()> {
    if !frame.is_polar() {
        return Ok(());
    }
    // The frame is the same plane, turned and scaled. So three places give its matrix, in pixels from the pole.
    let plane = Stereographic::centred_on(Position::new(frame.origin.lat(), 0.0));
    let spot = |[right, down]: [f64; 2]| {
        frame.spot(plane.unproject([right * PIXEL_METRES, -down * PIXEL_METRES]))
    };
    let pole = spot([0.0, 0.0]);
    let [right, down] = [[TILE_PIXELS, 0.0], [0.0, TILE_PIXELS]]
        .map(|step| [0, 1].map(|axis| (spot(step)[axis] - pole[axis]) / TILE_PIXELS));
    let matrix = format!(
        "matrix({})",
        [right, down, pole]
            .concat()
            .iter()
            .map(|entry| format!("{entry:.6}"))
            .collect::<Vec<_>>()
            .join(" ")
    );

    let reach = frame.bleed() + TILE_PIXELS * (right[0].abs() + right[1].abs()) / 2.0;
    let of_pole = tiles()
        .skip(if frame.origin.lat() > 0.0 {
            TILES_ACROSS.pow(2)
        } else {
            0
        })
        .take(TILES_ACROSS.pow(2));
    let side = (TILE_PIXELS + 2.0 * RIM_PIXELS).to_string();
    xml.element(
        "g",
        &[("data-relief", ""), ("clip-path", &format!("url(#{clip})"))],
        |xml| {
            xml.element("g", &[("transform", &matrix)], |xml| {
                for (index, jpeg) in of_pole.enumerate() {
                    let corner = [index % TILES_ACROSS, index / TILES_ACROSS]
                        .map(|tile| (tile as f64 - TILES_ACROSS as f64 / 2.0) * TILE_PIXELS);
                    let [x, y] = spot(corner.map(|pixels| pixels + TILE_PIXELS / 2.0));
                    if (-reach..WIDTH + reach).contains(&x)
                        && (-reach..frame.height + reach).contains(&y)
                    {
                        let [x, y] = corner.map(|pixels| (pixels - RIM_PIXELS).to_string());
                        let picture = format!("data:image/jpeg;base64,{}", BASE64.encode(jpeg));
                        xml.empty(
                            "image",
                            &[
                                ("x", &x),
                                ("y", &y),
                                ("width", &side),
                                ("height", &side),
                                ("href", &picture),
                            ],
                        )?;
                    }
                }
                Ok(())
            })
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pole_has_all_its_tiles() {
        assert_eq!(
            tiles().filter(|tile| tile.starts_with(b"\xFF\xD8")).count(),
            2 * TILES_ACROSS.pow(2)
        );
    }
}
