// What the public classes hide. Not installed.
#pragma once

#include "solver/term/substitution.hpp"
#include "src/api/trawl/smt.hpp"
#include "src/pipeline/configuration.hpp"

namespace trawl::api {

/// A user's own context, or a view of an engine's for the parts of an extension.
struct Context::Impl {
  struct Own {
    TermStore terms;
    Configuration options;
    Budget budget;
    Statistics statistics;
  };

  Impl() : own(std::make_unique<Own>()), context{own->terms, own->options.solver, own->budget, own->statistics} {}
  /// Solvers that a part makes have built-in parts only, or they would call it again.
  explicit Impl(const trawl::Context &engine) : context(engine.plain()) {}

  /// Throws for a view, whose options and limits are the engine's.
  Own &owned() const;

  std::unique_ptr<Own> own;
  trawl::Context context;
  TermStore &terms = context.terms;
  double timeout = 0;
  std::uint64_t ticks = 0;
};

struct Access {
  using State = Context::Impl;
  using Owner = std::shared_ptr<State>;

  static const Owner &owner(const Context &context) { return context.impl_; }
  static Context context(Owner owner) { return Context(std::move(owner)); }
  /// Null for a constant that was made without a context.
  static const Owner &owner(const Term &term);
  static Term term(Owner owner, Linear linear);
  static Term term(Owner owner, Formula formula);
  static Term term(const Owner &owner, Var var);
  /// A real: the term over a positive denominator.
  static Term real(Owner owner, Linear numerator, Integer denominator);
  static std::pair<const Linear &, const Integer &> fraction(const Owner &owner, const Term &term);
  static Term constant(const Owner &owner, trawl::Sort sort, const Value &value);
  static Type type(Owner owner, trawl::Sort sort);
  static const Owner &owner(const Type &type);
  /// Requires a type of that context, or of none.
  static trawl::Sort sort(const Owner &owner, const Type &type);
  static trawl::Sort sort(const Term &term);
  /// Requires a constant.
  static Value value(const Term &term);
  /// These require the sort, and a term that belongs to `owner` or to no context.
  static const Linear &linear(const Owner &owner, const Term &term);
  static Formula formula(const Owner &owner, const Term &term);
  static void bind(Substitution &substitution, const Owner &owner, Var var, const Term &value);
  /// None unless the term is a variable.
  static std::optional<Var> variable(const Owner &owner, const Term &term);

  static Model model(Owner owner, Valuation values);
  static const auto &parts(const Model &model) { return *model.impl_; }
};

struct Model::Impl {
  Access::Owner owner;
  Valuation values;
};

/// Applies the context's limits while it lives.
class Limited {
public:
  explicit Limited(Access::State &state);
  Limited(const Limited &) = delete;
  Limited &operator=(const Limited &) = delete;
  ~Limited();

private:
  /// Null for a view.
  Budget *budget_;
};

inline void require(bool condition, const char *message) {
  if (!condition) throw std::invalid_argument(message);
}

inline trawl::Sort internal(Sort sort) {
  require(sort <= Sort::real, "an array or a datatype needs its type");
  return sort == Sort::real ? trawl::Sort::real : sort == Sort::boolean ? trawl::Sort::boolean : trawl::Sort::integer;
}

inline Answer external(trawl::Answer answer) {
  if (answer == trawl::Answer::unknown) return Answer::unknown;
  return answer == trawl::Answer::sat ? Answer::sat : Answer::unsat;
}

} // namespace trawl::api
