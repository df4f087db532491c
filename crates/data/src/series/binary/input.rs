//! Numbers and texts from a stream of bytes, in either byte order.

use std::io::{self, ErrorKind, Read};

use encoding_rs::WINDOWS_1252;
use orthocut_base::detect_encoding;

/// Samples are read in pieces of about this many bytes.
const PIECE: u64 = 1 << 18;

/// The most letters that are kept of a name or a unit.
const LONGEST_TEXT: usize = 200;

/// How a number is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

impl Number {
    /// In bytes.
    pub fn size(self) -> u64 {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub fn is_integer(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    /// Adds the number at the start of each of the `cells` to `values`.
    pub fn decode<'a>(
        self,
        cells: impl Iterator<Item = &'a [u8]>,
        is_big_endian: bool,
        values: &mut Vec<f64>,
    ) {
        macro_rules! decode {
            ($type:ty) => {
                values.extend(
                    cells.map(|cell| {
                        <$type>::from_le_bytes(little_endian(cell, is_big_endian)) as f64
                    }),
                )
            };
        }
        match self {
            Self::I8 => decode!(i8),
            Self::I16 => decode!(i16),
            Self::I32 => decode!(i32),
            Self::I64 => decode!(i64),
            Self::U8 => decode!(u8),
            Self::U16 => decode!(u16),
            Self::U32 => decode!(u32),
            Self::U64 => decode!(u64),
            Self::F32 => decode!(f32),
            Self::F64 => decode!(f64),
        }
    }
}

/// The first `N` bytes of a cell that has as many, with the lowest byte first.
pub(super) fn little_endian<const N: usize>(cell: &[u8], is_big_endian: bool) -> [u8; N] {
    let mut bytes = cell.first_chunk().copied().unwrap_or([0; N]);
    if is_big_endian {
        bytes.reverse();
    }
    bytes
}

/// An error for bytes that break the rules of their format.
pub(super) fn damaged(what: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, what.into())
}

/// A name or a unit that is fit to print. LabVIEW writes in the code page of its computer.
pub(super) fn text(bytes: &[u8]) -> String {
    let bytes = &bytes[..bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len())];
    let text = detect_encoding(bytes).unwrap_or(WINDOWS_1252).decode(bytes).0;
    text.trim().chars().filter(|letter| !letter.is_control()).take(LONGEST_TEXT).collect()
}

/// A stream whose numbers are in one byte order.
pub(super) struct Input<'a> {
    bytes: io::Take<&'a mut dyn Read>,
    pub is_big_endian: bool,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a mut dyn Read, is_big_endian: bool) -> Self {
        Self { bytes: bytes.take(u64::MAX), is_big_endian }
    }

    /// The next `length` bytes as a stream of their own.
    pub fn part(&mut self, length: u64) -> Input<'_> {
        let bytes: &mut dyn Read = &mut self.bytes;
        Input { bytes: bytes.take(length), is_big_endian: self.is_big_endian }
    }

    /// The bytes of a part that are not read yet.
    pub fn left(&self) -> u64 {
        self.bytes.limit()
    }

    pub fn u32(&mut self) -> io::Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> io::Result<u64> {
        self.array().map(u64::from_le_bytes)
    }

    fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read_exact(&mut bytes)?;
        Ok(little_endian(&bytes, self.is_big_endian))
    }

    /// The next `length` bytes, or fewer if the stream ends.
    pub fn up_to(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(length.min(PIECE) as usize);
        self.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn exactly(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let bytes = self.up_to(length)?;
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }

    pub fn skip(&mut self, length: u64) -> io::Result<()> {
        let skipped = io::copy(&mut self.take(length), &mut io::sink())?;
        if skipped == length { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }

    /// Hands `rows` rows of `width` bytes to `keep`, some at a time. `width` is above 0.
    /// If the stream ends early, the bytes that were there are handed over before the error.
    pub fn rows(
        &mut self,
        mut rows: u64,
        width: u64,
        mut keep: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        while rows > 0 {
            let now = rows.min(PIECE / width + 1);
            let bytes = self.up_to(now * width)?;
            keep(&bytes)?;
            if (bytes.len() as u64) < now * width {
                return Err(ErrorKind::UnexpectedEof.into());
            }
            rows -= now;
        }
        Ok(())
    }

    pub fn numbers(&mut self, number: Number, count: u64) -> io::Result<Vec<f64>> {
        let (mut values, is_big_endian) = (Vec::new(), self.is_big_endian);
        self.rows(count, number.size(), |bytes| {
            number.decode(bytes.chunks_exact(number.size() as usize), is_big_endian, &mut values);
            Ok(())
        })?;
        Ok(values)
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}
