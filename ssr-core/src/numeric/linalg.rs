//! Vectors and matrices of any size, which stay on the stack while they are small.
//!
//! nalgebra does the factorisations. One and two dimensions have formulas instead, and three a matrix
//! of fixed size, because nalgebra's allocations would there take longer than a whole step of a fit.

use nalgebra::{DMatrix, Matrix3};
use smallvec::SmallVec;
use std::ops::{Deref, DerefMut};

/// Enough for two samples of three parameters each.
const ON_STACK: usize = 6;
/// Eigenvalues take a few sweeps each. Only a matrix with a NaN needs more.
const MOST_SWEEPS: usize = 10_000;

#[derive(Debug)]
pub struct Small<T>(SmallVec<[T; ON_STACK]>);

pub type Vector = Small<f64>;
/// A list of columns.
pub type Matrix = Small<Vector>;

impl<T> Default for Small<T> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl Clone for Vector {
    #[inline]
    fn clone(&self) -> Self {
        Self::of(self)
    }
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
}

impl<T> Small<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        self.0.push(item);
    }
}

impl<T> IntoIterator for Small<T> {
    type Item = T;
    type IntoIter = smallvec::IntoIter<[T; ON_STACK]>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<T> FromIterator<T> for Small<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        items.into_iter().for_each(|item| all.push(item));
        all
    }
}

impl<T> Deref for Small<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Small<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl Vector {
    #[inline]
    pub fn zeros(len: usize) -> Self {
        if len <= ON_STACK {
            Self(SmallVec::from_buf_and_len([0.0; ON_STACK], len))
        } else {
            Self(SmallVec::from_elem(0.0, len))
        }
    }

    #[inline]
    pub fn pair(first: f64, second: f64) -> Self {
        let mut items = [0.0; ON_STACK];
        items[..2].copy_from_slice(&[first, second]);
        Self(SmallVec::from_buf_and_len(items, 2))
    }

    #[inline]
    pub fn of(values: &[f64]) -> Self {
        Self(SmallVec::from_slice(values))
    }

    /// The values with one more, at `place`.
    pub fn inserted(values: &[f64], place: usize, value: f64) -> Self {
        let mut longer = Self::of(values);
        longer.0.insert(place, value);
        longer
    }

    pub fn without(&self, place: usize) -> Self {
        let mut shorter = self.clone();
        shorter.0.remove(place);
        shorter
    }

    /// Adds `factor * direction`.
    #[inline]
    pub fn add(&mut self, factor: f64, direction: &[f64]) {
        for (x, step) in self.iter_mut().zip(direction) {
            *x += factor * step;
        }
    }

    /// `self + factor * direction`.
    #[inline]
    pub fn plus(&self, factor: f64, direction: &[f64]) -> Self {
        let mut sum = self.clone();
        sum.add(factor, direction);
        sum
    }

    pub fn times(&self, factor: f64) -> Self {
        self.iter().map(|x| x * factor).collect()
    }

    pub fn largest(&self) -> f64 {
        self.iter().fold(0.0, |top, x| top.max(x.abs()))
    }

    #[inline]
    pub fn dot(&self, other: &[f64]) -> f64 {
        self.iter().zip(other).map(|(a, b)| a * b).sum()
    }
}

/// The eigenvalues of a symmetric matrix, each with its eigenvector.
pub struct Eigen {
    pub values: Vector,
    pub vectors: Matrix,
}

impl Matrix {
    pub fn diagonal(size: usize, value: f64) -> Self {
        let column = |j| {
            let mut column = Vector::zeros(size);
            column[j] = value;
            column
        };
        (0..size).map(column).collect()
    }

    fn from_columns(columns: &[&[f64]]) -> Self {
        columns.iter().map(|column| Vector::of(column)).collect()
    }

    fn from_nalgebra(matrix: &DMatrix<f64>) -> Self {
        let columns = matrix.as_slice().chunks(matrix.nrows());
        columns.map(Vector::of).collect()
    }

    fn to_nalgebra(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.len(), self.len(), |row, column| self[column][row])
    }

    /// The columns weighted and summed.
    pub fn combine(&self, weights: &[f64]) -> Vector {
        let mut sum = Vector::zeros(self.first().map_or(0, |column| column.len()));
        for (column, &weight) in self.iter().zip(weights) {
            sum.add(weight, column);
        }
        sum
    }

    /// The dot product of each column with a vector.
    pub fn dots(&self, vector: &[f64]) -> Vector {
        self.iter().map(|column| column.dot(vector)).collect()
    }

    /// Adds `factor * a * bᵀ`.
    pub fn add_outer(&mut self, factor: f64, a: &[f64], b: &[f64]) {
        for (column, weight) in self.iter_mut().zip(b) {
            column.add(factor * weight, a);
        }
    }

    /// Of a symmetric matrix. The values are NaN if an entry is.
    pub fn eigen(&self) -> Eigen {
        let (values, vectors) = match &self[..] {
            [] => Default::default(),
            [only] => (only.clone(), Self::diagonal(1, 1.0)),
            [first, second] => {
                let [a, b, c] = [first[0], first[1], second[1]];
                // One Jacobi rotation, whose tangent is the smaller root of a quadratic.
                let cotangent = 0.5 * (c - a) / b;
                let tangent = match b {
                    0.0 => 0.0,
                    _ => cotangent.signum() / (cotangent.abs() + cotangent.hypot(1.0)),
                };
                let cos = 1.0 / (1.0 + tangent * tangent).sqrt();
                let sin = tangent * cos;
                let vectors = Self::from_columns(&[&[cos, -sin], &[sin, cos]]);
                (Vector::of(&[a - tangent * b, c + tangent * b]), vectors)
            }
            _ => match self
                .to_nalgebra()
                .try_symmetric_eigen(f64::EPSILON, MOST_SWEEPS)
            {
                Some(found) => (
                    Vector::of(found.eigenvalues.as_slice()),
                    Self::from_nalgebra(&found.eigenvectors),
                ),
                None => (self[0].times(f64::NAN), self.clone()),
            },
        };
        Eigen { values, vectors }
    }

    /// Columns c with Σ c cᵀ equal to the inverse, if the matrix is positive definite.
    /// They form an upper triangle.
    pub fn inverse_factor(&self) -> Option<Self> {
        let factor = match &self[..] {
            [] => Self::default(),
            [only] => Self::diagonal(1, 1.0 / only[0].sqrt()),
            [first, second] => {
                let slope = first[1] / first[0];
                let outer = 1.0 / (second[1] - slope * first[1]).sqrt();
                Self::from_columns(&[&[1.0 / first[0].sqrt(), 0.0], &[-slope * outer, outer]])
            }
            [_, _, _] => {
                let cholesky = Matrix3::from_fn(|row, column| self[column][row]).cholesky()?;
                let mut inverse = Matrix3::identity();
                cholesky
                    .l_dirty()
                    .tr_solve_lower_triangular_mut(&mut inverse);
                inverse.as_slice().chunks(3).map(Vector::of).collect()
            }
            _ => {
                let cholesky = self.to_nalgebra().cholesky()?;
                let mut inverse = DMatrix::identity(self.len(), self.len());
                cholesky
                    .l_dirty()
                    .tr_solve_lower_triangular_mut(&mut inverse);
                Self::from_nalgebra(&inverse)
            }
        };
        factor.is_finite().then_some(factor)
    }

    pub fn is_finite(&self) -> bool {
        self.iter()
            .all(|column| column.iter().all(|x| x.is_finite()))
    }

    pub fn determinant(&self) -> f64 {
        self.to_nalgebra().lu().determinant()
    }

    /// The weights with which the columns add up to `goal`.
    pub fn solve(&self, goal: &[f64]) -> Option<Vector> {
        let mut weights = DMatrix::from_column_slice(goal.len(), 1, goal);
        let solved = self.to_nalgebra().lu().solve_mut(&mut weights);
        solved.then(|| Vector::of(weights.as_slice()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_and_eigenvectors_give_the_matrix_back_at_every_size() {
        for size in 1..=12 {
            let entry = |i: usize, j: usize| 1.0 / (1 + i + j) as f64 + f64::from(i == j);
            let column = |j| (0..size).map(|i| entry(i, j)).collect();
            let matrix: Matrix = (0..size).map(column).collect();
            let factor = matrix.inverse_factor().unwrap();
            let eigen = matrix.eigen();
            for (vector, &value) in eigen.vectors.iter().zip(eigen.values.iter()) {
                let image = matrix.combine(vector);
                assert!((vector.dot(vector) - 1.0).abs() < 1e-12);
                assert!(image.plus(-value, vector).largest() < 1e-12);
                let back = factor.combine(&factor.dots(&image));
                assert!(back.plus(-1.0, vector).largest() < 1e-12);
            }
            assert!(Matrix::diagonal(size, -1.0).inverse_factor().is_none());
        }
    }
}
