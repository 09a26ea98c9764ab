#pragma once

#include "src/temporal/probe.hpp"
#include "src/temporal/relation.hpp"

namespace trawl::temporal {

/// A proof of termination in the making. Its *nodes* divide the states of each location among them, and each has an
/// invariant and ranks. Its *edges* are the rules between the nodes, and know which of their steps may still be level.
/// It stays sound when a limit interrupts a change.
class Argument {
public:
  struct Node {
    LocationId location;
    Formula region = {}, invariant = {};
    /// Nodes that a level step connects have equally many.
    std::vector<Linear> ranks = {};
    /// How often its ancestors were split into phases.
    std::size_t phases = 0;
  };
  struct Edge {
    std::size_t from, to;
    /// Its place in the system.
    std::size_t rule;
    /// With the regions of both ends.
    Formula constraint;
    /// Holds of all its level steps.
    Formula level = {};
  };
  /// Nodes that are strongly connected by level steps, of which some are fair.
  struct Component {
    std::vector<std::size_t> nodes, edges;
    /// Has a location for each of the nodes, and the level steps of each of the edges.
    System steps;
  };

  /// Refers to the system.
  Argument(TermStore &terms, const System &system);

  const System &system() const { return *system_; }
  const std::vector<Node> &nodes() const { return nodes_; }
  const std::vector<Edge> &edges() const { return edges_; }
  const std::vector<Var> &arguments(std::size_t node) const { return system_->arguments(nodes_[node].location); }

  /// Adds a constant rank that falls on all level steps between components. The proof is complete if there are none.
  std::vector<Component> components();
  /// Adds a rank for each of the nodes, which no level step among them may raise. They must be a component, or the
  /// parts of one.
  void add_ranks(Probe &probe, const std::map<std::size_t, Linear> &ranks);
  /// Leaves the node those states where the condition holds. Returns a new node for the others.
  std::size_t split(Probe &probe, std::size_t node, Formula condition);
  void count_phase(std::size_t node) { ++nodes_[node].phases; }
  /// Replaces invariants by stronger ones, which must be inductive together with the others.
  void strengthen(Probe &probe, const std::map<std::size_t, Formula> &invariants);

  /// The level steps, as rules between the system's locations.
  std::vector<Transition> level_rules() const;
  /// The invariants and the ranks so far.
  Termination proof() const;

private:
  Formula level_steps(const Edge &edge) const;
  /// Whether the edge has any step. If none of them is level, it notes that.
  bool survives(Probe &probe, Edge &edge, Formula invariant) const;
  std::vector<Arc> level_arcs() const;

  TermStore *terms_;
  const System *system_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
};

} // namespace trawl::temporal
