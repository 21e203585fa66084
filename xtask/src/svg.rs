//! What the manual's charts have in common.

pub const ACCENT: &str = "#0b7a75";

/// An SVG document. Its background is white, so that it can be read on a dark page too.
pub fn document(width: f64, height: f64, body: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
 font-family="sans-serif" font-size="14" fill="#1f2328">
<rect width="100%" height="100%" fill="#ffffff"/>
{body}</svg>
"##
    )
}

pub fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{words}</text>\n")
}
