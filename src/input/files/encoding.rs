//! Detects a file's encoding, and decodes it block by block.

use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::File;
use super::short_text::{self, Choice};
use crate::host;
use crate::input::{Diagnostics, Error, Source};
use crate::wording::{format_count, quoted};
use crate::work::Progress;

const BLOCK_BYTES: u64 = 1 << 20;
/// Enough non-ASCII text to tell the encodings apart.
const EVIDENCE_BYTES: usize = 1 << 16;

impl Source {
    /// Opens a file in the encoding that the user gave, or else in the detected one.
    pub(in crate::input) fn open_text<'a>(
        &self,
        file: &'a File,
        progress: &'a Progress,
    ) -> Result<TextReader<impl Read + Send + 'a>, Error> {
        let read_error = |cause| file.read_error(cause);
        let Detected { encoding, doubt } = match &self.encoding {
            Some(label) => Detected::sure(
                from_label(label).ok_or_else(|| Error::UnknownEncoding(label.clone()))?,
            ),
            None => file.open(&Progress::default()).and_then(examine).map_err(read_error)?,
        };
        Ok(TextReader {
            doubt,
            ..TextReader::new(file.open(progress).map_err(read_error)?, encoding)
        })
    }

    /// Decodes up to `max_bytes` from the start of a file.
    pub(in crate::input) fn read_text(
        &self,
        file: &File,
        max_bytes: usize,
    ) -> Result<String, Error> {
        let head = File::from_bytes(&file.name, &file.read_bytes(max_bytes as u64)?);
        let mut text = String::new();
        self.open_text(&head, &Progress::default())?
            .append_to(&mut text, usize::MAX)
            .map_err(|cause| file.read_error(cause))?;
        Ok(text)
    }
}

fn from_label(label: &str) -> Option<&'static Encoding> {
    let spellings = [label.into(), label.replace('-', ""), label.replace('_', "-")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// Reads a hand-written file of settings, in UTF-8 or UTF-16.
pub fn read_settings_file(path: &Path) -> io::Result<String> {
    let bytes = host::files::read(path)?;
    let encoding = detect(&*bytes)?;
    let (text, _, has_errors) = encoding.decode(&bytes);
    // So short a file cannot tell the legacy code pages apart, and a misread word would go
    // unnoticed.
    if has_errors || ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        return Err(io::Error::other("it is in an old encoding. Save it as UTF-8"));
    }
    Ok(text.into_owned())
}

struct Detected {
    encoding: &'static Encoding,
    /// For a warning, where another encoding may be the right one.
    doubt: Option<String>,
}

impl Detected {
    fn sure(encoding: &'static Encoding) -> Self {
        Self { encoding, doubt: None }
    }
}

pub fn detect(reader: impl Read) -> io::Result<&'static Encoding> {
    Ok(examine(reader)?.encoding)
}

/// Reads until it has seen enough non-ASCII text, since the first accent may be deep in the file.
fn examine(mut reader: impl Read) -> io::Result<Detected> {
    let mut block = Vec::new();
    reader.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
    if let Some((encoding, _)) = Encoding::for_bom(&block) {
        return Ok(Detected::sure(encoding));
    }
    if let Some(encoding) = detect_utf16(&block) {
        return Ok(Detected::sure(encoding));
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
    let guess = detect_ascii_compatible(&evidence);
    // A few legacy words can be mostly valid UTF-8 by chance, but hardly wholly.
    if std::str::from_utf8(&evidence).err().is_none_or(|error| error.error_len().is_none())
        && guess == UTF_8
    {
        return Ok(Detected::sure(UTF_8));
    }
    let Choice { encoding, rival } = short_text::choose(&evidence, guess);
    let doubt = rival.map(|rival| {
        format!(
            "too few words to be sure of the encoding. It is read as {}, which gives {}. If that \
             should be {}, set --encoding {}.",
            encoding.name(),
            first_word(&evidence, encoding),
            first_word(&evidence, rival),
            rival.name()
        )
    });
    Ok(Detected { encoding, doubt })
}

/// The first stretch of text that is not ASCII, in quotes.
fn first_word(evidence: &[u8], encoding: &'static Encoding) -> String {
    let (text, _) = encoding.decode_without_bom_handling(evidence);
    let mut words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    quoted(words.find(|word| !word.is_ascii()).unwrap_or_default())
}

/// Without a byte-order mark, UTF-16 shows in the zero bytes of its separators and digits.
fn detect_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let head = &head[..head.len().min(4096)];
    let zeros_from =
        |start: usize| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    if even_zeros.max(odd_zeros) * 16 <= head.len() {
        None
    } else if odd_zeros > 4 * even_zeros {
        Some(UTF_16LE)
    } else if even_zeros > 4 * odd_zeros {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// `evidence` is the file's words that are not ASCII.
fn detect_ascii_compatible(evidence: &[u8]) -> &'static Encoding {
    let mut valid_bytes = 0;
    let mut invalid_bytes = 0;
    for chunk in evidence.utf8_chunks() {
        valid_bytes += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        invalid_bytes += chunk.invalid().len();
    }
    // Legacy text forms valid UTF-8 by chance in about a third of its bytes at most.
    if valid_bytes >= invalid_bytes {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let is_western = WINDOWS_1252.decode(evidence).0 == guess.decode(evidence).0;
    if !is_western {
        return guess;
    }
    // Accents in Western text stand alone. Runs of them are UTF-8 that another program mangled.
    let bytes_in_runs: usize =
        evidence.split(u8::is_ascii).map(<[u8]>::len).filter(|&run| run >= 3).sum();
    if bytes_in_runs > 30 && bytes_in_runs * 2 > valid_bytes + invalid_bytes {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Decodes a stream of bytes, and counts those that are invalid in its encoding.
pub struct TextReader<R> {
    reader: R,
    decoder: Decoder,
    block: Vec<u8>,
    replaced_bytes: u64,
    doubt: Option<String>,
    pub is_finished: bool,
}

impl<R: Read> TextReader<R> {
    pub fn new(reader: R, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder();
        Self {
            reader,
            decoder,
            block: Vec::new(),
            replaced_bytes: 0,
            doubt: None,
            is_finished: false,
        }
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.encoding()
    }

    /// Also warns if the encoding is unsure.
    pub fn warn_of_replaced_bytes(&self, file: &str, diagnostics: &mut Diagnostics) {
        if let Some(doubt) = &self.doubt {
            diagnostics.warn(format!("{file}: {doubt}"));
        }
        if self.replaced_bytes > 0 {
            diagnostics.warn(format!(
                "{file}: replaced {} that {} does not allow. If words look wrong, set --encoding.",
                format_count(self.replaced_bytes, "byte"),
                self.encoding().name()
            ));
        }
    }

    /// Reads up to `max_bytes` more, and appends them to `text`.
    pub fn append_to(&mut self, text: &mut String, max_bytes: usize) -> io::Result<()> {
        if self.is_finished {
            return Ok(());
        }
        self.block.clear();
        let count = self.reader.by_ref().take(max_bytes as u64).read_to_end(&mut self.block)?;
        self.is_finished = count < max_bytes;
        let mut rest = &self.block[..];
        loop {
            text.reserve(rest.len() + 16);
            let (result, consumed) =
                self.decoder.decode_to_string_without_replacement(rest, text, self.is_finished);
            rest = &rest[consumed..];
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, _) => {
                    self.replaced_bytes += u64::from(length);
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

    use super::*;

    const TEXTS: [(&Encoding, &str); 7] = [
        (GBK, "北京 上海 天气 你好 渡轮 晚点 图书馆 电车 谢谢 苹果 咖啡 联通 地铁 暴雨 学校 新闻"),
        (BIG5, "台北 高雄 天氣 你好 渡輪 誤點 圖書館 電車 謝謝 蘋果 咖啡 捷運 颱風 學校 新聞"),
        (
            EUC_KR,
            "서울 부산 날씨 안녕 여객선 지연 도서관 전차 감사 사과 커피 지하철 폭우 학교 뉴스",
        ),
        (SHIFT_JIS, "東京 大阪 天気 こんにちは フェリー 遅延 図書館 電車 りんご 地下鉄 大雨 学校"),
        (EUC_JP, "東京 大阪 天気 こんにちは フェリー 遅延 図書館 電車 りんご 地下鉄 大雨 学校"),
        (
            WINDOWS_1251,
            "Москва погода привет паром библиотека трамвай спасибо яблоко школа новости",
        ),
        (WINDOWS_1252, "café Fähre schön Grüße ação São mañana été Ørsted naïve Übung Ärger"),
    ];

    /// The words as they are read back, and whether that comes with a warning.
    fn read_back(words: &[&str], encoding: &'static Encoding) -> (bool, bool) {
        let text: String = words.iter().map(|word| format!("2023-03-13,Ann,{word}\n")).collect();
        let bytes = encoding.encode(&text).0;
        let detected = examine(&*bytes).expect("bytes in memory can be read");
        let (decoded, _, has_errors) = detected.encoding.decode(&bytes);
        (decoded == text, has_errors || detected.doubt.is_some())
    }

    #[test]
    fn a_few_east_asian_words_are_read_rightly_or_with_a_warning() {
        for (encoding, text) in &TEXTS[..5] {
            let words: Vec<&str> = text.split(' ').collect();
            for few in (1..=4).flat_map(|count| words.windows(count)) {
                // Nothing tells a word that happens to be valid UTF-8 from one that is meant so.
                if std::str::from_utf8(&encoding.encode(&few.concat()).0).is_ok() {
                    continue;
                }
                let (is_right, is_warned) = read_back(few, encoding);
                assert!(is_right || is_warned, "{few:?} in {}", encoding.name());
            }
            assert_eq!(read_back(&words, encoding), (true, false), "{}", encoding.name());
        }
    }

    #[test]
    fn other_scripts_are_not_taken_for_east_asian_ones() {
        let polish = (WINDOWS_1250, "łódź żółty pogoda dzień książka więcej część również");
        for (encoding, text) in TEXTS[5..].iter().chain([&polish]) {
            let words: Vec<&str> = text.split(' ').collect();
            assert_eq!(read_back(&words, encoding), (true, false), "{}", encoding.name());
        }
        for word in TEXTS[6].1.split(' ') {
            let bytes = WINDOWS_1252.encode(word).0;
            assert!(detect(&*bytes).is_ok_and(Encoding::is_single_byte), "{word}");
        }
    }
}
