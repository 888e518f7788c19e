//! The command: arguments, progress and exit status. It holds no logic of the problem.

mod arguments;
mod caller;
mod console;
mod describe;
mod help;
mod manual;
mod matrix;
mod parser;
mod plan;
mod search;
mod settings;
mod signals;
mod sweep;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::FromArgMatches;

use crate::error::{Error, Result, invalid};
use crate::plan::Status;
use arguments::{Arguments, Command, RunOptions, Style};
use caller::Caller;
use console::{Console, Message};
use parser::InputFiles;

const FAILED: u8 = 1;
const INVALID: u8 = 2;
const INTERRUPTED: u8 = 130;

/// Runs the `hivesite` command on the process's arguments.
#[doc(hidden)]
pub fn run_command() -> ExitCode {
    let started = Instant::now();
    let words: Vec<OsString> = std::env::args_os().collect();
    let parsed = parser::parser().try_get_matches_from(&words);
    let (command, matches) =
        match parsed.and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches))) {
            Ok((arguments, matches)) => (arguments.command, matches),
            Err(error) => return refuse(&error, &words, started),
        };
    let plain = Console::new(Style::None, Caller::Shell, started);
    match command {
        Command::Manual { folder } => exit(&plain, manual::write(&folder).map(|()| 0)),
        Command::Describe { into } => exit(&plain, describe::write(into.as_deref()).map(|()| 0)),
        Command::Matrix(request) => run(&request.run, &words, started, |files, console| {
            matrix::run(&request, &matches, files, console).map(|()| 0)
        }),
        Command::Plan(request) => run(&request.common().run, &words, started, |files, console| {
            let status = plan::run(&request, files, console)?;
            Ok(if status == Status::Interrupted { INTERRUPTED } else { 0 })
        }),
    }
}

fn run(
    options: &RunOptions,
    words: &[OsString],
    started: Instant,
    work: impl FnOnce(&InputFiles, &Arc<Console>) -> Result<u8>,
) -> ExitCode {
    let caller = match Caller::of(options.form.as_deref()) {
        Ok(caller) => caller,
        Err(error) => {
            return exit(&Console::new(options.progress, Caller::Shell, started), Err(error));
        }
    };
    let console = Arc::new(Console::new(options.progress, caller, started));
    let files =
        limit_threads(options).and_then(|()| InputFiles::among(words, options.stop_on_input));
    exit(&console, files.and_then(|files| work(&files, &console)))
}

/// For reading and routing. The search has a pool of its own.
fn limit_threads(options: &RunOptions) -> Result<()> {
    let Some(threads) = options.threads else { return Ok(()) };
    rayon::ThreadPoolBuilder::new().num_threads(threads as usize).build_global().map_err(|error| {
        Error::Failed(format!("cannot start the worker threads: {error}; ask for fewer"))
    })
}

/// Arguments that do not parse may still want their error as JSON, and in a form's words.
fn refuse(error: &clap::Error, words: &[OsString], started: Instant) -> ExitCode {
    if !error.use_stderr() || value_of("--progress", words) != Some("json") {
        error.exit();
    }
    let caller = Caller::of(value_of("--form", words).map(Path::new)).unwrap_or(Caller::Shell);
    let message = error.to_string();
    let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    exit(&Console::new(Style::Json, caller, started), Err(invalid!("{cause}")))
}

fn value_of<'a>(flag: &str, words: &'a [OsString]) -> Option<&'a str> {
    words.iter().enumerate().rev().find_map(|(at, word)| {
        match word.to_str()?.strip_prefix(flag)? {
            "" => words.get(at + 1)?.to_str(),
            rest => rest.strip_prefix('='),
        }
    })
}

fn exit(console: &Console, status: Result<u8>) -> ExitCode {
    let status = status.unwrap_or_else(|error| {
        console.say(Message::Error, &error.to_string());
        match error {
            Error::Invalid(_) => INVALID,
            Error::Failed(_) => FAILED,
        }
    });
    signals::leave_if_solving(status);
    ExitCode::from(status)
}
