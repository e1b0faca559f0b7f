#pragma once

#include <array>
#include <complex>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace eddyheat
{
/// Binary serialization in the manner of Boost.Serialization: the same calls write and read, so that what is stored is
/// listed once, as in `ar(time, temperature)`. A struct provides `serialize(ByteArchive &, Struct &)`.
///
/// Numbers are little-endian, in their own width. A list starts with its length in eight bytes.
class ByteArchive
{
public:
  /// For writing.
  ByteArchive() = default;

  /// For reading. Throws RunError where the bytes run out.
  explicit ByteArchive(std::string_view bytes) : rest(bytes) {}

  bool reads() const { return rest.has_value(); }
  const std::string &bytes() const { return written; }
  bool is_at_end() const { return rest.value_or("").empty(); }

  template <class... Values>
  void operator()(Values &...values)
  {
    (one(values), ...);
  }

  /// A list whose items `visit` serializes.
  template <class List, class Visit>
  void each(List &list, const Visit &visit)
  {
    list.resize(length(list.size()));
    for (auto &item : list)
      visit(item);
  }

  /// Stores the length of a list, or returns the one that is stored.
  std::size_t length(std::size_t present);

  /// Leaves the rest unread.
  void skip_rest() { rest = ""; }

  /// Reads that many raw bytes.
  std::string_view take(std::size_t size);

private:
  void number(void *value, std::size_t size);

  void one(bool &value);
  void one(std::string &text);

  template <class Value>
  void one(Value &value)
  {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>)
      number(&value, sizeof value);
    else
      serialize(*this, value);
  }

  void one(std::complex<double> &value)
  {
    double real = value.real(), imaginary = value.imag();
    (*this)(real, imaginary);
    value = {real, imaginary};
  }

  template <class Item, std::size_t n>
  void one(std::array<Item, n> &items)
  {
    for (Item &item : items)
      one(item);
  }

  template <class Item>
  void one(std::vector<Item> &items)
  {
    each(items, [this](Item &item) { this->one(item); });
  }

  template <class First, class Second>
  void one(std::pair<First, Second> &pair)
  {
    (*this)(pair.first, pair.second);
  }

  template <class Value>
  void one(std::optional<Value> &value)
  {
    bool is_there = value.has_value();
    one(is_there);
    if (reads())
      value = is_there ? std::optional(Value()) : std::nullopt;
    if (is_there)
      one(*value);
  }

  std::string written;
  std::optional<std::string_view> rest;
};
} // namespace eddyheat
