// The part of the builder that finds the constructor, selector or tester that a name means.
#include "src/format/smtlib/builder.hpp"

namespace trawl::smtlib {

std::optional<std::uint32_t> Builder::constructor(Sort sort, Symbol name) const {
  const std::vector<syntax::Constructor> &all = terms_.sorts[sort].constructors;
  const auto found = std::ranges::find(all, symbols_.text(name), &syntax::Constructor::name);
  return found == all.end() ? std::nullopt : std::optional<std::uint32_t>(found - all.begin());
}

void Builder::settle(Term &argument, Sort sort) {
  if (!is_vague(argument)) return;
  if (const auto number = constructor(sort, vague_.at(argument)))
    argument = syntax::construct(terms_, sort, *number, {});
}

void Builder::settle_all(std::span<Term> arguments, std::span<const Sort> parameters) {
  if (vague_.empty()) return;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (i < parameters.size()) settle(arguments[i], parameters[i]);
    for (std::size_t other = 0; other < arguments.size() && parameters.empty() && is_vague(arguments[i]); ++other)
      settle(arguments[i], terms_.sort(arguments[other]));
    if (is_vague(arguments[i]))
      throw syntax::SortError(symbols_.cite(vague_.at(arguments[i])) + " needs its sort: write (as NAME SORT)", i);
  }
}

Term Builder::constructed(Sort sort, std::uint32_t number, std::span<Term> arguments) {
  std::vector<Sort> fields;
  for (const syntax::Field &field : terms_.sorts[sort].constructors[number].fields) fields.push_back(field.sort);
  settle_all(arguments, fields);
  return syntax::construct(terms_, sort, number, arguments);
}

Term Builder::tester(Symbol name, std::span<Term> arguments) {
  if (arguments.size() != 1) throw syntax::SortError("a tester takes 1 argument");
  const Sort sort = terms_.sort(arguments[0]);
  const std::optional<std::uint32_t> number = constructor(sort, name);
  if (!number) throw syntax::SortError(symbols_.cite(name) + " is no constructor of " + terms_.sorts[sort].name);
  return terms_.make(Op::test, Sort::boolean, arguments, {*number});
}

/// A datatype whose fields have the very sorts of the arguments comes before one where integers must become reals.
Term Builder::overloaded(Symbol name, const std::vector<Sort> &candidates, std::span<Term> arguments) {
  const auto taking = [&](bool widen) {
    const auto fits = [&](Term given, const syntax::Field &field) {
      if (is_vague(given)) return constructor(field.sort, vague_.at(given)).has_value();
      return terms_.sort(given) == field.sort ||
             (widen && terms_.sort(given) == Sort::integer && field.sort == Sort::real);
    };
    std::vector<Sort> result;
    for (const Sort sort : candidates)
      if (std::ranges::equal(arguments, terms_.sorts[sort].constructors[*constructor(sort, name)].fields, fits))
        result.push_back(sort);
    return result;
  };
  if (candidates.size() == 1) return constructed(candidates[0], *constructor(candidates[0], name), arguments);
  std::vector<Sort> fitting = taking(false);
  if (fitting.empty()) fitting = taking(true);
  if (fitting.size() == 1) return constructed(fitting[0], *constructor(fitting[0], name), arguments);
  if (arguments.empty() && fitting.size() > 1) {
    const Sort open = terms_.sorts.foreign(symbols_.cite(name) + " without its sort");
    return vague_.emplace(terms_.variable(symbols_.text(name), open), name).first->first;
  }
  throw syntax::SortError(symbols_.cite(name) + (fitting.empty() && !arguments.empty()
                                                     ? " does not take these arguments"
                                                     : " needs its sort: write (as NAME SORT)"));
}

std::optional<Term> Builder::member(Symbol name, std::span<Term> arguments) {
  const std::string_view text = symbols_.text(name);
  if (arguments.size() == 1) {
    const std::vector<syntax::Constructor> &all = terms_.sorts[terms_.sort(arguments[0])].constructors;
    for (std::uint32_t k = 0; k < all.size(); ++k)
      for (std::uint32_t i = 0; i < all[k].fields.size(); ++i)
        if (all[k].fields[i].name == text) return terms_.make(Op::field, all[k].fields[i].sort, arguments, {k, i});
  }
  std::vector<Sort> candidates = sorts_.constructed_by(name, sorts_of(arguments));
  std::erase_if(candidates, [&](Sort sort) { return !constructor(sort, name); });
  if (!candidates.empty()) return overloaded(name, candidates, arguments);
  if (text.starts_with("is-") && !arguments.empty()) return tester(symbols_.intern(text.substr(3)), arguments);
  return std::nullopt;
}

} // namespace trawl::smtlib
