//! A figure as pixels.

use std::io;

use png::{BitDepth, ColorType, Compression, Encoder, PixelDimensions, Unit};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use crate::document::Drawing;

/// Stands in for Arial, with letters about as wide. A cluster's node may have no font at all.
const OWN_FONT: &str = "DejaVu Sans Condensed";

pub(super) struct Rasteriser {
    /// They are loaded when the first text is drawn.
    fonts: FontdbResolver,
    dpi: f64,
}

fn fonts() -> Database {
    let mut fonts = Database::new();
    for font in [dejavu::sans_condensed::regular(), dejavu::sans_condensed::oblique()] {
        fonts.load_font_data(font.into());
    }
    // Those of the machine also have the letters of other scripts.
    fonts.load_system_fonts();
    let has = |wanted: &&str| {
        fonts.faces().any(|face| face.families.iter().any(|family| family.0 == *wanted))
    };
    let like_arial = ["Liberation Sans", "Arimo"].into_iter().find(has);
    fonts.set_sans_serif_family(like_arial.unwrap_or(OWN_FONT));
    fonts
}

impl Rasteriser {
    pub fn new(dpi: u32) -> Self {
        Self { fonts: FontdbResolver::new(fonts), dpi: dpi.into() }
    }

    /// The bytes of a file that states its resolution.
    pub fn png(&self, drawing: &Drawing) -> io::Result<Vec<u8>> {
        let resolvers = Resolvers { font: &self.fonts, ..Resolvers::default() };
        let tree = Tree::from_str(&drawing.svg, &Options::default(), &resolvers)
            .map_err(io::Error::other)?;
        let [width, height] = drawing.size.map(|points| (points * self.dpi / 72.0).ceil() as u32);
        let mut pixels =
            Pixmap::new(width, height).ok_or(io::Error::other("the figure is too large"))?;
        pixels.fill(Color::WHITE);
        let zoom = width as f32 / tree.size().width();
        resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut pixels.as_mut());

        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, width, height);
        let per_metre = (self.dpi / 0.0254).ceil() as u32;
        encoder.set_pixel_dims(Some(PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: Unit::Meter,
        }));
        encoder.set_color(ColorType::Rgb);
        encoder.set_depth(BitDepth::Eight);
        encoder.set_compression(Compression::Balanced);
        let mut colours = Vec::with_capacity(pixels.data().len());
        pixels
            .data()
            .as_chunks::<4>()
            .0
            .iter()
            .for_each(|pixel| colours.extend_from_slice(&pixel[..3]));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&colours)?;
        writer.finish()?;
        Ok(bytes)
    }
}
