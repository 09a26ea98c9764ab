// Each part of an extension becomes a choice, or a switch, among the options.
#include "src/api/bridge.hpp"

namespace trawl::extend {

namespace {

/// What the extensions add to one configuration.
struct Installation {
  std::shared_ptr<Settings> settings = std::make_shared<Settings>();
  std::vector<std::function<void(OptionTable &, Configuration &)>> options;
  Registry engines;

  /// A bridge for each engine that comes to use the part.
  auto bridges(const std::string &kind, const std::string &name) const {
    return [settings = settings, part = "the " + kind + " '" + name + "'"](const Context &context) {
      return Bridge(context, settings, part);
    };
  }

  /// `slot` finds the place for the part, which is empty unless the option has its name.
  template <class Slot, class Part>
  void add_choice(const std::string &option, const std::string &name, Slot slot, Part part) {
    options.emplace_back([=](OptionTable &table, Configuration &configuration) {
      table.add_choice(option, name, configuration.extension_choices[option] == name, [=, &configuration](bool chosen) {
        configuration.extension_choices[option] = chosen ? name : "";
        slot(configuration) = nullptr;
        if (chosen) slot(configuration) = part;
      });
    });
  }

  template <class Slot, class Part>
  void add_switch(const std::string &option, const std::string &help, Slot slot, Part part) {
    options.emplace_back([=](OptionTable &table, Configuration &configuration) {
      auto &chosen = slot(configuration);
      const auto set = [=, &chosen](std::int64_t on) {
        chosen.erase(option);
        if (on != 0) chosen.emplace(option, part);
      };
      table.add({option, help, 0, 1, {}, [=, &chosen] { return chosen.count(option); }, set}, "false,true");
    });
  }

  template <class Part>
  auto maker(const std::string &kind, const std::string &name, Extensions::Maker<Part> make) const {
    return [make, bridge_for = bridges(kind, name)](const Context &context) {
      const Bridge bridge = bridge_for(context);
      return adapt(bridge, make(bridge.scope));
    };
  }
};

} // namespace

/// Each installation takes these steps anew, so that no two share the values of their options.
struct Extensions::Impl {
  std::vector<std::function<void(Installation &)>> steps;
};

Extensions::Extensions() : impl_(std::make_shared<Impl>()) {}

void Extensions::add_option(const std::string &name, std::int64_t initial, std::int64_t low, std::int64_t high,
                            const std::string &help) {
  api::require(low <= initial && initial <= high, "an option's default must be in its range");
  impl_->steps.emplace_back([=](Installation &into) {
    into.settings->values[name] = initial;
    into.options.emplace_back([=, settings = into.settings](OptionTable &table, Configuration &) {
      table.add(settings->values[name], name.c_str(), help.c_str(), low, high, "");
    });
  });
}

void Extensions::add_pivot_rule(const std::string &name, Maker<PivotRule> make) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "simplex.pivot", name, [](Configuration & all) -> auto & { return all.parts.pivot; },
        into.maker("pivot rule", name, make));
  });
}

void Extensions::add_branch_rule(const std::string &name, Maker<BranchRule> make) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "lia.branch", name, [](Configuration & all) -> auto & { return all.parts.branch; },
        into.maker("branching rule", name, make));
  });
}

void Extensions::add_decision_rule(const std::string &name, Maker<DecisionRule> make) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "search.phase", name, [](Configuration & all) -> auto & { return all.parts.decision; },
        into.maker("decision rule", name, make));
  });
}

void Extensions::add_hook(const std::string &name, Maker<Hook> make) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_switch(
        "hook." + name, "a hook of an extension", [](Configuration & all) -> auto & { return all.parts.hooks; },
        into.maker("hook", name, make));
  });
}

void Extensions::add_sip(const std::string &name, Sip sip) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "project.sip", name, [](Configuration & all) -> auto & { return all.parts.sip; },
        [sip, bridge = into.bridges("sip", name)](const Context &context, const auto &...rest) {
          return call(bridge(context), sip, rest...);
        });
  });
}

void Extensions::add_mbp(const std::string &name, Mbp mbp) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "project.mbp", name, [](Configuration & all) -> auto & { return all.parts.mbp; },
        [mbp, bridge = into.bridges("mbp", name)](const Context &context, const auto &...rest) {
          return call(bridge(context), mbp, rest...);
        });
  });
}

void Extensions::add_tp(const std::string &name, Tp tp) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "trl.tp", name, [](Configuration & all) -> auto & { return all.solve.settings.tp; },
        [tp, bridge = into.bridges("tp", name)](const Task &task, const auto &...rest) {
          return call(bridge(task.context), tp, task, rest...);
        });
  });
}

void Extensions::add_pass(const std::string &name, Pass pass) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_switch(
        "simplify." + name, "a pass of an extension", [](Configuration & all) -> auto & { return all.solve.passes; },
        [pass, bridge = into.bridges("pass", name)](const Context &context, RuleSystem &system) {
          return call(bridge(context), pass, system);
        });
  });
}

void Extensions::add_engine(const std::string &name, Engine engine) {
  impl_->steps.emplace_back([=](Installation &into) {
    const auto run = [engine, bridge = into.bridges("engine", name)](const Task &task) {
      return call(bridge(task.context), engine, task);
    };
    into.engines.push_back({name, name, "the engine " + name, run, 0});
  });
}

void Bridge::install(const Extensions &extensions, Configuration &configuration) {
  if (extensions.impl_->steps.empty()) return;
  Installation all;
  for (const auto &step : extensions.impl_->steps) step(all);
  configuration.extensions = all.options;
  configuration.extensions.emplace_back([settings = all.settings](OptionTable &table, Configuration &) {
    table.add(settings->self_check, "extend.self-check", "verify the contracts of the extensions' parts", 0, 1,
              "false,true");
  });
  std::ranges::copy(all.engines, std::back_inserter(configuration.solve.settings.registry));
  configuration.table(); // It refuses a name that is taken.
}

Bridge::Bridge(const Context &context, std::shared_ptr<const Settings> settings, std::string part) {
  scope.impl_ = std::make_shared<const Scope::Impl>(
      Scope::Impl{std::make_shared<api::Access::State>(context), std::move(settings), std::move(part)});
}

void Bridge::expect(bool condition, const char *otherwise) const {
  if (!condition) throw std::logic_error(scope.impl_->part + " breaks its contract: " + otherwise);
}

std::vector<Formula> Bridge::formulas(const std::vector<Term> &terms) const {
  std::vector<Formula> result;
  for (const Term &each : terms) result.push_back(formula(each));
  return result;
}

api::Context Scope::context() const { return api::Access::context(impl_->owner); }

std::int64_t Scope::option(const std::string &name) const {
  const std::int64_t *value = find_value(impl_->settings->values, name);
  api::require(value != nullptr, "the extension has declared no such option");
  return *value;
}

void Scope::count(const std::string &name, std::uint64_t amount) const {
  impl_->owner->context.statistics.counter(name) += amount;
}
void Scope::spend(std::uint64_t ticks) const { impl_->owner->context.budget.spend(ticks); }

} // namespace trawl::extend
