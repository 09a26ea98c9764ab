// Options by name. Each layer declares its options in one macro, a line each:
//
//   #define MY_OPTIONS(FLAG, NUMBER, CHOICE)
//     FLAG(field, "name", default, "help")
//     NUMBER(field, "name", default, low, high, "help")
//     CHOICE(field, "name", default, "help", first, second, ...)     tested as `field == field_choice::first`
//   struct MyOptions { TRAWL_OPTIONS(MY_OPTIONS) };
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace trawl {

struct Option {
  std::string name;
  std::string help;
  std::int64_t low = 0, high = 0;
  /// The names of the values 0, 1, ...; empty for a number.
  std::vector<std::string> choices;
  std::function<std::int64_t()> get;
  std::function<void(std::int64_t)> set;

  /// The current value, as `OptionTable::set` reads it.
  std::string value() const;
  /// "a|b|c" or "low..high".
  std::string range() const;
};

/// Refers to the option structures that declared themselves to it, which must outlive it.
class OptionTable {
public:
  template <class Field>
  void add(Field &field, const char *name, const char *help, std::int64_t low, std::int64_t high,
           std::string_view choices) {
    add({name,
         help,
         low,
         high,
         {},
         [&field] { return static_cast<std::int64_t>(field); },
         [&field](std::int64_t value) { field = static_cast<Field>(value); }},
        choices);
  }
  /// `choices` is a list with commas.
  void add(Option option, std::string_view choices = {});

  /// Declares a name that an earlier release had. `set` takes the values that it took then, and they have no effect.
  /// It is not among the `options`. Without a range, it was a flag.
  void retire(const char *name);
  void retire(const char *name, std::int64_t low, std::int64_t high);
  bool is_retired(std::string_view name) const;

  /// Gives an option with choices one more. `select` learns whether a later `set` picks it, which `selected` tells.
  void add_choice(std::string_view name, const std::string &choice, bool selected, std::function<void(bool)> select);

  /// Throws `std::invalid_argument` with a message for users, which suggests the nearest name.
  void set(std::string_view name, std::string_view value) const;
  /// Applies each `NAME=VALUE` of a text, except to the options that the user has chosen.
  void suggest(const std::string &settings, const std::set<std::string, std::less<>> &chosen) const;
  const std::vector<Option> &options() const { return options_; }

private:
  std::vector<Option> options_, retired_;
};

} // namespace trawl

#define TRAWL_FLAG_FIELD(field, name, initial, help) bool field = initial;
#define TRAWL_NUMBER_FIELD(field, name, initial, low, high, help) std::int64_t field = initial;
#define TRAWL_CHOICE_FIELD(field, name, initial, help, ...)                                                            \
  enum class field##_choice{__VA_ARGS__};                                                                              \
  field##_choice field = field##_choice::initial;
#define TRAWL_FLAG_ROW(field, name, initial, help) table.add(field, name, help, 0, 1, "false,true");
#define TRAWL_NUMBER_ROW(field, name, initial, low, high, help) table.add(field, name, help, low, high, "");
#define TRAWL_CHOICE_ROW(field, name, initial, help, ...) table.add(field, name, help, 0, 0, #__VA_ARGS__);
#define TRAWL_OPTIONS(LIST)                                                                                            \
  LIST(TRAWL_FLAG_FIELD, TRAWL_NUMBER_FIELD, TRAWL_CHOICE_FIELD)                                                       \
  void declare(::trawl::OptionTable &table) { LIST(TRAWL_FLAG_ROW, TRAWL_NUMBER_ROW, TRAWL_CHOICE_ROW) }
