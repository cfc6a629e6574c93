//! From SVG to PNG, with a built-in font so that the result is the same on every machine.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

/// Pixels of the PNG to a pixel of the SVG.
const ZOOM: f32 = 2.0;

/// The last letter of Cyrillic. The built-in font has the scripts up to there.
const LAST_BUILT_IN: char = '\u{4ff}';

/// The PNG file of an SVG document.
///
/// # Errors
/// If the document is faulty or empty.
pub fn to_png(svg: &str) -> Result<Vec<u8>, String> {
    let needs_more_fonts = svg.chars().any(|letter| letter > LAST_BUILT_IN);
    let fonts = FontdbResolver::new(move || {
        let mut fonts = Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts.load_font_data(dejavu::sans::bold().to_vec());
        if needs_more_fonts {
            fonts.load_system_fonts();
        }
        fonts
    });
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    let tree =
        Tree::from_str(svg, &Options::default(), &resolvers).map_err(|error| error.to_string())?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (ZOOM * side).ceil() as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or("the picture has no size")?;
    resvg::render(&tree, Transform::from_scale(ZOOM, ZOOM), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| error.to_string())
}
