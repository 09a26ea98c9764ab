// The one shape of all transformations: each makes Horn clauses of a source, and takes their evidence back to it.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"
#include "src/passes/options.hpp"
#include "src/transform/traits.hpp"

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace trawl::transform {

/// The answers for the new clauses that are answers for the source.
enum class Keeps : std::uint8_t {
  both,  ///< it is exact
  sat,   ///< the new clauses derive more, so a derivation may be spurious
  unsat, ///< they derive less, so a model says nothing
};

/// Why there is no result, for users.
struct Obstacle {
  std::string reason;
};

/// What depends on the kind of source.
template <class Source> struct Stage;

/// Clauses are transformed one transformation after the other, before simplification.
template <> struct Stage<HornSystem> {
  using Model = Interpretation;
  using Refutation = Derivation;
  struct Schedule {
    /// Its switch, if it has one.
    bool SimplifyOptions::*wanted = nullptr;
  };
};

/// The rules that simplification leaves are transformed side by side, each way by an engine of the portfolio.
template <> struct Stage<RuleSystem> {
  using Model = std::vector<Invariant>;
  using Refutation = Counterexample;
  struct Schedule {
    /// For `--engine`. Without one, it also brings a system to a chosen engine that cannot take it.
    const char *family;
    std::int64_t share;
    Traits traits;
    /// Engines with one of these stay out of the portfolio for the result, and for all that is made of it.
    Traits futile;
  };
};

template <class Source> struct Input {
  const Context &context;
  const Source &system;
  /// These two are for rules only. For each location, an invariant; together they are inductive. They are `true`
  /// without `Trait::uses_invariants`, and in a large system.
  std::vector<Formula> known = {};
  /// Whether the engines find a derivation of `false` from some clauses.
  std::function<bool(const HornSystem &)> is_refuted = {};
};

template <class Source> class Result;
template <class Source> using Outcome = std::variant<Obstacle, std::shared_ptr<const Result<Source>>>;

/// New clauses, with the ways back. It keeps no context, since other threads than its maker's may use it. It may refer
/// to the source, except in `model_back` from clauses, which can be called when they are gone.
template <class Source> class Result {
public:
  using Model = typename Stage<Source>::Model;
  using Back = std::variant<Obstacle, typename Stage<Source>::Refutation>;

  Result() = default;
  Result(const Result &) = delete;
  Result &operator=(const Result &) = delete;
  virtual ~Result() = default;

  const HornSystem &clauses() const { return clauses_; }
  /// For the log.
  virtual std::string summary() const {
    return std::to_string(clauses_.predicates.size()) + " predicates, " + std::to_string(clauses_.clauses.size()) +
           " clauses";
  }

  /// A model of the source, from one of the clauses. Only `Keeps::unsat` leaves it out.
  virtual Model model_back(const Context & /*context*/, const Interpretation & /*model*/) const {
    throw std::logic_error("a transformation has no way back for models");
  }
  /// The like for a derivation, whose inferences have their clauses and assignments. Only `Keeps::sat` leaves it out.
  virtual Back derivation_back(const Context & /*context*/, const Derivation & /*derivation*/) const {
    return Obstacle{"a counterexample may be spurious"};
  }

  /// Under `Keeps::sat`: what to try after a derivation that does not go back.
  virtual Outcome<Source> refined(const Input<Source> & /*input*/, const Derivation & /*spurious*/) const {
    return Obstacle{"the abstraction is too coarse"};
  }
  /// Other clauses for the same source, if there are any that may be easier. The two take turns.
  virtual std::shared_ptr<const Result> rival(const Input<Source> & /*input*/) const { return nullptr; }

protected:
  HornSystem clauses_;
};

template <class Source> struct Transformation {
  /// For messages, statistics and options.
  const char *name;
  const char *title;
  Keeps keeps;
  /// What it accepts: why it is not for this kind of source, or null. This is cheap, and `apply` may still refuse.
  const char *(*objection)(const Source &);
  Outcome<Source> (*apply)(const Input<Source> &);
  typename Stage<Source>::Schedule schedule;
};

using OfClauses = Transformation<HornSystem>;
/// Also called a reduction.
using OfRules = Transformation<RuleSystem>;

} // namespace trawl::transform
