//! A figure as PDF, with its fonts embedded, and as PNG. resvg and svg2pdf make both from its SVG.

use super::Chart;
use crate::{Error, ErrorKind, Result, file_error};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb};
use std::sync::{Arc, LazyLock};

/// An SVG file's pixels to the inch.
const SVG_DPI: f32 = 96.0;
const USUAL_DPI: usize = 300;
const MOST_PIXELS: f64 = 1.5e8;
/// The fonts that stand for each generic name, of which the first that is installed is taken.
pub(super) const SANS_SERIF: [&str; 5] = [
    "Helvetica",
    "Arial",
    "Liberation Sans",
    "Nimbus Sans",
    "DejaVu Sans",
];
pub(super) const SERIF: [&str; 5] = [
    "Times New Roman",
    "Times",
    "Liberation Serif",
    "Nimbus Roman",
    "DejaVu Serif",
];

fn families(fonts: &fontdb::Database) -> impl Iterator<Item = &str> {
    fonts
        .faces()
        .flat_map(|face| &face.families)
        .map(|(name, _)| name.as_str())
}

static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    // Whatever is installed serves if none of the usual fonts is.
    let any = families(&fonts).next().unwrap_or_default().to_owned();
    fonts.set_sans_serif_family(&any);
    fonts.set_serif_family(any);
    fonts.into()
});

fn unwritable(cause: impl std::fmt::Display) -> Error {
    file_error(format!(
        "the figure cannot be drawn ({cause}): save it as .svg"
    ))
}

/// A text with a character that would be drawn as an empty box, which every font has as its glyph number 0.
fn unwritable_text(group: &usvg::Group) -> Option<&str> {
    group.children().iter().find_map(|node| match node {
        usvg::Node::Group(inner) => unwritable_text(inner),
        usvg::Node::Text(text) => {
            let mut glyphs = text
                .layouted()
                .iter()
                .flat_map(|span| &span.positioned_glyphs);
            let chunk = text.chunks().first()?;
            glyphs.any(|glyph| glyph.id.0 == 0).then(|| chunk.text())
        }
        _ => None,
    })
}

impl Chart {
    fn tree(&self) -> Result<usvg::Tree> {
        let svg = self.to_figure_svg()?;
        let named = self
            .style
            .font
            .as_deref()
            .filter(|name| !["serif", "sans-serif"].contains(name));
        if FONTS.is_empty() {
            return Err(file_error(
                "this computer has no font to write with: install one, such as DejaVu Sans, or \
                 save the figure as .svg",
            ));
        } else if let Some(name) =
            named.filter(|name| !families(&FONTS).any(|known| known == *name))
        {
            let mut known: Vec<&str> = families(&FONTS).collect();
            known.sort_unstable();
            known.dedup();
            return Err(file_error(format!(
                "the font {name:?} is not installed: install it, or use \"serif\", \"sans-serif\" \
                 or one such as {}",
                ssr_reader::listed(known.iter())
            )));
        }
        let options = usvg::Options {
            fontdb: FONTS.clone(),
            ..usvg::Options::default()
        };
        let tree = usvg::Tree::from_str(&svg, &options).map_err(unwritable)?;
        match unwritable_text(tree.root()) {
            Some(text) => Err(file_error(format!(
                "no font on this computer has all the characters of {text:?}: install one that \
                 has, or save the figure as .svg"
            ))),
            None => Ok(tree),
        }
    }

    pub(super) fn to_pdf(&self) -> Result<Vec<u8>> {
        let page = svg2pdf::PageOptions { dpi: SVG_DPI };
        svg2pdf::to_pdf(&self.tree()?, svg2pdf::ConversionOptions::default(), page)
            .map_err(unwritable)
    }

    pub(super) fn to_png(&self) -> Result<Vec<u8>> {
        const INCHES_TO_THE_METRE: f64 = 1.0 / 0.0254;
        let (tree, dpi) = (self.tree()?, self.style.dots_per_inch.unwrap_or(USUAL_DPI));
        let scale = dpi as f32 / SVG_DPI;
        let [width, height] =
            [tree.size().width(), tree.size().height()].map(|side| (side * scale).round() as u32);
        if f64::from(width) * f64::from(height) > MOST_PIXELS {
            let message = format!(
                "the picture would have {width} by {height} pixels, which is too many: lower its \
                 dpi, or save it as .pdf"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let mut pixels = Pixmap::new(width, height).ok_or_else(|| unwritable("it has no area"))?;
        pixels.fill(Color::WHITE);
        resvg::render(
            &tree,
            Transform::from_scale(scale, scale),
            &mut pixels.as_mut(),
        );

        // The file states its resolution, so that it has its size in millimetres wherever it is placed.
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        let per_metre = (dpi as f64 * INCHES_TO_THE_METRE).round() as u32;
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let opaque: Vec<u8> = pixels
            .data()
            .chunks_exact(4)
            .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
            .collect();
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&opaque))
            .map_err(unwritable)?;
        Ok(file)
    }
}
