#include "solver/term/print.hpp"

#include "solver/term/print_terms.hpp"
#include "solver/term/traverse.hpp"

#include <variant>

namespace trawl {
namespace {

/// An atom that says which constructor a term has, as a tester.
std::optional<std::string> as_tester(Formula atom, const VarNames &names, const Operations *operations) {
  const Integer number = -atom.linear().constant();
  if (operations == nullptr || !operations->is(Op::tag, atom.linear().without_constant())) return std::nullopt;
  const Linear subject = operations->arguments(atom.linear().var())[0];
  if (number < 0 || number >= std::ssize(operations->sorts[subject.sort()].constructors)) return "false";
  return tester_text(operations->sorts, subject.sort(), number.small(), to_smtlib(subject, names, operations));
}

/// Moves each monomial to the side where it is positive.
std::string comparison(const char *symbol, const char *mirrored, const Linear &term, const VarNames &names,
                       const Operations *operations) {
  std::vector<Monomial> left, right;
  for (const auto &[var, coefficient] : term.monomials())
    (coefficient.sign() > 0 ? left : right).push_back({var, abs(coefficient)});
  if (left.empty()) return comparison(mirrored, symbol, -term, names, operations);
  const bool constant_left = term.constant().sign() > 0 && !right.empty();
  const auto side = [&](const Linear &sum) {
    return term_text(sum, term.has_real() ? Sort::real : term.sort(), names, operations);
  };
  return applied_to(
      symbol, {side({left, constant_left ? term.constant() : 0}), side({right, constant_left ? 0 : -term.constant()})});
}

std::string literal_text(Formula literal, const VarNames &names) {
  const Operations *operations = literal.applied() != nullptr ? literal.applied()->operations : nullptr;
  std::string text;
  switch (literal.kind()) {
  case Kind::real_at_most:
  case Kind::less_equal:
    return literal.is_strict() ? comparison("<", ">", literal.excess(), names, operations)
                               : comparison("<=", ">=", literal.excess(), names, operations);
  case Kind::variable: text = names(literal.var()); break;
  case Kind::real_equal:
  case Kind::equal:
  case Kind::same:
    text = as_tester(literal, names, operations).value_or("");
    if (text.empty()) text = comparison("=", "=", literal.linear(), names, operations);
    break;
  case Kind::divides:
    text = "(= (mod " + to_smtlib(literal.linear().without_constant(), names, operations) + " " +
           literal.modulus().to_string() + ") " + mod(-literal.linear().constant(), literal.modulus()).to_string() +
           ")";
    break;
  case Kind::truth: return literal.is_true() ? "true" : "false";
  case Kind::conjunction:
  case Kind::ite: throw std::logic_error("not a literal");
  }
  return literal.negated() ? "(not " + text + ")" : text;
}

std::span<const Formula> operands(Formula node) {
  const auto children = node.children();
  return node.kind() == Kind::ite && children[1] == !children[2] ? children.first(2) : children;
}

void write(Formula root, const VarNames &names, const LiteralText &special, const HashMap<Formula, std::string> &bound,
           std::string &out) {
  std::vector<std::variant<Formula, char>> todo{root};
  while (!todo.empty()) {
    const auto item = todo.back();
    todo.pop_back();
    if (const char *letter = std::get_if<char>(&item)) {
      out += *letter;
      continue;
    }
    const Formula part = std::get<Formula>(item);
    if (const auto name = bound.find(part.positive()); name != bound.end()) {
      out += part.negated() ? "(not " + name->second + ")" : name->second;
    } else if (part.is_literal()) {
      const std::optional<std::string> text = special && part.has_term() ? special(part) : std::nullopt;
      out += text ? *text : literal_text(part, names);
    } else {
      const auto parts = operands(part);
      const bool is_ite = part.kind() == Kind::ite;
      out += part.is_and() ? "(and" : part.is_or() ? "(or" : parts.size() == 2 ? "(=" : "(ite";
      todo.emplace_back(')');
      for (std::size_t i = parts.size(); i-- > 0;) {
        todo.emplace_back(parts[i] ^ (part.negated() && !(is_ite && i == 0)));
        todo.emplace_back(' ');
      }
    }
  }
}

} // namespace

std::string to_smtlib(Formula formula, const VarNames &names, const LiteralText &special) {
  constexpr std::size_t worth_a_name = 12;
  const std::vector<Formula> all = nodes(formula);
  HashMap<Formula, std::size_t> uses, sizes;
  const Operations *operations = nullptr;
  for (const Formula node : all) {
    for (const Formula child : operands(node)) ++uses[child.positive()];
    if (node.applied() != nullptr) operations = node.applied()->operations;
  }
  HashMap<Formula, std::string> bound;
  std::string out;
  for (const Formula node : all) {
    std::size_t size = node.has_term() ? node.linear().monomials().size() : 1;
    if (node.applied() != nullptr) size = node.applied()->operations->size(node.linear());
    for (const Formula child : operands(node)) size += sizes.at(child.positive());
    if (uses[node] > 1 && size >= worth_a_name) {
      std::string name = "?" + std::to_string(bound.size() + 1);
      if (operations != nullptr) name = operations->sorts.unused_name(name);
      out += "(let ((" + name + " ";
      write(node, names, special, bound, out);
      out += ")) ";
      bound.emplace(node, name);
      size = 1;
    }
    sizes.emplace(node, size);
  }
  write(formula, names, special, bound, out);
  return out.append(bound.size(), ')');
}

std::string fold_text(TermStore &terms, const Function &fold, std::vector<Function> &used) {
  Operations &operations = terms.operations;
  const Sorts &sorts = operations.sorts;
  const Var subject = terms.fresh(fold.sort);
  const std::string parameter = sorts.unused_name("x", fold.sort);
  const auto text = [&](const Linear &term) {
    for (const Monomial &part : term.monomials())
      if (operations.is(Op::fold, part.var)) used.push_back(operations.function(part.var));
    return to_smtlib(
        term, [&](Var) -> const std::string & { return parameter; }, &operations);
  };
  std::string body;
  for (std::size_t k = sorts[fold.sort].constructors.size(); k-- > 0;) {
    const auto cases = operations.unfold(subject, static_cast<Fold>(fold.constructor), static_cast<std::uint32_t>(k));
    std::string own = text(cases.back().value);
    for (std::size_t i = cases.size() - 1; i-- > 0;)
      own = applied_to("ite", {applied_to("<=", {text(cases[i].guard), "0"}), text(cases[i].value), own});
    body = body.empty() ? own : applied_to("ite", {tester_text(sorts, fold.sort, k, parameter), own, body});
  }
  return applied_to("define-fun-rec",
                    {fold_name(sorts, fold), "((" + parameter + " " + sorts[fold.sort].name + "))", "Int", body});
}

std::string describe(const TermStore &terms, Var var) {
  std::string name = terms.name(var);
  if (name.empty()) name = "v" + std::to_string(var.slot());
  return var.step() == 0 ? name : var.step() == 1 ? name + "'" : name + "@" + std::to_string(var.step());
}

std::string describe(const TermStore &terms, Formula formula) {
  return to_smtlib(formula, [&](Var var) { return describe(terms, var); });
}

} // namespace trawl
