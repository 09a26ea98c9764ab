// What models make of typed terms. Not installed.
#pragma once

#include "src/api/language.hpp"
#include "src/lower/unknown_function.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::api {

/// What it leaves open has `syntax::Values::any` value.
struct Meanings {
  /// Of those without normal forms.
  syntax::TermMap<syntax::Value> variables = {};
  std::map<syntax::FunctionId, syntax::Meaning> functions = {};
  /// Of divisions by zero and of selectors under another constructor, by their first argument.
  std::map<std::pair<lower::UnknownFunction, syntax::Value>, syntax::Value> unspecified = {};

  /// With the meaning of each declared function in the place of its calls.
  syntax::Term expanded(syntax::Terms &terms, syntax::Term root) const;
};

/// A store for work on typed terms, under a context's options and limits. A store frees nothing, and each lowering
/// declares its datatypes anew, so such work stays out of the context's own.
struct Scratch {
  explicit Scratch(const trawl::Context &like, const Parts *parts = nullptr)
      : context{terms, like.options, like.budget, like.statistics, nullptr, parts} {}

  TermStore terms;
  trawl::Context context;
};

/// Throws `std::runtime_error` if it cannot remove them.
syntax::Term without_quantifiers(Language &language, syntax::Term formula);

} // namespace trawl::api
