#include "solver/num/matrix.hpp"
#include "solver/num/rational.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl {
namespace {

Integer by_gmp(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Integer &a, const Integer &b) {
  mpz_t x, y;
  mpz_init_set_str(x, a.to_string().c_str(), 10);
  mpz_init_set_str(y, b.to_string().c_str(), 10);
  operation(x, x, y);
  Integer result = Integer::from_mpz(x);
  mpz_clears(x, y, nullptr);
  return result;
}

} // namespace

TEST_CASE("integers agree with GMP on both sides of the inline range") {
  std::vector<Integer> numbers;
  for (const char *base :
       {"0", "7", "2147483648", "4611686018427387904", "9223372036854775808", "18446744073709551616"})
    for (const int offset : {-1, 0, 1})
      numbers.insert(numbers.end(), {Integer::parse(base) + offset, -Integer::parse(base) + offset});
  for (const Integer &a : numbers)
    for (const Integer &b : numbers) {
      CAPTURE(a);
      CAPTURE(b);
      CHECK(a + b == by_gmp(mpz_add, a, b));
      CHECK(a - b == by_gmp(mpz_sub, a, b));
      CHECK(a * b == by_gmp(mpz_mul, a, b));
      CHECK(gcd(a, b) == by_gmp(mpz_gcd, a, b));
      CHECK((a < b) == (by_gmp(mpz_sub, a, b).sign() < 0));
      if (b.is_zero()) continue;
      CHECK(floor_div(a, b) == by_gmp(mpz_fdiv_q, a, b));
      CHECK(ceil_div(a, b) == by_gmp(mpz_cdiv_q, a, b));
      CHECK(mod(a, b) == by_gmp(mpz_mod, a, b));
      CHECK(euclidean_div(a, b) * b + mod(a, b) == a);
    }
}

TEST_CASE("fractions are kept in lowest terms") {
  CHECK(Rational(6, -4) == Rational(-3, 2));
  CHECK((Rational(1, 6) + Rational(5, 6)).is_integer());
  CHECK(Rational(-3, 2).floor() == -2);
  CHECK(Rational(5, 3).round() == 2);
}

TEST_CASE("lattices have their Hermite form and kernel") {
  CHECK(hermite_form({{4, 2}, {6, 0}, {10, 2}}) == Matrix{{2, 4}, {0, 6}});
  const Matrix kernel = nullspace({{2, 4}}, 2);
  REQUIRE(kernel.size() == 1);
  CHECK(kernel[0][0] == kernel[0][1] * -2);
  CHECK(kernel[0][1].is_unit());
  CHECK(falling_factorial(3) == std::vector<Integer>{0, 2, -3, 1});
}

TEST_CASE("a Hermite form that grows row by row is that of all the rows") {
  std::minstd_rand random(1);
  for (int round = 0; round < 200; ++round) {
    Matrix rows, form;
    const std::size_t columns = 1 + random() % 6;
    const Integer factor = round % 10 == 0 ? power_of_two(70) + 1 : 1;
    while (rows.size() < 8) {
      for (Integer &entry : rows.emplace_back(columns))
        if (random() % 3 != 0) entry = (Integer(static_cast<std::int64_t>(random() % 41)) - 20) * factor;
      extend_hermite_form(form, rows.back());
      REQUIRE(form == hermite_form(rows));
    }
  }
}

} // namespace trawl
