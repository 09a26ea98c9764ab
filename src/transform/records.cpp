// Each record is replaced by its fields, which the passes can then slice one by one. A record is a datatype with one
// constructor that does not recur, so it is nothing but the tuple of its fields. Those inside arrays and other
// datatypes stay.
#include "solver/term/substitution.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"
#include "src/witness/instance.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>
#include <map>

namespace trawl::transform {
namespace {

/// The parts of a term that are no records.
void leaves_of(const Context &context, const Linear &term, std::vector<Linear> &leaves) {
  Operations &operations = context.terms.operations;
  context.budget.spend(30);
  const SortInfo &info = operations.sorts[term.sort()];
  if (!info.is_record()) return leaves.push_back(term);
  for (std::uint32_t i = 0; i < info.constructors[0].fields.size(); ++i)
    leaves_of(context, operations.field(term, 0, i), leaves);
}

Linear fresh_record(TermStore &terms, Sort sort, const std::string &name, std::vector<Var> &leaves) {
  const SortInfo &info = terms.operations.sorts[sort];
  if (!info.is_record()) return leaves.emplace_back(terms.fresh(sort, name));
  std::vector<Linear> fields;
  for (const Field &field : info.constructors[0].fields)
    fields.push_back(fresh_record(terms, field.sort, field.name, leaves));
  return terms.operations.apply({Op::construct, sort}, std::move(fields));
}

Formula by_fields(const Context &context, Formula atom) {
  TermStore &terms = context.terms;
  if (atom.kind() != Kind::same) return atom;
  const auto [a, b] = atom.sides();
  if (!terms.operations.is(Op::construct, a) && !terms.operations.is(Op::construct, b)) return atom;
  std::vector<Linear> left, right;
  leaves_of(context, a, left);
  leaves_of(context, b, right);
  std::vector<Formula> parts;
  for (std::size_t i = 0; i < left.size(); ++i) parts.push_back(terms.eq(left[i], right[i]));
  return terms.conjunction(std::move(parts));
}

class FlatRecords final : public Result<HornSystem> {
public:
  FlatRecords(const Context &context, const HornSystem &system) : system_(system), predicates_(system.predicates) {
    TermStore &terms = context.terms;
    for (const Predicate &predicate : predicates_) {
      Predicate &flat = clauses_.predicates.emplace_back(Predicate{predicate.name, {}});
      for (const Sort sort : predicate.sorts) {
        if (!samples_.contains(sort)) samples_.emplace(sort, terms.fresh(sort));
        for (const Var leaf : split_up(context, samples_.at(sort)).leaves) flat.sorts.push_back(leaf.sort());
      }
    }
    Rewriter flatten(terms, [&](Formula atom) {
      context.budget.spend(40);
      if (!atom.has_term()) return atom;
      const Linear term = terms.operations.substituted(
          atom.linear(), [&](Var var) { return var.is_compound() ? &split_up(context, var).whole : nullptr; });
      return by_fields(context, terms.like(atom, term));
    });
    for (const Clause &clause : system.clauses) {
      Clause &flat =
          clauses_.clauses.emplace_back(Clause{{}, flatten(clause.constraint), {}, clause.assertion, clause.line});
      for (const Application &application : clause.body) flat.body.push_back(flattened(context, application));
      if (clause.head) flat.head = flattened(context, *clause.head);
    }
  }

  Interpretation model_back(const Context &context, const Interpretation &model) const override {
    TermStore &terms = context.terms;
    Interpretation result;
    for (std::size_t i = 0; const Definition &definition : model.definitions) {
      std::vector<Var> parameters;
      Substitution to_fields(terms);
      auto flat = definition.parameters.begin();
      for (const Sort sort : predicates_[i++].sorts) {
        if (!terms.operations.sorts[sort].is_record()) {
          parameters.push_back(*flat++);
          continue;
        }
        std::vector<Linear> leaves;
        leaves_of(context, parameters.emplace_back(terms.fresh(sort)), leaves);
        for (Linear &leaf : leaves) to_fields.set(*flat++, std::move(leaf));
      }
      result.definitions.push_back({std::move(parameters), to_fields(definition.formula), definition.complemented});
    }
    return result;
  }

  // A value of a datatype cannot depend on the counter of a repeat. Where one would, the repeats are written out.
  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    constexpr witness::Extent longest{400000, 20000000};
    Derivation result = derivation;
    if (assemble(context, result.steps)) return result;
    result = derivation;
    if (witness::write_out(context.budget, result, longest) && assemble(context, result.steps)) return result;
    return Obstacle{"a counterexample is too long to write out, and its records have no compact form"};
  }

private:
  struct Fields {
    /// The record, made of its leaves.
    Linear whole;
    std::vector<Var> leaves;
  };

  const Fields &split_up(const Context &context, Var var) {
    const auto [found, is_new] = fields_.try_emplace(var, Fields{var, {}});
    Fields &fields = found->second;
    if (is_new && context.terms.operations.sorts[var.sort()].is_record()) {
      // Records can double at each level, so their leaves are counted against the budget first.
      std::vector<Linear> counted;
      leaves_of(context, var, counted);
      fields.whole = fresh_record(context.terms, var.sort(), "", fields.leaves);
    } else if (is_new) {
      fields.leaves = {var};
    }
    return fields;
  }

  Application flattened(const Context &context, const Application &application) {
    Application result{application.predicate, {}};
    for (const Var var : application.arguments)
      std::ranges::copy(split_up(context, var).leaves, std::back_inserter(result.arguments));
    return result;
  }

  /// Puts the values of the source's arguments and variables in place of their leaves'. False if a record changes with
  /// the counter of a repeat.
  bool assemble(const Context &context, Steps &steps) const {
    Operations &operations = context.terms.operations;
    bool constant = true;
    // A leaf that the flat clause has lost may have any value, and gets the default.
    HashMap<Var, Polynomial> known;
    const auto value_of = [&](Var var) -> Polynomial {
      const Fields *fields = var.is_compound() ? find_value(fields_, var) : nullptr;
      if (fields == nullptr) return known[var];
      for (const Var leaf : fields->leaves) constant = constant && known[leaf].is_constant();
      if (!constant) return {};
      return Evaluator([&](Var leaf) { return known[leaf].value(); }, &operations)(fields->whole);
    };
    for_each_inference(steps, [&](Inference &inference) {
      if (!constant) return;
      context.budget.spend(50 * (inference.values.size() + inference.assignment.size()));
      known.clear();
      if (inference.predicate) {
        const std::vector<Polynomial> flat = std::exchange(inference.values, {});
        for (auto next = flat.begin(); const Sort sort : predicates_[index(*inference.predicate)].sorts) {
          for (const Var leaf : fields_.at(samples_.at(sort)).leaves) known[leaf] = *next++;
          inference.values.push_back(value_of(samples_.at(sort)));
        }
      }
      if (!inference.clause) return;
      for (std::size_t i = 0; const Var leaf : witness::variables_of(clauses_.clauses[*inference.clause]))
        known[leaf] = inference.assignment[i++];
      inference.assignment.clear();
      for (const Var var : witness::variables_of(system_.clauses[*inference.clause]))
        inference.assignment.push_back(value_of(var));
    });
    return constant;
  }

  const HornSystem &system_;
  /// The source's, which a model needs when the source may be gone.
  std::vector<Predicate> predicates_;
  std::map<Var, Fields> fields_;
  /// For the sort of each argument, a variable of no clause.
  std::map<Sort, Var> samples_;
};

Outcome<HornSystem> flatten_records(const Input<HornSystem> &input) {
  const auto is_record = [&](Sort sort) { return input.context.terms.operations.sorts[sort].is_record(); };
  const auto has_record = [&](const Predicate &predicate) { return std::ranges::any_of(predicate.sorts, is_record); };
  if (std::ranges::none_of(input.system.predicates, has_record)) return Obstacle{"no predicate has a record"};
  return std::make_shared<FlatRecords>(input.context, input.system);
}

} // namespace

const OfClauses records{.name = "records",
                        .title = "the fields in place of each record",
                        .keeps = Keeps::both,
                        .objection = takes_any<HornSystem>,
                        .apply = flatten_records,
                        .schedule = {&SimplifyOptions::records}};

} // namespace trawl::transform
