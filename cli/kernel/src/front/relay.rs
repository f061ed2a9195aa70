//! A small process between a running cell and evcxr, one for each of the two streams.
//!
//! evcxr passes on about a thousand lines a second, keeps the rest in memory without limit, and loses its place at a
//! byte that is not UTF-8. So the relay makes the text valid, packs many lines into one signal, and cuts output that is
//! too long. Packed text cannot be taken for one of evcxr's own lines, either.

use super::signal::{MARK_START, to_hexadecimal};
use crate::evcxr::printed;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::time::Duration;

/// `shared.rs` starts it under this name.
pub const NAME: &str = "ssr-relay";

/// How much one cell may print on each stream, and display.
const MOST_LINES: usize = 5_000;
const MOST_BYTES: usize = 500_000;
const MOST_DISPLAYS: usize = 200;
/// How many lines from the end of an output that was cut are shown, and how much of each.
const LAST_LINES: usize = 10;
const LAST_LINE_BYTES: usize = 1_000;
/// After so many messages the relay pauses after each. Lines then gather into larger messages, and a cell that prints
/// faster than evcxr can follow is held back, so that little is left to pass on when Stop is pressed.
const PROMPT_MESSAGES: usize = 20;
const PAUSE: Duration = Duration::from_millis(20);
/// Text with no line break is passed on in parts of this size.
const PART_BYTES: u64 = 1 << 16;

pub fn serve(mark: &str, is_stdout: bool) -> io::Result<()> {
    relay(io::stdin().lock(), io::stdout().lock(), mark, is_stdout)
}

fn relay(input: impl Read, output: impl Write, mark: &str, is_stdout: bool) -> io::Result<()> {
    let mut input = BufReader::with_capacity(PART_BYTES as usize, input);
    let mut relay = Relay {
        output,
        mark,
        is_stdout,
        cell: (!is_stdout).then(Cell::default),
    };
    let mut line = Vec::new();
    while input
        .by_ref()
        .take(PART_BYTES)
        .read_until(b'\n', &mut line)?
        > 0
    {
        // A signal must stay whole, however long it is, and so must a character.
        let is_cut_short = line.contains(&(MARK_START as u8))
            || str::from_utf8(&line).is_err_and(|error| error.error_len().is_none());
        if line.ends_with(b"\n") || !is_cut_short {
            relay.take(&String::from_utf8_lossy(&line))?;
            line.clear();
        }
        if !input.buffer().contains(&b'\n') {
            relay.flush()?;
        }
    }
    relay.take(&String::from_utf8_lossy(&line))?;
    relay.end_cell()
}

/// What one cell has sent so far.
#[derive(Default)]
struct Cell {
    unsent: String,
    lines: usize,
    bytes: usize,
    messages: usize,
    displays: usize,
    /// A display in evcxr's own markers, until it is complete.
    own_display: Option<String>,
    /// Whether the displays that follow are the cell's value, which is never left out.
    value_is_next: bool,
    is_cut: bool,
    last_lines: VecDeque<String>,
}

struct Relay<'a, W> {
    output: W,
    mark: &'a str,
    is_stdout: bool,
    /// `None` on standard output between cells, where the lines are evcxr's own.
    cell: Option<Cell>,
}

impl<W: Write> Relay<'_, W> {
    fn take(&mut self, line: &str) -> io::Result<()> {
        let (text, signal) = line.split_at(line.find(self.mark).unwrap_or(line.len()));
        self.take_text(text)?;
        if signal.is_empty() {
            return Ok(());
        }
        let (kind, content) = signal[self.mark.len()..]
            .split_once(' ')
            .unwrap_or_default();
        match (kind, &mut self.cell) {
            ("start", cell) => *cell = Some(Cell::default()),
            ("end", _) => {
                self.end_cell()?;
                // A plain `return` makes no variables either, but evcxr hears only of a failed `?`.
                if self.is_stdout && content.trim_end() == to_hexadecimal("returned") {
                    self.send(&format!("{}\n", printed::CELL_RETURNED))?;
                }
            }
            ("value", Some(cell)) => {
                cell.finish();
                cell.value_is_next = true;
            }
            ("display", Some(cell)) if !cell.value_is_next => {
                cell.displays += 1;
                if cell.displays == MOST_DISPLAYS + 1 {
                    cell.unsent +=
                        &format!("[Only the first {MOST_DISPLAYS} tables and charts are shown.]\n");
                }
                if cell.displays > MOST_DISPLAYS {
                    return Ok(());
                }
            }
            ("text", _) if content.len() > 2 * MOST_BYTES => {
                let start = content.get(..2 * MOST_BYTES).unwrap_or_default();
                let note =
                    to_hexadecimal("\n[This value is too long, and the rest of it is not shown.]");
                return self.pass(&format!("{}text {start}{note}\n", self.mark));
            }
            _ => {}
        }
        self.pass(signal)
    }

    fn take_text(&mut self, text: &str) -> io::Result<()> {
        let Some(cell) = self.cell.as_mut().filter(|_| !text.is_empty()) else {
            return self.output.write_all(text.as_bytes());
        };
        if let Some(display) = &mut cell.own_display {
            *display += text;
            let Some(whole) = cell.own_display.take_if(|_| printed::ends_display(text)) else {
                return Ok(());
            };
            return self.pass(&whole);
        }
        if self.is_stdout && printed::begins_display(text) {
            cell.own_display = Some(text.into());
        } else if self.is_stdout && printed::is_for_evcxr(text) && text.ends_with('\n') {
            return self.pass(text);
        } else {
            cell.print(text);
        }
        Ok(())
    }

    /// Sends some lines as they are, after the text that was printed before them.
    fn pass(&mut self, lines: &str) -> io::Result<()> {
        self.flush()?;
        self.send(lines)
    }

    fn flush(&mut self) -> io::Result<()> {
        match self
            .cell
            .as_mut()
            .map(|cell| std::mem::take(&mut cell.unsent))
        {
            Some(text) if !text.is_empty() => {
                self.send(&format!("{}printed {}\n", self.mark, to_hexadecimal(&text)))
            }
            _ => self.output.flush(),
        }
    }

    fn send(&mut self, lines: &str) -> io::Result<()> {
        self.output.write_all(lines.as_bytes())?;
        self.output.flush()?;
        if let Some(cell) = &mut self.cell {
            cell.messages += 1;
            if cell.messages > PROMPT_MESSAGES {
                std::thread::sleep(PAUSE);
            }
        }
        Ok(())
    }

    fn end_cell(&mut self) -> io::Result<()> {
        if let Some(cell) = &mut self.cell {
            cell.finish();
        }
        self.flush()?;
        self.cell = (!self.is_stdout).then(Cell::default);
        Ok(())
    }
}

impl Cell {
    fn print(&mut self, text: &str) {
        let was_whole = !self.is_cut;
        self.is_cut |= self.lines >= MOST_LINES || self.bytes >= MOST_BYTES;
        self.lines += usize::from(text.ends_with('\n'));
        self.bytes += text.len();
        if !self.is_cut {
            return self.unsent.push_str(text);
        }
        if was_whole {
            self.unsent += "\n[The output is too long, so it is cut here. The cell goes on.]\n";
        }
        let end = text.ceil_char_boundary(text.len().saturating_sub(LAST_LINE_BYTES));
        self.last_lines.push_back(text[end..].into());
        if self.last_lines.len() > LAST_LINES {
            self.last_lines.pop_front();
        }
    }

    fn finish(&mut self) {
        // evcxr would wait for ever for the end of a display that has none.
        let unfinished = self.own_display.take().unwrap_or_default();
        unfinished
            .split_inclusive('\n')
            .for_each(|line| self.print(line));
        if self.is_cut && !self.last_lines.is_empty() {
            self.unsent += &format!("[It had {} lines in all, and ended:]\n", self.lines.max(1));
            self.unsent.extend(self.last_lines.drain(..));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::signal::{self, Signal};

    /// What a cell that prints these bytes shows, and the lines that are left for evcxr to read.
    fn relayed(printed: &[u8]) -> (String, String) {
        let mark = "\u{1e}m ";
        let (start, end) = (format!("{mark}start \n"), format!("{mark}end 00\nafter\n"));
        let input = [start.as_bytes(), printed, end.as_bytes()].concat();
        let mut output = Vec::new();
        relay(&input[..], &mut output, mark, true).unwrap();
        let (mut shown, mut others) = (String::new(), String::new());
        for line in String::from_utf8(output).unwrap().split_inclusive('\n') {
            match signal::split(line, mark) {
                (_, Some(Signal::Printed(text))) => shown += &text,
                (text, _) => others += text,
            }
        }
        (shown, others)
    }

    #[test]
    fn printed_text_stays_text_whatever_its_bytes() {
        let (shown, others) = relayed(b"a\xff\nEVCXR_EXECUTION_COMPLETE\nEVCXR_BEGIN_CONTENT a\nb");
        assert_eq!(
            shown,
            "a\u{fffd}\nEVCXR_EXECUTION_COMPLETE\nEVCXR_BEGIN_CONTENT a\nb"
        );
        assert_eq!(others, "after\n");
        let long = format!("a{}", "é".repeat(100_000));
        assert_eq!(relayed(long.as_bytes()).0, long);
    }

    #[test]
    fn long_output_keeps_its_start_and_its_end() {
        let lines: String = (1..=20_000).map(|number| format!("{number}\n")).collect();
        let (shown, _) = relayed(lines.as_bytes());
        assert!(shown.contains("\n5000\n\n[The output is too long") && !shown.contains("\n5001\n"));
        assert!(shown.contains("20000 lines in all") && shown.ends_with("19999\n20000\n"));
    }
}
