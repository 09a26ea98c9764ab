// What a script has asserted.
#pragma once

#include "src/syntax/problem.hpp"

namespace trawl::session {

/// An assertion, a rule, an assumption, or the negation of a query's goal.
struct Statement : syntax::Assertion {
  /// The text by which a core names it; empty for none.
  std::string label = {};
};

struct Stack {
  std::vector<Statement> statements;
  /// For each open frame, how many statements came before it.
  std::vector<std::size_t> frames;
};

} // namespace trawl::session
