//! The values of D-Bus that AT-SPI uses, and their wire format.

/// The deepest nesting that is read.
const MAX_DEPTH: u8 = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Byte(u8),
    Bool(bool),
    I32(i32),
    U32(u32),
    F64(f64),
    Text(String),
    Path(String),
    Signature(String),
    /// The signature of an element, and the elements.
    Array(String, Vec<Value>),
    Struct(Vec<Value>),
    /// A key and its value, in an array that is a dictionary.
    Entry(Vec<Value>),
    Variant(Box<Value>),
}

use Value::*;

fn alignment(signature: &str) -> usize {
    match signature.as_bytes().first() {
        Some(b'y' | b'g' | b'v') => 1,
        Some(b'd' | b'(' | b'{') => 8,
        _ => 4,
    }
}

pub fn pad(bytes: &mut Vec<u8>, alignment: usize) {
    bytes.resize(bytes.len().next_multiple_of(alignment), 0);
}

pub fn signature_of(values: &[Value]) -> String {
    values.iter().map(Value::signature).collect()
}

impl Value {
    /// The bus drops a client that sends a NUL.
    pub fn text(text: impl AsRef<str>) -> Self {
        Text(text.as_ref().replace('\0', " "))
    }

    pub fn array(signature: &str, elements: impl IntoIterator<Item = Value>) -> Self {
        Array(signature.to_owned(), elements.into_iter().collect())
    }

    pub fn variant(self) -> Self {
        Variant(Box::new(self))
    }

    fn signature(&self) -> String {
        match self {
            Byte(_) => "y".into(),
            Bool(_) => "b".into(),
            I32(_) => "i".into(),
            U32(_) => "u".into(),
            F64(_) => "d".into(),
            Text(_) => "s".into(),
            Path(_) => "o".into(),
            Signature(_) => "g".into(),
            Array(element, _) => format!("a{element}"),
            Struct(fields) => format!("({})", signature_of(fields)),
            Entry(fields) => format!("{{{}}}", signature_of(fields)),
            Variant(_) => "v".into(),
        }
    }

    /// Appends the value in little-endian order.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        pad(bytes, alignment(&self.signature()));
        match self {
            Byte(byte) => bytes.push(*byte),
            Bool(is_true) => U32((*is_true).into()).write(bytes),
            I32(number) => bytes.extend(number.to_le_bytes()),
            U32(number) => bytes.extend(number.to_le_bytes()),
            F64(number) => bytes.extend(number.to_le_bytes()),
            Text(text) | Path(text) | Signature(text) => {
                match self {
                    Signature(_) => Byte(text.len() as u8).write(bytes),
                    _ => U32(text.len() as u32).write(bytes),
                }
                bytes.extend(text.bytes().chain([0]));
            }
            Array(element, elements) => {
                let place = bytes.len();
                bytes.extend([0; 4]);
                pad(bytes, alignment(element));
                let start = bytes.len();
                elements.iter().for_each(|it| it.write(bytes));
                let length = (bytes.len() - start) as u32;
                bytes[place..place + 4].copy_from_slice(&length.to_le_bytes());
            }
            Struct(fields) | Entry(fields) => fields.iter().for_each(|it| it.write(bytes)),
            Variant(value) => {
                Signature(value.signature()).write(bytes);
                value.write(bytes);
            }
        }
    }
}

/// Splits a signature after its first complete type.
fn split_type(signature: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let last = signature.bytes().position(|code| {
        depth += i32::from(b"({".contains(&code)) - i32::from(b")}".contains(&code));
        depth == 0 && code != b'a'
    })?;
    signature.split_at_checked(last + 1)
}

/// Reads a message's values. Anything malformed, or of another type, gives `None`.
pub struct Reader<'a> {
    pub bytes: &'a [u8],
    pub place: usize,
    pub is_big_endian: bool,
}

impl Reader<'_> {
    fn number<const N: usize>(&mut self) -> Option<[u8; N]> {
        let start = self.place.next_multiple_of(N);
        let mut bytes = *self.bytes.get(start..)?.first_chunk()?;
        self.place = start + N;
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.number().map(u32::from_le_bytes)
    }

    fn text(&mut self, is_short: bool) -> Option<String> {
        let length = match is_short {
            true => self.number::<1>()?[0].into(),
            false => self.u32()? as usize,
        };
        let bytes = self.bytes.get(self.place..)?.get(..length)?;
        self.place += length + 1;
        String::from_utf8(bytes.to_vec()).ok()
    }

    pub fn values(&mut self, mut signature: &str, depth: u8) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        while !signature.is_empty() {
            let (first, rest) = split_type(signature).filter(|_| depth < MAX_DEPTH)?;
            values.push(self.value(first, depth + 1)?);
            signature = rest;
        }
        (!values.is_empty()).then_some(values)
    }

    fn value(&mut self, signature: &str, depth: u8) -> Option<Value> {
        self.place = self.place.next_multiple_of(alignment(signature));
        let (code, rest) = signature.split_at_checked(1)?;
        Some(match code {
            "y" => Byte(self.number::<1>()?[0]),
            "b" => Bool(self.u32()? != 0),
            "i" => I32(self.u32()? as i32),
            "u" => U32(self.u32()?),
            "d" => F64(f64::from_le_bytes(self.number()?)),
            "s" => Text(self.text(false)?),
            "o" => Path(self.text(false)?),
            "g" => Signature(self.text(true)?),
            "(" => Struct(self.values(rest.strip_suffix(')')?, depth)?),
            "{" => Entry(self.values(rest.strip_suffix('}')?, depth)?),
            "v" => {
                let signature = self.text(true)?;
                self.values(&signature, depth)?.pop()?.variant()
            }
            "a" => {
                let length = self.u32()? as usize;
                self.place = self.place.next_multiple_of(alignment(rest));
                let (end, mut elements) = (self.place + length, Vec::new());
                while self.place < end {
                    elements.extend(self.values(rest, depth)?);
                }
                Value::array(rest, elements)
            }
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], signature: &str, is_big_endian: bool) -> Option<Vec<Value>> {
        let mut reader = Reader {
            bytes,
            place: 0,
            is_big_endian,
        };
        reader.values(signature, 0)
    }

    /// An array's length leaves out the padding before its first element.
    #[test]
    fn values_are_aligned_as_the_specification_says_and_a_cut_one_is_refused() {
        let entry = Entry(vec![Value::text("on"), Bool(true).variant()]);
        let value = Value::array("{sv}", [entry]);
        let wanted = b"\x10\0\0\0\0\0\0\0\x02\0\0\0on\0\x01b\0\0\0\x01\0\0\0";
        let mut bytes = Vec::new();
        value.write(&mut bytes);
        assert_eq!(bytes, wanted);
        assert_eq!(read(wanted, "a{sv}", false), Some(vec![value]));
        for length in 0..wanted.len() {
            assert_eq!(read(&wanted[..length], "a{sv}", false), None);
        }
        assert_eq!(read(&[0, 0, 1, 2], "u", true), Some(vec![U32(258)]));
    }
}
