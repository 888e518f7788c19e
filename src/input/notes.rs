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
pub(super) struct Tally {
    pub(super) count: usize,
    examples: Vec<String>,
}

impl Tally {
    pub(super) fn of<T>(cases: impl IntoIterator<Item = T>, example: impl Fn(T) -> String) -> Self {
        let mut tally = Self::default();
        for case in cases {
            tally.add(|| example(case));
        }
        tally
    }

    pub(super) fn add(&mut self, example: impl FnOnce() -> String) {
        self.count += 1;
        if self.examples.len() < EXAMPLES {
            self.examples.push(example());
        }
    }

    /// The count with its words: `1 feature has`, `12 features have`.
    pub(super) fn counted(&self, one: &str, many: &str) -> String {
        format!("{} {}", grouped(self.count), if self.count == 1 { one } else { many })
    }

    /// `a, b, c and 9 more`.
    pub(super) fn examples(&self) -> String {
        listed(&self.examples, self.count)
    }
}

/// The first few of `count` things, and how many were left out.
pub(super) fn listed(first: &[String], count: usize) -> String {
    match count - first.len() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), grouped(more)),
    }
}

/// A count with commas between its thousands.
pub(super) fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// Text from a file, made fit for a message: quoted, short, and unable to steer a terminal.
pub(super) fn quoted(text: &str) -> String {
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
