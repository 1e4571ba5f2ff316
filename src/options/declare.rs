//! The ways in which an option can stand for a field: optional, required, a list or a switch.

use std::ffi::OsString;
use std::sync::Arc;

use super::{Arity, Control, Field, Hyphens, Spec, Syntax};

type Setter<F> = Box<dyn Fn(&mut F, &[OsString]) -> Result<(), String>>;
type Getter<F> = Box<dyn Fn(&F) -> Vec<String>>;

/// An option for a field of type `F`.
pub struct Declaration<F> {
    spec: Spec,
    get: Getter<F>,
    set: Setter<F>,
    clear: Box<dyn Fn(&mut F)>,
}

/// For a field that none of the other functions fits. `get` lists its values, and `set` takes new ones.
pub fn custom<F: Default + 'static, T: 'static>(
    label: &'static str,
    syntax: Syntax<T>,
    get: fn(&F) -> Vec<T>,
    set: fn(&mut F, Vec<T>) -> Result<(), String>,
) -> Declaration<F> {
    let syntax = Arc::new(syntax);
    let format = syntax.format;
    let checker = syntax.clone();
    let spec = Spec {
        value_name: syntax.value_name,
        control: syntax.control,
        arity: Arity::One,
        check: Arc::new(move |text| checker.parse(text.as_ref()).map(drop)),
        ..switch_spec(label)
    };
    Declaration {
        spec,
        get: Box::new(move |field| get(field).iter().map(format).collect()),
        set: Box::new(move |field, values| {
            set(field, values.iter().map(|value| syntax.parse(value)).collect::<Result<_, _>>()?)
        }),
        clear: Box::new(|field| *field = F::default()),
    }
}

/// One value, or none.
pub fn optional<T: Clone + 'static>(
    label: &'static str,
    syntax: Syntax<T>,
) -> Declaration<Option<T>> {
    let set = |field: &mut Option<T>, mut values: Vec<T>| {
        *field = values.pop();
        Ok(())
    };
    custom(label, syntax, |field| field.iter().cloned().collect(), set)
}

/// One value, with the type's own default.
pub fn required<T: Clone + Default + 'static>(
    label: &'static str,
    syntax: Syntax<T>,
) -> Declaration<T> {
    let set = |field: &mut T, mut values: Vec<T>| {
        *field = values.pop().unwrap_or_default();
        Ok(())
    };
    custom(label, syntax, |field| vec![field.clone()], set)
}

/// A value each time that the flag is given.
pub fn repeated<T: Clone + 'static>(label: &'static str, syntax: Syntax<T>) -> Declaration<Vec<T>> {
    let set = |field: &mut Vec<T>, values: Vec<T>| {
        *field = values;
        Ok(())
    };
    custom(label, syntax, Vec::clone, set).arity(Arity::Repeated)
}

/// Values with commas between them.
pub fn list<T: Clone + 'static>(label: &'static str, syntax: Syntax<T>) -> Declaration<Vec<T>> {
    repeated(label, syntax).arity(Arity::List)
}

pub fn switch(label: &'static str) -> Declaration<bool> {
    switch_between(label, false, true)
}

/// A flag that changes a field from `off` to `on`.
pub fn switch_between<T: Copy + PartialEq + 'static>(
    label: &'static str,
    off: T,
    on: T,
) -> Declaration<T> {
    Declaration {
        spec: switch_spec(label),
        get: Box::new(move |field| if *field == on { vec![true.to_string()] } else { Vec::new() }),
        set: Box::new(move |field, _| {
            *field = on;
            Ok(())
        }),
        clear: Box::new(move |field| {
            if *field == on {
                *field = off;
            }
        }),
    }
}

fn switch_spec(label: &'static str) -> Spec {
    Spec {
        name: "",
        flag: String::new(),
        alias: None,
        label,
        help: String::new(),
        section: None,
        value_name: "",
        control: Control::Checkbox,
        arity: Arity::Switch,
        hyphens: Hyphens::None,
        conflicts: &[],
        check: Arc::new(|_| Ok(())),
    }
}

impl<T: 'static> Declaration<Vec<T>> {
    /// Given values are added to those that a workspace has, and do not replace them.
    pub fn appending(self) -> Self {
        let replace = self.set;
        let set = move |field: &mut Vec<T>, values: &[OsString]| {
            let mut added = Vec::new();
            replace(&mut added, values)?;
            field.extend(added);
            Ok(())
        };
        Self { set: Box::new(set), ..self }
    }
}

impl<F> Declaration<F> {
    pub fn section(mut self, section: &'static str) -> Self {
        self.spec.section = Some(section.into());
        self
    }

    pub fn arity(mut self, arity: Arity) -> Self {
        self.spec.arity = arity;
        self
    }

    pub fn hyphens(mut self, hyphens: Hyphens) -> Self {
        self.spec.hyphens = hyphens;
        self
    }

    pub fn conflicts(mut self, names: &'static [&'static str]) -> Self {
        self.spec.conflicts = names;
        self
    }

    /// Where the flag is not the option's name with hyphens.
    pub fn flag(mut self, flag: &str) -> Self {
        self.spec.flag = flag.into();
        self
    }

    pub fn alias(mut self, alias: &'static str) -> Self {
        self.spec.alias = Some(alias);
        self
    }

    /// For [`settings!`](super::settings), which passes the lines of the doc comment as `help`.
    pub fn bind<'a>(
        mut self,
        name: &'static str,
        help: &[&str],
        field: &'a mut F,
    ) -> impl Field + use<'a, F> {
        self.spec.name = name;
        self.spec.help = help.concat().trim().into();
        if self.spec.flag.is_empty() {
            self.spec.flag = name.replace('_', "-");
        }
        Bound { declaration: self, field }
    }
}

struct Bound<'a, F> {
    declaration: Declaration<F>,
    field: &'a mut F,
}

impl<F> Field for Bound<'_, F> {
    fn spec(&self) -> &Spec {
        &self.declaration.spec
    }

    fn values(&self) -> Vec<String> {
        (self.declaration.get)(self.field)
    }

    fn set(&mut self, values: &[OsString]) -> Result<(), String> {
        (self.declaration.set)(self.field, values)
    }

    fn clear(&mut self) {
        (self.declaration.clear)(self.field);
    }
}
