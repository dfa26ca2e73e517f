// The Python face of the kernel, described in _portable.pyi. It is compiled once for each CPU path.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "decimals.hpp"
#include "elements.hpp"
#include "every_mlcs.hpp"
#include "expression.hpp"
#include "fasta.hpp"
#include "mlcs_shares.hpp"
#include "motif_text.hpp"
#include "near_copies.hpp"
#include "nearest.hpp"
#include "panels.hpp"
#include "peptides.hpp"
#include "posteriors.hpp"
#include "quorum.hpp"
#include "segments.hpp"
#include "shuffler.hpp"
#include "signature.hpp"
#include "slide.hpp"
#include "spaced.hpp"
#include "thin_calls.hpp"
#include "ungapped.hpp"
#include "wide_beam.hpp"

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

// For work that runs with the GIL released.
Work polling(const nb::object& stop) {
  return Work([&stop] {
    nb::gil_scoped_acquire gil;
    return heed_signals() || (!stop.is_none() && nb::cast<bool>(stop()));
  });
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
                        int first, int last, int64_t budget, bool witnessed, nb::object stop,
                        Array<int32_t, 2, -1> out) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  const size_t count = out.shape(1);
  require(first >= 0 && static_cast<size_t>(last) <= count && (!spans || spans->shape(0) == count),
          "there are no such windows");
  Work work = polling(stop);
  std::vector<uint8_t> witnesses;
  {
    nb::gil_scoped_release released;
    witnesses =
        slide(windows, first, last, budget, witnessed, work, out.data(), out.data() + count);
  }
  return nb::bytes(witnesses.data(), witnesses.size());
}

nb::bytes quorum(nb::list sequences, int size, int step, std::optional<Spans> spans, int first,
                 int last, Array<const uint8_t, -1> weights, Array<const int32_t, -1> copies,
                 int unmatched, double share, double floor, int64_t budget, int64_t effort,
                 nb::object stop, Array<int32_t, -1, 4> out, Array<double, -1, -1> curves) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  const size_t count = out.shape(0);
  require(first >= 0 && static_cast<size_t>(last) <= count && (!spans || spans->shape(0) == count),
          "there are no such windows");
  require(weights.size() == sequences.size() && copies.size() == sequences.size() &&
              curves.shape(0) == count && curves.shape(1) <= static_cast<size_t>(size),
          "shapes differ");
  require(size <= kMaxQuorumWindow, "the window is too long");
  Work work = polling(stop);
  std::string witnesses;
  {
    nb::gil_scoped_release released;
    Quorum engine(work, {weights.data(), copies.data()}, unmatched, windows.sequences.size());
    for (int window = first; window < last; ++window) {
      engine.show(windows, window);
      if (curves.shape(1)) engine.trace_curve(floor, effort, curves.shape(1), &curves(window, 0));
      if (share == 0) continue;
      const Quorum::Found& found = engine.longest(share, budget);
      witnesses += found.word;
      witnesses += kEndOfWord;
      out(window, 0) = found.word.size();
      out(window, 1) = found.held;
      out(window, 2) = engine.present();
      out(window, 3) = found.exact;
    }
  }
  return nb::bytes(witnesses.data(), witnesses.size());
}

nb::bytes signatures(nb::list sequences, int size, Spans spans,
                     Array<const int32_t, -1, -1> weights, int letters, int64_t least,
                     nb::object stop, Array<bool, -1, -1> holders) {
  const Windows windows = make_windows(sequences, size, 1, &spans);
  require(weights.shape(0) == spans.shape(0) && weights.shape(1) == sequences.size() &&
              holders.shape(0) == spans.shape(0) && holders.shape(1) == sequences.size(),
          "shapes differ");
  require(size <= letters && letters <= kMaxQuorumWindow && least > 0, "there is no such search");
  Work work = polling(stop);
  std::string words;
  {
    nb::gil_scoped_release released;
    Signature search(work, letters);
    for (size_t window = 0; window < spans.shape(0); ++window) {
      words += search.best(windows, window, &weights(window, 0), least, &holders(window, 0));
      words += kEndOfWord;
    }
  }
  return nb::bytes(words.data(), words.size());
}

void expression_ends(Array<const uint8_t, -1> text, Array<const int32_t, -1, 3> table, int first,
                     Array<int32_t, -1> ends) {
  const int count = table.shape(0);
  require(ends.size() == text.size() && text.size() < INT32_MAX && first >= 0 && first < count,
          "shapes differ");
  std::vector<State> states;
  for (int n = 0; n < count; ++n) {
    const State state = {table(n, 0), table(n, 1), table(n, 2)};
    require(state.next >= 0 && state.next < count && state.other >= 0 &&
                (state.kind == State::kLetter || state.other < count),
            "there is no such state");
    states.push_back(state);
  }
  Work work(heed_signals);
  match_ends({reinterpret_cast<const char*>(text.data()), text.size()}, states.data(), count, first,
             work, ends.data());
}

void nearest(nb::bytes reference, nb::list sequences, Array<const int16_t, -1, -1> gains, int size,
             int context, nb::object stop, Array<int32_t, -1, -1> offsets,
             Array<int16_t, -1, -1> scores) {
  const size_t count = reference.size() - size + 1;
  require(size >= 1 && context >= 0 && static_cast<size_t>(size) <= reference.size(),
          "there is no such window");
  require(offsets.shape(0) == sequences.size() && scores.shape(0) == sequences.size() &&
              offsets.shape(1) == count && scores.shape(1) == count &&
              gains.shape(0) == gains.shape(1),
          "shapes differ");
  const auto letters = [&](const nb::bytes& string) {
    const std::string_view view(string.c_str(), string.size());
    uint8_t highest = 0;
    for (uint8_t letter : view) highest = std::max(highest, letter);
    require(highest < gains.shape(0), "a letter has no gains");
    return view;
  };
  Nearest finder(letters(reference), gains.data(), gains.shape(0), size, context);
  std::vector<std::string_view> strings;
  for (nb::handle item : sequences) strings.push_back(letters(nb::cast<nb::bytes>(item)));
  Work work = polling(stop);
  nb::gil_scoped_release released;
  for (size_t i = 0; i < strings.size(); ++i)
    finder.place(strings[i], work, &offsets(i, 0), &scores(i, 0));
}

void costs_of_gaps(Array<const int32_t, -1, -1> positions, Array<const int32_t, -1> lengths,
                   float open, float extend, Array<const float, -1> caps,
                   Array<float, -1, -1> out) {
  const size_t count = out.shape(0), length = out.shape(1);
  require(positions.shape(0) == count && positions.shape(1) == length && lengths.size() == count &&
              caps.size() == count,
          "shapes differ");
  for (size_t i = 0; i < count; ++i)
    gap_costs(&positions(i, 0), length, lengths(i), open, extend, caps(i), &out(i, 0));
}

void margins(Array<const float, -1, -1> gains, Array<const float, -1, -1> costs,
             Array<const float, -1, -1> edges, Array<float, -1, -1> out) {
  const size_t count = out.shape(0), length = out.shape(1);
  require(gains.shape(0) == count && costs.shape(0) == count && edges.shape(0) == count &&
              gains.shape(1) == length && costs.shape(1) == length && edges.shape(1) == length + 1,
          "shapes differ");
  for (size_t i = 0; i < count; ++i)
    segment_margins(&gains(i, 0), &costs(i, 0), &edges(i, 0), length, &out(i, 0));
}

nb::bytes posteriors(Array<const int32_t, -1> letters, Array<const int32_t, -1> lengths,
                     std::optional<Array<const float, -1, -1>> mixtures,
                     Array<const float, -1, -1, -1> odds, Array<const float, -1, kSteps, -1> steps,
                     Array<const float, -1> ends, float jumps, float least, int longest_anchored,
                     nb::object stop, Array<double, -1> bits) {
  require(
      !mixtures || (mixtures->shape(0) == letters.size() && mixtures->shape(1) == odds.shape(1)),
      "shapes differ");
  std::vector<Sequence> strings;
  for (size_t i = 0, at = 0; i < lengths.size(); at += lengths(i++)) {
    require(lengths(i) > 0 && at + lengths(i) <= letters.size(), "the lengths do not fit");
    strings.push_back({&letters(at), lengths(i), mixtures ? &(*mixtures)(at, 0) : nullptr});
  }
  for (size_t n = 0; n < letters.size(); ++n)
    require(static_cast<size_t>(letters(n)) < odds.shape(1), "a letter has no odds");
  const size_t profiles = odds.shape(0);
  const int columns = odds.shape(2);
  require((profiles == 1 || profiles == strings.size()) && steps.shape(0) == profiles &&
              steps.shape(2) == odds.shape(2) && columns > 0 && ends.size() > 0 &&
              bits.size() == strings.size(),
          "shapes differ");
  Work work = polling(stop);
  std::vector<Pair> pairs;
  {
    nb::gil_scoped_release released;
    [[maybe_unused]] const FlushToZero flushing;
    thread_local Matrices matrices;
    std::optional<Posteriors> decoder;
    for (size_t i = 0; i < strings.size(); ++i) {
      if (i < profiles)
        decoder.emplace(
            Profile{columns, static_cast<int>(odds.shape(1)), odds.shape(2), &odds(i, 0, 0),
                    &steps(i, 0, 0), ends.data(), static_cast<int>(ends.size() - 1)},
            jumps, longest_anchored, matrices);
      bits(i) = decoder->decode(i, strings[i], least, work, pairs);
    }
    matrices.release_if_large();
  }
  return nb::bytes(pairs.data(), pairs.size() * sizeof(Pair));
}

void best_chains(Array<const uint8_t, -1> bytes, int columns, float threshold, float gap,
                 Array<bool, -1> chosen) {
  require(bytes.size() == chosen.size() * sizeof(Pair), "shapes differ");
  const auto* pairs = reinterpret_cast<const Pair*>(bytes.data());
  nb::gil_scoped_release released;
  for (size_t first = 0, end = 0; first < chosen.size(); first = end) {
    for (; end < chosen.size() && pairs[end].sequence == pairs[first].sequence; ++end)
      require(pairs[end].column >= 0 && pairs[end].column < columns, "there is no such column");
    mark_best_chain(pairs + first, end - first, columns, threshold, gap, &chosen(first));
  }
}

Strings small_letters(const nb::list& sequences) {
  const Strings strings = make_windows(sequences, 0, 0, nullptr).sequences;
  uint8_t highest = 0;
  for (std::string_view string : strings)
    for (uint8_t letter : string) highest = std::max(highest, letter);
  require(highest < PairLength::kLetters, "there is no such letter");
  return strings;
}

void pair_lengths(nb::list sequences, nb::object stop, Array<int32_t, -1, -1> out) {
  const Strings strings = small_letters(sequences);
  require(out.shape(0) == strings.size() && out.shape(1) == strings.size(), "shapes differ");
  Work work = polling(stop);
  nb::gil_scoped_release released;
  PairLength pair;
  for (size_t i = 0; i < strings.size(); ++i) {
    pair.set(strings[i]);
    out(i, i) = strings[i].size();
    for (size_t j = 0; j < i; ++j) out(i, j) = out(j, i) = pair.with(strings[j], work);
  }
}

void near_copies(nb::list sequences, int k, double identity, Array<int32_t, -1> out) {
  const Strings strings = small_letters(sequences);
  require(out.size() == strings.size() && k >= 1 && k <= 12, "shapes differ");
  Work work(heed_signals);
  NearCopies clusters(strings, k, identity);
  for (size_t i = 0; i < strings.size(); ++i) out(i) = clusters.representative(i, work);
}

nb::bytes beam(nb::list sequences, int letters, std::optional<std::vector<double>> shares,
               double setting, size_t width, nb::object stop) {
  const Strings strings = make_windows(sequences, 0, 0, nullptr).sequences;
  require(letters <= kLanes && width >= 1 && width <= UINT32_MAX / kLanes && setting <= 1 &&
              (!shares || static_cast<int>(shares->size()) == letters),
          "the beam is out of range");
  for (std::string_view string : strings) {
    require(string.size() <= kMaxLength, "a sequence is too long");
    for (uint8_t letter : string) require(letter < letters, "there is no such letter");
  }
  Work work = polling(stop);
  const auto run = [&](auto guide) { return WideBeam(strings, guide, letters).run(width, work); };
  std::string word;
  {
    nb::gil_scoped_release released;
    word = shares ? run(ChanceGuide(strings, *shares, setting, work))
                  : run(PaceGuide(strings, letters, setting, work));
  }
  return nb::bytes(word.data(), word.size());
}

// An engine for strings that do not change, whose search goes on from call to call.
struct Proof {
  Engine engine;

  explicit Proof(nb::list sequences) : engine(sequences.size(), 0) {
    int string = 0;
    for (std::string_view letters : make_windows(sequences, 0, 0, nullptr).sequences) {
      require(letters.size() <= kMaxLength, "a sequence is too long");
      for (uint8_t letter : letters) engine.append(string, letter);
      ++string;
    }
  }

  nb::tuple advance(nb::bytes known, int64_t budget, bool hopeful, nb::object stop) {
    const auto* letters = static_cast<const uint8_t*>(known.data());
    Work work = polling(stop);
    {
      nb::gil_scoped_release released;
      engine.resume(Word(letters, letters + known.size()), budget, hopeful, work);
    }
    const std::string word(engine.witness().begin(), engine.witness().end());
    return nb::make_tuple(nb::bytes(word.data(), word.size()), engine.upper_bound());
  }
};

void mlcs_weights(nb::list sequences, Spans spans, Array<const double, -1> weights,
                  Array<double, -1, kMaxShareWindow> out) {
  const Windows windows = make_windows(sequences, 0, 0, &spans);
  require(weights.size() == sequences.size() && out.shape(0) == spans.shape(0), "shapes differ");
  for (size_t window = 0; window < out.shape(0); ++window) {
    const Span span = windows.span(window, 0);
    require(span.to - span.from <= kMaxShareWindow, "a window is too long");
    heed_signals();
    nb::gil_scoped_release released;
    sum_over_panels(windows, window, weights.data(), &out(window, 0));
  }
}

void panel_sums(nb::list sequences, int size, int step, std::optional<Spans> spans,
                Array<const int32_t, -1, -1> members, Array<int64_t, 2, -1> out) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  require(size > 0 && size <= kMaxPanelWindow && members.size() > 0 &&
              (!spans || spans->shape(0) == out.shape(1)),
          "shapes differ");
  for (size_t n = 0; n < members.size(); ++n)
    require(size_t(members.data()[n]) < sequences.size(), "there is no such sequence");
  Panels panels(windows, members.data(), members.shape(0), members.shape(1));
  for (size_t window = 0; window < out.shape(1); ++window) {
    const Span span = windows.span(window, 0);
    require(span.to - span.from <= size, "a window is too long");
    heed_signals();
    std::tie(out(0, window), out(1, window)) = panels.sum(window);
  }
}

nb::bytes peptides(nb::list sequences, int size, int step, std::optional<Spans> spans,
                   Array<const int32_t, -1> copies, int unknown, Array<int64_t, -1> holders) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  require(size > 0 && copies.size() == sequences.size() &&
              (!spans || spans->shape(0) == holders.size()),
          "shapes differ");
  std::string found;
  for (size_t window = 0; window < holders.size(); ++window) {
    heed_signals();
    const Peptide best = commonest_peptide(windows, window, copies.data(), unknown);
    (found += best.letters) += kEndOfWord;
    holders(window) = best.holders;
  }
  return nb::bytes(found.data(), found.size());
}

nb::list spaced(nb::list sequences, double letter_cost, std::vector<double> gap_costs,
                std::vector<double> width_costs, size_t seeds, size_t most_grown) {
  const auto strings = make_windows(sequences, 0, 0, nullptr).sequences;
  require(strings.size() <= SpacedSearch::kMostStrings, "there are too many sequences");
  require(gap_costs.size() <= SpacedSearch::kLongestGap + 1 && seeds > 0, "the gaps are too long");
  Work work(heed_signals);
  SpacedSearch search(strings, {letter_cost, gap_costs, width_costs}, work);
  nb::list found;
  for (const auto& [score, steps] : search.find(seeds, most_grown)) {
    nb::list own;
    for (const auto& step : steps) own.append(nb::make_tuple(step.letter, step.least, step.most));
    found.append(nb::make_tuple(score, own));
  }
  return found;
}

std::optional<Element> best_element(const ElementRules& rules, Array<const uint8_t, -1, -1> letters,
                                    Array<const double, -1> weights, Array<const double, -1> counts,
                                    double total, const std::vector<size_t>& offsets) {
  const size_t members = letters.shape(0), width = letters.shape(1);
  require(weights.size() == members && counts.size() == members, "shapes differ");
  std::optional<Element> best;
  for (size_t offset : offsets) {
    require(offset < width, "there is no such offset");
    offer_classes({letters.data(), weights.data(), counts.data(), members, width, total}, offset,
                  rules, best);
  }
  return best;
}

MotifText::Steps steps_of(nb::tuple motif) {
  MotifText::Steps steps;
  for (nb::handle item : motif) {
    const nb::tuple step = nb::cast<nb::tuple>(item);
    require(step.size() == 3, "there is no such step");
    auto& own =
        steps.emplace_back(MotifText::Step{0, nb::cast<int>(step[1]), nb::cast<int>(step[2])});
    const auto letters = nb::cast<std::string>(step[0]);
    require(is_in_capitals(letters) && 0 <= own.least && own.least <= own.most &&
                own.most <= (steps.size() > 1 ? kMaxLength : 0),
            "there is no such step");
    for (char letter : letters) own.letters |= 1 << (letter - 'A');
  }
  require(!steps.empty(), "there is no step");
  return steps;
}

nb::list cells(nb::iterable values, nb::callable cell) {
  nb::list found;
  nb::object last, text;
  for (nb::handle value : values) {
    char digits[24], *end = nullptr;
    if (PyFloat_CheckExact(value.ptr())) end = write_decimals(nb::cast<double>(value), digits);
    if (int64_t whole; PyLong_CheckExact(value.ptr()) && nb::try_cast(value, whole))
      end = std::to_chars(digits, std::end(digits), whole).ptr;
    if (!value.is(last)) text = end ? nb::str(digits, end - digits) : cell(value);
    last = nb::borrow(value);
    found.append(text);
  }
  return found;
}

nb::object plain_fasta(nb::bytes file) {
  if (file.c_str()[0] != '>') return nb::none();
  const auto [residues, bounds] = index_fasta({file.c_str(), file.size()});
  if (!is_in_capitals(residues)) return nb::none();
  return nb::make_tuple(nb::bytes(residues.data(), residues.size()),
                        nb::bytes(bounds.data(), bounds.size() * sizeof(int64_t)));
}

void ungapped(nb::bytes text, Array<const int64_t, -1> lengths,
              Array<const int8_t, -1, Ungapped::kLetters> scores, Array<int32_t, -1> out) {
  require(lengths.size() == out.size(), "shapes differ");
  std::string_view rest(text.c_str(), text.size());
  nb::gil_scoped_release released;
  require(is_in_capitals(rest), "the text is not in capitals");
  const Ungapped profile(scores.data(), scores.shape(0));
  for (size_t n = 0; n < out.size(); ++n) {
    require(size_t(lengths(n)) <= rest.size(), "the text is shorter than its sequences");
    out(n) = profile.best(rest.substr(0, lengths(n)));
    rest.remove_prefix(lengths(n));
  }
}

nb::object as_number(const EveryMlcs::Count& count) {
  if (std::all_of(count.begin() + 1, count.end(), [](uint32_t digit) { return digit == 0; }))
    return nb::int_(count[0]);
  const nb::bytes digits(count.data(), 4 * count.size());
  return nb::handle(reinterpret_cast<PyObject*>(&PyLong_Type)).attr("from_bytes")(digits, "little");
}

nb::list count_windows(nb::list sequences, int size, int step, std::optional<Spans> spans,
                       int first, Array<const int32_t, -1> lengths, int64_t budget,
                       nb::object stop) {
  const Windows windows = make_windows(sequences, size, step, spans ? &*spans : nullptr);
  require(first >= 0 && (!spans || first + lengths.size() <= spans->shape(0)),
          "there are no such windows");
  std::vector<EveryMlcs::Count> counts(lengths.size());
  Work work = polling(stop);
  {
    nb::gil_scoped_release released;
    EveryMlcs search(sequences.size());
    Feed feed(windows);
    for (size_t n = 0; n < counts.size(); ++n) {
      if (lengths(n) == 0) counts[n] = {1};
      if (lengths(n) <= 0) continue;
      feed.move_to(first + n, first + counts.size(), search);
      for (size_t i = 0; i < windows.sequences.size(); ++i)
        require(search.size(i) >= lengths(n), "there is no such length");
      search.start(lengths(n));
      if (search.advance(work, work.points() + budget)) counts[n] = search.count();
    }
  }
  nb::list found;
  for (const auto& count : counts) found.append(count.empty() ? nb::none() : as_number(count));
  return found;
}

// Of whole strings, reversed so that words come out forwards. None is for a budget that has run
// out.
struct EveryMlcsOf {
  EveryMlcs search;

  EveryMlcsOf(const std::vector<Word>& strings, size_t length, Word spelling)
      : search(strings.size()) {
    require(strings.size() >= 2 && length > 0, "there is no such length");
    require(spelling.empty() || spelling.size() == strings[0].size(), "shapes differ");
    for (size_t i = 0; i < strings.size(); ++i) {
      require(strings[i].size() >= length && strings[i].size() <= kMaxLength,
              "there is no such length");
      for (size_t n = strings[i].size(); n-- > 0;) search.append(i, strings[i][n]);
    }
    search.start(length, Word(spelling.rbegin(), spelling.rend()));
  }

  bool advance(int64_t budget) {
    Work work(heed_signals);
    return search.advance(work, budget);
  }
  nb::object count(int64_t budget) {
    return advance(budget) ? as_number(search.count()) : nb::none();
  }
  nb::object next(int64_t budget) { return advance(budget) ? nb::cast(search.word()) : nb::none(); }
};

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
  m.attr("END_OF_WORD") = kEndOfWord;
  m.attr("MAX_LENGTH") = kMaxLength;
  m.attr("MAX_SHARE_WINDOW") = kMaxShareWindow;
  m.attr("MAX_PANEL_WINDOW") = kMaxPanelWindow;
  m.attr("MAX_QUORUM_WINDOW") = kMaxQuorumWindow;
  m.def("cpu_has_avx2", cpu_has_avx2);
  m.def("slide", slide_windows, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(), "first"_a,
        "last"_a, "budget"_a, "witnessed"_a, "stop"_a.none(), "out"_a.noconvert());
  m.def("quorum", quorum, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(), "first"_a, "last"_a,
        "weights"_a, "copies"_a, "unmatched"_a, "share"_a, "floor"_a, "budget"_a, "effort"_a,
        "stop"_a.none(), "out"_a.noconvert(), "curves"_a.noconvert());
  m.def("signatures", signatures, "sequences"_a, "size"_a, "spans"_a, "weights"_a, "letters"_a,
        "least"_a, "stop"_a.none(), "holders"_a.noconvert());
  m.def("match_ends", expression_ends, "text"_a, "states"_a, "first"_a, "ends"_a.noconvert());
  m.def("nearest", nearest, "reference"_a, "sequences"_a, "gains"_a, "size"_a, "context"_a,
        "stop"_a.none(), "offsets"_a.noconvert(), "scores"_a.noconvert());
  m.def("gap_costs", costs_of_gaps, "positions"_a, "lengths"_a, "open"_a, "extend"_a, "caps"_a,
        "out"_a.noconvert());
  m.def("margins", margins, "gains"_a, "costs"_a, "edges"_a, "out"_a.noconvert());
  m.def("posteriors", posteriors, "letters"_a, "lengths"_a, "mixtures"_a.none(), "odds"_a,
        "steps"_a, "ends"_a, "jumps"_a, "least"_a, "longest_anchored"_a, "stop"_a.none(),
        "bits"_a.noconvert());
  m.def("best_chains", best_chains, "pairs"_a, "columns"_a, "threshold"_a, "gap"_a,
        "chosen"_a.noconvert());
  m.def("pair_lengths", pair_lengths, "sequences"_a, "stop"_a.none(), "out"_a.noconvert());
  m.def("near_copies", near_copies, "sequences"_a, "k"_a, "identity"_a, "out"_a.noconvert());
  m.def("beam", beam, "sequences"_a, "letters"_a, "shares"_a.none(), "setting"_a, "width"_a,
        "stop"_a.none());
  m.def("mlcs_weights", mlcs_weights, "sequences"_a, "spans"_a, "weights"_a, "out"_a.noconvert());
  m.def("panel_sums", panel_sums, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(), "members"_a,
        "out"_a.noconvert());
  m.def("cells", cells, "values"_a, "cell"_a);
  m.def("plain_fasta", plain_fasta, "file"_a);
  m.def("ungapped", ungapped, "text"_a, "lengths"_a, "scores"_a, "out"_a.noconvert());
  m.def("peptides", peptides, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(), "copies"_a,
        "unknown"_a, "holders"_a.noconvert());
  m.def("spaced", spaced, "sequences"_a, "letter_cost"_a, "gap_costs"_a, "width_costs"_a, "seeds"_a,
        "most_grown"_a);

  nb::class_<Shuffler>(m, "Shuffler")
      .def(nb::init<uint64_t, uint64_t, uint64_t, uint64_t>())
      .def("shuffled", &Shuffler::shuffled);

  nb::class_<ElementRules>(m, "ElementRules")
      .def(nb::init<decltype(ElementRules::composition), decltype(ElementRules::least_counts), int,
                    double, double, double, double>())
      .def("best", best_element);

  nb::class_<MotifText>(m, "MotifText")
      .def("__init__",
           [](MotifText* own, nb::bytes text) { new (own) MotifText({text.c_str(), text.size()}); })
      .def("count",
           [](const MotifText& own, nb::tuple motif) { return own.count(steps_of(motif)); })
      .def("sites", [](const MotifText& own, nb::tuple motif) {
        const std::vector<int64_t> table = own.sites(steps_of(motif));
        return nb::bytes(table.data(), table.size() * sizeof(int64_t));
      });

  nb::class_<Proof>(m, "Proof")
      .def(nb::init<nb::list>())
      .def("advance", &Proof::advance, "known"_a, "budget"_a, "hopeful"_a, "stop"_a.none());

  m.def("count_windows", count_windows, "sequences"_a, "size"_a, "step"_a, "spans"_a.none(),
        "first"_a, "lengths"_a, "budget"_a, "stop"_a.none());
  nb::class_<EveryMlcsOf>(m, "EveryMlcs")
      .def(nb::init<const std::vector<Word>&, size_t, Word>())
      .def("count", &EveryMlcsOf::count)
      .def("next", &EveryMlcsOf::next);

  nb::class_<EditedStrings>(m, "Strings", nb::type_slots(thin::slots))
      .def("__init__",
           [](EditedStrings* own, int k, int64_t budget, nb::object check, nb::object warn) {
             require(k >= 2, "there are fewer than two strings");
             new (own) EditedStrings(k, budget, check, warn, heed_signals);
           })
      .def("_append", &EditedStrings::append, "string"_a.none(), "letter"_a.none())
      .def("_pop", &EditedStrings::pop, "string"_a.none())
      .def("insert", &EditedStrings::insert, "string"_a, "position"_a, "letter"_a.none())
      .def("delete", &EditedStrings::erase)
      .def("apply", &EditedStrings::apply)
      .def("play", &EditedStrings::play)
      .def("bounds", &EditedStrings::bounds)
      .def("subsequence", &EditedStrings::subsequence)
      .def("size", &EditedStrings::size)
      .def("text", &EditedStrings::text)
      .def("popped", &EditedStrings::popped);
}
