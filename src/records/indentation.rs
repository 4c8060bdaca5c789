//! How a text is indented.

use std::path::Path;

use super::Format;
use crate::LineBuffer;

/// The step of indent is told from this many lines, and from this many bytes of each.
const SAMPLE: usize = 1000;

/// # Indentation
impl LineBuffer {
    /// What one level of indent is in this text, if it is the file at `path`: a tab, or two to eight
    /// spaces. It is what the first 1,000 lines show, or else what is usual in the format, or else
    /// a tab. Make, Go and TSV always get a tab, and YAML never does.
    ///
    /// ```
    /// let text = rotedit::LineBuffer::from("a:\n  b\n");
    /// assert_eq!(text.indent_step(None), "  ");
    /// assert_eq!(text.indent_step(Some("Makefile".as_ref())), "\t");
    /// ```
    pub fn indent_step(&self, path: Option<&Path>) -> &'static str {
        let extension = path.and_then(Path::extension).map(|it| it.to_ascii_lowercase());
        let format = Format::of(path, self);
        let needs_tabs = extension.is_some_and(|it| it == "tsv" || it == "tab")
            || format.is_some_and(Format::needs_tabs);
        let is_allowed =
            |step: &&str| !needs_tabs && format.is_none_or(|it| it.allows_indent(step));
        step_near(self, 0)
            .filter(is_allowed)
            .or(format.and_then(Format::usual_indent))
            .unwrap_or("\t")
    }
}

pub(super) fn margin(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|byte| b" \t".contains(byte)).count()]
}

/// The commonest step of indent around `line`, unless no line there is indented.
pub(super) fn step_near(text: &LineBuffer, line: usize) -> Option<&'static str> {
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
