#include "solver/theory/compound/datatypes.hpp"

#include "solver/term/folds.hpp"

namespace trawl {

DatatypeCheck::DatatypeCheck(TermGraph &graph) : graph_(graph) {
  for (const bool tags : {true, false})
    for (const auto &[sort, part] : graph.parts) {
      if (graph.operations.sorts[sort].is_array()) continue;
      graph.work += 15 * part.reads.size();
      for (const Read &read : part.reads)
        if (read.key.constant().is_zero() == tags) tags ? check_tag(read) : check_field(read);
    }
  for (const auto &[root, each] : classes_)
    if (graph.lemmas.empty() && graph.operations.sorts[graph.vertices[root].var.sort()].is_recursive)
      check_cycles(root);
  if (graph.lemmas.empty()) check_folds();
}

// Unfolding need not end, so what holds without it comes first.
void DatatypeCheck::check_folds() {
  TermStore &terms = graph_.terms;
  std::map<std::pair<Id, Fold>, Read> first;
  const auto require = [&](Formula fact) {
    if (!graph_.holds(fact)) graph_.conclude({}, fact);
  };
  for (const bool unfolding : {false, true})
    for (const Var application : graph_.folds) {
      const Linear term = graph_.operations.arguments(application)[0];
      const auto kind = static_cast<Fold>(graph_.operations.function(application).constructor);
      const Read read{*graph_.find(term.var()), {}, application};
      if (!unfolding) {
        compare(first.try_emplace({graph_.vertices[read.subject].root, kind}, read).first->second, read);
        require(fold_range(terms, term, kind));
      } else if (graph_.lemmas.empty()) {
        require(fold_definition(terms, term, kind, class_of(read.subject).constructor));
      }
    }
}

DatatypeCheck::Class &DatatypeCheck::class_of(Id vertex) {
  const auto [found, is_new] = classes_.try_emplace(graph_.vertices[vertex].root);
  if (is_new)
    found->second.constructor = graph_.operations.sorts[graph_.vertices[vertex].var.sort()].least->constructor;
  return found->second;
}

Formula DatatypeCheck::has_constructor(const Read &field) {
  return graph_.terms.eq(graph_.operations.tag(graph_.vertices[field.subject].var), std::int64_t{field.constructor});
}

void DatatypeCheck::compare(const Read &first, const Read &second) {
  if (graph_.agree(first.result, second.result)) return;
  std::vector<Formula> premises;
  graph_.explain(first.subject, second.subject, premises);
  graph_.conclude(std::move(premises), graph_.terms.eq(first.result, second.result));
}

void DatatypeCheck::check_tag(const Read &read) {
  TermStore &terms = graph_.terms;
  const Integer tag = graph_.number(read.result);
  const auto count = std::ssize(graph_.operations.sorts[graph_.vertices[read.subject].var.sort()].constructors);
  if (tag < 0 || tag >= count)
    return graph_.conclude({}, tag < 0 ? terms.ge(read.result, 0) : terms.lt(read.result, count));
  Class &own = class_of(read.subject);
  if (own.tag != nullptr) return compare(*own.tag, read);
  own.tag = &read;
  own.constructor = static_cast<std::uint32_t>(tag.small());
}

void DatatypeCheck::check_field(const Read &read) {
  Class &own = class_of(read.subject);
  if (read.constructor == own.constructor) {
    const auto [first, is_new] = own.fields.try_emplace(read.key.constant().small() - 1, &read);
    if (!is_new) compare(*first->second, read);
  } else if (const Linear none = graph_.operations.constant(read.result.sort(), {}); !graph_.agree(read.result, none)) {
    graph_.conclude({!has_constructor(read)}, graph_.terms.eq(read.result, none));
  }
}

void DatatypeCheck::check_cycles(Id root) {
  struct Visit {
    Id root;
    std::map<std::size_t, const Read *>::const_iterator next;
    const Read *taken = nullptr;
  };
  if (!left_.try_emplace(root, false).second) return;
  for (std::vector<Visit> path{{root, classes_.at(root).fields.begin()}}; !path.empty();) {
    Visit &visit = path.back();
    if (visit.next == classes_.at(visit.root).fields.end()) {
      left_[visit.root] = true;
      path.pop_back();
      continue;
    }
    visit.taken = (visit.next++)->second;
    if (!is_compound(visit.taken->result.sort())) continue;
    const Id inner = graph_.vertices[*graph_.find(visit.taken->result.var())].root;
    if (!classes_.contains(inner)) continue;
    if (left_.try_emplace(inner, false).second) {
      path.push_back({inner, classes_.at(inner).fields.begin()});
    } else if (!left_.at(inner)) {
      std::vector<Formula> premises;
      const Read *before = visit.taken;
      for (auto step = std::ranges::find(path, inner, &Visit::root); step != path.end(); before = (step++)->taken) {
        graph_.explain(*graph_.find(before->result.var()), step->taken->subject, premises);
        premises.push_back(has_constructor(*step->taken));
      }
      return graph_.conclude(std::move(premises), Formula::constant(false));
    }
  }
}

std::pair<std::uint32_t, std::vector<const Linear *>> DatatypeCheck::parts(Id term) const {
  const SortInfo &info = graph_.operations.sorts[graph_.vertices[term].var.sort()];
  const auto found = classes_.find(graph_.vertices[term].root);
  const Class own = found != classes_.end() ? found->second : Class{nullptr, info.least->constructor};
  std::vector<const Linear *> fields(info.constructors[own.constructor].fields.size());
  for (const auto &[place, read] : own.fields) fields[place] = &read->result;
  return {own.constructor, std::move(fields)};
}

} // namespace trawl
