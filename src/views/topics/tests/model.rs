use nalgebra::{DMatrix, DVector};

use super::super::fit::{Fit, Window};
use super::super::keywords::Matcher;
use super::super::leaders::focus;
use super::super::model::Model;
use super::super::series::{Bin, shares};
use super::super::settings::Settings;
use super::super::stepwise::Regression;
use crate::testing::Fixture;
use crate::work::Progress;

const TOPICS: usize = 6;

/// 169 bins of equation 2, in which topic 2's share also gains `effect` of the bin before.
fn simulate(seed: u64, effect: impl Fn(&Bin) -> f64) -> Vec<Bin> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bins: Vec<Bin> = Vec::new();
    for _ in 0..169 {
        let mut own: Vec<f64> = (0..TOPICS)
            .map(|topic| {
                0.1 + 0.3 * bins.last().map_or(0.17, |bin| bin.shares[topic]) + 0.04 * random.f64()
            })
            .collect();
        own[2] += bins.last().map_or(0.0, &effect);
        // A common rhythm makes the topics' counts move together, as cooperation needs.
        let (volume, own) = (1000.0 + 3000.0 * random.f64(), shares(&own));
        let coverage = (0..3)
            .map(|_| shares(&(0..TOPICS).map(|_| random.f64()).collect::<Vec<_>>()))
            .collect();
        bins.push(Bin {
            period: 0..1,
            counts: own.iter().map(|share| share * volume).collect(),
            shares: own,
            coverage,
            likeness: Vec::new(),
        });
    }
    bins
}

fn fits(bins: &[Bin]) -> Vec<Fit> {
    (0..TOPICS).map(|topic| Window::new(bins).fit(topic, 0.25, Some(topic as u64))).collect()
}

#[test]
fn planted_effects_come_back_with_their_sign_topic_and_group() {
    let mut missed = Vec::new();
    for seed in 0..50 {
        let competing = simulate(seed, |bin| 1.2 * bin.coverage[1][2] * bin.shares[4]);
        let cooperating =
            simulate(seed, |bin| 1.2 * (bin.coverage[0][2] + bin.coverage[0][5]) * bin.shares[4]);
        for (bins, sign, group) in [(competing, -1.0, 1), (cooperating, 1.0, 0)] {
            let fits = fits(&bins);
            let (fit, power) = (&fits[2], fits[2].powers.net() * sign);
            let is_strongest =
                fits.iter().filter(|other| other.powers.net().abs() >= power).count() == 1;
            if !(power > 0.15
                && fit.is_beyond_chance
                && fit.groups[group].net() * sign > 0.8 * power
                && is_strongest)
            {
                missed.push((seed, sign, fit.powers.net(), fit.is_beyond_chance));
            }
        }
    }
    // Now and then two other terms enter that add up to the planted one, and leave it no share of its own.
    assert!(missed.len() <= 2, "of 100: {missed:?}");
}

#[test]
fn on_noise_at_most_a_tenth_of_the_powers_are_beyond_chance() {
    let all: Vec<Fit> = (0..50).flat_map(|seed| fits(&simulate(seed, |_| 0.0))).collect();
    let solid = all.iter().filter(|fit| fit.is_beyond_chance).count();
    assert!(solid > 0 && solid * 10 <= all.len(), "{solid} of {}", all.len());
}

#[test]
fn a_semi_partial_correlation_is_what_r2_loses_without_its_term() {
    let mut random = fastrand::Rng::with_seed(3);
    let shared = DVector::from_fn(60, |_, _| random.f64());
    let columns = DMatrix::from_fn(60, 9, |row, _| shared[row] + random.f64());
    let response = DVector::from_fn(60, |row, _| {
        columns[(row, 0)] + columns[(row, 3)] + 2.0 * columns[(row, 7)] + 0.3 * random.f64()
    });
    let mut regression =
        Regression::new(columns.column(0).into(), columns.columns(1, 8).into(), vec![4, 4], 0.01);
    let solution = regression.solve(&response);
    let r2 = |used: &[usize]| {
        let design = columns.select_columns(used).insert_column(0, 1.0);
        let coefficients = design.clone().svd(true, true).solve(&response, 1e-12).unwrap();
        1.0 - (&response - design * coefficients).norm_squared()
            / response.add_scalar(-response.mean()).norm_squared()
    };
    assert_eq!(solution.terms.iter().map(|term| term.0).collect::<Vec<_>>(), [6, 2]);
    assert!((regression.quality(&response, &solution).r2.unwrap() - r2(&[0, 3, 7])).abs() < 1e-12);
    for (term, without) in solution.terms.iter().zip([[0, 3], [0, 7]]) {
        assert!((term.2 - (r2(&[0, 3, 7]) - r2(&without))).abs() < 1e-12);
    }
}

#[test]
fn keywords_match_words_hashtags_and_phrases() {
    let keywords = [("a", vec!["Tax", "cost of living"]), ("b", vec!["#Grün"])];
    let matcher = Matcher::new(
        &keywords
            .map(|(name, words)| (name.into(), words.into_iter().map(String::from).collect()))
            .into(),
    )
    .unwrap();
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
fn an_author_s_public_is_the_fewest_topics_that_they_keep_to() {
    for (counts, public) in [
        (vec![3.0, 1.0], Some(1)),
        (vec![1.0, 0.0], None),
        (vec![3.0, 3.0, 2.0], Some(2)),
        (vec![2.0, 2.0, 2.0], Some(3)),
        (vec![7.0, 3.0], None),
        (vec![2.0; 7], None),
    ] {
        assert_eq!(focus(&counts), public, "{counts:?}");
    }
}

fn model(csv: &str, mut settings: Settings) -> Model {
    let file = Fixture::new(csv);
    Model::read(&file.source, &mut settings, &Progress::default()).unwrap()
}

#[test]
fn the_most_influential_fifty_lead_a_topic_s_public() {
    let rows: String =
        (0..60).map(|author| format!("2024-01-01,a{author},x,{author}\n").repeat(2)).collect();
    let model = model(
        &format!("time,author,topic,reach\n{rows}"),
        Settings { influence: Some("reach".into()), ..Settings::default() },
    );
    let leads = (0..60).map(|author| model.posts.leaders.group_of(2 * author).is_some());
    assert!(leads.eq((0..60).map(|author| author >= 10)));
    assert!(
        model
            .diagnostics
            .warnings()
            .any(|warning| warning.starts_with("60 of 60 authors are single-topic"))
    );
}

#[test]
fn lost_attention_is_spread_over_gains_in_proportion() {
    // One leader goes from all x to a quarter y and three quarters z; the other stays.
    let csv = "step,author,group,topic,count\n1,one,g,x,8\n2,one,g,y,1\n2,one,g,z,3\n1,two,g,x,5\n2,two,g,x,5\n";
    let model = model(csv, Settings::default());
    let moves = model.moves([&(1000..2000), &(2000..3000)]);
    let names = [moves[0].from, moves[0].to].map(|topic| &*model.posts.topics[topic]);
    assert_eq!((moves.len(), names, moves[0].amount, moves[0].share), (1, ["x", "z"], 0.75, 0.375));
}

#[test]
fn similarity_is_correlation_times_the_cosine_of_the_words() {
    // Counts that rise together, and texts that share one word of two.
    let rows: String = (1..=11)
        .map(|step| format!("{step},g,x,river sand,{step}\n{step},g,y,river tram,{}\n", 3 * step))
        .collect();
    let settings = Settings {
        weight: Some("n".into()),
        window: Some(10),
        min_posts: Some(1),
        ..Settings::default()
    };
    let step = model(&format!("step,group,topic,text,n\n{rows}"), settings).step(0, 1);
    assert!((step.similarity[0][1] - 0.5).abs() < 1e-12 && step.period == (2000..12_000));
}
