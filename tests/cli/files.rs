//! Files as people save them, and `-o`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::*;

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let spellings = [
        crlf.clone(),
        text.replace('\n', "\r"),
        format!("\u{feff}{text}"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        format!("\n{}", text.replace('\n', "  \n\n")),
        text.trim_end().into(),
        format!("{crlf}\u{1a}"),
    ];
    let encodings = [
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{crlf}"), u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        text.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect(),
    ];
    spellings.map(String::into_bytes).into_iter().chain(encodings).collect()
}

#[test]
fn every_way_of_saving_a_file_reads_the_same() {
    let desk = Desk::new();
    for problem in problems() {
        let clean = jamsat(&format!("solve {problem}"), example(&problem)).ok();
        for (input, output) in as_saved(&example(&problem)).into_iter().zip(as_saved(&clean)) {
            desk.write("in", input).write("out", output);
            assert_eq!(desk.run(&format!("solve {problem} in"), "").ok(), clean);
            desk.run(&format!("check {problem} in out --answer -"), &clean).ok();
            desk.run(&format!("check {problem} in - --answer out"), &clean).ok();
        }
    }
}

#[test]
fn output_is_replaced_only_when_whole() {
    let desk = Desk::new();
    desk.write("out", "precious");
    desk.run("solve dancing -o out", "2\n1 0 5 9\n1 1 5 30\n").exits(2);
    assert_eq!(desk.read("out"), "precious");

    fs::set_permissions(desk.path().join("out"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out", desk.path().join("link")).unwrap();
    assert_eq!(desk.run("solve dancing -o link", example("dancing")).ok(), "");
    assert_eq!(desk.read("out"), numbered(&["2", "2"]));
    assert_eq!(fs::metadata(desk.path().join("out")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(desk.path()).unwrap().count(), 2);
}

#[test]
fn a_link_to_a_file_that_is_yet_to_be_written_survives() {
    let desk = Desk::new();
    fs::create_dir(desk.path().join("runs")).unwrap();
    symlink("../out", desk.path().join("runs/latest")).unwrap();
    desk.run("solve dancing -o runs/latest", example("dancing")).ok();
    assert_eq!(desk.read("out"), numbered(&["2", "2"]));
    assert!(desk.path().join("runs/latest").is_symlink());

    symlink("loop", desk.path().join("loop")).unwrap();
    desk.run("solve dancing -o loop", example("dancing")).refuses(&["its links form a loop"]);
}

#[test]
fn a_log_that_standard_output_is_added_to_keeps_its_lines() {
    let desk = Desk::new();
    desk.write("log", "earlier\n").write("in", example("dancing"));
    desk.execute("sh", &["-c", r#""$0" solve dancing in -o /dev/stdout >> log"#, BINARY], "").ok();
    assert_eq!(desk.read("log"), format!("earlier\n{}", numbered(&["2", "2"])));
}

#[test]
fn the_input_is_never_overwritten() {
    let desk = Desk::new();
    desk.write("in", example("dancing"));
    symlink("in", desk.path().join("soft")).unwrap();
    fs::hard_link(desk.path().join("in"), desk.path().join("hard")).unwrap();
    for command in [
        "solve dancing in -o ./in",
        "solve dancing in -o soft",
        "solve dancing in -o hard",
        "compare dancing in --html in",
        "show dancing in --svg in",
        "export dancing in --format lp -o in",
    ] {
        desk.run(command, "").refuses(&["it is the input"]);
    }
    desk.execute("sh", &["-c", r#""$0" solve dancing -o in < in"#, BINARY], "")
        .refuses(&["it is the input"]);
    assert_eq!(desk.read("in"), example("dancing"));
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    jamsat("solve dancing absent.in", "").refuses(&["cannot read absent.in"]);
    jamsat("solve dancing -o absent/out", example("dancing")).refuses(&["cannot write absent/out"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    jamsat("solve dancing -o /dev/full", example("dancing")).refuses(&["No space left"]);
    Desk::new()
        .execute("sh", &["-c", r#""$0" solve dancing > /dev/full"#, BINARY], example("dancing"))
        .refuses(&["No space left"]);
}
