//! `paragraph` and `/re/`. Blank lines after a record lie between it and the next.
//!
//! ```text
//! paragraph        /^\d/
//! a  ┐             intro
//! b  ┘             1 error  ┐
//!                    at f   ┘
//! c  ]             2 done   ]
//! ```

use super::{Body, each_line, is_blank};
use crate::{Error, LineBuffer, Pattern};

pub(super) fn paragraphs(text: &LineBuffer) -> Result<Body, Error> {
    let (mut body, mut start) = (Body::default(), None);
    each_line(text, 0..text.len(), |line, bytes| {
        if !bytes.iter().all(u8::is_ascii_whitespace) {
            start.get_or_insert(line);
        } else if let Some(start) = start.take() {
            body.add_flat(start..line)?;
        }
        Ok(())
    })?;
    if let Some(start) = start {
        body.add_flat(start..text.len())?;
    }
    Ok(body)
}

pub(super) fn starting(text: &LineBuffer, pattern: &Pattern) -> Result<Body, Error> {
    let matches = text.find_all(0..text.len(), pattern, 0.0..1.0)?;
    let starts = matches.iter().map(|&line| line as usize);
    let nexts = starts.clone().skip(1).chain([text.len()]);
    let mut body = Body::default();
    for (start, next) in starts.zip(nexts) {
        let last = (start + 1..next).rfind(|&line| !is_blank(text, line));
        body.add_flat(start..last.unwrap_or(start) + 1)?;
    }
    Ok(body)
}
