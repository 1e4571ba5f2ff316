//! The words in a column's name, or in a label.

/// Words for a total or a whole, in the main languages.
const TOTAL_WORDS: &str = "total totals subtotal tot sum all overall both world eu27 eu28 \
    gesamt insgesamt summe zusammen alle welt totale totali tutti totaal totalt ialt ensemble \
    totaux tous toutes monde totales todos todas ambos suma soma mundo yhteensä razem ogółem \
    celkem összesen toplam jumlah tổng итого всего всього σύνολο المجموع الإجمالي कुल 計 计 계 전체";
/// These scripts have no spaces, so the word may end a longer label.
const TOTAL_ENDINGS: [&str; 11] =
    ["合计", "总计", "小计", "合計", "總計", "総計", "小計", "総数", "全体", "全国", "합계"];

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

/// Whether a label reads like a total. `T` and `_T` are the codes of statistical offices.
pub fn is_total_label(label: &str) -> bool {
    ["T", "_T"].contains(&label)
        || name_words(label).iter().any(|word| is_total_word(word))
        || TOTAL_ENDINGS.iter().any(|ending| label.ends_with(ending))
}

fn is_total_word(word: &str) -> bool {
    TOTAL_WORDS.split(' ').any(|own| own == word) || word.starts_with("gesamt")
}
