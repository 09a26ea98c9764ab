// What a part can ask of the place where it runs.
#include "solver/term/traverse.hpp"
#include "src/api/bridge.hpp"

#include <algorithm>

namespace trawl::extend {
namespace {

template <class Values> auto value_of_option(const Values &values, const std::string &name) {
  const auto found = values.find(name);
  if (found == values.end()) throw std::invalid_argument("the extension has no option '" + name + "' of that kind");
  return found->second;
}

} // namespace

Bridge::Bridge(const Context &context, std::shared_ptr<const Identity> part) {
  scope.impl_ =
      std::make_shared<Scope::Impl>(Scope::Impl{std::make_shared<api::Access::State>(context), std::move(part)});
}

const Task &Bridge::task() const {
  api::require(state().task != nullptr, "only an engine, a transformation or a tp has a log and shared invariants");
  return *state().task;
}

void Bridge::fail(const char *how) const {
  throw std::logic_error(state().part->title + " breaks its contract: " + how);
}

std::vector<Formula> Bridge::formulas(const std::vector<Term> &terms) const {
  std::vector<Formula> result;
  result.reserve(terms.size());
  for (const Term &each : terms) result.push_back(formula(each));
  return result;
}

Cube Bridge::cube(const std::vector<Term> &terms) const {
  Cube result;
  result.reserve(terms.size());
  for (const Term &each : terms) {
    const Formula part = formula(each);
    if (part.is_literal()) {
      if (!part.is_true()) result.push_back(part);
      continue;
    }
    const Cube literals = conjuncts(part);
    expect(std::ranges::all_of(literals, &Formula::is_literal), "it gives a formula that is no literal");
    result.insert(result.end(), literals.begin(), literals.end());
  }
  return result;
}

bool entails(const Context &context, Formula given, Formula goal) {
  return !Solver(context).satisfiable(std::vector{given, !goal});
}

api::Context Scope::context() const { return api::Access::context(impl_->owner); }

std::int64_t Scope::option(const std::string &name) const {
  return value_of_option(impl_->part->settings->values, name);
}
double Scope::real_option(const std::string &name) const { return value_of_option(impl_->part->settings->reals, name); }
std::string Scope::text_option(const std::string &name) const {
  return value_of_option(impl_->part->settings->texts, name);
}

void Scope::count(const std::string &name, std::uint64_t amount) const {
  impl_->owner->context.statistics.counter(name) += amount;
}
void Scope::spend(std::uint64_t ticks) const { impl_->owner->context.budget.spend(ticks); }

void Scope::log(int level, const std::string &line) const {
  Bridge(*this).task().say(std::max(level, 1), [&] { return line; });
}
void Scope::set_reason(const std::string &reason) const { impl_->reason = reason; }

} // namespace trawl::extend
