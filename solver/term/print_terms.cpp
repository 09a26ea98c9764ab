// Terms and values as text. Neither recurses, since a list can be long.
#include "solver/term/print_terms.hpp"

#include <variant>

namespace trawl {
namespace {

const std::string &builder(const Constructor &constructor) {
  return constructor.qualified.empty() ? constructor.name : constructor.qualified;
}

std::string number_text(const Integer &number, bool real) {
  const std::string digits = abs(number).to_string() + (real ? ".0" : "");
  return number.sign() < 0 ? "(- " + digits + ")" : digits;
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

/// A term at a place that wants this sort.
struct Operand {
  Linear term;
  Sort sort;
};
/// Text, and what has yet to become text.
using Pieces = std::vector<std::variant<std::string, Var, Operand>>;

Pieces sum_pieces(const Linear &term, bool real) {
  const bool has_constant = term.is_constant() || !term.constant().is_zero();
  const bool is_sum = term.monomials().size() + (has_constant ? 1 : 0) > 1;
  const std::string gap = is_sum ? " " : "";
  Pieces pieces{is_sum ? "(+" : ""};
  for (const auto &[var, coefficient] : term.monomials()) {
    std::string before = gap, after = coefficient.is_one() ? "" : ")";
    if (!coefficient.is_one()) before += coefficient.is_unit() ? "(- " : "(* " + number_text(coefficient, real) + " ";
    if (real && !var.is_real()) before += "(to_real ", after += ")";
    pieces.insert(pieces.end(), {before, var, after});
  }
  pieces.emplace_back((has_constant ? gap + number_text(term.constant(), real) : "") + (is_sum ? ")" : ""));
  return pieces;
}

Pieces application_pieces(const Operations &operations, Var application) {
  const Sorts &sorts = operations.sorts;
  const Function &function = operations.function(application);
  const SortInfo &info = sorts[function.sort];
  std::vector<Operand> arguments;
  for (Linear &each : operations.arguments(application))
    arguments.push_back({std::move(each), operations.argument(function, arguments.size())});
  const auto call = [&](const std::string &name) {
    Pieces pieces{"(" + name};
    for (const Operand &argument : arguments) pieces.insert(pieces.end(), {" ", argument});
    pieces.emplace_back(")");
    return pieces;
  };
  // The subject of a test is bound, so that nested ones stay linear in size.
  const std::string subject = sorts.unused_name("?t", function.sort);
  const auto testing = [&](const std::string &body) {
    return Pieces{"(let ((" + subject + " ", arguments[0], ")) " + body + ")"};
  };
  switch (function.op) {
  case Op::value: return {to_smtlib(sorts, function.sort, operations.value(application).value())};
  case Op::select: return call("select");
  case Op::store: return call("store");
  case Op::fill: return call("(as const " + info.name + ")");
  case Op::construct: return call(builder(info.constructors[function.constructor]));
  case Op::field: {
    const Field &field = info.constructors[function.constructor].fields[function.field];
    if (info.constructors.size() == 1) return call(field.name);
    return testing(applied_to("ite", {tester_text(sorts, function.sort, function.constructor, subject),
                                      applied_to(field.name, {subject}), to_smtlib(sorts, field.sort, {})}));
  }
  case Op::fold: return call(fold_name(sorts, function));
  case Op::product: return call("*");
  case Op::quotient: {
    const std::string divisor = sorts.unused_name("?d");
    return {"(let ((" + divisor + " ", arguments[1], ")) (ite (= " + divisor + " 0) 0 (div ", arguments[0],
            " " + divisor + ")))"};
  }
  case Op::tag: break;
  }
  std::string cases;
  for (std::size_t k = 1; k < info.constructors.size(); ++k)
    cases += "(ite " + tester_text(sorts, function.sort, k, subject) + " " + std::to_string(k) + " ";
  return testing(cases + "0" + std::string(info.constructors.size() - 1, ')'));
}

} // namespace

std::string applied_to(const std::string &function, const std::vector<std::string> &arguments) {
  if (arguments.empty()) return function;
  std::string text = "(" + function;
  for (const std::string &argument : arguments) text += " " + argument;
  return text + ")";
}

std::string tester_text(const Sorts &sorts, Sort sort, std::size_t constructor, const std::string &subject) {
  if (sort == Sort::bit) return constructor == 1 ? subject : "(not " + subject + ")";
  const Constructor &own = sorts[sort].constructors[constructor];
  if (own.fields.empty()) return "(= " + subject + " " + builder(own) + ")";
  return "((_ is " + own.name + ") " + subject + ")";
}

std::string term_text(const Linear &term, Sort sort, const VarNames &names, const Operations *operations) {
  std::string text;
  for (Pieces todo{Operand{term, sort}}; !todo.empty();) {
    const auto piece = std::move(todo.back());
    todo.pop_back();
    Pieces inner;
    if (const auto *ready = std::get_if<std::string>(&piece))
      text += *ready;
    else if (const auto *operand = std::get_if<Operand>(&piece))
      inner = sum_pieces(operand->term, operand->sort == Sort::real);
    else if (const Var var = std::get<Var>(piece); var.is_application() && operations != nullptr)
      inner = application_pieces(*operations, var);
    else
      text += names(var);
    std::move(inner.rbegin(), inner.rend(), std::back_inserter(todo));
  }
  return text;
}

std::string to_smtlib(const Linear &term, const VarNames &names, const Operations *operations) {
  return term_text(term, term.has_real() ? Sort::real : term.sort(), names, operations);
}

std::string to_smtlib(const Integer &value) { return number_text(value, false); }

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

std::string fold_name(const Sorts &sorts, const Function &fold) {
  constexpr const char *kinds[] = {"size", "sum", "first", "last", "least", "greatest"};
  std::string sort = sorts[fold.sort].name;
  std::erase(sort, '|');
  return std::string("|") + kinds[fold.constructor] + " of " + sort + "|";
}

} // namespace trawl
