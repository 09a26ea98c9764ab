#pragma once

#include "src/format/input.hpp"

namespace trawl::format {

enum class Language { smtlib, ari };

struct Recognised {
  Language language;
  /// The whole text again.
  std::unique_ptr<Input> input;
};

/// Tells the language by the name of the first command, and waits for nothing beyond that name.
Recognised recognise(std::unique_ptr<Input> input);

} // namespace trawl::format
