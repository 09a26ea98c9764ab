#include "src/witness/check_derivation.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl::witness {
namespace {

class Rejected : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The fact that one iteration ends with.
GroundAtom iteration_end(const Repeat &repeat) {
  const std::optional<GroundAtom> fact = repeat.steps.empty() ? std::nullopt : last_fact(repeat.steps.back());
  if (!fact) throw Rejected("a repeat has no steps, derives false, or is nested too deeply");
  return *fact;
}

bool has_again(const Steps &steps) {
  return std::ranges::any_of(steps, [](const auto &step) {
    const auto *repeat = std::get_if<Repeat>(&step);
    return repeat != nullptr ? has_again(repeat->steps) : std::get<Inference>(step).is_again();
  });
}

} // namespace

DerivationChecker::DerivationChecker(const Context &context, const HornSystem &system)
    : context_(context), system_(system), variables_(system.clauses.size()) {
  for (std::size_t i = 0; i < system.clauses.size(); ++i)
    clauses_by_assertion_[system.clauses[i].assertion].push_back(i);
}

const std::vector<Var> &DerivationChecker::variables(std::size_t clause) {
  if (variables_[clause].empty()) variables_[clause] = variables_of(system_.clauses[clause]);
  return variables_[clause];
}

std::optional<std::string> DerivationChecker::check(const Derivation &derivation) {
  constexpr std::size_t patient = 20000;
  const auto *last = derivation.steps.empty() ? nullptr : std::get_if<Inference>(&derivation.steps.back());
  if (last == nullptr || last->predicate) return "the derivation does not end in false";
  domain_.clear();
  reasons_.clear();
  shrinking_ = false;
  pieces_ = patient;
  step_ = 0;
  derived_ = has_again(derivation.steps) ? std::optional(HashSet<GroundAtom>()) : std::nullopt;
  try {
    std::vector<GroundAtom> facts;
    check_steps(derivation.steps, facts);
    return std::nullopt;
  } catch (const Rejected &error) {
    return "step " + std::to_string(step_) + ": " + error.what();
  } catch (const std::length_error &error) {
    return "step " + std::to_string(step_) + ": " + error.what();
  }
}

Integer DerivationChecker::verified_iterations(const Repeat &repeat) {
  constexpr std::size_t hasty = 64;
  domain_ = {{repeat.counter, 0, repeat.count - 1}};
  shrinking_ = true;
  pieces_ = hasty + 2 * repeat.count.constant().numerator().bits();
  try {
    std::vector<GroundAtom> facts{
        iteration_end(repeat).substituted(repeat.counter, Polynomial::counter(repeat.counter) - 1)};
    check_steps(repeat.steps, facts);
    return domain_[0].high.constant().floor() + 1;
  } catch (const Rejected &) {
    return 0;
  } catch (const std::length_error &) {
    return 0;
  }
}

void DerivationChecker::check_steps(const Steps &steps, std::vector<GroundAtom> &facts) {
  for (const auto &step : steps) {
    ++step_;
    is_unsure_ = false;
    if (const auto *repeat = std::get_if<Repeat>(&step))
      check_repeat(*repeat, facts);
    else
      check_inference(std::get<Inference>(step), facts);
    if (derived_ && domain_.empty() && !facts.empty()) derived_->insert(facts.back());
  }
}

void DerivationChecker::check_repeat(const Repeat &repeat, std::vector<GroundAtom> &facts) {
  if (repeat.counter >= Polynomial::max_counters || std::ranges::count(domain_, repeat.counter, &Range::counter) > 0)
    throw Rejected("repeats are nested too deeply, or share a counter");
  check_value(repeat.count, Sort::integer);
  const auto positive = [&](const Prover &prover) { return prover.at_most_zero(1 - repeat.count); };
  if (!avoid(first_gap(context_.budget, domain_, pieces_, positive)))
    throw Rejected("the count of a repeat is not shown to be at least 1");
  const GroundAtom last = iteration_end(repeat);
  if (facts.empty() || facts.back() != last.substituted(repeat.counter, -1))
    throw Rejected("the fact before a repeat is not its last fact at counter -1");
  // By induction: each iteration starts from what the one before ended with.
  std::vector<GroundAtom> inner{last.substituted(repeat.counter, Polynomial::counter(repeat.counter) - 1)};
  domain_.push_back({repeat.counter, 0, repeat.count - 1});
  check_steps(repeat.steps, inner);
  domain_.pop_back();
  facts.back() = last.substituted(repeat.counter, repeat.count - 1);
}

void DerivationChecker::check_value(const Polynomial &value, Sort sort) const {
  if (sort == Sort::boolean && value != 0 && value != 1) throw Rejected("a Boolean is neither true nor false");
  if (value.is_constant() && value.constant().is_integer()) return;
  if (is_compound(sort)) throw Rejected("an array or a term of a datatype changes with a counter");
  for (std::size_t counter = 0; counter < Polynomial::max_counters; ++counter)
    if (value.degree(counter) > 0 && std::ranges::count(domain_, counter, &Range::counter) == 0)
      throw Rejected("a counter is used outside its repeat");
  if (sort != Sort::real && !value.is_integer_valued()) throw Rejected("a value is not always an integer");
}

void DerivationChecker::check_inference(const Inference &inference, std::vector<GroundAtom> &facts) {
  if (inference.predicate && index(*inference.predicate) >= system_.predicates.size())
    throw Rejected("there is no such predicate");
  if (inference.is_again()) {
    if (!inference.predicate || !derived_ || !derived_->contains({*inference.predicate, inference.values}))
      throw Rejected("no earlier step has the fact that is offered again");
    return facts.push_back({*inference.predicate, inference.values});
  }
  const Predicate falsity{"false", {}};
  const Predicate &head = inference.predicate ? system_.predicates[index(*inference.predicate)] : falsity;
  if (inference.values.size() != head.sorts.size()) throw Rejected("a fact has the wrong number of arguments");
  for (std::size_t i = 0; i < head.sorts.size(); ++i) check_value(inference.values[i], head.sorts[i]);

  const auto found = clauses_by_assertion_.find(inference.assertion);
  std::vector<std::size_t> candidates;
  if (found != clauses_by_assertion_.end() && !inference.clause)
    candidates = found->second;
  else if (found != clauses_by_assertion_.end() && std::ranges::binary_search(found->second, *inference.clause))
    candidates = {*inference.clause};
  std::ranges::stable_sort(candidates, std::greater(), [&](std::size_t i) { return system_.clauses[i].body.size(); });
  const auto clause = std::ranges::find_if(candidates, [&](std::size_t i) { return derives(i, inference, facts); });
  if (clause == candidates.end())
    throw Rejected("assertion " + std::to_string(inference.assertion) + " does not derive " +
                   (inference.predicate ? "this fact of " : "") + head.name + " from the facts before it" +
                   (domain_.empty() ? "" : ", as far as can be shown for every iteration"));
  facts.resize(facts.size() - system_.clauses[*clause].body.size());
  if (inference.predicate) facts.push_back({*inference.predicate, inference.values});
}

bool DerivationChecker::derives(std::size_t clause, const Inference &inference, std::span<const GroundAtom> facts) {
  const Clause &used = system_.clauses[clause];
  const auto head = used.head ? std::optional(used.head->predicate) : std::nullopt;
  if (head != inference.predicate || used.body.size() > facts.size()) return false;
  const Instance instance{used, variables(clause), facts.last(used.body.size()), inference.values, domain_};
  if (!inference.clause) {
    std::optional<std::vector<Piece>> found = instance.assignments(context_, pieces_);
    is_unsure_ = is_unsure_ || !found;
    if (!found || found->empty()) return false;
    reasons_.push_back({clause, std::move(*found)});
    return true;
  }
  if (inference.assignment.size() != instance.variables.size()) return false;
  for (std::size_t i = 0; i < instance.variables.size(); ++i)
    check_value(inference.assignment[i], instance.variables[i].sort());
  return instance.matches(inference.assignment) &&
         avoid(instance.first_gap(context_.budget, inference.assignment, pieces_));
}

bool DerivationChecker::avoid(const std::optional<Point> &gap) {
  if (!gap) return true;
  if (!shrinking_ || gap->front().is_zero()) return false;
  domain_[0].high = gap->front() - 1;
  return true;
}

} // namespace trawl::witness
