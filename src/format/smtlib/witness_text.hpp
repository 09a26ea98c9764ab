#pragma once

#include "src/syntax/problem.hpp"

namespace trawl::smtlib {

/// What follows the line `sat` or `unsat`, with a final newline. `indent` precedes each definition of a model.
std::string witness_text(const syntax::Terms &terms, const syntax::Witness &witness, const std::string &indent = "  ");
/// Each step after a line break and so many blanks. With `variables`, an inference is `(state (NAME VALUE) ...)`.
std::string steps_text(const syntax::Terms &terms, const syntax::Steps &steps, std::size_t indent,
                       const std::vector<syntax::Term> *variables = nullptr);

} // namespace trawl::smtlib
