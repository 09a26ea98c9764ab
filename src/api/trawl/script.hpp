// Problems that are given as text. Wherever the library takes a text, that may be gzip data, or in any encoding that
// the command line reads.
#pragma once

#include "theories.hpp"

#include <stdexcept>

namespace trawl::api {

enum class Format { smtlib, ari, vmt };

/// By its content, as on the command line. Throws `std::invalid_argument` if it cannot be decoded.
Format format_of(const std::string &text);

/// The text is well-formed, but has something that Trawl does not decide. The command line answers `unknown` to it.
class Unsupported : public std::invalid_argument {
public:
  using std::invalid_argument::invalid_argument;
};

/// What an SMT-LIB script asks at its first `check-sat` or `query`, or else at its end. Copies are cheap.
class Script {
public:
  enum class Kind {
    plain,
    horn,  ///< its logic is `HORN`, or it has predicates and quantifiers
    query, ///< Z3's rules. Its last assertion denies the goal, so a solver's `sat` means that the query gets `unsat`.
  };

  struct Assertion {
    /// From 1, as in a derivation.
    std::size_t number;
    std::size_t line;
    /// That of `:named` or of a rule, as SMT-LIB text; empty for none.
    std::string name;
  };

  /// Throws `std::invalid_argument`, with `name`, the line and the column, if the text is malformed or `Unsupported`.
  /// The names of its sorts should be new in the context.
  Script(const Context &context, const std::string &text, const std::string &name = "<input>");

  Kind kind() const;
  /// The declared ones, in their order. A constant is a function without parameters.
  std::vector<Function> functions() const;
  /// The names of those, and of the constants and functions that it defines.
  std::vector<std::string> names() const;
  std::vector<Assertion> assertions() const;
  /// That of each assertion, for `SmtSolver::add`. Trivial ones follow, which bring in the recursive definitions.
  std::vector<Term> formulas() const;

private:
  friend class HornSolver;
  struct Impl;
  std::shared_ptr<const Impl> impl_;
};

} // namespace trawl::api
