// After Müller-Olm and Seidl (POPL 2004). A predicate gets the monomials of its integers as further arguments. A rule's
// equations, each times each monomial, say how these change. So a polynomial invariant is a linear one of the clauses.
// All that is added holds of the true products, and the rules' own literals stay, so the runs are the same.
#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/monomials.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/replayable.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"
#include "src/transform/support/trim.hpp"

namespace trawl::transform {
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

/// The most integers that a location has.
std::size_t widest_location(const RuleSystem &system) {
  std::size_t widest = 0;
  for (const Location &location : system.locations)
    widest = std::max<std::size_t>(widest, std::ranges::count_if(location.arguments, &Var::is_integer));
  return widest;
}

class Monomials final : public Replayable {
public:
  Monomials(const Input<RuleSystem> &input, std::vector<Path> paths, std::size_t degree)
      : Replayable(input.system), terms_(input.context.terms), known_(input.known), paths_(std::move(paths)),
        degree_(degree) {
    for (const auto &[name, arguments] : system_.locations) {
      // The location's own arguments come last, where a replay looks for them.
      std::vector<Var> &all = arguments_.emplace_back(monomials_of(terms_.operations, arguments, degree));
      std::erase_if(all, [](Var var) { return !var.is_application(); });
      all.insert(all.end(), arguments.begin(), arguments.end());
      Predicate &predicate = clauses_.predicates.emplace_back(Predicate{name, {}});
      for (const Var var : all) predicate.sorts.push_back(var.sort());
    }
    for (const Path &path : paths_) add_clause(input.context, path);
  }

  std::string summary() const override { return "degree " + std::to_string(degree_); }

  std::shared_ptr<const Result> rival(const Input<RuleSystem> &input) const override {
    constexpr std::size_t most_for_cubes = 3;
    return widest_location(system_) > most_for_cubes ? nullptr : std::make_shared<Monomials>(input, paths_, 3);
  }

  // The paths start within the known invariants, so the model must keep within these.
  Model model_back(const Context &context, const Interpretation &model) const override {
    std::vector<Invariant> result;
    // Each inequality of monomials would be hard work for a checker.
    const Interpretation least = trimmed(context, clauses_, model);
    for (std::size_t i = 0; const Definition &definition : least.definitions) {
      const Formula meaning =
          applied_to(terms_, definition.formula, definition.parameters, {arguments_[i].begin(), arguments_[i].end()});
      result.push_back({terms_.conjunction({known_[i++], meaning})});
    }
    return result;
  }

private:
  void add_clause(const Context &context, const Path &path) {
    Operations &operations = terms_.operations;
    const Rule &rule = system_.rules[path.rule];
    PlainNames plain(context);
    Clause clause;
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
    add(std::move(clause), Replayed::linear(rule));
  }

  TermStore &terms_;
  std::vector<Formula> known_;
  std::vector<Path> paths_;
  std::size_t degree_;
  /// What the arguments of each predicate stand for.
  std::vector<std::vector<Var>> arguments_;
};

Outcome<RuleSystem> add_monomials(const Input<RuleSystem> &input) {
  constexpr std::size_t most_for_squares = 7;
  const RuleSystem &system = input.system;
  const auto is_linear = [](const Rule &rule) { return applications(rule.constraint).empty(); };
  if (widest_location(system) > most_for_squares || !is_small(system) || !accumulates(system) ||
      !std::ranges::all_of(system.rules, is_linear))
    return Obstacle{"polynomial invariants need a small system of integers that adds its variables up"};
  auto paths = paths_of(input.context, system, input.known);
  if (!paths) return Obstacle{"the rules have too many paths for polynomial invariants"};
  return std::make_shared<Monomials>(input, std::move(*paths), 2);
}

} // namespace

// The further arguments help only where an invariant is sought, and cost time everywhere.
const OfRules polynomials{.name = "polynomials",
                          .title = "the engines on the monomials of the arguments",
                          .keeps = Keeps::both,
                          .objection = needs_linear,
                          .apply = add_monomials,
                          .schedule = {.family = "polynomials",
                                       .share = 4,
                                       .traits = {Trait::uses_invariants, Trait::monomials},
                                       .futile = {Trait::monomials, Trait::splitting, Trait::enumeration,
                                                  Trait::bounded, Trait::induction, Trait::shortcuts}}};

} // namespace trawl::transform
