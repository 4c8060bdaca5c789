//! The names of time zones, and what a name leaves open.

use std::hash::BuildHasher;

const HOUR: i64 = 3600;

/// Names that mean one thing, by their minutes east of Greenwich.
const KNOWN: [(&str, i64); 18] = [
    ("Z UT UTC GMT WET", 0),
    ("HST", -600),
    ("AKST", -540),
    ("PST AKDT", -480),
    ("MST PDT", -420),
    ("MDT", -360),
    ("EST", -300),
    ("EDT", -240),
    ("CET BST WEST WAT MEZ", 60),
    ("CEST EET SAST CAT MESZ", 120),
    ("EEST EAT", 180),
    ("WIB", 420),
    ("HKT SGT AWST", 480),
    ("JST KST", 540),
    ("AEST", 600),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
];
/// Names that mean several things, have changed, or are rare. Any other word after a time, such as `INFO`,
/// is a zone only where nothing else can stand.
const UNKNOWN: &str = "ACDT ACST ADT AFT AMT ART AST BRT ChST CLT COT GST HDT ICT IDT IRST IST MET MEST MSD MSK MYT \
    NDT NPT NST OEZ OESZ PET PHT PKT SST TRT VET WIT WITA";

/// The names of zones that are also words, and so are no zones in small letters.
const WORDS: &str = "art cat cot eat met pet vet west wet wit";

#[derive(Clone, Copy)]
pub(super) struct Zone {
    /// In seconds east of Greenwich.
    pub(super) offset: i64,
    pub(super) uncertainty: Option<Uncertainty>,
}

/// How far the true instant can be from the one that was read.
#[derive(Clone, Copy)]
pub(super) struct Uncertainty {
    pub(super) earlier: i64,
    pub(super) later: i64,
    /// Timestamps of one group are all wrong by the same amount, so their order is certain.
    pub(super) group: Option<u64>,
    pub(super) cause: &'static str,
}

impl Uncertainty {
    pub(super) const TIME: Self = Self {
        earlier: 0,
        later: 24 * HOUR - 1,
        group: None,
        cause: "has a time that cannot be read",
    };
}

impl Zone {
    pub(super) fn at(offset: i64) -> Self {
        Self { offset, uncertainty: None }
    }

    /// A zone that is read as `hours`, though it may be any from `least` to `most`.
    fn uncertain(name: &[u8], hours: i64, (least, most): (i64, i64)) -> Self {
        let group = Some(foldhash::quality::FixedState::default().hash_one(name));
        let cause = "has a time zone that is unknown or has several meanings";
        let uncertainty = Uncertainty {
            earlier: (most - hours) * HOUR,
            later: (hours - least) * HOUR,
            group,
            cause,
        };
        Self { offset: hours * HOUR, uncertainty: Some(uncertainty) }
    }

    /// The zone that `text` starts with, and the length of its name.
    pub(super) fn named(text: &[u8], is_mail: bool) -> Option<(usize, Self)> {
        let (word, rest) =
            text.split_at(text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
        let is_among =
            |names: &str| names.split_ascii_whitespace().any(|name| name.as_bytes() == word);
        let unknown = |len: usize| Some((len, Self::uncertain(&text[..len], 0, (-12, 14))));
        let is_capitals = word.iter().all(u8::is_ascii_uppercase);
        match (word, rest) {
            // `Mitteleuropäische Sommerzeit`, in languages whose months can pass for English ones.
            _ if text.len() < 48
                && ["zeit", "Zeit", "tid", "tijd"]
                    .iter()
                    .any(|it| text.ends_with(it.as_bytes())) =>
            {
                unknown(text.len())
            }
            // `z`, `utc` and `pst` are zones too. But `cat`, `west` and `met` are more likely words.
            ([b'a'..=b'z', ..], _)
                if word.len() <= 4 && !WORDS.split(' ').any(|it| it.as_bytes() == word) =>
            {
                let capitals = word.to_ascii_uppercase();
                let is_listed = |names: &str| {
                    names.split_ascii_whitespace().any(|it| it.as_bytes() == capitals)
                };
                let is_zone =
                    KNOWN.iter().map(|it| it.0).chain([UNKNOWN, "CST CDT"]).any(is_listed);
                is_zone.then(|| Self::named(&capitals, is_mail))?
            }
            ([] | [b'a'..=b'z', ..], _) => None,
            (b"CST" | b"CDT", _) => {
                // China and Cuba have these too.
                let (hours, range) = if word == b"CST" { (-6, (-6, 8)) } else { (-5, (-5, -4)) };
                Some((
                    3,
                    if is_mail {
                        Self::at(hours * HOUR)
                    } else {
                        Self::uncertain(b"CST", hours, range)
                    },
                ))
            }
            _ if text.starts_with(b"Coordinated Universal Time")
                || text.starts_with(b"Greenwich Mean Time") =>
            {
                Some((0, Self::at(0)))
            }
            ([_, _, ..], [b' ', b'1' | b'2', b'0' | b'9', b'0'..=b'9', b'0'..=b'9'])
            | ([_, _, b'T'] | [_, _, _, b'T'], [])
                if is_capitals && !KNOWN.iter().any(|it| is_among(it.0)) =>
            {
                unknown(word.len())
            }
            _ if is_among(UNKNOWN) => unknown(word.len()),
            _ => match KNOWN.iter().find(|zone| is_among(zone.0)) {
                Some(zone) => Some((word.len(), Self::at(60 * zone.1))),
                None => long_name_len(text).and_then(unknown),
            },
        }
    }
}

/// The length of `Central European Standard Time` or `Europe/Paris`.
fn long_name_len(text: &[u8]) -> Option<usize> {
    const AREAS: &str =
        "Africa/ America/ Antarctica/ Asia/ Atlantic/ Australia/ Europe/ Indian/ Pacific/ US/";
    let mut words = text.split(|&byte| byte == b' ');
    if AREAS.split(' ').any(|area| text.starts_with(area.as_bytes())) {
        return words.next().map(<[u8]>::len);
    }
    let end = memchr::memmem::find(&text[..text.len().min(48)], b" Time")?;
    let is_name =
        |word: &[u8]| matches!(word, [b'A'..=b'Z', b'a'..=b'z' | b'.', ..] | b"&" | b"de");
    text[..end].split(|&byte| byte == b' ').all(is_name).then_some(end + 5)
}
