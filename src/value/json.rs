//! Reads JSON text. Numbers keep the digits that were written, and never become floats.
//!
//! `serde_json` writes all the JSON. Its reader is not used here because, with its floating point,
//! it would take a third of the engine's size budget.

use std::fmt;

/// Far deeper than any tariff file, and shallow enough for any stack.
const MOST_DEPTH: u32 = 64;

/// A position in some JSON. Each method gives `None` where the text is not what it reads.
#[derive(Debug, Clone)]
pub struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// True just after a bracket opens, when no comma is due.
    opened: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, opened: false }
    }

    /// A reader at the start of text that is one whole JSON value; or else, one at the fault.
    pub fn checked(text: &'a str) -> Result<Self, Self> {
        let mut reader = Self::new(text);
        if reader.value().is_some() && reader.peek().is_none() { Ok(Self::new(text)) } else { Err(reader) }
    }

    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn skip(&mut self, wanted: impl Fn(&u8) -> bool) -> usize {
        let rest = self.text.as_bytes().get(self.at..).unwrap_or_default();
        let count = rest.iter().take_while(|byte| wanted(byte)).count();
        self.at += count;
        count
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.byte() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The next byte that is not white space.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                byte => return byte.copied(),
            }
        }
    }

    fn take(&mut self, byte: u8) -> Option<()> {
        self.peek();
        self.eat(byte).then_some(())
    }

    /// Enters an array or an object.
    pub fn open(&mut self, bracket: u8) -> Option<()> {
        self.opened = true;
        self.take(bracket)
    }

    /// Moves to the next item, or past the closing bracket. True if there is an item.
    pub fn more(&mut self, closing: u8) -> Option<bool> {
        let first = std::mem::take(&mut self.opened);
        if self.take(closing).is_some() {
            return Some(false);
        }
        if first { Some(true) } else { self.take(b',').map(|()| true) }
    }

    /// An entry's name, and its colon.
    pub fn key(&mut self) -> Option<String> {
        let key = self.string()?;
        self.take(b':').map(|()| key)
    }

    /// A string's contents.
    pub fn string(&mut self) -> Option<String> {
        self.take(b'"')?;
        let mut string = String::new();
        loop {
            let start = self.at;
            self.skip(|byte| !matches!(byte, b'"' | b'\\' | ..b' '));
            string.push_str(self.text.get(start..self.at)?);
            if self.eat(b'"') {
                return Some(string);
            }
            string.push(self.escape()?);
        }
    }

    fn escape(&mut self) -> Option<char> {
        let Some(high) = self.code_unit() else {
            let letter = self.eat(b'\\').then(|| self.byte())??;
            let at = b"\"\\/bfnrt".iter().position(|&known| known == letter)?;
            self.at += 1;
            return b"\"\\/\x08\x0c\n\r\t".get(at).map(|&byte| byte.into());
        };
        let mut after = self.clone();
        let code = match (high, after.code_unit()) {
            (0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => {
                *self = after;
                0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)
            }
            _ => high,
        };
        Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// `\u` and four hexadecimal digits.
    fn code_unit(&mut self) -> Option<u32> {
        let [b'\\', b'u', digits @ ..] = self.text.as_bytes().get(self.at..self.at + 6)? else { return None };
        let unit =
            digits.iter().try_fold(0, |unit, &digit| Some(unit * 16 + char::from(digit).to_digit(16)?))?;
        self.at += 6;
        Some(unit)
    }

    fn digits(&mut self) -> Option<()> {
        (self.skip(u8::is_ascii_digit) > 0).then_some(())
    }

    fn number(&mut self) -> Option<()> {
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _signed = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        Some(())
    }

    /// Any value, as it is written.
    pub fn value(&mut self) -> Option<&'a str> {
        self.nested(MOST_DEPTH)
    }

    fn nested(&mut self, depth: u32) -> Option<&'a str> {
        let (first, start) = (self.peek()?, self.at);
        match first {
            b'"' => drop(self.string()?),
            b'[' | b'{' => {
                self.open(first)?;
                while self.more(if first == b'[' { b']' } else { b'}' })? {
                    if first == b'{' {
                        self.key()?;
                    }
                    self.nested(depth.checked_sub(1)?)?;
                }
            }
            b'-' | b'0'..=b'9' => self.number()?,
            _ => {
                let rest = self.text.get(start..)?;
                self.at += ["true", "false", "null"].iter().find(|&&word| rest.starts_with(word))?.len();
            }
        }
        self.text.get(start..self.at)
    }

    /// A string's contents, nothing for `null`, and the JSON of anything else.
    pub fn text(&mut self) -> Option<String> {
        if self.peek()? == b'"' {
            return self.string();
        }
        self.value().map(|json| if json == "null" { "" } else { json }.into())
    }

    /// An array's items or an object's entries, in order, each as its [`Reader::text`]. Items have no names.
    pub fn entries(&mut self, [opening, closing]: [u8; 2]) -> Option<Vec<(String, String)>> {
        self.open(opening)?;
        let mut entries = Vec::new();
        while self.more(closing)? {
            entries.push((if opening == b'{' { self.key()? } else { String::new() }, self.text()?));
        }
        self.peek().is_none().then_some(entries)
    }
}

/// The position, as in "line 2, column 7".
impl fmt::Display for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let before = self.text.get(..self.at).unwrap_or_default().chars();
        let (line, column) =
            before.fold(
                (1_usize, 1_usize),
                |(line, column), c| if c == '\n' { (line + 1, 1) } else { (line, column + 1) },
            );
        write!(f, "line {line}, column {column}")
    }
}
