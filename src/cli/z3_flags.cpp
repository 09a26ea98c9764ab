#include "src/cli/z3_flags.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

namespace trawl::cli {

void translate_z3_flags(std::vector<std::string> &arguments) {
  // An empty translation drops the flag.
  const std::map<std::string, std::string> words{
      {"-in", "-"},  {"-model", "--model"}, {"-st", "--stats"}, {"-version", "--version"},
      {"-smt2", ""}, {"-nw", ""},           {"-v:0", ""}};
  const std::map<std::string, std::string> prefixes{
      {"-t:", "--check-timeout="}, {"-T:", "--timeout="}, {"-memory:", "--memory="}};
  std::vector<std::string> ours;
  auto argument = arguments.begin();
  for (; argument != arguments.end() && *argument != "--"; ++argument) {
    if (const auto word = words.find(*argument); word != words.end()) {
      if (!word->second.empty()) ours.push_back(word->second);
      continue;
    }
    const bool is_verbosity = argument->starts_with("-v:") && argument->size() > 3 &&
                              argument->find_first_not_of("0123456789", 3) == std::string::npos;
    ours.push_back(is_verbosity ? "-v" : *argument);
    for (const auto &[prefix, flag] : prefixes)
      if (argument->starts_with(prefix)) ours.back() = flag + argument->substr(prefix.size());
  }
  ours.insert(ours.end(), argument, arguments.end());
  arguments = std::move(ours);
}

bool is_parameter(const std::string &argument) {
  const std::size_t equals = argument.find('=');
  if (equals == 0 || equals == std::string::npos) return false;
  const auto in_name = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter == '-';
  };
  std::error_code unreadable;
  return std::ranges::all_of(argument.substr(0, equals), in_name) && !std::filesystem::exists(argument, unreadable) &&
         !argument.ends_with(".smt2") && !argument.ends_with(".gz");
}

} // namespace trawl::cli
