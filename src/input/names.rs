//! The words in a column's name.

/// Splits a name into lower-case words: `createdAt` and `created_at` both give `created`, `at`.
pub fn name_words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.to_lowercase().split(|c: char| !c.is_alphanumeric()).map(String::from).collect()
}

/// Whether any of `words`, which are in lower case, is a word of the name.
pub fn name_has_word(name: &str, words: &[&str]) -> bool {
    name_words(name).iter().any(|word| words.contains(&word.as_str()))
}
