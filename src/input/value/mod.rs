//! Single values as people write them.

pub(super) mod coordinate;
pub(super) mod crs;
pub(super) mod date;
pub(super) mod number;
pub(super) mod quantity;
pub(super) mod role;

/// Lower-case words and numbers, split at punctuation and where `camelCase` changes case.
pub(super) fn words(text: &str) -> Vec<String> {
    const LONGEST: usize = 200;
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for c in text.chars().take(LONGEST) {
        let is_part = c.is_alphanumeric() && c != 'º';
        if !is_part || (after_lower && c.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| is_part) {
            word.extend(c.to_lowercase());
        }
        after_lower = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}
