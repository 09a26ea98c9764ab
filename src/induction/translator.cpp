#include "src/induction/translator.hpp"

#include "src/syntax/apply.hpp"

#include <algorithm>

namespace trawl::induction {
namespace {

using syntax::Op;
using syntax::Term;

/// All that follows recurses on expressions, and some of it on their trees.
constexpr std::size_t deepest_term = 300, largest_term = 20000, most_operands = 300;

} // namespace

void Translator::require(Sort sort) const {
  for (const Sort each : terms_.sorts.closure(sort))
    if (each != Sort::boolean && each != Sort::integer && !terms_.sorts.is(syntax::SortKind::datatype, each))
      throw Beyond();
}

Expr Translator::read(Term term, std::size_t depth) {
  if (const auto found = read_.find(term); found != read_.end()) return found->second;
  if (depth > deepest_term || is_binder(terms_.op(term)) || terms_.arguments(term).size() > most_operands)
    throw Beyond();
  if (terms_.arguments(term).empty() || terms_.op(term) == Op::call || terms_.op(term) == Op::construct)
    require(terms_.sort(term));
  Row parts;
  for (const Term each : terms_.arguments(term)) parts.push_back(read(each, depth + 1));
  const Expr result = applied(term, std::move(parts), depth);
  if (program_.size(result) > largest_term) throw Beyond();
  return read_[term] = result;
}

Expr Translator::applied(Term term, Row parts, std::size_t depth) {
  Program &p = program_;
  const auto [first, second] = terms_.indices(term);
  const auto at_most = [&](Expr a, Expr b, int gap) { return p.at_most_zero(p.plus(p.plus(a, b, -1), p.number(gap))); };
  Expr result = parts.empty() ? Expr::none : parts[0];
  switch (const Op op = terms_.op(term)) {
  case Op::variable: variables_[result = p.variable(terms_.sort(term))] = term; return result;
  case Op::value: return constant(terms_.sort(term), terms_.value(term), depth);
  case Op::call: return p.applied(read_function(terms_.function(term), depth), parts);
  case Op::negation: return p.negation(result);
  case Op::conjunction: return p.conjunction(parts);
  case Op::disjunction:
  case Op::implication:
    for (Expr &each : parts)
      if (op == Op::disjunction || &each == &parts.back()) each = p.negation(each);
    return p.negation(p.conjunction(parts));
  case Op::equal: return p.equal(parts[0], parts[1]);
  case Op::exclusive_or:
  case Op::distinct:
    if (parts.size() != 2) throw Beyond();
    return p.negation(p.equal(parts[0], parts[1]));
  case Op::ite: return p.ite(parts[0], parts[1], parts[2]);
  case Op::less_equal: return at_most(parts[0], parts[1], 0);
  case Op::less: return at_most(parts[0], parts[1], 1);
  case Op::greater_equal: return at_most(parts[1], parts[0], 0);
  case Op::greater: return at_most(parts[1], parts[0], 1);
  case Op::plus:
  case Op::minus:
    if (op == Op::minus && parts.size() == 1) return p.plus(p.number(0), result, -1);
    for (std::size_t i = 1; i < parts.size(); ++i) result = p.plus(result, parts[i], op == Op::plus ? 1 : -1);
    return result;
  case Op::times:
    for (std::size_t i = 1; i < parts.size(); ++i) {
      if (p.kind(parts[i]) != Kind::number) std::swap(result, parts[i]);
      if (p.kind(parts[i]) != Kind::number) throw Beyond();
      result = p.plus(p.number(0), result, p.tag(parts[i]));
    }
    return result;
  case Op::construct: return p.construct(terms_.sort(term), first, parts);
  case Op::test: return p.test(result, first);
  case Op::field:
  case Op::part: return p.field(result, first, second);
  default: throw Beyond();
  }
}

Expr Translator::constant(Sort sort, const syntax::Value &value, std::size_t depth) {
  if (sort == Sort::boolean) return Exprs::truth(value != 0);
  if (depth > deepest_term || !value.get_num().fits_sint_p()) throw Beyond();
  if (sort == Sort::integer) return program_.number(value.get_num().get_si());
  const std::uint32_t constructor = terms_.values.constructor(value);
  Row fields;
  for (const syntax::Field &field : terms_.sorts[sort].constructors[constructor].fields)
    fields.push_back(constant(field.sort, terms_.values.fields(value)[fields.size()], depth + 1));
  return program_.construct(sort, constructor, fields);
}

std::size_t Translator::read_function(syntax::FunctionId function, std::size_t depth) {
  if (const auto found = own_.find(function); found != own_.end()) return found->second;
  const syntax::Function &given = terms_[function];
  if (given.kind != syntax::Function::Kind::defined) throw Beyond();
  const std::size_t own = own_[function] = program_.declare(given.parameters, given.result);
  functions_[own] = function;
  Exprs::Replacements parameters;
  for (std::size_t i = 0; i < given.variables.size(); ++i)
    parameters[read(given.variables[i])] = program_.parameter(given.parameters[i], i);
  program_.define(own, program_.replaced(read(given.body, depth + 1), parameters));
  return own;
}

syntax::Value Translator::value(Expr constant) {
  if (program_.kind(constant) == Kind::number) return static_cast<long>(program_.tag(constant));
  std::vector<syntax::Value> fields;
  for (const Expr each : program_.arguments(constant)) fields.push_back(value(each));
  return terms_.values.constructed(program_.index(constant), std::move(fields));
}

/// With no negative numbers on either side.
Term Translator::compared(Op op, Expr difference, std::span<const Term> parameters) {
  Linear positive = program_.linear(difference);
  std::erase_if(positive.terms, [](const auto &each) { return each.second < 0; });
  positive.constant = std::max<std::int64_t>(positive.constant, 0);
  const Expr left = program_.sum(std::move(positive)), right = program_.plus(left, difference, -1);
  return apply(terms_, op, {written(left, parameters), written(right, parameters)});
}

Term Translator::written(Expr expr, std::span<const Term> parameters) {
  Program &p = program_;
  p.spend(10);
  const Kind kind = p.kind(expr);
  const Sort sort = p.sort(expr);
  const auto own = p.arguments(expr);
  if (p.is_value(expr)) return terms_.constant(sort, value(expr));
  if (kind == Kind::at_most || (kind == Kind::equal && p.sort(own[0]) == Sort::integer))
    return compared(kind == Kind::equal ? Op::equal : Op::less_equal, own[0], parameters);
  std::vector<Term> parts;
  for (const Expr each : own) parts.push_back(written(each, parameters));
  const auto number = [&] { return terms_.constant(sort, static_cast<long>(p.tag(expr))); };
  const auto index = static_cast<std::uint32_t>(p.index(expr));
  switch (kind) {
  case Kind::variable:
    if (!variables_.contains(expr)) variables_[expr] = terms_.variable("x", sort);
    return variables_.at(expr);
  case Kind::parameter: return parameters[index];
  case Kind::sum:
    if (p.tag(expr) != 0) parts.push_back(number());
    return apply(terms_, Op::plus, parts);
  case Kind::scaled: return apply(terms_, Op::times, {number(), parts[0]});
  case Kind::equal: return apply(terms_, Op::equal, parts);
  case Kind::test: return apply(terms_, Op::test, parts, {index});
  case Kind::field: return apply(terms_, Op::part, parts, {index, static_cast<std::uint32_t>(p.place(expr))});
  case Kind::construct: return construct(terms_, sort, index, parts);
  case Kind::call: return terms_.call(function(index), parts);
  default: break;
  }
  if (p.negated(expr) != Expr::none) return apply(terms_, Op::negation, {parts[0]});
  if (own[2] == Exprs::truth(false)) return apply(terms_, Op::conjunction, {parts[0], parts[1]});
  if (own[1] == Exprs::truth(true)) return apply(terms_, Op::disjunction, {parts[0], parts[2]});
  return apply(terms_, Op::ite, parts);
}

std::vector<Term> Translator::variables(std::span<const Sort> sorts) {
  std::vector<Term> result;
  for (const Sort sort : sorts) result.push_back(terms_.variable("x", sort));
  return result;
}

syntax::FunctionId Translator::define(std::size_t own, std::string name) {
  const Function &function = program_[own];
  const syntax::FunctionId made = functions_[own] =
      terms_.declare({std::move(name), function.parameters, function.result, syntax::Function::Kind::defined,
                      variables(function.parameters)});
  terms_[made].body = written(function.body, terms_[made].variables);
  return made;
}

} // namespace trawl::induction
