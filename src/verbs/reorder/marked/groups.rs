//! The items of a block that is not whole records: each line, with the deeper lines below it and the comments above.
//!
//! ```text
//! type Shape =
//!   // keep-sorted start
//!   | Square                ] an item
//!   | Circle<               ┐ another, whose `;` stays in the last place
//!       number>;            ┘
//!   // keep-sorted end
//! ```

use super::{Job, markers::Marker};
use crate::{
    Error, LineBuffer, Rule, memory,
    records::{
        Record,
        formats::Hooks,
        read::{
            self,
            indent::code::{self, OpenLiteral},
            indentation::margin,
        },
        tree::{Body, Prefix, Role},
    },
};

pub(super) const DIVIDES: &str =
    "divides a marked block, as a heading or a fence does: put the markers around whole items";
const PARTIAL: &str =
    "is in a marked block that is only a part of a record: put the markers around whole items";

/// The items of `job`, and the reason why a new order of them could be wrong, if there is one.
pub(super) fn of(
    text: &LineBuffer,
    rule: &Rule,
    job: &Job,
) -> Result<(Body, Option<Error>), Error> {
    let is_code = rule.format().is_some_and(|it| it.has_lexer());
    let is_prose = *rule == Rule::Heading || rule.format().is_some_and(|it| it.is_prose());
    let must_pair = is_code || job.options.is_block;
    let may_pair = must_pair || !is_prose && !job.options.ignores_indent && *rule != Rule::Line;
    let (mut body, mut are_paired) = grouped(text, rule, job, may_pair, is_prose)?;
    if !are_paired && !must_pair {
        (body, are_paired) = grouped(text, rule, job, false, is_prose)?;
    }
    let are_alike = find_separators(text, &mut body, is_code)?;
    let depth = |line: usize| margin(&text.bytes(line)).len();
    let first = body.items().next().map_or(job.lines.start, Record::key_line);
    let is_divider = |&line: &usize| depth(line) <= depth(first) && is_divider(&text.bytes(line));
    let has_own_records = matches!(rule, Rule::Paragraph | Rule::Start(_) | Rule::Count(_));
    let leaves_parent = body.items().any(|it| depth(it.key_line()) < depth(first));
    let starts_inside_item = leaves_parent && (is_code || is_prose);
    let doubt = match job.lines.clone().filter(|_| is_prose).find(is_divider) {
        Some(line) => Some(Error::refused(line, DIVIDES)),
        None => (!are_paired || has_own_records || starts_inside_item || is_code && !are_alike)
            .then(|| Error::refused(first, PARTIAL)),
    };
    Ok((body, doubt))
}

/// Whether the items of `job` are calls of C's macros without a `;`, which the lexer takes for one statement.
pub(super) fn are_macros(text: &LineBuffer, rule: &Rule, job: &Job) -> Result<bool, Error> {
    let is_call = |item: Record| {
        let end = read::indent::code_end(text, item.lines());
        end.is_some_and(|(line, end)| text.bytes(line)[..end].ends_with(b")"))
    };
    let is_c =
        rule.format().and_then(|it| it.syntax()).is_some_and(|it| it.hooks == Hooks::Preprocessor);
    Ok(is_c && grouped(text, rule, job, true, false)?.0.items().all(is_call))
}

/// If it `pairs` brackets and quotes, an item lasts until those close. Also returns whether all of them did.
fn grouped(
    text: &LineBuffer,
    rule: &Rule,
    Job { lines, options, height, .. }: &Job,
    pairs: bool,
    is_prose: bool,
) -> Result<(Body, bool), Error> {
    let mut body = Body { is_from_caller: true, ..Body::default() };
    let (mut brackets, mut open, mut inner_blocks, mut is_paired) = (0, None, 0, true);
    // The indent and the bullet of the first item.
    let mut first: Option<(usize, Vec<u8>)> = None;
    for line in lines.clone().filter(|&it| !read::is_blank(text, it)) {
        let bytes = text.bytes(line);
        let code = bytes.trim_ascii_start();
        let is_comment = !options.sorts_comments
            && (open.is_some()
                || options.comment.is_some_and(|it| code.starts_with(it.as_bytes()))
                || rule.format().is_some() && read::looks_like_comment(rule, code));
        let bullet = if is_prose { bullet_of(code) } else { Vec::new() };
        let goes_on = |(depth, own): &(usize, Vec<u8>)| {
            margin(&bytes).len() > *depth
                || code.starts_with(b"</")
                || !is_comment && !own.is_empty() && *own != bullet
        };
        let joins = body.records.last().is_some_and(|last| match last.is_comment() {
            _ if brackets > 0 || open.is_some() || inner_blocks > 0 => true,
            true => last.lines().end == line,
            false => {
                !options.ignores_indent
                    && *rule != Rule::Line
                    && first.as_ref().is_some_and(goes_on)
            }
        });
        let above = body.records.pop_if(|_| joins);
        let mut record = above.unwrap_or(Record::new(line..line, Role::Comment));
        record.end = line as u32 + 1;
        if record.is_comment() && !is_comment {
            (record.role, record.key) = (Role::Item, line as u32);
            first.get_or_insert((margin(&bytes).len(), bullet));
        }
        memory::push(&mut body.records, record)?;
        if *height > 0
            && let Some(marker) = Marker::of(&String::from_utf8_lossy(code))
        {
            inner_blocks += if marker.is_start { 1 } else { -1 };
        }
        if pairs && (open.is_some() || !is_comment || code.starts_with(b"/*")) {
            let read = code::read(code, open);
            // Under `block=yes`, a string between backticks may start anywhere in a line.
            let has_lone_backtick =
                code[..read.end].iter().filter(|&&it| it == b'`').count() % 2 == 1;
            let backtick = (options.is_block && open.is_none() && has_lone_backtick)
                .then_some(OpenLiteral::Quote(b'`'));
            (brackets, open) = (read.brackets.saturating_add(brackets), read.open.or(backtick));
            is_paired &= brackets >= 0;
        }
    }
    body.prefix = first.filter(|it| it.1.starts_with(b"0")).map(|_| Prefix::Number);
    Ok((body, is_paired && brackets == 0 && open.is_none() && inner_blocks == 0))
}

/// Keeps a last `,`, `;` or `\` in its place, if only the last item differs in that. Returns whether the items
/// are otherwise joined alike: in `a`, `|| b` and `|| c`, the `a` must stay first.
fn find_separators(text: &LineBuffer, body: &mut Body, is_code: bool) -> Result<bool, Error> {
    // Each run of items that start and end in the same signs, and its length.
    let mut signs = Vec::new();
    for item in body.records.iter_mut().filter(|it| !it.is_comment()) {
        let (line, end) =
            read::indent::code_end(text, item.lines()).unwrap_or((item.key_line(), 0));
        let code = &text.bytes(line)[..end];
        let last = code.last().copied().filter(|it| b",;\\|&+".contains(it));
        let first = text.bytes(item.key_line()).trim_ascii_start().first().copied();
        item.set_code_end(Some((
            line as u32,
            code[..end - usize::from(last.is_some())].trim_ascii_end().len(),
        )));
        let own = (first.filter(|it| b"|&+.,=:?".contains(it)), last);
        match signs.last_mut().filter(|(above, _)| *above == own) {
            Some((_, count)) => *count += 1,
            None => memory::push(&mut signs, (own, 1))?,
        }
    }
    body.separator = match signs[..] {
        [((one, Some(b',')), _), ((other, None), 1)] if one == other => Some(b','),
        [((one, sign @ Some(b',' | b'\\')), _), ((other, None | Some(b';')), 1)]
            if is_code && one == other =>
        {
            sign
        }
        [((one @ Some(_), None), _), ((other, sign @ Some(b',' | b';')), 1)]
            if is_code && one == other =>
        {
            sign
        }
        _ => None,
    };
    body.separators_stay = body.separator.is_some();
    // Statements may end in `;` or not.
    let are_statements = signs.iter().all(|it| matches!(it.0, (None, None | Some(b';'))));
    Ok(body.separators_stay || signs.len() < 2 || are_statements)
}

/// What marks `line` as an item of a list in prose, such as `-`, `**` or `\item`. A number counts as `0.`.
fn bullet_of(line: &[u8]) -> Vec<u8> {
    match line.split(|it| b" \t[".contains(it)).next().unwrap_or_default() {
        [digits @ .., sign @ (b'.' | b')')]
            if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) =>
        {
            vec![b'0', *sign]
        }
        word if word == b"\\item" || word.iter().all(|it| b"-+*.".contains(it)) => word.into(),
        _ => Vec::new(),
    }
}

/// Whether `line` of prose is a fence, a rule under a title or a table's header, or the start of an environment.
fn is_divider(line: &[u8]) -> bool {
    let line = line.trim_ascii().to_ascii_lowercase();
    let is_rule = line.len() > 2 && line.iter().all(|it| it.is_ascii_punctuation() || *it == b' ');
    is_rule
        || read::is_fence(&line)
        || ["#+begin", "#+end", "\\begin", "\\end", "<pre"]
            .iter()
            .any(|it| line.starts_with(it.as_bytes()))
}
