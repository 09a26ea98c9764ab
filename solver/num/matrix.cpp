#include "solver/num/matrix.hpp"

#include "solver/num/flint.hpp"

#include <algorithm>

namespace trawl {
namespace {

class FlintMatrix {
public:
  FlintMatrix(std::size_t rows, std::size_t columns) {
    flint().fmpz_mat_init(matrix_, static_cast<slong>(rows), static_cast<slong>(columns));
    // FLINT caches memory for each thread.
    struct Cleanup {
      ~Cleanup() { flint().flint_cleanup(); }
    };
    thread_local const Cleanup cleanup;
    mpz_init(buffer_);
  }
  FlintMatrix(const Matrix &source, std::size_t columns) : FlintMatrix(source.size(), columns) {
    for (slong i = 0; i < fmpz_mat_nrows(matrix_); ++i)
      for (slong j = 0; j < fmpz_mat_ncols(matrix_); ++j) {
        source[i][j].to_mpz(buffer_);
        flint().fmpz_set_mpz(fmpz_mat_entry(matrix_, i, j), buffer_);
      }
  }
  FlintMatrix(const FlintMatrix &) = delete;
  FlintMatrix &operator=(const FlintMatrix &) = delete;
  ~FlintMatrix() {
    flint().fmpz_mat_clear(matrix_);
    mpz_clear(buffer_);
  }

  fmpz_mat_struct *get() { return matrix_; }
  Integer at(slong i, slong j) {
    const fmpz *entry = fmpz_mat_entry(matrix_, i, j);
    if (flint().fmpz_fits_si(entry) != 0) return flint().fmpz_get_si(entry);
    flint().fmpz_get_mpz(buffer_, entry);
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

/// Leaves `row[place]` as its remainder by `by[place]`.
void reduce_row(std::vector<Integer> &row, const std::vector<Integer> &by, std::size_t place) {
  const Integer quotient = floor_div(row[place], by[place]);
  for (std::size_t j = place; j < row.size() && !quotient.is_zero(); ++j) row[j] -= by[j] * quotient;
}

} // namespace

std::size_t leading_position(const std::vector<Integer> &row) {
  return std::find_if(row.begin(), row.end(), [](const Integer &entry) { return !entry.is_zero(); }) - row.begin();
}

std::vector<Integer> falling_factorial(std::size_t degree) {
  const auto length = static_cast<slong>(degree);
  Matrix roots(1);
  for (slong i = 0; i <= length; ++i) roots[0].emplace_back(i);
  FlintMatrix row(roots, degree + 1);
  fmpz_poly_t product;
  flint().fmpz_poly_init(product);
  flint().fmpz_poly_product_roots_fmpz_vec(product, fmpz_mat_entry(row.get(), 0, 0), length);
  for (slong i = 0; i <= length; ++i) flint().fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(row.get(), 0, i), product, i);
  flint().fmpz_poly_clear(product);
  return row.nonzero_rows().front();
}

Matrix hermite_form(const Matrix &matrix) {
  if (matrix.empty() || matrix[0].empty()) return {};
  FlintMatrix source(matrix, matrix[0].size()), form(matrix.size(), matrix[0].size());
  flint().fmpz_mat_hnf(form.get(), source.get());
  return form.nonzero_rows();
}

// Euclid's algorithm on whole rows. With only one row out of place, the numbers have no time to grow.
void extend_hermite_form(Matrix &form, std::vector<Integer> row) {
  auto next = form.begin();
  for (; next != form.end() && leading_position(*next) <= leading_position(row); ++next)
    for (const std::size_t place = leading_position(*next); !row[place].is_zero(); next->swap(row))
      reduce_row(*next, row, place);
  if (leading_position(row) < row.size()) form.insert(next, std::move(row));
  for (std::size_t i = 0; i < form.size(); ++i) {
    const std::size_t place = leading_position(form[i]);
    if (form[i][place].sign() < 0)
      for (Integer &entry : form[i]) entry = -entry;
    for (std::size_t above = 0; above < i; ++above) reduce_row(form[above], form[i], place);
  }
}

Matrix reduced_basis(const Matrix &basis) {
  FlintMatrix rows(basis, basis.at(0).size());
  fmpz_lll_t parameters;
  flint().fmpz_lll_context_init_default(parameters);
  flint().fmpz_lll(rows.get(), nullptr, parameters);
  return rows.nonzero_rows();
}

HermiteDecomposition hermite_decomposition(const Matrix &matrix) {
  const std::size_t rows = matrix.size(), columns = matrix.at(0).size();
  FlintMatrix source(matrix, columns), form(rows, columns), transform(rows, rows);
  flint().fmpz_mat_hnf_transform(form.get(), transform.get(), source.get());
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
  Matrix result(flint().fmpz_mat_nullspace(basis.get(), source.get()), std::vector<Integer>(columns));
  for (slong k = 0; k < std::ssize(result); ++k) {
    Integer content;
    for (slong j = 0; j < std::ssize(result[k]); ++j) content = gcd(content, result[k][j] = basis.at(j, k));
    for (Integer &entry : result[k]) entry = exact_div(entry, content);
  }
  return result;
}

} // namespace trawl
