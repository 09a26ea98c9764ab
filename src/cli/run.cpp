// One run of the program, from its arguments to the end of the process.

#include "solver/query_log.hpp"
#include "solver/sat/sat_solver.hpp"
#include "src/cli/allocators.hpp"
#include "src/cli/watchdog.hpp"
#include "src/format/ari/proof_text.hpp"
#include "src/format/smtlib/witness_reader.hpp"
#include "src/format/vmt/reader.hpp"
#include "src/format/vmt/spotter.hpp"
#include "src/session/horn_solver.hpp"
#include "src/session/script_check.hpp"
#include "src/session/termination.hpp"
#include "src/session/vmt.hpp"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <unistd.h>

namespace trawl::cli {
namespace {

/// One run of the program. It ends the process, so its parts are never destroyed.
class Program {
public:
  explicit Program(Request request) : request_(std::move(request)), console_(statistics_, request_.statistics) {}

  [[noreturn]] void run() {
    prepare_allocators(request_.options.solve.settings.jobs, [this] { console_.run_out_of_memory(); });
    if (!request_.notice.empty()) {
      console_.respond(request_.notice, true);
      console_.finish(Status::answered);
    }
    try {
      prepare();
      open_input();
      if (request_.termination || request_.language == format::Language::ari)
        ask_termination();
      else if (request_.language == format::Language::vmt)
        ask_properties();
      else
        take_as_script();
    } catch (const syntax::InputError &error) {
      wind_up();
      const bool unsupported = dynamic_cast<const syntax::Unsupported *>(&error) != nullptr;
      console_.fail(error.located(reading_) + (unsupported ? " is not supported" : ""));
    } catch (const Interrupted &limit) {
      wind_up();
      console_.give_up(limit.what());
    } catch (const std::bad_alloc &) {
      console_.run_out_of_memory();
    } catch (const std::exception &error) {
      console_.fail(std::string("internal error: ") + error.what());
    }
    wind_up();
    console_.finish(Status::answered);
  }

private:
  void prepare() {
    const std::size_t bytes = request_.megabytes << 20;
    // Someone who types the script has the line for that.
    const bool progress = ::isatty(STDERR_FILENO) != 0 && request_.options.solve.settings.verbosity == 0 &&
                          (request_.file != "-" || ::isatty(STDIN_FILENO) == 0);
    if (!start_watchdog(budget_, console_, request_.seconds, bytes, progress)) console_.run_out_of_memory();
    budget_.limit_ticks(request_.ticks);
    budget_.on_poll([this] { count_ticks(); });
    statistics_.note("cadical", cadical_version());
    request_.options.solve.settings.on_fault = [this](const std::string &fault) { console_.remark(fault); };
    if (request_.options.solve.settings.verbosity > 0) {
      for (const std::string &parameter : request_.ignored)
        console_.remark((request_.script.as_eldarica ? "ignoring Eldarica's flag " : "ignoring Z3's parameter ") +
                        parameter);
      for (const std::string &note : request_.options.retirement_notes()) console_.remark(note);
    }
    // The portfolio can go on without its hungriest engine, so it must notice first.
    request_.options.solve.settings.memory = bytes / 10 * 9;
    request_.options.solve.settings.log = &std::cerr;
    request_.script.check = request_.options.solve.check;
    if (!request_.query_file.empty()) open_query_log();
    if (!request_.drawing_file.empty()) {
      draw("digraph {\n}\n");
      request_.script.draw = [this](const std::string &graph) { draw(graph); };
    }
    if (request_.claims_file.empty()) return;
    open_output(claims_stream_, request_.claims_file, "--obligations");
    request_.script.claims = [this](const std::string &script) { write_claims(script); };
  }

  /// As the work goes on, since the watchdog may be the one to print them.
  void count_ticks() { ticks_ += budget_.spent() - ticks_.value(); }

  void open_output(std::ofstream &stream, const std::string &file, const std::string &flag) {
    std::error_code either_is_missing;
    for (const std::string &input : {request_.file, request_.witness_file})
      if (std::filesystem::equivalent(input, file, either_is_missing))
        console_.fail(file + ": " + flag + " would overwrite the input");
    stream.open(file);
    if (!stream) console_.fail(file + ": cannot write it: " + std::generic_category().message(errno));
  }

  /// Each check's graph replaces the one before.
  void draw(const std::string &graph) {
    std::ofstream stream;
    open_output(stream, request_.drawing_file, "--draw");
    if (!(stream << graph << std::flush)) console_.fail(request_.drawing_file + ": cannot write it completely");
  }

  void write_claims(const std::string &script) {
    claims_stream_ << (std::exchange(has_claims_, true) ? "\n(reset)\n" : "") << script << std::flush;
    if (!claims_stream_) console_.fail(request_.claims_file + ": cannot write it completely");
  }

  void open_query_log() {
    open_output(query_stream_, request_.query_file, "--dump-queries");
    context_.query_log = &query_log_.emplace(query_stream_);
    console_.before_finish([this] { query_log_->finish(); });
  }

  void wind_up() {
    count_ticks();
    if (!query_log_) return;
    query_log_->finish();
    query_stream_.close();
    if (!query_stream_) console_.fail(request_.query_file + ": cannot write it completely");
  }

  void open_input() {
    if (!request_.witness_file.empty())
      console_.owe(Console::Debt::witness);
    else if (request_.termination || request_.language == format::Language::ari)
      console_.presume(session::TerminationAnswer().line());
    input_ = format::open_file(request_.file);
    if (request_.language) return;
    format::Recognised recognised = format::recognise(std::move(input_));
    request_.language = recognised.language;
    input_ = std::move(recognised.input);
    if (request_.language == format::Language::smtlib && !request_.termination)
      input_ = std::make_unique<vmt::Spotter>(std::move(input_));
  }

  std::unique_ptr<format::Input> open_witness() {
    reading_ = request_.witness_file == "-" ? "<stdin>" : request_.witness_file;
    return format::open_file(request_.witness_file);
  }

  /// For an input that is one question, and no script.
  void begin_single_check(const std::string &kind) {
    if (!request_.claims_file.empty()) console_.fail("--obligations is not for " + kind);
    if (const auto limit = request_.script.check_timeout; limit && limit->count() > 0)
      budget_.set_deadline(Budget::Clock::now() + *limit);
  }

  [[noreturn]] void ask_termination() {
    console_.presume(session::TerminationAnswer().line());
    begin_single_check("questions of termination");
    syntax::Terms terms;
    const syntax::TransitionSystem system = session::read_transitions(context_, terms, *input_, *request_.language);
    bool succeeds = true;
    if (request_.witness_file.empty()) {
      const bool with_proof = request_.script.witnesses == session::ScriptSettings::Witnesses::all;
      session::respond_to_termination(context_, terms, system, request_.options, with_proof, console_);
    } else {
      const syntax::TransitionProof proof = ari::read_proof(terms, system, *open_witness(), budget_);
      succeeds = session::respond_to_proof(context_, terms, system, proof, console_);
    }
    wind_up();
    console_.finish(succeeds ? Status::answered : Status::failed);
  }

  [[noreturn]] void ask_properties() {
    console_.owe(request_.witness_file.empty() ? Console::Debt::verdict : Console::Debt::witness);
    begin_single_check("VMT-LIB");
    syntax::Terms terms;
    syntax::Specification system = vmt::read_specification(terms, *input_, budget_);
    const std::optional<std::size_t> only = request_.property;
    if (only && !system.properties.contains(*only))
      throw syntax::InputError("there is no property " + std::to_string(*only));
    bool succeeds = true;
    if (request_.witness_file.empty()) {
      std::erase_if(system.properties, [&](const auto &each) { return only && each.first != *only; });
      const bool with_witnesses = request_.script.witnesses == session::ScriptSettings::Witnesses::all;
      session::respond_to_properties(context_, terms, system, request_.options, with_witnesses, console_);
    } else {
      succeeds = session::respond_to_witnesses(context_, terms, system, *open_witness(), only, console_);
    }
    wind_up();
    console_.finish(succeeds ? Status::answered : Status::failed);
  }

  void take_as_script() {
    try {
      request_.witness_file.empty() ? run_script() : check_saved_witness();
    } catch (const vmt::Spotter::Spotted &) {
      ask_properties();
    }
  }

  void run_script() {
    script_.emplace(context_, request_.script, console_, session::horn_solver(request_.options.solve));
    script_->run(*input_);
  }

  [[noreturn]] void check_saved_witness() {
    syntax::Terms terms;
    const session::Question question = session::read_question(context_, terms, *input_);
    const syntax::Witness witness = smtlib::read_witness(terms, question.problem, *open_witness(), budget_);
    const std::string kind = std::holds_alternative<syntax::Derivation>(witness) ? "derivation" : "model";
    if (request_.script.claims) write_claims(session::claims_text(context_, terms, question, witness));
    const kernel::Verdict verdict = session::check_saved(context_, terms, question, witness);
    wind_up();
    const std::string status = verdict.status == kernel::Verdict::Status::invalid ? "invalid " : "undecided ";
    console_.respond(verdict.is_valid() ? "valid " + kind + "\n" : status + kind + ": " + verdict.reason + "\n", true);
    console_.finish(verdict.is_valid() ? Status::answered : Status::failed);
  }

  Request request_;
  /// The file that an `InputError` is about.
  std::string reading_ = request_.script.name;
  TermStore terms_;
  Budget budget_;
  Statistics statistics_;
  Counter &ticks_ = statistics_.counter("total.ticks");
  Context context_{terms_,  request_.options.solver,
                   budget_, statistics_,
                   nullptr, request_.options.extensions.empty() ? nullptr : &request_.options.parts};
  Console console_;
  std::ofstream query_stream_, claims_stream_;
  bool has_claims_ = false;
  std::optional<QueryLog> query_log_;
  std::unique_ptr<format::Input> input_;
  std::optional<session::Script> script_;
};

Request parse_or_exit(std::string_view program, std::vector<std::string> arguments,
                      const extend::Extensions &extensions) {
  try {
    return parse_arguments(program, std::move(arguments), extensions);
  } catch (const std::invalid_argument &error) {
    std::cerr << "trawl: " << error.what() << "\nTry 'trawl --help'.\n";
    std::_Exit(static_cast<int>(Status::wrong_usage));
  }
}

} // namespace
} // namespace trawl::cli

int trawl::main(int argc, char **argv, const extend::Extensions &extensions) {
  // A closed pipe or a file size limit then makes a write fail, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  cli::Program(cli::parse_or_exit(argc > 0 ? argv[0] : "", {argv + (argc > 0 ? 1 : 0), argv + argc}, extensions)).run();
}
