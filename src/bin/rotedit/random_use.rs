//! Seeded random use of the editor and its view together, far more than a terminal could carry.

use rotedit::LineBuffer;

use crate::editor::{Action, Editor, Motion, Point, SearchOption, Settings, keys, modes::Mode};

fn random_action(random: &mut fastrand::Rng, bound: &[Action]) -> Action {
    let point = Point { x: random.usize(..50), y: random.usize(..14) };
    match random.u8(..24) {
        // These letters answer questions and make commands, but none that touches a file.
        0..4 => {
            Action::Type(random.choice("ayn1$md.*é日\u{301}🇩".chars().collect::<Vec<_>>()).unwrap())
        }
        4 => Action::Insert(
            random.choice([&b"\xE6\r\n"[..], b"\x97", b"\xA5\t", b"\r"]).unwrap().to_vec(),
        ),
        5 => random.choice([Action::Click(point), Action::Drag(point), Action::Scroll(3)]).unwrap(),
        6 | 7 => Action::Enter,
        8 => Action::Escape,
        _ => random.choice(bound).unwrap().clone(),
    }
}

#[test]
fn nothing_panics_the_cursor_shows_and_undo_restores_every_byte() {
    let long = "ab 日\te\u{301}".repeat(2000);
    let pieces: &[&[u8]] = &[
        b"a",
        b"word word ",
        b"\n",
        b"\n",
        b"\r\n",
        b"\r",
        b"\t",
        b"  ",
        b"\xE6",
        b"\x97\xA5",
        b"\x1B",
        "日本".as_bytes(),
        "👩‍👩‍👧".as_bytes(),
        "\u{301}".as_bytes(),
        "\u{FEFF}".as_bytes(),
        long.as_bytes(),
    ];
    let names = keys::all().flat_map(|(name, _)| {
        [
            name.to_string(),
            name.rsplit_once('+')
                .map_or(format!("Shift+{name}"), |(held, cap)| format!("{held}+Shift+{cap}")),
        ]
    });
    let bound: Vec<_> = names
        .filter_map(|name| keys::action(&name))
        .filter(|a| !matches!(a, Action::Save | Action::Quit))
        .collect();

    for seed in 0..400 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let pieces = &pieces[..pieces.len() - usize::from(seed % 20 != 0)];
        let text: Vec<u8> =
            (0..random.usize(..40)).flat_map(|_| random.choice(pieces).unwrap().to_vec()).collect();
        let settings = &Settings::default();
        let mut editor =
            Editor::new(LineBuffer::from(text.clone()).into(), settings, Default::default());
        let (mut width, mut height) = (40, 10);
        for _ in 0..300 {
            if random.u8(..20) == 0 {
                (width, height) = (random.usize(1..50), random.usize(1..14));
            }
            let action = random_action(random, &bound);
            let must_show = matches!(
                (editor.mode(), &action),
                (Mode::Edit(_), Action::Go(_) | Action::Type(_) | Action::Undo)
            );
            editor.apply(action);
            let frame = crate::interactive::frame(&mut editor, width, height);
            assert_eq!(frame.rows.len(), height);
            let spans = || frame.rows.iter().flat_map(|row| &row.spans);
            assert!(spans().all(|span| !span.text.contains(char::is_control)), "seed {seed}");
            assert!(
                frame.cursor.map_or(!must_show, |at| at.x < width && at.y < height),
                "seed {seed}"
            );
        }
        while !matches!(editor.mode(), Mode::Edit(_)) {
            editor.apply(Action::Escape);
        }
        let edited = editor.parts().draft.buffer().to_bytes();
        let mut steps = 0;
        while editor.parts().draft.document().is_modified() {
            editor.apply(Action::Undo);
            steps += 1;
        }
        assert!(editor.parts().draft.buffer().to_bytes() == text, "seed {seed}");
        (0..steps).for_each(|_| editor.apply(Action::Redo));
        assert!(editor.parts().draft.buffer().to_bytes() == edited, "seed {seed}");
    }
}

/// The model is the regex crate's own `replace_all`, run on each line as it was.
#[test]
fn replacing_takes_the_matches_of_the_text_as_it_was() {
    const REGEXES: [&str; 12] =
        [r"\.\w+$", ";$", r"\w\b", "^a", "aa", r"\w+", "a*", "$", "^", r"\b", "(a)(.)", r"^.|b$"];
    for seed in 0..3000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let lines = Vec::from_iter((0..random.usize(1..5)).map(|_| {
            String::from_iter(
                (0..random.usize(..7))
                    .map(|_| random.choice(['a', 'a', 'b', '.', ';', ' ']).unwrap()),
            )
        }));
        let (source, new) =
            (random.choice(REGEXES).unwrap(), random.choice(["", "a", ".b$0"]).unwrap());
        let regex = regex::Regex::new(source).unwrap();
        let matches: usize = lines.iter().map(|line| regex.find_iter(line).count()).sum();
        let expected =
            String::from_iter(lines.iter().map(|line| regex.replace_all(line, new) + "\n"));

        let text = LineBuffer::from(lines.join("\n") + "\n");
        let mut editor = Editor::new(text.into(), &Settings::default(), Default::default());
        (0..random.usize(..12)).for_each(|_| editor.apply(Action::Go(Motion::Right)));
        editor.apply(Action::Replace);
        editor.apply(Action::Toggle(SearchOption::Regex));
        format!("{source}\n{new}\n").chars().for_each(|key| editor.apply(Action::typing(key)));
        let (singles, mut asked) = (random.choice([0, 1, 2, usize::MAX]).unwrap(), 0);
        while matches!(editor.mode(), Mode::Replace(_)) {
            editor.apply(Action::Type(if asked < singles { 'y' } else { 'a' }));
            asked += 1;
        }
        if matches > 0 {
            let case = format!("seed {seed}: {source} to {new} in {lines:?}");
            assert_eq!(editor.parts().draft.buffer().to_string(), expected, "{case}");
            assert_eq!(asked, matches.min(singles.saturating_add(1)), "{case}");
        }
    }
}
