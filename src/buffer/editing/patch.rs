//! Changes within single lines, all given by the text as it is before any of them.

use std::ops::Range;

use super::replace::NewText;
use crate::{
    Error, LineBuffer, LineEnding, Position,
    buffer::{
        history::Operation,
        store::{Handle, LONGEST_FLAT},
    },
    memory,
};

/// Puts `new`, which has no line break, in place of `bytes` of a line.
#[derive(Default)]
pub(crate) struct Patch {
    pub(crate) line: usize,
    pub(crate) bytes: Range<usize>,
    pub(crate) new: Vec<u8>,
}

impl Patch {
    /// The least that makes `new` of `old`, which is the text of `line`.
    pub(crate) fn between(line: usize, old: &[u8], new: &[u8]) -> Self {
        let is_inside_character =
            |text: &[u8], at: usize| text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
        let mut start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        while start > 0 && is_inside_character(old, start) {
            start -= 1;
        }
        let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
        let mut kept = ends.take_while(|(old, new)| old == new).count();
        while is_inside_character(old, old.len() - kept) {
            kept -= 1;
        }
        Self { line, bytes: start..old.len() - kept, new: new[start..new.len() - kept].into() }
    }
}

/// Any number of patches. The new lines lie side by side in one block, so that each costs its bytes and
/// no more.
#[derive(Default)]
pub(crate) struct Rewrite {
    start: usize,
    /// For each line from `start` on, a handle into `block` if it changes.
    handles: Vec<Handle>,
    block: Vec<u8>,
    /// Those that a handle cannot stand for.
    others: Vec<Patch>,
}

impl Rewrite {
    /// One that can [`put`](Self::put) `lines`, whose new text has about `size` bytes.
    pub(crate) fn of(lines: Range<usize>, size: usize) -> Result<Self, Error> {
        let handles = memory::collect(std::iter::repeat_n(Handle::NONE, lines.len()))?;
        Ok(Self {
            start: lines.start,
            handles,
            block: memory::with_capacity(size)?,
            others: Vec::new(),
        })
    }

    /// Makes `new` the text from `line` on. It is whole lines with their endings.
    #[inline]
    pub(crate) fn put(&mut self, text: &LineBuffer, line: usize, new: &[u8]) -> Result<(), Error> {
        let is_cr = text.lines[line].ending() == LineEnding::Cr;
        let mut start = 0;
        for (line, end) in (line..).zip(memchr::memchr_iter(if is_cr { b'\r' } else { b'\n' }, new))
        {
            let whole = &new[std::mem::replace(&mut start, end + 1)..=end];
            let ending = match whole {
                _ if is_cr => LineEnding::Cr,
                [.., b'\r', b'\n'] => LineEnding::CrLf,
                _ => LineEnding::Lf,
            };
            let (old, new) = (text.bytes(line), &whole[..whole.len() - ending.as_str().len()]);
            if *old == *new && ending == text.lines[line].ending() {
                continue;
            } else if new.len() <= LONGEST_FLAT {
                self.handles[line - self.start] = Handle::pack(self.block.len(), new.len(), ending);
                memory::extend(&mut self.block, whole)?;
            } else if ending == text.lines[line].ending() {
                memory::ensure(new.len())?;
                memory::push(&mut self.others, Patch::between(line, &old, new))?;
            } else {
                return Err(Error::refused(
                    line,
                    "is very long, and would get another line ending",
                ));
            }
        }
        Ok(())
    }

    /// Adds `patches` to `text`. No earlier call may have changed one of their lines.
    pub(crate) fn add(&mut self, text: &LineBuffer, mut patches: Vec<Patch>) -> Result<(), Error> {
        patches.retain(|patch| text.bytes(patch.line)[patch.bytes.clone()] != patch.new);
        patches.sort_by_key(|patch| (patch.line, patch.bytes.start));
        if self.handles.is_empty() && !patches.is_empty() {
            self.handles = memory::collect(std::iter::repeat_n(Handle::NONE, text.len()))?;
        }
        for patches in patches.chunk_by_mut(|one, other| one.line == other.line) {
            let line = patches[0].line;
            let (old, start, mut copied) = (text.bytes(line), self.block.len(), 0);
            if self.handles[line] != Handle::NONE
                || self.others.iter().any(|other| other.line == line)
            {
                return Err(Error::refused(
                    line,
                    "has the separators of two levels: reorder one at a time",
                ));
            }
            if old.len() > LONGEST_FLAT {
                self.others.extend(patches.iter_mut().map(std::mem::take));
                continue;
            }
            for patch in patches {
                memory::extend(&mut self.block, &old[copied..patch.bytes.start])?;
                memory::extend(&mut self.block, &patch.new)?;
                copied = patch.bytes.end;
            }
            memory::extend(&mut self.block, &old[copied..])?;
            let ending = text.lines[line].ending();
            self.handles[line] = Handle::pack(start, self.block.len() - start, ending);
            memory::extend(&mut self.block, ending.as_str().as_bytes())?;
        }
        Ok(())
    }
}

impl LineBuffer {
    /// Makes the patches of `rewrite`. The caller makes one undo step of them.
    pub(crate) fn rewrite_lines(&mut self, rewrite: Rewrite) -> Result<(), Error> {
        self.reserve_history(1)?;
        self.exchange_handles(rewrite.start, rewrite.handles, rewrite.block)?;
        self.end_step();
        self.patch(rewrite.others)
    }

    /// Gives the lines from `start` on the `handles` into `block`, except where those are none.
    pub(super) fn exchange_handles(
        &mut self,
        start: usize,
        mut handles: Vec<Handle>,
        mut bytes: Vec<u8>,
    ) -> Result<(), Error> {
        if handles.is_empty() {
            return Ok(());
        }
        self.forget_redo();
        let block = self.store.blocks.next_address();
        if !Handle::can_start_at(block.saturating_add(bytes.len() + 1)) {
            return Err(Error::OutOfMemory);
        }
        let changed = handles.iter_mut().filter(|line| **line != Handle::NONE);
        changed.for_each(|line| *line = line.moved_by(block));
        bytes.shrink_to_fit();
        self.store.blocks.add(bytes);
        self.perform(Operation::Rewrite { start, absent: handles, block });
        Ok(())
    }

    /// Makes `patches`, which do not overlap. The caller makes one undo step of them.
    pub(crate) fn patch(&mut self, mut patches: Vec<Patch>) -> Result<(), Error> {
        // A stable sort needs a copy.
        memory::ensure(size_of_val(&patches[..]))?;
        patches.sort_by_key(|patch| (patch.line, patch.bytes.start));
        for Patch { line, bytes, new } in patches.into_iter().rev() {
            if self.bytes(line)[bytes.clone()] != new {
                self.replace_checked(
                    Position::new(line, bytes.start)..Position::new(line, bytes.end),
                    &new,
                    NewText::Patch,
                )?;
            }
        }
        Ok(())
    }
}
