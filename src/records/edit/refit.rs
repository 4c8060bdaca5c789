//! Lines take the indent of their new place, and headings its level. A line that starts inside a string
//! is left alone, as that would change the string.

use std::ops::Range;

use crate::{
    Block, Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Record, Rule, Separator, Siblings,
        formats::Hooks,
        read::{
            self,
            indentation::{margin, step_near},
            prose::LATEX_LEVELS,
        },
        tree::{BodyKind, Prefix, Reach, Role, Tree},
    },
};

/// The indent or heading level that records take in a new place.
pub(crate) enum Fit {
    AsTheyAre,
    Margin(Vec<u8>),
    Level(u32),
}

impl Fit {
    /// The fit for the place before the sibling at `gap`.
    pub(super) fn among(text: &LineBuffer, siblings: Siblings, gap: usize) -> Self {
        let neighbour =
            siblings.items(0..gap).next_back().or(siblings.items(gap..siblings.len()).next());
        match neighbour.map(|index| siblings.at(index)) {
            Some(_) if siblings.body.kind == BodyKind::Headings => Self::Level(siblings.body.depth),
            Some(record) if siblings.rule.nests() && !siblings.preserves_blanks() => {
                Self::Margin(margin_of(text, siblings, record))
            }
            _ => Self::AsTheyAre,
        }
    }

    /// The fit for the first child of `parent`, which is one of `siblings`.
    pub(super) fn inside(
        text: &LineBuffer,
        siblings: Siblings,
        parent: Record,
        has_closing_line: bool,
    ) -> Self {
        let mut margin = margin_of(text, siblings, parent);
        let uses_tabs = siblings.rule.format().is_some_and(|format| format.needs_tabs());
        match parent.role {
            _ if siblings.body.kind == BodyKind::Headings => {
                return Self::Level(siblings.body.depth + 1);
            }
            Role::Section => {}
            _ if siblings.body.has_bullets => {
                let line = text.bytes(parent.key_line());
                let bullet =
                    line[margin.len()..].split(u8::is_ascii_whitespace).next().unwrap_or_default();
                margin.extend(std::iter::repeat_n(b' ', bullet.len() + 1));
            }
            // Inside a conditional, a tab would make a command of the line.
            _ if has_closing_line
                && siblings.syntax().is_some_and(|it| it.hooks == Hooks::Make) => {}
            _ if uses_tabs => margin.push(b'\t'),
            _ => margin.extend(step_near(text, parent.key_line()).unwrap_or("  ").bytes()),
        }
        Self::Margin(margin)
    }
}

/// The indent of `record`, in which YAML's `- ` counts as blanks.
fn margin_of(text: &LineBuffer, siblings: Siblings, record: Record) -> Vec<u8> {
    match Separator::before(text, siblings, record)
        .filter(|_| siblings.body.prefix == Some(Prefix::Dash))
    {
        Some(dash) => vec![b' '; dash.bytes.len()],
        None => margin(&text.bytes(record.key_line())).into(),
    }
}

/// Makes `lines`, which are whole records, fit. An error names a line as if the first were `first_line`.
pub(crate) fn refit(
    lines: &mut LineBuffer,
    rule: &Rule,
    fit: &Fit,
    first_line: usize,
) -> Result<(), Error> {
    let (_, underlines) = refit_in_place(lines, rule, fit, first_line)?;
    underlines.into_iter().rev().try_for_each(|line| lines.remove(line..line + 1))
}

/// Does [`refit`], but only empties the underlines that headings no longer need. Returns how many bytes of
/// indent, or how many levels, the lines have gained, and the indices of those underlines.
pub(super) fn refit_in_place(
    lines: &mut LineBuffer,
    rule: &Rule,
    fit: &Fit,
    first_line: usize,
) -> Result<(isize, Vec<usize>), Error> {
    let tree = read::block(&lines.copy(0..lines.len())?, rule)?;
    let outermost = tree.main_of(tree.outermost()).map(|index| &tree.bodies[index]);
    let first = outermost.and_then(|body| body.items().next());
    let (patches, shift) = match (fit, outermost.zip(first)) {
        // The levels of reStructuredText mean nothing outside their file.
        (Fit::Level(_), _) if tree.reach == Reach::Anywhere => return Ok(Default::default()),
        (Fit::Level(level), Some((body, first))) if first.role == Role::Section => {
            let shift = *level as isize - body.depth as isize;
            (relevel(lines, &tree, shift, first_line)?, shift)
        }
        (Fit::Margin(new), _) => {
            let filled = (0..lines.len()).find(|&line| !read::is_blank(lines, line));
            let Some(line) = first.map(|first| first.key_line()).or(filled) else {
                return Ok(Default::default());
            };
            let old = margin(&lines.bytes(line)).to_vec();
            (reindent(lines, &tree.verbatim, &old, new)?, new.len() as isize - old.len() as isize)
        }
        _ => return Ok(Default::default()),
    };
    let is_emptied = |patch: &&Patch| matches!(fit, Fit::Level(_)) && patch.new.is_empty();
    let mut underlines = memory::collect(patches.iter().filter(is_emptied).map(|it| it.line))?;
    underlines.sort_unstable();
    lines.patch(patches).map(|()| (shift, underlines))
}

/// `block` as it must be to stand before the sibling at `gap`.
pub(super) fn refit_block(
    text: &LineBuffer,
    siblings: Siblings,
    gap: usize,
    block: &Block,
) -> Result<Block, Error> {
    let mut lines = LineBuffer::of_block(block)?;
    refit(
        &mut lines,
        siblings.rule,
        &Fit::among(text, siblings, gap),
        siblings.span(gap..gap).start,
    )?;
    lines.copy(0..lines.len())
}

fn reindent(
    lines: &LineBuffer,
    verbatim: &[Range<usize>],
    old: &[u8],
    new: &[u8],
) -> Result<Vec<Patch>, Error> {
    let is_code = |line: &usize| {
        !verbatim
            .get(verbatim.partition_point(|it| it.end <= *line))
            .is_some_and(|it| it.contains(line))
    };
    let has_margin =
        |&line: &usize| lines.bytes(line).strip_prefix(old).is_some_and(|rest| !rest.is_empty());
    let patch = |line| Patch { line, bytes: 0..old.len(), new: new.into() };
    memory::collect((0..lines.len()).filter(is_code).filter(has_margin).map(patch))
}

fn relevel(
    lines: &LineBuffer,
    tree: &Tree,
    shift: isize,
    first_line: usize,
) -> Result<Vec<Patch>, Error> {
    let mut patches = Vec::new();
    for body in tree.bodies.iter().filter(|_| shift != 0) {
        for section in body.records.iter().filter(|record| record.role == Role::Section) {
            let level = (body.depth as usize).saturating_add_signed(shift);
            let cause = || format!("has a heading that cannot be written at level {level}");
            let patch = heading_at(lines, *section, body.depth as usize, level);
            let own =
                patch.map(|it| vec![it]).or_else(|| without_underline(lines, *section, level));
            for patch in
                own.ok_or_else(|| Error::refused(first_line + section.key_line(), cause()))?
            {
                memory::push(&mut patches, patch)?;
            }
        }
    }
    Ok(patches)
}

/// The patch that takes the heading of `section` from level `old` to `new`, if its style has that level.
fn heading_at(lines: &LineBuffer, section: Record, old: usize, new: usize) -> Option<Patch> {
    let (line, bytes) = (section.key_line(), lines.bytes(section.key_line()));
    let start = margin(&bytes).len();
    let run = |sign: u8| bytes[start..].iter().take_while(|&&byte| byte == sign).count();
    let stands_apart = bytes.get(start + old).is_none_or(u8::is_ascii_whitespace);
    match *bytes.get(start)? {
        sign @ (b'#' | b'=' | b'*') if run(sign) == old && stands_apart => {
            let patch = Patch { line, bytes: start..start + old, new: vec![sign; new] };
            (new > 0 && (new <= 6 || sign == b'*')).then_some(patch)
        }
        b'\\' if bytes[start + 1..].starts_with(LATEX_LEVELS.get(old - 1)?) => {
            let bytes = start + 1..start + 1 + LATEX_LEVELS[old - 1].len();
            Some(Patch { line, bytes, new: LATEX_LEVELS.get(new.checked_sub(1)?)?.to_vec() })
        }
        _ => {
            let is_underline =
                |&line: &usize| matches!(lines.bytes(line).trim_ascii(), [b'=', ..] | [b'-', ..]);
            let line = (line + 1..section.lines().end).find(is_underline)?;
            let (underline, sign) = (lines.bytes(line), *b"=-".get(new.checked_sub(1)?)?);
            let new =
                underline.iter().map(|&byte| if byte.is_ascii_whitespace() { byte } else { sign });
            Some(Patch { line, bytes: 0..underline.len(), new: new.collect() })
        }
    }
}

/// The patches that write an underlined heading of Markdown with `#`, since only two levels have an underline.
fn without_underline(lines: &LineBuffer, section: Record, level: usize) -> Option<Vec<Patch>> {
    let line = section.key_line();
    let (title, underline) = (lines.bytes(line), lines.line(line + 1)?.bytes());
    let is_underline = |sign| {
        !underline.trim_ascii().is_empty() && underline.trim_ascii().iter().all(|it| it == sign)
    };
    let start = margin(&title).len();
    let fits = (3..=6).contains(&level)
        && b"=-".iter().any(is_underline)
        && !title.trim_ascii().ends_with(b"#");
    fits.then(|| {
        let signs = Patch { line, bytes: start..start, new: [&b"######"[..level], b" "].concat() };
        vec![signs, Patch { line: line + 1, bytes: 0..underline.len(), new: Vec::new() }]
    })
}
