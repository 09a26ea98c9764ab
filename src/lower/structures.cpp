#include "src/lower/structures.hpp"

namespace trawl::lower {

Linear Structures::inner(Meaning value) {
  TermTable &terms = space_.integers;
  if (value.sort() == Sort::real)
    if (const auto [numerator, denominator] = terms.as_fraction(value.term()); terms.constant(numerator) != nullptr)
      return operations_.constant(Sort::real, Value(Rational(*terms.constant(numerator), denominator)));
  if (tokens && space_.width(value.sort()) > 0) return terms.linear(terms.shortened(tokens->token(value)));
  if (!value.is_bool()) return terms.linear(terms.shortened(value.term()));
  const auto bit = [&](std::uint32_t truth) {
    return terms.make(operations_.apply({Op::construct, Sort::bit, truth}, {}));
  };
  const TermId yes = bit(1);
  return terms.linear(terms.ite(value.formula(), yes, bit(0)));
}

Meaning Structures::outer(const Linear &term, syntax::Sort sort) {
  if (sort == syntax::Sort::boolean) return space_.terms.eq(operations_.tag(term), 1);
  if (const auto number = sort == syntax::Sort::real ? operations_.value(term) : std::nullopt) {
    const TermId numerator = space_.integers.make(number->number().numerator());
    return {space_.integers.fraction(numerator, number->number().denominator()), Sort::real};
  }
  const std::uint32_t width = sorts_[sort].width;
  if (tokens && term.is_variable() && tokens->contains(term.var())) return tokens->word(term.var(), space_.sorts(sort));
  // A read that folds gives what was put in, which is within range.
  if (width == 0 || !(operations_.is(Op::select, term) || operations_.is(Op::field, term)))
    return {space_.integers.make(term, sort == syntax::Sort::real), space_.sorts(sort)};
  if (!words_.contains({term.var(), width}))
    words_.emplace(std::pair(term.var(), width), space_.integers.constrained(Sort::integer, [&](Var word) {
      return space_.terms.conjunction({space_.terms.eq(word, term), space_.in_range(word, width)});
    }));
  const Var word = words_.at({term.var(), width});
  return tokens ? tokens->word(word, space_.sorts(sort)) : space_.meaning(word, space_.sorts(sort));
}

void Structures::count_indices(std::uint32_t width) {
  if (overfilled_.contains(width) && width < 32 && indices_[width].size() + 1 >= std::size_t{1} << width)
    throw Unsupported("a constant array with as many indices as its bit-vectors have values");
}

Linear Structures::index_in(syntax::Sort array, Meaning index) {
  if (const std::uint32_t width = sorts_[sorts_[array].index].width; width > SortMap::narrow) {
    indices_[width].insert(index.term());
    count_indices(width);
  }
  return inner(index);
}

void Structures::note_overfilled(syntax::Sort sort) {
  if (const std::uint32_t width = sorts_[sorts_[sort].index].width; width > SortMap::narrow) {
    overfilled_.insert(width);
    count_indices(width);
  }
}

/// An array in a value is a constant array with stores, and their indices count as any others do.
void Structures::note_indices(syntax::Sort sort, const syntax::Value &value) {
  const syntax::Values &values = space_.input.values;
  std::set<std::pair<syntax::Sort, syntax::Value>> seen;
  for (std::vector<std::pair<syntax::Sort, syntax::Value>> todo{{sort, value}}; !todo.empty();) {
    const auto [own, whole] = todo.back();
    todo.pop_back();
    if (!space_.sorts.is_loose(own) || !seen.emplace(own, whole).second) continue;
    const syntax::SortInfo &info = sorts_[own];
    if (info.kind == syntax::SortKind::datatype) {
      for (std::size_t i = 0; const syntax::Field &field : info.constructors[values.constructor(whole)].fields)
        todo.emplace_back(field.sort, values.fields(whole)[i++]);
      continue;
    }
    note_overfilled(own);
    todo.emplace_back(info.element, values.usual(whole));
    for (const auto &[index, element] : values.entries(whole)) {
      if (sorts_[info.index].width > 0)
        index_in(own, space_.integers.make(space_.sorts.lowered(info.index, index).integer()));
      todo.emplace_back(info.element, element);
    }
  }
}

Meaning Structures::constant(syntax::Sort sort, const syntax::Value &value) {
  note_indices(sort, value);
  return outer(operations_.constant(space_.sorts(sort), space_.sorts.lowered(sort, value)), sort);
}

Meaning Structures::select(syntax::Sort sort, Meaning array, Meaning index) {
  const Linear whole = inner(array);
  return outer(operations_.select(whole, index_in(sort, index)), sorts_[sort].element);
}

Meaning Structures::store(syntax::Sort sort, Meaning array, Meaning index, Meaning element) {
  const Linear whole = inner(array), place = index_in(sort, index);
  return outer(operations_.store(whole, place, inner(element)), sort);
}

Meaning Structures::fill(syntax::Sort sort, Meaning element) {
  const Function filling{Op::fill, space_.sorts(sort)};
  const Linear content = inner(element), blank = operations_.constant(space_.sorts.inner(sorts_[sort].element), {});
  const std::uint32_t width = sorts_[sorts_[sort].index].width;
  if (content != blank) note_overfilled(sort);
  if (width == 0 || width > SortMap::narrow || content == blank)
    return outer(operations_.apply(filling, {content}), sort);
  Meaning result = outer(operations_.apply(filling, {blank}), sort);
  for (std::int64_t half = std::int64_t{1} << (width - 1), i = -half; i < half; ++i)
    result = store(sort, result, space_.integers.make(i), element);
  return result;
}

Meaning Structures::construct(syntax::Sort sort, std::uint32_t constructor, std::span<const Meaning> fields) {
  std::vector<Linear> parts;
  for (const Meaning &each : fields) parts.push_back(inner(each));
  return outer(operations_.apply({Op::construct, space_.sorts(sort), constructor}, std::move(parts)), sort);
}

Formula Structures::test(Meaning subject, std::uint32_t constructor) {
  return space_.terms.eq(operations_.tag(inner(subject)), std::int64_t{constructor});
}

Meaning Structures::field(syntax::Sort sort, Meaning subject, std::uint32_t constructor, std::uint32_t place) {
  return outer(operations_.field(inner(subject), constructor, place),
               sorts_[sort].constructors[constructor].fields[place].sort);
}

/// That the two differ in a place that the input can see. When the fuel runs out, any difference counts.
Formula Structures::differ(syntax::Sort sort, const Linear &a, const Linear &b, std::size_t &fuel) {
  TermStore &terms = space_.terms;
  const syntax::SortInfo &info = sorts_[sort];
  if (info.width > 0)
    return terms.conjunction({!terms.eq(a, b), space_.in_range(a, info.width), space_.in_range(b, info.width)});
  if (!space_.sorts.is_loose(sort) || fuel == 0) return !terms.eq(a, b);
  --fuel;
  if (info.kind == syntax::SortKind::array) {
    const Sort indices = sorts_[info.index].width > 0 ? space_.sorts(info.index) : space_.sorts.inner(info.index);
    const Linear index = index_in(sort, space_.meaning(space_.fresh(indices), indices));
    const Linear left = operations_.select(a, index);
    return differ(info.element, left, operations_.select(b, index), fuel);
  }
  const Linear tag = operations_.tag(a);
  std::vector<Formula> ways{!terms.eq(tag, operations_.tag(b))};
  for (std::uint32_t k = 0; k < info.constructors.size(); ++k)
    for (std::uint32_t i = 0; i < info.constructors[k].fields.size(); ++i) {
      const Linear left = operations_.field(a, k, i);
      const Formula there = differ(info.constructors[k].fields[i].sort, left, operations_.field(b, k, i), fuel);
      ways.push_back(terms.conjunction({terms.eq(tag, std::int64_t{k}), there}));
    }
  return terms.disjunction(std::move(ways));
}

// Two values that are not canonical may differ and yet mean the same, so a disequation must show a difference.
Formula Structures::equal(syntax::Sort sort, Meaning a, Meaning b) {
  constexpr std::size_t most_parts = 32;
  TermStore &terms = space_.terms;
  const Linear left = inner(a), right = inner(b);
  const Formula same = terms.eq(left, right);
  if (same.is_true()) return same;
  std::size_t fuel = sorts_[sort].is_recursive ? 3 : most_parts;
  const Formula visibly = differ(sort, left, right, fuel);
  const Var name = space_.integers.constrained(Sort::boolean, [&](Var var) {
    return terms.ite(terms.variable(var), same, terms.conjunction({!same, visibly}));
  });
  if (fuel == 0) space_.mark(Role::doubt, name, "an equation in the sort " + sorts_[sort].name);
  return terms.variable(name);
}

} // namespace trawl::lower
