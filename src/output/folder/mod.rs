//! The output folder, which always holds one whole plan and whatever else its owner keeps there.
//!
//! A new plan is written as a [`Draft`] in a hidden folder, and moved into place only when it is
//! complete ([`handover`]). Where the system can, those moves happen out of sight ([`stand_in`]).

mod handover;
mod lock;
mod stand_in;

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use serde_json::Value;

use super::{BUFFER_BYTES, SUMMARY, plan_files, summary, sweep_files};
use crate::error::{Error, Result, invalid};
use handover::Handover;
use lock::Lock;

/// Whoever ends `--out` with one of these expects a file.
const FILE_ENDINGS: [&str; 6] = ["geojson", "json", "gpkg", "shp", "csv", "html"];

pub(crate) struct Folder {
    path: PathBuf,
}

/// The files of a plan that is not yet in place.
pub(super) struct Draft<'a> {
    folder: &'a Folder,
    directory: PathBuf,
    files: Vec<PathBuf>,
}

impl Folder {
    /// Makes sure, before any time is spent, that `files` can be written here and that doing so
    /// costs none of the `inputs`. Leaves nothing behind.
    pub(crate) fn check(path: &Path, files: &[PathBuf], inputs: &[&Path]) -> Result<Self> {
        let folder = Self { path: path.to_owned() };
        let absolute = std::path::absolute(path).map_err(|error| folder.failure(path, &error))?;
        let existing = absolute.ancestors().find(|place| place.symlink_metadata().is_ok());
        let existing = existing.unwrap_or(&absolute);
        if !existing.is_dir() {
            return Err(invalid!(
                "--out {} must be a folder, but {} is not one; name a folder, or leave --out out \
                 to get one GeoJSON file on standard output",
                path.display(),
                existing.display()
            ));
        }
        let extension = path.extension().unwrap_or_default();
        if !path.exists() && FILE_ENDINGS.iter().any(|end| extension.eq_ignore_ascii_case(end)) {
            return Err(invalid!(
                "--out {} looks like a file, but a plan is a folder of several; name a folder, or \
                 leave --out out to get one GeoJSON file on standard output",
                path.display()
            ));
        }
        let earlier = earlier_files(path);
        folder.spare(files.iter().chain(&earlier), inputs)?;
        for file in files {
            let mut folders = file.ancestors().skip(1).map(|inner| path.join(inner));
            let obstacle = folders.find(|inner| inner.exists() && !inner.is_dir());
            if let Some(obstacle) = obstacle.or(Some(path.join(file)).filter(|file| file.is_dir()))
            {
                return Err(invalid!(
                    "{} is in the way of the plan's files; move it, or choose another --out",
                    obstacle.display()
                ));
            }
        }
        tempfile::tempfile_in(existing).map_err(|error| folder.failure(path, &error))?;
        Ok(folder)
    }

    /// Refuses to replace or remove a file that is an input under any name.
    fn spare<'a>(&self, files: impl Iterator<Item = &'a PathBuf>, inputs: &[&Path]) -> Result<()> {
        // Opening a named pipe would wait for its writer, or use it up.
        let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let inputs: Vec<Handle> = inputs
            .iter()
            .filter_map(|path| if *path == "-" { Handle::stdin().ok() } else { open(path) })
            .collect();
        let mut files = files.map(|file| self.path.join(file));
        match files.find(|file| open(file).is_some_and(|handle| inputs.contains(&handle))) {
            Some(file) => Err(invalid!(
                "{} is an input of this run, and writing to {} would overwrite it; choose \
                 another folder for --out",
                file.display(),
                self.path.display()
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the files that `write` drafts in place of the earlier plan: all of them, or none.
    pub(super) fn replace(&self, write: impl FnOnce(&mut Draft) -> Result<()>) -> Result<()> {
        let is_new = !self.path.exists();
        let replaced = self.draft_and_hand_over(write);
        if replaced.is_err() && is_new {
            let _ = fs::remove_dir(&self.path);
        }
        replaced
    }

    fn draft_and_hand_over(&self, write: impl FnOnce(&mut Draft) -> Result<()>) -> Result<()> {
        let failure = |error| self.failure(&self.path, &error);
        fs::create_dir_all(&self.path).map_err(failure)?;
        // Some drives on Windows have no canonical path; they have no stand-in to need one either.
        let path = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let _lock = Lock::wait_for(&path).map_err(failure)?;
        stand_in::clear_up(&path);
        let handover = Handover::at(&path);
        let directory = handover.begin().map_err(failure)?;

        let mut draft = Draft { folder: self, directory, files: Vec::new() };
        let replaced = write(&mut draft).and_then(|()| {
            let earlier = earlier_files(&path);
            let hand_over = |real: &Path| Handover::at(real).replace(&earlier, &draft.files);
            stand_in::cover(&path, &earlier, &draft.files, hand_over).map_err(failure)
        });
        // If even this fails, the next run settles the folder.
        let _ = handover.settle();
        replaced
    }

    fn failure(&self, path: &Path, error: &io::Error) -> Error {
        let remedy = match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                "free some space, or choose another --out"
            }
            _ if cfg!(windows) => {
                "close any program that has its files open, or choose another --out"
            }
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                "give --out a folder that you may write to"
            }
            _ => "choose another --out",
        };
        let has_plan = self.path.join(SUMMARY).exists();
        let comfort = if has_plan { ". The earlier plan is unchanged" } else { "" };
        Error::Failed(format!("cannot write {}: {error}; {remedy}{comfort}", path.display()))
    }
}

impl Draft<'_> {
    /// `name` is relative to the output folder. Files go into place in the order they are drafted.
    pub(super) fn file(
        &mut self,
        name: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.directory.join(name);
        let create = || {
            create_parent(&path)?;
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, File::create(&path)?);
            write(&mut out)?;
            out.flush()
        };
        create().map_err(|error| self.folder.failure(&self.folder.path.join(name), &error))?;
        self.files.push(name.to_owned());
        Ok(())
    }
}

/// The files of the plan or sweep that a folder holds. Only its summary can tell: `p5` or
/// `sweep.csv` beside anything else belongs to the user.
fn earlier_files(folder: &Path) -> Vec<PathBuf> {
    let read = |path: PathBuf| -> Option<Value> {
        let file = path.is_file().then(|| File::open(path))?.ok()?;
        serde_json::from_reader(BufReader::new(file)).ok().filter(summary::is_summary)
    };
    let files = match read(folder.join(SUMMARY)).as_ref().map(summary::sweep_steps) {
        Some(Some(steps)) => sweep_files(steps.into_iter()),
        Some(None) => plan_files(Path::new("")).into(),
        None => Vec::new(),
    };
    files.into_iter().filter(|file| !folder.join(file).is_dir()).collect()
}

fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}
