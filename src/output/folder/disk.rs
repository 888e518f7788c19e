//! Writing and renaming so that the result is on the disk, and what to tell the user if it is not.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::error::{Error, invalid};
use crate::output::BUFFER_BYTES;

/// Virus scanners and the search indexer hold a new file for a moment. Excel and QGIS hold one
/// for longer than anyone would wait.
const BRIEF_HOLD: Duration = Duration::from_secs(1);
const RETRY_INTERVAL: Duration = Duration::from_millis(20);

/// What went wrong, and with which file of the output folder; with none, the path is empty.
pub(super) type Fault = (PathBuf, io::Error);

/// Fills a file, and returns once the disk has it.
pub(super) fn fill(
    file: File,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
    write(&mut out)?;
    out.flush()?;
    sync(out.get_ref())
}

/// Makes the names in a folder outlast a power failure.
pub(super) fn sync_folder(folder: &Path) -> io::Result<()> {
    // Windows cannot open a folder like this, and its file system journals renames in their order.
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))
}

/// Pipes and some network drives cannot sync, which is no reason to lose the output.
fn sync(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    const NOT_OFFERED: [i32; 4] = [libc::EINVAL, libc::ENOSYS, libc::ENOTSUP, libc::ENOTTY];
    #[cfg(windows)]
    const NOT_OFFERED: [i32; 2] = [windows::INVALID_FUNCTION, windows::NOT_SUPPORTED];
    match file.sync_all() {
        Err(error) if has_code(&error, &NOT_OFFERED) => Ok(()),
        synced => synced,
    }
}

pub(super) fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    create_parent(to)?;
    retry_while_held(|| fs::rename(from, to))
}

/// Fails if another program holds `file` in a way that would stop it from being replaced.
#[cfg(windows)]
pub(super) fn check_not_held(file: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    match retry_while_held(|| File::options().access_mode(windows::DELETE).open(file)) {
        Err(error) if is_held(&error) => Err(error),
        _ => Ok(()),
    }
}

#[cfg(not(windows))]
pub(super) fn check_not_held(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Windows also denies access to a folder with an open file in it, and to a file that is deleted
/// but still open.
pub(super) fn retry_while_held<T>(mut act: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let started = Instant::now();
    let may_pass = |error: &io::Error| {
        is_held(error) || (cfg!(windows) && error.kind() == ErrorKind::PermissionDenied)
    };
    loop {
        match act() {
            Err(error) if may_pass(&error) && started.elapsed() < BRIEF_HOLD => {
                sleep(RETRY_INTERVAL);
            }
            result => return result,
        }
    }
}

pub(super) fn is_held(error: &io::Error) -> bool {
    error.kind() == ErrorKind::ResourceBusy
        || (cfg!(windows)
            && has_code(error, &[windows::SHARING_VIOLATION, windows::LOCK_VIOLATION]))
}

fn has_code(error: &io::Error, codes: &[i32]) -> bool {
    error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// `unharmed` names what an earlier run wrote there, if anything.
pub(super) fn failure(path: &Path, error: &io::Error, unharmed: Option<&str>) -> Error {
    let cause = match is_held(error) {
        true => "it is open in another program, such as Excel or QGIS".to_owned(),
        false => error.to_string(),
    };
    let remedy = match error.kind() {
        _ if is_held(error) => "close it there, or choose another --out",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "free some space, or choose another --out"
        }
        ErrorKind::PermissionDenied if cfg!(windows) => {
            "close any program that has it open, or give --out a folder that you may write to"
        }
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            "give --out a folder that you may write to"
        }
        ErrorKind::InvalidFilename if cfg!(windows) => {
            r#"give --out a name without any of < > " | ? *, and put no \ before a closing quote"#
        }
        _ => "choose another --out",
    };
    let comfort = unharmed.map(|what| format!(". The earlier {what} is unchanged"));
    let comfort = comfort.unwrap_or_default();
    let message = format!("cannot write {}: {cause}; {remedy}{comfort}", path.display());
    match error.kind() {
        ErrorKind::InvalidFilename => invalid!("{message}"),
        _ => Error::Failed(message),
    }
}

/// The Win32 error codes and access right of these names.
#[cfg_attr(not(windows), allow(dead_code))]
mod windows {
    pub(super) const INVALID_FUNCTION: i32 = 1;
    pub(super) const SHARING_VIOLATION: i32 = 32;
    pub(super) const LOCK_VIOLATION: i32 = 33;
    pub(super) const NOT_SUPPORTED: i32 = 50;
    pub(super) const DELETE: u32 = 0x0001_0000;
}
