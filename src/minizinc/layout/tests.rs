//! Layouts, without MiniZinc: the model's names are described here.

use std::collections::BTreeMap;
use std::fs;

use itertools::Itertools;

use super::FileLayout;
use crate::flat::testing::{Random, seeds_for};
use crate::minizinc::compiler::Declared;
use crate::minizinc::data::{DataText, Parameters};
use crate::minizinc::directive::Directive;

/// `names` are such as `n a[] g[][]:float`, and `:way` is the enum of N, S, E and W.
fn layout(comments: &str, names: &str) -> Result<FileLayout, String> {
    let declare = |word: &str| {
        let (name, base) = word.split_once(':').unwrap_or((word, "int"));
        let members = (base == "way").then(|| ["N", "S", "E", "W"].map(String::from).into());
        let (base, dim) = (base.replace("way", "int"), name.matches('[').count());
        (name.replace("[]", ""), Declared { base, dim, members, ..Declared::default() })
    };
    let open: BTreeMap<_, _> = names.split_whitespace().map(declare).collect();
    let header = Directive::find(comments, "header")?;
    FileLayout::new(header.as_ref(), &Directive::find(comments, "input")?.unwrap(), &open)
}

/// Each case as `name:value` in order of name, with ` | ` between cases; or the error.
fn read(comments: &str, names: &str, text: &str) -> String {
    let shown = |(_, parameters): (usize, Parameters)| {
        let mut data = DataText::default();
        let empty = data.add(&parameters, "", &|_, _| None);
        let json = data.json().replace(['"', ' ', '{', '}'], "").replace(",\n", " ");
        format!("{}{empty}", json.replace("_:0\n", "")).trim().to_string()
    };
    match layout(comments, names).and_then(|it| it.read(text).map_err(|it| it.to_string())) {
        Ok(cases) => cases.into_iter().map(shown).join(" | "),
        Err(error) => error,
    }
}

#[track_caller]
fn reads(input: &str, names: &str, text: &str, expected: &str) {
    assert_eq!(read(&format!("% input: {input}"), names, text), expected);
}

#[track_caller]
fn refuses(input: &str, names: &str, text: &str, part: &str) {
    let error = read(&format!("% input: {input}"), names, text);
    assert!(error.contains(part), "{error}");
}

#[test]
fn a_size_may_come_from_its_row() {
    let rows = "1\n3\n2 7 8\n0\n1 9";
    reads("n (k a[k])[n]", "k[] a[][]", rows, "a:[[7,8],[0,0],[9,0]] k:[2,0,1]");
    reads("n (k a[k - 1])[n]", "a[][]", "1\n2\n1\n3 4 5", "a:[[0,0],[4,5]]");
    reads("n (k a[k])[n]", "a[][]", "1\n2\n0\n0", "a = array2d(1..2, 1..0, []);");
    reads("n (k a[k - 1])[n]", "a[][]", "1\n0", "a = array2d(1..0, 1..0, []);");
    let pairs = "1\n2\n1 1 1\n2 2 0 3 1";
    reads("n (k (x y)[k])[n]", "x[][] y[][]", pairs, "x:[[1,0],[2,3]] y:[[1,0],[0,1]]");
    reads("n (k (m x[m])[k])[n]", "x[][][]", "1\n2\n2 0 0\n1 1 5", "x:[[[0],[0]],[[5],[0]]]");
    refuses("n (k)[n] a[k]", "k[] a[]", "", "`k` is not a whole number that was read earlier");
}

#[test]
fn a_words_length_is_its_rows_own_unless_it_is_one_number() {
    let (words, even) = ("1\n2\nb\ncab", "1\n2\nab\nba");
    reads("n (w[k]:\"a-c\")[n]", "k[] w[][]", words, "k:[1,3] w:[[1,0,0],[2,0,1]]");
    reads("n (w[k]:\"a-c\")[n]", "w[][]", words, "w:[[1,0,0],[2,0,1]]");
    reads("n (w[k]:\"a-c\")[n]", "k w[][]", even, "k:2 w:[[0,1],[1,0]]");
    refuses("n (w[k]:\"a-c\")[n]", "k w[][]", words, "line 4");
    refuses("n (w[k]:\"a-c\")[n] t[k]", "w[][] t[]", words, "line 4");
    refuses("n (v[k]:\"ab\" w[k]:\"ab\")[n]", "v[][] w[][]", "1\n2\na b\nab b", "line 4");
}

#[test]
fn a_list_without_a_size_ends_with_its_line() {
    reads("a[n]", "n a[]", "2\n1 2 3\n4", "a:[1,2,3] n:3 | a:[4] n:1");
    reads("a[n] b[n] c[m]", "b[] c[] a[]", "1\n1 2\n3 4\n5", "a:[1,2] b:[3,4] c:[5]");
    reads("x a[n]", "x a[]", "2\n5\n7 1 2", "a:[] x:5 | a:[1,2] x:7");
    reads("x a[n]", "x a[]", "2\n5\n3\n7\n1 2", "a:[3] x:5 | a:[1,2] x:7");
    reads("n (a[k])[n]", "k[] a[][]", "1\n2\n1\n2 3", "a:[[1,0],[2,3]] k:[1,2]");
    reads("n (v a[k])[n]", "v[] a[][]", "1\n2\n8\n9 3", "a:[[0],[3]] v:[8,9]");
    reads("r g[r,c]", "c g[][]", "1\n2\n1 2\n3 4", "c:2 g:[[1,2],[3,4]]");
}

#[test]
fn a_header_is_read_once_for_all_cases() {
    let comments = "% header: m cases w[m]  % the weights\n% input: a[m]";
    assert_eq!(read(comments, "w[] a[]", "1 2\n7\n3\n4"), "a:[3] w:[7] | a:[4] w:[7]");
    assert!(read(comments, "w[] a[]", "1 0\n7").contains("cases must be from 1"));
    assert!(read(comments, "a[]", "").starts_with("line 1: `w` is not an open parameter"));
    assert!(read("% header: m\n% input: a", "m a", "").contains("needs `cases`"));
    reads("x", "x cases", "1\n5", "cases:1 x:5");
    reads("cases", "cases", "1\n5", "cases:5");
}

#[test]
fn a_dash_is_a_range_only_between_ascending_characters_of_a_kind() {
    for (alphabet, word, places) in [
        ("0-9", "909", "9,0,9"),
        ("a-cA-C?", "cB?", "2,4,6"),
        ("+-", "-+", "1,0"),
        ("-0-2", "-2", "0,3"),
        ("9-0", "0-", "2,1"),
        ("A-z", "z-", "2,1"),
        ("+-/", "/", "2"),
    ] {
        let layout = format!("w[n]:\"{alphabet}\" % a \"comment\"");
        reads(&layout, "w[]", &format!("1\n{word}"), &format!("w:[{places}]"));
    }
    refuses("w[n]:\"0-9\"", "w[]", "1\n9-0", "found `9-0`");
}

#[test]
fn an_enum_is_read_by_name_or_by_its_alphabet() {
    reads("d e", "d:way e:way", "1\nW s", "d:e:W e:e:S");
    reads("w[n]:\"^v><\"", "w[]:way", "1\n<^", "w:[e:W,e:N]");
    reads("w[n]:\"NESW\"", "w[]:way", "1\nES", "w:[e:E,e:S]");
    refuses("d", "d:way", "1\nX", "expected d, one of N, S, E, W");
    refuses("d:\"0-9\"", "d:way", "", "cannot hold");
}

#[test]
fn a_short_row_is_blamed_on_its_own_line() {
    let grid = |text, part| refuses("r c g[r,c]", "g[][]", text, part);
    grid("2\n2 3\n1 2\n4 5 6\n2 2\n1 2\n3 4", "line 3 (case 1): expected g[1,3]");
    grid("2\n1 2\n5 6\n2\n2\n1\n3 4", "line 6 (case 2): expected g[1,2]");
    refuses("n (x y)[n]", "x[] y[]", "1\n3\n1 2\n3\n5 6", "line 4 (case 1): expected y[2]");
    refuses("x y z", "x y z", "3\n1 2\n4 5 6\n7 8 9", "line 2 (case 1): expected z");
    refuses("n a[n]", "a[]", "2\n3\n1 2\n3\n1 2 3", "line 3 (case 1): expected a[3]");
    // Rows may still be broken anywhere, and then another fault is told where it is.
    reads("r c g[r,c]", "g[][]", "1\n2 2\n1\n2 3\n4", "g:[[1,2],[3,4]]");
    grid("1\n2 2\n1\n2\n3\nx", "line 6 (case 1): expected g[2,2]");
}

#[test]
fn a_directive_in_another_case_gives_way_to_one_in_lower_case() {
    reads("x\n% Input: a number", "x", "1\n5", "x:5");
    assert_eq!(read("%INPUT : x", "x", "1\n5"), "x:5");
}

/// The layouts are those in the table of docs/layouts.md.
#[test]
fn every_built_in_problems_input_has_a_layout() {
    let docs = fs::read_to_string("docs/layouts.md").unwrap();
    for (problem, names, first_case) in [
        ("triangle-areas", "n m a", "a:7 m:3 n:4"),
        ("dancing", "s p total[]", "p:7 s:1 total:[17,24]"),
        ("star-wars", "x[] y[] z[] p[]", "p:[1,2,1] x:[0,6,1] y:[0,2,5] z:[0,0,3]"),
        ("mine-layer", "clue[][]", "clue:[[2,3,2],[3,4,2],[2,3,2]]"),
        ("milkshakes", "n flavour[][] malted[][]", "flavour:[[2,0],[2,3],[3,4]] malted:[[1,0],"),
        ("football-team", "x[] y[]", "x:[1,2,3,5] y:[1,2,1,4]"),
        ("freecell-statistics", "n today ever", "ever:40 n:8 today:75"),
        ("charging-chaos", "outlet[][] device[][]", "device:[[1,1,1],[1,0,0]] outlet:[[0,0,1],"),
        ("kiddie-pool", "v:float x:float r[]:float c[]:float", "c:[20.0,50.0] r:[2.0,3.0] v:12.0"),
        ("getting-the-digits", "letter[]", "letter:[13,4,21,8,18,4,23,18,19,14,22]"),
        ("close-match", "c[] j[]", "c:[10,7] j:[4,10]"),
        ("tidy-numbers", "n", "n:4421"),
        ("beaming-with-joy", "cell[][]", "cell:[[5,0,3],[1,5,0],[1,1,0]]"),
        ("broken-clock", "angle[]", "angle:[5,5,e:jamsat_plus_10800000000005]"),
        ("world-cup", "missed[] price[]", "missed:[1,2,0,1] price:[7,4,9]"),
        ("no-cheating", "broken[][]", "broken:[[0,1,0,0],[0,0,1,0],[1,0,0,0]]"),
        ("manage-your-energy", "e r value[]", "e:6 r:2 value:[3,1,5,2]"),
        ("expogo", "x y", "x:5 y:-2"),
        ("bullseye", "r t", "r:3 t:40"),
        ("pancake-flipper", "blank[] k", "blank:[1,1,0,1,1,0] k:3"),
        ("stock-charts", "price[][]", "price:[[1,2,3],[4,5,6],[2,6,4],[7,7,5]]"),
        ("good-news", "f a[] b[]", "a:[1,2,1,3] b:[2,3,3,2] f:3"),
    ] {
        let row = docs.lines().find_map(|line| line.strip_prefix(&format!("| {problem} | `")));
        let input = row.unwrap().trim_end_matches("` |").replace(r"\|", "|");
        let example = fs::read_to_string(format!("encodings/{problem}/example.in")).unwrap();
        let cases = read(&format!("% input: {input}"), names, &example);
        assert!(cases.starts_with(first_case), "{problem}: {cases}");
    }
}

#[test]
fn a_damaged_layout_or_input_is_read_or_is_refused_with_its_place() {
    let comments =
        "% header: cases h\n% input: n m (k a[k - 1] w[len]:\"a-c\")[n] g[n,m * 2]:\".x\" d f";
    let names = "h k[] a[][] w[][] g[][]:bool d:way f:float";
    let input = "1\n7\n2 1\n1 abc\n3 4 5 cab\n.x\nxx\nN 0.5\n";
    assert_eq!(layout(comments, names).unwrap().read(input).map(|cases| cases.len()).ok(), Some(1));
    for seed in seeds_for(3000) {
        let mut random = Random::new(seed);
        let (comments, input) = match random.chance(60) {
            true => (random.damaged(comments), input.to_string()),
            false => (comments.to_string(), random.damaged(input)),
        };
        if matches!(Directive::find(&comments, "input"), Ok(None)) {
            continue;
        }
        let outcome = std::panic::catch_unwind(|| {
            layout(&comments, names)?.read(&input).map(drop).map_err(|error| error.to_string())
        });
        if let Err(error) = outcome.unwrap_or_else(|_| panic!("a panic on\n{comments}\n{input}")) {
            assert!(error.contains("line "), "{error}\n{comments}\n{input}");
        }
    }
}
