//! A document for Word: A4, with real headings, numbered captions, and figures at their true size.

mod table;

use std::collections::HashMap;
use std::io::{self, Cursor};

use docx_rs::{
    AlignmentType, Docx, FieldCharType, Footer, InstrText, LineSpacing, PageMargin, PageNum,
    Paragraph, Pic, Run, RunFonts, SpecialIndentType, Style, StyleType, Table, TableCell, TableRow,
    VertAlignType, WidthType,
};
use rayon::prelude::*;

use crate::document::{Block, Document, Drawing, Medium};
use crate::draw::{ONE_COLUMN, TWO_COLUMNS};
use crate::rich::{self, Text};

/// Word's units in a point: of the layout, and of pictures.
const TWIPS: f64 = 20.0;
const EMUS: f64 = 12_700.0;
/// A4, and the margins that leave two columns of a journal, in twips.
const PAPER: [u32; 2] = [11_906, 16_838];
const TEXT_WIDTH: usize = (TWO_COLUMNS * TWIPS) as usize;
const MARGIN: i32 = (PAPER[0] as i32 - TEXT_WIDTH as i32) / 2;

/// `png` draws a figure.
pub(super) fn bytes(
    document: &Document,
    png: impl Fn(&Drawing) -> io::Result<Vec<u8>> + Sync,
) -> io::Result<Vec<u8>> {
    let drawings = document.drawings(Some(Medium::Office));
    let pictures = drawings.into_par_iter().map(|drawing| Ok((&*drawing.name, png(drawing)?)));
    let mut writer = Writer {
        docx: blank(),
        pictures: pictures.collect::<io::Result<_>>()?,
        counts: HashMap::new(),
    };
    writer.add(paragraph("Title", &document.title.as_str().into()));
    writer.blocks(&document.blocks, 1);
    let mut file = Cursor::new(Vec::new());
    writer.docx.build().pack(&mut file).map_err(io::Error::other)?;
    Ok(file.into_inner())
}

fn blank() -> Docx {
    // Sizes are half points, and spaces are twips.
    let style = |id: &str, name: &str, size: usize, [before, after]: [u32; 2]| {
        let spacing = LineSpacing::new().before(before).after(after);
        Style::new(id, StyleType::Paragraph)
            .name(name)
            .based_on("Normal")
            .size(size)
            .line_spacing(spacing)
    };
    let heading = |(level, size): (usize, usize)| {
        style(&format!("Heading{level}"), &format!("heading {level}"), size, [280, 100])
            .bold()
            .outline_lvl(level - 1)
    };
    let hanging =
        |style: Style| style.indent(Some(280), Some(SpecialIndentType::Hanging(280)), None, None);
    let styles = [
        style("Title", "Title", 36, [0, 160]).bold(),
        style("BodyText", "Body Text", 21, [0, 120]),
        style("Remark", "Remark", 18, [60, 120]),
        style("Warning", "Warning", 19, [40, 80]).color("8A3B00"),
        hanging(style("Item", "Item", 19, [0, 60])),
        style("Formula", "Formula", 22, [60, 120]).align(AlignmentType::Center),
        style("Caption", "caption", 18, [100, 100]),
        style("Picture", "Picture", 18, [100, 0]).align(AlignmentType::Center),
        style("TableText", "Table Text", 17, [20, 20]),
    ];
    let font = "Times New Roman";
    let number = Paragraph::new().align(AlignmentType::Center).add_page_num(PageNum::new());
    let docx = Docx::new()
        .page_size(PAPER[0], PAPER[1])
        .page_margin(
            PageMargin::new().left(MARGIN).right(MARGIN).top(1130).bottom(1130).footer(560),
        )
        .default_fonts(RunFonts::new().ascii(font).hi_ansi(font).cs(font))
        .default_size(21)
        .footer(Footer::new().add_paragraph(number));
    styles.into_iter().chain([(1, 28), (2, 24), (3, 21)].map(heading)).fold(docx, Docx::add_style)
}

fn paragraph(style: &str, text: &Text) -> Paragraph {
    with_text(Paragraph::new().style(style), text)
}

fn with_text(paragraph: Paragraph, text: &Text) -> Paragraph {
    let run = |span: &rich::Span| {
        let mut run = Run::new().add_text(span.unbroken());
        run.run_property = match span.style {
            rich::Style::Upright => run.run_property,
            rich::Style::Italic => run.run_property.italic(),
            rich::Style::Lowered => run.run_property.vert_align(VertAlignType::SubScript),
            rich::Style::Raised => run.run_property.vert_align(VertAlignType::SuperScript),
            rich::Style::Code => {
                run.run_property.fonts(RunFonts::new().ascii("Courier New").hi_ansi("Courier New"))
            }
        };
        run
    };
    text.0.iter().map(run).fold(paragraph, Paragraph::add_run)
}

struct Writer<'a> {
    docx: Docx,
    /// By the names of their drawings.
    pictures: HashMap<&'a str, Vec<u8>>,
    /// Of figures and of tables.
    counts: HashMap<&'static str, usize>,
}

impl Writer<'_> {
    fn add(&mut self, paragraph: Paragraph) {
        self.docx = std::mem::take(&mut self.docx).add_paragraph(paragraph);
    }

    fn add_table(&mut self, table: Table) {
        self.docx = std::mem::take(&mut self.docx).add_table(table);
    }

    /// `level` is that of a heading here.
    fn blocks(&mut self, blocks: &[Block], level: usize) {
        for block in blocks.iter().filter(|block| !block.is_empty(Medium::Office)) {
            match block {
                Block::Paragraph(text) => self.add(paragraph("BodyText", text)),
                Block::Remark(text) => self.add(paragraph("Remark", text)),
                Block::Formula(text) => self.add(paragraph("Formula", text).keep_next(true)),
                Block::Warnings(all) => all.iter().for_each(|text| {
                    self.add(paragraph("Warning", &crate::text!["Warning: ", text]))
                }),
                Block::List(all) => all.iter().for_each(|text| self.add(paragraph("Item", text))),
                Block::Table(table) => self.table(table),
                Block::Figures(drawings) => self.figures(drawings),
                Block::Section { title, blocks, .. } => {
                    self.add(paragraph(&format!("Heading{}", level.min(3)), title).keep_next(true));
                    self.blocks(blocks, level + 1);
                }
                Block::Beside(blocks) | Block::Only(_, blocks) => self.blocks(blocks, level),
                Block::Listing(_) | Block::Html(_) => {}
            }
        }
    }

    /// Its number is a field, so Word counts it among the author's own figures or tables.
    fn caption(&mut self, kind: &'static str, text: &Text) -> Paragraph {
        let number = self.counts.entry(kind).and_modify(|count| *count += 1).or_insert(1);
        let mark = |part: FieldCharType| Run::new().add_field_char(part, false);
        let runs = [
            Run::new().add_text(format!("{kind} ")),
            mark(FieldCharType::Begin),
            Run::new().add_instr_text(InstrText::Unsupported(format!("SEQ {kind} \\* ARABIC"))),
            mark(FieldCharType::Separate),
            Run::new().add_text(number.to_string()),
            mark(FieldCharType::End),
            Run::new().add_text(". "),
        ];
        with_text(
            runs.map(Run::bold)
                .into_iter()
                .fold(Paragraph::new().style("Caption"), Paragraph::add_run),
            text,
        )
    }

    /// Two narrow figures stand side by side.
    fn figures(&mut self, drawings: &[Drawing]) {
        let alike = drawings.chunk_by(|one, next| one.size[0].max(next.size[0]) <= ONE_COLUMN);
        for row in alike.flat_map(|narrow| narrow.chunks(2)) {
            let figures = Vec::from_iter(row.iter().map(|drawing| self.figure(drawing)));
            match <[[Paragraph; 2]; 1]>::try_from(figures) {
                Ok([alone]) => alone.into_iter().for_each(|paragraph| self.add(paragraph)),
                Err(pair) => {
                    let half = TableCell::new().width(TEXT_WIDTH / 2, WidthType::Dxa);
                    let cells = pair.into_iter().map(|figure| {
                        figure.into_iter().fold(half.clone(), TableCell::add_paragraph)
                    });
                    let table =
                        Table::without_borders(vec![TableRow::new(cells.collect()).cant_split()]);
                    self.add_table(table::fixed(table, vec![TEXT_WIDTH / 2; 2]));
                    self.add(table::gap());
                }
            }
        }
    }

    fn figure(&mut self, drawing: &Drawing) -> [Paragraph; 2] {
        // The tall figure of a design with many factors shrinks to one page.
        let zoom = (680.0 / drawing.size[1]).min(1.0);
        let [width, height] = drawing.size.map(|points| (points * zoom * EMUS) as u32);
        let picture = Pic::new_with_dimensions(self.pictures[&*drawing.name].clone(), 1, 1)
            .size(width, height);
        let picture = Paragraph::new()
            .style("Picture")
            .keep_next(true)
            .add_run(Run::new().add_image(picture));
        [picture, self.caption("Figure", &drawing.caption).keep_lines(true)]
    }
}
