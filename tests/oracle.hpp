// Other solvers, as test oracles. A test that needs one is skipped where it is not installed.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace trawl::test {

inline bool is_installed(const std::string &program) {
  return std::system(("command -v " + program + " >/dev/null").c_str()) == 0;
}

/// What the command prints for the script.
inline std::string ask(const std::string &command, const std::string &script) {
  const auto path = std::filesystem::temp_directory_path() / ("trawl-oracle-" + std::to_string(getpid()) + ".smt2");
  std::ofstream(path) << script;
  std::string output;
  if (FILE *pipe = popen((command + " '" + path.string() + "' 2>/dev/null").c_str(), "r")) {
    for (int letter = 0; (letter = std::fgetc(pipe)) != EOF;) output += static_cast<char>(letter);
    pclose(pipe);
  }
  std::filesystem::remove(path);
  return output;
}

} // namespace trawl::test
