#include "src/api/access.hpp"

namespace trawl::api {

Context::Context() : impl_(std::make_shared<Impl>()) {}

Term Context::variable(const std::string &name, Sort sort) {
  const Var var = impl_->terms.fresh(internal(sort), name);
  impl_->variables.push_back(var);
  return var.is_bool() ? Access::term(impl_, impl_->terms.variable(var)) : Access::term(impl_, Linear(var));
}

void Context::set(const std::string &name, const std::string &value) {
  SolveOptions &options = impl_->options.solve;
  OptionTable table = impl_->options.table();
  table.add(options.settings.kind, "engine", "", 0, 0, "auto,trl,bmc,kind,abmc,pdr");
  table.add(options.settings.jobs, "jobs", "", 0, 4096, "");
  table.add(options.check, "check", "", 0, 1, "false,true");
  table.add(impl_->ticks, "ticks", "", 0, std::numeric_limits<std::int64_t>::max(), "");
  if (name == "preset") return impl_->options.use_preset(value);
  table.set(name, value);
  options.engine.chosen.insert(name);
}

void Context::set_timeout(double seconds) {
  require(seconds >= 0 && seconds <= 1e9, "a timeout lies between 0 and 10^9 seconds");
  impl_->timeout = seconds;
}

void Context::set_ticks(std::uint64_t ticks) { impl_->ticks = ticks; }

void Context::interrupt() { impl_->budget.stop("interrupted"); }

std::map<std::string, double> Context::statistics() const {
  Statistics::Snapshot snapshot = impl_->statistics.snapshot();
  for (const auto &[name, count] : snapshot.counts) snapshot.seconds.emplace(name, static_cast<double>(count));
  snapshot.seconds.emplace("total.ticks", static_cast<double>(impl_->budget.spent()));
  return snapshot.seconds;
}

Limited::Limited(Access::State &state) : budget_(state.budget) {
  budget_.limit_ticks(state.ticks);
  const std::chrono::duration<double> timeout(state.timeout);
  if (state.timeout > 0)
    budget_.set_deadline(Budget::Clock::now() + std::chrono::duration_cast<Budget::Clock::duration>(timeout));
}

Limited::~Limited() {
  budget_.set_deadline(std::nullopt);
  budget_.limit_ticks(0);
  budget_.stop(nullptr);
}

} // namespace trawl::api
