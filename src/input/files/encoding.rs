//! Finds a file's encoding, and decodes it block by block.

use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::host;
use crate::input::Diagnostics;
use crate::wording::counted;

const BLOCK_BYTES: u64 = 1 << 20;
/// Enough text beyond ASCII to tell the encodings apart.
const EVIDENCE_BYTES: usize = 1 << 16;

pub fn named(label: &str) -> Option<&'static Encoding> {
    let spellings = [label.into(), label.replace('-', ""), label.replace('_', "-")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// A file of settings, as any editor may have saved it.
pub fn read_typed(path: &Path) -> io::Result<String> {
    let bytes = host::files::read(path)?;
    let encoding = detect(&*bytes)?;
    let (text, _, is_broken) = encoding.decode(&bytes);
    // A few letters are too little to tell the legacy code pages apart, and a wrong word is silent.
    if is_broken || ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        return Err(io::Error::other("it is in an old encoding. Save it as UTF-8"));
    }
    Ok(text.into_owned())
}

/// Reads on until it has seen enough, since the first accent may be deep in the file.
pub fn detect(mut reader: impl Read) -> io::Result<&'static Encoding> {
    let mut block = Vec::new();
    reader.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
    if let Some(encoding) = Encoding::for_bom(&block).map(|(e, _)| e).or_else(|| utf16(&block)) {
        return Ok(encoding);
    }
    let mut evidence = Vec::new();
    while !block.is_empty() && evidence.len() < EVIDENCE_BYTES {
        if !block.is_ascii() {
            for word in block.split_inclusive(u8::is_ascii_whitespace) {
                if !word.is_ascii() && evidence.len() < EVIDENCE_BYTES {
                    evidence.extend_from_slice(word);
                }
            }
        }
        block.clear();
        reader.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
    }
    Ok(ascii_compatible(&evidence))
}

/// Without a mark, UTF-16 shows in the zero bytes of its separators and digits.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let head = &head[..head.len().min(4096)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 16 <= head.len() {
        None
    } else if odd > 4 * even {
        Some(UTF_16LE)
    } else {
        (even > 4 * odd).then_some(UTF_16BE)
    }
}

fn ascii_compatible(evidence: &[u8]) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in evidence.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    // Legacy text forms valid UTF-8 by chance in about a third of its bytes at most.
    if sound >= broken {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let same_text = |a: &'static Encoding| a.decode(evidence).0 == guess.decode(evidence).0;
    if !same_text(WINDOWS_1252) {
        return guess;
    }
    // Western text has its accents singly. Runs of them are UTF-8 that an earlier program mangled.
    let in_runs: usize =
        evidence.split(u8::is_ascii).map(<[u8]>::len).filter(|&run| run >= 3).sum();
    if in_runs > 30 && in_runs * 2 > sound + broken { UTF_8 } else { WINDOWS_1252 }
}

/// A stream of text that counts the bytes it had to replace.
pub struct Decoded<R> {
    reader: R,
    decoder: Decoder,
    block: Vec<u8>,
    replaced: u64,
    pub is_finished: bool,
}

impl<R: Read> Decoded<R> {
    pub fn new(reader: R, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder();
        Self { reader, decoder, block: Vec::new(), replaced: 0, is_finished: false }
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.encoding()
    }

    pub fn report(&self, file: &str, diagnostics: &mut Diagnostics) {
        if self.replaced > 0 {
            diagnostics.warn(format!(
                "{file}: replaced {} that {} does not allow. If words look wrong, set --encoding.",
                counted(self.replaced, "byte"),
                self.encoding().name()
            ));
        }
    }

    pub fn append_to(&mut self, text: &mut String, bytes: usize) -> io::Result<()> {
        if self.is_finished {
            return Ok(());
        }
        self.block.clear();
        self.is_finished =
            self.reader.by_ref().take(bytes as u64).read_to_end(&mut self.block)? < bytes;
        let mut rest = &self.block[..];
        loop {
            text.reserve(rest.len() + 16);
            let (result, read) =
                self.decoder.decode_to_string_without_replacement(rest, text, self.is_finished);
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, _) => {
                    self.replaced += u64::from(length);
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
    }
}
