#include "src/cli/eldarica_flags.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl::cli {

bool is_eldarica(std::string_view program) { return program.substr(program.rfind('/') + 1) == "eld"; }

EldaricaFlags translate_eldarica_flags(std::vector<std::string> &arguments) {
  // A value follows after a colon.
  constexpr std::string_view tuning[] = {"-abstract",
                                         "-abstractPO",
                                         "-abstractTO",
                                         "-arrayQuans",
                                         "-assert",
                                         "-cloneArrays",
                                         "-disj",
                                         "-fairNIASplitting",
                                         "-glb",
                                         "-heapSolver",
                                         "-hints",
                                         "-lbe",
                                         "-log",
                                         "-n",
                                         "-noIntervals",
                                         "-noSlicing",
                                         "-pngNo",
                                         "-portfolio",
                                         "-postHints",
                                         "-solutionReconstruction",
                                         "-splitClauses",
                                         "-stac",
                                         "-sym",
                                         "-symDepth",
                                         "-verifyInterpolants"};
  EldaricaFlags flags;
  std::vector<std::string> ours;
  for (const std::string &argument : arguments) {
    const std::string name = argument.substr(0, argument.find(':'));
    if (!argument.starts_with('-') || argument.starts_with("--") || argument == "-" || argument == "-h" ||
        argument == "-v") {
      ours.push_back(argument);
    } else if (argument == "-ssol" || argument == "-sol") {
      flags.prints_model = true;
    } else if (argument == "-cex" || argument == "-scex" || argument == "-cexSimplified") {
      flags.prints_derivation = true;
      flags.in_smtlib = flags.in_smtlib || argument == "-scex";
    } else if (argument.starts_with("-t:")) {
      ours.push_back("--timeout=" + argument.substr(3));
    } else if (argument == "-in" || argument == "-statistics" || argument == "-verifySolutions") {
      ours.emplace_back(argument == "-in" ? "-" : argument == "-statistics" ? "--stats" : "--check");
    } else if (std::ranges::count(tuning, name) > 0) {
      flags.ignored.push_back(argument);
    } else if (argument != "-hsmt" && argument != "-horn") {
      throw std::invalid_argument("Eldarica's flag " + argument + " is not supported");
    }
  }
  arguments = std::move(ours);
  return flags;
}

} // namespace trawl::cli
