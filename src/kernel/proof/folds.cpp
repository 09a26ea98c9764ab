// What the folds are. The *children* of a term are its fields of its own sort. Its *weights* come from the other
// fields: an integer is one, and a datatype that does not contain the term's sort gives its size or its tag.
//
//   size      the number of parts that have children
//   sum       of the weights of the term and all its descendants
//   first     its first weight, or 0
//   last, least, greatest
//             of the first weights along a list, up to a part whose child has size 0; 0 for anything but a list
//
// Each definition speaks of the folds of fields alone, so the recursion ends, and has exactly one solution.
#include "src/kernel/proof/rules.hpp"

namespace trawl::kernel::proof {
namespace {

Term folded(Terms &terms, Term term, Fold kind) {
  return terms.apply({Op::fold, {}, static_cast<std::uint64_t>(kind)}, {term});
}

/// That `fold` is what the children and the weights make it.
Formula definition(Terms &terms, Term fold, const std::vector<Term> &children, const std::vector<Term> &weights) {
  const auto kind = static_cast<Fold>(terms[fold].function.index);
  const auto is = [&](Term value) { return terms.equal(fold, value); };
  if (kind == Fold::size || kind == Fold::sum) {
    Sum total{{}, kind == Fold::size && !children.empty() ? 1 : 0};
    for (const Term child : children) total.parts.push_back({folded(terms, child, kind), 1});
    for (const Term weight : weights) total.parts.push_back({weight, kind == Fold::sum ? 1 : 0});
    return is(terms.sum(std::move(total)));
  }
  if (weights.empty() || (kind != Fold::first && children.size() != 1)) return is(terms.number(0));
  const Term own = weights[0];
  if (kind == Fold::first) return is(own);
  const Term rest = folded(terms, children[0], kind);
  Formula longer = is(rest);
  if (kind == Fold::least) longer = terms.ite(terms.at_most(own, rest), is(own), is(rest));
  if (kind == Fold::greatest) longer = terms.ite(terms.at_most(rest, own), is(own), is(rest));
  return terms.ite(terms.at_most(folded(terms, children[0], Fold::size), terms.number(0)), is(own), longer);
}

} // namespace

Fact Rules::unfold(Term fold, std::uint32_t constructor) {
  const Term whole = application(fold, Op::fold).arguments[0];
  const Sort own = terms.sort(whole);
  const std::vector<Sort> &fields = item(terms.sorts[own].datatype.constructors, constructor);
  std::vector<Term> children, weights;
  for (std::uint32_t place = 0; place < fields.size(); ++place) {
    const Term field = terms.apply({Op::field, {}, constructor, place}, {whole});
    const Sorts::Info &info = terms.sorts[fields[place]];
    if (fields[place] == own)
      children.push_back(field);
    else if (fields[place] == Sort::integer)
      weights.push_back(field);
    else if (info.is_datatype() && !terms.sorts.contains(fields[place], own))
      weights.push_back(info.datatype.weighed_by_size ? folded(terms, field, Fold::size)
                                                      : terms.apply({Op::tag}, {field}));
  }
  return record({!terms.has_constructor(whole, constructor), definition(terms, fold, children, weights)});
}

Fact Rules::natural_size(Term term) {
  return record({terms.at_most(terms.number(0), folded(terms, term, Fold::size))});
}

} // namespace trawl::kernel::proof
