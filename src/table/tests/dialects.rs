use super::support::*;
use crate::table::{ReadOptions, read};

#[test]
fn separators_and_line_ends_do_not_change_the_table() {
    for text in [
        "g,x,y\na,1.5,10\nb,2.5,20\n",
        "g;x;y\r\na;1,5;10\r\nb;2,5;20",
        "g\tx\ty\ra\t1.5\t10\rb\t2.5\t20\r",
        "g|x|y\na|1.5|10\r\nb|2.5|20\n\n\n",
        "  g   x   y\n  a 1.5  10\n  b 2.5  20  \n",
        "g x y\na 1,5 10\nb 2,5 20\n",
        "g\tx\ty\na\t\t1.5\t10\nb\t2.5\t\t20\n",
        "sep=;\ng;x;y\na;1.5;10\nb;2.5;20\n",
        "g , \"x\" , y\n\"a\", \"1,5\" ,10\n b\u{a0}, \"2,5\" , 20\0\n\x1a",
        "| g | x | y |\n|:--|--:|---|\n| a | 1.5 | 10 |\n| b | 2.5 | 20 |\n",
        "```\ng,x,y,\na,1.5,10,\nb,2.5,20,\n```\n",
        "# g x y\na 1.5 10\nb 2.5 20\n",
    ] {
        let table = table(text);
        assert_eq!(table.names(), ["g", "x", "y"], "{text}");
        table.has("x", &[1.5, 2.5]).has("y", &[10.0, 20.0]).has_labels("g", &["a", "b"]).has_no_doubt();
    }
}

#[test]
fn other_separators_inside_cells_do_not_mislead() {
    table("x,y,tags\n1,2,a;b\n3,4,c;d\n").has("y", &[2.0, 4.0]);
    table("site name,x\nSite 1,12\nSite 2,13\n").has("x", &[12.0, 13.0]);
    table("site name\tx\nSite 1\t12\nSite 2\t13\n").has("x", &[12.0, 13.0]);
    table("Survey, 2020\na;b\n1,5;2,5\n3,5;4,5\n").has("b", &[2.5, 4.5]);
    table("Survey, by site\ng;x\na;1,5\nb;2,5\n").has("x", &[1.5, 2.5]);
    table("1,5;2,5\n3,5;4,5\n").has("Column 2", &[2.5, 4.5]);
    table("a\tb\tc\n1\t\t3\n\t5\t6\n").has("a", &[1.0, NAN]).has("b", &[NAN, 5.0]).has_no_doubt();
}

#[test]
fn one_column_is_not_split_inside_its_numbers() {
    table("weight\n70,5\n80,25\n").has("weight", &[70.5, 80.25]).has_no_doubt();
    table("body mass\n70.5\n80\n").has("body mass", &[70.5, 80.0]).has_no_doubt();
    table("income\n1 200\n35 000\n").has("income", &[1200.0, 35000.0]);
    table("70,5\n80\n81,5\n").has("Column 1", &[70.5, 80.0, 81.5]);
    table("Weight, kg\n70,5\n80,25\n").has("Weight, kg", &[70.5, 80.25]).doubt("like “70,5”");
    table("a,b\n70,5\n80,25\n").has("b", &[5.0, 25.0]).has_no_doubt();
    let either = "70,5\n80,25\n";
    fixed(either, table(either).other_answer("The lines are like")).has("Column 1", &[70.5, 80.25]);
}

#[test]
fn quoted_cells_hold_separators_quotes_and_line_ends() {
    let table = table("g,x\n\"a, \"\"b\"\"\",1\n\"c\nd\",2\ne,oops\n");
    table.has_labels("g", &["a, \"b\"", "c\nd", "e"]).doubt("“oops” in 1 cell (line 5)");
}

#[test]
fn stray_quotation_marks_lose_no_rows_unnoticed() {
    table("g,x\n\"a,1\nb,2\n5'6\" tall,3\n").has("x", &[1.0, 2.0, 3.0]);
    let dittos = "g,x\na,1\n\",2\n\",3\nb,4\n";
    fixed(dittos, table(dittos).other_answer("lines 3 to 4")).has("x", &[1.0, 2.0, 3.0, 4.0]);
}

fn in_utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
}

#[test]
fn unicode_is_read_by_its_mark() {
    let text = "\u{feff}größe\tx\n東京\t1\nΑθήνα\t2\n";
    let [little, big] = in_utf16(text);
    for bytes in [little, big, text.into(), text[3..].into()] {
        let table = table(bytes);
        assert!(table.has_labels("größe", &["東京", "Αθήνα"]).has("x", &[1.0, 2.0]).notes.is_empty());
    }
}

#[test]
fn utf16_without_a_mark_is_refused_until_it_is_chosen() {
    for name in ["size", "größe", "体重"] {
        for (place, bytes) in in_utf16(&format!("{name},x\n1.5,1\n2.5,2\n")).iter().enumerate() {
            let error = assert_refused(bytes, &[], "UTF-16 with no byte-order mark");
            assert!(error.choices.iter().any(|choice| choice.key == "encoding"));
            fixed(bytes, &error.fixes[place]).has(name, &[1.5, 2.5]);
        }
    }
    table("g\0\0\0,x\0\0\0\ncase,1.25\nctrl,2.5\0\n").has("x", &[1.25, 2.5]);
}

#[test]
fn code_pages_are_guessed_and_can_be_set() {
    for (encoding, label) in [
        (encoding_rs::WINDOWS_1252, "población española"),
        (encoding_rs::WINDOWS_1251, "контрольная группа"),
        (encoding_rs::SHIFT_JIS, "これは対照群のデータです"),
    ] {
        let table = table(encoding.encode(&format!("g,x\n{label},1\n")).0);
        assert_eq!(table.has_labels("g", &[label]).chosen("encoding").unwrap(), encoding.name());
    }
    attempt(b"g,x\ncaf\x8e,1\n", &[("encoding", "macintosh")]).unwrap().has_labels("g", &["café"]);
}

#[test]
fn a_stray_byte_in_utf8_is_pointed_out() {
    let bytes = ["g,x\nété à Noël,1\n".as_bytes(), b"caf\xe9,2\n"].concat();
    assert!(table(&bytes).notes[0].text.contains("If letters look wrong"));
    let chosen = attempt(bytes, &[("encoding", "UTF-8")]).unwrap();
    assert!(chosen.has_labels("g", &["été à Noël", "caf\u{fffd}"]).notes[0].text.contains("line 3"));
}

#[test]
fn setting_every_guess_to_its_value_changes_nothing() {
    let text = "Title\n\ng;x\n\"a\";1,5\nb;2,5\nSource: none\n";
    let guessed = table(text);
    let choices =
        [guessed.choices.clone(), guessed.column("x").choices(), guessed.column("g").choices()].concat();
    let settings: Vec<_> =
        choices.iter().map(|choice| (choice.key.as_str(), choice.chosen.as_str())).collect();
    let set = attempt(text, &settings).unwrap();
    assert_eq!(set.has("x", &[1.5, 2.5]).choices, guessed.choices);
    assert_eq!(set.preview, [["a", "1,5"], ["b", "2,5"]]);
}

#[test]
fn progress_rises_to_one_while_a_long_file_is_read() {
    let text = format!("x,y\n{}", "1234.5678,8765.4321\n".repeat(250_000));
    let mut shares = Vec::new();
    let table =
        read("long", text.as_bytes(), &ReadOptions::default(), &mut |share| shares.push(share)).unwrap();
    assert_eq!((table.rows, table.preview.len()), (250_000, 8));
    assert!(shares.is_sorted() && shares[0] < 0.3 && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn a_symbol_in_english_text_is_western() {
    for name in ["CRP (µg/L)", "µmol", "BMI (kg/m²)", "Temp °C", "cells/mm³", "£k", "€m", "±SD", "Café µg"]
    {
        let text = format!("age,{name}\n33,1.5\n41,2.5\n");
        table(encoding_rs::WINDOWS_1252.encode(&text).0).has(name, &[1.5, 2.5]);
    }
}
