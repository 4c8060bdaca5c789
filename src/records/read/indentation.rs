//! How a text is indented.

use crate::LineBuffer;

/// The step of indent is told from this many lines, and from this many bytes of each.
const SAMPLE: usize = 1000;

pub(crate) fn margin(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|byte| b" \t".contains(byte)).count()]
}

/// The commonest step of indent around `line`, unless no line there is indented.
pub(crate) fn step_near(text: &LineBuffer, line: usize) -> Option<&'static str> {
    let (mut tabbed, mut spaced, mut previous, mut steps) = (0, 0, 0, [0; 9]);
    let lines = text.lines().skip(line.saturating_sub(SAMPLE / 2)).take(SAMPLE);
    for start in lines.filter(|line| !line.is_empty()).map(|line| line.slice(0..SAMPLE)) {
        let spaces = start.iter().take_while(|&&byte| byte == b' ').count();
        tabbed += usize::from(start[0] == b'\t');
        // One space lines up the stars of a comment, in any style.
        spaced += usize::from(spaces > 1);
        if let Some(seen) = steps.get_mut(spaces.saturating_sub(previous)) {
            *seen += 1;
        }
        previous = spaces;
    }
    let width = [8, 3, 2, 4].into_iter().max_by_key(|&width| steps[width])?;
    if spaced > tabbed { Some(&"        "[..width]) } else { (tabbed > 0).then_some("\t") }
}
