//! Numbers as bytes and back. Small whole numbers take one byte.

use crate::file::Fault;

/// The error for stored data that cannot be read.
pub fn damaged(why: &str) -> Fault {
    Fault::new(format!("the stored recording is damaged: {why}"))
}

pub fn ensure(holds: bool, why: &str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(damaged(why)) }
}

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits to a byte, the lowest first; the eighth says that more follow.
    pub fn whole(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// 0, −1, 1, −2 become 0, 1, 2, 3.
    pub fn signed(&mut self, number: i32) {
        self.whole(((number << 1) ^ (number >> 31)) as u32);
    }

    pub fn real(&mut self, number: f32) {
        self.0.extend(number.to_le_bytes());
    }

    pub fn block(&mut self, bytes: &[u8]) {
        self.whole(bytes.len() as u32);
        self.0.extend(bytes);
    }
}

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn byte(&mut self) -> Result<u8, Fault> {
        Ok(self.take(1)?[0])
    }

    pub fn whole(&mut self) -> Result<u32, Fault> {
        let mut number = 0;
        for shift in (0..u32::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(damaged("a number is too long"))
    }

    pub fn count(&mut self, most: usize) -> Result<usize, Fault> {
        let count = self.whole()? as usize;
        ensure(count <= most, "a count is out of range")?;
        Ok(count)
    }

    pub fn signed(&mut self) -> Result<i32, Fault> {
        let number = self.whole()?;
        Ok((number >> 1) as i32 ^ -((number & 1) as i32))
    }

    pub fn real(&mut self) -> Result<f32, Fault> {
        let bytes = self.take(4)?;
        let number = f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        ensure(number.is_finite(), "a number is not finite")?;
        Ok(number)
    }

    pub fn block(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.whole()?;
        self.take(length as usize)
    }

    pub fn text(&mut self) -> Result<String, Fault> {
        let text = str::from_utf8(self.block()?).map_err(|_| damaged("a name is not text"))?;
        Ok(text.to_owned())
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], Fault> {
        let (taken, rest) =
            (self.0.split_at_checked(length)).ok_or_else(|| damaged("it is cut short"))?;
        self.0 = rest;
        Ok(taken)
    }
}
