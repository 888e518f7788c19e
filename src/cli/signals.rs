//! Ctrl-C and its kin: the first ends the search and keeps the plan, a second gives up.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::INTERRUPTED;
use super::console::{Console, Message};
use crate::output::Folder;

/// `timeout` and build tools pass one signal on twice; a person who presses again takes longer.
const SAME_PRESS: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub(super) struct Signals {
    searching: Arc<AtomicBool>,
    interrupt: Arc<AtomicBool>,
}

impl Signals {
    pub(super) fn listen(console: Arc<Console>) -> Self {
        let signals = Self::default();
        let (shared, mut first) = (signals.clone(), None);
        let handler = move || {
            let pressed_again = first.get_or_insert_with(Instant::now).elapsed() > SAME_PRESS;
            if pressed_again || !shared.searching.load(Ordering::SeqCst) {
                return Folder::give_up(|| {
                    console.say(Message::Error, "interrupted before a plan was written");
                    leave_if_solving(INTERRUPTED);
                    std::process::exit(INTERRUPTED.into());
                });
            }
            if !shared.interrupt.swap(true, Ordering::SeqCst) {
                console
                    .say(Message::Notice, "writing the best plan so far; Ctrl-C again gives it up");
            }
        };
        // Without a handler Ctrl-C just ends the process, which harms no earlier plan.
        install(|| drop(ctrlc::set_handler(handler)));
        signals
    }

    /// The flag that stops the search. From now on there is a plan worth keeping.
    pub(super) fn begin_search(&self) -> Arc<AtomicBool> {
        self.searching.store(true, Ordering::SeqCst);
        Arc::clone(&self.interrupt)
    }

    pub(super) fn interrupted(&self) -> bool {
        self.interrupt.load(Ordering::SeqCst)
    }
}

/// Ends the process at once if a solver that was left behind still runs. The usual way out would
/// destroy its C++ statics under it.
pub(super) fn leave_if_solving(status: u8) {
    if crate::prove::is_solving() {
        let _ = io::stdout().flush();
        leave(status);
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn leave(status: u8) {
    // SAFETY: it takes no pointer and does not return.
    unsafe { libc::_exit(status.into()) }
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn leave(status: u8) {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentProcess() -> isize;
        fn TerminateProcess(process: isize, status: u32) -> i32;
    }
    // SAFETY: the handle is that of this process.
    unsafe { TerminateProcess(GetCurrentProcess(), status.into()) };
}

/// Sets the handler, but leaves a run under `nohup` deaf to a hang-up, and turns a write past the
/// file size limit from a kill into an error.
#[cfg(unix)]
#[allow(unsafe_code)]
fn install(set_handler: impl FnOnce()) {
    // SAFETY: ignoring a signal installs no code, so nothing can run in a signal's context.
    let ignore = |signal| unsafe { libc::signal(signal, libc::SIG_IGN) };
    ignore(libc::SIGXFSZ);
    let under_nohup = ignore(libc::SIGHUP) == libc::SIG_IGN;
    set_handler();
    if under_nohup {
        ignore(libc::SIGHUP);
    }
}

#[cfg(not(unix))]
fn install(set_handler: impl FnOnce()) {
    set_handler();
}
