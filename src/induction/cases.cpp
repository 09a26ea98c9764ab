#include "src/induction/cases.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace trawl::induction {
namespace {

class CaseSolver {
public:
  CaseSolver(Program &program, const Implication &clause, std::span<const Graph> graphs)
      : program_(program), graphs_(graphs), is_query_(!clause.head), open_(clause.constraints),
        waiting_(clause.premises.size()), case_{clause.assertion, {}, {}, Exprs::truth(true), clause.premises} {
    std::iota(waiting_.begin(), waiting_.end(), 0);
    if (is_query_) return;
    const Graph &own = graphs[clause.head->predicate];
    for (const Expr input : own.inputs(clause.head->arguments)) open_.push_back(program.equal(parameter(input), input));
    if (own.output) case_.result = clause.head->arguments[*own.output];
  }

  std::optional<Case> run() {
    while (take(open_, &CaseSolver::settle) || take(waiting_, &CaseSolver::compute) || take(open_, &CaseSolver::flip) ||
           (is_query_ && choose())) {
    }
    const auto is_ground = [&](const Atom &atom) { return is_known(atom.arguments); };
    if (!open_.empty() || !waiting_.empty() || !is_known({case_.result}) ||
        !std::ranges::all_of(case_.premises, is_ground))
      return std::nullopt;
    std::ranges::stable_partition(case_.guard, [&](Expr each) { return !program_.contains(each, Kind::call); });
    return std::move(case_);
  }

private:
  /// Removes the first item that the step can deal with.
  template <class Item> bool take(std::vector<Item> &items, bool (CaseSolver::*step)(Item)) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      program_.spend(2);
      if (!(this->*step)(items[i])) continue;
      items.erase(items.begin() + std::ptrdiff_t(i));
      return true;
    }
    return false;
  }

  bool is_known(const Row &row) const {
    return std::ranges::none_of(row, [&](Expr each) { return program_.contains(each, Kind::variable); });
  }

  Expr parameter(Expr like) {
    case_.sorts.push_back(program_.sort(like));
    return program_.parameter(program_.sort(like), case_.sorts.size() - 1);
  }

  bool bind(Expr variable, Expr value) {
    constexpr std::size_t largest = 5000;
    if (program_.size(value) > largest) throw Beyond();
    Exprs::Replacements replacements{{variable, value}};
    for (Expr &each : open_) each = program_.replaced(each, replacements);
    for (Atom &premise : case_.premises)
      for (Expr &each : premise.arguments) each = program_.replaced(each, replacements);
    case_.result = program_.replaced(case_.result, replacements);
    return true;
  }

  bool settle(Expr constraint) {
    Program &p = program_;
    const auto parts = p.arguments(constraint);
    if (p.kind(constraint) == Kind::ite && parts[2] == Exprs::truth(false)) {
      open_.insert(open_.end(), {parts[0], parts[1]});
      return true;
    }
    for (std::size_t i = 0; p.kind(constraint) == Kind::equal && i < 2; ++i) {
      const Expr subject = parts[i], pattern = parts[1 - i];
      if (p.kind(pattern) != Kind::construct || !is_known({subject})) continue;
      case_.guard.push_back(p.test(subject, p.index(pattern)));
      for (std::size_t k = 0; const Expr each : p.arguments(pattern))
        open_.push_back(p.equal(p.field(subject, p.index(pattern), k++), each));
      return true;
    }
    if (is_known({constraint})) {
      if (constraint != Exprs::truth(true)) case_.guard.push_back(constraint);
      return true;
    }
    if (p.kind(constraint) == Kind::variable) return bind(constraint, Exprs::truth(true));
    if (const Expr atom = p.negated(constraint); atom != Expr::none && p.kind(atom) == Kind::variable)
      return bind(atom, Exprs::truth(false));
    const auto ways = p.solutions(constraint);
    return !ways.empty() && p.kind(ways[0].first) == Kind::variable && bind(ways[0].first, ways[0].second);
  }

  bool compute(std::size_t number) {
    const Atom &premise = case_.premises[number];
    const Graph &graph = graphs_[premise.predicate];
    const Row inputs = graph.inputs(premise.arguments);
    if (graph.value == Expr::none) return false;
    if (!is_known(inputs) && (graph.output || program_.contains(graph.value, Kind::call))) return false;
    const Expr value = program_.instance(graph.value, inputs);
    open_.push_back(graph.output ? program_.equal(premise.arguments[*graph.output], value) : value);
    return true;
  }

  /// In a sort of two values, a disequation defines a variable too.
  bool flip(Expr constraint) {
    Program &p = program_;
    const Expr atom = p.negated(constraint);
    if (atom == Expr::none || p.kind(atom) != Kind::equal) return false;
    for (const auto &[variable, other] : {std::pair(p.arguments(atom)[0], p.arguments(atom)[1]),
                                          std::pair(p.arguments(atom)[1], p.arguments(atom)[0])}) {
      if (p.kind(variable) != Kind::variable || !is_known({other})) continue;
      if (p.sort(other) == Sort::boolean) return bind(variable, p.negation(other));
      if (const Expr one = p.simplest(p.sort(other)), two = p.opposite(one); two != Expr::none)
        return bind(variable, p.ite(p.equal(other, one), two, one));
    }
    return false;
  }

  /// It prefers a variable that no premise could compute.
  bool choose() {
    Row all = open_, outputs;
    for (const Atom &premise : case_.premises) {
      all.insert(all.end(), premise.arguments.begin(), premise.arguments.end());
      if (const auto output = graphs_[premise.predicate].output) outputs.push_back(premise.arguments[*output]);
    }
    Row variables = program_.subterms(all);
    std::erase_if(variables, [&](Expr each) { return program_.kind(each) != Kind::variable; });
    outputs = program_.subterms(outputs);
    const auto best =
        std::ranges::min_element(variables, {}, [&](Expr each) { return std::ranges::count(outputs, each); });
    return best != variables.end() && bind(*best, parameter(*best));
  }

  Program &program_;
  std::span<const Graph> graphs_;
  bool is_query_;
  Row open_;
  /// The numbers of the premises that are not yet computed.
  std::vector<std::size_t> waiting_;
  Case case_;
};

struct Branch {
  Row guard;
  Expr result;
};

/// The parameter, or the field of a term that is told apart already, that most branches test; or `none`.
Expr commonest_subject(const Program &p, const std::vector<Branch> &branches, const Row &settled) {
  Row subjects;
  for (const Branch &branch : branches)
    for (const Expr each : branch.guard) {
      if (p.kind(each) != Kind::test) continue;
      const Expr subject = p.arguments(each)[0];
      if (p.kind(subject) == Kind::parameter ||
          (p.kind(subject) == Kind::field && std::ranges::count(settled, p.arguments(subject)[0]) > 0))
        subjects.push_back(subject);
    }
  const auto best =
      std::ranges::max_element(subjects, {}, [&](Expr each) { return std::ranges::count(subjects, each); });
  return best == subjects.end() ? Expr::none : *best;
}

Expr chain_of(Program &p, std::vector<Branch> branches, Expr otherwise, Gaps gaps) {
  const auto protects_fields = [&](Expr each) {
    return p.kind(each) == Kind::test &&
           !p.sorts[p.sort(p.arguments(each)[0])].constructors[p.index(each)].fields.empty();
  };
  if (gaps == Gaps::last_case && !branches.empty()) std::erase_if(branches.back().guard, std::not_fn(protects_fields));
  for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch)
    otherwise = p.ite(p.conjunction(branch->guard), branch->result, otherwise);
  return otherwise;
}

Expr tree_of(Program &p, const std::vector<Branch> &branches, Row settled, Expr otherwise, Gaps gaps) {
  constexpr std::size_t deepest = 100;
  p.spend(20 * branches.size());
  for (const Branch &branch : branches)
    if (branch.guard.empty()) return branch.result;
  const Expr subject = commonest_subject(p, branches, settled);
  if (subject == Expr::none) return chain_of(p, branches, otherwise, gaps);
  if (settled.size() > deepest) throw Beyond();
  settled.push_back(subject);
  const std::size_t count = p.sorts[p.sort(subject)].constructors.size();
  Expr result = otherwise;
  for (std::size_t k = count; k-- > 0;) {
    const Expr test = p.test(subject, k);
    const auto is_other = [&](Expr each) { return p.kind(each) == Kind::test && p.arguments(each)[0] == subject; };
    std::vector<Branch> left;
    for (Branch branch : branches) {
      std::erase(branch.guard, test);
      if (std::ranges::none_of(branch.guard, is_other)) left.push_back(std::move(branch));
    }
    // A record is tested too, so that a call waits until its fields have names.
    const Expr inner = tree_of(p, left, settled, otherwise, gaps);
    result = k + 1 == count && k > 0 ? inner : p.ite(test, inner, result);
  }
  return result;
}

} // namespace

std::optional<Case> case_of(Program &program, const Implication &clause, std::span<const Graph> graphs) {
  return CaseSolver(program, clause, graphs).run();
}

Expr decision_tree(Program &program, std::span<const Case> cases, Sort result, Gaps gaps) {
  std::vector<Branch> branches;
  for (const Case &each : cases)
    if (std::ranges::count(each.guard, Exprs::truth(false)) == 0) branches.push_back({each.guard, each.result});
  return tree_of(program, branches, {}, program.simplest(result), gaps);
}

} // namespace trawl::induction
