//! The names of the rules.

use std::{fmt, mem::discriminant, num::NonZeroUsize, str::FromStr};

use crate::Pattern;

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
#[derive(Clone, Debug, Default)]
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
}

/// The rules that have a name. Parsing, help, completion and the outline's Tab all come from here.
const NAMED: [(&str, Rule); 5] = [
    ("line", Rule::Line),
    ("paragraph", Rule::Paragraph),
    ("indent", Rule::Indent),
    ("heading", Rule::Heading),
    ("csv", Rule::Csv),
];

impl Rule {
    /// Every rule that has a name, which is all but the regexes and the counts.
    pub fn named() -> impl Iterator<Item = Self> {
        NAMED.into_iter().map(|(_, rule)| rule)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Start(pattern) => f.pad(&format!("/{pattern}/")),
            Self::Count(count) => count.fmt(f),
            _ => {
                let mut rows = NAMED.into_iter();
                let row = rows.find(|(_, rule)| discriminant(rule) == discriminant(self));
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
