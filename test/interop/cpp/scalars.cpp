#include "harness.hpp"

enum Plain { Off, On = 5 };
enum class Narrow : std::uint8_t { Low = 1, High = 200 };
enum class Wide : std::int64_t { Far = -5000000000 };

template <class T>
using Limits = std::numeric_limits<T>;

template <class T, class Io>
void extremes(Io& io, const std::string& name) {
  // Text archives keep the pointer to a name until they close.
  io((new std::string(name + "Min"))->c_str(), Limits<T>::lowest());
  io((new std::string(name + "Max"))->c_str(), Limits<T>::max());
}

static Groups groups([] {
  addAll("integers", [](auto& io) {
    extremes<bool>(io, "bool");
    extremes<std::int8_t>(io, "int8");
    extremes<std::uint8_t>(io, "uint8");
    extremes<std::int16_t>(io, "int16");
    extremes<std::uint16_t>(io, "uint16");
    extremes<std::int32_t>(io, "int32");
    extremes<std::uint32_t>(io, "uint32");
    extremes<std::int64_t>(io, "int64");
    extremes<std::uint64_t>(io, "uint64");
    extremes<long long>(io, "longLong");
    extremes<unsigned long long>(io, "ulongLong");
    io("byteOrder", std::uint64_t{0x0102030405060708});
    io("int64AsNumber", std::int64_t{-9007199254740991});
    io("uint64AsNumber", std::size_t{9007199254740991});
    io("plainEnum", On);
    io("narrowEnum", Narrow::High);
    io("wideEnum", Wide::Far);
  });

  addAll("floats", [](auto& io) {
    const double inf = Limits<double>::infinity(), nan = Limits<double>::quiet_NaN();
    extremes<float>(io, "float32");
    extremes<double>(io, "float64");
    io("floats", std::vector<float>{1.5f, 0.3f, -0.0f, 16777216.f, float(inf), float(nan)});
    io("doubles", std::vector<double>{0, -0.0, 1, 0.1, 1e-5, 1e-6, 1.5e-7, 1e16, 1e17, 1e20, 1e21});
    io("notFinite", std::vector<double>{inf, -inf, nan});
    io.template filled<std::vector<long double>>("longDoubles", [&](auto& values) {
      setLongDoubles(values, {0, -0.0, -1.5, 0.1, 1e300, 5e-324, inf, -inf, nan});
    });
  });

  addAll("subnormals", [](auto& io) {
    io("float32", Limits<float>::denorm_min());
    io("float64", Limits<double>::denorm_min());
  });

  addAll("negative-nan", [](auto& io) { io("value", -Limits<double>::quiet_NaN()); });

  addAll("strings", [](auto& io) {
    io("empty", ""s);
    io("plain", "hello world"s);
    io("padded", "  both ends\t"s);
    io("blank", " "s);
    io("lines", "one\ntwo"s);
    io("markup", "<a b=\"c\">&amp;'\\/]]>"s);
    io("unicode", "\ufeff\u00e9\u20ac\U0001f600\u2028"s);
    io("numeric", "007"s);
    io("long", std::string(300, 'x'));
    io("chars", std::vector<char>{'A', '7', '<', ' ', '\0'});
  });

  addAll("controls", [](auto& io) { io("text", "a\x01\b\f\x1f\x7f" "z"s); });
  addAll("carriage-return", [](auto& io) { io("text", "a\r\nb"s); });

  auto notForXml = [](auto& io) {
    io("nul", "a\0b"s);
    io("highChar", '\xe9');
    io("any \"name\"", 1);
  };
  addBinary("not-for-xml", notForXml);
  addJson("not-for-xml", notForXml);

  addAll("latin1", [](auto& io) { io("text", "caf\xe9"s); });
  addAll("long-third", [](auto& io) {
    io.template filled<std::vector<long double>>(
        "values", [](auto& values) { setLongDoubles(values, {1.0L / 3}); });
  });
});
