#pragma once

#include "src/smtlib/read/sexpr.hpp"

#include <functional>

namespace trawl::smtlib {

/// Copies of the commands that built the assertion stack, so that it can be built again: in another session when the
/// logic turns out to be another, and declaration by declaration after `reset-assertions`.
class Journal {
public:
  struct Entry {
    enum class Role : std::uint8_t { push, declaration, assertion } role;
    /// Empty for a push.
    std::vector<SExpr> command;
    /// For a push, the size of the symbol table; for an assertion, how many came before it.
    std::size_t count = 0;
  };

  void record(Entry entry) { entries_.push_back(std::move(entry)); }
  /// Forgets the last push and what followed it, except perhaps the declarations.
  void pop(bool keep_declarations);
  /// Forgets all frames and assertions. Unless the declarations are kept, those outside any frame begin to linger.
  void reset_assertions(bool keep_declarations);
  /// Leaves the journal empty, except for what lingers.
  std::vector<Entry> take() { return std::exchange(entries_, {}); }

  /// Z3 keeps declarations over `reset-assertions`, and the standard allows declaring their names again. So they come
  /// back when they are used: these are the ones that `command` needs, in their old order.
  std::vector<std::vector<SExpr>> needed_by(const SExpr &command, bool is_declaration,
                                            const std::function<bool(Symbol)> &is_declared) const;

private:
  std::vector<Entry> entries_;
  std::vector<std::vector<SExpr>> lingering_;
  HashMap<Symbol, std::size_t> by_name_;
};

} // namespace trawl::smtlib
