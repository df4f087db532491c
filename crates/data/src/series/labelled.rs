//! Names and units that a label announces: `Unit;N;N`, `VARIABLES = "t", "Fx"`, `Column 2: Fx`.

use super::dialect::{BLANKS, Cell, split, width};
use super::header_line::{Role, Shape, words_with_units};
use super::lines::Text;
use super::vocabulary as words;
use crate::heading::narrow;

/// The names or units that follow a label, one for each column.
pub(super) fn labelled(lines: &[Text], shape: Shape) -> Option<(Role, Vec<String>)> {
    let (delimiter, columns) = (shape.dialect.delimiter, shape.preview.width);
    let text = narrow(&lines[0].text);
    // A label such as `channel names` has blanks of its own, so other marks come first.
    let mark = if delimiter == BLANKS { ':' } else { char::from(delimiter) };
    let (label, rest) = text
        .split_once([':', '=', '\t', mark])
        .or_else(|| text.trim_start().split_once(char::from(delimiter)))?;
    let role = match label {
        _ if words::NAMES_LABEL.has(label) => Role::LabelledNames,
        _ if words::UNITS_LABEL.has(label) => Role::LabelledUnits,
        _ => return None,
    };
    let is_complete = |cells: &[String]| {
        let is_named = |at: usize| cells.get(at).is_some_and(|cell| !cell.is_empty());
        let has_units = cells.len() > 2
            || cells.iter().any(|cell| words::is_unit(cell.rsplit(':').next().unwrap_or(cell)));
        role == Role::LabelledUnits && has_units
            || role == Role::LabelledNames
                && shape.channels().all(is_named)
                && cells.len() == columns
                && !(columns <= 2 && cells.iter().any(|cell| Cell::of(cell).is_number()))
    };

    // The label stands in a column that holds no channel, and may come again before each channel.
    let mut cells = split(&text, delimiter);
    cells.truncate(width(&cells));
    let own = cells.first()?.clone();
    let is_in_column = words::key(&own) == words::key(label) && delimiter != BLANKS;
    if is_in_column && (2..=columns).contains(&cells.len()) && !shape.preview.falls(0) {
        cells.iter_mut().filter(|cell| **cell == own).for_each(String::clear);
        // `Unit,kN` holds for all channels.
        let is_shared = cells.len() == 2 && columns > 2;
        return (!is_shared && is_complete(&cells)).then_some((role, cells));
    }
    let mut cells = list(rest, columns);
    let starts_below = cells.is_empty();
    let goes_on = |line: &&Text| starts_below || line.text.trim_start().starts_with('"');
    for line in lines[1..].iter().take_while(goes_on) {
        if cells.len() >= columns {
            break;
        }
        cells.extend(list(&line.text, columns));
    }
    if cells.iter().any(|cell| Cell::of(cell).is_number()) {
        return None;
    }
    // The times may have no name.
    if cells.len() + 1 == columns && !is_in_column && shape.preview.step(0).is_some() {
        cells.insert(0, String::new());
    }
    (cells.len() == columns && is_complete(&cells)).then_some((role, cells))
}

/// The items of a list, whatever parts them.
fn list(text: &str, columns: usize) -> Vec<String> {
    let text = text.trim_start_matches([',', ';', '\t']).trim();
    let items = if text.starts_with('"') {
        text.split('"').skip(1).step_by(2).map(|item| item.trim().to_string()).collect()
    } else if let Some(mark) = ['\t', ';', ','].into_iter().find(|&mark| text.contains(mark)) {
        split(text, mark as u8)
    } else if columns == 1 {
        split(text, b'\t')
    } else {
        words_with_units(text)
    };
    items[..width(&items)].to_vec()
}

/// The label, the number and the text of a line such as `Channel 2: Fy`.
pub(super) fn numbered_item(line: &str) -> Option<(String, usize, String)> {
    let line = narrow(line);
    let (label, text) = line.split_once([':', '=']).filter(|it| !it.1.contains([':', '=']))?;
    let label = words::key(label);
    let word = label.trim_end_matches(|last: char| last.is_ascii_digit());
    let is_known = [words::COLUMN_LABEL, words::NAMES_LABEL, words::UNITS_LABEL]
        .iter()
        .any(|it| it.has_key(word));
    let number = label[word.len()..].parse().ok().filter(|_| is_known)?;
    Some((word.into(), number, text.trim_matches([' ', '\t', ',', ';', '"']).into()))
}

/// A list with a line for each column, which begins in the first of `lines`.
pub(super) fn numbered_list(lines: &[Text], shape: Shape) -> Option<(Role, Vec<String>)> {
    let (label, first, _) = numbered_item(&lines[0].text).filter(|item| item.1 <= 1)?;
    let items = lines.iter().filter_map(|line| numbered_item(&line.text));
    let items = items.filter(|item| item.0 == label).zip(first..);
    let cells = items.map(|((_, number, text), due)| (number == due).then_some(text));
    let mut cells = cells.collect::<Option<Vec<String>>>()?;
    if cells.len() + 1 == shape.preview.width && shape.preview.step(0).is_some() {
        cells.insert(0, String::new());
    }
    let role =
        if words::UNITS_LABEL.has_key(&label) { Role::LabelledUnits } else { Role::LabelledNames };
    (cells.len() == shape.preview.width).then_some((role, cells))
}
