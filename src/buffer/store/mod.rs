//! The text behind the handles: blocks of bytes, and a slot for each line that left them.
//!
//! A slot belongs to exactly one handle, in the buffer or in its history, so editing a line never
//! changes another. Copies of a line get a slot each, and share the bytes.

mod blocks;
mod ending;
mod handle;
mod long_line;
mod short_line;
mod span;
mod text;

use std::{borrow::Cow, mem};

pub(super) use blocks::Blocks;
pub use ending::LineEnding;
pub(super) use handle::{Handle, Storage};
pub(super) use span::Span;
pub(super) use text::{LONGEST_FLAT, Text, View};

use crate::{Error, memory};

/// A clone of a line that is in pieces allocates at most one byte for this many of the line's.
const CLONE_RATIO: usize = 512;

#[derive(Clone, Default)]
pub(super) struct Store {
    pub(super) blocks: Blocks,
    slots: Vec<Text>,
    free_slots: Vec<usize>,
}

impl Store {
    pub(super) fn new(blocks: Blocks) -> Self {
        Self { blocks, slots: Vec::new(), free_slots: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn view(&self, handle: Handle) -> View<'_> {
        match handle.storage() {
            Storage::Loaded(range) => View::Flat(self.blocks.bytes(range)),
            Storage::Slot(slot) => self.slots[slot].view(),
        }
    }

    /// The texts of `lines`. Unlike [`view`](Self::view), it looks for a block only when a line is in another.
    #[inline]
    pub(super) fn texts<'a>(&'a self, lines: &'a [Handle]) -> impl Iterator<Item = Cow<'a, [u8]>> {
        let (mut first, mut block) = (0, &[][..]);
        lines.iter().map(move |&line| {
            let Storage::Loaded(range) = line.storage() else { return self.view(line).whole() };
            if range.start < first || range.end > first + block.len() {
                let (found, offsets) = self.blocks.locate(range.clone());
                (first, block) = (range.start - offsets.start, found);
            }
            Cow::Borrowed(&block[range.start - first..range.end - first])
        })
    }

    /// The length of a line's text, without a look at its block.
    #[inline(always)]
    pub(super) fn len(&self, handle: Handle) -> usize {
        match handle.storage() {
            Storage::Loaded(range) => range.end - range.start,
            Storage::Slot(slot) => self.slots[slot].len(),
        }
    }

    /// Makes room for `more` slots.
    #[inline]
    pub(super) fn reserve(&mut self, more: usize) -> Result<(), Error> {
        memory::reserve(&mut self.slots, more.saturating_sub(self.free_slots.len()))
    }

    pub(super) fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The bytes of the lines that are in pieces, which reading them whole copies.
    pub(super) fn size_in_pieces(&self) -> usize {
        if !text::HAS_HAD_LONG_LINES.load(std::sync::atomic::Ordering::Relaxed) {
            return 0;
        }
        let in_pieces = self.slots.iter().filter(|text| matches!(text, Text::Long(_)));
        in_pieces.map(|text| text.view().len()).sum()
    }

    pub(super) fn try_clone(&self) -> Result<Self, Error> {
        let slots = size_of_val(&self.slots[..]) + size_of_val(&self.free_slots[..]);
        memory::ensure(slots + self.size_in_pieces() / CLONE_RATIO).map(|()| self.clone())
    }

    #[inline]
    pub(super) fn add(&mut self, text: Text, ending: LineEnding) -> Handle {
        let slot = self.free_slots.pop().unwrap_or(self.slots.len());
        match self.slots.get_mut(slot) {
            Some(free) => *free = text,
            None => self.slots.push(text),
        }
        Handle::own(slot, ending)
    }

    /// Ends the life of `handle`, and gives its text.
    pub(super) fn take(&mut self, handle: Handle) -> Text {
        let Storage::Slot(slot) = handle.storage() else { return self.share(handle) };
        // Without the memory to note it, the slot only goes unused.
        let _ = memory::push(&mut self.free_slots, slot);
        mem::take(&mut self.slots[slot])
    }

    /// The text of `handle` for editing, if it has a slot already.
    #[inline]
    pub(super) fn edited_mut(&mut self, handle: Handle) -> Option<&mut Text> {
        handle.owns_slot().then(|| &mut self.slots[handle.start() as usize])
    }

    /// The text of `handle` for editing. A loaded line gets its slot here.
    #[inline]
    pub(super) fn text_mut(&mut self, handle: &mut Handle) -> &mut Text {
        loop {
            match handle.storage() {
                Storage::Slot(slot) => return &mut self.slots[slot],
                Storage::Loaded(_) => *handle = self.add(self.share(*handle), handle.ending()),
            }
        }
    }

    /// Handles here for `lines` of `source`, with the endings that `ending` gives them for their
    /// own. Copies no text.
    pub(super) fn import(
        &mut self,
        source: &Self,
        lines: &[Handle],
        ending: impl Fn(LineEnding) -> LineEnding,
    ) -> Result<Vec<Handle>, Error> {
        let holds_here = |blocks: &Blocks, line: Handle| {
            ending(line.ending()) == line.ending()
                && matches!(line.storage(), Storage::Loaded(at) if blocks.shares(&source.blocks, at.clone()))
        };
        let mut imported = memory::with_capacity(lines.len())?;
        self.reserve(lines.iter().filter(|&&line| !holds_here(&self.blocks, line)).count())?;
        imported.extend(lines.iter().map(|&line| match holds_here(&self.blocks, line) {
            true => line,
            false => self.add(source.share(line), ending(line.ending())),
        }));
        Ok(imported)
    }

    fn share(&self, handle: Handle) -> Text {
        match handle.storage() {
            Storage::Loaded(addresses) => {
                let (block, range) = self.blocks.locate(addresses);
                Text::Flat(Span::new(block, range))
            }
            Storage::Slot(slot) => self.slots[slot].clone(),
        }
    }
}
