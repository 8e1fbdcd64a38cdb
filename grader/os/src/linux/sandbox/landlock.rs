//! Landlock: which files a process may open, and which processes it may signal.
//!
//! Every check's process uses this, so every learner builds it. The `landlock` crate would add a
//! second `syn` and two derive macros to that build.

use super::{checked, prctl};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

const EXECUTE: u64 = 1 << 0;
const WRITE_FILE: u64 = 1 << 1;
const READ_FILE: u64 = 1 << 2;
const READ_FOLDER: u64 = 1 << 3;
const TRUNCATE: u64 = 1 << 14;
/// The rights that apply to a file, as opposed to a folder.
const OF_FILES: u64 = EXECUTE | WRITE_FILE | READ_FILE | TRUNCATE;
const SCOPE_SIGNALS: u64 = 1 << 1;

/// Version 1 forbids every move between folders, and rustc cannot do without.
const USABLE_SINCE: libc::c_long = 2;
const TRUNCATE_SINCE: libc::c_long = 3;
const SCOPES_SINCE: libc::c_long = 6;

#[repr(C)]
struct Handled {
    files: u64,
    network: u64,
    scopes: u64,
}

#[repr(C, packed)]
struct Beneath {
    rights: u64,
    parent: RawFd,
}

/// The version of the kernel's interface, or less than 1 if it has none.
fn version() -> libc::c_long {
    const ASK_VERSION: u32 = 1;
    let nothing = std::ptr::null::<Handled>();
    // SAFETY: with this flag the kernel takes a null pointer.
    unsafe { libc::syscall(libc::SYS_landlock_create_ruleset, nothing, 0_usize, ASK_VERSION) }
}

pub fn gaps() -> Vec<&'static str> {
    let version = version();
    let files = if version < USABLE_SINCE {
        Some("read and write this user's files (that needs Landlock, and Linux 5.19)")
    } else {
        (version < TRUNCATE_SINCE)
            .then_some("empty this user's files (that needs Landlock, and Linux 6.2)")
    };
    let signals = (version < SCOPES_SINCE)
        .then_some("signal this user's processes (that needs Landlock, and Linux 6.12)");
    files.into_iter().chain(signals).collect()
}

pub struct Ruleset(OwnedFd);

impl Ruleset {
    /// Rules that allow these paths and no others, if the kernel can enforce any.
    pub fn new(readable: &[PathBuf], writable: &Path) -> io::Result<Option<Self>> {
        let version = version();
        if version < USABLE_SINCE {
            return Ok(None);
        }
        let all = (TRUNCATE - 1) | if version >= TRUNCATE_SINCE { TRUNCATE } else { 0 };
        let scopes = if version >= SCOPES_SINCE { SCOPE_SIGNALS } else { 0 };
        let handled = Handled { files: all, network: 0, scopes };
        // SAFETY: the pointer and the size are those of a live local. An older kernel accepts the
        // fields that it does not know, since they are zero.
        let descriptor = checked(unsafe {
            libc::syscall(libc::SYS_landlock_create_ruleset, &handled, size_of::<Handled>(), 0)
        })?;
        // SAFETY: the descriptor is new, and nothing else owns it.
        let ruleset = Ruleset(unsafe { OwnedFd::from_raw_fd(descriptor as RawFd) });
        for path in readable.iter().filter(|path| path.exists()) {
            ruleset.allow(path, EXECUTE | READ_FILE | READ_FOLDER)?;
        }
        ruleset.allow(writable, all)?;
        ruleset.allow("/dev/null".as_ref(), all)?;
        Ok(Some(ruleset))
    }

    fn allow(&self, path: &Path, rights: u64) -> io::Result<()> {
        const PATH_BENEATH: u32 = 1;
        let parent = File::options().read(true).custom_flags(libc::O_PATH).open(path)?;
        let rights = if path.is_dir() { rights } else { rights & OF_FILES };
        let (ruleset, rule) = (self.0.as_raw_fd(), Beneath { rights, parent: parent.as_raw_fd() });
        // SAFETY: `rule` is live, and has the layout that this kind of rule asks for.
        checked(unsafe {
            libc::syscall(libc::SYS_landlock_add_rule, ruleset, PATH_BENEATH, &rule, 0)
        })?;
        Ok(())
    }

    /// Binds this thread, and what it starts, for good.
    pub fn enforce(&self) -> io::Result<()> {
        prctl(libc::PR_SET_NO_NEW_PRIVS, 1)?;
        // SAFETY: this call takes no pointer.
        checked(unsafe { libc::syscall(libc::SYS_landlock_restrict_self, self.0.as_raw_fd(), 0) })?;
        Ok(())
    }
}
