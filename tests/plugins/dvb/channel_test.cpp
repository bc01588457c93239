// The `dvb-channel` step, and its scopes and meter.
#include "dvb/reception.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"
#include "transport/carriage.hpp"
#include "transport/reed_solomon.hpp"

#include <backporch/table.hpp>

#include <numeric>
#include <random>

namespace bp::test {
namespace {

using dvb::Counts;
using dvb::Reception;
using transport::Carriage;
using transport::Position;
using transport::Trailer;

std::string packet_numbered(std::int64_t number) {
    std::minstd_rand random(number + 1);
    std::string packet{0x47, 0x01, 0x00, static_cast<char>(0x10 + (number % 16))};
    while (packet.size() < 188) {
        packet += static_cast<char>(random());
    }
    return packet;
}

std::string packets_from(std::int64_t first, std::int64_t count) {
    std::string bytes;
    for (std::int64_t number = first; number < first + count; ++number) {
        bytes += packet_numbered(number);
    }
    return bytes;
}

struct Feed {
    std::vector<std::string> frames;
    Carriage carriage{.bitrate = 4'512'000};
};

class Feeder final : public Node {
public:
    Feeder(Setup& setup, Feed feed) : feed_(std::move(feed)) {
        setup.output.frames = std::ssize(feed_.frames);
        feed_.carriage.describe(setup.output);
        const std::int64_t size = feed_.carriage.packet_size;
        std::int64_t first = 0;
        for (const std::string& bytes : feed_.frames) {
            positions_.push_back({first, std::ssize(bytes) % size != 0 ? 1 : 0});
            first += (std::ssize(bytes) + size - 1) / size;
        }
    }

    void request(const Call& /*call*/) const override {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::string& bytes = feed_.frames[call.frame_number()];
        NewFrame frame = new_packet(call, bytes.size());
        std::ranges::copy(bytes, frame.write<std::uint8_t>(0).data);
        frame.set_side(positions_[call.frame_number()]);
        return frame;
    }

private:
    Feed feed_;
    std::vector<Position> positions_;
};

Chain chain_of(const Feed& feed) {
    return Chain::generate("bars:standard=576i25").then(define<Feeder>({.id = "feeder"}, feed));
}

/// With so many packets in each frame.
Chain stream_of(const std::vector<int>& counts) {
    Feed feed;
    std::int64_t first = 0;
    for (const int count : counts) {
        feed.frames.push_back(packets_from(first, count));
        first += count;
    }
    return chain_of(feed);
}

Counts counts_of(const Frame& frame) {
    return frame.side<Reception>().value().counts;
}

const std::vector<std::string> systems{"code-rate=1/2",    "code-rate=2/3",    "code-rate=3/4",
                                       "code-rate=5/6",    "code-rate=7/8",    "modulation=16qam",
                                       "modulation=32qam", "modulation=64qam", "modulation=128qam",
                                       "modulation=256qam"};

TEST(Channel, GivesBackTheStreamAtItsUsualLevel) {
    const std::vector<int> counts{0, 1, 60, 0, 0, 5, 13, 0};
    const Chain sent = stream_of(counts);
    for (const std::string& system : systems) {
        const Chain received = sent.then("dvb-channel:" + system);
        EXPECT_EQ(received.stream(), sent.stream());
        for (int number = 0; number < std::ssize(counts); ++number) {
            const Frame frame = received.frame(number);
            EXPECT_EQ(samples_of(frame), samples_of(sent.frame(number))) << system;
            EXPECT_EQ(frame.side<Position>()->first_packet,
                      sent.frame(number).side<Position>()->first_packet);
            EXPECT_EQ(counts_of(frame).packets, counts[number]);
        }
        EXPECT_THAT(received.notices(), IsEmpty());
    }
}

TEST(Channel, ErrorsDependNeitherOnTheOrderNorOnHowFramesAreCut) {
    std::vector<int> counts{3, 0, 1, 29, 1, 1, 2, 0, 50, 7, 26};
    counts.insert(counts.begin() + 5, 70, 0);
    const std::array levels{1.9, 2.4, 3.0, 3.5, 4.0, 9.4, 11.3, 13.5, 15.6, 18.0};
    std::vector<int> order(counts.size());
    std::iota(order.begin(), order.end(), 0);
    std::mt19937 random(421);
    for (std::size_t index = 0; index < systems.size(); ++index) {
        const std::string step = "dvb-channel:burst-bytes=20,burst-period=31,phase-noise-deg=0.3," +
                                 systems[index] + ",ebn0-db=" + std::to_string(levels[index]);
        SCOPED_TRACE(step);
        const Frame whole = stream_of({120}).then(step).frame(0);
        const Chain cut = stream_of(counts).then(step);
        std::vector<std::string> frames(counts.size());
        Counts sum;
        std::ranges::shuffle(order, random);
        for (const int number : order) {
            const Frame frame = cut.frame(number);
            frames[number] = samples_of(frame);
            sum += counts_of(frame);
        }
        EXPECT_TRUE(std::accumulate(frames.begin(), frames.end(), std::string()) ==
                    samples_of(whole));
        EXPECT_EQ(sum.channel, counts_of(whole).channel);
        EXPECT_EQ(sum.viterbi, counts_of(whole).viterbi);
        EXPECT_GT(sum.lost_packets, 0);
        EXPECT_GT(sum.mended_bytes, 0);
        EXPECT_TRUE(samples_of(stream_of({120}).then(step + ",seed=2").frame(0)) !=
                    samples_of(whole));
    }
}

TEST(Channel, FlagsEveryPacketThatIsWrongAndNoOther) {
    const Frame frame = stream_of({300}).then("dvb-channel:ebn0-db=3").frame(0);
    const std::string bytes = samples_of(frame);
    int flagged = 0;
    for (int number = 0; number < 300; ++number) {
        const transport::Packet packet(bytes_in(frame).subspan(188 * number));
        EXPECT_TRUE(packet.has_sync());
        EXPECT_EQ(packet.has_error(), bytes.substr(188 * number, 188) != packet_numbered(number));
        flagged += packet.has_error() ? 1 : 0;
    }
    EXPECT_EQ(counts_of(frame).lost_packets, flagged);
    EXPECT_THAT(flagged, AllOf(testing::Gt(10), testing::Lt(290)));
}

TEST(Channel, TakesLongerPackets) {
    Feed stamped{{""}, {192}};
    Feed filled{{""}, {204, Trailer::other}};
    Feed guarded{{""}, {204, Trailer::dvb_parity}};
    for (int number = 0; number < 20; ++number) {
        stamped.frames[0] += "time" + packet_numbered(number);
        std::string word = packet_numbered(number) + std::string(16, 'f');
        filled.frames[0] += word;
        transport::add_parity(
            transport::Codeword(reinterpret_cast<std::uint8_t*>(word.data()), 204));
        word[10 * number] ^= 0x55;
        guarded.frames[0] += word;
    }
    for (const Feed& feed : {stamped, filled, guarded}) {
        const Chain received = chain_of(feed).then("dvb-channel");
        EXPECT_EQ(samples_of(received.frame(0)), packets_from(0, 20));
        EXPECT_EQ(Carriage::required_of(received.stream()).packet_size, 188);
        EXPECT_THAT(received.notices(), HasSubstr("only the packet's 188 are sent"));
    }
}

TEST(Channel, TellsOfFaultsInItsInput) {
    std::string unsynced = packets_from(21, 10);
    unsynced[188] = 0;
    const Chain received =
        chain_of({{packets_from(0, 10) + "stray" + packets_from(11, 10), unsynced}})
            .then("dvb-channel");
    EXPECT_EQ(samples_of(received.frame(0)), packets_from(0, 10) + "\x47\x1F\xFF\x10" +
                                                 std::string(184, '\xFF') + packets_from(11, 10));
    unsynced.replace(188, 2, "\x47\x81");
    EXPECT_EQ(samples_of(received.frame(1)), unsynced);
    EXPECT_THAT(received.notices(),
                AllOf(HasSubstr("null packets take their place"), HasSubstr("wrong sync byte")));
}

TEST(Channel, TellsOfWhatItCannotUse) {
    EXPECT_THAT(stream_of({1}).then("dvb-channel:modulation=64qam,code-rate=3/4").notices(),
                HasSubstr("code-rate is not used"));
    EXPECT_THAT(failure_of([] { return Chain::generate("bars").then("dvb-channel"); }),
                AllOf(HasSubstr("it needs a transport stream"),
                      HasSubstr("add the step dvb:output=stream")));
}

TEST(Scopes, SayWhenThereIsNothingToShow) {
    const Chain empty = stream_of({0});
    const auto caption_of = [](const Frame& frame) {
        return std::string(Plot::of(frame).axes.caption.view())
            .append(Tables::of(frame).map.caption.view());
    };
    for (const char* scope : {"constellation", "dvb", "dvb-ber"}) {
        EXPECT_THAT(caption_of(empty.scope(scope).frame(0)), HasSubstr("add the step 'dvb'"));
        EXPECT_THAT(caption_of(empty.then("dvb-channel").scope(scope).frame(0)),
                    AllOf(HasSubstr("DVB-S QPSK 3/4"), Not(HasSubstr("MER"))));
    }
    const Findings findings({"measure", "--from", "bars:frames=2", "-m", "dvb"});
    EXPECT_EQ(findings.json["values"].dump(), R"({"system":"none"})");
    EXPECT_THAT(findings.outcome.err, HasSubstr("add the step 'dvb'"));
}

TEST(Scopes, ConstellationPutsSymbolsOnTheOddNumbers) {
    const Frame frame = stream_of({100})
                            .then("dvb-channel:modulation=32qam,ebn0-db=35")
                            .scope("constellation")
                            .frame(0);
    const Plot plot = Plot::of(frame);
    EXPECT_EQ(plot.axes.caption.view(), "DVB-C 32-QAM · MER 41.6 dB");
    const PlotLayer& layer = plot.layers.at(0);
    const Plane<const std::uint16_t> density = frame.plane<std::uint16_t>(0);
    std::map<std::pair<long, long>, int> hits;
    for (int row = 0; row < density.height; ++row) {
        for (int column = 0; column < density.width; ++column) {
            if (density.at(column, row) > 0) {
                hits[{
                    std::lround(std::lerp(layer.left, layer.right, (column + 0.5) / density.width)),
                    std::lround(
                        std::lerp(layer.bottom, layer.top, (row + 0.5) / density.height))}] +=
                    density.at(column, row);
            }
        }
    }
    EXPECT_EQ(hits.size(), 32);
    for (const auto& [place, count] : hits) {
        EXPECT_TRUE(place.first * place.second % 2 != 0 &&
                    std::abs(place.first * place.second) <= 15);
        EXPECT_NEAR(count, 8192.0 / 32, 70);
    }
}

TEST(Scopes, ShowNoErrorsAsALimit) {
    const Chain received = stream_of({100}).then("dvb-channel:code-rate=1/2,ebn0-db=7");
    std::string text;
    for (const TableCell& cell : Tables::of(received.scope("dvb").frame(0)).cells) {
        text += std::string(cell.text.view()) + '|';
    }
    EXPECT_THAT(text, AllOf(HasSubstr("Symbol rate|4.896 MBd"), HasSubstr("C/N|6.6 dB"),
                            HasSubstr("Before Viterbi|1.6E−2"),
                            HasSubstr("After Viterbi|< 6.1E−6|  (none in 163,200 bits)")));
    const Plot plot = Plot::of(received.scope("dvb-ber").frame(0));
    ASSERT_EQ(plot.layers.size(), 1);
    EXPECT_NEAR(std::midpoint(plot.layers[0].left, plot.layers[0].right), 7, 1e-6);
    EXPECT_NEAR(std::midpoint(plot.layers[0].bottom, plot.layers[0].top), std::log10(0.0158), 0.02);
}

TEST(Meter, FindsTheFramesOfAFade) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=176x144:r=25:d=0.8", "-muxrate", "2000000",
            scratch / "a.ts"});
    const auto measured = [&](const std::string& settings) {
        return Findings({"measure", scratch / "a.ts", "--from", "ts", "-f",
                         "dvb-channel:" + settings, "-m", "dvb"});
    };
    const Findings steady = measured("modulation=64qam,ebn0-db=16");
    EXPECT_EQ(steady.outcome.status, 0);
    EXPECT_EQ(steady.text("system"), "DVB-C 64-QAM");
    EXPECT_NEAR(steady.number("symbol_rate_baud"), 2e6 / 6 * 204 / 188, 1);
    EXPECT_NEAR(steady.number("mer_db"), 23.43, 0.03);
    EXPECT_NEAR(steady.number("ber_channel"), 5.2e-4, 0.6e-4);
    EXPECT_TRUE(steady.json["values"]["ber_viterbi"].is_null());
    EXPECT_EQ(steady.number("ber_rs"), 0);
    EXPECT_GT(steady.number("rs_corrected_bytes"), 400);
    EXPECT_EQ(188 * steady.number("packets"), std::filesystem::file_size(scratch / "a.ts"));

    // The interleaver sends the last packets of frame 9 partly in the time of frame 10.
    const Findings fade = measured("ebn0-db=9@9~1@10~1@12~9@13");
    EXPECT_EQ(fade.outcome.status, 1);
    EXPECT_THAT(fade.events(), ElementsAre("packets-lost 9-12"));
    EXPECT_NEAR(fade.number("packets_lost"), 3 * 53.2, 12);
    EXPECT_THAT(fade.json["events"][0]["detail"].get<std::string>(),
                testing::StartsWith(fade.json["values"]["packets_lost"].dump() + " of "));
    EXPECT_TRUE(fade.json["values"]["ebn0_db"].is_null());
}

} // namespace
} // namespace bp::test
