// A derivation with all that a reader wants to know of it, and the forms in which it is shown.
#pragma once

#include "src/syntax/problem.hpp"

namespace trawl::views {

struct Step {
  /// The assertion that derives the fact, and its name, or else `#` and its number.
  syntax::Assertion clause;
  std::string name = {};
  /// None: `false`.
  std::optional<syntax::FunctionId> predicate = {};
  std::vector<syntax::Value> arguments = {};
  /// The places of earlier steps, one for each predicate in the clause's body.
  std::vector<std::size_t> premises = {};
  /// Of the clause's variables.
  std::vector<std::pair<syntax::Term, syntax::Value>> values = {};
};
/// The last step derives `false`.
using Trace = std::vector<Step>;

/// As SMT-LIB text.
std::string fact_text(const syntax::Terms &terms, const Step &step);
/// A row for each step, in aligned columns.
std::string table(const syntax::Terms &terms, const Trace &trace);
/// As Z3 answers `get-proof`.
std::string hyper_resolution(syntax::Terms &terms, const Trace &trace);

} // namespace trawl::views
