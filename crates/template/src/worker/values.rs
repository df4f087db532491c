//! A template's values on their way to a worker. Plain JSON would lose the order of a map, infinity, and [`Rows`].

use std::collections::HashSet;
use std::sync::Arc;

use minijinja::Value;
use minijinja::value::{Enumerator, Object, Tuple, ValueKind};
use serde::{Deserialize, Serialize};

use crate::Rows;

/// A real number is held as its bits.
#[derive(Serialize, Deserialize)]
pub(super) enum Portable {
    Undefined,
    None,
    Bool(bool),
    Whole(i128),
    Real(u64),
    Text(String),
    List(Vec<Portable>),
    Tuple(Vec<Portable>),
    Map(Vec<(Portable, Portable)>),
    Rows(Vec<(Vec<usize>, Vec<u64>)>),
}

impl Portable {
    /// The entries of a map whose keys are among `words`. A word of a command has no use for a mesh.
    pub fn of_entries(map: &Value, words: &HashSet<String>) -> Self {
        Self::of_map(map, |key| key.as_str().is_some_and(|key| words.contains(key)))
    }

    fn of_map(map: &Value, keep: impl Fn(&Value) -> bool) -> Self {
        let keys = map.try_iter().into_iter().flatten().filter(keep);
        let entry =
            |key: Value| (Self::of(&key), Self::of(&map.get_item(&key).unwrap_or_default()));
        Self::Map(keys.map(entry).collect())
    }

    fn of(value: &Value) -> Self {
        if let Some(Rows(rows)) = value.downcast_object_ref() {
            let bits = |reals: &[f64]| reals.iter().map(|real| real.to_bits()).collect();
            return Self::Rows(rows.iter().map(|row| (row.0.clone(), bits(&row.1))).collect());
        }
        let items = || value.try_iter().into_iter().flatten().map(|item| Self::of(&item)).collect();
        match value.kind() {
            ValueKind::None => Self::None,
            ValueKind::Bool => Self::Bool(value.is_true()),
            ValueKind::Number if value.is_integer() => {
                value.clone().try_into().map_or(Self::Undefined, Self::Whole)
            }
            ValueKind::Number => f64::try_from(value.clone())
                .map_or(Self::Undefined, |real| Self::Real(real.to_bits())),
            ValueKind::String => Self::Text(value.to_string()),
            ValueKind::Seq if value.downcast_object_ref::<Tuple>().is_some() => {
                Self::Tuple(items())
            }
            ValueKind::Seq | ValueKind::Iterable => Self::List(items()),
            ValueKind::Map => Self::of_map(value, |_| true),
            _ => Self::Undefined,
        }
    }

    pub fn into_value(self) -> Value {
        let values = |items: Vec<Self>| items.into_iter().map(Self::into_value).collect::<Vec<_>>();
        match self {
            Self::Undefined => Value::UNDEFINED,
            Self::None => Value::from(()),
            Self::Bool(truth) => truth.into(),
            Self::Whole(whole) => i64::try_from(whole).map_or_else(|_| whole.into(), Value::from),
            Self::Real(bits) => f64::from_bits(bits).into(),
            Self::Text(text) => text.into(),
            Self::List(items) => Value::from_object(values(items)),
            Self::Tuple(items) => Tuple::from(values(items)).into(),
            Self::Map(entries) => {
                let entry = |(key, value): (Self, Self)| (key.into_value(), value.into_value());
                Value::from_object(OrderedMap(entries.into_iter().map(entry).collect()))
            }
            Self::Rows(rows) => Rows::value(
                (rows.into_iter())
                    .map(|(wholes, bits)| (wholes, bits.into_iter().map(f64::from_bits).collect())),
            ),
        }
    }
}

#[derive(Debug)]
struct OrderedMap(Vec<(Value, Value)>);

impl Object for OrderedMap {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.0.iter().find(|entry| entry.0 == *key).map(|entry| entry.1.clone())
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Values(self.0.iter().map(|entry| entry.0.clone()).collect())
    }
}
