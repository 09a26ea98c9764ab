// The part of the elaborator that takes a datatype apart by cases. The frame's values are the subject, and then the
// term of each case so far.
#include "src/format/smtlib/elaborator.hpp"

namespace trawl::smtlib {

/// Nothing for a variable, which matches everything.
std::optional<std::uint32_t> Elaborator::constructor_of(const SExpr &pattern, Sort sort) const {
  const SExpr &name = pattern.empty() ? pattern : pattern[0];
  const std::optional<std::uint32_t> number = builder_.constructor(sort, name.name());
  if (!number && !pattern.is_list()) return std::nullopt;
  if (!number) name.fail(symbols_.cite(name.symbol()) + " is no constructor of " + terms_.sorts[sort].name);
  const std::size_t fields = terms_.sorts[sort].constructors[*number].fields.size();
  if (fields != (pattern.empty() ? 0 : pattern.size() - 1))
    pattern.fail("the constructor has " + std::to_string(fields) + " fields");
  return number;
}

void Elaborator::next_case(Frame &frame) {
  const SExpr &node = *frame.node, &cases = node[2];
  const std::span<Term> values = std::span(values_).subspan(frame.values);
  const Term subject = values[0];
  const syntax::SortInfo &info = terms_.sorts[terms_.sort(subject)];
  if (info.kind != syntax::SortKind::datatype) node[1].fail("expected a datatype here, not " + info.name);
  unbind(frame.locals);
  const SExpr *next = values.size() == 1 ? &cases[0] : frame.end;
  if (next == cases.after()) return finish(join_cases(node, values));
  const SExpr &pattern = next->list(2, "(PATTERN TERM)")[0];
  if (const std::optional<std::uint32_t> constructor = constructor_of(pattern, terms_.sort(subject))) {
    for (std::uint32_t i = 1; i < pattern.size(); ++i)
      bind(pattern[i].name(), syntax::apply(terms_, Op::part, {subject}, {*constructor, i - 1}));
  } else {
    bind(pattern.name(), subject);
  }
  frame.next = pattern.after();
  frame.end = next->after();
}

Term Elaborator::join_cases(const SExpr &node, std::span<Term> values) {
  const Term subject = values[0];
  const Sort datatype = terms_.sort(subject), sort = terms_.sort(values[1]);
  std::vector<Term> tests;
  HashSet<std::uint32_t> covered;
  for (const SExpr &each : node[2]) {
    if (terms_.sort(values[tests.size() + 1]) != sort)
      each[1].fail("expected " + terms_.sorts[sort].name + " here, as in the first case");
    const std::optional<std::uint32_t> constructor = constructor_of(each[0], datatype);
    // A second case for a constructor is never taken, also if it is the last.
    const bool is_new = covered.insert(constructor.value_or(UINT32_MAX)).second;
    tests.push_back(constructor && is_new ? terms_.make(Op::test, Sort::boolean, {subject}, {*constructor})
                                          : terms_.truth(!constructor));
  }
  if (!covered.contains(UINT32_MAX) && covered.size() < terms_.sorts[datatype].constructors.size())
    node.fail("the cases do not cover every constructor");
  Term result = values.back();
  for (std::size_t i = tests.size() - 1; i-- > 0;)
    result = terms_.make(Op::ite, sort, {tests[i], values[i + 1], result});
  return result;
}

} // namespace trawl::smtlib
