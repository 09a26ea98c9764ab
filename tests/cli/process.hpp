// Runs the program that the environment variable TRAWL names.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace trawl::test {

/// A folder that is removed with the object.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;
  ~Scratch();

  std::string path(const std::string &name) const { return folder_ / name; }
  /// Returns the path.
  std::string write(const std::string &name, const std::string &text) const;

private:
  std::filesystem::path folder_;
};

std::string read_file(const std::string &path);

struct Ending {
  /// Negative for a signal.
  int status;
  std::string out, err;
};

/// Standard input and output are pipes.
class Process {
public:
  /// `output` names a file to write to instead.
  explicit Process(std::vector<std::string> arguments, const char *output = nullptr);
  Process(const Process &) = delete;
  Process &operator=(const Process &) = delete;
  ~Process();

  void send(const std::string &text) const;
  /// With its end; less at the end of the output.
  std::string read_line() const;
  void close_input();
  void close_output();
  void signal(int number) const;
  /// Leaves the input as it is. The output is what has not been read yet.
  Ending wait();

private:
  Scratch scratch_;
  pid_t id_ = 0;
  int input_ = -1, output_ = -1;
};

/// What a shell command prints, in which `$TRAWL` is the program.
std::string shell(const std::string &command);

/// With `input` in a file that is the last argument.
Ending run(std::vector<std::string> arguments, const std::string &input);
Ending run(std::vector<std::string> arguments);

inline bool contains(const std::string &text, const std::string &part) { return text.find(part) != std::string::npos; }

} // namespace trawl::test
