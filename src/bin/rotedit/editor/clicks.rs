//! Telling double and triple clicks from single ones.

use std::time::{Duration, Instant};

use super::Point;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);

/// The last click, and its number among the quick clicks on that cell.
#[derive(Default)]
pub struct Clicks(Option<(Point, Instant, usize)>);

impl Clicks {
    /// Notes a click, and returns 1 for a single click, 2 for a double click, and so on.
    pub fn count(&mut self, point: Point) -> usize {
        let earlier = self.0.filter(|(at, time, _)| *at == point && time.elapsed() < DOUBLE_CLICK);
        let count = earlier.map_or(1, |(.., count)| count + 1);
        self.0 = Some((point, Instant::now(), count));
        count
    }
}
