// Terms, and the context that they and all solvers belong to. Misuse throws `std::invalid_argument`.
#pragma once

#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace trawl::extend {
class Extensions;
} // namespace trawl::extend

namespace trawl::api {

struct Access;

/// `other` is of a theory that Trawl does not decide, and comes only from text.
enum class Sort { integer, boolean, real, array, datatype, bitvector, string, uninterpreted, other };
enum class Answer { sat, unsat, unknown };

/// A sort in full. `Context` makes most of them, and <trawl/theories.hpp> declares datatypes.
class Type {
public:
  /// Requires an integer, a Boolean, a real or a string.
  Type(Sort sort); // NOLINT(google-explicit-constructor)

  Sort sort() const;
  /// Requires a bit-vector.
  unsigned width() const;
  /// These two require an array.
  Type index() const;
  Type element() const;
  /// As SMT-LIB text.
  std::string to_string() const;
  friend bool operator==(const Type &a, const Type &b) { return a.to_string() == b.to_string(); }

private:
  friend Access;
  struct Impl;
  explicit Type(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}

  std::shared_ptr<const Impl> impl_;
};

/// An immutable term of any sort. Copies are cheap, and keep their context alive. C++ integers and truth values convert
/// to terms, and belong to no context. Where a real is needed, an integer becomes one. Where a bit-vector is needed, an
/// integer constant becomes one if it fits, as signed or as unsigned.
class Term {
public:
  template <std::integral Number>
  Term(Number value) // NOLINT(google-explicit-constructor)
      : Term(std::same_as<Number, bool> ? boolean(value != 0) : integer(std::to_string(value))) {}
  /// Decimal digits, as many as needed, with an optional minus sign.
  static Term integer(const std::string &digits);
  static Term boolean(bool value);

  Type type() const;
  Sort sort() const;
  /// As SMT-LIB text.
  std::string to_string() const;
  /// These two require a constant. The first reads a bit-vector as unsigned, and throws `std::out_of_range` if the
  /// number does not fit.
  std::int64_t to_int64() const;
  bool to_bool() const;

private:
  friend Access;
  struct Impl;
  explicit Term(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}

  std::shared_ptr<const Impl> impl_;
};

/// These four take numbers or bit-vectors. A product of real variables may make an answer `unknown`.
Term operator+(const Term &a, const Term &b);
Term operator-(const Term &a, const Term &b);
Term operator-(const Term &a);
Term operator*(const Term &a, const Term &b);

/// Division of reals, but not by the constant 0. Division by a variable may make an answer `unknown`.
Term operator/(const Term &a, const Term &b);

Term select(const Term &array, const Term &index);
Term store(const Term &array, const Term &index, const Term &element);
/// The array of that type which has the element everywhere.
Term filled(const Type &array, const Term &element);
/// Of a term of a datatype. Under another constructor, a field has some value that only the term determines.
Term field(const Term &term, const std::string &selector);
Term has_constructor(const Term &term, const std::string &constructor);

/// The first two take any sort, and the others numbers.
Term operator==(const Term &a, const Term &b);
Term operator!=(const Term &a, const Term &b);
Term operator<=(const Term &a, const Term &b);
Term operator<(const Term &a, const Term &b);
Term operator>=(const Term &a, const Term &b);
Term operator>(const Term &a, const Term &b);
/// The modulus must be a constant other than zero.
Term divides(const Term &modulus, const Term &term);

Term operator!(const Term &a);
Term operator&&(const Term &a, const Term &b);
Term operator||(const Term &a, const Term &b);
Term implies(const Term &a, const Term &b);
/// The branches may have any sort.
Term ite(const Term &condition, const Term &then, const Term &otherwise);

std::ostream &operator<<(std::ostream &out, const Term &term);
std::ostream &operator<<(std::ostream &out, Answer answer);

/// Variables, options and limits. Copies refer to the same ones. One thread at a time may use a context and what
/// belongs to it; different contexts share nothing.
class Context {
public:
  /// A line of `trawl --list-options`.
  struct Option {
    std::string name, value, help, range;
  };

  Context();
  /// With the parts and options that <trawl/extend.hpp> has registered so far, for `set` to choose. Each context has
  /// its own values of the options.
  explicit Context(const extend::Extensions &extensions);

  /// A new variable. The name is only for printing.
  Term variable(const std::string &name, Sort sort = Sort::integer);

  /// Likewise, of any type.
  Term variable(const std::string &name, const Type &type);

  Type array(const Type &index, const Type &element);
  /// Of 1 to 4096 bits.
  Type bitvector(unsigned width);
  /// A sort of which nothing is known. The name must be new.
  Type uninterpreted(const std::string &name);
  /// A string constant, in which `\u{...}` stands for a character as in SMT-LIB. Strings can only be compared.
  Term string(const std::string &text);

  /// Takes the names of `trawl --list-options`, and "engine", "preset", "jobs" and "check" as on the command line. Set
  /// options before making the solvers that they are for.
  void set(const std::string &name, const std::string &value);
  /// With their present values.
  std::vector<Option> options() const;
  /// For each later call that searches; 0 for no limit. At the limit, an answer is `unknown`, and any other call throws
  /// `std::runtime_error`.
  void set_timeout(double seconds);
  /// Likewise in ticks, a measure of work that is the same on every machine. `set("ticks", ...)` does the same.
  void set_ticks(std::uint64_t ticks);
  /// Ends the running search as a limit does, or else the next one. Any thread may call it.
  void interrupt();
  /// The counts and seconds of `trawl --stats`.
  std::map<std::string, double> statistics() const;
  /// The internal errors that have ended engines so far, even where another one answered. A part of an extension that
  /// throws, or breaks its contract, is one.
  std::vector<std::string> faults() const;

private:
  friend Access;
  struct Impl;
  explicit Context(std::shared_ptr<Impl> impl) : impl_(std::move(impl)) {}
  std::shared_ptr<Impl> impl_;
};

} // namespace trawl::api
