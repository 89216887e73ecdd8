//! Workbooks, and what Google Earth, GPS units and GIS programs save.

use std::io::{Cursor, Write};

use super::*;

pub(super) const XLS: &[u8] = include_bytes!("../../../../tests/data/two-sites.xls");

pub(super) const KML: &str = r#"<?xml version="1.0"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document xsi:schemaLocation="x"><atom:link href="y"/>
<gx:CascadingStyle><Style/></gx:CascadingStyle>
<Folder><name><![CDATA[Fuel depots]]></name><Placemark><name><![CDATA[Alpha]]></name>
  <LookAt><longitude>1</longitude><latitude>2</latitude></LookAt>
  <Point><coordinates> 166.25, -77.5, 0 </coordinates></Point></Placemark></Folder>
<Document><Placemark><ExtendedData><SchemaData><SimpleData name="Name">Bravo</SimpleData></SchemaData></ExtendedData>
  <Point><coordinates>-170.5,-80.25</coordinates></Point></Placemark>
<Placemark><name>Track</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Document>
</Document></kml>"#;

pub(super) const GPX: &str = r#"<gpx><!-- from a handheld --><wpt lat="-77.5" lon="166.25"><name>Alpha</name></wpt>
<wpt lon="-170.5" lat="-80.25"><ele>9</ele><name>Bravo</name></wpt></gpx>"#;

pub(super) const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Alpha"}, "geometry": {"type": "Point", "coordinates": [166.25, -77.5]}},
{"type": "Feature", "properties": {"name": "Bravo"}, "geometry": {"type": "Point", "coordinates": [-170.5, -80.25, 9]}}]}"#;

pub(super) const ODS_CONTENT: &str = r#"<office:document-content><office:body><office:spreadsheet>
<table:table table:name="Sites"><table:table-row>
  <table:table-cell><text:p>name</text:p></table:table-cell><table:table-cell><text:p>lat</text:p></table:table-cell>
  <table:table-cell><text:p>lon</text:p></table:table-cell><table:table-cell table:number-columns-repeated="16381"/>
</table:table-row><table:table-row><table:table-cell><text:p>Alpha</text:p></table:table-cell>
  <table:table-cell office:value-type="float" office:value="-77.5"><text:p>-78</text:p></table:table-cell>
  <table:table-cell office:value-type="float" office:value="166.25"><text:p>166</text:p></table:table-cell>
</table:table-row><table:table-row><table:table-cell><text:p>Bravo</text:p></table:table-cell>
  <table:table-cell><text:p>80 15 S</text:p></table:table-cell><table:table-cell><text:p>170 30 W</text:p></table:table-cell>
</table:table-row><table:table-row table:number-rows-repeated="1048573"><table:table-cell/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document-content>"#;

pub(super) fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn ods(content: &[u8]) -> Vec<u8> {
    zipped(&[
        (
            "mimetype",
            b"application/vnd.oasis.opendocument.spreadsheet",
        ),
        ("content.xml", content),
    ])
}

/// A sheet of notes, then the two sites on each of `sheets`.
pub(super) fn xlsx(sheets: &[&str]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet()
        .set_name("Read me")
        .unwrap()
        .write(0, 0, "Positions from last season")
        .unwrap();
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet
            .write_row(2, 1, ["Site", "Latitude", "Longitude"])
            .unwrap();
        sheet
            .write(3, 1, "Alpha")
            .unwrap()
            .write_row(3, 2, [-77.5, 166.25])
            .unwrap();
        sheet
            .write_row(4, 1, ["Bravo", "-80.25", "-170.5"])
            .unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn every_format_gives_the_same_sites() {
    let kmz = zipped(&[
        ("files/icon.png", b"\x89PNG"),
        ("My Places.kml", KML.as_bytes()),
    ]);
    for bytes in [
        KML.as_bytes(),
        &kmz,
        GPX.as_bytes(),
        GEOJSON.as_bytes(),
        XLS,
        &xlsx(&["Sites"]),
        &ods(ODS_CONTENT.as_bytes()),
    ] {
        assert_both(bytes);
    }
}

#[test]
fn a_folder_gives_its_role_and_a_line_is_reported_as_skipped() {
    let list = read(KML);
    assert_eq!(
        [list.entries[0].role, list.entries[1].role],
        [Some(Role::Cache), None]
    );
    assert_says(&all_of(&list.warnings), &["Track"]);
}

#[test]
fn two_likely_sheets_need_a_choice() {
    let book = xlsx(&["2025", "2026"]);
    assert_says(&refusal(&book), &["2025", "2026", "--sheet"]);
    let list = read_with(
        &book,
        &ListOptions {
            sheet: Some("2026".into()),
            ..ListOptions::default()
        },
    )
    .unwrap();
    assert_eq!(list.read_as, "XLSX, sheet \"2026\"");
}

#[test]
fn projected_geojson_is_refused() {
    assert_says(
        &refusal(GEOJSON.replace("166.25, -77.5", "305800, -1297400")),
        &["305800"],
    );
}
