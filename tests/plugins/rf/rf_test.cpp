// The transmitter and the receiver, against the standards' tables, closed formulas and hacktv.
#include "rf/kernels.hpp"
#include "rf/radio.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"
#include "support/targets.hpp"

#include <backporch/plot.hpp>

#include <complex>
#include <random>

namespace bp::test {
namespace {

using rf::Radio;
using std::numbers::pi;
using Complex = std::complex<double>;
using Samples = std::vector<Complex>;

/// From ITU-R BT.470, table 3. Levels are parts of the peak carrier.
struct Norm {
    std::string name;
    int lines;
    double video_mhz;
    double vestige_mhz;
    double sound_mhz;
    double sync;
    double blanking;
    double white;
    double sound_db;
    double deviation_hz;
    double emphasis_us;
    /// hacktv's name for it.
    std::string mode;

    [[nodiscard]] double per_millivolt() const { return (white - sync) / 1000; }
    friend std::ostream& operator<<(std::ostream& out, const Norm& norm) {
        return out << norm.name;
    }
};

std::vector<Norm> norms() {
    return {{"g", 625, 5, 0.75, 5.5, 1, 0.73, 0.1, 13, 50e3, 50, "g"},
            {"d", 625, 6, 0.75, 6.5, 1, 0.745, 0.15, 10, 50e3, 50, "pal-d"},
            {"i", 625, 5.5, 1.25, 5.9996, 1, 0.76, 0.2, 10, 50e3, 50, "i"},
            {"l", 625, 6, 1.25, 6.5, 0, 0.3, 1, 10, 0, 0, "l"},
            {"m", 525, 4.2, 0.75, 4.5, 1, 0.75, 0.125, 10, 25e3, 75, "m"}};
}

std::string number(double value) {
    return testing::PrintToString(value);
}

double decibels(double ratio) {
    return 20 * std::log10(ratio);
}

/// Gives another stream, whose frames have a row of those codes for each plane.
class Replacement final : public Node {
public:
    using Change = std::function<void(Stream&)>;
    using Codes = std::function<std::vector<std::vector<std::int16_t>>(std::int64_t)>;

    Replacement(Setup& setup, const Change& change, Codes codes) : codes_(std::move(codes)) {
        change(setup.output);
    }

    void request(const Call& /*call*/) const override {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const auto rows = codes_(call.frame_number());
        NewFrame result = call.new_frame(
            std::vector<PlaneShape>(rows.size(), {static_cast<int>(rows[0].size()), 1, 2}));
        for (int plane = 0; plane < std::ssize(rows); ++plane) {
            std::ranges::copy(rows[plane], result.write<std::int16_t>(plane).data);
        }
        return result;
    }

private:
    Codes codes_;
};

Chain bars(int lines, const std::string& more = "") {
    return Chain::generate(std::string("bars:frames=12,standard=") +
                           (lines == 625 ? "576i25" : "486i29.97") + more);
}

/// The rates at which hacktv is run, too.
CompositeFormat format_of(int lines) {
    return lines == 625 ? CompositeFormat{"pal", 16'000'000, 1024 * 625}
                        : CompositeFormat{"ntsc", Rational(157'500'000, 11), 910 * 525};
}

double rate_mhz(int lines) {
    return format_of(lines).sample_rate.to_double() / 1e6;
}

Chain composite_of(int lines, const std::vector<std::int16_t>& codes) {
    return bars(lines, ",sound=silence")
        .then(define<Replacement>(
            {.id = "signal"},
            Replacement::Change([=](Stream& stream) { stream.set_format(format_of(lines)); }),
            Replacement::Codes([=](std::int64_t) { return std::vector(1, codes); })));
}

/// The samples that are measured: enough to part tones 10 kHz apart.
constexpr int stretch = 16'000;
constexpr int stretch_start = 2000;

/// A signal that starts with sines of those frequencies about a level.
Chain tones(int lines, double level_mv, const std::vector<double>& mhz, double each_mv) {
    std::vector<std::int16_t> codes(format_of(lines).frame_samples,
                                    static_cast<std::int16_t>(level_mv * 32.767));
    const double rate = rate_mhz(lines);
    for (int n = 0; n < stretch + (2 * stretch_start); ++n) {
        double sum = level_mv;
        for (const double each : mhz) {
            sum += each_mv * std::cos(2 * pi * each * n / rate);
        }
        codes[n] = static_cast<std::int16_t>(std::lround(sum * 32.767));
    }
    return composite_of(lines, codes);
}

/// In parts of the peak carrier.
Samples channel_of(const Frame& frame, int first = stretch_start, int count = stretch) {
    const std::int16_t* const real = frame.plane<std::int16_t>(0).data + Radio::margin;
    const std::int16_t* const imaginary = frame.plane<std::int16_t>(1).data + Radio::margin;
    Samples samples;
    for (int n = first; n < first + count; ++n) {
        samples.emplace_back(real[n] / Radio::unit, imaginary[n] / Radio::unit);
    }
    return samples;
}

/// In millivolts.
Samples video_of(const Frame& frame, int first = stretch_start, int count = stretch) {
    Samples samples;
    for (const std::int16_t code : frame.plane<std::int16_t>(0).row(0).subspan(first, count)) {
        samples.emplace_back(code / 32.767);
    }
    return samples;
}

/// The part at a frequency, under a Hann window. Its phase is that at sample `-first`.
Complex part_at(const Samples& samples, double cycles, int first = stretch_start) {
    const auto count = static_cast<double>(samples.size());
    const Complex turn = std::polar(1.0, -2 * pi * cycles);
    const Complex window_turn = std::polar(1.0, 2 * pi / count);
    Complex phase = std::polar(1.0, -2 * pi * cycles * first);
    Complex window = 1;
    Complex sum;
    for (const Complex sample : samples) {
        sum += sample * phase * (1 - window.real());
        phase *= turn;
        window *= window_turn;
    }
    return sum / count;
}

double rms_between(const Samples& one, const Samples& other) {
    double sum = 0;
    for (std::size_t n = 0; n < one.size(); ++n) {
        sum += std::norm(one[n] - other[n]);
    }
    return std::sqrt(sum / static_cast<double>(one.size()));
}

TEST(RfKernels, AgreeWithThePlainOnesAndWithTheLibrary) {
    std::mt19937 random(1);
    std::uniform_real_distribution<float> draw(-16, 16);
    constexpr int count = 203;
    std::vector<float> values(std::size_t{2} * count);
    std::ranges::generate(values, [&] { return draw(random); });
    const auto results_of = [&](const rf::Kernels& kernels) {
        std::vector results(4, std::vector<float>(count));
        kernels.weigh(values.data(), &values[count], count, results[0].data());
        kernels.magnitudes(values.data(), count, results[1].data());
        kernels.add_carrier(values.data(), &values[count], count, results[2].data(),
                            results[3].data());
        return results;
    };
    const auto plain = results_of(rf::reference_kernels());
    on_every_target([&] { EXPECT_EQ(results_of(rf::kernels()), plain); });
    for (int n = 0; n < count; ++n) {
        const Complex carrier = std::polar(1.0, 2 * pi * values[n]) * double{values[count + n]};
        EXPECT_LT(std::abs(Complex(plain[2][n], plain[3][n]) - carrier), 1e-4);
    }
}

class RfSystem : public testing::TestWithParam<Norm> {
protected:
    const Norm& norm_ = GetParam();
    double rate_ = rate_mhz(norm_.lines);
    std::string system_ = ":system=" + norm_.name;
};

TEST_P(RfSystem, HasItsLevelsAndItsSoundCarrier) {
    const double white_mv = norm_.lines == 625 ? 700 : 5000.0 / 7;
    for (const auto& [millivolts, level] :
         {std::pair{white_mv - 1000, norm_.sync}, {0, norm_.blanking}, {white_mv, norm_.white}}) {
        const Samples channel = channel_of(
            tones(norm_.lines, millivolts, {}, 0).then("rf-transmit" + system_).frame(0));
        EXPECT_LT(std::abs(part_at(channel, 0) - level), 0.001) << millivolts;
        // An error of 10 Hz would turn it by more than this.
        EXPECT_LT(std::abs(part_at(channel, norm_.sound_mhz / rate_) -
                           std::pow(10, -norm_.sound_db / 20)),
                  0.001);
    }
}

TEST_P(RfSystem, SendsOneSidebandAndAVestigeAndReceivesThemFlat) {
    const std::vector<double> mhz{
        0.1, 0.4, norm_.vestige_mhz - 0.05, norm_.vestige_mhz + 0.55, 3, norm_.video_mhz - 0.05};
    const Chain signal = tones(norm_.lines, 300, mhz, 50);
    const Samples channel = channel_of(signal.then("rf-transmit" + system_).frame(0));
    const Samples video = video_of(signal.then("rf" + system_).frame(0));
    const Samples unsloped = video_of(signal.then("rf" + system_ + ",nyquist=off").frame(0));
    const double sideband = 50 * norm_.per_millivolt() / 2;
    for (const double each : mhz) {
        const bool has_both = each < norm_.vestige_mhz;
        EXPECT_LT(std::abs((part_at(channel, each / rate_) / sideband) - 1.0), 0.01) << each;
        EXPECT_NEAR(std::abs(part_at(channel, -each / rate_) / sideband), has_both ? 1 : 0, 0.005)
            << each;
        EXPECT_LT(std::abs((2.0 * part_at(video, each / rate_)) - 50.0), 0.6) << each;
        EXPECT_NEAR(2 * std::abs(part_at(unsloped, each / rate_)), has_both ? 50 : 25, 0.5) << each;
    }
    EXPECT_NEAR(part_at(video, 0).real(), 300, 0.5);
    EXPECT_LT(2 * std::abs(part_at(video, norm_.sound_mhz / rate_)), 1);
}

TEST_P(RfSystem, ModulatesItsSoundCarrier) {
    constexpr double hertz = 5000;
    const Chain sent = bars(norm_.lines, ",tone-hz=5000,tone-db=-12")
                           .then("composite-encode")
                           .then("rf-transmit" + system_);
    const double rate = Radio::of(sent.stream()).samples_per_us();
    const Samples channel = channel_of(sent.frame(5), 0, 60'000);
    const double size = std::pow(10, -12.0 / 20);
    const double index =
        size * std::hypot(1, 2 * pi * hertz * norm_.emphasis_us / 1e6) * norm_.deviation_hz / hertz;
    for (int order = -4; order <= 4; ++order) {
        const double of_am = order == 0 ? 1 : (std::abs(order) == 1 ? size / 2 : 0);
        const double expected = index > 0 ? std::cyl_bessel_j(std::abs(order), index) : of_am;
        const Complex found = part_at(channel, (norm_.sound_mhz + (order * hertz / 1e6)) / rate);
        EXPECT_NEAR(std::abs(found) * std::pow(10, norm_.sound_db / 20), std::abs(expected), 0.005)
            << order;
    }
}

/// Of the difference from what was sent, against that, over the join of two frames.
double sound_error_db(const Chain& sent, const Chain& received) {
    constexpr Span samples{9000, 10'200};
    const Frame one = sent.sound(samples);
    const Frame other = received.sound(samples);
    const Samples wanted(one.channel(0).begin(), one.channel(0).end());
    const Samples found(other.channel(1).begin(), other.channel(1).end());
    return decibels(rms_between(wanted, found) / rms_between(wanted, Samples(wanted.size())));
}

TEST_P(RfSystem, GivesBackTheBarsAndTheSound) {
    const Chain sent = bars(norm_.lines);
    const Chain received = sent.then("rf" + system_);
    const Frame before = sent.frame(4);
    const Frame after = received.frame(4);
    for (int plane = 0; plane < 3; ++plane) {
        for (int bar = 0; bar < 8; ++bar) {
            const int x = (48 + (89 * bar)) / (plane == 0 ? 1 : 2);
            EXPECT_NEAR(code_at(after, plane, x, 200), code_at(before, plane, x, 200), 8) << bar;
        }
    }
    EXPECT_LT(sound_error_db(sent, received), -50);
    EXPECT_THAT(received.notices(), Not(HasSubstr("warning")));
}

/// The start of hacktv's test card, which never ends by itself.
std::vector<std::int16_t> hacktv(const std::string& options, int lines, std::size_t codes) {
    const Outcome outcome =
        run({"sh", "-c",
             "timeout -s KILL 60 hacktv -o file:- -t int16 --nonicam -s " +
                 std::to_string(std::lround(rate_mhz(lines) * 1e6)) + " " + options +
                 " test:colourbars | head -c " + std::to_string(2 * codes)});
    if (outcome.out.size() != 2 * codes) {
        throw std::runtime_error("hacktv gave too little: " + outcome.err);
    }
    return array_from<std::int16_t>(outcome.out);
}

/// hacktv's channel, scaled from its peak carrier to ours.
Chain channel_from(const std::vector<std::int16_t>& pairs, double peak, const Norm& norm) {
    const Radio radio{format_of(norm.lines), std::string_view(norm.name)};
    const auto change = [radio](Stream& stream) {
        stream.set_format(DataFormat{"radio"});
        stream.records[Radio::record_id] = bytes_of(radio);
    };
    const auto codes = [&pairs, radio, peak](std::int64_t frame) {
        std::vector rows(2, std::vector<std::int16_t>(radio.samples()));
        const std::int64_t first = 2 * ((frame * radio.composite.frame_samples) - Radio::margin);
        for (auto n = std::max<std::int64_t>(-first, 0);
             n < std::min(2 * std::ssize(rows[0]), std::ssize(pairs) - first); ++n) {
            rows[n % 2][n / 2] = static_cast<std::int16_t>(pairs[first + n] * Radio::unit / peak);
        }
        return rows;
    };
    return bars(norm.lines)
        .then(define<Replacement>({.id = "hacktv"}, Replacement::Change(change),
                                  Replacement::Codes(codes)));
}

class RfBesideHacktv : public RfSystem {};

// hacktv leaves 20% of the carrier at white in all 625-line systems of negative modulation.
TEST_P(RfBesideHacktv, SendsAndReceivesWhatItDoes) {
    const int samples = format_of(norm_.lines).frame_samples;
    const int line = samples / norm_.lines;
    // At its full level, the overshoots of its filter would overflow.
    const auto pairs =
        hacktv("--filter -l 0.8 --nocolour -m " + norm_.mode, norm_.lines, 2UL * samples);
    const Chain card = composite_of(
        norm_.lines, hacktv(norm_.lines == 625 ? "--nocolour -m pal" : "--nocolour -m ntsc",
                            norm_.lines, samples));
    const bool is_shallower = norm_.name == "g";
    const std::string settings = system_ + (is_shallower ? ",depth=80" : "");
    const Frame ours = card.then("rf-transmit" + settings).frame(0);
    const auto blanking_of = [&](const Frame& frame) {
        return part_at(channel_of(frame, (12 * line) + 300, 400), 0).real();
    };
    const double peak = Radio::unit *
                        blanking_of(channel_from(pairs, Radio::unit, norm_).frame(0)) /
                        blanking_of(ours);
    const Chain theirs = channel_from(pairs, peak, norm_);
    const Samples our_lines = channel_of(ours, 100 * line, 16 * line);
    const Samples their_lines = channel_of(theirs.frame(0), 100 * line, 16 * line);
    const auto level_at = [&](const Samples& lines, int harmonic) {
        return decibels(std::abs(part_at(lines, 1.0 * harmonic / line)));
    };
    for (const int harmonic : {-16, -1, 0, 1, 16, 64, 128, 192}) {
        EXPECT_NEAR(level_at(our_lines, harmonic), level_at(their_lines, harmonic), 0.5)
            << harmonic;
    }
    EXPECT_LT(level_at(our_lines, -192), level_at(their_lines, 192) - 30);
    EXPECT_LT(level_at(their_lines, -192), level_at(our_lines, 192) - 20);

    // Their tone of 1 kHz leaves the mean frequency of the sound carrier where it is.
    const Frame detected = theirs.then("rf-sound").frame(0);
    const Samples swing(detected.channel(0).begin() + 1000, detected.channel(0).end() - 1000);
    EXPECT_LT(std::abs(part_at(swing, 0)) * norm_.deviation_hz, 20);
    const Frame sound = theirs.then("rf-receive").sound({480, 1440});
    const Samples heard(sound.channel(0).begin(), sound.channel(0).end());
    const double tone = 2 * std::abs(part_at(heard, 1.0 / 48));
    EXPECT_GT(tone, 0.05);
    EXPECT_LT(std::abs(part_at(heard, 2.0 / 48)), tone / 100);

    const Samples from_theirs = video_of(theirs.then("rf-receive").frame(0), 100 * line, 16 * line);
    const Samples from_ours = video_of(card.then("rf" + settings).frame(0), 100 * line, 16 * line);
    EXPECT_LT(rms_between(from_theirs, from_ours), 5);
}

INSTANTIATE_TEST_SUITE_P(All, RfSystem, testing::ValuesIn(norms()),
                         [](const auto& each) { return each.param.name; });

// hacktv is slow to start, and has nothing in D that G and L lack.
INSTANTIATE_TEST_SUITE_P(Some, RfBesideHacktv,
                         testing::Values(norms()[0], norms()[2], norms()[3], norms()[4]),
                         [](const auto& each) { return each.param.name; });

TEST(Rf, MistuningMovesTheCarrierAlongTheSlope) {
    const Chain signal = tones(625, 300, {0.1, 3, 4.9}, 50);
    for (const double mhz : {-0.6, -0.3, 0.3}) {
        const Samples video = video_of(signal.then("rf:mistune-mhz=" + number(mhz)).frame(0));
        const double carrier = 0.5 - (mhz / 1.5);
        EXPECT_NEAR(part_at(video, 0).real(), 300, 1);
        EXPECT_NEAR(2 * std::abs(part_at(video, 0.1 / 16)), 50, 0.5);
        EXPECT_NEAR(2 * std::abs(part_at(video, 3.0 / 16)), 25 / carrier, 0.5);
        EXPECT_EQ(2 * std::abs(part_at(video, 4.9 / 16)) < 1, mhz < -0.5);
        EXPECT_EQ(2 * std::abs(part_at(video, 5.5 / 16)) > 100, mhz > 0);
    }
}

TEST(Rf, WithoutItsTrapTheSoundCarrierIsInThePicture) {
    const Chain signal = tones(625, 300, {}, 0);
    for (const std::string fault : {"trap=off", "receiver=d"}) {
        const Samples video = video_of(signal.then("rf:sound-db=20," + fault).frame(0));
        const double depth = fault == "trap=off" ? 0.9 : 0.85;
        EXPECT_NEAR(2 * std::abs(part_at(video, 5.5 / 16)), 0.1 * 2 * 1000 / depth, 2);
    }
}

TEST(Rf, AnEnvelopeDetectorDistortsOneSideband) {
    const Chain signal = tones(625, 300, {2}, 250);
    const Samples video = video_of(signal.then("rf:detector=envelope").frame(0));
    const Samples clean = video_of(signal.then("rf").frame(0));
    for (const int harmonic : {0, 1, 2}) {
        double sum = 0;
        for (int degree = 0; degree < 360; ++degree) {
            const double angle = degree * pi / 180;
            const double size = std::abs(0.46 - std::polar(0.225, angle));
            sum += (0.73 - size) / 0.0009 * std::cos(harmonic * angle) / 360;
        }
        EXPECT_NEAR(part_at(video, harmonic * 2.0 / 16).real(), sum, 0.3) << harmonic;
    }
    EXPECT_LT(std::abs(part_at(clean, 4.0 / 16)), 0.05);
}

TEST(Rf, HasTheNoiseThatIsAskedFor) {
    const Chain signal = tones(625, 300, {}, 0);
    const auto video = [&](const std::string& step, int frame) {
        return video_of(signal.then(step).frame(frame), 0, 100'000);
    };
    const Samples noisy = video("rf:cn-db=40", 1);
    // The band that noise gets through: the slope takes a third of the vestige, and the side adds.
    const double band_mhz = 5 - (0.75 / 3) + (0.4 * 3 / 8);
    const double expected = 40 + decibels(0.63) - (10 * std::log10(2 * band_mhz / 5));
    EXPECT_NEAR(decibels(700 / rms_between(noisy, video("rf", 1))), expected, 0.1);
    EXPECT_EQ(rms_between(noisy, video("rf:cn-db=40,seed=1", 1)), 0);
    EXPECT_GT(rms_between(noisy, video("rf:cn-db=40,seed=2", 1)), 15);
    EXPECT_GT(rms_between(noisy, video("rf:cn-db=40", 2)), 15);
}

TEST(Rf, SoundIsFlatFrom40HzTo15kHz) {
    for (const std::string hertz : {"40", "15000"}) {
        const Chain sent = bars(625, ",tone-hz=" + hertz);
        EXPECT_LT(sound_error_db(sent, sent.then("rf")), -40) << hertz;
    }
}

TEST(Rf, AnyRunOfSoundCanBeMadeFirst) {
    for (const std::string step : {"rf:cn-db=30", "rf:cn-db=30,system=l"}) {
        const Frame whole = bars(625).then(step).sound({0, 4000});
        const Chain other = bars(625).then(step);
        for (const Span part : {Span{3839, 3841}, Span{1001, 2345}, Span{0, 7}}) {
            const Frame sound = other.sound(part);
            EXPECT_TRUE(std::ranges::equal(sound.channel(0),
                                           whole.channel(0).subspan(part.first, part.count())));
        }
    }
}

TEST(Rf, TakesSoundAtAnotherRate) {
    const Chain received = bars(625).then("format:sound-rate=44100").then("rf");
    EXPECT_LT(sound_error_db(bars(625), received), -50);
}

TEST(Rf, AReceiverOfAnotherSystemLosesTheSound) {
    const Chain received = bars(625).then("rf:system=d,colour=pal,receiver=g,cn-db=50");
    EXPECT_LT(amplitude_at(received.sound({2400, 4800}).channel(0), 1000, 48'000), 0.04);
    EXPECT_THAT(received.notices(), HasSubstr("looks for it at 5.5 MHz"));
    const Chain inverted = tones(625, 700, {}, 0).then("rf:system=l,receiver=d");
    EXPECT_NEAR(part_at(video_of(inverted.frame(0)), 0).real(), -300, 2);
    EXPECT_THAT(inverted.notices(), AllOf(HasSubstr("upside down"), HasSubstr("AM sound")));
}

TEST(Rf, KeepsTheSizeOfPictures) {
    const Chain sent = bars(525).then("convert:to=720x480i29.97-bff,aspect=4:3");
    const Chain received = sent.then("rf");
    EXPECT_EQ(received.stream().picture().height, 480);
    EXPECT_EQ(received.frame(0).plane<std::uint16_t>(0).height, 480);
    EXPECT_NEAR(amplitude_at(received.sound({2400, 4800}).channel(0), 1000, 48'000),
                amplitude_at(sent.sound({2400, 4800}).channel(0), 1000, 48'000), 0.005);
    EXPECT_THAT(Plot::of(received.scope("rf").frame(0)).axes.caption.view(), HasSubstr("6 MHz"));
}

TEST(Rf, SaysWhatItCannotSend) {
    const auto refusal = [](const Chain& chain, const std::string& step) {
        return failure_of([&] { std::ignore = chain.then(step); });
    };
    EXPECT_THAT(refusal(Chain::generate("bars"), "rf"), HasSubstr("convert:to=576i25"));
    EXPECT_THAT(refusal(bars(625), "rf:system=m"), HasSubstr("convert:to=486i29.97"));
    const Chain signal = bars(525).then("composite-encode");
    EXPECT_THAT(refusal(signal, "rf:system=i"), HasSubstr("system I has 625 lines"));
    EXPECT_THAT(refusal(signal, "rf:colour=pal"), HasSubstr("takes no colour"));
    const Chain loud = bars(625, ",tone-hz=10000,tone-db=-6,channels=6").then("rf");
    std::ignore = loud.frame(0);
    EXPECT_THAT(loud.notices(),
                AllOf(HasSubstr("beyond full deviation"), HasSubstr("other 4 are left out")));
}

/// The top of a scope's trace at a place.
double trace_at(const Frame& frame, int layer, double x) {
    const PlotLayer extent = Plot::of(frame).layers.at(layer);
    const auto cells = frame.plane<std::uint16_t>(layer);
    const auto column =
        static_cast<int>((x - extent.left) / (extent.right - extent.left) * cells.width);
    int row = cells.height - 1;
    while (row > 0 && cells.at(column, row) == 0) {
        --row;
    }
    return std::lerp(extent.bottom, extent.top, (row + 0.5) / cells.height);
}

TEST(RfScope, ShowsTheCarriersTheNoiseAndTheResponse) {
    const Frame plot = tones(625, 0, {}, 0).then("rf:cn-db=40").scope("rf").frame(0);
    EXPECT_NEAR(trace_at(plot, 0, 0), decibels(0.73), 0.3);
    EXPECT_NEAR(trace_at(plot, 0, 5.5), -13, 0.3);
    EXPECT_NEAR(trace_at(plot, 0, 3), -40 + (10 * std::log10(3.77 * 16 / 2048 / 5)), 1);
    EXPECT_NEAR(trace_at(plot, 1, 0), -45, 1);
    EXPECT_NEAR(trace_at(plot, 1, 3), 0, 0.3);
}

TEST(RfScope, ShowsTheEnvelopeOfALine) {
    const Frame plot = bars(625).then("rf:system=i").scope("rf:show=envelope,line=100").frame(0);
    EXPECT_NEAR(trace_at(plot, 0, 2.3), 100, 1);
    EXPECT_NEAR(trace_at(plot, 0, 13), 20, 1);
    EXPECT_NEAR(trace_at(plot, 0, 60), 76, 1);
    EXPECT_THAT(Plot::of(bars(625).scope("rf").frame(0)).axes.caption.view(), HasSubstr("step rf"));
}

} // namespace
} // namespace bp::test
