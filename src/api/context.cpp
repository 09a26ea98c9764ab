#include "src/api/bridge.hpp"

namespace trawl::api {

Context::Impl::Own &Context::Impl::owned() const {
  require(own != nullptr, "a part has the options and limits of its engine");
  return *own;
}

Context::Context() : impl_(std::make_shared<Impl>()) {
  impl_->own->options.solve.settings.on_fault = [&own = *impl_->own](const std::string &fault) {
    const std::lock_guard lock(own.faults_mutex);
    own.faults.push_back(fault);
  };
}

Context::Context(const extend::Extensions &extensions) : Context() {
  Configuration &options = impl_->own->options;
  extend::Bridge::install(extensions, options);
  if (!options.extensions.empty()) impl_->context.parts = &options.parts;
}

Term Context::variable(const std::string &name, Sort sort) { return variable(name, Type(sort)); }

void Context::set(const std::string &name, const std::string &value) {
  Configuration &options = impl_->owned().options;
  if (name == "preset") return options.use_preset(value);
  if (name == "engine") return options.use_engine(value);
  if (options.has_option(name)) return options.set(name, value);
  OptionTable table = options.table();
  table.add(options.solve.settings.jobs, "jobs", "", 0, 4096, "");
  table.add(options.solve.check, "check", "", 0, 1, "false,true");
  table.add(impl_->ticks, "ticks", "", 0, std::numeric_limits<std::int64_t>::max(), "");
  table.set(name, value);
}

std::vector<Context::Option> Context::options() const {
  std::vector<Option> result;
  for (const auto &[name, value, help, range] : impl_->owned().options.lines())
    result.push_back({name, value, help, range});
  return result;
}

void Context::set_timeout(double seconds) {
  require(seconds >= 0 && seconds <= 1e9, "a timeout lies between 0 and 10^9 seconds");
  impl_->timeout = seconds;
}

void Context::set_ticks(std::uint64_t ticks) { impl_->ticks = ticks; }

void Context::interrupt() { impl_->owned().budget.stop("interrupted"); }

std::map<std::string, double> Context::statistics() const {
  Statistics::Snapshot snapshot = impl_->context.statistics.snapshot();
  for (const auto &[name, count] : snapshot.counts) snapshot.seconds.emplace(name, static_cast<double>(count));
  snapshot.seconds.emplace("total.ticks", static_cast<double>(impl_->context.budget.spent()));
  return snapshot.seconds;
}

std::vector<std::string> Context::faults() const {
  const std::lock_guard lock(impl_->owned().faults_mutex);
  return impl_->own->faults;
}

Limited::Limited(Access::State &state) : budget_(state.own ? &state.own->budget : nullptr) {
  if (budget_ == nullptr) return;
  budget_->limit_ticks(state.ticks);
  const std::chrono::duration<double> timeout(state.timeout);
  if (state.timeout > 0)
    budget_->set_deadline(Budget::Clock::now() + std::chrono::duration_cast<Budget::Clock::duration>(timeout));
}

Limited::~Limited() {
  if (budget_ == nullptr) return;
  budget_->set_deadline(std::nullopt);
  budget_->limit_ticks(0);
  budget_->stop(nullptr);
}

} // namespace trawl::api
