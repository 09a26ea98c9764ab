#include "solver/num/matrix.hpp"

#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>

#include <algorithm>

namespace trawl {
namespace {

class FlintMatrix {
public:
  FlintMatrix(std::size_t rows, std::size_t columns) {
    // FLINT caches memory for each thread.
    struct Cleanup {
      ~Cleanup() { flint_cleanup(); }
    };
    thread_local const Cleanup cleanup;
    fmpz_mat_init(matrix_, static_cast<slong>(rows), static_cast<slong>(columns));
    mpz_init(buffer_);
  }
  FlintMatrix(const Matrix &source, std::size_t columns) : FlintMatrix(source.size(), columns) {
    for (slong i = 0; i < fmpz_mat_nrows(matrix_); ++i)
      for (slong j = 0; j < fmpz_mat_ncols(matrix_); ++j) {
        source[i][j].to_mpz(buffer_);
        fmpz_set_mpz(fmpz_mat_entry(matrix_, i, j), buffer_);
      }
  }
  FlintMatrix(const FlintMatrix &) = delete;
  FlintMatrix &operator=(const FlintMatrix &) = delete;
  ~FlintMatrix() {
    fmpz_mat_clear(matrix_);
    mpz_clear(buffer_);
  }

  fmpz_mat_struct *get() { return matrix_; }
  Integer at(slong i, slong j) {
    const fmpz *entry = fmpz_mat_entry(matrix_, i, j);
    if (fmpz_fits_si(entry) != 0) return fmpz_get_si(entry);
    fmpz_get_mpz(buffer_, entry);
    return Integer::from_mpz(buffer_);
  }
  Matrix nonzero_rows() {
    Matrix result;
    for (slong i = 0; i < fmpz_mat_nrows(matrix_); ++i) {
      std::vector<Integer> row(fmpz_mat_ncols(matrix_));
      for (slong j = 0; j < fmpz_mat_ncols(matrix_); ++j) row[j] = at(i, j);
      if (leading_position(row) < row.size()) result.push_back(std::move(row));
    }
    return result;
  }

private:
  fmpz_mat_t matrix_;
  mpz_t buffer_;
};

} // namespace

std::size_t leading_position(const std::vector<Integer> &row) {
  return std::find_if(row.begin(), row.end(), [](const Integer &entry) { return !entry.is_zero(); }) - row.begin();
}

std::vector<Integer> falling_factorial(std::size_t degree) {
  FlintMatrix row(1, degree + 1);
  const auto length = static_cast<slong>(degree);
  for (slong i = 0; i < length; ++i) fmpz_set_si(fmpz_mat_entry(row.get(), 0, i), i);
  fmpz_poly_t product;
  fmpz_poly_init(product);
  fmpz_poly_product_roots_fmpz_vec(product, fmpz_mat_entry(row.get(), 0, 0), length);
  for (slong i = 0; i <= length; ++i) fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(row.get(), 0, i), product, i);
  fmpz_poly_clear(product);
  return row.nonzero_rows().front();
}

Matrix hermite_form(const Matrix &matrix) {
  if (matrix.empty() || matrix[0].empty()) return {};
  FlintMatrix source(matrix, matrix[0].size()), form(matrix.size(), matrix[0].size());
  fmpz_mat_hnf(form.get(), source.get());
  return form.nonzero_rows();
}

Matrix reduced_basis(const Matrix &basis) {
  FlintMatrix rows(basis, basis.at(0).size());
  fmpz_lll_t parameters;
  fmpz_lll_context_init_default(parameters);
  fmpz_lll(rows.get(), nullptr, parameters);
  return rows.nonzero_rows();
}

HermiteDecomposition hermite_decomposition(const Matrix &matrix) {
  const std::size_t rows = matrix.size(), columns = matrix.at(0).size();
  FlintMatrix source(matrix, columns), form(rows, columns), transform(rows, rows);
  fmpz_mat_hnf_transform(form.get(), transform.get(), source.get());
  HermiteDecomposition result{form.nonzero_rows(), transform.nonzero_rows()};
  if (rows - result.form.size() < 2) return result;
  const auto first = result.transform.begin() + std::ssize(result.form);
  std::ranges::move(reduced_basis(Matrix(first, result.transform.end())), first);
  return result;
}

Matrix nullspace(const Matrix &matrix, std::size_t columns) {
  if (columns == 0) return {};
  const Matrix rows = matrix.empty() ? Matrix{std::vector<Integer>(columns)} : matrix;
  FlintMatrix source(rows, columns), basis(columns, columns);
  Matrix result(fmpz_mat_nullspace(basis.get(), source.get()), std::vector<Integer>(columns));
  for (slong k = 0; k < std::ssize(result); ++k) {
    Integer content;
    for (slong j = 0; j < std::ssize(result[k]); ++j) content = gcd(content, result[k][j] = basis.at(j, k));
    for (Integer &entry : result[k]) entry = exact_div(entry, content);
  }
  return result;
}

} // namespace trawl
