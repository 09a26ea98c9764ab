#include "tests/cli/process.hpp"

#include "tests/oracle.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <sstream>
#include <utility>

namespace trawl::test {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "trawl-XXXXXX";
  REQUIRE(::mkdtemp(pattern.data()) != nullptr);
  folder_ = pattern;
}

Scratch::~Scratch() { std::filesystem::remove_all(folder_); }

std::string Scratch::write(const std::string &name, const std::string &text) const {
  std::ofstream(path(name)) << text;
  return path(name);
}

std::string read_file(const std::string &path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::string shell(const std::string &command) { return ask("sh", command); }

Process::Process(std::vector<std::string> arguments, const char *output) {
  const char *program = std::getenv("TRAWL");
  REQUIRE(program != nullptr);
  arguments.insert(arguments.begin(), program);
  std::vector<char *> pointers;
  for (std::string &argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  std::array<int, 2> in{}, out{};
  REQUIRE(::pipe2(in.data(), O_CLOEXEC) == 0);
  REQUIRE(::pipe2(out.data(), O_CLOEXEC) == 0);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in[0], STDIN_FILENO);
  if (output != nullptr)
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, O_WRONLY, 0);
  else
    posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, scratch_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  REQUIRE(::posix_spawn(&id_, program, &actions, nullptr, pointers.data(), environ) == 0);
  posix_spawn_file_actions_destroy(&actions);
  ::close(in[0]);
  ::close(out[1]);
  input_ = in[1];
  output_ = out[0];
}

Process::~Process() {
  close_input();
  close_output();
  if (id_ == 0) return;
  signal(SIGKILL);
  ::waitpid(id_, nullptr, 0);
}

void Process::send(const std::string &text) const {
  REQUIRE(::write(input_, text.data(), text.size()) == static_cast<ssize_t>(text.size()));
}

std::string Process::read_line() const {
  std::string line;
  for (char letter = 0; letter != '\n' && ::read(output_, &letter, 1) == 1;) line += letter;
  return line;
}

void Process::close_input() {
  if (input_ >= 0) ::close(std::exchange(input_, -1));
}

void Process::close_output() {
  if (output_ >= 0) ::close(std::exchange(output_, -1));
}

void Process::signal(int number) const { ::kill(id_, number); }

Ending Process::wait() {
  std::string out;
  for (std::string line = read_line(); !line.empty(); line = read_line()) out += line;
  int status = 0;
  ::waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), out, read_file(scratch_.path("err"))};
}

Ending run(std::vector<std::string> arguments, const std::string &input) {
  const Scratch scratch;
  arguments.push_back(scratch.write("input.smt2", input));
  return run(std::move(arguments));
}

Ending run(std::vector<std::string> arguments) {
  Process process(std::move(arguments));
  process.close_input();
  return process.wait();
}

} // namespace trawl::test
