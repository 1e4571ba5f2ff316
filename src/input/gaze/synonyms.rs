//! The names that exports give to their columns, in lower case and without punctuation.
//!
//! Each list is in order of preference.

pub const PARTICIPANT: &[&str] = &[
    "participantname",
    "participant",
    "participantid",
    "recordingsessionlabel",
    "wearername",
    "subject",
    "subjectid",
    "respondent",
    "respondentname",
    "observer",
    "proband",
    "teilnehmer",
    "person",
    "user",
    "userid",
    "visitor",
    "session",
    "sessionid",
];
pub const STIMULUS: &[&str] =
    &["presentedstimulusname", "stimulus", "stimulusname", "stimuliname", "medianame", "media"];
pub const TRIAL: &[&str] =
    &["trial", "trialindex", "triallabel", "trialid", "trialnumber", "sectionid", "recordingname"];
pub const AREA: &[&str] = &[
    "aoi",
    "aoiname",
    "aoinames",
    "aoilabel",
    "aoinamebinocular",
    "aoinameright",
    "aoinameleft",
    "currentfixinterestarealabel",
    "areaofinterest",
    "interestarea",
    "roi",
];
/// The state in a sequence that is not of gaze. In such a column, `NA` can be a country.
pub const STATE: &[&str] =
    &["area", "state", "page", "screen", "country", "region", "location", "place", "url"];
pub const START: &[&str] = &[
    "fpogs",
    "currentfixstart",
    "eventstarttrialtime",
    "start",
    "starttime",
    "starttimestamp",
    "fixationstart",
    "from",
    "onset",
    "recordingtimestamp",
    "recordingtime",
    "timestamp",
    "time",
    "date",
];
pub const END: &[&str] = &[
    "currentfixend",
    "eventendtrialtime",
    "end",
    "endtime",
    "endtimestamp",
    "fixationend",
    "to",
    "offset",
    "stop",
];
pub const DURATION: &[&str] = &[
    "fpogd",
    "currentfixduration",
    "gazeeventduration",
    "eyemovementeventduration",
    "eventduration",
    "fixationduration",
    "duration",
    "dur",
    "dwell",
    "dwelltime",
];
pub const ORDER: &[&str] =
    &["order", "step", "sequence", "seq", "position", "currentfixindex", "fixationindex", "index"];
/// With `x` or `y` in place of the star.
pub const POINT: &[&str] = &[
    "mappedfixationpoint*",
    "fixationpoint*",
    "fixationposition*",
    "currentfix*",
    "fpog*",
    "fixation*",
    "pointofregardbinocular*",
    "pointofregardright*",
    "pointofregardleft*",
    "*",
    "gaze*",
];
/// In an export with a row per sample: the number that a fixation's rows share.
pub const RUN_ID: &[&str] = &[
    "eyemovementtypeindex",
    "fpogid",
    "indexbinocular",
    "indexright",
    "indexleft",
    "fixationindex",
];
pub const MOVEMENT: &[&str] = &[
    "eyemovementtype",
    "gazeeventtype",
    "categorybinocular",
    "categoryright",
    "categoryleft",
    "category",
    "eventtype",
    "type",
];
const YEAR_MS: f64 = 365.25 * 8.64e7;
/// What may follow a name. Units of time have their lengths in milliseconds.
pub const UNITS: &[(&str, Option<f64>)] = &[
    ("", None),
    ("ms", Some(1.0)),
    ("msec", Some(1.0)),
    ("milliseconds", Some(1.0)),
    ("s", Some(1e3)),
    ("sec", Some(1e3)),
    ("seconds", Some(1e3)),
    ("min", Some(6e4)),
    ("minutes", Some(6e4)),
    ("h", Some(3.6e6)),
    ("hours", Some(3.6e6)),
    ("days", Some(8.64e7)),
    ("year", Some(YEAR_MS)),
    ("years", Some(YEAR_MS)),
    ("us", Some(1e-3)),
    ("µs", Some(1e-3)),
    ("μs", Some(1e-3)),
    ("ns", Some(1e-6)),
    ("px", None),
    ("mcspx", None),
    ("dacspx", None),
    ("adcspx", None),
    ("normalized", None),
];
const EXPORT_FIXATIONS: &str = "Export a table with a row for each fixation instead";
/// A column that only a summary has, and the export to make instead.
pub const SUMMARIES: &[(&str, &str)] = &[
    (
        "totaldurationoffixations",
        "In Tobii Pro Lab, make a Data export instead of a Metrics export",
    ),
    ("numberoffixations", "In Tobii Pro Lab, make a Data export instead of a Metrics export"),
    ("totalfixationduration", EXPORT_FIXATIONS),
    ("totalvisitduration", EXPORT_FIXATIONS),
    ("totaldwelltime", EXPORT_FIXATIONS),
    ("timetofirstfixation", EXPORT_FIXATIONS),
    ("iadwelltime", "In Data Viewer, make a Fixation Report instead of an Interest Area Report"),
    ("entrytime", "In BeGaze, export Event Statistics (Single) instead of AOI Statistics"),
    ("timeto1stview", "Open Gazepoint's _fixations.csv files instead"),
];

/// Columns that only an eye tracker writes.
pub const TRACKER_COLUMNS: &[&str] = &[
    "eyemovementtype",
    "gazeeventtype",
    "currentfixduration",
    "currentfixstart",
    "fpogx",
    "fixationid",
    "fixationindex",
    "fixationduration",
    "wearername",
];
