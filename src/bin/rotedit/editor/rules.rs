//! Which rule cuts the text into records, and the records at the cursor.

use rotedit::{Error, Records, Rule, file::Document};

use super::Draft;
use crate::progress::Progress;

pub struct Rules {
    /// `None` while it is guessed from the file's name.
    chosen: Option<Rule>,
    /// The last regex or count that was chosen, which Tab comes round to again.
    own: Option<Rule>,
    progress: Progress,
}

impl Rules {
    pub(super) fn new(progress: Progress) -> Self {
        Self { chosen: None, own: None, progress }
    }

    pub(super) fn current(&self, document: &Document) -> Rule {
        let extension = document.path().and_then(|path| path.extension()?.to_str());
        self.chosen.clone().unwrap_or(match extension.map(str::to_lowercase).as_deref() {
            Some("md" | "markdown" | "mdown" | "mkd" | "mdx") => Rule::Heading,
            Some("csv" | "tsv") => Rule::Csv,
            _ => Rule::Indent,
        })
    }

    pub(super) fn choose(&mut self, rule: Rule) {
        if matches!(rule, Rule::Start(_) | Rule::Count(_)) {
            self.own = Some(rule.clone());
        }
        self.chosen = Some(rule);
    }

    /// The rules but `current`, from the one after it and round.
    pub(super) fn others(&self, current: &Rule) -> Vec<Rule> {
        let mut all: Vec<_> = Rule::named().chain(self.own.clone()).collect();
        let at = all.iter().position(|rule| rule.to_string() == current.to_string()).unwrap_or(0);
        all.rotate_left(at);
        all.split_off(1)
    }

    /// The siblings at the selection, with those chosen that it touches.
    pub(super) fn find(&self, rule: &Rule, draft: &Draft) -> Result<Records, Error> {
        let _task = self.progress.begin("Finding records");
        let (text, lines) = (draft.buffer(), draft.selection().lines(draft.buffer()));
        if !matches!(rule, Rule::Csv) {
            return Records::at(text, rule, lines);
        }
        // The cursor starts on the header, which is no reason to sort that among the rows.
        let mut rows = Records::all(text, rule)?;
        rows.choose_lines(lines);
        Ok(rows)
    }
}
