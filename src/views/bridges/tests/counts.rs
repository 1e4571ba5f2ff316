//! The exported numbers against a count by brute force.

use glam::Vec2;
use serde_json::{Value, json};

use super::*;
use crate::analysis::Unit;
use crate::scene::EvenWidths;
use crate::testing::stage;
use crate::views::bridges::settings::Top;
use crate::workspace::{Canvas, Hover, Layer};

fn numbers(fixture: &Fixture, settings: Settings) -> Value {
    let mut stage = stage(&fixture.source, settings);
    stage.scene(Canvas::still(Vec2::new(1920.0, 1080.0)), 0.0, &EvenWidths, Hover::default());
    stage.view(Layer::Picture).numbers().unwrap()
}

fn second(time: &Value) -> i64 {
    time.as_str().unwrap().parse::<jiff::Timestamp>().unwrap().as_second()
}

fn by_side(posts: &[&Post], weight: impl Fn(&Post) -> u64) -> [u64; 2] {
    [0, 1].map(|side| posts.iter().filter(|post| post.side == side).map(|post| weight(post)).sum())
}

/// Every item with its counts, in the order that the view's definition gives.
fn expected_items(all: &[Post], inside: &[&Post], weight: impl Fn(&Post) -> u64) -> Value {
    let first_appearance = |word: &str| {
        all.iter()
            .filter_map(|post| Some((post.second, post.words.iter().position(|w| *w == word)?)))
            .min()
    };
    let mut items: Vec<_> = WORDS
        .iter()
        .map(|word| {
            (*word, by_side(inside, |post| weight(post) * u64::from(post.words.contains(word))))
        })
        .collect();
    items.retain(|(_, counts)| *counts != [0, 0]);
    items.sort_by_key(|&(word, [left, right])| {
        (right as i64 - left as i64, first_appearance(word), word)
    });
    items.into_iter().map(|(label, counts)| json!({ "label": label, "counts": counts })).collect()
}

fn within<'a>(posts: &[&'a Post], bridge: &Value) -> Vec<&'a Post> {
    let period = second(&bridge["start"])..second(&bridge["end"]);
    posts.iter().copied().filter(|post| period.contains(&post.second)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn counts_are_conserved_at_every_unit_and_blocks_are_in_order(
        posts in posts(),
        is_weighted in any::<bool>(),
        zone in prop::sample::select(vec!["UTC", "America/New_York", "Asia/Kolkata"]),
    ) {
        let (fixture, all) = (fixture(&posts), posts.iter().collect::<Vec<_>>());
        let weight = |post: &Post| if is_weighted { post.weight } else { 1 };
        let span = posts.iter().map(|post| post.second - EPOCH).max().unwrap() * 1000;
        let ladder = Unit::ladder(&crate::input::times::Axis::Calendar(jiff::tz::TimeZone::UTC));
        for unit in ladder.into_iter().filter(|unit| span / unit.length() < 600) {
            let mut settings = Settings { top: Some(Top::ALL), tz: Some(zone.into()), weight: is_weighted.then(|| "weight".into()), ..settings() };
            settings.camera.bin = Some(unit);
            let numbers = numbers(&fixture, settings);
            let bridges = numbers["rivers"][0]["bridges"].as_array().unwrap();
            prop_assert!(bridges.array_windows().all(|[a, b]| a["end"] == b["start"]));
            prop_assert_eq!(bridges.iter().map(|bridge| within(&all, bridge).len()).sum::<usize>(), posts.len());
            for bridge in bridges {
                let inside = within(&all, bridge);
                prop_assert_eq!(&bridge["records"], &json!(by_side(&inside, weight)));
                prop_assert_eq!(&bridge["items"], &expected_items(&posts, &inside, weight));
            }
        }
    }

    #[test]
    fn selections_filters_lanes_and_multiples_match_a_brute_force_count(
        posts in posts(),
        select in prop::sample::subsequence(&WORDS[..], 0..3),
        multiples in prop::sample::subsequence(&WORDS[..], 0..3),
        least_likes in -30..60_i64,
    ) {
        let owned = |words: &[&str]| words.iter().map(|word| word.to_uppercase()).collect::<Vec<_>>();
        let numbers = numbers(&fixture(&posts), Settings {
            top: Some(Top::ALL),
            select: owned(&select),
            multiples: multiples.chunks(1).map(owned).collect(),
            filters: vec![format!("likes>{least_likes}").parse().unwrap(), "channel!=Reply".parse().unwrap()],
            lanes: Some("channel".into()),
            ..settings()
        });
        let rivers = numbers["rivers"].as_array().unwrap();
        prop_assert_eq!(rivers.len(), 1 + multiples.len());
        for (river, words) in rivers.iter().zip([&select[..]].into_iter().chain(multiples.chunks(1))) {
            let is_selected = |post: &&Post| post.likes > least_likes && post.channel != "reply" && words.iter().all(|word| post.words.contains(word));
            let selected: Vec<&Post> = posts.iter().filter(is_selected).collect();
            for bridge in river["bridges"].as_array().unwrap() {
                let inside = within(&selected, bridge);
                prop_assert_eq!(&bridge["items"], &expected_items(&posts, &inside, |_| 1));
                for lane in bridge["lanes"].as_array().unwrap() {
                    let in_lane: Vec<&Post> = inside.iter().copied().filter(|post| lane["name"] == post.channel).collect();
                    prop_assert_eq!(&lane["records"], &json!(by_side(&in_lane, |_| 1)));
                    prop_assert_eq!(&lane["items"], &expected_items(&posts, &in_lane, |_| 1));
                }
            }
        }
    }

    #[test]
    fn corner_bars_match_the_weighted_values_written_out(posts in posts()) {
        let (fixture, all) = (fixture(&posts), posts.iter().collect::<Vec<_>>());
        for statistic in [Statistic::Sum, Statistic::Mean, Statistic::Median, Statistic::Max, Statistic::Min] {
            let numbers = numbers(&fixture, Settings { statistic, weight: Some("weight".into()), ..settings() });
            for (bridge, side) in numbers["rivers"][0]["bridges"].as_array().unwrap().iter().flat_map(|b| [(b, 0), (b, 1)]) {
                let own = within(&all, bridge).into_iter().filter(|post| post.side == side);
                let mut likes: Vec<f64> = own.flat_map(|post| vec![post.likes as f64; post.weight as usize]).collect();
                likes.sort_by(f64::total_cmp);
                let (sum, count) = (likes.iter().sum::<f64>(), likes.len());
                let expected = (count > 0).then(|| match statistic {
                    Statistic::Sum => sum,
                    Statistic::Mean => sum / count as f64,
                    Statistic::Median => (likes[(count - 1) / 2] + likes[count / 2]) / 2.0,
                    Statistic::Max => likes[count - 1],
                    Statistic::Min => likes[0],
                });
                prop_assert_eq!(bridge["bars"][side].as_f64(), expected);
            }
        }
    }

    #[test]
    fn distinctive_items_follow_the_log_odds_formula(posts in posts()) {
        let all: Vec<&Post> = posts.iter().collect();
        let numbers = numbers(&fixture(&posts), Settings { rank: Rank::Distinctive, top: Some(Top(2)), ..settings() });
        let counts = |posts: &[&Post]| WORDS.map(|word| by_side(posts, |post| post.words.contains(&word).into()).map(|count| count as f64));
        let overall = counts(&all).map(|[left, right]| left + right);
        for bridge in numbers["rivers"][0]["bridges"].as_array().unwrap() {
            let y = counts(&within(&all, bridge));
            let n = [0, 1].map(|side| y.iter().map(|counts| counts[side]).sum::<f64>());
            let z = |word: usize| {
                let alpha = 500.0 * overall[word] / overall.iter().sum::<f64>();
                let [left, right] = [0, 1].map(|side| ((y[word][side] + alpha) / (n[side] + 500.0 - y[word][side] - alpha)).ln());
                Some((left - right) / (1.0 / (y[word][0] + alpha) + 1.0 / (y[word][1] + alpha)).sqrt()).filter(|z| z.is_finite()).unwrap_or(0.0)
            };
            let present: Vec<f64> = (0..WORDS.len()).filter(|&word| y[word] != [0.0; 2]).map(z).collect();
            let mut shown = Vec::new();
            for item in bridge["items"].as_array().unwrap() {
                shown.push(item["z"].as_f64().unwrap());
                prop_assert!((shown[shown.len() - 1] - z(WORDS.iter().position(|word| item["label"] == *word).unwrap())).abs() < 1e-9);
            }
            // Each side's strongest item is there, however busy the other side is.
            for sign in [1.0, -1.0] {
                let strongest = |scores: &[f64]| scores.iter().map(|z| z * sign).fold(0.0, f64::max);
                prop_assert!((strongest(&shown) - strongest(&present)).abs() < 1e-9);
            }
        }
    }
}

fn only_bridge(csv: &str, settings: Settings) -> Value {
    let numbers = numbers(&Fixture::new(csv), Settings { top: Some(Top::ALL), ..settings });
    numbers["rivers"][0]["bridges"][0]["items"].clone()
}

#[test]
fn an_item_counts_once_a_record_in_its_commonest_spelling() {
    let csv = "time,side,text\n2021-01-01,A,the Jobs JOBS jobs' job\n2021-01-01,B,Jobs and the job's end\n";
    let items = |entries: &[(&str, [u64; 2])]| {
        entries
            .iter()
            .map(|(label, counts)| json!({ "label": label, "counts": counts }))
            .collect::<Value>()
    };
    assert_eq!(
        only_bridge(csv, Settings::default()),
        items(&[("Jobs", [1, 1]), ("job", [1, 1]), ("end", [0, 1])])
    );
    let (merge, hide, keep) =
        (vec![("jobs".into(), "job".into())], vec!["END".into()], vec!["the".into()]);
    assert_eq!(
        only_bridge(csv, Settings { merge, hide, keep, ..Settings::default() }),
        items(&[("job", [1, 1]), ("the", [1, 1])])
    );
}

#[test]
fn two_periods_line_up_month_by_month_from_their_starts() {
    let csv = "time,text\n2021-01-31,ash\n2021-02-28,elm\n2021-03-01,fir\n2021-08-31,oak\n2021-09-01,yew\n2021-09-30,yew\n";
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
    let bridges = numbers["rivers"][0]["bridges"].as_array().unwrap();
    assert_eq!(
        bridges.iter().map(|bridge| bridge["records"].clone()).collect::<Value>(),
        json!([[1, 0], [1, 1], [1, 2]])
    );
    assert_eq!(bridges[2]["right_start"], "2021-09-01T00:00:00Z");
}
