//! A TDMS file, group or channel, with the properties and samples that its segments have added.

use std::io;

use super::metadata::{Properties, Property, Sample, Storage, seconds, ticks};
use crate::series::binary::input::{damaged, text};

#[derive(Default)]
pub(super) struct Object {
    /// None for the file, one for a group, and the group's and its own for a channel.
    pub names: Vec<String>,
    pub properties: Properties,
    pub storage: Option<Storage>,
    /// Timestamps are in s from the first.
    pub values: Vec<f64>,
    /// Whether it is in the current segment's list of objects.
    pub is_listed: bool,
    /// Whether it has samples in the current segment.
    pub has_samples: bool,
    /// The first property that gave later samples another meaning, and the samples before that.
    pub changed: Option<(String, usize)>,
    /// Each later part of the channel that states its own start.
    pub restarts: Vec<Restart>,
    first_ticks: Option<i128>,
}

pub(super) struct Restart {
    pub samples_before: usize,
    /// Since the start of the first part.
    pub elapsed: f64,
    /// Whether `elapsed` is in s by the clock, and not in the waveform's own unit.
    pub is_by_clock: bool,
}

impl Object {
    /// `path` is `/`, `/'group'` or `/'group'/'channel'`. A quote within a name is doubled.
    pub fn new(path: &[u8]) -> io::Result<Self> {
        let (mut names, mut is_quoted) = (Vec::<Vec<u8>>::new(), false);
        for (at, &byte) in path.iter().enumerate() {
            match (byte, is_quoted, names.last_mut()) {
                (b'\'', false, Some(name)) if path[at - 1] == b'\'' => name.push(byte),
                (b'\'', false, _) => names.push(Vec::new()),
                (b'\'', true, _) | (b'/', false, _) => {}
                (_, true, Some(name)) => name.push(byte),
                _ => return Err(damaged("the name of a channel is not in quotes")),
            }
            is_quoted ^= byte == b'\'';
        }
        Ok(Self { names: names.iter().map(|name| text(name)).collect(), ..Self::default() })
    }

    pub fn store_as(&mut self, storage: Storage) -> io::Result<()> {
        let changes = self.storage.as_ref().is_some_and(|old| old.sample != storage.sample);
        if changes && !self.values.is_empty() {
            return Err(damaged("a channel changes its data type"));
        }
        self.storage = Some(storage);
        Ok(())
    }

    /// The latest value of a property holds, except for the start of the first sample.
    pub fn set(&mut self, name: String, value: Property) {
        let samples_before = self.values.len();
        let old = self.properties.get(&name).filter(|old| samples_before > 0 && **old != value);
        let is_by_clock = name == "wf_start_time";
        if let (Some(Property::Number(old)), Property::Number(new)) = (old, &value)
            && (is_by_clock || name == "wf_start_offset")
        {
            return self.restarts.push(Restart { samples_before, elapsed: new - old, is_by_clock });
        }
        let gives_meaning = name.starts_with("NI_Scal")
            || ["wf_increment", "wf_xunit_string", "unit_string"].contains(&&name[..]);
        if old.is_some() && gives_meaning {
            self.changed.get_or_insert((name.clone(), samples_before));
        }
        self.properties.insert(name, value);
    }

    /// Adds the sample at the start of each of the `cells`, and gives the number that it keeps.
    pub fn extend<'a>(
        &mut self,
        sample: Sample,
        cells: impl Iterator<Item = &'a [u8]>,
        is_big_endian: bool,
    ) -> usize {
        let before = self.values.len();
        match sample {
            Sample::Number(number) => number.decode(cells, is_big_endian, &mut self.values),
            Sample::Timestamp => self.values.extend(cells.map(|cell| {
                let now = ticks(cell, is_big_endian);
                seconds(now.saturating_sub(*self.first_ticks.get_or_insert(now)))
            })),
            Sample::Unread(..) => {}
        }
        self.values.len() - before
    }
}
