//! Ending a loop as soon as its first passes show that it cannot finish within the budget.
//!
//! The usual runaway is a wrong range. The count of steps would end it too, but only after many seconds.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use minijinja::value::ValueIter;
use minijinja::{Environment, Error, ErrorKind, State, Value, functions};

use crate::budget::MOST_STEPS;

/// Fewer passes or steps than these say too little of the rest.
const FEWEST_PASSES: u64 = 3;
const FEWEST_STEPS: u64 = 2_000_000;
/// Later passes may be cheaper, so a forecast must be this many budgets.
const MARGIN: u64 = 10;

/// One way through a `range`.
#[derive(Default)]
struct Loop {
    length: u64,
    passes: AtomicU64,
    /// The passes and the steps when the loop was first looked at.
    start: OnceLock<(u64, u64)>,
}

impl Loop {
    fn is_hopeless(&self, steps: u64) -> bool {
        let passes = self.passes.load(Ordering::Relaxed);
        let &(first_pass, first_step) = self.start.get_or_init(|| (passes, steps));
        let (seen, spent) = (passes - first_pass, steps.saturating_sub(first_step));
        seen >= FEWEST_PASSES
            && spent >= FEWEST_STEPS
            && (spent / seen).saturating_mul(self.length.saturating_sub(passes))
                > MARGIN * MOST_STEPS
    }
}

struct Counted {
    numbers: Option<ValueIter>,
    progress: Arc<Loop>,
}

impl Iterator for Counted {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        self.progress.passes.fetch_add(1, Ordering::Relaxed);
        self.numbers.as_mut()?.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left =
            self.progress.length.saturating_sub(self.progress.passes.load(Ordering::Relaxed));
        (left as usize, Some(left as usize))
    }
}

#[derive(Default)]
struct OpenLoops(Mutex<Vec<Weak<Loop>>>);

impl OpenLoops {
    fn open(&self, numbers: &Value) -> Counted {
        let length = numbers.len().unwrap_or(0) as u64;
        let progress = Arc::new(Loop { length, ..Loop::default() });
        let mut open = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        open.retain(|other| other.strong_count() > 0);
        open.push(Arc::downgrade(&progress));
        Counted { numbers: numbers.try_iter().ok(), progress }
    }

    fn any_is_hopeless(&self, steps: u64) -> bool {
        let open = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        open.iter().filter_map(Weak::upgrade).any(|open| open.is_hopeless(steps))
    }
}

/// Replaces `range` by one that first looks at the loops around it.
pub(crate) fn add(environment: &mut Environment<'_>) {
    let loops = Arc::new(OpenLoops::default());
    let range = move |state: &State, lower: isize, upper: Option<isize>, step: Option<isize>| {
        if state.fuel_levels().is_some_and(|(spent, _)| loops.any_is_hopeless(spent)) {
            return Err(Error::from(ErrorKind::OutOfFuel));
        }
        let (numbers, loops) = (functions::range(lower, upper, step)?, Arc::clone(&loops));
        Ok(Value::make_iterable(move || loops.open(&numbers)))
    };
    environment.add_function("range", range);
}
