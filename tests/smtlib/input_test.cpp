#include "src/format/smtlib/parser.hpp"
#include "tests/smtlib/transcript.hpp"

#include <zlib.h>

namespace trawl::test {
namespace {

using namespace std::string_literals;

std::string gzipped(std::string text) {
  z_stream stream{};
  REQUIRE(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
  std::string packed(deflateBound(&stream, text.size()), 0);
  stream.next_in = reinterpret_cast<Bytef *>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef *>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

template <class Unit> std::string encoded(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t i = 0; i < sizeof unit; ++i)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
  return bytes;
}

/// Gives one byte at a time, as a slow pipe might.
class Trickle final : public smtlib::Input {
public:
  explicit Trickle(std::string_view text) : rest(text) {}
  std::string_view read() override {
    const std::string_view piece = rest.substr(0, 1);
    rest.remove_prefix(piece.size());
    return piece;
  }
  std::string_view rest;
};

TEST_CASE("the parser takes input in any pieces, and reads nothing past a command") {
  Trickle input("(say |a\r\nb| \"c \"\"d\"\"\" ; note\r\n (123 4.5 #b01 :key ()))(next)");
  smtlib::SymbolTable symbols;
  const format::Limits limits;
  Budget budget;
  smtlib::Parser parser(input, symbols, limits, budget);
  const smtlib::SExpr &command = *parser.next();
  CHECK(to_text(command, symbols) == "(say |a\r\nb| \"c \"\"d\"\"\" (123 4.5 #b01 :key ()))");
  CHECK(command[3].position().line == 3);
  CHECK(command[3].position().column == 2);
  CHECK(input.rest == "(next)");
  CHECK(parser.next() != nullptr);
  CHECK(parser.next() == nullptr);
}

TEST_CASE("text is read in the encodings that editors save") {
  const std::string expected = "\"\u00e9\u20ac\U0001F600\"\n";
  CHECK(Transcript("\xef\xbb\xbf(echo \"\u00e9\u20ac\U0001F600\")").out == expected);
  for (const bool big : {false, true}) {
    CHECK(Transcript(encoded<char16_t>(u"\ufeff(echo \"\u00e9\u20ac\U0001F600\")", big)).out == expected);
    CHECK(Transcript(encoded<char16_t>(u"(echo \"\u00e9\u20ac\U0001F600\")", big)).out == expected);
    CHECK(Transcript(encoded<char32_t>(U"\ufeff(echo \"\u00e9\u20ac\U0001F600\")", big)).out == expected);
  }
  CHECK(Transcript("; gr\xf6\xdf\x65 in Latin-1\r(check-sat) ; no final newline").out == "sat\n");
  CHECK(contains(Transcript("\xff\xfe(\0e"s).error, "ends inside a character"));
  CHECK(contains(Transcript("\xff\xfe(\0\0\xdc"s).error, "not valid UTF-16"));
}

TEST_CASE("each kind of line end counts one line") {
  for (const std::string end : {"\n", "\r\n", "\r"})
    CHECK(Transcript("; one" + end + end + " (assert y)").error == "f:3:10: 'y' is not declared");
}

TEST_CASE("gzip data is unpacked, in several members too") {
  CHECK(Transcript(gzipped(repeated("; filler\n", 50000) + "(check-sat)")).out == "sat\n");
  CHECK(Transcript(gzipped("(check-") + gzipped("sat)") + "\0\0\0"s).out == "sat\n");
  CHECK(Transcript(gzipped(encoded<char16_t>(u"\ufeff(check-sat)", false))).out == "sat\n");
}

TEST_CASE("gzip data that is cut off or damaged gives no verdict") {
  std::string packed = gzipped("(set-logic HORN)(check-sat)");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    const Transcript run(packed.substr(0, size));
    CHECK(run.out.empty());
    CHECK(contains(run.error, "cut off"));
  }
  packed[packed.size() - 6] ^= 1;
  CHECK(Transcript(packed).error == "f: the gzip data is damaged");
}

TEST_CASE("no verdict comes before the checksum, however early the script asks") {
  std::string packed = gzipped("(check-sat)(exit)" + repeated("; filler\n", 50000));
  packed[packed.size() - 6] ^= 1;
  const Transcript run(packed);
  CHECK(run.out.empty());
  CHECK(run.error == "f: the gzip data is damaged");
}

TEST_CASE("what is no script gets a message that names the cause") {
  CHECK(Transcript("").error == "f: the input is empty");
  CHECK(contains(Transcript("BZh91AY").error, "bzip2"));
  CHECK(contains(Transcript("(assert\xc2\xa0true)").error, "f:1:8: unexpected byte 0xC2"));
  CHECK(contains(Transcript("(assert true))").error, "f:1:14: this parenthesis closes nothing"));
  CHECK(contains(Transcript("(assert |open").error, "f:1:9: the input ends inside this quoted symbol"));
  CHECK(contains(Transcript("(echo \"open").error, "inside this string"));
  CHECK(contains(Transcript("check-sat").error, "expected a command"));
  CHECK(contains(Transcript("(set-logic HORN)").remarks, "(check-sat)"));
}

TEST_CASE("input past a limit is refused") {
  const auto error = [](const std::string &script, const format::Limits &limits) {
    return Transcript(script, {.limits = limits}).error;
  };
  CHECK(contains(error(gzipped(repeated(" ", 500000)), {.bytes = 100000}), "limit of 100000 bytes"));
  CHECK(contains(error("(assert (and" + repeated(" true", 100) + "))", {.tokens = 50}), "limit of 50 tokens"));
  CHECK(contains(error(repeated("(", 100), {.nesting = 50}), "1:51: nesting is past the limit of 50 levels"));
  CHECK(contains(error("(push 99999999999999999999)", {}), "past the limit"));
  CHECK(contains(error("(assert (= 0 " + repeated("9", 400000) + "))", {}), "limit of 1000000 bits"));
  CHECK(contains(error("(assert (let ((n 3)) " + repeated("(let ((n (* n n))) ", 64) + "(= n 0)" + repeated(")", 66) +
                           "(check-sat)",
                       {}),
                 "1:9: a number is past the limit"));
  std::string macros = "(define-fun f0 ((x Int)) Bool (> x 0))";
  for (int i = 0; i < 60; ++i) {
    const std::string call = "(f" + std::to_string(i);
    macros += "(define-fun f" + std::to_string(i + 1) + " ((x Int)) Bool (and " + call + " (* 2 x)) " + call +
              " (+ (* 2 x) 1))))";
  }
  CHECK(contains(error(macros + "(assert (f60 1))", {.expansion = 10000}), "expands past the limit of 10000 terms"));
}

} // namespace
} // namespace trawl::test
