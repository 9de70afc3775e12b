//! Declaring an option once, as a typed field with its name, help and conflicts.
//!
//! The command makes its flags from the [`Declaration`]s, and it and Python set the fields by name.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::spelling::Mention;

/// Defines a struct whose fields are options, and implements [`Declared`] for it.
///
/// The options stand under the headings of the help. Each has its help as a comment, a type that is
/// a [`Field`], and in braces any more of its [`Declaration`]. Fields that are no options follow `..`.
macro_rules! declare {
    (
        $(#[$attribute:meta])*
        pub struct $options:ident {
            $($heading:literal {
                $($(#[doc = $help:literal])+ $field:ident: $type:ty { $($key:ident: $value:expr),* })*
            })*
            ..
            $($(#[$own_attribute:meta])* $own:ident: $own_type:ty,)*
        }
    ) => {
        $(#[$attribute])*
        pub struct $options {
            $($(pub(crate) $field: $type,)*)*
            $($(#[$own_attribute])* pub(crate) $own: $own_type,)*
        }

        impl $crate::declare::Declared for $options {
            fn declarations() -> Vec<$crate::declare::Declaration> {
                use $crate::declare::Declaration;
                vec![$($(Declaration {
                    $($key: $value,)*
                    ..Declaration::new::<$type>(stringify!($field), $heading, concat!($($help),+))
                },)*)*]
            }

            fn fields(&self) -> Vec<&dyn $crate::declare::Field> {
                vec![$($(&self.$field,)*)*]
            }

            fn fields_mut(&mut self) -> Vec<&mut dyn $crate::declare::Field> {
                vec![$($(&mut self.$field,)*)*]
            }
        }
    };
}
pub(crate) use declare;

/// Makes an enum a [`Value`]: each line has a word, the variant that it stands for, and any help.
macro_rules! choices {
    ($type:ty { $($word:literal => $variant:ident $(: $help:literal)?,)+ }) => {
        impl $crate::declare::Value for $type {
            const KIND: $crate::declare::Kind =
                $crate::declare::Kind::Choice(&[$(($word, concat!($($help)?))),+]);

            fn parse(text: &str) -> $crate::error::Result<Self> {
                match text {
                    $($word => Ok(Self::$variant),)+
                    _ => Err($crate::error::Error::input(
                        format!("it must be one of {}", [$($word),+].join(", ")),
                    )),
                }
            }
        }
    };
}
pub(crate) use choices;

/// All that is known of an option before it is given.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// Its keyword. The flag has `-` for each `_`.
    pub name: &'static str,
    /// Where it stands in the help.
    pub heading: &'static str,
    /// What it does, in one line.
    pub help: &'static str,
    /// What its values are.
    pub kind: Kind,
    /// Whether it takes several values.
    pub is_repeated: bool,
    /// What the help calls a value.
    pub value: &'static str,
    /// Another flag for it.
    pub alias: Option<&'static str>,
    /// The options that may not be given with it.
    pub conflicts: &'static [&'static str],
    /// The option that must be given with it.
    pub requires: Option<&'static str>,
    /// Whether it is only for tables and GIS files, so that a whole instance or a matrix refuses it.
    pub for_features: bool,
}

/// What an option's values are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// It is on or off.
    Switch,
    /// A number, perhaps with a unit. It may start with a minus sign.
    Amount,
    /// One of these words, each with its help.
    Choice(&'static [(&'static str, &'static str)]),
    /// The path of a file.
    Path,
    /// Any other text.
    Text,
}

impl Declaration {
    pub(crate) fn new<F: Field>(
        name: &'static str,
        heading: &'static str,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            help: help.trim(),
            kind: F::kind(),
            is_repeated: F::is_repeated(),
            value: "NAME",
            alias: None,
            conflicts: &[],
            requires: None,
            for_features: false,
        }
    }

    pub(crate) fn mention(&self) -> Mention {
        let mention = Mention::of(self.name);
        if self.kind == Kind::Switch { mention.turned_on() } else { mention }
    }
}

/// A struct of options. Its three lists are in one order.
pub(crate) trait Declared {
    fn declarations() -> Vec<Declaration>;
    fn fields(&self) -> Vec<&dyn Field>;
    fn fields_mut(&mut self) -> Vec<&mut dyn Field>;

    /// The options that are given.
    fn given(&self) -> impl Iterator<Item = Declaration> {
        let all = Self::declarations().into_iter().zip(self.fields());
        all.filter(|(_, field)| field.is_given()).map(|(declaration, _)| declaration)
    }

    /// Gives the option of this name these values. It is `None` if there is no such option here.
    fn assign(&mut self, name: &str, texts: &[OsString]) -> Option<Result<()>> {
        let mut all = Self::declarations().into_iter().zip(self.fields_mut());
        let (declaration, field) = all.find(|(declaration, _)| declaration.name == name)?;
        let mention = Mention::of(declaration.name);
        if texts.len() > 1 && !declaration.is_repeated {
            let cause = format!("{mention} takes one value, and was given {}", texts.len());
            return Some(Err(Error::input(cause)));
        }
        let add = |text: &OsString| {
            field.add(text).map_err(|error| error.at(mention.clone().with_text(text.display())))
        };
        Some(texts.iter().try_for_each(add))
    }
}

/// What holds an option: a `bool`, or an `Option` or a `Vec` of a [`Value`].
pub(crate) trait Field {
    fn kind() -> Kind
    where
        Self: Sized;

    fn is_repeated() -> bool
    where
        Self: Sized,
    {
        false
    }

    fn is_given(&self) -> bool;

    fn add(&mut self, text: &OsStr) -> Result<()>;
}

impl Field for bool {
    fn kind() -> Kind {
        Kind::Switch
    }

    fn is_given(&self) -> bool {
        *self
    }

    fn add(&mut self, text: &OsStr) -> Result<()> {
        let is_on = text.to_string_lossy().to_lowercase().parse();
        *self = is_on.map_err(|_| Error::input("it must be true or false"))?;
        Ok(())
    }
}

impl<T: Value> Field for Option<T> {
    fn kind() -> Kind {
        T::KIND
    }

    fn is_given(&self) -> bool {
        self.is_some()
    }

    fn add(&mut self, text: &OsStr) -> Result<()> {
        *self = Some(T::parse_native(text)?);
        Ok(())
    }
}

impl<T: Value> Field for Vec<T> {
    fn kind() -> Kind {
        T::KIND
    }

    fn is_repeated() -> bool {
        true
    }

    fn is_given(&self) -> bool {
        !self.is_empty()
    }

    fn add(&mut self, text: &OsStr) -> Result<()> {
        self.push(T::parse_native(text)?);
        Ok(())
    }
}

/// A type of value that a user gives as text.
pub(crate) trait Value: Sized {
    const KIND: Kind;

    fn parse(text: &str) -> Result<Self>;

    /// From text in the system's encoding.
    fn parse_native(text: &OsStr) -> Result<Self> {
        Self::parse(text.to_str().ok_or_else(|| Error::input("it is not Unicode"))?)
    }
}

impl Value for String {
    const KIND: Kind = Kind::Text;

    fn parse(text: &str) -> Result<Self> {
        Ok(text.to_owned())
    }
}

impl Value for PathBuf {
    const KIND: Kind = Kind::Path;

    fn parse(text: &str) -> Result<Self> {
        Ok(text.into())
    }

    fn parse_native(text: &OsStr) -> Result<Self> {
        Ok(text.into())
    }
}

impl Value for f64 {
    const KIND: Kind = Kind::Amount;

    fn parse(text: &str) -> Result<Self> {
        text.parse().map_err(|_| Error::input("it must be a number"))
    }
}

impl Value for usize {
    const KIND: Kind = Kind::Amount;

    fn parse(text: &str) -> Result<Self> {
        text.parse().map_err(|_| Error::input("it must be a whole number, at least zero"))
    }
}

impl Value for Duration {
    const KIND: Kind = Kind::Amount;

    fn parse(text: &str) -> Result<Self> {
        let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
        let seconds =
            seconds.ok_or_else(|| Error::input("it must be a number of seconds, at least zero"))?;
        Ok(Self::try_from_secs_f64(seconds).unwrap_or(Self::MAX))
    }
}
