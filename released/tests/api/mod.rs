//! The compiler is the test here: each line compiles only while its item keeps its path and type.
//!
//! `cargo semver-checks` compares no types, and cannot follow an item that is hidden or that comes
//! from another crate.

#![allow(dead_code)]

/// Calls each function of `$owner` with these arguments. Generic parameters go in square brackets.
macro_rules! functions {
    ($owner:ident: $(
        fn $name:ident $([$($generics:tt)*])? ($($argument:ident: $type:ty),*) $(-> $output:ty)?;
    )*) => {
        const _: () = {$(
            fn $name<$($($generics)*)?>($($argument: $type),*) $(-> $output)? {
                $owner::$name($($argument),*)
            }
        )*};
    };
}

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {
        const _: () = {
            const fn holds<T: $($bounds)*>() {}
            holds::<$type>()
        };
    };
}

macro_rules! fields {
    ($owner:ty { $($name:ident: $type:ty),* }) => {
        $(const _: for<'a> fn(&'a $owner) -> &'a $type = |owner| &owner.$name;)*
    };
}

mod matchday_core;
mod matchday_model;
mod own_types;
