#pragma once

#include "solver/proof/log.hpp"
#include "solver/sat/encoder.hpp"

namespace trawl {

/// Which end of a range a bound limits.
enum Side : std::uint8_t { lower_end, upper_end };

/// A true literal in a conflict. In a Farkas combination it has a weight, and says which of its bounds counts.
struct Premise {
  Lit reason;
  Integer weight = 0;
  Side side = lower_end;
};

/// What the search knows of a theory. A theory takes the atoms that the circuit needs, and follows the search's levels.
/// All its lemmas are valid, so they outlive any frame.
class Theory : public AtomSource {
public:
  /// What a final check asks for. Nothing at all means that `value` is a model.
  struct Request {
    /// An atom to decide.
    Lit split = Lit::none;
    /// Valid formulas, of which the present values falsify at least one. They are needed until the search ends.
    std::vector<Formula> lemmas = {};
    /// Whether there is a `conflict`.
    bool failed = false;
    /// Parts of the lemmas that the search should try first.
    std::vector<Formula> preferred = {};
  };

  virtual bool owns(Formula atom) const = 0;
  virtual bool owns(Sort sort) const = 0;

  /// Takes the circuit's new atoms, and propagates. False if there is a `conflict`, as for `check`.
  virtual bool update() = 0;
  /// A literal that the atoms imply and that does not hold yet, or none.
  virtual Lit next_implied() { return Lit::none; }
  /// Appends the reasons of an implied literal, if it is this theory's.
  virtual void explain(Lit /*implied*/, std::vector<Lit> & /*reasons*/) {}
  /// A check that is cheap enough for every partial assignment.
  virtual bool check() { return true; }
  /// Once the needed atoms imply the assertions, and the theories before this one have values.
  virtual Request final_check() = 0;
  /// True literals that contradict each other, until the next backtrack. Those that hold for good may be left out.
  const std::vector<Premise> &conflict() const { return conflict_; }
  /// Before the search learns the clause of the conflict: may add others, and put in its place one that rests on them.
  virtual void shorten(std::vector<Lit> & /*clause*/) {}
  /// The search has learned the conflict.
  virtual void conflict_learned() {}

  virtual void start_search() {}
  virtual void open_level() = 0;
  virtual void backtrack(std::size_t level) = 0;

  /// Whether the present values satisfy the literal; nothing if it is not this theory's, or that is not known.
  virtual std::optional<bool> holds(Lit /*lit*/) const { return std::nullopt; }
  /// For a log of the proof: what an atom says that the theory has made for itself, or `true` if it is not one.
  virtual Formula own_atom(Lit /*atom*/) const { return {}; }
  /// After a final check that asked for nothing, for a variable of a sort that it owns.
  virtual Value value(Var var) const = 0;

protected:
  std::vector<Premise> conflict_;
};

} // namespace trawl
