//! Reading zip and tar archives that nobody vouches for.
//!
//! The files that are kept go into a scratch folder under numbers, so no name in an archive
//! reaches the file system.

use super::gradescope;
use super::listing::{self, Body, Entry, MAX_ARCHIVE_MIB};
use anyhow::{Context, Result};
use flate2::read::MultiGzDecoder;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

/// These three hold for all the archives of one submission together.
pub const MAX_UNPACKED_MIB: u64 = 256;
const MAX_ENTRIES: u64 = 20_000;
const MAX_ARCHIVES: usize = 16;
const MAX_PATH_BYTES: usize = 1024;

/// Why an archive was not unpacked.
pub enum Stop {
    /// Its own fault, as a predicate.
    Refused(String),
    Failed(anyhow::Error),
}

fn damaged(error: impl std::fmt::Display) -> Stop {
    let error = grader::ui::shorten(&error.to_string(), 100);
    Stop::Refused(format!("cannot be unpacked ({error}). Hand in a plain .zip or .tar.gz"))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File,
    Folder,
    /// Or a device.
    Link,
}

pub struct Unpacker<'a> {
    scratch: &'a Path,
    kept: usize,
    bytes_left: u64,
    entries_left: u64,
    is_download: bool,
}

impl<'a> Unpacker<'a> {
    pub fn for_submission(scratch: &'a Path) -> Self {
        let (bytes_left, entries_left) = (MAX_UNPACKED_MIB << 20, MAX_ENTRIES);
        Unpacker { scratch, kept: 0, bytes_left, entries_left, is_download: false }
    }

    /// A download has no limit as a whole, or one student could have it refused for all.
    pub fn for_download(scratch: &'a Path) -> Self {
        let unlimited = u64::MAX;
        Unpacker {
            scratch,
            kept: 0,
            bytes_left: unlimited,
            entries_left: unlimited,
            is_download: true,
        }
    }

    /// `entries` with each archive's files in its place, and a sentence for each that is refused.
    pub fn open_all(&mut self, entries: Vec<Entry>) -> Result<(Vec<Entry>, Vec<String>)> {
        if let Some(why) = hostility(&entries) {
            return Ok((Vec::new(), vec![format!("the submission {why}.")]));
        }
        let (mut pending, mut opened) = (std::collections::VecDeque::from(entries), 0);
        let (mut files, mut refusals) = (Vec::new(), Vec::new());
        while let Some(entry) = pending.pop_front() {
            let (Body::File(file), true) = (&entry.body, listing::is_archive(&entry.path)) else {
                files.push(entry);
                continue;
            };
            opened += 1;
            if opened > MAX_ARCHIVES {
                if opened == MAX_ARCHIVES + 1 {
                    let path = &entry.path;
                    refusals.push(format!("{path} is past the limit of {MAX_ARCHIVES} archives."));
                }
                continue;
            }
            let inside =
                |inner: Entry| Entry { path: format!("{}/{}", entry.path, inner.path), ..inner };
            match self.unpack(file).map(|inner| (hostility(&inner), inner)) {
                Ok((None, inner)) => pending.extend(inner.into_iter().map(inside)),
                Ok((Some(why), _)) | Err(Stop::Refused(why)) => {
                    refusals.push(format!("{} {why}.", entry.path));
                }
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
        Ok((files, refusals))
    }

    /// The entries of the archive at `path`, whose kind is told by its first bytes.
    pub fn unpack(&mut self, path: &Path) -> Result<Vec<Entry>, Stop> {
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (size, file) = opened
            .with_context(|| format!("cannot read {}", path.display()))
            .map_err(Stop::Failed)?;
        if size > MAX_ARCHIVE_MIB << 20 && !self.is_download {
            return Err(too_much(&format!("is larger than {MAX_ARCHIVE_MIB} MiB")));
        }
        let mut file = BufReader::new(file);
        match file.fill_buf().map_err(damaged)? {
            [b'P', b'K', ..] => self.zip(file),
            [0x1f, 0x8b, ..] => self.tar(MultiGzDecoder::new(file)),
            start if start.get(257..262) == Some(b"ustar") => self.tar(file),
            _ => Err(damaged("it is neither zip nor tar")),
        }
    }

    fn zip(&mut self, file: BufReader<File>) -> Result<Vec<Entry>, Stop> {
        let mut archive = zip::ZipArchive::new(file).map_err(damaged)?;
        let mut entries = Vec::new();
        for index in 0..archive.len() {
            let member = archive.by_index_raw(index).map_err(damaged)?;
            // Many tools write UTF-8 without saying so.
            let name = match std::str::from_utf8(member.name_raw()) {
                Ok(name) => name.to_owned(),
                Err(_) => member.name().map_err(damaged)?.into_owned(),
            };
            let kind = match (member.is_symlink(), member.is_dir()) {
                (true, _) => Kind::Link,
                (_, true) => Kind::Folder,
                _ => Kind::File,
            };
            let size = member.size();
            drop(member);
            let read =
                |most, bytes: &mut Vec<u8>| archive.by_index(index)?.take(most).read_to_end(bytes);
            entries.extend(self.admit(&name, kind, size, read)?);
        }
        Ok(entries)
    }

    fn tar(&mut self, stream: impl Read) -> Result<Vec<Entry>, Stop> {
        // Long names are read into memory before any size is seen here.
        let mut archive = tar::Archive::new(stream.take(self.bytes_left));
        let mut entries = Vec::new();
        for member in archive.entries().map_err(damaged)? {
            let mut member = member.map_err(damaged)?;
            let kind = match member.header().entry_type() {
                tar::EntryType::Regular | tar::EntryType::Continuous => Kind::File,
                tar::EntryType::GNUSparse => Kind::File,
                tar::EntryType::Directory | tar::EntryType::XGlobalHeader => Kind::Folder,
                _ => Kind::Link,
            };
            let name = member.path_bytes();
            let name = String::from_utf8_lossy(&name[..name.len().min(MAX_PATH_BYTES + 1)]);
            let (name, size) = (name.into_owned(), member.size());
            let read = |most, bytes: &mut Vec<u8>| (&mut member).take(most).read_to_end(bytes);
            entries.extend(self.admit(&name, kind, size, read)?);
        }
        Ok(entries)
    }

    /// Counts one member against the limits, and keeps its bytes if they could matter.
    fn admit(
        &mut self,
        name: &str,
        kind: Kind,
        size: u64,
        read: impl FnOnce(u64, &mut Vec<u8>) -> std::io::Result<usize>,
    ) -> Result<Option<Entry>, Stop> {
        grader::process::stop_if_asked().map_err(Stop::Failed)?;
        self.entries_left = (self.entries_left.checked_sub(1))
            .ok_or_else(|| too_much(&format!("has more than {MAX_ENTRIES} files")))?;
        self.spend(size)?;

        let name = name.replace('\\', "/");
        let parts = Vec::from_iter(name.split('/').filter(|part| !matches!(*part, "" | ".")));
        let path = parts.join("/");
        let is_absolute = name.starts_with('/') || name.get(1..3) == Some(":/");
        let shown = grader::ui::shorten(&name, 80);
        let is_metadata = self.is_download && parts.last() == Some(&gradescope::METADATA);
        let wanted = listing::bytes_wanted(&path).or(is_metadata.then_some(gradescope::MAX_BYTES));
        let body = if is_absolute || parts.contains(&"..") {
            Body::Hostile(format!("has a path that leads out of it, {shown}. Pack it again"))
        } else if name.len() > MAX_PATH_BYTES {
            Body::Hostile(format!("has a path of more than {MAX_PATH_BYTES} bytes. Shorten it"))
        } else if kind == Kind::Folder || listing::is_litter(&path) {
            return Ok(None);
        } else if kind == Kind::Link {
            Body::Hostile(format!("has a link or a device, {shown}. Hand in the file itself"))
        } else if let Some(most) = wanted {
            let mut bytes = Vec::new();
            // One byte more shows that the size was a lie.
            match read(most.min(size.saturating_add(1)), &mut bytes) {
                Ok(count) if count as u64 <= size => self.keep(&bytes)?,
                Ok(_) => Body::Hostile(format!("misstates the size of {shown}. Pack it again")),
                Err(error) => Body::Hostile(format!(
                    "has a file that cannot be unpacked, {shown} ({error}). Pack it again, with \
                     no password"
                )),
            }
        } else {
            Body::Other
        };
        Ok(Some(Entry { path, body }))
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Stop> {
        if !self.is_download {
            self.bytes_left = (self.bytes_left.checked_sub(bytes))
                .ok_or_else(|| too_much(&format!("unpacks to more than {MAX_UNPACKED_MIB} MiB")))?;
        }
        Ok(())
    }

    fn keep(&mut self, bytes: &[u8]) -> Result<Body, Stop> {
        self.kept += 1;
        let file = self.scratch.join(format!("unpacked-{}", self.kept));
        grader::files::write(&file, bytes).map_err(Stop::Failed)?;
        Ok(Body::File(file))
    }
}

fn too_much(what: &str) -> Stop {
    Stop::Refused(format!("{what}. Leave out target/, and all else but the answers"))
}

fn hostility(entries: &[Entry]) -> Option<String> {
    entries.iter().find_map(|entry| match &entry.body {
        Body::Hostile(why) => Some(why.clone()),
        _ => None,
    })
}

#[cfg(test)]
mod tests;
