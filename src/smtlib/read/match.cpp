// The part of the elaborator that takes a datatype apart by cases. The frame's values are the subject, and then the
// value of each case so far.
#include "src/smtlib/read/elaborator.hpp"

namespace trawl::smtlib {

/// Nothing for a variable, which matches everything.
std::optional<std::uint32_t> Elaborator::constructor_of(const SExpr &pattern, Sort sort) const {
  const SExpr &name = pattern.empty() ? pattern : pattern[0];
  const std::optional<std::uint32_t> number = structures_.constructor(sort, name.name());
  if (!number && !pattern.is_list()) return std::nullopt;
  if (!number) name.fail(space_.symbols.cite(name.symbol()) + " is no constructor of " + space_.name(sort));
  const std::size_t fields = space_.terms.operations.sorts[sort].constructors[*number].fields.size();
  if (fields != (pattern.empty() ? 0 : pattern.size() - 1))
    pattern.fail("the constructor has " + std::to_string(fields) + " fields");
  return number;
}

void Elaborator::next_case(Frame &frame) {
  const SExpr &node = *frame.node, &cases = node[2];
  const std::span<Meaning> values = std::span(values_).subspan(frame.values);
  const Meaning subject = values[0];
  if (subject.is_outside()) return finish(subject);
  if (space_.terms.operations.sorts[subject.sort()].constructors.empty())
    node[1].fail("expected a datatype here, not " + space_.name(subject.sort()));
  unbind(frame.locals);
  const SExpr *next = values.size() == 1 ? &cases[0] : frame.end;
  if (next == cases.after()) return finish(join_cases(node, values));
  const SExpr &pattern = next->list(2, "(PATTERN TERM)")[0];
  if (const std::optional<std::uint32_t> constructor = constructor_of(pattern, subject.sort())) {
    for (std::uint32_t i = 1; i < pattern.size(); ++i)
      bind(pattern[i].name(), structures_.field(subject, *constructor, i - 1));
  } else {
    bind(pattern.name(), subject);
  }
  frame.next = pattern.after();
  frame.end = next->after();
}

Meaning Elaborator::join_cases(const SExpr &node, std::span<Meaning> values) {
  if (const auto outside = space_.gravest(values)) return *outside;
  const Meaning subject = values[0];
  std::vector<Formula> tests;
  HashSet<std::uint32_t> covered;
  for (const SExpr &each : node[2]) {
    if (values[tests.size() + 1].sort() != values[1].sort())
      each[1].fail("expected " + space_.name(values[1].sort()) + " here, as in the first case");
    const std::optional<std::uint32_t> constructor = constructor_of(each[0], subject.sort());
    tests.push_back(constructor ? structures_.test(subject, *constructor) : Formula());
    covered.insert(constructor.value_or(UINT32_MAX));
  }
  if (!covered.contains(UINT32_MAX) &&
      covered.size() < space_.terms.operations.sorts[subject.sort()].constructors.size())
    node.fail("the cases do not cover every constructor");
  Meaning result = values.back();
  for (std::size_t i = tests.size() - 1; i-- > 0;) result = structures_.choice(tests[i], values[i + 1], result);
  return result;
}

} // namespace trawl::smtlib
