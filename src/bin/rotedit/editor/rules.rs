//! Which rule cuts the text into records, and the records at the cursor.

use rotedit::{Error, Query, Records, Rule, file::Document};

use super::Draft;
use crate::progress::Progress;

/// A slide in a text of at most this many lines just reads it all.
const SHORT: usize = 4000;

pub struct Rules {
    chosen: Rule,
    /// The last regex, count or format that was chosen, which Tab comes round to again.
    custom: Option<Rule>,
    progress: Progress,
}

/// The rule that the name of `document` gives it.
pub(super) fn own(document: &Document) -> Rule {
    Rule::Auto.for_file(document.path(), document.buffer())
}

impl Rules {
    pub(super) fn new(progress: Progress) -> Self {
        Self { chosen: Rule::Auto, custom: None, progress }
    }

    pub(super) fn current(&self, document: &Document) -> Rule {
        self.chosen.for_file(document.path(), document.buffer())
    }

    /// The rule that tells the language of the items within a line.
    pub(super) fn language(&self, document: &Document) -> Rule {
        crate::command::language(&self.chosen, || own(document))
    }

    /// The current rule, unless it is the file's own.
    pub fn foreign(&self, document: &Document) -> Option<&Rule> {
        Some(&self.chosen).filter(|&rule| *rule != Rule::Auto && *rule != own(document))
    }

    pub(super) fn choose(&mut self, rule: Rule) {
        if matches!(rule, Rule::Start(_) | Rule::Count(_) | Rule::Format(_)) {
            self.custom = Some(rule.clone());
        }
        self.chosen = rule;
    }

    /// The rules that could suit `document` but `current`, from the one after it and round.
    pub(super) fn others(&self, current: &Rule, document: &Document) -> Vec<Rule> {
        let (own, text) = (own(document), document.buffer());
        let has = |test: fn(&[u8]) -> bool| {
            text.lines().take(1000).any(|line| test(&line.slice(0..1000)))
        };
        let is_table =
            || Records::all(text, &Rule::Csv).ok()?.fields(text, None).filter(|it| it.len() > 1);
        let layouts = match own.to_string().as_str() {
            "csv" => vec![],
            "markdown" => vec![Rule::Paragraph, Rule::Heading],
            "indent" => {
                let heading = has(|line| line.starts_with(b"#")).then_some(Rule::Heading);
                let csv =
                    has(|line| line.iter().any(|byte| b",;\t|".contains(byte))).then(is_table);
                [Rule::Paragraph, Rule::Indent]
                    .into_iter()
                    .chain(heading)
                    .chain(csv.flatten().map(|_| Rule::Csv))
                    .collect()
            }
            _ => vec![Rule::Paragraph, Rule::Indent],
        };
        let mut all = Vec::<Rule>::new();
        for rule in [Rule::Line]
            .into_iter()
            .chain(layouts)
            .chain([own, current.clone()])
            .chain(self.custom.clone())
        {
            if !all.contains(&rule) {
                all.push(rule);
            }
        }
        let at = all.iter().position(|rule| rule == current).unwrap_or(0);
        all.rotate_left(at);
        all.split_off(1)
    }

    /// The siblings at the selection, with those chosen that it touches.
    pub(super) fn find(&self, rule: &Rule, draft: &Draft) -> Result<Records, Error> {
        let _task = self.progress.begin("Finding records");
        let (text, lines) = (draft.buffer(), draft.selection().lines(draft.buffer()));
        let rule = &rule.for_file(draft.document().path(), text);
        Records::select(text, rule, Query::Cursor(lines))
    }

    /// Does [`find`](Self::find) with the help of `records`, which an earlier call has given.
    pub(super) fn refresh(&self, records: &mut Records, draft: &Draft) -> Result<(), Error> {
        let _task = self.progress.begin("Finding records");
        records.refresh(draft.buffer(), draft.selection().lines(draft.buffer()))
    }

    /// Does [`find_again`](Self::find_again) if that is worth it, for a slide: the text is long, and `rule` a format.
    pub(super) fn find_if_long(
        &self,
        rule: &Rule,
        known: Option<Records>,
        draft: &Draft,
    ) -> Option<Records> {
        let is_worth_it = matches!(rule, Rule::Format(_)) && draft.buffer().len() > SHORT;
        is_worth_it.then(|| self.find_again(rule, known, draft).ok())?
    }

    /// Does [`refresh`](Self::refresh), for records that may be of another rule than `rule`.
    pub(super) fn find_again(
        &self,
        rule: &Rule,
        known: Option<Records>,
        draft: &Draft,
    ) -> Result<Records, Error> {
        match known.filter(|records| records.rule() == rule) {
            Some(mut records) => self.refresh(&mut records, draft).map(|()| records),
            None => self.find(rule, draft),
        }
    }
}
