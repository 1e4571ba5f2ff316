//! What apps and servers export: pages of API results, chats, mail and logs.

use std::io::Write;

use serde_json::json;

use super::*;

/// What bridges counted, over both streams.
struct Reading {
    numbers: Value,
    stderr: String,
}

impl Reading {
    fn of(sandbox: &Sandbox, file: impl AsRef<Path>, options: &str) -> Self {
        let files = [Path::new("bridges"), file.as_ref()];
        let (numbers, stderr) = sandbox.numbers(&files, &format!("--top all {options}"));
        Self { numbers, stderr }
    }

    fn of_text(content: impl AsRef<[u8]>, options: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("data", content);
        Self::of(&sandbox, "data", options)
    }

    fn of_case(name: &str, options: &str) -> Self {
        Self::of(&Sandbox::new(), case(&format!("posts/{name}")), options)
    }

    #[track_caller]
    fn has_streams(&self, names: [&str; 2], sizes: [u64; 2]) -> &Self {
        let found = (&self.numbers["rivers"][0]["streams"], records(&self.numbers, 0));
        assert_eq!(found, (&json!(names), sizes), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn has_words(&self, expected: &[(&str, u64)]) -> &Self {
        for &(word, count) in expected {
            let found: u64 = counts(&self.numbers, word).iter().sum();
            assert_eq!(found, count, "{word}: {}", self.stderr);
        }
        self
    }

    #[track_caller]
    fn says(&self, phrase: &str) -> &Self {
        assert!(self.stderr.contains(phrase), "{}", self.stderr);
        self
    }
}

fn lines(values: &[Value]) -> String {
    values.iter().map(|value| format!("{value}\n")).collect()
}

const POSTS: &str = "--time time --stream author --text text";
const CHAT: &str = "--time time --stream sender --text text";

#[test]
fn twitters_pages_name_their_authors() {
    Reading::of_case("api-pages.jsonl", "--time created_at --stream author --text text")
        .has_streams(["ann", "bo"], [6, 6]);
    let line = |id: &str, name: &str| {
        json!({
            "data": { "id": "9", "author_id": id, "created_at": "2023-03-13T09:00:00Z", "text": "tea" },
            "includes": { "users": [{ "id": id, "username": name }] }
        })
    };
    let options = "--time data.created_at --stream author --text data.text";
    Reading::of_text(lines(&[line("1", "ann"), line("2", "bo")]), options)
        .has_streams(["ann", "bo"], [1, 1]);
}

#[test]
fn pages_are_read_in_any_arrangement() {
    let post = |who: &str, day: u32| json!({ "date": format!("2023-03-{day}"), "who": who, "text": "tea" });
    let lists = [json!([post("a", 13), post("b", 14)]), json!([post("a", 15)])];
    let options = "--time date --stream who --text text";
    for key in ["data", "items", "results", "hits", "anything"] {
        let pages =
            lists.clone().map(|list| json!({ "next": "x", "fetched": "2024-01-01", key: list }));
        let pretty = format!("{:#}{:#}", pages[0], pages[1]);
        for text in [lines(&pages), json!(pages).to_string(), pretty] {
            Reading::of_text(text, options).has_streams(["a", "b"], [2, 1]);
        }
    }
    for text in [lines(&lists), json!(lists).to_string()] {
        Reading::of_text(text, options).has_streams(["a", "b"], [2, 1]);
    }
    let pages = lists.map(|list| json!({ "data": list }));
    let broken = format!("{}{{\"data\": [\n{{\"error\": 429}}\n", lines(&pages));
    Reading::of_text(broken, options).says("left out 2 pages").says("line 3 and 4");
}

#[test]
fn a_record_with_a_list_stays_one_record() {
    let order = |shop: &str| {
        let line = |name: &str| json!({ "name": name, "shipped": "2023-04-01", "note": "handle with care" });
        json!({ "date": "2023-03-13", "shop": shop, "total": 3, "items": [line("tea"), line("jam")] })
    };
    Reading::of_text(
        lines(&[order("a"), order("b")]),
        "--time date --stream shop --items items.name",
    )
    .has_streams(["a", "b"], [1, 1])
    .has_words(&[("jam", 2)]);
}

#[test]
fn records_under_several_keys_have_their_parents_fields() {
    let post = json!({ "date": "2023-03-13", "text": "tea" });
    let rooms = json!({ "rooms": [
        { "room": "deck", "created": "2001-01-01", "messages": [post, post] },
        { "room": "hold", "created": "2001-01-01", "messages": [post] }
    ] });
    Reading::of_text(rooms.to_string(), "--time date --stream room --text text")
        .has_streams(["deck", "hold"], [2, 1]);
    let by_id = json!({ "order": [], "posts": { "a": post, "b": post, "c": post } });
    Reading::of_text(by_id.to_string(), "--time date --stream none --text text --items key")
        .has_words(&[("tea", 3), ("c", 1)]);
    let by_name = json!({ "deck": [post, post], "hold": [post] });
    Reading::of_text(by_name.to_string(), "--time date --stream list --text text")
        .has_streams(["deck", "hold"], [2, 1]);
}

#[test]
fn keys_in_another_case_merge_unless_a_record_has_both() {
    let text = lines(&[
        json!({ "date": "2023-03-13", "who": "a", "text": "tea", "n": "x", "N": "y" }),
        json!({ "Date": "2023-03-14", "WHO": "b", "Text": "tea", "n": "x" }),
    ]);
    Reading::of_text(text, "--time date --stream who --text text --items n")
        .has_streams(["a", "b"], [1, 1])
        .has_words(&[("tea", 2), ("x", 2), ("y", 0)])
        .says("\"Date\" as \"date\"");
}

#[test]
fn telegram_keeps_formatted_text_and_chats() {
    Reading::of_case("telegram.json", "--time date --stream from --text text")
        .has_words(&[("regatta", 6), ("#sailing", 6)]);
    let account =
        Reading::of_case("telegram-account.json", "--time time --stream chat --text text");
    assert_eq!(records(&account.numbers, 0), [12, 12]);
}

#[test]
fn messenger_is_decoded_from_a_file_a_folder_or_a_zip() {
    let words = [("Fähre", 6), ("schön", 6), ("😀", 6), ("Grüße", 6), ("Café", 6)];
    Reading::of_case("messenger.json", CHAT).has_streams(["Bo", "Zoë"], [6, 6]).has_words(&words);

    let chat = std::fs::read(case("posts/messenger.json")).unwrap();
    let members: [(&str, &[u8]); 3] = [
        ("export/activity/messages/inbox/bo_1/message_1.json", &chat),
        ("export/activity/messages/inbox/bo_1/message_2.json", &chat),
        ("export/ads.json", b"[{\"name\": \"x\"}]"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("export.zip", zipped(&members));
    for (name, bytes) in members {
        sandbox.write(name, bytes);
    }
    for name in ["export", "export.zip"] {
        Reading::of(&sandbox, name, "").has_streams(["Bo", "Zoë"], [12, 12]);
    }
}

#[test]
fn mastodons_markup_is_not_words() {
    Reading::of_case("mastodon.json", "--time published --text object.content").has_words(&[
        ("#harbour", 9),
        ("span", 0),
        ("href", 0),
    ]);
    let status = |who: &str| {
        let content = "<p><a href=\"x\">@<span>cy</span></a> tea</p><p>cake :blobcat:</p>";
        json!({ "created_at": "2023-03-13T09:00:00Z", "account": { "acct": who }, "content": content })
    };
    Reading::of_text(json!([status("ann"), status("bo")]).to_string(), POSTS)
        .has_streams(["ann", "bo"], [1, 1])
        .has_words(&[("@cy", 2), ("tea", 2), ("cake", 2), ("blobcat", 0)]);
}

#[test]
fn bluesky_gives_posts_without_likes() {
    let record = json!({ "$type": "app.bsky.feed.post", "text": "tea", "createdAt": "2024-11-01T09:00:00Z" });
    let item = |who: &str| json!({ "post": { "author": { "handle": who }, "record": record } });
    let page = json!({ "cursor": "x", "feed": [item("ann"), item("bo")] });
    Reading::of_text(lines(&[page.clone(), page]), POSTS).has_streams(["ann", "bo"], [2, 2]);

    let event = |who: &str, record: &Value| json!({ "did": who, "time_us": 1_730_451_600_000_000_u64, "commit": { "record": record } });
    let like = json!({ "$type": "app.bsky.feed.like" });
    Reading::of_text(lines(&[event("a", &like), event("a", &record), event("b", &record)]), POSTS)
        .has_streams(["a", "b"], [1, 1])
        .says("skipped 1 notice");
}

#[test]
fn a_reddit_thread_has_its_nested_comments() {
    let listing = |children: Value| json!({ "kind": "Listing", "data": { "after": null, "children": children } });
    let thing = |who: &str, key: &str, replies: Value| json!({ "data": { "author": who, "subreddit": "x", "created_utc": 1_678_698_000.0, key: "tea", "replies": replies } });
    let comment = thing("bo", "body", listing(json!([thing("ann", "body", json!(""))])));
    let thread =
        json!([listing(json!([thing("ann", "title", Value::Null)])), listing(json!([comment]))]);
    Reading::of_text(thread.to_string(), POSTS)
        .has_streams(["ann", "bo"], [2, 1])
        .has_words(&[("tea", 3)]);
}

#[test]
fn discord_is_read_from_the_exporter_and_from_the_package() {
    let message = |who: &str, kind: &str| json!({ "type": kind, "timestamp": "2023-03-13T09:00:00+00:00", "content": "tea <:cup:12> :smile:", "author": { "id": "1", "name": who } });
    let messages =
        [message("ann", "Default"), message("bo", "Reply"), message("bo", "GuildMemberJoin")];
    Reading::of_text(
        json!({ "channel": { "name": "deck" }, "messages": messages }).to_string(),
        CHAT,
    )
    .has_streams(["ann", "bo"], [1, 1])
    .has_words(&[("tea", 2), ("cup", 0), ("smile", 0)]);

    let package = zipped(&[
        ("Account/user.json", b"{\"id\": \"1\"}"),
        ("Messages/index.json", b"{\"1\": \"deck\", \"2\": \"hold\"}"),
        (
            "Messages/c1/messages.json",
            br#"[{"ID": 1, "Timestamp": "2023-03-13 09:00:00", "Contents": "tea"}]"#,
        ),
        (
            "Messages/c2/messages.csv",
            b"ID,Timestamp,Contents,Attachments\n2,2023-03-14 09:00:00.120000+00:00,tea <@12>,\n",
        ),
        ("Messages/c3/messages.json", b"[]"),
    ]);
    Reading::of_text(package, "").has_streams(["deck", "hold"], [1, 1]).has_words(&[("tea", 2)]);
}

#[test]
fn the_apps_own_words_are_not_counted() {
    let absent =
        ["deleted", "edited", "omitted", "null", "attached", "missed", "uploaded", "simple_smile"];
    for name in ["wa-en.txt", "slack-uploads"] {
        Reading::of_case(name, "")
            .has_words(&absent.map(|word| (word, 0)))
            .says("the app's own words");
    }
    Reading::of_case("slack-uploads", "").has_words(&[("routes", 6), ("harbour", 6)]);

    let iphone = "[13.03.23, 09:00:00] Crew: \u{200e}Nachrichten sind Ende-zu-Ende-verschlüsselt.\n\
        [13.03.23, 09:00:01] Crew: \u{200e}Du hast die Gruppe erstellt.\n\
        [13.03.23, 09:01:00] Ann: Fähre \u{200e}<Diese Nachricht wurde bearbeitet.>\n\
        \u{200e}[13.03.23, 09:02:00] Bo: \u{200e}Bild weggelassen\n";
    Reading::of_text(iphone, "")
        .has_streams(["Ann", "Bo"], [1, 1])
        .has_words(&[("Fähre", 1), ("bearbeitet", 0), ("Bild", 0)])
        .says("2 notices");
}

#[test]
fn a_chat_may_have_a_title_and_a_folder_gives_its_total_of_notices() {
    let chat = std::fs::read_to_string(case("posts/wa-en.txt")).unwrap();
    Reading::of_text(format!("Our chat\n\n{chat}"), "").says("WhatsApp").says("skipped 2 lines");

    let message = |text: &str| json!({ "sender_name": "Ann", "timestamp_ms": 1_678_698_000_000_u64, "content": text });
    let part = json!({ "messages": [message("tea"), message("Liked a message")] }).to_string();
    let sandbox = Sandbox::new();
    for name in ["message_1.json", "message_2.json", "renamed.json"] {
        sandbox.write(&format!("chat/{name}"), &part);
    }
    Reading::of(&sandbox, "chat", CHAT).has_words(&[("tea", 3)]).says("chat: skipped 3 notices");
}

#[test]
fn carriage_returns_alone_end_lines() {
    for name in ["wa-en.txt", "access.log", "api-pages.jsonl"] {
        let text = std::fs::read_to_string(case(&format!("posts/{name}"))).unwrap();
        let [with_feeds, with_returns] =
            [text.clone(), text.replace('\n', "\r")].map(|text| Reading::of_text(text, ""));
        assert_eq!(with_feeds.numbers["rivers"], with_returns.numbers["rivers"], "{name}");
    }
    let table =
        "date time,text\r2023-03-13 09:00,news - Ann: tea\r2023-03-14 09:00,news - Bo: tea\r";
    Reading::of_text(table, "").says("separated by commas");
}

#[test]
fn mail_counts_what_each_sender_wrote() {
    let mbox = "From ann@example.org Mon Mar 13 09:00:00 2023\n\
        From: =?utf-8?q?Zo=C3=AB?= <zoe@example.org>\nDate: Mon, 13 Mar 2023 09:00:00 +0100\n\
        Content-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\n\
        F=E4hre today\n\nFrom here we sail\n-- \nHarbour office\n\n\
        From bo at example.org  Tue Mar 14 09:00:00 2023\n\
        From: bo at example.org (Bo)\nContent-Type: text/html\n\n\
        <p>Gladly</p><blockquote>today</blockquote>\n";
    for text in [mbox.into(), mbox.replace('\n', "\r\n"), mbox.replace('\n', "\r")] {
        Reading::of_text(text, CHAT).has_streams(["Bo", "Zoë"], [1, 1]).has_words(&[
            ("Fähre", 1),
            ("sail", 1),
            ("today", 1),
            ("gladly", 1),
            ("office", 0),
        ]);
    }
}

#[test]
fn access_logs_of_any_layout_have_the_same_columns() {
    let options = "--time time --stream outcome --items path";
    Reading::of_case("access.log", "--time time --stream status --items path,agent")
        .has_words(&[("/ferry.html", 12), ("/tram.html", 12)]);
    let layouts = [
        ("", "192.0.2.1 - - [13/Mar/2023:10:05:03 +0100] \"GET /a?b HTTP/1.0\" STATUS -"),
        (
            "",
            "example.org:443 192.0.2.1 - ann [13/Mar/2023:09:05:03 +0000] \"GET /a HTTP/1.1\" STATUS 5 \"-\" \"A \\\"b\\\"\"",
        ),
        (
            "#Version: 1.0\n#Fields: date time cs-uri-stem sc-status\n",
            "2023-03-13 09:05:03 /a STATUS",
        ),
    ];
    for (header, line) in layouts {
        let requests = ["200", "404", "301"].map(|status| line.replace("STATUS", status));
        let log = format!("{header}{}\noops\n", requests.join("\n"));
        let reading = Reading::of_text(log, &format!("{options} --bin hour"));
        reading
            .has_streams(["failed", "served"], [1, 2])
            .has_words(&[("/a", 3)])
            .says("left out 1 line");
        assert_eq!(bridges(&reading.numbers, 0)[0]["start"], "2023-03-13T09:00:00Z");
    }
}

#[test]
fn rotated_logs_are_one_table_and_bzip2_may_have_several_streams() {
    let log = std::fs::read(case("posts/access.log")).unwrap();
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    packer.write_all(&log).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("logs/access.log", &log);
    sandbox.write("logs/access.log.1.bz2", packer.finish().unwrap().repeat(2));
    sandbox.write("logs/error.log", "[Mon Mar 13 2023] [error] no such file\n");
    Reading::of(&sandbox, "logs", "--time time --stream outcome --items path")
        .has_words(&[("/ferry.html", 36)])
        .says("Skipped in logs: error.log");
}

#[test]
fn xes_events_have_their_traces_attributes() {
    let event = |name: &str| {
        format!(
            "<event><string key=\"concept:name\" value=\"{name}\"/>\
             <date key=\"time:timestamp\" value=\"2023-03-13T09:00:00.000+01:00\"/></event>"
        )
    };
    let trace = |port: &str, events: String| {
        format!("<trace>{events}<string key=\"port\" value=\"{port}\"/></trace>")
    };
    let log = format!(
        "<?xml version=\"1.0\"?><log xes.version=\"1.0\">\
         <global scope=\"event\"><string key=\"concept:name\" value=\"none\"/></global>{}{}</log>",
        trace("east", event("load &amp; lash") + &event("sail")),
        trace("west", event("sail"))
    );
    Reading::of_text(&log, "--time time:timestamp --stream case:port --items concept:name")
        .has_streams(["east", "west"], [2, 1])
        .has_words(&[("load & lash", 1), ("sail", 2), ("none", 0)]);
    let sandbox = Sandbox::new();
    sandbox.write("cut.xes", &log[..log.len() - 14]);
    sandbox.run("cut.xes -o x.json").expect(1, &["not valid XML"]);
}

#[test]
fn settings_in_an_old_encoding_get_one_remedy() {
    let sandbox = Sandbox::new();
    sandbox.write("saved.toml", b"format = 1\n# F\xe4hre\n");
    let outcome = sandbox.run("saved.toml -o x.json");
    outcome.expect(1, &["Save it as UTF-8"]);
    assert!(!outcome.stderr.contains("Check"), "{}", outcome.stderr);
}

#[test]
fn an_event_log_needs_no_version_and_other_xml_is_refused() {
    let sandbox = Sandbox::new();
    let attributes = r#"<int key="total" value="1"/>"#.repeat(500);
    let event = r#"<event><string key="concept:name" value="Check"/>
        <date key="time:timestamp" value="2023-03-13T09:00:00Z"/></event>"#;
    sandbox.write(
        "log.xml",
        format!("<?xml version='1.0'?>\n<log>{attributes}<trace>{event}</trace></log>"),
    );
    assert_eq!(counts(&sandbox.numbers(&[], "log.xml").0, "Check"), [1, 0]);
    sandbox.write("other.xml", "<?xml version='1.0'?>\n<a>\n<b c='1'/>\n</a>");
    sandbox.run("other.xml -o o.json").expect(1, &["XML"]);
}

#[test]
fn an_error_log_gives_its_messages_by_level() {
    let sandbox = Sandbox::new();
    for log in [
        "[Sun Dec 04 04:47:44 2005] [notice] child started\n\
         [Mon Dec 05 04:47:44.5 2005] [core:error] [pid 7] [client 192.0.2.1] child lost\n",
        "2005/12/04 04:47:44 [notice] 7#0: child started\n2005/12/05 04:47:44 [error] child lost\n",
        "2005-12-04 04:47:44,123 - app - notice - child started\n  at line 7\n\
         2005-12-05T04:47:44Z error child lost\n",
    ] {
        sandbox.write("error.log", log);
        let (numbers, stderr) = sandbox.numbers(&[], "error.log --bin day");
        assert_eq!(
            numbers["rivers"][0]["streams"],
            serde_json::json!(["error", "notice"]),
            "{stderr}"
        );
        assert_eq!(bridges(&numbers, 0)[0]["start"], "2005-12-04T00:00:00Z");
        assert_eq!([counts(&numbers, "child"), counts(&numbers, "lost")], [[1, 1], [1, 0]]);
    }
}

#[test]
fn a_syslog_asks_for_its_year() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "syslog",
        "Jun  4 15:16:01 box sshd[7]: door open\nJun 15 02:04:59 box cron: door shut\n",
    );
    sandbox.run("syslog -o o.json").expect(1, &["--year"]);
    let (numbers, _) = sandbox.numbers(&[], "syslog --year 2005 --bin day");
    assert_eq!(numbers["rivers"][0]["streams"], serde_json::json!(["cron", "sshd"]));
    assert_eq!(bridges(&numbers, 0)[0]["start"], "2005-06-04T00:00:00Z");
}
