//! From bytes to text.

use crate::options::choice::{Choice, Options};
use crate::{Result, file_error};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// A code page hardly ever forms a UTF-8 letter by chance. So one such letter marks any invalid byte as damage.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}

/// The text, and a note if its encoding was a guess.
pub fn decode<'a>(bytes: &'a [u8], options: &Options) -> Result<(Cow<'a, str>, Option<String>)> {
    let label = options.encoding();
    let label = label.as_deref();
    let refusals: [(&[u8], &str); 4] = [
        (b"\x1F\x8B", "compressed: unpack it first"),
        (b"%PDF-", "a PDF: paste its numbers into a text file"),
        (b"\xFF\xFE\0\0", "in UTF-32: save it as UTF-8"),
        (b"\0\0\xFE\xFF", "in UTF-32: save it as UTF-8"),
    ];
    if let Some((_, problem)) = refusals.iter().find(|refusal| bytes.starts_with(refusal.0)) {
        return Err(file_error(format!("the file is {problem}")));
    }
    let unknown = |label: &str| {
        file_error(format!(
            "there is no encoding {label:?}: use a name such as \"utf-8\" or \"windows-1250\""
        ))
    };
    let asked = label
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |offset: usize| {
        4 * start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
            > start.len()
    };
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| match (asked, zeros(0), zeros(1)) {
            (Some(asked), ..) => (asked, 0),
            (_, false, true) => (UTF_16LE, 0),
            (_, true, false) => (UTF_16BE, 0),
            _ => (
                if is_meant_as_utf8(bytes) {
                    UTF_8
                } else {
                    WINDOWS_1252
                },
                0,
            ),
        });
    let other = options
        .voice
        .say(&[Choice::Encoding("windows-1250".into())]);
    // The standard library checks UTF-8, since it is optimised and encoding_rs is not.
    let text = match encoding == UTF_8 {
        true => str::from_utf8(&bytes[mark..]).ok().map(Cow::from),
        false => encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]),
    };
    let text = text.filter(|text| !text.contains('\0'));
    let text = text.ok_or_else(|| {
        file_error(format!(
            "the file is not text in {}: save it as CSV in UTF-8, or name its encoding, as in \
             {other}",
            encoding.name()
        ))
    })?;
    let guessed = asked.is_none() && encoding == WINDOWS_1252;
    Ok((
        text,
        guessed.then(|| {
            format!("Read as Windows-1252. If names look wrong, give the encoding, as in {other}.")
        }),
    ))
}

/// The text of a file that ssr wrote.
pub fn decode_utf8(bytes: &[u8]) -> Result<String> {
    Ok(decode(
        bytes,
        &Options::default().and(Choice::Encoding("utf-8".into())),
    )?
    .0
    .into_owned())
}
