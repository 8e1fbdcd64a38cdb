//! Catches what this process prints, a piece at a time.

use std::io::{self, BufReader, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};

/// Ends a piece. It is no part of any UTF-8 text.
const CUT: u8 = 0xff;
/// The bytes that are kept of one piece.
const LONGEST_PIECE: usize = 2048;

/// While this lives, standard output and standard error lead to it.
pub struct Tap {
    _diversion: native::Diversion,
    cuts: PipeWriter,
    pieces: Receiver<Vec<u8>>,
}

impl Tap {
    /// Starts to listen. Only Unix can.
    pub fn open() -> io::Result<Self> {
        let (reader, cuts) = io::pipe()?;
        let (sender, pieces) = mpsc::channel();
        // A thread reads, since a full pipe would block whoever prints.
        std::thread::Builder::new().spawn(move || split(reader, &sender))?;
        io::stdout().flush()?;
        Ok(Tap { _diversion: native::Diversion::to(&cuts)?, cuts, pieces })
    }

    /// The start of what has been printed since the last call.
    pub fn take(&self) -> String {
        let cut = io::stdout().flush().and_then(|()| (&self.cuts).write_all(&[CUT]));
        let piece = cut.ok().and_then(|()| self.pieces.recv().ok());
        String::from_utf8_lossy(&piece.unwrap_or_default()).into_owned()
    }
}

fn split(reader: PipeReader, pieces: &Sender<Vec<u8>>) {
    let mut piece = Vec::new();
    for byte in BufReader::new(reader).bytes().map_while(Result::ok) {
        if byte == CUT {
            let _ = pieces.send(std::mem::take(&mut piece));
        } else if piece.len() < LONGEST_PIECE {
            piece.push(byte);
        }
    }
}

#[cfg(unix)]
mod native {
    use std::ffi::c_int;
    use std::io::{self, PipeWriter, Write};
    use std::os::fd::{AsFd, AsRawFd, OwnedFd};

    unsafe extern "C" {
        fn dup2(from: c_int, to: c_int) -> c_int;
    }

    /// Where standard output and standard error led before.
    pub struct Diversion([OwnedFd; 2]);

    fn lead(targets: [&dyn AsRawFd; 2]) {
        for (stream, target) in (1..).zip(targets) {
            // SAFETY: the target is open. The stream stays open too, and only leads elsewhere.
            unsafe { dup2(target.as_raw_fd(), stream) };
        }
    }

    impl Diversion {
        pub fn to(pipe: &PipeWriter) -> io::Result<Self> {
            let output = io::stdout().as_fd().try_clone_to_owned()?;
            let errors = io::stderr().as_fd().try_clone_to_owned()?;
            lead([pipe, pipe]);
            Ok(Diversion([output, errors]))
        }
    }

    impl Drop for Diversion {
        fn drop(&mut self) {
            let _ = io::stdout().flush();
            lead([&self.0[0], &self.0[1]]);
        }
    }
}

#[cfg(not(unix))]
mod native {
    use std::io::{self, PipeWriter};

    pub struct Diversion;

    impl Diversion {
        pub fn to(_: &PipeWriter) -> io::Result<Self> {
            Err(io::ErrorKind::Unsupported.into())
        }
    }
}
