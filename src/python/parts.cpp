// Parts that are written in Python. Engines' threads call them, and make and destroy the rules.
#include "binding.hpp"

#include <trawl/extend.hpp>

#include <memory>
#include <tuple>

namespace trawl::python {
namespace {

using extend::Candidate;
using extend::Column;
using extend::Extensions;
using extend::Scope;

/// A Python object that any thread may call and drop, without holding the interpreter's lock.
class Callable {
public:
  explicit Callable(py::object object)
      : object_(new py::object(std::move(object)), [](py::object *held) {
          const py::gil_scoped_acquire lock;
          delete held;
        }) {}

  /// `work` gets the object, under the lock.
  template <class Work> auto with(const Work &work) const {
    const py::gil_scoped_acquire lock;
    try {
      return work(*object_);
    } catch (const py::error_already_set &error) {
      throw_from_part(error);
    }
  }

  template <class Result, class... Arguments> Result call(const Arguments &...arguments) const {
    return with([&](const py::object &object) { return object(arguments...).template cast<Result>(); });
  }

private:
  std::shared_ptr<py::object> object_;
};

// What rules are shown, as values that last.

auto plain(const Column &column) {
  const auto bound = [](const auto &end) { return end ? end->to_string() : std::string(); };
  return std::tuple(column.id, column.value.to_string(), bound(column.lower), bound(column.upper), column.rows);
}
auto plain(const extend::PivotRule::Entry &entry) {
  return std::pair(plain(entry.column), entry.coefficient.to_string());
}
auto plain(const Candidate &candidate) {
  return std::tuple(candidate.formula, candidate.holds, candidate.held, candidate.hint);
}
template <class Item> auto plain(std::span<const Item> items) {
  std::vector<decltype(plain(items.front()))> result;
  result.reserve(items.size());
  for (const Item &item : items) result.push_back(plain(item));
  return result;
}

/// Each rule is one Python function, whose first argument names the question.
template <class Rule> struct Adapted : Rule {
  explicit Adapted(Callable function) : ask(std::move(function)) {}
  Callable ask;
};

struct Pivots final : Adapted<extend::PivotRule> {
  using Adapted::Adapted;
  std::size_t leaving(std::span<const Column> violated) override {
    return ask.call<std::size_t>("leaving", plain(violated));
  }
  std::size_t entering(const Column &leaving, std::span<const Entry> entries) override {
    return ask.call<std::size_t>("entering", plain(leaving), plain(entries));
  }
};

struct Branches final : Adapted<extend::BranchRule> {
  using Adapted::Adapted;
  std::size_t choose(std::span<const Column> fractional) override {
    return ask.call<std::size_t>("choose", plain(fractional));
  }
  bool upward(const Column &chosen) override { return ask.call<bool>("upward", plain(chosen)); }
};

struct Decisions final : Adapted<extend::DecisionRule> {
  using Adapted::Adapted;
  std::optional<std::size_t> disjunct(std::span<const Candidate> open) override {
    return ask.call<std::optional<std::size_t>>("disjunct", plain(open));
  }
  bool phase(const Candidate &condition) override { return ask.call<bool>("phase", plain(condition)); }
};

template <class Rule> auto maker(const py::object &function) {
  return [make = Callable(function)](const Scope &scope) {
    return std::make_unique<Rule>(make.with([&](const py::object &object) { return Callable(object(scope)); }));
  };
}

template <class Result> auto projection(const py::object &function) {
  return [part = Callable(function)](const auto &...arguments) { return part.call<Result>(arguments...); };
}

extend::Finding run_engine(const Callable &engine, const Scope &scope, const extend::System &system) {
  using Places = std::vector<std::size_t>;
  using Step = std::tuple<std::optional<std::size_t>, std::vector<api::Term>, Places>;
  return engine.with([&](const py::object &function) {
    py::list locations, rules;
    for (const auto &[name, arguments] : system.locations) locations.append(py::make_tuple(text(name), arguments));
    for (const auto &[from, to, constraint] : system.rules) rules.append(py::make_tuple(from, to, constraint));
    const auto [answer, invariants, steps] =
        function(scope, locations, rules).cast<std::tuple<int, std::vector<api::Term>, std::vector<Step>>>();
    extend::Finding finding{static_cast<api::Answer>(answer), invariants};
    for (const auto &[location, values, premises] : steps) finding.steps.push_back({location, values, premises});
    return finding;
  });
}

void add_part(Extensions &extensions, const std::string &kind, const std::string &name, const py::object &function) {
  using Literals = std::vector<api::Term>;
  if (kind == "pivot") return extensions.add_pivot_rule(name, maker<Pivots>(function));
  if (kind == "branch") return extensions.add_branch_rule(name, maker<Branches>(function));
  if (kind == "decision") return extensions.add_decision_rule(name, maker<Decisions>(function));
  if (kind == "sip") return extensions.add_sip(name, projection<Literals>(function));
  if (kind == "mbp") return extensions.add_mbp(name, projection<Literals>(function));
  if (kind == "tp") return extensions.add_tp(name, projection<api::Term>(function));
  if (kind != "engine") throw std::invalid_argument("there is no such kind of part");
  extensions.add_engine(name, [engine = Callable(function)](const Scope &scope, const extend::System &system) {
    return run_engine(engine, scope, system);
  });
}

} // namespace

void bind_parts(py::module_ &module) {
  py::class_<Extensions>(module, "Extensions").def(py::init<>()).def("add", &add_part);
  py::class_<Scope>(module, "Scope")
      .def("context", &Scope::context)
      .def("count", &Scope::count)
      .def("spend", &Scope::spend, Unlocked())
      .def("set_reason", &Scope::set_reason)
      .def("invariants", &Scope::invariants, Unlocked())
      .def("share", &Scope::share, Unlocked())
      .def("sip", &extend::built_in_sip, Unlocked())
      .def("mbp", &extend::built_in_mbp, Unlocked())
      .def("tp", &extend::built_in_tp, Unlocked());
}

} // namespace trawl::python
