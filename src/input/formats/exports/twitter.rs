//! A Twitter archive's `tweets.js`: an assignment, and then JSON.

use serde_json::Value;

use crate::input::formats::Reading;
use crate::input::table::{Numerals, Part};
use crate::input::{Error, formats::json};

/// Takes a file's name in lower case.
pub fn holds_tweets(name: &str) -> bool {
    name.strip_suffix(".js").is_some_and(|stem| {
        ["tweets", "tweet"].contains(&stem.split("-part").next().unwrap_or(stem))
    })
}

pub fn read(reading: Reading, text: &str) -> Result<Part, Error> {
    let array = text.split_once('=').map_or(text, |(_, array)| array).trim().trim_end_matches(';');
    let root = serde_json::from_str(array).map_err(|cause| json::error(reading.file, cause))?;
    let records =
        json::largest_records(root, "", 0).map(|(_, records)| records).unwrap_or_default();
    let part = json::tabulate(reading, text, &records, "a Twitter archive".into(), tweet)?;
    Ok(Part { numerals: Numerals::Typed, usual_stream: Some("kind"), ..part })
}

/// An archive is of one account, so its kinds of tweet are what there is to compare.
fn tweet(mut record: Value) -> Value {
    let mut tweet = record.get_mut("tweet").map(Value::take).unwrap_or(record);
    if let Some(text) = tweet.get("full_text").and_then(Value::as_str) {
        let is_reply = tweet
            .get("in_reply_to_status_id_str")
            .or(tweet.get("in_reply_to_status_id"))
            .is_some_and(|id| !id.is_null());
        tweet["kind"] = if text.starts_with("RT @") {
            "retweet"
        } else if is_reply {
            "reply"
        } else {
            "post"
        }
        .into();
    }
    tweet
}
