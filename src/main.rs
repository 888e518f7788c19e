//! The `hivesite` command.

fn main() -> std::process::ExitCode {
    hivesite::run_command()
}
