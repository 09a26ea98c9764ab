// What the public classes hide. Not installed.
#pragma once

#include "src/api/trawl/smt.hpp"
#include "src/pipeline/configuration.hpp"

namespace trawl::api {

struct Context::Impl {
  TermStore terms;
  Configuration options;
  Budget budget;
  Statistics statistics;
  trawl::Context context{terms, options.solver, budget, statistics};
  /// Those that the user made.
  std::vector<Var> variables;
  double timeout = 0;
  std::uint64_t ticks = 0;
};

struct Access {
  using State = Context::Impl;
  using Owner = std::shared_ptr<State>;

  static const Owner &owner(const Context &context) { return context.impl_; }
  /// Null for a constant that was made without a context.
  static const Owner &owner(const Term &term);
  static Term term(Owner owner, Linear linear);
  static Term term(Owner owner, Formula formula);
  /// These require the sort, and a term that belongs to `owner` or to no context.
  static const Linear &linear(const Owner &owner, const Term &term);
  static Formula formula(const Owner &owner, const Term &term);
  /// None unless the term is a variable.
  static std::optional<Var> variable(const Owner &owner, const Term &term);

  static Model model(Owner owner, trawl::Model values);
  static const auto &parts(const Model &model) { return *model.impl_; }
};

struct Model::Impl {
  Access::Owner owner;
  trawl::Model values;
};

/// Applies the context's limits while it lives.
class Limited {
public:
  explicit Limited(Access::State &state);
  Limited(const Limited &) = delete;
  Limited &operator=(const Limited &) = delete;
  ~Limited();

private:
  Budget &budget_;
};

inline void require(bool condition, const char *message) {
  if (!condition) throw std::invalid_argument(message);
}

inline trawl::Sort internal(Sort sort) { return sort == Sort::boolean ? trawl::Sort::boolean : trawl::Sort::integer; }

inline Answer external(trawl::Answer answer) {
  if (answer == trawl::Answer::unknown) return Answer::unknown;
  return answer == trawl::Answer::sat ? Answer::sat : Answer::unsat;
}

} // namespace trawl::api
