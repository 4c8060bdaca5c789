//! How to sort, in the words of GNU `sort`.

use std::str::FromStr;

use super::{
    collate::Collator,
    date::{Calendar, DateOrder},
};
use crate::Pattern;

/// How to [sort](crate::LineBuffer::sort_records). The default is by bytes. It parses from and displays as these flags,
/// most of which are GNU `sort`'s, and on lines gives the order of `LC_ALL=C sort -s`:
///
/// | Flag | Effect |
/// | --- | --- |
/// | `-n`, `-g`, `-h` | by number, by one with an exponent, by size such as `2K` |
/// | `-V`, `--semver` | by version, as GNU does; as semver.org does |
/// | `-M` | by the name of a month |
/// | `--length` | by the number of characters |
/// | `--by-name` | by the name that a record declares, or the path that it imports |
/// | `-D`, `--date[=dmy\|mdy]` | by the first date or timestamp; keys without one come first |
/// | `-L`, `--collate[=LANG]` | in Unicode's order, with the crate's feature `collate` |
/// | `--deep` | each map, table and run of sections, at every depth |
/// | `--inline` | the [items within a line](crate::LineBuffer::sort_inline); with `--deep`, those of maps too |
/// | `--groups` | each run of siblings between blank lines by itself |
/// | `--only /re/` | only the records whose key line matches; every other sibling is a barrier |
/// | `--within /re/` | the items of each match, or of its first group: cut at `-t`, or else at `,`, `\|` or blanks |
/// | `--marked` | the items between each comment `keep-sorted start` and its `keep-sorted end`, in the order of Google's keep-sorted |
/// | `-f` | ignoring case, in all of Unicode |
/// | `-b` | ignoring leading blanks |
/// | `-r` | in reverse |
/// | `-u` | keeping only the first of equal keys |
/// | `-t CHAR` | with fields that end at CHAR, which may be `\t` |
/// | `-k N[.C][,M[.C]][flags]` | by these fields; may be repeated |
/// | `/re/`, last | by the regex's first group, or else its match; records without one come first |
///
/// GNU's long names for them work too. Under [`Rule::Csv`](crate::Rule::Csv), `-k` is one field, by number or by its name in the header.
/// Flags for a name follow a colon, as in `-k qty:nr`. Quotes keep blanks in an argument.
///
/// ```
/// let by_size_then_name: rotedit::Sort = "-t: -k3,3hr -k1,1f".parse()?;
/// assert!("n".parse::<rotedit::Sort>().unwrap_err().to_string().contains("-n"));
/// # Ok::<(), rotedit::ParseSortError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sort {
    pub(super) style: KeyFlags,
    pub(crate) is_unique: bool,
    pub(crate) is_deep: bool,
    pub(crate) is_inline: bool,
    pub(crate) is_grouped: bool,
    pub(crate) is_by_name: bool,
    pub(crate) is_marked: bool,
    pub(crate) only: Option<Pattern>,
    /// `is_inline` is set with it.
    pub(crate) within: Option<Pattern>,
    pub(super) date_order: Option<DateOrder>,
    pub(crate) language: Option<String>,
    pub(crate) separator: Option<String>,
    pub(crate) keys: Vec<Key>,
    pub(crate) pattern: Option<Pattern>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct KeyFlags {
    pub(super) order: Order,
    /// How to read dates, once the keys have shown it.
    pub(super) calendar: Calendar,
    pub(super) folds: bool,
    pub(super) is_reversed: bool,
    /// Whether blanks are skipped before the characters of the first and the last field are counted.
    pub(super) skips_blanks: [bool; 2],
}

/// How keys compare in a [`Sort`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Byte by byte.
    #[default]
    Bytes,
    /// `-n`
    Number,
    /// `-g`
    General,
    /// `-h`
    Size,
    /// `-M`
    Month,
    /// `-V`
    Version,
    /// `--semver`
    Semver,
    /// `-D`
    Date,
    /// `-L`. Without the crate's feature `collate`, the sort fails.
    Collated,
    /// `--length`
    Length,
}

#[derive(Clone, Debug, Eq)]
pub(crate) struct Key {
    /// Whether it was written in quotes, so that in a table it is a name sooner than a number.
    pub(super) is_quoted: bool,
    /// As it was written, which is also how it is looked for in a header.
    pub(super) source: String,
    /// `None` if it can only be a name.
    pub(super) fields: Option<Fields>,
    /// `None` if it has no flags, and so takes the whole sort's.
    pub(super) style: Option<KeyFlags>,
}

/// Each end as a field and a character in that, counted from 1. Character 0 is the field's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fields {
    pub(super) first: (usize, usize),
    pub(super) last: Option<(usize, usize)>,
}

/// What is wrong with the flags of a [`Sort`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseSortError(String);

type SwitchField = fn(&mut Sort) -> &mut bool;

/// Makes [`SWITCHES`] and a builder for each flag that is only on or off. Parsing, display and the messages read that table.
macro_rules! switches {
    ($($flag:literal $field:ident $builder:ident,)*) => {
        pub(super) const SWITCHES: &[(&str, SwitchField)] = &[$(($flag, |it| &mut it.$field)),*];

        impl Sort {$(
            #[doc = concat!("`--", $flag, "`")]
            #[must_use]
            pub fn $builder(self) -> Self {
                Self { $field: true, ..self }
            }
        )*}
    };
}

switches! {
    "by-name" is_by_name by_name,
    "deep" is_deep deep,
    "inline" is_inline inline,
    "groups" is_grouped in_groups,
    "marked" is_marked marked,
}

/// The flags, for a message.
fn all_flags() -> String {
    let switches = String::from_iter(SWITCHES.iter().map(|(flag, _)| format!(" --{flag}")));
    format!(
        "-n -g -h -V -M -D -L -f -b -r -u -t CHAR -k KEY --semver --length{switches} --only /re/ --within /re/ /re/"
    )
}

/// Those that a key can have.
const LETTERS: &str = "nghVMDLfbr";
pub(super) const ORDERS: [(char, Order); 7] = [
    ('n', Order::Number),
    ('g', Order::General),
    ('h', Order::Size),
    ('V', Order::Version),
    ('M', Order::Month),
    ('D', Order::Date),
    ('L', Order::Collated),
];
const LONG_FLAGS: [(&str, char); 14] = [
    ("numeric-sort", 'n'),
    ("general-numeric-sort", 'g'),
    ("human-numeric-sort", 'h'),
    ("version-sort", 'V'),
    ("month-sort", 'M'),
    ("date", 'D'),
    ("collate", 'L'),
    ("ignore-case", 'f'),
    ("ignore-leading-blanks", 'b'),
    ("reverse", 'r'),
    ("unique", 'u'),
    ("stable", 's'),
    ("field-separator", 't'),
    ("key", 'k'),
];

impl FromStr for Sort {
    type Err = ParseSortError;

    fn from_str(flags: &str) -> Result<Self, Self::Err> {
        Self::parse(flags).map_err(ParseSortError)
    }
}

impl Sort {
    fn parse(mut rest: &str) -> Result<Self, String> {
        let mut sort = Self::default();
        loop {
            if let Some(regex) = rest.trim_start().strip_prefix('/') {
                let regex = regex.trim_end().strip_suffix('/').filter(|regex| !regex.is_empty());
                let regex = regex.ok_or("a key by regex is written /re/, after the flags")?;
                sort.pattern = Some(regex.parse().map_err(|error| format!("{error}"))?);
                break;
            }
            if let Some(pattern) = flag_with_regex("--only", &mut rest)? {
                sort.only = Some(pattern);
                continue;
            } else if let Some(pattern) = flag_with_regex("--within", &mut rest)? {
                sort = sort.within(pattern);
                continue;
            }
            let (before, key_count) = (rest, sort.keys.len());
            let Some(word) = next_word(&mut rest) else { break };
            match word.strip_prefix("--") {
                Some(long) => sort.add_long(long, &mut rest)?,
                None => sort.add_letters(
                    word.strip_prefix('-')
                        .filter(|it| !it.is_empty())
                        .ok_or_else(|| misspelt(&word))?,
                    &mut rest,
                )?,
            }
            if let Some(key) = sort.keys.get_mut(key_count) {
                key.is_quoted = before[..before.len() - rest.len()].ends_with(['"', '\'']);
            }
        }
        let styles = sort.keys.iter().filter_map(|key| key.style).chain([sort.style]);
        if styles.into_iter().any(|style| style.order == Order::Collated) {
            Collator::new(sort.language.as_deref())?;
        }
        Ok(sort)
    }

    fn add_long(&mut self, flag: &str, rest: &mut &str) -> Result<(), String> {
        let (name, value) =
            flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
        let letter_of =
            |name: &str| LONG_FLAGS.iter().find(|flag| flag.0 == name).map(|flag| flag.1);
        if let Some((_, field)) = SWITCHES.iter().find(|it| it.0 == flag) {
            *field(self) = true;
            return Ok(());
        }
        match (name, value) {
            ("length", None) => self.style.set_order(Order::Length)?,
            ("semver", None) => self.style.set_order(Order::Semver)?,
            ("date", Some("dmy")) => self.date_order = Some(DateOrder::DayFirst),
            ("date", Some("mdy")) => self.date_order = Some(DateOrder::MonthFirst),
            ("date", Some(other)) => return Err(format!("--date takes dmy or mdy, not '{other}'")),
            ("collate", Some(language)) => self.language = Some(language.into()),
            ("sort", _) => {
                let word = value.map(String::from).or_else(|| next_word(rest)).unwrap_or_default();
                return self.add_long(&format!("{word}-sort"), rest);
            }
            _ => {
                let letter =
                    letter_of(name).filter(|letter| value.is_none() || "tk".contains(*letter));
                let letter = letter.ok_or_else(|| misspelt(&format!("--{flag}")))?;
                return self.add_letters(&format!("{letter}{}", value.unwrap_or_default()), rest);
            }
        }
        // `--date=dmy` is `--date` too, unless the sort has another order and only some key has that.
        match (value, letter_of(name)) {
            (Some(_), Some(letter)) if self.style.order == Order::Bytes => {
                self.style.add(letter, [true; 2])
            }
            _ => Ok(()),
        }
    }

    fn add_letters(&mut self, letters: &str, rest: &mut &str) -> Result<(), String> {
        for (at, letter) in letters.char_indices() {
            match letter {
                't' | 'k' => {
                    let argument = match &letters[at + 1..] {
                        "" => next_word(rest).ok_or(format!("-{letter} needs an argument"))?,
                        attached => attached.into(),
                    };
                    return self.add_argument(letter, argument);
                }
                'u' => self.is_unique = true,
                's' => {}
                _ => self.style.add(letter, [true; 2])?,
            }
        }
        Ok(())
    }

    fn add_argument(&mut self, letter: char, argument: String) -> Result<(), String> {
        match (letter, &*argument) {
            ('k', _) => self.keys.push(Key::parse(argument)?),
            (_, "\\t") => self.separator = Some("\t".into()),
            (_, "\\0") => self.separator = Some("\0".into()),
            _ if argument.chars().count() == 1 => self.separator = Some(argument),
            _ => return Err(format!("-t takes one character, not '{argument}'")),
        }
        Ok(())
    }

    /// The same sort without `--inline`.
    pub(crate) fn without_inline(&self) -> Self {
        Self { is_inline: false, within: None, ..self.clone() }
    }

    /// Whether it has `--marked`.
    pub fn is_marked(&self) -> bool {
        self.is_marked
    }

    /// Whether it has `--deep`.
    pub fn is_deep(&self) -> bool {
        self.is_deep
    }

    /// Whether it has `--inline`.
    pub fn is_inline(&self) -> bool {
        self.is_inline
    }
}

/// What to say of a word that is no flag.
fn misspelt(word: &str) -> String {
    let name = word.trim_start_matches('-').split('=').next().unwrap_or_default();
    let long = LONG_FLAGS.iter().find(|(long, _)| name.len() > 2 && long.starts_with(name));
    let meant = match (long, name) {
        (Some((_, letter)), _) => format!("-{letter}"),
        (_, "!") => "-r".into(),
        _ if all_flags().split(' ').any(|it| it.strip_prefix("--") == Some(name)) => {
            format!("--{name}")
        }
        _ if !name.is_empty() && name.chars().all(|letter| "nhVfbrui".contains(letter)) => {
            format!("-{}", name.replace('i', "f"))
        }
        _ if name.starts_with(|first: char| first.is_ascii_digit()) => format!("-k {name}"),
        _ => return format!("'{word}' is no flag of sort: it has {}", all_flags()),
    };
    format!("'{word}' is no flag of sort: write {meant}")
}

/// Takes `flag /re/` off `rest`, if that starts with it. The regex ends at a `/` that has no `\` before it, and a
/// blank or nothing after it.
fn flag_with_regex(flag: &str, rest: &mut &str) -> Result<Option<Pattern>, String> {
    let after = rest
        .trim_start()
        .strip_prefix(flag)
        .filter(|it| it.is_empty() || it.starts_with([' ', '=', '/']));
    let Some(after) = after else { return Ok(None) };
    let usage = || format!("{flag} needs a /regex/");
    let text = after.trim_start_matches([' ', '=']).strip_prefix('/').ok_or_else(usage)?;
    let is_end = |&at: &usize| {
        let backslashes = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
        backslashes % 2 == 0 && text[at + 1..].chars().next().is_none_or(|next| next == ' ')
    };
    let end = text
        .match_indices('/')
        .map(|it| it.0)
        .find(is_end)
        .filter(|&end| end > 0)
        .ok_or_else(usage)?;
    *rest = &text[end + 1..];
    text[..end].parse().map(Some).map_err(|error| format!("{error}"))
}

/// Takes a word off `rest`. A quote that has no partner is itself, so that `-t"` works.
fn next_word(rest: &mut &str) -> Option<String> {
    *rest = rest.trim_start_matches(' ');
    let (mut word, is_any) = (String::new(), !rest.is_empty());
    while let Some(first) = rest.chars().next().filter(|&first| first != ' ') {
        *rest = &rest[first.len_utf8()..];
        match rest.split_once(first).filter(|_| first == '"' || first == '\'') {
            Some((quoted, after)) => (word, *rest) = (word + quoted, after),
            None => word.push(first),
        }
    }
    is_any.then_some(word)
}

impl KeyFlags {
    /// `ends` are those of a key at which `b` skips blanks.
    fn add(&mut self, letter: char, ends: [bool; 2]) -> Result<(), String> {
        match (letter, ORDERS.iter().find(|kind| kind.0 == letter)) {
            (_, Some(&(_, kind))) => self.set_order(kind)?,
            ('f', _) => self.folds = true,
            ('r', _) => self.is_reversed = true,
            ('b', _) => self.skips_blanks = [0, 1].map(|end| self.skips_blanks[end] || ends[end]),
            ('i', _) => return Err("sort has no -i: did you mean -f?".into()),
            ('v', _) => return Err("sort has no -v: did you mean -V?".into()),
            _ => return Err(format!("sort has no -{letter}: it has {}", all_flags())),
        }
        Ok(())
    }

    fn set_order(&mut self, kind: Order) -> Result<(), String> {
        if ![Order::Bytes, kind].contains(&std::mem::replace(&mut self.order, kind)) {
            return Err(
                "only one of -n, -g, -h, -V, -M, -D, -L, --semver and --length can apply to a key"
                    .into(),
            );
        }
        Ok(())
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        (self.fields, self.style) == (other.fields, other.style)
            && (self.fields.is_some() || self.source == other.source)
    }
}

impl Key {
    fn parse(source: String) -> Result<Self, String> {
        let mut style = None::<KeyFlags>;
        let mut add = |letters: &str, ends| {
            letters.chars().try_for_each(|letter| style.get_or_insert_default().add(letter, ends))
        };
        let is_style = |letters: &str| letters.chars().all(|letter| LETTERS.contains(letter));
        let mut ends = source.splitn(2, ',').map(|end| {
            end.split_at(end.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(end.len()))
        });
        let place = |digits: &str| {
            let (field, character) = digits.split_once('.').unwrap_or((digits, "0"));
            Some((field.parse().ok()?, character.parse().ok()?))
        };
        let read = |(digits, letters)| {
            place(digits).filter(|_| is_style(letters)).map(|place| (place, letters))
        };
        let fields = match (ends.next().and_then(read), ends.next().map(read)) {
            (Some(((0, _), _)), _) | (Some(_), Some(Some(((0, _), _)))) => {
                return Err("fields count from 1".into());
            }
            (Some((first, letters)), last @ (None | Some(Some(_)))) => {
                add(letters, [true, false])?;
                add(last.flatten().map_or("", |last| last.1), [false, true])?;
                Some(Fields { first, last: last.flatten().map(|last| last.0) })
            }
            _ => {
                add(
                    source
                        .rsplit_once(':')
                        .map(|(_, letters)| letters)
                        .filter(|letters| is_style(letters))
                        .unwrap_or(""),
                    [true; 2],
                )?;
                None
            }
        };
        Ok(Self { source, fields, style, is_quoted: false })
    }
}
