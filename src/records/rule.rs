//! The names of the rules.

use std::{fmt, num::NonZeroUsize, str::FromStr};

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

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line => f.pad("line"),
            Self::Paragraph => f.pad("paragraph"),
            Self::Indent => f.pad("indent"),
            Self::Heading => f.pad("heading"),
            Self::Csv => f.pad("csv"),
            Self::Start(pattern) => f.pad(&format!("/{pattern}/")),
            Self::Count(count) => count.fmt(f),
        }
    }
}

impl FromStr for Rule {
    type Err = ParseRuleError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let named = [Self::Line, Self::Paragraph, Self::Indent, Self::Heading, Self::Csv];
        match name.strip_prefix('/').map(|rest| rest.strip_suffix('/').unwrap_or(rest)) {
            Some("") => Err(ParseRuleError("the rule's regex is empty".into())),
            Some(regex) => {
                regex.parse().map(Self::Start).map_err(|error| ParseRuleError(format!("{error}")))
            }
            None => (named.into_iter().find(|rule| rule.to_string() == name))
                .or(name.parse().ok().map(Self::Count))
                .ok_or_else(|| {
                    let known =
                        "line, paragraph, indent, heading, csv, /regex/ or a number of lines";
                    ParseRuleError(format!("unknown rule {name:?}: choose from {known}"))
                }),
        }
    }
}

/// A name that no [`Rule`] has. Its message lists the right ones.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseRuleError(String);
