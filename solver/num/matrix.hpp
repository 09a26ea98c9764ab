// Integer lattices and polynomials, through FLINT. A matrix is its rows, all of one length.
#pragma once

#include "solver/num/integer.hpp"

#include <vector>

namespace trawl {

using Matrix = std::vector<std::vector<Integer>>;

/// The nonzero rows of the Hermite normal form: an echelon basis of the lattice that the rows span.
Matrix hermite_form(const Matrix &matrix);
/// Makes a Hermite form that of its rows and one more. It does not load FLINT.
void extend_hermite_form(Matrix &form, std::vector<Integer> row);

/// `transform * matrix = form`, where `transform` is unimodular and `form` the Hermite form without its zero rows.
/// The rows of `transform` beyond those of `form` are a short basis of the left kernel.
struct HermiteDecomposition {
  Matrix form, transform;
};
HermiteDecomposition hermite_decomposition(const Matrix &matrix);

/// An LLL-reduced basis of the lattice of the rows, which must be independent. Short vectors tend to come first.
Matrix reduced_basis(const Matrix &basis);

/// Coprime integer vectors that span the rational solutions of `matrix * x = 0` in `columns` unknowns, in reduced
/// echelon form.
Matrix nullspace(const Matrix &matrix, std::size_t columns);

/// The coefficients of x * (x - 1) * ... * (x - degree + 1), the constant first.
std::vector<Integer> falling_factorial(std::size_t degree);

/// The position of the first entry other than zero; the length if there is none.
std::size_t leading_position(const std::vector<Integer> &row);

} // namespace trawl
