#pragma once

#include "solver/term/model.hpp"
#include "src/lower/blaster.hpp"

namespace trawl::lower {

/// Lets blasted words into arrays, datatypes and functions without adding up their bits. Inside those, a word is a
/// *token*: an integer within its range that is not tied to its bits. The solver is then told, as its models make that
/// necessary, that two tokens are equal exactly if their bits are. Every formula here holds if each token has the
/// value of its word, so no solution is lost.
class Tokens {
public:
  Tokens(Workspace &workspace, Words &words, Blaster &blaster)
      : space_(workspace), terms_(workspace.terms), words_(words), blaster_(blaster) {}

  /// What to put in for a word: its token, or its own integer unless it is blasted.
  TermId token(Meaning word);
  /// The word for a variable that was read out. It gets new bits unless it is a token already.
  Meaning word(Var token, Sort sort);
  bool contains(Var var) const { return words_of_.contains(var); }

  // These concern the tokens among `defined`.

  /// That each word has the bits that the model gives it, and its token their value. `true` if the model has that.
  Formula pinned(std::span<const Var> defined, const Valuation &model);
  /// Lemmas that the model violates, if `pinned` is not `true`.
  Formula lemmas(std::span<const Var> defined, const Valuation &model);

private:
  /// What a model makes of a word, by its token and by its bits.
  struct Reading {
    Var token;
    Meaning word;
    Integer by_token, by_bits;
  };

  void add(Var token, Meaning word);
  std::vector<Reading> readings(std::span<const Var> defined, const Valuation &model);
  Formula agree(const Reading &one, const Linear &token, Meaning word);

  Workspace &space_;
  TermStore &terms_;
  Words &words_;
  Blaster &blaster_;
  HashMap<Var, Meaning> words_of_;
  HashMap<std::pair<TermId, Sort>, Var> tokens_;
  /// The constants that were put in, each of which is its own token.
  HashSet<std::pair<Integer, Sort>> constants_;
};

} // namespace trawl::lower
