//! The macros that declare settings, their options and their choices.

/// Defines a struct of settings, with its saved form and its options.
///
/// Each field has one or more `#[option]` lines, whose doc comment is the help:
///
/// | Line | Meaning |
/// |---|---|
/// | `#[option(name(Type), declaration)]` | A flag, a field in the window, and the setter `name`, which takes `Type` |
/// | `#[option(name(Type) in part, declaration)]` | The same, for `field.part` |
/// | `#[option(nested)]` | The field is another struct of settings, with options of its own |
/// | `#[option(none)]` | The field is saved, and is set by gestures alone |
///
/// The setters go to the type that `#[setters]` names. `= value` after a field's type is its default.
macro_rules! settings {
    (
        $(#[doc = $doc:literal])*
        #[setters($setters:ident)]
        pub struct $name:ident {$(
            $($(#[doc = $help:literal])* #[option $option:tt])+
            $(#[serde $serde:tt])?
            pub $field:ident: $type:ty $(= $default:expr)?,
        )*}
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default)]
        #[allow(rustdoc::broken_intra_doc_links)]
        pub struct $name {$(
            $($(#[doc = $help])*)+
            $(#[serde $serde])?
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: None$(.or(Some($default)))?.unwrap_or_default(),)* }
            }
        }

        impl $crate::options::Declared for $name {
            fn visit(&mut self, visitor: &mut dyn FnMut(&mut dyn $crate::options::Field)) {
                $($($crate::options::visit_option!(visitor, self.$field, [$($help),*], $option);)+)*
            }
        }

        // Help is plain text, in which brackets and angle brackets are no links or tags.
        #[allow(rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags)]
        impl $setters {
            $($($crate::options::option_setter!([$($help),*], $option);)+)*
        }
    };
}

macro_rules! visit_option {
    ($visitor:ident, $field:expr, $help:tt, (none)) => {};
    ($visitor:ident, $field:expr, $help:tt, (nested)) => {
        $crate::options::Declared::visit(&mut $field, $visitor)
    };
    ($visitor:ident, $field:expr, $help:tt, ($name:ident($argument:ty) $(in $part:ident)?, $declaration:expr)) => {
        $visitor(&mut $declaration.bind(stringify!($name), &$help, &mut $field$(.$part)?))
    };
}

macro_rules! option_setter {
    ($help:tt, (none)) => {};
    ($help:tt, (nested)) => {};
    ([$($help:literal),*], ($name:ident($argument:ty) $(in $part:ident)?, $declaration:expr)) => {
        $(#[doc = $help])*
        #[must_use]
        pub fn $name(mut self, value: $argument) -> Self {
            self.given.insert(stringify!($name), $crate::options::IntoValues::into_values(value));
            self
        }
    };
}

/// Defines the public type that gets the setters of some settings.
macro_rules! options_type {
    ($(#[doc = $doc:literal])* pub struct $name:ident;) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name {
            pub(crate) given: $crate::options::Given,
        }

        impl $name {
            /// No options: everything is guessed, or has its default.
            pub fn new() -> Self {
                Self::default()
            }
        }
    };
}

/// Defines an enum whose variants an option offers. Each has its name in flags and workspaces, any
/// other spelling of that, and its label in the window. Its doc comment is its help.
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident {$(
            #[doc = $help:literal]
            $(#[$variant_attribute:meta])*
            $variant:ident = ($text:literal $(| $alias:literal)?, $label:literal),
        )*}
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {$(
            #[doc = $help]
            $(#[$variant_attribute])*
            #[serde(rename = $text)]
            $variant,
        )*}

        impl $crate::options::Choices for $name {
            const VARIANTS: &'static [Self] = &[$(Self::$variant),*];
            const CHOICES: &'static [$crate::options::Choice] = &[$(
                $crate::options::Choice {
                    name: $text,
                    label: $label,
                    help: $help.trim_ascii(),
                    alias: [$(Some($alias),)? None][0],
                },
            )*];

            fn name(&self) -> &'static str {
                Self::CHOICES[*self as usize].name
            }
        }

        impl $crate::options::IntoValues for $name {
            fn into_values(self) -> Vec<std::ffi::OsString> {
                vec![$crate::options::Choices::name(&self).into()]
            }
        }
    };
}

pub(crate) use {choices, option_setter, options_type, settings, visit_option};
