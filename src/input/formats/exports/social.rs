//! The posts of Twitter, Mastodon, Bluesky and Reddit.

use serde_json::Value;

use super::app::Test::{Has, Is, Lacks, StartsWith};
use super::app::{App, Cleaned, POSTS, rewrite};
use super::markup;
use crate::input::formats::json::Page;

pub const TWITTER_V1: App = App {
    name: "tweets from Twitter's API",
    signature: &[Has("created_at"), Has("id_str"), Has("retweet_count"), Has("user")],
    notices: &[Has("delete"), Has("limit"), Has("scrub_geo"), Has("status_withheld")],
    columns: &[
        ("time", &["created_at"]),
        ("author", &["user.screen_name", "user.id_str"]),
        ("full_text", &["extended_tweet.full_text", "full_text", "text"]),
    ],
    text_column: "full_text",
    kinds: &[
        ("retweet", StartsWith("full_text", "RT @")),
        ("retweet", Has("retweeted_status")),
        ("reply", Has("in_reply_to_status_id_str")),
        ("reply", Has("in_reply_to_status_id")),
    ],
    ..POSTS
};

/// An archive has only one account, so the kinds of tweet are the streams to compare.
pub const TWITTER_ARCHIVE: App = App {
    name: "a Twitter archive",
    root: "tweet",
    drops_root: true,
    columns: &[("time", &["created_at"])],
    streams: &["kind"],
    ..TWITTER_V1
};

pub const TWITTER_V2: App = App {
    signature: &[Has("id"), Has("author_id"), Has("created_at"), Has("text")],
    notices: &[StartsWith("errors.0.type", "https://api.")],
    notice_example: "a lost connection",
    join: add_author,
    columns: &[
        ("time", &["created_at"]),
        ("author", &["author.username", "author.name", "author", "username", "author_id"]),
        ("full_text", &["note_tweet.text", "full_text", "text"]),
    ],
    kinds: &[
        ("retweet", StartsWith("text", "RT @")),
        ("reply", Has("in_reply_to_user_id")),
        ("reply", Is("referenced_tweets.0.type", &["replied_to"])),
    ],
    ..TWITTER_V1
};

/// A line of the filtered stream is a page of its own, with one tweet under `data`.
fn add_author(record: &mut Value, page: &Page) {
    let id = record.get("data").unwrap_or(record)["author_id"].clone();
    let own_users = record["includes"]["users"].as_array();
    let own = own_users.and_then(|users| users.iter().find(|user| user["id"] == id)).cloned();
    let listed = || serde_json::from_str(page.users.get(id.as_str()?)?).ok();
    let Some(author) = own.or_else(listed) else { return };
    let tweet = if record["data"].is_object() { &mut record["data"] } else { record };
    if tweet["author"].is_null() {
        tweet["author"] = author;
    }
}

pub const MASTODON_OUTBOX: App = App {
    name: "a Mastodon outbox",
    signature: &[Is("type", &["Create", "Announce"]), Has("object"), Has("published")],
    notices: &[Is("type", &["Delete", "Update", "Undo", "Like", "Follow"])],
    clean: |activity| {
        rewrite(activity, "object.content", toot_text);
        let by_language = activity.pointer_mut("/object/contentMap").and_then(Value::as_object_mut);
        for content in by_language.into_iter().flat_map(|contents| contents.values_mut()) {
            *content = toot_text(content.as_str().unwrap_or_default()).into();
        }
        // The last part of an actor's address is the account's name.
        let name = activity["actor"].as_str().and_then(|actor| actor.rsplit('/').next());
        activity["author"] = name.unwrap_or_default().to_owned().into();
        Cleaned::Record
    },
    columns: &[
        ("time", &["published", "object.published"]),
        ("author", &["author"]),
        ("text", &["object.content"]),
    ],
    kinds: &[("boost", Is("type", &["Announce"])), ("reply", Has("object.inReplyTo"))],
    ..POSTS
};

pub const MASTODON_STATUSES: App = App {
    name: "Mastodon statuses",
    signature: &[Has("created_at"), Has("content"), Has("account")],
    clean: |status| {
        rewrite(status, "content", toot_text);
        rewrite(status, "reblog.content", toot_text);
        rewrite(status, "account.note", toot_text);
        Cleaned::Record
    },
    columns: &[
        ("time", &["created_at"]),
        ("author", &["account.acct", "account.username", "account"]),
        ("text", &["content", "reblog.content"]),
    ],
    kinds: &[("boost", Has("reblog")), ("reply", Has("in_reply_to_id"))],
    ..POSTS
};

fn toot_text(html: &str) -> String {
    markup::without_emoji_codes(&markup::html_text(html))
}

/// A repost has the time and the name of the reposting.
pub const BLUESKY_FEED: App = App {
    name: "Bluesky posts",
    signature: &[Has("post.record.text"), Has("post.author.handle")],
    notices: &[Has("notFound"), Has("blocked")],
    columns: &[
        ("time", &["reason.indexedAt", "post.record.createdAt", "post.record.created_at"]),
        ("author", &["reason.by.handle", "post.author.handle"]),
        ("text", &["post.record.text"]),
    ],
    kinds: &[("repost", Has("reason.by")), ("reply", Has("post.record.reply"))],
    replies: Some("replies"),
    ..POSTS
};

pub const BLUESKY_POSTS: App = App {
    signature: &[Has("record.text"), Has("author.handle")],
    columns: &[
        ("time", &["record.createdAt", "record.created_at", "indexedAt"]),
        ("author", &["author.handle"]),
        ("text", &["record.text"]),
    ],
    kinds: &[("reply", Has("record.reply"))],
    replies: None,
    ..BLUESKY_FEED
};

/// As a repository holds them, beside likes and follows.
pub const BLUESKY_RECORDS: App = App {
    signature: &[Is("$type", &["app.bsky.feed.post"]), Has("createdAt")],
    notices: &[Lacks("text")],
    notice_example: "likes and follows",
    columns: &[("time", &["createdAt"]), ("text", &["text"])],
    kinds: &[("reply", Has("reply"))],
    ..BLUESKY_POSTS
};

/// The time is the server's, since a client may give its post any date.
pub const BLUESKY_JETSTREAM: App = App {
    name: "the posts in Bluesky's Jetstream",
    signature: &[Has("time_us"), Has("did"), Has("commit.record.text")],
    notices: &[Lacks("commit.record.text"), Is("commit.operation", &["update"])],
    columns: &[("time", &["time_us"]), ("author", &["did"]), ("text", &["commit.record.text"])],
    kinds: &[],
    ..BLUESKY_RECORDS
};

pub const REDDIT: App = App {
    name: "Reddit posts",
    signature: &[Has("created_utc"), Has("subreddit")],
    clean: join_reddit_text,
    columns: &[
        ("time", &["created_utc"]),
        ("community", &["subreddit"]),
        ("author", &["author"]),
        ("text", &["text"]),
    ],
    streams: &["community", "author"],
    ..POSTS
};

pub const REDDIT_LISTING: App = App {
    root: "data",
    notices: &[Has("children")],
    notice_example: "that a thread has more comments",
    replies: Some("replies.data.children"),
    ..REDDIT
};

/// A submission has a title and perhaps a text, and a comment has a body.
fn join_reddit_text(post: &mut Value) -> Cleaned {
    if !post["text"].is_null() {
        return Cleaned::Record;
    }
    let parts = ["title", "selftext", "body"].into_iter().filter_map(|key| post[key].as_str());
    let (gone, kept): (Vec<&str>, Vec<&str>) =
        parts.partition(|part| ["[deleted]", "[removed]"].contains(part));
    let cleaned = if gone.is_empty() { Cleaned::Record } else { Cleaned::Reworded };
    post["text"] = kept.join("\n").into();
    cleaned
}
