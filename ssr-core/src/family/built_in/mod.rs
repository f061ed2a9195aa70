//! The built-in families. Each is one file, and one line in the list at the end.

/// What a family's file needs.
mod prelude {
    pub(super) use super::super::exponentiated::Base;
    pub(super) use super::super::formulas::{At, DirectFit, Formulas, Tails, Traits, moments};
    pub(super) use super::super::{Family, Parameter, Power, exponentiated};
    pub(super) use crate::data::{Observations, Rough};
    pub(super) use crate::numeric::Probability;
    pub(super) use crate::numeric::jet::Real;
}

use super::AnyFamily;

/// Names a family, and gives it its functions from its `Formulas`.
macro_rules! built_in {
    ($name:literal, $label:literal) => {
        fn name(&self) -> &str {
            $name
        }
        fn label(&self) -> &str {
            $label
        }
        fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
            $crate::family::kernels::precisely(Self::ln_density, x, theta).value()
        }
        fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
            $crate::family::kernels::precisely(Self::tails, x, theta)
                .ln_survival
                .value()
        }
        fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
            $crate::family::kernels::precisely(Self::tails, x, theta)
                .ln_cdf
                .value()
        }
        fn log_hazard(&self, x: f64, theta: &[f64]) -> f64 {
            $crate::family::kernels::precisely(Self::ln_hazard, x, theta).value()
        }
        fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
            Self::inverse(Tails::of(p), $crate::family::kernels::constants(theta)).value()
        }
        fn allows_negative(&self) -> bool {
            Self::WHOLE_LINE
        }
        // Erasing the type here keeps a notebook cell from compiling the family's methods.
        #[inline(never)]
        fn erase(self) -> $crate::family::AnyFamily {
            use $crate::family::{AnyFamily, any::Origin, kernels::Compiled};
            static ERASED: std::sync::OnceLock<AnyFamily> = std::sync::OnceLock::new();
            let origin = Origin::BuiltIn(&Compiled::<Self, _>(std::marker::PhantomData));
            ERASED
                .get_or_init(|| AnyFamily::wrap(Box::new(self), origin))
                .clone()
        }
    };
}

macro_rules! list {
    ($($file:ident::$family:ident,)+ ; $($base_file:ident::$base:ident,)+) => {
        $(
            mod $file;
            pub use $file::$family;
        )+
        $(
            mod $base_file;
            pub use $base_file::$base;
        )+

        /// The built-in families that rankings and comparisons try.
        pub fn families() -> Vec<AnyFamily> {
            vec![$($family.into()),+]
        }

        /// Those, and the built-ins that serve mainly as bases of generated families.
        pub fn named_families() -> Vec<AnyFamily> {
            vec![$($family.into(),)+ $($base.into()),+]
        }
    };
}

// A new family goes last: `names.rs` relies on the order of the first ones.
list! {
    exponential::Exponential,
    weibull::Weibull,
    gamma::Gamma,
    lognormal::LogNormal,
    normal::Normal,
    lindley::Lindley,
    generalized_lindley::GeneralizedLindley,
    generalized_exponential::GeneralizedExponential,
    gied::Gied,
    glfr::Glfr,
    marshall_olkin::MarshallOlkin,
    gumbel::Gumbel,
    gev::Gev,
    inverse_weibull::InverseWeibull,
    log_logistic::LogLogistic,
    burr_xii::BurrXii,
    gompertz::Gompertz,
    birnbaum_saunders::BirnbaumSaunders,
    rayleigh::Rayleigh,
    ;
    // These have no fit for many ordinary samples, or depend on the unit.
    lomax::Lomax,
    chen::Chen,
    kumaraswamy::Kumaraswamy,
}
