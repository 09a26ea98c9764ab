#include "src/smtlib/read/clausifier.hpp"

#include "solver/term/traverse.hpp"

#include <map>

namespace trawl::smtlib {
namespace {

/// Computes `combine(formula, operands(formula))` for `root` and what it needs, operands first, into `done`. Formulas
/// keep their signs.
template <class Result, class Operands, class Combine>
void bottom_up(Formula root, HashMap<Formula, Result> &done, const Operands &operands, const Combine &combine) {
  struct Visit {
    Formula formula;
    std::vector<Formula> operands;
    std::size_t next = 0;
  };
  std::vector<Visit> stack;
  stack.push_back({root, operands(root)});
  while (!stack.empty()) {
    Visit &visit = stack.back();
    if (visit.next == visit.operands.size()) {
      Result result = combine(visit.formula, visit.operands);
      done.emplace(visit.formula, std::move(result));
      stack.pop_back();
    } else if (const Formula operand = visit.operands[visit.next++]; !done.contains(operand)) {
      stack.push_back({operand, operands(operand)});
    }
  }
}

/// The two cases of an `ite` of either sign.
std::vector<Formula> branches(TermStore &terms, Formula ite) {
  const auto parts = ite.children();
  return {terms.conjunction({parts[0], parts[1] ^ ite.negated()}),
          terms.conjunction({!parts[0], parts[2] ^ ite.negated()})};
}

/// One way to violate an assertion: the constraint and the literals over predicates hold.
struct Case {
  /// Sorted placeholders. A negated one is the head of the clause.
  std::vector<Formula> literals;
  Formula constraint;
};
using Cases = std::vector<Case>;

/// The disjunctive normal form over the predicates. Cases with the same literals are merged, so that a shared formula
/// stays shared.
class Splitter {
public:
  explicit Splitter(Workspace &workspace) : space_(workspace), terms_(workspace.terms) {}

  Cases operator()(Formula root) {
    bottom_up(
        root, done_, [&](Formula formula) { return operands(formula); },
        [&](Formula formula, const std::vector<Formula> &parts) {
          if (!has_predicate(formula)) return formula.is_false() ? Cases() : Cases{{{}, formula}};
          if (formula.is_literal()) return Cases{{{formula}, Formula()}};
          return formula.is_and() ? product(parts) : sum(parts);
        });
    return std::move(done_.at(root));
  }

private:
  bool has_predicate(Formula formula) { return space_.roles.occurs(Role::application, formula); }

  /// Looks through nested junctions of the same kind, and joins the parts without predicates into one.
  std::vector<Formula> operands(Formula formula) {
    if (formula.is_literal() || !has_predicate(formula)) return {};
    if (formula.kind() == Kind::ite) return branches(terms_, formula);
    const bool flip = formula.negated();
    std::vector<Formula> result, plain, todo{formula.positive()};
    HashSet<Formula> seen;
    while (!todo.empty()) {
      const Formula junction = todo.back();
      todo.pop_back();
      space_.budget.spend(junction.children().size());
      for (const Formula child : junction.children()) {
        if (!has_predicate(child))
          plain.push_back(child);
        else if (!seen.insert(child).second)
          continue;
        else if (child.is_and())
          todo.push_back(child);
        else
          result.push_back(child ^ flip);
      }
    }
    space_.expansion.charge(seen.size());
    std::sort(result.begin(), result.end());
    result.push_back(terms_.conjunction(std::move(plain)) ^ flip);
    return result;
  }

  Cases sum(const std::vector<Formula> &parts) {
    Cases all;
    for (const Formula part : parts)
      for (const Case &each : done_.at(part)) add(all, each.literals, each.constraint);
    return merged(std::move(all));
  }

  Cases product(const std::vector<Formula> &parts) {
    std::vector<Formula> literals, constraints;
    for (const Formula part : parts) {
      if (done_.at(part).size() != 1) continue;
      const Case &only = done_.at(part).front();
      literals.insert(literals.end(), only.literals.begin(), only.literals.end());
      constraints.push_back(only.constraint);
    }
    Cases all;
    add(all, std::move(literals), terms_.conjunction(std::move(constraints)));
    for (const Formula part : parts)
      if (done_.at(part).size() != 1) all = product(all, done_.at(part));
    return all;
  }

  Cases product(const Cases &left, const Cases &right) {
    Cases all;
    for (const Case &a : left) {
      for (const Case &b : right) {
        std::vector<Formula> literals = a.literals;
        literals.insert(literals.end(), b.literals.begin(), b.literals.end());
        add(all, std::move(literals), terms_.conjunction({a.constraint, b.constraint}));
      }
    }
    return merged(std::move(all));
  }

  /// Unless the case is contradictory.
  void add(Cases &cases, std::vector<Formula> literals, Formula constraint) {
    space_.expansion.charge(literals.size() + 1);
    std::sort(literals.begin(), literals.end());
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    const auto opposite = [](Formula a, Formula b) { return a == !b; };
    if (!constraint.is_false() && std::adjacent_find(literals.begin(), literals.end(), opposite) == literals.end())
      cases.push_back({std::move(literals), constraint});
  }

  Cases merged(Cases cases) {
    if (cases.size() < 2) return cases;
    std::map<std::vector<Formula>, std::vector<Formula>> groups;
    for (Case &each : cases) groups[std::move(each.literals)].push_back(each.constraint);
    cases.clear();
    for (auto &[literals, constraints] : groups)
      cases.push_back({literals, terms_.disjunction(std::move(constraints))});
    return cases;
  }

  Workspace &space_;
  TermStore &terms_;
  HashMap<Formula, Cases> done_;
};

Application applied_to_variables(TermTable &integers, const Atom &atom) {
  Application application{atom.predicate, {}};
  application.arguments.reserve(atom.arguments.size());
  for (const Meaning &argument : atom.arguments)
    application.arguments.push_back(argument.is_bool() ? integers.variable(argument.formula())
                                                       : integers.variable(argument.term()));
  return application;
}

/// Removes the quantifiers of a formula whose free variables are read existentially, unless one is universal in effect.
Formula without_quantifiers(Workspace &workspace, const Quantifiers &quantifiers, Formula formula) {
  TermStore &terms = workspace.terms;
  const auto operands = [&](Formula part) -> std::vector<Formula> {
    if (!workspace.roles.occurs(Role::quantifier, part)) return {};
    workspace.budget.spend(20 + part.children().size());
    if (part.kind() == Kind::ite) return branches(terms, part);
    if (part.is_literal()) {
      const Exists &exists = quantifiers[part.var()];
      if (!part.negated()) return {exists.body};
      throw Unsupported(exists.written_as_forall ? "forall in the body of a clause" : "exists in the head of a clause",
                        exists.position);
    }
    std::vector<Formula> children;
    for (const Formula child : part.children()) children.push_back(child ^ part.negated());
    return children;
  };
  HashMap<Formula, Formula> done;
  bottom_up(formula, done, operands, [&](Formula part, std::vector<Formula> &parts) {
    if (parts.empty()) return part;
    for (Formula &each : parts) each = done.at(each);
    return part.is_and() ? terms.conjunction(std::move(parts)) : terms.disjunction(std::move(parts));
  });
  return done.at(formula);
}

/// The variables that a clause only copies from its premises. A bit-vector among them is within its range already, and
/// saying so again would keep it from being sliced.
HashSet<Var> only_copied(const Clause &clause, const std::vector<Formula> &parts) {
  HashMap<Var, std::vector<Var>> copies;
  std::vector<Var> read, given;
  for (const Formula whole : parts)
    for (const Formula part : conjuncts(whole)) {
      const std::vector<Var> vars = variables(part);
      if (vars.size() == 2 && part.is_equality() && part.solves(vars[0]) && part.solution(vars[0]) == Linear(vars[1]))
        copies[vars[0]].push_back(vars[1]), copies[vars[1]].push_back(vars[0]);
      else
        read.insert(read.end(), vars.begin(), vars.end());
    }
  for (const Application &premise : clause.body)
    given.insert(given.end(), premise.arguments.begin(), premise.arguments.end());
  const auto closure = [&](std::vector<Var> todo, const HashSet<Var> &excluded) {
    HashSet<Var> found;
    while (!todo.empty()) {
      const Var var = todo.back();
      todo.pop_back();
      if (!excluded.contains(var) && found.insert(var).second) std::ranges::copy(copies[var], std::back_inserter(todo));
    }
    return found;
  };
  return closure(std::move(given), closure(std::move(read), {}));
}

/// `formula`, and the definitions that it and `vars` depend on. It may be the constraint of `clause`.
Formula with_definitions(Workspace &workspace, Formula formula, std::span<const Var> vars, Position position,
                         const Clause *clause = nullptr) {
  std::vector<Var> ranged;
  HashSet<Var> known;
  std::vector<Formula> parts{formula};
  for (const Var var : workspace.integers.dependencies(formula, vars, known)) {
    if (workspace.integers.is_ranged(var)) {
      ranged.push_back(var);
      continue;
    }
    parts.push_back(workspace.integers.definition(var));
    if (workspace.roles.occurs(Role::application, parts.back()))
      throw Unsupported("a predicate inside an argument or an integer term", position);
    if (workspace.roles.occurs(Role::quantifier, parts.back()))
      throw Unsupported("a quantifier inside an argument or an integer term", position);
  }
  const HashSet<Var> spared =
      clause != nullptr && workspace.abstracting && !ranged.empty() ? only_copied(*clause, parts) : HashSet<Var>();
  for (const Var var : ranged)
    if (!spared.contains(var)) parts.push_back(workspace.integers.definition(var));
  return workspace.terms.conjunction(std::move(parts));
}

} // namespace

Formula existential_form(Workspace &workspace, const Elaborator &elaborator, Formula formula, Position position) {
  return with_definitions(workspace, without_quantifiers(workspace, elaborator.quantifiers(), formula), {}, position);
}

std::vector<Clause> horn_clauses(Workspace &workspace, const Elaborator &elaborator, Formula formula,
                                 Position position) {
  std::vector<Clause> clauses;
  for (const Case &violation :
       Splitter(workspace)(without_quantifiers(workspace, elaborator.quantifiers(), !formula))) {
    Clause &clause = clauses.emplace_back();
    std::vector<Var> arguments;
    for (const Formula literal : violation.literals) {
      const Atom &atom = elaborator.atoms()[literal.var()];
      Application application = applied_to_variables(workspace.integers, atom);
      arguments.insert(arguments.end(), application.arguments.begin(), application.arguments.end());
      if (!literal.negated())
        clause.body.push_back(std::move(application));
      else if (!clause.head)
        clause.head = std::move(application);
      else
        throw Unsupported("a clause that is not Horn (two heads, or a negated predicate in the body)", atom.position);
    }
    workspace.expansion.charge(arguments.size() / 8);
    clause.constraint = with_definitions(workspace, violation.constraint, arguments, position, &clause);
    clause.line = position.line;
    if (workspace.roles.occurs(Role::gap, clause.constraint))
      for (const Var var : variables(clause.constraint))
        if (workspace.roles.of(var) == Role::gap) clause.gaps.push_back(workspace.gap(var));

    for (const Var var : arguments)
      if (workspace.roles.of(var) == Role::gap) clause.gaps.push_back(workspace.gap(var));
  }
  return clauses;
}

} // namespace trawl::smtlib
