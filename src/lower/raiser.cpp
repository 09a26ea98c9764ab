// Formulas and sums. Applications are in raise_applications.cpp.
#include "src/lower/raiser.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::lower {

std::vector<syntax::Term> Raiser::name_others(Formula formula) {
  std::vector<Var> others = variables(formula);
  std::erase_if(others, [&](Var var) { return names_.contains(var) || tables_.contains(var); });
  const auto make = [&](Var var, syntax::Sort sort) {
    names_.try_emplace(var, input_.variable(terms_.name(var), sort));
  };
  for (const Var var : others)
    if (!var.is_integer()) make(var, sorts_.origin(var.sort()));
  // An integer that is used as an index ranges over the indices.
  for (const Var each : others.empty() ? std::vector<Var>() : applications(formula)) {
    if (!operations_.is(Op::select, each) && !operations_.is(Op::store, each)) continue;
    const std::vector<Linear> arguments = operations_.arguments(each);
    if (arguments[1].is_variable() && !names_.contains(arguments[1].var()))
      if (const std::optional<syntax::Sort> array = sort_of(arguments[0].var()))
        make(arguments[1].var(), input_.sorts[*array].index);
  }
  std::vector<Term> result;
  for (const Var var : others) {
    if (!names_.contains(var)) make(var, syntax::Sort::integer);
    result.push_back(names_.at(var));
  }
  return result;
}

/// Decides the comparisons that the widths of their variables decide.
Formula Raiser::within_ranges(Formula formula) {
  if (std::ranges::none_of(names_, [&](const auto &entry) { return input_.width(entry.second) > 0; })) return formula;
  return Rewriter(terms_, [&](Formula atom) {
    if (atom.kind() != Kind::less_equal && atom.kind() != Kind::equal) return atom;
    Integer least = atom.linear().constant(), greatest = least;
    for (const auto &[var, coefficient] : atom.linear().monomials()) {
      const std::uint32_t width = names_.contains(var) ? input_.width(names_.at(var)) : 0;
      if (width == 0) return atom;
      const Integer half = power_of_two(width - 1), low = -half * coefficient, high = (half - 1) * coefficient;
      least += std::min(low, high);
      greatest += std::max(low, high);
    }
    if (least.sign() > 0 || (atom.is_equality() && greatest.sign() < 0)) return Formula::constant(false);
    return atom.is_inequality() && greatest.sign() <= 0 ? Formula() : atom;
  })(formula);
}

// Negations sink to the literals.
syntax::Term Raiser::operator()(Formula formula) {
  const auto operands = [](Formula whole) {
    const std::span<const Formula> children = whole.children();
    const bool is_ite = whole.kind() == Kind::ite, is_iff = is_ite && children[1] == !children[2];
    std::vector<Formula> result;
    for (const Formula child : children.first(is_iff ? 2 : children.size()))
      result.push_back(child ^ (whole.negated() && !(is_ite && result.empty())));
    return result;
  };
  HashMap<Formula, Term> done;
  const Formula root = within_ranges(formula);
  for (std::vector<Formula> stack{root}; !stack.empty();) {
    const Formula top = stack.back();
    const std::size_t height = stack.size();
    std::vector<Term> arguments;
    for (const Formula operand : done.contains(top) ? std::vector<Formula>() : operands(top))
      if (const Term *known = find_value(done, operand))
        arguments.push_back(*known);
      else
        stack.push_back(operand);
    if (stack.size() > height) continue;
    stack.pop_back();
    if (done.contains(top)) continue;
    budget_.spend(20 + arguments.size());
    const syntax::Op op = top.is_and()            ? syntax::Op::conjunction
                          : top.is_or()           ? syntax::Op::disjunction
                          : arguments.size() == 2 ? syntax::Op::equal
                                                  : syntax::Op::ite;
    done.emplace(top, top.is_literal() ? literal(top) : input_.make(op, syntax::Sort::boolean, arguments));
  }
  return done.at(root);
}

syntax::Term Raiser::literal(Formula formula) {
  const auto with_sign = [&](Term atom) { return formula.negated() ? boolean(syntax::Op::negation, {atom}) : atom; };
  if (formula.kind() == Kind::truth) return input_.truth(formula.is_true());
  if (formula.kind() == Kind::variable) return with_sign(term_of(formula.var()));
  if (formula.is_arithmetic())
    if (const std::optional<Term> atom = as_bitvectors(formula.positive())) return with_sign(*atom);
  if (formula.is_inequality()) {
    if (const std::optional<Term> order = symbolic_order(formula.excess())) return *order;
    return formula.is_strict() ? comparison(syntax::Op::less, syntax::Op::greater, formula.excess())
                               : comparison(syntax::Op::less_equal, syntax::Op::greater_equal, formula.excess());
  }
  if (formula.kind() == Kind::divides) {
    const Term dividend = sum(formula.linear().without_constant(), syntax::Sort::integer);
    const Term rest = input_.make(syntax::Op::mod, syntax::Sort::integer, {dividend, integer(formula.modulus())});
    return with_sign(boolean(syntax::Op::equal, {rest, integer(mod(-formula.linear().constant(), formula.modulus()))}));
  }
  if (const std::optional<Term> atom = special_equation(formula.linear())) return with_sign(*atom);
  return with_sign(comparison(syntax::Op::equal, syntax::Op::equal, formula.linear()));
}

/// Strings and uninterpreted elements have no order. One arises where a projection splits `a != b` into `a < b` and
/// `a > b`, so what it says of equality is kept.
std::optional<syntax::Term> Raiser::symbolic_order(const Linear &excess) {
  const std::vector<Monomial> &parts = excess.monomials();
  if (parts.size() != 2 || !(parts[0].coefficient + parts[1].coefficient).is_zero()) return std::nullopt;
  if (!is_symbolic(sort_of(parts[0].var).value()) || sort_of(parts[0].var) != sort_of(parts[1].var))
    return std::nullopt;
  has_guessed_ = true;
  if (excess.constant().sign() <= 0) return input_.truth(true);
  return boolean(syntax::Op::negation, {boolean(syntax::Op::equal, {term_of(parts[0].var), term_of(parts[1].var)})});
}

/// A tester, or an equation of terms that are no numbers.
std::optional<syntax::Term> Raiser::special_equation(const Linear &difference) {
  const std::vector<Monomial> &parts = difference.monomials();
  if (!parts[0].coefficient.is_one() || parts.size() > 2) return std::nullopt;
  const Var first = parts[0].var;
  const Linear other = first - difference;
  if (operations_.is(Op::tag, first) && other.is_constant()) {
    const Var subject = operations_.arguments(first)[0].var();
    const bool exists =
        other.constant() >= 0 && other.constant() < std::ssize(operations_.sorts[subject.sort()].constructors);
    return exists ? test(term_of(subject), static_cast<std::uint32_t>(other.constant().small())) : input_.truth(false);
  }
  if (first.is_compound() && operations_.sorts[first.sort()].is_opaque) return input_.truth(true);
  std::optional<syntax::Sort> sort = sort_of(first);
  if (first.is_compound() && !sort) sort = sort_of(other.var()).value_or(sorts_.plain(first.sort()));
  const bool is_alike =
      other.is_constant() ? sort == syntax::Sort::string : other == Linear(other.var()) && sort_of(other.var()) == sort;
  if (!first.is_compound() && !(is_symbolic(*sort) && is_alike)) return std::nullopt;
  const Term left = term_of(first, sort);
  return boolean(syntax::Op::equal, {left, (*this)(other, *sort)});
}

/// An atom over bit-vectors alone, computed in a width in which nothing overflows. Other solvers are far better at
/// that than at conversions to integers.
std::optional<syntax::Term> Raiser::as_bitvectors(Formula literal) {
  const Linear &term = literal.linear();
  const bool divides = literal.kind() == Kind::divides;
  // The left side has the positive monomials, and the right one the others and the constant.
  std::array<std::vector<Monomial>, 2> sides;
  std::array<Integer, 2> reach{0, abs(term.constant())};
  for (const auto &[var, coefficient] : term.monomials()) {
    const std::uint32_t width = input_.sorts[sort_of(var).value()].width;
    if (width == 0) return std::nullopt;
    const std::size_t side = coefficient.sign() > 0 ? 0 : 1;
    sides[side].push_back({var, abs(coefficient)});
    reach[side] += abs(coefficient) * power_of_two(width - 1);
  }
  const Integer greatest = divides ? reach[0] + reach[1] + literal.modulus()
                                   : std::max(reach[0], reach[1] + (term.constant().sign() < 0 ? 1 : 0));
  const auto width = static_cast<std::uint32_t>((greatest - 1).bits() + 1);
  if (width > syntax::Sorts::widest) return std::nullopt;
  const syntax::Sort sort = input_.sorts.word(width);
  const auto number = [&](const Integer &value) {
    return input_.constant(sort, syntax::wrapped(to_mpz(value), width));
  };
  const auto total = [&](const std::vector<Monomial> &parts, const Integer &constant) {
    Term result = number(constant);
    for (bool is_zero = constant.is_zero(); const auto &[var, coefficient] : parts) {
      Term part = term_of(var);
      if (width > input_.width(part))
        part = input_.make(syntax::Op::sign_extend, sort, {part}, {width - input_.width(part)});
      if (!coefficient.is_one()) part = input_.make(syntax::Op::bvmul, sort, {number(coefficient), part});
      result = std::exchange(is_zero, false) ? part : input_.make(syntax::Op::bvadd, sort, {result, part});
    }
    return result;
  };
  const Term left = total(sides[0], 0), right = total(sides[1], -term.constant());
  if (!divides) return boolean(literal.is_inequality() ? syntax::Op::bvsle : syntax::Op::equal, {left, right});
  const Term difference = input_.make(syntax::Op::bvsub, sort, {left, right});
  return boolean(syntax::Op::equal,
                 {input_.make(syntax::Op::bvsmod, sort, {difference, number(literal.modulus())}), number(0)});
}

/// Moves each monomial to the side where it is positive.
syntax::Term Raiser::comparison(syntax::Op op, syntax::Op mirrored, const Linear &term) {
  std::vector<Monomial> left, right;
  for (const auto &[var, coefficient] : term.monomials())
    (coefficient.sign() > 0 ? left : right).push_back({var, abs(coefficient)});
  if (left.empty()) return comparison(mirrored, op, -term);
  const bool constant_left = term.constant().sign() > 0 && !right.empty();
  const syntax::Sort sort = term.has_real() ? syntax::Sort::real : syntax::Sort::integer;
  return boolean(op, {sum(Linear(left, constant_left ? term.constant() : 0), sort),
                      sum(Linear(right, constant_left ? 0 : -term.constant()), sort)});
}

/// The integer or real that the solver has for a term.
syntax::Term Raiser::as_number(Term term) {
  constexpr syntax::Sort integers = syntax::Sort::integer;
  const syntax::Sort sort = input_.sort(term);
  if (sort == integers || sort == syntax::Sort::real) return term;
  if (const std::uint32_t width = input_.width(term); width > 0) {
    // Older solvers lack `sbv_to_int`.
    const mpz_class half = syntax::two_to(width - 1);
    const Term shifted = input_.make(syntax::Op::bvadd, sort, {term, input_.constant(sort, half)});
    return input_.make(syntax::Op::minus, integers,
                       {input_.make(syntax::Op::ubv_to_int, integers, {shifted}), input_.constant(integers, half)});
  }
  has_guessed_ = true;
  Term result = integer(-1);
  for (std::size_t i = sort == syntax::Sort::string ? input_.values.strings() : 0; i-- > 0;)
    result = input_.make(
        syntax::Op::ite, integers,
        {boolean(syntax::Op::equal, {term, input_.constant(sort, i)}), input_.constant(integers, i), result});
  return result;
}

syntax::Term Raiser::sum(const Linear &term, syntax::Sort sort) {
  std::vector<Term> parts;
  for (const auto &[var, coefficient] : term.monomials()) {
    const Term part = syntax::fitted(input_, as_number(term_of(var)), sort).value();
    if (coefficient.is_unit())
      parts.push_back(coefficient.is_one() ? part : input_.make(syntax::Op::minus, sort, {part}));
    else
      parts.push_back(input_.make(syntax::Op::times, sort, {integer(coefficient, sort), part}));
  }
  if (parts.empty() || !term.constant().is_zero()) parts.push_back(integer(term.constant(), sort));
  return parts.size() == 1 ? parts[0] : input_.make(syntax::Op::plus, sort, parts);
}

syntax::Term Raiser::operator()(const Linear &term, syntax::Sort sort) {
  // No constant of the input names an uninterpreted element, or a string that it does not have.
  if (term.is_constant() && is_symbolic(sort)) has_guessed_ = true;
  if (term.is_constant()) return input_.constant(sort, sorts_.raised(sort, term.constant()));
  if (sort == syntax::Sort::integer || sort == syntax::Sort::real) return sum(term, sort);
  if (term == Linear(term.var()))
    if (const Term own = term_of(term.var(), sort); input_.sort(own) == sort) return own;
  const std::uint32_t width = input_.sorts[sort].width;
  if (width == 0)
    throw syntax::Unsupported("a term of the sort " + input_.sorts[sort].name + " that the input cannot state");
  return input_.make(syntax::Op::int_to_bv, sort, {sum(term, syntax::Sort::integer)}, {width});
}

} // namespace trawl::lower
