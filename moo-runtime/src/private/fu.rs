//! Operands such as `argv[1]`, which cannot be moved out of their collection.

/// An indexed operand. Text and sequences are lent by the inherent methods; the rest is copied.
pub struct Indexed<'a, T: ?Sized>(pub &'a T);

macro_rules! lend {
    ($([$($generics:tt)*] $type:ty => $lent:ty,)*) => {$(
        impl<'a, $($generics)*> Indexed<'a, $type> {
            #[inline]
            pub fn operand(self) -> &'a $lent {
                self.0
            }
        }
    )*};
}

lend! {
    [] String => str,
    [] str => str,
    [T] Vec<T> => [T],
    [T] [T] => [T],
}

pub trait Copied<T> {
    fn operand(self) -> T
    where
        T: Copy;
}

impl<T> Copied<T> for Indexed<'_, T> {
    #[inline]
    fn operand(self) -> T
    where
        T: Copy,
    {
        *self.0
    }
}
