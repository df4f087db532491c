//! What passes through a worker's pipes. Each message is a header in JSON, and then a text.

use std::collections::HashSet;
use std::io::{self, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::values::Portable;
use crate::{Failure, Purpose};

/// Its text is the template's source, or empty if the worker has had that before.
#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    pub template: u64,
    pub purpose: Purpose,
    /// Without values, the template's names are asked for.
    pub values: Option<Portable>,
}

/// The names, if they were asked for. Its text is the filled template.
pub(super) type Reply = Result<HashSet<String>, Failure>;

pub(super) fn send(pipe: &mut impl Write, header: &impl Serialize, text: &str) -> io::Result<()> {
    for part in [&serde_json::to_vec(header)?, text.as_bytes()] {
        pipe.write_all(&(part.len() as u64).to_le_bytes())?;
        pipe.write_all(part)?;
    }
    pipe.flush()
}

pub(super) fn receive<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<(T, String)> {
    let header = serde_json::from_slice(&part(pipe)?)?;
    Ok((header, String::from_utf8(part(pipe)?).map_err(io::Error::other)?))
}

fn part(pipe: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; 8];
    pipe.read_exact(&mut length)?;
    let (length, mut bytes) = (u64::from_le_bytes(length), Vec::new());
    bytes.try_reserve_exact(length as usize)?;
    match pipe.take(length).read_to_end(&mut bytes)? as u64 == length {
        true => Ok(bytes),
        false => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}
