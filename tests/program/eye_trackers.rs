//! Eye trackers' exports and folders.
