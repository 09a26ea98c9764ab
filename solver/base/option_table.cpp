#include "solver/base/option_table.hpp"

#include <algorithm>
#include <charconv>
#include <memory>
#include <numeric>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace trawl {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

std::optional<std::int64_t> read_value(const Option &option, std::string_view text) {
  if (!option.choices.empty()) {
    if (option.choices.front() == "false") {
      if (text == "0" || text == "off") return 0;
      if (text == "1" || text == "on") return 1;
    }
    const auto found = std::find(option.choices.begin(), option.choices.end(), text);
    if (found == option.choices.end()) return std::nullopt;
    return found - option.choices.begin();
  }
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value < option.low || value > option.high) return std::nullopt;
  return value;
}

std::int64_t value_for(const Option &option, std::string_view text) {
  if (const auto number = read_value(option, text)) return *number;
  throw std::invalid_argument("option '" + option.name + "' takes " + option.range() + ", not '" + std::string(text) +
                              "'");
}

} // namespace

std::string Option::value() const { return choices.empty() ? std::to_string(get()) : choices[get()]; }

std::string Option::range() const {
  if (choices.empty()) return std::to_string(low) + ".." + std::to_string(high);
  std::string text;
  for (const std::string &choice : choices) text += (text.empty() ? "" : "|") + choice;
  return text;
}

void OptionTable::add(Option option, std::string_view choices) {
  if (!choices.empty()) {
    option.choices.emplace_back();
    for (const char letter : choices) {
      if (letter == ',')
        option.choices.emplace_back();
      else if (letter != ' ')
        option.choices.back() += letter;
    }
    option.high = static_cast<std::int64_t>(option.choices.size()) - 1;
  }
  if (std::ranges::count(options_, option.name, &Option::name) > 0)
    throw std::invalid_argument("there is an option '" + option.name + "' already");
  options_.push_back(std::move(option));
}

void OptionTable::retire(const char *name) { retired_.push_back({name, "", 0, 1, {"false", "true"}, {}, {}}); }

void OptionTable::retire(const char *name, std::int64_t low, std::int64_t high) {
  retired_.push_back({name, "", low, high, {}, {}, {}});
}

bool OptionTable::is_retired(std::string_view name) const {
  return std::ranges::count(retired_, name, &Option::name) > 0;
}

void OptionTable::add_choice(std::string_view name, const std::string &choice, bool selected,
                             std::function<void(bool)> select) {
  Option &option = *std::ranges::find(options_, name, &Option::name);
  if (std::ranges::count(option.choices, choice) > 0)
    throw std::invalid_argument("option '" + option.name + "' has a choice '" + choice + "' already");
  option.choices.push_back(choice);
  const std::int64_t own = ++option.high;
  const auto is_selected = std::make_shared<bool>(selected);
  option.get = [own, is_selected, other = option.get] { return *is_selected ? own : other(); };
  option.set = [own, is_selected, select = std::move(select), other = option.set](std::int64_t value) {
    if (value != own && std::exchange(*is_selected, false)) select(false);
    // The choices before this one must let go too.
    other(value == own ? 0 : value);
    if (value == own) select(*is_selected = true);
  };
}

void OptionTable::suggest(const std::string &settings, const std::set<std::string, std::less<>> &chosen) const {
  std::istringstream words(settings);
  for (std::string name, value; std::getline(words >> std::ws, name, '=') >> value;)
    if (!chosen.contains(name)) set(name, value);
}

void OptionTable::set(std::string_view name, std::string_view value) const {
  if (const auto old = std::ranges::find(retired_, name, &Option::name); old != retired_.end()) {
    value_for(*old, value);
    return;
  }
  // The name without its component ("pivot" for "simplex.pivot") is as good a hint as the whole.
  const auto distance = [&](const Option &option) {
    const std::string_view whole = option.name;
    return std::min(2 * edit_distance(name, whole), 2 * edit_distance(name, whole.substr(whole.find('.') + 1)) + 1);
  };
  const auto nearest = std::min_element(options_.begin(), options_.end(),
                                        [&](const Option &a, const Option &b) { return distance(a) < distance(b); });
  if (nearest == options_.end() || nearest->name != name)
    throw std::invalid_argument("unknown option '" + std::string(name) + "'" +
                                (nearest == options_.end() ? "" : "; did you mean '" + nearest->name + "'?"));
  nearest->set(value_for(*nearest, value));
}

} // namespace trawl
