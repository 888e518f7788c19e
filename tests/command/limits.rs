//! Every numeric option has limits: past them comes a refusal, and at them a plan.

use crate::town::{TOWN, solve, town};

/// Each option with a value past its upper limit, and the words that state that limit.
const TOO_LARGE: [(&str, &str, &str); 15] = [
    ("--facilities", "1000001", "1 to 1,000,000"),
    ("--target", "101%", "at most 100%"),
    ("--radius", "1e13", "1e-12 and 1e12"),
    ("--capacity", "2e15", "at most 1e15"),
    ("--service-rate", "1e13/h", "1e-12 and 1e12"),
    ("--request-rate", "1e13/h", "1e-12 and 1e12"),
    ("--probability", "100%", "less than 100%"),
    ("--max-queue", "1000001", "0 to 1,000,000"),
    ("--max-wait", "366day", "1 ms and 365 days"),
    ("--servers", "10001", "1 to 10,000"),
    ("--time-limit", "366day", "1 ms and 365 days"),
    ("--stop-at", "2e15", "at most 1e15"),
    ("--threads", "1025", "1 to 1,024"),
    ("--colony-size", "1001", "1 to 1,000"),
    ("--patience", "1000000001", "1 to 1,000,000,000"),
];

#[test]
fn a_value_past_a_limit_is_refused_before_any_file_is_read() {
    let sandbox = town();
    let seed = ("--seed", "18446744073709551616", "0 to 18446744073709551615");
    for (option, too_large, limit) in TOO_LARGE.into_iter().chain([seed]) {
        let run = |value: &str| sandbox.run(&format!("solve none.csv -r 1 {option} {value}"));
        run(too_large).is_refused(&[option, limit]);
        let unit = too_large.trim_start_matches(|c: char| c.is_ascii_digit() || c == 'e');
        let zero = (!limit.starts_with("0 to")).then_some("0");
        for number in ["-1", "nan", "inf", "1e999"].into_iter().chain(zero) {
            run(&format!("{number}{unit}")).is_refused(&["invalid value", option]);
        }
    }
}

#[test]
fn a_slip_in_a_value_gets_its_remedy() {
    let sandbox = town();
    for (slip, remedy) in [
        ("-r 1,5km", "use a decimal point"),
        ("-r 5yd", "m, km, mi or ft"),
        ("-r 15min", "add --roads or --matrix"),
        ("--capacity 42,000", "no thousands separator"),
        ("--service-rate 4", "/min, /h or /day"),
        ("--max-wait 45", "needs the unit"),
        ("--probability 90", "write 90%"),
        ("-p 9..5", "smaller number first: 5..9"),
        ("-p 1..1001", "at most 1,000 plans"),
    ] {
        sandbox.run(&format!("sweep {TOWN} -p 1..2 --out plan {slip}")).is_refused(&[remedy]);
    }
}

#[test]
fn values_at_the_limits_give_a_plan() {
    let sandbox = town();
    let lax = "--service-rate 1e12/min --request-rate 1e-12/day --servers 10000";
    let strict = "--service-rate 1e-12/day --request-rate 1e12/min --max-queue 0";
    for (options, served) in [
        ("-r 1e12 --capacity 1e15 --stop-at 1e15", 150),
        ("-r 1e-12 --seed 18446744073709551615", 45),
        ("--time-limit 365day --colony-size 1000 --patience 1000000000", 70),
        (&format!("{lax} --max-queue 1000000 --max-wait 365day --probability 1e-9"), 70),
        (&format!("{strict} --probability 99.9999999999%"), 0),
    ] {
        assert_eq!(
            solve(&sandbox, &format!("-p 1 {options}"))["served_demand"],
            served,
            "{options}"
        );
    }
}

#[test]
fn more_plans_than_fit_in_memory_are_refused() {
    let sandbox = town();
    let rows: String = (0..60_000).map(|x| format!("{x},1,1\n")).collect();
    sandbox.write("homes.csv", format!("x,y,pop\n{rows}"));
    let sweep = sandbox.run(&format!("sweep {TOWN} -p 1..1000 --out curve"));
    sweep.is_refused(&["1,000 plans of 60,000 points", "limit is 833", "narrow the range"]);
    let colony = sandbox.run(&format!("solve {TOWN} -p 5 --colony-size 1000"));
    colony.is_refused(&["1,000 food sources", "lower --colony-size"]);
}
