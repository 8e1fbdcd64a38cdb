//! The libraries that cargo has built beside this test program.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The folder that holds them.
pub fn folder() -> io::Result<PathBuf> {
    let program = std::env::current_exe()?;
    Ok(program.parent().unwrap_or(&program).to_owned())
}

/// The build of the crate `name` that this program was linked with: the last one made before it.
pub fn linked(name: &str) -> io::Result<PathBuf> {
    let made = |path: &Path| path.metadata()?.modified();
    let (folder, linked) = (folder()?, made(&std::env::current_exe()?)?);
    let start = format!("lib{}-", name.replace('-', "_"));
    let builds = folder.read_dir()?.flatten().filter(|file| {
        let file = file.file_name().to_string_lossy().into_owned();
        file.starts_with(&start) && file.ends_with(".rlib")
    });
    let dated = builds.filter_map(|file| Some((made(&file.path()).ok()?, file.path())));
    let last = dated.filter(|(time, _)| *time <= linked).max();
    let missing = || io::Error::other(format!("{} has no build of {name}", folder.display()));
    Ok(last.ok_or_else(missing)?.1)
}

/// The compiler that is taken to have built them.
pub fn rustc() -> Command {
    Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
}
