//! A value on its way to JavaScript, as a list of steps that `static/js/embed/tape.js` follows to
//! build it. Writing and parsing JSON would take longer than the pricing does.
//!
//! A step is one word: its kind in the lowest three bits, and a number above them. The strings are
//! joined into one text. A bill goes without its keys, because JavaScript knows its fields and builds
//! an object of a known shape several times faster.

use std::fmt::{Display, Error, Write};

use serde::ser::{Impossible, Serialize, SerializeMap, SerializeSeq, SerializeStruct, Serializer};

#[derive(Clone, Copy)]
enum Step {
    /// Its number is the string's length in UTF-16.
    Text,
    Whole,
    /// Its number is 0 for false, 1 for true and 2 for null.
    Word,
    List,
    Object,
    End,
}

#[derive(Default)]
pub struct Tape {
    pub steps: Vec<u32>,
    pub text: String,
    keyed: bool,
}

impl Tape {
    /// Replaces what is on the tape, and keeps its memory.
    pub fn record(&mut self, value: &impl Serialize, keyed: bool) {
        self.keyed = keyed;
        self.steps.clear();
        self.text.clear();
        // Only a kind of value that no response holds could fail.
        let _ = value.serialize(&mut *self);
        if !self.text.is_ascii() {
            self.count_in_utf16();
        }
    }

    fn count_in_utf16(&mut self) {
        let mut bytes = self.text.bytes();
        let units = |byte: u8| u32::from(byte & 0xc0 != 0x80) + u32::from(byte >= 0xf0);
        for step in self.steps.iter_mut().filter(|step| **step & 7 == Step::Text as u32) {
            *step = bytes.by_ref().take(*step as usize >> 3).map(units).sum::<u32>() << 3 | Step::Text as u32;
        }
    }

    fn step(&mut self, step: Step, number: usize) -> Done {
        self.steps.push((number as u32) << 3 | step as u32);
        Ok(())
    }

    /// Ends the string that began at `start` in the text.
    fn end_text(&mut self, start: usize) -> Done {
        self.step(Step::Text, self.text.len() - start)
    }
}

type Done = Result<(), Error>;
type Never = Impossible<(), Error>;

macro_rules! unused {
    ($($method:ident($($input:ty),*) -> $output:ty;)*) => {
        $(fn $method(self, $(_: $input),*) -> Result<$output, Error> { Err(Error) })*
    };
}

impl Serializer for &mut Tape {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    fn serialize_bool(self, value: bool) -> Done {
        self.step(Step::Word, value.into())
    }
    fn serialize_none(self) -> Done {
        self.step(Step::Word, 2)
    }
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }
    fn serialize_u32(self, value: u32) -> Done {
        self.step(Step::Whole, value as usize)
    }
    fn serialize_u64(self, value: u64) -> Done {
        self.step(Step::Whole, value as usize)
    }
    fn serialize_str(self, text: &str) -> Done {
        let start = self.text.len();
        self.text.push_str(text);
        self.end_text(start)
    }
    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Done {
        let start = self.text.len();
        write!(self.text, "{value}")?;
        self.end_text(start)
    }
    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Done {
        self.serialize_str(name)
    }
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Done {
        value.serialize(self)
    }
    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, _: &str, _: &T) -> Done {
        Err(Error)
    }
    fn serialize_seq(self, _: Option<usize>) -> Result<Self, Error> {
        self.step(Step::List, 0).map(|()| self)
    }
    fn serialize_map(self, _: Option<usize>) -> Result<Self, Error> {
        self.step(Step::Object, 0).map(|()| self)
    }
    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Error> {
        self.serialize_map(None)
    }

    unused! {
        serialize_i8(i8) -> (); serialize_i16(i16) -> (); serialize_i32(i32) -> (); serialize_i64(i64) -> ();
        serialize_u8(u8) -> (); serialize_u16(u16) -> (); serialize_f32(f32) -> (); serialize_f64(f64) -> ();
        serialize_char(char) -> (); serialize_bytes(&[u8]) -> (); serialize_unit() -> (); serialize_unit_struct(&str) -> ();
        serialize_tuple(usize) -> Never; serialize_tuple_struct(&str, usize) -> Never;
        serialize_tuple_variant(&str, u32, &str, usize) -> Never; serialize_struct_variant(&str, u32, &str, usize) -> Never;
    }
}

impl SerializeSeq for &mut Tape {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(&mut **self)
    }
    fn end(self) -> Done {
        self.step(Step::End, 0)
    }
}

impl SerializeStruct for &mut Tape {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Done {
        self.serialize_key(key)?;
        value.serialize(&mut **self)
    }
    fn end(self) -> Done {
        self.step(Step::End, 0)
    }
}

/// A struct with a flattened field comes as a map.
impl SerializeMap for &mut Tape {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Done {
        if self.keyed { key.serialize(&mut **self) } else { Ok(()) }
    }
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(&mut **self)
    }
    fn end(self) -> Done {
        self.step(Step::End, 0)
    }
}
