//! Makes runs that write to one folder take turns.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::disk::retry_while_held;

const NAME: &str = ".hivesite-lock";

/// The system releases it if the process is killed, so a file left behind blocks nobody.
pub(super) struct Lock {
    path: PathBuf,
    _held: Handle,
}

impl Lock {
    pub(super) fn wait_for(folder: &Path) -> io::Result<Self> {
        let path = folder.join(NAME);
        loop {
            let open = || File::options().append(true).read(true).create(true).open(&path);
            let file = retry_while_held(open)?;
            // A network drive may have no locks, which is no reason to lose the plan.
            let is_locked = file.lock().is_ok();
            let held = Handle::from_file(file)?;
            // The run before removes its file, and a lock on that one would exclude no one.
            if !is_locked || Handle::from_path(&path).is_ok_and(|current| current == held) {
                return Ok(Self { path, _held: held });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
