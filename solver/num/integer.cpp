#include "solver/num/integer.hpp"

#include <bit>
#include <charconv>
#include <numeric>
#include <ostream>
#include <stdexcept>

namespace trawl {
namespace {

mpz_ptr allocate() {
  auto *value = new __mpz_struct;
  mpz_init(value);
  return value;
}

/// One division first, since the binary algorithm is slow on numbers of very different size.
std::int64_t small_gcd(std::int64_t a, std::int64_t b) {
  if (a < b) std::swap(a, b);
  return b == 0 ? a : std::gcd(b, a % b);
}

std::int64_t tag(mpz_ptr value) { return reinterpret_cast<std::int64_t>(value) + 1; }

} // namespace

/// Any integer as a GMP operand, without allocation.
class Integer::View {
public:
  explicit View(const Integer &value) {
    if (value.is_small()) {
      limb_ = std::abs(value.small());
      pointer_ = mpz_roinit_n(&inline_, &limb_, value.sign());
    } else {
      pointer_ = value.big();
    }
  }
  mpz_srcptr get() const { return pointer_; }

private:
  mp_limb_t limb_ = 0;
  __mpz_struct inline_{};
  mpz_srcptr pointer_;
};

std::int64_t Integer::box(std::int64_t value) {
  mpz_ptr result = allocate();
  mpz_set_si(result, value);
  return tag(result);
}

std::int64_t Integer::clone(const Integer &other) {
  mpz_ptr result = allocate();
  mpz_set(result, other.big());
  return tag(result);
}

void Integer::release() {
  mpz_clear(big());
  delete big();
}

Integer Integer::adopt(mpz_ptr value) {
  Integer result = from_word(tag(value));
  if (mpz_fits_slong_p(value) != 0) return mpz_get_si(value);
  return result;
}

Integer Integer::slow(Operation operation, const Integer &a, const Integer &b) {
  mpz_ptr result = allocate();
  operation(result, View(a).get(), View(b).get());
  return adopt(result);
}

int Integer::compare(const Integer &a, const Integer &b) { return mpz_cmp(View(a).get(), View(b).get()); }

Integer Integer::from_mpz(mpz_srcptr value) {
  mpz_ptr result = allocate();
  mpz_set(result, value);
  return adopt(result);
}

void Integer::to_mpz(mpz_ptr into) const { mpz_set(into, View(*this).get()); }

Integer Integer::parse(std::string_view digits) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (end != digits.end() || error == std::errc::invalid_argument) throw std::invalid_argument("not an integer");
  if (error == std::errc()) return value;
  const std::string terminated(digits);
  mpz_ptr result = allocate();
  mpz_set_str(result, terminated.c_str(), 10);
  return adopt(result);
}

std::string Integer::to_string() const {
  if (is_small()) return std::to_string(small());
  std::string text(mpz_sizeinbase(big(), 10) + 2, '\0');
  mpz_get_str(text.data(), 10, big());
  text.resize(text.find('\0'));
  return text;
}

std::size_t Integer::bits() const {
  return is_small() ? std::bit_width(static_cast<std::uint64_t>(std::abs(small()))) : mpz_sizeinbase(big(), 2);
}

Integer gcd(const Integer &a, const Integer &b) {
  if (a.is_unit() || b.is_unit()) return 1;
  return Integer::both_small(a, b) ? Integer(small_gcd(std::abs(a.small()), std::abs(b.small())))
                                   : Integer::slow(mpz_gcd, a, b);
}

Integer lcm(const Integer &a, const Integer &b) {
  return a.is_zero() || b.is_zero() ? Integer() : abs(exact_div(a, gcd(a, b)) * b);
}

Integer mod_inverse(const Integer &a, const Integer &b) {
  return Integer::slow([](mpz_ptr result, mpz_srcptr x, mpz_srcptr m) { mpz_invert(result, x, m); }, a, b);
}

std::ostream &operator<<(std::ostream &out, const Integer &value) { return out << value.to_string(); }

Integer power_of_two(std::size_t exponent) {
  if (exponent == 0) return 1;
  const Integer root = power_of_two(exponent / 2);
  return root * root * (exponent % 2 == 0 ? 1 : 2);
}

} // namespace trawl
