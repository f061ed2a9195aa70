//! Tables and charts in files, and labels that must stay text.

use super::*;

#[test]
fn a_table_in_each_format() {
    let table = Table::new("Fit", &["name", "value"])
        .row(row!["a, b", 0.123456789])
        .row(row!["c", -2]);
    assert_eq!(table.to_csv(), "name,value\n\"a, b\",0.123456789\nc,-2\n");
    assert_eq!(
        table.digits(3).to_markdown(),
        "**Fit**\n\n| name | value |\n| :-- | --: |\n| a, b | 0.123 |\n| c | -2 |\n"
    );
    assert!(
        table
            .to_latex()
            .contains("{lr}\n\\toprule\nname & value \\\\\n\\midrule\na, b & 0.1234568 \\\\\n")
    );
}

#[test]
fn labels_stay_text_in_every_export() {
    let table = |label| Table::new(label, &[label]).row(row![label]).note(label);
    assert_eq!(table("=1+1").to_csv(), "'=1+1\n'=1+1\n");
    assert_eq!(table("50%_a").to_latex().matches("50\\%\\_a").count(), 4);
    assert_eq!(
        table("\\input{x}")
            .to_latex()
            .matches("\\textbackslash{}input\\{x\\}")
            .count(),
        4
    );
    assert_eq!(
        table("<script>|*")
            .to_markdown()
            .matches("&lt;script&gt;\\|\\*")
            .count(),
        4
    );
    assert_eq!(
        table("<script>")
            .to_html()
            .matches("&lt;script&gt;")
            .count(),
        4
    );
}

#[test]
fn labels_stay_text_in_charts_pages_and_the_kernels_protocol() -> Result<()> {
    let label = "</script><marquee>$x$\nEVCXR_END_CONTENT\nEVCXR_BEGIN_CONTENT text/html\n";
    let sample = Sample::complete(&[1.0, 2.0, 4.0])?
        .named(label)
        .measuring(label, label);
    let fit = Weibull.fit(&sample)?;
    let chart = slider(label, &[1.0], |_| {
        Ok(fit
            .plot_cdf()
            .titled(label)
            .subtitled(label)
            .line(label, &[(1.0, 1.0)]))
    })?;
    for report in [
        show![sample, fit, chart],
        show![chart],
        show![label],
        show![Error::new(ErrorKind::File, label)],
    ] {
        for (mime, content) in report.to_mime_bundle() {
            assert!(
                !content.contains("EVCXR_") && content.contains("END_CONTENT"),
                "{mime}"
            );
            assert!(
                mime == "text/plain" || !content.contains("<marquee>"),
                "{mime}"
            );
        }
        assert!(!report.to_html_page(label).contains("<marquee>"));
    }
    Ok(())
}

#[test]
fn a_page_carries_its_own_scripts() -> Result<()> {
    let page = carbon().fit()?.plot().to_html_page();
    assert!(
        page.contains("plotly.js v")
            && page.contains("ssrPlot(document.getElementById(\"chart-0\"")
            && !page.contains("<script src")
    );
    Ok(())
}

#[test]
fn a_write_replaces_the_file_whole_or_not_at_all() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (
        folder.path().join("table.csv"),
        folder.path().join("reader's view"),
    );
    Table::new("", &["old"]).save(&path)?;
    std::fs::hard_link(&path, &link).unwrap();
    Table::new("", &["new"]).save(&path)?;
    assert_eq!(
        [&path, &link].map(|path| std::fs::read_to_string(path).unwrap()),
        ["new\n", "old\n"]
    );
    refused(
        Table::default().save(folder.path().join("table.docx")),
        &[".csv, .md, .tex"],
    );
    refused(
        Table::default().save(folder.path().join("missing/table.csv")),
        &["folder exists"],
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    Ok(())
}

#[test]
fn draws_are_written_in_full_with_their_chains() -> Result<()> {
    let (file, posterior) = (
        tempfile::NamedTempFile::new().unwrap(),
        carbon().posterior(&Priors::new(), &Mcmc::new().draws(10))?,
    );
    posterior.save_draws(&file)?;
    let text = std::fs::read_to_string(&file).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(
        (lines[0], lines.len()),
        (
            ".chain,.iteration,.draw,R,strength.shape,scale,stress.shape",
            41
        )
    );
    assert!(lines[13].starts_with(&format!(
        "2,3,13,{},",
        posterior.reliability().chains()[1][2]
    )));
    Ok(())
}
