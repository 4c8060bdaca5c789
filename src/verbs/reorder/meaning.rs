//! Orders that have a meaning, and that a reordering must therefore keep.

use std::sync::LazyLock;

use crate::{
    Error, LineBuffer, Pattern, Rule, Sort, memory,
    records::{
        Plan, Record, Siblings,
        formats::{Names, path_pattern},
        key, read,
        tree::BodyKind,
        validate::has_parser,
    },
};

/// The comments that say "do not sort": the line of each, and whether it has that line to itself.
#[derive(Default)]
pub(crate) struct Requests(Vec<(usize, bool)>);

impl Requests {
    pub(crate) fn of(text: &LineBuffer, rule: &Rule) -> Result<Self, Error> {
        static WORDS: LazyLock<Option<Pattern>> =
            LazyLock::new(|| r"(?i-u)\W *do not sort".parse().ok());
        // A pattern that starts with plain words is searched for with vector instructions.
        static ANYWHERE: LazyLock<Option<Pattern>> =
            LazyLock::new(|| "(?i-u)not sort".parse().ok());
        let mut requests = Self::default();
        let (Some(words), Some(anywhere)) = (&*WORDS, &*ANYWHERE) else { return Ok(requests) };
        // Few texts have the words anywhere, and a search is much quicker than a reading.
        if !text.find_all(0..text.len(), anywhere, 0.0..0.0)?.is_empty() {
            read::each_comment(text, rule, |line, before, comment| {
                match words.is_match(comment)? {
                    true => memory::push(&mut requests.0, (line, before.trim_ascii().is_empty())),
                    false => Ok(()),
                }
            })?;
        }
        Ok(requests)
    }

    fn from(&self, line: usize) -> &[(usize, bool)] {
        &self.0[self.0.partition_point(|it| it.0 < line)..]
    }

    /// Whether one of them is in `line`, or alone in the line above it.
    pub(crate) fn is_near(&self, line: usize) -> bool {
        let mut near = self.from(line.saturating_sub(1)).iter().take_while(|it| it.0 <= line);
        near.any(|&(own, is_alone)| is_alone || own == line)
    }

    /// Whether one of them is above the first of `siblings`, or at or above the line that opens them.
    pub(crate) fn covers(&self, text: &LineBuffer, siblings: Siblings) -> bool {
        let Some(first) = siblings.body.items().next().filter(|_| !self.0.is_empty()) else {
            return false;
        };
        let is_comment = |line: usize| read::looks_like_comment(siblings.rule, &text.bytes(line));
        let is_code = |&line: &usize| !read::is_blank(text, line) && !is_comment(line);
        let start = match (0..first.key_line()).rfind(is_code) {
            Some(line) if siblings.body.is_outermost || siblings.body.shares_first_line => line + 1,
            Some(opener) => (0..opener).rfind(|&it| !is_comment(it)).map_or(0, |it| it + 1),
            None => 0,
        };
        self.from(start).first().is_some_and(|it| it.0 < first.key_line())
    }
}

/// The line that shows that a deep sort must not touch `text`, and what it shows.
pub(crate) fn reason_to_leave_alone(
    text: &LineBuffer,
    rule: &Rule,
) -> Result<Option<(usize, &'static str)>, Error> {
    let is_comment = |&line: &usize| read::looks_like_comment(rule, &text.bytes(line));
    let is_preamble = |&line: &usize| matches!(text.bytes(line).trim_ascii(), [] | b"---" | b"{");
    let first = (0..text.len()).find(|line| !is_preamble(line)).unwrap_or(0);
    let comment = (first..text.len()).take_while(is_comment).take(20);
    let words = String::from_iter(
        comment.map(|line| String::from_utf8_lossy(&text.bytes(line)).to_lowercase()),
    );
    let forbids = [
        "not edit",
        "n't edit",
        "not modify",
        "not be edited",
        "not be modified",
        "not intended for manual editing",
        "not change",
    ];
    if words.contains("generated") && forbids.iter().any(|it| words.contains(it)) {
        return Ok(Some((first, "says that the file is generated, and not to be edited")));
    }
    Ok(signature_line(text, rule)?.map(|line| (line, SIGNED)))
}

const SIGNED: &str = "has the signature of sops, which covers the order of the keys";

fn signature_line(text: &LineBuffer, rule: &Rule) -> Result<Option<usize>, Error> {
    static SIGNATURE: LazyLock<Option<Pattern>> =
        LazyLock::new(|| r#"(?-u)mac"? *[:=] *"?ENC\["#.parse().ok());
    let is_data = rule.format().and_then(|it| it.syntax()).is_some_and(|it| it.is_keyed);
    let pattern = SIGNATURE.as_ref().filter(|_| is_data);
    pattern.map_or(Ok(None), |it| text.find(0..text.len(), it))
}

impl LineBuffer {
    /// Fails if sops has signed the text, as any new order would then make it unreadable. O(bytes).
    #[doc(hidden)]
    pub fn require_unsigned(&self, rule: &Rule) -> Result<(), Error> {
        signature_line(self, rule)?.map_or(Ok(()), |line| Err(Error::refused(line, SIGNED)))
    }
}

/// Fails if `plan` would exchange two of `siblings` that must keep their order: a definition and its use,
/// or two settings of one name. `sort` has the flags, if the verb is a sort.
pub(crate) fn require_kept(
    text: &LineBuffer,
    siblings: Siblings,
    plan: &Plan,
    sort: Option<&Sort>,
) -> Result<(), Error> {
    let Some(syntax) = siblings.syntax() else { return Ok(()) };
    // Where a format has a parser, that finds the repeated keys.
    let has_settings = siblings.body.kind == BodyKind::Map && !has_parser(siblings.rule);
    let (pairs, relation) = match syntax.names {
        Names::Exact if !has_settings => (
            memory::collect(siblings.body.aliases.iter().copied())?,
            "has an alias of the anchor in",
        ),
        Names::Paths => (pairs_by_name(text, siblings, Names::Paths)?, "shares files with"),
        names => (pairs_by_name(text, siblings, names)?, "shares a name with"),
    };
    if pairs.is_empty() {
        return Ok(());
    }
    let places = plan.places();
    let order = match plan {
        Plan::Order { order, .. } => {
            memory::collect(order.iter().map(|&it| places.start + it as usize))?
        }
        Plan::Exchange { upper, lower } => {
            memory::collect(lower.clone().chain(upper.end..lower.start).chain(upper.clone()))?
        }
        _ => return Ok(()),
    };
    let mut new_places = memory::collect(places.clone().map(|_| None))?;
    for (index, place) in order.into_iter().zip(places.clone()) {
        new_places[index - places.start] = Some(place);
    }
    let place_of = |line: u32| {
        let index = siblings.index_at(line as usize);
        if places.contains(&index) { new_places[index - places.start] } else { Some(index) }
    };
    let is_lost = |&(above, below): &(u32, u32)| match (place_of(above), place_of(below)) {
        (Some(above), Some(below)) => above > below,
        // Of `A=1`, `A=2` and `A=1`, the repeat is the one that counts.
        (Some(_), None) => {
            !sort.is_some_and(Sort::has_key)
                && siblings.body.aliases.is_empty()
                && text.bytes(above as usize) != text.bytes(below as usize)
        }
        (None, _) => false,
    };
    pairs.into_iter().find(is_lost).map_or(Ok(()), |(above, below)| {
        let cause = format!("{relation} line {}, and must stay below it", above + 1);
        Err(Error::refused(below as usize, cause))
    })
}

/// The key lines of each two settings of which one defines a name that the other defines or uses.
fn pairs_by_name(
    text: &LineBuffer,
    siblings: Siblings,
    names: Names,
) -> Result<Vec<(u32, u32)>, Error> {
    // For each name, its last definition and the uses since then.
    let (mut seen, mut pairs) =
        (foldhash::HashMap::<Vec<u8>, (Option<u32>, Vec<u32>)>::default(), Vec::new());
    for item in siblings.body.items() {
        let (name, used) = names_in(text, siblings, item, names)?;
        seen.try_reserve(1 + used.len()).map_err(|_| Error::OutOfMemory)?;
        for name in used {
            let (definition, uses) = seen.entry(name).or_default();
            pairs.extend(definition.map(|line| (line, item.key)));
            uses.push(item.key);
        }
        let (definition, uses) = seen.entry(name).or_default();
        let earlier = definition.replace(item.key).into_iter().chain(uses.drain(..));
        pairs.extend(earlier.map(|line| (line, item.key)));
    }
    Ok(pairs)
}

/// The name that `item` defines, and the names that it uses.
fn names_in(
    text: &LineBuffer,
    siblings: Siblings,
    item: Record,
    names: Names,
) -> Result<(Vec<u8>, Vec<Vec<u8>>), Error> {
    let (mut name, mut used) = (Vec::new(), Vec::new());
    if names == Names::Paths {
        // `a/b` is `/a/b`, which uses the folder `/a` and the bare name `b`.
        name.extend(path_pattern(&text.bytes(item.key_line())));
        if let Some(last) = memchr::memrchr(b'/', &name) {
            used.push(name[last + 1..].into());
            name.splice(..0, (name[0] != b'/').then_some(b'/'));
            used.extend(memchr::memchr_iter(b'/', &name).take(100).map(|end| name[..end].into()));
        }
        return Ok((name, used));
    }
    key::write(text, siblings, item, &mut name)?;
    if names == Names::Caseless {
        name.make_ascii_lowercase();
    }
    for line in (item.key_line()..item.lines().end).filter(|_| names == Names::Variables) {
        for rest in text.bytes(line).split(|&byte| byte == b'$').skip(1) {
            let rest = rest.strip_prefix(b"{").unwrap_or(rest);
            let name = rest.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').next();
            used.push(name.unwrap_or_default().into());
        }
    }
    Ok((name, used))
}
