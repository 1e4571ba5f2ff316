pub mod caption;
pub mod header;
pub mod lifted;
