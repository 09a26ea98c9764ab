#include "src/lower/clausifier.hpp"

#include "solver/term/traverse.hpp"
#include "src/lower/elimination.hpp"

#include <map>

namespace trawl::lower {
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

} // namespace

Clausifier::Clausifier(const Context &context, syntax::Terms &input, SortMap &sorts, const format::Limits &limits,
                       bool eliminates, const View &view, std::function<PredicateId(syntax::FunctionId)> predicate)
    : lowering(
          context, input, sorts, limits,
          {[this](syntax::Term, const std::vector<Var> &bound, Formula body) { return exists(bound, body); },
           [this, predicate = std::move(predicate)](syntax::FunctionId function, std::span<const Meaning> arguments) {
             const Var var = space_.roles.fresh(Sort::boolean, Role::application);
             atoms_[var] = {predicate(function), {arguments.begin(), arguments.end()}};
             return space_.terms.variable(var);
           },
           view.blasts, view.laws}),
      context_(context.plain()), eliminates_(eliminates), space_(lowering.space), blasts_(view.blasts) {}

Formula Clausifier::exists(const std::vector<Var> &bound, Formula body) {
  constexpr std::uint64_t effort = 20000000;
  if (!eliminates_) {
    const Var var = space_.roles.fresh(Sort::boolean, Role::quantifier);
    quantifiers_[var] = body;
    return space_.terms.variable(var);
  }
  if (const std::optional<Formula> result = without_variables(context_, space_, bound, body, effort)) return *result;
  const Var var = space_.fresh(Sort::boolean);
  for (const Role role : {Role::gap, Role::doubt})
    space_.mark(role, var, "a quantifier that takes too long to eliminate");
  return space_.terms.variable(var);
}

Application Clausifier::application(const Atom &atom) {
  Application result{atom.predicate, {}};
  result.arguments.reserve(atom.arguments.size());
  for (const Meaning &argument : atom.arguments)
    if (blasts_ && space_.width(argument.sort()) > 0)
      for (const Formula bit : lowering.bits(argument)) result.arguments.push_back(space_.integers.variable(bit));
    else
      result.arguments.push_back(argument.is_bool() ? space_.integers.variable(argument.formula())
                                                    : space_.integers.variable(argument.term()));
  return result;
}

/// Removes the quantifiers of a formula whose free variables are read existentially, unless one is universal in effect.
/// No renaming is needed, by the rule on binders of `syntax::Terms`.
Formula Clausifier::without_quantifiers(Formula formula) {
  TermStore &terms = space_.terms;
  const auto operands = [&](Formula part) -> std::vector<Formula> {
    if (!space_.roles.occurs(Role::quantifier, part)) return {};
    space_.budget.spend(20 + part.children().size());
    if (part.kind() == Kind::ite) return branches(terms, part);
    if (part.is_literal()) {
      if (part.negated()) throw Unsupported("forall in the body of a clause");
      return {quantifiers_.at(part.var())};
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

/// `formula`, and the definitions that it and `vars` depend on. Those include the range of each bit-vector.
Formula Clausifier::with_definitions(Formula formula, std::span<const Var> vars) {
  const std::vector<Var> defined = space_.integers.dependencies(formula, vars);
  std::vector<Formula> parts{formula, lowering.congruences(defined)};
  for (const Var var : defined) {
    parts.push_back(space_.integers.definition(var));
    if (space_.roles.occurs(Role::application, parts.back()))
      throw Unsupported("a predicate inside an argument or an integer term");
    if (space_.roles.occurs(Role::quantifier, parts.back()))
      throw Unsupported("a quantifier inside an argument or an integer term");
  }
  return space_.terms.conjunction(std::move(parts));
}

std::vector<Clause> Clausifier::operator()(const syntax::Assertion &assertion, std::span<const Var> shared) {
  lowering.start_command();
  std::vector<Clause> clauses;
  for (const Case &violation : Splitter(space_)(without_quantifiers(!lowering(assertion.formula).formula()))) {
    Clause &clause = clauses.emplace_back();
    clause.assertion = assertion.number;
    clause.line = assertion.position.line;
    std::vector<Var> arguments;
    for (const Formula literal : violation.literals) {
      Application applied = application(atoms_.at(literal.var()));
      arguments.insert(arguments.end(), applied.arguments.begin(), applied.arguments.end());
      applied.arguments.insert(applied.arguments.end(), shared.begin(), shared.end());
      if (!literal.negated())
        clause.body.push_back(std::move(applied));
      else if (!clause.head)
        clause.head = std::move(applied);
      else
        throw Unsupported("a clause that is not Horn (two heads, or a negated predicate in the body)");
    }
    space_.expansion.charge(arguments.size() / 8);
    clause.constraint = with_definitions(violation.constraint, arguments);
    if (space_.roles.occurs(Role::gap, clause.constraint))
      std::ranges::copy(variables(clause.constraint), std::back_inserter(arguments));
    for (const Var var : arguments)
      if (space_.roles.has(Role::gap, var))
        clause.gaps.push_back(
            {var, space_.roles.has(Role::doubt, var)
                      ? "what is not supported: " + space_.construct(var) + " on line " + std::to_string(clause.line)
                      : space_.construct(var)});
    // Every fact must keep the ranges of its bit-vectors, and the shared ones are among them.
    if (!shared.empty()) clause.constraint = space_.terms.conjunction({clause.constraint, ranges(shared)});
  }
  return clauses;
}

} // namespace trawl::lower
