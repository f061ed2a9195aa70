//! The forms that one observation of a user's model may take.

use sealed::Numbers;

/// What one observation of an [`OwnLikelihood`](super::OwnLikelihood) may be: a number, `true` or `false`, a list of numbers,
/// or a tuple of up to four of those.
///
/// ```
/// # use ssr_core::*;
/// let pumps = [(5, 94.3), (1, 15.7)]; // failures, hours
/// let model = OwnModel::new().positive("rate", 1.0);
/// let model = model.likelihood(&pumps, |p, (failures, hours)| failures as f64 * p["rate"].ln() - p["rate"] * hours);
/// assert!((model.fit()?.parameter("rate")? - 6.0 / 110.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
pub trait Observation: Numbers {}

impl<T: Numbers> Observation for T {}

mod sealed {
    /// A value as a row of numbers.
    pub trait Numbers: Clone + 'static {
        /// Whether rows may differ in length.
        const HAS_SERIES: bool = false;

        fn write(&self, row: &mut Vec<f64>);

        /// Takes what `write` wrote off the front of a row.
        fn read(row: &mut &[f64]) -> Self;

        fn to_row(&self) -> Vec<f64> {
            let mut row = Vec::new();
            self.write(&mut row);
            row
        }
    }

    impl Numbers for f64 {
        fn write(&self, row: &mut Vec<f64>) {
            row.push(*self);
        }

        fn read(row: &mut &[f64]) -> Self {
            row.split_off_first().copied().unwrap_or(f64::NAN)
        }
    }

    impl Numbers for bool {
        fn write(&self, row: &mut Vec<f64>) {
            row.push(f64::from(*self));
        }

        fn read(row: &mut &[f64]) -> Self {
            f64::read(row) != 0.0
        }
    }

    macro_rules! whole_numbers {
        ($($type:ty),+) => {$(
            impl Numbers for $type {
                fn write(&self, row: &mut Vec<f64>) {
                    row.push(*self as f64);
                }

                fn read(row: &mut &[f64]) -> Self {
                    f64::read(row) as Self
                }
            }
        )+};
    }

    whole_numbers!(i32, usize);

    impl<const N: usize> Numbers for [f64; N] {
        fn write(&self, row: &mut Vec<f64>) {
            row.extend(self);
        }

        fn read(row: &mut &[f64]) -> Self {
            std::array::from_fn(|_| f64::read(row))
        }
    }

    /// Its length comes first.
    impl Numbers for Vec<f64> {
        const HAS_SERIES: bool = true;

        fn write(&self, row: &mut Vec<f64>) {
            self.len().write(row);
            row.extend(self);
        }

        fn read(row: &mut &[f64]) -> Self {
            (0..usize::read(row)).map(|_| f64::read(row)).collect()
        }
    }

    macro_rules! tuples {
        ($(($($part:ident $place:tt),+)),+) => {$(
            impl<$($part: Numbers),+> Numbers for ($($part,)+) {
                const HAS_SERIES: bool = $($part::HAS_SERIES)||+;

                fn write(&self, row: &mut Vec<f64>) {
                    $(self.$place.write(row);)+
                }

                fn read(row: &mut &[f64]) -> Self {
                    ($($part::read(row),)+)
                }
            }
        )+};
    }

    tuples!((A 0, B 1), (A 0, B 1, C 2), (A 0, B 1, C 2, D 3));
}
