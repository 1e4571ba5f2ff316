//! What Twitter, Slack and WhatsApp give to a user who asks for their data.

pub mod slack;
pub mod twitter;
pub mod whatsapp;
