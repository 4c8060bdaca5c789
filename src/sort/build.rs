//! A [`Sort`] without its flags, and its flags again.

use std::fmt::{self, Write};

use super::{
    Sort,
    date::DateOrder,
    flags::{Fields, Key, KeyFlags, ORDERS, Order, SWITCHES},
};
use crate::Pattern;

/// These build what the flags would give. As in `-k`, an order, [`reversed`](Self::reversed) and
/// [`ignoring_case`](Self::ignoring_case) belong to the key before them, if there is one.
///
/// ```
/// use rotedit::{Order, Sort};
///
/// let sort = Sort::default().separator(':').field(3).by(Order::Size).reversed().field(1);
/// assert_eq!(sort, "-t: -k3,3hr -k1,1".parse()?);
/// assert_eq!(sort.to_string(), "-t : -k 3,3hr -k 1,1");
/// # Ok::<(), rotedit::ParseSortError>(())
/// ```
impl Sort {
    /// In this order.
    #[must_use]
    pub fn by(self, order: Order) -> Self {
        self.styled(|style| style.order = order)
    }

    /// `-r`
    #[must_use]
    pub fn reversed(self) -> Self {
        self.styled(|style| style.is_reversed = true)
    }

    /// `-f`
    #[must_use]
    pub fn ignoring_case(self) -> Self {
        self.styled(|style| style.folds = true)
    }

    /// `-u`
    #[must_use]
    pub fn unique(self) -> Self {
        Self { is_unique: true, ..self }
    }

    /// `--only /re/`
    #[must_use]
    pub fn only(self, pattern: Pattern) -> Self {
        Self { only: Some(pattern), ..self }
    }

    /// `--within /re/`, which makes it an [inline](Self::is_inline) sort.
    #[must_use]
    pub fn within(self, pattern: Pattern) -> Self {
        Self { within: Some(pattern), is_inline: true, ..self }
    }

    /// `-t`
    #[must_use]
    pub fn separator(self, separator: char) -> Self {
        Self { separator: Some(separator.into()), ..self }
    }

    /// Adds the field or column with this number as a key. They count from 1, which 0 means too.
    #[must_use]
    pub fn field(mut self, number: usize) -> Self {
        let number = number.max(1);
        let fields = Some(Fields { first: (number, 0), last: Some((number, 0)) });
        self.keys.push(Key {
            source: format!("{number},{number}"),
            fields,
            style: None,
            is_quoted: false,
        });
        self
    }

    /// Adds the column with this name in the header as a key.
    #[must_use]
    pub fn column(mut self, name: &str) -> Self {
        self.keys.push(Key { source: name.into(), fields: None, style: None, is_quoted: false });
        self
    }

    /// Adds the first group of `pattern`, or else its match, as the last key.
    #[must_use]
    pub fn matching(self, pattern: Pattern) -> Self {
        Self { pattern: Some(pattern), ..self }
    }

    fn styled(mut self, change: impl Fn(&mut KeyFlags)) -> Self {
        let mut probe = KeyFlags::default();
        change(&mut probe);
        // `--semver` and `--length` have no letter, and a regex takes the flags of the whole sort.
        let is_for_key =
            !matches!(probe.order, Order::Semver | Order::Length) && self.pattern.is_none();
        match self.keys.last_mut().filter(|_| is_for_key) {
            Some(key) => {
                let name = match (key.fields, key.style) {
                    (Some(_), _) => key
                        .source
                        .trim_end_matches(|it: char| it.is_ascii_alphabetic() && it != 'b')
                        .into(),
                    (None, Some(_)) => {
                        format!("{}:", key.source.rsplit_once(':').unwrap_or_default().0)
                    }
                    (None, None) => format!("{}:", key.source),
                };
                change(key.style.get_or_insert_default());
                key.source = name
                    + &letters(KeyFlags {
                        skips_blanks: [false; 2],
                        ..key.style.unwrap_or_default()
                    });
            }
            None => change(&mut self.style),
        }
        self
    }
}

fn letters(style: KeyFlags) -> String {
    let order = ORDERS.iter().find(|kind| kind.1 == style.order).map(|kind| kind.0);
    let others = [(style.skips_blanks[0], 'b'), (style.folds, 'f'), (style.is_reversed, 'r')];
    order
        .into_iter()
        .chain(others.into_iter().filter_map(|(is_set, letter)| is_set.then_some(letter)))
        .collect()
}

/// `word` as one argument.
fn quoted(word: &str) -> String {
    match word {
        "\t" => r"\t".into(),
        "\0" => r"\0".into(),
        _ if word.is_empty() || word.contains([' ', '"', '\'']) => {
            format!("'{}'", word.replace('\'', r#"'"'"'"#))
        }
        _ => word.into(),
    }
}

/// As the flags that parse to it.
impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut flags = String::new();
        letters(self.style).chars().try_for_each(|letter| write!(flags, " -{letter}"))?;
        for (is_set, flag) in [
            (self.style.order == Order::Semver, " --semver"),
            (self.date_order == Some(DateOrder::DayFirst), " --date=dmy"),
            (self.date_order == Some(DateOrder::MonthFirst), " --date=mdy"),
            (self.style.order == Order::Length, " --length"),
            (self.is_unique, " -u"),
        ] {
            flags += if is_set { flag } else { "" };
        }
        // `--within` implies `--inline`.
        let shown =
            &mut Self { is_inline: self.is_inline && self.within.is_none(), ..self.clone() };
        SWITCHES
            .iter()
            .filter(|it| *it.1(shown))
            .try_for_each(|it| write!(flags, " --{}", it.0))?;
        for (flag, pattern) in [("only", &self.only), ("within", &self.within)] {
            pattern.iter().try_for_each(|it| {
                write!(flags, " --{flag} /{}/", it.as_regex().replace("/ ", "/[ ]"))
            })?;
        }
        self.language
            .iter()
            .try_for_each(|language| write!(flags, " --collate={}", quoted(language)))?;
        self.separator
            .iter()
            .try_for_each(|separator| write!(flags, " -t {}", quoted(separator)))?;
        for key in &self.keys {
            match key.source.parse::<usize>() {
                Ok(_) if key.is_quoted => write!(flags, " -k '{}'", key.source)?,
                _ => write!(flags, " -k {}", quoted(&key.source))?,
            }
        }
        self.pattern.iter().try_for_each(|pattern| write!(flags, " /{}/", pattern.as_regex()))?;
        f.pad(flags.trim_start())
    }
}
