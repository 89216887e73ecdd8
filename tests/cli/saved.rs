//! Saved seasons and field packs, given in the place of a scenario.

use crate::desk::*;

#[test]
fn a_field_pack_opens_with_its_caches_units_log_and_locks() {
    let desk = Desk::holding(ROSS);
    desk.write("flown.csv", "calls\nMinna Bluff");
    desk.write(
        "promised.csv",
        "calls\nRoss Ice Shelf > Margaret AWS > Ross Ice Shelf",
    );
    let flags = [
        "--with",
        "Gateway",
        "--without",
        "Cape Reynolds",
        "--units",
        "metric",
        "--flown",
        "flown.csv",
        "--lock",
        "promised.csv",
    ];
    let first = desk.json(&[&["plan", "scenario.toml", "-o", "pack.zip"][..], &flags].concat());
    let again = desk.json(&["plan", "pack.zip"]);
    assert_eq!(
        (&again["fingerprint"], &again["locks"]),
        (&first["fingerprint"], &first["locks"])
    );
    assert_says(&desk.ok(&["plan", "pack.zip"]), &[" kg"]);

    let scenario = fuelcache::Scenario::load(desk.path("pack.zip")).unwrap();
    let plan = fuelcache::solve(&scenario, &fuelcache::Options::default()).unwrap();
    assert_pounds(&first["total_fuel_lb"], plan.total_fuel().pounds());
    let todays = &desk.json(&["compare", "pack.zip"])["alternatives"][0];
    assert_pounds(&todays["total_fuel_lb"], plan.total_fuel().pounds());
}

#[test]
fn a_saved_season_opens_under_any_name_zipped_again_or_unzipped() {
    let desk = Desk::new();
    desk.write(
        "season",
        std::fs::read(data("saved/finder_litter.zip")).unwrap(),
    );
    let [accent, folder, inner] = ["windows_accent.zip", "unzipped", "unzipped/scenario.toml"]
        .map(|name| data(&format!("saved/{name}")));
    for season in ["season", &accent, &folder, &inner] {
        let plan = desk.json(&["plan", season]);
        assert_eq!(number(&plan["total_fuel_lb"]).round(), 36_520.0, "{season}");
    }
}

#[test]
fn the_zips_of_the_second_release_open_as_their_own_files_do() {
    for (zip, folder) in [("season.zip", ""), ("pack.zip", "inputs/")] {
        let (desk, path) = (Desk::new(), data(&format!("release-0.2.0/{zip}")));
        for (name, bytes) in unzipped(&std::fs::read(&path).unwrap()) {
            if let Some(name) = name.strip_prefix(folder) {
                desk.write(name, bytes);
            }
        }
        assert_eq!(
            desk.json(&["plan", &path])["fingerprint"],
            desk.json(&["plan", "scenario.toml"])["fingerprint"]
        );
    }
}

#[test]
fn a_saved_season_reads_no_file_outside_itself_and_is_never_written_over() {
    let desk = Desk::holding(ROSS);
    desk.ok(&["plan", "scenario.toml", "-o", "pack.zip"]);
    assert_says(
        &desk.refusal(&["plan", "pack.zip", "-o", "pack.zip"]),
        &["one of the inputs"],
    );
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("alone.zip")).unwrap());
    zip.start_file("scenario.toml", zip::write::SimpleFileOptions::default())
        .unwrap();
    std::io::Write::write_all(
        &mut zip,
        desk.text("scenario.toml")
            .replace("sites.csv", "../sites.csv")
            .as_bytes(),
    )
    .unwrap();
    zip.finish().unwrap();
    assert_says(
        &desk.refusal(&["plan", "alone.zip"]),
        &["did not come with it"],
    );
}

#[test]
fn a_pack_keeps_its_settings_without_its_readme() {
    let desk = Desk::holding(crate::desk::ROSS);
    let plan = desk.json(&[
        "plan",
        "scenario.toml",
        "--with",
        "Darwin Glacier",
        "-o",
        "pack.zip",
    ]);
    let mut inputs = zip::ZipWriter::new(std::fs::File::create(desk.path("inputs.zip")).unwrap());
    for (name, bytes) in crate::desk::unzipped(&desk.bytes("pack.zip")) {
        if name.starts_with("inputs/") {
            inputs
                .start_file(name, zip::write::SimpleFileOptions::default())
                .unwrap();
            std::io::Write::write_all(&mut inputs, &bytes).unwrap();
        }
    }
    inputs.finish().unwrap();
    assert_eq!(
        desk.json(&["plan", "inputs.zip"])["fingerprint"],
        plan["fingerprint"]
    );
}
