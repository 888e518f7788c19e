//! Moves a finished draft into place, in steps that can be undone or finished after a crash.
//!
//! All of the earlier plan leaves before any of the new one arrives, so the folder never holds a
//! mix. The summary leaves first and arrives last, so a folder that has one has a whole plan.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::create_parent;
use crate::output::SUMMARY;

/// The hidden folder inside the output folder, which holds the three below.
pub(super) const WORK: &str = ".hivesite-work";
const DRAFT: &str = "draft";
/// The earlier plan, once it has been moved aside.
const EARLIER: &str = "earlier";
/// The draft's name from the moment that the earlier plan is all aside: the point of no return.
const ARRIVING: &str = "arriving";

pub(super) struct Handover<'a> {
    folder: &'a Path,
    work: PathBuf,
}

impl<'a> Handover<'a> {
    pub(super) fn at(folder: &'a Path) -> Self {
        Self { folder, work: folder.join(WORK) }
    }

    pub(super) fn draft(&self) -> PathBuf {
        self.work.join(DRAFT)
    }

    /// Settles what a killed run left, and returns an empty directory for the draft.
    pub(super) fn begin(&self) -> io::Result<PathBuf> {
        self.settle()?;
        fs::create_dir_all(self.draft())?;
        Ok(self.draft())
    }

    /// Both lists end with the summary. After an error the earlier plan is back in place.
    pub(super) fn replace(&self, earlier: &[PathBuf], new: &[PathBuf]) -> io::Result<()> {
        let (aside, arriving) = (self.work.join(EARLIER), self.work.join(ARRIVING));
        let mut moves = Vec::new();
        let mut hand_over = || {
            for file in earlier.iter().rev().chain(new.iter().rev()) {
                if self.folder.join(file).symlink_metadata().is_ok() {
                    moves.push(rename(self.folder.join(file), aside.join(file))?);
                }
            }
            moves.push(rename(self.draft(), arriving.clone())?);
            for file in new {
                moves.push(rename(arriving.join(file), self.folder.join(file))?);
            }
            Ok(())
        };
        let handed_over = hand_over();
        if handed_over.is_err() {
            for (from, to) in moves.into_iter().rev() {
                fs::rename(to, from)?;
            }
        }
        // A step of a sweep that is gone leaves its folder, unless the user has put files there.
        for step in earlier.iter().chain(new).filter(|file| file.ends_with(SUMMARY)) {
            if let Some(step) = step.parent().filter(|step| *step != Path::new("")) {
                let _ = fs::remove_dir(self.folder.join(step));
            }
        }
        handed_over
    }

    /// Finishes a handover that passed the point of no return, undoes any other, and removes the
    /// hidden folder.
    pub(super) fn settle(&self) -> io::Result<()> {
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
                // First, or a kill could leave it looking like a handover to be undone.
                fs::remove_dir_all(aside)?;
            }
        } else {
            move_all(&aside, self.folder)?;
        }
        fs::remove_dir_all(&self.work)
    }
}

fn rename(from: PathBuf, to: PathBuf) -> io::Result<(PathBuf, PathBuf)> {
    create_parent(&to)?;
    fs::rename(&from, &to)?;
    Ok((from, to))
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
            rename(entry.path(), target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Settles a folder in which each file holds the name of its plan, and returns what is left.
    fn settled(files: &[(&str, &str)]) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, plan) in files {
            let path = folder.path().join(name.replace('~', WORK));
            create_parent(&path).and_then(|()| fs::write(&path, plan)).unwrap();
        }
        fs::create_dir_all(folder.path().join("p1")).unwrap();
        Handover::at(folder.path()).settle().unwrap();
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
        assert_eq!(settled(&files), ["layer:old", "p1:", "summary.json:old"]);
    }

    #[test]
    fn a_kill_while_the_new_plan_arrives_is_finished() {
        let files = [
            ("layer", "new"),
            ("~/arriving/summary.json", "new"),
            ("~/earlier/p1/layer", "old"),
            ("~/earlier/summary.json", "old"),
        ];
        assert_eq!(settled(&files), ["layer:new", "summary.json:new"]);
    }
}
