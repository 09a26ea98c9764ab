#include "src/api/vocabulary.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::api {

void Vocabulary::name(const std::vector<Var> &vars) {
  raiser_.forget_names();
  for (const Var var : vars) {
    if (!variables_.contains(var)) {
      const syntax::Term made = terms.variable(store_.name(var), typed(var.sort()));
      variables_.emplace(var, made);
      known.emplace(made,
                    Known{var.is_bool() ? Form{store_.variable(var)} : Form{Linear(var), var.is_real() ? 1 : 0}, made});
    }
    raiser_.name(var, variables_.at(var));
  }
}

syntax::Term Vocabulary::raised(Formula formula) {
  name(variables(formula));
  return raiser_(formula);
}

syntax::Term Vocabulary::raised(const Linear &term, syntax::Sort sort) {
  name(store_.operations.leaves(term));
  return raiser_(term, sort);
}

syntax::Sort Vocabulary::typed(trawl::Sort normal) {
  const syntax::Sort sort = sorts.origin(normal);
  if (normal > trawl::Sort::bit && normal_.try_emplace(sort, normal).second)
    for (const syntax::Sort part : terms.sorts.closure(sort)) admit(part);
  return sort;
}

std::optional<trawl::Sort> Vocabulary::normal(syntax::Sort sort) {
  if (sort <= syntax::Sort::real) return sorts(sort);
  if (const auto found = normal_.find(sort); found != normal_.end()) return found->second;
  const auto can_be_part = [&](syntax::Sort part) {
    return part == syntax::Sort::boolean || part == syntax::Sort::integer ||
           terms.sorts.is(syntax::SortKind::array, part) ||
           (terms.sorts.is(syntax::SortKind::datatype, part) && admitted_.contains(part));
  };
  const bool is_normal = std::ranges::all_of(terms.sorts.closure(sort), can_be_part) && !sorts.is_opaque(sort);
  return normal_[sort] = is_normal ? std::optional(sorts(sort)) : std::nullopt;
}

void Vocabulary::declared(std::size_t first, std::string commands) {
  declarations_.push_back({first, terms.sorts.size(), std::move(commands)});
}

std::string Vocabulary::declarations(const std::set<syntax::Sort> &used) const {
  std::set<std::size_t> needed;
  const auto need = [&](syntax::Sort sort) {
    for (const syntax::Sort part : terms.sorts.closure(sort))
      if (terms.sorts.is(syntax::SortKind::datatype, part) || terms.sorts.is(syntax::SortKind::uninterpreted, part))
        needed.insert(static_cast<std::size_t>(part));
  };
  std::ranges::for_each(used, need);
  std::string text;
  // The commands for one sort may declare others, which need earlier ones.
  for (auto each = declarations_.rbegin(); each != declarations_.rend(); ++each) {
    if (needed.lower_bound(each->first) == needed.lower_bound(each->end)) continue;
    text.insert(0, each->commands);
    for (std::size_t sort = each->first; sort < each->end; ++sort) need(static_cast<syntax::Sort>(sort));
  }
  return text;
}

syntax::FunctionId Vocabulary::constant_for(syntax::Term variable) {
  if (const auto found = constants_.find(variable); found != constants_.end()) return found->second;
  // Variables may share a name, and functions may not.
  std::string label = terms.name(variable) + "!" + std::to_string(constants_.size());
  std::erase(label, '|');
  const syntax::FunctionId constant = terms.declare({std::move(label), {}, terms.sort(variable)});
  replaced_.emplace(constant, variable);
  return constants_[variable] = constant;
}

std::optional<syntax::Term> Vocabulary::variable_for(syntax::FunctionId constant) const {
  const auto found = replaced_.find(constant);
  return found == replaced_.end() ? std::nullopt : std::optional(found->second);
}

} // namespace trawl::api
