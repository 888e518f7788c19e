//! Ordinary files, of which no rule has anything to say.

use super::Case;
use crate::common::Sandbox;

#[test]
fn the_samples_raise_no_warning() {
    let tracts = "--demand-field TOT_POP --id-field FIPS --patience 1";
    let points = format!("sacramento-tracts.geojson {tracts}");
    for command in [
        format!("solve {points} -p 10 -r 5km"),
        format!("solve sacramento-tract-polygons.geojson {tracts} -p 10 -r 2km"),
        format!("solve sacramento-tract-polygons.geojson {tracts} -p 40 -r 5km"),
        format!("evaluate {points} --sites recipes/clinics.csv -r 5km"),
        format!("solve {points} --candidates recipes/plots.csv -p 5 -r 5km"),
        format!(
            "solve {points} --candidates recipes/plots.csv --matrix recipes/drive-minutes.csv -p 5 -r 10min"
        ),
    ] {
        let sandbox = Sandbox::new();
        for file in
            command.split(' ').filter(|word| word.ends_with("json") || word.ends_with("csv"))
        {
            sandbox.sample(file);
        }
        Case::of(sandbox, &command).raises_no_warning();
    }
}

#[test]
fn many_people_on_a_few_places() {
    let place =
        |person: u32| format!("{},50,{}\n", 10.0 + f64::from(person % 4) / 10.0, 1 + person % 3);
    for options in ["", "--demand-field size"] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "people.csv",
            format!("lon,lat,size\n{}", (0..6_000).map(place).collect::<String>()),
        );
        Case::of(sandbox, &format!("solve people.csv -p 2 -r 1km {options}")).raises_no_warning();
    }
}

#[test]
fn a_table_that_the_matrix_command_wrote_gives_the_plan_of_its_roads() {
    let sandbox = Sandbox::new();
    sandbox.sample("porto-alegre/people.csv").sample("porto-alegre/roads.osm.pbf");
    let (people, roads) =
        ("porto-alegre/people.csv", "--roads porto-alegre/roads.osm.pbf --mode walk");
    sandbox.run(&format!("matrix {people} {roads} -r 8min --out walks.csv")).succeeds();
    let summary = |travel: &str| {
        let solve = format!("solve {people} --demand-field population -p 1 -r 8min {travel}");
        sandbox.run(&solve).succeeds().json()["summary"].take()
    };
    let (by_road, by_table) = (summary(roads), summary("--matrix walks.csv"));
    assert_eq!(by_table["served_demand"], by_road["served_demand"]);
    assert_eq!(by_table["warnings"], serde_json::json!([]));
}
