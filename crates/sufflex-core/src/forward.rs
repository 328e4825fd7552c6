//! One way to implement a trait for pointers.

/// Implements a trait for `&T`, `Box<T>` and `Arc<T>` by calling the same methods of `T`.
///
/// List the provided methods too, or a pointer would lose an implementation's faster ones. Items
/// that are not plain methods of `&self` follow `also`, written out.
#[doc(hidden)]
#[macro_export]
macro_rules! forward {
    (impl $generics:tt $name:path $(: $bound:ident)? { $($methods:tt)* } $(also $items:tt)?) => {
        $crate::forward!(@ &T, $generics $name, [$($bound)?] { $($methods)* } $($items)?);
        $crate::forward!(@ Box<T>, $generics $name, [$($bound)?] { $($methods)* } $($items)?);
        $crate::forward!(
            @ std::sync::Arc<T>, $generics $name, [$($bound)?] { $($methods)* } $($items)?
        );
    };
    (
        @ $pointer:ty, [$($generics:tt)*] $name:path, [$($bound:ident)?]
        { $(fn $method:ident(&self $(, $argument:ident: $type:ty)* $(,)?) $(-> $result:ty)?;)* }
        $({ $($items:tt)* })?
    ) => {
        impl<T: $name + ?Sized, $($generics)*> $name for $pointer $(where Self: $bound)? {
            $(
                #[inline]
                fn $method(&self $(, $argument: $type)*) $(-> $result)? {
                    T::$method(self $(, $argument)*)
                }
            )*
            $($($items)*)?
        }
    };
}
