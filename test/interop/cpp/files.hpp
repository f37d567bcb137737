#pragma once

#include <functional>
#include <istream>
#include <map>
#include <string>

// Returns a file's bytes: of the program's own values, or of those that it loads from `input`.
using Writer = std::function<std::string(std::istream* input)>;

// Every file that this program knows, by name.
std::map<std::string, Writer>& files();

// A static one adds its source file's groups before `main` runs.
struct Groups {
  explicit Groups(void (*add)()) { add(); }
};
