//! Orders that have a meaning, and that a sort must therefore keep.

use std::sync::LazyLock;

use crate::{
    Error, LineBuffer, Pattern, Rule, memory,
    records::{Plan, Siblings, formats::Names, key, read},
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
    static SIGNATURE: LazyLock<Option<Pattern>> =
        LazyLock::new(|| r#"(?-u)mac"? *[:=] *"?ENC\["#.parse().ok());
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
    let signed = SIGNATURE.as_ref().map_or(Ok(None), |it| text.find(0..text.len(), it))?;
    Ok(signed.map(|line| (line, "has the signature of sops, which covers the order of the keys")))
}

/// Fails if `plan` would exchange two of `siblings` that must keep their order: a definition and its use,
/// or two settings of one name.
pub(crate) fn require_kept(
    text: &LineBuffer,
    siblings: Siblings,
    plan: &Plan,
) -> Result<(), Error> {
    let (Plan::Order { places, order, .. }, Some(syntax)) = (plan, siblings.syntax()) else {
        return Ok(());
    };
    let (pairs, relation) = match syntax.names {
        Names::Exact if siblings.body.aliases.is_empty() => return Ok(()),
        Names::Exact => (
            memory::collect(siblings.body.aliases.iter().copied())?,
            "has an alias of the anchor in",
        ),
        names => (pairs_by_name(text, siblings, names)?, "shares a name with"),
    };
    let mut new_places = memory::collect(places.clone().map(|_| None))?;
    order
        .iter()
        .zip(places.clone())
        .for_each(|(&offset, place)| new_places[offset as usize] = Some(place));
    let place_of = |line: u32| {
        let index = siblings.index_at(line as usize);
        if places.contains(&index) { new_places[index - places.start] } else { Some(index) }
    };
    match pairs
        .into_iter()
        .find(|&(above, below)| place_of(above).zip(place_of(below)).is_some_and(|(a, b)| a > b))
    {
        Some((above, below)) => Err(Error::refused(
            below as usize,
            format!("{relation} line {}, and must stay below it", above + 1),
        )),
        None => Ok(()),
    }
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
        let lines = item.key_line()..item.lines().end;
        for bytes in lines.filter(|_| names == Names::Variables).map(|line| text.bytes(line)) {
            for rest in bytes.split(|&byte| byte == b'$').skip(1) {
                let rest = rest.strip_prefix(b"{").unwrap_or(rest);
                let name = rest.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').next();
                let (definition, uses) = seen.entry(name.unwrap_or_default().into()).or_default();
                pairs.extend(definition.map(|line| (line, item.key)));
                uses.push(item.key);
            }
        }
        let mut name = Vec::new();
        key::write(text, siblings, item, &mut name)?;
        if names == Names::Caseless {
            name.make_ascii_lowercase();
        }
        seen.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        let (definition, uses) = seen.entry(name).or_default();
        pairs.extend(
            definition
                .replace(item.key)
                .into_iter()
                .chain(uses.drain(..))
                .map(|line| (line, item.key)),
        );
    }
    Ok(pairs)
}
