//! The start of a TDMS segment: which objects follow, how their samples are stored, and their
//! properties.

use std::collections::BTreeMap;
use std::io;

use crate::series::binary::input::{Input, Number, damaged, little_endian, text};

const STRING: u32 = 0x20;
const NO_SAMPLES: u32 = 0xffff_ffff;
const AS_BEFORE: u32 = 0;
const DAQMX_ANALOGUE: u32 = 0x1269;
/// NI's description gives the second number, and real files have the first.
const DAQMX_DIGITAL: [u32; 2] = [0x126a, 0x1369];
const DAQMX_RAW_TYPE: u32 = 0xffff_ffff;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Property {
    Number(f64),
    Text(String),
}

pub(super) type Properties = BTreeMap<String, Property>;

/// What a sample is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sample {
    Number(Number),
    Timestamp,
    /// Its size in bytes, and what to call it in a warning.
    Unread(u64, &'static str),
}

impl Sample {
    fn of(code: u32) -> io::Result<Self> {
        use Number::*;
        Ok(match code {
            0 => Self::Unread(0, "nothing"),
            1..=8 => Self::Number([I8, I16, I32, I64, U8, U16, U32, U64][code as usize - 1]),
            9 | 0x19 => Self::Number(F32),
            10 | 0x1a => Self::Number(F64),
            11 | 0x1b => Self::Unread(10, "numbers of extended precision"),
            STRING => Self::Unread(1, "text"),
            0x21 => Self::Number(U8),
            0x44 => Self::Timestamp,
            0x08_000c => Self::Unread(8, "complex numbers"),
            0x10_000d => Self::Unread(16, "complex numbers"),
            _ => return Err(damaged(format!("the data type {code:#x} is unknown"))),
        })
    }

    /// In bytes.
    pub fn size(self) -> u64 {
        match self {
            Self::Number(number) => number.size(),
            Self::Timestamp => 16,
            Self::Unread(size, _) => size,
        }
    }
}

/// A timestamp in units of 2⁻⁶⁴ s since 1904. As an `f64` it would resolve only 0.5 µs.
pub(super) fn ticks(cell: &[u8], is_big_endian: bool) -> i128 {
    i128::from_le_bytes(little_endian(cell, is_big_endian))
}

pub(super) fn seconds(ticks: i128) -> f64 {
    ticks as f64 / 2f64.powi(64)
}

/// How a channel's samples are stored in each chunk of a segment.
#[derive(Clone, Debug)]
pub(super) struct Storage {
    pub sample: Sample,
    /// The number of samples, or of bytes for text.
    pub count: u64,
    pub daqmx: Option<Daqmx>,
}

/// A channel's place in the buffers of a DAQmx device, which are logged as they are.
#[derive(Clone, Debug)]
pub(super) struct Daqmx {
    pub buffer: usize,
    /// In bytes from the start of a row.
    pub offset: u64,
    /// The bytes in a row of each buffer.
    pub widths: Vec<u64>,
    /// Whether the samples are counts of the converter, which mean nothing without a scale.
    pub is_raw: bool,
}

pub(super) enum Samples {
    None,
    AsBefore,
    New(Storage),
}

/// What a segment says about the file, a group or a channel.
pub(super) struct Entry {
    pub path: Vec<u8>,
    pub samples: Samples,
    pub properties: Vec<(String, Property)>,
}

impl Entry {
    pub fn read(input: &mut Input) -> io::Result<Self> {
        let path = string(input)?;
        let samples = match input.u32()? {
            NO_SAMPLES => Samples::None,
            AS_BEFORE => Samples::AsBefore,
            index => Samples::New(storage(input, index)?),
        };
        let properties = (0..input.u32()?).map(|_| property(input)).collect::<io::Result<_>>()?;
        Ok(Self { path, samples, properties })
    }
}

fn string(input: &mut Input) -> io::Result<Vec<u8>> {
    let length = input.u32()?;
    input.exactly(length.into())
}

fn property(input: &mut Input) -> io::Result<(String, Property)> {
    let (name, code) = (text(&string(input)?), input.u32()?);
    let value = match Sample::of(code)? {
        _ if code == STRING => Property::Text(text(&string(input)?)),
        Sample::Number(number) => Property::Number(input.numbers(number, 1)?[0]),
        Sample::Timestamp => {
            Property::Number(seconds(ticks(&input.exactly(16)?, input.is_big_endian)))
        }
        Sample::Unread(size, what) => input.skip(size).map(|()| Property::Text(what.into()))?,
    };
    Ok((name, value))
}

fn storage(input: &mut Input, index: u32) -> io::Result<Storage> {
    let (code, dimensions, count) = (input.u32()?, input.u32()?, input.u64()?);
    if dimensions != 1 {
        return Err(damaged("a channel has more than one dimension"));
    }
    let is_digital = DAQMX_DIGITAL.contains(&index);
    if index != DAQMX_ANALOGUE && !is_digital {
        let count = if code == STRING { input.u64()? } else { count };
        return Ok(Storage { sample: Sample::of(code)?, count, daqmx: None });
    }
    let mut scalers = Vec::new();
    for _ in 0..input.u32()? {
        scalers.push((input.u32()?, input.u32()?, input.u32()?));
        // The sample format and the number of the scale.
        input.skip(if is_digital { 5 } else { 8 })?;
    }
    let widths =
        (0..input.u32()?).map(|_| input.u32().map(u64::from)).collect::<io::Result<_>>()?;
    let &(number, buffer, offset) = scalers.first().ok_or(damaged("a channel has no buffer"))?;
    use Number::*;
    let sample = match [U8, I8, U16, I16, U32, I32, U64, I64, F32, F64].get(number as usize) {
        _ if is_digital => Sample::Unread(0, "a digital line of DAQmx"),
        Some(&number) if scalers.len() == 1 => Sample::Number(number),
        _ => Sample::Unread(0, "DAQmx data of an unknown form"),
    };
    let is_raw = code == DAQMX_RAW_TYPE;
    let daqmx = Daqmx { buffer: buffer as usize, offset: offset.into(), widths, is_raw };
    Ok(Storage { sample, count, daqmx: Some(daqmx) })
}
