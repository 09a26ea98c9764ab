#pragma once

#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

/// Checks the terms of all datatypes: equal terms have one constructor and equal fields, the fields of the other
/// constructors have their default values, no term is a part of itself, and folds follow their definitions.
class DatatypeCheck {
public:
  explicit DatatypeCheck(TermGraph &graph);

  /// Once there is no lemma: the constructor of a term, and for each field a term, or null if any value will do.
  std::pair<std::uint32_t, std::vector<const Linear *>> parts(TermGraph::Id term) const;
  /// Whether nothing reads a constructor, a field or a fold of the terms of this root.
  bool is_free(TermGraph::Id root) const { return !classes_.contains(root); }

private:
  using Id = TermGraph::Id;
  using Read = TermGraph::Read;
  struct Class {
    const Read *tag = nullptr;
    std::uint32_t constructor = 0;
    std::map<std::size_t, const Read *> fields = {};
  };

  Class &class_of(Id vertex);
  Formula has_constructor(const Read &field);
  void compare(const Read &first, const Read &second);
  void check_tag(const Read &read);
  void check_field(const Read &read);
  void check_cycles(Id root);
  void check_folds();

  TermGraph &graph_;
  std::map<Id, Class> classes_;
  /// For the search for cycles: whether it has left the class.
  HashMap<Id, bool> left_;
};

} // namespace trawl
