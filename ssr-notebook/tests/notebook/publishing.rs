//! Figures and tables as a journal wants them.

use crate::refused;
use ssr_notebook::prelude::*;

fn two_lines() -> Chart {
    Chart::new("Wear", "hours", "depth")
        .curve("old", 0.0, 4.0, |t| t)
        .curve("new", 0.0, 4.0, |t| t / 2.0)
}

fn saved(chart: &Chart, name: &str) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir().unwrap();
    chart.save(folder.path().join(name))?;
    Ok(std::fs::read(folder.path().join(name)).unwrap())
}

#[test]
fn a_png_has_the_pixels_that_its_size_and_resolution_give() {
    // That is 3 by 2 inches. The header of a PNG holds its width and height from byte 16.
    let png = saved(&two_lines().size_mm(76.2, 50.8).dpi(200), "a.png").unwrap();
    let number = |at: usize| u32::from_be_bytes(png[at..at + 4].try_into().unwrap());
    assert_eq!((number(16), number(20)), (600, 400));
}

#[test]
fn a_pdf_has_its_size_in_points_and_holds_its_font() {
    let pdf = saved(&two_lines().size_mm(76.2, 50.8), "a.pdf").unwrap();
    let text = String::from_utf8_lossy(&pdf);
    let media_box = text.split("/MediaBox [").nth(1).unwrap();
    let corners = media_box.split(']').next().unwrap().split(' ');
    let corners: Vec<f64> = corners.map(|number| number.parse().unwrap()).collect();
    assert!((corners[2] - 216.0).abs() < 0.01 && (corners[3] - 144.0).abs() < 0.01);
    assert!(text.contains("/FontFile"));
}

#[test]
fn saved_lines_differ_in_grey_too() {
    let svg = two_lines().to_figure_svg().unwrap();
    assert!(svg.contains("stroke-dasharray"));
    let solid = two_lines().line_types(&["solid", "solid"]);
    assert!(!solid.to_figure_svg().unwrap().contains("stroke-dasharray"));
}

#[test]
fn a_wrong_choice_is_refused_when_the_figure_is_saved() {
    let chart = two_lines();
    refused(saved(&chart.colours(&["blurple"]), "a.svg"), &["blurple"]);
    refused(saved(&chart.line_types(&["wavy"]), "a.pdf"), &["dashed"]);
    refused(saved(&chart.rename("olde", "x"), "a.png"), &["olde", "new"]);
    refused(saved(&chart.legend("middle"), "a.svg"), &["below"]);
    refused(saved(&chart.size_mm(f64::NAN, 9.0), "a.svg"), &["mm"]);
    refused(saved(&chart.font("No Such Type"), "a.pdf"), &["No Such"]);
    refused(saved(&chart, "a.tiff"), &["pdf", "png"]);
}

#[test]
fn the_words_of_a_figure_stay_text() {
    let words = "<script>&\"";
    let chart = two_lines().rename("old", words).label(1.0, 1.0, words);
    let figure = chart.beside(&chart.titled(words));
    assert!(!figure.to_figure_svg().unwrap().contains("<script"));
    assert!(saved(&figure, "a.pdf").unwrap().starts_with(b"%PDF"));
}

#[test]
fn a_charts_table_has_its_points() {
    let chart = Chart::new("", "load", "hours").points("dry", &[(1.5, 900.0), (2.5, 400.0)]);
    let csv = chart.table().to_csv();
    assert!(
        csv.contains("1.5,900.0\n") && csv.contains("2.5,400.0\n"),
        "{csv}"
    );
}

#[test]
fn only_a_heading_that_is_asked_to_be_is_mathematics() {
    let table = Table::new("", &["$a$", "b"]).row(row![0.123456, 0.123456]);
    let latex = table
        .math_heading("b", r"\hat R")
        .digits_of("b", 2)
        .to_latex();
    assert!(latex.contains(r"\$a\$ & $\hat R$ \\"), "{latex}");
    assert!(latex.contains(r"& 0.12 \\") && latex.contains("0.123") && latex.contains(r"\toprule"));
}

#[test]
fn a_table_is_not_saved_with_a_wrong_column_or_ending() {
    let folder = tempfile::tempdir().unwrap();
    let table = Table::new("", &["n", "method", "bias"]).row(row![10, "MLE", 0.02]);
    let path = folder.path().join("a.tex");
    refused(table.select(&["bais"]).save(&path), &["bais", "bias"]);
    // A pivot has no place for a second figure of the same kind.
    let twice = table.clone().row(row![10, "MLE", 0.03]);
    refused(twice.pivot("method").save(&path), &["MLE"]);
    refused(table.save(folder.path().join("a.docx")), &["tex"]);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn markdown_is_laid_out_and_its_html_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.html");
    let text = markdown("# Tie rod\n\n<img src=x onerror=go()> [a](javascript:go())");
    show![text].save(&path).unwrap();
    let page = std::fs::read_to_string(path).unwrap();
    assert!(page.contains("<h1>Tie rod</h1>"));
    assert!(!page.contains("<img src=x") && !page.contains("href=\"javascript:go"));
}

#[test]
fn what_is_added_stands_where_the_axes_say() {
    let fit = Weibull.fit(&sample![1, 2, 4].unwrap()).unwrap();
    let paper = fit.plot_weibull().points("mine", &[(3.0, 0.25)]);
    let csv = paper.table().to_csv();
    let share: f64 = csv.trim().rsplit(',').next().unwrap().parse().unwrap();
    assert!((share - 0.25).abs() < 1e-12, "{csv}");

    let sizes = Chart::new("", "n", "bias")
        .bars("", &["10", "40"], &[0.2, 0.1])
        .unwrap();
    let csv = sizes.points("printed", &[(40.0, 0.3)]).table().to_csv();
    assert!(csv.contains("printed,marker,40,0.3"), "{csv}");
    refused(
        saved(&sizes.points("printed", &[(25.0, 0.3)]), "a.svg"),
        &["10", "40"],
    );
}

#[test]
fn a_character_that_no_font_has_is_refused() {
    refused(
        saved(&two_lines().x_label("a\u{10fffd}"), "a.pdf"),
        &["font"],
    );
}

#[test]
fn latex_has_powers_of_ten_and_no_negative_zero() {
    let table = Table::new("", &["a", "b"]).row(row![-1.5e-12, -0.00001]);
    let latex = table.digits_of("b", 3).to_latex();
    assert!(
        latex.contains(r"$-1.5 \times 10^{-12}$ & 0.000 \\"),
        "{latex}"
    );
}
