// Writes what a witness claims as an SMT-LIB script for any solver. `(set-info :status ...)` gives each expected
// answer. The caller writes the declarations of the sorts before it.
#pragma once

#include "src/lower/clauses.hpp"

#include <iosfwd>

namespace trawl::check {

/// For each assertion: that the model leaves no way to violate it.
void write_horn_model(std::ostream &out, syntax::Terms &terms, const syntax::Problem &problem,
                      const syntax::Model &model);

/// For each step: that its assertion and its premises rule out that its fact is false.
void write_derivation(std::ostream &out, const Context &context, const lower::Clauses &clauses,
                      const Derivation &derivation);

/// That the assertions are satisfiable with the model's definitions; or without a model, that they are not.
void write_script(std::ostream &out, syntax::Terms &terms, const syntax::Problem &problem, const syntax::Model *model);

} // namespace trawl::check
