#include "src/engine/samples/stepper.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::samples {

Stepper::Stepper(const Context &context, Formula constraint, const std::vector<Var> &given, Random &random)
    : context_(context), constraint_(constraint), random_(random), inputs_(variables(constraint)) {
  HashSet<Var> others(given.begin(), given.end());
  for (const Formula node : nodes(constraint))
    for_each_var(node, [&](Var var) {
      if (!node.hides(var)) others.insert(var);
    });
  std::erase_if(inputs_, [&](Var var) { return others.contains(var); });
  std::ranges::copy_if(applications(constraint), std::back_inserter(products_),
                       [&](Var var) { return context.terms.operations.is(Op::product, var); });
}

std::optional<Model> Stepper::solve(const std::vector<std::pair<Var, Value>> &given, const std::vector<Var> &wanted) {
  undo(0);
  failures_ = 0;
  for (const auto &[var, value] : given) assign(var, value);
  for (const Var var : inputs_) assign(var, any_value(var.sort()));
  if (!search({constraint_})) {
    ++missed_;
    if (!asking() || !ask(given.size())) return std::nullopt;
  }
  if (has_huge_product()) return std::nullopt;
  Model result;
  for (const Var var : wanted) result.set(var, values_.contains(var) ? values_.at(var) : any_value(var.sort()));
  return result;
}

// A loop that squares a number would soon fill the memory.
bool Stepper::has_huge_product() const {
  constexpr std::size_t most_bits = 256;
  const Evaluator evaluate([this](Var var) { return values_.contains(var) ? values_.at(var) : Value(); },
                           &context_.terms.operations);
  return std::ranges::any_of(products_, [&](Var product) { return evaluate(product).integer().bits() > most_bits; });
}

bool Stepper::asking() const {
  constexpr std::size_t failures_per_success = 3, rarely = 100;
  return asked_ <= failures_per_success * answered_ + missed_ / rarely + (answered_ == 0 && missed_ >= 4 ? 1 : 0);
}

// The given values are the first on the trail. The inputs keep their random values as far as they can.
bool Stepper::ask(std::size_t given) {
  TermStore &terms = context_.terms;
  ++asked_;
  undo(given + inputs_.size());
  std::vector<Formula> parts{constraint_}, wishes;
  for (std::size_t i = 0; i < trail_.size(); ++i)
    (i < given ? parts : wishes).push_back(terms.has_value(trail_[i], values_.at(trail_[i])));
  Solver solver(context_, Solver::Input::substitute);
  solver.add(terms.conjunction(std::move(parts)));
  while (!solver.satisfiable(wishes)) {
    if (solver.core().empty()) return false;
    std::erase_if(wishes, [&](Formula wish) { return std::ranges::count(solver.core(), wish) > 0; });
  }
  ++answered_;
  undo(given);
  for (const Var var : variables(constraint_))
    if (!values_.contains(var)) assign(var, solver.value(var));
  return true;
}

void Stepper::assign(Var var, Value value) {
  context_.budget.spend(4);
  values_.emplace(var, std::move(value));
  trail_.push_back(var);
}

void Stepper::undo(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) values_.erase(trail_.back());
  evaluate_.emplace([this](Var var) { return values_.at(var); }, &context_.terms.operations);
}

Value Stepper::any_value(Sort sort, std::size_t depth) {
  constexpr std::int64_t least = -2, range = 9;
  constexpr std::size_t deepest = 3;
  Sorts &sorts = context_.terms.operations.sorts;
  context_.budget.spend(4);
  if (sort == Sort::boolean) return Value::of(random_() % 2 == 0);
  if (!is_compound(sort)) return least + static_cast<std::int64_t>(random_() % range);
  if (depth == deepest) return {};
  const SortInfo &info = sorts[sort];
  if (info.is_array()) {
    Value array = sorts.array_of(sort, any_value(info.element, depth + 1), {});
    for (std::int64_t i = 0; i < range; ++i) {
      const Value index = info.index == Sort::integer ? Value(i) : any_value(info.index, deepest);
      array = sorts.stored(sort, array, index, any_value(info.element, depth + 1));
      context_.budget.spend(40);
    }
    return array;
  }
  Compound parts{static_cast<std::uint32_t>(random_() % info.constructors.size())};
  for (const Field &field : info.constructors[parts.constructor].fields)
    parts.parts.push_back(any_value(field.sort, depth + 1));
  return sorts.constructed(sort, std::move(parts));
}

std::vector<Var> Stepper::unknowns(Formula literal) const {
  std::vector<Var> result;
  for_each_var(literal, [&](Var var) {
    if (!values_.contains(var)) result.push_back(var);
  });
  return result;
}

// Looks only at the literals of a conjunction or a disjunction, which is enough for conditions.
std::optional<bool> Stepper::truth(Formula formula) {
  if (formula.is_literal()) {
    context_.budget.spend(formula.applied() != nullptr ? 25 : 6);
    return unknowns(formula).empty() ? std::optional((*evaluate_)(formula)) : std::nullopt;
  }
  if (formula.kind() != Kind::conjunction) return std::nullopt;
  bool is_known = true;
  for (const Formula child : formula.children()) {
    const std::optional<bool> value = child.is_literal() ? truth(child) : std::nullopt;
    if (value == false) return formula.negated();
    is_known = is_known && value;
  }
  return is_known ? std::optional(!formula.negated()) : std::nullopt;
}

Stepper::Progress Stepper::settle(Formula literal) {
  context_.budget.spend(5);
  const std::vector<Var> open = unknowns(literal);
  if (open.empty()) return truth(literal) == true ? Progress::done : Progress::failed;
  if (literal.kind() == Kind::variable) {
    assign(open[0], Value::of(!literal.negated()));
  } else if (open.size() == 1 && literal.solves(open[0])) {
    context_.budget.spend(literal.applied() != nullptr ? 100 : 15);
    assign(open[0], evaluate_->value(literal.solution(open[0])));
  } else {
    return Progress::waiting;
  }
  return Progress::done;
}

Stepper::Progress Stepper::advance(Formula part, Agenda &agenda) {
  if (part.is_literal()) return settle(part);
  const auto children = part.children();
  if (part.is_and()) {
    agenda.insert(agenda.end(), children.begin(), children.end());
    return Progress::done;
  }
  if (part.kind() == Kind::ite) {
    if (const std::optional<bool> condition = truth(children[0])) {
      agenda.push_back(children[*condition ? 1 : 2] ^ part.negated());
      return Progress::done;
    }
    for (const std::size_t side : {1, 2})
      if (truth(children[side]) == part.negated()) {
        agenda.insert(agenda.end(), {children[0] ^ (side == 1), children[3 - side] ^ part.negated()});
        return Progress::done;
      }
    return Progress::waiting;
  }
  Agenda open;
  for (const Formula child : children) {
    const std::optional<bool> value = truth(!child);
    if (value == true) return Progress::done;
    if (!value) open.push_back(!child);
  }
  if (open.size() == 1) agenda.push_back(open[0]);
  return open.empty() ? Progress::failed : open.size() == 1 ? Progress::done : Progress::waiting;
}

bool Stepper::propagate(Agenda &agenda) {
  for (std::size_t assigned = SIZE_MAX; std::exchange(assigned, trail_.size()) != trail_.size();) {
    Agenda waiting;
    for (std::size_t i = 0; i < agenda.size(); ++i) {
      const Formula part = agenda[i];
      const Progress progress = advance(part, agenda);
      if (progress == Progress::failed) return false;
      if (progress == Progress::waiting) waiting.push_back(part);
    }
    agenda = std::move(waiting);
  }
  return true;
}

bool Stepper::branch(const Agenda &agenda, std::size_t place) {
  constexpr std::size_t most_failures = 20;
  const Formula part = agenda[place];
  const auto children = part.children();
  std::vector<Agenda> cases;
  if (part.is_or())
    for (const Formula child : children) cases.push_back({!child});
  else
    cases = {{children[0], children[1] ^ part.negated()}, {!children[0], children[2] ^ part.negated()}};
  const std::size_t assigned = trail_.size();
  for (; !cases.empty() && failures_ < most_failures; cases.pop_back()) {
    std::swap(cases[random_() % cases.size()], cases.back());
    Agenda next = cases.back();
    for (std::size_t i = 0; i < agenda.size(); ++i)
      if (i != place) next.push_back(agenda[i]);
    if (search(std::move(next))) return true;
    undo(assigned);
    ++failures_;
  }
  return false;
}

// Gives one variable a value. If a literal waits for it alone, that is mostly a value near the literal's bound.
bool Stepper::guess(const Agenda &agenda) {
  constexpr std::size_t tries = 8;
  HashSet<Var> defined;
  for (const Formula literal : agenda)
    for (const Var var : unknowns(literal))
      if (literal.solves(var) && (var.step() == 1 || literal.applied() != nullptr)) defined.insert(var);
  std::vector<std::pair<std::size_t, Var>> choices;
  for (const Formula literal : agenda)
    for (const Var var : unknowns(literal)) choices.emplace_back(defined.count(var), var);
  const Var var = std::ranges::min(choices).second;
  std::vector<Formula> own;
  std::ranges::copy_if(agenda, std::back_inserter(own),
                       [&](Formula each) { return unknowns(each) == std::vector{var}; });
  const std::size_t assigned = trail_.size();
  for (std::size_t attempt = 0; attempt < tries; ++attempt) {
    Value value = any_value(var.sort());
    if (const Formula bound = own.empty() ? Formula() : own[random_() % own.size()];
        attempt >= 2 && bound.is_arithmetic() && !bound.hides(var) && bound.linear().coefficient(var).is_unit())
      value = (*evaluate_)(bound.solution(var)) + static_cast<std::int64_t>(random_() % 3) - 1;
    assign(var, std::move(value));
    if (std::ranges::all_of(own, [&](Formula each) { return truth(each) == true; })) return true;
    undo(assigned);
  }
  return false;
}

// The share of its variables that have no value yet. It is least for the branch that the program comes to first.
double Stepper::ignorance(Formula part) {
  const auto [found, is_new] = variables_.try_emplace(part);
  if (is_new) found.value() = variables(part);
  const std::vector<Var> &all = found->second;
  context_.budget.spend(all.size());
  const auto unknown = std::ranges::count_if(all, [&](Var var) { return !values_.contains(var); });
  return static_cast<double>(unknown) / static_cast<double>(all.size() + 1);
}

bool Stepper::search(Agenda agenda) {
  // Each branch is a level of recursion.
  constexpr std::size_t most_levels = 300;
  while (propagate(agenda)) {
    if (agenda.empty()) return true;
    auto choice =
        std::ranges::min_element(agenda, {}, [&](Formula part) { return part.is_or() ? ignorance(part) : 2; });
    if (!choice->is_or()) choice = agenda.end();
    if (choice == agenda.end()) choice = std::ranges::find_if_not(agenda, &Formula::is_literal);
    if (choice != agenda.end()) {
      ++levels_;
      const bool found = levels_ <= most_levels && branch(agenda, choice - agenda.begin());
      --levels_;
      return found;
    }
    if (!guess(agenda)) break;
  }
  return false;
}

} // namespace trawl::samples
