#include "session/line_breaks.hpp"

#include <gtest/gtest.h>

namespace bp::test {
namespace {

std::string in_lines_of(std::size_t most, std::string_view text) {
    return session::broken_into_lines(text,
                                      [=](std::string_view line) { return line.size() <= most; });
}

TEST(LineBreaks, KeepANumberWholeAndWithItsUnit) {
    EXPECT_EQ(in_lines_of(12, "luma is 0.114 B, at 1.5 MHz"), "luma is\n0.114 B, at\n1.5 MHz");
    EXPECT_EQ(in_lines_of(5, "at 1.5 MHz"), "at\n1.5\nMHz");
    EXPECT_EQ(in_lines_of(5, "a b\nc d unbreakable e"), "a b\nc d\nunbreakable\ne");
    EXPECT_EQ(in_lines_of(5, ""), "");
}

} // namespace
} // namespace bp::test
