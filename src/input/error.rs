//! Everything that can be wrong with a user's data. Each message names the cause and the remedy.

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{file} does not exist. Check the path, or try a bundled sample: --sample flights")]
    NotFound { file: String },
    #[error("{file} is not there. If it has moved, name its new place or folder with --moved-to.")]
    Moved { file: String },
    #[error("cannot read {file}: {cause}.{}", reading_advice(cause))]
    Unreadable { file: String, cause: std::io::Error },
    #[error("{file} is empty. It needs a header line and at least one row of data.")]
    Empty { file: String },
    #[error("{files} has a header but no rows that can be read.{reasons} Check the export.")]
    NoRows { files: String, reasons: String },
    #[error(
        "the folder {folder} holds no tables: no delimited text, workbooks, JSON, Parquet, mail or \
         logs. Name the files to read. If an app has exported web pages, export again as \
         JSON."
    )]
    EmptyFolder { folder: String },
    #[error("{file} is {kind}, which twinriver cannot read. Save it as CSV and open that.")]
    UnsupportedFormat { file: String, kind: &'static str },
    #[error("{file} is not valid JSON: {cause}. Check that the file is whole.")]
    BadJson { file: String, cause: serde_json::Error },
    #[error("{file} is not valid XML: {cause}. Check that the file is whole.")]
    BadXml { file: String, cause: String },
    #[error(
        "{file} is {kind} that cannot be read: {cause}. Check that it is whole and has no \
         password, or save it as CSV."
    )]
    Damaged { file: String, kind: &'static str, cause: String },
    #[error(
        "{file} unpacks to more than {} MB and {} times its own size, which is the limit. If \
         that is right, unpack it or save it as CSV first.",
        super::limits::MAX_UNPACKED_MB,
        super::limits::MAX_UNPACK_RATIO
    )]
    UnpacksTooLarge { file: String },
    #[error(
        "{file} has JSON nested more than 128 levels deep, which is the limit. Flatten it first."
    )]
    TooDeep { file: String },
    #[error("there is no sample named \"{name}\". The samples are {known}.")]
    UnknownSample { name: String, known: String },
    #[error("\"{0}\" is not an encoding. Try utf-8, utf-16, windows-1252, gbk or shift_jis.")]
    UnknownEncoding(String),
    #[error("the separator {0:?} is not a plain ASCII character. Use one such as , ; | or tab.")]
    BadDelimiter(char),
    #[error("{file} has no line {line} to use as its header. Check --header-row.")]
    NoSuchHeader { file: String, line: u64 },
    #[error(
        "{file}, line {line}: a cell opens with a quotation mark that is never closed properly, \
         so the rows after it would be lost. Close it, or write each \" inside a quoted cell as \
         \"\"."
    )]
    UnclosedQuote { file: String, line: u64 },
    #[error(
        "{file}, line {line}: one row is longer than {max_mb} MB, which is the limit. Check the \
         file's line ends and quotation marks."
    )]
    RowTooLong { file: String, line: u64, max_mb: usize },
    #[error("{option}: there is no column \"{name}\".{suggestion} The columns are {known}.")]
    UnknownColumn { option: &'static str, name: String, suggestion: String, known: String },
    #[error("{option}: no row has \"{value}\" in \"{column}\".{suggestion} It holds {known}.")]
    UnknownValue {
        option: &'static str,
        column: String,
        value: String,
        suggestion: String,
        known: String,
    },
    #[error(
        "no column holds dates or times. Name one with --time COL (step numbers work too), and \
         its spelling with --time-format if it is unusual. The columns are {known}."
    )]
    NoTimeColumn { known: String },
    #[error(
        "{location}: {value} in \"{column}\" is not a time. Name another column with --time, or \
         give the spelling, such as --time-format \"%d.%m.%Y %H:%M\"."
    )]
    NotTimes { location: String, column: String, value: String },
    #[error(
        "{location}: {value} in \"{column}\" could have the day or the month first, and {reason}. \
         Add --time-format dmy or --time-format mdy."
    )]
    DayOrMonth { location: String, column: String, value: String, reason: &'static str },
    #[error(
        "{location}: {value} in \"{column}\" could have the year first or last. Add \
         --time-format ymd, dmy or mdy."
    )]
    YearFirstOrLast { location: String, column: String, value: String },
    #[error(
        "{location}: {value} in \"{column}\" has no year. Add it, such as --year 2020. If it is \
         a month and a year, like May-21, add --time-format %b-%y."
    )]
    NoYear { location: String, column: String, value: String },
    #[error("\"{0}\" is not a time zone. Use a name such as Europe/Berlin, or an offset: +02:00.")]
    UnknownZone(String),
    #[error("{option}: \"{value}\" is not a time in this data. Write it like {example}.")]
    BadTime { option: &'static str, value: String, example: &'static str },
    #[error(
        "{option}: \"{column}\" holds no numbers ({location} has {value}). Name another column."
    )]
    NotNumbers { option: &'static str, column: String, location: String, value: String },
    #[error("--where {filter}: \"{value}\" is neither a number nor a date. Use = or != for text.")]
    NotOrdered { filter: String, value: String },
    #[error("{file} is a summary, which has no order of fixations. {advice}.")]
    Summary { file: String, advice: &'static str },
    #[error(
        "no fixation of {files} names an area. Give the areas with --aois FILE: a table of aoi, \
         left, top, right and bottom, or ViPER XML.{suggestion}"
    )]
    NoAreas { files: String, suggestion: String },
    #[error(
        "the video is not shown, since ffmpeg is not installed. Install it, and see that it is \
         on the PATH."
    )]
    NoFfmpeg,
    /// The options contradict each other or the data; the text has the remedy.
    #[error("{0}")]
    Settings(String),
    #[error("cancelled")]
    Cancelled,
}

/// What to do about a failed reading, after a space. A wrong encoding's message says it already.
pub fn reading_advice(cause: &std::io::Error) -> &'static str {
    match cause.kind() {
        std::io::ErrorKind::NotFound => " Check the path.",
        _ if cause.to_string().ends_with("UTF-8") => "",
        _ => " Check that the file is whole and that you may read it.",
    }
}
