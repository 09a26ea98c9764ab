#pragma once

#include "solver/proof/log.hpp"
#include "solver/term/model.hpp"
#include "solver/term/store.hpp"

namespace trawl {

/// The terms of arrays and datatypes that an assignment speaks of, joined by its equations. The checks of the two
/// theories read it, and leave their lemmas in it.
class TermGraph {
public:
  using Id = std::uint32_t;
  struct Edge {
    Id to;
    /// A true equation; `true` where one end is a `store` into the other, at `index`.
    Formula equation;
    Linear index = {};
  };
  /// That a part of `subject` is `result`. `key` is an index, or 0 for the tag and I + 1 for the Ith field.
  struct Read {
    Id subject;
    Linear key, result;
    std::uint32_t constructor = 0;
  };
  struct Vertex {
    Var var;
    std::vector<Edge> edges = {};
    /// The first vertex that equations join it with.
    Id root = 0;
    /// What a constant array has at the indices that no read of this vertex names.
    std::optional<Linear> rest = {};
  };
  /// The vertices and reads of one sort.
  struct Part {
    std::vector<Id> vertices;
    std::vector<Read> reads;
  };

  /// `numbers` has the values of the variables and applications that are integers or reals.
  TermGraph(TermStore &terms, Valuation numbers)
      : terms(terms), operations(terms.operations), numbers_(std::move(numbers)) {}

  void add(const Linear &term);
  void equate(Formula equation);
  /// Finds the roots, once all is added.
  void close();

  const Id *find(Var var) const { return find_value(ids_, var); }
  /// The value of a sum of integers, and of one that may have reals.
  Integer number(const Linear &term) const { return exact(term).numerator(); }
  Rational exact(const Linear &term) const;
  /// By their values if they are numbers, else by the equations.
  bool agree(const Linear &a, const Linear &b) const;
  /// Whether a formula of arithmetic holds by atoms all of whose applications are in the graph.
  bool holds(Formula formula);
  /// Appends the equations that join two vertices of one root.
  void explain(Id from, Id to, std::vector<Formula> &premises) const;
  void conclude(std::vector<Formula> premises, Formula conclusion);
  /// Likewise for a lemma that follows from reads of arrays of one sort, which a proof needs to know.
  void conclude(std::vector<Formula> premises, Formula conclusion, std::initializer_list<const Read *> reads);

  TermStore &terms;
  Operations &operations;
  std::vector<Vertex> vertices;
  std::map<Sort, Part> parts;
  /// Products and quotients.
  std::vector<Var> products;
  std::vector<Var> folds;
  std::vector<Formula> lemmas, preferred;
  std::size_t work = 0;
  ProofLog *log = nullptr;

private:
  Id id(Var var);
  void unfold(Var application);
  void unfold_value(Id vertex, Sort sort, const Value &value);
  void read(Id subject, Linear key, Linear result, std::uint32_t constructor = 0);

  Valuation numbers_;
  HashMap<Var, Id> ids_;
  HashSet<Var> seen_;
  std::vector<Var> todo_;
};

} // namespace trawl
