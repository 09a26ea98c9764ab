#include "src/cli/option_list.hpp"

#include <algorithm>
#include <cctype>

namespace trawl::cli {
namespace {

struct Topic {
  std::string_view component, heading;
};

/// In the order in which a problem meets them.
constexpr Topic topics[] = {
    {"seed", "Randomness"},
    {"words", "Bit-vectors"},
    {"simplify", "Simplification of the clauses"},
    {"functions", "Predicates over datatypes as functions"},
    {"termination", "Termination"},
    {"live", "Liveness"},
    {"portfolio", "The portfolio: the engines' shares of the time, and the check of their answers"},
    {"invariants", "Cheap invariants"},
    {"trl", "TRL: transitive relation learning"},
    {"accelerate", "Acceleration of loops"},
    {"pdr", "PDR: property-directed reachability"},
    {"functions", "Predicates over recursive datatypes, read as functions"},
    {"project", "Projections: sip and mbp"},
    {"solver", "The SMT solver: assertions and frames"},
    {"search", "The SMT solver: encoding and decisions"},
    {"simplex", "The SMT solver: the simplex"},
    {"lia", "The SMT solver: integer arithmetic"},
    {"cadical", "The SAT solver, CaDiCaL"},
    {"cut", "Extensions: cut rules"},
    {"hook", "Extensions: hooks"},
    {"extend", "Extensions"},
};

std::string_view component_of(const OptionLine &option) {
  return std::string_view(option.name).substr(0, option.name.find('.'));
}

const Topic *topic_of(const OptionLine &option) {
  return std::ranges::find(topics, component_of(option), &Topic::component);
}

/// An extension's own component is its heading.
std::string heading_of(const OptionLine &option) {
  return std::string(topic_of(option) == std::end(topics) ? component_of(option) : topic_of(option)->heading);
}

bool has_word(const std::string &text, const std::string &word) {
  const auto alike = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return std::search(text.begin(), text.end(), word.begin(), word.end(), alike) != text.end();
}

std::vector<OptionLine> picked(std::vector<OptionLine> options, const std::string &filter) {
  const bool is_component = std::ranges::count(options, filter, component_of) > 0;
  std::erase_if(options, [&](const OptionLine &option) {
    if (is_component) return component_of(option) != filter;
    return filter != "all" && !has_word(option.name + "\n" + option.help + "\n" + heading_of(option), filter);
  });
  return options;
}

std::size_t widest_setting(const std::vector<OptionLine> &options) {
  std::size_t width = 0;
  for (const OptionLine &option : options) width = std::max(width, option.name.size() + option.value.size());
  return width;
}

std::string line_of(const OptionLine &option, std::size_t width) {
  const std::string setting = option.name + "=" + option.value;
  return setting + std::string(width + 3 - setting.size(), ' ') + option.help + " [" + option.range + "]\n";
}

} // namespace

std::string option_list(const std::vector<OptionLine> &options) {
  const std::size_t width = widest_setting(options);
  std::string text;
  for (const OptionLine &option : options) text += line_of(option, width);
  return text;
}

bool picks_any(const std::vector<OptionLine> &options, const std::string &filter) {
  return !picked(options, filter).empty();
}

std::string options_by_topic(const std::vector<OptionLine> &options, const std::string &filter) {
  std::vector<OptionLine> shown = picked(options, filter);
  if (shown.empty()) throw std::invalid_argument("no option has '" + filter + "' in its name, help or heading");
  std::ranges::stable_sort(shown, {},
                           [](const OptionLine &each) { return std::pair(topic_of(each), component_of(each)); });
  const std::size_t width = widest_setting(shown);
  std::string text, heading;
  for (const OptionLine &option : shown) {
    if (heading != heading_of(option)) text += (text.empty() ? "# " : "\n# ") + heading_of(option) + "\n";
    heading = heading_of(option);
    text += line_of(option, width);
  }
  return text;
}

} // namespace trawl::cli
