#include "solver/term/print.hpp"

#include "solver/term/traverse.hpp"

#include <variant>

namespace trawl {
namespace {

/// Moves each monomial to the side where it is positive.
std::string comparison(const char *symbol, const char *mirrored, const Linear &term, const VarNames &names) {
  std::vector<Monomial> left, right;
  for (const auto &[var, coefficient] : term.monomials())
    (coefficient.sign() > 0 ? left : right).push_back({var, abs(coefficient)});
  if (left.empty()) return comparison(mirrored, symbol, -term, names);
  const bool constant_left = term.constant().sign() > 0 && !right.empty();
  return std::string("(") + symbol + " " + to_smtlib(Linear(left, constant_left ? term.constant() : 0), names) + " " +
         to_smtlib(Linear(right, constant_left ? 0 : -term.constant()), names) + ")";
}

std::string literal_text(Formula literal, const VarNames &names) {
  std::string text;
  switch (literal.kind()) {
  case Kind::less_equal: return comparison("<=", ">=", literal.excess(), names);
  case Kind::variable: text = names(literal.var()); break;
  case Kind::equal: text = comparison("=", "=", literal.linear(), names); break;
  case Kind::divides:
    text = "(= (mod " + to_smtlib(literal.linear().without_constant(), names) + " " + literal.modulus().to_string() +
           ") " + mod(-literal.linear().constant(), literal.modulus()).to_string() + ")";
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

void write(Formula root, const VarNames &names, const HashMap<Formula, std::string> &bound, std::string &out) {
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
      out += literal_text(part, names);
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

std::string to_smtlib(const Integer &value) {
  return value.sign() < 0 ? "(- " + (-value).to_string() + ")" : value.to_string();
}

std::string to_smtlib(Sort sort) { return sort == Sort::boolean ? "Bool" : "Int"; }

std::string to_smtlib(Sort sort, const Value &value) {
  if (sort == Sort::boolean) return value.truth() ? "true" : "false";
  return to_smtlib(value.integer());
}

std::string to_smtlib(const Linear &term, const VarNames &names) {
  if (term.is_constant()) return to_smtlib(term.constant());
  std::string text;
  for (const auto &[var, coefficient] : term.monomials()) {
    if (coefficient.is_unit())
      text += coefficient.is_one() ? " " + names(var) : " (- " + names(var) + ")";
    else
      text += " (* " + to_smtlib(coefficient) + " " + names(var) + ")";
  }
  if (!term.constant().is_zero())
    text += " " + to_smtlib(term.constant());
  else if (term.monomials().size() == 1)
    return text.substr(1);
  return "(+" + text + ")";
}

std::string to_smtlib(Formula formula, const VarNames &names) {
  constexpr std::size_t worth_a_name = 12;
  const std::vector<Formula> all = nodes(formula);
  HashMap<Formula, std::size_t> uses, sizes;
  for (const Formula node : all)
    for (const Formula child : operands(node)) ++uses[child.positive()];
  HashMap<Formula, std::string> bound;
  std::string out;
  for (const Formula node : all) {
    std::size_t size = node.is_arithmetic() ? node.linear().monomials().size() : 1;
    for (const Formula child : operands(node)) size += sizes.at(child.positive());
    if (uses[node] > 1 && size >= worth_a_name) {
      const std::string name = "?" + std::to_string(bound.size() + 1);
      out += "(let ((" + name + " ";
      write(node, names, bound, out);
      out += ")) ";
      bound.emplace(node, name);
      size = 1;
    }
    sizes.emplace(node, size);
  }
  write(formula, names, bound, out);
  return out.append(bound.size(), ')');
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
