//! Matrices as routers write them, each with its right plan.

use serde_json::json;

use super::{Case, HOMES, costs, matrix, minutes, villages};
use crate::common::Sandbox;

const DEMAND: &str = "plan/demand.geojson";

#[test]
fn a_radius_in_minutes_is_brought_to_the_unit_of_the_column() {
    for (name, a_minute) in [("DURATION_H", 1.0 / 60.0), ("Fahrzeit_Sek", 60.0), ("minutos", 1.0)] {
        let text = costs(name, |_, _, metres| format!("{:.4}", minutes(metres) * a_minute));
        Case::with_matrix(&text, "-r 15min")
            .serves(900)
            .says(&["within 15 min"])
            .raises_no_warning();
    }
    let text = costs("dist_km", |_, _, metres| format!("{:.2}", metres / 1000.0));
    Case::with_matrix(&text, "-r 15min").fails_with(&["is a length, but the radius is a time"]);
}

#[test]
fn a_time_with_no_unit_gets_the_only_one_that_gives_a_likely_speed() {
    for (a_minute, unit) in [(60.0, "in seconds"), (1.0, "in minutes")] {
        let text = costs("duration", |_, _, metres| (minutes(metres) * a_minute).to_string());
        Case::with_matrix(&text, "-r 15min").serves(900).says(&[unit]).raises_no_warning();
    }
    // Seconds on foot and metres are alike.
    let text = costs("total_cost", |_, _, metres| metres.to_string());
    Case::with_matrix(&text, "-r 15min").fails_with(&["or be a length", "bare number"]);
}

#[test]
fn the_unit_of_the_radius_picks_the_column() {
    let row = |a: &str, b: &str, metres: f64| {
        Some(format!("{a},{b},{:.2},{}", metres / 1000.0, minutes(metres)))
    };
    for names in
        ["distance_km,duration_min", "Total_Kilometers,Total_TravelTime", "Total_Kilo,Total_Trav"]
    {
        let text = matrix(&format!("OriginID,DestinationID,{names}"), row);
        Case::with_matrix(&text, "-r 5km").serves(900).raises_no_warning();
        Case::with_matrix(&text, "-r 31min").serves(2150).raises_no_warning();
        let both: Vec<&str> = names.split(',').chain(["5km or 15min"]).collect();
        Case::with_matrix(&text, "-r 5").fails_with(&both);
    }
}

#[test]
fn the_table_of_the_matrix_command_needs_no_option() {
    let text = matrix("demand_id,facility_id,metres,minutes,off_road_metres", |a, b, metres| {
        Some(format!("{a},{b},{metres},{},3", minutes(metres)))
    });
    for (radius, unit) in [("2km", "metres"), ("2000", "metres"), ("15min", "minutes")] {
        let case =
            Case::with_matrix(&text, &format!("-r {radius}")).serves(900).raises_no_warning();
        assert_eq!(case.0.json("plan/summary.json")["distance_unit"], unit);
    }
}

#[test]
fn the_length_of_a_drawn_line_is_not_the_cost() {
    for line in ["Shape_Length", "Shape_Leng", "SHAPE__Length"] {
        let header = format!("OriginID,DestinationID,DestinationRank,Total_Walk,{line}");
        // A river runs between d and S2.
        let text = matrix(&header, |a, b, metres| {
            let walk = if (a, b) == ("d", "S2") { 4000.0 } else { metres };
            Some(format!("{a},{b},1,{walk},{}", metres * 0.8))
        });
        Case::with_matrix(&text, "-r 2000").serves(650).says(&["cost \"Total_Walk\""]);
    }
}

#[test]
fn a_grid_of_costs_is_read_either_way_round() {
    let by_point = "a,3,26,50\nb,1,24,48\nc,3,22,46\nd,25,2,25\ne,27,2,23\nf,,24,1\n";
    let by_site = "site,a,b,c,d,e,f\nS1,3,1,3,25,27,NA\nS2,26,24,22,2,2,24\nS3,50,48,46,25,23,1\n";
    let named = format!("id,town,S1,S2,S3\n{}", by_point.replace(",3,2", ",Aue,3,2"));
    let named = named.lines().map(|line| match line.split(',').count() {
        5 => format!("{line}\n"),
        _ => line.replacen(',', ",Berg,", 1) + "\n",
    });
    for text in [
        format!("area,S1,S2,S3\n{by_point}"),
        format!(",S1,S2,S3\n{by_point}"),
        by_site.to_owned(),
        named.collect(),
    ] {
        let case = Case::with_matrix(&text, "-p 2 -r 10").serves(1550).raises_no_warning();
        assert_eq!(
            case.0.column(DEMAND, "nearest_distance"),
            json!([26.0, 24.0, 22.0, 2.0, 2.0, 1.0])
        );
    }
}

#[test]
fn codes_for_no_route() {
    for code in ["-1", "-9999", "-1.000", "2147483647"] {
        let text = costs("travel_time", |a, b, metres| match (a, b) {
            ("a" | "b" | "c", "S3") => code.to_owned(),
            _ => minutes(metres).to_string(),
        });
        let notice = format!("is {code}, which is taken to mean no route");
        Case::with_matrix(&text, "-r 10").serves(900).says(&[&notice]).raises_no_warning();
    }
}

#[test]
fn a_facility_reaches_the_point_that_it_stands_on() {
    let others = "A,B,900\nA,C,15000\nB,A,900\nB,C,14100\nC,A,15000\nC,B,14100\n";
    for own in ["", "A,A,\nB,B,\nC,C,\n", "A,A,0\nB,B,0\nC,C,0\n"] {
        let sandbox = Sandbox::new();
        sandbox.write("demand.csv", "id,lon,lat,pop\nA,10,50,100\nB,10.01,50,70\nC,10.2,50,150\n");
        sandbox.write("od.csv", format!("origin_id,destination_id,total_cost\n{own}{others}"));
        let options = "demand.csv --matrix od.csv --demand-field pop -r 2000";
        sandbox.run(&format!("solve {options} -p 2 --out first")).succeeds();
        assert_eq!(sandbox.json("first/summary.json")["served_demand"], 320);
        assert_eq!(sandbox.json("first/summary.json")["warnings"], json!([]));
        let again = format!("evaluate {options} --sites first/facilities.geojson");
        Case::of(sandbox, &again).serves(320).raises_no_warning();
    }
}

#[test]
fn ids_that_run_from_two_are_line_numbers() {
    let sandbox = villages();
    for file in ["demand.csv", "sites.csv"] {
        let lines = sandbox.text(file);
        let without_ids =
            lines.lines().map(|line| format!("{}\n", line.split_once(',').unwrap().1));
        sandbox.write(file, without_ids.collect::<String>());
    }
    let line = |id: &str| HOMES.iter().position(|home| home.0 == id).unwrap() + 2;
    let text = matrix("FROM_ID,TO_ID,DIST_KM", |a, b, metres| {
        Some(format!("{},{},{:.2}", line(a), b[1..].parse::<u32>().unwrap() + 1, metres / 1000.0))
    });
    sandbox.write("od.csv", text);
    let solve = "solve demand.csv --candidates sites.csv --matrix od.csv --demand-field pop";
    let case = Case::of(sandbox, &format!("{solve} -p 1 -r 2km")).serves(900);
    let case = case.says(&["line numbers of demand.csv"]).raises_no_warning();
    assert_eq!(case.0.column("plan/facilities.geojson", "facility_id"), json!([2]));
}

#[test]
fn layers_need_no_coordinates_and_then_get_no_map() {
    let homes = HOMES.map(|(id, _, pop)| format!("{id},{pop}\n")).concat();
    for sites_too in [false, true] {
        let sandbox = villages();
        sandbox.write("demand.csv", format!("id,pop\n{homes}"));
        if sites_too {
            sandbox.write("sites.csv", "id,name\nS1,Aue\nS2,Berg\nS3,Feld\n");
        }
        sandbox.write("od.csv", costs("minutes", |_, _, metres| minutes(metres).to_string()));
        let solve = "solve demand.csv --candidates sites.csv --matrix od.csv --demand-field pop";
        let case =
            Case::of(sandbox, &format!("{solve} -p 1 -r 10")).serves(900).raises_no_warning();
        for layer in [DEMAND, "plan/allocations.geojson"] {
            assert!(case.0.features(layer).iter().all(|feature| feature["geometry"].is_null()));
            case.0.assert_opens_in_gdal(layer);
        }
        assert!(!case.0.text("plan/report.html").contains("<canvas"));
    }
}

#[test]
fn rows_of_sites_that_a_filter_left_out_pass_in_silence() {
    let text = costs("minutes", |_, _, metres| minutes(metres).to_string());
    Case::with_matrix(&text, "-r 10 --candidate-where id!=S2").serves(650).raises_no_warning();
}

#[test]
fn a_total_of_something_else_is_not_the_cost() {
    let row = |a: &str, b: &str, metres| Some(format!("{a},{b},{metres},7"));
    Case::with_matrix(&matrix("from,to,distance,total_pop", row), "-r 2000").serves(900);
}
