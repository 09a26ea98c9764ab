// The extension module `trawl._core`: the installed headers, with tuples in the place of their structs.
//
// It guards nothing that C++ leaves to its callers. The package around it sees to it that one thread at a time uses a
// context, and that nothing outlasts the call of a part. Whatever may search releases the interpreter's lock, since
// engines take turns, and the one that has the turn may need the lock for a part.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <string>

namespace trawl::python {

namespace py = pybind11;

using Unlocked = py::call_guard<py::gil_scoped_release>;

/// A name in an input may have any bytes. Those that are not UTF-8 become surrogates, as in file names.
py::str text(const std::string &bytes);

/// For an exception that leaves a part. If it stands for a limit, this throws what the limit threw, since only that
/// ends an engine in order.
[[noreturn]] void throw_from_part(const py::error_already_set &error);

void bind_terms(py::module_ &module);
void bind_solvers(py::module_ &module);
void bind_parts(py::module_ &module);

} // namespace trawl::python
