//! Lets Ctrl-C end the process at any moment but the one in which an output is put in place.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

struct State {
    /// A draft that no later run would find and remove.
    draft: Option<PathBuf>,
    is_in_place: bool,
}

/// Signals belong to the process, so this does too.
static STATE: Mutex<State> = Mutex::new(State { draft: None, is_in_place: false });

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn remove_on_exit(draft: PathBuf) {
    state().draft = Some(draft);
}

/// Holds off [`unless_in_place`] while `put_in_place` runs.
pub(super) fn uninterrupted<E>(put_in_place: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
    let mut state = state();
    put_in_place()?;
    state.is_in_place = true;
    Ok(())
}

pub(super) fn unless_in_place(exit: impl FnOnce()) {
    let state = state();
    if !state.is_in_place {
        let _ = state.draft.as_ref().map(fs::remove_file);
        exit();
    }
}
