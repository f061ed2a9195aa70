//! A known table, written under names, labels and layouts that no list of the reader's has. It must be read as the
//! right sample, or else be asked about, and then one of the readings should be right.

use super::*;

struct Writer(Random);

impl Writer {
    fn below(&mut self, count: usize) -> usize {
        (self.0.uniform() * count as f64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// A made-up word, such as "Zokuvi".
    fn word(&mut self) -> String {
        let mut syllable = || ["ka", "zo", "vi", "qu", "xe", "bru", "pli", "wo"][self.below(8)];
        format!("J{}{}{}{}", syllable(), syllable(), syllable(), syllable())
    }

    fn name(&mut self, known: &[&str]) -> String {
        const FOREIGN: [&str; 8] = [
            "Wartezeit",
            "durée",
            "censura",
            "Ankunft",
            "pořadí",
            "время",
            "待ち時間",
            "είσοδος",
        ];
        if self.one_in(2) && !known.is_empty() {
            known[self.below(known.len())].into()
        } else if self.one_in(2) {
            // The word keeps two columns from having one name.
            format!("{} {}", FOREIGN[self.below(FOREIGN.len())], self.word())
        } else {
            self.word()
        }
    }

    /// Rows of a test that has at least two survivors and three failures, and perhaps counts.
    fn records(&mut self) -> Vec<Record> {
        let (rows, has_counts, stops_at_once) =
            (8 + self.below(25), self.one_in(4), self.one_in(2));
        let survivors = if self.one_in(4) {
            0
        } else {
            2 + self.below(rows - 5)
        };
        let mut records = Vec::new();
        for row in 0..rows {
            let life = (1000 + self.below(80_000)) as f64 / 10.0;
            let record = match (row < survivors, stops_at_once) {
                (true, true) => Record::right_censored(9000.0),
                (true, false) => Record::right_censored(life),
                (false, _) => Record::exact(life),
            };
            let count = if has_counts {
                1 + row % 2 + self.below(3)
            } else {
                1
            };
            records.insert(self.below(row + 1), record.times(count));
        }
        records
    }

    /// What the status column says of a failure and of a survivor, under which name.
    fn status(&mut self) -> (String, [String; 2]) {
        let name = self.name(&["notes", "remark", "status"]);
        match self.below(5) {
            0 => (name, ["1".into(), "0".into()]),
            1 => (name, [String::new(), self.word()]),
            2 => (name, [self.word(), String::new()]),
            3 => (name, ["failed".into(), self.word()]),
            _ => (name, [self.word(), self.word()]),
        }
    }

    fn text(&mut self, records: &[Record]) -> String {
        let column = |name: String, cell: &dyn Fn(usize, &Record) -> String| -> Vec<String> {
            [name]
                .into_iter()
                .chain(
                    records
                        .iter()
                        .enumerate()
                        .map(|(row, record)| cell(row, record)),
                )
                .collect()
        };
        let mut columns = vec![column(self.name(&["hours", "cycles"]), &|_, record| {
            record.lower.to_string()
        })];
        if records.iter().any(Record::is_right_censored) {
            let (name, words) = self.status();
            columns.insert(
                self.below(2),
                column(name, &|_, record| {
                    words[usize::from(record.is_right_censored())].clone()
                }),
            );
        }
        if records.iter().any(|record| record.count > 1) {
            let counts = column(self.word(), &|_, record| record.count.to_string());
            columns.insert(self.below(columns.len() + 1), counts);
        }
        let is_plain = columns.len() == 1;
        if self.one_in(2) {
            let prefix = self.word();
            columns.insert(0, column(self.word(), &|row, _| format!("{prefix}-{row}")));
            if is_plain {
                let values: Vec<f64> = records.iter().map(|record| record.lower).collect();
                for figure in [values.mean(), values.sd(), values.largest()]
                    .into_iter()
                    .take(self.below(4))
                {
                    columns[0].push(self.word());
                    columns[1].push(format!("{:.1}", figure.unwrap()));
                }
            }
        }
        let delimiter = [",", ";", "\t"][self.below(3)];
        let line = |row: usize| {
            columns
                .iter()
                .map(|column| column[row].as_str())
                .collect::<Vec<_>>()
                .join(delimiter)
        };
        let text = (0..columns[0].len())
            .map(line)
            .collect::<Vec<_>>()
            .join("\n");
        if delimiter == ";" && columns.len() > 1 {
            text.replace('.', ",")
        } else {
            text
        }
    }
}

/// Seconds as a clock shows them.
fn clock(seconds: usize, has_half_day: bool) -> String {
    let (hours, rest) = (
        seconds / 3600 % 24,
        format!("{:02}:{:02}", seconds / 60 % 60, seconds % 60),
    );
    match has_half_day {
        true => format!(
            "{}:{rest} {}",
            (hours + 11) % 12 + 1,
            ["AM", "PM"][hours / 12]
        ),
        false => format!("{hours:02}:{rest}"),
    }
}

impl Writer {
    /// A log whose lives are in times, durations, dates or classes, beside columns that must not be taken for them.
    /// Its records may be in any unit.
    fn log(&mut self) -> (String, Vec<Record>) {
        let (rows, form, style) = (9 + self.below(30), self.below(4), self.below(3));
        let (mut arrival, mut ticket, has_gaps) =
            (self.below(86_400), self.below(900), self.one_in(3));
        let (has_tickets, has_lanes, has_clerks) =
            (!self.one_in(4), self.one_in(4), self.one_in(4));
        let clerks = [self.word(), self.word(), self.word()];
        let (mut lines, mut records) = (Vec::new(), Vec::new());
        for row in 0..rows {
            arrival += self.below(400);
            ticket += 1 + if has_gaps { self.below(3) } else { 0 };
            let (wait, day, count) = (
                20 + self.below(1500),
                1 + self.below(12),
                1 + self.below(40),
            );
            let date = |day: usize| match style {
                0 => format!("2023-05-{day:02}"),
                1 => format!("{day:02}MAY2023"),
                _ => format!("202305{day:02}"),
            };
            let (mut cells, record) = match form {
                0 => (
                    vec![
                        clock(arrival, style == 0),
                        clock(arrival + wait, style == 0),
                    ],
                    Record::exact(wait as f64),
                ),
                1 => {
                    let worded = format!("{} min {} s", wait / 60, wait % 60);
                    let forms = [
                        clock(wait, false),
                        format!("{}:{:02}", wait / 60, wait % 60),
                        worded,
                    ];
                    (vec![forms[style].clone()], Record::exact(wait as f64))
                }
                2 => (
                    vec![date(day), date(day + 1 + wait % 17)],
                    Record::exact((1 + wait % 17) as f64),
                ),
                _ => {
                    let class =
                        format!("{}{}{}", 5 * row, ["-", " to ", " – "][style], 5 * row + 5);
                    (
                        vec![class, count.to_string()],
                        Record::between(5.0 * row as f64, 5.0 * row as f64 + 5.0).times(count),
                    )
                }
            };
            if has_tickets {
                cells.insert(0, ticket.to_string());
            }
            cells.extend((has_lanes && form != 3).then(|| (1 + self.below(6)).to_string()));
            cells.extend((has_clerks && form != 3).then(|| clerks[self.below(3)].clone()));
            lines.push(cells);
            records.push(record);
        }
        lines.insert(0, (0..lines[0].len()).map(|_| self.name(&[])).collect());
        let delimiter = [",", ";", "\t"][self.below(3)];
        (
            Vec::from_iter(lines.iter().map(|cells| cells.join(delimiter))).join("\n"),
            records,
        )
    }
}

/// Whether a sample has these records, in some unit.
fn is_proportional(sample: &Sample, records: &[Record]) -> bool {
    let (found, right) = (
        sample.records(),
        Sample::from_records(records).unwrap().records(),
    );
    let factor = found[found.len() - 1].lower / right[right.len() - 1].lower;
    let is_close =
        |found: f64, right: f64| found == right || (found / right / factor - 1.0).abs() < 1e-9;
    let agree = |(found, right): (&Record, &Record)| {
        is_close(found.lower, right.lower)
            && is_close(found.upper, right.upper)
            && found.count == right.count
    };
    found.len() == right.len() && found.iter().zip(&right).all(agree)
}

/// How many tables are read unaided, and how many have a right reading offered. None may be misread.
fn outcomes(tables: u64, write: fn(&mut Writer) -> (String, Vec<Record>)) -> [u64; 2] {
    let mut counts = [0; 2];
    for seed in 0..tables {
        let (text, records) = write(&mut Writer(Random::new(seed)));
        let is_right = |data: &Dataset| {
            data.only_sample()
                .is_ok_and(|sample| is_proportional(&sample, &records))
        };
        match parse_data(&text) {
            // Several samples are a question too: the user is asked which one.
            Ok(data) if data.samples().len() > 1 => {}
            Ok(data) => {
                assert!(is_right(&data), "seed {seed}:\n{text}");
                counts[0] += 1;
            }
            Err(_) => counts[1] += u64::from(readings(&text).iter().any(is_right)),
        }
    }
    println!("of {tables}: {counts:?}");
    counts
}

#[test]
fn a_table_of_lives_is_read_rightly_or_asked_about() {
    let [read, offered] = outcomes(3000, |writer| {
        let records = writer.records();
        (writer.text(&records), records)
    });
    assert!(read > 300 && read + offered > 2000, "{read} and {offered}");
}

#[test]
fn a_log_is_read_rightly_or_asked_about() {
    let [read, offered] = outcomes(2000, Writer::log);
    assert!(read > 200 && read + offered > 1700, "{read} and {offered}");
}
