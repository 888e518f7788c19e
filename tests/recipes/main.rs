//! Runs the commands of docs/recipes.md in order, and holds the page to what it says of them.

#[path = "../common/mod.rs"]
mod common;
mod page;
mod rules;

use common::Sandbox;
use page::Recipe;
use serde_json::{Value, json};

/// Takes the folder that the commands ran in, their recipe, and what they printed.
type Check = fn(&Sandbox, &Recipe, &str);

const CHECKS: [(&str, Check); 16] = [
    ("Where should 20 clinics go?", anywhere),
    ("Which of these plots should we use?", plots),
    ("We already have six. Where do the next four go?", required),
    ("What if the counts are in a separate table?", joined),
    ("Which objective should we pick?", objectives),
    ("What if need counts for more than heads?", weighted),
    ("What if our sites differ?", own_capacities),
    ("What if people drive?", driving),
    ("What if a district is bigger than a clinic?", split),
    ("How good is today's network?", evaluate),
    ("How many do we need?", how_many),
    ("What if people go to the nearest clinic?", rules::nearest),
    ("Where should 14 doctors work?", rules::staff),
    ("What does our budget buy?", rules::budget),
    ("How do we avoid idle clinics, or two side by side?", rules::load_and_spacing),
    ("Who is left out?", rules::groups),
];

const TRACTS: &str = "sacramento-tracts.geojson";

#[test]
fn every_recipe_runs_and_gives_what_the_page_says() {
    let recipes = page::recipes();
    let questions: Vec<_> = recipes.iter().map(|recipe| recipe.question).collect();
    assert_eq!(questions, CHECKS.map(|(question, _)| question));

    let sandbox = Sandbox::new();
    for name in [
        TRACTS,
        "recipes/no-car.csv",
        "recipes/plots.csv",
        "recipes/clinics.csv",
        "recipes/drive-minutes.csv",
    ] {
        sandbox.write(&format!("samples/{name}"), sandbox.sample(name).text(name));
    }
    for (recipe, (_, check)) in recipes.iter().zip(CHECKS) {
        println!("{}", recipe.question);
        let mut messages = String::new();
        for arguments in recipe.commands() {
            // A short search will do: the page quotes no plan that is not proven optimal.
            messages += &sandbox.run(&format!("{arguments} --patience 3")).succeeds().stderr;
        }
        check(&sandbox, recipe, &messages);
    }
}

fn anywhere(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    let clinics = facilities(sandbox, "anywhere");
    assert_eq!(clinics.len(), 20);
    for clinic in clinics {
        assert_eq!(number(&clinic["capacity"]).floor(), one_doctor_capacity(4.0));
        assert!(number(&clinic["service_probability"]) >= 0.9, "{clinic}");
        assert!(number(&clinic["max_distance"]) <= 5000.0, "{clinic}");
    }
    recipe.quotes(one_doctor_capacity(4.0));
    assert!(sandbox.path("plan/anywhere/report.html").is_file());
}

fn plots(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    recipe.quotes(served(sandbox, "plots"));
    let clinics = facilities(sandbox, "plots");
    assert_eq!(clinics.len(), 10);
    for clinic in clinics {
        assert_eq!(number(&clinic["doctors"]), number(&plot(sandbox, &clinic)["doctors"]));
        assert!(clinic["capacity"].is_null() && clinic.get("input_capacity").is_some(), "{clinic}");
    }
}

fn required(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    recipe.quotes(served(sandbox, "next"));
    recipe.quotes(served(sandbox, "plots") - served(sandbox, "next"));
    let clinics = facilities(sandbox, "next");
    let (kept, new): (Vec<_>, Vec<_>) = clinics.iter().partition(|site| site["required"] == true);
    assert_eq!((kept.len(), new.len()), (6, 4));
    assert!(kept.iter().all(|clinic| plot(sandbox, clinic)["existing"] == "yes"));

    recipe.quotes(served(sandbox, "seventh"));
    let required = sandbox.column("plan/seventh/facilities.geojson", "required");
    assert_eq!(required, json!([false, true, true, true, true, true, true]));
}

fn joined(sandbox: &Sandbox, recipe: &Recipe, messages: &str) {
    recipe.quotes(served(sandbox, "walking"));
    let counts = rows(sandbox, "samples/recipes/no-car.csv");
    recipe.quotes(counts[1..].iter().map(|row| number(&row["NO_CAR"])).sum());
    for tract in properties(sandbox, "plan/walking/demand.geojson") {
        assert_eq!(tract["GEO_ID"], format!("1400000US{}", tract["FIPS"].as_str().unwrap()));
    }
    assert!(
        messages.contains("joined to 403 of 403") && !messages.contains("warning"),
        "{messages}"
    );
}

fn objectives(sandbox: &Sandbox, recipe: &Recipe, messages: &str) {
    let people = served(sandbox, "mean");
    assert_eq!([people, served(sandbox, "worst")], [1_796_857.0; 2]);
    recipe.quotes((value(sandbox, "mean") / people).round());
    recipe.quotes(value(sandbox, "worst").round());
    recipe.quotes(value(sandbox, "visits").round());
    assert!(!messages.contains("warning"), "{messages}");
}

fn weighted(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    let tracts = properties(sandbox, "plan/need/demand.geojson");
    let reached = tracts.iter().filter(|tract| tract["service_status"] == "served");
    assert_eq!(value(sandbox, "need"), reached.map(|tract| number(&tract["POP_65"])).sum::<f64>());
    recipe.quotes(value(sandbox, "need"));
    recipe.quotes(served(sandbox, "need"));
}

fn own_capacities(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    let clinics = facilities(sandbox, "sizes");
    for clinic in &clinics {
        let own = &plot(sandbox, clinic)["capacity"];
        let limit = if own == "" { 80_000.0 } else { number(own) };
        assert_eq!(number(&clinic["capacity"]), limit);
        assert!(number(&clinic["served_demand"]) <= limit, "{clinic}");
    }
    assert!(clinics.iter().any(|clinic| number(&clinic["served_demand"]) > 80_000.0));

    let clinics = facilities(sandbox, "staff");
    for clinic in &clinics {
        let plot = plot(sandbox, clinic);
        let alone = one_doctor_capacity(if plot["pace"] == "3/h" { 3.0 } else { 4.0 });
        let limit = number(&clinic["capacity"]).floor();
        assert!(
            if plot["doctors"] == "1" { limit == alone } else { limit > 2.0 * alone },
            "{plot}"
        );
        assert!(number(&clinic["served_demand"]) <= limit, "{clinic}");
    }
    assert!(clinics.iter().any(|clinic| plot(sandbox, clinic)["doctors"] == "2"));
    recipe.quotes(one_doctor_capacity(4.0));
}

fn driving(sandbox: &Sandbox, recipe: &Recipe, messages: &str) {
    assert!(messages.contains("43 ids") && messages.contains("out of range"), "{messages}");
    recipe.quotes(43.0);
    recipe.quotes(served(sandbox, "drive"));
    let matrix = rows(sandbox, "recipes/drive-minutes.csv");
    for line in properties(sandbox, "plan/drive/allocations.geojson") {
        let is_pair = |row: &&Value| {
            row["origin_id"] == line["demand_id"] && row["destination_id"] == line["facility_id"]
        };
        let minutes = number(&matrix.iter().find(is_pair).unwrap()["total_cost"]);
        assert!(minutes <= 12.0 && (number(&line["distance"]) - minutes).abs() < 1e-3, "{line}");
    }
}

fn split(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    assert_eq!(served(sandbox, "split"), 10.0 * 4000.0);
    recipe.quotes(served(sandbox, "split"));
    let tracts = properties(sandbox, "plan/split/demand.geojson");
    recipe.quotes(tracts.iter().filter(|tract| number(&tract["TOT_POP"]) > 4000.0).count() as f64);
    assert!(tracts.iter().any(|tract| tract["service_status"] == "partly_served"));
}

fn evaluate(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    recipe.quotes(served(sandbox, "today"));
    let ids = |plan| sandbox.column(&format!("plan/{plan}/facilities.geojson"), "facility_id");
    assert_eq!(ids("today"), json!(["P01", "P02", "P03", "P04", "P05", "P06"]));

    // With no capacity everyone goes to the nearest clinic, so the longer radius tells the answer.
    assert_eq!(ids("nearer"), ids("plots"));
    let lines = properties(sandbox, "plan/plots/allocations.geojson");
    let near = lines.iter().filter(|line| number(&line["distance"]) <= 3000.0);
    assert_eq!(served(sandbox, "nearer"), near.map(|line| number(&line["demand"])).sum::<f64>());
}

fn how_many(sandbox: &Sandbox, recipe: &Recipe, messages: &str) {
    let curve = rows(sandbox, "plan/curve/sweep.csv");
    let column = |name: &str| curve.iter().map(|row| number(&row[name])).collect::<Vec<_>>();
    assert_eq!(column("facilities"), [6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0]);
    let plans: Vec<_> = (6..=12).map(|p| served(sandbox, &format!("curve/p{p}"))).collect();
    assert_eq!(column("served_demand"), plans);
    assert!(plans.is_sorted());
    for facilities in [6, 9, 12] {
        recipe.quotes(plans[facilities - 6]);
    }

    let half = sandbox.json("plan/half/summary.json");
    assert_eq!(half["facilities"], 10);
    assert!(messages.contains("proven that no fewer"), "{messages}");
    assert!(2.0 * number(&half["served_demand"]) >= number(&half["total_demand"]));
}

/// People for whom nine visits in ten end within an hour: λ ≤ μ + ln(1 − α)/τ, and λ = f × people.
fn one_doctor_capacity(visits_per_hour: f64) -> f64 {
    ((visits_per_hour + 0.1_f64.ln()) * 24.0 / 0.0005).floor()
}

fn served(sandbox: &Sandbox, plan: &str) -> f64 {
    number(&proven(sandbox, plan)["served_demand"])
}

fn value(sandbox: &Sandbox, plan: &str) -> f64 {
    number(&proven(sandbox, plan)["objective_value"])
}

/// The summary of a proven optimum, which no change to the search can alter.
fn proven(sandbox: &Sandbox, plan: &str) -> Value {
    let summary = sandbox.json(&format!("plan/{plan}/summary.json"));
    assert_eq!(summary["status"], "optimal", "{plan}");
    summary
}

fn facilities(sandbox: &Sandbox, plan: &str) -> Vec<Value> {
    properties(sandbox, &format!("plan/{plan}/facilities.geojson"))
}

fn properties(sandbox: &Sandbox, layer: &str) -> Vec<Value> {
    sandbox.features(layer).iter().map(|feature| feature["properties"].clone()).collect()
}

/// The row of plots.csv that a facility stands on.
fn plot(sandbox: &Sandbox, facility: &Value) -> Value {
    let plots = rows(sandbox, "recipes/plots.csv");
    plots.into_iter().find(|plot| plot["id"] == facility["facility_id"]).unwrap()
}

/// A CSV file's rows, as objects of text.
fn rows(sandbox: &Sandbox, file: &str) -> Vec<Value> {
    let mut reader = csv::Reader::from_path(sandbox.path(file)).unwrap();
    let header = reader.headers().unwrap().clone();
    reader.records().map(|row| header.iter().zip(&row.unwrap()).collect()).collect()
}

/// A JSON number, or the text of one.
fn number(value: &Value) -> f64 {
    let parsed = value.as_f64().or_else(|| value.as_str()?.parse().ok());
    parsed.unwrap_or_else(|| panic!("{value} is not a number"))
}
