pub mod columns;
pub mod streams;
