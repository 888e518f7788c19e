//! Standard error: progress, notices, warnings and the closing summary, for people or as JSON.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::arguments::Style;
use super::caller::Caller;
use crate::input::Notes;
use crate::planner::Progress;
use crate::problem::Objective;
use crate::study::wording::{counted, figure};

/// Often enough to look alive, and seldom enough to cost nothing.
const INTERVAL: Duration = Duration::from_millis(100);
/// The least gap that shows in three decimals of a percentage.
const LEAST_GAP: f64 = 1e-5;
const BAR_STEPS: u64 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Message {
    Notice,
    Warning,
    Summary,
    Error,
}

pub(super) struct Console {
    started: Instant,
    json: bool,
    caller: Caller,
    bar: Option<ProgressBar>,
    throttle: Mutex<Throttle>,
    objective: OnceLock<Objective>,
}

#[derive(Default)]
struct Throttle {
    shown: Option<Instant>,
    withheld: Option<Progress>,
}

impl Console {
    pub(super) fn new(style: Style, caller: Caller, started: Instant) -> Self {
        let bar = (style == Style::Auto && io::stderr().is_terminal()).then(|| {
            let look = ProgressStyle::with_template("{elapsed:>3} [{bar:24}] {wide_msg}");
            let look = look.expect("the template is well formed").progress_chars("=> ");
            let bar = ProgressBar::new(BAR_STEPS).with_style(look);
            bar.enable_steady_tick(INTERVAL);
            bar
        });
        let (throttle, objective) = Default::default();
        Self { started, json: style == Style::Json, caller, bar, throttle, objective }
    }

    /// Since the process started.
    pub(super) fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub(super) fn reading(&self) {
        self.show("reading", 0.0, None);
    }

    /// Building the problem can take seconds, before the search has anything to tell.
    pub(super) fn preparing(&self, objective: Objective) {
        self.objective.get_or_init(|| objective);
        if let Some(bar) = &self.bar {
            bar.set_message("finding who is in range of where");
        }
    }

    pub(super) fn searching(&self, progress: Progress) {
        let mut throttle = self.throttle.lock().unwrap_or_else(PoisonError::into_inner);
        if throttle.shown.is_some_and(|shown| shown.elapsed() < INTERVAL) {
            throttle.withheld = Some(progress);
        } else {
            *throttle = Throttle { shown: Some(Instant::now()), withheld: None };
            self.show("searching", progress.fraction, Some(progress));
        }
    }

    pub(super) fn writing(&self) {
        let withheld = self.throttle.lock().unwrap_or_else(PoisonError::into_inner).withheld.take();
        if let Some(progress) = withheld {
            self.show("searching", progress.fraction, Some(progress));
        }
        self.show("writing", 1.0, None);
    }

    fn show(&self, stage: &'static str, fraction: f64, search: Option<Progress>) {
        if let Some(bar) = &self.bar {
            bar.set_position((fraction * BAR_STEPS as f64) as u64);
            bar.set_message(search.map_or(stage.to_owned(), |search| self.best_so_far(search)));
        } else if self.json {
            let mut event = json!({
                "event": "progress", "stage": stage, "fraction": fraction, "seconds": self.seconds()
            });
            if let Some(search) = search {
                event["facilities"] = search.facilities.into();
                event["served_demand"] = search.served_demand.into();
                event["upper_bound"] = search.upper_bound.into();
                event["so_far"] = self.best_so_far(search).into();
                if let Some(value) = search.objective_value {
                    event["objective_value"] = value.into();
                }
                if let Some(gap) = search.gap {
                    event["gap"] = gap.into();
                }
            }
            print(&event.to_string());
        }
    }

    fn best_so_far(&self, search: Progress) -> String {
        let facilities = counted(search.facilities, "facility", "facilities");
        let served = figure(search.served_demand);
        let gap = match search.gap {
            Some(gap) if gap >= LEAST_GAP => format!(", gap {:.3}%", 100.0 * gap),
            Some(gap) if gap > 0.0 => format!(", gap under {:.3}%", 100.0 * LEAST_GAP),
            _ => String::new(),
        };
        let Some(value) = search.objective_value.map(figure) else {
            return format!(
                "{facilities}: {served} served, at most {}{gap}",
                figure(search.upper_bound)
            );
        };
        let what = match self.objective.get() {
            Some(Objective::Travel) => "total travel",
            Some(Objective::Farthest) => "worst trip",
            Some(Objective::Attendance { .. }) => "expected visits",
            Some(Objective::Coverage) | None => "weight served",
        };
        format!("{facilities}: {what} {value}, with {served} served{gap}")
    }

    /// Takes the bar off the screen for good.
    pub(super) fn end_progress(&self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }

    pub(super) fn caller(&self) -> &Caller {
        &self.caller
    }

    pub(super) fn say_all(&self, notes: &Notes) {
        notes.notices.iter().for_each(|notice| self.say(Message::Notice, notice));
        notes.warnings.iter().for_each(|warning| self.say(Message::Warning, warning));
    }

    pub(super) fn say(&self, kind: Message, message: &str) {
        let message = &self.caller.worded(message);
        let event = match kind {
            Message::Notice => "notice",
            Message::Warning => "warning",
            Message::Summary => "summary",
            Message::Error => "error",
        };
        let line = match kind {
            _ if self.json => json!({"event": event, "message": message}).to_string(),
            Message::Summary => harmless(message),
            _ => format!("{event}: {}", harmless(message)),
        };
        if matches!(kind, Message::Summary | Message::Error) {
            self.end_progress();
        }
        match &self.bar {
            Some(bar) => bar.suspend(|| print(&line)),
            None => print(&line),
        }
    }
}

/// Ids and field names come from files, and must not be able to steer the terminal.
fn harmless(message: &str) -> String {
    message.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// A closed standard error is no reason to lose the plan.
fn print(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
