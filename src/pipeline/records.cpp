#include "src/pipeline/records.hpp"

#include "solver/term/substitution.hpp"
#include "src/witness/check_derivation.hpp"
#include "src/witness/instance.hpp"
#include "src/witness/write_out.hpp"

namespace trawl {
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

Interpretation over_records(const Context &context, const std::vector<Predicate> &predicates, Interpretation model) {
  TermStore &terms = context.terms;
  for (std::size_t i = 0; i < predicates.size(); ++i) {
    Definition &definition = model.definitions[i];
    std::vector<Var> parameters;
    Substitution to_fields(terms);
    auto flat = definition.parameters.begin();
    for (const Sort sort : predicates[i].sorts) {
      if (!terms.operations.sorts[sort].is_record()) {
        parameters.push_back(*flat++);
        continue;
      }
      std::vector<Linear> leaves;
      leaves_of(context, parameters.emplace_back(terms.fresh(sort)), leaves);
      for (Linear &leaf : leaves) to_fields.set(*flat++, std::move(leaf));
    }
    definition = {std::move(parameters), to_fields(definition.formula), definition.complemented};
  }
  return model;
}

} // namespace

bool FlatRecords::has_any(const Sorts &sorts, const HornSystem &system) {
  return std::ranges::any_of(system.predicates, [&](const Predicate &predicate) {
    return std::ranges::any_of(predicate.sorts, [&](Sort sort) { return sorts[sort].is_record(); });
  });
}

const FlatRecords::Fields &FlatRecords::fields_of(Var var) {
  const auto [found, is_new] = fields_.try_emplace(var, Fields{var, {}});
  Fields &fields = found->second;
  if (is_new && context_.terms.operations.sorts[var.sort()].is_record()) {
    // Records can double at each level, so their leaves are counted against the budget first.
    std::vector<Linear> counted;
    leaves_of(context_, var, counted);
    fields.whole = fresh_record(context_.terms, var.sort(), "", fields.leaves);
  } else if (is_new) {
    fields.leaves = {var};
  }
  return fields;
}

Var FlatRecords::argument(std::size_t place, Sort sort) {
  const auto [found, is_new] = arguments_.try_emplace({place, sort});
  if (is_new) found->second = context_.terms.fresh(sort);
  return found->second;
}

Application FlatRecords::flattened(const Application &application) {
  Application result{application.predicate, {}};
  for (const Var var : application.arguments)
    std::ranges::copy(fields_of(var).leaves, std::back_inserter(result.arguments));
  return result;
}

FlatRecords::FlatRecords(const Context &context, const HornSystem &system) : context_(context), system_(system) {
  TermStore &terms = context.terms;

  for (const auto &[name, sorts, declared] : system.predicates) {
    Predicate &flat = flat_.predicates.emplace_back(Predicate{name, {}});
    for (const Sort sort : sorts)
      for (const Var leaf : fields_of(argument(0, sort)).leaves) flat.sorts.push_back(leaf.sort());
  }
  Rewriter flatten(terms, [&](Formula atom) {
    context.budget.spend(40);
    if (!atom.has_term()) return atom;
    const Linear term = terms.operations.substituted(
        atom.linear(), [&](Var var) { return var.is_compound() ? &fields_of(var).whole : nullptr; });
    return by_fields(context, terms.like(atom, term));
  });
  for (const Clause &clause : system.clauses) {
    Clause &flat =
        flat_.clauses.emplace_back(Clause{{}, flatten(clause.constraint), {}, clause.assertion, clause.line});
    for (const Application &application : clause.body) flat.body.push_back(flattened(application));
    if (clause.head) flat.head = flattened(*clause.head);
  }
}

bool FlatRecords::lift(Steps &steps) {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step)) {
      if (!lift(repeat->steps)) return false;
      continue;
    }
    auto &inference = std::get<Inference>(step);
    const std::optional<PredicateId> head = inference.predicate;
    HashMap<Var, Polynomial> known;
    std::vector<Var> arguments;
    if (head) {
      auto value = inference.values.begin();
      for (const Sort sort : system_.predicates[index(*head)].sorts)
        for (const Var leaf : fields_of(arguments.emplace_back(argument(arguments.size(), sort))).leaves)
          known.emplace(leaf, *value++);
    }
    std::vector<Var> own;
    if (inference.clause) {
      const std::vector<Var> flat = witness::variables_of(flat_.clauses[*inference.clause]);
      for (std::size_t i = 0; i < flat.size(); ++i) known.emplace(flat[i], inference.assignment[i]);
      own = witness::variables_of(system_.clauses[*inference.clause]);
    }
    context_.budget.spend(50 * known.size());
    bool constant = true;
    const Evaluator evaluate([&](Var leaf) { return constant &= known[leaf].is_constant(), known[leaf].value(); },
                             &context_.terms.operations);
    const auto assembled = [&](const std::vector<Var> &vars) {
      std::vector<Polynomial> values;
      for (const Var var : vars) values.push_back(var.is_compound() ? evaluate(fields_of(var).whole) : known[var]);
      return values;
    };
    inference.values = assembled(arguments);
    inference.assignment = assembled(own);
    if (!constant) return false;
  }
  return true;
}

ClauseVerdict FlatRecords::lifted(ClauseVerdict verdict) {
  constexpr witness::Extent longest{400000, 20000000};
  if (auto *model = std::get_if<LazyModel>(&verdict))
    return [predicates = system_.predicates, flat = std::move(*model)](const Context &context) {
      return over_records(context, predicates, flat(context));
    };
  auto *derivation = std::get_if<Derivation>(&verdict);
  if (derivation == nullptr) return verdict;
  Derivation result = *derivation;
  if (!lift(result.steps) &&
      !(witness::write_out(context_.budget, result = *derivation, longest) && lift(result.steps)))
    return Unknown{"a counterexample is too long to write out, and its records have no compact form"};
  if (const auto fault = witness::DerivationChecker(context_.plain(), system_).check(result)) {
    ++context_.statistics.counter("witness.rejected");
    return Unknown{"a counterexample failed its check: " + *fault};
  }
  return result;
}

} // namespace trawl
