// The Python face of the kernel, described in _portable.pyi. It is compiled once for each CPU path.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "slide.hpp"
#include "votes.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace imlcs;

namespace {

template <class T, int... kShape>
using Array = nb::ndarray<T, nb::shape<kShape...>, nb::c_contig, nb::device::cpu>;
using Spans = Array<const int32_t, -1, -1, 2>;

void require(bool condition, const char* message) {
  if (!condition) throw nb::value_error(message);
}

bool heed_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  return false;
}

Windows make_windows(const nb::list& sequences, int size, int step, const Spans* spans) {
  Windows windows{{}, size, step, spans ? spans->data() : nullptr};
  for (nb::handle item : sequences) {
    const auto letters = nb::cast<nb::bytes>(item);
    require(letters.size() > 0, "a sequence is empty");
    windows.sequences.emplace_back(letters.c_str(), letters.size());
  }
  require(sequences.size() >= 2, "there are fewer than two sequences");
  require(!spans || spans->shape(1) == sequences.size(), "the spans do not fit the sequences");
  return windows;
}

nb::bytes slide_windows(nb::list sequences, int size, int step, std::optional<Spans> spans,
                        int first, int last, int64_t budget, nb::object stop,
                        Array<int32_t, 2, -1> out) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  const size_t count = out.shape(1);
  require(first >= 0 && static_cast<size_t>(last) <= count && (!spans || spans->shape(0) == count),
          "there are no such windows");
  Work work([&] {
    nb::gil_scoped_acquire gil;
    return heed_signals() || (!stop.is_none() && nb::cast<bool>(stop()));
  });
  std::vector<uint8_t> witnesses;
  {
    nb::gil_scoped_release released;
    witnesses = slide(windows, first, last, budget, work, out.data(), out.data() + count);
  }
  return nb::bytes(witnesses.data(), witnesses.size());
}

void votes(nb::list sequences, Spans spans, Array<const int32_t, -1> weights,
           Array<double, -1, kMaxVoteWindow> out) {
  const Windows windows = make_windows(sequences, 0, 0, &spans);
  require(weights.size() == sequences.size() && out.shape(0) == spans.shape(0), "shapes differ");
  for (size_t window = 0; window < out.shape(0); ++window) {
    const Span span = windows.span(window, 0);
    require(span.to - span.from <= kMaxVoteWindow, "a window is too long");
    heed_signals();
    nb::gil_scoped_release released;
    count_votes(windows, window, weights.data(), &out(window, 0));
  }
}

// The GIL stays held, so threads that share an engine cannot corrupt it.
Engine& solved(Engine& engine) {
  Work work(heed_signals);
  engine.solve(work);
  return engine;
}

int size_of(const Engine& engine, int string) {
  require(string >= 0 && string < engine.k(), "there is no such string");
  return engine.size(string);
}

void append(Engine& engine, int string, Letter letter) {
  require(size_of(engine, string) < kMaxLength, "the string is full");
  engine.append(string, letter);
}

void pop(Engine& engine, int string) {
  require(size_of(engine, string) > 0, "the string is empty");
  engine.pop(string);
}

void insert(Engine& engine, int string, int index, Letter letter) {
  require(size_of(engine, string) < kMaxLength, "the string is full");
  require(index >= 0 && index <= engine.size(string), "there is no such position");
  engine.insert(string, index, letter);
}

void erase(Engine& engine, int string, int index) {
  require(index >= 0 && index < size_of(engine, string), "there is no such position");
  engine.erase(string, index);
}

void play(Engine& engine, Array<const int32_t, -1, 2> edits,
          std::optional<Array<int32_t, 2, -1>> out) {
  require(!out || out->shape(1) == edits.shape(0), "shapes differ");
  Work work(heed_signals);
  for (size_t n = 0; n < edits.shape(0); ++n) {
    edits(n, 1) < 0 ? pop(engine, edits(n, 0)) : append(engine, edits(n, 0), edits(n, 1));
    work.tick(1);
    if (!out) continue;
    engine.solve(work);
    (*out)(0, n) = engine.length();
    (*out)(1, n) = engine.upper_bound();
  }
}

bool cpu_has_avx2() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
#else
  return false;
#endif
}

}  // namespace

NB_MODULE(IMLCS_MODULE, m) {
  m.attr("MAX_LENGTH") = kMaxLength;
  m.attr("MAX_VOTE_WINDOW") = kMaxVoteWindow;
  m.attr("POINTS_PER_POLL") = kPollEvery;
  m.def("cpu_has_avx2", cpu_has_avx2);
  m.def("slide", slide_windows, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(), "first"_a,
        "last"_a, "budget"_a, "stop"_a.none(), "out"_a.noconvert());
  m.def("votes", votes, "sequences"_a, "spans"_a, "weights"_a, "out"_a.noconvert());

  nb::class_<Engine>(m, "Engine")
      .def(nb::init<int, int64_t>())
      .def("append", append)
      .def("pop", pop)
      .def("insert", insert)
      .def("delete", erase)
      .def("play", play, "edits"_a, "out"_a.none().noconvert())
      .def("length", [](Engine& engine) { return solved(engine).length(); })
      .def("upper_bound", [](Engine& engine) { return solved(engine).upper_bound(); })
      .def("witness", [](Engine& engine) { return solved(engine).witness(); });
}
