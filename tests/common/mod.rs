//! Runs the built command as a user would, in a folder of its own, and reads what it wrote.

#![allow(dead_code, reason = "each test binary uses its own part of this module")]

use std::ffi::OsString;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

/// The Windows program that `make test-windows` has these tests start in place of their own.
fn program_for_wine() -> Option<OsString> {
    std::env::var_os("HIVESITE_UNDER_WINE")
}

/// Whether these tests and the command are programs for different systems.
pub fn is_under_wine() -> bool {
    program_for_wine().is_some()
}

/// Whether the command under test is the Windows program, on Windows or under Wine.
pub fn is_windows() -> bool {
    cfg!(windows) || is_under_wine()
}

/// A temporary working folder. File names in commands are relative to it.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Copies a file of `samples/` here, under the same name.
    pub fn sample(&self, name: &str) -> &Self {
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
        self.write(name, fs::read(samples.join(name)).unwrap())
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn features(&self, layer: &str) -> Vec<Value> {
        self.json(layer)["features"].as_array().unwrap().clone()
    }

    /// One property of every feature of a layer, as a JSON array.
    pub fn column(&self, layer: &str, property: &str) -> Value {
        let value = |feature: &Value| match feature["properties"].get(property) {
            Some(value) => value.clone(),
            None => panic!("{layer} has no {property} in {feature}"),
        };
        self.features(layer).iter().map(value).collect()
    }

    /// `hivesite` with `arguments` split at white space; add any that hold a space with `arg`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hivesite"));
        if let Some(program) = program_for_wine() {
            command = Command::new("wine");
            command.arg(program);
        }
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_with_stdin(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        // A refusal may close the pipe before all is written.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        child.wait_with_output().unwrap().into()
    }

    /// Runs the command after a line of shell, such as `ulimit -v 500000`. Never under Wine.
    pub fn run_after(&self, shell: &str, arguments: &str) -> Run {
        let script = format!("{shell}; exec \"$0\" {arguments}");
        self.tool("sh", &["-c", &script, env!("CARGO_BIN_EXE_hivesite")])
    }

    /// Runs another program here, such as `ogr2ogr`.
    pub fn tool(&self, program: &str, arguments: &[&str]) -> Run {
        Run::of(Command::new(program).current_dir(self.0.path()).args(arguments))
    }

    /// Asserts that GDAL reads every feature of a layer without a complaint.
    #[track_caller]
    pub fn assert_opens_in_gdal(&self, layer: &str) {
        let run = self.tool("ogrinfo", &["-ro", "-al", layer]).succeeds();
        assert_eq!(run.stderr, "", "ogrinfo complains about {layer}");
    }
}

/// How a process ended.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output();
        output.unwrap_or_else(|error| panic!("{:?}: {error}", command.get_program())).into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "standard error:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    /// Asserts exit status 2, nothing on standard output, and a message with all of `phrases`.
    #[track_caller]
    #[allow(clippy::wrong_self_convention, reason = "assertions chain, and read as a sentence")]
    pub fn is_refused(self, phrases: &[&str]) -> Self {
        assert_eq!(self.stdout, "");
        self.exits(2).says(phrases)
    }

    /// Asserts that standard error holds all of `phrases`. On Windows, `/` stands for `\` too.
    #[track_caller]
    pub fn says(self, phrases: &[&str]) -> Self {
        let plain = |text: &str| if is_windows() { text.replace('\\', "/") } else { text.into() };
        for phrase in phrases {
            assert!(
                plain(&self.stderr).contains(&plain(phrase)),
                "no {phrase:?} in:\n{}",
                self.stderr
            );
        }
        self
    }

    /// Standard output as JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

pub fn point(position: [f64; 2], properties: Value) -> Value {
    let geometry = json!({"type": "Point", "coordinates": position});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

/// The text of a GeoJSON file.
pub fn collection(features: impl IntoIterator<Item = Value>) -> String {
    json!({"type": "FeatureCollection", "features": Vec::from_iter(features)}).to_string()
}
