// Cheap invariants, by symbolic abstraction (Reps, Sagiv and Yorsh, VMCAI 2004): while some rule leaves what is
// believed of its target, weaken that belief just enough to admit the state.
#include "src/engine/invariants/analysis.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "src/engine/invariants/candidates.hpp"
#include "src/engine/invariants/frozen.hpp"
#include "src/engine/invariants/hull.hpp"

#include <algorithm>
#include <set>

namespace trawl {
namespace {

enum class Domain { literals, equalities, congruences };

class Analysis {
public:
  explicit Analysis(const Task &task)
      : task_(task), context_(task.context), system_(task.system), solvers_(system_.rules.size()),
        leaving_(system_.locations.size()), known_(system_.locations.size()),
        from_rules_(candidates_from_rules(context_, system_)) {
    for (std::size_t i = 0; i < system_.rules.size(); ++i)
      for (const LocationId premise : system_.rules[i].from) leaving_[index(premise)].push_back(i);
  }

  /// Each domain builds on what the cheaper ones found, and is given up if it takes too long.
  Verdict run() {
    constexpr std::uint64_t effort = 60000000;
    if (task_.options.frozen)
      if (const std::vector<Fact> facts = frozen_facts(context_, system_); !facts.empty()) publish(facts);
    for (const Domain domain : {Domain::literals, Domain::equalities, Domain::congruences}) {
      if (domain == Domain::congruences && !task_.options.congruences) break;
      bool safe = false;
      context_.budget.attempt(domain == Domain::congruences ? effort / 10 : effort, [&] {
        find_fixpoint(domain);
        publish(findings());
        safe = excludes_queries();
      });
      if (safe) return safe_by(system_, facts_);
    }
    return Unknown{"the cheap invariants do not suffice"};
  }

private:
  struct Belief {
    Cube candidates;
    std::optional<Hull> hull;
    /// None until a state is reached.
    std::optional<Formula> formula;
  };

  Solver &solver(std::size_t rule) {
    if (!solvers_[rule]) {
      solvers_[rule] = std::make_unique<Solver>(context_);
      solvers_[rule]->add(system_.rules[rule].constraint);
    }
    return *solvers_[rule];
  }

  Formula believed(LocationId location) const {
    return beliefs_[index(location)].formula.value_or(Formula::constant(false));
  }
  /// What is known of the rule's premises, and perhaps what is believed.
  std::vector<Formula> premises(const Rule &rule, bool with_beliefs) const {
    std::vector<Formula> result;
    for (std::size_t i = 0; i < rule.from.size(); ++i) {
      result.push_back(shifted(context_.terms, known_[index(rule.from[i])], premise_step(i)));
      if (with_beliefs) result.push_back(shifted(context_.terms, believed(rule.from[i]), premise_step(i)));
    }
    return result;
  }

  void admit(LocationId location, const Valuation &state, Domain domain) {
    constexpr std::size_t most_congruent = 12;
    Belief &belief = beliefs_[index(location)];
    const std::vector<Var> &arguments = system_.locations[index(location)].arguments;
    if (!belief.formula) {
      belief.candidates = candidates_from_state(context_.terms, arguments, state);
      belief.candidates.insert(belief.candidates.end(), from_rules_[index(location)].begin(),
                               from_rules_[index(location)].end());
      std::vector<Var> integers = arguments;
      std::erase_if(integers, [](Var var) { return !var.is_integer(); });
      if (domain != Domain::literals)
        belief.hull.emplace(integers, state, domain == Domain::congruences && integers.size() <= most_congruent);
    } else if (belief.hull) {
      belief.hull->add(context_, state);
    }
    Evaluator holds(std::cref(state));
    context_.budget.spend(15 * belief.candidates.size());
    std::erase_if(belief.candidates, [&](Formula candidate) { return !holds(candidate); });
    Cube literals = belief.hull ? belief.hull->literals(context_.terms) : Cube();
    literals.insert(literals.end(), belief.candidates.begin(), belief.candidates.end());
    belief.formula = context_.terms.conjunction(merge_bounds(context_, literals));
  }

  void find_fixpoint(Domain domain) {
    beliefs_.assign(system_.locations.size(), {});
    std::set<std::size_t> todo;
    for (std::size_t i = 0; i < system_.rules.size(); ++i)
      if (system_.rules[i].from.empty()) todo.insert(i);
    while (!todo.empty()) {
      const std::size_t i = todo.extract(todo.begin()).value();
      const Rule &rule = system_.rules[i];
      while (rule.to && escapes(i)) {
        admit(*rule.to, solver(i).model(1), domain);
        todo.insert(leaving_[index(*rule.to)].begin(), leaving_[index(*rule.to)].end());
        todo.erase(i);
      }
    }
  }

  bool escapes(std::size_t i) {
    const Rule &rule = system_.rules[i];
    std::vector<Formula> query = premises(rule, true);
    query.push_back(!shifted(context_.terms, believed(*rule.to), 1));
    context_.budget.spend(30 * query.back().children().size());
    return solver(i).satisfiable(query);
  }

  /// The belief's literals that say something new, and that the others do not imply.
  Cube essence(std::size_t location) {
    const Formula belief = believed(LocationId{static_cast<std::uint32_t>(location)});
    Cube literals = belief.is_and() ? Cube(belief.children().begin(), belief.children().end()) : Cube{belief};
    std::ranges::stable_sort(literals, {}, [](Formula part) {
      return std::pair(!part.is_equality(), part.is_arithmetic() ? part.linear().monomials().size() : 0);
    });
    Solver implied(context_);
    implied.add(known_[location]);
    std::erase_if(literals, [&](Formula literal) {
      if (!implied.satisfiable(!literal)) return true;
      implied.add(literal);
      return false;
    });
    return literals;
  }

  std::vector<Fact> findings() {
    std::vector<Fact> batch;
    for (std::uint32_t i = 0; i < known_.size(); ++i)
      for (const Formula literal : essence(i)) batch.push_back({LocationId{i}, literal});
    return batch;
  }

  void publish(const std::vector<Fact> &batch) {
    for (const auto &[location, formula] : batch) {
      known_[index(location)] = context_.terms.conjunction({known_[index(location)], formula});
      task_.say(2, [&, &at = location, &fact = formula] {
        return system_.locations[index(at)].name + ": " + describe(context_.terms, fact);
      });
    }
    task_.say(1, [&] { return std::to_string(batch.size()) + " new invariants"; });
    context_.statistics.counter("invariants.found") += batch.size();
    task_.board.invariants.append(batch);
    task_.board.cheap_invariants.append(batch);
    facts_.insert(facts_.end(), batch.begin(), batch.end());
  }

  bool excludes_queries() {
    for (std::size_t i = 0; i < system_.rules.size(); ++i)
      if (!system_.rules[i].to && solver(i).satisfiable(premises(system_.rules[i], false))) return false;
    return true;
  }

  const Task &task_;
  const Context &context_;
  const RuleSystem &system_;
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::vector<std::vector<std::size_t>> leaving_;
  std::vector<Formula> known_;
  std::vector<Cube> from_rules_;
  std::vector<Belief> beliefs_;
  std::vector<Fact> facts_;
};

} // namespace

Verdict find_invariants(const Task &task) { return Analysis(task).run(); }

} // namespace trawl
