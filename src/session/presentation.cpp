#include "src/session/presentation.hpp"

#include "src/format/smtlib/witness_text.hpp"
#include "src/format/views/drawing.hpp"
#include "src/format/views/eldarica.hpp"
#include "src/witness/instance.hpp"

namespace trawl::session {
namespace {

/// Follows a derivation without repeats, whose steps have their clauses and assignments.
class Tracer {
public:
  explicit Tracer(const lower::Clauses &clauses) : clauses_(clauses), terms_(clauses.terms()) {}

  void add(const Inference &inference) {
    if (inference.is_again()) return unused_.push_back(places_.at({*inference.predicate, inference.values}));
    const Clause &clause = clauses_.system().clauses[inference.clause.value()];
    const Known &known = know(clause);
    const auto value = [&](Var var) -> const Polynomial & {
      return inference.assignment[std::ranges::lower_bound(known.vars, var) - known.vars.begin()];
    };
    views::Step step{known.assertion};
    for (const Application &premise : clause.body) {
      if (clauses_.is_graph(premise.predicate)) continue;
      GroundAtom fact{premise.predicate, {}};
      for (const Var var : premise.arguments) fact.values.push_back(value(var));
      // The premises are the latest facts, in any order.
      const auto found =
          std::find_if(unused_.rbegin(), unused_.rend(), [&](std::size_t place) { return facts_[place] == fact; });
      if (found == unused_.rend()) throw std::logic_error("a step of a checked derivation lacks a premise");
      step.premises.push_back(*found);
      unused_.erase(std::next(found).base());
    }
    for (const auto &[variable, var] : known.variables)
      step.values.emplace_back(variable, clauses_.sorts().raised(terms_.sort(variable), value(var).value()));
    for (const syntax::Term variable : known.split) {
      const std::span<const Var> bits = clauses_.bits(variable);
      const auto is_set = [&](std::size_t i) { return known.has(bits[i]) && value(bits[i]).value().truth(); };
      step.values.emplace_back(variable, lower::word_of(bits.size(), is_set));
    }
    if (inference.predicate) {
      step.predicate = clauses_.function(*inference.predicate);
      std::size_t next = 0;
      const auto is_set = [&](std::size_t) { return inference.values[next++].value().truth(); };
      for (const syntax::Sort sort : terms_[*step.predicate].parameters)
        step.arguments.push_back(clauses_.split(sort) > 0
                                     ? lower::word_of(clauses_.split(sort), is_set)
                                     : clauses_.sorts().raised(sort, inference.values[next++].value()));
      places_.try_emplace(facts_.emplace_back(GroundAtom{*inference.predicate, inference.values}), trace.size());
      unused_.push_back(trace.size());
    }
    trace.push_back(std::move(step));
  }

  views::Trace trace;

private:
  struct Known {
    syntax::Assertion assertion;
    /// The clause's, sorted; and those of them that are the assertion's own.
    std::vector<Var> vars;
    std::vector<std::pair<syntax::Term, Var>> variables;
    /// The assertion's variables that the clause has bit by bit.
    std::vector<syntax::Term> split;

    bool has(Var var) const { return std::ranges::binary_search(vars, var); }
  };

  const Known &know(const Clause &clause) {
    const auto [found, is_new] = known_.try_emplace(&clause);
    Known &known = found->second;
    if (!is_new) return known;
    known.assertion = *std::ranges::find(clauses_.problem().assertions, clause.assertion, &syntax::Assertion::number);
    known.vars = witness::variables_of(clause);
    for (const syntax::Term term : syntax::subterms(terms_, known.assertion.formula))
      if (const std::optional<Var> var = clauses_.variable(term); var && known.has(*var))
        known.variables.emplace_back(term, *var);
      else if (std::ranges::any_of(clauses_.bits(term), [&](Var bit) { return known.has(bit); }))
        known.split.push_back(term);
    return known;
  }

  const lower::Clauses &clauses_;
  syntax::Terms &terms_;
  std::map<const Clause *, Known> known_;
  /// By place in the trace, and the reverse.
  std::vector<GroundAtom> facts_;
  HashMap<GroundAtom, std::size_t> places_;
  std::vector<std::size_t> unused_;
};

} // namespace

std::string Presentation::name(std::size_t assertion) const {
  const auto found = names_.find(assertion);
  return found != names_.end() ? found->second : "#" + std::to_string(assertion);
}

std::optional<views::Trace> Presentation::trace() const {
  if (!verdict_.derivation) return std::nullopt;
  Tracer tracer(verdict_.clauses ? *verdict_.clauses : clauses_);
  for (const Derivation derivation = verdict_.derivation(context_); const auto &step : derivation.steps) {
    if (std::holds_alternative<Repeat>(step)) return std::nullopt;
    tracer.add(std::get<Inference>(step));
  }
  for (views::Step &step : tracer.trace) step.name = name(step.clause.number);
  return std::move(tracer.trace);
}

std::string Presentation::text(ScriptSettings::Form form) const {
  using enum ScriptSettings::Form;
  syntax::Terms &terms = clauses_.terms();
  if (verdict_.answer == Answer::sat && (form == eldarica || form == eldarica_smtlib))
    return views::eldarica_model(terms, std::get<syntax::Model>(verdict_.witness(context_)));
  const std::optional<views::Trace> steps = verdict_.answer == Answer::sat || form == own ? std::nullopt : trace();
  if (!steps) return smtlib::witness_text(terms, verdict_.witness(context_));
  if (form == table) return views::table(terms, *steps);
  if (form == hyper_resolution) return views::hyper_resolution(terms, *steps);
  return views::eldarica_derivation(terms, *steps,
                                    form == eldarica ? views::Notation::prolog : views::Notation::smtlib);
}

std::string Presentation::drawing() const {
  if (const std::optional<views::Trace> steps = verdict_.answer == Answer::unsat ? trace() : std::nullopt)
    return views::draw_derivation(clauses_.terms(), *steps);
  std::vector<syntax::FunctionId> predicates = clauses_.problem().functions;
  std::erase_if(predicates,
                [&](syntax::FunctionId each) { return clauses_.terms()[each].result != syntax::Sort::boolean; });
  std::vector<views::Arrow> arrows;
  for (const Clause &clause : clauses_.system().clauses) {
    views::Arrow &arrow = arrows.emplace_back(views::Arrow{{}, {}, name(clause.assertion)});
    for (const Application &premise : clause.body) arrow.body.push_back(clauses_.function(premise.predicate));
    if (clause.head) arrow.head = clauses_.function(clause.head->predicate);
  }
  const syntax::Witness model = verdict_.answer == Answer::sat ? verdict_.witness(context_) : syntax::Model();
  return views::draw_clauses(clauses_.terms(), predicates, arrows, std::get<syntax::Model>(model));
}

} // namespace trawl::session
