// Sections, tables and their text.
#include "base/unicode.hpp"
#include "streams.hpp"
#include "support/matchers.hpp"
#include "transport/crc.hpp"
#include "transport/delivery.hpp"
#include "transport/programs.hpp"
#include "transport/services.hpp"
#include "transport/text.hpp"

#include <random>

namespace bp::test {
namespace {

using namespace std::string_literals;
using transport::Catalogue;

std::string text(const std::string& bytes) {
    return transport::dvb_text(view(bytes));
}

TEST(DvbText, EachCharacterTableIsDecoded) {
    EXPECT_EQ(text("T\xC2"
                   "el\xC2"
                   "e \xC8u \xCFS \xCB"
                   "c \xE8\xFB \xA4\xA3"),
              "Télé ü Š ç Łß €£");
    EXPECT_EQ(text("\xC2x"), "x\u0301");
    EXPECT_EQ(text("\x01\xBC\xD8\xE0"), "Мир");
    EXPECT_EQ(text("\x03\xC1\xE2"), "Αβ");
    EXPECT_EQ(text("\x05\xF0\xFD"), "ğı");
    EXPECT_EQ(text("\x0B\xA4\xBD"), "€œ");
    EXPECT_EQ(text("\x10\0\x02\xA3\xF3\x64\xBC"s), "Łódź");
    EXPECT_EQ(text("\x11\x04\x1C\0i\x20\xAC"s), "Мi€");
    EXPECT_EQ(text("\x12\xC7\xD1"), "한");
    EXPECT_EQ(text("\x13\xD6\xD0"), "中");
    EXPECT_EQ(text("\x15Мир"), "Мир");
}

TEST(DvbText, ControlCodesAndNonsenseStayText) {
    EXPECT_EQ(text("A\x86"
                   "B\x87\x8A"
                   "C\x1B"),
              "AB C");
    EXPECT_EQ(text("\x11\0A\xE0\x86\xE0\x8A\0B"s), "A B");
    EXPECT_EQ(text("\x15"
                   "A\xEE\x82\x8A"
                   "B\xFF"),
              "A B\uFFFD");
    EXPECT_EQ(text("\x1F\x01xyz"), "\uFFFD");
    EXPECT_EQ(text("\x08x"), "\uFFFD");
    std::mt19937 random(468);
    for (int turn = 0; turn < 2000; ++turn) {
        std::string bytes(1, static_cast<char>(turn % 40));
        std::generate_n(std::back_inserter(bytes), random() % 30, std::ref(random));
        const std::string result = text(bytes);
        const std::u32string characters = base::decoded(result);
        EXPECT_EQ(base::encoded(characters), result);
        EXPECT_TRUE(std::ranges::none_of(characters, [](char32_t each) {
            return each < 0x20 || (each >= 0x7F && each < 0xA0);
        }));
    }
}

TEST(Sections, ComeWholeHoweverTheyAreCut) {
    std::mt19937 random(222);
    std::vector<std::string> sent;
    std::string all;
    std::vector<std::size_t> starts;
    for (int index = 0; index < 600; ++index) {
        starts.push_back(all.size());
        all += sent.emplace_back(
            section(0x50, index, std::string(random() % (index % 9 == 0 ? 4084 : 90), '\xFF')));
    }
    std::vector<std::string> received;
    transport::SectionAssembler assembler;
    for (std::size_t at = 0; at < all.size();) {
        const auto next = std::ranges::lower_bound(starts, at);
        const std::size_t pointer = next == starts.end() ? 999 : *next - at;
        const bool has_start = pointer < 183;
        const std::size_t size = pointer <= 183 ? 183 : 184;
        std::string packet = field(has_start ? 0x47401210 : 0x47001210, 4);
        packet += has_start ? field(static_cast<int>(pointer), 1) : "";
        packet += all.substr(at, size);
        packet.resize(188, '\xFF');
        at += size;
        assembler.take(transport::Packet(view(packet)), [&](transport::Bytes bytes, bool is_whole) {
            EXPECT_TRUE(is_whole);
            received.emplace_back(bytes.begin(), bytes.end());
        });
    }
    EXPECT_TRUE(received == sent);
}

TEST(Tables, ANewVersionReplacesAllSectionsButAFutureOneWaits) {
    Catalogue catalogue;
    const auto programs = [&] { return transport::Multiplex::of(catalogue).programs.size(); };
    catalogue.add(0, view(section(0, 1, field(0x0001E020, 4), 0, 0, 1)));
    catalogue.add(0, view(section(0, 1, field(0x0002E030, 4), 0, 1, 1)));
    EXPECT_EQ(programs(), 2);
    std::string future = pat({{0, 0x10}, {3, 0x40}}, 1);
    future[5] &= ~1;
    catalogue.add(0, view(with_crc(future.substr(0, future.size() - 4))));
    EXPECT_EQ(programs(), 2);
    catalogue.add(0, view(pat({{0, 0x10}, {3, 0x40}}, 1)));
    EXPECT_EQ(programs(), 1);
}

TEST(Tables, AFloodOfEventsDoesNotCrowdOutThePrograms) {
    Catalogue catalogue;
    for (int service = 0; !catalogue.has_overflowed(); ++service) {
        ASSERT_LT(service, 5000);
        std::string bytes =
            field(0x50B000 | 4009, 3) + field(service, 2) + "\xC1" + std::string(4002, '\0');
        catalogue.add(0x12, view(bytes + field(transport::section_crc(view(bytes)), 4)));
    }
    catalogue.add(0, view(pat({{1, 0x20}})));
    EXPECT_EQ(transport::Multiplex::of(catalogue).programs.size(), 1);
}

TEST(Tables, DeliverySystemsAreNamed) {
    const auto delivery = [](int tag, const std::string& bytes) {
        return transport::delivery_text(tag, transport::Fields(view(bytes)));
    };
    EXPECT_EQ(delivery(0x43, field(0x01175725, 4) + field(0x0192A1, 3) + field(0x02750003, 4)),
              "DVB-S, 11.75725 GHz vertical, 19.2°E, QPSK, 27.5 Msymbol/s, inner code 3/4");
    EXPECT_EQ(delivery(0x44, field(0x03120000, 4) + field(0xFFF205, 3) + field(0x0069000F, 4)),
              "DVB-C, 312 MHz, 256-QAM, 6.9 Msymbol/s, inner code none");
    EXPECT_EQ(delivery(0x5A, field(47'416'667, 4) + field(0x3F411A, 3) + field(-1, 4)),
              "DVB-T, 474.16667 MHz, width 7 MHz, 16-QAM, inner code 2/3, guard 1/4, 8k");
    EXPECT_EQ(delivery(0x43, "short"), "");
}

TEST(Tables, TimesAreThoseOfTheStandardsExample) {
    const std::string date = field(0xC079124500, 5);
    Catalogue catalogue;
    catalogue.add(0x14, view(field(0x707005, 3) + date));
    EXPECT_EQ(transport::date_text(transport::time_of(catalogue).value()), "1993-10-13 12:45:00");
    const std::string event =
        field(7, 2) + date + field(0x014530, 3) +
        loop(descriptor(0x4D, "eng" + counted("News") + counted("Of the day")));
    catalogue.add(0x12, view(section(0x4E, 9, std::string(6, '\0') + event, 0, 1, 1)));
    const transport::Showing showing = transport::present_and_following(catalogue).at(0);
    EXPECT_EQ(showing.slot, transport::Showing::Slot::following);
    EXPECT_EQ(showing.start, transport::time_of(catalogue));
    EXPECT_EQ(showing.seconds, 6330);
    EXPECT_EQ(showing.title + '/' + showing.summary, "News/Of the day");
}

} // namespace
} // namespace bp::test
