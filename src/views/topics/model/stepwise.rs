//! Forward stepwise regression with positive terms, on top of an intercept and a carry-over, which
//! is the response's own value in the bin before.
//!
//! Those two are projected out of all terms once. After that, entering a term needs only its dot
//! products with the other terms. They are cached, so that refits to shuffled residuals are cheap.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::util::Map;

/// A term that keeps less than this share of its squared norm is collinear with the model.
const MIN_INDEPENDENT_SHARE: f64 = 1e-9;
/// A smaller share of a sum of squares is rounding error.
const ROUNDING: f64 = 1e-13;
const OBSERVATIONS_PER_TERM: usize = 10;

pub struct Regression {
    /// Orthonormal: the intercept, and the carry-over unless it is constant.
    basis: Vec<DVector<f64>>,
    /// A column for each candidate term, with the basis projected out.
    terms: DMatrix<f64>,
    squared_norms: DVector<f64>,
    /// For each term, the squared norm at or below which it is collinear.
    min_squared_norms: DVector<f64>,
    /// The number of terms in each family. A family's terms are consecutive.
    family_sizes: Vec<usize>,
    /// For each term that has ever entered, its dot products with all terms.
    product_cache: Map<usize, DVector<f64>>,
    /// A term enters while its p-value times its family's size is below this.
    entry_level: f64,
}

pub struct Solution {
    /// In the order in which they entered.
    pub terms: Vec<FittedTerm>,
    /// The response's sum of squares about its mean, or 0 if it is constant.
    total_squares: f64,
}

pub struct FittedTerm {
    pub index: usize,
    pub coefficient: f64,
    /// The squared semi-partial correlation: what R² would lose without this term.
    pub explained_share: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quality {
    /// None if the response is constant.
    pub r2: Option<f64>,
    pub standard_error: f64,
    /// None if the response is constant, or the fit exact.
    pub durbin_watson: Option<f64>,
}

/// The state of a forward selection, with the terms that have entered projected out.
struct Selection {
    entered: Vec<usize>,
    /// For each entered term, the unit vector of its independent part, as dot products with all
    /// terms.
    directions: Vec<DVector<f64>>,
    /// Each term's dot product with the residuals.
    residual_products: DVector<f64>,
    squared_norms: DVector<f64>,
    /// The residuals' sum of squares.
    unexplained: f64,
}

impl Regression {
    pub fn new(
        carry_over: DVector<f64>,
        mut terms: DMatrix<f64>,
        family_sizes: Vec<usize>,
        entry_level: f64,
    ) -> Self {
        let mut basis = vec![DVector::repeat(carry_over.len(), 1.0).normalize()];
        let uncentred_squares = carry_over.norm_squared();
        let centred = project_out(&basis, carry_over);
        if centred.norm_squared() > ROUNDING * uncentred_squares {
            basis.push(centred.normalize());
        }
        let min_squared_norms = squared_norms(&terms) * MIN_INDEPENDENT_SHARE;
        for mut term in terms.column_iter_mut() {
            for unit in &basis {
                term.axpy(-term.dot(unit), unit, 1.0);
            }
        }
        Self {
            squared_norms: squared_norms(&terms),
            basis,
            terms,
            min_squared_norms,
            family_sizes,
            product_cache: Map::default(),
            entry_level,
        }
    }

    /// The part of a response that the intercept and the carry-over do not explain.
    pub fn residuals(&self, response: &DVector<f64>) -> DVector<f64> {
        project_out(&self.basis, response.clone())
    }

    pub fn solve(&mut self, response: &DVector<f64>) -> Solution {
        let mut total_squares = project_out(&self.basis[..1], response.clone()).norm_squared();
        let varies = total_squares > ROUNDING * response.norm_squared();
        if !varies {
            total_squares = 0.0;
        }
        let residuals = self.residuals(response);
        let initial_products = self.terms.tr_mul(&residuals);
        let mut selection = Selection {
            entered: Vec::new(),
            directions: Vec::new(),
            residual_products: initial_products.clone(),
            squared_norms: self.squared_norms.clone(),
            unexplained: residuals.norm_squared(),
        };
        while selection.entered.len() < response.len() / OBSERVATIONS_PER_TERM
            && varies
            && selection.unexplained > ROUNDING * total_squares
        {
            let Some(term) = self.best_candidate(&selection, response.len()) else { break };
            let products = self
                .product_cache
                .entry(term)
                .or_insert_with(|| self.terms.tr_mul(&self.terms.column(term)));
            selection.enter(term, products.clone());
        }
        Solution { terms: selection.fitted_terms(&initial_products, total_squares), total_squares }
    }

    /// The term whose p-value times its family's size is lowest, if that is below the entry level.
    fn best_candidate(&self, selection: &Selection, observations: usize) -> Option<usize> {
        let Selection { residual_products: products, squared_norms, unexplained, .. } = selection;
        let freedom = (observations - self.basis.len() - selection.entered.len() - 1) as f64;
        let f_distribution = FisherSnedecor::new(1.0, freedom).ok()?;
        let mut best = None;
        let mut family_start = 0;
        for &size in &self.family_sizes {
            let family = family_start..family_start + size;
            family_start = family.end;
            // A term's gain is the sum of squares that it would explain.
            let strongest = family
                .filter(|&term| {
                    products[term] > 0.0 && squared_norms[term] > self.min_squared_norms[term]
                })
                .map(|term| (term, products[term].powi(2) / squared_norms[term]))
                .reduce(|a, b| if b.1 > a.1 { b } else { a });
            let Some((term, gain)) = strongest else { continue };
            let f_statistic = gain * freedom / (unexplained - gain).max(ROUNDING * unexplained);
            let adjusted_p = f_distribution.sf(f_statistic) * size as f64;
            // Where p-values underflow, the gain decides.
            let score = (adjusted_p, -gain);
            if adjusted_p < self.entry_level && best.is_none_or(|(_, lowest)| score < lowest) {
                best = Some((term, score));
            }
        }
        best.map(|(term, _)| term)
    }

    pub fn quality(&self, response: &DVector<f64>, solution: &Solution) -> Quality {
        let mut residuals = self.residuals(response);
        for term in &solution.terms {
            residuals.axpy(-term.coefficient, &self.terms.column(term.index), 1.0);
        }
        let unexplained = residuals.norm_squared();
        let total = solution.total_squares;
        let freedom = (response.len() - self.basis.len() - solution.terms.len()) as f64;
        let squared_differences: f64 =
            residuals.as_slice().array_windows().map(|[a, b]| (b - a).powi(2)).sum();
        Quality {
            r2: (total > 0.0).then(|| 1.0 - unexplained / total),
            standard_error: (unexplained / freedom).sqrt(),
            durbin_watson: (total > 0.0 && unexplained > ROUNDING * total)
                .then(|| squared_differences / unexplained),
        }
    }
}

impl Selection {
    /// One step of Gram-Schmidt. `products` are the term's dot products with all terms.
    fn enter(&mut self, term: usize, products: DVector<f64>) {
        let mut direction = products;
        for previous in &self.directions {
            direction.axpy(-previous[term], previous, 1.0);
        }
        let norm = self.squared_norms[term].sqrt();
        direction /= norm;
        let explained = self.residual_products[term] / norm;
        self.residual_products.axpy(-explained, &direction, 1.0);
        self.squared_norms -= direction.component_mul(&direction);
        self.squared_norms[term] = 0.0;
        self.unexplained -= explained * explained;
        self.entered.push(term);
        self.directions.push(direction);
    }

    /// Solves the normal equations. The directions hold the Cholesky factor of their matrix.
    fn fitted_terms(&self, initial_products: &DVector<f64>, total_squares: f64) -> Vec<FittedTerm> {
        let size = self.entered.len();
        let factor =
            DMatrix::from_fn(size, size, |row, column| self.directions[column][self.entered[row]]);
        let inverse = factor
            .solve_lower_triangular(&DMatrix::identity(size, size))
            .unwrap_or_else(|| DMatrix::zeros(size, size));
        let coefficients =
            inverse.tr_mul(&(&inverse * initial_products.select_rows(&self.entered)));
        // The diagonal of the inverse of the normal equations' matrix.
        let diagonal = squared_norms(&inverse);
        let fitted = |(rank, &index): (usize, &usize)| {
            let coefficient: f64 = coefficients[rank];
            let explained = coefficient.powi(2) / diagonal[rank].max(f64::MIN_POSITIVE);
            FittedTerm { index, coefficient, explained_share: explained / total_squares }
        };
        self.entered.iter().enumerate().map(fitted).collect()
    }
}

/// Removes a vector's components along an orthonormal basis.
fn project_out(basis: &[DVector<f64>], mut vector: DVector<f64>) -> DVector<f64> {
    for unit in basis {
        vector.axpy(-unit.dot(&vector), unit, 1.0);
    }
    vector
}

/// By column.
fn squared_norms(matrix: &DMatrix<f64>) -> DVector<f64> {
    DVector::from_iterator(matrix.ncols(), matrix.column_iter().map(|column| column.dot(&column)))
}
