//! Finding the topics and the leaders of posts.

use super::read_model;
use crate::views::topics::read::KeywordMatcher;
use crate::views::topics::read::leaders::focus;
use crate::views::topics::settings::{Keywords, Settings};

#[test]
fn keywords_match_words_hashtags_and_phrases() {
    let keywords = [("a", vec!["Tax", "cost of living"]), ("b", vec!["#Grün"])];
    let keywords: Keywords = keywords
        .map(|(name, words)| (name.into(), words.into_iter().map(String::from).collect()))
        .into();
    let matcher = KeywordMatcher::new(&keywords).unwrap();
    for (text, topics) in [
        ("a #TAX, and grün!", vec![0, 1]),
        ("the tax's end", vec![0]),
        ("taxi @tax https://x.org/tax", vec![]),
        ("Cost of  living", vec![0]),
        ("living cost of", vec![]),
    ] {
        assert_eq!(matcher.topics(text), topics, "{text}");
    }
}

#[test]
fn an_author_s_focus_is_the_fewest_topics_that_hold_most_of_their_posts() {
    for (counts, expected) in [
        (vec![3.0, 1.0], Some(1)),
        (vec![1.0, 0.0], None),
        (vec![3.0, 3.0, 2.0], Some(2)),
        (vec![2.0, 2.0, 2.0], Some(3)),
        (vec![7.0, 3.0], None),
        (vec![2.0; 7], None),
    ] {
        assert_eq!(focus(&counts), expected, "{counts:?}");
    }
}

#[test]
fn the_most_influential_fifty_lead_a_topic_s_public() {
    let rows: String =
        (0..60).map(|author| format!("2024-01-01,a{author},x,{author}\n").repeat(2)).collect();
    let model = read_model(
        &format!("time,author,topic,reach\n{rows}"),
        Settings { influence: Some("reach".into()), ..Settings::default() },
    );
    let is_leader = (0..60).map(|author| model.posts.leaders.group_of(2 * author).is_some());
    assert!(is_leader.eq((0..60).map(|author| author >= 10)));
    assert!(
        model
            .diagnostics
            .warnings()
            .any(|warning| warning.starts_with("60 of 60 authors are single-topic"))
    );
}
