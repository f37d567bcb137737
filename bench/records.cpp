// Times C++ cereal's XML archives on the nested records: records <binary file> <check|save|load>.
// Prints the size of the output for "check", and otherwise the milliseconds of one warm call.

#include <cereal/archives/binary.hpp>
#include <cereal/archives/xml.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <chrono>
#include <fstream>
#include <iostream>
#include <sstream>

struct Point {
  double x, y, z;
  template <class Archive> void serialize(Archive &ar) { ar(CEREAL_NVP(x), CEREAL_NVP(y), CEREAL_NVP(z)); }
};

struct User {
  uint32_t id;
  std::string name, email;
  uint8_t age;
  bool active;
  double balance;
  int64_t created;
  Point position;
  std::vector<std::string> tags;
  std::vector<int32_t> scores;
  std::string note;

  template <class Archive> void serialize(Archive &ar) {
    ar(CEREAL_NVP(id), CEREAL_NVP(name), CEREAL_NVP(email), CEREAL_NVP(age), CEREAL_NVP(active),
       CEREAL_NVP(balance), CEREAL_NVP(created), CEREAL_NVP(position), CEREAL_NVP(tags),
       CEREAL_NVP(scores), CEREAL_NVP(note));
  }
};

using Users = std::vector<User>;

template <class Output> std::string save(const Users &users) {
  std::ostringstream stream;
  Output{stream}(users);
  return stream.str();
}

template <class Input> Users load(std::istream &&stream) {
  Users users;
  Input{stream}(users);
  return users;
}

template <class Output, class Input> int run(const Users &users, const std::string &action) {
  const std::string data = save<Output>(users);
  const Users loaded = load<Input>(std::istringstream(data));
  if (action == "check") {
    std::cout << data.size();
    return save<cereal::BinaryOutputArchive>(loaded) != save<cereal::BinaryOutputArchive>(users);
  }
  std::istringstream input(data);
  const auto start = std::chrono::steady_clock::now();
  const size_t size = action == "save" ? save<Output>(users).size() : load<Input>(std::move(input)).size();
  std::cout << std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  return size == 0;
}

int main(int, char **argv) {
  using namespace cereal;
  const Users users = load<BinaryInputArchive>(std::ifstream(argv[1], std::ios::binary));
  return run<XMLOutputArchive, XMLInputArchive>(users, argv[2]);
}
