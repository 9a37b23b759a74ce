//! Finds the installed library with pkg-config, and runs bindgen on its headers.

use std::env;
use std::path::PathBuf;
use std::process::{exit, Command};

/// Runs the tool that an environment variable names, or else `default`, and gives its output.
fn run(variable: &str, default: &str, arguments: &[&str]) -> String {
    println!("cargo:rerun-if-env-changed={variable}");
    let tool = env::var(variable).unwrap_or_else(|_| default.to_owned());
    let complaint = match Command::new(&tool).args(arguments).output() {
        Ok(output) if output.status.success() => {
            return String::from_utf8_lossy(&output.stdout).trim().to_owned();
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
        Err(error) => format!("{error}. Install it, or set {variable} to its path."),
    };
    eprintln!("{tool} failed: {complaint}");
    exit(1);
}

/// Asks pkg-config, and splits its answer into words. A backslash quotes a space in a path.
fn pkg_config(option: &str) -> Vec<String> {
    let answer = run("PKG_CONFIG", "pkg-config", &[option, "ultimadata"]);
    let mut words = vec![String::new()];
    let mut letters = answer.chars();
    while let Some(letter) = letters.next() {
        match (letter, words.last_mut()) {
            ('\\', Some(word)) => word.extend(letters.next()),
            (' ', _) | (_, None) => words.push(String::new()),
            (_, Some(word)) => word.push(letter),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn main() {
    for variable in ["PATH", "LIBDIR", "SYSROOT_DIR"] {
        println!("cargo:rerun-if-env-changed=PKG_CONFIG_{variable}");
    }
    for flag in pkg_config("--libs") {
        if let Some(folder) = flag.strip_prefix("-L") {
            println!("cargo:rustc-link-search=native={folder}");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo:rustc-link-lib={library}");
        }
    }

    let headers = pkg_config("--variable=includedir").join(" ") + "/ultimadata";
    println!("cargo:rerun-if-changed={headers}");
    let header = format!("{headers}/ultimadata.h");
    let output = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets this")).join("sys.rs");
    let output = format!("--output={}", output.display());
    let flags = pkg_config("--cflags");

    let mut arguments = vec![
        header.as_str(),
        output.as_str(),
        "--allowlist-function=ud_.*",
        "--allowlist-type=ud_.*",
        "--allowlist-var=UD_.*",
        "--blocklist-type=size_t", // Versions of bindgen disagree about it; see sys.rs.
        "--with-derive-default",
        "--no-layout-tests",
        "--no-doc-comments",
        "--",
    ];
    arguments.extend(flags.iter().map(String::as_str));
    run("BINDGEN", "bindgen", &arguments);
}
