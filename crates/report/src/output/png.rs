//! A figure as pixels.

use std::io;

use png::{BitDepth, ColorType, Compression, Encoder, PixelDimensions, Unit};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::{Database, FaceInfo, Language};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use crate::document::Drawing;

/// What DejaVu Sans Condensed is called here. It stands in for Arial, with letters about as wide,
/// since a cluster's node may have no font at all.
const OWN_FONT: &str = "orthocut";

pub(super) struct Rasteriser {
    /// They are loaded when the first text is drawn.
    fonts: FontdbResolver,
    dpi: f64,
}

fn own_fonts() -> Database {
    let (mut loaded, mut fonts) = (Database::new(), Database::new());
    for font in [dejavu::sans_condensed::regular(), dejavu::sans_condensed::oblique()] {
        loaded.load_font_data(font.into());
    }
    // Under its own family's name, the machine's wider DejaVu Sans would be chosen.
    for face in loaded.faces() {
        let families = vec![(OWN_FONT.into(), Language::English_UnitedStates)];
        fonts.push_face_info(FaceInfo { families, ..face.clone() });
    }
    fonts.set_sans_serif_family(OWN_FONT);
    fonts
}

fn fonts() -> Database {
    let mut fonts = own_fonts();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::{Anchor, Svg};
    use crate::quantity::Quantity;

    #[test]
    fn a_label_is_drawn_on_a_machine_without_fonts() {
        let drawn = |fonts: fn() -> Database| {
            let mut svg = Svg::new([120.0, 20.0]);
            svg.text([2.0, 12.0], Anchor::Start, &Quantity::of("rake", "°").label());
            let rasteriser = Rasteriser { fonts: FontdbResolver::new(fonts), dpi: 300.0 };
            rasteriser.png(&svg.drawing(String::new(), "".into())).unwrap().len()
        };
        assert!(drawn(own_fonts) > 4 * drawn(Database::new));
    }
}
