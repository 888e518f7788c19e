//! Reads docs/recipes.md.

/// One section of the page.
pub struct Recipe {
    pub question: &'static str,
    text: &'static str,
}

pub fn recipes() -> Vec<Recipe> {
    let sections = include_str!("../../docs/recipes.md").split("\n## ").skip(1);
    let recipe = |section: &'static str| {
        let (question, text) = section.split_once('\n').unwrap();
        Recipe { question: question.trim_end(), text }
    };
    sections.map(recipe).collect()
}

impl Recipe {
    /// The arguments of each command. A code block holds one.
    pub fn commands(&self) -> impl Iterator<Item = String> {
        self.text.split("```").skip(1).step_by(2).map(|block| {
            let (_, arguments) = block.split_once("\nhivesite ").unwrap();
            arguments.replace('\\', " ")
        })
    }

    /// Asserts that the prose gives this figure.
    #[track_caller]
    pub fn quotes(&self, figure: f64) {
        let mut words = self.text.split("```").step_by(2).flat_map(str::split_whitespace);
        let value = |word: &str| word.replace(',', "").trim_end_matches('.').parse::<f64>();
        assert!(words.any(|word| value(word) == Ok(figure)), "{:?} lacks {figure}", self.question);
    }
}
