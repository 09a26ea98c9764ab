#pragma once

#include <gmp.h>

#include <compare>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>

namespace trawl {

/// An exact integer in one word: 63 bits inline, or a tagged pointer to a GMP number. Whatever fits is inline.
class Integer {
public:
  Integer() = default;
  Integer(std::int64_t value) { // NOLINT(google-explicit-constructor)
    if (__builtin_add_overflow(value, value, &word_)) [[unlikely]]
      word_ = box(value);
  }
  Integer(const Integer &other) : word_(other.is_small() ? other.word_ : clone(other)) {}
  Integer(Integer &&other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer &operator=(const Integer &other) {
    if (both_small(*this, other)) [[likely]]
      word_ = other.word_;
    else
      *this = Integer(other);
    return *this;
  }
  Integer &operator=(Integer &&other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) [[unlikely]]
      release();
  }

  /// Decimal digits with an optional minus sign. Throws `std::invalid_argument`.
  static Integer parse(std::string_view digits);
  static Integer from_mpz(mpz_srcptr value);
  void to_mpz(mpz_ptr into) const;
  std::string to_string() const;

  bool is_small() const { return (word_ & 1) == 0; }
  /// Requires `is_small()`.
  std::int64_t small() const { return word_ >> 1; }
  bool is_zero() const { return word_ == 0; }
  bool is_one() const { return word_ == 2; }
  /// Whether it is 1 or -1.
  bool is_unit() const { return word_ == 2 || word_ == -2; }
  int sign() const { return is_small() ? (word_ > 0) - (word_ < 0) : mpz_sgn(big()); }
  /// The number of binary digits of the magnitude.
  std::size_t bits() const;
  std::size_t hash() const { return is_small() ? word_ : mpz_fdiv_ui(big(), 0xffffffffffffffc5ULL); }

  [[gnu::always_inline]] friend Integer operator+(const Integer &a, const Integer &b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_add_overflow(a.word_, b.word_, &word)) [[likely]]
      return from_word(word);
    return slow(mpz_add, a, b);
  }
  friend Integer operator-(const Integer &a, const Integer &b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_sub_overflow(a.word_, b.word_, &word)) [[likely]]
      return from_word(word);
    return slow(mpz_sub, a, b);
  }
  [[gnu::always_inline]] friend Integer operator*(const Integer &a, const Integer &b) {
    std::int64_t word = 0;
    if (both_small(a, b) && !__builtin_mul_overflow(a.small(), b.word_, &word)) [[likely]]
      return from_word(word);
    return slow(mpz_mul, a, b);
  }
  Integer operator-() const { return Integer() - *this; }
  Integer &operator+=(const Integer &other) { return *this = *this + other; }
  Integer &operator-=(const Integer &other) { return *this = *this - other; }
  Integer &operator*=(const Integer &other) { return *this = *this * other; }

  friend bool operator==(const Integer &a, const Integer &b) {
    return a.word_ == b.word_ || ((a.word_ & b.word_ & 1) != 0 && compare(a, b) == 0);
  }
  friend std::strong_ordering operator<=>(const Integer &a, const Integer &b) {
    return both_small(a, b) ? a.word_ <=> b.word_ : compare(a, b) <=> 0;
  }

  friend Integer abs(const Integer &a) { return a.sign() < 0 ? -a : a; }
  /// The divisions require `b` to be other than zero.
  friend Integer floor_div(const Integer &a, const Integer &b) {
    if (!both_small(a, b)) return slow(mpz_fdiv_q, a, b);
    const std::int64_t x = a.small(), y = b.small();
    return x / y - (x % y != 0 && (x < 0) != (y < 0) ? 1 : 0);
  }
  friend Integer ceil_div(const Integer &a, const Integer &b) { return -floor_div(-a, b); }
  /// Requires that `b` divides `a`.
  friend Integer exact_div(const Integer &a, const Integer &b) {
    return both_small(a, b) ? Integer(a.small() / b.small()) : slow(mpz_divexact, a, b);
  }
  /// SMT-LIB's `mod`: never negative.
  friend Integer mod(const Integer &a, const Integer &b) {
    if (!both_small(a, b)) return slow(mpz_mod, a, b);
    const std::int64_t rest = a.small() % b.small();
    return rest >= 0 ? rest : rest + (b.small() < 0 ? -b.small() : b.small());
  }
  /// SMT-LIB's `div`.
  friend Integer euclidean_div(const Integer &a, const Integer &b) {
    return b.sign() > 0 ? floor_div(a, b) : ceil_div(a, b);
  }
  friend Integer gcd(const Integer &a, const Integer &b);
  friend Integer lcm(const Integer &a, const Integer &b);
  /// The inverse of `a` modulo `b`, which must be coprime.
  friend Integer mod_inverse(const Integer &a, const Integer &b);
  friend std::ostream &operator<<(std::ostream &out, const Integer &value);

private:
  using Operation = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);
  class View;

  static bool both_small(const Integer &a, const Integer &b) { return ((a.word_ | b.word_) & 1) == 0; }
  static Integer from_word(std::int64_t word) {
    Integer result;
    result.word_ = word;
    return result;
  }
  mpz_ptr big() const { return reinterpret_cast<mpz_ptr>(word_ - 1); } // NOLINT(performance-no-int-to-ptr)
  static std::int64_t box(std::int64_t value);
  static std::int64_t clone(const Integer &other);
  static Integer adopt(mpz_ptr value);
  static Integer slow(Operation operation, const Integer &a, const Integer &b);
  static int compare(const Integer &a, const Integer &b);
  void release();

  std::int64_t word_ = 0;
};

Integer power_of_two(std::size_t exponent);

} // namespace trawl
