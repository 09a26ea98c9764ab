#include "src/smtlib/session/script.hpp"

#include "src/smtlib/session/interpreter.hpp"

namespace trawl::smtlib {
namespace {

class Silence final : public Responder {
public:
  void respond(std::string_view /*lines*/, bool /*settles*/) override {}
  void remark(std::string_view /*line*/) override {}
};

} // namespace

Script::Script(const Context &context, const ScriptSettings &settings, Responder &responder, HornSolver horn_solver)
    : interpreter_(std::make_unique<Interpreter>(context, settings, responder, std::move(horn_solver))) {}

Script::~Script() = default;

void Script::run(Input &input) { interpreter_->run(input); }

HornSystem read_horn(const Context &context, Input &input, const Limits &limits) {
  const ScriptSettings settings{.limits = limits};
  Silence silence;
  return Interpreter(context, settings, silence, {}).read_horn(input);
}

HornSystem read_horn(const Context &context, std::string_view text) { return read_horn(context, *open_text(text)); }

} // namespace trawl::smtlib
