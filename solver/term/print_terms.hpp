// The parts of printing that terms and formulas share.
#pragma once

#include "solver/term/print.hpp"

namespace trawl {

/// `(function arguments...)`, or the function alone.
std::string applied_to(const std::string &function, const std::vector<std::string> &arguments);
/// That the subject has this constructor.
std::string tester_text(const Sorts &sorts, Sort sort, std::size_t constructor, const std::string &subject);
/// The term where one of this sort is wanted, which makes integers reals if that is a real.
std::string term_text(const Linear &term, Sort sort, const VarNames &names, const Operations *operations);

} // namespace trawl
