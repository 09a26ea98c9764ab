#pragma once

#include "src/lower/workspace.hpp"

#include <map>

namespace trawl::lower {

/// Normal forms of sums and products of words, which are polynomials modulo two to the width. Words with one form are
/// equal, however they were computed, and a search over their bits could take ages to see that.
class Ring {
public:
  /// From products, whose factors are sorted, to their coefficients. A factor is the integer of a word of any width.
  using Form = std::map<std::vector<TermId>, Integer>;

  explicit Ring(Workspace &workspace) : space_(workspace) {}

  static Form number(const Integer &value) { return {{{}, value}}; }
  /// `a + factor * b`.
  static Form sum(Form a, const Form &b, const Integer &factor = 1);
  /// None if it would be long.
  static std::optional<Form> product(const Form &a, const Form &b);

  /// A word of which nothing was noted is a factor of its own.
  Form form(Meaning word);
  /// Requires that the word has the value of the form, modulo two to its width.
  void note(Meaning word, const Form &form);
  /// A word that is known to have this form.
  std::optional<Meaning> find(const Form &form, std::size_t width) const;
  /// The value of the form, if its factors do not matter.
  static std::optional<Integer> constant(const Form &form, std::size_t width);

private:
  static Form reduced(const Form &form, std::size_t width);

  Workspace &space_;
  HashMap<std::pair<TermId, Sort>, Form> forms_;
  std::map<std::pair<std::size_t, Form>, Meaning> words_;
};

} // namespace trawl::lower
