use super::*;
use std::io::{Cursor, Write};
use tar::EntryType;
use zip::write::SimpleFileOptions;

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        match contents.strip_prefix(b"-> ") {
            Some(_) => archive.add_symlink(*name, "lib.rs", SimpleFileOptions::default()).unwrap(),
            None => {
                archive.start_file(*name, SimpleFileOptions::default()).unwrap();
                archive.write_all(contents).unwrap();
            }
        }
    }
    archive.finish().unwrap().into_inner()
}

/// One member with three bytes, whose header says what it is given.
fn tar_gz(name: &str, kind: EntryType, size: u64) -> Vec<u8> {
    let mut header = tar::Header::new_gnu();
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_entry_type(kind);
    header.set_size(size);
    header.set_cksum();
    let gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut archive = tar::Builder::new(gzip);
    archive.append(&header, &b"abc"[..]).unwrap();
    archive.into_inner().unwrap().finish().unwrap()
}

/// The paths in the archive, then the refusals.
fn open(bytes: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("upload");
    std::fs::write(&file, bytes).unwrap();
    let entry = Entry { path: "a.zip".into(), body: Body::File(file) };
    let scratch = folder.path().join("scratch");
    let (entries, refusals) = Unpacker::for_submission(&scratch).open_all(vec![entry]).unwrap();
    assert!(folder.path().read_dir().unwrap().count() <= 2);
    entries.into_iter().map(|entry| entry.path).chain(refusals).collect::<Vec<_>>().join("\n")
}

#[test]
fn archives_open_inside_each_other_and_without_their_litter() {
    let inner = tar_gz("./é/lib.rs", EntryType::Regular, 3);
    let files = [("a\\b.rs", &b""[..]), ("__MACOSX/._b.rs", b""), ("in.tgz", &inner)];
    assert_eq!(open(&zip(&files)), "a.zip/a/b.rs\na.zip/in.tgz/é/lib.rs");
}

#[test]
fn a_hostile_archive_yields_nothing_but_the_reason() {
    let beside_an_answer = |name, contents| zip(&[("lib.rs", b""), (name, contents)]);
    let mut understated = zip(&[("lib.rs", &[b' '; 0x1234])]);
    let directory = understated.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    understated[directory + 25] = 0;
    let nested = (0..20).fold(Vec::new(), |inner, _| zip(&[("a.zip", &inner)]));
    for (archive, reason) in [
        (beside_an_answer("../x.rs", b""), "leads out of it"),
        (beside_an_answer("a\\..\\..\\x.pdf", b""), "leads out of it"),
        (beside_an_answer("C:\\x.rs", b""), "leads out of it"),
        (beside_an_answer("x.rs", b"-> "), "has a link"),
        (beside_an_answer(&"a/".repeat(600), b""), "1024 bytes"),
        (tar_gz("/tmp/x.rs", EntryType::Regular, 3), "leads out of it"),
        (tar_gz("x.rs", EntryType::Symlink, 3), "has a link"),
        (tar_gz("x.rs", EntryType::Link, 3), "has a link"),
        (tar_gz("x.rs", EntryType::Fifo, 3), "has a link or a device"),
        (tar_gz("x.bin", EntryType::Regular, 1 << 40), "more than 256 MiB"),
        (understated, "Pack it again"),
        (nested, "limit of 16 archives"),
        (zip(&[("lib.rs", b"")])[..40].to_vec(), "cannot be unpacked"),
        (b"Rar!".to_vec(), "neither zip nor tar"),
    ] {
        let found = open(&archive);
        assert!(found.contains(reason) && found.lines().count() == 1, "{reason}: {found}");
    }
}

#[test]
fn too_many_files_are_refused() {
    let mut header = tar::Header::new_gnu();
    header.set_path("a").unwrap();
    header.set_size(0);
    header.set_cksum();
    let archive = header.as_bytes().repeat(MAX_ENTRIES as usize + 1);
    assert!(open(&archive).contains("more than 20000 files"));
}
