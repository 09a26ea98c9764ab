// The module's entry, and its exceptions.
#include "binding.hpp"

#include <trawl/script.hpp>

#include <exception>
#include <stdexcept>
#include <utility>

namespace trawl::python {
namespace {

/// What the latest `Inconclusive` of this thread was in C++.
thread_local std::exception_ptr latest_stop;

py::object error_class(const char *name) { return py::module_::import("trawl.errors").attr(name); }

void set_error(const py::handle &kind, const std::exception &error) {
  PyErr_SetObject(kind.ptr(), text(error.what()).ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const py::builtin_exception &error) {
    error.set_error();
  } catch (const api::Unsupported &error) {
    set_error(error_class("Unsupported"), error);
  } catch (const std::invalid_argument &error) {
    set_error(PyExc_ValueError, error);
  } catch (const std::length_error &error) {
    set_error(PyExc_ValueError, error);
  } catch (const std::logic_error &error) {
    set_error(error_class("Fault"), error);
  } catch (const std::bad_alloc &) {
    PyErr_NoMemory();
  } catch (const std::exception &error) {
    latest_stop = thrown;
    set_error(error_class("Inconclusive"), error);
  } catch (...) {
    latest_stop = thrown;
    PyErr_SetString(error_class("Inconclusive").ptr(), "the engine's effort is spent");
  }
}

} // namespace

py::str text(const std::string &bytes) {
  PyObject *decoded = PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "surrogateescape");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

void throw_from_part(const py::error_already_set &error) {
  if (latest_stop && error.matches(error_class("Inconclusive")))
    std::rethrow_exception(std::exchange(latest_stop, nullptr));
  throw std::runtime_error(std::string("a part has raised ") + error.what());
}

} // namespace trawl::python

PYBIND11_MODULE(_core, module) {
  module.attr("version") = TRAWL_VERSION;
  pybind11::register_local_exception_translator(trawl::python::translate);
  trawl::python::bind_terms(module);
  trawl::python::bind_solvers(module);
  trawl::python::bind_parts(module);
}
