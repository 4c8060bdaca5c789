//! The example's text model against a client that keeps a plain string.

#[allow(dead_code, reason = "its `main`")]
#[path = "../../examples/language_server.rs"]
mod example;

/// The protocol's position of `offset`: CRLF, CR and LF each end a line.
fn lsp(text: &str, offset: usize) -> example::LspPosition {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
}

#[test]
fn the_model_stays_equal_to_the_client() {
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let pieces = &["a", "é", "😀", "\n", "\r\n", "\r", "\u{FEFF}"][..5 + seed as usize % 3];
        let some = |random: &mut fastrand::Rng, most| {
            String::from_iter((0..random.usize(..most)).map(|_| *random.choice(pieces).unwrap()))
        };
        let mut client = some(random, 60);
        let mut model = example::Model::open(client.clone());
        for _ in 0..60 {
            let can_name = |&at: &usize| {
                client.is_char_boundary(at)
                    && !(client[..at].ends_with('\r') && client[at..].starts_with('\n'))
            };
            let offsets = Vec::from_iter((0..=client.len()).filter(can_name));
            let first = random.usize(..offsets.len());
            let (start, end) =
                (offsets[first], offsets[(first + random.usize(..4)).min(offsets.len() - 1)]);
            assert_eq!(model.lsp_position(end), Some(lsp(&client, end)), "seed {seed}");
            let new = some(random, 4);
            let changes = model.did_change(lsp(&client, start)..lsp(&client, end), &new).unwrap();
            assert_eq!(changes.len(), usize::from(start < end || !new.is_empty()), "seed {seed}");
            client.replace_range(start..end, &new);
            assert!(model.text == &*client, "seed {seed}");
        }
    }
}
