//! The command line.

mod help;

use std::{
    ffi::OsString,
    io::{self, Write},
    path::{Path, PathBuf},
};

use clap::{
    CommandFactory, Parser,
    builder::{FalseyValueParser, PossibleValue, PossibleValuesParser, TypedValueParser},
    error::ErrorKind,
};
use clap_complete::Shell;
use rotedit::{Rule, Strategy, file::Encoding};

use crate::text::{Start, exists};

/// A file, or with `None` standard input.
pub type InputPath = Option<PathBuf>;

/// A terminal editor for when lines must change places
#[derive(Parser)]
#[command(
    version,
    override_usage = help::USAGE.join("\n       "),
    long_about = help::DESCRIPTION,
    after_help = help::after_short(),
    after_long_help = help::after_long(),
    max_term_width = help::WIDTH,
)]
pub struct Arguments {
    /// The files, edited in turn. Saving creates a new one
    ///
    /// +LINE[,COLUMN] or +/REGEX before a file, or FILE:LINE[:COLUMN], says where to start. Without a file, or with -, the text
    /// comes from standard input.
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    operands: Vec<OsString>,

    /// Run this command and print the result
    ///
    /// No screen is opened. Repeat -e to run several commands in turn.
    #[arg(short = 'e', long = "execute", value_name = "COMMAND", allow_hyphen_values = true)]
    pub commands: Vec<String>,

    /// Make every command work on records, by the format of each FILE
    ///
    /// The format is told by the file's name or its #! line. Without -a, only the commands that reorder go by
    /// it. This is short for --records auto.
    #[arg(short, long, conflicts_with = "records")]
    auto: bool,

    /// Work on the records that RULE finds
    #[arg(long, value_name = "RULE", long_help = help::rules())]
    records: Option<Rule>,

    /// Save the result of -e to each FILE
    #[arg(short, long, requires = "commands", requires = "operands", conflicts_with = "readonly")]
    pub in_place: bool,

    /// Only name the files that -e would change
    ///
    /// The exit status is 1 if there is one.
    #[arg(long, requires = "commands")]
    pub check: bool,

    /// Like --check, but print the changes as a diff
    #[arg(long, requires = "commands")]
    pub diff: bool,

    /// Take standard input for the file NAME, which tells its format. NAME is not opened
    #[arg(
        long,
        value_name = "NAME",
        requires = "commands",
        conflicts_with = "in_place",
        hide_short_help = true
    )]
    pub stdin_filename: Option<PathBuf>,

    /// Let through a result of -e that no longer parses
    ///
    /// With -i, also save a file that another program appends to, even if that could lose a new line.
    #[arg(long, requires = "commands", hide_short_help = true)]
    pub force: bool,

    /// Show the steps of each rotation of -e
    ///
    /// They go to standard error.
    #[arg(long, requires = "commands")]
    pub explain: bool,

    /// The rotation algorithm
    #[arg(short, long, value_name = "NAME", env = "ROTEDIT_STRATEGY", hide_env_values = true)]
    #[arg(default_value_t, value_parser = strategies())]
    pub strategy: Strategy,

    /// Read the text in this encoding instead of detecting one
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub encoding: Option<Encoding>,

    /// Refuse all edits
    #[arg(long)]
    pub readonly: bool,

    /// The cells between tab stops [default: what .editorconfig says, or 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64), hide_short_help = true)]
    pub tab_width: Option<u8>,

    /// Write no recovery copy or backup, and keep cuts off the system clipboard
    #[arg(long, env = "ROTEDIT_NO_RECOVERY", hide_env_values = true, value_parser = FalseyValueParser::new())]
    #[arg(hide_short_help = true)]
    pub no_recovery: bool,

    /// Leave the mouse to the terminal
    #[arg(long, hide_short_help = true)]
    pub no_mouse: bool,

    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", hide_short_help = true)]
    pub completions: Option<Shell>,

    /// Print the manual page
    #[arg(long, hide_short_help = true)]
    pub man: bool,
}

fn strategies() -> impl TypedValueParser<Value = Strategy> {
    // A variable that is set to nothing counts as unset.
    let names = Strategy::ALL.iter().map(|strategy| PossibleValue::new(strategy.name()));
    let names = names.chain([PossibleValue::new("").hide(true)]);
    PossibleValuesParser::new(names).map(|name| name.parse().unwrap_or_default())
}

impl Arguments {
    pub fn rule(&self) -> Option<Rule> {
        self.records.clone().or(self.auto.then_some(Rule::Auto))
    }

    /// At least one input, each with where to start in it. `+LINE` is for the file after it, or else for
    /// the last. A file that really has a name like `+5` or `a:5` wins.
    pub fn files(&self) -> Result<Vec<(InputPath, Option<Start>)>, clap::Error> {
        let usage = |message| Err(Self::command().error(ErrorKind::ArgumentConflict, message));
        let is_batch = !self.commands.is_empty();
        let (mut files, mut place) = (Vec::new(), None);
        let operands =
            Vec::from_iter(self.operands.iter().cloned().flat_map(crate::os::expand_wildcards));
        for operand in &operands {
            let start = operand.to_str().and_then(|it| Start::parse(it.strip_prefix('+')?));
            // Beside one file, `+5` is a place even if a file has that name.
            let may_be_place =
                place.is_none() && !is_batch && (operands.len() == 2 || !exists(operand));
            match operand.to_str() {
                _ if start.is_some() && may_be_place => place = start,
                Some("-") if self.in_place => return usage("-i needs a file, not standard input"),
                Some("-") => files.push((None, place.take())),
                Some("") => return usage("the file name is empty"),
                _ if is_batch || place.is_some() => {
                    files.push((Some(operand.into()), place.take()))
                }
                _ => {
                    let (path, start) = Start::split(Path::new(operand));
                    files.push((Some(path), start));
                }
            }
        }
        match files.last_mut() {
            Some((_, last)) => *last = place.or(last.take()),
            None => files.push((None, place)),
        }
        match files.len() {
            2.. if is_batch && !(self.in_place || self.check || self.diff) => {
                usage("-e takes one file at a time, except with -i, --check or --diff")
            }
            2.. if !is_batch && files.iter().any(|(input, _)| input.is_none()) => {
                usage("standard input cannot be edited in turn with files")
            }
            _ => Ok(files),
        }
    }

    pub fn write_manual(out: &mut impl Write) -> io::Result<()> {
        help::write_manual(Self::command(), out)
    }

    pub fn write_completions(shell: Shell, out: &mut impl Write) -> io::Result<()> {
        // The generator panics on a failed write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Self::command(), "rotedit", &mut script);
        out.write_all(&script)
    }
}
