#pragma once

#include "solver/project/project.hpp"

namespace trawl {

/// The first half of `mbp`: eliminates arrays, datatypes, and the numbers inside applications. The result may have new
/// integer and real variables, which are not to be kept either and whose values go to `added`.
Cube project_compounds(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep,
                       Model &added);

} // namespace trawl
