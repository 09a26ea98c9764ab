#include "solver/term/print.hpp"

#include "solver/term/traverse.hpp"

#include <variant>

namespace trawl {
namespace {

std::string applied_to(const std::string &function, const std::vector<std::string> &arguments) {
  if (arguments.empty()) return function;
  std::string text = "(" + function;
  for (const std::string &argument : arguments) text += " " + argument;
  return text + ")";
}

const std::string &builder(const Constructor &constructor) {
  return constructor.qualified.empty() ? constructor.name : constructor.qualified;
}

std::string tester(const Sorts &sorts, Sort sort, std::size_t constructor, const std::string &subject) {
  if (sort == Sort::bit) return constructor == 1 ? subject : "(not " + subject + ")";
  const Constructor &own = sorts[sort].constructors[constructor];
  if (own.fields.empty()) return "(= " + subject + " " + builder(own) + ")";
  return "((_ is " + own.name + ") " + subject + ")";
}

std::string application_text(const Operations &operations, Var application, const VarNames &names) {
  const Sorts &sorts = operations.sorts;
  const Function &function = operations.function(application);
  const SortInfo &info = sorts[function.sort];
  std::vector<std::string> arguments;
  for (const Linear &each : operations.arguments(application)) arguments.push_back(to_smtlib(each, names, &operations));
  // The subject of a test is bound, so that nested ones stay linear in size.
  const auto testing = [&](const std::string &body) { return "(let ((?t " + arguments[0] + ")) " + body + ")"; };
  switch (function.op) {
  case Op::value: return to_smtlib(sorts, function.sort, operations.value(application).value());
  case Op::select: return applied_to("select", arguments);
  case Op::store: return applied_to("store", arguments);
  case Op::fill: return applied_to("(as const " + info.name + ")", arguments);
  case Op::construct: return applied_to(builder(info.constructors[function.constructor]), arguments);
  case Op::field: {
    const Field &field = info.constructors[function.constructor].fields[function.field];
    if (info.constructors.size() == 1) return applied_to(field.name, arguments);
    return testing(applied_to("ite", {tester(sorts, function.sort, function.constructor, "?t"),
                                      applied_to(field.name, {"?t"}), to_smtlib(sorts, field.sort, {})}));
  }
  case Op::fold: return applied_to(fold_name(operations.sorts, function), arguments);
  case Op::product: return applied_to("*", arguments);
  case Op::quotient: return "(let ((?d " + arguments[1] + ")) (ite (= ?d 0) 0 (div " + arguments[0] + " ?d)))";
  case Op::tag: break;
  }
  std::string cases;
  for (std::size_t k = 1; k < info.constructors.size(); ++k)
    cases += "(ite " + tester(sorts, function.sort, k, "?t") + " " + std::to_string(k) + " ";
  return testing(cases + "0" + std::string(info.constructors.size() - 1, ')'));
}

/// An atom that says which constructor a term has, as a tester.
std::optional<std::string> as_tester(Formula atom, const VarNames &names, const Operations *operations) {
  const Integer number = -atom.linear().constant();
  if (operations == nullptr || !operations->is(Op::tag, atom.linear().without_constant())) return std::nullopt;
  const Linear subject = operations->arguments(atom.linear().var())[0];
  if (number < 0 || number >= std::ssize(operations->sorts[subject.sort()].constructors)) return "false";
  return tester(operations->sorts, subject.sort(), number.small(), to_smtlib(subject, names, operations));
}

std::string number_text(const Integer &number, bool real) {
  const std::string digits = abs(number).to_string() + (real ? ".0" : "");
  return number.sign() < 0 ? "(- " + digits + ")" : digits;
}

std::string sum_text(const Linear &term, const VarNames &names, bool real) {
  std::vector<std::string> parts;
  for (const auto &[var, coefficient] : term.monomials()) {
    const std::string name = real && !var.is_real() ? "(to_real " + names(var) + ")" : names(var);
    if (coefficient.is_unit())
      parts.push_back(coefficient.is_one() ? name : "(- " + name + ")");
    else
      parts.push_back(applied_to("*", {number_text(coefficient, real), name}));
  }
  if (parts.empty() || !term.constant().is_zero()) parts.push_back(number_text(term.constant(), real));
  return parts.size() == 1 ? parts[0] : applied_to("+", parts);
}

/// A value that is no array and of no datatype.
std::string scalar_text(const SortInfo &info, Sort sort, const Value &value) {
  if (sort == Sort::boolean) return value.truth() ? "true" : "false";
  if (info.width > 0)
    return "(_ bv" + mod(value.integer(), power_of_two(info.width)).to_string() + " " + std::to_string(info.width) +
           ")";
  const std::string numerator = number_text(value.number().numerator(), sort == Sort::real);
  return value.number().is_integer() ? numerator
                                     : applied_to("/", {numerator, number_text(value.number().denominator(), true)});
}

/// Moves each monomial to the side where it is positive.
std::string comparison(const char *symbol, const char *mirrored, const Linear &term, const VarNames &names) {
  std::vector<Monomial> left, right;
  for (const auto &[var, coefficient] : term.monomials())
    (coefficient.sign() > 0 ? left : right).push_back({var, abs(coefficient)});
  if (left.empty()) return comparison(mirrored, symbol, -term, names);
  const bool constant_left = term.constant().sign() > 0 && !right.empty();
  return applied_to(symbol, {sum_text(Linear(left, constant_left ? term.constant() : 0), names, term.has_real()),
                             sum_text(Linear(right, constant_left ? 0 : -term.constant()), names, term.has_real())});
}

/// Names for applications too.
VarNames with_applications(const VarNames &names, const Operations *operations) {
  return [&names, operations](Var var) {
    return var.is_application() && operations != nullptr ? application_text(*operations, var, names) : names(var);
  };
}

std::string literal_text(Formula literal, const VarNames &plain) {
  const Operations *operations = literal.applied() != nullptr ? literal.applied()->operations : nullptr;
  const VarNames names = with_applications(plain, operations);
  std::string text;
  switch (literal.kind()) {
  case Kind::real_at_most:
  case Kind::less_equal:
    return literal.is_strict() ? comparison("<", ">", literal.excess(), names)
                               : comparison("<=", ">=", literal.excess(), names);
  case Kind::real_equal: text = comparison("=", "=", literal.linear(), names); break;
  case Kind::variable: text = names(literal.var()); break;
  case Kind::equal:
  case Kind::same:
    text = as_tester(literal, plain, operations).value_or("");
    if (text.empty()) text = comparison("=", "=", literal.linear(), names);
    break;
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

std::string to_smtlib(const Integer &value) { return number_text(value, false); }

// Without recursion, since a list can be long.
std::string to_smtlib(const Sorts &sorts, Sort sort, const Value &value) {
  std::string text;
  for (std::vector<std::variant<std::pair<Sort, Value>, char>> todo{std::pair(sort, value)}; !todo.empty();) {
    const auto item = std::move(todo.back());
    todo.pop_back();
    if (const char *letter = std::get_if<char>(&item)) {
      text += *letter;
      continue;
    }
    const auto &[own, number] = std::get<0>(item);
    const SortInfo &info = sorts[own];
    if (!info.least) {
      text += scalar_text(info, own, number);
      continue;
    }
    const auto &[constructor, parts] = sorts.parts(own, number);
    if (info.is_array()) {
      for (std::size_t i = parts.size() - 1; i > 0; i -= 2) {
        text += "(store ";
        todo.insert(todo.end(),
                    {')', std::pair(info.element, parts[i]), ' ', std::pair(info.index, parts[i - 1]), ' '});
      }
      text += "((as const " + info.name + ") ";
      todo.insert(todo.end(), {')', std::pair(info.element, parts[0])});
      continue;
    }
    text += (parts.empty() ? "" : "(") + builder(info.constructors[constructor]);
    if (!parts.empty()) todo.emplace_back(')');
    for (std::size_t i = parts.size(); i-- > 0;)
      todo.insert(todo.end(), {std::pair(info.constructors[constructor].fields[i].sort, parts[i]), ' '});
  }
  return text;
}

std::string to_smtlib(const Linear &term, const VarNames &names, const Operations *operations) {
  return sum_text(term, with_applications(names, operations), term.has_real());
}

std::string to_smtlib(Formula formula, const VarNames &names, const LiteralText &special) {
  constexpr std::size_t worth_a_name = 12;
  const std::vector<Formula> all = nodes(formula);
  HashMap<Formula, std::size_t> uses, sizes;
  for (const Formula node : all)
    for (const Formula child : operands(node)) ++uses[child.positive()];
  HashMap<Formula, std::string> bound;
  std::string out;
  for (const Formula node : all) {
    std::size_t size = node.has_term() ? node.linear().monomials().size() : 1;
    if (node.applied() != nullptr) size = node.applied()->operations->size(node.linear());
    for (const Formula child : operands(node)) size += sizes.at(child.positive());
    if (uses[node] > 1 && size >= worth_a_name) {
      const std::string name = "?" + std::to_string(bound.size() + 1);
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

std::string fold_name(const Sorts &sorts, const Function &fold) {
  constexpr const char *kinds[] = {"size", "sum", "first", "last", "least", "greatest"};
  std::string sort = sorts[fold.sort].name;
  std::erase(sort, '|');
  return std::string("|") + kinds[fold.constructor] + " of " + sort + "|";
}

std::string fold_text(TermStore &terms, const Function &fold, std::vector<Function> &used) {
  Operations &operations = terms.operations;
  const Sorts &sorts = operations.sorts;
  const Var subject = terms.fresh(fold.sort);
  const auto text = [&](const Linear &term) {
    for (const Monomial &part : term.monomials())
      if (operations.is(Op::fold, part.var)) used.push_back(operations.function(part.var));
    return to_smtlib(
        term, [](Var) { return "x"; }, &operations);
  };
  std::string body;
  for (std::size_t k = sorts[fold.sort].constructors.size(); k-- > 0;) {
    const auto cases = operations.unfold(subject, static_cast<Fold>(fold.constructor), static_cast<std::uint32_t>(k));
    std::string own = text(cases.back().value);
    for (std::size_t i = cases.size() - 1; i-- > 0;)
      own = applied_to("ite", {applied_to("<=", {text(cases[i].guard), "0"}), text(cases[i].value), own});
    body = body.empty() ? own : applied_to("ite", {tester(sorts, fold.sort, k, "x"), own, body});
  }
  return applied_to("define-fun-rec", {fold_name(sorts, fold), "((x " + sorts[fold.sort].name + "))", "Int", body});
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
