//! The keys of a sort, beside the `semver` crate and the output of `date` and `ls`.

use crate::{
    formats::check_table,
    pty::Pty,
    sandbox::{FILE, Sandbox, is_available},
};

#[test]
fn the_cases_hold() {
    check_table(include_str!("sort_keys.txt"));
}

#[test]
fn versions_are_in_the_order_of_the_semver_crate() {
    let random = &mut fastrand::Rng::with_seed(1);
    let version = |_| {
        let mut label = |sign: &str| {
            let names = ["0", "2", "10", "a", "A", "rc2", "rc10", "-", "1a", "a-1"];
            let parts: Vec<_> =
                (0..random.usize(..3)).map(|_| random.choice(names).unwrap()).collect();
            if parts.is_empty() { String::new() } else { sign.to_owned() + &parts.join(".") }
        };
        let labels = label("-") + &label("+");
        let [major, minor, patch] = [0; 3].map(|_| random.choice([0, 9, 10]).unwrap());
        semver::Version::parse(&format!("{major}.{minor}.{patch}{labels}")).unwrap()
    };
    let mut versions: Vec<_> = (0..3000).map(version).collect();
    let lines = |versions: &[semver::Version]| {
        versions.iter().map(|it| format!("{it}\n")).collect::<String>()
    };
    let sandbox = Sandbox::with(lines(&versions));
    versions.sort_by(semver::Version::cmp_precedence);
    assert_eq!(sandbox.shell(&format!("$ROTEDIT -e 'sort --semver' {FILE}")), lines(&versions));
}

#[test]
fn what_date_prints_in_any_zone_is_sorted_rightly_or_refused() {
    if !is_available("tzdata", std::path::Path::new("/usr/share/zoneinfo/Asia/Kolkata").exists()) {
        return;
    }
    let zones = "UTC America/Chicago America/Los_Angeles America/Sao_Paulo America/St_Johns America/Havana \
        Europe/Dublin Europe/Berlin Europe/Moscow Asia/Kolkata Asia/Kathmandu Asia/Shanghai Asia/Jerusalem \
        Asia/Tokyo Australia/Adelaide Pacific/Auckland";
    let zones: Vec<_> = zones.split(' ').collect();
    let formats =
        ["", "-R", "-Iseconds", "'+%F %T %Z'", "'+%a %d %b %Y %r %Z'", "'+%a %e %b %T %Z %Y'"];
    let (sandbox, mut sorted) = (Sandbox::with(""), 0);
    for seed in 0..120 {
        let random = &mut fastrand::Rng::with_seed(seed);
        // Two names that are the same are taken for one zone, so no two zones here share a name.
        let pair = [random.choice(&zones).unwrap(), &zones[[0, 7, 13][random.usize(..3)]]];
        let (format, mut time) = (formats[seed as usize % formats.len()], 1_640_900_000);
        let line = |index: usize| {
            time += random.choice([600, 7200, 200_000]).unwrap();
            format!("TZ={} date -d @{time} {format};", pair[index % 2])
        };
        let rising = sandbox.shell(&(0..4).map(line).collect::<String>());
        sandbox.write(FILE, &rising);
        let output = sandbox.run(&["-e", "reverse", "-e", "sort -D", FILE]);
        let is_refused =
            String::from_utf8_lossy(&output.stderr).contains("time zone that is unknown");
        assert!(is_refused || output.stdout == rising.as_bytes(), "{rising}{output:?}");
        sorted += usize::from(!is_refused);
    }
    assert!(sorted > 80, "{sorted}");
}

#[test]
fn a_listing_is_sorted_as_ls_sorts_it() {
    let sandbox = Sandbox::with("");
    sandbox.shell("mkdir d; for days in 1 20 100 170 200 400 900; do truncate -s $((days * 12)) d/$days; touch -d \"$days days ago\" d/$days; done");
    for style in ["", "--time-style=long-iso", "--time-style=full-iso", "-is"] {
        let sorted = sandbox.shell(&format!("ls -l {style} d/* | $ROTEDIT -e 'sort -D'"));
        assert_eq!(sorted, sandbox.shell(&format!("ls -ltr {style} d/*")), "{style}");
    }
}

#[test]
fn a_sort_that_does_nothing_says_why() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.yaml", "k:\n- b: 1\n- b: 1\nj: 2\n");
    Pty::spawn(sandbox.rotedit(&["-a", "-e", "4sort", "a.yaml"]))
        .see("nothing to reorder at line 4");
    Pty::spawn(sandbox.rotedit(&["-a", "-e", "1sort", "a.yaml"])).see("all the keys are equal");
    Pty::spawn(sandbox.rotedit(&["-a", "-e", "sort /x/", "a.yaml"])).see("all the keys are equal");
}

#[test]
fn a_header_that_looks_like_data_is_refused() {
    let sandbox = Sandbox::with("");
    for (text, command, is_refused) in [
        ("fig,3\nplum,1\ndate,2\n", "sort", true),
        ("fig,on\nplum,on\ndate,off\n", "sort", true),
        ("fig,3\nplum,1\ndate,2\n", "%sort", false),
        ("fig,3\nplum,1\ndate,2\n", "2,$sort", false),
        ("name,qty\nplum,1\ndate,2\n", "sort", false),
        ("id,2020\n2,1\n1,2\n", "sort", false),
    ] {
        sandbox.write("a.csv", text);
        let output = sandbox.run(&["-a", "-e", command, "a.csv"]);
        assert_eq!(output.status.success(), !is_refused);
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("%sort"),
            is_refused,
            "{command} on {text}"
        );
    }
}
