//! The text behind the handles: the loaded block, and a slot for each line that left it.
//!
//! A slot belongs to exactly one handle, in the buffer or in its history, so editing a line never
//! changes another. Copies of a line get a slot each, and share the bytes.

use std::mem;

use triomphe::Arc;

use super::{
    Line, LineEnding,
    handle::{Handle, Place},
    line::View,
    span::Span,
    text::Text,
};

#[derive(Clone, Default)]
pub(super) struct Store {
    loaded: Arc<Vec<u8>>,
    slots: Vec<Text>,
    free_slots: Vec<usize>,
}

impl Store {
    pub(super) fn new(loaded: Arc<Vec<u8>>) -> Self {
        Self { loaded, slots: Vec::new(), free_slots: Vec::new() }
    }

    pub(super) fn loaded(&self) -> &Arc<Vec<u8>> {
        &self.loaded
    }

    #[inline]
    pub(super) fn line(&self, handle: Handle) -> Line<'_> {
        let view = match handle.place() {
            Place::Loaded(range) => View::Flat(&self.loaded[range]),
            Place::Slot(slot) => self.slots[slot].view(),
        };
        Line::new(view, handle.ending())
    }

    pub(super) fn add(&mut self, text: Text, ending: LineEnding) -> Handle {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(Text::Empty);
            self.slots.len() - 1
        });
        self.slots[slot] = text;
        Handle::own(slot, ending)
    }

    /// Ends the life of `handle`, and gives its text.
    pub(super) fn take(&mut self, handle: Handle) -> Text {
        let Place::Slot(slot) = handle.place() else { return self.share(handle) };
        self.free_slots.push(slot);
        mem::take(&mut self.slots[slot])
    }

    /// The text of `handle` for editing. A loaded line gets its slot here.
    #[inline]
    pub(super) fn text_mut(&mut self, handle: &mut Handle) -> &mut Text {
        loop {
            match handle.place() {
                Place::Slot(slot) => return &mut self.slots[slot],
                Place::Loaded(_) => *handle = self.add(self.share(*handle), handle.ending()),
            }
        }
    }

    /// A handle here for a line of `source`, ending in `ending`. Copies no text.
    #[inline]
    pub(super) fn import(&mut self, source: &Self, handle: Handle, ending: LineEnding) -> Handle {
        let same_block = Arc::ptr_eq(&self.loaded, &source.loaded);
        match handle.place() {
            Place::Loaded(_) if same_block && ending == handle.ending() => handle,
            _ => self.add(source.share(handle), ending),
        }
    }

    fn share(&self, handle: Handle) -> Text {
        match handle.place() {
            Place::Loaded(range) => Text::Flat(Span::new(&self.loaded, range)),
            Place::Slot(slot) => self.slots[slot].clone(),
        }
    }
}
