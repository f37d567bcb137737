// The owner of the scenes of test/edit/scene.ts. It loads each file named on the command line, and
// saves what it found beside it, as JSON with ".loaded" added to the name.

#include <cereal/archives/json.hpp>
#include <cereal/archives/xml.hpp>
#include <cereal/types/base_class.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/polymorphic.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <fstream>

// An object that the tool has added lacks the fields that the tool does not know.
template <class Archive, class T>
void ifPresent(Archive& ar, const std::string& name, T& value) {
  if constexpr (Archive::is_loading::value) {
    if (!ar.getNodeName() || ar.getNodeName() != name) return;
  }
  ar(cereal::make_nvp(name, value));
}

#define VERSIONED template <class Archive> void serialize(Archive& ar, std::uint32_t version)

void expect(std::uint32_t version, std::uint32_t expected) {
  if (version != expected) throw std::runtime_error("wrong version " + std::to_string(version));
}

struct Pen {
  int width = 0;
  VERSIONED { expect(version, 3); ar(CEREAL_NVP(width)); }
};

struct Size {
  int w = 0, h = 0;
  VERSIONED { expect(version, 1); ar(CEREAL_NVP(w), CEREAL_NVP(h)); }
};

struct Shape {
  std::string name, note;
  std::shared_ptr<Shape> other, next;
  virtual ~Shape() = default;
  VERSIONED {
    expect(version, 1);
    ar(CEREAL_NVP(name));
    ifPresent(ar, "note", note);
    ifPresent(ar, "friend", other);
    ar(CEREAL_NVP(next));
  }
};

struct Circle : Shape {
  int radius = 0;
  VERSIONED { expect(version, 2); ar(cereal::base_class<Shape>(this), CEREAL_NVP(radius)); }
};

struct Box : Shape {
  Size size;
  VERSIONED { expect(version, 4); ar(cereal::base_class<Shape>(this), CEREAL_NVP(size)); }
};

struct Item {
  std::string label, note;
  int count = 0;
  Pen pen;
  VERSIONED {
    expect(version, 5);
    ar(CEREAL_NVP(label));
    ifPresent(ar, "note", note);
    ar(CEREAL_NVP(count));
    ifPresent(ar, "pen", pen);
  }
};

struct Scene {
  std::vector<std::shared_ptr<Shape>> pinned, shapes, recent;
  std::vector<Item> items;
  std::map<std::string, std::vector<Item>> layers;
  std::shared_ptr<Shape> selected;
  template <class Archive>
  void serialize(Archive& ar) {
    ar(CEREAL_NVP(pinned), CEREAL_NVP(shapes), CEREAL_NVP(items), CEREAL_NVP(recent),
       CEREAL_NVP(layers), CEREAL_NVP(selected));
  }
};

CEREAL_CLASS_VERSION(Pen, 3)
CEREAL_CLASS_VERSION(Size, 1)
CEREAL_CLASS_VERSION(Shape, 1)
CEREAL_CLASS_VERSION(Circle, 2)
CEREAL_CLASS_VERSION(Box, 4)
CEREAL_CLASS_VERSION(Item, 5)
CEREAL_REGISTER_TYPE_WITH_NAME(Circle, "geo::Circle")
CEREAL_REGISTER_TYPE(Box)

int main(int argc, char** argv) {
  for (int index = 1; index < argc; index++) {
    const std::string path = argv[index];
    std::ifstream input(path);
    std::ofstream output(path + ".loaded");
    try {
      Scene scene;
      if (path.back() == 'l') cereal::XMLInputArchive{input}(scene);
      else cereal::JSONInputArchive{input}(scene);
      cereal::JSONOutputArchive{output}(scene);
    } catch (const std::exception& error) {
      output << "throws " << error.what();
    }
  }
}
