// Each part of an extension becomes a choice, or a switch, among the options.
#include "src/api/bridge.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace trawl::extend {
namespace {

/// The shortest that reads as the same number.
std::string real_text(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr};
}

} // namespace

/// What the extensions add to one configuration.
struct Installation {
  std::shared_ptr<Settings> settings = std::make_shared<Settings>();
  Configuration &configuration;

  /// A bridge for each engine that comes to use the part, and for a function, for each call.
  auto bridges(const std::string &kind, const std::string &name) const {
    return [part = std::make_shared<const Identity>(Identity{settings, "the " + kind + " '" + name + "'",
                                                             "extend." + name + ".calls"})](const Context &context) {
      return Bridge(context, part);
    };
  }

  template <class Part>
  auto maker(const std::string &kind, const std::string &name, Extensions::Maker<Part> make) const {
    return [make, bridge_for = bridges(kind, name)](const Context &context) {
      const Bridge bridge = bridge_for(context);
      std::unique_ptr<Part> part = make(bridge.scope);
      bridge.expect(part != nullptr, "its maker gives nothing");
      return adapt(bridge, std::move(part));
    };
  }

  /// The part as a function of a context or of a task, and of its own arguments.
  template <class Part> auto caller(const std::string &kind, const std::string &name, Part part) const {
    return [part, bridge_for = bridges(kind, name)]<class Place>(const Place &place, auto &&...rest) {
      if constexpr (std::same_as<Place, Task>)
        return call(counted(bridge_for(place.context)), part, place, rest...);
      else
        return call(counted(bridge_for(place)), part, rest...);
    };
  }

  static Bridge counted(Bridge bridge) {
    ++bridge.calls();
    return bridge;
  }

  /// `slot` finds the place for the part, which is empty unless the option has its name. With `help`, the option exists
  /// only for such parts.
  template <class Slot, class Part>
  void add_choice(const std::string &option, const std::string &name, Slot slot, Part part, const char *help = "") {
    configuration.extensions.emplace_back([=](OptionTable &table, Configuration &all) {
      if (std::ranges::count(table.options(), option, &Option::name) == 0)
        table.add({option, help, 0, 0, {}, [] { return 0; }, [](std::int64_t) {}}, "built-in");
      table.add_choice(option, name, all.extension_choices[option] == name, [=, &all](bool chosen) {
        all.extension_choices[option] = chosen ? name : "";
        slot(all) = nullptr;
        if (chosen) slot(all) = part;
        // The table has set the first choice. `built_in_sip`, and solvers with built-in parts only, need the default.
        if (option == "project.sip") all.solver.sip = SolverOptions().sip;
        if (option == "search.phase") all.solver.phase = SolverOptions().phase;
      });
    });
  }

  template <class Slot, class Part>
  void add_switch(const std::string &option, const std::string &help, Slot slot, Part part) {
    configuration.extensions.emplace_back([=](OptionTable &table, Configuration &all) {
      auto &chosen = slot(all);
      const auto set = [=, &chosen](std::int64_t on) {
        chosen.erase(option);
        if (on != 0) chosen.emplace(option, part);
      };
      table.add({option, help, 0, 1, {}, [=, &chosen] { return chosen.count(option); }, set}, "false,true");
    });
  }

  /// Its share of 0 counts as the user's, so that it is no reserve and runs only if it is chosen.
  void add_engine(EngineEntry entry) {
    configuration.solve.engine.chosen.insert("portfolio." + entry.name);
    configuration.solve.settings.registry.push_back(std::move(entry));
  }

  void add_integer(const std::string &name, std::int64_t initial, std::int64_t low, std::int64_t high,
                   const std::string &help, const char *choices) {
    settings->values[name] = initial;
    configuration.extensions.emplace_back([=, own = settings](OptionTable &table, Configuration &) {
      table.add(own->values[name], name.c_str(), help.c_str(), low, high, choices);
    });
  }
};

/// Each installation takes these steps anew, so that no two share the values of their options.
struct Extensions::Impl {
  std::vector<std::function<void(Installation &)>> steps;
};

Extensions::Extensions() : impl_(std::make_shared<Impl>()) {}

void Extensions::add_option(const std::string &name, std::int64_t initial, std::int64_t low, std::int64_t high,
                            const std::string &help) {
  api::require(low <= initial && initial <= high, "an option's default must be in its range");
  impl_->steps.emplace_back([=](Installation &into) { into.add_integer(name, initial, low, high, help, ""); });
}

void Extensions::add_flag(const std::string &name, bool initial, const std::string &help) {
  impl_->steps.emplace_back(
      [=](Installation &into) { into.add_integer(name, initial ? 1 : 0, 0, 1, help, "false,true"); });
}

void Extensions::add_real_option(const std::string &name, double initial, double low, double high,
                                 const std::string &help) {
  api::require(low <= initial && initial <= high, "an option's default must be in its range");
  impl_->steps.emplace_back([=](Installation &into) {
    into.settings->reals[name] = initial;
    const auto set = [=, own = into.settings](const std::string &text) {
      double value = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
      const bool fits = error == std::errc() && end == text.data() + text.size() && low <= value && value <= high;
      if (fits) own->reals[name] = value;
      return fits;
    };
    into.configuration.text_options.push_back({name, help, real_text(low) + ".." + real_text(high),
                                               [=, own = into.settings] { return real_text(own->reals[name]); }, set});
  });
}

void Extensions::add_text_option(const std::string &name, const std::string &initial, const std::string &help,
                                 const std::vector<std::string> &choices) {
  const auto takes = [=](const std::string &text) { return choices.empty() || std::ranges::count(choices, text) > 0; };
  api::require(takes(initial), "an option's default must be one of its choices");
  std::string range = choices.empty() ? "..." : "";
  for (const std::string &choice : choices) range += (&choice == &choices.front() ? "" : "|") + choice;
  impl_->steps.emplace_back([=](Installation &into) {
    into.settings->texts[name] = initial;
    const auto set = [=, own = into.settings](const std::string &text) {
      if (takes(text)) own->texts[name] = text;
      return takes(text);
    };
    into.configuration.text_options.push_back(
        {name, help, range, [=, own = into.settings] { return own->texts[name]; }, set});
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

void Extensions::add_cut_rule(const std::string &name, Maker<CutRule> make) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_switch(
        "cut." + name, "a cut rule of an extension", [](Configuration & all) -> auto & { return all.parts.cuts; },
        into.maker("cut rule", name, make));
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
        into.caller("sip", name, sip));
  });
}

void Extensions::add_mbp(const std::string &name, Mbp mbp) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "project.mbp", name, [](Configuration & all) -> auto & { return all.parts.mbp; },
        into.caller("mbp", name, mbp));
  });
}

void Extensions::add_tp(const std::string &name, Tp tp) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "trl.tp", name, [](Configuration & all) -> auto & { return all.solve.settings.tp; },
        into.caller("tp", name, tp));
  });
}

void Extensions::add_interpolator(const std::string &name, Interpolator interpolator) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "solver.interpolate", name, [](Configuration & all) -> auto & { return all.parts.interpolate; },
        into.caller("interpolator", name, interpolator), "Craig interpolation");
  });
}

void Extensions::add_generaliser(const std::string &name, Generaliser generaliser) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_choice(
        "pdr.generalise", name, [](Configuration & all) -> auto & { return all.parts.generalise; },
        into.caller("generaliser", name, generaliser), "how a blocked cube becomes a lemma");
  });
}

void Extensions::add_pass(const std::string &name, Pass pass) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_switch(
        "simplify." + name, "a pass of an extension", [](Configuration & all) -> auto & { return all.solve.passes; },
        into.caller("pass", name, pass));
  });
}

void Extensions::add_engine(const std::string &name, Engine engine) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_engine({name, name, "the engine " + name, into.caller("engine", name, engine), 0});
  });
}

void Extensions::add_transformation(const std::string &name, Transformation transformation) {
  impl_->steps.emplace_back([=](Installation &into) {
    into.add_engine({.name = name,
                     .family = name,
                     .title = "the transformation " + name,
                     .run = into.caller("transformation", name, transformation),
                     .share = 0,
                     .traits = {Trait::transforms}});
  });
}

void Bridge::install(const Extensions &extensions, Configuration &configuration) {
  if (extensions.impl_->steps.empty()) return;
  Installation into{.configuration = configuration};
  for (const auto &step : extensions.impl_->steps) step(into);
  configuration.extensions.emplace_back([settings = into.settings](OptionTable &table, Configuration &) {
    table.add(settings->self_check, "extend.self-check", "verify the contracts of the extensions' parts", 0, 1,
              "false,true");
  });
  // A table refuses a name that is taken.
  OptionTable table = configuration.table();
  for (const TextOption &option : configuration.text_options) table.add({option.name, "", 0, 0, {}, {}, {}});
}

} // namespace trawl::extend
