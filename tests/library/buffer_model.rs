//! Random use of the buffer against a plain model, which undoes by keeping whole copies.

use proptest::{prelude::*, sample::select, strategy::Strategy as _, test_runner::RngSeed};
use rotedit::{LineBuffer, Position, Strategy};

type ModelLine = (Vec<u8>, &'static [u8]);

#[derive(Clone)]
struct Model {
    bom: &'static [u8],
    lines: Vec<ModelLine>,
    ending: &'static [u8],
    open_ended: bool,
}

/// Splits at LF and CRLF, and at CR if asked. The last piece has no ending.
fn split(mut text: &[u8], at_cr: bool) -> Vec<ModelLine> {
    let endings: &[&'static [u8]] = &[b"\r\n", b"\n", b"\r"];
    let mut lines = vec![ModelLine::default()];
    while let Some(&byte) = text.first() {
        let last = lines.last_mut().unwrap();
        match endings[..2 + usize::from(at_cr)].iter().find(|ending| text.starts_with(ending)) {
            Some(ending) => {
                (last.1, text) = (ending, &text[ending.len()..]);
                lines.push(ModelLine::default());
            }
            None => {
                last.0.push(byte);
                text = &text[1..];
            }
        }
    }
    lines
}

impl Model {
    fn new(text: &[u8]) -> Self {
        let bom: &[u8] = if text.starts_with(b"\xEF\xBB\xBF") { b"\xEF\xBB\xBF" } else { b"" };
        let rows = split(&text[bom.len()..], !text.contains(&b'\n'));
        let count = |ending: &&[u8]| rows.iter().filter(|row| row.1 == *ending).count();
        let ending = [&b"\r"[..], b"\r\n", b"\n"].into_iter().max_by_key(count).unwrap();
        let mut model = Self { bom, lines: Vec::new(), ending, open_ended: false };
        model.set_rows(rows);
        model.join_cr(model.lines.len().saturating_sub(1));
        model
    }

    fn join_cr(&mut self, line: usize) {
        let is_written = line + 1 < self.lines.len() || self.is_closed();
        if let Some((text, ending)) =
            self.lines.get_mut(line).filter(|it| it.0.ends_with(b"\r") && it.1 == b"\n")
        {
            text.truncate(text.len() - usize::from(is_written));
            *ending = b"\r\n";
        }
    }

    fn is_closed(&self) -> bool {
        !self.open_ended || self.lines.last().is_none_or(|last| last.0.is_empty())
    }

    /// The lines, and the empty row after a final ending.
    fn rows(&self) -> Vec<ModelLine> {
        self.lines.iter().cloned().chain(self.is_closed().then(ModelLine::default)).collect()
    }

    fn set_rows(&mut self, mut rows: Vec<ModelLine>) {
        let (text, ending) = rows.pop().unwrap();
        self.open_ended = !text.is_empty();
        if self.open_ended {
            rows.push((text, if ending.is_empty() { self.ending } else { ending }));
        }
        self.lines = rows;
    }

    fn bytes(&self) -> Vec<u8> {
        let mut rows = self.rows();
        rows.last_mut().unwrap().1 = b"";
        let lines = rows.into_iter().flat_map(|(text, ending)| [text, ending.to_vec()].concat());
        self.bom.iter().copied().chain(lines).collect()
    }

    fn positions(&self) -> Vec<Position> {
        let mut positions = Vec::new();
        for (line, (text, _)) in self.rows().iter().enumerate() {
            let mut byte = 0;
            positions.push(Position::new(line, 0));
            for chunk in text.utf8_chunks() {
                let strays = chunk.invalid().iter().map(|_| 1);
                for len in chunk.valid().chars().map(char::len_utf8).chain(strays) {
                    byte += len;
                    positions.push(Position::new(line, byte));
                }
            }
        }
        positions
    }

    fn replace(&mut self, start: Position, end: Position, text: &[u8]) {
        let mut rows = self.rows();
        let mut new = split(text, self.ending == b"\r");
        new.iter_mut().for_each(|line| line.1 = self.ending);
        new[0].0.splice(..0, rows[start.line].0[..start.byte].iter().copied());
        let last = new.last_mut().unwrap();
        last.0.extend(&rows[end.line].0[end.byte..]);
        last.1 = rows[end.line].1;
        if start < Position::new(0, 3)
            && self.bom.is_empty()
            && new[0].0.starts_with(b"\xEF\xBB\xBF")
        {
            self.bom = b"\xEF\xBB\xBF";
            new[0].0.drain(..3);
        }
        let last_line = start.line + new.len() - 1;
        let before_last_line = end.line + 1 < self.lines.len();
        rows.splice(start.line..=end.line, new.clone());
        if before_last_line {
            self.lines.splice(start.line..=end.line, new);
        } else {
            self.set_rows(rows);
        }
        [start.line, last_line].into_iter().for_each(|line| self.join_cr(line));
    }
}

fn text(longest: usize) -> impl proptest::strategy::Strategy<Value = Vec<u8>> {
    const PIECES: &[&[u8]] =
        &[b"a", b"bc", b"\n", b"\n", b"\r\n", b"\r", b"\xC3", b"\xA9", b"\xEF\xBB\xBF", b"\0"];
    prop::collection::vec(select(PIECES), 0..longest).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn buffer_follows_the_model(
        original in text(24),
        calls in prop::collection::vec((0..10, any::<[usize; 3]>(), text(5)), 0..40),
    ) {
        let mut buffer = LineBuffer::from(original.clone());
        let mut states = vec![(buffer.revision(), Model::new(&original))];
        let mut current = 0;
        let mut clipboard = (rotedit::Block::default(), Vec::new());
        for (kind, [a, b, c], text) in calls {
            let mut model = states[current].1.clone();
            let gaps = model.lines.len() + 1;
            let (range, gap) = ((a % gaps).min(b % gaps)..(a % gaps).max(b % gaps), c % gaps);
            buffer.set_strategy(Strategy::ALL[c / 7 % Strategy::ALL.len()]);
            match kind {
                0..=2 => {
                    let positions = model.positions();
                    let start = a % positions.len();
                    let end = (start + b % [1, 3, 30][kind as usize]).min(positions.len() - 1);
                    let (start, end) = (positions[start], positions[end]);
                    buffer.replace(start..end, &text).unwrap();
                    if start < end || !text.is_empty() {
                        model.replace(start, end, &text);
                    }
                }
                3 => {
                    let inside = range.start < gap && gap < range.end;
                    prop_assert_eq!(buffer.move_lines(range.clone(), gap).is_err(), inside);
                    if !inside {
                        let moved: Vec<_> = model.lines.drain(range.clone()).collect();
                        let gap = if gap > range.start { gap - moved.len() } else { gap };
                        model.lines.splice(gap..gap, moved);
                    }
                }
                4 => clipboard = (buffer.cut(range.clone()).unwrap(), model.lines.drain(range).collect()),
                5 => {
                    buffer.paste(gap, &clipboard.0).unwrap();
                    model.lines.splice(gap..gap, clipboard.1.clone());
                }
                6 => {
                    let mut order: Vec<_> = range.clone().collect();
                    fastrand::Rng::with_seed(c as u64).shuffle(&mut order);
                    let shuffled: Vec<_> = order.iter().map(|&k| model.lines[k].clone()).collect();
                    buffer.reorder(range.start, order).unwrap();
                    model.lines.splice(range, shuffled);
                }
                7 => {
                    prop_assert_eq!(buffer.undo(), current > 0);
                    current = current.saturating_sub(1);
                }
                8 => {
                    prop_assert_eq!(buffer.redo(), current + 1 < states.len());
                    current = (current + 1).min(states.len() - 1);
                }
                _ if current > 0 => {
                    let first = a % current;
                    buffer.group_since(states[first].0);
                    states.drain(first + 1..current);
                    current = first + 1;
                }
                _ => {}
            }
            if kind >= 7 {
                model = states[current].1.clone();
                prop_assert_eq!(buffer.revision(), states[current].0);
            } else if buffer.revision() != states[current].0 {
                current += 1;
                states.splice(current.., [(buffer.revision(), model.clone())]);
            }
            prop_assert_eq!((buffer.len(), buffer.to_bytes()), (model.lines.len(), model.bytes()));
        }
        while buffer.undo() {}
        prop_assert_eq!(buffer.to_bytes(), original);
    }
}
