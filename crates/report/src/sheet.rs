//! A page of tables and charts, for a result that is no study.

use minijinja::value::Serde;
use minijinja::{Value, context};

use crate::figure::Figure;
use crate::page::{Section, html};

/// All that such a page shows. Every string is plain text.
pub struct Sheet<'a> {
    /// The heading.
    pub title: String,
    /// One paragraph on what was done.
    pub lead: String,
    /// What a reader must know before trusting the rest.
    pub notes: &'a [String],
    /// In order.
    pub parts: Vec<Part>,
    /// What was taken for granted.
    pub assumptions: Vec<String>,
    /// Each input's key, value, unit and origin.
    pub inputs: &'a [[String; 4]],
    /// The campaign file.
    pub source: &'a str,
    /// The programs that made the results.
    pub versions: Vec<String>,
}

/// A heading, with what stands below it. It is left out if that is nothing.
#[derive(Default)]
pub struct Part {
    /// The heading.
    pub title: String,
    /// How to read the rest.
    pub lead: String,
    /// A table, header first. A row with the cell `doubtful` is marked.
    pub rows: Vec<Vec<String>>,
    /// Charts, side by side.
    pub figures: Vec<Figure>,
}

impl From<Section> for Part {
    fn from(Section { title, lead, rows }: Section) -> Self {
        Self { title: title.into(), lead, rows, figures: Vec::new() }
    }
}

impl Sheet<'_> {
    /// As HTML.
    pub fn render(&self) -> String {
        let part = |part: &Part| {
            let figures: Vec<Value> =
                part.figures.iter().map(|figure| Value::from_safe_string(figure.svg())).collect();
            context! { title => part.title.as_str(), lead => part.lead.as_str(), rows => Serde(&part.rows), figures }
        };
        let values = context! {
            title => self.title.as_str(),
            lead => self.lead.as_str(),
            notes => Serde(self.notes),
            parts => self.parts.iter().map(part).collect::<Vec<Value>>(),
            assumptions => Serde(&self.assumptions),
            inputs => Serde(self.inputs),
            source => self.source,
            versions => Serde(&self.versions),
        };
        html(include_str!("../assets/sheet.html.j2"), values)
    }
}
