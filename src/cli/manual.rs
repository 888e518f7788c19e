//! Shell completions and man pages, for the release archive.

use std::path::Path;
use std::{fs, io};

use clap::ValueEnum;
use clap_complete::Shell;

use super::parser::parser;
use crate::error::{Error, Result};

pub(super) fn write(folder: &Path) -> Result<()> {
    let write = || -> io::Result<()> {
        let (completions, man) = (folder.join("completions"), folder.join("man"));
        fs::create_dir_all(&completions)?;
        fs::create_dir_all(&man)?;
        for &shell in Shell::value_variants() {
            clap_complete::generate_to(shell, &mut parser(), "hivesite", &completions)?;
        }
        clap_mangen::generate_to(parser(), man)
    };
    write().map_err(|error| Error::Failed(format!("cannot write {}: {error}", folder.display())))
}
