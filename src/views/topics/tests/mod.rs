mod layout;
mod model;
