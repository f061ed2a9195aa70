//! A report as a page of its own, which opens offline.

use super::{Item, Report, picture};
use crate::{Chart, Result, escape, files, markdown};
use std::path::Path;

/// Draws charts to suit the screen, and sets MathJax up. The command's exports use it too.
pub const PAGE_SCRIPT: &str = include_str!("page.js");

const PAGE_STYLE: &str = ":root{color-scheme:light dark}body{font:15px/1.45 \
                          system-ui,sans-serif;max-width:62em;margin:2em auto;padding:0 \
                          1em}table{border-collapse:collapse}th,td{padding:.25em \
                          .7em}thead{border-bottom:1px solid \
                          #888}h1{font-size:1.5em}h2{font-size:1.25em;margin:1.6em 0 \
                          0}.ssr{padding-top:.8em}img{max-width:100%}";

impl Report {
    /// A whole page that opens offline. If it has charts it carries plotly, which takes about 5 MB.
    pub fn to_html_page(&self, title: &str) -> String {
        let draw = |i: usize, chart: &Chart| {
            let figure = escape::script(&chart.to_plotly().to_json());
            let picture = picture(chart, &chart.to_svg());
            format!(
                "<div id=\"chart-{i}\"><noscript>{picture}</noscript></div>\n\
                 <script>ssrPlot(document.getElementById(\"chart-{i}\"), {figure});</script>"
            )
        };
        let body = self.html(&draw);
        let has_charts = self.0.iter().any(|item| matches!(item, Item::Chart(_)));
        let needs = [
            has_charts,
            body.contains(&format!("class=\"{}\"", escape::TYPESET)),
        ];
        // The plotly crate carries plotly.js and then MathJax.
        let libraries = plotly::Plot::offline_js_sources();
        let needed = libraries
            .split_inclusive("</script>\n")
            .zip(needs)
            .filter_map(|(script, is_needed)| is_needed.then_some(script));
        let mut scripts: String = needed.collect();
        if !scripts.is_empty() {
            scripts.insert_str(0, &format!("<script>{PAGE_SCRIPT}</script>\n"));
        }
        let own_title = match self.0.first() {
            Some(Item::Markdown(text)) => markdown::title(text),
            _ => None,
        };
        let title = escape::markup(own_title.unwrap_or(title));
        let heading = if own_title.is_some() {
            String::new()
        } else {
            format!("<h1>{title}</h1>\n")
        };
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta \
             name=\"viewport\" \
             content=\"width=device-width\">\n<title>{title}</title>\n<style>{PAGE_STYLE}</style>\n\
             {scripts}</head>\n<body \
             class=\"mathjax_ignore\">\n{heading}{body}\n</body>\n</html>\n"
        )
    }

    /// Writes a `.html` page or a `.txt` file, by its extension.
    ///
    /// # Errors
    /// If the name has an ending that is not known, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let title = path
            .as_ref()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        self.save_titled(path.as_ref(), &title)
    }

    /// The same, with a title for the page.
    ///
    /// # Errors
    /// If the name has an ending that is not known, or the file cannot be written.
    pub fn save_titled(&self, path: &Path, title: &str) -> Result<()> {
        for item in &self.0 {
            if let Item::Markdown(text) = item {
                for picture in markdown::absent_pictures(text) {
                    eprintln!(
                        "Warning: {picture:?} is not a picture on this computer, so the report \
                         does not hold it."
                    );
                }
            }
        }
        let page = || self.to_html_page(title);
        files::write_by_extension(
            path,
            &[
                ("html", &page),
                ("htm", &page),
                ("txt", &|| self.to_string()),
            ],
        )
    }
}
