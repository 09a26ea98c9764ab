#include "src/transform/support/entries.hpp"

#include "solver/solver.hpp"
#include "src/witness/instance.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>
#include <map>

namespace trawl::transform {
namespace {

class EntryFinder {
public:
  EntryFinder(const Context &context, const Abridgement &abridgement)
      : context_(context), abridgement_(abridgement), source_(abridgement.source) {
    for (std::size_t i = 0; i < source_.clauses.size(); ++i)
      if (const auto &head = source_.clauses[i].head; head && is_ledger(*head)) writers_.push_back(i);
  }

  /// Takes the next step of a derivation without repeats.
  bool take(const Inference &inference) {
    if (inference.is_again()) return true;
    const std::vector<Var> variables = witness::variables_of(abridgement_.abridged.clauses[inference.clause.value()]);
    Model values;
    for (std::size_t i = 0; i < variables.size(); ++i) values.set(variables[i], inference.assignment[i].value());
    if (!derive(abridgement_.origins[*inference.clause], values, facts_.size())) return false;
    if (inference.predicate) facts_.push_back({*inference.predicate, inference.values});
    return true;
  }

  /// The last step, after those on which it depends.
  Derivation result() const {
    Derivation derivation;
    std::vector<std::size_t> numbers(nodes_.size());
    for (std::vector<std::pair<std::size_t, std::size_t>> path{{nodes_.size() - 1, 0}}; !path.empty();) {
      const auto [node, next] = path.back();
      ++path.back().second;
      if (next == nodes_[node].premises.size()) {
        derivation.steps.emplace_back(nodes_[node].inference);
        numbers[node] = derivation.steps.size();
        path.pop_back();
      } else if (const std::size_t premise = nodes_[node].premises[next]; numbers[premise] == 0) {
        path.emplace_back(premise, 0);
      } else {
        const Inference &earlier = nodes_[premise].inference;
        derivation.steps.emplace_back(Inference{0, earlier.predicate, earlier.values});
      }
    }
    return derivation;
  }

private:
  struct Node {
    Inference inference;
    std::vector<std::size_t> premises;
  };

  bool is_ledger(const Application &application) const { return abridgement_.is_ledger[index(application.predicate)]; }

  static GroundAtom fact_of(const Application &application, const Model &values) {
    GroundAtom fact{application.predicate, {}};
    for (const Var var : application.arguments) fact.values.push_back(values(var));
    return fact;
  }

  /// Adds a step by the clause, with the entries that it needs, from so many of the first facts.
  bool derive(std::size_t number, const Model &values, std::size_t facts) {
    const Clause &clause = source_.clauses[number];
    Node node{{.assertion = clause.assertion, .predicate = {}, .values = {}, .clause = number}, {}};
    for (const Application &premise : clause.body) {
      const GroundAtom fact = fact_of(premise, values);
      if (!known_.contains(fact) && !(is_ledger(premise) && find_entry(fact, facts))) return false;
      node.premises.push_back(known_.at(fact));
    }
    for (const Var var : witness::variables_of(clause)) node.inference.assignment.push_back(values(var));
    context_.budget.spend(30 * node.inference.assignment.size());
    if (clause.head) {
      const GroundAtom fact = fact_of(*clause.head, values);
      node.inference.predicate = fact.predicate;
      node.inference.values = fact.values;
      known_.emplace(fact, nodes_.size());
    }
    nodes_.push_back(std::move(node));
    return true;
  }

  /// Values under which the clause derives the entry, with this fact for its premises that are no entries.
  std::optional<Model> write(std::size_t number, const GroundAtom &entry, const GroundAtom *fact) {
    const Clause &clause = source_.clauses[number];
    context_.budget.spend(2);
    const bool needs_fact = !std::ranges::all_of(clause.body, [&](const Application &each) { return is_ledger(each); });
    if (clause.head->predicate != entry.predicate || needs_fact != (fact != nullptr)) return std::nullopt;
    for (const Application &premise : clause.body)
      if (!is_ledger(premise) && premise.predicate != fact->predicate) return std::nullopt;
    Solver solver(context_, Solver::Input::substitute);
    std::vector<Formula> parts{clause.constraint};
    const auto fix = [&](const Application &application, const GroundAtom &atom) {
      for (std::size_t i = 0; i < atom.values.size(); ++i)
        parts.push_back(context_.terms.has_value(application.arguments[i], atom.values[i].value()));
    };
    fix(*clause.head, entry);
    for (const Application &premise : clause.body)
      if (!is_ledger(premise)) fix(premise, *fact);
    solver.add(context_.terms.conjunction(std::move(parts)));
    if (!solver.satisfiable()) return std::nullopt;
    Model values;
    for (const Var var : witness::variables_of(clause)) values.set(var, solver.value(var));
    return values;
  }

  // What is read was mostly written a short while ago. An entry may rest on others, but only on older ones.
  bool find_entry(const GroundAtom &entry, std::size_t facts) {
    constexpr std::size_t deepest = 200;
    if (depth_ == deepest || !tried_.emplace(entry, facts).second) return false;
    ++depth_;
    for (std::size_t count = facts + 1; count-- > 0 && !known_.contains(entry);)
      for (const std::size_t writer : writers_)
        if (const auto values = write(writer, entry, count == 0 ? nullptr : &facts_[count - 1]);
            values && derive(writer, *values, count == 0 ? 0 : count - 1))
          break;
    --depth_;
    return known_.contains(entry);
  }

  const Context &context_;
  const Abridgement &abridgement_;
  const HornSystem &source_;
  /// The clauses whose head is a ledger.
  std::vector<std::size_t> writers_;
  std::vector<Node> nodes_;
  /// The facts of the given steps, in their order.
  std::vector<GroundAtom> facts_;
  /// The first node that derives a fact.
  HashMap<GroundAtom, std::size_t> known_;
  HashSet<std::pair<GroundAtom, std::size_t>> tried_;
  std::size_t depth_ = 0;
};

} // namespace

std::optional<Derivation> with_entries(const Context &context, const Abridgement &abridgement, Derivation derivation) {
  if (!witness::write_out(context.budget, derivation, witness::always_written_out)) return std::nullopt;
  EntryFinder finder(context, abridgement);
  for (const auto &step : derivation.steps)
    if (!finder.take(std::get<Inference>(step))) return std::nullopt;
  return finder.result();
}

} // namespace trawl::transform
