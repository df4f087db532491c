//! The same figure for each run: one by one for the page, and together in plates for a paper.

use crate::document::{Block, Drawing, Medium};
use crate::draw::{
    Anchor, ColourScale, Key, LINE_HEIGHT, ONE_COLUMN, Rect, Svg, TWO_COLUMNS, fitted,
};
use crate::rich::Text;
use crate::study::Page;
use crate::text;

const COLUMNS: usize = 3;
/// So many fit on a page.
const MOST_IN_PLATE: usize = 12;

/// Draws one run within a cell.
pub(crate) type Painter<'a> = Box<dyn Fn(&mut Svg, Rect) + 'a>;

pub(crate) struct Gallery<'a> {
    /// The start of the names of its files.
    pub name: &'static str,
    /// What each figure shows, without a full stop.
    pub subject: &'static str,
    /// How to read the figures.
    pub reading: String,
    /// Each run's row, from 0.
    pub runs: Vec<(usize, Painter<'a>)>,
    pub keys: Vec<Key>,
    pub scale: Option<ColourScale>,
    /// Of a figure of one run, and of a run in a plate.
    pub heights: [f64; 2],
}

impl Gallery<'_> {
    /// A figure for each run.
    pub fn singles(&self, page: &Page<'_>) -> Vec<Drawing> {
        let single = |run: &[(usize, Painter<'_>)]| {
            let (row, settings) = (run[0].0, page.settings(run[0].0));
            let gap = if settings.is_empty() { "" } else { ": " };
            let caption = text![format!("{} in run {}{gap}", self.subject, row + 1), settings, "."];
            let svg = self.draw(page, run, 1, [ONE_COLUMN, self.heights[0]]);
            svg.drawing(format!("{}-run-{}", self.name, row + 1), caption)
        };
        self.runs.chunks(1).map(single).collect()
    }

    /// `singles` are its own.
    pub fn blocks(&self, page: &Page<'_>, singles: Vec<Drawing>) -> Vec<Block> {
        let plate = |runs: &[(usize, Painter<'_>)]| {
            let [first, last] = [runs[0].0 + 1, runs[runs.len() - 1].0 + 1];
            let size = [TWO_COLUMNS, self.heights[1] * runs.len().div_ceil(COLUMNS) as f64];
            let caption = format!("{} in runs {first} to {last}. {}", self.subject, self.reading);
            self.draw(page, runs, COLUMNS, size)
                .drawing(format!("{}-runs-{first}-to-{last}", self.name), caption.into())
        };
        let reading = Block::Remark(self.reading.as_str().into());
        match self.runs.len() {
            0 => Vec::new(),
            1..COLUMNS => vec![reading, Block::Figures(singles)],
            all => {
                let in_plate = all.div_ceil(all.div_ceil(MOST_IN_PLATE)).next_multiple_of(COLUMNS);
                vec![
                    Block::Only(Medium::Page, vec![reading, Block::Figures(singles)]),
                    Block::Only(
                        Medium::Office,
                        vec![Block::Figures(self.runs.chunks(in_plate).map(plate).collect())],
                    ),
                ]
            }
        }
    }

    fn draw(
        &self,
        page: &Page<'_>,
        runs: &[(usize, Painter<'_>)],
        columns: usize,
        size: [f64; 2],
    ) -> Svg {
        let mut svg = Svg::new(size);
        let mut whole = Key::legend(&mut svg, Rect::of_size(size), &self.keys);
        if let Some(scale) = &self.scale {
            let reach = (0.5 * size[1] - 9.0).min(120.0);
            whole.right -= scale.width(2.0 * reach);
            scale.draw(
                &mut svg,
                whole.right,
                [-reach, reach].map(|side| 0.5 * size[1] + 5.0 + side),
            );
        }
        for ((row, paint), cell) in
            runs.iter().zip(whole.cells(columns, runs.len().div_ceil(columns)))
        {
            let title: Vec<Text> = fitted(&page.run_title(*row), cell.size()[0] - 4.0, 1);
            title
                .iter()
                .for_each(|line| svg.text([cell.left + 2.0, cell.top + 9.5], Anchor::Start, line));
            paint(&mut svg, Rect { top: cell.top + LINE_HEIGHT + 2.0, ..cell });
        }
        svg
    }
}
