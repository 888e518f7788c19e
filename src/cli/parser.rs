//! The parser, and what the options' descriptions tell of a command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, Command, CommandFactory};

use super::arguments::Arguments;
use crate::error::{Result, invalid};
use crate::input::Notes;
use crate::study::options::ROADS;
use crate::study::options::description::{Description, Kind};
use crate::study::wording::listed;

pub(super) const MATRIX: &str = "matrix";

pub(super) fn parser() -> Command {
    Arguments::command()
        .mut_subcommands(|command| command.args_override_self(true))
        // Hidden rather than unknown, so that a refusal can say why.
        .mut_subcommand(MATRIX, |command| {
            command.mut_args(|option| {
                let is_shown = option.get().is_some_and(|it: &Description| it.bears_on_trips);
                let is_brief =
                    !option.is_hide_short_help_set() || option.get_help_heading() == Some(ROADS);
                option.hide(!is_shown).hide_short_help(!is_brief)
            })
        })
}

/// A subcommand's options with their descriptions, hidden ones too.
pub(super) fn described(command: &Command) -> impl Iterator<Item = (&Arg, &Description)> {
    command.get_arguments().filter_map(|option| Some((option, option.get()?)))
}

/// `--radius`, or `DEMAND` for the argument that has no flag.
pub(super) fn flag(option: &Arg) -> String {
    match option.get_long() {
        Some(long) => format!("--{long}"),
        None => option.get_id().as_str().to_uppercase(),
    }
}

pub(super) fn is_repeatable(option: &Arg) -> bool {
    matches!(option.get_action(), ArgAction::Append)
}

/// Every file that the options name as an input.
pub(super) struct InputFiles {
    read: Vec<PathBuf>,
    /// Each flag with the files that a later one overrode.
    left_out: Vec<(String, Vec<PathBuf>)>,
}

impl InputFiles {
    /// `words` must have parsed already.
    pub(super) fn among(words: &[OsString], stdin_is_taken: bool) -> Result<Self> {
        let is_input = |option: &Arg| {
            option.get().is_some_and(|it: &Description| matches!(it.kind, Kind::File { .. }))
        };
        let parser = parser();
        // The parser proper forgets all but the last value of an option.
        let keeping_all = parser.clone().mut_subcommands(|command| {
            command.mut_args(|option| match is_input(&option) && !option.is_positional() {
                true => option.action(ArgAction::Append),
                false => option,
            })
        });
        let matches = keeping_all.try_get_matches_from(words).expect("these words have parsed");
        let (name, matches) = matches.subcommand().expect("a subcommand is required");
        let command = parser.find_subcommand(name).expect("the parser knows what it has parsed");

        let mut files = Self { read: Vec::new(), left_out: Vec::new() };
        for option in command.get_arguments().filter(|option| is_input(option)) {
            let given = matches.get_many(option.get_id().as_str()).unwrap_or_default();
            let mut given: Vec<PathBuf> = given.cloned().collect();
            if is_repeatable(option) {
                files.read.append(&mut given);
            } else if let Some(last) = given.pop() {
                given.retain(|path| *path != last);
                files.read.push(last);
                files.left_out.extend((!given.is_empty()).then(|| (flag(option), given)));
            }
        }
        let readers = files.read.iter().filter(|path| *path == Path::new("-")).count();
        if readers + usize::from(stdin_is_taken) > 1 {
            return Err(invalid!(
                "only one input can come from standard input (-); name a file for the other"
            ));
        }
        Ok(files)
    }

    /// What no output may overwrite.
    pub(super) fn paths(&self) -> Vec<&Path> {
        let left_out = self.left_out.iter().flat_map(|(_, paths)| paths);
        self.read.iter().chain(left_out).map(PathBuf::as_path).collect()
    }

    /// The notes that a run starts with: a warning for each option that lost a file.
    pub(super) fn notes(&self) -> Notes {
        let mut notes = Notes::default();
        for (flag, paths) in &self.left_out {
            let names = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy()));
            let for_sites = match flag.as_str() {
                "--candidates" | "--sites" => ", or give sites that stay open with --existing",
                _ => "",
            };
            notes.warnings.push(format!(
                "{flag} takes one file and the last counts, so {} {} left out. Merge the files\
                 {for_sites}",
                listed(&names),
                if names.len() == 1 { "is" } else { "are" },
            ));
        }
        notes
    }
}
