//! Bytes to text: UTF-8, UTF-16 with or without a byte-order mark, or a legacy code page.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub struct Decoded {
    pub text: String,
    /// The code page, if it had to be guessed.
    pub guessed: Option<&'static str>,
}

/// `None` if the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Option<Decoded> {
    let mut guessed = None;
    let text = match Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0))) {
        // The mark stays, so that offsets count from the start of the file.
        Some((encoding, _)) if encoding == UTF_8 => String::from_utf8_lossy(&bytes).into_owned(),
        Some((encoding, mark)) => {
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?.into_owned()
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => {
                let bytes = error.as_bytes();
                let mut encoding = declared(bytes);
                if encoding.is_none() {
                    encoding = guess(bytes);
                    guessed = encoding.map(Encoding::name);
                }
                encoding.unwrap_or(UTF_8).decode_without_bom_handling(bytes).0.into_owned()
            }
        },
    };
    (!text.contains('\0')).then_some(Decoded { text, guessed })
}

/// Even a text full of ε is mostly ASCII, whose UTF-16 units have a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| units.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let mostly = |own: usize, other: usize| own * 8 >= units.len() && own > other * 8;
    if mostly(odd, even) { Some(UTF_16LE) } else { mostly(even, odd).then_some(UTF_16BE) }
}

/// The encoding that an XML declaration names, unless the bytes have already shown it to be wrong.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.strip_prefix("<?xml")?.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// A legacy code page, unless the bytes are UTF-8 with a little damage, which then shows as U+FFFD where it is.
fn guess(bytes: &[u8]) -> Option<&'static Encoding> {
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        damaged += usize::from(!chunk.invalid().is_empty());
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    (damaged > sound).then(|| detector.guess(None, chardetng::Utf8Detection::Deny))
}
