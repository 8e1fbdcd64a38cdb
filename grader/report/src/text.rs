//! The one place where files that people save are turned into text.

use std::path::Path;

/// Reads a text file as [`decode`] does. The error names the file and the remedy.
pub fn read(path: &Path) -> Result<String, String> {
    let bytes =
        std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    decode(&bytes).map_err(|cause| format!("{} {cause}", path.display()))
}

/// Decodes UTF-8, UTF-16 or UTF-32, and takes bytes that are none of these for Windows-1252.
/// It drops a byte-order mark, and turns every line end into LF.
///
/// The error is a predicate, to follow the file's name.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match wide_units(bytes) {
        Some((width, is_big_endian)) => decode_wide(bytes, width, is_big_endian),
        None => Some(decode_narrow(bytes)),
    };
    let is_binary = |text: &String| text.contains('\0') && text.as_bytes() != bytes;
    let text = (text.filter(|text| !is_binary(text)))
        .ok_or("is damaged, or is not plain text. Save it as plain text in UTF-8.")?;
    // DOS ends a file with Ctrl-Z, and converting line ends twice gives CR CR LF.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether [`decode`] has to guess the code page of `bytes`.
pub fn is_code_page(bytes: &[u8]) -> bool {
    wide_units(bytes).is_none() && std::str::from_utf8(bytes).is_err()
}

/// The size of a unit and whether it is big-endian, if the text starts with a mark or with ASCII.
fn wide_units(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Some((4, true)),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some((2, false)),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some((2, true)),
        _ => None,
    }
}

fn decode_wide(bytes: &[u8], width: usize, is_big_endian: bool) -> Option<String> {
    let units = bytes.len().is_multiple_of(width).then(|| bytes.chunks(width))?;
    let append = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
    let units = units.map(|unit| match is_big_endian {
        true => unit.iter().fold(0, append),
        false => unit.iter().rev().fold(0, append),
    });
    match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    }
}

/// Keeps what is valid UTF-8, since an editor may have added to a file in another encoding.
fn decode_narrow(bytes: &[u8]) -> String {
    // Where Windows-1252 differs from Latin-1. A library would lengthen a learner's first build.
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let letter =
        |&byte: &u8| FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into());
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(letter)))
        .collect()
}

/// Replaces control characters other than line breaks and tabs, so that text cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let is_safe = |c: char| !c.is_control() || c == '\n' || c == '\t';
    text.chars().map(|c| if is_safe(c) { c } else { '\u{fffd}' }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_order_mark_and_line_ends_change_nothing() {
        assert_eq!(decode(b"\xef\xbb\xbfa\r\nb\rc\r\r\nd\r\re\x1a").unwrap(), "a\nb\nc\nd\n\ne");
    }

    #[test]
    fn wide_encodings_are_read_with_a_mark_or_without() {
        for text in ["\u{feff}aé🦀\r\n", "aé🦀\n"] {
            let encodings: [Vec<u8>; 4] = [
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode(&bytes).unwrap(), "aé🦀\n");
                assert!(!is_code_page(&bytes));
            }
        }
    }

    #[test]
    fn what_is_not_utf8_is_windows_1252() {
        let bytes = b"\xc3\xa9 \xc9l\xe8ve \x80\x96\x9f";
        assert_eq!(decode(bytes).unwrap(), "é Élève €–Ÿ");
        assert!(is_code_page(bytes));
    }

    #[test]
    fn what_is_no_text_is_refused() {
        for bytes in [&b"\xff\xfea\0b"[..], b"\xff\xfe\0\xd8a\0", b"PK\x03\x04\0\0\xff"] {
            assert!(decode(bytes).unwrap_err().contains("not plain text"));
        }
    }
}
