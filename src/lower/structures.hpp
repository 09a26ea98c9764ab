#pragma once

#include "src/lower/tokens.hpp"

#include <set>

namespace trawl::lower {

/// The operators of arrays and datatypes. The sorts that these functions take are the input's, and none is opaque.
///
/// On loose sorts (see `SortMap`), the results come with conditions that all canonical values satisfy. So no solution
/// of the input is lost.
class Structures {
public:
  explicit Structures(Workspace &workspace)
      : space_(workspace), sorts_(workspace.input.sorts), operations_(workspace.terms.operations) {}

  Meaning constant(syntax::Sort sort, const syntax::Value &value);
  Meaning select(syntax::Sort sort, Meaning array, Meaning index);
  Meaning store(syntax::Sort sort, Meaning array, Meaning index, Meaning element);
  Meaning fill(syntax::Sort sort, Meaning element);
  Meaning construct(syntax::Sort sort, std::uint32_t constructor, std::span<const Meaning> fields);
  Formula test(Meaning subject, std::uint32_t constructor);
  /// Under another constructor, it is some value.
  Meaning field(syntax::Sort sort, Meaning subject, std::uint32_t constructor, std::uint32_t place);
  /// For a loose sort.
  Formula equal(syntax::Sort sort, Meaning a, Meaning b);

  /// Whether there is a constant array over wide bit-vectors that is not canonical: it has its element at all integers.
  /// A formula then means the same as long as it has fewer indices than there are bit-vectors, which is checked. But a
  /// loop can write them all, so a model of Horn clauses may be none of the input.
  bool overfills() const { return !overfilled_.empty(); }

  /// With them, the words that are read out are blasted.
  std::optional<Tokens> tokens;

private:
  /// Between the input's values and the parts of arrays and datatypes, whose Booleans are bits.
  Linear inner(Meaning value);
  Meaning outer(const Linear &term, syntax::Sort sort);
  Linear index_in(syntax::Sort array, Meaning index);
  void note_overfilled(syntax::Sort sort);
  void note_indices(syntax::Sort sort, const syntax::Value &value);
  void count_indices(std::uint32_t width);
  Formula differ(syntax::Sort sort, const Linear &a, const Linear &b, std::size_t &fuel);

  Workspace &space_;
  const syntax::Sorts &sorts_;
  Operations &operations_;
  /// For a part and its width, the variable that says that it is within range.
  HashMap<std::pair<Var, std::uint32_t>, Var> words_;
  /// The index terms of each width, and the widths of the arrays that are not canonical.
  std::map<std::uint32_t, HashSet<TermId>> indices_;
  std::set<std::uint32_t> overfilled_;
};

} // namespace trawl::lower
