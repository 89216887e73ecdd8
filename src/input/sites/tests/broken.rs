//! Files that are cut off, damaged, or past a limit.

use fastrand::Rng;

use super::formats::{GEOJSON, GPX, KML, ODS_CONTENT, XLS, ods, xlsx, zipped};
use super::tables::CSV;
use super::*;
use crate::input::fuzz;

const FLIGHTS: &str = "aircraft,calls,drums,put_in_lb,flown
Twin Otter on skis,Ross Ice Shelf,4,,yes
Twin Otter on skis,Williams Field > South 200 > Shackleton Camp,,,yes
Basler,Grounding Zone,,3000,yes
";

fn mutated(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        match random.u8(..4) {
            0 => bytes[at] = random.u8(..),
            1 => bytes[at] = 0xFF,
            2 => bytes.insert(at, bytes[random.usize(..bytes.len())]),
            _ => drop(bytes.remove(at)),
        }
    }
    bytes
}

#[test]
fn no_reader_panics_on_mutated_input() {
    let random = &mut Rng::with_seed(1);
    for sample in [
        CSV.as_bytes(),
        KML.as_bytes(),
        GPX.as_bytes(),
        GEOJSON.as_bytes(),
        XLS,
        &xlsx(&["Sites"]),
    ] {
        (0..1500).for_each(|_| fuzz::site_list(&mutated(sample, random)));
    }
    for _ in 0..1000 {
        fuzz::site_list(&ods(&mutated(ODS_CONTENT.as_bytes(), random)));
        fuzz::zipped(&mutated(
            &[b"\x01", KML.as_bytes(), b"\n--\n", KML.as_bytes()].concat(),
            random,
        ));
        fuzz::flights(&mutated(FLIGHTS.as_bytes(), random));
        fuzz::coordinate(&mutated("77°30′15.5″S 166°15.25′E".as_bytes(), random));
        fuzz::quantity(&mutated(b"1,200.5 US gal/h", random));
        fuzz::quantity(&mutated(
            include_bytes!("../../../../templates/starter/scenario.toml"),
            random,
        ));
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused_not_read_in_part() {
    let kmz = zipped(&[("doc.kml", KML.as_bytes())]);
    for sample in [
        KML.as_bytes(),
        GPX.as_bytes(),
        GEOJSON.as_bytes(),
        &kmz,
        &xlsx(&["Sites"]),
    ] {
        for length in 0..sample.len() {
            assert!(
                read_with(&sample[..length], &ListOptions::default()).is_err(),
                "{length} of {}",
                sample.len()
            );
        }
    }
    (0..XLS.len()).for_each(|length| fuzz::site_list(&XLS[..length]));
    (0..CSV.len()).for_each(|length| fuzz::site_list(&CSV.as_bytes()[..length]));
}

#[test]
fn an_empty_or_binary_file_is_called_that() {
    assert_says(&refusal(""), &["empty"]);
    assert_says(
        &refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0"),
        &["binary"],
    );
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    assert_says(
        &refusal(format!("<kml>{}", "<Folder>".repeat(limits::NESTING))),
        &["limit"],
    );
    assert_says(
        &refusal(format!("{{\"features\": {}", "[".repeat(100_000))),
        &["limit"],
    );
    assert_says(
        &refusal(format!(
            "name,lat,lon\n{}",
            "A,1.5,2.5\n".repeat(limits::ROWS + 1)
        )),
        &["limit", "rows"],
    );
    assert_says(
        &refusal(format!(
            "name,lat,lon{}\nA,1.5,2.5",
            ",x".repeat(limits::COLUMNS)
        )),
        &["limit", "columns"],
    );
    let blanks = vec![b' '; limits::UNZIPPED_BYTES as usize + 1];
    assert_says(&refusal(zipped(&[("doc.kml", &blanks)])), &["limit"]);
    let repeated = ODS_CONTENT.replace(
        "<table:table-row>",
        "<table:table-row table:number-rows-repeated=\"999999999\">",
    );
    assert_says(&refusal(ods(repeated.as_bytes())), &["limit"]);
}

#[test]
fn entities_are_never_expanded() {
    let declared = format!(
        "<!DOCTYPE gpx [<!ENTITY other \"Expanded\">]>{}",
        GPX.replace("Alpha", "&other;")
    );
    let outcome = read_with(declared, &ListOptions::default()).map(|list| places(&list));
    assert!(!outcome.is_ok_and(|places| places[0].contains("Expanded")));
}
