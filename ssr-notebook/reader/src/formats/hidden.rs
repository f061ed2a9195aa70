//! The rows that a sheet hides. calamine does not report them, so they are read from the sheet's XML.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Calls `visit` on each element with this name in one part of the archive.
fn each_element(
    archive: &mut Archive,
    part: &str,
    name: &str,
    visit: &mut dyn FnMut(&BytesStart),
) -> Option<()> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part).ok()?));
    let mut buffer = Vec::new();
    loop {
        match xml.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element)
                if element.local_name().as_ref() == name =>
            {
                visit(&element)
            }
            Event::Eof => return Some(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}

/// One attribute of the element that has `value` as its `key`.
fn look_up(
    archive: &mut Archive,
    part: &str,
    element: &str,
    (key, value): (&str, &str),
    wanted: &str,
) -> Option<String> {
    let mut found = None;
    each_element(archive, part, element, &mut |element| {
        if attribute(element, key).as_deref() == Some(value) {
            found = attribute(element, wanted);
        }
    })?;
    found
}

/// The numbers of a sheet's hidden rows, in order; `None` if the workbook's parts are not where they usually are.
pub fn rows(bytes: &[u8], sheet: &str) -> Option<Vec<u32>> {
    let mut archive = Archive::new(Cursor::new(bytes)).ok()?;
    let id = look_up(
        &mut archive,
        "xl/workbook.xml",
        "sheet",
        ("name", sheet),
        "id",
    )?;
    let target = look_up(
        &mut archive,
        "xl/_rels/workbook.xml.rels",
        "Relationship",
        ("Id", &id),
        "Target",
    )?;
    let part = target
        .strip_prefix('/')
        .map_or_else(|| format!("xl/{target}"), String::from);
    let mut hidden = Vec::new();
    let mut number: u32 = 0;
    each_element(&mut archive, &part, "row", &mut |row| {
        number = attribute(row, "r")
            .and_then(|r| r.parse().ok())
            .unwrap_or(number.saturating_add(1));
        if matches!(attribute(row, "hidden").as_deref(), Some("1" | "true")) {
            hidden.push(number);
        }
    })?;
    hidden.sort_unstable();
    Some(hidden)
}
