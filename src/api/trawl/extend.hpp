// Parts of the solver and of the engines that a program outside Trawl can replace. It registers them by name in
// `Extensions`, and gives those to a `Context`, or to `trawl::main` for Trawl's whole command line. See
// docs/experiments.md.
//
// Engines run in threads. Each solver makes its own rules and hooks; the functions are shared, and may be called at the
// same time. What a call is given lasts for that call, except numbers and columns, which are values, and terms, which
// last until Trawl answers. An exception ends the engine, as a fault; one from a pass ends the run.
#pragma once

#include "smt.hpp"
#include "structure.hpp"

#include <compare>
#include <functional>
#include <optional>
#include <span>

namespace trawl::extend {

using api::Answer;
using api::interpolate;
using api::interpolate_sequence;
using api::Model;
using api::Term;
struct Bridge;

// Looking into terms. A variable stands at a step: in a relation, x is at step 0 and x' at step 1.

/// The forms that the solver has for linear arithmetic. `api::view` looks into any other term.
enum class Shape {
  constant,
  variable,
  sum,          ///< of `summands` and `constant_part`
  at_most_zero, ///< its operand is at most 0
  equals_zero,  ///< its operand is 0
  divides,      ///< its first operand, a constant, divides the second
  negation,
  conjunction, ///< a disjunction is a negated conjunction
  ite,
  other, ///< such as an array, a term of a datatype, an equation of those, a `select` or a product
};
Shape shape(const Term &term);
std::vector<Term> operands(const Term &formula);

struct Summand {
  Term coefficient, variable;
};
std::vector<Summand> summands(const Term &sum);
Term constant_part(const Term &sum);

/// Each once.
std::vector<Term> variables(const Term &term);
int step(const Term &variable);
/// With each variable so many steps later.
Term shifted(const Term &term, int steps);
Term substituted(const Term &term, const Term &variable, const Term &value);
/// Whether they are the same term, which `==` does not say.
bool identical(const Term &a, const Term &b);

/// Where a part runs: in one engine. It lasts as long as the rule or hook that is made with it.
class Scope {
public:
  /// For new variables, and for solvers of the part's own. They have the engine's limits, and built-in parts only.
  api::Context context() const;
  /// The value of an option that `Extensions` has declared. A flag is 0 or 1.
  std::int64_t option(const std::string &name) const;
  double real_option(const std::string &name) const;
  std::string text_option(const std::string &name) const;
  /// Adds to a count of `--stats`.
  void count(const std::string &name, std::uint64_t amount = 1) const;
  /// A long loop should spend a tick for each 20 ns or so. It throws `std::runtime_error` at a limit: let that through.
  void spend(std::uint64_t ticks) const;

  // The rest is for an engine, a transformation or a tp.

  /// Prints a line under the engine's name, if `-v` is given at least `level` times.
  void log(int level, const std::string &line) const;
  /// Why the answer is `unknown`, should the engine or the transformation give up.
  void set_reason(const std::string &reason) const;
  /// What the engines have proved so far: one formula over the arguments of each location. Together they are inductive.
  std::vector<Term> invariants() const;
  /// Gives such formulas to all engines, if they are inductive where those above hold. Says whether they are.
  bool share(const std::vector<Term> &invariants) const;

private:
  friend Bridge;
  struct Impl;
  std::shared_ptr<Impl> impl_;
};

// Rules. No choice of a rule can make an answer wrong, except for a cut.

/// An exact fraction.
class Number {
public:
  int sign() const;
  bool is_integer() const;
  Number floor() const;
  /// A constant, for exact arithmetic: an integer if it is one, and else a real.
  Term to_term() const;
  /// For ranking.
  double approximate() const;
  std::string to_string() const;
  friend std::strong_ordering operator<=>(const Number &a, const Number &b);
  friend bool operator==(const Number &a, const Number &b) { return (a <=> b) == 0; }

private:
  friend Bridge;
  /// Perhaps not in lowest terms. They count unless the number is `large_`.
  std::int64_t numerator_ = 0, denominator_ = 1;
  std::shared_ptr<const void> large_;
};

/// A variable of the simplex, or a sum of variables, as it was at the call.
struct Column {
  /// The same for the life of the rule.
  std::size_t id;
  Number value;
  std::optional<Number> lower, upper;
  /// How many rows have it, if it is not basic.
  std::size_t rows;
};

/// Bland's rule takes over if the simplex stalls. Each function returns a place in its list, which is not empty.
class PivotRule {
public:
  struct Entry {
    Column column;
    Number coefficient;
  };

  virtual ~PivotRule() = default;
  /// Among the basic columns that are out of their bounds, by `id`.
  virtual std::size_t leaving(std::span<const Column> /*violated*/) { return 0; }
  /// Among the entries of the leaving column's row that can repair it.
  virtual std::size_t entering(const Column &leaving, std::span<const Entry> entries) = 0;
};

class BranchRule {
public:
  virtual ~BranchRule() = default;
  /// The place of the integer variable to branch on. Each has a fraction as its value.
  virtual std::size_t choose(std::span<const Column> fractional) = 0;
  /// Whether to try the chosen variable above its value first. By default, it goes toward zero.
  virtual bool upward(const Column &chosen) { return chosen.value.sign() < 0; }
};

/// The simplex at a solution of its bounds, in which some integer variable is a fraction.
class Tableau {
public:
  /// The columns that have a row.
  std::vector<Column> basic() const;
  /// Those of them that are integer variables with a fraction as their value.
  std::vector<Column> fractional() const;
  /// If the columns of the entries move, the basic one moves by the sum of those changes times the coefficients.
  std::vector<PivotRule::Entry> row(const Column &basic) const;
  /// The term that has the column's value and bounds. It is a real if the column need not be an integer.
  Term term(const Column &column) const;

  struct Impl;

private:
  friend Bridge;
  const Impl *impl_ = nullptr;
};

/// One that does not follow from its bounds can make an answer wrong.
struct Cut {
  /// Over the terms of columns.
  Term inequality;
  /// The columns whose lower and upper bounds imply it, by `id`.
  std::vector<std::size_t> lower = {}, upper = {};
};

/// It is asked for a cut, and then for a split. If neither excludes the solution, the built-in means go on.
class CutRule {
public:
  virtual ~CutRule() = default;
  virtual std::optional<Cut> cut(const Tableau & /*tableau*/) { return std::nullopt; }
  /// An integer term with a fraction as its value. The search then tries it below and above that.
  virtual std::optional<Term> split(const Tableau & /*tableau*/) { return std::nullopt; }
};

/// A formula that the search could make true next.
struct Candidate {
  Term formula;
  /// Whether the simplex's values satisfy it, if it is a bound.
  std::optional<bool> holds;
  /// Whether it was true when it last had a value.
  bool held;
  /// Whether the engine would have it tried first, or last.
  std::optional<bool> hint;
};

/// It is asked in the turns that `search.decide` gives to the formula's structure.
class DecisionRule {
public:
  virtual ~DecisionRule() = default;
  /// The place of the disjunct to try, among the open ones of a disjunction that must hold. Nothing lets CaDiCaL
  /// decide.
  virtual std::optional<std::size_t> disjunct(std::span<const Candidate> open) = 0;
  /// The value to try for the condition of an `ite` that must hold.
  virtual bool phase(const Candidate &condition) { return condition.holds.value_or(condition.held); }
};

// Hooks. A lemma that the solver's assertions do not imply can make an answer wrong.

/// A partial assignment.
class Assignment {
public:
  /// The literals that the search has made true and needs, oldest first.
  std::vector<Term> literals() const;
  /// Nothing unless the search needs the formula, or its negation, and has made it true.
  std::optional<bool> truth(const Term &formula) const;

  struct Impl;

private:
  friend Bridge;
  const Impl *impl_ = nullptr;
};

/// Formulas in a piece of news. They are made only on demand.
class Literals {
public:
  std::vector<Term> terms() const;

  struct Impl;

private:
  friend Bridge;
  const Impl *impl_ = nullptr;
};

/// Watches one solver. Its lemmas are asserted in the current frame, and the search goes on from where it is.
class Hook {
public:
  /// The lemma that `reasons`, which are true in the assignment, imply `consequence`. `false` makes it a conflict.
  struct Propagation {
    Term consequence;
    std::vector<Term> reasons;
  };

  virtual ~Hook() = default;
  /// After each, with the number of open frames.
  virtual void pushed(std::size_t /*frames*/) {}
  virtual void popped(std::size_t /*frames*/) {}
  /// These three come in the order of the events, before the next `propagate` or the end of the check. A theory has
  /// found that the literals contradict each other, given what the search knows for good.
  virtual void conflicted(const Literals & /*literals*/) {}
  /// The search has learned that one of the formulas holds.
  virtual void learned(const Literals & /*clause*/) {}
  /// It has taken back all but so many decisions.
  virtual void backtracked(std::size_t /*level*/) {}
  /// Whenever the theories have nothing more to say. Saying the same again does no harm.
  virtual std::vector<Propagation> propagate(const Assignment & /*assignment*/) { return {}; }
  /// On a model of all assertions: a lemma that it falsifies, or nothing to accept it.
  virtual std::optional<Term> check(const Model & /*model*/) { return std::nullopt; }
};

// Projections. One that breaks its contract can turn an unsafe problem into `sat`, which `--check` would catch.
// A wrong sip or mbp can also make either answer to a quantified SMT script wrong, and nothing checks that.

/// Literals that hold in the model and imply the formula.
using Sip = std::function<std::vector<Term>(const Scope &, const Term &formula, const Model &)>;
/// Literals over `kept` that hold in the model, and imply that the other variables can be chosen to satisfy `literals`.
/// Quantifier elimination ends only if it has finitely many results for given literals.
using Mbp = std::function<std::vector<Term>(const Scope &, const std::vector<Term> &literals, const Model &,
                                            const std::vector<Term> &kept)>;
/// For the literals of a loop, a transitive relation that the model satisfies. New variables in it are existential.
using Tp = std::function<Term(const Scope &, const std::vector<Term> &loop, const Model &)>;

/// The built-in ones, for a part to wrap. On the arguments of the part's own call, they do just what Trawl would.
std::vector<Term> built_in_sip(const Scope &scope, const Term &formula, const Model &model);
std::vector<Term> built_in_mbp(const Scope &scope, const std::vector<Term> &literals, const Model &model,
                               const std::vector<Term> &kept);
Term built_in_tp(const Scope &scope, const std::vector<Term> &loop, const Model &model);

/// Two formulas to tell apart. They are made only on demand.
class Sides {
public:
  Term first() const;
  Term second() const;
  /// The variables that an interpolant may have. The two sides have no others in common.
  std::vector<Term> shared() const;

  struct Impl;

private:
  friend Bridge;
  const Impl *impl_ = nullptr;
};

/// A formula over the shared variables that the first side implies and that contradicts the second. Nothing if the two
/// have a common model.
using Interpolator = std::function<std::optional<Term>(const Scope &, const Sides &)>;
std::optional<Term> built_in_interpolator(const Scope &scope, const Sides &sides);

// Passes and engines see the clauses after simplification.

struct Location {
  std::string name;
  /// Variables at step 0, which locations may share.
  std::vector<Term> arguments;
};

/// A clause. Its constraint has the arguments of `from[i]` at step -i, and those of `to` at step 1. Its other variables
/// are existential.
struct Rule {
  std::vector<std::size_t> from;
  /// None for a query.
  std::optional<std::size_t> to;
  Term constraint;
};

struct System {
  std::vector<Location> locations;
  std::vector<Rule> rules;
};

/// What a pass makes of a system. One that breaks this contract can turn an unsafe problem into `sat`.
struct Rewriting {
  /// Inductive, with one formula over the arguments of each location; or empty.
  std::vector<Term> invariants;
  /// One for each rule, equivalent to the old one where the premises satisfy the invariants.
  std::vector<Term> constraints;
};
using Pass = std::function<Rewriting(const Scope &, const System &)>;

/// What an engine found. It is verified, so no engine can make an answer wrong.
struct Finding {
  struct Step {
    /// None in the last step, by a query.
    std::optional<std::size_t> location;
    /// Constants.
    std::vector<Term> values;
    /// Earlier steps, from 0, in the order of the rule's premises.
    std::vector<std::size_t> premises;
  };

  Answer answer = Answer::unknown;
  /// With `sat`: one formula over the arguments of each location.
  std::vector<Term> invariants = {};
  /// With `unsat`.
  std::vector<Step> steps = {};
};
using Engine = std::function<Finding(const Scope &, const System &)>;

/// Another system for Trawl to solve, and the way back.
struct Transformed {
  System system;
  /// From `sat` or `unsat` for that system to a finding for the original. It is verified as an engine's is.
  std::function<Finding(const Finding &)> back;
};
/// Nothing if it does not apply.
using Transformation = std::function<std::optional<Transformed>(const Scope &, const System &)>;

/// What PDR knows of one location, at the level of a new lemma. A cube is a list of literals over its arguments.
class Frames {
public:
  Location location() const;
  std::size_t level() const;
  /// If PDR can exclude the cube at this level: those of its literals that suffice.
  std::optional<std::vector<Term>> blocked(const std::vector<Term> &cube) const;

  struct Impl;

private:
  friend Bridge;
  Impl *impl_ = nullptr;
};

/// For a blocked cube, a weaker one, whose negation becomes the lemma. That it is blocked too is verified.
using Generaliser = std::function<std::vector<Term>(const Scope &, const std::vector<Term> &cube, const Frames &)>;
/// Requires a blocked cube.
std::vector<Term> built_in_generaliser(const Scope &scope, const std::vector<Term> &cube, const Frames &frames);

/// Named parts. `--set extend.self-check=true` verifies each contract at each call, and names the part that breaks one.
class Extensions {
public:
  template <class Part> using Maker = std::function<std::unique_ptr<Part>(const Scope &)>;

  Extensions();

  /// For `--set NAME=N`.
  void add_option(const std::string &name, std::int64_t initial, std::int64_t low, std::int64_t high,
                  const std::string &help);
  /// Likewise for `true` or `false`, for a number with a fraction, and for one of the choices or, without any, any
  /// text.
  void add_flag(const std::string &name, bool initial, const std::string &help);
  void add_real_option(const std::string &name, double initial, double low, double high, const std::string &help);
  void add_text_option(const std::string &name, const std::string &initial, const std::string &help,
                       const std::vector<std::string> &choices = {});

  /// `--set simplex.pivot=NAME`
  void add_pivot_rule(const std::string &name, Maker<PivotRule> make);
  /// `--set lia.branch=NAME`
  void add_branch_rule(const std::string &name, Maker<BranchRule> make);
  /// `--set cut.NAME=true`
  void add_cut_rule(const std::string &name, Maker<CutRule> make);
  /// `--set search.phase=NAME`
  void add_decision_rule(const std::string &name, Maker<DecisionRule> make);
  /// `--set hook.NAME=true`
  void add_hook(const std::string &name, Maker<Hook> make);
  /// `--set project.sip=NAME`
  void add_sip(const std::string &name, Sip sip);
  /// `--set project.mbp=NAME`
  void add_mbp(const std::string &name, Mbp mbp);
  /// `--set trl.tp=NAME`
  void add_tp(const std::string &name, Tp tp);
  /// `--set solver.interpolate=NAME`
  void add_interpolator(const std::string &name, Interpolator interpolator);
  /// `--set pdr.generalise=NAME`
  void add_generaliser(const std::string &name, Generaliser generaliser);
  /// `--set simplify.NAME=true`
  void add_pass(const std::string &name, Pass pass);
  /// `--engine NAME`, or `--set portfolio.NAME=SHARE` to run it beside the others.
  void add_engine(const std::string &name, Engine engine);
  /// Likewise.
  void add_transformation(const std::string &name, Transformation transformation);

private:
  friend Bridge;
  struct Impl;
  std::shared_ptr<Impl> impl_;
};

} // namespace trawl::extend

namespace trawl {

/// The program `trawl`, with more parts to choose from. It ends the process.
[[noreturn]] int main(int argc, char **argv, const extend::Extensions &extensions = {});

} // namespace trawl
