#include "harness.hpp"

struct Annotated {
  int weight;
  template <class A> void serialize(A& ar) {
    if constexpr (A::is_saving::value) ar.appendAttribute("unit", "kg & <g>");
    ar(CEREAL_NVP(weight));
    if constexpr (A::is_saving::value) ar.appendAttribute("late", "yes");
  }
};

struct Row {
  int number;
  std::string text;
  template <class A> void serialize(A& ar) {
    if constexpr (A::is_saving::value) ar.makeArray();
    ar(number, text);
  }
};

static Groups groups([] {
  auto layout = [](auto& io) {
    io("rows", std::vector<std::vector<int>>{{1, 2}, {}});
    io("text", " a "s);
  };
  addJson("indent-2", layout, JsonOptions(324, JsonOptions::IndentChar::space, 2));
  addJson("indent-tab", layout, JsonOptions(324, JsonOptions::IndentChar::tab, 1));
  addJson("indent-0", layout, JsonOptions::NoIndent());
  addXml("indent-0", layout, XmlOptions().indent(false));
  addXml("no-size-attributes", layout, XmlOptions().sizeAttributes(false));

  auto fractions = [](auto& io) {
    io("values", std::vector<double>{3.14159, -2.9999, 0.0004, 1e-9, 1234.5, 0.125, 1.5e30});
  };
  addJson("precision", fractions, JsonOptions(3));
  addXml("precision", fractions, XmlOptions().precision(3));

  addXml("output-type", [](auto& io) {
    io("bool", true);
    io("char", 'c');
    io("int8", std::int8_t{1});
    io("uint8", std::uint8_t{2});
    io("int16", std::int16_t{3});
    io("uint16", std::uint16_t{4});
    io("int32", std::int32_t{5});
    io("uint32", std::uint32_t{6});
    io("int64", std::int64_t{7});
    io("uint64", std::uint64_t{8});
    io("longLong", 9ll);
    io("ulongLong", 10ull);
    io("float32", 11.f);
    io("float64", 12.);
    io("longDouble", 13.l);
    io("string", " s"s);
    io("vector", std::vector<int>{14});
  }, XmlOptions().outputType(true));

  addXml("attributes", [](auto& io) { io("parcel", Annotated{3}); });
  addJson("make-array", [](auto& io) { io("row", Row{1, "one"}); });
  addAll("nothing", [](auto&) {});
});
