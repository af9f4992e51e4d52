//! Checks on declarations, for the programs of every release.

/// Compiles only while each type has these public fields, of just these types.
macro_rules! fields {
    ($($name:ty { $($field:ident: $kind:ty),* $(,)? })*) => {
        $(const _: fn(&$name) = |it| { $(let _: *const $kind = &raw const it.$field;)* };)*
    };
}

/// Compiles only while each enum has these variants, and without data.
macro_rules! variants {
    ($($name:ident { $($variant:ident),* $(,)? })*) => {
        $(const _: &[$name] = &[$($name::$variant),*];)*
    };
}

/// Compiles only while the types have the traits.
macro_rules! traits {
    ($([$($bounds:tt)*]: $($name:ty),*;)*) => {
        $(const _: () = {
            const fn has<T: $($bounds)*>() {}
            $(has::<$name>();)*
        };)*
    };
}
