use std::fmt;

/// `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Color(pub u32);

/// For lines without a colour of their own. White text is readable on each.
const PALETTE: [u32; 13] = [
    0x1a66c2, 0xc62f3b, 0x187a45, 0x8441b5, 0xb85410, 0x0b7687, 0xb52a79, 0x5b6e12, 0x4650b8,
    0x8a5a2b, 0x0d7566, 0x8f2d56, 0x856a00,
];

impl Color {
    const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(0xff_ffff);

    /// A colour that depends on the name alone, so that a line keeps it from feed to feed.
    pub fn for_name(name: &str) -> Self {
        let hash = name.bytes().fold(0u32, |hash, b| hash.wrapping_mul(31).wrapping_add(b.into()));
        Self(PALETTE[hash as usize % PALETTE.len()])
    }

    /// The wished colour where it meets WCAG's contrast on this one, or else black or white.
    pub fn readable_text(self, wished: Option<Self>) -> Self {
        let is_readable = |text: &Self| self.contrast(*text) >= 4.5;
        wished.filter(is_readable).or(Some(Self::WHITE).filter(is_readable)).unwrap_or(Self::BLACK)
    }

    fn contrast(self, other: Self) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    fn luminance(self) -> f64 {
        let linear = |shift: u32| match f64::from(self.0 >> shift & 0xff) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            light => libm::pow((light + 0.055) / 1.055, 2.4),
        };
        0.2126 * linear(16) + 0.7152 * linear(8) + 0.0722 * linear(0)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_readable_whatever_the_feed_wishes() {
        let yellow = Color(0xffd400);
        assert_eq!(yellow.readable_text(Some(Color::WHITE)), Color::BLACK);
        assert_eq!(yellow.readable_text(Some(Color(0x000080))), Color(0x000080));
        assert!(PALETTE.iter().all(|&color| Color(color).readable_text(None) == Color::WHITE));
    }
}
