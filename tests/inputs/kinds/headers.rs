//! Separators, rows of labels, and row names.

use serde_json::json;

use super::*;

const CAMPS: &str = "Camp A,2.000,35.00,900\nCamp B,2.010,35.00,400\nCamp C,2.300,35.00,1000\n";

#[test]
fn rows_of_tags_labels_and_units_are_left_out() {
    for labels in [
        "#loc+name,#geo+lat,#geo+lon,#population",
        ",,,#population",
        "Name of the site,Latitude (WGS 84),Longitude (WGS 84),People in 2020",
        ",degrees_north,degrees_east,persons",
        "Name,North,East,People\n,°,°,persons",
    ] {
        let case = demand(format!("site,latitude,longitude,pop\n{labels}\n{CAMPS}")).solve("");
        let case = case.serves(1300, 2300).has_no_warning().says(&["line 2", "describes the"]);
        assert_eq!(case.of_demand("pop"), json!([900, 400, 1000]));
    }
}

#[test]
fn hxl_tags_tell_the_coordinates() {
    let text = format!("site,up,across,pop\n#loc+name,#geo+lat,#geo+lon,#population\n{CAMPS}");
    demand(text)
        .solve("")
        .serves(1300, 2300)
        .starts_at([35.0, 2.0])
        .says(&["\"across\" and \"up\""]);
}

#[test]
fn a_first_row_with_a_wrong_value_is_no_row_of_labels() {
    let case = demand(format!("site,lat,lon,pop\nCamp D,2.1,35,many\n{CAMPS}")).solve("");
    let case = case.is_refused(&["line 2", "\"many\""]);
    let case = case.with("demand", "wkt,pop\nPOINT (1 2),many\nPOINT (1 2),5\n").solve("");
    let case = case.is_refused(&["line 2", "\"many\""]);
    let case = case.with("demand", format!("site,lat,lon,pop\nCamp D,NA,NA,NA\n{CAMPS}"));
    case.solve("").serves(1300, 2300).warns(&["line 2"]);
}

#[test]
fn row_names_as_r_writes_them() {
    let quoted = "\"name\",\"lon\",\"lat\",\"pop\"
\"1\",\"A\",10,50,100\n\"2\",\"B\",10.01,50,70\n\"7\",\"C\",10.2,50,50\n";
    let named = "lon,lat,pop\nAue,10,50,100\nBerg,10.01,50,70\nCelle,10.2,50,50\n";
    let bare = "lon\tlat\tpop\n1\t10\t50\t100\n2\t10.01\t50\t70\n3\t10.2\t50\t50\n";
    for text in [quoted, &quoted.replace(',', " "), &quoted.replace('"', ""), named, bare] {
        let case = demand(text).solve("").serves(170, 220).has_no_warning();
        case.starts_at([10.0, 50.0]).says(&["row names"]);
    }
}

#[test]
fn other_causes_of_a_long_row_are_still_refused() {
    for text in [
        "id,pop,lon,lat\n1,1,200,10.5,50.5\n2,3,400,10.6,50.5\n",
        "id,lon,lat,pop\n1,10.5,50.5,1,200\n2,10.6,50.5,3,400\n",
        "name,lon,lat,pop\nA,10.5,50.5,100,note\nB,10.6,50.5,70,note\n",
    ] {
        demand(text).solve("").is_refused(&["line 2", "5 values"]);
    }
}

#[test]
fn full_width_letters_and_digits() {
    demand("lon,lat,ＰＯＰ\n１０．５,５０,１２０\n")
        .solve("")
        .serves(120, 120)
        .starts_at([10.5, 50.0]);
}

#[test]
fn any_mark_that_splits_every_row_alike() {
    for mark in ["~", "^", ":", "!", "#", "@", "$", " ", "   ", "\u{1}", "¦", "§", "，"] {
        demand(VILLAGES.replace(',', mark)).solve("").serves(900, 2150).has_no_warning();
    }
    let decimal_commas = VILLAGES.replace(',', "~").replace('.', ",");
    demand(format!("Villages\n{decimal_commas}")).solve("").serves(900, 2150);
    demand("pop^wkt\n5^POINT (10 50)\n7^POINT (11 50)\n").solve("").serves(7, 12);
    let ragged = VILLAGES.replace(',', "~").replace("b~", "b~x~");
    demand(ragged).solve("").is_refused(&["no coordinate columns"]);
}
