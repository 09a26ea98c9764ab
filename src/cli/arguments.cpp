#include "src/cli/arguments.hpp"

#include "src/api/bridge.hpp"
#include "src/cli/eldarica_flags.hpp"
#include "src/cli/numbers.hpp"
#include "src/cli/option_list.hpp"
#include "src/cli/z3_flags.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <filesystem>
#include <limits>
#include <unistd.h>

namespace trawl::cli {
namespace {

/// The flags that need more than a field of the request.
struct Flags {
  std::string engine = "auto", preset, seed, statistics, listed, format = "auto";
  std::vector<std::string> positionals, settings;
  /// The positionals that are `NAME=VALUE` for an option of ours.
  std::vector<std::string> bare_settings;
  std::uint32_t check_milliseconds = 0;
  bool witness = false, model = false, table = false, hyper_resolution = false, version = false;
};

/// Shows arguments as they are typed. CLI11 would show a flag's default in braces, and FILE as a list, since it takes
/// NAME=VALUE too.
class PlainFormatter final : public CLI::Formatter {
  std::string make_option_name(const CLI::Option *option, bool is_positional) const override {
    const std::string name = Formatter::make_option_name(option, is_positional);
    return name.ends_with('}') ? name.substr(0, name.find('{')) + "[=WORD]" : name;
  }
  std::string make_option_opts(const CLI::Option *option) const override {
    return option->get_positional() ? "" : Formatter::make_option_opts(option);
  }
  std::string make_option_usage(const CLI::Option *option) const override { return "[" + option->get_name() + "]"; }
};

/// Unlike `CLI::Range`, it refuses "nan" and a minus sign before an unsigned number.
CLI::Validator number_up_to(double most, const std::string &what) {
  return {[=](const std::string &text) {
            char *end = nullptr;
            const double value = std::strtod(text.c_str(), &end);
            const bool fits = !text.empty() && *end == 0 && value >= 0 && value <= most;
            return fits ? std::string() : "'" + text + "' is not " + what;
          },
          ""};
}

/// Hands CLI11 plain digits: it refuses "2e7", and reads "010" as octal.
CLI::Validator whole_number_up_to(std::uint64_t most, const std::string &unit) {
  return {[=](std::string &text) {
            const auto value = whole_number(text);
            if (!value || *value > most)
              return "'" + text + "' is not a whole number " + (unit.empty() ? "" : "of " + unit + " ") + "up to " +
                     std::to_string(most);
            text = std::to_string(*value);
            return std::string();
          },
          ""};
}

void declare_flags(CLI::App &app, Request &request, Flags &flags) {
  app.formatter(std::make_shared<PlainFormatter>());
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.add_option("FILE", flags.positionals,
                 "An SMT-LIB script, or a system in ARI or VMT-LIB, perhaps gzipped; none, or -, is standard input")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->type_name("");
  app.add_flag("--version", flags.version, "Print the version and exit");

  const auto option = [&](const char *group, const char *name, const char *value, auto &field,
                          const std::string &help) {
    return app.add_option(name, field, help)->group(group)->type_name(value);
  };
  option("Question", "--format", "auto|smtlib|ari|vmt", flags.format, "The format of FILE; auto goes by its content");
  app.add_flag("--termination", request.termination, "Ask whether linear Horn clauses terminate")->group("Question");
  option("Question", "--property", "N", request.property, "Decide only this property of a VMT-LIB system")
      ->transform(whole_number_up_to(std::numeric_limits<std::uint32_t>::max(), ""));

  option("Solving", "--engine", "NAME", flags.engine, request.options.engine_list() + "; the default is auto");
  option("Solving", "--preset", "paper|loat", flags.preset,
         "TRL as the paper prints it, or as its authors evaluated it");
  option("Solving", "--set", "NAME=VALUE", flags.settings,
         "Set an option; may be repeated, and NAME=VALUE alone works too")
      ->allow_extra_args(false)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  app.add_flag("--list-options{plain}", flags.listed,
               "Print the options of --set and exit; =WORD picks some, and =all adds headings")
      ->group("Solving");
  option("Solving", "--seed", "N", flags.seed, "The seed of all random choices");

  option("Limits", "--timeout", "SECONDS", request.seconds, "Wall time for the whole run")
      ->check(number_up_to(1e9, "a number of seconds"));
  option("Limits", "--check-timeout", "MS", flags.check_milliseconds, "Wall time for each check; the script goes on")
      ->transform(whole_number_up_to(std::numeric_limits<std::uint32_t>::max(), "milliseconds"));
  option("Limits", "--ticks", "N", request.ticks, "Work for the whole run; with --jobs 1, the same on every machine")
      ->transform(whole_number_up_to(10'000'000'000'000'000'000U, "ticks"));
  option("Limits", "--memory", "MB", request.megabytes, "Resident memory")
      ->transform(whole_number_up_to(1'000'000'000, "megabytes"));
  option("Limits", "--jobs", "N", request.options.solve.settings.jobs,
         "Cores to use; by default, all that are available")
      ->transform(whole_number_up_to(4096, "cores"));

  app.add_flag("--witness", flags.witness,
               "Print a model after sat, a derivation after unsat, and a proof after the other answers")
      ->group("Evidence");
  app.add_flag("--model", flags.model, "Print a model after sat")->group("Evidence");
  app.add_flag("--table", flags.table, "Print a derivation after unsat, as a table for people")->group("Evidence");
  app.add_flag("--hyper-res", flags.hyper_resolution, "Write derivations as Z3's proofs")
      ->group("Evidence")
      ->excludes("--table");
  option("Evidence", "--draw", "FILE.dot", request.drawing_file,
         "Draw the predicates and their invariants, or the derivation");
  app.add_flag("--check", request.options.solve.check, "Answer only what the kernel has confirmed")->group("Evidence");
  option("Evidence", "--check-witness", "SAVED", request.witness_file,
         "Verify a saved witness against FILE; do not solve");
  option("Evidence", "--obligations", "FILE", request.claims_file,
         "Write what the witness claims as an SMT-LIB script");

  // No field is bound to -v: the versions of CLI11 differ in how they add up a repeated flag, but not in its count.
  const std::string verbose_help = "Progress; -vv tells the run in the paper's words";
  app.add_flag("-v", verbose_help)->group("Insight");
  app.add_flag("--stats{text}", flags.statistics, "Counts and times; --stats=json for programs")->group("Insight");
  option("Insight", "--dump-queries", "FILE", request.query_file, "Write the solver calls as an SMT-LIB script");

  app.footer(
      "sat means safe and unsat unsafe; after (query ...) they mean the opposite, as in Z3.\n"
      "For an ARI file or --termination, YES means that every run ends, NO that one does not, and MAYBE that it is "
      "open.\n"
      "Each property of a VMT-LIB system gets a line: safe, unsafe or unknown.\n"
      "Z3's NAME=VALUE and its flags -in, -smt2, -model, -st, -nw, -v:N, -t:MS, -T:SECONDS and -memory:MB work too.\n"
      "Under the name eld, it takes Eldarica's flags and prints as Eldarica does.\n"
      "Exit status: 0 answered, even with unknown; 1 bad input or failed output; 2 wrong usage.");
}

void use_preset(const std::string &preset, Configuration &options) {
  const std::string asked = options.solve.settings.engine;
  options.use_preset(preset);
  if (asked != "auto" && asked != options.solve.settings.engine)
    throw std::invalid_argument("--preset " + preset + " runs the engine trl, and no other");
}

/// Z3's parameters for limits, seeds and models have a meaning here. Our own flags win over them.
void apply_z3_parameter(const std::string &parameter, Flags &flags, Request &request) {
  const std::string_view whole = parameter, value = whole.substr(whole.find('=') + 1);
  std::string name(whole.substr(0, whole.find('=')));
  for (char &letter : name) letter = letter == '-' ? '_' : static_cast<char>(std::tolower(letter));
  const auto number = [&] {
    const auto result = whole_number(value);
    if (!result || *result > std::numeric_limits<std::uint32_t>::max())
      throw std::invalid_argument(name + " takes a number up to 4294967295, not '" + std::string(value) + "'");
    return static_cast<std::uint32_t>(*result);
  };
  if (name == "timeout" || name == "fp.timeout") {
    if (flags.check_milliseconds == 0) flags.check_milliseconds = number();
  } else if (name == "rlimit") {
    request.script.check_ticks = number() * session::ticks_per_rlimit;
  } else if (name == "memory_max_size") {
    if (request.megabytes == 0) request.megabytes = number();
  } else if (name.ends_with("random_seed") || name.ends_with(".seed")) {
    constexpr std::uint32_t seeds = 2000000001;
    if (flags.seed.empty()) flags.seed = std::to_string(number() % seeds);
  } else if (name == "dump_models") {
    flags.model = flags.model || value == "true";
  } else {
    request.ignored.push_back(parameter);
  }
}

const Option *option_named(const OptionTable &table, std::string_view name) {
  const auto found = std::ranges::find(table.options(), name, &Option::name);
  return found == table.options().end() ? nullptr : &*found;
}

void apply_positionals(Flags &flags, Request &request) {
  bool has_file = false;
  for (const std::string &argument : flags.positionals) {
    if (!is_parameter(argument)) {
      if (std::exchange(has_file, true))
        throw std::invalid_argument("only one FILE is read, but '" + argument + "' is a second");
      request.file = argument;
    } else if (request.options.has_option(argument.substr(0, argument.find('=')))) {
      flags.bare_settings.push_back(argument);
    } else {
      apply_z3_parameter(argument, flags, request);
    }
  }
}

void apply_setting(std::string_view setting, Configuration &options) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string_view::npos)
    throw std::invalid_argument("--set takes NAME=VALUE, not '" + std::string(setting) + "'");
  const std::string_view name = setting.substr(0, equals);
  std::string value(setting.substr(equals + 1));
  const OptionTable table = options.table();
  if (const Option *option = option_named(table, name); option != nullptr && option->choices.empty()) {
    const std::size_t sign = value.starts_with('-') ? 1 : 0;
    if (const auto number = whole_number(value.substr(sign))) value = value.substr(0, sign) + std::to_string(*number);
  }
  options.set(name, value);
}

void apply_settings(const Flags &flags, Request &request) {
  for (const std::string &setting : flags.bare_settings) apply_setting(setting, request.options);
  if (!flags.seed.empty()) apply_setting("seed=" + flags.seed, request.options);
  for (const std::string &setting : flags.settings) apply_setting(setting, request.options);
}

/// In a pipe, the flag alone gives a line for each option and nothing else, for programs to read.
std::string listing(const std::string &filter, Request &request) {
  const std::vector<OptionLine> options = request.options.lines();
  if (filter != "plain" && filter != "true") return options_by_topic(options, filter);
  std::error_code is_no_file;
  if (!std::filesystem::exists(request.file, is_no_file) && request.file != "-" && picks_any(options, request.file))
    return options_by_topic(options, request.file);
  return ::isatty(STDOUT_FILENO) != 0 ? options_by_topic(options, "all") : option_list(options);
}

/// The Solidity compiler turns these off when it asks Z3 for a proof, and only then.
bool asks_for_z3_proof(const std::vector<std::string> &parameters) {
  return std::ranges::all_of(std::array{"slice", "inline_linear", "inline_eager"}, [&](const std::string &name) {
    return std::ranges::count(parameters, "fp.xform." + name + "=false") > 0;
  });
}

void choose_witnesses(const Flags &flags, const std::optional<EldaricaFlags> &eldarica, Request &request) {
  using enum session::ScriptSettings::Witnesses;
  using Form = session::ScriptSettings::Form;
  const bool model = flags.witness || flags.model || (eldarica && eldarica->prints_model),
             derivation = flags.witness || flags.table || (eldarica && eldarica->prints_derivation);
  session::ScriptSettings &script = request.script;
  script.witnesses = model ? (derivation ? all : models) : (derivation ? derivations : none);
  script.as_eldarica = eldarica.has_value();
  if (eldarica) script.form = eldarica->in_smtlib ? Form::eldarica_smtlib : Form::eldarica;
  if (flags.hyper_resolution || asks_for_z3_proof(request.ignored)) script.form = Form::hyper_resolution;
  if (flags.table) script.form = Form::table;
}

void apply(Flags &flags, Request &request) {
  apply_positionals(flags, request);
  request.options.use_engine(flags.engine);
  if (!flags.preset.empty()) use_preset(flags.preset, request.options);
  apply_settings(flags, request);
  if (!flags.listed.empty() && flags.listed != "false") request.notice = listing(flags.listed, request);

  if (flags.format == "smtlib" || flags.format == "ari")
    request.language = flags.format == "ari" ? format::Language::ari : format::Language::smtlib;
  else if (flags.format == "vmt" || (flags.format == "auto" && request.property))
    request.language = format::Language::vmt;
  else if (flags.format != "auto")
    throw std::invalid_argument("--format takes auto, smtlib, ari or vmt, not '" + flags.format + "'");
  if (request.property && request.language != format::Language::vmt)
    throw std::invalid_argument("--property is for VMT-LIB");
  if (request.termination && request.language == format::Language::vmt)
    throw std::invalid_argument("--termination is not for VMT-LIB; the live property false asks that");

  if (flags.statistics == "json")
    request.statistics = Request::Format::json;
  else if (flags.statistics == "text")
    request.statistics = Request::Format::text;
  else if (!flags.statistics.empty())
    throw std::invalid_argument("--stats takes text or json, not '" + flags.statistics + "'");

  request.script.garbage = 100000;
  request.script.check_timeout = std::chrono::milliseconds(flags.check_milliseconds);
  request.script.name = request.file == "-" ? "<stdin>" : request.file;
  request.script.version = TRAWL_VERSION;
  if (request.witness_file == "-" && request.file == "-")
    throw std::invalid_argument("the problem and the witness cannot both come from standard input");
  if (flags.version) request.notice = "trawl " TRAWL_VERSION "\n";
}

/// False if it is only asked for help.
bool read_flags(std::vector<std::string> arguments, Flags &flags, Request &request) {
  CLI::App app("Trawl solves constrained Horn clauses and SMT problems (SMT-LIB), and decides termination (ARI)\n"
               "and invariants, liveness and LTL (VMT-LIB).",
               "trawl");
  declare_flags(app, request, flags);
  std::reverse(arguments.begin(), arguments.end());
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp &) {
    request.notice = app.help();
    return false;
  } catch (const CLI::ParseError &error) {
    throw std::invalid_argument(error.what());
  }
  request.options.solve.settings.verbosity = static_cast<int>(app.count("-v"));
  return true;
}

} // namespace

Request parse_arguments(std::string_view program, std::vector<std::string> arguments,
                        const extend::Extensions &extensions) {
  Request request;
  extend::Bridge::install(extensions, request.options);
  Flags flags;
  std::optional<EldaricaFlags> eldarica;
  if (is_eldarica(program)) {
    eldarica = translate_eldarica_flags(arguments);
    request.ignored = eldarica->ignored;
  } else if (std::ranges::count(arguments, "-hsmt") > 0) {
    throw std::invalid_argument("-hsmt is a flag of Eldarica's; run Trawl under the name eld to take those");
  } else {
    translate_z3_flags(arguments);
  }
  // Declaring the flags takes a twentieth of a short run, so a file alone goes without.
  if (arguments.size() == 1 && !arguments[0].empty() &&
      std::string_view("-+[").find(arguments[0][0]) == std::string_view::npos)
    flags.positionals = std::move(arguments);
  else if (!read_flags(std::move(arguments), flags, request))
    return request;
  apply(flags, request);
  choose_witnesses(flags, eldarica, request);
  return request;
}

} // namespace trawl::cli
