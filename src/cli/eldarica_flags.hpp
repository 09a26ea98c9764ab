// Lets tools that expect to run Eldarica run Trawl under the name `eld`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace trawl::cli {

/// What Eldarica's flags ask for that ours cannot say.
struct EldaricaFlags {
  bool prints_model = false, prints_derivation = false, in_smtlib = false;
  /// Those that only tune its search.
  std::vector<std::string> ignored;
};

bool is_eldarica(std::string_view program);
/// Rewrites the arguments to ours, which may stand among them. Throws `std::invalid_argument` for a flag that asks for
/// what we cannot do.
EldaricaFlags translate_eldarica_flags(std::vector<std::string> &arguments);

} // namespace trawl::cli
