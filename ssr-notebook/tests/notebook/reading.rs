//! Text files as people save them.

use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const LONG: &str = "A: 1.5 2.25+ 4; Bé: 0.5 3+";

fn read_bytes(bytes: &[u8]) -> Result<Dataset> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read_data(&file)
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    let clean = "group,time,failed\nA,1.5,1\nA,2.25,0\nBé,0.5,1\nA,4,1\nBé,3,0\n";
    for text in ["\n", "\r\n", "\r"].map(|end| clean.replace('\n', end)) {
        for text in [format!("\u{feff}{text}"), text.clone()] {
            assert_eq!(listed(read_bytes(text.as_bytes())), LONG);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    listed(read_bytes(
                        &text.encode_utf16().flat_map(order).collect::<Vec<_>>()
                    )),
                    LONG
                );
            }
        }
        assert_eq!(
            listed(read_bytes(
                &text.chars().map(|c| c as u8).collect::<Vec<_>>()
            )),
            LONG
        );
    }
}

#[test]
fn every_spelling_of_one_table_reads_alike() {
    for text in [
        "Group;Time;Failed\nA;1,5;1\nA;2,25;0\nBé;0,5;1\nA;4;1\nBé;3;0",
        "Test of 3 May\n\n GROUP \t TIME \t Status \nA \
         \t1.5\tF\n\na\t2.25\tS\nBé\t0.5\tf\n\t\t\nA\t4\tF\nBé\t3\ts\n\n",
        "sep=;\ngroup;time;censored\nA;1.5;false\nA;2.25;TRUE\nBé;0.5;False\nA;4;false\nBé;3;true",
        "\"group\",\"time\",\"state\"\nA,\"1,5\",failed\nA,\"2,25\",Suspended\nBé,\"0,5\",FAILED\n\
         A,4,failed\nBé,3,censored",
        "A,1.5,1\nA,2.25,0\nBé,0.5,1\nA,4,1\nBé,3,0",
        "group time\nA 1.5\nA 2.25+\nBé 0.5\nA 4\nBé 3 +",
        "A,Bé\n1.5,0.5\n2.25+,3+\n4,",
        "A,A failed,Bé,Bé failed\n1.5,1,0.5,1\n2.25,0,3,0\n4,1,,",
    ] {
        assert_eq!(listed(parse_data(text)), LONG, "{text}");
    }
}

#[test]
fn lists_as_pasted_from_a_paper() {
    for text in [
        "1.5, 2, 3.25,\n4, 5+.",
        "1.5 2 3.25 4 5+",
        "1.5\n2\n3.25\n4\n5+",
        "1,5; 2; 3,25; 4; 5+",
        "[1.5, 2, 3.25, 4, 5+]",
        "1,5\n2\n3,25\n4\n5+",
    ] {
        assert!(
            listed(
                Reader::new()
                    .decimal(if text.contains("1,5") { ',' } else { '.' })
                    .parse(text)
            )
            .ends_with(": 1.5 2 3.25 4 5+"),
            "{text}"
        );
    }
    assert_eq!(
        listed(parse_data("1.5, 2, 3.25,\n4, 5+.")),
        "values: 1.5 2 3.25 4 5+"
    );
}

#[test]
fn counts_and_removals() -> Result<()> {
    let counted = parse_data("hours,failed,count\n10,1,2\n20,0,1000000000")?.only_sample()?;
    assert_eq!((counted.failures(), counted.censored()), (2, 1_000_000_000));
    let progressive = parse_data("hours,removed\n1,2\n2,0\n3,1")?.only_sample()?;
    assert_eq!(
        progressive,
        Sample::progressive(&[1.0, 2.0, 3.0], &[2, 0, 1])?.named("hours")
    );
    Ok(())
}

#[test]
fn the_display_accounts_for_every_cell() -> Result<()> {
    let shown = parse_data("x,y\n1.5,2.5\n,3.5+\n\n4.5,\n")?
        .report()
        .to_string();
    assert!(
        shown.contains("3 failures, 1 censored units, 2 empty cells and 1 empty rows"),
        "{shown}"
    );
    Ok(())
}

#[test]
fn a_bad_cell_is_named_by_row_and_column() {
    for bad in ["abc", "-1", "inf", "1e999", "1.2.3", "#DIV/0!"] {
        refused(
            parse_data(&format!("id,time\n1,2.5\n\n2,{bad}\n3,4.5")),
            &["row 4, column 2 (\"time\")", bad],
        );
        refused(
            parse_data(&format!("time\n{bad}\n2.5\n4.5")),
            &["row 2, column 1", bad],
        );
    }
    refused(
        parse_data("time,failed\n1.5,1\n2.5,2\n3.5,1"),
        &["row 3, column 2", "not a status"],
    );
    refused(
        parse_data("time,count\n1.5,1\n2.5,0.5"),
        &["row 3, column 2", "whole number"],
    );
    refused(
        parse_data("time,failed\n1.5+,1"),
        &["row 2", "make them agree"],
    );
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let new = Reader::new();
    for (text, option, reader, expected) in [
        (
            "time\tfailed\n1,200\t1\n2,500\t1",
            ".decimal('.')",
            new.decimal('.'),
            "time: 1200 2500",
        ),
        (
            "time,flag\n1.5,1\n2.5,0",
            "censored(flag == 1)",
            new.censored("flag"),
            "time: 1.5+ 2.5",
        ),
        (
            "kv,time\n30,1.5\n34,2.5",
            ".lives(\"time\")",
            new.value("time"),
            "time: 1.5 2.5",
        ),
        (
            "1.5,0.25\n2.5,3.5",
            ".layout(",
            new.layout(Layout::Wide),
            "1: 1.5 2.5; 2: 0.25 3.5",
        ),
    ] {
        refused(parse_data(text), &[option]);
        assert_eq!(listed(reader.parse(text)), expected);
    }
}

#[test]
fn past_a_limit_the_reader_refuses() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(101 << 20).unwrap();
    for result in [
        read_data(&huge),
        parse_data("time,count\n1.5,1e15"),
        parse_data(&("a,".repeat(20_000) + "a\n" + &"1.5,".repeat(20_001))),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
    }
    refused(read_data("no such file.csv"), &["no such file.csv"]);
    refused(read_bytes(b""), &["empty"]);
    refused(
        read_bytes(b"group,time\nB\xC3\xA9,1.5\nB\xC3\xA9\xFF,2.5"),
        &["not text in UTF-8", ".encoding("],
    );
    refused(read_bytes(b"\xD0\xCF\x11\xE0"), &[".xlsx"]);
}

#[test]
fn the_bundled_data_sets_are_whole() {
    let all = [
        datasets::bank_waiting_times(),
        datasets::carbon_fibres(),
        datasets::jute_fibres(),
        datasets::software_failures(),
    ];
    let sizes: Vec<usize> = all
        .iter()
        .flat_map(Dataset::samples)
        .map(Sample::units)
        .collect();
    assert_eq!(sizes, [100, 60, 63, 69, 30, 30, 16]);
    refused(all[0].sample("C"), &["\"A\", \"B\""]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_makes_the_reader_panic(text in "(time|failed|count|sep=|é|[0-9]{1,3}|[-+.,;\t\n\r \"e\\[\\]]){0,30}") {
        prop_assert!(parse_data(&text).map_or_else(|error| error.message().contains(':'), |data| !data.samples().is_empty()));
    }

    #[test]
    fn a_written_table_comes_back(rows in prop::collection::vec((1e-3..1e6_f64, any::<bool>()), 1..12), style in 0..4_usize) {
        let (between, decimal) = [(",", "."), (";", ","), ("\t", "."), ("\t", ",")][style];
        let lines = rows.iter().map(|(x, failed)| format!("{}{between}{}\n", x.to_string().replace('.', decimal), u8::from(*failed)));
        let part = |failed| rows.iter().filter(|row| row.1 == failed).map(|row| row.0).collect::<Vec<_>>();
        let data = parse_data(&format!("life{between}failed\n{}", lines.collect::<String>()))?;
        prop_assert_eq!(data.only_sample()?, Sample::right_censored(&part(true), &part(false))?.named("life"));
    }
}
