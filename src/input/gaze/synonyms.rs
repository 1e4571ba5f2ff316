//! The names that exports give to their columns, in lower case and without punctuation.
//!
//! Each list is in order of preference.

/// As experiments call them.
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
    "subjectname",
    "subjectnr",
    "subjectnumber",
    "subj",
    "subjid",
    "participantnumber",
    "participante",
    "versuchsperson",
    "sujet",
];
/// As other logs call them.
pub const PERSON: &[&str] =
    &["person", "user", "userid", "visitor", "session", "sessionid", "pid", "ppt", "pnum"];
pub const STIMULUS: &[&str] =
    &["presentedstimulusname", "stimulus", "stimulusname", "stimuliname", "medianame", "media"];
pub const TRIAL: &[&str] = &[
    "trial",
    "trialindex",
    "triallabel",
    "trialid",
    "trialnumber",
    "sectionid",
    "recordingname",
    "trialnum",
    "trialno",
    "trialnr",
];
pub const AREA: &[&str] = &[
    "aoi",
    "aoiname",
    "aoinames",
    "aoilabel",
    "aoinamebinocular",
    "aoinameright",
    "aoinameleft",
    "aoihit",
    "fixationaoi",
    "gazeaoi",
    "currentaoi",
];
/// Names for an area that other tables use too, as for the return on an investment.
pub const LOOSE_AREA: &[&str] = &["areaofinterest", "interestarea", "roi", "ialabel", "aoiid"];
/// Tells two areas with one label apart.
pub const AREA_ID: &[&str] = &["aoiid", "iaid", "areaid", "interestareaid"];
/// The state in a sequence that is not of gaze. In such a column, `NA` can be a country.
pub const STATE: &[&str] =
    &["area", "state", "page", "screen", "country", "region", "location", "place", "url"];
pub const START: &[&str] = &[
    "currentfixstart",
    "eventstarttrialtime",
    "start",
    "starttime",
    "starttimestamp",
    "fixationstart",
    "fixstart",
    "fixationonset",
    "from",
    "onset",
    "recordingtimestamp",
    "recordingtime",
    "timestamp",
    "time",
    "date",
    "stime",
];
/// Those of [`START`] that are the time of each sample, where a fixation has several rows.
pub const SAMPLE_TIME: &[&str] = &["recordingtimestamp", "recordingtime", "timestamp", "time"];
pub const END: &[&str] = &[
    "currentfixend",
    "eventendtrialtime",
    "end",
    "endtime",
    "endtimestamp",
    "fixationend",
    "fixend",
    "to",
    "offset",
    "stop",
    "etime",
];
pub const DURATION: &[&str] = &[
    "currentfixduration",
    "gazeeventduration",
    "eyemovementeventduration",
    "eventduration",
    "fixationduration",
    "fixduration",
    "fixationdur",
    "fixdur",
    "duration",
    "dur",
    "dwell",
    "dwelltime",
    "fixtime",
    "dauer",
];
pub const ORDER: &[&str] =
    &["order", "step", "sequence", "seq", "position", "currentfixindex", "fixationindex", "index"];
/// With `x` or `y` in place of the star.
pub const POINT: &[&str] = &[
    "mappedfixationpoint*",
    "fixationpoint*",
    "fixationposition*",
    "fixation*",
    "pointofregardbinocular*",
    "pointofregardright*",
    "pointofregardleft*",
    "*",
    "gaze*",
    "gazepoint*",
    "fix*",
    "location*",
    "position*",
    "pos*",
    "*pos",
    "*coord",
];
/// In an export with a row per sample: the number that a fixation's rows share.
pub const FIXATION_ID: &[&str] = &[
    "eyemovementtypeindex",
    "indexbinocular",
    "indexright",
    "indexleft",
    "fixationindex",
    "fixationid",
    "fixationnumber",
    "fixationnr",
    "fixationno",
    "fixindex",
    "fixid",
    "fixnum",
    "fixnr",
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
/// Values of such a column.
pub const FIXATIONS: &[&str] =
    &["fixation", "visual intake", "fixation l", "fixation r", "fix", "fixa", "efix"];
pub const OTHER_MOVEMENTS: &[&str] = &["saccade", "sac", "sacc", "esacc", "blink"];
/// Columns that are true where tracking was lost, and ones that are false there.
pub const IS_LOST: &[&str] =
    &["trackloss", "trackingloss", "trackinglost", "tracklost", "dataloss"];
pub const IS_TRACKED: &[&str] = &["gazevalid", "tracked", "istracked"];
/// The same, but only among samples and where they change within a trial: a cue can be valid too.
pub const MAY_BE_LOST: &[&str] = &["lost", "islost", "blink", "isblink"];
pub const MAY_BE_TRACKED: &[&str] = &["valid", "isvalid"];
/// Columns that are false where the gaze was off the surface to which it is mapped.
pub const IS_ON_SURFACE: &[&str] = &[
    "fixationdetectedonsurface",
    "fixationdetectedinreferenceimage",
    "gazedetectedonsurface",
    "gazedetectedinreferenceimage",
];
/// What stands in the place of an area where tracking was lost.
pub const LOST_AREAS: &[&str] = &[
    "trackloss",
    "trackingloss",
    "trackinglost",
    "tracklost",
    "losttracking",
    "eyesnotfound",
    "dataloss",
    "signalloss",
];
/// The same, unless the areas are the words of a text.
pub const LOST_WORDS: &[&str] = &["lost", "blink", "missing", "invalid", "nodata"];
/// A whole scanpath in one cell.
pub const SCANPATH: &[&str] = &["scanpathstring", "scanpath", "aoisequence"];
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
pub const OPEN_GAZEPOINT_FIXATIONS: &str = "Open Gazepoint's _fixations.csv files instead";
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
    ("timeto1stview", OPEN_GAZEPOINT_FIXATIONS),
    ("ttffaoi", "In iMotions, export the sensor data or the fixation table instead of AOI metrics"),
];
/// Of a column that car parks have too, so it counts only beside one of areas.
pub const BEGAZE_SUMMARY: (&str, &str) =
    ("entrytime", "In BeGaze, export Event Statistics (Single) instead of AOI Statistics");

/// Columns that only an eye tracker writes.
pub const TRACKER_COLUMNS: &[&str] = &[
    "fixationid",
    "fixationduration",
    "fixationx",
    "fixationpointx",
    "fixdur",
    "fixduration",
    "gazex",
    "gazepointx",
    "wearername",
    "trackloss",
];
