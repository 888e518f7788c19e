//! The command: arguments, progress and exit status. It holds no logic of the problem.

mod arguments;
mod console;
mod help;
mod manual;
mod settings;
mod signals;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::FromArgMatches;

use crate::error::{Error, Result, invalid};
use crate::input::Notes;
use crate::output::{self, Folder, Outcome};
use crate::plan::Status;
use crate::study::Study;
use arguments::{Arguments, Command, Request, Style};
use console::{Console, Message};
use signals::Signals;

const FAILED: u8 = 1;
const INVALID: u8 = 2;
const INTERRUPTED: u8 = 130;

/// Runs the `hivesite` command on the process's arguments.
#[doc(hidden)]
pub fn run_command() -> ExitCode {
    let started = Instant::now();
    let words: Vec<OsString> = std::env::args_os().collect();
    let matches = arguments::parser().try_get_matches_from(&words);
    let command = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(arguments) => arguments.command,
        Err(error) if error.use_stderr() && asks_for_json(&words) => {
            let message = error.to_string();
            let cause = message.trim_start_matches("error: ").split("\n\n").next();
            let error = invalid!("{}", cause.unwrap_or_default());
            return fail(&Console::new(Style::Json, started), &error);
        }
        Err(error) => error.exit(),
    };
    match command {
        Command::Manual { folder } => match manual::write(&folder) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => fail(&Console::new(Style::None, started), &error),
        },
        // SCAFFOLD(toolbox): progress, Ctrl-C, --threads, the list of inputs.
        Command::Matrix(request) => {
            let console = Console::new(request.progress, started);
            let mut notes = Notes::default();
            let (candidates, out) = (request.candidates.as_deref(), request.out.as_deref());
            let written = output::trips::write(&request.study, candidates, out, &[], &mut notes);
            notes.notices.iter().for_each(|notice| console.say(Message::Notice, notice));
            notes.warnings.iter().for_each(|warning| console.say(Message::Warning, warning));
            match written {
                Ok(summary) => {
                    console.say(Message::Summary, &summary);
                    ExitCode::SUCCESS
                }
                Err(error) => fail(&console, &error),
            }
        }
        Command::Plan(request) => {
            let console = Arc::new(Console::new(request.common().progress, started));
            match run(&request, &console) {
                Ok(Status::Interrupted) => INTERRUPTED.into(),
                Ok(_) => ExitCode::SUCCESS,
                Err(error) => fail(&console, &error),
            }
        }
    }
}

/// Whether arguments that do not parse still want their error as JSON.
fn asks_for_json(words: &[OsString]) -> bool {
    words.iter().any(|word| word == "--progress=json")
        || words.windows(2).any(|pair| pair == ["--progress", "json"])
}

fn fail(console: &Console, error: &Error) -> ExitCode {
    console.say(Message::Error, &error.to_string());
    match error {
        Error::Invalid(_) => INVALID.into(),
        Error::Failed(_) => FAILED.into(),
    }
}

fn run(request: &Request, console: &Arc<Console>) -> Result<Status> {
    let signals = Signals::listen(Arc::clone(console));
    let (common, question) = (request.common(), request.question());
    let folder = destination(request)?;

    console.reading();
    let mut notes = Notes::default();
    let study = Study::read(&common.study, request.site_file(), &question, &mut notes);
    if let Ok(study) = &study {
        notes.notices.extend(output::renamed_fields(study, folder.is_none()));
    }
    // Before any error too, which one of them may explain.
    notes.notices.iter().for_each(|notice| console.say(Message::Notice, notice));
    notes.warnings.iter().for_each(|warning| console.say(Message::Warning, warning));
    let study = study?;

    let mut search = common.search.search();
    search.time_limit = common.search.time_limit.as_ref().map(|limit| {
        // However long writing takes, a plan that was not searched for is not worth writing.
        let writing = output::writing_time(&study, question.plans());
        limit.value.saturating_sub(writing).max(limit.value / 10)
    });
    search.interrupt = Some(signals.begin_search());
    let observer = Arc::clone(console);
    search.on_progress = Some(Arc::new(move |progress| observer.searching(progress)));
    console.preparing();
    let answer = question.answer(&study, &search)?;
    if let Some(warning) = output::missed_target(&answer) {
        console.say(Message::Warning, &warning);
        notes.warnings.push(warning);
    }

    console.writing();
    let outcome = Outcome {
        study: &study,
        answer: Some(&answer),
        plan: answer.plan(),
        settings: &settings::of(request),
        warnings: &notes.warnings,
        interrupted: signals.interrupted(),
        seconds: console.seconds(),
    };
    let mut lines = output::closing_summary(&outcome);
    if let Some(folder) = &folder {
        outcome.write_to(folder)?;
        let report = folder.path().join(output::REPORT);
        lines.push(format!("Done in {:.2} s. Open {}", console.seconds(), report.display()));
    } else {
        console.end_progress();
        outcome.write_to_stdout()?;
        if io::stdout().is_terminal() {
            lines.push("Add --out DIR to get map layers and a report in a folder.".to_owned());
        }
    }
    console.say(Message::Summary, &lines.join("\n"));
    Ok(outcome.status())
}

/// The output folder, if there is one and it is safe to write there.
fn destination(request: &Request) -> Result<Option<Folder>> {
    let inputs = request.inputs();
    if inputs.iter().filter(|path| **path == "-").count() > 1 {
        return Err(invalid!(
            "only one input can come from standard input (-); name a file for the other"
        ));
    }
    let files = output::files_for(&request.question());
    let out = request.common().out.as_deref().filter(|out| *out != "-");
    if out.is_none() && matches!(request, Request::Sweep { .. }) {
        return Err(invalid!("a sweep writes several plans; give --out a folder"));
    }
    out.map(|out| Folder::check(out, &files, &inputs)).transpose()
}
