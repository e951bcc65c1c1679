//! What `-o` does to links, open files and other people's files.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::support::{Folder, linrec};

const JOB: &str = "find --terms 1,3,9,27,81,243 --format coefficients --quiet";

#[test]
fn an_open_file_is_written_where_the_shell_stands() {
    let folder = Folder::new();
    symlink("/dev/stderr", folder.path("link")).unwrap();
    for (name, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/2", 2), ("link", 2)] {
        let writers =
            format!("echo before >&{number}; \"$0\" {JOB} -o {name}; echo after >&{number}");
        folder.shell(&format!("({writers}) {number}>log")).exits(0);
        assert_eq!(folder.read("log"), "before\n3\nafter\n", "{name}");
    }
    folder.shell(&format!("\"$0\" {JOB} -o /dev/fd/5 5>>log")).exits(0);
    assert_eq!(folder.read("log"), "before\n3\nafter\n3\n");
}

#[test]
fn a_dangling_link_is_followed() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    symlink("sub/next", folder.path("link")).unwrap();
    symlink("../result", folder.path("sub/next")).unwrap();
    folder.run(&format!("{JOB} -o link")).exits(0);
    assert_eq!(folder.read("result"), "3\n");
    assert!(folder.path("link").is_symlink() && folder.path("sub/next").is_symlink());

    symlink("circle", folder.path("circle")).unwrap();
    folder.run(&format!("{JOB} -o circle")).refuses(&["cannot write", "circle"]);
    folder.run(&format!("{JOB} -o new/")).refuses(&["cannot write", "new/"]);
}

#[test]
fn a_file_keeps_its_owner_and_a_read_only_one_its_content() {
    let folder = Folder::new().with("out", "earlier");
    let path = folder.path("out");
    // Only root can give the file away. For others it stays their own.
    let _ = chown(&path, Some(1234), Some(5678));
    fs::set_permissions(&path, Permissions::from_mode(0o440)).unwrap();
    folder.run(&format!("{JOB} -o out")).refuses(&["out", "read-only"]);
    assert_eq!(folder.read("out"), "earlier");

    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    let ownership =
        || fs::metadata(&path).map(|file| [file.uid(), file.gid(), file.mode()]).unwrap();
    let before = ownership();
    folder.run(&format!("{JOB} -o out")).exits(0);
    assert_eq!(folder.read("out"), "3\n");
    assert_eq!(ownership(), before);
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = Folder::new();
    let run = folder.run("find --terms 1,3,9,27,81,243 -o r.json");
    assert!(run.stderr.contains("--format json") && folder.read("r.json").starts_with("status"));
    assert!(
        !folder
            .run("find --terms 1,3,9,27,81,243 --format json -o r.json")
            .stderr
            .contains("warning")
    );

    let run = folder.run("show r.json --plot x.png");
    assert!(run.stderr.contains("SVG") && folder.read("x.png").starts_with("<svg"));
    assert!(!linrec("show --coefficients 2 --initial 1 --plot x.svg").stderr.contains("warning"));
}
