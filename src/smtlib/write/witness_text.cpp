#include "src/smtlib/write/witness_text.hpp"

#include "solver/term/print.hpp"
#include "solver/term/traverse.hpp"
#include "src/smtlib/read/symbols.hpp"
#include "src/smtlib/write/word_text.hpp"

#include <ostream>

namespace trawl {
namespace {

void print_definition(std::ostream &out, TermStore &terms, const Predicate &predicate, const Definition &definition) {
  const Sorts &sorts = terms.operations.sorts;
  HashMap<Var, std::string> names;
  Widths widths;
  for (std::size_t i = 0; i < predicate.declared.size(); ++i)
    if (const std::size_t width = sorts[predicate.declared[i]].width) widths.emplace(definition.parameters[i], width);
  const auto bind = [&](const std::vector<Var> &vars, const char *prefix) {
    std::string list;
    for (std::size_t i = 0; i < vars.size(); ++i) {
      const std::string &name = names[vars[i]] = prefix + std::to_string(i);
      list += (i == 0 ? "(" : " (") + name + " " +
              sorts[widths.contains(vars[i]) ? predicate.declared[i] : vars[i].sort()].name + ")";
    }
    return "(" + list + ")";
  };
  const auto text = [&](Formula formula) {
    const VarNames plain = [&](Var var) { return names.at(var); };
    return to_smtlib(
        within_ranges(terms, formula, widths),
        [&](Var var) { return widths.contains(var) ? signed_value(plain(var), widths.at(var)) : plain(var); },
        [&](Formula literal) { return as_bitvectors(literal, plain, widths); });
  };
  out << "  (define-fun " << smtlib::symbol_text(predicate.name) << ' ' << bind(definition.parameters, "x") << " Bool ";
  std::vector<Var> bound = variables(definition.formula);
  std::erase_if(bound, [&](Var var) { return names.contains(var); });
  if (bound.empty()) {
    out << text(definition.formula ^ definition.complemented);
  } else if (definition.complemented && std::ranges::any_of(nodes(definition.formula), &Formula::applied)) {
    out << "(forall " << bind(bound, "e") << ' ';
    out << text(!definition.formula) << ')';
  } else {
    out << (definition.complemented ? "(not " : "") << "(exists " << bind(bound, "e") << ' ';
    out << text(definition.formula) << (definition.complemented ? "))" : ")");
  }
  out << ")\n";
}

/// After those that it calls, unless it is among those that are `done`.
void print_fold(std::ostream &out, TermStore &terms, const Function &fold, std::vector<Function> &done) {
  if (std::ranges::count(done, fold) > 0) return;
  done.push_back(fold);
  std::vector<Function> called;
  const std::string text = fold_text(terms, fold, called);
  for (const Function &each : called) print_fold(out, terms, each, done);
  out << "  " << text << '\n';
}

char counter_name(std::size_t counter) { return static_cast<char>('i' + counter); }

std::string applied(const char *operation, const std::vector<std::string> &operands) {
  if (operands.size() == 1) return operands.front();
  std::string text = std::string("(") + operation;
  for (const std::string &operand : operands) text += " " + operand;
  return text + ")";
}

std::string polynomial_text(const Polynomial &polynomial) {
  Integer denominator = polynomial.constant().denominator();
  for (const Polynomial::Term &term : polynomial.terms())
    denominator = lcm(denominator, term.coefficient.denominator());
  const auto scaled = [&](const Rational &number) { return (number * denominator).numerator(); };
  std::vector<std::string> summands;
  for (const auto &[powers, coefficient] : polynomial.terms()) {
    std::vector<std::string> factors;
    if (!scaled(coefficient).is_one()) factors.push_back(to_smtlib(scaled(coefficient)));
    for (std::size_t i = 0; i < powers.size(); ++i) factors.insert(factors.end(), powers[i], {counter_name(i)});
    summands.push_back(applied("*", factors));
  }
  if (summands.empty() || polynomial.constant().sign() != 0)
    summands.push_back(to_smtlib(scaled(polynomial.constant())));
  const std::string sum = applied("+", summands);
  return denominator.is_one() ? sum : applied("/", {sum, denominator.to_string()});
}

std::string fact_text(const Sorts &sorts, const HornSystem &system, const Inference &inference) {
  if (!inference.predicate) return "false";
  const Predicate &predicate = system.predicates[index(*inference.predicate)];
  std::string text = smtlib::symbol_text(predicate.name);
  for (std::size_t i = 0; i < inference.values.size(); ++i) {
    const Polynomial &value = inference.values[i];
    text += " " + (value.is_constant() ? to_smtlib(sorts, predicate.declared_sort(i), value.value())
                                       : polynomial_text(value));
  }
  return inference.values.empty() ? text : "(" + text + ")";
}

/// The number of the first step outside any repeat that has each fact.
using Numbers = HashMap<GroundAtom, std::size_t>;

void print_steps(std::ostream &out, const Sorts &sorts, const HornSystem &system, const Steps &steps,
                 const Numbers &numbers, const std::string &indent) {
  for (const auto &step : steps) {
    out << '\n' << indent << '(';
    if (const auto *repeat = std::get_if<Repeat>(&step)) {
      out << "repeat " << counter_name(repeat->counter) << ' ' << polynomial_text(repeat->count);
      print_steps(out, sorts, system, repeat->steps, numbers, indent + "  ");
    } else if (const auto &inference = std::get<Inference>(step); inference.is_again()) {
      out << "again " << numbers.at(last_fact(step).value());
    } else {
      out << inference.assertion << ' ' << fact_text(sorts, system, inference);
    }
    out << ')';
  }
}

Numbers number_facts(const Steps &steps) {
  HashSet<std::size_t> assertions;
  collect_assertions(steps, assertions);
  Numbers numbers;
  for (std::size_t i = 0; i < steps.size() && assertions.contains(0); ++i)
    if (auto fact = last_fact(steps[i])) numbers.try_emplace(std::move(*fact), i + 1);
  return numbers;
}

} // namespace

void print_witness(std::ostream &out, TermStore &terms, const HornSystem &system, const Witness &witness) {
  const Sorts &sorts = terms.operations.sorts;
  if (const auto *model = std::get_if<Interpretation>(&witness)) {
    out << "(\n";
    std::vector<Function> helpers;
    for (const Definition &definition : model->definitions)
      for (const Var each : applications(definition.formula))
        if (terms.operations.is(Op::fold, each)) print_fold(out, terms, terms.operations.function(each), helpers);
    for (std::size_t i = 0; i < system.predicates.size(); ++i)
      print_definition(out, terms, system.predicates[i], model->definitions[i]);
  } else {
    out << "(derivation";
    const Steps &steps = std::get<Derivation>(witness).steps;
    print_steps(out, sorts, system, steps, number_facts(steps), "  ");
  }
  out << ")\n";
}

} // namespace trawl
