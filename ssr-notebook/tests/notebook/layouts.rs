//! Each kind of table that can be misread, in other words and layouts than the command's test files.

use super::*;

#[track_caller]
fn reads(text: &str, expected: &str) {
    assert_eq!(listed(parse_data(text)), expected, "{text}");
}

fn account(data: Result<Dataset>) -> String {
    data.unwrap().report().to_string()
}

#[test]
fn summaries_units_and_row_numbers_are_not_specimens() {
    for text in [
        "No.,Force\n1,5\n2,7\n3,6\nAVERAGE,6\nStd. Dev.,1\nn,3",
        "Specimen;Force\nTotal;18\na;5\nb;7\nc;6",
        "Label,Force\n,[kN]\nx1,5\nx2,7\nx3,6\n\nMean value:,6\ns,1",
        "```csv\nid,Force,by\n-,kN,initials\n1,5,a\n2,7,b\n3,6,c\n```",
        "Force,Status\nkp,–\n5,F\n7,F\n6,F",
        "Force\n(kN)\n5\n7\n6",
        ",Force\n0,5\n1,7\n2,6",
        "Test number,Force\n11,5\n12,7\n15,6",
        "Force\tnote\n5\t\n7\tmax load reached\n6\t\n6\tmean",
    ] {
        reads(text, "Force: 5 6 7");
    }
    reads(
        "batch,force\nA,5\nA,7\nMean,6\nB,1\nB,2\nB,3\nB,4\nB,5\nA,6\nA,6\nA,6\nMean,3",
        "A: 5 6 6 6 7; B: 1 2 3 4 5",
    );
    reads("id,force\n1,5\n2,7\n3,6\nSnitt,6", "force: 5 6 7");
    assert!(
        account(parse_data("id,force\n1,5\n2,7\n3,6\nSnitt,6.4")).contains("If it is a summary")
    );
    assert!(account(parse_data("force\n1\n2\n4\n5\n12")).contains("sum of the others"));
}

#[test]
fn a_sample_or_a_status_may_have_the_name_of_a_summary() {
    reads(
        "level,life\nmin,9\nmid,6\nmax,2\nmin,8\nmid,5\nmax,3",
        "min: 8 9; mid: 5 6; max: 2 3",
    );
    reads("failed,life\ny,1\ny,2\nn,3\ny,4", "life: 1 2 3+ 4");
    reads("size,life\nS,1\nM,2\nL,3\nM,4\nL,5", "S: 1; M: 2 4; L: 3 5");
    reads(
        "region,life\nCA,1\nSD,2\nCA,3\nTX,4",
        "CA: 1 3; SD: 2; TX: 4",
    );
    reads("wheel,km\nleft,1\nright,2\nleft,3", "left: 1 3; right: 2");
}

#[test]
fn a_status_or_a_count_is_used_or_stops_the_read() {
    for text in [
        "life,Remarks\n1,\n1,\n2,run out",
        "life,Result\n1,Broken\n1,broken\n2,Run-out",
        "life,status (0 = failed)\n1,0\n1,0\n2,1",
        "life,State,No. of units\n1,F,2\n2,S,1",
        "life,failures,suspensions\n1,2,0\n2,0,1",
        "life,event\n1,2\n1,2\n2,1",
        "life\n1\n1\n>2",
    ] {
        reads(text, "life: 1 1 2+");
    }
    let chosen = Reader::new().value("life");
    let text = "life,k\n1.5,1\n2.5,3\n3.5,1";
    refused(
        chosen.parse(text),
        &[
            "looks like counts",
            "\nReader::new().lives(\"life | count(k)\").parse(",
        ],
    );
    assert_eq!(listed(chosen.ignore("k").parse(text)), "life: 1.5 2.5 3.5");
    let several = "life,width,k\n1.5,0.31,1\n2.5,0.27,3\n3.5,0.35,1";
    assert_eq!(listed(chosen.parse(several)), "life: 1.5 2.5 3.5");
    assert!(account(chosen.parse(several)).contains(".count(\"k\")"));
    refused(
        chosen.parse("life,ok\n1.5,1\n2.5,0"),
        &["looks like a status"],
    );
}

#[test]
fn a_status_belongs_to_one_sample() {
    for text in [
        "a,status,b,status\n1.5,F,3.5,S\n2.5,S,4.5,F",
        "state,a,state,b\nF,1.5,S,3.5\nS,2.5,F,4.5",
    ] {
        reads(text, "a: 1.5 2.5+; b: 3.5+ 4.5");
        assert_eq!(listed(Reader::new().value("b").parse(text)), "b: 3.5+ 4.5");
    }
    let between = "a,status,b\n1.5,F,3.5\n2.5,S,4.5";
    refused(
        Reader::new().value("b").parse(between),
        &["could belong to"],
    );
    assert_eq!(
        listed(Reader::new().layout(Layout::Wide).parse(between)),
        "a: 1.5 2.5+; b: 3.5 4.5"
    );
    let own = Reader::new()
        .failed("p")
        .censored("q")
        .parse("a,p,b,q\n1.5,1,3.5,1\n2.5,0,4.5,0");
    assert_eq!(listed(own), "a: 1.5 2.5+; b: 3.5+ 4.5");
}

#[test]
fn failure_modes() {
    for text in [
        "life,Failure Mode\n1,leak\n2,crack\n3,none",
        "life,failed,cause\n1,1,leak\n2,1,crack\n3,0,",
    ] {
        reads(text, "life: 1 2 3+");
        assert_eq!(
            listed(Reader::new().mode("Crack").parse(text)),
            "life: 1+ 2 3+"
        );
        refused(
            Reader::new().mode("rust").parse(text),
            &["\"leak\" (1), \"crack\" (1)"],
        );
    }
    refused(
        parse_data("life,status\n1,Failed\n2,Suspnded\n3,Suspended"),
        &["row 3", "not a status"],
    );
}

#[test]
fn left_censoring_intervals_entries_and_signs() -> Result<()> {
    let records = |data: Result<Dataset>| Ok::<_, Error>(data?.only_sample()?.records());
    let expected = |rows: &[Record]| Ok::<_, Error>(Sample::from_records(rows)?.records());
    let below = expected(&[
        Record::left_censored(0.5),
        Record::exact(2.5),
        Record::exact(4.0),
    ])?;
    for text in [
        "conc\n<0.5\n2.5\n4",
        "conc\n< 0,5\n2,5\n4",
        "conc,status\n0.5,left\n2.5,exact\n4,exact",
        "conc,Non-detect\n0.5,1\n2.5,0\n4,0",
        "Lower,Upper\n,0.5\n2.5,2.5\n4,4",
    ] {
        assert_eq!(records(parse_data(text))?, below, "{text}");
    }
    let rows = [
        Record::between(1.0, 2.0).times(3),
        Record::right_censored(2.0).entered_at(0.5),
    ];
    assert_eq!(
        records(parse_data("left,right,count,entry\n1,2,3,0\n2,Inf,1,0.5"))?,
        expected(&rows)?
    );
    reads(
        "left,right\n1.5,2.5\n4.5,3.5",
        "left: 1.5 4.5; right: 2.5 3.5",
    );
    refused(parse_data("lower,upper\n1,2\n4,3"), &["row 3", "lower one"]);
    refused(parse_data("margin\n-1.5\n0\n2"), &["row 2", ".signed()"]);
    assert_eq!(
        listed(Reader::new().signed().parse("margin\n-1.5\n0\n2")),
        "margin: -1.5 0 2"
    );
    Ok(())
}

#[test]
fn one_message_lists_all_that_is_open() {
    let text = "kV;hours;flag\n30;950;1\n30;1.150;0\n34;400;1\n34;720;1";
    refused(
        parse_data(text),
        &[
            "could hold the values",
            "looks like a status",
            "decimals or thousands",
        ],
    );
    assert!(
        readings(text)
            .into_iter()
            .any(|data| listed(Ok(data)) == "hours: 400 720 950 1150+")
    );
    let advised = Reader::new()
        .value("hours")
        .group("kV")
        .failed("flag")
        .decimal(',');
    assert_eq!(listed(advised.parse(text)), "30: 950 1150+; 34: 400 720");
    refused(parse_data("km;failed\n17.500;1\n21.000;0"), &["thousands"]);
    assert!(!parse_data(text).unwrap_err().message().contains("--"));
}

#[test]
fn the_display_shows_the_first_rows_under_their_jobs() -> Result<()> {
    let data = parse_data("id,hours,Failed,n\na,10,1,2\nb,20,0,3")?;
    let shown = data.report().tables()[1].to_csv();
    assert_eq!(
        shown,
        "row,not used,values,status (1 = \
         failed),counts\n1,id,hours,Failed,n\n2,a,10,1,2\n3,b,20,0,3\n"
    );
    Ok(())
}

#[test]
fn covariates_stay_with_their_rows() -> Result<()> {
    let text = "alloy,temp,hours,removed\nA,40,9,2\nB,60,3,0\nMean,50,6,1\nA,60,4,0";
    let specimens = Reader::new().covariate("temp").parse(text)?.specimens()?;
    assert_eq!(specimens.records()[1], Record::right_censored(9.0).times(2));
    assert_eq!(
        specimens.settings("temp")?,
        [40.0, 40.0, 60.0, 60.0].map(Setting::from)
    );
    assert_eq!(
        specimens.settings("alloy")?,
        ["A", "A", "B", "A"].map(Setting::from)
    );
    refused(
        Reader::new().rows_where("alloy", "C").parse(text),
        &["\"A\", \"B\""],
    );
    Ok(())
}

#[test]
fn a_faulty_first_value_is_not_taken_for_the_header() -> Result<()> {
    for first in ["about 0.519", "０．５１９"] {
        refused(
            parse_data(&format!("thousand_hours\n{first}\n0.968\n1.43")),
            &["look like headers"],
        );
    }
    assert_eq!(
        parse_data("Fibres\n2.5 mm\n0.968\n1.43")?
            .only_sample()?
            .units(),
        2
    );
    Ok(())
}

#[test]
fn a_status_in_unknown_words_is_settled_by_an_option() -> Result<()> {
    let text = "hours,outcome\n5,failed\n9,still going\n7,failed";
    refused(
        parse_data(text),
        &["hours | censored(outcome == 'still going')"],
    );
    let sample = Reader::new()
        .survivors("still going")
        .parse(text)?
        .only_sample()?;
    assert_eq!((sample.units(), sample.failures()), (3, 2));
    Ok(())
}

#[test]
fn aligned_text_keeps_its_names_below_a_title() -> Result<()> {
    let text = "Storms since 1995\n\nYear    Load (kN)\n1995    462\n1996    382";
    assert_eq!(
        Reader::new()
            .value("Load (kN)")
            .parse(text)?
            .only_sample()?
            .values(),
        [382.0, 462.0]
    );
    Ok(())
}
