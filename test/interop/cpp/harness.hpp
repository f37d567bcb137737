// A group is a function that hands named values to an `Io`. Each group becomes one file a format.
#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/archives/json.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/archives/xml.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/atomic.hpp>
#include <cereal/types/base_class.hpp>
#include <cereal/types/bitset.hpp>
#include <cereal/types/chrono.hpp>
#include <cereal/types/complex.hpp>
#include <cereal/types/deque.hpp>
#include <cereal/types/forward_list.hpp>
#include <cereal/types/list.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/memory.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/polymorphic.hpp>
#include <cereal/types/queue.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/stack.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/tuple.hpp>
#include <cereal/types/unordered_map.hpp>
#include <cereal/types/unordered_set.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/valarray.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>

#include <cstring>
#include <sstream>

#include "files.hpp"

using namespace std::string_literals;
using cereal::make_nvp;

// Saves each value. Given an input archive, it loads into a blank value and saves that instead, so
// equal output means equal values, down to signs of zero, dynamic types and pointer identity.
template <class In, class Out>
struct Io {
  In* in;
  Out& out;

  template <class T, class Fill>
  void filled(const char* name, Fill fill) {
    // Never freed: deferments refer to it, and cereal remembers virtual bases by address.
    struct Box { T value; };
    T& value = (new Box())->value;
    if (in) (*in)(make_nvp(name, value));
    else fill(value);
    out(make_nvp(name, value));
  }

  template <class T>
  void operator()(const char* name, T value) {
    filled<T>(name, [&](T& target) { target = std::move(value); });
  }

  void serializeDeferments() {
    if (in) in->serializeDeferments();
    out.serializeDeferments();
  }
};

template <class In, class Out, class Group, class... Options>
void addFile(const std::string& name, Group group, Options... options) {
  files()[name] = [=](std::istream* input) {
    std::ostringstream output;
    {
      std::unique_ptr<In> in(input ? new In(*input) : nullptr);
      Out out(output, options...);
      Io<In, Out> io{in.get(), out};
      group(io);
    }
    return output.str();
  };
}

using JsonOptions = cereal::JSONOutputArchive::Options;
using XmlOptions = cereal::XMLOutputArchive::Options;

template <class Group>
void addBinary(const std::string& name, Group group) {
  using In = cereal::PortableBinaryInputArchive;
  using Out = cereal::PortableBinaryOutputArchive;
  addFile<cereal::BinaryInputArchive, cereal::BinaryOutputArchive>(name + ".bin", group);
  addFile<In, Out>(name + ".le.pbin", group, Out::Options::LittleEndian());
  addFile<In, Out>(name + ".be.pbin", group, Out::Options::BigEndian());
}

template <class Group>
void addJson(const std::string& name, Group group, JsonOptions options = JsonOptions()) {
  addFile<cereal::JSONInputArchive, cereal::JSONOutputArchive>(name + ".json", group, options);
}

template <class Group>
void addXml(const std::string& name, Group group, XmlOptions options = XmlOptions()) {
  addFile<cereal::XMLInputArchive, cereal::XMLOutputArchive>(name + ".xml", group, options);
}

template <class Group>
void addAll(const std::string& name, Group group) {
  addBinary(name, group);
  addJson(name, group);
  addXml(name, group);
}

// Binary archives copy all 16 bytes of a long double, and the last six hold whatever was there.
inline void setLongDoubles(std::vector<long double>& target, const std::vector<long double>& values) {
  target = values;
  for (auto& value : target) std::memset(reinterpret_cast<char*>(&value) + 10, 0, 6);
}
