#include "src/check/prove/translation.hpp"

#include "solver/term/traverse.hpp"

namespace trawl::check {
namespace {

mpz_class as_mpz(const Integer &number) {
  mpz_class result;
  number.to_mpz(result.get_mpz_t());
  return result;
}

std::uint64_t kernel_name(Var var) { return std::uint64_t{static_cast<std::uint32_t>(var.step())} << 32 | var.slot(); }

} // namespace

const proof::Formula *Translation::find(Formula node) const {
  const proof::Formula *known = question_ != nullptr ? question_->find(node) : nullptr;
  return known != nullptr ? known : find_value(formulas_, node);
}

proof::Formula Translation::formula(Formula formula) {
  post_order(
      formula, [&](Formula each) { return find(each) != nullptr; },
      [&](Formula each) { formulas_.emplace(each, node(each)); });
  const proof::Formula result = *find(formula.positive());
  return formula.negated() ? !result : result;
}

proof::Formula Translation::node(Formula node) {
  std::vector<proof::Formula> children;
  for (const Formula child : node.children()) children.push_back(formula(child));
  switch (node.kind()) {
  case Kind::variable: return terms_.variable(kernel_name(node.var()));
  case Kind::less_equal:
  case Kind::real_at_most: return terms_.at_most_zero(sum(node.linear()));
  case Kind::equal:
  case Kind::real_equal: return terms_.zero(sum(node.linear()));
  case Kind::divides: { // m divides t + c if the remainder of t is that of -c.
    const Linear dividend = node.linear().without_constant();
    const proof::Term quotient = terms_.apply({proof::Op::quotient}, {term(dividend), term(node.modulus())});
    proof::Sum excess = sum(dividend - mod(-node.linear().constant(), node.modulus()));
    excess.parts.push_back({quotient, -as_mpz(node.modulus())});
    return terms_.zero(std::move(excess));
  }
  case Kind::same: {
    const proof::Term left = term(node.sides().first);
    return terms_.equal(left, term(node.sides().second));
  }
  case Kind::conjunction: return terms_.conjunction(std::move(children));
  case Kind::ite: return terms_.ite(children[0], children[1], children[2]);
  case Kind::truth: break;
  }
  return proof::Formula::truth;
}

proof::Sum Translation::sum(const Linear &term) {
  proof::Sum result{{}, as_mpz(term.constant())};
  result.parts.reserve(term.monomials().size());
  for (const auto &[var, coefficient] : term.monomials()) result.parts.push_back({variable(var), as_mpz(coefficient)});
  return result;
}

proof::Term Translation::term(const Linear &term) {
  return is_compound(term.sort()) ? variable(term.var()) : terms_.sum(sum(term));
}

proof::Term Translation::variable(Var var) {
  if (const proof::Term *known = find_value(variables_, var)) return *known;
  if (!var.is_application()) name(var, terms_.apply({proof::Op::variable, sort(var.sort()), kernel_name(var)}, {}));
  operations_.post_order(
      var, [&](Var each) { return variables_.contains(each); },
      [&](Var each, const std::vector<Linear> &arguments) { name(each, application(each, arguments)); });
  return variables_.at(var);
}

proof::Term Translation::application(Var var, const std::vector<Linear> &given) {
  const Function function = operations_.function(var);
  if (function.op == Op::value) return value(function.sort, operations_.value(var).value());
  std::vector<proof::Term> arguments;
  for (const Linear &argument : given) arguments.push_back(term(argument));
  const auto apply = [&](proof::Op op) {
    return terms_.apply({op, sort(function.sort), function.constructor, function.field}, std::move(arguments));
  };
  static_assert(int(Fold::size) == int(proof::Fold::size) && int(Fold::sum) == int(proof::Fold::sum) &&
                int(Fold::first) == int(proof::Fold::first) && int(Fold::last) == int(proof::Fold::last) &&
                int(Fold::least) == int(proof::Fold::least) && int(Fold::greatest) == int(proof::Fold::greatest));
  switch (function.op) {
  case Op::select: return apply(proof::Op::select);
  case Op::store: return apply(proof::Op::store);
  case Op::fill: return apply(proof::Op::fill);
  case Op::construct: return apply(proof::Op::construct);
  case Op::field: return apply(proof::Op::field);
  case Op::tag: return apply(proof::Op::tag);
  case Op::fold: return apply(proof::Op::fold);
  case Op::quotient: return apply(proof::Op::quotient);
  case Op::product: return terms_.product(arguments[0], arguments[1]);
  case Op::value: break;
  }
  throw proof::Refusal("the kernel does not know an operation");
}

// A value becomes constructors, and stores into a constant array. Lists can be too long for recursion.
proof::Term Translation::value(Sort sort, const Value &value) {
  if (const Rational &number = value.number(); !is_compound(sort)) {
    const proof::Term numerator = term(number.numerator());
    return number.is_integer() ? numerator
                               : terms_.apply({proof::Op::fraction}, {numerator, term(number.denominator())});
  }
  for (std::vector<std::pair<Sort, Value>> todo{{sort, value}}; !todo.empty();) {
    const auto [own, whole] = todo.back();
    const SortInfo &info = operations_.sorts[own];
    const Compound &compound = operations_.sorts.parts(own, whole);
    std::vector<proof::Term> parts;
    for (std::size_t i = 0; i < compound.parts.size(); ++i) {
      const Sort inner = !info.is_array() ? info.constructors[compound.constructor].fields[i].sort
                         : i % 2 == 0     ? info.element
                                          : info.index;
      if (!is_compound(inner))
        parts.push_back(this->value(inner, compound.parts[i]));
      else if (const proof::Term *known = find_value(values_, {inner, compound.parts[i]}))
        parts.push_back(*known);
      else
        todo.emplace_back(inner, compound.parts[i]);
    }
    if (parts.size() < compound.parts.size()) continue;
    todo.pop_back();
    proof::Term result = info.is_array()
                             ? terms_.apply({proof::Op::fill, this->sort(own)}, {parts[0]})
                             : terms_.apply({proof::Op::construct, this->sort(own), compound.constructor}, parts);
    for (std::size_t i = 1; info.is_array() && i < parts.size(); i += 2)
      result = terms_.apply({proof::Op::store}, {result, parts[i], parts[i + 1]});
    values_[{own, whole}] = result;
  }
  return values_.at({sort, value});
}

proof::Sort Translation::sort(Sort sort) {
  if (question_ != nullptr) return question_->sort(sort);
  if (const proof::Sort *known = find_value(sorts_, sort)) return *known;
  if (const SortInfo &info = operations_.sorts[sort]; info.is_array()) {
    const proof::Sort index = this->sort(info.index), element = this->sort(info.element);
    sorts_.emplace(sort, terms_.sorts.array(index, element));
  } else {
    add_datatypes(sort);
  }
  return sorts_.at(sort);
}

// The datatypes that its fields lead to are declared together with it. None recurs through an array.
void Translation::add_datatypes(Sort first) {
  std::vector<Sort> members{first};
  for (std::size_t i = 0; i < members.size(); ++i)
    for (const Constructor &constructor : operations_.sorts[members[i]].constructors)
      for (const Field &field : constructor.fields) {
        if (sorts_.contains(field.sort) || std::ranges::count(members, field.sort) > 0) continue;
        operations_.sorts[field.sort].is_array() ? void(sort(field.sort)) : members.push_back(field.sort);
      }
  std::erase_if(members, [&](Sort member) { return sorts_.contains(member); });
  const auto number = [&](Sort each) {
    const auto place = static_cast<std::size_t>(std::ranges::find(members, each) - members.begin());
    return place < members.size() ? static_cast<proof::Sort>(terms_.sorts.count() + place) : sorts_.at(each);
  };
  std::vector<proof::Datatype> group;
  for (const Sort member : members) {
    const SortInfo &info = operations_.sorts[member];
    proof::require(info.least.has_value(), "the kernel does not know a sort");
    group.push_back({{}, info.least->constructor, info.is_recursive});
    for (const Constructor &constructor : info.constructors) {
      std::vector<proof::Sort> &fields = group.back().constructors.emplace_back();
      for (const Field &field : constructor.fields) fields.push_back(number(field.sort));
    }
  }
  std::size_t next = terms_.sorts.count();
  terms_.sorts.add(group);
  for (const Sort member : members) sorts_.emplace(member, static_cast<proof::Sort>(next++));
}

} // namespace trawl::check
