//! A seccomp filter that refuses the system calls that lead out of the sandbox.

use seccompiler::SeccompCmpOp::{MaskedEq, Ne};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCondition, SeccompFilter,
    SeccompRule, TargetArch,
};
use std::collections::BTreeMap;
use std::io;

/// x32 has the architecture number of x86-64, and marks its calls with this bit.
const X32: i64 = 0x4000_0000;
/// Its own numbers for `ptrace`, `process_vm_readv` and `process_vm_writev`.
const REFUSED_IN_X32: [i64; 3] = [521, 539, 540];
/// The part of a socket's type that is no flag.
const TYPE_BITS: u64 = 0xf;

const REFUSED: &[libc::c_long] = &[
    libc::SYS_socket,
    libc::SYS_connect,
    libc::SYS_bind,
    // A ring can open sockets without the calls above.
    libc::SYS_io_uring_setup,
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_add_key,
    libc::SYS_keyctl,
    libc::SYS_request_key,
    libc::SYS_unshare,
    // What these make would outlive the program.
    libc::SYS_msgget,
    libc::SYS_semget,
    libc::SYS_shmget,
];

fn architecture() -> Option<TargetArch> {
    std::env::consts::ARCH.try_into().ok()
}

/// A kernel with filters tries to read the program that it is given, and says that it cannot.
pub fn is_available() -> bool {
    let (mode, nothing) = (libc::SECCOMP_SET_MODE_FILTER, std::ptr::null::<libc::sock_fprog>());
    // SAFETY: the kernel checks the pointer before it reads through it.
    let result = super::checked(unsafe { libc::syscall(libc::SYS_seccomp, mode, 0, nothing) });
    architecture().is_some() && result.is_err_and(|e| e.raw_os_error() == Some(libc::EFAULT))
}

pub struct Filter(BpfProgram);

impl Filter {
    /// The filter, if the kernel can enforce one.
    pub fn new() -> io::Result<Option<Self>> {
        let usable = architecture().filter(|_| is_available());
        usable.map(|arch| program(arch).map(Filter).map_err(io::Error::other)).transpose()
    }

    /// Binds this thread, and what it starts, for good.
    pub fn enforce(&self) -> io::Result<()> {
        seccompiler::apply_filter(&self.0).map_err(|_| io::Error::last_os_error())
    }
}

fn program(architecture: TargetArch) -> Result<BpfProgram, BackendError> {
    let mut refused = BTreeMap::from_iter(REFUSED.iter().map(|&call| (number(call), Vec::new())));
    refused.insert(number(libc::SYS_socketpair), pairs_that_reach_out()?);
    let in_x32 = Vec::from_iter(refused.keys().copied().chain(REFUSED_IN_X32));
    refused.extend(in_x32.into_iter().map(|call| (call | X32, Vec::new())));
    let refusal = SeccompAction::Errno(libc::EPERM as u32);
    SeccompFilter::new(refused, SeccompAction::Allow, refusal, architecture)?.try_into()
}

/// One of a pair of datagram sockets can send to any address. A pair that is connected for good
/// cannot, and the harness and `std::process` need those.
fn pairs_that_reach_out() -> Result<Vec<SeccompRule>, BackendError> {
    let rule = |argument, test, value| {
        SeccompRule::new(vec![SeccompCondition::new(
            argument,
            SeccompCmpArgLen::Dword,
            test,
            value,
        )?])
    };
    let connected = [libc::SOCK_STREAM, libc::SOCK_SEQPACKET].map(|kind| kind as u64);
    let others = (0..=TYPE_BITS).filter(|kind| !connected.contains(kind));
    let by_type = others.map(|kind| rule(1, MaskedEq(TYPE_BITS), kind));
    by_type.chain([rule(0, Ne, libc::AF_UNIX as u64)]).collect()
}

fn number(call: impl Into<i64>) -> i64 {
    call.into()
}
