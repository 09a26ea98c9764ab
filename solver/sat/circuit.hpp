#pragma once

#include "solver/base/table.hpp"
#include "solver/sat/literal.hpp"

#include <span>

namespace trawl {

/// The structure of the encoded formulas, and which literals the current assignment needs to justify them (relevancy,
/// after de Moura and Bjørner, 2007). Once nothing needed is open, the needed atoms imply the assertions, whatever
/// values the other variables have; so neither unassigned nor dead variables cost anything.
class Circuit {
public:
  /// What a true literal says.
  enum class Gate : std::uint8_t {
    undefined, ///< nothing: it occurs in no assertion
    atom,      ///< something to the theory
    all,       ///< that all its inputs hold; a Boolean variable has none, unless it is a guard
    off,       ///< that a Boolean variable is false, as it is in a model unless it is needed
    any,       ///< that some input holds
    ite,       ///< that its second input holds if the first does, and the third otherwise
  };

  /// Makes room for a variable.
  void cover(Lit lit);
  void define(Lit lit, Gate gate, std::vector<Lit> inputs = {});
  /// An `any` gate without a variable, for inputs of `all` gates alone: it holds whenever it is needed.
  void define_clause(Lit lit, std::vector<Lit> inputs);
  /// Adds an input to an `all` gate, for good, at any level.
  void extend(Lit guard, Lit input);
  Gate gate(Lit lit) const { return states_[lit].gate; }
  std::span<const Lit> inputs(Lit lit) const { return wires_[lit].inputs; }

  void assign(Lit lit);
  /// Requires `lit`, until the current level is left.
  void need(Lit lit);
  /// Requires that the variable gets a value before the next backtrack, and then needs that. `first_open` suggests
  /// `lit`.
  void need_either(Lit lit);
  /// Draws the consequences of `assign` and `need`.
  void settle();
  void open_level();
  void backtrack(std::size_t level);
  std::size_t level() const { return levels_.size(); }

  bool is_true(Lit lit) const { return states_[lit].holds; }
  bool is_assigned(Lit lit) const { return is_true(lit) || is_true(~lit); }
  bool is_needed(Lit lit) const { return states_[lit].needed; }
  bool is_justified(Lit lit) const { return states_[lit].justified || states_[lit].asleep; }
  /// Whether the literal was true when its variable was last assigned.
  bool was_true(Lit lit) const { return states_[lit].held; }
  /// The input that last justified an `any` gate, or the true one of an `ite` gate's condition and its negation.
  Lit choice(Lit lit) const { return states_[lit].asleep ? states_[lit].pillow : states_[lit].choice; }
  bool all_justified() const { return unjustified_ == 0 && split_ == Lit::none; }
  bool only_split_is_open() const { return unjustified_ == 0 && split_ != Lit::none; }
  /// The oldest needed literal that is not justified; none if there is none.
  Lit first_open();

  /// Makes `atoms` hold every true atom, needed or not.
  void ignore_relevancy() { eager_ = true; }
  /// Makes every needed disjunction wait for a true input.
  void forbid_sleep() { sleepy_ = false; }
  /// The atoms for the theory, in order. Backtracking shortens the list.
  const std::vector<Lit> &atoms() const { return atoms_; }

  /// The literals that are needed and true, in order.
  const std::vector<Lit> &justified() const { return justified_; }

private:
  struct State {
    Gate gate = Gate::undefined;
    bool holds : 1 = false, held : 1 = false, needed : 1 = false, justified : 1 = false, asleep : 1 = false;
    /// Whether it has `users`, which saves a look at its wires.
    bool used : 1 = false;
    /// An `any` gate sleeps on an `off` input that is not false, and wakes when that is.
    Lit choice = Lit::none, pillow = Lit::none;
  };
  struct Wires {
    std::vector<Lit> inputs;
    /// The gates that this literal may justify.
    std::vector<Lit> users;
  };
  struct Level {
    std::size_t assigned, needed, justified, toggled, open, first_open, atoms, unjustified;
  };

  /// An input that came when its gate was justified already, and the level at which it is needed for that.
  struct Latecomer {
    Lit gate, input;
    std::size_t level;
  };

  bool waits(Lit lit) const { return states_[lit].needed && states_[lit].holds && !is_justified(lit); }
  std::span<const Lit> users(Lit lit) const { return states_[lit].used ? wires_[lit].users : std::span<const Lit>(); }
  bool justify(Lit lit);
  bool fall_asleep(Lit lit);
  void toggle_sleep(Lit lit);

  Table<Lit, State> states_;
  Table<Lit, Wires> wires_;
  std::vector<Lit> assigned_, needed_, justified_, toggled_, open_, atoms_;
  std::size_t settled_assigned_ = 0, settled_needed_ = 0, first_open_ = 0, unjustified_ = 0;
  std::vector<Level> levels_;
  std::vector<Latecomer> late_;
  Lit split_ = Lit::none;
  bool eager_ = false, sleepy_ = true;
};

} // namespace trawl
