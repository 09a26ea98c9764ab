// Scripts and the four solvers. An answer is the number of its enumerator.
#include "binding.hpp"

#include <trawl/horn.hpp>
#include <trawl/script.hpp>
#include <trawl/smt.hpp>
#include <trawl/termination.hpp>
#include <trawl/vmt.hpp>

namespace trawl::python {
namespace {

using api::HornSolver;
using api::Script;
using api::SmtSolver;
using api::TerminationSolver;
using api::VmtSolver;

template <class Work> auto unlocked(const Work &work) {
  const py::gil_scoped_release release;
  return work();
}

/// For a method without parameters that returns text.
template <class Solver, class Method> auto text_of(Method method) {
  return [method](Solver &solver) { return text(unlocked([&] { return (solver.*method)(); })); };
}

template <class Solver> py::object objection(Solver &solver, const std::string &witness) {
  const std::optional<std::string> found = unlocked([&] { return solver.check(witness); });
  return found ? py::object(text(*found)) : py::none();
}

/// pybind11 needs the lock to register the new object, so a guard cannot span the whole constructor.
template <class Made, class... Parameters> auto unlocked_init() {
  return py::init([](const Parameters &...arguments) { return unlocked([&] { return Made(arguments...); }); });
}

py::list steps_of(HornSolver &solver, std::size_t most) {
  py::list steps;
  for (const auto &[clause, fact, premises, values] : unlocked([&] { return solver.trace(most); })) {
    py::list named;
    for (const auto &[name, value] : values) named.append(py::make_tuple(text(name), value));
    steps.append(py::make_tuple(clause, fact ? py::object(text(fact->predicate)) : py::none(),
                                fact ? fact->arguments : std::vector<api::Term>(), premises, named));
  }
  return steps;
}

void bind_script(py::module_ &module) {
  module.def(
      "format_of", [](const std::string &content) { return static_cast<int>(api::format_of(content)); }, Unlocked());
  py::class_<Script>(module, "Script")
      .def(unlocked_init<Script, api::Context, std::string, std::string>())
      .def("kind", [](const Script &script) { return static_cast<int>(script.kind()); })
      .def("functions", &Script::functions)
      .def("names",
           [](const Script &script) {
             py::list result;
             for (const std::string &name : script.names()) result.append(text(name));
             return result;
           })
      .def("formulas", &Script::formulas, Unlocked())
      .def("assertions", [](const Script &script) {
        py::list result;
        for (const auto &[number, line, name] : script.assertions())
          result.append(py::make_tuple(number, line, text(name)));
        return result;
      });
}

void bind_smt(py::module_ &module) {
  py::class_<api::Model>(module, "Model")
      .def("value", &api::Model::value, Unlocked())
      .def("meaning", &api::Model::meaning, Unlocked());
  py::class_<SmtSolver>(module, "SmtSolver")
      .def(unlocked_init<SmtSolver, api::Context>())
      .def("push", &SmtSolver::push, Unlocked())
      .def("pop", &SmtSolver::pop, Unlocked())
      .def("add", &SmtSolver::add, Unlocked())
      .def(
          "check",
          [](SmtSolver &solver, const std::vector<api::Term> &given) { return static_cast<int>(solver.check(given)); },
          Unlocked())
      .def("reason", text_of<SmtSolver>(&SmtSolver::reason))
      .def("model", &SmtSolver::model, Unlocked())
      .def("core", &SmtSolver::core, Unlocked());
  module.def("mbp", &api::mbp, Unlocked());
  module.def("qe", &api::qe, Unlocked());
  module.def("interpolate", &api::interpolate_sequence, Unlocked());
}

void bind_horn(py::module_ &module) {
  py::class_<HornSolver>(module, "HornSolver")
      .def(py::init<const api::Context &>())
      .def(py::init<const Script &>())
      .def("add", &HornSolver::add, Unlocked())
      .def(
          "solve", [](HornSolver &solver) { return static_cast<int>(solver.solve()); }, Unlocked())
      .def("reason", text_of<HornSolver>(&HornSolver::reason))
      .def("meaning", &HornSolver::meaning, Unlocked())
      .def(
          "interpretation",
          [](HornSolver &solver, const std::string &predicate, const std::vector<api::Term> &arguments) {
            return solver.interpretation({predicate, arguments});
          },
          Unlocked())
      .def("trace", &steps_of)
      .def("witness", text_of<HornSolver>(&HornSolver::witness))
      .def("obligations", text_of<HornSolver>(py::overload_cast<>(&HornSolver::obligations)))
      .def("objection", [](HornSolver &solver, const std::string &witness) {
        const auto [status, reason] = unlocked([&] { return solver.check_witness(witness); });
        return status == HornSolver::Check::Status::valid ? py::none() : py::object(text(reason));
      });
}

void bind_temporal(py::module_ &module) {
  py::class_<TerminationSolver>(module, "TerminationSolver")
      .def(unlocked_init<TerminationSolver, api::Context, std::string>())
      .def(
          "solve", [](TerminationSolver &solver) { return static_cast<int>(solver.solve()); }, Unlocked())
      .def("reason", text_of<TerminationSolver>(&TerminationSolver::reason))
      .def("witness", text_of<TerminationSolver>(&TerminationSolver::witness))
      .def("objection", &objection<TerminationSolver>);
  py::class_<VmtSolver>(module, "VmtSolver")
      .def(unlocked_init<VmtSolver, api::Context, std::string>())
      .def("properties", &VmtSolver::properties)
      .def(
          "solve", [](VmtSolver &solver, std::size_t index) { return static_cast<int>(solver.solve(index)); },
          Unlocked())
      .def("reason", text_of<VmtSolver>(&VmtSolver::reason))
      .def("witness", text_of<VmtSolver>(&VmtSolver::witness))
      .def("objection", &objection<VmtSolver>);
}

} // namespace

void bind_solvers(py::module_ &module) {
  bind_script(module);
  bind_smt(module);
  bind_horn(module);
  bind_temporal(module);
}

} // namespace trawl::python
