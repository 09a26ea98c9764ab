#include "src/smtlib/read/foreign.hpp"

#include <algorithm>
#include <array>

namespace trawl::smtlib {
namespace {

/// Names between spaces. One that ends in `*` is a prefix.
struct Theory {
  const char *name;
  std::string_view sorts, functions, constants;
};

constexpr std::array<Theory, 8> theories{{

    {"arrays", "", "map as-array", ""},
    {"bit-vectors", "", "bv*", ""},
    {"floating point", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode",
     "fp fp.* to_fp* +oo -oo +zero -zero NaN", "RNE RNA RTP RTN RTZ roundNearestTiesTo* roundToward*"},
    {"strings", "String RegLan RegEx", "str.* re.* int.to.str", "re.*"},
    {"sequences", "Seq", "seq.*", ""},
    {"sets", "Set", "set.*", ""},
    {"built-in lists", "List", "insert head tail", "nil"},
    {"exponentiation", "", "^ **", ""},
}};

bool listed(std::string_view name, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    const bool is_prefix = entry.size() > 2 && entry.back() == '*';
    if (is_prefix ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
  }
  return false;
}

} // namespace

const char *foreign_theory(std::string_view function, Usage usage) {
  for (const Theory &theory : theories)
    if (listed(function, usage == Usage::applied ? theory.functions : theory.constants)) return theory.name;
  return nullptr;
}

const char *foreign_sort(std::string_view name) {
  for (const Theory &theory : theories)
    if (listed(name, theory.sorts)) return theory.name;
  return nullptr;
}

} // namespace trawl::smtlib
