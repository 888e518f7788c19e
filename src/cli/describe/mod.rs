//! `hivesite describe`: the command as data, from which the plug-in and the manual are made.

mod entries;
mod fields;
mod tables;
mod tools;

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::{Arg, Command};
use serde_json::json;

pub(super) use entries::choices;
pub(super) use tools::TOOLS;

use super::parser::{described, parser};
use crate::error::{Error, Result, invalid};
use crate::study::options::description::Description;

const TABLES_START: &str = "<!-- From here on, `make describe` writes the tables. -->";
const TABLES_END: &str = "<!-- End of the written tables. -->";

/// Prints the description, or renews the tables between the marks in `manual`.
pub(super) fn write(manual: Option<&Path>) -> Result<()> {
    let parser = parser();
    let Some(path) = manual else {
        let description = json!({
            "generated_by": "make describe",
            "options": entries::all(&parser),
            "tools": TOOLS,
            "layers": fields::all(),
            "service_statuses": fields::SERVICE_STATUSES,
        });
        return writeln!(io::stdout(), "{description:#}")
            .map_err(|error| Error::Failed(format!("cannot write the description: {error}")));
    };
    let failed = |error| Error::Failed(format!("cannot renew {}: {error}", path.display()));
    let page = fs::read_to_string(path).map_err(failed)?;
    let Some(((before, _), (_, after))) =
        page.split_once(TABLES_START).zip(page.split_once(TABLES_END))
    else {
        return Err(invalid!("{} needs the lines {TABLES_START} and {TABLES_END}", path.display()));
    };
    let tables = tables::all(&parser);
    fs::write(path, format!("{before}{TABLES_START}\n{tables}\n{TABLES_END}{after}"))
        .map_err(failed)
}

/// What `render` makes of each visible option, once, with the subcommands that share it.
fn distinct<T: PartialEq>(
    parser: &Command,
    render: impl Fn(&Arg, &Description) -> Option<T>,
) -> Vec<(T, Vec<&str>)> {
    let mut all: Vec<(T, Vec<&str>)> = Vec::new();
    for command in parser.get_subcommands() {
        let visible = described(command).filter(|(option, _)| !option.is_hide_set());
        for item in visible.filter_map(|(option, description)| render(option, description)) {
            match all.iter_mut().find(|(known, _)| *known == item) {
                Some((_, commands)) => commands.push(command.get_name()),
                None => all.push((item, vec![command.get_name()])),
            }
        }
    }
    all
}

/// An option's help, taken apart.
struct Help {
    first_line: String,
    /// The paragraphs that only `--help` shows.
    more: String,
    default: Option<String>,
}

impl Help {
    fn of(option: &Arg) -> Self {
        let text = option.get_long_help().or(option.get_help()).map(ToString::to_string);
        let text = text.unwrap_or_default();
        let (first, more) = text.split_once("\n\n").unwrap_or((&text, ""));
        let (first, told) =
            first.split_once(" [default: ").map_or((first, None), |(first, rest)| {
                (first, Some(rest.trim_end_matches(']').to_owned()))
            });
        let set = option.get_default_values().first().map(|it| it.to_string_lossy().into_owned());
        Self {
            first_line: first.to_owned(),
            more: more.replace("\n\n", " "),
            default: told.or(set),
        }
    }

    fn sentences(&self) -> String {
        let default = self.default.as_ref().map(|default| format!(" Default: {default}."));
        format!("{}. {}", self.first_line, self.more).trim_end().to_owned()
            + &default.unwrap_or_default()
    }
}
