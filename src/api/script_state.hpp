// What a `Script` and its functions hide. Not installed.
#pragma once

#include "src/api/language.hpp"
#include "src/api/trawl/script.hpp"
#include "src/session/script.hpp"

namespace trawl::api {

struct Function::Impl {
  const syntax::Function &declared() const { return Language(owner).terms[id]; }

  Access::Owner owner;
  syntax::FunctionId id;
};

struct Script::Impl {
  Access::Owner owner;
  /// In the context's typed terms.
  session::Question question;
};

} // namespace trawl::api
