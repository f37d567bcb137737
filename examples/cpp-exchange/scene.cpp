// scene write FILE   saves a scene.
// scene read FILE    loads one and prints it.
// FILE is JSON if it ends in .json, and portable binary otherwise.

#include "shapes.hpp"

#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <filesystem>
#include <fstream>
#include <iostream>

struct Scene {
  std::string title;
  std::vector<std::shared_ptr<Shape>> shapes;
  std::weak_ptr<Shape> selected;

  template <class Archive>
  void serialize(Archive& ar, std::uint32_t /* version */) {
    ar(CEREAL_NVP(title), CEREAL_NVP(shapes), CEREAL_NVP(selected));
  }
};
CEREAL_CLASS_VERSION(Scene, 1)

template <class Archive>
void write(const char* path) {
  auto rectangle = std::make_shared<Rectangle>(2, 3);
  const Scene scene{"sketch", {std::make_shared<Circle>(1), rectangle}, rectangle};
  std::ofstream file(path, std::ios::binary);
  Archive archive(file);
  archive(CEREAL_NVP(scene));
}

template <class Archive>
void read(const char* path) {
  Scene scene;
  std::ifstream file(path, std::ios::binary);
  Archive archive(file);
  archive(CEREAL_NVP(scene));

  std::cout << "C++ read " << scene.title << ": " << scene.shapes.size() << " shapes\n";
  for (const auto& shape : scene.shapes) {
    std::cout << "  area " << shape->area() << (shape == scene.selected.lock() ? " (selected)\n" : "\n");
  }
}

int main(int argc, char** argv) {
  const std::string command = argc == 3 ? argv[1] : "";
  if (command != "write" && command != "read") {
    std::cerr << "usage: scene write|read FILE\n";
    return 2;
  }
  const char* path = argv[2];
  const bool isJson = std::filesystem::path(path).extension() == ".json";
  if (command == "write") {
    isJson ? write<cereal::JSONOutputArchive>(path) : write<cereal::PortableBinaryOutputArchive>(path);
  } else {
    isJson ? read<cereal::JSONInputArchive>(path) : read<cereal::PortableBinaryInputArchive>(path);
  }
}
