//! One run of `matrix`.

use std::sync::Arc;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::arguments::MatrixRequest;
use super::console::{Console, Message};
use super::parser::{InputFiles, MATRIX, described, flag, parser};
use super::signals::Signals;
use crate::error::{Result, invalid};
use crate::output;
use crate::study::wording::listed;

pub(super) fn run(
    request: &MatrixRequest,
    matches: &ArgMatches,
    files: &InputFiles,
    console: &Arc<Console>,
) -> Result<()> {
    let _signals = Signals::listen(Arc::clone(console));
    let mut notes = files.notes();
    match &options_for_plans(matches)[..] {
        [] => {}
        // It comes along whenever a plan's command line is reused.
        [only] if only == "--demand-field" => {
            notes.notices.push(format!("trips are the same whatever {only} holds"));
        }
        flags => {
            return Err(invalid!(
                "a table of trips does not depend on {}; keep that for the run that makes the plan",
                listed(flags)
            ));
        }
    }

    console.reading();
    let candidates = request.sites.candidates.as_deref();
    let out = request.out.as_deref().filter(|out| *out != "-");
    let summary = output::trips::write(&request.study, candidates, out, &files.paths(), &mut notes);
    console.say_all(&notes);
    let mut summary = summary?;
    // A form's file is temporary.
    if let Some(out) = out.filter(|_| request.run.form.is_none()) {
        summary += &format!("\nWrote {}", out.display());
    }
    console.say(Message::Summary, &summary);
    Ok(())
}

/// The flags that were given although only a plan has a use for them.
fn options_for_plans(matches: &ArgMatches) -> Vec<String> {
    let (parser, matches) = (parser(), matches.subcommand_matches(MATRIX));
    let (command, matches) = parser.find_subcommand(MATRIX).zip(matches).expect("this is matrix");
    described(command)
        .filter(|(option, description)| {
            !description.bears_on_trips
                && matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
        })
        .map(|(option, _)| flag(option))
        .collect()
}
