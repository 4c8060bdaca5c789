//! The line buffer against the ropes crop and ropey: offsets, loading, moving, and real editing sessions.
//!
//! `benches/outside [FOLDER OF TRACES]` runs it as a user's crate would be built.

mod support;
#[path = "../examples/replay_traces/trace.rs"]
mod trace;

use rotedit::{LineBuffer, Strategy, Unit};
use support::{log_text, race, show, table, time};

fn loading() {
    let columns = [
        "lines",
        "rotedit",
        "crop",
        "ropey",
        "share of crop's time",
        "the same, given a `String` to keep",
        "the same, for a bare copy",
    ];
    table("Loading from a `&str`", &columns);
    for lines in [10_000, 1_000_000, 10_000_000] {
        let text = &*log_text(lines);
        let [ours, crop, ropey, keeping, copy] = race(7, |rival| {
            let owned = if rival == 3 { text.to_owned() } else { String::new() };
            match rival {
                0 => time(|| LineBuffer::from(text)),
                1 => time(|| crop::Rope::from(text)),
                2 => time(|| ropey::Rope::from(text)),
                3 => time(|| LineBuffer::from(owned)),
                _ => time(|| text.to_owned()),
            }
        });
        println!(
            "| {lines} | {} | {:.2} | {:.2} | {:.2} |",
            [ours, crop, ropey].map(show).join(" | "),
            ours / crop,
            keeping / crop,
            copy / crop
        );
    }
}

/// The first line of a block, the line after it, and the gap further down that it goes to.
type Move = (usize, usize, usize);

fn move_in_crop(rope: &mut crop::Rope, (start, end, gap): Move) {
    let [start, end, gap] = [start, end, gap].map(|line| rope.byte_of_line(line));
    let block: String = rope.byte_slice(start..end).chunks().collect();
    rope.insert(gap, block);
    rope.delete(start..end);
}

fn move_in_ropey(rope: &mut ropey::Rope, (start, end, gap): Move) {
    let [start, end, gap] = [start, end, gap].map(|line| rope.line_to_char(line));
    let block = String::from(rope.slice(start..end));
    rope.insert(gap, &block);
    rope.remove(start..end);
}

fn moving() {
    const LINES: usize = 1_000_000;
    let columns = ["distance", "reversal", "hybrid", "crop", "ropey", "the faster rope ÷ reversal"];
    table("Moving 1 to 10 lines, anywhere in 1,000,000", &columns);
    let text = &*log_text(LINES);
    let mut buffers = [Strategy::Reversal, Strategy::Hybrid].map(|strategy| {
        let mut buffer = LineBuffer::from(text);
        buffer.set_strategy(strategy);
        buffer
    });
    let (mut crop, mut ropey) = (crop::Rope::from(text), ropey::Rope::from(text));
    let mut random = fastrand::Rng::with_seed(1);
    for distances in [1..=100]
        .into_iter()
        .chain([1_000, 3_000, 10_000, 30_000, 100_000, 500_000].map(|far| far..=far))
    {
        let random_move = |_| {
            let (len, distance) = (random.usize(1..=10), random.usize(distances.clone()));
            let start = random.usize(..LINES - len - distance);
            (start, start + len, start + len + distance)
        };
        let moves: Vec<Move> =
            (0..(100_000_000 / distances.end()).min(20_000)).map(random_move).collect();
        let each = |step: &mut dyn FnMut(Move)| {
            time(|| moves.iter().copied().for_each(step)) / moves.len() as f64
        };
        let times: [f64; 4] = race(7, |rival| match rival {
            0 | 1 => {
                each(&mut |(start, end, gap)| buffers[rival].move_lines(start..end, gap).unwrap())
            }
            2 => each(&mut |step| move_in_crop(&mut crop, step)),
            _ => each(&mut |step| move_in_ropey(&mut ropey, step)),
        });
        let label =
            if *distances.start() == 1 { "1 to 100".into() } else { distances.end().to_string() };
        println!(
            "| {label} | {} | {:.2} |",
            times.map(show).join(" | "),
            times[2].min(times[3]) / times[0]
        );
    }
    assert!(buffers.iter().map(LineBuffer::to_string).all(|text| crop == text && ropey == text));
}

fn editing(traces: &[trace::Trace]) {
    let columns =
        ["trace", "patches", "crop", "rotedit by line and column", "share", "by offset", "share"];
    table("Replaying editing traces, of which only rotedit keeps a history", &columns);
    for trace in traces {
        let in_crop = || {
            let mut rope = crop::Rope::from(trace.start.as_str());
            trace.patches.iter().for_each(|patch| rope.replace(patch.bytes.clone(), &patch.text));
            rope
        };
        let by_offset = || {
            let mut buffer = LineBuffer::from(trace.start.as_str());
            for patch in &trace.patches {
                buffer.replace_bytes(patch.bytes.clone(), &patch.text).unwrap();
            }
            buffer
        };
        assert!(
            in_crop() == trace.end
                && trace.replay().unwrap() == &*trace.end
                && by_offset() == &*trace.end
        );
        let [crop, lines, offsets] = race(31, |rival| match rival {
            0 => time(in_crop),
            1 => time(|| trace.replay()),
            _ => time(by_offset),
        });
        let share = |ours| format!("{} | {:.2}", show(ours), ours / crop);
        println!(
            "| {} | {} | {} | {} | {} |",
            trace.name,
            trace.patches.len(),
            show(crop),
            share(lines),
            share(offsets)
        );
    }
}

/// Each round starts from a fresh buffer, so rotedit's time includes building its index.
fn offsets() {
    const PLACES: usize = 100_000;
    table("Offsets in 1,000,000 lines", &["job", "rotedit", "ropey", "share"]);
    let (text, mut random) = (&*log_text(1_000_000), fastrand::Rng::with_seed(1));
    let places = Vec::from_iter((0..PLACES).map(|_| random.usize(..text.len())));
    let row = |job: &str,
               ours: &dyn Fn(&mut LineBuffer) -> usize,
               theirs: &dyn Fn(&mut ropey::Rope) -> usize| {
        let mut results = [0; 2];
        let [ours, ropey] = race(7, |rival| {
            let (mut buffer, mut rope) = (LineBuffer::from(text), ropey::Rope::from(text));
            time(|| results[rival] = if rival == 0 { ours(&mut buffer) } else { theirs(&mut rope) })
        });
        assert_eq!(results[0], results[1], "{job}");
        println!("| {job} | {} | {} | {:.2} |", show(ours), show(ropey), ours / ropey);
    };
    let type_in_buffer = |buffer: &mut LineBuffer, offset| {
        let at = buffer.position_at(offset).unwrap();
        let end = buffer.replace(at..at, "x").unwrap();
        at.line + buffer.offset_of(end).unwrap()
    };
    let type_in_rope = |rope: &mut ropey::Rope, offset| {
        let (line, at) = (rope.byte_to_line(offset), rope.byte_to_char(offset));
        rope.insert_char(at, 'x');
        line + rope.char_to_byte(at + 1)
    };
    row(
        "offset to position, type, and back, at 100,000 places",
        &|buffer| places.iter().map(|&it| type_in_buffer(buffer, it)).sum(),
        &|rope| places.iter().map(|&it| type_in_rope(rope, it)).sum(),
    );
    row(
        "UTF-16 offset to line, at 100,000 places",
        &|buffer| places.iter().map(|&it| buffer.position_in(it, Unit::Utf16).unwrap().line).sum(),
        &|rope| places.iter().map(|&it| rope.char_to_line(rope.utf16_cu_to_char(it))).sum(),
    );
    let read_all = |chunk_len: &dyn Fn(usize) -> usize| {
        std::iter::successors(Some(0), |&at| {
            Some(at + chunk_len(at)).filter(|&end| end < text.len())
        })
        .last()
        .map_or(0, |at| at + chunk_len(at))
    };
    row(
        "read it all through a parser's callback",
        &|buffer| read_all(&|at| buffer.chunk_at(at).len()),
        &|rope| {
            read_all(&|at| {
                let (chunk, start, ..) = rope.chunk_at_byte(at);
                start + chunk.len() - at
            })
        },
    );
    let buffer = LineBuffer::from(text);
    let first = time(|| buffer.byte_len());
    let later =
        time(|| (0..PLACES).map(|_| std::hint::black_box(&buffer).byte_len()).sum::<usize>())
            / PLACES as f64;
    println!("\n`byte_len` takes {} at first, and then {}.", show(first), show(later));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match support::arguments().first() {
        Some(folder) => editing(&trace::read_all(folder.as_ref())?),
        None => println!("No folder of traces was given, so none is replayed."),
    }
    offsets();
    loading();
    moving();
    Ok(())
}
