//! Readings of small tables.
