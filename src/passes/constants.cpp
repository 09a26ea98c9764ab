// An optimistic data-flow analysis, after Wegman and Zadeck's conditional constant propagation, whose facts are
// `x = c` and `x = y + c`. Booleans are numbers modulo 2.
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/passes.hpp"

#include <algorithm>
#include <set>

namespace trawl::passes {
namespace {

/// `base + offset`. In a predicate's state, the base of an argument is 1 plus the position of the first one in its
/// class. Base 0 is zero.
struct Offset {
  std::size_t base = 0;
  Integer offset;
  friend bool operator==(const Offset &, const Offset &) = default;
};
using Offsets = std::vector<Offset>;

Integer wrapped(const Integer &offset, Var var) { return var.is_bool() ? mod(offset, 2) : offset; }

/// A term that the conjunct makes zero.
std::optional<Linear> equation(Formula part) {
  if (part.is_equation()) return part.linear();
  if (part.kind() == Kind::variable) return Linear(part.var()) - (part.negated() ? 0 : 1);
  const auto pair = part.kind() == Kind::ite ? equated_variables(part.positive()) : std::nullopt;
  if (pair) return Linear(pair->first) - pair->second - (part.negated() ? 1 : 0);
  return std::nullopt;
}

/// What the analysis reads of a constraint.
struct Facts {
  explicit Facts(Formula constraint) {
    for (const Formula part : conjuncts(constraint)) {
      if (auto term = equation(part))
        equations.push_back(std::move(*term));
      else if (part.kind() == Kind::less_equal || part.kind() == Kind::equal || part.is_real())
        guards.push_back(part);
    }
    std::ranges::stable_sort(equations, {}, [](const Linear &term) {
      return std::ranges::count_if(term.monomials(), [](const Monomial &each) { return each.var.step() == 1; });
    });
  }
  /// Those with fewer targets come first.
  std::vector<Linear> equations;
  std::vector<Formula> guards;
};

/// Follows one edge from one state.
class Transfer {
public:
  Transfer(const std::vector<Var> &sources, const Offsets &state) : sources_(sources), state_(state) {}

  /// False if the edge cannot be taken.
  bool assume(const Facts &facts) {
    for (const Linear &term : facts.equations)
      if (!assume_zero(term)) return false;
    return std::ranges::none_of(facts.guards, [&](Formula guard) {
      const Linear term = evaluate(guard.linear());
      const int sign = term.constant().sign();
      return term.is_constant() && (!guard.is_inequality() ? sign == 0 : sign <= 0) == guard.negated();
    });
  }

  Offsets result(const std::vector<Var> &targets, const std::vector<Copy> &copies) {
    Offsets values;
    values.reserve(targets.size());
    auto copy = copies.begin();
    for (const Var target : targets) {
      if (copy != copies.end() && copy->target == target)
        values.push_back(source_value(position((copy++)->source)));
      else
        values.push_back(numbered(evaluate(target.at(1))));
    }
    return values;
  }

private:
  std::size_t position(Var var) const {
    const auto found = std::ranges::lower_bound(sources_, var);
    return found != sources_.end() && *found == var ? found - sources_.begin() : sources_.size();
  }

  Offset source_value(std::size_t position) const {
    const Offset &value = state_[position];
    const auto fixed = fixed_.find(value.base);
    return fixed == fixed_.end() ? value : Offset{0, value.offset + fixed->second};
  }

  Linear evaluate(const Linear &term) const {
    std::vector<Monomial> sum;
    Integer constant = term.constant();
    for (const auto &[var, factor] : term.monomials()) {
      if (const auto found = targets_.find(var); found != targets_.end()) {
        for (const Monomial &each : found->second.monomials()) sum.push_back({each.var, each.coefficient * factor});
        constant += found->second.constant() * factor;
      } else if (const std::size_t at = position(var); at < sources_.size()) {
        const Offset value = source_value(at);
        if (value.base != 0) sum.push_back({sources_[value.base - 1], factor});
        constant += value.offset * factor;
      } else {
        sum.push_back({var, factor});
      }
    }
    return {std::move(sum), std::move(constant)};
  }

  bool assume_zero(const Linear &equation) {
    constexpr std::size_t longest = 32;
    const Linear term = evaluate(equation);
    if (term.is_constant()) return wrapped(term.constant(), equation.monomials().front().var).is_zero();
    // An application is an unknown that is never solved for.
    auto last = term.monomials().rbegin();
    while (last->var.is_application() && last + 1 != term.monomials().rend()) ++last;
    const auto &[var, factor] = *last;
    if (var.is_application() || !factor.is_unit() || term.monomials().size() > longest) return true;
    if (var.step() == 1)
      targets_.try_emplace(var, Linear(var) - term * factor);
    else if (const std::size_t at = position(var); at < sources_.size() && term.monomials().size() == 1)
      fixed_.try_emplace(at + 1, -term.constant() * factor);
    return true;
  }

  Offset numbered(const Linear &term) {
    if (term.is_constant()) return {0, term.constant()};
    const auto &[var, factor] = term.monomials().front();
    if (const std::size_t at = position(var); at < sources_.size() && term.monomials().size() == 1 && factor.is_one())
      return {at + 1, term.constant()};
    return {bases_.try_emplace(term.without_constant(), sources_.size() + 1 + bases_.size()).first->second,
            term.constant()};
  }

  const std::vector<Var> &sources_;
  const Offsets &state_;
  /// The values that the guards give to bases.
  HashMap<std::size_t, Integer> fixed_;
  HashMap<Var, Linear> targets_;
  HashMap<Linear, std::size_t> bases_;
};

/// The states of an edge's premises as one, over their arguments in the order of variables.
struct Sources {
  void append(const std::vector<Var> &arguments, Step step, const Offsets &state) {
    const std::size_t before = variables.size();
    for (const Var var : arguments) variables.push_back(var.at(step));
    for (const auto &[base, offset] : state) offsets.push_back({base == 0 ? 0 : base + before, offset});
  }

  std::vector<Var> variables;
  Offsets offsets;
};

/// The facts that hold in both, as a state.
Offsets join(const std::vector<Var> &arguments, const Offsets &a, const Offsets &b) {
  using Key = std::pair<std::pair<std::size_t, std::size_t>, Integer>;
  HashMap<Key, std::size_t> firsts;
  Offsets result;
  result.reserve(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Var var = arguments[i];
    const Integer gap = wrapped(a[i].offset - b[i].offset, var);
    if (a[i].base == 0 && b[i].base == 0 && gap.is_zero()) {
      result.push_back({0, wrapped(a[i].offset, var)});
      continue;
    }
    const Key key{{a[i].base << sort_bits | static_cast<std::size_t>(var.sort()), b[i].base}, gap};
    const std::size_t first = firsts.try_emplace(key, i).first->second;
    result.push_back({first + 1, wrapped(a[i].offset - a[first].offset, var)});
  }
  return result;
}

/// For each predicate, what holds of all its facts; nothing if it has none.
std::vector<std::optional<Offsets>> analyse(const Workspace &work) {
  const Graph &graph = work.graph;
  const Adjacency adjacency(graph);
  const std::vector<PredicateId> order = DepthFirst(graph, adjacency).order;
  std::vector<std::size_t> ranks(graph.nodes.size());
  for (std::size_t i = 0; i < order.size(); ++i) ranks[index(order[i])] = i;
  std::vector<Facts> facts;
  for (const Edge &edge : graph.edges) facts.emplace_back(edge.effect.constraint);

  std::vector<std::optional<Offsets>> states(graph.nodes.size());
  std::vector<std::size_t> changes(graph.nodes.size());
  std::set<std::size_t> todo;
  const auto follow = [&](std::size_t i, const std::vector<Var> &sources, const Offsets &values) {
    const Edge &edge = graph.edges[i];
    if (!edge.to) return;
    const std::vector<Var> &targets = graph.node(*edge.to).arguments;
    work.context.budget.spend(8 * targets.size() +
                              ticks_per_node * (facts[i].equations.size() + facts[i].guards.size()));
    Transfer transfer(sources, values);
    if (!transfer.assume(facts[i])) return;
    const Offsets arriving = transfer.result(targets, edge.effect.copies);
    std::optional<Offsets> &state = states[index(*edge.to)];
    Offsets joined = join(targets, state ? *state : arriving, arriving);
    if (state == joined) return;
    // A long shift register loses one fact in each sweep, which would take quadratic time.
    constexpr std::size_t most_changes = 400;
    if (++changes[index(*edge.to)] > most_changes)
      for (std::size_t k = 0; k < joined.size(); ++k) joined[k] = {k + 1, 0};
    state = std::move(joined);
    todo.insert(ranks[index(*edge.to)]);
  };
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    if (graph.edges[i].from.empty()) follow(i, {}, {});
  const auto follow_all_premises = [&](std::size_t i) {
    const std::vector<PredicateId> &from = graph.edges[i].from;
    Sources sources;
    for (std::size_t k = from.size(); k-- > 0;) {
      if (!states[index(from[k])]) return;
      sources.append(graph.node(from[k]).arguments, premise_step(k), *states[index(from[k])]);
    }
    follow(i, sources.variables, sources.offsets);
  };
  // Sweeps in reverse postorder, so that a loop's head sees all its back edges before the body is followed again.
  for (std::size_t rank = 0; !todo.empty(); ++rank) {
    const auto next = todo.lower_bound(rank);
    rank = todo.extract(next == todo.end() ? todo.begin() : next).value();
    const Offsets state = states[index(order[rank])].value_or(Offsets());
    for (const std::size_t i : adjacency.outgoing[index(order[rank])]) {
      if (graph.edges[i].from.size() == 1)
        follow(i, graph.node(order[rank]).arguments, state);
      else
        follow_all_premises(i);
    }
  }
  return states;
}

Formula definition(TermStore &terms, Var var, const Offset &value, const std::vector<Var> &arguments) {
  if (value.base == 0) return terms.has_value(var, value.offset);
  const Var base = arguments[value.base - 1];
  return var.is_bool() ? terms.same(var, base) ^ value.offset.is_one() : terms.eq(var, Linear(base) + value.offset);
}

} // namespace

bool propagate_constants(const Workspace &work) {
  Graph &graph = work.graph;
  const std::vector<std::optional<Offsets>> states = analyse(work);
  std::vector<std::vector<Removal>> removals(graph.nodes.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    const std::vector<Var> &arguments = graph.nodes[i].arguments;
    if (const std::optional<Offsets> &state = states[i]) {
      for (std::size_t k = 0; k < arguments.size(); ++k)
        if ((*state)[k].base != k + 1)
          removals[i].push_back({arguments[k], definition(work.context.terms, arguments[k], (*state)[k], arguments)});
    } else if (!graph.nodes[i].removed) {
      graph.remove(static_cast<PredicateId>(i), false);
    }
  }
  const auto dead = std::erase_if(graph.edges, [&](const Edge &edge) { return graph.touches_removed(edge); });
  return remove_arguments(work, removals) || dead > 0;
}

} // namespace trawl::passes
