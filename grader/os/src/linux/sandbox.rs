//! Running a program that is not trusted.
//!
//! Landlock hides files, seccomp takes the network away, and a supervisor counts memory and
//! threads. None of them needs privileges or user namespaces, which containers and CI often lack.

mod landlock;
mod seccomp;

use super::Family;
use crate::{Confinement, Member};
use landlock::Ruleset;
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(2);
const POLLS_PER_SURVEY: u32 = 25;

/// What this kernel cannot keep a confined program from doing, as phrases that follow "can".
pub fn sandbox_gaps() -> Vec<&'static str> {
    let mut gaps = landlock::gaps();
    if !seccomp::is_available() {
        gaps.push("use the network (the kernel has no seccomp filters)");
    }
    gaps
}

/// From now on, where the kernel allows, this thread and what it starts can change only `folder`,
/// and cannot reach into or signal the processes that exist already.
pub fn write_only_in(folder: &Path) -> io::Result<()> {
    Ruleset::new(&["/".into()], folder)?.map_or(Ok(()), |ruleset| ruleset.enforce())
}

/// Runs `command` confined, kills whatever it leaves running, and ends this process as it ended.
/// Returns only if it could not start.
///
/// If the program itself is stopped by a limit, this process ends by `SIGXCPU`.
pub fn supervise(mut command: Command, confinement: &Confinement) -> io::Error {
    let mut family = Family::found();
    let ending = start(&mut command, confinement)
        .and_then(|mut child| watch(&mut child, &mut family, confinement));
    clear_away(&mut family);
    match ending {
        Ok(status) => end_as(status),
        Err(error) => error,
    }
}

fn start(command: &mut Command, confinement: &Confinement) -> io::Result<Child> {
    // Orphans come to this process, so none can leave the family.
    prctl(libc::PR_SET_CHILD_SUBREAPER, 1)?;
    let ruleset = Ruleset::new(&confinement.readable, &confinement.writable)?;
    let filter = seccomp::Filter::new()?;
    let file_size = confinement.file_size as libc::rlim_t;
    let confine = move || {
        prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong)?;
        prctl(libc::PR_SET_NO_NEW_PRIVS, 1)?;
        let limit = libc::rlimit { rlim_cur: file_size, rlim_max: file_size };
        // SAFETY: the pointer is to a live local.
        checked(unsafe { libc::setrlimit(libc::RLIMIT_FSIZE, &limit) }.into())?;
        drop_capabilities()?;
        ruleset.as_ref().map_or(Ok(()), Ruleset::enforce)?;
        filter.as_ref().map_or(Ok(()), seccomp::Filter::enforce)
    };
    // SAFETY: `confine` makes plain system calls, and neither allocates nor takes a lock.
    unsafe { command.pre_exec(confine) }.spawn()
}

/// Leaves root only its right to pass over file modes, which Landlock overrules.
fn drop_capabilities() -> io::Result<()> {
    const VERSION_3: u32 = 0x2008_0522;
    const DAC_OVERRIDE: u32 = 1 << 1;
    let mut header = [VERSION_3, 0];
    // The effective, permitted and inheritable sets: their low halves, then their high halves.
    let mut sets = [0_u32; 6];
    // SAFETY: the arrays have the layout of the kernel's structures of that version.
    checked(unsafe { libc::syscall(libc::SYS_capget, header.as_mut_ptr(), sets.as_mut_ptr()) })?;
    let kept = [sets[0] & DAC_OVERRIDE, sets[1] & DAC_OVERRIDE, 0, 0, 0, 0];
    // SAFETY: as above.
    checked(unsafe { libc::syscall(libc::SYS_capset, header.as_mut_ptr(), kept.as_ptr()) })?;
    Ok(())
}

fn watch(child: &mut Child, family: &mut Family, limits: &Confinement) -> io::Result<ExitStatus> {
    loop {
        for _ in 0..POLLS_PER_SURVEY {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            std::thread::sleep(POLL);
        }
        let members = family.survey();
        let is_over =
            |limit, part: fn(&Member) -> u64| members.iter().map(part).sum::<u64>() > limit;
        let culprits: Vec<&Member> = if is_over(limits.memory, |member| member.memory) {
            members.iter().max_by_key(|member| member.memory).into_iter().collect()
        } else if is_over(limits.threads, |member| member.threads) {
            let is_spared = |m: &Member| m.id == child.id() && m.threads <= limits.threads;
            members.iter().filter(|member| !is_spared(member)).collect()
        } else {
            Vec::new()
        };
        culprits.iter().copied().for_each(kill);
        if culprits.iter().any(|member| member.id == child.id()) {
            return Ok(ExitStatus::from_raw(libc::SIGXCPU));
        }
    }
}

fn clear_away(family: &mut Family) {
    loop {
        // SAFETY: `waitpid` accepts a null status.
        match unsafe { libc::waitpid(-1, std::ptr::null_mut(), libc::WNOHANG) } {
            -1 => return,
            0 => {
                family.survey().iter().for_each(kill);
                std::thread::sleep(POLL);
            }
            _ => {}
        }
    }
}

fn kill(member: &Member) {
    // SAFETY: this call takes no pointer.
    unsafe { libc::kill(member.id as libc::pid_t, libc::SIGKILL) };
}

fn end_as(status: ExitStatus) -> ! {
    if let Some(signal) = status.signal() {
        let signal = if signal == libc::SIGXFSZ { libc::SIGXCPU } else { signal };
        // SAFETY: the default action runs none of our code, and the pointer is to a live value.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    std::process::exit(status.code().unwrap_or(128))
}

/// For the options of `prctl` that take one number.
fn prctl(option: libc::c_int, value: libc::c_ulong) -> io::Result<()> {
    const UNUSED: libc::c_ulong = 0;
    // SAFETY: no caller names an option that takes a pointer.
    checked(unsafe { libc::prctl(option, value, UNUSED, UNUSED, UNUSED) }.into()).map(drop)
}

fn checked(result: libc::c_long) -> io::Result<libc::c_long> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
