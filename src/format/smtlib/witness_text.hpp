#pragma once

#include "src/syntax/problem.hpp"

namespace trawl::smtlib {

/// What follows the line `sat` or `unsat`, with a final newline. `indent` precedes each definition of a model.
std::string witness_text(const syntax::Terms &terms, const syntax::Witness &witness, const std::string &indent = "  ");

} // namespace trawl::smtlib
