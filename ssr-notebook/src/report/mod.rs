//! What a cell displays, and the kernel's protocol for sending it.

mod page;

pub use page::PAGE_SCRIPT;

use crate::{Advice, Chart, Error, Remark, Result, Table, escape, kernel, markdown};
use base64::Engine;
use std::fmt;

/// Anything that a notebook can display. The kernel calls [`Show::evcxr_display`] on a cell's last expression.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// assert!(fit.table().to_markdown().contains("0.33333"));
/// # Ok::<(), Error>(())
/// ```
pub trait Show {
    /// The tables and charts that make up the display.
    fn report(&self) -> Report;

    /// The same, with intervals and bounds at another confidence level than 0.95. A fit, a bootstrap and a posterior
    /// take it. Other results have no level, or state their own.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let fit = Exponential.fit(&sample![2, 4]?)?;
    /// assert!(fit.report_at(0.9).to_string().contains("90% lower"));
    /// # Ok::<(), Error>(())
    /// ```
    fn report_at(&self, level: f64) -> Report {
        let _ = level;
        self.report()
    }

    /// The first of those tables, for export; an empty one if there is none.
    fn table(&self) -> Table {
        self.report().first_table()
    }

    /// Displays this now, as `println!` would print it. Use it in a loop.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// for sample in datasets::jute_fibres().samples() {
    ///     Weibull.fit(sample)?.plot().show();
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    fn show(&self) {
        self.report().send();
    }

    /// What the kernel calls to display a cell's last expression.
    fn evcxr_display(&self) {
        self.report().send();
    }
}

/// Several tables, charts and texts, one below the other.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24]?)?;
/// assert_eq!(show![fit, fit.plot()].tables().len(), 1);
/// # Ok::<(), Error>(())
/// ```
#[macro_export]
macro_rules! show {
    ($($item:expr),* $(,)?) => { $crate::Report::new()$(.and(&$item))* };
}

#[derive(Clone)]
enum Item {
    Table(Table),
    Chart(Chart),
    Text(String),
    Heading(String),
    Markdown(String),
    /// A chart as it will be saved, with its SVG.
    Proof(Chart, String),
    /// The finding, which stands out from other text.
    Lead(String),
    /// A warning that belongs to no table.
    Caveat(Remark),
    Error(Error),
}

/// Tables, charts and text, in order.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// assert!(show![fit, fit.plot()].to_html().contains("<img"));
/// # Ok::<(), Error>(())
/// ```
///
/// It can be built step by step, and saved as a page.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("report.html");
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// let report = Report::new().heading("The fit").and(&fit).and(&fit.plot()).with_warnings_once();
/// assert!(!report.without_charts().to_html_page("Pumps").contains("<script"));
/// report.save_titled(path.as_ref(), "Pumps")?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Report(Vec<Item>);

pub(crate) fn warning_callout(text: &str) -> String {
    callout("Warning", "#e69f00", text)
}

fn callout(label: &str, colour: &str, text: &str) -> String {
    let style =
        format!("border-left:4px solid {colour};padding:0.2em 0.6em;margin:0.3em 0;max-width:60em");
    format!(
        "<div style=\"{style}\"><b>{label}:</b> {}</div>\n",
        escape::markup(text)
    )
}

/// An error in a formula ends with indented lines that mark the place, and a question about a file with its readings.
/// They are escaped one by one.
fn message_and_excerpt(error: &Error, escape: fn(&str) -> String) -> (&str, Option<String>) {
    let message = error.message();
    let Some(end) = ["\n    ", "\n\n"]
        .iter()
        .filter_map(|start| message.find(start))
        .min()
    else {
        return (message, None);
    };
    let lines = message[end + 1..].lines().map(|line| escape(line) + "\n");
    (&message[..end], Some(lines.collect()))
}

impl Report {
    pub(crate) fn markdown(text: String) -> Self {
        Self(vec![Item::Markdown(text)])
    }

    /// An empty report.
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// With one more thing at the end.
    pub fn and(mut self, item: &dyn Show) -> Self {
        self.0.extend(item.report().0);
        self
    }

    pub(crate) fn text(text: String) -> Self {
        Self(vec![Item::Text(text)])
    }

    pub(crate) fn lead(text: String) -> Self {
        Self(vec![Item::Lead(text)])
    }

    /// With a heading at the end, for what is added next.
    pub fn heading(mut self, title: &str) -> Self {
        self.0.push(Item::Heading(title.into()));
        self
    }

    /// With a warning at the end.
    #[doc(hidden)]
    pub fn caveat(mut self, remark: Remark) -> Self {
        self.0.push(Item::Caveat(remark));
        self
    }

    /// Whether it has nothing to show.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The tables.
    pub fn tables(&self) -> Vec<Table> {
        self.0
            .iter()
            .filter_map(|item| {
                if let Item::Table(table) = item {
                    Some(table.clone())
                } else {
                    None
                }
            })
            .collect()
    }

    /// The report with its charts left out.
    pub fn without_charts(&self) -> Self {
        Self(
            self.0
                .iter()
                .filter(|item| !matches!(item, Item::Chart(_) | Item::Proof(..)))
                .cloned()
                .collect(),
        )
    }

    /// The report with each warning only under the first table that has it. Use it where all the
    /// tables are about one analysis.
    pub fn with_warnings_once(&self) -> Self {
        let mut said = Vec::new();
        let once = |item: &Item| match item {
            Item::Table(table) => Some(Item::Table(table.clone().without_repeats(&mut said))),
            Item::Caveat(remark) if said.contains(&remark.to_string()) => None,
            Item::Caveat(remark) => {
                said.push(remark.to_string());
                Some(item.clone())
            }
            _ => Some(item.clone()),
        };
        Self(self.0.iter().filter_map(once).collect())
    }

    /// For the command: with each piece of advice worded by `means`, and without that for which it has none.
    #[doc(hidden)]
    pub fn reworded(mut self, means: &dyn Fn(&Advice) -> Option<String>) -> Self {
        for item in &mut self.0 {
            match item {
                Item::Table(table) => table.reword(means),
                Item::Caveat(remark) => *remark = Remark::new(remark.worded(means), []),
                Item::Error(error) => {
                    *error = Error::new(error.kind(), error.remark().worded(means))
                }
                _ => {}
            }
        }
        self
    }

    /// An HTML fragment, with charts as pictures.
    pub fn to_html(&self) -> String {
        self.html(&|_, chart| picture(chart, &chart.to_svg()))
    }

    fn html(&self, draw: &dyn Fn(usize, &Chart) -> String) -> String {
        let plain =
            |inner: String| format!("<div class=\"tex2jax_ignore mathjax_ignore\">{inner}</div>");
        let part = |(i, item): (usize, &Item)| match item {
            Item::Table(table) => table.to_html(),
            Item::Chart(chart) => draw(i, chart),
            Item::Proof(chart, svg) => picture(chart, svg),
            Item::Markdown(text) => plain(markdown::to_html(text)),
            Item::Text(text) => plain(format!(
                "<p>{}</p>",
                text.lines()
                    .map(escape::markup)
                    .collect::<Vec<_>>()
                    .join("<br>")
            )),
            Item::Heading(title) => plain(format!("<h2>{}</h2>", escape::markup(title))),
            Item::Lead(text) => plain(format!(
                "<p style=\"font-size:1.15em;max-width:60em\">{}</p>",
                escape::markup(text)
            )),
            Item::Caveat(remark) => plain(warning_callout(&remark.to_string())),
            Item::Error(error) => {
                let (message, excerpt) = message_and_excerpt(error, escape::markup);
                let excerpt = excerpt.map_or_else(String::new, |lines| {
                    format!("<pre style=\"white-space:pre-wrap\">{lines}</pre>")
                });
                plain(callout("Error", "#d55e00", message) + &excerpt)
            }
        };
        self.0
            .iter()
            .enumerate()
            .map(part)
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// What a stock kernel is sent, as its one output: each MIME type with its content.
    pub fn to_mime_bundle(&self) -> Vec<(&'static str, String)> {
        let escaped =
            |(mime, content): (&'static str, String)| (mime, escape::protocol(mime, &content));
        self.forms().into_iter().map(escaped).collect()
    }

    /// The report as one output. Only a chart that stands alone can be interactive.
    fn forms(&self) -> Vec<(&'static str, String)> {
        let shorten = |item: &Item| match item {
            Item::Table(table) => Item::Table(table.abridged()),
            _ => item.clone(),
        };
        let report = Self(self.0.iter().map(shorten).collect());
        let mut forms = match &report.0[..] {
            [Item::Chart(chart)] => vec![
                (
                    "application/vnd.plotly.v1+json",
                    chart.to_plotly_for_jupyter().to_json(),
                ),
                ("image/svg+xml", chart.to_svg()),
            ],
            [Item::Text(_)] => Vec::new(),
            _ => vec![("text/html", report.to_html())],
        };
        forms.push(("text/plain", report.to_string().trim_end().into()));
        forms
    }

    // These two are compiled once, where the methods of `Show` that call them are compiled in every cell.
    #[inline(never)]
    fn first_table(self) -> Table {
        self.tables().into_iter().next().unwrap_or_default()
    }

    #[inline(never)]
    fn send(self) {
        if !kernel::is_attached() {
            return kernel::display(self.forms());
        }
        // Each chart is an output of its own. The tables and texts between charts stay together.
        let is_chart = |item: &Item| matches!(item, Item::Chart(_));
        for items in self.0.chunk_by(|a, b| !is_chart(a) && !is_chart(b)) {
            kernel::display(Self(items.to_vec()).forms());
        }
    }
}

/// An image element, which an untrusted notebook shows where it would strip inline SVG.
fn picture(chart: &Chart, svg: &str) -> String {
    let data = base64::engine::general_purpose::STANDARD.encode(svg);
    format!(
        "<div><img alt=\"{}\" src=\"data:image/svg+xml;base64,{data}\"></div>",
        escape::markup(&chart.to_string())
    )
}

/// The report as plain text.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |item: &Item| match item {
            Item::Table(table) => table.to_string(),
            Item::Chart(chart) | Item::Proof(chart, _) => format!("{chart}\n"),
            Item::Heading(title) => {
                let title = escape::plain(title);
                format!("{title}\n{}\n", "=".repeat(title.chars().count()))
            }
            Item::Caveat(remark) => format!("Warning: {}\n", escape::plain(&remark.to_string())),
            Item::Text(text) | Item::Lead(text) | Item::Markdown(text) => text
                .lines()
                .map(|line| escape::plain(line) + "\n")
                .collect(),
            Item::Error(error) => {
                let (message, excerpt) = message_and_excerpt(error, escape::plain);
                format!(
                    "Error: {}\n{}",
                    escape::plain(message),
                    excerpt.unwrap_or_default()
                )
            }
        };
        f.write_str(&self.0.iter().map(part).collect::<Vec<_>>().join("\n"))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Report({} items)", self.0.len())
    }
}

impl Show for Report {
    fn report(&self) -> Report {
        self.clone()
    }
}

impl Show for Table {
    fn report(&self) -> Report {
        Report(vec![
            self.check()
                .map_or_else(Item::Error, |()| Item::Table(self.clone())),
        ])
    }

    fn table(&self) -> Table {
        self.clone()
    }
}

impl Show for Chart {
    fn report(&self) -> Report {
        let item = match self.proof() {
            Some(svg) => svg.map(|svg| Item::Proof(self.clone(), svg)),
            None => self.check().map(|()| Item::Chart(self.clone())),
        };
        Report(vec![item.unwrap_or_else(Item::Error)])
    }

    fn table(&self) -> Table {
        self.numbers()
    }
}

impl Show for Error {
    fn report(&self) -> Report {
        Report(vec![Item::Error(self.clone())])
    }
}

impl<T: Show> Show for Result<T> {
    fn report(&self) -> Report {
        self.as_ref().map_or_else(Show::report, Show::report)
    }

    fn report_at(&self, level: f64) -> Report {
        self.as_ref()
            .map_or_else(Show::report, |result| result.report_at(level))
    }
}

impl<T: Show> Show for Option<T> {
    fn report(&self) -> Report {
        self.as_ref()
            .map_or_else(|| Report::text("none".into()), Show::report)
    }
}

impl<T: Show + ?Sized> Show for &T {
    fn report(&self) -> Report {
        T::report(self)
    }

    fn report_at(&self, level: f64) -> Report {
        T::report_at(self, level)
    }
}

impl<T> Show for Vec<T>
where
    [T]: Show,
{
    fn report(&self) -> Report {
        self[..].report()
    }
}

impl<T, const N: usize> Show for [T; N]
where
    [T]: Show,
{
    fn report(&self) -> Report {
        self[..].report()
    }
}

impl<T: Show + ?Sized> Show for Box<T> {
    fn report(&self) -> Report {
        T::report(self)
    }
}

/// Lists whose members are shown one below the other.
macro_rules! show_each {
    ($($kind:ty),+) => {$(
        impl Show for [$kind] {
            fn report(&self) -> Report {
                self.iter().fold(Report::new(), |report, item| report.and(item))
            }
        }
    )+};
}

show_each!(
    Chart,
    Table,
    Report,
    crate::Fit,
    crate::StressStrengthFit,
    crate::Evidence,
    crate::Update,
    crate::Prior
);
