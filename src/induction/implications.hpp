#pragma once

#include "src/induction/translator.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::induction {

struct Atom {
  /// Its place among the problem's functions.
  std::size_t predicate;
  Row arguments;
};

/// An assertion as a Horn clause, with the terms that the input has.
struct Implication {
  std::size_t assertion;
  std::vector<Atom> premises;
  Row constraints;
  std::optional<Atom> head;
};

/// Throws `Beyond` unless each assertion is one clause.
std::vector<Implication> implications_of(const syntax::Terms &terms, const syntax::Problem &problem, Program &program,
                                         Translator &translator);

} // namespace trawl::induction
