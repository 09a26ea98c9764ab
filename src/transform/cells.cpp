// After Monniaux and Gonnord (SAS 2016). In place of an array, a predicate gets an index and the element there, and is
// to hold for every index. So a rule derives its head for any index, from its premises at those indices that it reads.
// Every step of the rule is then a step of the clause, which has more: a model goes back, and a derivation may not.
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/array_free.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/concretise.hpp"
#include "src/transform/support/kinds.hpp"

namespace trawl::transform {
namespace {

struct Precision {
  /// Whether the arrays of one sort have their indices in common.
  bool shared;
  /// The cells of each array.
  std::size_t copies;
  /// Whether a premise is taken at every index that the rule reads, or only at one, which keeps a linear rule linear.
  bool all_reads;
};

bool has_cells(const Sorts &sorts, Sort sort, bool may_be_array = true) {
  const SortInfo &info = sorts[sort];
  if (info.is_array()) return may_be_array && info.index == Sort::integer && has_cells(sorts, info.element);
  return !info.is_recursive && std::ranges::all_of(info.constructors, [&](const Constructor &each) {
    return std::ranges::all_of(each.fields, [&](const Field &field) { return has_cells(sorts, field.sort, false); });
  });
}

class Cells final : public Result<RuleSystem> {
public:
  Cells(const Context &context, const RuleSystem &system, Precision precision)
      : terms_(context.terms), system_(system), precision_(precision) {
    for (const Location &location : system.locations) declare(location);
    for (const Rule &rule : system.rules) add_clause(context, rule);
  }

  std::string summary() const override {
    return std::to_string(precision_.copies) + (precision_.all_reads ? " cells, at all reads" : " cells, at one read");
  }

  // A state is outside the invariant if some choice of indices gives cells outside the model.
  Model model_back(const Context &context, const Interpretation &model) const override {
    std::vector<Invariant> result;
    for (const Definition &definition : model.definitions) {
      const LocationId location{static_cast<std::uint32_t>(result.size())};
      const std::vector<Linear> arguments = meanings(location, [](const Linear &index, std::size_t) { return index; });
      // The quantifiers of a complement join those of the indices.
      const Formula outside = definition.complemented ? definition.formula : !quantifier_free(context, definition);
      result.push_back({applied_to(terms_, outside, definition.parameters, arguments), true});
    }
    return result;
  }

  // Only a derivation in which each step has one premise can be followed with whole arrays.
  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    const Observation observed = [&](LocationId location, const std::vector<Polynomial> &values) {
      return meanings(location, [&](const Linear &, std::size_t place) { return values[place].value().integer(); });
    };
    if (!precision_.all_reads && system_.is_linear())
      if (auto run = concretise(context, system_, derivation, observed)) return linear_counterexample(std::move(*run));
    return Result::derivation_back(context, derivation);
  }

  Outcome<RuleSystem> refined(const Input<RuleSystem> &input, const Derivation & /*spurious*/) const override {
    const auto [shared, copies, all_reads] = precision_;
    if (!dropped_ && copies == (shared ? 2 : 1)) return Obstacle{"the abstraction to cells is too coarse"};
    return std::make_shared<Cells>(input.context, system_,
                                   dropped_ ? Precision{shared, copies, true} : Precision{shared, copies + 1, false});
  }

private:
  /// One index, for the arrays that share it.
  struct Cell {
    Indices indices;
    std::vector<Var> arrays;
    std::size_t copy;
  };
  struct Shape {
    std::vector<Var> others;
    std::vector<Cell> cells;
  };

  /// The terms that the arguments of a location's predicate stand for, given one for each index at its place.
  std::vector<Linear> meanings(LocationId location,
                               const std::function<Linear(const Linear &, std::size_t)> &index_at) const {
    const Shape &shape = shapes_[index(location)];
    std::vector<Linear> result(shape.others.begin(), shape.others.end());
    for (const Cell &cell : shape.cells) {
      Indices indices;
      for (const Linear &index : cell.indices) indices.push_back(result.emplace_back(index_at(index, result.size())));
      for (Linear element : cell.arrays) {
        for (const Linear &index : indices) element = terms_.operations.select(element, index);
        result.push_back(std::move(element));
      }
    }
    return result;
  }

  Indices fresh_indices(Sort sort) const {
    Indices result;
    for (; terms_.operations.sorts[sort].is_array(); sort = terms_.operations.sorts[sort].element)
      result.emplace_back(terms_.fresh(Sort::integer, "k"));
    return result;
  }

  void declare(const Location &location) {
    const Sorts &sorts = terms_.operations.sorts;
    Shape &shape = shapes_.emplace_back();
    for (const Var var : location.arguments) {
      if (!sorts[var.sort()].is_array()) shape.others.push_back(var);
      for (std::size_t copy = 0; copy < precision_.copies && sorts[var.sort()].is_array(); ++copy) {
        const auto cell = std::ranges::find_if(shape.cells, [&](const Cell &each) {
          return precision_.shared && each.copy == copy && each.arrays[0].sort() == var.sort();
        });
        if (cell != shape.cells.end())
          cell->arrays.push_back(var);
        else
          shape.cells.push_back({fresh_indices(var.sort()), {var}, copy});
      }
    }
    Predicate &predicate = clauses_.predicates.emplace_back(Predicate{location.name, {}});
    for (const Var var : shape.others) predicate.sorts.push_back(var.sort());
    for (const Cell &cell : shape.cells) {
      Sort element = cell.arrays[0].sort();
      while (sorts[element].is_array()) element = sorts[element].element;
      predicate.sorts.insert(predicate.sorts.end(), cell.indices.size(), Sort::integer);
      predicate.sorts.insert(predicate.sorts.end(), cell.arrays.size(), element);
    }
  }

  /// The indices at which the rule reads a premise's cell, with those of the head's like cell first.
  std::vector<Indices> candidates(const ArrayFree &rule, const Cell &cell, Step step, const Shape &head) const {
    std::vector<Indices> result;
    for (const Var array : cell.arrays)
      for (Indices &read : rule.reads(array.at(step)))
        if (std::ranges::count(result, read) == 0) result.push_back(std::move(read));
    std::ranges::stable_sort(result, {}, [&](const Indices &read) {
      const auto like = std::ranges::find(head.cells, read, &Cell::indices);
      if (like == head.cells.end()) return 3;
      return like->copy != cell.copy ? 2 : std::ranges::count(like->arrays, cell.arrays[0]) == 0 ? 1 : 0;
    });
    if (result.empty()) result.push_back(fresh_indices(cell.arrays[0].sort()));
    return result;
  }

  /// An index for each cell. All combinations if they are few; else those that differ from the first in one cell.
  std::vector<std::vector<Indices>> instances(const std::vector<std::vector<Indices>> &choices, bool all_reads) {
    constexpr std::size_t most = 9;
    std::vector<std::vector<Indices>> all(1);
    std::size_t product = 1;
    for (const auto &each : choices) {
      all[0].push_back(each[0]);
      product = std::min(product * each.size(), most + 1);
    }
    dropped_ = dropped_ || (!all_reads && product > 1);
    for (std::size_t cell = 0; cell < choices.size() && all_reads; ++cell)
      for (std::size_t base = 0, bases = product > most ? 1 : all.size(); base < bases; ++base)
        for (std::size_t k = 1; k < choices[cell].size() && all.size() < 2 * most; ++k)
          all.emplace_back(std::vector(all[base]))[cell] = choices[cell][k];
    return all;
  }

  void add_clause(const Context &context, const Rule &rule) {
    const Shape none, &head = rule.to ? shapes_[index(*rule.to)] : none;
    std::vector<std::pair<Var, Indices>> wanted;
    std::vector<Indices> at_head;
    for (const Cell &cell : head.cells) {
      at_head.push_back(cell.indices);
      for (const Var array : cell.arrays) wanted.emplace_back(array.at(1), cell.indices);
    }
    ArrayFree weaker(context, rule.constraint, wanted);
    PlainNames plain(context);
    std::vector<Formula> parts;
    const auto applied = [&](LocationId location, Step step, const std::vector<Indices> &at) {
      Application result{static_cast<PredicateId>(index(location)), {}};
      const auto add = [&](const Linear &term) {
        const Var var = term.is_variable() ? term.var() : terms_.fresh(term.sort());
        parts.push_back(terms_.eq(var, term));
        result.arguments.push_back(plain(var));
      };
      const Shape &shape = shapes_[index(location)];
      for (const Var var : shape.others) result.arguments.push_back(plain(var.at(step)));
      for (std::size_t i = 0; i < at.size(); ++i) {
        std::ranges::for_each(at[i], add);
        for (const Var array : shape.cells[i].arrays) add(weaker.element(array.at(step), at[i]));
      }
      return result;
    };
    Clause clause{{}, {}, {}, clauses_.clauses.size() + 1};
    if (rule.to) clause.head = applied(*rule.to, 1, at_head);
    for (std::size_t i = 0; i < rule.from.size(); ++i) {
      std::vector<std::vector<Indices>> choices;
      for (const Cell &cell : shapes_[index(rule.from[i])].cells)
        choices.push_back(candidates(weaker, cell, premise_step(i), head));
      for (const auto &at : instances(choices, precision_.all_reads))
        clause.body.push_back(applied(rule.from[i], premise_step(i), at));
    }
    parts.push_back(weaker.result());
    clause.constraint = renamed(terms_, terms_.conjunction(std::move(parts)), std::ref(plain));
    clauses_.clauses.push_back(std::move(clause));
  }

  TermStore &terms_;
  const RuleSystem &system_;
  Precision precision_;
  std::vector<Shape> shapes_;
  /// Whether a premise was left out at some index that `all_reads` would take.
  bool dropped_ = false;
};

template <bool shared> Outcome<RuleSystem> abstract_to_cells(const Input<RuleSystem> &input) {
  const RuleSystem &system = input.system;
  const Sorts &sorts = input.context.terms.operations.sorts;
  for (const Rule &rule : system.rules)
    for (const std::vector<Var> &vars : {variables(rule.constraint), applications(rule.constraint), system.state})
      if (!std::ranges::all_of(vars, [&](Var var) { return has_cells(sorts, var.sort()); }))
        return Obstacle{"the abstraction to cells needs integer indices, and no arrays inside datatypes"};
  if (std::ranges::none_of(system.state, [&](Var var) { return sorts[var.sort()].is_array(); }))
    return Obstacle{"the abstraction to cells needs arrays"};
  return std::make_shared<Cells>(input.context, system, Precision{shared, 1, false});
}

/// An index takes any value, so there is no end to enumerating the states.
constexpr Stage<RuleSystem>::Schedule on_cells{
    .family = "cells",
    .share = 12,
    .traits = {Trait::abstraction},
    .futile = {Trait::abstraction, Trait::enumeration, Trait::induction, Trait::shortcuts}};

} // namespace

const OfRules cells{.name = "cells",
                    .title = "the engines on one cell of each array",
                    .keeps = Keeps::sat,
                    .objection = needs_compounds,
                    .apply = abstract_to_cells<false>,
                    .schedule = on_cells};

const OfRules shared_cells{.name = "shared-cells",
                           .title = "the engines on cells with shared indices",
                           .keeps = Keeps::sat,
                           .objection = needs_compounds,
                           .apply = abstract_to_cells<true>,
                           .schedule = on_cells};

} // namespace trawl::transform
