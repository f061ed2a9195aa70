//! Lives from two dates. The numbers of days are those of Python's `datetime`.

use super::*;

fn lives(reader: Reader, text: &str) -> String {
    listed(reader.parse(text)).replace("days in service: ", "")
}

#[test]
fn any_usual_form_of_date_gives_the_same_days() {
    for [start, end, leap, after] in [
        ["2021-03-01", "2022-08-20", "2000-02-28", "2100-03-01"],
        ["01/03/2021", "20/08/2022", "28/02/2000", "01/03/2100"],
        ["3/1/21", "8/20/22", "2/28/00", "3/1/2100"],
        ["1.3.2021", "20.8.2022", "28.2.2000", "1.3.2100"],
        ["01MAR2021", "20aug2022", "28FEB2000:00:00:00", "01MAR2100"],
        ["20210301", "20220820", "2000-02-28", "2100-03-01"],
        [
            "3/1/2021 9:30 AM",
            "8/20/2022 9:30 AM",
            "2/28/2000 12:05 PM",
            "3/1/2100 12:05",
        ],
        [
            "2021-03-01 09:30:00+00:00",
            "2022-08-20T11:30:00+02:00",
            "2000-02-28T01:00Z",
            "2100-02-28 20:00-0500",
        ],
        ["1-Mar-2021", "20 August 2022", "Feb 28 2000", "2100/03/01"],
    ] {
        assert_eq!(
            lives(
                Reader::new(),
                &format!("von,bis\n{start},{end}\n{leap},{after}")
            ),
            "537 36526"
        );
        assert_eq!(
            lives(
                Reader::new(),
                &format!("bis,von\n{end},{start}\n{after},{leap}")
            ),
            "537 36526"
        );
    }
    assert_eq!(
        lives(
            Reader::new(),
            "on;off\n2024-01-01 06:00;2024-01-02T18:00:00\n2024-01-01 00:00;2024-01-01 03:00"
        ),
        "0.125 1.5"
    );
}

#[test]
fn dates_that_can_be_read_in_two_ways_are_a_doubt() {
    let other = "in,out\n01/02/2021,01/03/2021";
    refused(
        parse_data(other),
        &["01/02/2021", ".day_first()", ".month_first()"],
    );
    assert_eq!(
        [Reader::new().day_first(), Reader::new().month_first()].map(|reader| lives(reader, other)),
        ["28", "1"]
    );
    refused(
        parse_data("in,out\n25/02/2021,03/25/2021"),
        &["row 2", "order of the others"],
    );
}

#[test]
fn survivors_need_an_end_of_observation() {
    let until = Reader::new().observed_until("2024-01-31");
    let blank = "unit,in,out\nA,2024-01-01,2024-01-11\nB,2024-01-06,\nC,2024-01-02,NULL";
    refused(parse_data(blank), &[".observed_until(\"2024-01-11\")"]);
    assert_eq!(lives(until.clone(), blank), "10 25+ 29+");
    let last_seen = "in,out\n2024-01-01,2024-01-11\n2024-01-06,2024-01-31\n2024-01-02,2024-01-31";
    refused(parse_data(last_seen), &["2 units end on the last day"]);
    assert_eq!(lives(until.clone(), last_seen), "10 25+ 29+");
    assert_eq!(
        lives(Reader::new().started("in").ended("out"), last_seen),
        "10 25 29"
    );
    refused(
        until.parse("in,out\n2024-01-01,2024-02-11"),
        &["row 2", "after the end of observation"],
    );
    refused(
        parse_data("in,out\n2024-01-01,2024-02-11\n2024-03-01,2024-02-12"),
        &["row 3", "before the unit's start"],
    );
}
