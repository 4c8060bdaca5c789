//! Saving on file systems that the tests make and mount, which takes root.

use crate::sandbox::{Sandbox, has_tool, is_available, is_root, numbered, start};

/// A sandbox with a small disk at `disk`.
struct Mounted(Sandbox);

impl Mounted {
    fn new(mkfs: &str, options: &str, text: &str) -> Option<Self> {
        let sandbox = Sandbox::with(text);
        let script = format!(
            "truncate -s 120M image; {mkfs} -q {options} image; mkdir disk; mount -o loop image disk"
        );
        let mount = || sandbox.script(&script).output().unwrap().status.success();
        (has_tool(mkfs) && is_available("a loop mount", is_root() && mount()))
            .then_some(Self(sandbox))
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        let _ = self.0.script("umount --lazy disk").status();
    }
}

#[test]
fn a_nearly_full_btrfs_leaves_a_linked_file_whole() {
    let text = numbered(1..=1_100_000);
    let Some(Mounted(sandbox)) = &Mounted::new("mkfs.btrfs", "", &text) else { return };
    let message = sandbox.shell(
        "cd disk; cp ../f.txt .; ln f.txt link; head -c 5M /dev/zero > spare; sync -f .
         cat /dev/zero > filler; sync -f .; rm spare; sync -f .; ! $ROTEDIT -i -e reverse f.txt 2>&1",
    );
    assert!(message.contains("No space left"), "{message}");
    sandbox.expect("disk/f.txt", text);
}

#[test]
fn a_change_within_the_second_of_the_last_is_asked_about() {
    let Some(Mounted(sandbox)) = &Mounted::new("mkfs.ext4", "-I 128", "") else { return };
    let date = || sandbox.path("disk/f").metadata().unwrap().modified().unwrap();
    // Now and then the second ends between the two writes, and the try shows nothing.
    let unseen_change = (0..20).find_map(|_| {
        sandbox.write("disk/f", "a\nb\nours\n");
        let (before, pty) = (date(), start(sandbox.rotedit(&["disk/f"])));
        sandbox.write("disk/f", "a\nb\nMINE\n");
        (date() == before).then_some(pty)
    });
    unseen_change.unwrap().keys("<A-Down><C-s>").see("changed on disk. Overwrite?");
}
