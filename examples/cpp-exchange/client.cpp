// client PORT each|one   asks the server at 127.0.0.1:PORT to scale some shapes.
// "each" makes an archive for every message, and "one" keeps a pair for the whole connection.

#include "shapes.hpp"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <iostream>
#include <string>

struct Request {
  std::shared_ptr<Shape> shape;
  double factor;

  template <class Archive>
  void serialize(Archive& ar, std::uint32_t /* version */) { ar(shape, factor); }
};
CEREAL_CLASS_VERSION(Request, 1)

struct Reply {
  std::shared_ptr<Shape> original, scaled;

  template <class Archive>
  void serialize(Archive& ar, std::uint32_t /* version */) { ar(original, scaled); }
};
CEREAL_CLASS_VERSION(Reply, 2)

// Unbuffered, so each field is a write of its own and a message arrives in pieces.
class SocketBuffer : public std::streambuf {
  int fd;

  std::streamsize xsputn(const char* data, std::streamsize size) override { return send(fd, data, size, 0); }
  std::streamsize xsgetn(char* data, std::streamsize size) override { return recv(fd, data, size, MSG_WAITALL); }

 public:
  explicit SocketBuffer(int fd) : fd(fd) {}
};

template <class Ask>
void converse(Ask ask) {
  const auto circle = std::make_shared<Circle>(1);
  std::shared_ptr<Shape> first;
  for (const Request& request : {Request{circle, 2}, Request{std::make_shared<Rectangle>(2, 3), 10}, Request{circle, 3}}) {
    const Reply reply = ask(request);
    std::cout << "C++ got area " << reply.scaled->area() << (reply.original == first ? ", of a shape it knows" : "") << std::endl;
    if (!first) first = reply.original;
  }
}

int main(int argc, char** argv) {
  const std::string lifetime = argc == 3 ? argv[2] : "";
  if (lifetime != "each" && lifetime != "one") {
    std::cerr << "usage: client PORT each|one\n";
    return 2;
  }
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(std::stoi(argv[1]));
  const int fd = socket(AF_INET, SOCK_STREAM, 0);
  if (connect(fd, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0) {
    perror("connect");
    return 1;
  }
  SocketBuffer buffer(fd);
  std::iostream stream(&buffer);

  if (lifetime == "one") {
    cereal::PortableBinaryOutputArchive out(stream);
    cereal::PortableBinaryInputArchive in(stream);
    converse([&](const Request& request) {
      Reply reply;
      out(request);
      in(reply);
      return reply;
    });
  } else {
    converse([&](const Request& request) {
      Reply reply;
      cereal::PortableBinaryOutputArchive{stream}(request);
      cereal::PortableBinaryInputArchive{stream}(reply);
      return reply;
    });
  }
  close(fd);
}
