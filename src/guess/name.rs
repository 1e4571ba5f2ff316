//! What a column's name suggests. Names only support the evidence of the cells.

use crate::input::names::name_words;

/// A list of words with spaces between them, in lower case.
pub type Words = &'static str;

pub const TIME: Words = "time timestamp date datetime created published posted sent ts when day \
    week month quarter period year step minute second clock utc datum zeit jahr monat woche fecha \
    año anno année annee ano mes semana jour semaine mois data дата время год 日期 时间 時間 日時 日付 年份 \
    날짜";
/// When the record itself came to be.
pub const OWN_TIME: Words = "created published posted sent occurred start started 发布";
/// When something else happened to the record.
pub const LATER_TIME: Words = "updated update modified edit edited retrieved scraped collected crawled \
    crawl fetched downloaded exported extracted ingested indexed inserted loaded last replied \
    reply response end ended closed resolved completed due deleted expires birth dob born joined \
    join registered";
pub const YEAR: Words = "year years yr jahr año anno année annee ano år rok год 年 年份 年度 연도";
/// Numbers that label a row, and measure nothing.
pub const ORDINAL: Words = "month quarter week weekday day hour minute age decade wave round \
    season monat quartal woche tag mes mois";

pub const TEXT: Words = "text content message msg body tweet post comment review selftext \
    caption contents inhalt texte texto testo текст сообщение 正文 内容 评论 本文 내용";
pub const TITLE: Words = "title headline subject summary abstract description titel titre \
    titulo título заголовок 标题 タイトル 제목";
/// Text that goes with a record, and is not what it says.
pub const SIDE_TEXT: Words = "reply response bio location address agent useragent note notes \
    footnote footnotes html name";
/// Whose field it is, where that is not the record.
pub const OTHER_OWNER: Words = "user users author account profile owner retweeted retweet quoted \
    quote referenced parent includes reblog assignee milestone repo repository";

pub const SPEAKER: Words = "stream handle party team side group user username screen author \
    account speaker sender from candidate channel carrier airline brand outlet publisher \
    publication subreddit company app president autor auteur usuario 作者 用户 昵称";
/// Labels that say how a record was made, and not what it is.
pub const TECHNICAL: Words = "lang langs language source client device version format method \
    protocol lifecycle transition zone timezone tz color colour flag flags 工具";
pub const EVENT: Words = "activity action event type category concept offense offence crime \
    complaint product item description tag tags keyword keywords word term path page genre cause";
pub const TOPIC: Words = "topic topics theme category subject issue keyword term query thema tema";
pub const AUTHOR: Words = "author handle user username screen_name account";

pub const LIKES: Words = "favorite favorites favourites like likes 点赞数";
/// In order of preference.
pub const POPULARITY: Words = "favorite favorites favourites like likes 点赞数 reactions retweet \
    retweets shares score amount value";
pub const COUNT: Words = "count counts n num freq frequency total number cases deaths confirmed \
    births visits visitors views pageviews clicks downloads sales revenue amount volume quantity \
    qty units mentions posts tweets hits votes people passengers trips riders ridership orders \
    anzahl nombre casos cantidad 数量 人数 件数";
pub const VALUE: Words = "value values val obs estimate numeric wert valeur valor valore \
    значение 值 数值";
/// Numbers that make no sense when they are added up.
pub const INTENSITY: Words = "rate ratio percent percentage pct perc share proportion prop per \
    mean avg average median index price temp temperature expectancy score rating open close high \
    low min max density speed pressure humidity level cumulative";
/// Numbers that qualify or locate the measure.
pub const SIDE_NUMBER: Words = "lat latitude lon long lng longitude lower upper low high lo hi se stderr \
    sd ci error moe rank decimals mult multiplier powercode precision";

/// Labels that are often written as numbers.
pub const NUMBERED_LABEL: Words = "status type class label category port version district ward \
    precinct beat pid sequence line x y flight";
pub const IDENTIFIER: Words = "id ids uid uuid guid key code codes cd zip zipcode postcode fips \
    iso iso2 iso3 geoid unnamed possession";
/// Columns that remark on a value, and are no dimension of it.
pub const REMARK: Words = "flag flags status note notes footnote footnotes comment comments \
    conf updated update";
/// Dimensions whose values are different things, which must not be added up.
pub const INDICATOR: Words = "indicator measure variable metric series element unit units \
    statistic subject type";
pub const ORIGIN: Words = "from origin source src orig exporter reporter von origen";

/// Words of this length are also found at the start or the end of a longer one, as in `tweettext`.
const MIN_AFFIX_CHARS: usize = 4;

pub struct Name {
    /// All its words.
    words: Vec<String>,
    /// The index of the first word after the last dot.
    field_start: usize,
    /// How deep a nested field lies: 1 for `user.name`.
    pub depth: usize,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let split = |text: &str| {
            let mut words = name_words(text);
            words.retain(|word| !word.is_empty());
            words
        };
        let is_path = !name.contains(' ');
        let owner = name.rsplit_once('.').filter(|_| is_path).map_or("", |(owner, _)| owner);
        let mut words = split(name);
        if name.contains('%') {
            words.push("percent".into());
        }
        let depth = if is_path { name.matches('.').count() } else { 0 };
        Self { words, field_start: split(owner).len(), depth }
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn has(&self, list: Words) -> bool {
        has_word(&self.words, list)
    }

    /// As [`Self::has`], without the objects that a nested field lies in.
    pub fn field_has(&self, list: Words) -> bool {
        has_word(&self.words[self.field_start..], list)
    }

    /// As [`Self::field_has`], also where words run together.
    pub fn field_resembles(&self, list: Words) -> bool {
        let is_affix = |term: &str, word: &String| {
            term.len() >= MIN_AFFIX_CHARS && (word.starts_with(term) || word.ends_with(term))
        };
        let field = &self.words[self.field_start..];
        has_word(field, list)
            || list.split(' ').any(|term| field.iter().any(|word| is_affix(term, word)))
    }

    pub fn ends_with(&self, list: Words) -> bool {
        has_word(&self.words[self.words.len().saturating_sub(1)..], list)
    }

    /// Whether the name is one word of the list, and nothing else.
    pub fn is(&self, list: Words) -> bool {
        self.words.len() == 1 && self.has(list)
    }

    /// Whether it is the usual name of a table's one measure: `OBS_VALUE`, but not `ValueForMoney`.
    pub fn is_value(&self) -> bool {
        self.ends_with(VALUE) || (self.words.len() <= 2 && self.has(VALUE))
    }

    /// Whether it is a field of the record's author, or of another record: `user.created_at`.
    pub fn has_other_owner(&self) -> bool {
        let before_last = &self.words[..self.words.len().saturating_sub(1)];
        let is_run_together = matches!(&self.words[..], [word] if word.starts_with("user"));
        is_run_together || has_word(before_last, OTHER_OWNER)
    }
}

/// Chinese, Japanese and Korean names have no spaces, so their words are found anywhere.
fn has_word(words: &[String], list: Words) -> bool {
    let is_unspaced = |term: &str| term.starts_with(|c| c >= '\u{2e80}') && term.len() > 3;
    // Most names have no word of the list, which this finds out quickly.
    let may_match = |word: &String| !word.is_ascii() || list.contains(word.as_str());
    words.iter().any(may_match)
        && list.split(' ').any(|term| {
            words.iter().any(|word| word == term || (is_unspaced(term) && word.contains(term)))
        })
}

/// Whether a label stands for all the others of its column together.
pub fn is_total(label: &str) -> bool {
    const WHOLE: &[&str] = &[
        "all",
        "_t",
        "tot",
        "both",
        "btsx",
        "world",
        "overall",
        "insgesamt",
        "gesamt",
        "zusammen",
        "ensemble",
        "totale",
        "totaal",
        "totalt",
        "всего",
        "итого",
        "合计",
        "总计",
        "総数",
        "合計",
    ];
    let label = label.trim().to_lowercase();
    WHOLE.contains(&label.as_str())
        || ["_btsx", "_total", "_all"].iter().any(|ending| label.ends_with(ending))
        || label.split(|c: char| !c.is_alphanumeric()).next() == Some("total")
        || ["all ", "both ", "male and female", "men and women"]
            .iter()
            .any(|start| label.starts_with(start))
}
