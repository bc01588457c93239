// What the scopes of the serial interface show.
#include "support.hpp"

#include <backporch/plot.hpp>
#include <backporch/table.hpp>

namespace bp::test {
namespace {

std::string cells_of(const Chain& signal, const std::string& scope) {
    std::string text;
    for (const TableCell& cell : Tables::of(signal.scope(scope).frame(0)).cells) {
        text += std::string(cell.text.view()) + '|';
    }
    return text;
}

std::string explained(const Chain& signal, const std::string& place) {
    return cells_of(signal, "sdi-words:" + place);
}

TEST(Scopes, ShowTheWordsThePacketsAndTheErrors) {
    const Chain signal = Chain::generate("bars:standard=720p50")
                             .then("afd")
                             .then("sdi-encode")
                             .then("bit-errors:line=300");
    EXPECT_THAT(cells_of(signal, "sdi"), HasSubstr("line 300: the CRC of chroma is wrong"));
    EXPECT_THAT(cells_of(signal, "sdi"), HasSubstr("9|41/05|  AFD|1000 in 16:9: the full frame"));
    EXPECT_THAT(cells_of(signal, "sdi"), HasSubstr("960 samples; professional, PCM, 48 kHz"));
    EXPECT_THAT(cells_of(signal, "sdi-words:line=9,sample=3"), HasSubstr("3 >|200| Cr|241| DID"));
    const std::vector marks = Plot::of(signal.scope("sdi-raster").frame(0)).marks;
    EXPECT_EQ(std::ranges::count_if(marks,
                                    [](const PlotMark& mark) {
                                        return mark.shape == PlotMark::Shape::box &&
                                               mark.y0 > -300 && mark.y1 < -300;
                                    }),
              1);
}

TEST(Scopes, ExplainTheWordsOfStandardDefinition) {
    const Chain signal = Chain::generate("bars:standard=625").then("sdi-encode");
    EXPECT_EQ(explained(signal, "line=100,sample=44,explain=2"),
              "Word, hex, bits|88|200| 1000000000|  Cb|512 = 0 mV|"
              "89|3AC| 1110101100|  Y|940 = 700 mV|");
    EXPECT_THAT(explained(signal, "line=400,sample=720,explain=4"),
                HasSubstr("368| 1101101000|  EAV|F=1 V=0 H=1|"));
    EXPECT_THAT(explained(signal, "line=5,sample=862,explain=4"), HasSubstr("SAV|F=0 V=1 H=0|"));
    EXPECT_THAT(
        explained(signal.then("bit-errors:line=400,word=3,bit=8"), "line=400,sample=720,explain=4"),
        HasSubstr("F=1 V=0 H=1, corrected|"));
    // The list ends with the line.
    EXPECT_THAT(explained(signal, "line=100,sample=719,explain=64"),
                testing::EndsWith("1439|040| 0001000000|  Y|64 = 0 mV|"));
}

TEST(Scopes, ExplainLineNumbersCrcsAndPackets) {
    const Chain signal = Chain::generate("bars:standard=720p50").then("afd").then("sdi-encode");
    EXPECT_THAT(explained(signal, "line=9,sample=3,explain=6"),
                AllOf(HasSubstr("DID|AFD|"), HasSubstr("DC|8 to follow|")));
    EXPECT_THAT(explained(signal, "line=301,sample=1284,explain=4"), HasSubstr("LN|line 301|"));

    const std::string crc =
        fmt::format("{:03X}", words_of(signal.frame(0), "720p50").line(301)[12]);
    const std::string place = "line=301,sample=1286,explain=1";
    EXPECT_THAT(explained(signal, place), HasSubstr("computed " + crc));
    EXPECT_THAT(explained(signal.then("bit-errors:line=300"), place),
                AllOf(HasSubstr('|' + crc + '|'), HasSubstr("computed "),
                      Not(HasSubstr("computed " + crc))));
}

} // namespace
} // namespace bp::test
