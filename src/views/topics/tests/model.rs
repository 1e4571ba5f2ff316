//! The fit, its test against chance, the moves of attention and the similarities.

use nalgebra::{DMatrix, DVector};

use super::read_model;
use crate::views::topics::model::fit::{Fit, Window};
use crate::views::topics::model::moves::largest_moves;
use crate::views::topics::model::series::{Bin, shares};
use crate::views::topics::model::stepwise::Regression;
use crate::views::topics::settings::Settings;

const TOPICS: usize = 6;

/// 169 bins of equation 2, in which topic 2's share also gains `effect` of the bin before.
fn simulate(seed: u64, effect: impl Fn(&Bin) -> f64) -> Vec<Bin> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bins: Vec<Bin> = Vec::new();
    for _ in 0..169 {
        let mut attention: Vec<f64> = (0..TOPICS)
            .map(|topic| {
                0.1 + 0.3 * bins.last().map_or(0.17, |bin| bin.shares[topic]) + 0.04 * random.f64()
            })
            .collect();
        attention[2] += bins.last().map_or(0.0, &effect);
        // A common rhythm makes the topics' counts move together, as cooperation needs.
        let volume = 1000.0 + 3000.0 * random.f64();
        let topic_shares = shares(&attention);
        let coverage = (0..3)
            .map(|_| shares(&(0..TOPICS).map(|_| random.f64()).collect::<Vec<_>>()))
            .collect();
        bins.push(Bin {
            period: 0..1,
            counts: topic_shares.iter().map(|share| share * volume).collect(),
            shares: topic_shares,
            coverage,
            word_similarity: Vec::new(),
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
            let fit = &fits[2];
            let power = fit.powers.net() * sign;
            let is_strongest =
                fits.iter().filter(|other| other.powers.net().abs() >= power).count() == 1;
            let is_from_group = fit.groups[group].net() * sign > 0.8 * power;
            if !(power > 0.15 && fit.is_beyond_chance && is_from_group && is_strongest) {
                missed.push((seed, sign, fit.powers.net(), fit.is_beyond_chance));
            }
        }
    }
    // Now and then two other terms enter that add up to the planted one. It then explains nothing
    // that they do not.
    assert!(missed.len() <= 2, "of 100: {missed:?}");
}

#[test]
fn on_noise_at_most_a_tenth_of_the_powers_are_beyond_chance() {
    let all: Vec<Fit> = (0..50).flat_map(|seed| fits(&simulate(seed, |_| 0.0))).collect();
    let significant = all.iter().filter(|fit| fit.is_beyond_chance).count();
    assert!(significant > 0 && significant * 10 <= all.len(), "{significant} of {}", all.len());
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
    assert_eq!(solution.terms.iter().map(|term| term.index).collect::<Vec<_>>(), [6, 2]);
    assert!((regression.quality(&response, &solution).r2.unwrap() - r2(&[0, 3, 7])).abs() < 1e-12);
    for (term, without) in solution.terms.iter().zip([[0, 3], [0, 7]]) {
        assert!((term.explained_share - (r2(&[0, 3, 7]) - r2(&without))).abs() < 1e-12);
    }
}

#[test]
fn lost_attention_is_spread_over_gains_in_proportion() {
    // One leader goes from all x to a quarter y and three quarters z; the other stays.
    let csv = "step,author,group,topic,count\n\
               1,one,g,x,8\n2,one,g,y,1\n2,one,g,z,3\n\
               1,two,g,x,5\n2,two,g,x,5\n";
    let model = read_model(csv, Settings::default());
    let moves = largest_moves(&model.posts, [&(1000..2000), &(2000..3000)]);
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
    let step = read_model(&format!("step,group,topic,text,n\n{rows}"), settings).fit_step(0, 1);
    assert!((step.similarity[0][1] - 0.5).abs() < 1e-12 && step.period == (2000..12_000));
}
