//! Results by district or population group.

use serde_json::{Value, json};

use crate::common::{collection, point};
use crate::town::{PLAN_FILES, TOWN, names, solve, town};

const HOMES: &str = "\
id,x,y,pop,ward,code,zone
a,0,0,40,West,01,1
b,3,4,30,\"=\"\"Hill\"\", 2\",01,1
c,100,0,45,East,02,2
d,106,8,20,,02,2
e,200,0,15,East,03,2
f,300,0,0,Empty,04,2
g,400,0,,Skipped,05,2
";
const PLOTS: &str = "-p 2 --candidates plots.csv";

fn column(summary: &Value, name: &str) -> Value {
    summary["groups"].as_array().unwrap().iter().map(|group| group[name].clone()).collect()
}

#[test]
fn groups_are_listed_worst_served_first() {
    let sandbox = town();
    sandbox.write("homes.csv", HOMES);
    let run = sandbox.run(&format!("solve {TOWN} {PLOTS} --group-field WARD --out plan"));
    run.succeeds().says(&["Least served by \"WARD\": \"East\" (75.0% of 60)"]);
    let summary = sandbox.json("plan/summary.json");
    assert_eq!(column(&summary, "group"), json!(["East", "=\"Hill\", 2", null, "West", "Empty"]));
    assert_eq!(column(&summary, "total_demand"), json!([60, 30, 20, 40, 0]));
    assert_eq!(column(&summary, "served_demand"), json!([45, 30, 20, 40, 0]));
    assert_eq!(column(&summary, "mean_distance"), json!([5.0, 5.0, 5.0, 0.0, null]));
    assert_eq!(
        sandbox.text("plan/groups.csv"),
        "group,total_demand,served_demand,share,mean_distance\n\
         \"East\",60,45,0.75,5.0\n\
         \"'=\"\"Hill\"\", 2\",30,30,1.0,5.0\n\
         ,20,20,1.0,5.0\n\
         \"West\",40,40,1.0,0.0\n\
         \"Empty\",0,0,,\n"
    );
    sandbox.assert_opens_in_gdal("plan/groups.csv");

    solve(&sandbox, PLOTS);
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);
}

#[test]
fn a_group_keeps_its_type_in_every_output() {
    let sandbox = town();
    sandbox.write("homes.csv", HOMES);
    let plan = sandbox.run(&format!("solve {TOWN} {PLOTS} --group-field zone")).succeeds().json();
    assert_eq!(column(&plan["summary"], "group"), json!([2, 1]));
    let summary = solve(&sandbox, &format!("{PLOTS} --group-field code --format gpkg"));
    assert_eq!(column(&summary, "group"), json!(["03", "02", "01", "04"]));
    let table = sandbox.tool("ogrinfo", &["-ro", "plan/plan.gpkg", "groups"]).succeeds();
    assert!(table.stdout.contains("group (String) = 03"), "{}", table.stdout);

    let long = "123456789012345678901234";
    let home = collection([point([0.0, 0.0], json!({"cell": 7}))]).replace('7', long);
    sandbox.write("home.geojson", home);
    let plan = sandbox.run("solve home.geojson -p 1 -r 1km --group-field cell").succeeds().json();
    assert_eq!(column(&plan["summary"], "group"), json!([long]));
}

#[test]
fn each_plan_of_a_sweep_has_its_groups_and_the_overloaded_are_not_served() {
    let sandbox = town();
    sandbox.write("homes.csv", HOMES);
    let options = "--candidates plots.csv --capacity 66 --allocation nearest --group-field zone";
    sandbox.run(&format!("sweep {TOWN} -p 1..3 {options} --out curve")).succeeds();
    for (plan, served) in [("p1", [0, 65]), ("p3", [0, 80])] {
        let summary = sandbox.json(&format!("curve/{plan}/summary.json"));
        assert_eq!(column(&summary, "served_demand"), json!(served));
    }
    assert_eq!(sandbox.text("curve/groups.csv"), sandbox.text("curve/p3/groups.csv"));
}

#[test]
fn a_missing_field_and_a_table_of_the_user_s_are_refused() {
    let sandbox = town();
    let solve = format!("solve {TOWN} -p 1 --out plan --group-field");
    sandbox.run(&format!("{solve} ward")).is_refused(&["--group-field", "ward"]);
    sandbox.write("plan/groups.csv", "group,leader\nA,Bo\n");
    sandbox.run(&format!("{solve} id")).is_refused(&["groups.csv was not written by hivesite"]);
}
