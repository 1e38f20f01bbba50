//! Counts, numbers and names as bytes.

use crate::{Error, Integer, Result};

/// An integer of fewer bits is written as a count.
const SHORT_BITS: usize = 63;

pub(super) fn damaged() -> Error {
    Error::invalid("the stored value is damaged")
}

pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits to a byte, the lowest first. The top bit says that more follow.
    pub fn count(&mut self, mut n: u64) {
        while n >= 0x80 {
            self.0.push(n as u8 | 0x80);
            n >>= 7;
        }
        self.0.push(n as u8);
    }

    /// An even count holds a short integer: its magnitude times 4, and 2 for a minus sign. An odd one is twice the
    /// length, plus 1, of the bytes in two's complement that follow.
    pub fn integer(&mut self, n: &Integer) {
        match n.to_word().filter(|_| n.bit_len() < SHORT_BITS) {
            Some(word) => self.count(word.unsigned_abs() << 2 | u64::from(word < 0) << 1),
            None => {
                let bytes = n.to_le_bytes();
                self.count(2 * bytes.len() as u64 + 1);
                self.0.extend(bytes);
            }
        }
    }

    pub fn name(&mut self, name: &str) {
        self.count(name.len() as u64);
        self.0.extend(name.as_bytes());
    }
}

pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, len: u64) -> Result<&'a [u8]> {
        self.0.split_off(..len as usize).ok_or_else(damaged)
    }

    pub fn count(&mut self) -> Result<u64> {
        let mut n = 0u128;
        for shift in (0..64).step_by(7) {
            let byte = self.bytes(1)?[0];
            n |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return n.try_into().map_err(|_| damaged());
            }
        }
        Err(damaged())
    }

    pub fn integer(&mut self) -> Result<Integer> {
        Ok(match self.count()? {
            n if n & 1 == 1 => Integer::from_le_bytes(self.bytes(n / 2)?),
            n if n & 2 == 2 => -Integer::from(n >> 2),
            n => Integer::from(n >> 2),
        })
    }

    pub fn name(&mut self) -> Result<String> {
        let len = self.count()?;
        str::from_utf8(self.bytes(len)?).map(str::to_owned).map_err(|_| damaged())
    }

    /// A count, and so many items. Each takes a byte at least, so a damaged count cannot ask for much memory.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.count()?).map(|_| item(self)).collect()
    }
}
