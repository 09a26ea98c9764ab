// Makes terms from arguments that nobody has checked. These are the sorting rules of all input formats and of the
// library.
#pragma once

#include "src/syntax/error.hpp"
#include "src/syntax/terms.hpp"

namespace trawl::syntax {

/// The arguments do not fit the operator.
class SortError : public InputError {
public:
  explicit SortError(const std::string &message, std::optional<std::size_t> argument = {})
      : InputError(message), argument(argument) {}

  /// The place of the one that is at fault, from 0.
  std::optional<std::size_t> argument;
};

/// The term for a place of that sort, if it fits. As in Z3, an integer becomes a real where one is expected.
std::optional<Term> fitted(Terms &terms, Term term, Sort sort);

// These throw `SortError`, and may change the arguments to fitted ones.

/// For an operator with a name that is no binder, and for tests and selectors, whose indices must exist.
Term apply(Terms &terms, Op op, std::span<Term> arguments, Indices indices = {});
Term apply(Terms &terms, Op op, std::initializer_list<Term> arguments, Indices indices = {});
Term call(Terms &terms, FunctionId function, std::span<Term> arguments);
Term construct(Terms &terms, Sort datatype, std::uint32_t constructor, std::span<Term> arguments);
Term fill(Terms &terms, Sort array, Term element);
/// `forall`, `exists` or `lambda`. Without variables it is the body.
Term bind(Terms &terms, Op binder, std::vector<Term> variables, Term body);
/// Fits each argument to its sort. `name` is for messages.
void fit_all(Terms &terms, std::string_view name, std::span<Term> arguments, std::span<const Sort> sorts);

} // namespace trawl::syntax
