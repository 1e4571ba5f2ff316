//! A Twitter archive's `tweets.js`, which assigns a JSON array to a JavaScript variable.

use serde_json::Value;

use crate::input::Error;
use crate::input::formats::{ReadContext, json};
use crate::input::table::{DecimalHint, Hints, TablePart};

/// Matches `tweets.js`, `tweet.js` and `tweets-part1.js`. `name` must be in lower case.
pub fn is_tweets_file(name: &str) -> bool {
    name.strip_suffix(".js").is_some_and(|stem| {
        ["tweets", "tweet"].contains(&stem.split("-part").next().unwrap_or(stem))
    })
}

pub fn read(context: ReadContext, text: &str) -> Result<TablePart, Error> {
    let array = text.split_once('=').map_or(text, |(_, array)| array).trim().trim_end_matches(';');
    let root =
        serde_json::from_str(array).map_err(|cause| json::parse_error(context.file, cause))?;
    let records = json::find_records(root).map(|list| list.records).unwrap_or_default();
    let format = "a Twitter archive".into();
    let part = json::records::tabulate(context, text, &records, format, tweet_with_kind)?;
    Ok(TablePart { decimal_hint: DecimalHint::Typed, hints: Hints::with_stream("kind"), ..part })
}

/// Unwraps a record's tweet and adds a `kind` field. An archive has only one account, so the kinds
/// of tweet are the streams to compare.
fn tweet_with_kind(mut record: Value) -> Value {
    let mut tweet = record.get_mut("tweet").map(Value::take).unwrap_or(record);
    if let Some(text) = tweet.get("full_text").and_then(Value::as_str) {
        let parent = tweet.get("in_reply_to_status_id_str").or(tweet.get("in_reply_to_status_id"));
        let kind = if text.starts_with("RT @") {
            "retweet"
        } else if parent.is_some_and(|id| !id.is_null()) {
            "reply"
        } else {
            "post"
        };
        tweet["kind"] = kind.into();
    }
    tweet
}
