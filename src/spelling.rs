//! How a message names an option: as `--time-limit` for the command, and `time_limit=` for Python.
//!
//! A message formats an [`option!`] and never writes a flag by hand. So no text is rewritten
//! afterwards, and what it quotes from the user stays as it was.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// Names an option in a message: `option!(radius)`, or with a value, as in `option!(planar = true)`,
/// `option!(edges = "straight")` and `option!(id_column = name)`. `tests/options` checks the names.
macro_rules! option {
    ($name:ident) => {
        $crate::spelling::Mention::of(stringify!($name))
    };
    ($name:ident = true) => {
        $crate::spelling::Mention::of(stringify!($name)).turned_on()
    };
    ($name:ident = $example:literal) => {
        $crate::spelling::Mention::of(stringify!($name)).with_example($example)
    };
    ($name:ident = $text:expr) => {
        $crate::spelling::Mention::of(stringify!($name)).with_text($text)
    };
}
pub(crate) use option;

/// How a program's users write its options. Like a locale, it holds for the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// As in `--time-limit 60`. This is the default.
    Flags,
    /// As in `time_limit=60`.
    Keywords,
}

static USES_KEYWORDS: AtomicBool = AtomicBool::new(false);

impl Spelling {
    /// Spells options in this way in every message from now on.
    pub fn adopt(self) {
        USES_KEYWORDS.store(self == Self::Keywords, Ordering::Relaxed);
    }

    fn adopted() -> Self {
        if USES_KEYWORDS.load(Ordering::Relaxed) { Self::Keywords } else { Self::Flags }
    }
}

/// An option as a message names it. It is displayed in the program's [`Spelling`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mention {
    name: &'static str,
    value: Shown,
}

/// What a mention shows after the option's name.
#[derive(Clone, Debug, PartialEq)]
enum Shown {
    Nothing,
    TurnedOn,
    /// A word or a number, which a shell takes without quotes.
    Word(&'static str),
    Quoted(String),
}

impl Mention {
    pub(crate) const fn of(name: &'static str) -> Self {
        Self { name, value: Shown::Nothing }
    }

    pub(crate) fn turned_on(self) -> Self {
        Self { value: Shown::TurnedOn, ..self }
    }

    pub(crate) fn with_example(self, text: &'static str) -> Self {
        let value = if text.contains(' ') { Shown::Quoted(text.into()) } else { Shown::Word(text) };
        Self { value, ..self }
    }

    pub(crate) fn with_text(self, text: impl fmt::Display) -> Self {
        Self { value: Shown::Quoted(text.to_string()), ..self }
    }

    /// Whether Python made this column of the option's values, one for each site.
    pub(crate) fn is_column(&self, name: &str) -> bool {
        name == self.spelled(Spelling::Keywords)
    }

    /// The hint that the option did nothing, and `why`.
    pub(crate) fn has_no_effect(&self, why: impl fmt::Display) -> String {
        format!("{self} has no effect: {why}")
    }

    fn spelled(&self, spelling: Spelling) -> String {
        let name = self.name;
        let flag = name.replace('_', "-");
        match (spelling, &self.value) {
            (Spelling::Flags, Shown::Nothing | Shown::TurnedOn) => format!("--{flag}"),
            (Spelling::Flags, Shown::Word(word)) => format!("--{flag} {word}"),
            (Spelling::Flags, Shown::Quoted(text)) => format!("--{flag} {text:?}"),
            (Spelling::Keywords, Shown::Nothing) => format!("{name}="),
            (Spelling::Keywords, Shown::TurnedOn) => format!("{name}=True"),
            (Spelling::Keywords, Shown::Word(word)) if word.parse::<f64>().is_ok() => {
                format!("{name}={word}")
            }
            (Spelling::Keywords, Shown::Word(word)) => format!("{name}={word:?}"),
            (Spelling::Keywords, Shown::Quoted(text)) => format!("{name}={text:?}"),
        }
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(Spelling::adopted()))
    }
}

/// The first option that is marked as given.
pub(crate) fn first_given(options: impl IntoIterator<Item = (Mention, bool)>) -> Option<Mention> {
    options.into_iter().find(|(_, is_given)| *is_given).map(|(mention, _)| mention)
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    #[test]
    fn each_spelling_has_its_form_and_leaves_the_value_alone() {
        let column = "--cost_of-it";
        for (mention, flag, keyword) in [
            (option!(time_limit), "--time-limit", "time_limit="),
            (option!(allow_gaps = true), "--allow-gaps", "allow_gaps=True"),
            (option!(cost = "1"), "--cost 1", "cost=1"),
            (option!(edges = "straight"), "--edges straight", r#"edges="straight""#),
            (option!(where = "a < 1"), r#"--where "a < 1""#, r#"where="a < 1""#),
            (
                option!(id_column = column),
                r#"--id-column "--cost_of-it""#,
                r#"id_column="--cost_of-it""#,
            ),
        ] {
            assert_eq!(mention.spelled(Spelling::Flags), flag);
            assert_eq!(mention.spelled(Spelling::Keywords), keyword);
        }
    }
}
