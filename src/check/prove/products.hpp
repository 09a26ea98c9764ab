// The instances of axioms that prove the solver's lemmas on products.
#pragma once

#include "src/check/prove/cases.hpp"

namespace trawl::check {

/// For tangents and for monotony: multiplies the hypotheses by each other, and by the factors of the outermost of the
/// `products`.
std::vector<proof::Fact> multiply_hypotheses(proof::Rules &rules, std::span<const proof::Formula> hypotheses,
                                             std::span<const proof::Term> products);

/// For identities: puts the linear equations among the hypotheses into the products, and multiplies those out.
std::vector<proof::Fact> normalise_products(proof::Rules &rules, std::span<const proof::Formula> hypotheses,
                                            std::span<const proof::Term> products);

} // namespace trawl::check
