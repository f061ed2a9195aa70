//! The chart of `docs/coverage.md`, from that page's own table.

use ssr_notebook::prelude::*;

pub fn draw(page: &str) -> Chart {
    let cells = |line: &str| {
        line.split('|')
            .map(|cell| cell.trim().to_owned())
            .collect::<Vec<_>>()
    };
    let rows: Vec<Vec<String>> = page
        .lines()
        .map(cells)
        .filter(|row| row.len() == 10 && !row[1].starts_with("wrong family"))
        .collect();
    let mut chart = Chart::new(
        "How often a lower 95% bound holds",
        "share of the table's cells, from the worst",
        "experiments in which it holds (%)",
    );
    for (name, column) in [
        ("recommended", 4),
        ("profile likelihood", 5),
        ("default posterior", 6),
    ] {
        let mut found: Vec<f64> = rows
            .iter()
            .filter_map(|row| row[column].parse().ok())
            .collect();
        found.sort_by(f64::total_cmp);
        let last = (found.len() - 1) as f64;
        let points: Vec<(f64, f64)> = found
            .into_iter()
            .enumerate()
            .map(|(rank, percent)| (rank as f64 / last, percent))
            .collect();
        chart = chart.line(name, &points);
    }
    chart.line("95%", &[(0.0, 95.0), (1.0, 95.0)])
}
