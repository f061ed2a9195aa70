//! Vectors and matrices small enough to live on the stack, so that refits allocate nothing.

use crate::limits::FAMILY_PARAMETERS;
use std::ops::{Deref, DerefMut};

pub const CAPACITY: usize = 2 * FAMILY_PARAMETERS;

/// Up to `CAPACITY` items.
#[derive(Clone, Copy, Debug)]
pub struct Small<T> {
    len: usize,
    items: [T; CAPACITY],
}

pub type Vector = Small<f64>;
/// A list of columns.
pub type Matrix = Small<Vector>;

impl<T: Copy + Default> Default for Small<T> {
    fn default() -> Self {
        Self::zeros(0)
    }
}

impl<T: Copy + Default> Small<T> {
    pub fn zeros(len: usize) -> Self {
        Self {
            len,
            items: [T::default(); CAPACITY],
        }
    }

    pub fn push(&mut self, item: T) {
        self.items[self.len] = item;
        self.len += 1;
    }
}

impl<T: Copy + Default> FromIterator<T> for Small<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        items.into_iter().for_each(|item| all.push(item));
        all
    }
}

impl<T> Deref for Small<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T> DerefMut for Small<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.len]
    }
}

impl Vector {
    pub fn of(values: &[f64]) -> Self {
        values.iter().copied().collect()
    }

    /// The values with one more, at `place`.
    pub fn inserted(values: &[f64], place: usize, value: f64) -> Self {
        values[..place]
            .iter()
            .chain(&[value])
            .chain(&values[place..])
            .copied()
            .collect()
    }

    pub fn without(&self, place: usize) -> Self {
        self[..place]
            .iter()
            .chain(&self[place + 1..])
            .copied()
            .collect()
    }

    /// `self + factor * direction`.
    pub fn plus(mut self, factor: f64, direction: &[f64]) -> Self {
        self.iter_mut()
            .zip(direction)
            .for_each(|(x, d)| *x += factor * d);
        self
    }

    pub fn times(mut self, factor: f64) -> Self {
        self.iter_mut().for_each(|x| *x *= factor);
        self
    }

    pub fn largest(&self) -> f64 {
        self.iter().fold(0.0, |top, x| top.max(x.abs()))
    }

    pub fn dot(&self, other: &[f64]) -> f64 {
        self.iter().zip(other).map(|(a, b)| a * b).sum()
    }
}

impl Matrix {
    pub fn diagonal(size: usize, value: f64) -> Self {
        let column = |j| {
            (0..size)
                .map(|i| if i == j { value } else { 0.0 })
                .collect()
        };
        (0..size).map(column).collect()
    }

    /// The columns weighted and summed.
    pub fn combine(&self, weights: &[f64]) -> Vector {
        let zero = Vector::zeros(self.first().map_or(0, |column| column.len()));
        self.iter()
            .zip(weights)
            .fold(zero, |sum, (column, &weight)| sum.plus(weight, column))
    }

    /// The eigenvalues and eigenvectors of a symmetric matrix, by Jacobi rotations.
    pub fn eigen(mut self) -> (Vector, Matrix) {
        let size = self.len();
        let mut vectors = Self::diagonal(size, 1.0);
        for _ in 0..50 {
            let mut rotated = false;
            for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
                if self[p][q].abs() <= 1e-15 * (self[p][p] * self[q][q]).abs().sqrt() {
                    continue;
                }
                rotated = true;
                let angle = 0.5 * (2.0 * self[p][q] / (self[q][q] - self[p][p])).atan();
                let (sin, cos) = angle.sin_cos();
                let turn = |a: f64, b: f64| (cos * a - sin * b, sin * a + cos * b);
                for k in 0..size {
                    (self[k][p], self[k][q]) = turn(self[k][p], self[k][q]);
                }
                for k in 0..size {
                    (self[p][k], self[q][k]) = turn(self[p][k], self[q][k]);
                    (vectors[p][k], vectors[q][k]) = turn(vectors[p][k], vectors[q][k]);
                }
                (self[p][q], self[q][p]) = (0.0, 0.0);
            }
            if !rotated {
                break;
            }
        }
        ((0..size).map(|i| self[i][i]).collect(), vectors)
    }
}
