#pragma once

#include "src/format/smtlib/sexpr.hpp"

#include <functional>

namespace trawl::session {

using smtlib::SExpr;
using smtlib::Symbol;

/// Copies of the declarations outside any frame. Z3 keeps those over `reset-assertions`, and the standard allows
/// declaring their names again. So they *linger*, and come back when they are used.
class Journal {
public:
  void record(const SExpr &declaration) { entries_.emplace_back(&declaration, declaration.after()); }
  /// Lets the declarations so far linger.
  void reset_assertions();
  /// The lingering ones that `command` needs, in their old order.
  std::vector<std::vector<SExpr>> needed_by(const SExpr &command, bool is_declaration,
                                            const std::function<bool(Symbol)> &is_declared) const;

private:
  std::vector<std::vector<SExpr>> entries_, lingering_;
  HashMap<Symbol, std::size_t> by_name_;
};

} // namespace trawl::session
