//! Tables in long form, their further dimensions, and their colour scales.
