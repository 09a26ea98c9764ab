// What the public classes hide. Not installed.
#pragma once

#include "solver/term/substitution.hpp"
#include "src/api/trawl/smt.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/syntax/terms.hpp"

#include <mutex>
#include <variant>

namespace trawl::api {

class Vocabulary;

/// A term has a *normal form* whenever it can: it is then one of the solver's own sums or formulas, which is what the
/// parts of extensions see, at no cost. Any other term is *typed*: it is kept as input is, and lowered by each solver
/// that gets it. `Language` converts between the two.
struct Form {
  std::variant<Linear, Formula, syntax::Term> value;
  /// 0 unless it is a real in normal form.
  Integer denominator = 0;
};

/// A user's own context, or a view of an engine's for the parts of an extension.
struct Context::Impl {
  struct Own {
    TermStore terms;
    Configuration options;
    Budget budget;
    Statistics statistics;
    /// Engines add to them from their threads.
    std::vector<std::string> faults;
    std::mutex faults_mutex;
  };

  Impl() : own(std::make_unique<Own>()), context{own->terms, own->options.solver, own->budget, own->statistics} {}
  /// Solvers that a part makes have built-in parts only, or they would call it again.
  explicit Impl(const trawl::Context &engine) : context(engine.plain()) {}

  /// Throws for a view, whose options and limits are the engine's.
  Own &owned() const;

  std::unique_ptr<Own> own;
  trawl::Context context;
  TermStore &terms = context.terms;
  /// Null until a `Language` needs it.
  std::shared_ptr<Vocabulary> vocabulary;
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
  static const Form &form(const Term &term);
  static bool is_normal(const Term &term) { return !std::holds_alternative<syntax::Term>(form(term).value); }
  static Term term(Owner owner, Form form);
  static Term term(Owner owner, Linear linear);
  static Term term(Owner owner, Formula formula);
  /// The formula moved by so many steps, which is done only if somebody looks at it.
  static Term term(Owner owner, Formula formula, Step offset);
  static Term term(const Owner &owner, Var var);
  /// A real: the term over a positive denominator.
  static Term real(Owner owner, Linear numerator, Integer denominator);
  static std::pair<const Linear &, const Integer &> fraction(const Owner &owner, const Term &term);
  static Term constant(const Owner &owner, trawl::Sort sort, const Value &value);
  static Type type(Owner owner, trawl::Sort sort);
  /// Requires a sort whose terms have no normal forms.
  static Type type(Owner owner, syntax::Sort sort);
  static const Owner &owner(const Type &type);
  static bool is_normal(const Type &type);
  /// These two require a type of that context, or of none. The first is for a normal one, the second for any other.
  static trawl::Sort sort(const Owner &owner, const Type &type);
  static syntax::Sort typed_sort(const Owner &owner, const Type &type);

  // The following require normal forms.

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
  static Model model(Model::Impl parts);
  static const auto &parts(const Model &model) { return *model.impl_; }
};

struct Meanings;

struct Model::Impl {
  Access::Owner owner;
  /// Of the variables in normal form.
  Valuation values;
  /// Of all else. Null if the solver had only normal forms.
  std::shared_ptr<const Meanings> meanings = nullptr;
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

/// For a formula that is to be given to a solver of that context.
void require_formula(const Access::Owner &owner, const Term &term);

inline bool wants_check(const Access::State &state) { return state.own && state.own->options.solve.check; }

inline Answer external(trawl::Answer answer) {
  if (answer == trawl::Answer::unknown) return Answer::unknown;
  return answer == trawl::Answer::sat ? Answer::sat : Answer::unsat;
}

} // namespace trawl::api
