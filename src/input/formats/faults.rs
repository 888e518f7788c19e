//! The errors that all readers share.

use std::cell::Cell;
use std::fmt::Display;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Error, Result, invalid};

/// Puts a clause after its place. A failure of the machine has no place.
pub(super) fn at(place: &str, fault: Error) -> Error {
    match fault {
        Error::Invalid(clause) => invalid!("{place}: {clause}"),
        failure => failure,
    }
}

pub(super) fn damaged(place: &str, cause: impl Display) -> Error {
    // A library's message may quote the file at any length.
    let cause: String = cause.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    invalid!("{place}: the file is damaged or cut short ({cause}); export or download it again")
}

/// The error for a failed read, which an unpacker may have worded already.
pub(in crate::input) fn unreadable(place: &str, error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => damaged(place, "it ends too soon"),
        io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => damaged(place, error),
        _ => Error::Failed(format!("{place} cannot be read: {error}")),
    })
}

/// Calls into a library that may panic on a damaged file, and turns that into an error.
pub(super) fn guarded<T>(file: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                report(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|_| Err(damaged(file, "its parts do not fit together")))
}
