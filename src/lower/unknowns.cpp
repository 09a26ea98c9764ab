// The part of the lowering that gives variables to what the operators do not determine, and reads their values back.
#include "src/lower/lowering.hpp"

namespace trawl::lower {

/// A variable or a constant.
Meaning Lowering::leaf(syntax::Term term) {
  const Sort sort = space.sorts(input_.sort(term));
  const bool is_constant = input_.op(term) == syntax::Op::call;
  // Horn clauses pass a constant from one to the next as a single variable.
  if (policy_.blasts && space.width(sort) > 0 && !(is_constant && policy_.predicate)) {
    std::vector<Formula> bits;
    for (std::uint32_t i = 0; i < space.width(sort); ++i) {
      const Var bit = space.terms.fresh(Sort::boolean);
      origins_[bit] = {term, i};
      bits.push_back(space.terms.variable(bit));
    }
    return space.blasted(std::move(bits));
  }
  Var var;
  if (std::vector<Var> &spare = spare_[sort]; is_constant && !spare.empty()) {
    var = spare.back();
    spare.pop_back();
  } else {
    var = space.fresh(sort, is_constant ? input_[input_.function(term)].name : input_.name(term));
    if (is_constant && policy_.predicate) space.mark(Role::gap, var, UnknownFunction(input_, term).construct(input_));
  }
  origins_[variables_[term] = var] = {term};
  return space.meaning(var, sort);
}

Meaning Lowering::abstracted(syntax::Term term, const std::string &construct) {
  // The solver may choose the variable as it likes, but a predicate is for the model to define.
  if (policy_.predicate && input_.has(syntax::Content::predicate, term))
    throw Unsupported("a predicate inside an argument of " + construct);
  const Sort sort = space.sorts(input_.sort(term));
  const Var var = space.fresh(sort);
  for (const Role role : {Role::gap, Role::doubt}) space.mark(role, var, construct);
  origins_[variables_[term] = var] = {term};
  return space.meaning(var, sort);
}

std::optional<Var> Lowering::table(const UnknownFunction &unknown) {
  if (const auto known = tables_.find(unknown); known != tables_.end()) return known->second;
  const syntax::Sort sort = unknown.table_sort(input_);
  if (space.sorts.is_opaque(sort)) return std::nullopt;
  const Var var = space.fresh(space.sorts(sort));
  space.mark(Role::gap, var, unknown.construct(input_));
  return tables_[unknown] = var;
}

Meaning Lowering::looked_up(syntax::Term term, std::span<const Meaning> arguments) {
  const UnknownFunction unknown(input_, term);
  const std::optional<Var> var = table(unknown);
  if (!var) return abstracted(term, unknown.construct(input_) + ", over such a sort");
  syntax::Sort sort = unknown.table_sort(input_);
  Meaning result = space.meaning(*var, var->sort());
  for (const Meaning &argument : arguments)
    result = structures_.select(std::exchange(sort, input_.sorts[sort].element), result, argument);
  return result;
}

std::optional<Var> Lowering::variable(syntax::Term term) const {
  const auto found = variables_.find(term);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Var> Lowering::variable(syntax::FunctionId function) {
  if (!input_[function].parameters.empty()) return table(UnknownFunction(function));
  if (space.sorts.is_opaque(input_[function].result)) return std::nullopt;
  (*this)(input_.call(function));
  return variable(input_.call(function));
}

syntax::Value Lowering::value(syntax::Term term, const Valuation &model) {
  if (const std::optional<Var> var = variable(term)) return space.sorts.raised(input_.sort(term), model(*var));
  if (index(term) >= states_.size() || states_[index(term)] == State::unseen)
    return input_.values.any(input_.sort(term));
  mpz_class word;
  for (std::size_t i = 0; const Formula bit : *space.bits_of(meanings_[index(term)]))
    word += syntax::two_to(i++) * (model(bit.var()).truth() ? 1 : 0);
  return word;
}

void Lowering::truncate(syntax::Terms::Mark mark) {
  // The latest first, so that the next frame takes them in the same order.
  for (; states_.size() > mark.terms; states_.pop_back(), meanings_.pop_back()) {
    const auto term = static_cast<syntax::Term>(states_.size() - 1);
    const std::optional<Var> var = variable(term);
    if (!var) continue;
    variables_.erase(term);
    origins_.erase(*var);
    // What has been defined about the parts of a loose sort outlives the frame, and does not hold of another sort.
    if (space.roles.is_plain(*var) && !space.sorts.is_loose(input_.sort(term))) spare_[var->sort()].push_back(*var);
  }
  std::erase_if(tables_, [&](const auto &entry) { return !entry.first.survives(mark); });
  space.sorts.truncate(mark.sorts);
}

} // namespace trawl::lower
