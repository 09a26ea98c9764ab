// The part of the sort map that converts values. Nothing recurses, since a list can be long.
#include "src/lower/sort_map.hpp"

namespace trawl::lower {
namespace {

/// Computes `build(sort, value, results of parts(sort, value))` from the leaves up, once for each value with parts.
template <class To, class From, class Parts, class Build>
To converted(syntax::Sort sort, const From &value, const Parts &parts, const Build &build) {
  using Typed = std::pair<syntax::Sort, From>;
  struct Visit {
    Typed whole;
    std::vector<Typed> parts;
    std::vector<To> results = {};
  };
  std::map<Typed, To> done;
  std::vector<Visit> stack;
  for (stack.push_back({{sort, value}, parts(sort, value)});;) {
    Visit &visit = stack.back();
    if (visit.results.size() < visit.parts.size()) {
      const Typed next = visit.parts[visit.results.size()];
      if (const auto known = done.find(next); known != done.end())
        visit.results.push_back(known->second);
      else
        stack.push_back({next, parts(next.first, next.second)});
      continue;
    }
    To result = build(visit.whole.first, visit.whole.second, std::move(visit.results));
    if (stack.size() == 1) return result;
    if (!visit.parts.empty()) done.emplace(visit.whole, result);
    stack.pop_back();
    stack.back().results.push_back(std::move(result));
  }
}

} // namespace

Integer to_integer(const mpz_class &number) { return Integer::from_mpz(number.get_mpz_t()); }

mpz_class to_mpz(const Integer &number) {
  mpz_class result;
  number.to_mpz(result.get_mpz_t());
  return result;
}

/// The parts are the usual element, and then each other index with its element.
Value SortMap::lowered_array(syntax::Sort sort, const std::vector<Value> &parts) {
  std::map<Value, Value> entries;
  for (std::size_t i = 1; i < parts.size(); i += 2) entries.emplace(parts[i], parts[i + 1]);
  const std::uint32_t width = input_.sorts[input_.sorts[sort].index].width;
  if (width == 0 || width > narrow) return sorts_.array_of((*this)(sort), parts[0], std::move(entries));
  for (std::int64_t half = std::int64_t{1} << (width - 1), i = -half; i < half; ++i) entries.try_emplace(i, parts[0]);
  return sorts_.array_of((*this)(sort), {}, std::move(entries));
}

Value SortMap::lowered(syntax::Sort sort, const syntax::Value &value) {
  using enum syntax::SortKind;
  const syntax::Values &values = input_.values;
  const auto parts = [&](syntax::Sort own, const syntax::Value &whole) {
    const syntax::SortInfo &info = input_.sorts[own];
    std::vector<std::pair<syntax::Sort, syntax::Value>> result;
    if (is_opaque(own)) return result;
    if (info.kind == array) {
      result.emplace_back(info.element, values.usual(whole));
      for (const auto &[index, element] : values.entries(whole))
        result.insert(result.end(), {{info.index, index}, {info.element, element}});
    } else if (info.kind == datatype) {
      for (const syntax::Field &field : info.constructors[values.constructor(whole)].fields)
        result.emplace_back(field.sort, values.fields(whole)[result.size()]);
    }
    return result;
  };
  const auto build = [&](syntax::Sort own, const syntax::Value &whole, std::vector<Value> results) -> Value {
    if (is_opaque(own)) return {};
    switch (input_.sorts[own].kind) {
    case boolean: return own == sort ? Value::of(whole != 0) : sorts_.constructed(Sort::bit, {whole != 0 ? 1U : 0U});
    case word: return to_integer(syntax::as_signed(whole.get_num(), input_.sorts[own].width));
    case array: return lowered_array(own, results);
    case datatype: return sorts_.constructed((*this)(own), {values.constructor(whole), std::move(results)});
    default: return Value(to_rational(whole));
    }
  };
  return converted<Value>(sort, value, parts, build);
}

// A string that the input has keeps its number. For any other number a new string is invented.
syntax::Value SortMap::raised_string(const Integer &number) {
  syntax::Values &values = input_.values;
  if (const auto known = invented_.find(number); known != invented_.end()) return known->second;
  const std::size_t before = values.strings();
  if (number >= 0 && number < static_cast<std::int64_t>(before) && !is_invented_.contains(to_mpz(number)))
    return to_mpz(number);
  syntax::Value string;
  for (std::string text = "s" + number.to_string(); values.strings() == before; text += '_')
    string = values.string(text);
  is_invented_.insert(string);
  return invented_[number] = string;
}

syntax::Value SortMap::raised(syntax::Sort sort, const Value &value) {
  using enum syntax::SortKind;
  if (sort == syntax::Sort::integer) return to_mpz(value.integer());
  syntax::Values &values = input_.values;
  const auto parts = [&](syntax::Sort own, const Value &whole) {
    const syntax::SortInfo &info = input_.sorts[own];
    std::vector<std::pair<syntax::Sort, Value>> result;
    if (is_opaque(own) || (info.kind != array && info.kind != datatype)) return result;
    const Compound &compound = sorts_.parts((*this)(own), whole);
    if (info.kind == datatype) {
      for (const syntax::Field &field : info.constructors[compound.constructor].fields)
        result.emplace_back(field.sort, compound.parts[result.size()]);
      return result;
    }
    result.emplace_back(info.element, compound.parts[0]);
    const std::uint32_t width = input_.sorts[info.index].width;
    const Integer half = width == 0 ? 0 : power_of_two(width - 1);
    for (const auto &[index, element] : entries_of(compound))
      if (width == 0 || (index.integer() >= -half && index.integer() < half))
        result.insert(result.end(), {{info.index, index}, {info.element, element}});
    return result;
  };
  const auto build = [&](syntax::Sort own, const Value &whole, std::vector<syntax::Value> results) -> syntax::Value {
    if (is_opaque(own)) return values.any(own);
    switch (input_.sorts[own].kind) {
    case boolean: return whole.truth() ? 1 : 0;
    case word: return syntax::wrapped(to_mpz(whole.integer()), input_.sorts[own].width);
    case string: return raised_string(whole.integer());
    case datatype: return values.constructed(sorts_.parts((*this)(own), whole).constructor, std::move(results));
    case array: break;
    default: return to_mpq(whole.number());
    }
    syntax::Value result = values.filled(results[0]);
    for (std::size_t i = 1; i < results.size(); i += 2) result = values.stored(own, result, results[i], results[i + 1]);
    return result;
  };
  return converted<syntax::Value>(sort, value, parts, build);
}

} // namespace trawl::lower
