//! Boxes on the screen.

pub(super) type Pixel = (f64, f64);

#[derive(Clone, Copy)]
pub(super) struct Rect {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Rect {
    pub fn between((x1, y1): Pixel, (x2, y2): Pixel) -> Self {
        Self { left: x1.min(x2), top: y1.min(y2), right: x1.max(x2), bottom: y1.max(y2) }
    }

    /// The smallest that holds both.
    pub fn with(self, other: Self) -> Self {
        Self::between(
            (self.left.min(other.left), self.top.min(other.top)),
            (self.right.max(other.right), self.bottom.max(other.bottom)),
        )
    }

    /// Its longer side.
    pub fn span(self) -> f64 {
        (self.right - self.left).max(self.bottom - self.top)
    }

    pub fn grown(self, by: f64) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - by, top: top - by, right: right + by, bottom: bottom + by }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }

    pub fn is_crossed_by(&self, from: Pixel, to: Pixel) -> bool {
        let is_left =
            |(x, y): Pixel| (to.0 - from.0) * (y - from.1) > (to.1 - from.1) * (x - from.0);
        let Self { left, top, right, bottom } = *self;
        let corners = [(left, top), (right, top), (left, bottom), (right, bottom)].map(is_left);
        self.overlaps(&Self::between(from, to)) && corners.contains(&!corners[0])
    }
}
