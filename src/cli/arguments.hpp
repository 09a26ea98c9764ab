#pragma once

#include "src/api/trawl/extend.hpp"
#include "src/format/recognise.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/session/script.hpp"

namespace trawl::cli {

enum class Status { answered = 0, failed = 1, wrong_usage = 2 };

/// What the command line asks for.
struct Request {
  enum class Format { none, text, json };

  /// If not empty, this is all that there is to print: the help, the version or the options.
  std::string notice;
  std::string file = "-";
  /// None: as its content says.
  std::optional<format::Language> language;
  /// Whether Horn clauses are asked if they terminate.
  bool termination = false;
  /// The index of the only property to decide.
  std::optional<std::size_t> property;
  session::ScriptSettings script;
  Configuration options;
  /// Z3's parameters, or Eldarica's flags, that mean nothing here.
  std::vector<std::string> ignored;
  /// 0 for none.
  double seconds = 0;
  std::size_t megabytes = 0;
  std::uint64_t ticks = 0;
  Format statistics = Format::none;
  std::string query_file, witness_file, claims_file, drawing_file;
};

/// `arguments` are those after the `program`'s name. Throws `std::invalid_argument` with a message for users.
Request parse_arguments(std::string_view program, std::vector<std::string> arguments,
                        const extend::Extensions &extensions);

} // namespace trawl::cli
