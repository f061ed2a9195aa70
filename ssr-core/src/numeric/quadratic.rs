//! A function's value, slope and curvature at one point, and ways to combine them.

use super::jet::{Seed, components, second_at};
use super::linalg::{Matrix, Vector};

/// A quantity that depends on one coordinate, or on none.
#[derive(Clone, Copy)]
pub struct Variable {
    pub seed: Seed,
    pub place: Option<usize>,
}

impl Variable {
    pub fn constant(value: f64) -> Self {
        Self {
            seed: Seed::constant(value),
            place: None,
        }
    }

    /// A function of this variable, from its value and two derivatives.
    pub fn chain(self, value: f64, slope: f64, second_derivative: f64) -> Self {
        let inner = self.seed;
        let seed = Seed {
            value,
            slope: slope * inner.slope,
            second_derivative: slope * inner.second_derivative
                + second_derivative * inner.slope * inner.slope,
        };
        Self { seed, ..self }
    }
}

#[derive(Clone)]
pub struct Quadratic {
    pub value: f64,
    pub gradient: Vector,
    /// The negative Hessian, which is positive definite at a maximum.
    pub curvature: Matrix,
}

impl Quadratic {
    #[inline]
    pub fn zero(size: usize) -> Self {
        let mut zero = Self {
            value: 0.0,
            gradient: Vector::zeros(size),
            curvature: Matrix::default(),
        };
        // Filled in place, since a matrix is large to move.
        (0..size).for_each(|_| zero.curvature.push(Vector::zeros(size)));
        zero
    }

    /// One variable, as a function of `size` coordinates.
    pub fn of_variable(variable: Variable, size: usize) -> Self {
        let mut function = Self::zero(size);
        function.value = variable.seed.value;
        if let Some(place) = variable.place {
            function.gradient[place] = variable.seed.slope;
            function.curvature[place][place] = -variable.seed.second_derivative;
        }
        function
    }

    /// From a value and its derivatives in `size` variables, in the layout of [`components`].
    pub fn of_components(parts: &[f64], size: usize) -> Self {
        let mut function = Self::zero(size);
        function.value = parts[0];
        for i in 0..size {
            function.gradient[i] = parts[components(i)];
            for (j, entry) in function.curvature[i].iter_mut().enumerate() {
                *entry = -parts[second_at(i, j)];
            }
        }
        function
    }

    pub fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.largest().is_finite() && self.curvature.is_finite()
    }

    /// Adds `factor * other`.
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.value += factor * other.value;
        self.gradient.add(factor, &other.gradient);
        for (column, added) in self.curvature.iter_mut().zip(other.curvature.iter()) {
            column.add(factor, added);
        }
    }

    /// Adds `factor` times a function of a few variables, in the layout of [`components`]. `places`
    /// gives the coordinate that each variable is, or `None` for one that is held still.
    pub fn add_at(&mut self, factor: f64, parts: &[f64], places: &[Option<usize>]) {
        self.value += factor * parts[0];
        for (i, row) in places.iter().enumerate() {
            let Some(row) = *row else { continue };
            self.gradient[row] += factor * parts[components(i)];
            let curvatures = &mut self.curvature[row][..];
            for (j, column) in places.iter().enumerate() {
                if let Some(column) = *column {
                    curvatures[column] -= factor * parts[second_at(i, j)];
                }
            }
        }
    }

    /// Adds a function of these variables, by the chain rule.
    pub fn add_chained(&mut self, other: &Self, variables: &[Variable]) {
        self.value += other.value;
        for (i, one) in variables.iter().enumerate() {
            let Some(row) = one.place else { continue };
            let (slope, curvatures) = (other.gradient[i], &mut self.curvature[row][..]);
            self.gradient[row] += one.seed.slope * slope;
            curvatures[row] -= one.seed.second_derivative * slope;
            for (another, curvature) in variables.iter().zip(other.curvature[i].iter()) {
                if let Some(column) = another.place {
                    curvatures[column] += one.seed.slope * another.seed.slope * curvature;
                }
            }
        }
    }

    /// A function of this one, from its value and two derivatives.
    pub fn chain(&self, value: f64, slope: f64, second_derivative: f64) -> Self {
        let mut result = Self::zero(self.gradient.len());
        result.add(slope, self);
        result
            .curvature
            .add_outer(-second_derivative, &self.gradient, &self.gradient);
        Self { value, ..result }
    }

    /// This function at arguments that are themselves functions of other coordinates.
    pub fn compose(&self, arguments: &[Self]) -> Self {
        let mut result = Self::zero(arguments.first().map_or(0, |first| first.gradient.len()));
        for (i, argument) in arguments.iter().enumerate() {
            result.add(self.gradient[i], argument);
            for (other, &curvature) in arguments.iter().zip(self.curvature[i].iter()) {
                result
                    .curvature
                    .add_outer(curvature, &argument.gradient, &other.gradient);
            }
        }
        result.value = self.value;
        result
    }

    /// The product of two functions.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.gradient.len());
        product.add(other.value, self);
        product.add(self.value, other);
        product
            .curvature
            .add_outer(-1.0, &self.gradient, &other.gradient);
        product
            .curvature
            .add_outer(-1.0, &other.gradient, &self.gradient);
        product.value = self.value * other.value;
        product
    }

    /// The profile: the maximum over one coordinate, as a function of the others.
    pub fn maximised_over(&self, place: usize) -> Self {
        let cross = &self.curvature[place];
        let step = self.gradient[place] / cross[place];
        let mut profile = self.clone();
        profile.value += 0.5 * step * self.gradient[place];
        profile.gradient.add(-step, cross);
        profile
            .curvature
            .add_outer(-1.0 / cross[place], cross, cross);
        profile
    }

    /// The function of u when coordinate `place` is not u itself but u plus `offset`, which depends
    /// on the other coordinates.
    pub fn substitute(&mut self, place: usize, offset: &Self) {
        let slope = self.gradient[place];
        let cross = self.curvature[place].clone();
        let shift = &offset.gradient;
        self.curvature.add_outer(1.0, &cross, shift);
        self.curvature.add_outer(1.0, shift, &cross);
        self.curvature.add_outer(cross[place], shift, shift);
        let value = self.value;
        self.add(slope, offset);
        self.value = value;
    }

    /// The change over a step, to second order.
    pub fn change(&self, step: &[f64]) -> f64 {
        self.gradient.dot(step) - 0.5 * self.curvature.dots(step).dot(step)
    }

    /// The same function of the distances along these axes.
    pub fn along(&self, axes: &Matrix) -> Self {
        let column = |axis: &Vector| axes.dots(&self.curvature.combine(axis));
        Self {
            value: self.value,
            gradient: axes.dots(&self.gradient),
            curvature: axes.iter().map(column).collect(),
        }
    }

    /// By central differences around zero, where `f` has this value, with a step for each coordinate.
    pub fn by_differences(f: &mut dyn FnMut(&[f64]) -> f64, value: f64, steps: &[f64]) -> Self {
        let size = steps.len();
        let mut found = Self {
            value,
            ..Self::zero(size)
        };
        let mut either_way = |moved: &[usize]| {
            [1.0, -1.0].map(|sign| {
                let mut point = Vector::zeros(size);
                moved.iter().for_each(|&i| point[i] = sign * steps[i]);
                f(&point)
            })
        };
        let mut drops = Vector::zeros(size);
        for i in 0..size {
            let [up, down] = either_way(&[i]);
            drops[i] = 2.0 * value - up - down;
            found.gradient[i] = (up - down) / (2.0 * steps[i]);
            found.curvature[i][i] = drops[i] / (steps[i] * steps[i]);
            for j in 0..i {
                let [up, down] = either_way(&[i, j]);
                let shared = 2.0 * value - up - down - drops[i] - drops[j];
                found.curvature[i][j] = 0.5 * shared / (steps[i] * steps[j]);
                found.curvature[j][i] = found.curvature[i][j];
            }
        }
        found
    }
}
