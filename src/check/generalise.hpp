#pragma once

#include "src/syntax/evaluate.hpp"

namespace trawl::check {

/// Terms for the unknowns of a formula without binders, which keep it true in the model. An instance at values rules
/// out one model, but an instance at these terms rules out all that are like it. `familiar` terms are taken for an
/// unknown with their value, if the formula suggests nothing better.
syntax::TermMap<syntax::Term> generalised(syntax::Terms &terms, syntax::Term formula, syntax::TermSet unknowns,
                                          std::span<const syntax::Term> familiar, syntax::Evaluator &model,
                                          const syntax::Spend &spend);

} // namespace trawl::check
