//! Coordinates in two columns, under other names or as angles.

use super::*;

fn under(names: &str) -> String {
    format!("name,{names},pop\nA,50,10,100\nB,50,10.01,70\nC,50,10.2,150\n")
}

#[test]
fn names_with_an_affix_are_taken_with_a_notice() {
    for [y, x] in [
        ["Site / latitude", "Site / longitude"],
        ["_gps_latitude", "_gps_longitude"],
        ["LAT_WGS84", "LONG_WGS84"],
        ["centroidLat", "centroidLng"],
        ["GPSLAT", "GPSLON"],
        ["Coordinates (latitude)", "Coordinates (longitude)"],
        ["Latitude of the site", "GPS longitude"],
        ["Y_WGS84", "X_WGS84"],
        ["Standort Breitengrad", "Standort Längengrad"],
    ] {
        let case = demand(under(&format!("{y},{x}"))).solve("").serves(170, 320).has_no_warning();
        case.starts_at([10.0, 50.0]).says(&[&format!("{x:?} and {y:?}")]);
    }
}

#[test]
fn names_in_other_languages() {
    for names in ["Breitengrad,Längengrad", "Широта,Долгота", "纬度,经度", "Enlem,Boylam"]
    {
        demand(under(names)).solve("").serves(170, 320).starts_at([10.0, 50.0]);
    }
    let swiss = "E_KOORD;N_KOORD;pop\n2600000;1200000;5\n2600100;1200000;7\n2650000;1200000;9\n";
    demand(swiss).solve("--crs EPSG:2056").serves(12, 21).says(&["\"E_KOORD\" and \"N_KOORD\""]);
}

#[test]
fn two_pairs_are_refused_and_either_option_decides() {
    let trips = "home_lat,home_lon,work_lat,work_lon,pop\n50,10,51,11,5\n";
    let case = demand(trips).solve("").is_refused(&["\"home_lon\"", "\"work_lon\"", "--x-field"]);
    case.solve("--x-field work_lon").starts_at([11.0, 51.0]);
}

#[test]
fn words_that_only_hold_an_axis_are_no_coordinates() {
    for names in ["may,max", "population,colonies", "relation,long_term"] {
        demand(under(names)).solve("").is_refused(&["no coordinate columns"]);
    }
    let merged = "pop_x,pop_y\n5,6\n7,8\n";
    demand(merged).solve("--demand-field pop_x").is_refused(&["no coordinate columns"]);
}

#[test]
fn sites_have_their_own_names_and_options() {
    let sites = "Nummer;Breitengrad;Längengrad\nS1;50,001;10,005\n";
    let case = demand(VILLAGES).with("sites", sites).run(EVALUATE, "").serves(600, 2150);
    let case = case.with("sites", "Nummer;oben;rechts\nS1;50,001;10,005\n").run(EVALUATE, "");
    let case = case.is_refused(&["--candidate-x-field", "\"oben\""]);
    let named = "--candidate-x-field rechts --candidate-y-field oben";
    let case = case.run(EVALUATE, named).serves(600, 2150);
    // A misspelt name is not made up for by the usual columns.
    let case = case.with("sites", SITES).run(EVALUATE, named);
    let case = case.is_refused(&["no field \"rechts\" for --candidate-x-field"]);
    case.solve(named).is_refused(&["--candidate-x-field", "--candidates"]);
}

#[test]
fn degrees_minutes_and_seconds() {
    let villages = r#"id,LONGITUD,LATITUD,pop
a,"102°17'45.768"" W","21°52'47.362"" N",100
b,"102°17'20.100"" W","21°52'58.000"" N",80
c,"102°05'10.000"" W","21°52'47.000"" N",60
"#;
    demand(villages).solve("").serves(180, 240).starts_at([-102.296047, 21.879823]);
    for place in [
        "58°22'30\"W;34°36'0\"S",
        "W 58° 22′ 30″;S 34° 36′",
        "-58º22'30'';-34º36'00''",
        "58 22 30,0 w;34 36 0 s",
        "58:22.5W;34:36S",
        "58d22m30sW;-34d36m0s",
        "58.375W;34.6° S",
        "58-22-30W;34-36-00S",
        "0582230W;343600.0S",
        "58°22'30\" O;34°36' S",
    ] {
        demand(format!("longitud;latitud;pop\n{place};1\n")).solve("").starts_at([-58.375, -34.6]);
    }
    demand("lon;lat;pop\n-0°30';51°30';1\n").solve("").starts_at([-0.5, 51.5]);
    demand("Längengrad;lat;pop\n10°30'O;50°N;1\n").solve("").starts_at([10.5, 50.0]);
}

#[test]
fn a_name_may_give_the_hemisphere() {
    for place in ["58.5,34.5", "-58.5,-34.5"] {
        demand(format!("Long (°W),Lat (S),pop\n{place},1\n")).solve("").starts_at([-58.5, -34.5]);
    }
    demand("Long (E/W),Lat (N),pop\n58.5,34.5,1\n").solve("").starts_at([58.5, 34.5]);
}

#[test]
fn angles_with_two_readings_or_none_are_refused() {
    for (place, cause) in [
        ("10°30'O;50°N", "west (oeste, ouest) or east"),
        ("50°30'N;10°E", "swapped"),
        ("-10°30'E;50°N", "opposite hemispheres"),
        ("10°75'E;50°N", "an angle such as"),
        ("2020-11-12;50°N", "an angle such as"),
    ] {
        demand(format!("lon;lat;pop\n{place};1\n")).solve("").is_refused(&["line 2", cause]);
    }
}

#[test]
fn coordinates_among_the_properties_of_features_with_no_geometry() {
    let feature =
        r#"{"type":"Feature","geometry":null,"properties":{"lon":10.5,"lat":50,"pop":1}}"#;
    demand(feature).solve("").starts_at([10.5, 50.0]);
}
