// write FOLDER   saves every file there.
// check FOLDER   loads every file from there, and prints its name and how its values compare:
//                "same", "reversed" (the same after a second round trip), "differs" or "throws".

#include <fstream>
#include <iostream>
#include <sstream>

#include "files.hpp"

std::map<std::string, Writer>& files() {
  static std::map<std::string, Writer> all;
  return all;
}

static std::string verdict(const Writer& write, std::istream& input) {
  try {
    const std::string own = write(nullptr), loaded = write(&input);
    if (loaded == own) return "same";
    std::istringstream again(loaded);
    return write(&again) == own ? "reversed" : "differs";
  } catch (const std::exception& error) {
    return std::string("throws ") + error.what();
  }
}

int main(int argc, char** argv) {
  const std::string command = argc == 3 ? argv[1] : "";
  if (command != "write" && command != "check") {
    std::cerr << "usage: " << argv[0] << " write|check FOLDER\n";
    return 2;
  }
  for (const auto& [name, write] : files()) {
    const std::string path = std::string(argv[2]) + "/" + name;
    if (command == "write") {
      if (!(std::ofstream(path, std::ios::binary) << write(nullptr) << std::flush)) return 1;
    } else if (std::ifstream input{path, std::ios::binary}) {
      std::cout << name << " " << verdict(write, input) << std::endl;
    }
  }
}
