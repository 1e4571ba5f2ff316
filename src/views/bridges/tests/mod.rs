//! Tests of the bridges view, and the random posts that they share.

mod counts;
mod layout;

use proptest::prelude::*;

use super::Settings;
use crate::testing::Fixture;

const WORDS: [&str; 9] =
    ["ash", "birch", "cedar", "#elm", "@fir", "gingko", "hazel", "extraordinarily", "juniper"];
/// The start of 2021.
const EPOCH: i64 = 1_609_459_200;

#[derive(Clone, Debug)]
struct Post {
    /// Unix time.
    second: i64,
    side: usize,
    words: Vec<&'static str>,
    weight: u64,
    likes: i64,
    channel: &'static str,
}

/// Posts over a span from a minute to ten years, with both sides present.
fn posts() -> impl Strategy<Value = Vec<Post>> {
    let post = |span: i64| {
        let words = prop::collection::vec(prop::sample::select(&WORDS[..]), 0..5);
        let channel = prop::sample::select(&["feed", "forum", "reply"][..]);
        (0..span, 0..2_usize, words, 0..4_u64, -20..100_i64, channel).prop_map(
            |(second, side, words, weight, likes, channel)| Post {
                second: EPOCH + second,
                side,
                words,
                weight,
                likes,
                channel,
            },
        )
    };
    let span = prop::sample::select(vec![60, 5000, 200_000, 4_000_000, 30_000_000, 300_000_000]);
    span.prop_flat_map(move |span| prop::collection::vec(post(span), 2..150)).prop_map(
        |mut posts| {
            posts[0].side = 0;
            posts[1].side = 1;
            posts
        },
    )
}

fn fixture(posts: &[Post]) -> Fixture {
    let mut csv = String::from("time,side,text,weight,likes,channel\n");
    for Post { second, side, words, weight, likes, channel } in posts {
        let time = jiff::Timestamp::from_second(*second).unwrap();
        let stream = ["A", "B"][*side];
        let text = words.join(" ");
        csv += &format!("{time},{stream},{text},{weight},{likes},{channel}\n");
    }
    Fixture::new(csv)
}

/// Names the columns of [`fixture`].
fn settings() -> Settings {
    Settings {
        time: Some("time".into()),
        stream: Some("side".into()),
        text: Some("text".into()),
        bar: Some("likes".into()),
        ..Settings::default()
    }
}
