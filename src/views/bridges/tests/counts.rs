//! The exported numbers against a count by brute force.

use glam::Vec2;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{EPOCH, Post, WORDS, fixture, posts, settings};
use crate::analysis::BinUnit;
use crate::input::times::Axis;
use crate::scene::FixedWidthMeasure;
use crate::testing::{Fixture, bridges_stage};
use crate::views::bridges::settings::{Rank, Settings, Statistic, Stream, Top};
use crate::workspace::{Canvas, Hover, Layer};

fn numbers(fixture: &Fixture, settings: Settings) -> Value {
    let mut stage = bridges_stage(&fixture.source, settings);
    stage.scene(
        Canvas::for_export(Vec2::new(1920.0, 1080.0)),
        0.0,
        &FixedWidthMeasure,
        Hover::default(),
    );
    stage.view(Layer::Picture).numbers().unwrap()
}

fn main_bridges(numbers: &Value) -> &[Value] {
    numbers["rivers"][0]["bridges"].as_array().unwrap()
}

fn second(time: &Value) -> i64 {
    time.as_str().unwrap().parse::<jiff::Timestamp>().unwrap().as_second()
}

fn sum_by_side(posts: &[&Post], weight: impl Fn(&Post) -> u64) -> [u64; 2] {
    [0, 1].map(|side| posts.iter().filter(|post| post.side == side).map(|post| weight(post)).sum())
}

/// Every item with its counts, in the order that the view's definition gives.
fn expected_items(all: &[Post], inside: &[&Post], weight: impl Fn(&Post) -> u64) -> Value {
    let first_appearance = |word: &str| {
        all.iter()
            .filter_map(|post| Some((post.second, post.words.iter().position(|w| *w == word)?)))
            .min()
    };
    let counts_of = |word: &str| {
        sum_by_side(inside, |post| weight(post) * u64::from(post.words.contains(&word)))
    };
    let mut items: Vec<_> = WORDS.into_iter().map(|word| (word, counts_of(word))).collect();
    items.retain(|(_, counts)| *counts != [0, 0]);
    items.sort_by_key(|&(word, [left, right])| {
        (right as i64 - left as i64, first_appearance(word), word)
    });
    items_json(&items)
}

fn items_json(items: &[(&str, [u64; 2])]) -> Value {
    items.iter().map(|(label, counts)| json!({ "label": label, "counts": counts })).collect()
}

fn posts_on<'a>(posts: &[&'a Post], bridge: &Value) -> Vec<&'a Post> {
    let period = second(&bridge["start"])..second(&bridge["end"]);
    posts.iter().copied().filter(|post| period.contains(&post.second)).collect()
}

/// The statistic of the likes, with each post repeated as often as its weight.
fn expected_bar<'a>(posts: impl Iterator<Item = &'a Post>, statistic: Statistic) -> Option<f64> {
    let mut likes: Vec<f64> =
        posts.flat_map(|post| vec![post.likes as f64; post.weight as usize]).collect();
    likes.sort_by(f64::total_cmp);
    let sum: f64 = likes.iter().sum();
    let count = likes.len();
    (count > 0).then(|| match statistic {
        Statistic::Sum => sum,
        Statistic::Mean => sum / count as f64,
        Statistic::Median => (likes[(count - 1) / 2] + likes[count / 2]) / 2.0,
        Statistic::Max => likes[count - 1],
        Statistic::Min => likes[0],
    })
}

/// For each of `WORDS`, the posts on each side that have it.
type WordCounts = [[f64; 2]; WORDS.len()];

fn word_counts(posts: &[&Post]) -> WordCounts {
    WORDS.map(|word| {
        sum_by_side(posts, |post| post.words.contains(&word).into()).map(|count| count as f64)
    })
}

/// Monroe, Colaresi and Quinn's formula, in their letters.
fn expected_z_score(y: &WordCounts, overall: &WordCounts, word: usize) -> f64 {
    let overall = overall.map(|[left, right]| left + right);
    let alpha = 500.0 * overall[word] / overall.iter().sum::<f64>();
    let [left, right] = [0, 1].map(|side| {
        let n: f64 = y.iter().map(|counts| counts[side]).sum();
        ((y[word][side] + alpha) / (n + 500.0 - y[word][side] - alpha)).ln()
    });
    let z = (left - right) / (1.0 / (y[word][0] + alpha) + 1.0 / (y[word][1] + alpha)).sqrt();
    if z.is_finite() { z } else { 0.0 }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn counts_are_conserved_at_every_unit_and_blocks_are_in_order(
        posts in posts(),
        is_weighted in any::<bool>(),
        zone in prop::sample::select(vec!["UTC", "America/New_York", "Asia/Kolkata"]),
    ) {
        let fixture = fixture(&posts);
        let all: Vec<&Post> = posts.iter().collect();
        let weight = |post: &Post| if is_weighted { post.weight } else { 1 };
        let span = posts.iter().map(|post| post.second - EPOCH).max().unwrap() * 1000;
        let units = BinUnit::zoom_levels(&Axis::Calendar(jiff::tz::TimeZone::UTC));
        for unit in units.into_iter().filter(|unit| span / unit.length() < 600) {
            let mut settings = Settings {
                top: Some(Top::ALL),
                tz: Some(zone.into()),
                weight: is_weighted.then(|| "weight".into()),
                ..settings()
            };
            settings.camera.bin = Some(unit);
            let numbers = numbers(&fixture, settings);
            let bridges = main_bridges(&numbers);
            prop_assert!(bridges.array_windows().all(|[a, b]| a["end"] == b["start"]));
            let covered: usize = bridges.iter().map(|bridge| posts_on(&all, bridge).len()).sum();
            prop_assert_eq!(covered, posts.len());
            for bridge in bridges {
                let inside = posts_on(&all, bridge);
                prop_assert_eq!(&bridge["records"], &json!(sum_by_side(&inside, weight)));
                prop_assert_eq!(&bridge["items"], &expected_items(&posts, &inside, weight));
            }
        }
    }

    #[test]
    fn selections_filters_lanes_and_multiples_match_a_brute_force_count(
        posts in posts(),
        select in prop::sample::subsequence(&WORDS[..], 0..3),
        multiples in prop::sample::subsequence(&WORDS[..], 0..3),
        likes_above in -30..60_i64,
    ) {
        let uppercase =
            |words: &[&str]| words.iter().map(|word| word.to_uppercase()).collect::<Vec<_>>();
        let numbers = numbers(&fixture(&posts), Settings {
            top: Some(Top::ALL),
            select: uppercase(&select),
            multiples: multiples.chunks(1).map(uppercase).collect(),
            filters: vec![
                format!("likes>{likes_above}").parse().unwrap(),
                "channel!=Reply".parse().unwrap(),
            ],
            lanes: Some("channel".into()),
            ..settings()
        });
        let rivers = numbers["rivers"].as_array().unwrap();
        prop_assert_eq!(rivers.len(), 1 + multiples.len());
        let selections = [&select[..]].into_iter().chain(multiples.chunks(1));
        for (river, words) in rivers.iter().zip(selections) {
            let is_selected = |post: &&Post| {
                post.likes > likes_above
                    && post.channel != "reply"
                    && words.iter().all(|word| post.words.contains(word))
            };
            let selected: Vec<&Post> = posts.iter().filter(is_selected).collect();
            for bridge in river["bridges"].as_array().unwrap() {
                let inside = posts_on(&selected, bridge);
                prop_assert_eq!(&bridge["items"], &expected_items(&posts, &inside, |_| 1));
                for lane in bridge["lanes"].as_array().unwrap() {
                    let mut in_lane = inside.clone();
                    in_lane.retain(|post| lane["name"] == post.channel);
                    prop_assert_eq!(&lane["records"], &json!(sum_by_side(&in_lane, |_| 1)));
                    prop_assert_eq!(&lane["items"], &expected_items(&posts, &in_lane, |_| 1));
                }
            }
        }
    }

    #[test]
    fn corner_bars_match_the_weighted_values_written_out(posts in posts()) {
        use Statistic::{Max, Mean, Median, Min, Sum};
        let fixture = fixture(&posts);
        let all: Vec<&Post> = posts.iter().collect();
        for statistic in [Sum, Mean, Median, Max, Min] {
            let settings = Settings { statistic, weight: Some("weight".into()), ..settings() };
            let numbers = numbers(&fixture, settings);
            for bridge in main_bridges(&numbers) {
                for side in [0, 1] {
                    let own = posts_on(&all, bridge).into_iter().filter(|post| post.side == side);
                    prop_assert_eq!(bridge["bars"][side].as_f64(), expected_bar(own, statistic));
                }
            }
        }
    }

    #[test]
    fn distinctive_items_follow_the_log_odds_formula(posts in posts()) {
        let all: Vec<&Post> = posts.iter().collect();
        let settings = Settings { rank: Rank::Distinctive, top: Some(Top(2)), ..settings() };
        let numbers = numbers(&fixture(&posts), settings);
        let overall = word_counts(&all);
        for bridge in main_bridges(&numbers) {
            let counts = word_counts(&posts_on(&all, bridge));
            let expected = |word: usize| expected_z_score(&counts, &overall, word);
            let present: Vec<f64> =
                (0..WORDS.len()).filter(|&word| counts[word] != [0.0; 2]).map(expected).collect();
            let mut shown = Vec::new();
            for item in bridge["items"].as_array().unwrap() {
                let z_score = item["z"].as_f64().unwrap();
                let word = WORDS.iter().position(|word| item["label"] == *word).unwrap();
                prop_assert!((z_score - expected(word)).abs() < 1e-9);
                shown.push(z_score);
            }
            // Each side's strongest item is there, however busy the other side is.
            for sign in [1.0, -1.0] {
                let strongest =
                    |scores: &[f64]| scores.iter().map(|z| z * sign).fold(0.0, f64::max);
                prop_assert!((strongest(&shown) - strongest(&present)).abs() < 1e-9);
            }
        }
    }
}

fn items_of_first_bridge(csv: &str, settings: Settings) -> Value {
    let numbers = numbers(&Fixture::new(csv), Settings { top: Some(Top::ALL), ..settings });
    main_bridges(&numbers)[0]["items"].clone()
}

#[test]
fn an_item_counts_once_a_record_in_its_commonest_spelling() {
    let csv = "time,side,text\n\
               2021-01-01,A,the Jobs JOBS jobs' job\n\
               2021-01-01,B,Jobs and the job's end\n";
    assert_eq!(
        items_of_first_bridge(csv, Settings::default()),
        items_json(&[("Jobs", [1, 1]), ("job", [1, 1]), ("end", [0, 1])])
    );
    let settings = Settings {
        merge: vec![("jobs".into(), "job".into())],
        hide: vec!["END".into()],
        keep: vec!["the".into()],
        ..Settings::default()
    };
    assert_eq!(
        items_of_first_bridge(csv, settings),
        items_json(&[("job", [1, 1]), ("the", [1, 1])])
    );
}

#[test]
fn two_periods_line_up_month_by_month_from_their_starts() {
    let csv = "time,text\n\
               2021-01-31,ash\n2021-02-28,elm\n2021-03-01,fir\n\
               2021-08-31,oak\n2021-09-01,yew\n2021-09-30,yew\n";
    let stream = |from: &str, to: &str| Stream {
        from: Some(from.into()),
        to: Some(to.into()),
        ..Stream::default()
    };
    let mut settings = Settings {
        left: stream("2021-01-01", "2021-04-01"),
        right: stream("2021-07-01", "2021-10-01"),
        ..Settings::default()
    };
    settings.camera.bin = "month".parse().ok();
    let numbers = numbers(&Fixture::new(csv), settings);
    let bridges = main_bridges(&numbers);
    assert_eq!(
        bridges.iter().map(|bridge| bridge["records"].clone()).collect::<Value>(),
        json!([[1, 0], [1, 1], [1, 2]])
    );
    assert_eq!(bridges[2]["right_start"], "2021-09-01T00:00:00Z");
}
