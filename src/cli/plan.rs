//! One run of `solve`, `evaluate` or `sweep`.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::arguments::Request;
use super::console::{Console, Message};
use super::parser::InputFiles;
use super::settings;
use super::signals::Signals;
use crate::error::{Result, invalid};
use crate::output::{self, FinishedRun, Folder};
use crate::plan::Status;
use crate::study::{Question, Study, objective, rules};

pub(super) fn run(request: &Request, files: &InputFiles, console: &Arc<Console>) -> Result<Status> {
    let signals = Signals::listen(Arc::clone(console));
    let (common, question) = (request.common(), request.question()?);
    objective::check(&common.study, &question, &common.search.search())?;
    rules::check(&common.study, &question, &common.search.search())?;
    let folder = destination(request, &question, files)?;

    console.reading();
    let mut notes = files.notes();
    let study = Study::read(&common.study, request.site_file(), &question, &mut notes);
    if let Ok(study) = &study {
        notes.notices.extend(output::renamed_fields(study, folder.is_none()));
    }
    // Before any error too, which one of them may explain.
    console.say_all(&notes);
    let study = study?;

    let mut search = common.search.search();
    search.time_limit = common.search.time_limit.as_ref().map(|limit| {
        // However long writing takes, a plan that was not searched for is not worth writing.
        let writing = output::writing_time(&study, question.plans());
        limit.value.saturating_sub(writing).max(limit.value / 10)
    });
    search.threads = common.run.threads.map(|threads| threads as usize);
    let interrupt = signals.begin_search();
    if common.run.stop_on_input {
        stop_on_input(Arc::clone(&interrupt));
    }
    search.interrupt = Some(interrupt);
    let observer = Arc::clone(console);
    search.on_progress = Some(Arc::new(move |progress| observer.searching(progress)));
    console.preparing(objective::named(&common.study));
    let answer = question.answer(&study, &search)?;
    let review = study.review(&answer);
    console.say_all(&review);
    notes.warnings.extend(review.warnings);

    console.writing();
    let warnings = Vec::from_iter(notes.warnings.iter().map(|text| console.caller().worded(text)));
    let outcome = FinishedRun {
        study: &study,
        answer: Some(&answer),
        plan: answer.plan(),
        limits: study.limits()[answer.plans().len() - 1],
        settings: &settings::of(request),
        warnings: &warnings,
        interrupted: signals.interrupted(),
        seconds: console.seconds(),
    };
    let mut lines = output::closing_summary(&outcome);
    if let Some(folder) = &folder {
        outcome.write_to(folder)?;
        // A form's folder is temporary.
        if common.run.form.is_none() {
            let report = folder.path().join(output::REPORT);
            lines.push(format!("Done in {:.2} s. Open {}", console.seconds(), report.display()));
        }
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
fn destination(
    request: &Request,
    question: &Question,
    inputs: &InputFiles,
) -> Result<Option<Folder>> {
    let files = output::files_for(question, &request.common().study);
    let out = request.common().out.as_deref().filter(|out| *out != "-");
    if out.is_none() && matches!(request, Request::Sweep { .. }) {
        return Err(invalid!("a sweep writes several plans; give --out a folder"));
    }
    if out.is_none() {
        output::check_for_stdout(&request.common().study)?;
    }
    out.map(|out| Folder::check(out, &files, &inputs.paths())).transpose()
}

/// How a program asks for the best plan so far: Windows has no signal for a process without a
/// console. The end of the input counts too, so that a search does not outlive its caller.
fn stop_on_input(interrupt: Arc<AtomicBool>) {
    std::thread::spawn(move || {
        let _ = io::stdin().read_line(&mut String::new());
        interrupt.store(true, Ordering::SeqCst);
    });
}
