//! Text tables, as people save them.

use super::*;

pub(super) const CSV: &str = "name,lat,lon\nAlpha,-77.5,166.25\nBravo,-80.25,-170.5\n";

#[test]
fn any_separator_line_end_or_decimal_mark() {
    for text in [
        CSV.replace('\n', "\r\n"),
        CSV.replace('\n', "\r"),
        CSV.replace(',', "\t"),
        CSV.replace(',', ";"),
    ] {
        assert_both(text);
    }
    assert_both(CSV.replace(',', ";").replace('.', ","));
    assert_both("sep=;\nname;lat;lon;\nAlpha;-77,5;166,25;\nBravo;-80,25;-170,5;");
    assert_both("name,lat,lon\n\"Alpha\",\"-77,5\",\"166,25\"\nBravo,\"-80,25\",\"-170,5\"");
    assert_both("Name     Lat      Lon\nAlpha   -77.5    166.25\nBravo   -80.25  -170.5\n");
}

#[test]
fn any_encoding() {
    assert_both(format!("\u{feff}{CSV}"));
    let wide = || "\u{feff}".encode_utf16().chain(CSV.encode_utf16());
    assert_both(wide().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_both(wide().flat_map(u16::to_be_bytes).collect::<Vec<u8>>());
    assert_both(
        wide()
            .skip(1)
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    let legacy = read(b"name;lat;lon\nNy-\xC5lesund;78\xB0 55.5' N;11\xB0 55.8' E\n");
    assert_eq!(places(&legacy), ["Ny-Ålesund 78.9250 11.9300"]);
}

#[test]
fn headers_in_their_usual_spellings_and_any_order() {
    assert_both(
        "Elev (m),LONGITUDE (DD),Site Name,Latitude (DD)\n9,166.25,Alpha,-77.5\n9,-170.5,Bravo,-80.25",
    );
    assert_both("Station,Lat °S,Long °W\nAlpha,77.5,193.75\nBravo,80.25,170.5");
    assert_both("ID,Name,Northing,Easting\n1,Alpha,-77.5,166.25\n2,Bravo,-80.25,189.5");
    assert_both("Alpha,-77.5,166.25\nBravo,-80.25,-170.5");
    assert_both("Alpha  -77.5   166.25\nBravo  -80.25 -170.5   12\n");
}

#[test]
fn coordinates_in_one_cell_or_in_parts() {
    assert_both("name,position\nAlpha,\"77°30′S, 166°15′E\"\nBravo,8015S17030W");
    assert_both("name,lat,lon\nAlpha,S77 30.0,E166 15.0\nBravo,80°15’00”S,170°30’00”W");
    assert_both(
        "name,lat deg,lat min,NS,lon deg,lon min,EW\nAlpha,77,30,S,166,15,E\nBravo,80,15,S,170,30,W",
    );
    assert_eq!(
        places(&read(
            "name,lat deg,lat min,lon deg,lon min\nA,-70,30,-0,30"
        )),
        ["A -70.5000 -0.5000"]
    );
}

#[test]
fn titles_and_section_rows_are_skipped_and_reported() {
    let list = read(
        "Season plan,,\n,,\nname,lat,lon\nDepots,,\nAlpha,-77.5,166.25\n\nScience,,\nBravo,-80.25,-170.5",
    );
    assert_eq!(places(&list), BOTH);
    assert_says(
        &all_of(&list.warnings),
        &["Season plan", "Depots", "Science"],
    );
}

#[test]
fn figures_take_the_unit_of_their_header() {
    let list = read(
        "name;type;lat;lon;Payload (kg);Visits\nAlpha;base;-77,5;166,25;;\nBravo;science;-80,25;-170,5;1.000,5;2",
    );
    let [alpha, bravo] = &list.entries[..] else {
        panic!("two sites")
    };
    assert_eq!(
        (alpha.role, bravo.role, bravo.site.visits),
        (Some(Role::Home), Some(Role::Research), 2)
    );
    assert!((bravo.site.payload.unwrap().kilograms() - 1000.5).abs() < 1e-3);
    let thousands = read("name,lat,lon,payload_lb\nAlpha,-77.5,166.25,\"1,200\"");
    assert_eq!(thousands.entries[0].site.payload.unwrap().pounds(), 1200.0);
}

#[test]
fn a_mapping_and_a_filter_pick_columns_and_rows() {
    let text = "what,a,b,year\nAlpha,166.25,-77.5,2026\nOld,1.5,2.5,2019\nBravo,-170.5,-80.25,2026";
    let columns = [("name", "what"), ("lat", "b"), ("lon", "2")]
        .map(|(field, column)| (field.into(), column.into()));
    let filter = vec![("year".into(), vec!["2026".into()])];
    let options = ListOptions {
        columns: columns.into(),
        filter,
        ..ListOptions::default()
    };
    assert_eq!(places(&read_with(text, &options).unwrap()), BOTH);
}

#[test]
fn what_cannot_be_right_is_refused_with_its_row_and_value() {
    assert_says(
        &refusal("name,lat,lon\nAlpha,95,166\nBravo,77 61.0 S,166"),
        &["Alpha", "95", "Bravo", "61"],
    );
    assert_says(
        &refusal("name,northing,easting\nAlpha,-1297400,305800"),
        &["1297400"],
    );
    assert_says(&refusal("name,lat,lon\nAlpha,-77.5 N,166"), &["-77.5 N"]);
    assert_says(
        &refusal("name,lat,lon\nAlpha,-77.5,"),
        &["longitude is missing"],
    );
    assert_says(
        &refusal("name,lat,lon,payload\nAlpha,-77.5,166.25,900"),
        &["payload", "lb"],
    );
    assert_says(
        &refusal("name,role,lat,lon\nAlpha,cach,-77.5,166.25"),
        &["cach", "cache"],
    );
    assert_says(
        &refusal("name,lat,lon,stock_drums\nAlpha,-77.5,166.25,-3"),
        &["Alpha", "-3"],
    );
}

#[test]
fn a_decimal_comma_in_a_comma_separated_file_is_not_misread() {
    assert!(
        read_with(
            "name,lat,lon\nAlpha,-77,5,166,25\nBravo,-80,25,-170,5",
            &ListOptions::default()
        )
        .is_err()
    );
}

#[test]
fn likely_typos_are_pointed_out_and_never_corrected() {
    let near =
        "name,lat,lon\nA,-77.5,66.1\nB,-78.5,64.2\nC,-79.5,69.3\nD,-78.1,70.4\nE,-76.9,61.5\n";
    assert!(read(near).doubts().is_empty());
    for (row, word) in [
        ("Odd,78.2,66.6", "sign"),
        ("Odd,66.6,-78.2", "swap"),
        ("Odd,-78.5,64.2", "same"),
    ] {
        let list = read(format!("{near}{row}"));
        assert_says(&all_of(&list.doubts()), &["Odd", word]);
        assert_eq!(
            list.entries[5].site.position.lat().to_string(),
            row.split(',').nth(1).unwrap()
        );
    }
}
