//! What reading has to tell the user, short of an error.

/// Messages gathered while reading.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// Things that may make the plan wrong. They belong in the summary.
    pub(crate) warnings: Vec<String>,
    /// Choices that were made for the user.
    pub(crate) notices: Vec<String>,
}

const EXAMPLES: usize = 3;

/// Counts the cases of one fault and keeps the first few.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) count: usize,
    examples: Vec<String>,
}

impl Tally {
    pub(crate) fn of<T>(cases: impl IntoIterator<Item = T>, example: impl Fn(T) -> String) -> Self {
        let mut tally = Self::default();
        for case in cases {
            tally.add(|| example(case));
        }
        tally
    }

    pub(crate) fn add(&mut self, example: impl FnOnce() -> String) {
        self.count += 1;
        if self.examples.len() < EXAMPLES {
            self.examples.push(example());
        }
    }

    /// The count with its words: `1 feature has`, `12 features have`.
    pub(crate) fn counted(&self, one: &str, many: &str) -> String {
        counted(self.count, one, many)
    }

    /// `a, b, c and 9 more`.
    pub(crate) fn examples(&self) -> String {
        first_of(&self.examples, self.count)
    }
}

/// The first few of `count` things, and how many were left out.
pub(super) fn first_of(first: &[String], count: usize) -> String {
    match count - first.len() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), grouped(more)),
    }
}

/// A whole number from zero up, with commas between its thousands.
pub(crate) fn grouped(whole: impl ToString) -> String {
    let mut digits = whole.to_string();
    for at in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// `1 facility`, `1,200 facilities`.
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

/// Text from a file, made fit for a message: quoted, short, and unable to steer a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::from('"');
    for (count, letter) in text.chars().enumerate() {
        if count == LONGEST {
            shown.push_str("...");
            break;
        } else if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown + "\""
}
