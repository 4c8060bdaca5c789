//! The names of the rules.

use std::{fmt, num::NonZeroUsize, path::Path, str::FromStr};

use crate::{Error, LineBuffer, Pattern, records::Format};

/// What cuts lines into [`Records`](crate::Records). It parses from and displays as the name that
/// each variant gives.
///
/// ```
/// use rotedit::Rule;
///
/// assert!(matches!("heading".parse()?, Rule::Heading));
/// assert_eq!(r"/^\d/".parse::<Rule>()?.to_string(), r"/^\d/");
/// # Ok::<(), rotedit::ParseRuleError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// `line`: each line, blank or not.
    #[default]
    Line,
    /// `paragraph`: a run of lines that are not blank.
    Paragraph,
    /// `indent`: a line with the deeper lines under it, its closing lines, and the comments and
    /// attributes directly above it. These nest.
    Indent,
    /// `heading`: a Markdown heading, and all up to the next of its level or a higher. These nest.
    Heading,
    /// `csv`: a row, whose quoted fields may hold line breaks.
    Csv,
    /// `/re/`: a matching line, and the lines up to the next one.
    Start(Pattern),
    /// `N`: that many lines.
    Count(NonZeroUsize),
    /// `auto`: the rule that suits the file, which [`for_file`](Self::for_file) tells. Any other call knows no
    /// file name, and fails with [`Error::UnknownFormat`] unless the text itself shows its format.
    Auto,
    /// `toml`, `rust`, `markdown` and so on: the items of that format. These nest.
    Format(Format),
}

/// The rules that have a name, besides the formats. Parsing, help, completion and the outline's Tab all
/// come from here.
const NAMED: [(&str, Rule); 6] = [
    ("auto", Rule::Auto),
    ("line", Rule::Line),
    ("paragraph", Rule::Paragraph),
    ("indent", Rule::Indent),
    ("heading", Rule::Heading),
    ("csv", Rule::Csv),
];

impl Rule {
    /// Every rule that has a name, which is all but the regexes and the counts.
    pub fn named() -> impl Iterator<Item = Self> {
        NAMED.into_iter().map(|(_, rule)| rule).chain(Format::all().map(Self::Format))
    }

    /// This rule, or in place of [`Auto`](Self::Auto) the one for a file at `path` that holds `text`:
    /// by its name, else by its `#!` line, else JSON or XML if it starts as those do, else
    /// [`Indent`](Self::Indent). No file is opened.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut buffer = LineBuffer::from("[b]\nx = 1\n\n[a]\ny = 2\n");
    /// let rule = Rule::Auto.for_file(Some("Cargo.toml".as_ref()), &buffer);
    /// assert_eq!(rule.to_string(), "toml");
    /// buffer.sort_records(&mut Records::all(&buffer, &rule)?, &Default::default())?;
    /// assert_eq!(buffer.to_string(), "[a]\ny = 2\n\n[b]\nx = 1\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn for_file(&self, path: Option<&Path>, text: &LineBuffer) -> Self {
        let extension = path.and_then(Path::extension).map(|it| it.to_ascii_lowercase());
        match self {
            Self::Auto if extension.is_some_and(|it| it == "csv" || it == "tsv") => Self::Csv,
            Self::Auto => Format::of(path, text).map_or(Self::Indent, Self::Format),
            _ => self.clone(),
        }
    }

    /// This rule, or in place of [`Auto`](Self::Auto) the format that `text` shows.
    pub(crate) fn resolved(&self, text: &LineBuffer) -> Result<Self, Error> {
        match self {
            Self::Auto => Format::of(None, text).map(Self::Format).ok_or(Error::UnknownFormat),
            _ => Ok(self.clone()),
        }
    }

    /// Whether a text under this rule can have maps or sections, which a deep sort orders.
    #[doc(hidden)]
    pub fn has_maps(&self) -> bool {
        *self == Self::Heading || self.format().is_some_and(Format::has_maps)
    }

    /// Whether its records can have children.
    pub(crate) fn nests(&self) -> bool {
        matches!(self, Self::Indent | Self::Heading | Self::Format(_))
    }

    pub(crate) fn format(&self) -> Option<Format> {
        if let Self::Format(format) = self { Some(*format) } else { None }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Start(pattern) => f.pad(&format!("/{}/", pattern.as_regex())),
            Self::Count(count) => count.fmt(f),
            Self::Format(format) => format.fmt(f),
            _ => {
                let mut rows = NAMED.into_iter();
                let row = rows.find(|(_, rule)| rule == self);
                f.pad(row.map_or("", |(name, _)| name))
            }
        }
    }
}

impl FromStr for Rule {
    type Err = ParseRuleError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        if let Some(regex) = name.strip_prefix('/') {
            return match regex.strip_suffix('/').unwrap_or(regex) {
                "" => Err(ParseRuleError("the rule's regex is empty".into())),
                regex => regex
                    .parse()
                    .map(Self::Start)
                    .map_err(|error| ParseRuleError(format!("{error}"))),
            };
        }
        let named = Self::named().find(|rule| rule.to_string() == name);
        named.or(name.parse().ok().map(Self::Count)).ok_or_else(|| {
            let names: String = Self::named().map(|rule| format!("{rule}, ")).collect();
            ParseRuleError(format!(
                "unknown rule {name:?}: choose from {names}/regex/ or a number of lines"
            ))
        })
    }
}

/// A name that no [`Rule`] has. Its message lists the right ones.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseRuleError(String);
