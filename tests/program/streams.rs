//! One stream or two, and what a picture of them covers.
