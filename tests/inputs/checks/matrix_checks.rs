//! Matrices that read well and mislead.

use super::{Case, costs, matrix, minutes};

/// Metres by road, but for the pairs that `is_odd` picks, whose cost is `odd`.
fn with_odd(odd: &str, is_odd: impl Fn(&str, &str) -> bool) -> String {
    costs("total_cost", |a, b, metres| if is_odd(a, b) { odd.into() } else { metres.to_string() })
}

#[test]
fn a_site_or_a_point_with_no_cost_in_any_row() {
    let case = Case::with_matrix(&with_odd("", |_, site| site == "S2"), "-r 2000").serves(650);
    case.warns(&["od.csv: \"total_cost\"", "1 site", "\"S2\"", "no cost in any row"]);
    let text = with_odd("NULL", |point, _| point == "b" || point == "e");
    Case::with_matrix(&text, "-r 2000").warns(&["2 demand points", "\"b\", \"e\""]);
}

#[test]
fn zero_for_no_route() {
    let text = with_odd("0", |point, site| site == "S3" && point != "f");
    Case::with_matrix(&text, "-r 2000").warns(&["is 0", "\"S3\" (to \"a\", 29 km away)"]);
    // Minutes that were rounded down are 0 by right.
    let text = costs("minutes", |_, _, metres| (metres / 1500.0).floor().to_string());
    Case::with_matrix(&text, "-r 5").serves(900).raises_no_warning();
}

#[test]
fn pairs_with_several_costs() {
    let twice = |slower: f64| {
        matrix("from_id,to_id,draw,travel_time", |a, b, metres| {
            let (first, second) = (minutes(metres) + slower, minutes(metres));
            Some(format!("{a},{b},1,{first}\n{a},{b},2,{second}"))
        })
    };
    let case = Case::with_matrix(&twice(20.0), "-r 10").serves(900);
    case.warns(&["18 pairs that are repeated", "the cheapest counts", "\"a\" to \"S1\" (2 to 22)"]);
    Case::with_matrix(&twice(0.0), "-r 10").serves(900).raises_no_warning();
}

#[test]
fn costs_that_cannot_be_metres() {
    for (a_metre, likely) in [(1e-5, "degrees"), (0.09, "seconds"), (3.28, "feet")] {
        let text = costs("Distance", |_, _, metres| format!("{:.5}", metres * a_metre));
        let phrases = ["od.csv: \"Distance\"", "be metres", "than the straight lines", likely];
        Case::with_matrix(&text, "-r 2km").says(&phrases);
    }
    let text = costs("Distance", |_, _, metres| metres.to_string());
    Case::with_matrix(&text, "-r 2km").serves(900).raises_no_warning();
}

#[test]
fn no_route_to_the_site_next_door() {
    let text = with_odd("", |point, site| (point, site) == ("b", "S1"));
    Case::with_matrix(&text, "-r 2000").warns(&["\"b\" to \"S1\" (110 m away)", "QNEAT3"]);
    // A router that gives up at a limit leaves the far pairs empty.
    let text = costs("metres", |_, _, m| if m > 2000.0 { String::new() } else { m.to_string() });
    Case::with_matrix(&text, "-r 2000").serves(900).raises_no_warning();
}

#[test]
fn a_table_that_ends_before_the_radius() {
    let text = matrix("from_id,to_id,travel_time", |a, b, metres| {
        (minutes(metres) <= 31.0).then(|| format!("{a},{b},{}", minutes(metres)))
    });
    Case::with_matrix(&text, "-r 90").warns(&["never passes 31", "pairs are missing", "cut off"]);
    Case::with_matrix(&text, "-r 31").raises_no_warning();
}

#[test]
fn a_table_of_nearest_sites() {
    let text = matrix("origin_id,destination_id,total_cost", |a, b, metres| {
        (metres < 2000.0).then(|| format!("{a},{b},{metres}"))
    });
    Case::with_matrix(&text, "-r 25000").warns(&["each point lists only one site", "nearest-hub"]);
    // No other site is near enough to be missed.
    Case::with_matrix(&text, "-r 5000").serves(900).raises_no_warning();
}

#[test]
fn a_point_in_no_row_is_warned_of_unless_a_cut_off_explains_it() {
    let without = |absent: &[&str]| {
        matrix("from_id,to_id,metres", |a, b, metres| {
            (metres <= 1000.0 && !absent.contains(&a)).then(|| format!("{a},{b},{metres}"))
        })
    };
    // These two are 900 m from their site.
    Case::with_matrix(&without(&["a", "c"]), "-r 800").says(&["2 ids"]).raises_no_warning();
    Case::with_matrix(&without(&["b"]), "-r 1000").warns(&["missing from \"from_id\"", "\"b\""]);
}
