//! Links the bundled PROJ and HiGHS on Windows, so that the program needs only Windows' own DLLs.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |part| env::var(format!("CARGO_CFG_TARGET_{part}")).unwrap_or_default();
    if target("OS") != "windows" {
        return;
    }
    // PROJ asks these for the user's data folder, and proj-sys does not pass that on.
    println!("cargo::rustc-link-lib=shell32");
    println!("cargo::rustc-link-lib=ole32");
    if target("ENV") == "gnu" && target("ABI") != "llvm" {
        link_mingw_runtime_statically();
    }
}

/// Both ask for `-lstdc++`, and GCC adds `-lpthread`. The linker takes a DLL for each where it
/// finds one, so a folder with only the static libraries goes first on its path.
fn link_mingw_runtime_statically() {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let compiler = cc::Build::new().cpp(true).get_compiler();
    for library in ["libstdc++.a", "libpthread.a"] {
        let answer = compiler.to_command().arg(format!("-print-file-name={library}")).output();
        let copied = answer.and_then(|answer| {
            fs::copy(String::from_utf8_lossy(&answer.stdout).trim(), folder.join(library))
        });
        if let Err(error) = copied {
            let compiler = compiler.path().display();
            println!(
                "cargo::error=cannot get {library} from {compiler} ({error}); install MinGW-w64's g++"
            );
        }
    }
    println!("cargo::rustc-link-search=native={}", folder.display());
}
