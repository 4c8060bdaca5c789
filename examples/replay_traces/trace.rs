//! Editing traces in the format of Joseph Gentle's `josephg/editing-traces`: gzipped JSON whose
//! patches are `[position, deleted, inserted]`, counted in code points.

use std::{error::Error, fs, io::BufReader, ops::Range, path::Path};

use rotedit::{LineBuffer, Position};

pub struct Trace {
    pub name: String,
    pub start: String,
    pub patches: Vec<Patch>,
    pub end: String,
}

pub struct Patch {
    #[allow(dead_code, reason = "for the benchmark's rival")]
    pub bytes: Range<usize>,
    pub positions: Range<Position>,
    pub text: String,
}

/// Every `.json.gz` in `folder`, by name.
pub fn read_all(folder: &Path) -> Result<Vec<Trace>, Box<dyn Error>> {
    let entries = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut traces = Vec::new();
    for entry in entries {
        let path = entry?.path();
        if let Some(name) =
            path.file_name().and_then(|name| name.to_str()?.strip_suffix(".json.gz"))
        {
            let json = serde_json::from_reader(BufReader::new(flate2::read::GzDecoder::new(
                fs::File::open(&path)?,
            )))?;
            traces.push(Trace::new(name, &json).ok_or(format!("{name} is not an editing trace"))?);
        }
    }
    traces.sort_by(|a, b| a.name.cmp(&b.name));
    if traces.is_empty() {
        Err(format!("no traces in {}", folder.display()).into())
    } else {
        Ok(traces)
    }
}

impl Trace {
    /// Converts the offsets by replaying on ropes, so that the buffer has no part in it.
    fn new(name: &str, json: &serde_json::Value) -> Option<Self> {
        let (start, end) = (json["startContent"].as_str()?, json["endContent"].as_str()?);
        let (mut by_char, mut by_line) = (ropey::Rope::from(start), crop::Rope::from(start));
        let mut patches = Vec::new();
        for transaction in json["txns"].as_array()? {
            for patch in transaction["patches"].as_array()? {
                let (at, deleted, text) =
                    (patch[0].as_u64()? as usize, patch[1].as_u64()? as usize, patch[2].as_str()?);
                let bytes = by_char.try_char_to_byte(at).ok()?
                    ..by_char.try_char_to_byte(at + deleted).ok()?;
                let position = |byte| {
                    let line = by_line.line_of_byte(byte);
                    Position::new(line, byte - by_line.byte_of_line(line))
                };
                let positions = position(bytes.start)..position(bytes.end);
                by_char.remove(at..at + deleted);
                by_char.insert(at, text);
                by_line.replace(bytes.clone(), text);
                patches.push(Patch { bytes, positions, text: text.into() });
            }
        }
        Some(Self { name: name.into(), start: start.into(), patches, end: end.into() })
    }

    pub fn replay(&self) -> Result<LineBuffer, rotedit::Error> {
        let mut buffer = LineBuffer::from(self.start.as_str());
        for patch in &self.patches {
            buffer.replace(patch.positions.clone(), &patch.text)?;
        }
        Ok(buffer)
    }
}
