#include "src/session/script.hpp"

#include "src/session/interpreter.hpp"

namespace trawl::session {
namespace {

class Silence final : public Responder {
public:
  void respond(std::string_view /*lines*/, bool /*settles*/) override {}
  void remark(std::string_view /*line*/) override {}
};

} // namespace

Script::Script(const Context &context, const ScriptSettings &settings, Responder &responder, HornSolver horn_solver)
    : interpreter_(std::make_unique<Interpreter>(context, terms_, settings, responder, std::move(horn_solver))) {}

Script::~Script() = default;

void Script::run(format::Input &input) { interpreter_->run(input); }

Question read_question(const Context &context, syntax::Terms &terms, format::Input &input,
                       const format::Limits &limits) {
  const ScriptSettings settings{.limits = limits};
  Silence silence;
  return Interpreter(context, terms, settings, silence, {}).read_question(input);
}

} // namespace trawl::session
