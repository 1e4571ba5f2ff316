//! Wide tables as statistical offices and programs write them.
