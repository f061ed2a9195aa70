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
        names += &format!(r#"<sheet name="{name}" sheetId="{}" r:id="r{i}"/>"#, i + 1);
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
    refused(read_data(&two), &["\"May\", \"June\"", "--sheet"]);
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
