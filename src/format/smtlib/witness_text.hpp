#pragma once

#include "src/syntax/problem.hpp"

namespace trawl::smtlib {

/// What follows the line `sat` or `unsat`, with a final newline.
std::string witness_text(const syntax::Terms &terms, const syntax::Witness &witness);

} // namespace trawl::smtlib
