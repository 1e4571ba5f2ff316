//! Guesses the columns of posts with topics.

use std::cell::LazyCell;

use super::{Assignment, Guess, Profiles, Role};
use crate::input::{Column, Table};

const TOPIC_NAMES: &[&str] = &["topic", "topics", "theme", "category", "subject", "issue"];
const AUTHOR_NAMES: &[&str] = &["author", "handle", "user", "username", "screen_name", "account"];

/// One value for each role: what the user has said, or the column that has it.
#[derive(Clone, Copy)]
pub struct TopicColumns<T = Option<Column>> {
    pub time: T,
    pub text: T,
    pub topic: T,
    pub weight: T,
    pub group: T,
    pub author: T,
    pub influence: T,
}

impl<T> TopicColumns<T> {
    pub fn all(self) -> [T; 7] {
        [self.time, self.text, self.topic, self.weight, self.group, self.author, self.influence]
    }
}

impl TopicColumns<Role> {
    /// With keywords, the topics come from the text and need no column.
    pub fn guess(self, table: &Table, has_keywords: bool) -> (TopicColumns, Vec<Guess>) {
        let profiles = LazyCell::new(|| Profiles::from_table(table));
        let named = |names: &[&str], taken: &[Column]| {
            names.iter().filter_map(|name| table.find(name)).find(|column| !taken.contains(column))
        };
        let mut assignment = Assignment::new(self.all().into_iter().filter_map(Role::column));
        let time = assignment.fill(self.time, "--time", |taken| profiles.time(taken));
        let text = assignment.fill(self.text, "--text", |taken| {
            profiles.text(&[taken, table.find("topic").as_slice()].concat())
        });
        let topic = assignment.fill(self.topic, "--topic", |taken| {
            named(TOPIC_NAMES, taken).filter(|_| !has_keywords)
        });
        let weight = assignment.fill(self.weight, "--weight", |taken| {
            named(&["count"], taken).filter(|_| text.is_none())
        });
        let group = assignment.fill(self.group, "--group", |taken| named(&["group"], taken));
        let author = assignment.fill(self.author, "--author", |taken| named(AUTHOR_NAMES, taken));
        let influence = self.influence.column();
        (TopicColumns { time, text, topic, weight, group, author, influence }, assignment.guesses)
    }
}
