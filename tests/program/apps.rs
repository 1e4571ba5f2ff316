//! Apps' exports, mail and logs.
