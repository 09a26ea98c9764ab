#include "src/smtlib/read/structures.hpp"

namespace trawl::smtlib {
namespace {

Sort visible(Sort part) { return part == Sort::bit ? Sort::boolean : part; }

} // namespace

Linear Structures::inner(Meaning value) {
  TermTable &terms = space_.integers;
  if (!value.is_bool()) return terms.linear(terms.shortened(value.term()));
  const auto bit = [&](std::uint32_t truth) {
    return terms.make(operations_.apply({Op::construct, Sort::bit, truth}, {}));
  };
  const TermId yes = bit(1);
  return terms.linear(terms.ite(value.formula(), yes, bit(0)));
}

Meaning Structures::outer(const Linear &term) {
  if (term.sort() == Sort::bit) return space_.terms.eq(operations_.tag(term), 1);
  return {space_.integers.make(term), term.sort()};
}

std::optional<std::uint32_t> Structures::constructor(Sort sort, Symbol name) const {
  const std::vector<Constructor> &all = operations_.sorts[sort].constructors;
  const auto found = std::ranges::find(all, symbol_text(space_.symbols.text(name)), &Constructor::name);
  return found == all.end() ? std::nullopt : std::optional<std::uint32_t>(found - all.begin());
}

Formula Structures::test(Meaning subject, std::uint32_t constructor) {
  return space_.terms.eq(operations_.tag(inner(subject)), std::int64_t{constructor});
}

Meaning Structures::field(Meaning subject, std::uint32_t constructor, std::uint32_t field) {
  return outer(operations_.field(inner(subject), constructor, field));
}

Meaning Structures::choice(Formula condition, Meaning then, Meaning otherwise) {
  if (then.is_bool()) return space_.terms.ite(condition, then.formula(), otherwise.formula());
  return {space_.integers.ite(condition, then.term(), otherwise.term()), then.sort()};
}

Meaning Structures::build(const SExpr &call, const Function &function, std::span<Meaning> arguments,
                          const std::vector<Sort> &sorts) {
  if (arguments.size() != sorts.size())
    call.fail("this takes " + std::to_string(sorts.size()) +
              (sorts.size() == 1 ? " argument, not " : " arguments, not ") + std::to_string(arguments.size()));
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    arguments[i] = space_.fitted(arguments[i], visible(sorts[i]));
    if (!arguments[i].fits({visible(sorts[i])}))
      call[i + 1].fail("expected " + space_.name(sorts[i]) + " here, not " + space_.name(arguments[i].sort()));
  }
  if (const auto outside = space_.gravest(arguments)) return *outside;
  std::vector<Linear> parts;
  for (const Meaning &argument : arguments) parts.push_back(inner(argument));
  if (function.op == Op::store)
    if (const auto array = operations_.value(parts[0]))
      space_.expansion.charge(operations_.sorts.parts(function.sort, *array).parts.size() / 8);
  return outer(operations_.apply(function, std::move(parts)));
}

Meaning Structures::access(const SExpr &call, std::span<Meaning> arguments) {
  if (arguments.empty()) call.fail("expected an array and an index");
  if (arguments[0].is_outside()) return space_.gravest(arguments).value();
  const Sort sort = arguments[0].sort();
  const SortInfo &info = operations_.sorts[sort];
  if (!is_compound(sort) || !info.is_array()) call[1].fail("expected an array here, not " + info.name);
  if (call[0].symbol() == Symbol::select) return build(call, {Op::select, sort}, arguments, {sort, info.index});
  return build(call, {Op::store, sort}, arguments, {sort, info.index, info.element});
}

Meaning Structures::construct(const SExpr &call, Sort sort, std::uint32_t constructor, std::span<Meaning> arguments) {
  std::vector<Sort> sorts;
  for (const Field &field : operations_.sorts[sort].constructors[constructor].fields) sorts.push_back(field.sort);
  return build(call, {Op::construct, sort, constructor}, arguments, sorts);
}

Meaning Structures::ascribed(const SExpr &call, const SExpr &head, std::span<Meaning> arguments) {
  const Type type = names_.type(head.list(3, "(as NAME SORT)")[2]);
  if (!type.sort) return space_.outside(type.theory, head.position());
  const SortInfo &info = operations_.sorts[*type.sort];
  if (head[1].name() == Symbol::fill && is_compound(*type.sort) && info.is_array())
    return build(call, {Op::fill, *type.sort}, arguments, {info.element});
  const std::optional<std::uint32_t> number = constructor(*type.sort, head[1].name());
  if (!number) head.fail(space_.symbols.cite(head[1].name()) + " does not construct this sort");
  return construct(call, *type.sort, *number, arguments);
}

Meaning Structures::overloaded(const SExpr &call, Symbol name, std::span<Meaning> arguments) {
  std::vector<std::pair<Sort, std::uint32_t>> named, fitting;
  const char *foreign = nullptr;
  for (const Type &type : names_.constructed_by(name, arguments)) {
    if (!type.sort) foreign = type.theory;
    const std::optional<std::uint32_t> number = type.sort ? constructor(*type.sort, name) : std::nullopt;
    if (!number) continue;
    named.emplace_back(*type.sort, *number);
    if (std::ranges::equal(arguments, operations_.sorts[*type.sort].constructors[*number].fields,
                           [](Meaning value, const Field &field) { return value.fits({visible(field.sort)}); }))
      fitting.push_back(named.back());
  }
  const std::optional<Meaning> outside = space_.gravest(arguments);
  if (outside && (fitting.size() != 1 || foreign != nullptr)) return *outside;
  if (fitting.empty() && foreign != nullptr) return space_.outside(foreign, call.position());
  if (fitting.empty() && named.size() == 1) fitting = named;
  if (fitting.size() == 1) return construct(call, fitting[0].first, fitting[0].second, arguments);
  call.fail(space_.symbols.cite(name) + (fitting.empty() && !arguments.empty()
                                             ? " does not take these arguments"
                                             : " needs its sort: write (as NAME SORT)"));
}

Meaning Structures::tester(const SExpr &call, Symbol name, std::span<Meaning> arguments) {
  if (arguments.size() != 1) call.fail("a tester takes 1 argument");
  if (arguments[0].is_outside()) return arguments[0];
  const std::optional<std::uint32_t> number = constructor(arguments[0].sort(), name);
  if (!number) call.fail(space_.symbols.cite(name) + " is no constructor of " + space_.name(arguments[0].sort()));
  return test(arguments[0], *number);
}

std::optional<Meaning> Structures::selector(const SExpr &call, Symbol name, Meaning subject) {
  const std::vector<Constructor> &all = operations_.sorts[subject.sort()].constructors;
  const std::string text = symbol_text(space_.symbols.text(name));
  for (std::uint32_t k = 0; k < all.size(); ++k)
    for (std::uint32_t i = 0; i < all[k].fields.size(); ++i) {
      if (all[k].fields[i].name != text) continue;
      const Meaning own = field(subject, k, i);
      if (space_.total_selectors || test(subject, k).is_true()) return own;
      const std::optional<Var> others = space_.unspecified({Op::field, subject.sort(), k, i});
      if (!others) return space_.outside("a selector of a large finite datatype", call.position());
      return choice(test(subject, k), own, outer(operations_.select(*others, inner(subject))));
    }
  return std::nullopt;
}

Meaning Structures::apply(const SExpr &call, std::span<Meaning> arguments) {
  const SExpr &head = !call.is_list() || call[0].is(Symbol::as) ? call : call[0];
  if (head.is_list() && head[0].is(Symbol::as)) return ascribed(call, head, arguments);
  // Z3 writes the constructor with its signature.
  if (head.is_list()) return tester(call, (head[2].empty() ? head[2] : head[2][0]).name(), arguments);
  const Symbol name = head.symbol();
  if (call.is_list() && (name == Symbol::select || name == Symbol::store) && arguments.size() > 1 &&
      names_.constructed_by(name, arguments).empty())
    return access(call, arguments);
  if (arguments.size() == 1 && !arguments[0].is_outside())
    if (const std::optional<Meaning> value = selector(call, name, arguments[0])) return *value;
  if (const std::string_view text = space_.symbols.text(name);
      text.starts_with("is-") && names_.constructed_by(name, arguments).empty())
    return tester(call, space_.symbols.intern(text.substr(3)), arguments);
  return overloaded(call, name, arguments);
}

} // namespace trawl::smtlib
