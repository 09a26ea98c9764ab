#include "src/induction/functions.hpp"

#include "src/induction/readings.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace trawl::induction {
namespace {

class ReadFunctions final : public Functions {
public:
  ReadFunctions(syntax::Terms &terms, const syntax::Problem &problem, const syntax::Spend &spend)
      : terms_(terms), problem_(problem), program_(terms.sorts, spend), translator_(terms, program_),
        tester_(program_) {
    for (const syntax::FunctionId each : problem.functions) {
      if (terms[each].result != Sort::boolean) throw Beyond();
      for (const Sort sort : signatures_.emplace_back(terms[each].parameters)) translator_.require(sort);
    }
    std::vector<Implication> clauses = implications_of(terms, problem, program_, translator_);
    const std::vector<std::optional<std::size_t>> alarms = take_alarms(clauses);
    read_ = read_predicates(program_, tester_, signatures_, clauses);
    for (std::size_t i = 0; i < clauses.size(); ++i)
      if (auto solved = is_open_query(clauses[i]) ? case_of(program_, clauses[i], read_.graphs) : std::nullopt)
        queries_.push_back({std::move(*solved), alarms[i]});
  }

  bool has_queries() const override { return !queries_.empty(); }

  std::optional<syntax::Derivation> counterexample(std::size_t tests) override {
    try {
      for (const std::size_t end = tests_ + tests; tests_ < end && has_queries(); ++tests_)
        for (const Query &query : queries_)
          if (std::optional<syntax::Derivation> found = run(query)) return found;
    } catch (const Beyond &) {
      queries_.clear();
    }
    return std::nullopt;
  }

  std::optional<syntax::Model> model() override {
    try {
      Row bodies;
      for (std::size_t i = 0; i < signatures_.size(); ++i) bodies.push_back(meaning(i));
      syntax::Model result;
      for (const std::size_t each : program_.callees(bodies))
        if (names_.contains(each)) result.helpers.push_back(translator_.define(each, names_.at(each)));
      for (std::size_t i = 0; i < bodies.size(); ++i) {
        const std::vector<syntax::Term> variables = translator_.variables(signatures_[i]);
        result.meanings.push_back({problem_.functions[i], variables, translator_.written(bodies[i], variables)});
      }
      return result;
    } catch (const Beyond &) {
      return std::nullopt;
    }
  }

private:
  struct Query {
    Case body;
    /// The predicate that it derives in place of `false`.
    std::optional<std::size_t> alarm;
  };

  /// An *alarm* is a predicate without arguments that a query forbids outright. Its clauses become queries. Returns
  /// the alarm that each clause had as its head.
  std::vector<std::optional<std::size_t>> take_alarms(std::vector<Implication> &clauses) {
    for (const Implication &clause : clauses)
      if (!clause.head && clause.premises.size() == 1 && clause.premises[0].arguments.empty() &&
          program_.conjunction(clause.constraints) == Exprs::truth(true))
        alarms_.emplace(clause.premises[0].predicate, clause.assertion);
    std::vector<std::optional<std::size_t>> heads;
    for (Implication &clause : clauses) {
      heads.emplace_back();
      if (clause.head && alarms_.contains(clause.head->predicate))
        heads.back() = std::exchange(clause.head, std::nullopt)->predicate;
    }
    return heads;
  }

  bool is_open_query(const Implication &clause) const {
    const auto is_alarm = [&](const Atom &premise) { return alarms_.contains(premise.predicate); };
    return !clause.head && std::ranges::none_of(clause.premises, is_alarm);
  }

  std::optional<syntax::Derivation> run(const Query &query) {
    constexpr std::size_t most_steps = 5000;
    const Row values = tester_.sample(query.body.sorts, tests_);
    if (!tester_.satisfies(query.body.guard, values)) return std::nullopt;
    steps_.clear();
    fuel_ = most_steps;
    if (!derive_premises(query.body, values, 0)) {
      needs_domains_ = true;
      return std::nullopt;
    }
    syntax::Derivation derivation;
    for (const auto &[assertion, atom] : steps_) {
      syntax::Fact fact{problem_.functions[atom.predicate], {}};
      for (const Expr each : atom.arguments) fact.arguments.emplace_back(translator_.value(each));
      derivation.steps.emplace_back(syntax::Inference{assertion, std::move(fact)});
    }
    if (query.alarm)
      derivation.steps.emplace_back(
          syntax::Inference{query.body.assertion, syntax::Fact{problem_.functions[*query.alarm], {}}});
    derivation.steps.emplace_back(syntax::Inference{query.alarm ? alarms_.at(*query.alarm) : query.body.assertion, {}});
    return derivation;
  }

  bool derive_premises(const Case &body, const Row &values, std::size_t depth) {
    return std::ranges::all_of(body.premises, [&](Atom premise) {
      for (Expr &each : premise.arguments) each = tester_.value(each, values);
      return std::ranges::count(premise.arguments, Expr::none) == 0 && derive(premise, depth + 1);
    });
  }

  bool derive(const Atom &fact, std::size_t depth) {
    constexpr std::size_t deepest = 300;
    if (depth > deepest || fuel_ == 0) return false;
    --fuel_;
    const Graph &graph = read_.graphs[fact.predicate];
    const Row inputs = graph.inputs(fact.arguments);
    const std::size_t before = steps_.size();
    for (const Case &each : read_.readings[fact.predicate].cases) {
      if (tester_.satisfies(each.guard, inputs) &&
          (!graph.output || tester_.value(each.result, inputs) == fact.arguments[*graph.output]) &&
          derive_premises(each, inputs, depth)) {
        steps_.emplace_back(each.assertion, fact);
        return true;
      }
      steps_.resize(before);
    }
    return false;
  }

  /// Over a parameter for each argument.
  Expr meaning(std::size_t predicate) {
    Program &p = program_;
    const Graph &graph = read_.graphs[predicate];
    const Reading &reading = read_.readings[predicate];
    if (!reading.is_function || reading.cases.empty()) return Exprs::truth(!reading.is_function);
    const std::string &name = terms_[problem_.functions[predicate]].name;
    if (p.kind(graph.value) == Kind::call) names_[p.index(graph.value)] = "value of " + name;
    const Row all = p.parameters(signatures_[predicate]), inputs = graph.inputs(all);
    const Expr value = p.instance(graph.value, inputs);
    if (!graph.output) return value;
    const Expr equation = p.equal(all[*graph.output], value);
    if (!needs_domains_ || reading.is_total) return equation;
    std::vector<Case> cases = reading.cases;
    for (Case &each : cases) {
      std::erase_if(each.guard, [&](Expr condition) { return p.contains(condition, Kind::call); });
      each.result = Exprs::truth(true);
    }
    const std::size_t domain = p.declare(graph.inputs(signatures_[predicate]), Sort::boolean);
    p.define(domain, decision_tree(p, cases, Sort::boolean, Gaps::simplest_value));
    names_[domain] = "domain of " + name;
    return p.conjunction(Row{p.applied(domain, inputs), equation});
  }

  syntax::Terms &terms_;
  const syntax::Problem &problem_;
  Program program_;
  Translator translator_;
  Tester tester_;
  std::vector<std::vector<Sort>> signatures_;
  /// For each, the assertion that forbids it.
  std::map<std::size_t, std::size_t> alarms_;
  Readings read_;
  std::vector<Query> queries_;
  std::map<std::size_t, std::string> names_;

  std::size_t tests_ = 0, fuel_ = 0;
  /// Of the derivation that is being built: an assertion, and its fact.
  std::vector<std::pair<std::size_t, Atom>> steps_;
  bool needs_domains_ = false;
};

} // namespace

bool has_recursive_data(const syntax::Terms &terms, const syntax::Problem &problem) {
  std::set<Sort> sorts;
  for (const syntax::FunctionId each : problem.functions)
    sorts.insert(terms[each].parameters.begin(), terms[each].parameters.end());
  return std::ranges::any_of(sorts, [&](Sort sort) {
    return std::ranges::any_of(terms.sorts.closure(sort), [&](Sort part) { return terms.sorts[part].is_recursive; });
  });
}

std::unique_ptr<Functions> Functions::of(syntax::Terms &terms, const syntax::Problem &problem,
                                         const syntax::Spend &spend) {
  constexpr std::size_t most_predicates = 500;
  try {
    if (problem.functions.size() > most_predicates) return nullptr;
    return std::make_unique<ReadFunctions>(terms, problem, spend);
  } catch (const Beyond &) {
    return nullptr;
  }
}

} // namespace trawl::induction
