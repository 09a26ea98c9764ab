#include "src/passes/flags.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

#include <algorithm>
#include <bitset>

namespace trawl::passes {
namespace {

constexpr std::size_t most_atoms = 8, largest_definition = 200;

/// Truth tables that take the atoms to be independent.
class TruthTables {
public:
  using Table = std::bitset<std::size_t{1} << most_atoms>;

  /// Nothing if the formulas so far have too many atoms.
  std::optional<Table> operator()(Formula formula) {
    for (const Formula node : nodes(formula)) {
      if (tables_.contains(node)) continue;
      Table table;
      table.set();
      const auto children = node.children();
      if (node.kind() == Kind::ite) {
        table = (of(children[0]) & of(children[1])) | (of(!children[0]) & of(children[2]));
      } else if (node.is_literal() && !node.is_true()) {
        if (atoms_ == most_atoms) return std::nullopt;
        table = column(atoms_++);
      } else {
        for (const Formula child : children) table &= of(child);
      }
      tables_.emplace(node, table);
    }
    return of(formula);
  }

private:
  static Table column(std::size_t atom) {
    Table table;
    for (std::size_t width = 1; width < table.size(); width *= 2)
      table |= width == std::size_t{1} << atom ? Table().set() >> (table.size() - width) << width : table << width;
    return table;
  }
  Table of(Formula part) const { return part.negated() ? ~tables_.at(part.positive()) : tables_.at(part); }

  HashMap<Formula, Table> tables_;
  std::size_t atoms_ = 0;
};

struct Flag {
  Var boolean;
  /// Its values where the Boolean is true and false.
  Integer then, otherwise;
};

std::optional<Var> only_variable(Formula atom) {
  if (!atom.is_arithmetic() || atom.applied() != nullptr || atom.linear().monomials().size() != 1) return std::nullopt;
  return atom.linear().monomials().front().var;
}

class FlagFinder {
public:
  FlagFinder(const Context &context, VariablePool &pool) : context_(context), terms_(context.terms), pool_(pool) {}

  Formula run(Formula formula) {
    if (!find_candidates(formula)) return formula;
    LocalSupply locals(pool_, variables(formula));
    std::vector<Formula> parts = conjuncts(formula);
    for (Formula &part : parts)
      if (part.is_or()) part = examine(part, locals);
    if (flags_.empty()) return formula;
    return Rewriter(terms_, [&](Formula atom) {
      context_.budget.spend(ticks_per_node);
      const auto var = only_variable(atom);
      if (!var || !flags_.contains(*var)) return atom;
      const Flag &flag = flags_.at(*var);
      return terms_.ite(terms_.variable(flag.boolean), at(atom, flag.then), at(atom, flag.otherwise));
    })(terms_.conjunction(std::move(parts)));
  }

private:
  bool find_candidates(Formula formula) {
    for (const Formula node : nodes(formula)) {
      if (!node.has_term()) continue;
      for_each_var(node, [&](Var var) {
        if (pool_.is_local(var)) alone_.try_emplace(var, true).first.value() &= only_variable(node).has_value();
      });
    }
    return std::ranges::any_of(alone_, [](const auto &entry) { return entry.second; });
  }

  Formula at(Formula atom, const Integer &value) const {
    return terms_.like(atom, atom.linear().monomials().front().coefficient * value + atom.linear().constant());
  }

  /// The part where `var` has the value, or none of those that its equalities name.
  Formula assuming(Formula part, Var var, const std::optional<Integer> &value) const {
    return Rewriter(terms_, [&](Formula atom) {
      context_.budget.spend(ticks_per_node);
      if (only_variable(atom) != var) return atom;
      return value ? at(atom, *value) : atom.is_equality() ? Formula::constant(false) : atom;
    })(part);
  }

  /// The nodes of a small formula; none of a large one.
  static std::vector<Formula> few_nodes(Formula part) {
    std::vector<Formula> all{part.positive()};
    HashSet<Formula> seen;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all.size() + all[i].children().size() > largest_definition) return {};
      for (const Formula child : all[i].children())
        if (seen.insert(child.positive()).second) all.push_back(child.positive());
    }
    return all;
  }

  /// Notes a flag that the conjunct confines to two values, and returns what takes the conjunct's place.
  Formula examine(Formula part, LocalSupply &locals) {
    std::vector<std::pair<Var, Integer>> named;
    for (const Formula node : few_nodes(part)) {
      context_.budget.spend(5);
      const auto var = node.is_equality() ? only_variable(node) : std::nullopt;
      if (var && alone_.contains(*var) && alone_.at(*var) && !flags_.contains(*var))
        named.emplace_back(*var, -node.linear().constant());
    }
    std::ranges::sort(named);
    for (std::size_t i = 0; i + 1 < named.size(); ++i) {
      const Var var = named[i].first;
      if (named[i + 1].first != var || std::ranges::count(named, var, &std::pair<Var, Integer>::first) != 2) continue;
      if (!assuming(part, var, std::nullopt).is_false()) continue;
      const Flag flag{locals.next(Sort::boolean), named[i + 1].second, named[i].second};
      flags_.emplace(var, flag);
      const Formula then = assuming(part, var, flag.then), otherwise = assuming(part, var, flag.otherwise);
      TruthTables tables;
      const auto yes = tables(then), no = tables(otherwise);
      if (!yes || !no || (*yes & *no).any()) return part;
      const Formula possible = (*yes | *no).all() ? Formula() : terms_.disjunction({then, otherwise});
      const Formula condition = nodes(then).size() <= nodes(otherwise).size() ? then : !otherwise;
      return terms_.conjunction({possible, terms_.iff(terms_.variable(flag.boolean), condition)});
    }
    return part;
  }

  const Context &context_;
  TermStore &terms_;
  VariablePool &pool_;
  /// For each integer local, whether no atom has it together with another variable.
  HashMap<Var, bool> alone_;
  HashMap<Var, Flag> flags_;
};

} // namespace

Formula flags_to_booleans(const Context &context, Formula formula, VariablePool &pool) {
  return FlagFinder(context, pool).run(formula);
}

} // namespace trawl::passes
