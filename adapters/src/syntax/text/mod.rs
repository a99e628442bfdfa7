//! Turns bytes in any encoding into UTF-8 whose lines end in `\n`, as a stream.

mod encoding;
mod nulls;

use std::io::{self, BufRead, Chain, Cursor, Read};
use std::mem;

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

use crate::fault::{Cut, EncodingName, FormatFault};
use crate::findings::Aspect;
use crate::{Failure, Findings};
pub use encoding::Encoding;
use encoding::{Charset, unfinished};
use nulls::Nulls;

const CHUNK: u64 = 64 * 1024;

enum Mode {
    /// UTF-8, with stray bytes in a code page if the file turns out to mix the two.
    Utf8 {
        accents: usize,
        strays: Option<Charset>,
    },
    Dos,
    Other(Decoder),
}

impl Mode {
    fn of(charset: Charset) -> Self {
        match charset {
            Charset::Web(encoding) if encoding == UTF_8 => Self::Utf8 { accents: 0, strays: None },
            Charset::Web(encoding) => Self::Other(encoding.new_decoder_without_bom_handling()),
            Charset::Dos => Self::Dos,
        }
    }
}

pub(crate) struct Text<R> {
    input: Chain<Cursor<Vec<u8>>, R>,
    mode: Mode,
    /// What the document says it is, which many say wrongly: believed only once UTF-8 has failed.
    declared: Option<Charset>,
    /// Whether bytes that are not UTF-8 made us guess.
    guessed: bool,
    nulls: Nulls,
    undecoded: Vec<u8>,
    decoded: String,
    position: usize,
    after_cr: bool,
    ended: bool,
}

impl<R: Read> Text<R> {
    /// A byte-order mark wins over `stated`.
    pub(crate) fn new(mut input: R, stated: Option<Encoding>) -> Result<Self, Failure> {
        let mut head = Vec::new();
        input.by_ref().take(256).read_to_end(&mut head)?;
        let marked = encoding_rs::Encoding::for_bom(&head).map(|(encoding, length)| {
            head.drain(..length);
            encoding
        });
        let charset = (marked.or_else(|| unmarked_utf16(&head)).map(Charset::Web))
            .or(stated.map(|Encoding(charset)| charset))
            .unwrap_or(Charset::Web(UTF_8));
        Ok(Self {
            input: Cursor::new(head).chain(input),
            mode: Mode::of(charset),
            declared: None,
            guessed: false,
            nulls: Nulls::default(),
            undecoded: Vec::new(),
            decoded: String::new(),
            position: 0,
            after_cr: false,
            ended: false,
        })
    }

    pub(crate) fn declaring(mut self, label: Option<&str>) -> Self {
        let declared = label.and_then(|label| label.parse().ok()).map(|Encoding(charset)| charset);
        let is_unicode =
            |charset: &Charset| [UTF_8, UTF_16LE, UTF_16BE].map(Charset::Web).contains(charset);
        self.declared = declared.filter(|charset| !is_unicode(charset));
        self
    }

    /// Tells what the encoding turned out to be, once everything has been read.
    pub(crate) fn note_encoding(&self, findings: &mut Findings) {
        let (charset, strays) = match &self.mode {
            Mode::Utf8 { strays, .. } => (Charset::Web(UTF_8), *strays),
            Mode::Dos => (Charset::Dos, None),
            Mode::Other(decoder) => (Charset::Web(decoder.encoding()), None),
        };
        let encoding = EncodingName {
            name: charset.to_string(),
            mixed_with: strays.map(|strays| strays.to_string()),
        };
        findings.detect(Aspect::Encoding, &encoding);
        if self.guessed {
            findings.warn(None, FormatFault::EncodingGuessed { encoding });
        }
        if let Some(line) = self.nulls.first_line() {
            findings.warn(Some(line), FormatFault::StrayNullByte);
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Failure> {
        self.ended = self.input.by_ref().take(CHUNK).read_to_end(&mut self.undecoded)? == 0;
        let mut text = self.decode()?;
        let after_cr = mem::replace(&mut self.after_cr, text.ends_with('\r'));
        if after_cr && text.starts_with('\n') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        self.nulls.blank(&mut text, self.ended)?;
        (self.decoded, self.position) = (text, 0);
        Ok(())
    }

    fn decode(&mut self) -> Result<String, Failure> {
        let mut bytes = mem::take(&mut self.undecoded);
        match &mut self.mode {
            Mode::Dos => Ok(Charset::Dos.decode(&bytes)),
            Mode::Other(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default();
                let mut text = String::with_capacity(room);
                let (_, _, damaged) = decoder.decode_to_string(&bytes, &mut text, self.ended);
                if damaged && bytes.is_empty() {
                    return Err(Cut::InCharacter.into());
                }
                Ok(text)
            }
            Mode::Utf8 { accents, strays } => {
                if !self.ended {
                    self.undecoded = bytes.split_off(bytes.len() - unfinished(&bytes));
                } else if unfinished(&bytes) > 0 && *accents > 0 && strays.is_none() {
                    return Err(Cut::InCharacter.into());
                }
                let count_accents = |text: &str| count_bytes(text.as_bytes(), |byte| byte >= 0xc0);
                if let Ok(text) = simdutf8::basic::from_utf8(&bytes) {
                    *accents += count_accents(text);
                    return Ok(text.to_owned());
                }
                self.guessed = self.declared.is_none();
                let invalid: Vec<u8> =
                    bytes.utf8_chunks().flat_map(|chunk| chunk.invalid()).copied().collect();
                *accents += bytes.utf8_chunks().map(|c| count_accents(c.valid())).sum::<usize>();
                // In a code page, a pair such as "É»" is valid UTF-8 now and then, by chance.
                if strays.is_none() && *accents * 4 < invalid.len() {
                    self.mode =
                        Mode::of(self.declared.unwrap_or_else(|| Charset::likeliest(&bytes)));
                    self.undecoded.splice(..0, bytes);
                    return self.decode();
                }
                let strays = *strays.get_or_insert_with(|| {
                    self.declared.unwrap_or_else(|| Charset::likeliest(&invalid))
                });
                let piece =
                    |c: std::str::Utf8Chunk| c.valid().to_owned() + &strays.decode(c.invalid());
                Ok(bytes.utf8_chunks().map(piece).collect())
            }
        }
    }
}

/// Summed in bytes, so that the compiler takes many at once.
fn count_bytes(bytes: &[u8], is_one: impl Fn(u8) -> bool) -> usize {
    let in_run = |run: &[u8]| run.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_one(byte)));
    bytes.chunks(128).map(|run| usize::from(in_run(run))).sum()
}

/// Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let pairs = head.chunks_exact(2);
    let mostly = |half: usize| {
        pairs.clone().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() * 4
            > pairs.len() * 3
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(half, _)| mostly(half)).map(|(_, e)| e)
}

impl<R: Read> BufRead for Text<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.decoded.len() && !self.ended {
            self.refill()?;
        }
        Ok(&self.decoded.as_bytes()[self.position..])
    }

    fn consume(&mut self, amount: usize) {
        self.position += amount;
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}

/// Decodes a small text file, however its editor saved it. Nothing in it is mended: it may be a secret.
pub fn decode(bytes: &[u8]) -> Result<String, Failure> {
    let mut text = Text::new(bytes, None)?;
    let decoded = io::read_to_string(&mut text)?;
    match text.nulls.first_line() {
        Some(line) => Err(Failure::new(FormatFault::NullBytes).at(line)),
        None => Ok(decoded),
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{MACINTOSH, WINDOWS_1252};

    use super::*;

    const FRENCH: &str = "Quantité;Été à Sète\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| FRENCH.encode_utf16().flat_map(to_bytes);
        let files: [Vec<u8>; 7] = [
            format!("\u{feff}{FRENCH}").into(),
            WINDOWS_1252.encode(FRENCH).0.into(),
            MACINTOSH.encode(FRENCH).0.into(),
            b"Quantit\x82;\x90t\x82 \x85 S\x8ate\n".into(),
            [0xff, 0xfe].into_iter().chain(utf16(u16::to_le_bytes)).collect(),
            utf16(u16::to_be_bytes).collect(),
            ["Quantité;Été ".as_bytes(), b"\xe0 S\xe8te\n"].concat(),
        ];
        for file in files {
            assert_eq!(decode(&file).unwrap(), FRENCH, "{file:x?}");
        }
    }

    #[test]
    fn characters_and_line_ends_survive_the_edges_of_chunks() {
        for padding in 0..5 {
            let text = "x".repeat(padding) + &"€\r\n".repeat(40_000);
            assert_eq!(decode(text.as_bytes()).unwrap(), text.replace('\r', ""));
        }
    }

    #[test]
    fn a_code_page_is_noticed_however_late_it_shows() {
        let mut file = vec![b'x'; 200_000];
        file.extend(b"caf\xe9");
        assert!(decode(&file).unwrap().ends_with("xcafé"));
    }

    #[test]
    fn half_a_character_is_a_cut() {
        let error = decode(&"été".as_bytes()[..4]).unwrap_err();
        assert!(error.to_string().contains("cut short"), "{error}");
    }
}
