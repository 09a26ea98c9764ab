#pragma once

#include "src/api/access.hpp"
#include "src/lower/raiser.hpp"
#include "src/syntax/walk.hpp"

#include <set>

namespace trawl::api {

/// A context's typed terms and sorts, and how they correspond to its normal forms. See `Form`.
class Vocabulary {
public:
  /// What a typed term is to users, and the typed term for that, once it has been asked for.
  struct Known {
    Form form;
    std::optional<syntax::Term> typed = {};
  };

  explicit Vocabulary(TermStore &store)
      : sorts(terms, store), raiser_(store, unlimited_, terms, sorts), store_(store) {}

  syntax::Term raised(Formula formula);
  syntax::Term raised(const Linear &term, syntax::Sort sort);

  syntax::Sort typed(trawl::Sort normal);
  /// None unless terms of the sort can have normal forms.
  std::optional<trawl::Sort> normal(syntax::Sort sort);
  /// Lets terms of this datatype have normal forms, if those of its parts can.
  void admit(syntax::Sort datatype) { admitted_.insert(datatype); }

  /// Notes the commands that have declared the sorts from the number `first` on.
  void declared(std::size_t first, std::string commands);
  /// The commands that declare these sorts and their parts.
  std::string declarations(const std::set<syntax::Sort> &used) const;

  /// To the kernel and to scripts, a free variable is universal. This constant takes its place in an SMT problem.
  syntax::FunctionId constant_for(syntax::Term variable);
  /// None for any other function.
  std::optional<syntax::Term> variable_for(syntax::FunctionId constant) const;

  syntax::Terms terms;
  /// It must see only sorts with normal forms, so that each of the solver's sorts has one origin.
  lower::SortMap sorts;
  syntax::TermMap<Known> known;

private:
  struct Declaration {
    std::size_t first, end;
    std::string commands;
  };

  void name(const std::vector<Var> &vars);

  Budget unlimited_;
  lower::Raiser raiser_;
  TermStore &store_;
  HashMap<Var, syntax::Term> variables_;
  std::set<syntax::Sort> admitted_;
  std::map<syntax::Sort, std::optional<trawl::Sort>> normal_;
  std::vector<Declaration> declarations_;
  syntax::TermMap<syntax::FunctionId> constants_;
  std::map<syntax::FunctionId, syntax::Term> replaced_;
};

} // namespace trawl::api
