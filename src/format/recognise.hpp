#pragma once

#include "src/format/input.hpp"

namespace trawl::format {

enum class Language { smtlib, ari, vmt };

struct Recognised {
  Language language;
  /// The whole text again.
  std::unique_ptr<Input> input;
};

/// Tells the language by the name of the first command, and waits for nothing beyond that name. So it takes VMT-LIB for
/// SMT-LIB; see `vmt::Spotter`.
Recognised recognise(std::unique_ptr<Input> input);

} // namespace trawl::format
