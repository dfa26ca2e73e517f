// Append, Pop and the length as plain C methods. Nanobind's dispatch takes as long as an edit does.
#pragma once

#include "strings.hpp"

namespace imlcs::thin {

template <class Call>
PyObject* called(PyObject* self, Call call) {
  try {
    if (!nb::inst_ready(self)) throw nb::type_error("the strings are not initialised");
    return call(*nb::inst_ptr<EditedStrings>(self)).release().ptr();
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  }
  return nullptr;
}

// Keywords, and a wrong number of arguments, are left to nanobind's method of this name.
inline PyObject* by_nanobind(const char* name, PyObject* self, PyObject* const* arguments,
                             Py_ssize_t count, PyObject* keywords) {
  const nb::object method = nb::steal(PyObject_GetAttrString(self, name));
  return method ? PyObject_Vectorcall(method.ptr(), arguments, count, keywords) : nullptr;
}

inline PyObject* append(PyObject* self, PyObject* const* given, Py_ssize_t count, PyObject* names) {
  if (names || count != 2) return by_nanobind("_append", self, given, count, names);
  return called(self, [&](auto& own) { return own.append(given[0], given[1]), nb::none(); });
}

inline PyObject* pop(PyObject* self, PyObject* const* given, Py_ssize_t count, PyObject* names) {
  if (names || count != 1) return by_nanobind("_pop", self, given, count, names);
  return called(self, [&](auto& own) { return own.pop(given[0]); });
}

inline PyObject* length(PyObject* self, void*) {
  return called(self, [](auto& own) { return nb::steal(PyLong_FromLong(own.length())); });
}

template <class Function>
PyMethodDef method(const char* name, Function function) {
  const auto any = reinterpret_cast<void (*)()>(function);
  return {name, reinterpret_cast<PyCFunction>(any), METH_FASTCALL | METH_KEYWORDS, nullptr};
}

static PyMethodDef methods[] = {method("append", append), method("pop", pop), {}};
static PyGetSetDef getters[] = {{"length", length, nullptr, nullptr, nullptr}, {}};
static PyType_Slot slots[] = {{Py_tp_methods, methods}, {Py_tp_getset, getters}, {}};

}  // namespace imlcs::thin
