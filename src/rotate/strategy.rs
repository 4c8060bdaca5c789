//! The names of the algorithms.

use std::{fmt, str::FromStr};

/// A rotation algorithm. All give the same result, at different costs.
///
/// Below, `N` elements turn left by `r`, `d` is `min(r, N - r)` and `g` is `gcd(N, r)`.
///
/// ```
/// use rotedit::Strategy;
///
/// assert_eq!("copy-native".parse(), Ok(Strategy::CopyNative));
/// assert_eq!(Strategy::default().to_string(), "reversal");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Reverses each side, then the whole: at most `N` swaps, in place.
    #[default]
    Reversal,
    /// Writes each element to its place in a new array, then copies that back: `2N` moves.
    Copy,
    /// Sets the shorter side aside and shifts the longer: `N + d` moves, room for `d` elements.
    CopyNative,
    /// Gries and Mills' exchanges of equal sections: `N - g` swaps, in place.
    Swap,
    /// The same exchanges by recursion, O(log N) calls deep.
    SwapRecursive,
    /// Carries elements round `g` cycles: `N` placements, in place.
    Modulo,
    /// Exchanges sections until one side fits 16 KiB of stack, then shifts. The fastest.
    Hybrid,
}

impl Strategy {
    /// Every strategy, the default first.
    pub const ALL: &'static [Strategy] = &[
        Self::Reversal,
        Self::Copy,
        Self::CopyNative,
        Self::Swap,
        Self::SwapRecursive,
        Self::Modulo,
        Self::Hybrid,
    ];

    /// The name that [`Display`](fmt::Display) writes and [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Reversal => "reversal",
            Self::Copy => "copy",
            Self::CopyNative => "copy-native",
            Self::Swap => "swap",
            Self::SwapRecursive => "swap-recursive",
            Self::Modulo => "modulo",
            Self::Hybrid => "hybrid",
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = ParseStrategyError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|strategy| strategy.name() == name);
        known.copied().ok_or_else(|| ParseStrategyError(name.to_owned()))
    }
}

/// A name that no [`Strategy`] has. Its message lists the right ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseStrategyError(String);

impl fmt::Display for ParseStrategyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(Strategy::ALL.iter().map(|strategy| strategy.name()));
        write!(f, "unknown strategy {:?}: choose from {}", self.0, names.join(", "))
    }
}

impl std::error::Error for ParseStrategyError {}
