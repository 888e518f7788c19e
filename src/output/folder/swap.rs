//! Moves a finished draft into place, in steps that can be undone or finished after a crash.
//!
//! All of the earlier plan leaves before any of the new one arrives, so the folder never holds a
//! mix. The summary leaves first and arrives last, so a folder that has one has a whole plan.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::disk::{Fault, rename, sync_folder};
use crate::output::SUMMARY;

/// The hidden folder inside the output folder, which holds the three below.
const WORK: &str = ".hivesite-work";
const DRAFT: &str = "draft";
/// The earlier plan, once it has been moved aside.
const EARLIER: &str = "earlier";
/// The draft's name from the moment that the earlier plan is all aside, which commits the swap.
const ARRIVING: &str = "arriving";

pub(super) struct Swap<'a> {
    folder: &'a Path,
    work: PathBuf,
}

impl<'a> Swap<'a> {
    pub(super) fn at(folder: &'a Path) -> Self {
        Self { folder, work: folder.join(WORK) }
    }

    /// Recovers from a killed run, and returns an empty directory for the draft.
    pub(super) fn begin(&self) -> io::Result<PathBuf> {
        self.recover()?;
        let draft = self.work.join(DRAFT);
        fs::create_dir_all(&draft)?;
        Ok(draft)
    }

    /// Both lists end with the summary. After an error the earlier plan is back in place.
    pub(super) fn replace(&self, earlier: &[PathBuf], new: &[PathBuf]) -> Result<(), Fault> {
        let mut moves = Vec::new();
        let swapped = self.move_files(earlier, new, &mut moves);
        if swapped.is_err() {
            // What cannot be undone now is left to `recover`.
            let _ = moves.iter().rev().try_for_each(|(from, to)| rename(to, from));
        }
        // A step of a sweep that is gone leaves its folder, unless the user has put files there.
        for step in steps(earlier.iter().chain(new)) {
            let _ = fs::remove_dir(self.folder.join(step));
        }
        swapped
    }

    /// Notes each rename in `moves`.
    fn move_files(
        &self,
        earlier: &[PathBuf],
        new: &[PathBuf],
        moves: &mut Vec<(PathBuf, PathBuf)>,
    ) -> Result<(), Fault> {
        let [draft, aside, arriving] = [DRAFT, EARLIER, ARRIVING].map(|name| self.work.join(name));
        let mut shift = |from: PathBuf, to: PathBuf, file: &Path| {
            rename(&from, &to).map_err(|error| (file.to_owned(), error))?;
            moves.push((from, to));
            Ok(())
        };
        let sync = |top: &Path| {
            let mut folders = steps(new.iter()).into_iter().map(|step| top.join(step));
            let synced = folders.try_for_each(|folder| sync_folder(&folder));
            synced.and_then(|()| sync_folder(top)).map_err(|error| (PathBuf::new(), error))
        };

        sync(&draft)?;
        for file in earlier.iter().rev().chain(new.iter().rev()) {
            if self.folder.join(file).symlink_metadata().is_ok() {
                shift(self.folder.join(file), aside.join(file), file)?;
            }
        }
        shift(draft, arriving.clone(), Path::new(""))?;
        for file in new {
            shift(arriving.join(file), self.folder.join(file), file)?;
        }
        // The earlier plan is deleted next, which must not reach the disk before these renames.
        sync(self.folder)
    }

    /// Finishes a swap that was committed, undoes any other, and removes the hidden folder.
    pub(super) fn recover(&self) -> io::Result<()> {
        if !self.work.exists() {
            return Ok(());
        }
        let (aside, arriving) = (self.work.join(EARLIER), self.work.join(ARRIVING));
        if arriving.exists() {
            move_all(&arriving, self.folder)?;
            if aside.exists() {
                for step in fs::read_dir(&aside)? {
                    // This takes only the folders that an earlier sweep's steps have left empty.
                    let _ = fs::remove_dir(self.folder.join(step?.file_name()));
                }
                // First, or a kill could leave it looking like a swap to be undone.
                fs::remove_dir_all(aside)?;
            }
        } else {
            move_all(&aside, self.folder)?;
        }
        fs::remove_dir_all(&self.work)
    }
}

/// The folders of a sweep's steps that these files are in.
fn steps<'a>(files: impl Iterator<Item = &'a PathBuf>) -> BTreeSet<&'a Path> {
    files.filter_map(|file| file.parent()).filter(|step| *step != "").collect()
}

fn move_all(from: &Path, to: &Path) -> io::Result<()> {
    let mut entries = match fs::read_dir(from) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        entries => entries?.collect::<io::Result<Vec<_>>>()?,
    };
    entries.sort_by_key(|entry| entry.file_name() == SUMMARY);
    for entry in entries {
        let target = to.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            move_all(&entry.path(), &target)?;
        } else {
            rename(&entry.path(), &target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::folder::disk::create_parent;

    /// Recovers a folder in which each file holds the name of its plan, and returns what is left.
    fn recovered(files: &[(&str, &str)]) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, plan) in files {
            let path = folder.path().join(name.replace('~', WORK));
            create_parent(&path).and_then(|()| fs::write(&path, plan)).unwrap();
        }
        fs::create_dir_all(folder.path().join("p1")).unwrap();
        Swap::at(folder.path()).recover().unwrap();
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry.unwrap();
            let plan = fs::read_to_string(entry.path()).unwrap_or_default();
            format!("{}:{plan}", entry.file_name().display())
        };
        let mut left: Vec<String> = fs::read_dir(&folder).unwrap().map(describe).collect();
        left.sort();
        left
    }

    #[test]
    fn a_kill_while_the_earlier_plan_leaves_is_undone() {
        let files = [
            ("layer", "old"),
            ("~/earlier/summary.json", "old"),
            ("~/draft/layer", "new"),
            ("~/draft/summary.json", "new"),
        ];
        assert_eq!(recovered(&files), ["layer:old", "p1:", "summary.json:old"]);
    }

    #[test]
    fn a_kill_while_the_new_plan_arrives_is_finished() {
        let files = [
            ("layer", "new"),
            ("~/arriving/summary.json", "new"),
            ("~/earlier/p1/layer", "old"),
            ("~/earlier/summary.json", "old"),
        ];
        assert_eq!(recovered(&files), ["layer:new", "summary.json:new"]);
    }
}
