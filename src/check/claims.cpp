#include "src/check/claims.hpp"

#include "src/check/advice.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/kernel/assertions.hpp"
#include "src/kernel/formulas.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>
#include <ostream>

namespace trawl::check {
namespace {

class ClaimWriter {
public:
  /// Begins with the functions.
  ClaimWriter(std::ostream &out, syntax::Terms &terms, const syntax::Problem &problem, const syntax::Model &model)
      : out_(out), terms_(terms), printer_(terms) {
    std::set<syntax::FunctionId> defined;
    for (const syntax::Meaning &meaning : model.meanings) defined.insert(meaning.function);
    for (const syntax::FunctionId function : problem.functions)
      if (!defined.contains(function))
        declare(syntax::symbol_text(terms[function].name), terms[function].parameters, terms[function].result);
    // No meaning calls a recursive function that calls a meaning.
    std::vector<syntax::FunctionId> before, after;
    for (const syntax::FunctionId function : problem.recursive) {
      const auto callees = kernel::called_by(terms, terms[function].body);
      const bool waits = std::ranges::any_of(callees, [&](syntax::FunctionId each) { return defined.contains(each); });
      (waits ? after : before).push_back(function);
    }
    define_recursive(before);
    for (const syntax::FunctionId helper : model.helpers) printer_.rename(helper);
    for (const syntax::FunctionId helper : model.helpers)
      out << printer_.definition("define-fun-rec", helper, terms[helper].variables, terms[helper].body) << '\n';
    for (const auto &[function, variables, body] : model.meanings)
      out << printer_.definition("define-fun", function, variables, body) << '\n';
    define_recursive(after);
  }

  /// Makes it a constant of the script, under a name that nothing else has.
  syntax::Term counter(std::size_t depth) {
    const std::string name = printer_.unused({static_cast<char>('i' + depth)});
    declare(name, {}, syntax::Sort::integer);
    return terms_.variable(name, syntax::Sort::integer);
  }

  /// Defines a macro for the assertion's body, whose parameters are the variables of its `forall`.
  syntax::FunctionId define(const syntax::Assertion &assertion, syntax::Term formula) {
    const bool is_general = terms_.op(formula) == syntax::Op::forall;
    const std::span<const syntax::Term> variables =
        is_general ? terms_.bound(formula) : std::span<const syntax::Term>();
    syntax::Function macro{printer_.unused("assertion-" + std::to_string(assertion.number)), {}, syntax::Sort::boolean};
    for (const syntax::Term variable : variables) macro.parameters.push_back(terms_.sort(variable));
    const syntax::FunctionId id = terms_.declare(std::move(macro));
    out_ << printer_.definition("define-fun", id, variables, is_general ? terms_.body(formula) : formula) << '\n';
    return id;
  }

  void ask(const std::string &comment, std::span<const syntax::Term> formulas, const char *expected = "unsat") {
    out_ << "\n; " << comment << "\n(push 1)\n";
    for (const syntax::Term formula : formulas) out_ << "(assert " << printer_.text(formula) << ")\n";
    out_ << "(set-info :status " << expected << ")\n(check-sat)\n(pop 1)\n";
  }

private:
  void declare(const std::string &name, const std::vector<syntax::Sort> &parameters, syntax::Sort result) {
    out_ << "(declare-fun " << name << " (";
    for (std::size_t i = 0; i < parameters.size(); ++i) out_ << (i == 0 ? "" : " ") << terms_.sorts[parameters[i]].name;
    out_ << ") " << terms_.sorts[result].name << ")\n";
  }

  void define_recursive(const std::vector<syntax::FunctionId> &group) {
    if (group.empty()) return;
    std::string heads, bodies;
    for (const syntax::FunctionId id : group) {
      const syntax::Function &function = terms_[id];
      heads += "\n  (" + syntax::symbol_text(function.name) + " " + printer_.parameters(function.variables) + " " +
               terms_.sorts[function.result].name + ")";
      bodies += "\n  " + printer_.text(function.body);
    }
    out_ << "(define-funs-rec (" << heads << ") (" << bodies << "))\n";
  }

  std::ostream &out_;
  syntax::Terms &terms_;
  smtlib::Printer printer_;
};

/// Whether the counts, and the values that are no reals, are integers. Otherwise no term can stand for them.
bool has_integers(const HornSystem &system, const Steps &steps) {
  return std::ranges::all_of(steps, [&](const auto &step) {
    if (const auto *repeat = std::get_if<Repeat>(&step))
      return repeat->count.is_integer_valued() && has_integers(system, repeat->steps);
    const auto &inference = std::get<Inference>(step);
    for (std::size_t i = 0; i < inference.values.size(); ++i)
      if (system.predicates[index(*inference.predicate)].sorts[i] != Sort::real &&
          !inference.values[i].is_integer_valued())
        return false;
    return true;
  });
}

class StepWriter {
public:
  StepWriter(std::ostream &out, const Context &context, const lower::Clauses &clauses, const Derivation &derivation)
      : clauses_(clauses), terms_(clauses.terms()), budget_(context.budget),
        writer_(out, terms_, clauses.problem(), {}) {
    try {
      advice_.emplace(context, clauses, derivation);
    } catch (const kernel::Refusal &) { // Then a solver must find the values, and will show which step has none.
    }
    HashSet<std::size_t> used;
    collect_assertions(derivation.steps, used);
    for (const syntax::Assertion &assertion : clauses.problem().assertions) {
      if (!used.contains(assertion.number)) continue;
      const syntax::Term formula = kernel::closed(terms_, assertion);
      rules_[assertion.number] = {formula, writer_.define(assertion, formula)};
    }
  }

  void write(const Steps &steps, std::vector<GroundAtom> &unused) {
    for (const auto &step : steps) {
      const std::string label = "step " + std::to_string(++position_);
      if (const auto *repeat = std::get_if<Repeat>(&step))
        write(label, *repeat, unused);
      else if (const auto &inference = std::get<Inference>(step); !inference.is_again())
        write(label, inference, unused);
      if (const std::optional<GroundAtom> fact = last_fact(step)) unused.push_back(*fact);
    }
  }

private:
  struct Rule {
    syntax::Term formula;
    syntax::FunctionId macro;
  };

  std::span<const syntax::Term> counters() const { return std::span(counters_).first(domain_.size()); }

  syntax::Term atom(const GroundAtom &fact) {
    const syntax::FunctionId predicate = clauses_.function(fact.predicate);
    std::vector<syntax::Term> arguments;
    for (const syntax::Sort sort : terms_[predicate].parameters)
      arguments.push_back(raised(clauses_, fact.values[arguments.size()], sort, domain_, counters()));
    return terms_.call(predicate, arguments);
  }

  /// The ranges of the counters, and some of the latest facts, which are then used.
  std::vector<syntax::Term> given(std::vector<GroundAtom> &unused, std::size_t count) {
    std::vector<syntax::Term> formulas = ranges_;
    for (; count > 0 && !unused.empty(); --count, unused.pop_back()) formulas.push_back(atom(unused.back()));
    return formulas;
  }

  void write(const std::string &label, const Repeat &repeat, std::vector<GroundAtom> &unused) {
    const std::optional<GroundAtom> last = repeat.steps.empty() ? std::nullopt : last_fact(repeat.steps.back());
    if (!last) return writer_.ask(label + ": the repeat ends with a fact", {});
    const syntax::Term count = raised(clauses_, repeat.count, syntax::Sort::integer, domain_, counters());
    const syntax::Term zero = kernel::integer(terms_, 0), runs = apply(terms_, syntax::Op::less, {zero, count});
    std::vector<syntax::Term> formulas = given(unused, 1);
    formulas.push_back(
        kernel::negated(terms_, kernel::all_of(terms_, {runs, atom(last->substituted(repeat.counter, -1))})));
    writer_.ask(label + ": the repeat has an iteration, and begins with its last fact at -1", formulas);

    if (counters_.size() == domain_.size()) counters_.push_back(writer_.counter(counters_.size()));
    domain_.push_back({repeat.counter, 0, repeat.count - 1});
    ranges_.push_back(kernel::all_of(terms_, {apply(terms_, syntax::Op::less_equal, {zero, counters().back()}),
                                              apply(terms_, syntax::Op::less, {counters().back(), count})}));
    std::vector inner{last->substituted(repeat.counter, Polynomial::counter(repeat.counter) - 1)};
    write(repeat.steps, inner);
    ranges_.pop_back();
    domain_.pop_back();
  }

  void write(const std::string &label, const Inference &inference, std::vector<GroundAtom> &unused) {
    budget_.spend(1000);
    std::vector<syntax::Term> formulas =
        given(unused, advice_ ? advice_->begin({}, counters()) : most_premises(inference));
    if (inference.predicate)
      formulas.push_back(kernel::negated(terms_, atom({*inference.predicate, inference.values})));
    if (const auto found = rules_.find(inference.assertion); found != rules_.end()) {
      const auto [formula, macro] = found->second;
      if (terms_.op(formula) != syntax::Op::forall)
        formulas.push_back(terms_.call(macro));
      else if (!advice_)
        formulas.push_back(formula);
      else
        for (const std::vector<syntax::Term> &row : advice_->instances(terms_.bound(formula)))
          formulas.push_back(terms_.call(macro, row));
    }
    writer_.ask(label + " follows by assertion " + std::to_string(inference.assertion), formulas);
  }

  std::size_t most_premises(const Inference &inference) const {
    std::size_t most = 0;
    for (const Clause &clause : clauses_.system().clauses)
      if (clause.assertion == inference.assertion &&
          (clause.head ? std::optional(clause.head->predicate) : std::nullopt) == inference.predicate)
        most = std::max(most, clause.body.size());
    return most;
  }

  const lower::Clauses &clauses_;
  syntax::Terms &terms_;
  Budget &budget_;
  ClaimWriter writer_;
  std::optional<Advice> advice_;
  std::map<std::size_t, Rule> rules_;
  std::size_t position_ = 0;
  /// Of the repeats around the step.
  witness::Domain domain_;
  std::vector<syntax::Term> ranges_;
  /// One for each depth so far.
  std::vector<syntax::Term> counters_;
};

} // namespace

void write_horn_model(std::ostream &out, syntax::Terms &terms, const syntax::Problem &problem,
                      const syntax::Model &model) {
  ClaimWriter writer(out, terms, problem, model);
  for (const syntax::Assertion &assertion : problem.assertions)
    writer.ask("the model satisfies assertion " + std::to_string(assertion.number),
               std::array{kernel::negated(terms, kernel::closed(terms, assertion))});
}

void write_derivation(std::ostream &out, const Context &context, const lower::Clauses &clauses,
                      const Derivation &derivation) {
  const auto fail = [&](const char *claim) { out << "\n; " << claim << "\n(set-info :status unsat)\n(check-sat)\n"; };
  if (!has_integers(clauses.system(), derivation.steps)) return fail("the counts and the values are integers");
  std::vector<GroundAtom> unused;
  StepWriter(out, context.plain(), clauses, derivation).write(derivation.steps, unused);
  const auto *last = derivation.steps.empty() ? nullptr : std::get_if<Inference>(&derivation.steps.back());
  if (last == nullptr || last->predicate) fail("the derivation ends in false");
}

void write_script(std::ostream &out, syntax::Terms &terms, const syntax::Problem &problem, const syntax::Model *model) {
  ClaimWriter writer(out, terms, problem, model != nullptr ? *model : syntax::Model());
  std::vector<syntax::Term> formulas;
  for (const syntax::Assertion &assertion : problem.assertions) formulas.push_back(kernel::closed(terms, assertion));
  writer.ask(model != nullptr ? "the model satisfies the assertions" : "the assertions contradict each other", formulas,
             model != nullptr ? "sat" : "unsat");
}

} // namespace trawl::check
