#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

namespace trawl::session {

/// The store in which a script's formulas are made. A store frees nothing, and has room for a limited number of sorts.
/// So a long script goes on in a new one from time to time, where it lowers its assertions again.
class Stores {
public:
  /// It begins with the context's store. With `frees`, a store of its own is destroyed when the next begins.
  Stores(const Context &context, Budget &check_budget, bool frees)
      : given_(context), check_budget_(check_budget), frees_(frees) {
    use(context.terms);
  }

  /// Under the limits of the whole run, and under those of one check.
  const Context &run() const { return *run_; }
  const Context &check() const { return *check_; }
  /// Whether nothing has been lowered in it. Says so only once.
  bool take_if_new() { return std::exchange(is_new_, false); }
  /// Requires that nothing refers to the contexts, or, with `frees`, to the store.
  void renew() {
    if (frees_) own_.clear();
    use(*own_.emplace_back(std::make_unique<TermStore>()));
  }

private:
  void use(TermStore &terms) {
    run_.emplace(Context{terms, given_.options, given_.budget, given_.statistics, given_.query_log, given_.parts});
    check_.emplace(run_->with(check_budget_, given_.statistics));
    is_new_ = true;
  }

  const Context &given_;
  Budget &check_budget_;
  bool frees_, is_new_ = true;
  std::vector<std::unique_ptr<TermStore>> own_;
  std::optional<Context> run_, check_;
};

} // namespace trawl::session
