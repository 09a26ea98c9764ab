#include "src/format/smtlib/foreign.hpp"

#include "src/syntax/error.hpp"

#include <algorithm>

namespace trawl::smtlib {
namespace {

using syntax::Sort;

enum class Yield : std::uint8_t {
  boolean,
  integer,
  real,
  string,
  language,
  rounding,
  first,   ///< the sort of the first argument
  last,    ///< of the last
  element, ///< of the first argument's elements
  sequence,
  set,
  indexed_word,
  indexed_float,
  float_of_words,
  word_of_float,
  number,
};

/// Names between spaces. One that ends in `*` is a prefix. The first row that has a name counts.
struct ForeignRow {
  const char *theory;
  Yield yield;
  std::string_view names;
  bool has_arguments = true;
};

constexpr const char *floats = "floating point", *strings = "strings", *sequences = "sequences", *sets = "sets";

constexpr ForeignRow foreign_rows[] = {
    {floats, Yield::boolean, "fp.leq fp.lt fp.geq fp.gt fp.eq fp.is*"},
    {floats, Yield::real, "fp.to_real"},
    {floats, Yield::indexed_word, "fp.to_ubv fp.to_sbv"},
    {floats, Yield::word_of_float, "fp.to_ieee_bv"},
    {floats, Yield::indexed_float, "to_fp* +oo -oo +zero -zero NaN"},
    {floats, Yield::float_of_words, "fp"},
    {floats, Yield::last, "fp.*"},
    {floats, Yield::rounding, "RNE RNA RTP RTN RTZ roundNearestTiesTo* roundToward*", false},
    {strings, Yield::integer, "str.len str.indexof str.to_int str.to.int str.to_code"},
    {strings, Yield::boolean, "str.contains str.prefixof str.suffixof str.in_re str.in.re str.< str.<= str.is_digit"},
    {strings, Yield::language, "str.to_re str.to.re re.*"},
    {strings, Yield::language, "re.*", false},
    {strings, Yield::string, "str.* int.to.str char"},
    {sequences, Yield::integer, "seq.len seq.indexof seq.last_indexof"},
    {sequences, Yield::boolean, "seq.contains seq.prefixof seq.suffixof seq.in.re"},
    {sequences, Yield::sequence, "seq.unit"},
    {sequences, Yield::element, "seq.nth*"},
    {sequences, Yield::first, "seq.*"},
    {sets, Yield::boolean, "set.member set.subset set.is_*"},
    {sets, Yield::integer, "set.card"},
    {sets, Yield::set, "set.singleton"},
    {sets, Yield::element, "set.choose"},
    {sets, Yield::last, "set.*"},
    {"bit-vectors", Yield::boolean, "bvumul_noovfl bvsmul_noovfl bvsmul_noudfl"},
    {"bit-vectors", Yield::first, "ext_rotate_left ext_rotate_right bvudiv0 bvurem0 bvsdiv0 bvsrem0 bvsmod0"},
    {"exponentiation", Yield::number, "^ ** int.pow2 int.log2"},
    {"bitwise operators on integers", Yield::integer, "iand piand"},
    {"equations on a range of indices", Yield::boolean, "eqrange"},
};

bool listed(std::string_view name, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    const bool is_prefix = entry.size() > 2 && entry.back() == '*';
    if (is_prefix ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
  }
  return false;
}

const ForeignRow *foreign_row(std::string_view name, bool has_arguments) {
  for (const ForeignRow &row : foreign_rows)
    if (row.has_arguments == has_arguments && listed(name, row.names)) return &row;
  return nullptr;
}

template <class Item> Item item(std::span<const Item> items, std::size_t place) {
  if (place >= items.size()) throw syntax::InputError("an argument or an index is missing");
  return items[place];
}

/// Its element is the bit-vector with as many bits, if there is one.
Sort float_sort(syntax::Sorts &sorts, std::uint64_t exponent, std::uint64_t significand) {
  const Sort bits = sorts.word(std::min<std::uint64_t>(exponent + significand, syntax::Sorts::widest));
  return sorts.foreign("(_ FloatingPoint " + std::to_string(exponent) + " " + std::to_string(significand) + ")", bits);
}

Sort collection(syntax::Sorts &sorts, std::string_view name, Sort element) {
  return sorts.foreign("(" + std::string(name) + " " + sorts[element].name + ")", element);
}

} // namespace

const char *foreign_theory(std::string_view name, bool has_arguments) {
  const ForeignRow *row = foreign_row(name, has_arguments);
  return row != nullptr ? row->theory : nullptr;
}

Sort foreign_result(syntax::Sorts &sorts, const ForeignUse &use) {
  const auto &[name, indices, given] = use;
  switch (foreign_row(name, !given.empty() || !indices.empty())->yield) {
  case Yield::boolean: return Sort::boolean;
  case Yield::integer: return Sort::integer;
  case Yield::real: return Sort::real;
  case Yield::string: return Sort::string;
  case Yield::language: return sorts.foreign("RegLan");
  case Yield::rounding: return sorts.foreign("RoundingMode");
  case Yield::first: return item(given, 0);
  case Yield::last: return item(given, given.size() - 1);
  case Yield::word_of_float:
  case Yield::element: return item(given, 0) == Sort::string ? Sort::integer : sorts[given[0]].element;
  case Yield::sequence: return collection(sorts, "Seq", item(given, 0));
  case Yield::set: return collection(sorts, "Set", item(given, 0));
  case Yield::indexed_word: return sorts.word(item(indices, 0));
  case Yield::indexed_float: return float_sort(sorts, item(indices, 0), item(indices, 1));
  case Yield::float_of_words: return float_sort(sorts, sorts[item(given, 1)].width, sorts[item(given, 2)].width + 1);
  case Yield::number: break;
  }
  return std::ranges::count(given, Sort::real) > 0 ? Sort::real : Sort::integer;
}

std::optional<Sort> foreign_sort(syntax::Sorts &sorts, const ForeignUse &use) {
  const auto &[name, indices, given] = use;
  if (name == "FloatingPoint") return float_sort(sorts, item(indices, 0), item(indices, 1));
  if (name == "Float16") return float_sort(sorts, 5, 11);
  if (name == "Float32") return float_sort(sorts, 8, 24);
  if (name == "Float64") return float_sort(sorts, 11, 53);
  if (name == "Float128") return float_sort(sorts, 15, 113);
  if (name == "RoundingMode") return sorts.foreign("RoundingMode");
  if (name == "RegLan" || name == "RegEx") return sorts.foreign("RegLan");
  if (name == "Seq" || name == "Set") return collection(sorts, name, item(given, 0));
  return std::nullopt;
}

} // namespace trawl::smtlib
