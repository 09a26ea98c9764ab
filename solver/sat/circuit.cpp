// Need flows down from the assertions, and truth comes from the search. A literal that is both needed and true is
// justified by needing the inputs that make it so. Each change is put on a trail, which backtracking unwinds.
#include "solver/sat/circuit.hpp"

#include <algorithm>

namespace trawl {

void Circuit::cover(Lit lit) {
  const Lit last{code(lit) | 1};
  states_.cover(last);
  wires_.cover(last);
}

void Circuit::define(Lit lit, Gate gate, std::vector<Lit> inputs) {
  states_[lit].gate = gate;
  // Only gates that wait for an input to be assigned have to hear of it.
  const auto listen_to = [&](Lit input) {
    wires_[input].users.push_back(lit);
    states_[input].used = true;
  };
  if (gate == Gate::any) std::ranges::for_each(inputs, listen_to);
  if (gate == Gate::ite) listen_to(inputs[0]), listen_to(~inputs[0]);
  wires_[lit].inputs = std::move(inputs);
}

void Circuit::define_clause(Lit lit, std::vector<Lit> inputs) {
  define(lit, Gate::any, std::move(inputs));
  states_[lit].holds = true;
}

void Circuit::extend(Lit guard, Lit input) {
  wires_[guard].inputs.push_back(input);
  if (!is_justified(guard)) return;
  need(input);
  if (level() > 0) late_.push_back({guard, input, level()});
}

void Circuit::assign(Lit lit) {
  if (code(lit) >= states_.size() || states_[lit].holds) return;
  states_[lit].holds = states_[lit].held = true;
  states_[~lit].held = false;
  assigned_.push_back(lit);
}

void Circuit::need(Lit lit) {
  if (states_[lit].needed) return;
  states_[lit].needed = true;
  needed_.push_back(lit);
  ++unjustified_;
}

void Circuit::need_either(Lit lit) { split_ = lit; }

void Circuit::toggle_sleep(Lit lit) {
  states_[lit].asleep = !states_[lit].asleep;
  toggled_.push_back(lit);
  unjustified_ = states_[lit].asleep ? unjustified_ - 1 : unjustified_ + 1;
}

// A Boolean is false in the model unless it is needed, so its negation justifies a disjunction without any decision.
bool Circuit::fall_asleep(Lit lit) {
  for (const Lit input : inputs(lit)) {
    if (gate(input) != Gate::off || is_true(~input)) continue;
    states_[lit].pillow = input;
    if (!states_[lit].asleep) toggle_sleep(lit);
    return true;
  }
  return false;
}

bool Circuit::justify(Lit lit) {
  State &state = states_[lit];
  switch (state.gate) {
  case Gate::undefined:
  case Gate::off: break;
  case Gate::atom: atoms_.push_back(lit); break;
  case Gate::all:
    for (const Lit input : inputs(lit)) need(input);
    break;
  case Gate::any: {
    // An input that is needed anyway costs nothing more; else the last choice keeps the theories' state useful.
    Lit best = Lit::none;
    for (const Lit input : inputs(lit)) {
      if (!is_true(input)) continue;
      if (best == Lit::none || input == state.choice || states_[input].needed) best = input;
      if (states_[input].needed) break;
    }
    if (sleepy_ && (best == Lit::none || !states_[best].needed) && fall_asleep(lit)) return true;
    if (best == Lit::none) return false;
    need(state.choice = best);
    break;
  }
  case Gate::ite: {
    const auto wires = inputs(lit);
    if (!is_assigned(wires[0])) return false;
    need(state.choice = wires[0] ^ !is_true(wires[0]));
    need(wires[is_true(wires[0]) ? 1 : 2]);
    break;
  }
  }
  state.justified = true;
  justified_.push_back(lit);
  --unjustified_;
  return true;
}

void Circuit::settle() {
  if (split_ != Lit::none && is_assigned(split_)) {
    need(split_ ^ !is_true(split_));
    split_ = Lit::none;
  }
  while (settled_assigned_ < assigned_.size()) {
    const Lit lit = assigned_[settled_assigned_++];
    if (waits(lit))
      justify(lit);
    else if (eager_ && gate(lit) == Gate::atom)
      atoms_.push_back(lit);
    for (const Lit user : users(lit))
      if (waits(user)) justify(user);
    // A Boolean has become true, so the gates that slept on its negation need another pillow, or wake.
    if (gate(~lit) != Gate::off) continue;
    for (const Lit user : users(~lit)) {
      if (!states_[user].asleep || states_[user].pillow != ~lit || fall_asleep(user)) continue;
      toggle_sleep(user);
      if (!justify(user)) open_.push_back(user);
    }
  }
  while (settled_needed_ < needed_.size()) {
    const Lit lit = needed_[settled_needed_++];
    if (!is_justified(lit) && !(is_true(lit) && justify(lit))) open_.push_back(lit);
  }
}

Lit Circuit::first_open() {
  while (first_open_ < open_.size() && is_justified(open_[first_open_])) ++first_open_;
  return first_open_ < open_.size() ? open_[first_open_] : split_;
}

// Settling first puts each consequence on the level of its cause, so a level's mark is all that backtracking needs.
void Circuit::open_level() {
  settle();
  levels_.push_back({assigned_.size(), needed_.size(), justified_.size(), toggled_.size(), open_.size(), first_open_,
                     atoms_.size(), unjustified_});
}

void Circuit::backtrack(std::size_t level) {
  split_ = Lit::none;
  if (level >= levels_.size()) return;
  const Level mark = levels_[level];
  levels_.resize(level);
  for (; assigned_.size() > mark.assigned; assigned_.pop_back()) states_[assigned_.back()].holds = false;
  for (; needed_.size() > mark.needed; needed_.pop_back()) states_[needed_.back()].needed = false;
  for (; justified_.size() > mark.justified; justified_.pop_back()) states_[justified_.back()].justified = false;
  for (; toggled_.size() > mark.toggled; toggled_.pop_back())
    states_[toggled_.back()].asleep = !states_[toggled_.back()].asleep;
  open_.resize(mark.open);
  atoms_.resize(mark.atoms);
  settled_assigned_ = mark.assigned;
  settled_needed_ = mark.needed;
  first_open_ = mark.first_open;
  unjustified_ = mark.unjustified;
  // A gate that is justified again needs all its inputs; one that still is must be reminded of the late ones.
  auto late = late_.end();
  while (late != late_.begin() && late[-1].level > level) --late;
  late_.erase(std::remove_if(late, late_.end(),
                             [&](Latecomer &each) {
                               if (!is_justified(each.gate)) return true;
                               need(each.input);
                               return (each.level = level) == 0;
                             }),
              late_.end());
}

} // namespace trawl
