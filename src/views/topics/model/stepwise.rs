//! Forward stepwise regression with positive terms, on top of an intercept and a carry-over.
//!
//! The terms are freed of those two once. After that a step needs only their products with the
//! term that enters, and those are kept, so that refits to shuffled residuals cost little.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::util::Map;

/// The share of its squared norm that a term must keep to count as new.
const NEW: f64 = 1e-9;
/// Below this share of the variance, what is left is rounding.
const EXACT: f64 = 1e-13;

pub struct Regression {
    /// Orthonormal: the intercept, and the carry-over unless it is constant.
    basis: Vec<DVector<f64>>,
    terms: DMatrix<f64>,
    norms: DVector<f64>,
    least_norms: DVector<f64>,
    /// The number of terms in each family, which lie together in order.
    families: Vec<usize>,
    products: Map<usize, DVector<f64>>,
    entry: f64,
}

pub struct Solution {
    /// Each term, its coefficient, and its squared semi-partial correlation.
    pub terms: Vec<(usize, f64, f64)>,
    variance: f64,
}

/// None where the response is constant, or the fit exact.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quality {
    pub r2: Option<f64>,
    pub standard_error: f64,
    pub durbin_watson: Option<f64>,
}

fn free_of(basis: &[DVector<f64>], mut vector: DVector<f64>) -> DVector<f64> {
    basis.iter().for_each(|unit| vector.axpy(-unit.dot(&vector), unit, 1.0));
    vector
}

fn squared_norms(matrix: &DMatrix<f64>) -> DVector<f64> {
    DVector::from_iterator(matrix.ncols(), matrix.column_iter().map(|column| column.dot(&column)))
}

impl Regression {
    pub fn new(
        carried: DVector<f64>,
        mut terms: DMatrix<f64>,
        families: Vec<usize>,
        entry: f64,
    ) -> Self {
        let mut basis = vec![DVector::repeat(carried.len(), 1.0).normalize()];
        let (whole, centred) = (carried.norm_squared(), free_of(&basis, carried));
        basis.extend((centred.norm_squared() > EXACT * whole).then(|| centred.normalize()));
        let least_norms = squared_norms(&terms) * NEW;
        for mut term in terms.column_iter_mut() {
            basis.iter().for_each(|unit| term.axpy(-term.dot(unit), unit, 1.0));
        }
        Self {
            norms: squared_norms(&terms),
            basis,
            terms,
            least_norms,
            families,
            products: Map::default(),
            entry,
        }
    }

    /// What the intercept and the carry-over leave of a response.
    pub fn residuals(&self, response: &DVector<f64>) -> DVector<f64> {
        free_of(&self.basis, response.clone())
    }

    pub fn solve(&mut self, response: &DVector<f64>) -> Solution {
        let (count, residuals) = (response.len(), self.residuals(response));
        let variance = free_of(&self.basis[..1], response.clone()).norm_squared();
        let variance = if variance > EXACT * response.norm_squared() { variance } else { 0.0 };
        let first_leads = self.terms.tr_mul(&residuals);
        let (mut leads, mut norms, mut unexplained) =
            (first_leads.clone(), self.norms.clone(), residuals.norm_squared());
        // Each entered term's part that is new, as its products with all terms.
        let (mut chosen, mut directions) = (Vec::new(), Vec::<DVector<f64>>::new());
        while chosen.len() < count / 10 && variance > 0.0 && unexplained > EXACT * variance {
            let freedom = (count - self.basis.len() - chosen.len() - 1) as f64;
            let Some(term) = self.next(&leads, &norms, unexplained, freedom) else { break };
            let mut direction = self
                .products
                .entry(term)
                .or_insert_with(|| self.terms.tr_mul(&self.terms.column(term)))
                .clone();
            directions.iter().for_each(|earlier| direction.axpy(-earlier[term], earlier, 1.0));
            direction /= norms[term].sqrt();
            let explained = leads[term] / norms[term].sqrt();
            leads.axpy(-explained, &direction, 1.0);
            norms -= direction.component_mul(&direction);
            (norms[term], unexplained) = (0.0, unexplained - explained * explained);
            chosen.push(term);
            directions.push(direction);
        }
        let size = chosen.len();
        let factor = DMatrix::from_fn(size, size, |row, column| directions[column][chosen[row]]);
        let inverse = factor
            .solve_lower_triangular(&DMatrix::identity(size, size))
            .unwrap_or_else(|| DMatrix::zeros(size, size));
        let coefficients = inverse.tr_mul(&(&inverse * first_leads.select_rows(&chosen)));
        let spreads = squared_norms(&inverse);
        let term = |(at, term): (usize, usize)| {
            (
                term,
                coefficients[at],
                coefficients[at].powi(2) / spreads[at].max(f64::MIN_POSITIVE) / variance,
            )
        };
        Solution { terms: chosen.into_iter().enumerate().map(term).collect(), variance }
    }

    /// The term with the lowest score, if that is low enough: its p-value times its family's size.
    fn next(
        &self,
        leads: &DVector<f64>,
        norms: &DVector<f64>,
        unexplained: f64,
        freedom: f64,
    ) -> Option<usize> {
        let (test, mut first, mut best) = (FisherSnedecor::new(1.0, freedom).ok()?, 0, None);
        for &size in &self.families {
            let usable = (first..first + size)
                .filter(|&term| leads[term] > 0.0 && norms[term] > self.least_norms[term]);
            let strongest = usable
                .map(|term| (term, leads[term].powi(2) / norms[term]))
                .reduce(|a, b| if b.1 > a.1 { b } else { a });
            first += size;
            let Some((term, gain)) = strongest else { continue };
            let ratio = gain * freedom / (unexplained - gain).max(EXACT * unexplained);
            // Where p-values underflow, the gain decides.
            let score = (test.sf(ratio) * size as f64, -gain);
            if score.0 < self.entry && best.is_none_or(|(_, least)| score < least) {
                best = Some((term, score));
            }
        }
        best.map(|(term, _)| term)
    }

    pub fn quality(&self, response: &DVector<f64>, solution: &Solution) -> Quality {
        let mut left = self.residuals(response);
        solution.terms.iter().for_each(|&(term, coefficient, _)| {
            left.axpy(-coefficient, &self.terms.column(term), 1.0)
        });
        let (unexplained, variance) = (left.norm_squared(), solution.variance);
        let changes: f64 = left.as_slice().array_windows().map(|[a, b]| (b - a).powi(2)).sum();
        Quality {
            r2: (variance > 0.0).then(|| 1.0 - unexplained / variance),
            standard_error: (unexplained
                / (response.len() - self.basis.len() - solution.terms.len()) as f64)
                .sqrt(),
            durbin_watson: (variance > 0.0 && unexplained > EXACT * variance)
                .then(|| changes / unexplained),
        }
    }
}
