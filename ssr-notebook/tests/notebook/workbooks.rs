//! xlsx files.

use super::*;
use std::io::Write;
use tempfile::NamedTempFile;

/// A workbook from each sheet's name and the XML of its rows.
fn workbook(sheets: &[(&str, &str)]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    let mut archive = zip::ZipWriter::new(file.as_file());
    let mut add = |name: &str, xml: String| {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |i: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{i}" Type="{office}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (i, (name, rows)) in sheets.iter().enumerate() {
        let state = if name.starts_with("Secret") {
            "hidden"
        } else {
            "visible"
        };
        names += &format!(
            r#"<sheet name="{name}" state="{state}" sheetId="{}" r:id="r{i}"/>"#,
            i + 1
        );
        links += &link(i, "worksheet", &format!("worksheets/{i}.xml"));
        add(
            &format!("xl/worksheets/{i}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    add(
        "_rels/.rels",
        format!(
            "<Relationships>{}</Relationships>",
            link(0, "officeDocument", "xl/workbook.xml")
        ),
    );
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{office}"><sheets>{names}</sheets></workbook>"#),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{links}</Relationships>"),
    );
    // Style 1 is a date, and style 2 a duration.
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs>"#;
    add(
        "xl/styles.xml",
        format!("<styleSheet>{styles}</styleSheet>"),
    );
    archive.finish().unwrap();
    file
}

const ROWS: &str = r#"<row r="2"><c r="B2" t="inlineStr"><is><t>Hours</t></is></c></row>
<row r="3"><c r="B3"><v>1.5</v></c></row><row r="900000"><c r="B900000" t="inlineStr"><is><t>2,5+</t></is></c></row>"#;

#[test]
fn the_sheet_with_data_is_found_or_asked_for() {
    assert_eq!(
        listed(read_data(workbook(&[("Blank", ""), ("Data", ROWS)]))),
        "Hours: 1.5 2.5+"
    );
    let two = workbook(&[("May", ROWS), ("June", &ROWS.replace("1.5", "0.5"))]);
    refused(read_data(&two), &["\"May\", \"June\"", ".sheet("]);
    assert_eq!(
        listed(Reader::new().sheet("june").read(&two)),
        "Hours: 0.5 2.5+"
    );
}

#[test]
fn bad_workbooks_are_refused() {
    refused(
        read_data(workbook(&[("Data", &ROWS.replace("1.5", "-1"))])),
        &["row 3, column 2"],
    );
    let file = workbook(&[("Data", ROWS)]);
    let mut bytes = std::fs::read(&file).unwrap();
    std::fs::write(&file, &bytes[..bytes.len() / 2]).unwrap();
    refused(read_data(&file), &["not a readable xlsx"]);
    // Declare 2 GB as the unpacked size of the first part.
    let entry = bytes
        .windows(4)
        .position(|window| window == b"PK\x01\x02")
        .unwrap();
    bytes[entry + 27] = 0x7f;
    std::fs::write(&file, &bytes).unwrap();
    refused(read_data(&file), &["unpacks to more than the limit"]);
}

/// A sheet with a column of hours in A, from these cells.
fn hours(cells: &[&str]) -> String {
    let header = r#"<row r="1"><c r="A1" t="inlineStr"><is><t>Hours</t></is></c></row>"#;
    let row = |(cell, r): (&&str, usize)| format!(r#"<row r="{r}"><c r="A{r}"{cell}</c></row>"#);
    header.to_owned() + &cells.iter().zip(2..).map(row).collect::<String>()
}

#[test]
fn formulas_dates_and_durations() {
    let read = |cells: &[&str]| read_data(workbook(&[("Data", &hours(cells))]));
    let values = ["><v>1.5</v>", "><f>AVERAGE(C3:E3)</f><v>2.5</v>"];
    for total in [
        "><f>SUM(A2:A3)</f><v>4</v>",
        "><f>ROUND(_xlfn.STDEV.S($A$2:$A$3),2)</f><v/>",
    ] {
        let data = read(&[values[0], values[1], total]);
        assert!(
            data.report()
                .to_string()
                .contains("summaries, not specimens: row 4")
        );
        assert_eq!(listed(data), "Hours: 1.5 2.5");
    }
    refused(
        read(&[values[0], "><f>B3*2</f><v/>"]),
        &["row 3", "no saved value"],
    );
    refused(
        read(&[values[0], r#" s="1"><v>46082</v>"#]),
        &["2026-03-01", "is a date"],
    );
    assert_eq!(
        listed(read(&[r#" s="2"><v>1.5</v>"#, r#" s="2"><v>0.0625</v>"#])),
        "Hours: 1.5 36"
    );
}

#[test]
fn hidden_rows_and_sheets_are_reported() -> Result<()> {
    let rows = hours(&["><v>1</v>", "><v>2</v>", "><v>4</v>"])
        .replace(r#"<row r="3""#, r#"<row r="3" hidden="1""#);
    let file = workbook(&[("Secret", ROWS), ("Data", &rows)]);
    let data = read_data(&file)?;
    assert!(
        data.warnings()[0].contains("row 3")
            && data.notes().concat().contains("the sheets \"Secret\"")
    );
    assert_eq!(listed(Ok(data)), "Hours: 1 2 4");
    assert_eq!(
        listed(Reader::new().skip_hidden().read(&file)),
        "Hours: 1 4"
    );
    Ok(())
}
