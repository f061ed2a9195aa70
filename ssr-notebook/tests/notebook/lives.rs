//! Typed columns, and formulas over them. The expected values are worked out by hand.

use super::*;

const LOG: &str = "ticket,arrival,service start,lane,status,n
411,23:50:00,23:54:30,2,F,1
413,23:58:00,00:07:00,1,S,2
415,00:03:00,00:15:00,2,s,3
416,00:20:00,00:20:00,2,F,1
419,00:21:00,,1,gone,1";

fn records(line: &str) -> Vec<Record> {
    parse_table(LOG).unwrap().lives(line).unwrap().records()
}

#[test]
fn each_column_has_a_type_whatever_its_name() -> Result<()> {
    for (cells, kind) in [
        ("1.5|2,000.5|3e2|4|5+", "numbers"),
        ("101|102|103|104|105", "identifiers"),
        ("0017|0003|0120|0044|0009", "identifiers"),
        ("A1|B7|C3|D4|E9", "identifiers"),
        ("20210315|20210316|20211101|20220101|20220228", "dates"),
        ("9:04|9:30|11:15|14:00|16:45", "times of day"),
        ("11:50 PM|12:10 AM|12:40 AM|1:05 AM|1:30 AM", "times of day"),
        ("0:05:30|0:00:50|0:12:00|1:02:00|0:03:10", "durations"),
        ("5 min|1h 20m|PT30S|2 days|0 days 00:05:30", "durations"),
        ("0-2|2 to 4|(4, 6]|6 - <8|8+", "ranges"),
        ("ja|nein|Ja|nein|ja", "a flag"),
        ("1|0|0|1|1", "a flag"),
        ("5 m|6 m|5 m|7 m|5 m", "text"),
    ] {
        for name in ["hours", "id", "Qux"] {
            let text = format!("{name}\tother\n{}\t7.5", cells.replace('|', "\t7.5\n"));
            let shown = parse_table(&text)?.report().to_string();
            assert!(
                shown.contains(&format!("Columns. {kind}: \"{name}\"")),
                "{shown}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_wait_has_a_unit_and_may_pass_midnight() -> Result<()> {
    let served = parse_table(LOG)?.filter("`service start` != ''")?;
    let waits = served.lives("`service start` - arrival")?;
    assert_eq!(
        (waits.values(), waits.unit()),
        (vec![0.0, 4.5, 9.0, 12.0], Some("minutes"))
    );
    let waits = served.lives("seconds(`service start` - arrival)")?;
    assert_eq!(
        (waits.range(), waits.unit()),
        ((0.0, 720.0), Some("seconds"))
    );
    // An end just before its start is a slip, and no wait of nearly a day.
    refused(
        served.lives("arrival - `service start`"),
        &["row 2", "order of any difference"],
    );
    let fleet = parse_table("on,at,off\n2024-02-27,18:00,2024-03-01\n2024-02-01,06:00,")?;
    let lives =
        fleet.lives("if(off == '', '2024-03-02', off) - (on + at) | censored(off == '')")?;
    assert_eq!(
        lives.records(),
        [Record::exact(2.25), Record::right_censored(29.75)]
    );
    assert_eq!(lives.unit(), Some("days"));
    Ok(())
}

#[test]
fn the_remarks_mean_what_they_do_in_a_model() {
    let wait = "`service start` - arrival";
    assert_eq!(
        records(&format!(
            "{wait} | censored(status == 'S'), count(n), where(ticket < 416)"
        )),
        [
            Record::exact(4.5),
            Record::right_censored(9.0).times(2),
            Record::right_censored(12.0).times(3)
        ]
    );
    assert_eq!(
        records(&format!(
            "{wait} | where(`service start` != '' and minutes({wait}) > 10), above(2), below(60)"
        )),
        [Record::exact(12.0).entered_at(2.0).truncated_above(60.0)]
    );
    assert_eq!(
        records("lane | left_censored(n == 3), where(n > 2)"),
        [Record::left_censored(2.0)]
    );
    let inspections = parse_table("from,to\n,5\n5,10\n10,").unwrap();
    assert_eq!(
        inspections.lives("from | up_to(to)").unwrap().records(),
        [
            Record::left_censored(5.0),
            Record::between(5.0, 10.0),
            Record::right_censored(10.0)
        ]
    );
}

#[test]
fn a_line_that_cannot_be_meant_says_why() -> Result<()> {
    let log = parse_table(LOG)?;
    for (line, words) in [
        (
            "`service start` - arrival",
            &["row 6", "where(`service start` != '')"][..],
        ),
        ("service start - arrival", &["backticks"]),
        ("Lane", &["Did you mean lane?"]),
        (
            "lane | censored(status == 'X')",
            &["no row has \"X\"", "\"gone\""],
        ),
        ("lane | censored(status == S)", &["quotation marks"]),
        ("lane | censored(n)", &["1 or 0"]),
        (
            "lane | where(`service start` - arrival > 5)",
            &["minutes(end - start)"],
        ),
        ("lane | where(lane > 9)", &["no row meets"]),
        ("lane | count(lane / 4)", &["row 2", "whole number"]),
        ("status", &["holds text"]),
        ("ln(lane - 2)", &["no value in row 3"]),
    ] {
        refused(log.lives(line), words);
    }
    refused(
        parse_table("wait\n5:30\n0:45")?.lives("minutes(wait)"),
        &["hours and minutes, or"],
    );
    refused(
        parse_table("a,b\n01/02/2021,01/03/2021")?.lives("b - a"),
        &["day_first()", "month_first()"],
    );
    refused(
        parse_table("hours\n5\n9+")?.lives("2 * hours"),
        &["row 3", "not one exact number"],
    );
    Ok(())
}

#[test]
fn a_new_column_can_be_filtered_summarised_and_modelled() -> Result<()> {
    let log = parse_table(LOG)?.with_column("wait", "`service start` - arrival")?;
    assert_eq!(log.labels("wait")?, ["4.5", "9", "12", "0", ""]);
    let long = log.filter("wait != '' and wait > 5")?;
    assert_eq!(long.lives("hours(wait)")?.values(), [0.15, 0.2]);
    assert!(
        log.summary_by("lane", "wait")?
            .to_csv()
            .contains("2,3,0,5.5,")
    );
    let model = BayesModel::new("wait ~ Exponential(rate)\nrate ~ Gamma(1, 1)")?.data(&long)?;
    assert_eq!(model.parameter_names()?, ["rate"]);
    Ok(())
}

#[test]
fn spellings_of_one_level_are_one_sample_with_a_note() -> Result<()> {
    let data = parse_data("maker,hours\nCafé Nord,1\nCAFE\u{301}  NORD,2\ncafé nord.,3\nSud,4")?;
    assert!(data.notes().concat().contains("are one level"));
    assert_eq!(listed(Ok(data)), "Café Nord: 1 2 3; Sud: 4");
    Ok(())
}

#[test]
fn times_that_are_not_used_are_never_passed_over_in_silence() -> Result<()> {
    let data =
        parse_data("made,tested,strength\n2024-01-01,2024-01-29,41\n2024-01-02,2024-01-31,38")?;
    assert!(data.warnings()[0].contains("\"made\" holds dates, and is not used"));
    refused(
        parse_data("age,in,out\n41,9:00,9:04\n38,9:02,9:11\n67,9:05,9:07"),
        &["out - in"],
    );
    // A column that is their difference accounts for them.
    assert_eq!(
        listed(parse_data(
            "in,out,Dauer\n9:00,9:04,4\n9:02,9:11,9\n9:05,9:07,2"
        )),
        "Dauer: 2 4 9"
    );
    Ok(())
}

#[test]
fn zeros_are_read_as_data_with_a_warning() -> Result<()> {
    let text = "wait\n0\n2.5\n4\n7";
    assert!(parse_data(text)?.warnings()[0].contains("1 of the 4 units, or 25%: row 2"));
    assert_eq!(
        listed(Reader::new().without_zeros().parse(text)),
        "wait: 2.5 4 7"
    );
    let below = Reader::new().zeros_below(0.5).parse(text)?.only_sample()?;
    assert_eq!(below.records()[0], Record::left_censored(0.5));
    Ok(())
}

#[test]
fn a_question_that_a_cell_displays_keeps_its_lines_and_its_text() {
    let report = parse_data("t,<b>\n1.5,1\n2.5,0").report();
    assert!(report.to_string().contains("\nReader::new().lives(\"t\")"));
    assert!(report.to_html().contains("\nReader::new()") && !report.to_html().contains("`<b>`"));
}

#[test]
fn each_of_these_is_read_rightly_or_has_its_right_reading_offered() {
    for (text, right) in [
        (
            "wait,customers\n0,3\n1,2\n2,1\n3,2\n4,1",
            "0 0 0 1 1 2 3 3 4",
        ),
        (
            "wait,frequency\n0,3\n1,2\n2,1\n3,2\n4,1",
            "0 0 0 1 1 2 3 3 4",
        ),
        ("month,failures\n1,2\n2,1\n3,2\n4,1\n5,1", "1 1 2 3 3 4 5"),
        (
            "in,out\n2024-01-01,2024-01-05\n2024-01-02,\n2024-01-03,2024-01-09",
            "4 6 7+",
        ),
        (
            "wait,status\n12,served\n34,left\n8,served\n41,left",
            "8 12 34+ 41+",
        ),
        (
            "in,out,status\n2024-01-01,2024-01-05,resolved\n2024-01-02,2024-01-20,cancelled",
            "4 18+",
        ),
        ("waiting time\n30 min\n900 s\n1h 30m", "0.25 0.5 1.5"),
        ("due,seen\n09:00,09:10\n09:30,09:25\n10:00,10:20", "0 10 20"),
        (
            "queued,answered,abandoned\n9:00,9:02,\n9:01,,9:06\n9:03,9:04,\n9:05,,9:12",
            "1 2 5+ 7+",
        ),
    ] {
        let all = parse_data(text).map_or_else(|_| readings(text), |data| vec![data]);
        let found: Vec<String> = all.into_iter().map(|data| listed(Ok(data))).collect();
        assert!(
            found.iter().any(|one| one.ends_with(&format!(": {right}"))),
            "{text}\n{found:?}"
        );
    }
    refused(
        parse_data("in,out\n2024-01-01,2024-01-05\n2024-01-02,9999-12-31\n2024-01-02,2024-03-01"),
        &["no end"],
    );
    for (text, words) in [
        (
            "months,outcome\n12,died\n34,alive\n22,lost",
            "taken for a way to fail",
        ),
        (
            "months,status\n12,failed\n34,censored\n22,left",
            "read as left-censored",
        ),
    ] {
        assert!(
            parse_data(text)
                .unwrap()
                .warnings()
                .concat()
                .contains(words)
        );
    }
}
