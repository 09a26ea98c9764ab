// After Müller-Olm and Seidl (POPL 2004). A predicate gets the monomials of its integers as further arguments. A rule's
// equations, each times each monomial, say how these change. So a polynomial invariant is a linear one of the clauses.
#include "src/engine/reduce/polynomials.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/monomials.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/reduce/reduction.hpp"
#include "src/engine/reduce/trim.hpp"

namespace trawl {
namespace {

/// Those of the integers among the variables, of a degree from 1 up to this.
std::vector<Var> monomials_of(Operations &operations, std::vector<Var> vars, std::size_t degree) {
  std::erase_if(vars, [](Var var) { return !var.is_integer(); });
  std::vector<Var> all = vars;
  for (std::size_t i = 0; i < all.size(); ++i)
    if (const std::vector<Var> factors = factors_of(operations, all[i]); factors.size() < degree)
      for (const Var var : vars)
        if (var >= factors.back()) all.push_back(multiplied_out(operations, all[i], var).var());
  return all;
}

/// Whether some rule adds a variable to another, which is how polynomials come about.
bool accumulates(const RuleSystem &system) {
  return std::ranges::any_of(system.rules, [](const Rule &rule) {
    return !rule.from.empty() && std::ranges::any_of(nodes(rule.constraint), [](Formula node) {
      return node.is_equality() && node.linear().monomials().size() > 2 &&
             node.linear().monomials().back().var.step() == 1;
    });
  });
}

/// One way to take a rule.
struct Path {
  std::size_t rule;
  Cube literals;
};

/// Where the cube holds a bound within one of its value, that value becomes an equation.
void pin_bounds(const Context &context, Cube &cube, const Valuation &model) {
  Solver solver(context);
  solver.add(context.terms.conjunction(cube));
  for (Formula &literal : cube)
    if (literal.kind() == Kind::less_equal && !solver.satisfiable(context.terms.lt(literal.excess(), -1)))
      literal = context.terms.eq(literal.linear(), Evaluator(model, &context.terms.operations)(literal.linear()));
}

/// Nothing if they are too many.
std::optional<std::vector<Path>> paths_of(const Context &context, const RuleSystem &system,
                                          const std::vector<Formula> &known) {
  constexpr std::size_t most_paths = 80;
  const HashSet<Var> state(system.state.begin(), system.state.end());
  std::vector<Path> paths;
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    const Rule &rule = system.rules[i];
    const Formula constraint =
        context.terms.conjunction({rule.constraint, rule.from.empty() ? Formula() : known[index(rule.from[0])]});
    Solver solver(context);
    solver.add(constraint);
    while (solver.satisfiable()) {
      if (paths.size() == most_paths) return std::nullopt;
      Cube cube = mbp(context, solver.implicant(constraint), solver.model(),
                      [&](Var var) { return state.contains(var.at(0)); });
      pin_bounds(context, cube, solver.model());
      solver.add(!context.terms.conjunction(cube));
      paths.push_back({i, std::move(cube)});
    }
  }
  return paths;
}

/// What follows from multiplying two of the cube's inequalities, as in Handelman's theorem.
Cube products_of_bounds(TermStore &terms, Cube cube) {
  constexpr std::size_t most_bounds = 4;
  std::erase_if(cube, [](Formula literal) { return literal.kind() != Kind::less_equal; });
  Cube products;
  for (std::size_t i = 0; i < cube.size() && cube.size() <= most_bounds; ++i)
    for (std::size_t j = 0; j < i; ++j)
      products.push_back(terms.ge(multiplied_out(terms.operations, cube[i].excess(), cube[j].excess()), 0));
  return products;
}

class Monomials {
public:
  Monomials(const Context &context, const RuleSystem &system, const std::vector<Path> &paths, std::size_t degree)
      : terms_(context.terms), system_(system), degree_(degree) {
    for (const auto &[name, arguments] : system.locations) {
      // The location's own arguments come last, where a replay looks for them.
      std::vector<Var> &all = arguments_.emplace_back(monomials_of(terms_.operations, arguments, degree));
      std::erase_if(all, [](Var var) { return !var.is_application(); });
      all.insert(all.end(), arguments.begin(), arguments.end());
      Predicate &predicate = clauses_.predicates.emplace_back(Predicate{name, {}});
      for (const Var var : all) predicate.sorts.push_back(var.sort());
    }
    for (const Path &path : paths) add_clause(context, path);
  }

  const HornSystem &clauses() const { return clauses_; }
  Replayed replayed(std::size_t clause) const { return Replayed::linear(system_.rules[rules_[clause]]); }

  std::vector<Invariant> invariants(const std::vector<Formula> &known, const Context &context,
                                    const Interpretation &model) const {
    std::vector<Invariant> result;
    // Each inequality of monomials would be hard work for a checker.
    const Interpretation least = trimmed(context, clauses_, model);
    for (std::size_t i = 0; const Definition &definition : least.definitions) {
      const Formula meaning =
          applied_to(terms_, definition.formula, definition.parameters, {arguments_[i].begin(), arguments_[i].end()});
      result.push_back({terms_.conjunction({known[i++], meaning})});
    }
    return result;
  }

private:
  void add_clause(const Context &context, const Path &path) {
    Operations &operations = terms_.operations;
    const Rule &rule = system_.rules[path.rule];
    PlainNames plain(context);
    Clause clause{{}, {}, {}, clauses_.clauses.size() + 1};
    std::vector<Var> vars;
    const auto applied = [&](LocationId location, Step step) {
      for (const Var var : system_.arguments(location)) vars.push_back(var.at(step));
      return plain.applied(static_cast<PredicateId>(index(location)), arguments_[index(location)], step);
    };
    if (!rule.from.empty()) clause.body.push_back(applied(rule.from[0], 0));
    if (rule.to) clause.head = applied(*rule.to, 1);
    Cube parts = path.literals;
    for (const Var monomial : monomials_of(operations, vars, degree_ - 1))
      for (const Formula literal : path.literals) {
        context.budget.spend(300);
        if (literal.is_equality()) parts.push_back(terms_.zero(multiplied_out(operations, literal.linear(), monomial)));
      }
    if (!rule.to) std::ranges::copy(products_of_bounds(terms_, path.literals), std::back_inserter(parts));
    for (const Var var : vars)
      for (const int sign : {1, -1})
        if (var.is_integer() && var.step() == 0)
          parts.push_back(terms_.ge(multiplied_out(operations, var, Linear(var) + sign), 0));
    for (Formula &part : parts)
      if (part.has_term())
        part = terms_.like(part, part.linear().renamed(std::ref(plain)));
      else
        part = renamed(terms_, part, std::ref(plain));
    clause.constraint = terms_.conjunction(std::move(parts));
    clauses_.clauses.push_back(std::move(clause));
    rules_.push_back(path.rule);
  }

  TermStore &terms_;
  const RuleSystem &system_;
  std::size_t degree_;
  /// What the arguments of each predicate stand for.
  std::vector<std::vector<Var>> arguments_;
  HornSystem clauses_;
  std::vector<std::size_t> rules_;
};

} // namespace

Verdict run_polynomials(const Task &task) {
  constexpr std::size_t largest = 400, most_for_squares = 7, most_for_cubes = 3;
  const RuleSystem &system = task.system;
  std::size_t widest = 0;
  for (const Location &location : system.locations)
    widest = std::max<std::size_t>(widest, std::ranges::count_if(location.arguments, &Var::is_integer));
  const auto is_linear = [](const Rule &rule) { return applications(rule.constraint).empty(); };
  if (widest > most_for_squares || size_of(system) > largest || !accumulates(system) ||
      !std::ranges::all_of(system.rules, is_linear))
    return Unknown{"polynomial invariants need a small system of integers that adds its variables up"};
  const std::vector<Formula> known = cheap_invariants(task);
  const auto paths = paths_of(task.context, system, known);
  if (!paths) return Unknown{"the rules have too many paths for polynomial invariants"};

  std::vector<std::shared_ptr<Monomials>> degrees{std::make_shared<Monomials>(task.context, system, *paths, 2)};
  // The degrees take turns, for as long as one of them uses its turn up.
  bool busy = true;
  for (std::uint64_t ticks = 5000000; std::exchange(busy, false); ticks *= 4) {
    for (std::size_t i = 0; i < (widest <= most_for_cubes ? 2 : 1); ++i) {
      if (i == degrees.size()) degrees.push_back(std::make_shared<Monomials>(task.context, system, *paths, i + 2));
      task.say(1, [&] { return "degree " + std::to_string(i + 2); });
      ClauseVerdict verdict;
      const std::uint64_t start = task.context.budget.spent();
      task.context.budget.attempt(ticks, [&] {
        verdict = task.solve_clauses(task.context, degrees[i]->clauses(),
                                     {"polynomials", "counters", "phases", "forward", "bmc", "kind", "abmc"});
      });
      task.context.budget.poll();
      busy = busy || task.context.budget.spent() - start >= ticks;
      if (!std::holds_alternative<Unknown>(verdict))
        return lifted(task, std::move(verdict), std::bind_front(&Monomials::invariants, degrees[i], known),
                      std::bind_front(&Monomials::replayed, degrees[i]));
    }
  }
  return Unknown{"the engines give up on the monomials"};
}

} // namespace trawl
