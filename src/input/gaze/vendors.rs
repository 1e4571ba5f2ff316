//! What each eye tracker's software calls its columns, and its conventions. To read another, add it
//! to [`VENDORS`].
//!
//! Names are in lower case and without punctuation. They are tried before those in `synonyms`.

type Names = &'static [&'static str];

pub struct Vendor {
    /// Empty for a table that no known software wrote.
    pub name: &'static str,
    /// A table is this vendor's if it has all the columns of one of these lists. A name that ends
    /// in `*` is a prefix.
    pub signatures: &'static [Names],
    /// None if a column with a usual name is something else, and each file is a participant.
    pub participant: Option<Names>,
    pub stimulus: Names,
    pub trial: Names,
    pub area: Names,
    pub area_id: Names,
    pub start: Names,
    pub duration: Names,
    /// With `x` or `y` in place of the star.
    pub point: Names,
    /// In an export with a row per sample: the number that a fixation's rows share.
    pub fixation_id: Names,
    /// The units of times whose columns name none.
    pub start_unit_ms: Option<f64>,
    pub duration_unit_ms: Option<f64>,
    pub origin: Origin,
    /// The area's cell where the gaze was in none.
    pub no_area: Names,
    /// The area's cell where tracking was lost.
    pub lost_area: Names,
    /// Columns, each with the values that mark a sample as lost.
    pub lost_when: &'static [(&'static str, Names)],
    /// What joins the areas of a fixation that lies in several.
    pub separators: &'static [char],
    /// Whether the rows of other sensors are mixed in, with no point.
    pub has_other_sensors: bool,
}

/// Where a vendor's coordinates start.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    TopLeft,
    /// From 0 to 1, with y upwards.
    BottomLeft,
    /// From -1 to 1, with y upwards.
    Centre,
}

/// A table of gaze that no known software wrote.
pub const PLAIN: Vendor = Vendor {
    name: "",
    signatures: &[],
    participant: Some(&[]),
    stimulus: &[],
    trial: &[],
    area: &[],
    area_id: &[],
    start: &[],
    duration: &[],
    point: &[],
    fixation_id: &[],
    start_unit_ms: None,
    duration_unit_ms: None,
    origin: Origin::TopLeft,
    no_area: &["NA", "NaN", "null"],
    lost_area: &[],
    lost_when: &[],
    separators: &['|'],
    has_other_sensors: false,
};

/// A sequence of states, such as the pages of a visit. There, `NA` can be a country.
pub const STATES: Vendor = Vendor { no_area: &[], ..PLAIN };

pub const EYELINK: &str = "EyeLink";

/// The first that fits is taken.
pub const VENDORS: &[Vendor] = &[
    Vendor {
        name: "Gazepoint",
        signatures: &[&["fpogx"]],
        participant: None,
        start: &["fpogs"],
        duration: &["fpogd"],
        point: &["fpog*"],
        fixation_id: &["fpogid"],
        start_unit_ms: Some(1e3),
        duration_unit_ms: Some(1e3),
        no_area: &[],
        separators: &['-'],
        ..PLAIN
    },
    Vendor {
        name: EYELINK,
        signatures: &[
            &["currentfixduration"],
            &["currentfixstart"],
            &["currentfixindex"],
            &["currentfixx"],
            &["currentfixinterestarea*"],
            &["recordingsessionlabel", "rightinterestarea*"],
            &["recordingsessionlabel", "leftinterestarea*"],
        ],
        area: &[
            "currentfixinterestarealabel",
            "currentfixinterestareaid",
            "currentfixinterestareaindex",
            "rightinterestarealabel",
            "leftinterestarealabel",
        ],
        area_id: &["currentfixinterestareaid", "currentfixinterestareaindex"],
        point: &["currentfix*", "rightgaze*", "leftgaze*"],
        no_area: &[".", "NA", "NaN", "null"],
        lost_when: &[("rightinblink", &["1"]), ("leftinblink", &["1"])],
        ..PLAIN
    },
    Vendor {
        name: "iMotions",
        signatures: &[
            &["fixationseq"],
            &["studyname", "gazex"],
            &["studyname", "ttffaoi"],
            &["etgazeleftx"],
            &["aoisgazedat"],
            &["sourcestimuliname", "fixationindex"],
            &["stimuluslabel", "fixationindex"],
        ],
        participant: Some(&["respondentname", "respondent", "name"]),
        stimulus: &["sourcestimuliname", "stimuluslabel"],
        area: &["fixationaoi", "aoisgazedat", "gazeaoi"],
        start: &["fixationstart", "mediatime"],
        duration: &["fixationduration"],
        point: &["fixation*", "gaze*", "etgazeleft*", "etgazeright*"],
        fixation_id: &["fixationseq", "fixationindex"],
        start_unit_ms: Some(1.0),
        duration_unit_ms: Some(1.0),
        lost_when: &[("gazex", &["-1"]), ("etgazeleftx", &["-1"])],
        separators: &[';', '|'],
        has_other_sensors: true,
        ..PLAIN
    },
    Vendor {
        name: "Tobii Studio",
        signatures: &[&["aoiids"], &["mappedfixationpointx"]],
        fixation_id: &["fixationindex"],
        no_area: &["Content"],
        separators: &[','],
        ..PLAIN
    },
    Vendor {
        name: "Tobii",
        signatures: &[&["eyemovementtype"], &["gazeeventtype"], &["recordingtimestamp", "aoihit*"]],
        ..PLAIN
    },
    Vendor {
        name: "SMI BeGaze",
        signatures: &[
            &["eventstarttrialtime"],
            &["recordingtime", "aoiname*"],
            &["recordingtime", "pointofregard*"],
        ],
        no_area: &["White Space", "NA", "NaN", "null"],
        lost_area: &["-"],
        ..PLAIN
    },
    Vendor {
        name: "Pupil Core",
        signatures: &[&["normposx", "starttimestamp"], &["normposx", "gazetimestamp"]],
        start: &["starttimestamp", "gazetimestamp"],
        point: &["normpos*"],
        start_unit_ms: Some(1e3),
        origin: Origin::BottomLeft,
        ..PLAIN
    },
    Vendor {
        name: "Pupil Cloud",
        signatures: &[
            &["fixationid", "recordingid"],
            &["fixationid", "starttimestampns"],
            &["fixationid", "timestampns"],
        ],
        point: &["fixation*", "gazepositiononsurface*", "gazepositioninreferenceimage*"],
        ..PLAIN
    },
    Vendor {
        name: "OGAMA",
        signatures: &[&["countintrial", "starttime"], &["scanpathstring"]],
        participant: Some(&["subjectname", "sequencesimilarity", "locisimilarity"]),
        stimulus: &["trialname", "trialid"],
        trial: &["trialid"],
        duration: &["length"],
        start_unit_ms: Some(1.0),
        duration_unit_ms: Some(1.0),
        no_area: &["nowhere"],
        separators: &['#'],
        ..PLAIN
    },
    Vendor {
        name: "Varjo",
        signatures: &[&["time", "actorlabel"]],
        area: &["actorlabel"],
        ..PLAIN
    },
    Vendor {
        name: "Varjo Base",
        signatures: &[&["gazeforwardx", "focusdistance"]],
        start: &["relativetovideofirstframetimestamp", "rawtimestamp"],
        point: &["gazeprojectedtoleftview*", "gazeprojectedtorightview*"],
        start_unit_ms: Some(1e-6),
        origin: Origin::Centre,
        lost_when: &[("status", &["0", "1"])],
        ..PLAIN
    },
];

impl Vendor {
    pub fn is_known(&self) -> bool {
        !self.name.is_empty()
    }
}
