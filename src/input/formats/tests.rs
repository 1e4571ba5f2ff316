//! Previews read only the start of a file.

use crate::input::{Memory, Source};

#[test]
fn a_preview_does_not_reach_the_end_of_a_large_file() {
    let padding = "word ".repeat(200);
    let record = format!("{{\"time\":\"2023-03-13\",\"text\":\"{padding}\"}}");
    let request = "192.0.2.1 - - [13/Mar/2023:10:05:03 +0000] \"GET / HTTP/1.1\" 200 5 \"-\"";
    let event = format!("<event><string key=\"a\" value=\"{padding}\"/></event>");
    for (start, repeated) in [
        ("", format!("{record}\n")),
        ("[", format!("{record},")),
        ("{\"chats\":[{\"name\":\"a\",\"messages\":[", format!("{record},")),
        ("window.YTD.tweets.part0 = [", format!("{{\"tweet\":{record}}},\n")),
        ("", format!("13/03/2023, 09:00 - Ann: {padding}\n")),
        ("", format!("{request} \"{padding}\"\n")),
        ("<log xes.version=\"1\">", format!("<trace>{event}</trace>")),
        ("", format!("From a Mon Mar 13 09:00:00 2023\nFrom: a\nTo: b\n\n{padding}\n")),
    ] {
        // The brackets are never closed, so reading the whole would fail.
        let text = format!("{start}{}", repeated.repeat(3000));
        let memory = vec![Memory::bytes("data", text.as_bytes())];
        let rows = Source { memory, ..Source::default() }.preview().unwrap().len();
        assert!((1000..2500).contains(&rows), "{rows} rows of {start}{}", &repeated[..20]);
    }
}
