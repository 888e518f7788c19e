//! The options as the manual's tables, one for each heading of `--help`.

use clap::{Arg, Command};

use super::{Help, distinct};
use crate::cli::parser::flag;
use crate::study::options::description::{Description, Kind};

const FIRST_HEADING: &str = "The question and its answer";

pub(super) fn all(parser: &Command) -> String {
    let rows = distinct(parser, |option, description| {
        let heading = option.get_help_heading().unwrap_or(FIRST_HEADING).to_owned();
        let meaning = with_flags_as_code(&Help::of(option).sentences());
        Some((heading, usage(option, description), meaning, description.limits.clone()))
    });
    let mut tables: Vec<(&str, String)> = Vec::new();
    for ((heading, usage, meaning, limits), commands) in &rows {
        let commands = match commands[..] {
            ["solve", "evaluate", "sweep", "matrix"] => "all".to_owned(),
            ["solve", "evaluate", "sweep"] => "plans".to_owned(),
            _ => commands.join(", "),
        };
        let row = format!("| `{usage}` | {meaning} | {limits} | {commands} |\n");
        match tables.iter_mut().find(|(known, _)| known == heading) {
            Some((_, table)) => table.push_str(&row),
            None => tables.push((heading, row)),
        }
    }
    let header = "| option | meaning | limits | for |\n| --- | --- | --- | --- |";
    let table = |(heading, rows)| format!("\n### {heading}\n\n{header}\n{rows}");
    tables.into_iter().map(table).collect::<String>().replace("|  |", "| |")
}

fn usage(option: &Arg, description: &Description) -> String {
    let short = option.get_short().map(|short| format!("-{short}, ")).unwrap_or_default();
    let value = match description.kind {
        Kind::Choice { .. } => {
            let values = option.get_possible_values();
            Vec::from_iter(values.iter().map(|value| value.get_name())).join("\\|")
        }
        _ if option.is_positional() || description.kind == Kind::Switch => String::new(),
        _ => option.get_value_names().unwrap_or_default().join(" "),
    };
    format!("{short}{} {value}", flag(option)).trim_end().to_owned()
}

fn with_flags_as_code(text: &str) -> String {
    let word = |word: &str| {
        let flag = word.trim_end_matches(['.', ',', ';', ':']);
        if flag.starts_with('-') { format!("`{flag}`{}", &word[flag.len()..]) } else { word.into() }
    };
    Vec::from_iter(text.split(' ').map(word)).join(" ")
}
