// What the decoder makes of our own signals, and how it stands beside ld-chroma-decoder.
#include "analogue/secam.hpp"
#include "signals.hpp"

#include <fmt/core.h>

namespace bp::test {
namespace {

class AnySystem : public testing::TestWithParam<Norm> {};
INSTANTIATE_TEST_SUITE_P(Decoder, AnySystem, testing::ValuesIn(norms), name_of_norm);

TEST_P(AnySystem, GivesTheBarsBackByEveryMethod) {
    const Norm& norm = GetParam();
    const Chain signal = encoded(bars(norm.lines, 5), norm);
    for (const std::string method : {"notch", "simple", "delay-line", "2d", "3d"}) {
        // A classic SECAM receiver has not recovered from the limiter by the middle of a bar.
        const bool smears = norm.is("secam") && !method.ends_with('d');
        EXPECT_LT(bar_error(signal.then("composite-decode:method=" + method), 2), smears ? 6 : 0.7)
            << method;
    }
    EXPECT_LT(bar_error(encoded(bars(norm.lines), norm, ",yc=on").then("composite-decode")), 1);
}

TEST_P(AnySystem, RidesOverABadChannel) {
    const Norm& norm = GetParam();
    const Chain decoded = encoded(bars(norm.lines), norm, ",sch=70")
                              .then("channel:gain-db=-6,snr-db=32,hum-mv=80,jitter-ns=100")
                              .then("composite-decode");
    // Noise hides how long SECAM stayed in its limiter, so less of each edge is mended.
    EXPECT_LT(bar_error(decoded), norm.is("secam") ? 4 : 1.5);
    EXPECT_FALSE(decoded.frame(0).damage());
}

TEST_P(AnySystem, LeavesDetailWhereItWas) {
    const Norm& norm = GetParam();
    const auto spot = [](std::int64_t, int x, int y) {
        return Triple{0.2 + (0.6 * std::exp(-(std::pow(x - 301, 2) + std::pow(y - 200, 2)) / 50)),
                      0, 0};
    };
    const Frame picture =
        encoded(painted(norm.lines, 1, spot), norm).then("composite-decode").frame(0);
    std::array<double, 3> sums{};
    for (int y = 170; y < 230; ++y) {
        for (int x = 271; x < 331; ++x) {
            const double excess = code_at(picture, 0, x, y) - code_at(picture, 0, 100, 100);
            sums = {sums[0] + excess, sums[1] + (excess * (x - 301)),
                    sums[2] + (excess * (y - 200))};
        }
    }
    EXPECT_NEAR(sums[1] / sums[0], 0, 0.05);
    EXPECT_NEAR(sums[2] / sums[0], 0, 0.05);
}

TEST(Decoder, KillsColourWithoutABurstAndSaysSo) {
    const Chain wrong = encoded(bars(625), norm_of("pal-n")).then("composite-decode:system=secam");
    EXPECT_NEAR(codes_at(wrong, 0, 135)[1], 128, 0.01);
    EXPECT_THAT(wrong.notices(), HasSubstr("colour killer"));
    for (const auto& [sent, taken] :
         {std::pair("secam", "pal"), {"pal", "pal-n"}, {"ntsc", "pal-m"}, {"pal-m", "ntsc"}}) {
        const Chain other = encoded(bars(norm_of(sent).lines), norm_of(sent))
                                .then(std::string("composite-decode:system=") + taken);
        EXPECT_NEAR(codes_at(other, 0, 135)[1], 128, 0.01) << sent;
    }
    const Chain faint =
        encoded(bars(525), norm_of("ntsc")).then("channel:chroma-gain=5").then("composite-decode");
    EXPECT_NEAR(codes_at(faint, 0, 135)[1], 128, 0.01);
    EXPECT_THAT(faint.notices(), HasSubstr("no NTSC burst"));
}

TEST(Decoder, KeepsItsLevelsUnderAnEchoOfSync) {
    for (const char* echo :
         {"echo-db=-12,echo-us=5", "echo-db=-20,echo-us=5", "echo-db=-15,echo-us=2"}) {
        const Chain signal =
            encoded(flat(625, {0.5, 0, 0}), norm_of("pal")).then(std::string("channel:") + echo);
        EXPECT_NEAR(codes_at(signal.then("composite-decode"), 0, 360)[0], 125.5, 8) << echo;
    }
}

TEST(Decoder, LetsGainsThroughWhenItsControlsAreOff) {
    const Chain signal = encoded(bars(625), norm_of("pal"));
    EXPECT_NEAR(
        codes_at(signal.then("channel:gain-db=-6.0206").then("composite-decode:agc=off"), 0, 45)[0],
        16 + (219 / 2.0), 0.3);
    const Chain pale = signal.then("channel:chroma-gain=50");
    EXPECT_LT(bar_error(pale.then("composite-decode")), 1);
    EXPECT_NEAR(codes_at(pale.then("composite-decode:acc=off"), 0, 135)[1], 128 - (84 / 2.0), 0.5);
}

/// 40 degrees at white is 26.6 on 75% yellow.
TEST(Decoder, DifferentialPhaseGivesEachSystemItsOwnFault) {
    const auto yellow = [](const char* system, const char* method, int first_row, int row_step) {
        const Norm& norm = norm_of(system);
        const Chain decoded = encoded(flat(norm.lines, colour_of(0.75, 0.75, 0)), norm)
                                  .then("channel:diff-phase=40")
                                  .then(std::string("composite-decode:method=") + method);
        const Triple found = codes_at(decoded, 0, 360, first_row, 20, row_step);
        const Triple sent = colour_of(0.75, 0.75, 0);
        const auto subcarrier = [](double cb, double cr) {
            return std::complex(cb * 1.772 * 0.493, cr * 1.402 * 0.877);
        };
        return subcarrier((found[1] - 128) / 224, (found[2] - 128) / 224) /
               subcarrier(sent[1], sent[2]);
    };
    // Set-up lifts NTSC's yellow to 69% of white.
    EXPECT_NEAR(degrees_of(yellow("ntsc", "2d", 100, 1)), 27.6, 0.3);
    EXPECT_NEAR(degrees_of(yellow("ntsc-j", "2d", 100, 1)), 26.6, 0.3);
    EXPECT_NEAR(degrees_of(yellow("pal", "simple", 100, 4)), 26.6, 0.3);
    EXPECT_NEAR(degrees_of(yellow("pal", "simple", 102, 4)), -26.6, 0.3);
    for (const char* method : {"delay-line", "notch", "2d"}) {
        EXPECT_NEAR(degrees_of(yellow("pal", method, 100, 4)), 0, 0.3) << method;
        EXPECT_NEAR(std::abs(yellow("pal", method, 100, 4)), 0.895, 0.005) << method;
    }
    EXPECT_NEAR(std::abs(yellow("secam", "2d", 100, 1) - 1.0), 0, 0.003);
}

TEST(Decoder, DifferentialPhaseMovesSecamOnlyAtEdges) {
    const Norm& norm = norm_of("secam");
    const Chain signal = encoded(bars(625), norm);
    const Trace clean(signal, norm);
    const Trace bent(signal.then("channel:diff-phase=40"), norm);
    for (const int line : {101, 102}) {
        for (int bar = 1; bar < 7; ++bar) {
            const double start = (132 + (90 * bar)) / 13.5;
            const double khz = clean.tone(line, start + 3, start + 5.4).khz;
            EXPECT_NEAR(bent.tone(line, start + 3, start + 5.4).khz, khz, 0.11) << bar;
            // The spikes between the bars make up this difference in phase.
            const Trace::Fit fit = clean.fit(line, start + 3, start + 5.4, 1000 * khz);
            EXPECT_NEAR(
                degrees_of(bent.fit(line, start + 3, start + 5.4, 1000 * khz).sine / fit.sine),
                40 * fit.level / 700, 0.2);
        }
    }
    const auto deviations = [](const Chain& chain) {
        const Frame frame = chain.frame(0);
        analogue::secam::Discriminator discriminator(17.734375);
        const std::span found =
            discriminator.deviation(analogue::Signal(frame, analogue::scanning_625).chroma,
                                    100 * 1135, analogue::secam::red);
        return std::vector(found.begin(), found.end());
    };
    const std::vector one = deviations(signal);
    const std::vector other = deviations(signal.then("channel:diff-phase=40"));
    for (int edge = 1; edge < 8; ++edge) {
        const auto middle = static_cast<int>((132 + (90 * edge)) / 13.5 * norm.per_us());
        double spike_khz = 0;
        for (int x = middle - 16; x < middle + 16; ++x) {
            spike_khz = std::max<double>(spike_khz, 1000 * std::abs(one[x] - other[x]));
        }
        std::cout << "edge " << edge << ": " << spike_khz << " kHz\n";
        EXPECT_GT(spike_khz, 5) << edge;
    }
}

/// How much of a horizontal grating at that share of the 576-line limit is left, in dB.
double grating_db(const std::vector<std::string>& steps, double share) {
    const auto grating = [=](std::int64_t, int, int y) {
        return Triple{0.5 + (0.4 * std::cos(pi * share * y)), 0, 0};
    };
    Chain chain = painted(625, 1, grating);
    for (const std::string& step : steps) {
        chain = chain.then(step);
    }
    const Frame picture = chain.frame(0);
    std::complex<double> sum;
    for (int y = 88; y < 488; ++y) {
        sum += std::polar(1.0, pi * share * y) * (code_at(picture, 0, 360, y) / 876.0);
    }
    return 20 * std::log10(std::abs(sum) / 200 / 0.4);
}

TEST(PalPlus, RestoresWhatALetterboxLoses) {
    for (const std::string mode : {"film", "camera"}) {
        for (const double share : {0.2, 0.4, 0.7, 0.75, 0.85, 0.95}) {
            EXPECT_NEAR(grating_db({"composite-encode:system=palplus,palplus-mode=" + mode,
                                    "composite-decode"},
                                   share),
                        0, 0.3)
                << mode << share;
        }
    }
    // Without the subcarrier there is no helper, and only the letterbox is left.
    EXPECT_LT(grating_db({"composite-encode:system=palplus,palplus-mode=film",
                          "channel:chroma-gain=0", "composite-decode"},
                         0.85),
              -20);
}

TEST(PalPlus, SignalsOnLine23AndSuitsAnOrdinaryReceiver) {
    const Norm& norm = norm_of("palplus");
    const auto stripes = [](std::int64_t, int, int y) {
        return Triple{y % 2 == 0 ? 1.0 : 0.0, 0, 0};
    };
    const Chain signal = encoded(painted(625, 1, stripes), norm, ",palplus-mode=film");
    const Trace trace(signal, norm);
    std::string bits;
    for (int bit = 0; bit < 7; ++bit) {
        bits += trace.at(23, 11 + (0.2 * (53 + (6 * bit) + 1.5))) > 250 ? '1' : '0';
    }
    EXPECT_EQ(bits, "1101111");
    EXPECT_NEAR(std::abs(trace.chroma(23, 52, 61) - std::complex(-300.0, 0.0)), 0, 0.5);
    for (const int line : {30, 300, 350, 600}) {
        EXPECT_NEAR(trace.level(line, 20, 50), 0, 0.5);
        EXPECT_NEAR(std::abs(trace.chroma(line, 20, 50).real()), 280, 3);
        EXPECT_NEAR(trace.chroma(line, 20, 50).imag(), 0, 1);
    }
    const Chain plain = signal.then("composite-decode:system=pal");
    EXPECT_EQ(plain.stream().picture().aspect, Rational(4, 3));
    EXPECT_NEAR(codes_at(plain, 0, 360, 200, 20)[0], 125.5, 1);
    EXPECT_NEAR(codes_at(plain, 0, 360, 20, 20)[0], 16, 1);
    EXPECT_EQ(signal.then("composite-decode").stream().picture().aspect, Rational(16, 9));
}

TEST(PalPlus, ColourPlusKeepsFineDetailOutOfTheColour) {
    // Slanting detail at the subcarrier, which no comb within a field can tell from colour.
    const auto weave = [](std::int64_t, int x, int y) {
        return Triple{0.5 + (0.2 * std::cos(2 * pi * ((4.4336 * x / 13.5) - (y * 0.75 / 8)))), 0,
                      0};
    };
    const auto false_colour = [&](const std::string& more) {
        const Frame picture =
            encoded(painted(625, 1, weave), norm_of("palplus"), ",palplus-mode=film" + more)
                .then("composite-decode")
                .frame(0);
        return std::hypot(code_at(picture, 1, 180, 288) - 512, code_at(picture, 2, 180, 288) - 512);
    };
    EXPECT_LT(false_colour(""), 3);
    EXPECT_GT(false_colour(",colour-plus=off"), 30);
}

struct Contest {
    const char* system;
    const char* clip;
    /// The best luma PSNR of ld-chroma-decoder within a field, and of any of its decoders.
    double spatial_db;
    double any_db;
    friend std::ostream& operator<<(std::ostream& out, const Contest& each) {
        return out << each.system << ' ' << each.clip;
    }
};

class BesideLd : public testing::TestWithParam<Contest> {};
INSTANTIATE_TEST_SUITE_P(
    Decoder, BesideLd,
    testing::Values(Contest{"ntsc", "bird", 48.9, 48.9}, Contest{"ntsc", "still", 38.1, 44.9},
                    Contest{"ntsc", "pan", 37.8, 37.8}, Contest{"pal", "bird", 47.9, 49.2},
                    Contest{"pal", "still", 37.6, 45.9}, Contest{"pal", "pan", 37.6, 37.6}),
    [](const auto& each) { return std::string(each.param.system) + '_' + each.param.clip; });

void make_clip(const Contest& contest, const std::string& path) {
    const bool is_pal = std::string_view(contest.system) == "pal";
    const std::string clip = contest.clip;
    const char* size = is_pal ? "928:576" : "758:486";
    const char* rate = is_pal ? "25" : "30000/1001";
    const std::string dune =
        "scale=1120:700:flags=lanczos:out_range=tv,format=yuv444p16le,loop=-1:1,";
    const std::map<std::string, std::string> filters{
        {"bird", fmt::format("scale={}:flags=lanczos", size)},
        {"still", fmt::format("{}crop={}:0:100", dune, size)},
        {"pan", fmt::format("{}crop={}:3*n:100,tinterlace=interleave_{}", dune, size,
                            is_pal ? "top" : "bottom")}};
    ffmpeg({"-r", rate, "-i",
            clip == "bird" ? "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
                           : "/usr/share/backgrounds/mate/nature/Dune.jpg",
            "-vf",
            fmt::format("{},format=yuv444p16le,setfield={},setpts=N/({})/TB", filters.at(clip),
                        is_pal ? "tff" : "bff", rate),
            "-r", rate, "-frames:v", "25", "-strict", "-1", path});
}

TEST_P(BesideLd, LumaIsAtLeastAsGood) {
    const Scratch scratch;
    make_clip(GetParam(), scratch / "in.y4m");
    const auto psnr_by = [&](const std::string& method) {
        backporch({"render", scratch / "in.y4m", "-f",
                   std::string("composite-encode:grid=4fsc,system=") + GetParam().system, "-f",
                   "composite-decode:grid=4fsc,method=" + method, "-o",
                   scratch / (method + ".y4m")});
        const std::string part = "trim=start_frame=2:end_frame=23,crop=iw-32:ih-16";
        const std::string log =
            run({"ffmpeg", "-nostdin", "-i", scratch / (method + ".y4m"), "-i", scratch / "in.y4m",
                 "-lavfi", fmt::format("[0]{0}[a];[1]{0}[b];[a][b]psnr", part), "-f", "null", "-"})
                .err;
        return std::stod(log.substr(log.find("PSNR y:") + 7));
    };
    const double spatial = psnr_by("2d");
    const double temporal = psnr_by("3d");
    std::cout << fmt::format("2d {:.1f} dB, 3d {:.1f} dB\n", spatial, temporal);
    EXPECT_GE(spatial, GetParam().spatial_db);
    EXPECT_GE(temporal, GetParam().any_db);
    EXPECT_GE(temporal, spatial - 0.5);
}

TEST(Decoder, ThreeDIsNotFooledByAFlashOrACut) {
    const auto scene = [](std::int64_t frame, int x, int y) {
        const double detail = 0.1 * std::sin((0.9 * x) + (0.37 * y));
        return frame == 2 ? Triple{0.7 + detail, 0.2, -0.1} : Triple{0.3 + detail, -0.1, 0.2};
    };
    for (const char* system : {"ntsc", "pal"}) {
        const Chain signal = encoded(painted(norm_of(system).lines, 5, scene), norm_of(system));
        for (int frame = 0; frame < 5; ++frame) {
            const Triple spatial = codes_at(signal.then("composite-decode"), frame, 360);
            const Triple temporal = codes_at(signal.then("composite-decode:method=3d"), frame, 360);
            for (int plane = 0; plane < 3; ++plane) {
                EXPECT_NEAR(temporal.at(plane), spatial.at(plane), 0.5) << system << frame;
            }
        }
    }
}

TEST(Component, ConvertsAmongTheConventions) {
    const Chain betacam = bars(625).then("component:from=ebu,to=betacam");
    // Its 75% bars have the chroma of the EBU's 100%, and black is at 7.5 IRE.
    EXPECT_NEAR(codes_at(betacam, 0, 135)[1], 16, 0.05);
    EXPECT_NEAR(codes_at(betacam, 0, 675)[0], 16 + (219 * 53.571 / 700), 0.05);
    EXPECT_NEAR(codes_at(betacam, 0, 45)[0], 16 + (219 * 714.286 / 700), 0.05);
    EXPECT_LT(bar_error(betacam.then("component:from=betacam,to=mii").then("component:from=mii")),
              0.05);
    const Chain loud = flat(625, colour_of(0, 0, 1)).then("component:from=ebu,to=betacam");
    std::ignore = loud.frame(0);
    EXPECT_THAT(loud.notices(), HasSubstr("clipped"));
}

} // namespace
} // namespace bp::test
