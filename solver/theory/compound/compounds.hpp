#pragma once

#include "solver/theory/compound/arrays.hpp"
#include "solver/theory/compound/free_terms.hpp"
#include "solver/theory/theory.hpp"

namespace trawl {

/// Arrays, datatypes and products, by lemmas on demand. To the arithmetic an application is one more unknown; once that
/// has values, this theory builds arrays and terms that fit them, or says why there are none. It keeps nothing over a
/// backtrack.
class Compounds final : public Theory {
public:
  Compounds(const Context &context, SatSolver &sat, const Circuit &circuit, const Encoder &encoder,
            const Theory &numbers, ProofLog *log = nullptr)
      : context_(context), sat_(sat), circuit_(circuit), encoder_(encoder), numbers_(numbers), log_(log) {}

  /// Whether the theory must see the atom: one of its own, or one of arithmetic with an application.
  static bool concerns(Formula atom) { return atom.applied() != nullptr || atom.kind() == Kind::same; }
  /// One of the sorts that it owns, by which a search can tell whether it has this theory.
  static constexpr Sort own_sort = Sort::bit;

  bool owns(Formula atom) const override { return atom.kind() == Kind::same; }
  bool owns(Sort sort) const override { return is_compound(sort); }
  Lit literal(Formula atom, Step offset) override;
  std::optional<Expansion> expansion(Formula /*literal*/, Step /*offset*/) override { return std::nullopt; }

  bool update() override { return true; }
  Request final_check() override;
  void open_level() override {}
  void backtrack(std::size_t /*level*/) override {}
  Value value(Var var) const override;

private:
  /// The formula of a literal if it concerns this theory, else `true`.
  Formula meaning(Lit lit);
  const ArrayCheck &arrays(Sort sort) const;
  Value value_of(const Linear &term) const;
  /// The value of an array, or of a term whose class has got one.
  std::optional<Value> ready_value(Var var) const;
  void move_free_terms(const std::vector<Formula> &disequations);
  void tell_apart(Formula disequation);
  /// That two terms which differ do so in some part.
  Formula extensionality(Formula equation);

  Context context_;
  SatSolver &sat_;
  const Circuit &circuit_;
  const Encoder &encoder_;
  const Theory &numbers_;
  ProofLog *log_;
  HashMap<Formula, Lit> equations_;
  HashMap<Lit, Formula> meanings_;
  HashMap<Formula, Formula> extensionality_;

  /// Of the last final check. Values are computed when they are asked for.
  mutable std::optional<TermGraph> graph_;
  std::optional<DatatypeCheck> datatypes_;
  std::optional<FreeTerms> free_;
  mutable std::map<Sort, ArrayCheck> arrays_;
  mutable HashMap<TermGraph::Id, Value> values_;
};

} // namespace trawl
