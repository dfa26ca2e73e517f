// The search engine for Python's own characters, so that an edit takes one thin call.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <charconv>
#include <string>
#include <unordered_map>

#include "engine.hpp"

namespace imlcs {

namespace nb = nanobind;

// The GIL stays held, so threads that share one cannot corrupt it.
class EditedStrings {
 public:
  // `check` raises the error of a bad edit, and `warn` tells of a length that is not proven.
  EditedStrings(int k, int64_t budget, nb::object check, nb::object warn, Poll poll)
      : engine_(k, budget), popped_(k), check_(check), warn_(warn), work_(std::move(poll)) {
    usual_codes_.fill(-1);
  }

  void append(nb::handle string, nb::handle letter) {
    const int i = with_room(string, letter);
    engine_.append(i, code_of(PyUnicode_READ_CHAR(letter.ptr(), 0)));
  }

  nb::object pop(nb::handle string) { return spell(pop_from(filled(string))); }

  void insert(nb::handle string, int index, nb::handle letter) {
    const int i = with_room(string, letter);
    if (index < 0 || index > engine_.size(i)) throw nb::index_error("there is no such position");
    engine_.insert(i, index, code_of(PyUnicode_READ_CHAR(letter.ptr(), 0)));
  }

  nb::object erase(nb::handle string, int index) {
    const int i = filled(string);
    if (index < 0 || index >= engine_.size(i)) throw nb::index_error("there is no such position");
    const Letter letter = engine_.text(i).letters()[index];
    engine_.erase(i, index);
    return spell(letter);
  }

  // Appends and Pops that are tuples are made here, and `other` makes the rest. `lengths` gets the
  // length after each, so it also says how far they came. Returns how many are not proven.
  size_t apply(nb::handle edits, nb::handle other, nb::list lengths) {
    size_t unproven = 0;
    for (nb::handle edit : edits) {
      const Py_ssize_t size = PyTuple_CheckExact(edit.ptr()) ? PyTuple_GET_SIZE(edit.ptr()) : 0;
      const auto item = [&](int n) { return PyTuple_GET_ITEM(edit.ptr(), n); };
      if (size == 3 && is_named(item(0), "append", "I"))
        append(item(1), item(2));
      else if (size == 2 && is_named(item(0), "pop", "D"))
        pop_from(filled(item(1)));
      else
        other(edit);
      lengths.append(solved().length());
      unproven += engine_.length() < engine_.upper_bound();
    }
    return unproven;
  }

  // Makes the edits of a stream's lines from `at` on, up to the first that is not plainly a good
  // one. Returns where that starts, the lines read, their lengths, and how many are not proven.
  nb::tuple play(nb::bytes stream, size_t at, bool every) {
    const char *line = stream.c_str() + std::min(at, stream.size()), *next;
    const char* const end = stream.c_str() + stream.size();
    std::string lengths;
    size_t count = 0, unproven = 0;
    for (; (next = play_line(line, end)); line = next, ++count) {
      if (!every) continue;
      char digits[8];
      char* last = std::to_chars(digits, digits + 7, solved().length()).ptr;
      *last = '\n';
      for (const char* digit = digits; digit <= last; ++digit) lengths += *digit;
      unproven += engine_.length() < engine_.upper_bound();
    }
    return nb::make_tuple(line - stream.c_str(), count, nb::bytes(lengths.data(), lengths.size()),
                          unproven);
  }

  int length() {
    if (solved().length() < engine_.upper_bound()) warn_(engine_.length(), engine_.upper_bound());
    return engine_.length();
  }
  nb::tuple bounds() {
    const Engine& engine = solved();
    return nb::make_tuple(engine.length(), engine.upper_bound());
  }
  nb::object subsequence() {
    const Word& word = solved().witness();
    return spell(word.data(), word.size());
  }
  int size(nb::handle string) const { return engine_.size(existing(string)); }
  nb::object text(nb::handle string) const {
    const Text& text = engine_.text(existing(string));
    return spell(text.letters(), text.size());
  }
  const std::vector<int64_t>& popped() const { return popped_; }

 private:
  static bool is_named(PyObject* name, std::string_view one, std::string_view other) {
    if (!PyUnicode_Check(name) || !PyUnicode_IS_ASCII(name)) return false;
    const std::string_view own(static_cast<char*>(PyUnicode_DATA(name)),
                               PyUnicode_GET_LENGTH(name));
    return own == one || own == other;
  }

  // -1 if there is no such string.
  int number_of(nb::handle string) const {
    const Py_ssize_t i = PyNumber_AsSsize_t(string.ptr(), nullptr);
    if (i == -1 && PyErr_Occurred()) throw nb::python_error();
    return i >= 0 && i < engine_.k() ? i : -1;
  }

  template <class... Letters>
  [[noreturn]] void refuse(nb::handle string, int i, Letters... letter) const {
    check_(engine_.k(), string, i < 0 ? 0 : engine_.size(i), letter...);
    throw nb::value_error("the edit cannot be made");
  }

  int existing(nb::handle string) const {
    const int i = number_of(string);
    if (i < 0) refuse(string, i);
    return i;
  }

  int filled(nb::handle string) const {
    const int i = existing(string);
    if (engine_.size(i) == 0) refuse(string, i);
    return i;
  }

  int with_room(nb::handle string, nb::handle letter) const {
    const int i = existing(string);
    const bool is_letter = PyUnicode_Check(letter.ptr()) && PyUnicode_GetLength(letter.ptr()) == 1;
    if (!is_letter || engine_.size(i) == kMaxLength) refuse(string, i, letter);
    return i;
  }

  Letter pop_from(int i) {
    const Letter letter = *engine_.text(i).letters();
    engine_.pop(i);
    ++popped_[i];
    return letter;
  }

  // The start of the next line, or null. Python's bytes end in a NUL, at which each test fails.
  const char* play_line(const char* line, const char* end) {
    if (end - line < 4 || line[1] != ' ') return nullptr;
    const char* after = line + 2;
    int i = 0;
    for (; *after >= '0' && *after <= '9' && after < line + 9; ++after) i = 10 * i + *after - '0';
    if (after == line + 2 || i >= engine_.k()) return nullptr;
    if (*line == 'D' && *after == '\n' && engine_.size(i) > 0) return pop_from(i), after + 1;
    const bool has_letter = *after == ' ' && after[1] > ' ' && after[1] <= '~' && after[2] == '\n';
    if (*line != 'I' || !has_letter || engine_.size(i) == kMaxLength) return nullptr;
    engine_.append(i, code_of(after[1]));
    return after + 3;
  }

  // Letters are numbered as they come.
  Letter code_of(Py_UCS4 character) {
    int& code = character < usual_codes_.size()
                    ? usual_codes_[character]
                    : other_codes_.try_emplace(character, -1).first->second;
    if (code < 0) {
      code = alphabet_.size();
      alphabet_.push_back(character);
    }
    return code;
  }

  nb::object spell(Letter letter) const {
    return nb::steal(PyUnicode_FromOrdinal(alphabet_[letter]));
  }

  nb::object spell(const Letter* letters, size_t size) const {
    std::vector<Py_UCS4> own(size);
    for (size_t n = 0; n < size; ++n) own[n] = alphabet_[letters[n]];
    return nb::steal(PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, own.data(), size));
  }

  const Engine& solved() {
    work_.tick(1);
    engine_.solve(work_);
    return engine_;
  }

  Engine engine_;
  std::vector<int64_t> popped_;
  std::vector<Py_UCS4> alphabet_;
  std::array<int, 256> usual_codes_;
  std::unordered_map<Py_UCS4, int> other_codes_;
  nb::object check_, warn_;
  Work work_;
};

}  // namespace imlcs
