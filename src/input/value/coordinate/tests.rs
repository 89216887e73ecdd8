use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

/// An angle given in tenths of a second, written in every notation. All are exact but the decimal degrees.
fn notations(tenths: u32, axis: Axis, negative: bool) -> Vec<String> {
    let (d, m, s) = (
        tenths / 36_000,
        tenths / 600 % 60,
        f64::from(tenths % 600) / 10.0,
    );
    let (decimal, minutes) = (
        f64::from(tenths) / 36_000.0,
        f64::from(tenths % 36_000) / 600.0,
    );
    let letter = [["N", "S"], ["E", "W"]][axis as usize][usize::from(negative)];
    let (sign, width) = (if negative { "-" } else { "" }, 2 + axis as usize);
    vec![
        format!("{sign}{decimal:.9}"),
        format!("{sign}{decimal:.9}°")
            .replace('.', ",")
            .replace('-', "−"),
        format!("{decimal:.9} {letter}"),
        format!("{letter}{decimal:.9}"),
        format!("{d}° {minutes:.7}' {letter}"),
        format!("{letter} {d} {minutes:.7}"),
        format!("{sign}{d} {minutes:.7}"),
        format!("{d}°{m}′{s}″{letter}"),
        format!("{d}º{m}’{s}’’ {letter}"),
        format!("{sign}{d}:{m:02}:{s}"),
        format!("{d}-{m:02}-{s:04.1}{letter}"),
        format!("{d}d{m}m{s}s{letter}"),
        format!("{d:0width$}{minutes:010.7}{letter}"),
        format!("{letter}{d:0width$}{m:02}{s:04.1}"),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_notation_round_trips_alone_and_in_one_cell(
        lat in prop_oneof![0..=90 * 36_000_u32, 0..36_000_u32],
        lon in 0..180 * 36_000_u32,
        (south, west) in any::<(bool, bool)>(),
    ) {
        let degrees = |tenths: u32, negative: bool| f64::from(tenths) / if negative { -36_000.0 } else { 36_000.0 };
        let near = |read: f64, tenths: u32, negative: bool| (read - degrees(tenths, negative)).abs() < 1e-8;
        for (y, x) in notations(lat, Axis::Lat, south).iter().zip(notations(lon, Axis::Lon, west)) {
            prop_assert!(near(parse_coordinate(y, Axis::Lat, None).unwrap(), lat, south), "{}", y);
            prop_assert!(near(parse_coordinate(&x, Axis::Lon, None).unwrap(), lon, west), "{}", x);
            for gap in [" ", ", ", "; ", " / "] {
                let both = parse_position(&format!("{y}{gap}{x}"), Axis::Lat).unwrap();
                prop_assert!(near(both.lat(), lat, south) && near(both.lon(), lon, west), "{}{}{}", y, gap, x);
            }
        }
    }
}

#[test]
fn odd_but_clear_forms_are_read() {
    let lon = |text| parse_coordinate(text, Axis::Lon, None).unwrap();
    assert_eq!(
        ["248.75", "-0 30", "1.67024E+02", "167°01'.5 E", "-49.5 W"].map(lon),
        [-111.25, -0.5, 167.024, 167.025, -49.5]
    );
    assert_eq!(
        parse_coordinate("49.5", Axis::Lon, Hemisphere::named("W")),
        Ok(-49.5)
    );
    for text in [
        "7730S16715E",
        "167.25 E, 77.5 S",
        "POINT (167.25 -77.5)",
        "-77.5+167.25/",
        "(-77.5,167.25)",
    ] {
        assert_eq!(
            parse_position(text, Axis::Lat),
            Ok(Position::new(-77.5, 167.25)),
            "{text}"
        );
    }
}

#[test]
fn what_cannot_be_right_is_refused_with_its_value() {
    let cases = [
        ("77 61.0 S", "61.0 minutes"),
        ("95", "beyond 90"),
        ("-1333210.5", "projected metres"),
        ("-77.5 N", "opposite letter"),
        ("167 E", "is a longitude"),
        ("77.5 30", "decimals before"),
        ("77°30\"", "not a coordinate"),
        ("0 -30", "not a coordinate"),
        ("NaN", "not a coordinate"),
    ];
    for (text, reason) in cases {
        let message = parse_coordinate(text, Axis::Lat, None)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains(text) && message.contains(reason),
            "{message}"
        );
    }
    assert!(parse_coordinate("-49.5", Axis::Lon, Hemisphere::named("W")).is_err());
    assert!(parse_position("77 52 S", Axis::Lat).is_err());
}
